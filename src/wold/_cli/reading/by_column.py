"""From a table with time down its rows, wide or long, to a `Panel`."""

from contextlib import suppress
from dataclasses import replace

import polars as pl

from wold._cli.messages import UserError
from wold._cli.reading.ids import read_ids
from wold._cli.reading.mistaken_shapes import refuse_if_by_row, refuse_if_long
from wold._cli.reading.numbers import read_numbers
from wold._cli.reading.options import Options
from wold._cli.reading.spelling import Kind, folded
from wold._cli.reading.table import Table
from wold._cli.reading.times import TimeColumns, find_time, is_row_number, read_time
from wold._cli.reading.wording import as_argument, counted, listed, quoted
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
    if not (ids or picked or time or options.row_order):
        refuse_if_by_row(table, kinds)
    positions = picked or _series_columns(table, kinds, options)

    keys = {"id": read_ids(table.columns[ids[0]])} if ids else {}
    if time and not options.row_order:
        keys["time"] = read_time(table, time, options)
    if not (ids or options.row_order):
        refuse_if_long(table, kinds, positions, time, keys.get("time"))
    values = read_numbers(table, positions, options)
    if not picked:
        positions, values = _without_empty(table, positions, values)
    places = {"id": ids, "time": time.positions if time else []}
    frame = pl.DataFrame(keys | {str(p): v for p, v in zip(positions, values, strict=True)})
    for key in keys:
        _check_keys(keys[key], key, places[key], table, options)
    frame = frame.drop_nulls(list(keys)) if any(k.has_nulls() for k in keys.values()) else frame
    if frame.is_empty():
        raise UserError(f"{table.source} has no rows with both a value and a valid time or id")
    if time:
        _mention_time(table, time, options)

    time_name = "time" if "time" in keys else None
    if ids:
        return Panel.from_long(frame, id="id", time=time_name, value=str(positions[0]))
    _mention_renamed(table, positions)
    return Panel(frame, time=time_name, names=[table.names[position] for position in positions])


def _series_columns(table: Table, kinds: dict[int, Kind], options: Options) -> list[int]:
    positions = [position for position, kind in kinds.items() if kind is Kind.NUMBER]
    if len(positions) > 1 and is_row_number(table, positions[0]):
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
    fault = f"{quoted(cell)} is not a date or time like the rest" if cell else f"the {key} is empty"
    place = table.place(rows[0], positions[0])
    if len(rows) == len(table) and key == "time":
        raise UserError(
            f"{place}: {quoted(cell)} cannot be read as a date"
            + " in that order of day, month and year" * bool(options.date_order)
            + "; give --row-order to take the rows as they come"
        )
    if not options.bad_as_missing:
        raise UserError(
            f"{place}: {fault}"
            + f" (the first of {len(rows):,} such rows)" * (len(rows) > 1)
            + "; give --bad-as-missing to leave such rows out"
            + ", or --row-order to ignore the stamps" * (key == "time")
        )
    table.notes.append(f"left out {counted(len(rows), 'row')} with no {key}, first at {place}")


def _mention_time(table: Table, time: TimeColumns, options: Options) -> None:
    names = listed([table.names[position] for position in time.positions])
    if not options.row_order:
        if not options.time or len(time.positions) > 1:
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
