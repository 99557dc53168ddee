"""From a column of text to dates, each spelling read once however often it occurs."""

import re
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from itertools import pairwise

import numpy as np
import polars as pl

from wold._cli.reading.cells.numbers import fold
from wold._cli.reading.phrases import quoted
from wold._cli.reading.refusals import ROW_ORDER, Refusal, Remedy
from wold._cli.reading.time.date_spelling import (
    CERTAIN,
    CLOCK,
    CLOCK_REPAIRS,
    MONTH_AND_YEAR,
    Reading,
    clock_reading,
    readings,
)

_FLAGS = {"dmy": "--day-first", "mdy": "--month-first", "ymd": "--year-first"}
_ISO_FORMATS = {
    r"\d{4}-\d\d-\d\d": "%Y-%m-%d",
    r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d": "%Y-%m-%d %H:%M:%S",
    r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d": "%Y-%m-%dT%H:%M:%S",
    r"\d{4}-\d\d-\d\d \d\d:\d\d": "%Y-%m-%d %H:%M",
}
_LAST_TWO_DIGIT_YEAR = 2039
# One order of day and month is taken if its dates fill their grid, and no other's come near that.
_REGULAR, _IRREGULAR, _FEWEST_REGULAR = 0.8, 0.25, 6
_ROWS_PER_THREAD = 100_000


def read_dates(cells: pl.Series, order: str | None, what: str, notes: list[str]) -> pl.Series:
    """Return Date or Datetime values, with null for each cell that is not a date."""
    if (stamps := _read_iso(cells)) is not None:
        return stamps
    distinct = cells.drop_nulls().unique(maintain_order=True)
    text = fold(distinct)
    for pattern, replacement in CLOCK_REPAIRS:
        text = text.str.replace(pattern, re.sub(r"\\(\d)", r"${\1}", replacement))
    days, clocks = text.str.replace(CLOCK, " ").str.strip_chars(), text.str.extract(CLOCK, 0)
    spellings = days.unique(maintain_order=True)
    found = pl.Series(_read_days(spellings.to_list(), order, what, notes), dtype=pl.Date)
    stamps = _looked_up(days, spellings, found)
    if clocks.null_count() < len(clocks):
        stamps = _with_clocks(stamps, clocks, what, notes)
    return _looked_up(cells, distinct, stamps)


def _looked_up(keys: pl.Series, distinct: pl.Series, values: pl.Series) -> pl.Series:
    return values.gather(keys.cast(pl.Enum(distinct)).to_physical())


def _read_iso(cells: pl.Series) -> pl.Series | None:
    """Read a column that is all in one ISO 8601 form, or return None."""
    first = cells[0] or ""
    for pattern, form in _ISO_FORMATS.items():
        if not re.fullmatch(pattern, first):
            continue
        stamps = _parse_in_threads(cells, form, len(first))
        return stamps if stamps.null_count() == cells.null_count() else None
    return None


def _parse_in_threads(cells: pl.Series, form: str, length: int) -> pl.Series:
    """Use as many threads as reading did, since polars gives a column only one."""
    dtype = pl.Datetime("us") if "%H" in form else pl.Date()
    size = max(_ROWS_PER_THREAD, -(-len(cells) // pl.thread_pool_size()))

    def parse(start: int) -> pl.Series:
        part = cells.slice(start, size)
        if not (part.str.len_bytes() == length).all():  # polars would take 21-01-02 for the year 21
            return pl.Series(cells.name, dtype=dtype).extend_constant(None, len(part))
        return part.str.strptime(dtype, form, strict=False)

    with ThreadPoolExecutor() as pool:
        return pl.concat(pool.map(parse, range(0, len(cells), size)))


def _read_days(
    texts: list[str], order: str | None, what: str, notes: list[str]
) -> list[date | None]:
    """Read dates in the one order of day, month and year that suits them all."""
    options = [readings(text) for text in texts]
    _check_years([found[MONTH_AND_YEAR] for found in options if MONTH_AND_YEAR in found], what)
    by_order = {
        key: _as_dates([f.get(key) or f.get(CERTAIN) or f.get(MONTH_AND_YEAR) for f in options])
        for key in ([order] if order else _FLAGS)
    }
    faults = {key: days.count(None) for key, days in by_order.items()}
    best, *rivals = (key for key in by_order if faults[key] == min(faults.values()))
    days = by_order[best]
    rivals = [key for key in rivals if by_order[key] != days]
    # Most dates like 31/01/24 can be read year first too. Consider that only if it spans less time.
    if "ymd" in rivals and _span(by_order["ymd"]) >= _span(days):
        rivals.remove("ymd")
    if not rivals:
        return days
    row = next(row for row, day in enumerate(days) if day != by_order[rivals[0]][row])
    regular, *others = sorted((best, *rivals), key=lambda key: -_coverage(by_order[key]))
    if _coverage(by_order[regular]) >= _REGULAR and _coverage(by_order[others[0]]) < _IRREGULAR:
        notes.append(
            f"read {quoted(texts[row])} as {by_order[regular][row]}, since only that order gives "
            f"regular steps; if not, give {_FLAGS[others[0]]}"
        )
        return by_order[regular]
    if rivals == ["mdy"] and texts[row].count(".") >= 2:  # dates with dots are never month first
        notes.append(f"read {quoted(texts[row])} as {days[row]}; if not, give --month-first")
        return days
    raise Refusal(
        f"{what}: the date {quoted(texts[row])} is ambiguous, as "
        f"{'day or month' if rivals == ['mdy'] else 'the year'} may come first",
        [Remedy(_FLAGS[key], f"for {by_order[key][row]}") for key in (best, *rivals)],
    )


def _check_years(months: list[Reading], what: str) -> None:
    """Refuse Jan-21, Jan-22, ..., Feb-01, whose numbers are days."""
    same_month = sum(a.month == b.month for a, b in pairwise(months))
    if 2 * same_month > len(months) and max(month.year for month in months) <= 31:
        raise Refusal(
            f"{what}: the dates have a day and a month but no year", [ROW_ORDER], "add the year"
        )


def _as_dates(found: list[Reading | None]) -> list[date | None]:
    centuries = _full_years({reading.year for reading in found if reading and reading.year < 100})
    days: list[date | None] = []
    for reading in found:
        try:
            year, month, day = reading or (0, 0, 0)
            days.append(date(centuries.get(year, year), month, day))
        except (ValueError, OverflowError):
            days.append(None)
    return days


def _full_years(years: Iterable[int]) -> dict[int, int]:
    """Give two-digit years the centuries that keep them together, as 98, 99, 00 need."""
    years = sorted(years)
    if not years:
        return {}
    last, _ = max(pairwise([*years, years[0] + 100]), key=lambda pair: pair[1] - pair[0])
    end = _LAST_TWO_DIGIT_YEAR - (_LAST_TWO_DIGIT_YEAR - last) % 100
    return {year: end - (last - year) % 100 for year in years}


def _coverage(days: list[date | None]) -> float:
    """Return the share of their grid of days or months that the dates fill."""
    known = sorted({day for day in days if day})
    if len(known) < _FEWEST_REGULAR:
        return 0
    is_monthly = len({day.day for day in known}) == 1
    steps = np.diff([12 * day.year + day.month if is_monthly else day.toordinal() for day in known])
    return float(len(steps) * np.gcd.reduce(steps) / steps.sum())


def _span(days: list[date | None]) -> int:
    known = [day for day in days if day]
    return (max(known) - min(known)).days if known else 0


def _with_clocks(days: pl.Series, clocks: pl.Series, what: str, notes: list[str]) -> pl.Series:
    clocks = clocks.fill_null("0:00")  # spreadsheets leave midnight out
    spellings = clocks.unique()
    found = pl.DataFrame(
        [clock_reading(text) or (None, None) for text in spellings],
        schema={"clock": pl.Int64, "offset": pl.Int64},
        orient="row",
    )
    clock, offset = (_looked_up(clocks, spellings, column) for column in found)
    local = days.cast(pl.Datetime("us")) + clock.cast(pl.Duration("us"))
    # Days and months are even on the local clock, whatever daylight saving does to the offset.
    if offset.null_count() == len(offset) or found["clock"].drop_nulls().n_unique() == 1:
        return local
    if (offset.is_null() & local.is_not_null()).any():
        raise Refusal(
            f"{what}: only some of the stamps have a time zone, but all or none must", [ROW_ORDER]
        )
    if (offset != 0).any():
        notes.append("converted the time stamps to UTC")
    universal = local - (offset * 60_000_000).cast(pl.Duration("us"))
    return universal.dt.replace_time_zone("UTC")
