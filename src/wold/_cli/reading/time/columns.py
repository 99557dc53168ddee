"""The columns that together give the time: a date and a clock, or a year and its parts."""

from dataclasses import dataclass

import polars as pl

from wold._cli.reading.cells.spelling import Kind, folded
from wold._cli.reading.table import Table
from wold._cli.reading.time.names import calendar_part, is_time_name
from wold._cli.reading.time.numeric_dates import YEARS, lies_in
from wold._cli.reading.time.parts import calendar_parts, part_numbers
from wold._cli.reading.time.values import are_yyyymmdd, plain_numbers

# The ways to spell a time in several columns. A table may have only the first few of a sequence.
_CALENDAR_PARTS = (
    ("year", "month", "day", "hour", "minute", "second"),
    ("year", "quarter"),
    ("year", "week"),
    ("year", "day of year", "hour", "minute", "second"),
)


@dataclass(frozen=True)
class TimeColumns:
    """The position of each part of the time: "stamp" and maybe "clock", or "year" and others."""

    parts: dict[str, int]
    is_readable: bool = True

    @property
    def positions(self) -> list[int]:
        """The columns, the main one first."""
        return list(self.parts.values())


def with_companions(table: Table, position: int, kinds: dict[int, Kind]) -> TimeColumns:
    """Add the time of day to a date, or the month, day and so on to a year."""
    parts = calendar_parts(table, kinds)
    sample = table.columns[position].head(1000)
    is_compact = sample.dtype in (pl.Int64, pl.String) and are_yyyymmdd(plain_numbers(sample))
    if kinds[position] is Kind.DATE or is_compact:
        sample = sample.cast(pl.String)
        clocks = [other for other, kind in kinds.items() if kind is Kind.CLOCK]
        if sample.str.contains(":").any():
            return TimeColumns({"stamp": position})
        repeats = sample.is_duplicated().any()
        for clock in clocks:
            name = table.header[clock]
            if is_time_name(name) or (abs(clock - position) == 1 and (repeats or not name)):
                return TimeColumns({"stamp": position, "clock": clock})
        beside = position + 1
        if repeats and kinds.get(beside) is Kind.NUMBER and is_dotted_clock(table, beside):
            return TimeColumns({"stamp": position, "clock": beside})
        if "hour" in parts and repeats:
            return TimeColumns({"stamp": position, "hour": parts["hour"]})
    elif parts.get("year") == position or calendar_part(table.header[position]) == "year":
        if "day" in parts and "month" not in parts:
            days = part_numbers(table.columns[parts["day"]])
            if lies_in(days, (1, 366)) and (days > 31).any():
                parts["day of year"] = parts["day"]
        for sequence in _CALENDAR_PARTS:
            length = next(
                (k for k, part in enumerate(sequence) if part not in parts), len(sequence)
            )
            if length > 1 and lies_in(plain_numbers(table.columns[position]), YEARS):
                return TimeColumns({part: parts[part] for part in sequence[:length]})
    return TimeColumns({"stamp": position})


def is_dotted_clock(table: Table, position: int) -> bool:
    """Tell whether a column of numbers holds times of day such as 10.30."""
    if folded(table.header[position]) not in ("time", "zeit", "uhrzeit", "tid", "aika", "klo"):
        return False
    numbers = plain_numbers(table.columns[position])
    return lies_in(numbers, (0, 24)) and bool(((numbers * 100).round() % 100 < 60).all())
