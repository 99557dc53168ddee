"""A series that is folded into a table, with part of its time in the rows and part in the header.

Examples are a row for each year and a column for each month, the same turned on its side, and a row
for each day with a column for each hour.
"""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import polars as pl

from wold._cli.reading.cells.spelling import Kind, folded, kind_of
from wold._cli.reading.options import Options
from wold._cli.reading.phrases import counted, listed, quoted
from wold._cli.reading.table import Table
from wold._cli.reading.time.columns import TimeColumns
from wold._cli.reading.time.date_spelling import clock_reading
from wold._cli.reading.time.numeric_dates import YEARS, lies_in
from wold._cli.reading.time.parts import labelled_part, part_numbers, part_of_labels
from wold._cli.reading.time.stamps import from_labels, read_time
from wold._cli.reading.time.values import plain_numbers

_PARTS_OF_A_YEAR = {"month": 12, "quarter": 4}
_HOUR = re.compile(r"(?:h|he|hr|hour)?[ _]?([0-9]{1,2})h?")
_MICROSECONDS_AN_HOUR = 3_600_000_000


class Fold(NamedTuple):
    """The column that dates the rows, and the stamps of each column of values."""

    key: int
    stamps: dict[int, pl.Series]


_Finder = Callable[[Table, dict[int, Kind], TimeColumns | None, Options], Fold | None]


def find_fold(
    table: Table, kinds: dict[int, Kind], time: TimeColumns | None, options: Options
) -> Fold | None:
    """Recognise a folded series among the columns in `kinds`, and remark on it."""
    fold = next(filter(None, (find(table, kinds, time, options) for find in _FINDERS)), None)
    if fold:
        first, *_, last = (quoted(table.names[position]) for position in fold.stamps)
        table.notes.append(
            f"joined the columns {first} to {last} into one series; --column picks one of them"
        )
        if rest := [table.names[p] for p in kinds if p != fold.key and p not in fold.stamps]:
            table.notes.append(f"skipped {counted(len(rest), 'other column')}: {listed(rest)}")
    return fold


def _years_down(
    table: Table, kinds: dict[int, Kind], time: TimeColumns | None, options: Options
) -> Fold | None:
    key = time.positions[0] if time else next(iter(kinds), None)
    if key is None or (time and len(time.positions) > 1) or len(kinds) > 50:
        return None
    labels = {p: labelled_part(table.header[p]) for p in kinds if p != key}
    if [table.header[p].lstrip("0") for p in labels][:13] == list(map(str, range(1, 13))):
        labels = {p: ("month", int(table.header[p])) for p in labels}
    for part, count in _PARTS_OF_A_YEAR.items():
        numbers = {p: label[1] for p, label in labels.items() if label and label[0] == part}
        if sorted(numbers.values()) != list(range(1, count + 1)):
            continue
        labelled = from_labels(table, key)
        years = labelled[0] if labelled else plain_numbers(table.columns[key])
        if not years.dtype.is_integer() or not lies_in(years, YEARS):
            return None
        months = _months_in(pl.Series(list(numbers.values())), count)
        return Fold(key, {p: _dated(12 * years + m) for p, m in zip(numbers, months, strict=True)})
    return None


def _years_across(
    table: Table, kinds: dict[int, Kind], time: TimeColumns | None, options: Options
) -> Fold | None:
    years = {p: int(table.header[p]) for p in kinds if re.fullmatch(r"\d{4}", table.header[p])}
    if len(years) < 2 or not lies_in(pl.Series(list(years.values())), YEARS):
        return None
    for key in list(kinds)[:5]:
        if count := _PARTS_OF_A_YEAR.get(part_of_labels(table.columns[key]) or ""):
            months = _months_in(part_numbers(table.columns[key]), count)
            return Fold(key, {p: _dated(12 * year + months) for p, year in years.items()})
    return None


def _days_down(
    table: Table, kinds: dict[int, Kind], time: TimeColumns | None, options: Options
) -> Fold | None:
    if not time or len(time.positions) > 1 or kinds[time.positions[0]] is not Kind.DATE:
        return None
    clocks = {p: at for p in list(kinds)[:300] if (at := _time_of_day(table.header[p])) is not None}
    steps = {b - a for a, b in pairwise(clocks.values())}
    if len(steps) != 1 or (step := steps.pop()) * len(clocks) != 24 * _MICROSECONDS_AN_HOUR:
        return None
    if len(clocks) < 24:
        return None
    # A model for each hour of the day is in common use, so these are joined only on request.
    if options.every is None:
        table.notes.append(
            "took each time of day as a series of its own; to join them into one, "
            f"give --every {step // 60_000_000}m".replace("60m", "1h")
        )
        return None
    days = read_time(table, time, options).cast(pl.Datetime("us"))
    starts = {p: pl.Series([k * step]).cast(pl.Duration("us")) for k, p in enumerate(clocks)}
    return Fold(time.positions[0], {p: days + start for p, start in starts.items()})


_FINDERS: tuple[_Finder, ...] = (_years_down, _years_across, _days_down)


def _time_of_day(heading: str) -> int | None:
    text = folded(heading)
    if hour := _HOUR.fullmatch(text):
        return int(hour[1]) * _MICROSECONDS_AN_HOUR
    reading = clock_reading(text) if kind_of(heading) is Kind.CLOCK else None
    return reading[0] if reading else None


def _months_in(numbers: pl.Series, count: int) -> pl.Series:
    """Count months from January. A year that runs from July to June ends in the next one."""
    order = numbers.drop_nulls().unique(maintain_order=True)
    is_whole_turn = len(order) == count and (order.diff().drop_nulls() % count == 1).all()
    first = order[0] if is_whole_turn else 1
    return ((numbers - first + count) % count + first - 1) * (12 // count)


def _dated(months: pl.Series) -> pl.Series:
    return pl.select(pl.date(pl.lit(months // 12), pl.lit(months % 12 + 1), 1)).to_series()
