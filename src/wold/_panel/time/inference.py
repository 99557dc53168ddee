"""Finding the grid that each series' stamps lie on.

On each scale the step is the shortest interval, and every other must be a multiple of it. Of the
scales that fit, the one that leaves the fewest holes wins; the calendar wins a tie with a fixed
duration, since 1 July, 1 August and 1 September are months rather than steps of 31 days.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats, Integers
from wold._panel.ragged import offsets_of
from wold._panel.time import grid
from wold._panel.time.grid import Scale
from wold._panel.time.stamps import Clock, Ticks, is_null

# One interval in this many must be a single step, or a stray stamp would halve the step.
RAREST_STEP = 5
_MOST_HOLES_PER_STAMP = 9
_MOST_HOLES = 10**7  # in one series, unless it has still more stamps


class Found(NamedTuple):
    """Grids for runs of sorted stamps."""

    grids: Integers
    holes: Floats  # of each series; infinite if its stamps are bad
    after: Integers  # the rows that holes follow
    skipped: Integers  # how many follow each


def most_holes(stamps: Any) -> Any:
    """Return how many holes a series with this many stamps may have."""
    return np.minimum(_MOST_HOLES_PER_STAMP * stamps, np.maximum(stamps, _MOST_HOLES))


def infer(ticks: Ticks, lengths: Integers, clock: Clock) -> Found:
    """Find the grid of each run of sorted stamps. A single stamp has none, but is not bad."""
    count, n = lengths.size, int(lengths[0])
    if count > 1 and (lengths == n).all() and (ticks.reshape(count, n) == ticks[:n]).all():
        one = infer(ticks[:n], lengths[:1], clock)
        after = (np.arange(count)[:, None] * n + one.after).ravel()
        return Found(
            one.grids.repeat(count, 0), one.holes.repeat(count), after, np.tile(one.skipped, count)
        )

    search = _Search(ticks, lengths, clock)
    if clock.kind == "f":
        search.try_floats()
    else:
        search.try_durations()
        if clock.kind == "M":
            search.try_calendar()
    return search.result()


class _Runs:
    """Some of the series, each of two stamps or more."""

    def __init__(self, ticks: Ticks, lengths: Integers, chosen: NDArray[np.bool_]) -> None:
        self.series, self.lengths = np.flatnonzero(chosen), lengths[chosen]
        self.ticks = ticks if chosen.all() else ticks[np.repeat(chosen, lengths)]
        offsets = offsets_of(self.lengths)
        self.first, self.last = offsets[:-1], offsets[1:] - 1

    def spread(self, each: NDArray[Any]) -> NDArray[Any]:
        return np.repeat(each, self.lengths)

    def reduce(self, function: np.ufunc, rows: NDArray[Any]) -> NDArray[Any]:
        return function.reduceat(rows, self.first)

    def owner(self, rows: Integers) -> Integers:
        return np.searchsorted(self.last, rows)

    def intervals(self, index: NDArray[Any]) -> NDArray[Any]:
        """Return the distance to the next row. A run's last row repeats the one before."""
        intervals = np.empty_like(index)
        np.subtract(index[1:], index[:-1], out=intervals[:-1])
        intervals[self.last] = intervals[self.last - 1]
        return intervals


class _Search:
    """The best grid so far for each series."""

    def __init__(self, ticks: Ticks, lengths: Integers, clock: Clock) -> None:
        self._ticks, self._lengths, self._clock = ticks, lengths, clock
        self._offsets = offsets = offsets_of(lengths)
        self._grids = np.zeros((lengths.size, grid.WIDTH), np.int64)
        self._shortest = np.zeros(lengths.size, np.int64)
        self._skipped: Integers | None = None
        null = lengths > 0  # sorting has put any nulls at an end
        null[null] = is_null(ticks[offsets[:-1][null]]) | is_null(ticks[offsets[1:][null] - 1])
        self._open = (lengths > 1) & ~null
        self._holes = np.where(self._open | null, np.inf, 0)

    def result(self) -> Found:
        bad = self._holes > most_holes(self._lengths)
        self._holes[bad], self._grids[bad] = np.inf, 0
        after = skipped = np.empty(0, np.int64)
        if self._skipped is not None:
            after = np.flatnonzero((self._skipped > 0) & np.repeat(~bad, self._lengths))
            skipped = self._skipped[after]
        return Found(self._grids, self._holes, after, skipped)

    def try_floats(self) -> None:
        if not (runs := self._runs(self._open)):
            return
        with np.errstate(all="ignore"):
            intervals = runs.intervals(runs.ticks)
            single = intervals < 1.5 * runs.spread(runs.reduce(np.minimum, intervals))
            rough = runs.reduce(np.add, intervals * single) / runs.reduce(np.add, single * 1)
            steps = np.rint(intervals / runs.spread(rough))
            steps = np.where(steps < 2**31, steps, 0).astype(np.int64)
            index = np.cumsum(steps) - steps
            index -= runs.spread(index[runs.first])
            start = runs.ticks[runs.first]
            step = (runs.ticks[runs.last] - start) / index[runs.last]
            off = np.abs((runs.ticks - runs.spread(start)) / runs.spread(step) - index)
            fits = runs.reduce(np.logical_and, off <= grid.FLOAT_TOLERANCE)
        self._offer(runs, Scale.FLOATS, index, fits)
        self._grids[runs.series, grid.START] = start.view(np.int64)
        self._grids[runs.series, grid.STEP] = step.view(np.int64)

    def try_durations(self) -> None:
        if runs := self._runs(self._open):
            self._shortest[runs.series] = self._offer(runs, Scale.TICKS, runs.ticks)

    def try_calendar(self) -> None:
        clock, day = self._clock, self._clock.day
        zoned = clock.zone not in (None, "UTC")
        if zoned and (runs := self._runs((self._holes > 0) & (self._shortest >= day // 24))):
            wall = clock.to_local(runs.ticks)  # such as every six hours from midnight
            longer = runs.reduce(np.minimum, runs.intervals(wall)) > day // 24
            self._offer(runs, Scale.TICKS, wall, longer, local=True)
        daily, monthly = self._shortest >= day - day // 12, self._shortest >= 25 * day
        skips_days = daily & ~monthly & (self._holes > 0)
        for local in (False, True) if zoned else (False,):
            if local:
                self._try_days(Scale.DAYS, daily, local)
            self._try_days(Scale.BUSINESS_DAYS, skips_days, local)
            self._try_days(Scale.MONTHS, monthly, local)

    def _try_days(self, scale: Scale, chosen: NDArray[np.bool_], local: bool) -> None:
        if not (runs := self._runs(chosen)):
            return
        clock = self._clock
        wall = clock.to_local(runs.ticks) if local else runs.ticks
        index, days = grid.index_of(scale, wall, clock), wall // clock.day
        time_of_day = runs.reduce(np.minimum, wall - days * clock.day)
        expected = days * clock.day + runs.spread(time_of_day)
        same = grid.is_same_time(expected, wall, runs.ticks, clock if local else None)
        fits = runs.reduce(np.logical_and, same)

        def follows(rule: Any) -> NDArray[np.bool_]:
            return runs.reduce(np.logical_and, grid.day_at(scale, index, rule) == days)

        rule = np.zeros(runs.series.size, np.int64)
        if scale == Scale.MONTHS:
            latest = runs.reduce(np.maximum, days - grid.day_at(scale, index, 1)) + 1
            if (latest >= 28).any():
                latest[follows(grid.LAST_DAY)] = grid.LAST_DAY
            rule = latest * follows(runs.spread(latest))
            for other in grid.FIRST_BUSINESS_DAY, grid.LAST_BUSINESS_DAY:
                if not rule.all():
                    rule[(rule == 0) & follows(other)] = other
            fits &= rule > 0
        elif scale == Scale.BUSINESS_DAYS:
            fits &= follows(0)
        self._offer(runs, scale, index, fits, local=local, rule=rule, time_of_day=time_of_day)

    def _runs(self, chosen: NDArray[np.bool_]) -> _Runs | None:
        chosen = chosen & self._open
        return _Runs(self._ticks, self._lengths, chosen) if chosen.any() else None

    def _offer(
        self,
        runs: _Runs,
        scale: Scale,
        index: Integers,
        fits: Any = True,
        *,
        local: bool = False,
        rule: Any = 0,
        time_of_day: Any = 0,
    ) -> Integers:
        """Keep this scale for the series where it does best. Return the shortest intervals."""
        intervals, count = runs.intervals(index), runs.series.size
        step = runs.reduce(np.minimum, intervals)
        fits = fits & (step > 0)
        holes = np.zeros(count)
        uneven = fits & (index[runs.last] - index[runs.first] != step * (runs.lengths - 1))
        after = owner = skipped = np.empty(0, np.int64)
        if uneven.any():
            longer = intervals > runs.spread(np.where(uneven, step, np.iinfo(np.int64).max))
            longer[runs.last] = False
            after = np.flatnonzero(longer)
            owner = runs.owner(after)
            skipped, rest = np.divmod(intervals[after] - step[owner], step[owner])
            fits[owner[rest > 0]] = False
            single = runs.lengths - 1 - np.bincount(owner, minlength=count)
            fits &= single * RAREST_STEP >= runs.lengths - 1
            holes = np.bincount(owner, skipped, count).astype(np.float64)

        best = self._holes[runs.series]
        if scale == Scale.BUSINESS_DAYS:  # a week is not to become five business days
            business = self._grids[runs.series, grid.SCALE] == scale
            wins = fits & ((holes < best) | ((holes == best) & business))
        else:
            wins = fits & (holes <= best)
        winners = runs.series[wins]
        columns = np.broadcast_arrays(scale, local, index[runs.first], step, rule, time_of_day)
        self._grids[winners], self._holes[winners] = np.column_stack(columns)[wins], holes[wins]
        if self._skipped is not None:
            replaced = np.zeros(self._lengths.size, np.bool_)
            replaced[winners] = True
            self._skipped[np.repeat(replaced, self._lengths)] = 0
        if (kept := wins[owner]).any():
            if self._skipped is None:
                self._skipped = np.zeros(self._ticks.size, np.int64)
            shift = self._offsets[runs.series] - runs.first
            self._skipped[(after + shift[owner])[kept]] = skipped[kept]
        return step
