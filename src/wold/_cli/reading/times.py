"""Choosing the columns that hold the time, and reading their stamps."""

import re
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from wold._cli.messages import UserError
from wold._cli.reading.date_spelling import month_number
from wold._cli.reading.dates import read_dates
from wold._cli.reading.numbers import fold, read_numbers
from wold._cli.reading.numeric_dates import (
    YEARS,
    from_count,
    from_digits,
    from_joined_parts,
    from_month_and_year,
    from_unix_time,
    lies_in,
    with_slashes,
)
from wold._cli.reading.options import Options
from wold._cli.reading.spelling import Kind, folded
from wold._cli.reading.table import Table
from wold._cli.reading.time_names import (
    calendar_part,
    is_date_name,
    is_row_number_name,
    is_time_name,
)
from wold._cli.reading.wording import quoted

_ROW_LABEL = re.compile(r"|#|id|row|unnamed: 0|__index_level_0__")  # never a measurement
_PERIODS = {
    "quarter": r"^\s*((?:19|20)\d\d)[-./: ]?0?([1-4])\s*$",
    "week": r"^\s*((?:19|20)\d\d)[-/: ]?(\d\d?)\s*$",
}
_CHAINS = (
    ("year", "month", "day", "hour", "minute", "second"),
    ("year", "quarter"),
    ("year", "week"),
    ("year", "day of year", "hour", "minute", "second"),
)
_FISCAL_YEAR = r"(?i)^\s*fy ?((?:19|20)\d\d)\s*$"
_NUMBERED_MONTH = r"^\s*(\d)-(0[1-9]|1[0-2])\s*$"  # 1-01 is the first month of the first year
_LIKE_A_STAMP = (
    r"(?i)^\W*(?:[a-z]{0,9}\W{0,2}(?:19|20)\d\d(?:\D.{0,30})?|[\w ]{1,9}\W(?:19|20)\d\d"
    r"|\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}\D.{0,30}|\d\d?[-/]\d\d|\d\d?\.\d\d?\.|.*\d \d\d?:\d\d.*"
    r"|(?:fy|week|wk|day|month|year) ?\d[-/\dq ]*"
    r"|(?:\d\d?\W?)?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
    r"(?:r?uary|ch|il|e|ust|t|(?:t?em|o)ber|y)?\W*\d{0,2})\W*$"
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


def find_time(table: Table, kinds: dict[int, Kind], options: Options) -> TimeColumns | None:
    """Find the time among the columns in `kinds`, which are those with no other role."""
    if options.time:
        position = table.find("--time", options.time)
        return _with_companions(table, position, kinds | {position: table.kind(position)})
    dates = [position for position, kind in kinds.items() if kind is Kind.DATE]
    if dates:
        # Beside a date of export or of birth, the time is the column that varies most.
        most_varied = max(dates, key=lambda position: table.columns[position].head(1000).n_unique())
        return _with_companions(table, most_varied, kinds)
    numeric = [position for position, kind in kinds.items() if kind is Kind.NUMBER]
    if len(numeric) < (1 if options.picked else 2):
        numeric = []
    by_name = [position for position in numeric if is_time_name(table.header[position])]
    by_name.sort(key=lambda position: calendar_part(table.header[position]) not in (None, "year"))
    for position in by_name:
        if _acts_as_time(table, position, options):
            return _with_companions(table, position, kinds)
    is_first = numeric[:1] == [0] and not options.id and _runs_like_time(table)
    if not is_first or is_row_number(table, 0):  # a newest-first file numbers its rows too
        for position in [p for p, kind in kinds.items() if kind is not Kind.NUMBER] + by_name:
            if time := _in_another_spelling(table, position, kinds[position], options):
                return time
    return TimeColumns({"stamp": 0}) if is_first else None


def _in_another_spelling(
    table: Table, position: int, kind: Kind, options: Options
) -> TimeColumns | None:
    """Find a column that is plainly the time, though it holds neither dates nor steps."""
    column, name = table.columns[position].head(10_000).drop_nulls(), table.header[position]
    if kind is Kind.NUMBER:
        is_time = calendar_part(name) not in ("minute", "second") and _goes_round(column)
    elif column.dtype not in (pl.String, pl.Time) or column.n_unique() < 2:
        return None
    elif kind is Kind.CLOCK:
        clocks = read_dates("1970-01-01 " + column.cast(pl.String), None, name, []).drop_nulls()
        is_time = clocks.is_sorted() or clocks.is_sorted(descending=True)
        if is_time and len(column) == len(table):
            return TimeColumns({"stamp": position})
        is_time = is_time or is_time_name(name)
    elif _from_labels(table, position) is not None:
        return TimeColumns({"stamp": position})
    else:
        varies = options.id or 2 * column.n_unique() > len(column)
        looks_so = 10 * int(column.str.contains(_LIKE_A_STAMP).sum()) >= 8 * len(column)
        is_time = is_time_name(name) or bool(varies and looks_so)
    return TimeColumns({"stamp": position}, is_readable=False) if is_time else None


def _goes_round(column: pl.Series) -> bool:
    """Tell whether numbers move one way in a few sizes of step, and now and then start again."""
    steps = _plain_numbers(column).cast(pl.Float64).diff().drop_nulls().round_sig_figs(6)
    onward = max(steps.filter(steps > 0), steps.filter(steps < 0), key=len)
    return 4 * len(onward) >= 3 * len(steps) > 0 and 2 * onward.n_unique() <= len(onward)


def _from_labels(table: Table, position: int) -> tuple[pl.Series, str] | None:
    """Read FY2019, and 1-01 under the name "month", as whole numbers."""
    column = table.columns[position]
    if column.dtype != pl.String:
        return None
    if column.head(9).drop_nulls().str.contains(_FISCAL_YEAR).any():
        return column.str.extract(_FISCAL_YEAR).cast(pl.Int64), "years"
    is_month = calendar_part(table.header[position]) == "month"
    if is_month and column.head(9).str.contains(_NUMBERED_MONTH).all():
        year, month = column.str.extract_groups(_NUMBERED_MONTH).struct.unnest().cast(pl.Int64)
        if _moves_by_one(count := 12 * (year - 1) + month):
            return count, "a count of months, with 1-01 as 1"
    return None


def is_row_number(table: Table, position: int) -> bool:
    """Tell whether a column counts the rows from 0 or 1, upwards or downwards."""
    if position != 0 or len(table) < (3 if is_row_number_name(table.header[0]) else 10):
        return False
    numbers = _plain_numbers(table.columns[0])
    return numbers.min() in (0, 1) and _moves_by_one(numbers)


def is_row_label(table: Table, position: int) -> bool:
    """Tell whether a column numbers the rows with jumps, as a filtered frame's index does."""
    name = table.header[position]
    if position != 0 or not any(table.header) or len(table) < 10:
        return False
    if not _ROW_LABEL.fullmatch(folded(name)):
        return False
    numbers = _plain_numbers(table.columns[0])
    return numbers.dtype.is_integer() and bool((numbers.diff() > 0).all())


def _plain_numbers(column: pl.Series) -> pl.Series:
    if column.dtype == pl.String:
        column = column.str.strip_chars()
        whole = column.cast(pl.Int64, strict=False)
        if whole.null_count() == column.null_count():
            return whole
        column = column.str.replace(",", ".", literal=True)
    return _whole_if_possible(
        column if column.dtype.is_integer() else column.cast(pl.Float64, strict=False)
    )


def _whole_if_possible(numbers: pl.Series) -> pl.Series:
    if numbers.dtype.is_integer():
        return numbers.cast(pl.Int64, strict=False)
    numbers = numbers.set(~numbers.is_finite().fill_null(True), None)
    is_whole = ((numbers % 1 == 0) & (numbers.abs() < 2**53)).all()
    return numbers.cast(pl.Int64) if is_whole else numbers


def _are_days(numbers: pl.Series) -> bool:
    return numbers.dtype.is_integer() and lies_in(numbers, (1900_01_01, 2100_12_31))


def _moves_by_one(numbers: pl.Series) -> bool:
    steps = numbers.diff().slice(1)
    return not numbers.has_nulls() and bool((steps == 1).all() or (steps == -1).all())


def _acts_as_time(table: Table, position: int, options: Options) -> bool:
    """Tell stamps from measurements that have a name such as "time" or "day"."""
    name = table.header[position]
    numbers = _plain_numbers(table.columns[position]).drop_nulls()
    start = numbers.head(10_000)
    if is_date_name(name) and (from_digits(start) or from_count(start, named_as_date=True)):
        return True
    if _is_calendar_name(name) and from_joined_parts(start):
        return True
    if from_month_and_year(start) or (is_date_name(name) and with_slashes(start) is not None):
        return True
    if calendar_part(name) == "year" and (lies_in(numbers, YEARS) or from_digits(numbers)):
        return True
    steps = start.diff().drop_nulls()
    if (steps > 0).all() or (steps < 0).all():
        return len(start) > 0
    if calendar_part(name) in ("minute", "second"):
        return False
    if options.id and numbers.dtype.is_integer():
        return True
    if calendar_part(name):
        return False
    if lies_in(start, (0, 366)) and _starts_again_once(start):
        return False  # sorting would put the morning after before the evening
    # The rows of a long file come by series or by time: either way, most steps are alike.
    moves = steps.filter(steps != 0).round_sig_figs(6)
    return len(moves) > 1 and 2 * int((moves == moves.mode()[0]).sum()) > len(moves)


def _starts_again_once(numbers: pl.Series) -> bool:
    rises = int((numbers.diff() > 0).sum()) + (numbers[0] > numbers[-1])
    return numbers.is_unique().all() and rises in (1, len(numbers) - 1) and _goes_round(numbers)


def _is_calendar_name(name: str) -> bool:
    return is_date_name(name) or bool(calendar_part(name)) or folded(name).startswith("period")


def _runs_like_time(table: Table) -> bool:
    """Tell whether the first column is the time by its values, though its name does not say so."""
    if is_row_number(table, 0):
        return True
    numbers = _plain_numbers(table.columns[0])
    is_unnamed = is_row_number_name(table.header[0])
    if len(numbers) < (5 if is_unnamed else 13):  # enough to pass the end of a year of months
        return False
    if is_unnamed and lies_in(numbers, YEARS) and _moves_by_one(numbers):
        return True
    if not (numbers.is_sorted() or numbers.is_sorted(descending=True)):
        return False
    if is_unnamed and from_unix_time(numbers) and numbers.diff().drop_nulls().n_unique() == 1:
        return True
    return (is_unnamed or 2 * numbers.n_unique() > len(numbers)) and from_digits(
        numbers
    ) is not None


def _with_companions(table: Table, position: int, kinds: dict[int, Kind]) -> TimeColumns:
    """Add the time of day to a date, or the month, day and so on to a year."""
    parts = {calendar_part(table.header[other]): other for other in reversed(kinds)}
    sample = table.columns[position].head(1000)
    is_compact = sample.dtype in (pl.Int64, pl.String) and _are_days(_plain_numbers(sample))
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
        if repeats and kinds.get(beside) is Kind.NUMBER and _is_dotted_clock(table, beside):
            return TimeColumns({"stamp": position, "clock": beside})
        if "hour" in parts and repeats:
            return TimeColumns({"stamp": position, "hour": parts["hour"]})
    elif calendar_part(table.header[position]) == "year":
        if "day" in parts and "month" not in parts:
            days = _part_numbers(table.columns[parts["day"]])
            if lies_in(days, (1, 366)) and (days > 31).any():
                parts["day of year"] = parts["day"]
        for chain in _CHAINS:
            length = next((k for k, part in enumerate(chain) if part not in parts), len(chain))
            if length > 1 and lies_in(_plain_numbers(table.columns[position]), YEARS):
                return TimeColumns({part: parts[part] for part in chain[:length]})
    return TimeColumns({"stamp": position})


def _is_dotted_clock(table: Table, position: int) -> bool:
    """Tell whether a column of numbers holds times of day such as 10.30."""
    if folded(table.header[position]) not in ("time", "zeit", "uhrzeit", "tid", "aika", "klo"):
        return False
    numbers = _plain_numbers(table.columns[position])
    return lies_in(numbers, (0, 24)) and bool(((numbers * 100).round() % 100 < 60).all())


def _as_clock(table: Table, position: int) -> pl.Series:
    column = table.columns[position]
    if table.kind(position) is not Kind.NUMBER:
        return column.cast(pl.String)
    digits = (_plain_numbers(column) * 100).round().cast(pl.Int64).cast(pl.String).str.zfill(3)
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
        raise UserError(
            f"{table.place(row, position)}: {quoted(column[row])} seems to be a time, but its "
            "column cannot be put in order; give --row-order if the oldest row is first and none "
            "is left out, or else write the stamps like 2024-01-31 13:00"
        )
    if labels := _from_labels(table, position):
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
        return _whole_if_possible(stamps.cast(pl.Int64) / 10**6)
    if column.dtype == pl.String:
        column = read_dates(column, options.date_order, what, table.notes)
    elif not column.dtype.is_temporal():
        return pl.Series(dtype=pl.Date).extend_constant(None, len(table))
    if "hour" in parts:
        hours = _plain_numbers(table.columns[parts["hour"]])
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
    numbers = _plain_numbers(column)
    if column.dtype == pl.String and (numbers.dtype.is_float() or numbers.has_nulls()):
        # The caller reports the cells that are not stamps.
        lenient = replace(options, bad_as_missing=True, missing=[])
        numbers = _whole_if_possible(read_numbers(replace(table, notes=[]), [position], lenient)[0])
    dated = (_is_calendar_name(name) and from_joined_parts(numbers)) or from_digits(numbers)
    if not dated and is_time_name(name):
        dated = from_count(numbers, is_date_name(name)) or from_month_and_year(numbers)
    if not dated and numbers.dtype.is_float() and _is_dotted_clock(table, position):
        hundredths = (numbers * 100).round().cast(pl.Int64)
        minutes = hundredths // 100 * 60 + hundredths % 100
        if minutes.unique().sort().diff().n_unique() < hundredths.unique().sort().diff().n_unique():
            dated = minutes * 60, "times of day, in seconds since midnight"  # as they are more even
    if not dated and not name:
        dated = from_unix_time(numbers)
    if not dated and is_date_name(name) and (text := with_slashes(numbers)) is not None:
        stamps = read_dates(text, options.date_order, what, table.notes)
        dated = stamps, f"dates, such as {numbers[0]} for {stamps[0]}"
    if not dated and is_date_name(name) and _are_days(numbers):
        # A day that the calendar lacks is to be reported, and does not make counts of the rest.
        dated = numbers.cast(pl.String).str.to_date("%Y%m%d", strict=False), "YYYYMMDD"
    if not dated:
        return numbers
    table.notes.append(f"read the numbers in column {quoted(table.names[position])} as {dated[1]}")
    return dated[0]


def _from_parts(columns: dict[str, pl.Series]) -> pl.Series:
    parts = {part: _part_numbers(column) for part, column in columns.items()}
    year = parts["year"].cast(pl.String)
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


def _part_numbers(column: pl.Series) -> pl.Series:
    """Read whole numbers, which may be written as 3, Q3, M03 or March."""
    if column.dtype == pl.String:
        text = fold(column)
        numbers = {
            cell: month_number(cell) or cell.lstrip("qmw") for cell in text.drop_nulls().unique()
        }
        column = text.replace({cell: str(number) for cell, number in numbers.items()})
    values = column.cast(pl.Float64, strict=False)
    return values.set((values % 1 != 0).fill_null(False), None).cast(pl.Int64, strict=False)
