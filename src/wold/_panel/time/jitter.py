"""Snapping stamps that wander a little, as those of a logger do, to their grid."""

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats, Integers
from wold._panel.time import grid
from wold._panel.time.stamps import Clock, Stamps, Ticks, is_null
from wold._panel.time.subset import Subset

TOLERANCE = 0.15  # how far a stamp may move, in steps
_LATE_TOLERANCE = 0.4  # how far a few may move, if the others have jitter too
_FEW_LATE = 0.02  # of the stamps
_SHORTEST_ROUNDED = 5  # from a step of so many seconds, a stamp may always move by one second
_FEWEST_STAMPS = 6  # fewer do not show what is step and what is jitter
_LONGEST_DAYS = 14  # longer steps may be months, which have no fixed length
_STEP_ERROR = 0.03  # how far a round step may be from the mean interval
_USUAL_SHARE = 0.75  # of the stamps: if so many agree on a phase, it is the grid's
# A step is a whole number of one of these units, from a day to a microsecond. The first that fits
# is taken.
_UNITS_PER_DAY = (1, 24, 96, 288, 1440, 5760, 17_280, *(86_400 * 10**k for k in range(7)))


def snap(ticks: Ticks, lengths: Integers, clock: Clock, chosen: NDArray[np.bool_]) -> Ticks | None:
    """Return sorted stamps with the jitter of the `chosen` series removed; None if they have none.

    A series is changed only if each of its stamps is near a point of its own on one regular grid.
    """
    chosen = chosen & (lengths >= _FEWEST_STAMPS)
    if clock.kind not in "mM" or not chosen.any():
        return None
    chosen[chosen] = ~is_null(ticks[(np.cumsum(lengths) - lengths)[chosen]])
    if not chosen.any():
        return None
    subset = Subset(ticks, lengths, chosen)
    intervals = subset.intervals(subset.ticks)
    median = subset.repeat(subset.median(intervals))
    single = np.abs(intervals - median) <= 3 * TOLERANCE * median
    mean = subset.reduce(np.add, intervals * single) / subset.reduce(np.add, single * 1)
    # Days keep to the wall clock.
    local = subset.repeat(mean > clock.day * (1 - _STEP_ERROR))
    wall = np.where(local, clock.to_local(subset.ticks), subset.ticks)

    pending = (mean > 0) & (mean < (_LONGEST_DAYS + 1) * clock.day)
    pending &= ~_has_jumps(subset, wall, second := clock.day / 86_400)
    snapped = subset.ticks.copy()
    for unit in filter(None, (clock.day // per_day for per_day in _UNITS_PER_DAY)):
        step = np.maximum(np.rint(mean * pending / unit), 1).astype(np.int64) * unit
        if (near := pending & (np.abs(step - mean) <= _STEP_ERROR * mean)).any():
            on_grid, fits = _snap_to(subset, wall, step, second)
            rows = subset.repeat(near & fits)
            snapped[rows] = np.where(local, clock.to_utc(on_grid), on_grid)[rows]
            pending &= ~(near & fits)
    if (snapped == subset.ticks).all():
        return None
    result = ticks.copy()
    result[np.repeat(chosen, lengths)] = snapped
    return result


def nearest(
    stamps: Stamps, grids: Integers, clock: Clock
) -> tuple[Integers, Ticks, NDArray[np.bool_]]:
    """Return for each stamp the nearest position on its grid, that time, and whether it is near."""
    ticks, rows = stamps.on(clock)[0], np.arange(len(grids))
    positions = grid.locate(grids, ticks, clock)[0][:, None] + np.arange(-1, 3)
    if clock.kind not in "mM":
        return positions[:, 1], stamps.ticks, np.zeros(rows.size, np.bool_)
    around, exact = Stamps(grid.ticks_at(grids, positions, clock), clock).on(stamps.clock)
    distances = np.abs((around - stamps.ticks[:, None]).astype(np.float64))
    best, step = distances.argmin(1), np.diff(around).min(1)
    # Half an hour or more is rather a mistaken time zone than jitter.
    near = (distances[rows, best] <= TOLERANCE * step) & (
        distances[rows, best] < stamps.clock.day / 48
    )
    return positions[rows, best], around[rows, best], near & exact.all(1)


def _tolerance(step: Integers, second: float) -> Floats:
    least = second * (step >= _SHORTEST_ROUNDED * second)
    tolerance: Floats = np.maximum(TOLERANCE * step, least)
    return tolerance


def _has_jumps(subset: Subset, wall: Ticks, second: float) -> NDArray[np.bool_]:
    """Mark the series that keep exact time but for a stray stamp or a clock that was reset."""
    intervals = subset.intervals(wall)
    step = np.maximum(subset.median(intervals), 1)
    rest = intervals % subset.repeat(step)
    off = np.minimum(rest, subset.repeat(step) - rest)
    is_exact = subset.reduce(np.add, (off == 0) * 1) >= _USUAL_SHARE * subset.lengths
    far = subset.reduce(np.add, (off > subset.repeat(_tolerance(step, second))) * 1)
    near = subset.reduce(np.add, (off > 0) * 1) - far
    has_jumps: NDArray[np.bool_] = is_exact & (far > near)
    return has_jumps


def _snap_to(
    subset: Subset, wall: Ticks, step: Integers, second: float
) -> tuple[Ticks, NDArray[np.bool_]]:
    """Return the nearest points of a grid with this step, and the series that are near enough."""
    steps, first = subset.repeat(step), wall[subset.first]
    positions = (wall - subset.repeat(first) + steps // 2) // steps
    errors = wall - subset.repeat(first) - positions * steps
    median = subset.median(errors)
    off = np.abs(errors - subset.repeat(median))
    usual = subset.reduce(np.add, (off == 0) * 1) / subset.lengths
    tolerance = _tolerance(step, second)

    is_late = (off > subset.repeat(tolerance)) & (off <= _LATE_TOLERANCE * steps)
    is_late &= subset.repeat(subset.reduce(np.add, is_late * 1) <= _FEW_LATE * subset.lengths)
    errors = np.where(is_late, subset.repeat(median), errors)
    low, high = subset.reduce(np.minimum, errors), subset.reduce(np.maximum, errors)

    # The grid passes through round times, such as whole minutes, if the stamps scatter near them.
    phase, spread = median, (high - low) // 2
    for unit in step // np.gcd(step, 60), step // np.gcd(step, 24), step:
        rounded = (first + median + unit // 2) // unit * unit - first
        within = np.maximum(high - rounded, rounded - low) <= tolerance
        near = (low - spread <= rounded) & (rounded <= high + spread)
        phase = np.where(within & near & (usual < _USUAL_SHARE), rounded, phase)

    fits = np.maximum(high - phase, phase - low) <= tolerance
    fits &= subset.reduce(np.minimum, subset.intervals(positions)) > 0
    return subset.repeat(first + phase) + positions * steps, fits
