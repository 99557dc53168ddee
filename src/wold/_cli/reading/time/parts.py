"""Which columns hold a year, a month and so on, by their names or else by their cells."""

import re
from collections import Counter

import polars as pl

from wold._cli.reading.cells.spelling import Kind, folded
from wold._cli.reading.table import Table
from wold._cli.reading.time.date_spelling import month_number
from wold._cli.reading.time.names import calendar_part
from wold._cli.reading.time.numeric_dates import lies_in
from wold._cli.reading.time.values import plain_numbers

_QUARTER = r"(?:q|t|k|qtr|quarter|quartal|trimestre|kwartaal)"
# The labels of a year's parts, besides the names of months. The group is the part's number.
_LABELS = {
    "month": re.compile(r"m(0?[1-9]|1[0-2])"),
    "quarter": re.compile(rf"{_QUARTER}\.? ?0?([1-4])|([1-4])(?:\.|st|nd|rd|th|er|e)? ?{_QUARTER}"),
    "week": re.compile(r"(?:w|wk|week|kw|cw) ?([0-5]?[0-9])"),
}
# Numbers that go round from 1 to one of these are such a part, if they stand after the one before.
_CYCLES = {
    "year": {12: "month", 4: "quarter", 52: "week", 53: "week"},
    "month": {31: "day"},
    "day": {23: "hour", 24: "hour"},
}
_PLAUSIBLE_YEARS = (1700, 2100)
_JUDGED_COLUMNS = 12
_SAMPLED_ROWS = 20_000


def labelled_part(label: str) -> tuple[str, int] | None:
    """Return ("month", 3) for March or M03, ("quarter", 2) for Q2, and so on."""
    text = folded(label)
    if month := month_number(text):
        return "month", month
    for part, pattern in _LABELS.items():
        if match := pattern.fullmatch(text):
            return part, int(match[match.lastindex or 0])
    return None


def part_numbers(column: pl.Series) -> pl.Series:
    """Read whole numbers, which may be written as 3, Q3, M03 or March."""
    if column.dtype == pl.String:
        found = {cell: labelled_part(cell) for cell in column.drop_nulls().unique()}
        column = column.replace(
            {cell: str(part[1]) if part else folded(cell) for cell, part in found.items()}
        )
    values = column.cast(pl.Float64, strict=False)
    return values.set((values % 1 != 0).fill_null(False), None).cast(pl.Int64, strict=False)


def calendar_parts(table: Table, kinds: dict[int, Kind]) -> dict[str, int]:
    """Return the position of each part. Cells count only where a year stands beside its part."""
    named = {calendar_part(table.header[position]) or "": position for position in reversed(kinds)}
    named.pop("", None)
    if "year" in named and len(named) > 1:
        return named
    others = [position for position in kinds if position < _JUDGED_COLUMNS]
    for year in [named["year"]] if "year" in named else others:
        if kinds[year] is Kind.NUMBER and _are_repeated_years(table.columns[year]):
            free = {p: kind for p, kind in kinds.items() if p not in named.values()}
            if len(found := _after_year(table, year, free, named)) > 1:
                return named | found
    return named


def part_of_labels(column: pl.Series) -> str | None:
    """Return the part of a year that most of a column's cells name."""
    if column.dtype != pl.String:
        return None
    labels = column.head(_SAMPLED_ROWS).drop_nulls().unique(maintain_order=True).head(60)
    parts = Counter(found[0] for label in labels if (found := labelled_part(label)))
    return parts.most_common(1)[0][0] if 3 * parts.total() > 2 * len(labels) > 2 else None


def _are_repeated_years(column: pl.Series) -> bool:
    years = plain_numbers(column.head(_SAMPLED_ROWS))
    is_whole = years.dtype.is_integer() and lies_in(years, _PLAUSIBLE_YEARS)
    return is_whole and 2 * years.drop_nulls().n_unique() <= len(years)


def _after_year(
    table: Table, year: int, free: dict[int, Kind], named: dict[str, int]
) -> dict[str, int]:
    parts = {"year": year}
    for beside in (year + 1, year - 1):
        if beside in free and (part := part_of_labels(table.columns[beside])):
            parts[part] = beside
            break
        parts |= {part: beside for part in _LABELS if named.get(part) == beside}
    while True:
        last, position = list(parts.items())[-1]
        if free.get(position + 1) is not Kind.NUMBER or position + 1 in parts.values():
            return parts
        if not (part := _CYCLES.get(last, {}).get(_cycle_length(table.columns[position + 1]))):
            return parts
        parts[part] = position + 1


def _cycle_length(column: pl.Series) -> int:
    """Return the highest of whole numbers that count from 0 or 1 and start again, or else 0."""
    numbers = plain_numbers(column.head(_SAMPLED_ROWS))
    if not numbers.dtype.is_integer() or numbers.min() not in (0, 1):
        return 0
    moves = numbers.diff().drop_nulls()
    onward = max(int((moves == 1).sum()), int((moves == -1).sum()))
    is_cycle = 10 * onward >= 7 * int((moves != 0).sum())
    return int(numbers.to_frame().max().item()) if is_cycle else 0
