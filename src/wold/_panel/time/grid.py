"""Regular grids in time, a row of integers for each series. docs/saving.md lists the columns.

Position k of a series has the index ``start + step * k`` on a scale: ticks, the periods of a
calendar, or the open times of a schedule. On a calendar, a rule for the day of the month and a time
of day turn it into a stamp.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats, Integers
from wold._panel.time.calendars import CALENDARS, DayRule, Scale
from wold._panel.time.stamps import NULL, Clock, Ticks, counted, nulls

SCALE, LOCAL, START, STEP, DAY, TIME_OF_DAY = range(WIDTH := 6)

# How far a float stamp may lie from its grid, in steps.
# Months written as years with three decimals are up to 0.008 off.
FLOAT_TOLERANCE = 0.02

_DAYS_IN_YEAR = 365.25


def index_of(scale: int, wall: Ticks, clock: Clock, rule: DayRule = 0) -> Integers:
    """Return the tick, the period of a calendar or the slot of a schedule that each time is in."""
    if scale == Scale.TICKS:
        return wall
    if scale == Scale.SCHEDULE:
        return clock.schedules[int(np.ravel(rule)[0])].index_of(wall)
    return CALENDARS[scale].period_of(wall // clock.day, rule)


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
        # Compute the stamps again in floats, to see where the integers overflowed.
        rough = grid[START] + grid[STEP].astype(np.float64) * at
        if scale == Scale.SCHEDULE:
            schedule = clock.schedules[grid[DAY].flat[0]]
            rough = rough * schedule.cycle / len(schedule.slots) if schedule.cycle else found
        elif scale != Scale.TICKS:
            rough *= CALENDARS[scale].mean_days * clock.day
        found[(np.abs(rough - found) > 2.0**62) | (wall == NULL)] = NULL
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
        index, step = index_of(scale, wall, clock, grid[DAY]), grid[STEP]
        # Divided before they are subtracted, since nanoseconds overflow within 300 years.
        positions[rows] = index // step - grid[START] // step - (index % step < grid[START] % step)
        expected = _wall_at(scale, grid[START] + step * positions[rows], grid, clock)
        on_grid[rows] = is_same_time(expected, wall, given, clock if local else None)
    return positions, on_grid


def starting_at(grids: Integers, positions: Integers) -> Integers:
    """Return the same grids, with position 0 moved to `positions`."""
    moved, floats = grids.copy(), grids[:, SCALE] == Scale.FLOATS
    moved[~floats, START] += (grids[:, STEP] * positions)[~floats]
    as_floats = moved.view(np.float64)
    as_floats[floats, START] += as_floats[floats, STEP] * positions[floats]
    return moved


def is_same_time(
    expected: Ticks, wall: Ticks, utc: Ticks, zoned: Clock | None
) -> NDArray[np.bool_]:
    """Compare wall clock times, allowing for one that daylight saving skipped."""
    same: NDArray[np.bool_] = expected == wall
    if zoned and not same.all():
        same[~same] = zoned.to_utc(expected[~same]) == utc[~same]
    return same


def spell_step(scale: int, step: Any, clock: Clock) -> str:
    """Write a step for a message, such as "3 months"."""
    if scale in (Scale.TICKS, Scale.FLOATS):
        return clock.spell_interval(step)
    if scale == Scale.MONTHS and step % 12 == 0:
        return counted(step // 12, "year")
    if scale == Scale.SCHEDULE:
        return counted(step, "opening time")
    return counted(step, CALENDARS[scale].noun)


def usual_season(row: Integers, clock: Clock) -> tuple[str, int] | None:
    """Return the season that one grid suggests and its length in steps, such as ("yearly", 4).

    There is none unless the stamps are dates and the season lasts a whole number of steps above 1.
    """
    scale, step = row[[SCALE, STEP]].tolist()
    if clock.kind != "M" or scale == Scale.UNKNOWN:
        return None
    if scale == Scale.TICKS and step % clock.day == 0:
        scale, step = Scale.DAYS, step // clock.day
    if scale == Scale.TICKS:
        season, length = "daily", clock.day
    elif scale == Scale.SCHEDULE:
        _, daily, weekly, _ = (
            np.nan_to_num(cycle_lengths(row, clock) * step).round().astype(int).tolist()
        )
        season, length = ("daily", daily) if daily > step else ("weekly", weekly)
    else:
        season, length = CALENDARS[scale].season, CALENDARS[scale].season_length
    return (season, length // step) if step < length and length % step == 0 else None


def cycle_lengths(row: Integers, clock: Clock) -> Floats:
    """Return an hour, a day, a week and a year in steps of one grid; NaN for those it has not."""
    scale, step, rule = row[[SCALE, STEP, DAY]].tolist()
    lengths = np.full(4, np.nan)
    if clock.kind not in "Mm" or scale == Scale.UNKNOWN:
        return lengths
    if scale == Scale.TICKS:
        lengths[:] = [clock.day * hours / 24 for hours in (1, 24, 168, 24 * _DAYS_IN_YEAR)]
    elif scale == Scale.SCHEDULE:
        schedule = clock.schedules[rule]
        yearly = _DAYS_IN_YEAR * clock.day / schedule.mean_interval
        weekly = len(schedule.slots) if schedule.cycle else np.nan
        lengths[1:] = (
            schedule.per_open_day or np.nan,
            weekly,
            yearly if schedule.cycle else round(yearly),
        )
    elif (calendar := CALENDARS[scale]).season == "yearly":
        lengths[3] = calendar.season_length
    else:
        lengths[2:] = calendar.season_length, _DAYS_IN_YEAR / calendar.mean_days
    in_steps: Floats = lengths / step
    return in_steps


def are_valid(grids: Integers, clock: Clock) -> bool:
    """Tell whether grids from outside are safe to compute with."""
    scales = {"M": (Scale.TICKS, Scale.SCHEDULE, *CALENDARS), "f": (Scale.FLOATS,)}.get(
        clock.kind, (Scale.TICKS,)
    )
    scale, local, start, step, day, time_of_day = grids[grids[:, SCALE] != Scale.UNKNOWN].T
    valid = np.isin(scale, scales) & (step > 0) & np.isin(local, (0, 1) if clock.zone else (0,))
    rules = {key: calendar.rules for key, calendar in CALENDARS.items()}
    rules[Scale.SCHEDULE] = range(len(clock.schedules))
    for key in set(scale.tolist()):
        valid &= (scale != key) | np.isin(day, rules.get(key, (0,)))
    valid &= (time_of_day >= 0) & (time_of_day < (clock.day if clock.kind == "M" else 1))
    if clock.kind == "f":
        valid &= np.isfinite(start.view(np.float64)) & np.isfinite(step.view(np.float64))
    return bool(valid.all())


def _wall_at(scale: int, index: Integers, grid: Integers, clock: Clock) -> Ticks:
    if scale == Scale.TICKS:
        return index
    if scale == Scale.SCHEDULE:
        return clock.schedules[int(grid[DAY].flat[0])].time_at(index)
    wall: Ticks = CALENDARS[scale].day_at(index, grid[DAY]) * clock.day + grid[TIME_OF_DAY]
    return wall


def _groups(grids: Integers) -> Iterator[tuple[Scale, bool, slice | NDArray[np.bool_]]]:
    """Yield each known scale, whether it is of local time, and the rows that have it.

    Each schedule has a group of its own.
    """
    keys = grids[:, SCALE] * 2 + grids[:, LOCAL]
    if (scheduled := grids[:, SCALE] == Scale.SCHEDULE).any():
        keys = keys + scheduled * grids[:, DAY] * 2 * len(Scale)
    present = np.flatnonzero(np.bincount(keys[grids[:, SCALE] != Scale.UNKNOWN])).tolist()
    for key in present:
        rows = (keys == key) & (grids[:, SCALE] != Scale.UNKNOWN)
        yield Scale(key // 2 % len(Scale)), bool(key % 2), slice(None) if rows.all() else rows
