"""Taking a few spikes and shifts of level out of a series, so that they do not mislead its fits."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray

from wold._base.types import Floats
from wold._forecasting import rowwise
from wold._forecasting.indices import median_season

_REACH = 3  # of the running median, which so passes over three spikes in a row and follows a step
SPIKE = 4.0  # in standard deviations of the changes; for white noise, 5.7 of its own
SHIFT = 4.0
_FEWEST_VALUES = 10
_MOST_SPIKES = 0.06  # of the values; with more, they are the nature of the series
_MOST_SHIFTS = 2
_SHIFT_SPAN, _LASTING = 12, 0.65  # this much of a shift must show over this many values
_RECENT = 4  # a shift that only this many values follow must be twice as large
_RECURRING = 0.4  # a spike is seasonal if one this much of its size lies a period away
_CHANGE_QUANTILE, _GAUSSIAN_AT_IT = 0.75, 1.15  # of the absolute changes
_LOCAL_REACH = 20
_WANDERING = 1.2  # changes over two steps against those over one: 1 for noise, 1.41 for a walk
_ROUNDING = 1e-9


class Disturbances(NamedTuple):
    """Each is shaped like the rows, which are clean once `spikes` is taken and `shifts` added."""

    spikes: Floats  # 0 where there is none
    shifts: Floats  # what brings each value to the level at which the series ends


def disturbances_in(rows: Floats, periods: Sequence[float], lags: Sequence[int]) -> Disturbances:
    if rows.shape[1] < _FEWEST_VALUES:
        return Disturbances(np.zeros_like(rows), np.zeros_like(rows))
    adjusted = rows - median_season(rows, lags[-1]) if lags else rows
    slope = rowwise.zero_filled(rowwise.median(np.diff(adjusted)))[:, None]
    adjusted = adjusted - slope * np.arange(rows.shape[1])
    scale = _scale_of_changes(adjusted)
    scale[rowwise.count(rows) < _FEWEST_VALUES] = np.nan
    spikes = _spikes(adjusted, scale, slope, periods)
    shifts = _shifts(adjusted - spikes, scale, max([_SHIFT_SPAN, *(2 * lag for lag in lags[:1])]))
    return Disturbances(spikes, shifts)


def with_spikes_clipped(rows: Floats) -> Floats:
    """Bring far values near the running median. Seasonal peaks are lowered too, but stay peaks."""
    if rows.shape[1] < _FEWEST_VALUES:
        return rows
    excess, limit = _excess(rows)[0], SPIKE * _scale_of_changes(rows)
    return np.where(np.abs(excess) > limit, rows - excess + np.sign(excess) * limit, rows)


def _scale_of_changes(rows: Floats) -> Floats:
    """Return a robust standard deviation of the changes, which is larger in a restless stretch.

    It is NaN for a series that mostly stands still, as that of rare sales does.
    """
    sizes = rowwise.changes(rows)
    overall = rowwise.quantile(sizes, _CHANGE_QUANTILE)[:, None] / _GAUSSIAN_AT_IT
    overall[~(rowwise.median(sizes) > _ROUNDING)] = np.nan
    local = rowwise.moving_mean(np.minimum(sizes, 4 * overall), _LOCAL_REACH)
    scale: Floats = np.maximum(overall, rowwise.zero_filled(local))
    return scale


def _window_medians(rows: Floats, size: int) -> Floats:
    medians: Floats = np.sort(sliding_window_view(rows, size, axis=1), axis=2)[..., size // 2]
    return medians


def _excess(rows: Floats) -> tuple[Floats, Floats]:
    """Return each value's distance from the running median, and the gaps within that median."""
    width = rows.shape[1]
    # Gaps are closed up, since bridging one would spread a spike beside it.
    order = np.argsort(~np.isnan(rows), axis=1, kind="stable")
    packed, first = np.take_along_axis(rows, order, 1), (width - rowwise.count(rows))[:, None]
    windows = np.minimum(np.maximum(np.arange(width) - _REACH, first), width - 2 * _REACH - 1)
    medians = np.take_along_axis(_window_medians(packed, 2 * _REACH + 1), windows, 1)
    times = [np.take_along_axis(order, windows + k, 1) for k in (0, 2 * _REACH)]
    excess, gaps = np.empty((2, *rows.shape))
    np.put_along_axis(gaps, order, np.maximum(times[1] - times[0] - 2 * _REACH, 0), 1)
    np.put_along_axis(excess, order, rowwise.zero_filled(packed - medians), 1)
    return excess, gaps


def _spikes(rows: Floats, scale: Floats, slope: Floats, periods: Sequence[float]) -> Floats:
    """Return each spike's distance from the running median (Hampel's filter), and 0 elsewhere."""
    excess, gaps = _excess(rows)
    # The slope that was taken out of the rows may not have held across a gap.
    is_spike = np.abs(excess) > SPIKE * scale + np.abs(slope) * gaps
    for lag in {f(period) for period in periods for f in (math.floor, math.ceil)}:
        is_spike[:, lag:] &= ~(excess[:, :-lag] / excess[:, lag:] > _RECURRING)
        is_spike[:, :-lag] &= ~(excess[:, lag:] / excess[:, :-lag] > _RECURRING)

    # A jump that lasts to the end may be a new level. It is taken for one if two values show it, or
    # if the series wanders.
    near, far = (rowwise.mean(np.minimum(rowwise.changes(rows, lag), 3 * scale)) for lag in (1, 2))
    wanders = far > _WANDERING * near
    like_last = (excess / excess[:, -1:] > 0.5) & (np.abs(excess) > SPIKE / 2 * scale)
    lasting = np.logical_and.accumulate(like_last[:, ::-1], axis=1)[:, ::-1]
    is_spike &= ~(lasting & (wanders | lasting[:, -2])[:, None])
    return np.where(is_spike & _are_few(is_spike, _MOST_SPIKES * rowwise.count(rows)), excess, 0)


def _shifts(rows: Floats, scale: Floats, span: int) -> Floats:
    """Return what brings each value to the level at which the series ends.

    A shift is a large change that the medians of `span` values on each side bear out, so a jump
    that fades is none.
    """
    width, change = rows.shape[1], np.diff(rowwise.interpolated(rows))
    remaining = np.arange(width - 1, 0, -1)
    large = np.abs(change) > SHIFT * scale[:, 1:] * (1 + _RECENT / remaining)
    series, place = np.nonzero(large & (remaining > 1))
    padded = np.pad(rows, ((0, 0), (span, span)), constant_values=np.nan)
    around = padded[series[:, None], place[:, None] + np.arange(1, 2 * span + 1)]
    near, far = (
        rowwise.median(around[:, span : span + n]) - rowwise.median(around[:, span - n : span])
        for n in (_REACH, span)
    )
    size = change[series, place]
    lasts = (near / size > _LASTING) & (far / size > _LASTING) & (size / near > _LASTING)
    sizes = np.zeros(rows.shape)
    sizes[series, place] = np.where(lasts, np.median([size, near, far], axis=0), 0)
    sizes *= _are_few(sizes != 0, _MOST_SHIFTS)
    return np.cumsum(sizes[:, ::-1], axis=1)[:, ::-1]


def _are_few(flags: NDArray[np.bool_], most: ArrayLike) -> NDArray[np.bool_]:
    few: NDArray[np.bool_] = (flags.sum(axis=1) <= np.ceil(most))[:, None]
    return few
