"""Recognising fixed opening days and hours in bare stamps.

A pattern is the set of places in a day or a week at which a series has any stamp. It is believed
only if it is well filled, and if chance would hardly leave all the other places empty.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats, Integers
from wold._panel.ragged import offsets_of
from wold._panel.time.calendars import CALENDARS, Scale
from wold._panel.time.schedules import Schedule, Schedules
from wold._panel.time.stamps import Ticks
from wold._panel.time.subset import Subset

_LEAST_FILLED = 0.6  # above a half, which is what one shift of a regular grid would fill
_RAREST_SLOT = 0.25  # how often each slot must have a stamp, as a share of the average
_CHANCE = 0.003
_THURSDAY_FIRST = np.array([0, 1, 4, 5, 6])  # Monday to Friday, in weeks that start as 1970 did


class Shape(NamedTuple):
    """A kind of pattern."""

    days: int  # in its cycle
    open_days: Integers  # the days of a week on which a cycle starts
    cycle_of: Callable[[Integers], Integers]  # numbers the cycle that each day is in


# From the simplest: the same hours every day, the same from Monday to Friday, and any week at all.
SHAPES = (
    Shape(1, np.arange(7), lambda days: days),
    Shape(1, _THURSDAY_FIRST, lambda days: CALENDARS[Scale.BUSINESS_DAYS].period_of(days, 0)),
    Shape(7, np.arange(1), lambda days: days // 7),
)


class Pattern:
    """The places in a cycle at which each of some series has stamps."""

    def __init__(self, subset: Subset, wall: Ticks, day: int, shape: Shape) -> None:
        self._subset, self._day, self._shape = subset, day, shape
        days, phase = wall // day, wall % (shape.days * day)
        self._slots, self._sizes, rank, self._rarest = _distinct(subset, phase, day)
        self.index: Integers = shape.cycle_of(days) * subset.repeat(self._sizes) + rank
        is_open = np.isin(np.arange(7), shape.open_days[:, None] + np.arange(shape.days))
        self._keeps_days = subset.reduce(np.logical_and, is_open[days % 7])

    def is_credible(self, holes: Floats, shortest: Integers) -> NDArray[np.bool_]:
        """Tell for each series whether the pattern beats a grid that leaves so many `holes`."""
        subset, sizes, n = self._subset, self._sizes, self._subset.lengths
        places = np.maximum(self.index[subset.last] - self.index[subset.first] + 1, n)
        cycles, missing = n / sizes, (places - n + 1) / (places + 2)
        # The rival's places in a cycle, and the log of the chance that so many stay empty.
        finest = np.maximum(self._shape.days * self._day / shortest, sizes + 1)
        rival = np.where(np.isinf(holes), finest, sizes * (n + holes) / places)
        closed = np.maximum(rival - sizes, 0.5)
        choices = closed * np.log1p(sizes / closed) + sizes * np.log1p(closed / sizes)
        chance = choices + closed * cycles * np.log(missing)
        # A time that is seen once, and is off any plain grid, is a stray stamp.
        fewest = np.maximum(_RAREST_SLOT * cycles, np.where(np.isinf(holes), 2, 1))
        is_filled = (n >= _LEAST_FILLED * places) & (self._rarest >= fewest)
        is_unlikely = (cycles >= 2) & (chance <= np.log(_CHANCE))
        credible: NDArray[np.bool_] = is_filled & is_unlikely & self._keeps_days
        return credible

    def numbers(self, chosen: NDArray[np.bool_], schedules: Schedules) -> Integers:
        """Enter the `chosen` series' patterns in `schedules`, and return their numbers there."""
        offsets, numbers = offsets_of(self._sizes), np.zeros(chosen.size, np.int64)
        seen: dict[bytes, int] = {}
        for series in np.flatnonzero(chosen).tolist():
            slots = self._slots[offsets[series] : offsets[series + 1]]
            if (key := slots.tobytes()) not in seen:
                week = (self._shape.open_days[:, None] * self._day + slots).ravel()
                seen[key] = schedules[Schedule(7 * self._day, tuple(week.tolist()))]
            numbers[series] = seen[key]
        return numbers


def _distinct(
    subset: Subset, phase: Integers, day: int
) -> tuple[Integers, Integers, Integers, Integers]:
    """Return each series' distinct phases, their number, each row's rank and the least count."""
    count, time_of_day = subset.series.size, phase[0] % day
    if (phase % day == time_of_day).all():  # weekdays, which need no sorting
        values, codes = np.arange(7) * day + time_of_day, phase // day
    else:
        values, codes = np.unique(phase, return_inverse=True)
    keys = subset.repeat(np.arange(count) * values.size) + codes
    if count * values.size <= 4 * keys.size:
        totals = np.bincount(keys)
        present, place = np.flatnonzero(totals), (np.cumsum(totals > 0) - 1)[keys]
        totals = totals[present]
    else:
        present, place, totals = np.unique(keys, return_inverse=True, return_counts=True)
    sizes = np.bincount(present // values.size, minlength=count)
    starts = offsets_of(sizes)[:-1]
    rank = place - subset.repeat(starts)
    return values[present % values.size], sizes, rank, np.minimum.reduceat(totals, starts)
