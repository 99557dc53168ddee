"""From a table with time down its rows, wide or long, to a `Panel`."""

import warnings
from collections.abc import Callable

import polars as pl

from wold._cli.messages import UserError
from wold._cli.reading.cells.numbers import read_numbers
from wold._cli.reading.layout.folded import find_fold
from wold._cli.reading.layout.ids import mention_lookalikes, parts_of, raw_ids, read_ids
from wold._cli.reading.layout.keys import check_keys
from wold._cli.reading.layout.mistaken_shapes import (
    mention_doubtful_shape,
    refuse_if_by_row,
    refuse_if_long,
)
from wold._cli.reading.layout.roles import Given, series_columns, with_numeric_regressors
from wold._cli.reading.options import Options
from wold._cli.reading.phrases import counted, listed
from wold._cli.reading.table import Table
from wold._cli.reading.text.footers import ends_in_totals
from wold._cli.reading.time.columns import TimeColumns
from wold._cli.reading.time.detection import find_time
from wold._cli.reading.time.frequencies import mixed_periods, of_one_frequency
from wold._cli.reading.time.mentions import mention_time
from wold._cli.reading.time.row_numbers import is_row_number
from wold._cli.reading.time.stamps import read_time
from wold._panel import Panel
from wold._panel.access import bad_times

# The frames below have the table's own names, and these, which no column of a table has.
_TIME, _VALUE, _SERIES = "\0time", "\0value", "\0series"


def read_by_column(table: Table, options: Options) -> Panel:
    """Give each column its role, and mention those that get none."""
    given = Given.of(table, options)
    table = with_numeric_regressors(table, given.regressors)
    kinds = {p: table.kind(p) for p in range(len(table.columns)) if p not in given.positions}
    time = find_time(table, kinds, options)
    may_fold = not (given.values or given.regressors or options.row_order)
    if fold := may_fold and find_fold(table, kinds, time, options):
        time = TimeColumns({"stamp": fold.key})
    kinds = {p: kind for p, kind in kinds.items() if not time or p not in time.positions}
    is_dated = time is not None and time.is_readable
    if not (given.positions or is_dated or options.row_order):
        refuse_if_by_row(table, kinds)
    positions = (
        list(fold.stamps)
        if fold
        else given.values or series_columns(table, kinds, is_dated, options)
    )

    def check_shape(stamps: pl.Series | None) -> None:
        if not (options.row_order or options.aggregate):
            others = {p: kind for p, kind in kinds.items() if not fold or p not in positions}
            refuse_if_long(table, others, given, [] if fold else positions, time, stamps)

    if time and not fold and (periods := mixed_periods(table, time)) is not None:
        check_shape(periods)  # first, since each series may have a frequency of its own
        table = of_one_frequency(table, time, periods, given.ids)
    if time and not (is_dated or given.ids):
        check_shape(None)  # before read_time advises --row-order
    stamps = None
    if time and not options.row_order:
        stamps = fold.stamps[positions[0]] if fold else read_time(table, time, options)
    if not given.ids:
        check_shape(stamps)
    values = read_numbers(table, positions, options, None if fold else stamps)
    if not (given.values or fold):
        positions, values = _without_empty(table, positions, values)
    if time and stamps is not None:
        check_keys(stamps, "time", time.positions, table, options)
    regressors = read_numbers(table, given.regressors, options)
    shared = {
        table.names[p]: column for p, column in zip(given.regressors, regressors, strict=True)
    }
    shared |= {table.names[p]: raw_ids(table.columns[p]) for p in given.ids}
    if fold:
        parts = zip(fold.stamps.values(), values, strict=True)
        frame = pl.concat(pl.DataFrame({_TIME: t, _VALUE: v, **shared}) for t, v in parts)
    else:
        names = [_VALUE] if given.ids else [table.names[position] for position in positions]
        frame = pl.DataFrame(dict(zip(names, values, strict=True)) | shared)
        frame = frame if stamps is None else frame.with_columns(stamps.alias(_TIME))
        mention_time(table, time, kinds, options)

    if given.ids:
        panel = _long_panel(frame, table, given, options)
        if bad_times(panel).all():
            check_shape(stamps)
        mention_lookalikes(panel.names or (), table.notes)
        return panel
    if fold:
        return _wide_panel(frame.rename({_VALUE: "value"}), [], options)
    _mention_renamed(table, positions)
    if not (given.values or options.row_order):
        mention_doubtful_shape(table, positions, time)
    is_undated = stamps is None or bool(time and is_row_number(table, time.positions[0]))
    if is_undated and table.separator and options.skip_footer is None:
        frame = _with_keys(frame, [])
        if ends_in_totals(table, frame[names].to_numpy(order="fortran").T):
            frame = frame.head(-1)
    return _wide_panel(frame, list(shared), options)


def _wide_panel(frame: pl.DataFrame, regressors: list[str], options: Options) -> Panel:
    frame = _with_keys(frame, [])
    series = frame.drop(_TIME, *regressors, strict=False)
    if not regressors:
        matrix, stamps = series.to_numpy(order="fortran").T, frame.get_column(_TIME, default=None)
        return Panel(matrix, axis=1, time=stamps, names=series.columns, **options.resampling)
    # Only a long frame gives a panel its regressors.
    shared = frame.drop(series.columns)
    rows = pl.concat(
        shared.with_columns(column.alias(_VALUE), pl.lit(number).alias(_SERIES))
        for number, column in enumerate(series, 1)
    )
    return Panel(_from_long(rows, [_SERIES], regressors, options), names=series.columns)


def _long_panel(frame: pl.DataFrame, table: Table, given: Given, options: Options) -> Panel:
    ids, regressors = ([table.names[p] for p in role] for role in (given.ids, given.regressors))

    def grouped(frame: pl.DataFrame) -> Panel:
        rows = _with_keys(frame, ids)
        if rows.is_empty():
            raise UserError(f"{table.source} has no row with both an id and a time")
        return _from_long(rows, ids, regressors, options)

    # Tidying every row's id takes as long as reading the file, so first see whether any needs it.
    if not any(frame[name].has_nulls() for name in ids) and (panel := _if_tidy(grouped, frame)):
        return panel
    frame = frame.with_columns(read_ids(frame[name]) for name in ids)
    for name, position in zip(ids, given.ids, strict=True):
        check_keys(frame[name].head(len(table)), "id", [position], table, options)
    return grouped(frame)


def _if_tidy(grouped: Callable[[pl.DataFrame], Panel], frame: pl.DataFrame) -> Panel | None:
    """Return the panel, and give its warnings, only if its names need no tidying."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        panel = grouped(frame)
    if not all(read_ids(ids).equals(ids) for ids in parts_of(panel.names or ())):
        return None
    for warning in caught:
        warnings.warn(warning.message, stacklevel=1)
    return panel


def _from_long(rows: pl.DataFrame, ids: list[str], exog: list[str], options: Options) -> Panel:
    time = _TIME if _TIME in rows.columns else None
    return Panel.from_long(
        rows, id=[*ids], time=time, value=_VALUE, exog=exog, **options.resampling
    )


def _with_keys(frame: pl.DataFrame, ids: list[str]) -> pl.DataFrame:
    lacking = [key for key in (*ids, _TIME) if key in frame.columns and frame[key].has_nulls()]
    return frame.drop_nulls(lacking) if lacking else frame


def _without_empty(
    table: Table, positions: list[int], values: list[pl.Series]
) -> tuple[list[int], list[pl.Series]]:
    kept = {p: v for p, v in zip(positions, values, strict=True) if v.null_count() < len(v)}
    if not kept:
        raise UserError(f"{table.source} has no numbers: every value is missing")
    if empty := [table.names[p] for p in positions if p not in kept and table.header[p]]:
        table.notes.append(f"skipped {counted(len(empty), 'empty column')}: {listed(empty)}")
    return list(kept), list(kept.values())


def _mention_renamed(table: Table, positions: list[int]) -> None:
    renamed = [table.names[p] for p in positions if table.header[p] not in ("", table.names[p])]
    if renamed:
        table.notes.append(f"the header repeats names, so their column is added: {listed(renamed)}")
