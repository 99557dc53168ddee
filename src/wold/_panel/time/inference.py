"""Finding the grid that each series' stamps lie on.

On each scale the step is the shortest interval, and every other must be a multiple of it. Of the
scales that fit, the one that leaves the fewest holes wins; the calendar wins a tie with a fixed
duration, since 1 July, 1 August and 1 September are months rather than steps of 31 days.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats, Integers
from wold._panel.ragged import offsets_of, ranges
from wold._panel.time import day_rules, grid, openings
from wold._panel.time.calendars import (
    CALENDARS,
    MONTHLY_DAYS,
    DayRule,
    Scale,
)
from wold._panel.time.schedules import Schedules
from wold._panel.time.stamps import Clock, Ticks, is_null
from wold._panel.time.subset import Subset

# At least one interval in this many must be a single step. Else one stray stamp could set the step.
RAREST_STEP = 5
_HALF_MONTH_DAYS = 10  # stamps at least this far apart may be half-monthly
_MOST_HOLES_PER_STAMP = 9
_MOST_HOLES = 10**7  # in one series, unless it has still more stamps


class InferredGrids(NamedTuple):
    """The grid of each series, and where its holes are."""

    grids: Integers
    holes: Floats  # of each series; infinite if its stamps are bad
    after: Integers  # the rows that holes follow
    skipped: Integers  # how many follow each

    def for_all(self, lengths: Integers) -> "InferredGrids":
        """Repeat the grid of one series for several that have its stamps."""
        count = lengths.size
        after = (offsets_of(lengths)[:-1, None] + self.after).ravel()
        skipped = np.tile(self.skipped, count)
        return InferredGrids(self.grids.repeat(count, 0), self.holes.repeat(count), after, skipped)


def are_alike(ticks: Ticks, lengths: Integers) -> bool:
    """Tell whether there are several series, which all have the same stamps."""
    if lengths.size < 2 or (lengths != lengths[0]).any():
        return False
    rows = ticks.reshape(lengths.size, int(lengths[0]))
    return bool((rows[-1] == rows[0]).all() and (rows == rows[0]).all())


def most_holes(stamps: Integers) -> Integers:
    """Return how many holes a series with this many stamps may have."""
    most: Integers = np.minimum(_MOST_HOLES_PER_STAMP * stamps, np.maximum(stamps, _MOST_HOLES))
    return most


def infer(
    ticks: Ticks, lengths: Integers, clock: Clock, schedules: Schedules | None = None
) -> InferredGrids:
    """Find the grid of each series of sorted stamps. A single stamp has no grid, but is valid.

    Any schedules found are entered in `schedules`. Without it, no day or hour counts as closed.
    """
    if are_alike(ticks, lengths):
        return infer(ticks[: lengths[0]], lengths[:1], clock, schedules).for_all(lengths)

    search = _Search(ticks, lengths, clock)
    if clock.kind == "f":
        search.try_floats()
    else:
        search.try_durations()
        if clock.kind == "M":
            search.try_calendars(may_close=schedules is not None)
            if schedules is not None:
                search.try_schedules(schedules)
    return search.result()


def place(ticks: Ticks, lengths: Integers, clock: Clock, grids: Integers) -> InferredGrids:
    """Put sorted stamps on grids that are known but for their start, which is the first stamp."""
    offsets, owners = offsets_of(lengths), np.repeat(np.arange(lengths.size), lengths)
    null = is_null(ticks)
    positions, on_grid = grid.locate(grids[owners], np.where(null, 0, ticks), clock)
    skipped = np.diff(positions, append=0) - 1
    skipped[offsets[1:][lengths > 0] - 1] = 0
    bad = np.bincount(owners[~on_grid | null | (skipped < 0)], minlength=lengths.size) > 0
    first = np.zeros(lengths.size, np.int64)
    first[lengths > 0] = positions[offsets[:-1][lengths > 0]]
    grids = grid.starting_at(grids, first) * ~bad[:, None]
    after = np.flatnonzero((skipped > 0) & ~bad[owners])
    holes = np.where(bad, np.inf, np.bincount(owners[after], skipped[after], lengths.size))
    return InferredGrids(grids, holes, after, skipped[after])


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
        self._searchable = (lengths > 1) & ~null
        self._holes = np.where(self._searchable | null, np.inf, 0)

    def result(self) -> InferredGrids:
        bad = self._holes > most_holes(self._lengths)
        self._holes[bad], self._grids[bad] = np.inf, 0
        after = skipped = np.empty(0, np.int64)
        if self._skipped is not None:
            after = np.flatnonzero((self._skipped > 0) & np.repeat(~bad, self._lengths))
            skipped = self._skipped[after]
        return InferredGrids(self._grids, self._holes, after, skipped)

    def try_floats(self) -> None:
        if not (subset := self._subset(self._searchable)):
            return
        with np.errstate(all="ignore"):
            intervals = subset.intervals(subset.ticks)
            single = intervals < 1.5 * subset.repeat(subset.reduce(np.minimum, intervals))
            rough = subset.reduce(np.add, intervals * single) / subset.reduce(np.add, single * 1)
            steps = np.rint(intervals / subset.repeat(rough))
            steps = np.where(steps < 2**31, steps, 0).astype(np.int64)
            index = np.cumsum(steps) - steps
            index -= subset.repeat(index[subset.first])
            start = subset.ticks[subset.first]
            step = (subset.ticks[subset.last] - start) / index[subset.last]
            off = np.abs((subset.ticks - subset.repeat(start)) / subset.repeat(step) - index)
            fits = subset.reduce(np.logical_and, off <= grid.FLOAT_TOLERANCE)
        self._consider(subset, Scale.FLOATS, index, fits)
        self._grids[subset.series, grid.START] = start.view(np.int64)
        self._grids[subset.series, grid.STEP] = step.view(np.int64)

    def try_durations(self) -> None:
        if subset := self._subset(self._searchable):
            self._shortest[subset.series] = self._consider(subset, Scale.TICKS, subset.ticks)

    def try_calendars(self, may_close: bool) -> None:
        """Try each calendar on the series whose shortest interval is long enough for it."""
        clock, day = self._clock, self._clock.day
        zoned = clock.zone not in (None, "UTC")
        if zoned and (subset := self._subset((self._holes > 0) & (self._shortest >= day // 24))):
            # A fixed step on the local clock, such as every six hours from midnight.
            wall = clock.to_local(subset.ticks)
            longer = subset.reduce(np.minimum, subset.intervals(wall)) > day // 24
            self._consider(subset, Scale.TICKS, wall, longer, local=True)
        daily, monthly = self._shortest >= day - day // 12, self._shortest >= MONTHLY_DAYS * day
        skips_days = daily & ~monthly & (self._holes > 0) & may_close
        for local in (False, True) if zoned else (False,):
            for scale, calendar in CALENDARS.items():
                if calendar.is_monthly:
                    self._try_calendar(scale, monthly, local)
                elif calendar.skips_days:
                    self._try_calendar(scale, skips_days, local)
                elif scale == Scale.HALF_MONTHS:
                    apart = (self._shortest >= _HALF_MONTH_DAYS * day) & ~monthly
                    self._try_calendar(scale, apart & (self._holes > 0), local)
                elif local:  # in UTC a day is a fixed duration, and those have been tried
                    self._try_calendar(scale, daily, local)

    def try_schedules(self, schedules: Schedules) -> None:
        """Try opening days and hours on the series that have about a hole a week, or more."""
        clock, day, week = self._clock, self._clock.day, 7 * self._clock.day
        if not (possible := self._searchable & (self._holes > 1) & (self._shortest > 0)).any():
            return
        first, last = self._offsets[:-1][possible], self._offsets[1:][possible] - 1
        weeks = np.zeros(possible.size)
        weeks[possible] = self._ticks[last] // week - self._ticks[first] // week - 1
        zoned = clock.zone not in (None, "UTC")
        possible &= self._holes >= weeks
        # Daylight saving splits the holes at one time of the wall clock between two in UTC.
        possible &= self._may_recur(possible, weeks / 2 if zoned else weeks)
        for local in (True, False) if zoned else (False,):
            for shape in openings.SHAPES:
                chosen = possible & (self._holes >= np.maximum(weeks, 2))
                if not (
                    subset := self._subset(chosen & (self._shortest < shape.days * day - day // 12))
                ):
                    continue
                wall = clock.to_local(subset.ticks) if local else subset.ticks
                pattern = openings.Pattern(subset, wall, day, shape)
                before = self._holes[subset.series]
                if not (fits := pattern.is_credible(before, self._shortest[subset.series])).any():
                    continue
                self._consider(subset, Scale.SCHEDULE, pattern.index, fits, local=local)
                won = self._holes[subset.series] < before
                numbers = pattern.numbers(won, schedules)[won]
                self._start_schedules(
                    subset.series[won], numbers, wall[subset.first[won]], schedules
                )

    def _may_recur(self, chosen: NDArray[np.bool_], times: Floats) -> NDArray[np.bool_]:
        """Rule out, from their few holes alone, series with no time of the week empty so often."""
        week, steps = 7 * self._clock.day, np.maximum(self._grids[:, grid.STEP], 1)
        is_fixed = (
            (self._grids[:, grid.SCALE] == Scale.TICKS)
            & (week % steps == 0)
            & (week // steps < 2**31)
        )
        tested: NDArray[np.bool_] = chosen & is_fixed & (self._holes < self._lengths)
        if self._skipped is None or not tested.any():
            return ~tested
        after = np.flatnonzero((self._skipped > 0) & np.repeat(tested, self._lengths))
        owners, counts = np.searchsorted(self._offsets, after, "right") - 1, self._skipped[after]
        places = ranges(self._ticks[after] // steps[owners], counts)
        owners = owners.repeat(counts)
        per_week = week // steps
        size = int(per_week[tested].max())
        keys, repeats = np.unique(owners * size + places % per_week[owners], return_counts=True)
        recurs = np.zeros(tested.size, np.bool_)
        recurs[(keys // size)[repeats >= times[keys // size]]] = True
        return recurs | ~tested

    def _start_schedules(
        self, series: Integers, numbers: Integers, first: Ticks, schedules: Schedules
    ) -> None:
        self._grids[series, grid.DAY], listed = numbers, list(schedules)
        for number in set(numbers.tolist()):
            alike = numbers == number
            self._grids[series[alike], grid.START] = listed[number].index_of(first[alike])

    def _try_calendar(self, scale: int, chosen: NDArray[np.bool_], local: bool) -> None:
        if not (subset := self._subset(chosen)):
            return
        clock = self._clock
        wall = clock.to_local(subset.ticks) if local else subset.ticks
        days = wall // clock.day
        time_of_day = subset.reduce(np.minimum, wall - days * clock.day)
        expected = days * clock.day + subset.repeat(time_of_day)
        same = grid.is_same_time(expected, wall, subset.ticks, clock if local else None)
        fits = subset.reduce(np.logical_and, same)
        index, rule, follows = day_rules.find(scale, subset, days)
        fits &= follows
        self._consider(subset, scale, index, fits, local=local, rule=rule, time_of_day=time_of_day)

    def _subset(self, chosen: NDArray[np.bool_]) -> Subset | None:
        chosen = chosen & self._searchable
        return Subset(self._ticks, self._lengths, chosen) if chosen.any() else None

    def _consider(
        self,
        subset: Subset,
        scale: int,
        index: Integers,
        fits: bool | NDArray[np.bool_] = True,
        *,
        local: bool = False,
        rule: DayRule = 0,
        time_of_day: int | Integers = 0,
    ) -> Integers:
        """Adopt this scale where it leaves the fewest holes. Return the shortest intervals."""
        intervals, count = subset.intervals(index), subset.series.size
        step = subset.reduce(np.minimum, intervals)
        fits = np.logical_and(fits, step > 0)
        holes = np.zeros(count)
        uneven = fits & (index[subset.last] - index[subset.first] != step * (subset.lengths - 1))
        after = owner = skipped = np.empty(0, np.int64)
        if uneven.any():
            longer = intervals > subset.repeat(np.where(uneven, step, np.iinfo(np.int64).max))
            longer[subset.last] = False
            after = np.flatnonzero(longer)
            owner = subset.series_of(after)
            skipped, rest = np.divmod(intervals[after] - step[owner], step[owner])
            fits[owner[rest > 0]] = False
            single = subset.lengths - 1 - np.bincount(owner, minlength=count)
            fits &= single * RAREST_STEP >= subset.lengths - 1
            holes = np.bincount(owner, skipped, count).astype(np.float64)

        best = self._holes[subset.series]
        if scale == Scale.SCHEDULE:
            wins = fits & (holes < best)
        elif scale in CALENDARS and CALENDARS[scale].skips_days:
            # In a tie, keep a week rather than five business days.
            same_scale = self._grids[subset.series, grid.SCALE] == scale
            wins = fits & ((holes < best) | ((holes == best) & same_scale))
        else:
            wins = fits & (holes <= best)
        winners = subset.series[wins]
        columns = np.broadcast_arrays(scale, local, index[subset.first], step, rule, time_of_day)
        self._grids[winners], self._holes[winners] = np.column_stack(columns)[wins], holes[wins]
        if self._skipped is not None:
            replaced = np.zeros(self._lengths.size, np.bool_)
            replaced[winners] = True
            self._skipped[np.repeat(replaced, self._lengths)] = 0
        if (kept := wins[owner]).any():
            if self._skipped is None:
                self._skipped = np.zeros(self._ticks.size, np.int64)
            shift = self._offsets[subset.series] - subset.first
            self._skipped[(after + shift[owner])[kept]] = skipped[kept]
        return step
