"""The step that a user names in `every`, and the periods into which it cuts time."""

import re
import reprlib
from datetime import timedelta
from typing import Any, NamedTuple

import numpy as np

from wold._base.errors import ArgumentError
from wold._base.types import Integers
from wold._panel.time import grid
from wold._panel.time.calendars import CALENDARS, Scale
from wold._panel.time.stamps import NULL, TICKS_PER_DAY, Clock, Stamps, is_null

_SECOND, _DAY = 10**9, TICKS_PER_DAY["ns"]
_FIRST_MONDAY = 4  # days after 1 January 1970
_SPELLING = re.compile(r"\s*(\d{1,18})?\s*([A-Za-z]*)\s*")


class Step(NamedTuple):
    """A number of units: "months", "weeks", "ns", or "" for stamps that are integers."""

    size: int
    unit: str


_UNITS = {
    spelling: step
    for spellings, step in {
        "ns": Step(1, "ns"),
        "us": Step(10**3, "ns"),
        "ms": Step(10**6, "ns"),
        "s S sec second seconds": Step(_SECOND, "ns"),
        "m min minute minutes": Step(60 * _SECOND, "ns"),
        "h H hour hours": Step(3600 * _SECOND, "ns"),
        "d D day days": Step(_DAY, "ns"),
        "w W week weeks": Step(1, "weeks"),
        "mo MS month months": Step(1, "months"),
        "q QS quarter quarters": Step(3, "months"),
        "y YS year years": Step(12, "months"),
    }.items()
    for spelling in spellings.split()
} | {"": Step(1, "")}


def read_step(every: Any) -> Step:
    """Read the argument `every`."""
    step = Step(0, "")
    if isinstance(every, timedelta):
        step = Step(every // timedelta(microseconds=1) * 1000, "ns")
    elif isinstance(every, np.timedelta64):
        step = Step(int(every.astype("m8[ns]").astype(np.int64)), "ns")
    elif isinstance(every, (str, int, np.integer)):
        match = _SPELLING.fullmatch(str(every))
        if match and any(match.groups()) and (unit := _UNITS.get(match[2])):
            step = Step(int(match[1] or 1) * unit.size, unit.unit)
    if step.size <= 0:
        raise ArgumentError(
            "every",
            "must be a positive step such as 30s, 5m, 1h, 1d, 1w, 1mo, 1q or 1y, "
            f"but is {reprlib.repr(every)}",
        )
    return step


def nanoseconds(step: Step) -> float:
    """Return how long a step of time lasts on average."""
    days = {"months": CALENDARS[Scale.MONTHS].mean_days, "weeks": 7}
    return step.size * (days[step.unit] * _DAY if step.unit in days else 1)


def cut(stamps: Stamps, step: Step) -> tuple[Stamps, Integers]:
    """Move each stamp back to the start of its period. Return them, and the periods' grid."""
    clock = _clock_for(step, stamps.clock)
    ticks, exact = stamps.on(clock)
    known = ~is_null(stamps.ticks)
    if not exact[known].all() or nanoseconds(step) * _ticks_per_ns(clock) >= 2**62:
        raise ArgumentError("every", "does not suit the range or the type of the time stamps")
    row, floored = _grid_of(step, clock), np.where(known, ticks, NULL)
    ticks = ticks[known]
    if row[grid.SCALE] == Scale.TICKS and not row[grid.LOCAL]:
        # Hours start with those of the wall clock, which may be half an hour off UTC.
        row[grid.START] += (ticks[:1] - clock.to_local(ticks[:1])).sum() % row[grid.STEP]
    wall = clock.to_local(ticks) if row[grid.LOCAL] else ticks
    index = grid.index_of(row[grid.SCALE], wall, clock)
    positions = (index - row[grid.START]) // row[grid.STEP]
    floored[known] = grid.ticks_at(row[None], positions[None], clock)[0]
    return Stamps(floored, clock), row


def _ticks_per_ns(clock: Clock) -> float:
    return clock.day / _DAY if clock.kind in "mM" else 1


def _clock_for(step: Step, clock: Clock) -> Clock:
    """Return a clock whose ticks can count this step."""
    if (step.unit == "") != (clock.kind in "if") or (step.unit == "months" and clock.kind != "M"):
        example = {"M": "a step such as 1d", "m": "a step such as 1h"}.get(clock.kind, "an integer")
        raise ArgumentError("every", f"must be {example}, since the time stamps are {clock.noun}")
    if step.unit == "":
        return Clock("int64")
    if step.unit != "ns":
        return clock
    fine = (u for u, n in TICKS_PER_DAY.items() if n >= clock.day and step.size * n % _DAY == 0)
    return clock._replace(dtype=f"{clock.dtype.partition('[')[0]}[{next(fine)}]")


def _grid_of(step: Step, clock: Clock) -> Integers:
    zoned = clock.zone not in (None, "UTC")
    if step.unit == "":
        row = (Scale.TICKS, 0, 0, step.size, 0, 0)
    elif step.unit == "months":
        row = (Scale.MONTHS, zoned, 0, step.size, 1, 0)
    else:
        in_weeks = step.unit == "weeks"
        size = step.size * 7 * clock.day if in_weeks else step.size * clock.day // _DAY
        start = _FIRST_MONDAY * clock.day if in_weeks and clock.kind == "M" else 0
        if zoned and size % clock.day == 0:
            row = (Scale.DAYS, 1, start // clock.day, size // clock.day, 0, 0)
        else:
            row = (Scale.TICKS, zoned and size > clock.day // 24, start, size, 0, 0)
    return np.array(row, np.int64)
