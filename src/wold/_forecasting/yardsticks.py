"""What a backtest's errors are set beside: the seasonal naive forecast, and the least error."""

from typing import NamedTuple

import numpy as np

from wold._base import limits
from wold._base.status import holding_warnings
from wold._base.types import Floats, Integers
from wold._panel import Panel
from wold._panel.contents import ragged_series
from wold._panel.ragged import ranges
from wold._predictability import wold_decomposition


class Naive(NamedTuple):
    mean: Floats  # (series, steps)
    stderr: Floats
    scale: Floats  # (series,): the mean absolute change over a season, the unit of MASE


def seasonal_naive(
    values: Floats, starts: Integers, lengths: Integers, period: Integers, steps: int
) -> Naive:
    """Repeat the last season of ``values[start:start + length]``, which has no infinity.

    A gap takes the value a season before it, or failing any the last value. A series with no two
    values a season apart is taken to have no season.
    """
    scale, sigma = _changes(values, starts, lengths, period)
    if (unseen := np.isnan(scale) & (period > 1)).any():
        period = np.where(unseen, 1, period)
        scale, sigma = _changes(values, starts, lengths, period)
    cycles = np.arange(steps) // period[:, None] + 1
    source = lengths[:, None] + np.arange(steps) - cycles * period[:, None]
    mean = np.full(source.shape, np.nan)
    series, step = np.nonzero(source >= 0)
    while series.size:
        mean[series, step] = values[starts[series] + source[series, step]]
        again = np.isnan(mean[series, step]) & (source[series, step] >= period[series])
        series, step = series[again], step[again]
        source[series, step] -= period[series]
        cycles[series, step] += 1
    if (lacking := np.isnan(mean) & (lengths > 0)[:, None]).any():
        last = starts + known_lengths(values, starts, lengths) - 1
        mean = np.where(lacking, values[last, None], mean)
    return Naive(mean, sigma[:, None] * np.sqrt(cycles), scale)


def known_lengths(values: Floats, starts: Integers, lengths: Integers) -> Integers:
    """Return the lengths of these stretches of `values`, less any NaN at their ends."""
    seen = np.append(-1, np.flatnonzero(~np.isnan(values)))
    ends: Integers = seen[np.searchsorted(seen, starts + lengths) - 1] + 1
    return np.asarray(np.maximum(ends - starts, 0))


def least_errors(values: Floats, offsets: Integers, steps: int, workers: int) -> Floats:
    """Return Janacek's least root mean square error of each series at each step; NaN if unknown.

    It is estimated on the series' longest stretch without a gap.
    """
    starts, lengths = _longest_stretches(values, offsets)
    errors = np.full((len(starts), steps), np.nan)
    series = np.flatnonzero(lengths >= 2 * steps)
    if steps > limits.RECURSION or not series.size:
        return errors
    lengths = lengths[series]
    stretches = values[ranges(starts[series], lengths)]
    unit = np.maximum.reduceat(np.abs(stretches), np.cumsum(lengths) - lengths)
    unit[unit == 0] = 1
    panel = Panel._of(ragged_series(stretches / np.repeat(unit, lengths), lengths))
    with holding_warnings():
        variances = wold_decomposition(panel, steps - 1, workers=workers).prediction_variance
    errors[series] = np.sqrt(variances) * unit[:, None]
    return errors


def _changes(
    values: Floats, starts: Integers, lengths: Integers, period: Integers
) -> tuple[Floats, Floats]:
    """Return the mean absolute change over a period, and the root mean square one."""
    pairs, count = np.maximum(lengths - period, 0), len(starts)
    earlier, owners = ranges(starts, pairs), np.repeat(np.arange(count), pairs)
    with np.errstate(all="ignore"):
        changes = np.abs(values[earlier + period[owners]] - values[earlier])
        seen = ~np.isnan(changes)
        changes, owners = changes[seen], owners[seen]
        pairs = np.bincount(owners, minlength=count)
        scale = np.bincount(owners, changes, count) / pairs
        squares = np.bincount(owners, (changes / scale[owners]) ** 2, count)
        return scale, np.where(scale == 0, 0, scale * np.sqrt(squares / pairs))


def _longest_stretches(values: Floats, offsets: Integers) -> tuple[Integers, Integers]:
    """Return where each series' longest run of values starts, and its length."""
    gaps = np.flatnonzero(np.isnan(values))
    edges = np.unique(np.concatenate([offsets, gaps, gaps + 1]))
    begins, sizes = edges[:-1], np.diff(edges) * ~np.isnan(values[edges[:-1]])
    owners = np.searchsorted(offsets, begins, "right") - 1
    order = np.lexsort((sizes, owners))
    longest = order[np.diff(owners[order], append=-1) != 0]
    starts, lengths = np.zeros((2, len(offsets) - 1), np.int64)
    starts[owners[longest]], lengths[owners[longest]] = begins[longest], sizes[longest]
    return starts, lengths
