"""Noticing a long file or one with a series per row, before it is misread as a wide one."""

import re
from itertools import pairwise

import polars as pl

from wold._cli.messages import UserError
from wold._cli.reading.cells.spelling import Kind, folded, kind_of
from wold._cli.reading.layout.ids import is_id_name
from wold._cli.reading.phrases import as_argument, quoted
from wold._cli.reading.table import Table
from wold._cli.reading.time.columns import TimeColumns
from wold._cli.reading.time.date_spelling import month_number

_AS_IT_IS = "or --row-order to read each column as one series"
_FEWEST_STEPS = 5


def refuse_if_by_row(table: Table, kinds: dict[int, Kind]) -> None:
    """Refuse a table whose rows have names and whose columns look like steps in time."""
    steps = [table.header[position] for position, kind in kinds.items() if kind is Kind.NUMBER]
    if len(steps) < _FEWEST_STEPS:
        return
    first = table.columns[0]
    is_named = kinds[0] is Kind.WORDS or is_id_name(table.header[0])
    is_named = is_named and first.n_unique() == len(first)
    numbers = [int(match[0]) for name in steps if (match := re.search(r"\d{1,9}$", name))]
    is_numbered = len(numbers) >= len(steps) - 1 and all(b == a + 1 for a, b in pairwise(numbers))
    is_dated = all(kind_of(name) is Kind.DATE for name in steps[1:])
    is_flat = len(steps) > len(table)
    if is_dated or (is_named and (is_numbered or is_flat)) or (is_flat and len(table) < 3):
        raise UserError(
            f"{table.source} seems to hold a series in each row; give --by-row, {_AS_IT_IS}"
        )


def mention_doubtful_shape(table: Table, series: list[int], time: TimeColumns | None) -> None:
    """Remark on columns that are read as series, but may be steps in time."""
    if [month_number(folded(table.header[p])) for p in series[:12]] == list(range(1, 13)):
        table.notes.append(
            "took each month's column as a series of its own; for one monthly series, save a row "
            "for each month, or give --by-row if each row is a series"
        )
    elif not time and len(series) > len(table):
        table.notes.append(
            f"took each of {len(series):,} columns as a series of {len(table):,} values; "
            "if each row is a series, give --by-row"
        )


def refuse_if_long(
    table: Table,
    kinds: dict[int, Kind],
    series: list[int],
    time: TimeColumns | None,
    stamps: pl.Series | None,
) -> None:
    """Refuse a table in which a column sorts the rows into several series."""
    repeats = stamps is not None and 4 * stamps.n_unique() <= 3 * len(stamps)
    candidates = [
        position
        for position, kind in kinds.items()
        if [position] != series and (repeats or is_id_name(table.header[position]))
        if kind is not Kind.DATE and not table.columns[position].dtype.is_nested()
    ]
    candidates.sort(key=lambda p: (not is_id_name(table.header[p]), kinds[p] is Kind.NUMBER))
    for position in candidates[:5]:
        ids = table.columns[position]
        if not 1 < ids.n_unique() <= len(ids) / 2:
            continue
        if stamps is not None:
            pairs = pl.DataFrame({"id": ids, "time": stamps}).n_unique()
            if pairs < 0.9 * len(ids) and not is_id_name(table.header[position]):
                continue
        roles = {"--id": position}
        if time and time.is_readable:
            roles["--time"] = time.positions[0]
        roles["--value"] = [other for other in series if other != position][-1]
        advice = " ".join(f"{flag} {as_argument(table.names[p])}" for flag, p in roles.items())
        raise UserError(
            f"{table.source} seems to hold a series for each {quoted(table.names[position])}"
            f"{', as its stamps repeat' * repeats}; give {advice}, {_AS_IT_IS}"
        )
