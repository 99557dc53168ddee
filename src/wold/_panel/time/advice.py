"""The way out for a series that is BAD_TIME. Arguments are tried before they are suggested."""

import warnings
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wold._base.errors import Hint, HintedText, Resample
from wold._base.types import Floats, Integers
from wold._panel import floats
from wold._panel.contents import Contents, Layout, ragged_series
from wold._panel.ragged import ranges
from wold._panel.time import diagnosis
from wold._panel.time.reindexing import reindex
from wold._panel.time.resampling import Resampling
from wold._panel.time.stamps import TICKS_PER_DAY, Clock, Stamps, Ticks, is_null
from wold._panel.time.steps import nanoseconds, read_step
from wold._panel.time.timeline import Timeline

_STEPS = (
    *("1ms", "10ms", "100ms", "1s", "2s", "5s", "10s", "15s", "30s"),
    *("1m", "2m", "5m", "10m", "15m", "20m", "30m", "1h", "2h", "3h", "4h", "6h", "12h"),
    *("1d", "1w", "2w", "1mo", "1q", "1y"),
)
_STEPS_OF_EVENTS = ("1s", "1m", "1h", "1d", "1w", "1mo", "1y")
_SERIES_TRIED = 200  # besides the one in question
_ALIKE = 0.25  # intervals within this share of the median count as one step
_STEADY_SHARE = 0.6  # of the intervals are one step in a series of readings
_FEW_ROWS = 10  # too few to tell readings from events
_FEW_REPEATS = 0.05  # of the rows
_OTHER_FREQUENCY = 1.9  # the least ratio of two steps that are different frequencies
_FEWEST_IN_STRETCH = 4  # intervals that show a frequency


class _Spacing(NamedTuple):
    """How the stamps of one series are spread."""

    step: float  # the median interval between distinct stamps
    is_steady: bool  # whether most intervals are about that long
    is_crowded: bool  # whether stamps repeat as a rule

    @classmethod
    def of(cls, ticks: Ticks) -> "_Spacing":
        distinct = np.unique(ticks[~is_null(ticks)])
        intervals = np.diff(distinct.astype(np.float64))
        step = float(np.sort(intervals)[(intervals.size - 1) // 2]) if intervals.size else 0.0
        alike = np.count_nonzero(np.abs(intervals - step) <= _ALIKE * step)
        repeats = np.count_nonzero(~is_null(ticks)) - distinct.size
        crowded = repeats > max(2, _FEW_REPEATS * ticks.size)
        return cls(step, bool(alike >= _STEADY_SHARE * intervals.size), bool(crowded))


def explain_bad_time(contents: Contents, position: int) -> HintedText | str:
    """Say what is wrong with the stamps of one series, and what would mend it."""
    timeline = contents.timeline
    assert timeline is not None
    problem, entry = timeline.explain_bad_stamps(position), 0 if timeline.shared else position
    row_order = _row_order(timeline)
    if timeline.origins is not None:
        if diagnosis.NOT_NEW in problem:
            problem += "; drop the rows that the fit has seen, or if these do come next"
            return HintedText(f"{problem}, then ", row_order)
        return HintedText(f"{problem}; ", row_order)
    ticks, clock = _ticks_of(timeline, entry), timeline.stamps.clock
    values = contents.values[contents.offsets[position] : contents.offsets[position + 1]]
    if timeline.is_cut and problem.endswith(diagnosis.REPEATED):
        is_sum = _Spacing.of(ticks).is_crowded and floats.are_amounts(values)
        how = "sum" if is_sum else "mean"
        return HintedText(
            f"{problem}; to take the {how} of each period's rows, ", Resample(aggregate=how)
        )
    if change := _change_of_frequency(ticks, clock):
        return f"{problem}; {change}, so keep the rows of one frequency"

    spacing = _Spacing.of(ticks)
    is_frame = contents.backend and contents.layout is Layout.SERIES_BY_TIME
    in_sets = problem.endswith(diagnosis.REPEATED) and _repeat_evenly(ticks)
    if is_frame and (in_sets or spacing.is_crowded):
        problem += (
            "; if the frame holds several series in one column, "
            "use wold.Panel.from_long(x, id=, time=, value=)"
        )
    elif timeline.is_long and in_sets:
        problem += "; if another column tells these rows apart, make it an id too"
    # Row order would run time backwards, or close up the intervals between events.
    in_order = not (timeline.newest_first or (spacing.is_crowded and not in_sets))
    otherwise = row_order if in_order and (spacing.is_steady or ticks.size < _FEW_ROWS) else None
    if is_null(ticks).any():
        problem += "; give those rows a stamp, or drop them"
    else:
        for purpose, hint in _candidates(spacing, values, ticks, clock):
            if _works(hint, contents, entry):
                unless = "or else, " if in_sets else ""
                return HintedText(
                    f"{problem}; {unless}{purpose}, ", hint._replace(otherwise=otherwise)
                )
    return HintedText(f"{problem}; ", otherwise) if otherwise else problem


def explain_holes(timeline: Timeline, position: int) -> HintedText | None:
    """Name the way to close a series' gaps, if they are holes and its rows run forward in time."""
    if timeline.newest_first or not timeline.holes[position]:
        return None
    return HintedText(
        "if they are times that have no row, such as holidays, then ", _row_order(timeline)
    )


def _row_order(timeline: Timeline) -> Hint:
    return Hint.ROW_ORDER_OF_LONG_FRAME if timeline.is_long else Hint.ROW_ORDER


def _ticks_of(timeline: Timeline, entry: int) -> Ticks:
    return timeline.stamps.ticks[timeline.given[entry] : timeline.given[entry + 1]]


def _repeat_evenly(ticks: Ticks) -> bool:
    counts = np.unique(ticks, return_counts=True)[1]
    return bool(np.mean(counts == counts.max()) >= _STEADY_SHARE)


def _change_of_frequency(ticks: Ticks, clock: Clock) -> str | None:
    """Describe stamps that start at one steady step and end at another."""
    distinct = np.unique(ticks[~is_null(ticks)])
    if distinct.size <= 2 * _FEWEST_IN_STRETCH + 1:
        return None
    size = max(_FEWEST_IN_STRETCH, min(distinct.size // 10, 12))
    ends = np.diff(distinct[: size + 1]), np.diff(distinct[-size - 1 :])
    if any(end.max() > (1 + _ALIKE) * end.min() for end in ends):
        return None
    early, late = (end.max().item() for end in ends)
    if max(early, late) < _OTHER_FREQUENCY * min(early, late):
        return None
    return f"the step changes from {clock.spell_interval(early)} to {clock.spell_interval(late)}"


def _candidates(
    spacing: _Spacing, values: Floats, ticks: Ticks, clock: Clock
) -> Iterator[tuple[str, Resample]]:
    """Yield what may mend a series, with the least change first."""
    are_amounts = floats.are_amounts(values)
    are_readings = spacing.is_steady and not spacing.is_crowded
    if are_readings or clock.kind not in "mM":
        how = "sum" if spacing.is_crowded and are_amounts else "mean"
        yield f"to take the {how} of the rows that share a stamp", Resample(aggregate=how)
    if clock.kind not in "mM" or not spacing.step:
        return
    usual = spacing.step * TICKS_PER_DAY["ns"] / clock.day
    if are_readings:
        every = min(_STEPS, key=lambda step: abs(np.log(nanoseconds(read_step(step)) / usual)))
        yield f"to put the rows on a grid of {every}", Resample(every)
        yield f"to average the rows of each {every}", Resample(every, "mean")
        return
    if are_amounts and not spacing.is_crowded and not _is_coarse_enough("12h", ticks, clock):
        yield "if no row means 0", Resample(absent="zero")
    # Events may leave most days or longer periods empty. Other periods should be filled.
    least = max(usual / 8, min(usual, TICKS_PER_DAY["ns"])) if are_amounts else usual
    for every in _STEPS_OF_EVENTS if are_amounts else _STEPS:
        if nanoseconds(read_step(every)) < least or not _is_coarse_enough(every, ticks, clock):
            continue
        if are_amounts:
            yield "if the rows are amounts to add up", Resample(every, "sum", "zero")
            yield "if the rows are amounts to add up", Resample(every, "sum")
        else:
            yield f"to average the rows of each {every}", Resample(every, "mean")
        return


def _is_coarse_enough(every: str, ticks: Ticks, clock: Clock) -> bool:
    """Tell whether a period is no shorter than the unit in which the stamps were recorded."""
    resolution = np.gcd.reduce(np.diff(np.unique(clock.to_local(ticks))))
    shortest = min(int(resolution) * TICKS_PER_DAY["ns"] / clock.day, nanoseconds(read_step("1w")))
    return nanoseconds(read_step(every)) >= shortest


def _changes_frequency(hint: Resample, timeline: Timeline, sound: Integers) -> bool:
    """Tell whether the hint would give one of these sound series another frequency."""
    if not (hint.every or hint.absent):
        return False
    day = timeline.stamps.clock.day
    step = nanoseconds(read_step(hint.every or "1d")) * day / TICKS_PER_DAY["ns"]
    if hint.absent:  # a few events may lie evenly by chance
        sound = sound[np.diff(timeline.given)[sound] >= _FEW_ROWS]
    others = (_Spacing.of(_ticks_of(timeline, one)) for one in sound)
    ratios = [one.step / step for one in others if one.is_steady and one.step]
    # Amounts may be added up over longer periods, but zeros must not come between them.
    return any(max(r, 0 if hint.absent else 1 / r) >= _OTHER_FREQUENCY for r in ratios)


def _works(hint: Resample, contents: Contents, entry: int) -> bool:
    """Tell whether the hint mends this series and its like, and changes no other's frequency."""
    timeline = contents.timeline
    assert timeline is not None
    assert contents.status is not None
    bad = contents.status[: timeline.given.size - 1] != 0
    tried = np.union1d(np.flatnonzero(bad)[:_SERIES_TRIED], np.flatnonzero(~bad)[:_SERIES_TRIED])
    tried = np.union1d(tried, [entry])
    lengths, clock = np.diff(timeline.given)[tried], timeline.stamps.clock
    if _changes_frequency(hint, timeline, tried[~bad[tried]]):
        return False
    stamps = Stamps(timeline.stamps.ticks[ranges(timeline.given[tried], lengths)], clock)
    rows = ragged_series(np.ones(stamps.ticks.size), lengths)
    if contents.exog is not None:
        rows = rows._replace(exog=rows.values[:, None])
    with warnings.catch_warnings(action="ignore"):
        try:
            mended = reindex(rows, stamps, Resampling.checked(**hint.arguments), is_long=True)
        except ValueError:
            return False
    if mended.status is None:
        return True
    with_nulls = np.logical_or.reduceat(np.append(is_null(stamps.ticks), False), rows.offsets[:-1])
    return not ((mended.status != 0) & ~with_nulls).any()
