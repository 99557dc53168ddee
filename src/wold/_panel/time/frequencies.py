"""The grid that the frequency of a pandas index declares."""

import warnings
from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import time
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from wold._base.types import Integers
from wold._panel.time import grid
from wold._panel.time.calendars import (
    CALENDARS,
    FIRST_BUSINESS_DAY,
    LAST_BUSINESS_DAY,
    LAST_DAY,
    Scale,
    two_days,
)
from wold._panel.time.schedules import Schedule, Schedules
from wold._panel.time.stamps import TICKS_PER_DAY, Clock, Stamps

_MOST_AMBIGUOUS = 24  # more stamps than this show any of the usual steps by themselves
_LISTED_YEARS = 50  # past the last stamp, for a frequency whose dates only pandas can compute


class _Seen(NamedTuple):
    """The stamps of the series that share a frequency, on the wall clock."""

    first: int
    last: int
    clock: Clock


_Declared = tuple[int, int, int | Schedule]  # the scale, the step, and the rule or schedule


def frequency_of(index: Any) -> Any:
    """Return the frequency of a pandas index of dates, or None if its stamps say as much."""
    offset = getattr(index, "freq", None) if type(index).__name__ == "DatetimeIndex" else None
    name = type(offset).__name__
    is_needed = name in _UNUSUAL or (name in _USUAL and len(index) <= _MOST_AMBIGUOUS)
    return offset if is_needed else None


def declared_grids(
    frequencies: Sequence[Any], stamps: Stamps, offsets: Integers, schedules: Schedules
) -> Integers:
    """Return the grid of each series, which has no scale if the series has no frequency."""
    grids, clock = np.zeros((offsets.size - 1, grid.WIDTH), np.int64), stamps.clock
    filled = np.flatnonzero(np.diff(offsets))
    if not filled.size:
        return grids
    ends = (f.reduceat(stamps.ticks, offsets[filled]) for f in (np.minimum, np.maximum))
    first, last = (np.where(end == np.iinfo(np.int64).min, 0, end) for end in ends)
    wall, wall_last = clock.to_local(first), clock.to_local(last)
    alike = defaultdict(list)
    for at, series in enumerate(filled.tolist()):
        if frequencies[series] is not None:
            alike[id(frequencies[series]), wall[at] % clock.day].append(at)
    for (_, time_of_day), group in alike.items():
        offset = frequencies[filled[group[0]]]
        seen = _Seen(int(wall[group].min()), int(wall_last[group].max()), clock)
        scale, step, rule = (_USUAL | _UNUSUAL)[type(offset).__name__](offset, seen)
        if scale == Scale.UNKNOWN:
            continue
        rule = schedules[rule] if isinstance(rule, Schedule) else rule
        local = scale != Scale.TICKS and clock.zone not in (None, "UTC")
        step = max(step * abs(offset.n), 1)
        grids[filled[group]] = scale, local, 0, step, rule, time_of_day * (scale in CALENDARS)
        known, at_first = clock._replace(schedules=tuple(schedules)), wall if local else first
        grids[filled[group], grid.START] = grid.index_of(scale, at_first[group], known, rule)
    return grids


def _duration(offset: Any, seen: _Seen) -> _Declared:
    return Scale.TICKS, offset.base.nanos * seen.clock.day // TICKS_PER_DAY["ns"], 0


def _days(offset: Any, seen: _Seen) -> _Declared:
    days = 7 if type(offset).__name__ == "Week" else 1
    is_zoned = seen.clock.zone not in (None, "UTC")
    return (Scale.DAYS, days, 0) if is_zoned else (Scale.TICKS, days * seen.clock.day, 0)


def _business_days(offset: Any, seen: _Seen) -> _Declared:
    return _weekly(offset, seen, np.array([seen.first % seen.clock.day]))


def _business_hours(offset: Any, seen: _Seen) -> _Declared:
    day, hour = seen.clock.day, seen.clock.day // 24

    def ticks(moment: time) -> int:
        return moment.hour * hour + moment.minute * hour // 60

    # Pandas counts open time, so what is left of an hour at closing carries over.
    spans = [
        (ticks(a), (ticks(b) - ticks(a)) % day)
        for a, b in zip(offset.start, offset.end, strict=True)
    ]
    minutes = np.concatenate(
        [np.arange(start, start + length, hour // 60) for start, length in spans]
    )
    if minutes.size % 60:
        return Scale.UNKNOWN, 0, 0  # the hours differ from day to day, so leave them to inference
    at = int(np.argmax(minutes % day == seen.first % day))
    return _weekly(offset, seen, minutes[at % 60 :: 60])


def _weekly(offset: Any, seen: _Seen, times: Integers) -> _Declared:
    """Open at these times on the offset's days."""
    day = seen.clock.day
    calendar = np.busdaycalendar() if offset.calendar is None else offset.calendar
    open_days = (np.flatnonzero(calendar.weekmask) + 4) % 7  # 1970 began on a Thursday
    slots = np.unique((open_days[:, None] * day + times) % (7 * day))
    holidays = calendar.holidays.astype(np.int64)
    holidays = holidays[(holidays >= seen.first // day) & (holidays < 2**63 // day - 9)]
    return Scale.SCHEDULE, 1, Schedule(7 * day, tuple(slots.tolist()), tuple(holidays.tolist()))


def _listed(offset: Any, seen: _Seen) -> _Declared:
    dtype: Any = seen.clock.dtype
    end = min(seen.last + _LISTED_YEARS * 366 * seen.clock.day, 2**63 - 800 * seen.clock.day)
    first, last = np.array([seen.first, max(end, seen.last)]).view(dtype)
    with warnings.catch_warnings(action="ignore"):
        dates = import_module("pandas").date_range(
            first, last, freq=offset.base, unit=np.datetime_data(dtype)[0]
        )
    return Scale.SCHEDULE, 1, Schedule(0, tuple(dates.asi8.tolist()))


def _months(count: int, rule: int) -> Callable[[Any, _Seen], _Declared]:
    return lambda _offset, _seen: (Scale.MONTHS, count, rule)


# By the name of the offset's class. Any other is left to inference.
_USUAL: dict[str, Callable[[Any, _Seen], _Declared]] = {
    **dict.fromkeys(("Nano", "Micro", "Milli", "Second", "Minute", "Hour"), _duration),
    **dict.fromkeys(("Day", "Week"), _days),
    **{
        name: _months(count, rule)
        for period, business, count in (
            ("Month", "Business", 1),
            ("Quarter", "B", 3),
            ("HalfYear", "B", 6),
            ("Year", "B", 12),
        )
        for name, rule in {
            f"{period}Begin": 1,
            f"{period}End": LAST_DAY,
            f"{business}{period}Begin": FIRST_BUSINESS_DAY,
            f"{business}{period}End": LAST_BUSINESS_DAY,
        }.items()
    },
}
_UNUSUAL: dict[str, Callable[[Any, _Seen], _Declared]] = {
    "BusinessDay": lambda _offset, _seen: (Scale.BUSINESS_DAYS, 1, 0),
    "CustomBusinessDay": _business_days,
    **dict.fromkeys(("BusinessHour", "CustomBusinessHour"), _business_hours),
    "SemiMonthBegin": lambda offset, _: (Scale.HALF_MONTHS, 1, two_days(1, offset.day_of_month)),
    "SemiMonthEnd": lambda offset, _: (
        Scale.HALF_MONTHS,
        1,
        two_days(offset.day_of_month, LAST_DAY),
    ),
    **dict.fromkeys(("CustomBusinessMonthBegin", "CustomBusinessMonthEnd", "Easter"), _listed),
    **dict.fromkeys(("WeekOfMonth", "LastWeekOfMonth", "FY5253", "FY5253Quarter"), _listed),
}
