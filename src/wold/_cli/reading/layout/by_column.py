"""From a table with time down its rows, wide or long, to a `Panel`."""

import warnings
from contextlib import suppress
from dataclasses import replace

import polars as pl

from wold._cli.messages import UserError
from wold._cli.reading.cells.numbers import read_numbers
from wold._cli.reading.cells.spelling import Kind, folded
from wold._cli.reading.layout.ids import raw_ids, read_ids
from wold._cli.reading.layout.mistaken_shapes import (
    mention_doubtful_shape,
    refuse_if_by_row,
    refuse_if_long,
)
from wold._cli.reading.options import Options
from wold._cli.reading.phrases import as_argument, counted, listed, quoted
from wold._cli.reading.table import Table
from wold._cli.reading.text.footers import ends_in_totals
from wold._cli.reading.time.columns import TimeColumns
from wold._cli.reading.time.detection import find_time
from wold._cli.reading.time.names import calendar_part, is_time_name
from wold._cli.reading.time.row_numbers import is_row_label, is_row_number
from wold._cli.reading.time.stamps import read_time
from wold._panel import Panel


def read_by_column(table: Table, options: Options) -> Panel:
    """Give each column its role, and mention those that get none."""
    option = "--value" if options.value else "--column"
    picked = list(dict.fromkeys(table.find(option, name) for name in options.picked))
    ids = [table.find("--id", options.id)] if options.id else []
    given = [*picked, *ids, *([table.find("--time", options.time)] if options.time else [])]
    if len(set(given)) < len(given):
        twice = next(position for position in given if given.count(position) > 1)
        raise UserError(f"column {quoted(table.names[twice])} is given two roles; give it one")
    kinds = {p: table.kind(p) for p in range(len(table.columns)) if p not in picked + ids}
    time = find_time(table, kinds, options)
    kinds = {p: kind for p, kind in kinds.items() if not time or p not in time.positions}
    is_dated = time is not None and time.is_readable
    if not (ids or picked or is_dated or options.row_order):
        refuse_if_by_row(table, kinds)
    positions = picked or _series_columns(table, kinds, options)

    if time and not (is_dated or ids or options.row_order):
        refuse_if_long(table, kinds, positions, time, None)  # before read_time advises --row-order
    stamps = read_time(table, time, options) if time and not options.row_order else None
    if not (ids or options.row_order):
        refuse_if_long(table, kinds, positions, time, stamps)
    values = read_numbers(table, positions, options)
    if not picked:
        positions, values = _without_empty(table, positions, values)
    frame = pl.DataFrame({str(p): v for p, v in zip(positions, values, strict=True)})
    if time and stamps is not None:
        _check_keys(stamps, "time", time.positions, table, options)
        frame = frame.with_columns(time=stamps)
    _mention_time(table, time, kinds, options)
    if ids:
        return _long_panel(frame, table, ids[0], options)
    _mention_renamed(table, positions)
    if not (picked or options.row_order):
        mention_doubtful_shape(table, positions, time)
    names = [table.names[position] for position in positions]
    frame = _with_keys(frame)
    matrix = frame.drop("time", strict=False).to_numpy(order="fortran").T
    stamps = frame.get_column("time", default=None)
    is_undated = stamps is None or bool(time and is_row_number(table, time.positions[0]))
    may_have_footer = table.separator and options.skip_footer is None
    if is_undated and may_have_footer and ends_in_totals(table, matrix):
        matrix, stamps = matrix[:, :-1], None if stamps is None else stamps.head(-1)
    return Panel(matrix, axis=1, time=stamps, names=names)


def _long_panel(frame: pl.DataFrame, table: Table, position: int, options: Options) -> Panel:
    def grouped_by(ids: pl.Series) -> Panel:
        rows = _with_keys(frame.with_columns(id=ids))
        if rows.is_empty():
            raise UserError(f"{table.source} has no row with both an id and a time")
        time = "time" if "time" in rows.columns else None
        return Panel.from_long(rows, id="id", time=time, value=rows.columns[0])

    # Tidying every row's id takes as long as reading the file, so first see whether any needs it.
    ids = raw_ids(table.columns[position])
    if not ids.has_nulls():
        with warnings.catch_warnings(record=True, action="always") as caught:
            panel = grouped_by(ids)
        names = pl.Series(panel.names)
        if read_ids(names).equals(names):
            for warning in caught:
                warnings.warn(warning.message, stacklevel=1)
            return panel
    ids = read_ids(ids)
    _check_keys(ids, "id", [position], table, options)
    return grouped_by(ids)


def _with_keys(frame: pl.DataFrame) -> pl.DataFrame:
    lacking = [key for key in ("id", "time") if key in frame.columns and frame[key].has_nulls()]
    return frame.drop_nulls(lacking) if lacking else frame


def _series_columns(table: Table, kinds: dict[int, Kind], options: Options) -> list[int]:
    positions = [position for position, kind in kinds.items() if kind is Kind.NUMBER]
    if len(positions) > 1 and (
        is_row_number(table, positions[0]) or is_row_label(table, positions[0])
    ):
        table.notes.append(f"skipped column {quoted(table.names[positions.pop(0)])}, a row number")
    if options.id and len(positions) > 1:
        positions = [_value_column(table, positions)]
    text = [table.names[position] for position, kind in kinds.items() if kind is not Kind.NUMBER]
    if not positions:
        raise UserError(
            f"{table.source} has no column of numbers among {listed(table.names)}; "
            "if its cells were split wrongly, give --separator or --skip, "
            "or name a column with --column to see which cell is at fault"
        )
    if text:
        table.notes.append(f"skipped {counted(len(text), 'text column')}: {listed(text)}")
    return positions


def _value_column(table: Table, positions: list[int]) -> int:
    filled = [p for p in positions if table.columns[p].null_count() < len(table)] or positions
    named = [position for position in filled if folded(table.names[position]) in ("value", "y")]
    if len(filled) > 1 and len(named) != 1:
        names = [table.names[position] for position in filled]
        raise UserError(
            f"{table.source} has several columns of numbers ({listed(names)}); say which holds "
            f"the values, as in --value {as_argument(names[-1])}"
        )
    chosen = (named or filled)[0]
    others = [table.names[position] for position in positions if position != chosen]
    table.notes.append(f"took the values from {quoted(table.names[chosen])}, not {listed(others)}")
    return chosen


def _without_empty(
    table: Table, positions: list[int], values: list[pl.Series]
) -> tuple[list[int], list[pl.Series]]:
    kept = {p: v for p, v in zip(positions, values, strict=True) if v.null_count() < len(v)}
    if not kept:
        raise UserError(f"{table.source} has no numbers: every value is missing")
    if empty := [table.names[p] for p in positions if p not in kept and table.header[p]]:
        table.notes.append(f"skipped {counted(len(empty), 'empty column')}: {listed(empty)}")
    return list(kept), list(kept.values())


def _check_keys(
    keys: pl.Series, key: str, positions: list[int], table: Table, options: Options
) -> None:
    """Refuse rows that have no id or no stamp, or mention that they are left out."""
    if not keys.has_nulls():
        return
    rows = keys.is_null().arg_true()
    cells = (table.columns[position][rows[0]] for position in positions)
    cell = " ".join(str(cell).strip() for cell in cells if cell is not None)
    problem = (
        f"{quoted(cell)} is not a date or time like the rest" if cell else f"the {key} is empty"
    )
    place = table.place(rows[0], positions[0])
    if len(rows) == len(table) and key == "id":
        raise UserError(f"{place}: the id is empty in every row; give another column to --id")
    if len(rows) == len(table):
        raise UserError(
            f"{place}: {quoted(cell)} cannot be read as a date"
            + " in that order of day, month and year" * bool(options.date_order)
            + "; give --row-order to take the rows as they come"
        )
    if not options.bad_as_missing:
        raise UserError(
            f"{place}: {problem}"
            + f" (the first of {len(rows):,} such rows)" * (len(rows) > 1)
            + "; give --bad-as-missing to leave such rows out"
            + ", or --row-order to ignore the stamps" * (key == "time")
        )
    table.notes.append(f"left out {counted(len(rows), 'row')} with no {key}, first at {place}")


def _mention_time(
    table: Table, time: TimeColumns | None, kinds: dict[int, Kind], options: Options
) -> None:
    if not time:
        named = [table.header[p] for p in kinds if is_time_name(table.header[p])]
        named = [name for name in named if calendar_part(name) not in ("minute", "second")]
        if (named or (options.id and kinds and options.picked)) and not options.row_order:
            table.notes.append(
                f"found no dates{f' in {listed(named)}' * bool(named)} and no --time, "
                "so took the rows in order, oldest first"
            )
        return
    names = listed([table.names[position] for position in time.positions])
    if not options.row_order:
        is_only_date = (
            table.kind(time.positions[0]) is Kind.DATE and Kind.DATE not in kinds.values()
        )
        if len(time.positions) > 1 or not (options.time or is_only_date):
            table.notes.append(f"took the time from {names}")
        return
    table.notes.append(f"ignored the time in {names}")
    with suppress(UserError):
        stamps = read_time(replace(table, notes=[]), time, options).drop_nulls().to_physical()
        if 2 * int((stamps.diff() < 0).sum()) > len(stamps):
            table.notes.append(
                "the newest row comes first, so with --row-order time runs backwards"
            )


def _mention_renamed(table: Table, positions: list[int]) -> None:
    renamed = [table.names[p] for p in positions if table.header[p] not in ("", table.names[p])]
    if renamed:
        table.notes.append(f"the header repeats names, so their column is added: {listed(renamed)}")
