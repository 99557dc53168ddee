"""Reading a stamp for each row from the columns that hold the time."""

from dataclasses import replace

import numpy as np
import polars as pl

from wold._cli.reading.cells.numbers import read_numbers
from wold._cli.reading.cells.spelling import Kind
from wold._cli.reading.options import Options
from wold._cli.reading.phrases import quoted
from wold._cli.reading.refusals import Refusal, Remedy
from wold._cli.reading.table import Table
from wold._cli.reading.time.columns import TimeColumns, is_dotted_clock
from wold._cli.reading.time.dates import read_dates
from wold._cli.reading.time.names import calendar_part, is_calendar_name, is_date_name, is_time_name
from wold._cli.reading.time.numeric_dates import (
    from_count,
    from_digits,
    from_joined_parts,
    from_month_and_year,
    from_unix_time,
    with_slashes,
)
from wold._cli.reading.time.parts import part_numbers
from wold._cli.reading.time.values import (
    are_yyyymmdd,
    moves_by_one,
    plain_numbers,
    whole_if_possible,
)

_PERIODS = {
    "quarter": r"^\s*((?:19|20)\d\d)[-./: ]?0?([1-4])\s*$",
    "week": r"^\s*((?:19|20)\d\d)[-/: ]?(\d\d?)\s*$",
}
_FISCAL_YEAR = r"(?i)^\s*fy ?((?:19|20)\d\d)\s*$"
_TWO_YEARS = r"(?i)^\s*(?:fy ?)?((?:19|20)\d\d) ?[-/\u2013] ?((?:19|20)?\d\d)\s*$"
_NUMBERED_MONTH = r"^\s*(\d)-(0[1-9]|1[0-2])\s*$"  # 1-01 is the first month of the first year


def from_labels(table: Table, position: int) -> tuple[pl.Series, str] | None:
    """Read FY2019, 2019/20, and 1-01 under the name "month", as whole numbers."""
    column = table.columns[position]
    if column.dtype != pl.String:
        return None
    if column.head(9).drop_nulls().str.contains(_FISCAL_YEAR).any():
        return column.str.extract(_FISCAL_YEAR).cast(pl.Int64), "years"
    if all(c.drop_nulls().str.contains(_TWO_YEARS).all() for c in (column.head(9), column)):
        first, second = column.str.extract_groups(_TWO_YEARS).struct.unnest().cast(pl.Int64)
        if first.drop_nulls().n_unique() > 1 and ((second - first) % 100 == 1).all():
            return first, "years, each by its start"
    is_month = calendar_part(table.header[position]) == "month"
    if is_month and column.head(9).str.contains(_NUMBERED_MONTH).all():
        year, month = column.str.extract_groups(_NUMBERED_MONTH).struct.unnest().cast(pl.Int64)
        if moves_by_one(count := 12 * (year - 1) + month):
            return count, "a count of months, with 1-01 as 1"
    return None


def _as_clock(table: Table, position: int) -> pl.Series:
    """Return times of day as text, with 10.30 written as 10:30."""
    column = table.columns[position]
    if table.kind(position) is not Kind.NUMBER:
        return column.cast(pl.String)
    digits = (plain_numbers(column) * 100).round().cast(pl.Int64).cast(pl.String).str.zfill(3)
    return digits.str.replace("(..)$", ":${1}")


def read_time(table: Table, time: TimeColumns, options: Options) -> pl.Series:
    """Return a stamp for each row, or null where there is none to be read."""
    parts = time.parts
    if "year" in parts:
        return _from_parts({part: table.columns[position] for part, position in parts.items()})
    position = parts["stamp"]
    column = table.columns[position]
    what = f"{table.source}, column {quoted(table.names[position])}"
    if not time.is_readable:
        row = column.is_not_null().arg_max() or 0
        raise Refusal(
            f"{table.place(row, position)}: {quoted(column[row])} seems to be a time, but its "
            "column cannot be put in order unless the stamps are written like 2024-01-31 13:00",
            [Remedy("--row-order", "if the oldest row is first and none is left out")],
        )
    if labels := from_labels(table, position):
        table.notes.append(f"read column {quoted(table.names[position])} as {labels[1]}")
        return labels[0]
    if "clock" in parts:
        column = column.cast(pl.String) + " " + _as_clock(table, parts["clock"])
    kind = table.kind(position)
    if (periods := _from_periods(table, position)) is not None:
        return periods
    if kind is Kind.NUMBER and len(parts) == 1:
        return _from_numbers(table, position, options, what)
    if kind is Kind.NUMBER:
        column = column.cast(pl.String)
    if kind is Kind.CLOCK:
        stamps = read_dates("1970-01-01 " + column.cast(pl.String), None, what, table.notes)
        table.notes.append(f"read {quoted(table.names[position])} as seconds since midnight")
        return whole_if_possible(stamps.cast(pl.Int64) / 10**6)
    if column.dtype == pl.String:
        column = read_dates(column, options.date_order, what, table.notes)
    elif not column.dtype.is_temporal():
        return pl.Series(dtype=pl.Date).extend_constant(None, len(table))
    if "hour" in parts:
        hours = plain_numbers(table.columns[parts["hour"]])
        return column.cast(pl.Datetime("us")) + (hours * 3_600_000_000).cast(pl.Duration("us"))
    return column


def _from_periods(table: Table, position: int) -> pl.Series | None:
    """Read 2024-1 or 202401 as a quarter or a week, if the column's name says that it is one."""
    column, part = table.columns[position], calendar_part(table.header[position])
    if part not in _PERIODS or column.dtype.is_nested():
        return None
    if not all(c.cast(pl.String).str.contains(_PERIODS[part]).all() for c in (column[:9], column)):
        return None
    year, period = column.cast(pl.String).str.extract_groups(_PERIODS[part]).struct.unnest()
    table.notes.append(f"read column {quoted(table.names[position])} as years and {part}s")
    return _from_parts({"year": year, part: period})


def _from_numbers(table: Table, position: int, options: Options, what: str) -> pl.Series:
    column, name = table.columns[position], table.header[position]
    numbers = plain_numbers(column)
    if column.dtype == pl.String and (numbers.dtype.is_float() or numbers.has_nulls()):
        # The caller reports the cells that are not stamps.
        lenient = replace(options, bad_as_missing=True, missing=[])
        numbers = whole_if_possible(read_numbers(replace(table, notes=[]), [position], lenient)[0])
    reading = (is_calendar_name(name) and from_joined_parts(numbers)) or from_digits(numbers)
    if not reading and is_time_name(name):
        reading = from_count(numbers, is_date_name(name)) or from_month_and_year(numbers)
    if not reading and numbers.dtype.is_float() and is_dotted_clock(table, position):
        hundredths = (numbers * 100).round().cast(pl.Int64)
        minutes = hundredths // 100 * 60 + hundredths % 100
        # Read 10.30 as a time of day if that makes the steps more even.
        if minutes.unique().sort().diff().n_unique() < hundredths.unique().sort().diff().n_unique():
            reading = minutes * 60, "times of day, in seconds since midnight"
    if not reading and not name:
        reading = from_unix_time(numbers)
    if not reading and is_date_name(name) and (text := with_slashes(numbers)) is not None:
        stamps = read_dates(text, options.date_order, what, table.notes)
        reading = stamps, f"dates, such as {numbers[0]} for {stamps[0]}"
    if not reading and is_date_name(name) and are_yyyymmdd(numbers):
        # An impossible day, such as 20240231, becomes null and is reported. The rest stay dates.
        reading = numbers.cast(pl.String).str.to_date("%Y%m%d", strict=False), "YYYYMMDD"
    if not reading:
        return numbers
    table.notes.append(
        f"read the numbers in column {quoted(table.names[position])} as {reading[1]}"
    )
    return reading[0]


def _from_parts(columns: dict[str, pl.Series]) -> pl.Series:
    parts = {part: part_numbers(column) for part, column in columns.items()}
    # A printed table gives each year once, in its first row.
    is_blank = columns["year"].cast(pl.String).str.strip_chars().fill_null("") == ""
    year = parts["year"].forward_fill().zip_with(is_blank, parts["year"]).cast(pl.String)
    if "week" in parts:
        text = year + "-" + parts["week"].cast(pl.String) + "-1"
        return text.str.to_date("%G-%V-%u", strict=False)
    if "day of year" in parts:
        text, form = year + "-" + parts["day of year"].cast(pl.String), "%Y-%j"
    else:
        month = parts["quarter"] * 3 - 2 if "quarter" in parts else parts["month"]
        day = parts["day"].cast(pl.String) if "day" in parts else "1"
        text, form = year + "-" + month.cast(pl.String) + "-" + day, "%Y-%m-%d"
    days = text.str.to_date(form, strict=False)
    if "hour" not in parts:
        return days
    seconds = pl.Series(np.zeros(len(days), dtype=np.int64))
    for part, size, limit in (("hour", 3600, 24), ("minute", 60, 59), ("second", 1, 59)):
        if part in parts:
            outside = ~parts[part].is_between(0, limit).fill_null(False)
            seconds += parts[part].set(outside, None) * size
    return days.cast(pl.Datetime("us")) + (seconds * 10**6).cast(pl.Duration("us"))
