"""Explaining why a series is BAD_TIME. This runs only when a message needs it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Integers
from wold._panel.time import grid
from wold._panel.time.calendars import (
    CALENDARS,
    FIRST_BUSINESS_DAY,
    LAST_BUSINESS_DAY,
    LAST_DAY,
    Scale,
)
from wold._panel.time.stamps import Clock, Stamps, Ticks, is_null

REPEATED, NOT_NEW = "is repeated", "is not new"


def why_irregular(stamps: Stamps) -> str:
    """Name the first stamp that keeps these from lying on a grid."""
    if problem := _null_or_repeated(stamps):
        return problem
    ticks, clock = np.sort(stamps.ticks), stamps.clock
    with np.errstate(all="ignore"):
        scale, step, steps = max(_candidate_steps(ticks, clock), key=lambda r: np.sum(r[2] == 1))
    off = ~((steps >= 1) & (steps == np.rint(steps)))
    usual = f"the usual step of {grid.spell_step(scale, step, clock)}"
    if off.any():
        row = int(off.argmax())
        verdict = f"which does not fit {usual}"
    elif steps.max() > 1:
        row = int(steps.argmax())
        verdict = f"and at {usual} the series would be nearly all holes"
    else:  # each interval is close to a step, but their errors add up
        row = int(np.abs(ticks - np.linspace(ticks[0], ticks[-1], ticks.size))[1:].argmax())
        verdict = f"and has drifted from {usual}"
    before, stamp = clock.spell(ticks[row : row + 2])
    interval = clock.spell_interval(ticks[row + 1].item() - ticks[row].item())
    return f"the time stamp {stamp} comes {interval} after {before}, {verdict}"


def why_not_following(stamps: Stamps, row: Integers, origin: int, clock: Clock) -> str:
    """Name the first stamp that does not continue the grid `row` past the position `origin`."""
    if problem := _null_or_repeated(stamps):
        return problem
    stamps = stamps._replace(ticks=np.sort(stamps.ticks))
    if row[grid.SCALE] == Scale.UNKNOWN:
        first = stamps.clock.spell(stamps.ticks[:1])[0]
        return f"the fit saw a single stamp, so it has no step to place {first} by"
    ticks, exact = stamps.on(clock)
    positions, on_grid = grid.locate(np.tile(row, (ticks.size, 1)), ticks, clock)
    last, following = clock.spell(grid.ticks_at(row[None], origin + np.array([[0, 1]]), clock)[0])
    wrong = ~(exact & on_grid) | (positions <= origin)
    at = int(wrong.argmax() if wrong.any() else np.diff(positions, prepend=origin).argmax())
    if not wrong.any():
        verdict = "would leave the series nearly all holes"
    else:
        verdict = NOT_NEW if exact[at] and on_grid[at] else "is not on the fit's grid"
    stamp = stamps.clock.spell(stamps.ticks[at : at + 1])[0]
    return f"the time stamp {stamp} {verdict}: the fit ends at {last}, and {following} comes next"


def _null_or_repeated(stamps: Stamps) -> str | None:
    null = is_null(stamps.ticks)
    if null.any():
        return f"the time stamp is null in {np.count_nonzero(null):,} of its {null.size:,} rows"
    ticks = np.sort(stamps.ticks)
    repeats = np.flatnonzero(ticks[1:] == ticks[:-1])
    if not repeats.size:
        return None
    stamp = stamps.clock.spell(ticks[repeats[0] : repeats[0] + 3])[0]
    return f"the time stamp {stamp} {REPEATED}"


def _candidate_steps(ticks: Ticks, clock: Clock) -> list[tuple[int, Any, NDArray[np.float64]]]:
    """Return for each scale the usual step, and the intervals in steps; NaN if out of phase."""
    if clock.kind == "f":
        intervals = np.diff(ticks)
        step = np.sort(intervals)[(intervals.size - 1) // 2]
        steps = intervals / step
        whole = np.abs(steps - np.rint(steps)) <= grid.FLOAT_TOLERANCE
        return [(Scale.FLOATS, step, np.where(whole, np.rint(steps), np.nan))]

    candidates = [_usual_step(Scale.TICKS, ticks, np.ones(ticks.size, np.bool_))]
    if clock.kind == "M":
        wall = clock.to_local(ticks)
        days, time_of_day = np.divmod(wall, clock.day)
        on_time = time_of_day == _mode(time_of_day)
        for scale in Scale.DAYS, Scale.BUSINESS_DAYS, Scale.MONTHS:
            calendar = CALENDARS[scale]
            index, rules = grid.index_of(scale, wall, clock), [0]
            if scale == Scale.MONTHS:
                usual_day = _mode(days - calendar.day_at(index, 1)) + 1
                rules = [usual_day, LAST_DAY, FIRST_BUSINESS_DAY, LAST_BUSINESS_DAY]
            for rule in rules:
                in_phase = on_time & (calendar.day_at(index, rule) == days)
                candidates.append(_usual_step(scale, index, in_phase))
    return candidates


def _usual_step(
    scale: int, index: Integers, in_phase: NDArray[np.bool_]
) -> tuple[int, int, NDArray[np.float64]]:
    intervals = np.diff(index)
    step = max(_mode(intervals), 1)
    whole = (intervals % step == 0) & in_phase[1:] & in_phase[:-1]
    return scale, step, np.where(whole, intervals // step, np.nan)


def _mode(values: Integers) -> int:
    distinct, counts = np.unique(values, return_counts=True)
    return int(distinct[counts.argmax()])
