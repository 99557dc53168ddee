"""Which columns hold the ids, the values and the regressors."""

import re
from typing import NamedTuple

import polars as pl

from wold._cli.messages import UserError
from wold._cli.reading.cells.spelling import Kind, folded, kind_of
from wold._cli.reading.options import Options
from wold._cli.reading.phrases import as_argument, counted, listed, quoted
from wold._cli.reading.refusals import Refusal, Remedy
from wold._cli.reading.table import Table
from wold._cli.reading.time.names import calendar_part, is_time_name
from wold._cli.reading.time.numeric_dates import YEARS, lies_in
from wold._cli.reading.time.row_numbers import is_row_label, is_row_number
from wold._cli.reading.time.values import plain_numbers

_REFERENCE = re.compile(
    r"(.*[ _.])?(id|no|nr|code)\.?|(order|invoice|receipt|transaction|ticket|customer|stock)"
    r"[ _]?(id|no|number|code|#)?"
)
_VALUE = re.compile(r"(obs[ _]?)?value|y|sales|sold|units|quantity|qty|demand|amount|revenue")
_CALENDAR = {"year": YEARS, "quarter": (1, 4), "month": (1, 12), "week": (0, 53), "day": (1, 31)}


class Given(NamedTuple):
    """The columns that options name."""

    values: list[int]
    ids: list[int]
    regressors: list[int]

    @classmethod
    def of(cls, table: Table, options: Options) -> "Given":
        """Find them, and refuse a column that has two roles."""
        given = cls(
            [table.find("--value", options.value)]
            if options.value
            else table.find_all("--column", options.column),
            table.find_all("--id", options.id),
            table.find_all("--exog", options.exog),
        )
        taken = given.positions + ([table.find("--time", options.time)] if options.time else [])
        if len(set(taken)) < len(taken):
            twice = max(taken, key=taken.count)
            raise UserError(f"column {quoted(table.names[twice])} is given two roles; give it one")
        return given

    @property
    def positions(self) -> list[int]:
        """All of them."""
        return [*self.values, *self.ids, *self.regressors]


def series_columns(
    table: Table, kinds: dict[int, Kind], is_dated: bool, options: Options
) -> list[int]:
    """Choose the columns of values among those with no other role, and mention the rest."""
    positions = [position for position, kind in kinds.items() if kind is Kind.NUMBER]
    if len(positions) > 1 and (
        is_row_number(table, positions[0]) or is_row_label(table, positions[0])
    ):
        table.notes.append(f"skipped column {quoted(table.names[positions.pop(0)])}, a row number")
    references = [
        position
        for position in positions
        if _is_reference(table, position)
        if options.aggregate or _has_letters(table.columns[position])
    ]
    if references and references != positions:
        table.notes.append(f"skipped {listed([table.names[p] for p in references])}, as ids")
        positions = [position for position in positions if position not in references]
    parts = [position for position in positions if is_dated and _is_part_of_date(table, position)]
    if parts and parts != positions:
        table.notes.append(
            f"skipped {listed([table.names[p] for p in parts])}, as part of the date"
        )
        positions = [position for position in positions if position not in parts]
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


def likeliest_value(table: Table, positions: list[int]) -> int:
    """Return the column to suggest for --value: one named like a value, or else the last."""

    def merit(position: int) -> tuple[bool, bool, bool, int]:
        name, column = table.header[position], table.columns[position]
        is_other = _is_reference(table, position) or is_time_name(name)
        varies = column.head(10_000).n_unique() > 1
        return bool(_VALUE.fullmatch(folded(name))), not is_other, varies, position

    return max(positions, key=merit)


def with_numeric_regressors(table: Table, positions: list[int]) -> Table:
    """Turn true and false into 1 and 0, and refuse a regressor that holds other words."""
    for position in positions:
        column = table.columns[position]
        if table.kind(position) is Kind.NUMBER:
            continue
        cells = column.cast(pl.String, strict=False) if not column.dtype.is_nested() else column
        if cells.dtype == pl.String:
            cells = cells.str.strip_chars().str.to_lowercase().replace({"true": "1", "false": "0"})
            table = table.with_column(position, cells)
        if table.kind(position) is not Kind.NUMBER:
            is_odd = (
                kind_of(str(c or "")) not in (Kind.NUMBER, Kind.MISSING) for c in cells.to_list()
            )
            row = next((row for row, odd in enumerate(is_odd) if odd), 0)
            raise UserError(
                f"the regressor {quoted(table.names[position])} is not numeric, as "
                f"{table.place(row, position)} holds {quoted(column[row])}; write it as numbers, "
                "with a column of 0 and 1 for each category but one"
            )
    return table


def _is_reference(table: Table, position: int) -> bool:
    """Tell whether a column's name says that its numbers only refer to something."""
    return bool(_REFERENCE.fullmatch(folded(table.header[position])))


def _is_part_of_date(table: Table, position: int) -> bool:
    span = _CALENDAR.get(calendar_part(table.header[position]) or "")
    if not span:
        return False
    numbers = plain_numbers(table.columns[position])
    return numbers.dtype.is_integer() and lies_in(numbers, span)


def _has_letters(column: pl.Series) -> bool:
    return column.dtype == pl.String and Kind.WORDS in map(kind_of, column.head(1000).drop_nulls())


def _value_column(table: Table, positions: list[int]) -> int:
    filled = [p for p in positions if table.columns[p].null_count() < len(table)] or positions
    named = [position for position in filled if folded(table.names[position]) in ("value", "y")]
    if len(filled) > 1 and len(named) != 1:
        names = [table.names[position] for position in filled]
        likeliest = as_argument(table.names[likeliest_value(table, filled)])
        raise Refusal(
            f"{table.source} has several columns of numbers ({listed(names)})",
            [Remedy(f"--value {likeliest}", "to take that one")],
        )
    chosen = (named or filled)[0]
    others = [table.names[position] for position in positions if position != chosen]
    table.notes.append(f"took the values from {quoted(table.names[chosen])}, not {listed(others)}")
    return chosen
