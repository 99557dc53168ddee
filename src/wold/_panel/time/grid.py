"""Regular grids in time, a row of integers for each series. docs/saving.md lists the columns.

Position k of a series has the index ``start + step * k`` on a scale: ticks, days, business days or
months. On the last three, a rule for the day of the month and a time of day make it a stamp.
"""

from collections.abc import Iterator
from enum import IntEnum
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Integers
from wold._panel.time.stamps import NULL, Clock, Ticks, nulls

SCALE, LOCAL, START, STEP, DAY, TIME_OF_DAY = range(WIDTH := 6)
LAST_DAY, FIRST_BUSINESS_DAY, LAST_BUSINESS_DAY = 31, 32, 33  # the other rules are days, 1 to 30

# In steps. Months written as years with three decimals are up to 0.008 off.
FLOAT_TOLERANCE = 0.02

_CYCLE_DAYS, _CYCLE_MONTHS = 146_097, 4800  # the calendar repeats after 400 years


class Scale(IntEnum):
    """What a grid counts. Saved fits hold these values."""

    UNKNOWN = 0
    TICKS = 1
    FLOATS = 2  # START and STEP hold the bits of floats
    DAYS = 3
    BUSINESS_DAYS = 4
    MONTHS = 5


def index_of(scale: int, wall: Ticks, clock: Clock) -> Integers:
    """Return the tick, day, business day or month that each time falls in."""
    if scale == Scale.TICKS:
        return wall
    days: Integers = wall // clock.day
    if scale == Scale.BUSINESS_DAYS:
        return days + 3 - (days + 3) // 7 * 2  # day 0 is a Thursday
    return _month_of(days) if scale == Scale.MONTHS else days


def day_at(scale: int, index: Integers, rule: Any) -> Integers:
    """Return the day with this index, and for months this rule."""
    if scale == Scale.BUSINESS_DAYS:
        return index + index // 5 * 2 - 3
    if scale != Scale.MONTHS:
        return index
    if np.all(rule <= 28):
        return np.asarray(_first_day(index) + (rule - 1))
    first, last = _first_day(index), _first_day(index + 1) - 1
    days: Integers = np.minimum(first + rule - 1, last)
    if np.any(rule > LAST_DAY):
        forward, back = np.array([[0, 0, 0, 0, 0, 2, 1], [0, 0, 0, 0, 0, 1, 2]])
        days = np.where(rule == FIRST_BUSINESS_DAY, first + forward[(first + 3) % 7], days)
        days = np.where(rule == LAST_BUSINESS_DAY, last - back[(last + 3) % 7], days)
    return days


def ticks_at(grids: Integers, positions: Integers, clock: Clock) -> Ticks:
    """Return the stamps at `positions`, which has a row for each grid. Null if there is none."""
    ticks = nulls(positions.shape, clock)
    for scale, local, rows in _groups(grids):
        grid, at = grids[rows].T[:, :, None], positions[rows]
        if scale == Scale.FLOATS:
            with np.errstate(all="ignore"):
                ticks[rows] = grid[START].view(np.float64) + grid[STEP].view(np.float64) * at
            continue
        wall = _wall_at(scale, grid[START] + grid[STEP] * at, grid, clock)
        found = clock.to_utc(wall) if local else wall
        rough = grid[START] + grid[STEP].astype(np.float64) * at
        if scale != Scale.TICKS:
            days = {Scale.DAYS: 1, Scale.BUSINESS_DAYS: 7 / 5, Scale.MONTHS: 365.2425 / 12}[scale]
            rough *= days * clock.day
        found[np.abs(rough - found) > 2.0**62] = NULL  # the integers wrapped round
        ticks[rows] = found
    return ticks


def locate(grids: Integers, ticks: Ticks, clock: Clock) -> tuple[Integers, NDArray[np.bool_]]:
    """Return the position of each stamp on its own grid, and whether it is on the grid at all."""
    positions, on_grid = np.zeros(ticks.size, np.int64), np.zeros(ticks.size, np.bool_)
    for scale, local, rows in _groups(grids):
        grid, given = grids[rows].T, ticks[rows]
        if scale == Scale.FLOATS:
            with np.errstate(all="ignore"):
                exact = (given - grid[START].view(np.float64)) / grid[STEP].view(np.float64)
                near = (np.abs(exact - np.rint(exact)) <= FLOAT_TOLERANCE) & (np.abs(exact) < 2**53)
            positions[rows], on_grid[rows] = np.rint(np.where(near, exact, 0)), near
            continue
        wall = clock.to_local(given) if local else given
        index, step = index_of(scale, wall, clock), grid[STEP]
        # Divided before they are subtracted, since nanoseconds overflow within 300 years.
        positions[rows] = index // step - grid[START] // step
        expected = _wall_at(scale, grid[START] + step * positions[rows], grid, clock)
        on_grid[rows] = is_same_time(expected, wall, given, clock if local else None)
    return positions, on_grid


def is_same_time(
    expected: Ticks, wall: Ticks, utc: Ticks, zoned: Clock | None
) -> NDArray[np.bool_]:
    """Compare wall clock times, allowing for one that daylight saving skipped."""
    same: NDArray[np.bool_] = expected == wall
    if zoned and not same.all():
        same[~same] = zoned.to_utc(expected[~same]) == utc[~same]
    return same


def spell_step(scale: int, step: Any, clock: Clock) -> str:
    if scale in (Scale.TICKS, Scale.FLOATS):
        return clock.spell_interval(step)
    noun = {Scale.DAYS: "day", Scale.BUSINESS_DAYS: "business day"}.get(Scale(scale), "month")
    if noun == "month" and step % 12 == 0:
        noun, step = "year", step // 12
    return f"{step:,} {noun}{'' if step == 1 else 's'}"


def are_valid(grids: Integers, clock: Clock) -> bool:
    """Tell whether grids from outside are safe to compute with."""
    scales = {"M": (1, 3, 4, 5), "f": (2,)}.get(clock.kind, (1,))
    scale, local, start, step, day, time_of_day = grids[grids[:, SCALE] != Scale.UNKNOWN].T
    valid = np.isin(scale, scales) & (step > 0) & np.isin(local, (0, 1) if clock.zone else (0,))
    valid &= (day >= (scale == Scale.MONTHS)) & (day <= LAST_BUSINESS_DAY)
    valid &= (time_of_day >= 0) & (time_of_day < (clock.day if clock.kind == "M" else 1))
    if clock.kind == "f":
        valid &= np.isfinite(start.view(np.float64)) & np.isfinite(step.view(np.float64))
    return bool(valid.all())


def _wall_at(scale: int, index: Integers, grid: Integers, clock: Clock) -> Ticks:
    if scale == Scale.TICKS:
        return index
    wall: Ticks = day_at(scale, index, grid[DAY]) * clock.day + grid[TIME_OF_DAY]
    return wall


def _groups(grids: Integers) -> Iterator[tuple[Scale, bool, Any]]:
    """Yield each known scale, whether it is of local time, and the rows that have it."""
    keys = grids[:, SCALE] * 2 + grids[:, LOCAL]
    present = np.flatnonzero(np.bincount(keys[grids[:, SCALE] != Scale.UNKNOWN])).tolist()
    for key in present:
        rows = (keys == key) & (grids[:, SCALE] != Scale.UNKNOWN)
        yield Scale(key // 2), bool(key % 2), slice(None) if rows.all() else rows


def _month_of(days: Integers) -> Integers:
    cycles = days // _CYCLE_DAYS
    months: Integers = cycles * _CYCLE_MONTHS + _calendar()[1][days - cycles * _CYCLE_DAYS]
    return months


def _first_day(months: Integers) -> Integers:
    cycles = months // _CYCLE_MONTHS
    days: Integers = cycles * _CYCLE_DAYS + _calendar()[0][months - cycles * _CYCLE_MONTHS]
    return days


@cache
def _calendar() -> tuple[Integers, Integers]:
    """Return each month's first day and each day's month: NumPy's own conversion is slow."""
    firsts = np.arange(_CYCLE_MONTHS + 1).astype("M8[M]").astype("M8[D]").astype(np.int64)
    return firsts, np.repeat(np.arange(_CYCLE_MONTHS, dtype=np.int16), np.diff(firsts))
