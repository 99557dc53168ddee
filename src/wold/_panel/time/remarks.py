"""Telling the user what was done to their rows to make a regular series of them."""

from typing import Any

import numpy as np

from wold._base.errors import HintedText, HintedWarning, Resample
from wold._base.status import warn_user
from wold._panel.contents import Contents
from wold._panel.floats import are_amounts
from wold._panel.time import grid
from wold._panel.time.calendars import Scale
from wold._panel.time.stamps import counted
from wold._panel.time.timeline import Dating, Timeline

_FEWEST_ABSENT = 0.05  # the share of holes from which they may well be times when nothing happened
_SAMPLE = 10_000  # values
_FEWEST_REGULAR = 6  # stamps with no hole that show a frequency of their own


def warn_of_holes(contents: Contents, timeline: Timeline, dating: Dating, position: int) -> None:
    """Warn of the holes. The first is at this position on the grid of the first series with any."""
    holes, clock = timeline.holes, dating.clock
    series = int(holes.astype(bool).argmax())
    row = dating.grids[series]
    stamp = clock.spell(grid.ticks_at(row[None], np.array([[position]]), clock)[0])[0]
    step: Any = row.view(np.float64)[grid.STEP] if clock.kind == "f" else row[grid.STEP]
    total, where, first = int(holes.sum()), "", stamp
    if timeline.shared:
        total = int(holes[0])
    elif holes.size > 1:
        where = f" in {np.count_nonzero(holes):,} of {holes.size:,} series"
        first += f" in series {series if contents.names is None else contents.names[series]!r}"
    text = (
        f"{counted(total, 'missing time stamp')}{where} became {'a gap' if total == 1 else 'gaps'} "
        f"(first: {first}, at a step of {grid.spell_step(row[grid.SCALE], step, clock)})"
    )
    if _holes_may_be_zeros(contents, timeline):
        hinted = HintedText(f"{text}; if no row means 0, ", Resample(absent="zero"))
        warn_user(HintedWarning(hinted), HintedWarning)
    else:
        warn_user(text, UserWarning)


def warn_of_jitter(timeline: Timeline) -> None:
    """Warn that stamps were moved onto their grids."""
    assert timeline.snapped is not None
    (ticks, clock), snapped = timeline.stamps, timeline.snapped
    moved = np.flatnonzero(ticks != snapped)
    row = timeline.grids[np.searchsorted(timeline.given, moved[0], "right") - 1]
    given, placed = clock.spell(np.array([ticks[moved[0]], snapped[moved[0]]]))
    farthest = clock.spell_interval(np.abs(ticks[moved] - snapped[moved]).max())
    warn_user(
        f"{counted(moved.size, 'time stamp')} with jitter snapped to the grid, by at most "
        f"{farthest} (first: {given} to {placed}, at a step of "
        f"{grid.spell_step(row[grid.SCALE], row[grid.STEP], timeline.fit_clock or clock)})",
        UserWarning,
    )


def _holes_may_be_zeros(contents: Contents, timeline: Timeline) -> bool:
    """Tell whether these look like amounts on one grid, of which only the positive were kept."""
    (ticks, clock), grids = timeline.stamps, timeline.grids
    as_given = timeline.origins is None and timeline.snapped is None and contents.status is None
    if clock.kind != "M" or not as_given or contents.exog is not None:
        return False
    sizes, lengths = np.diff(timeline.offsets), np.diff(timeline.given)
    holes, stepped = sizes - lengths, lengths > 1
    if not ((holes > 1) & (holes >= _FEWEST_ABSENT * sizes)).any() or (contents.values <= 0).any():
        return False
    if (grids[:, grid.SCALE] == Scale.SCHEDULE).any() and (
        ticks % clock.day != ticks[0] % clock.day
    ).any():
        return False  # zeros would fill the nights
    # Zeros would be filled in on the finest grid, which must not be another series' frequency.
    starts = timeline.given[:-1][lengths > 0]
    first, last = (
        f.reduceat(ticks, starts)[stepped[lengths > 0]] for f in (np.minimum, np.maximum)
    )
    steps = (last - first) / (sizes[stepped] - 1)
    finest = np.tile(grids[stepped][steps.argmin()], (starts.size, 1))
    is_complete = ((holes == 0) & (lengths >= _FEWEST_REGULAR))[stepped]
    is_coarser = steps > 1.5 * steps.min()
    on_finest = grid.locate(finest, ticks[starts], clock)[1]
    # Any amount may be daily, but finer ones must look like counts or money, and not like readings.
    is_plausible = steps.min() > clock.day / 2 or are_amounts(contents.values[:_SAMPLE])
    return bool(is_plausible and on_finest.all() and not (is_complete & is_coarser).any())
