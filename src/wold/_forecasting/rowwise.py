"""Statistics of each row of a matrix in which NaN is a missing value. An empty row gives NaN."""

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from wold._base.types import Floats, Integers

MAD_TO_SIGMA = 1.4826  # for a Gaussian variable

_LARGEST_SPIKE = 1e5  # against the upper quartile of the magnitudes


def count(rows: Floats) -> Integers:
    observed: Integers = np.count_nonzero(~np.isnan(rows), axis=-1)
    return observed


def length(rows: Floats) -> Integers:
    """Count the places from the first value on."""
    places: Integers = rows.shape[-1] - np.isnan(rows).argmin(axis=-1)
    return places


def zero_filled(rows: Floats) -> Floats:
    return np.where(np.isnan(rows), 0.0, rows)


def mean(rows: Floats) -> Floats:
    means: Floats = zero_filled(rows).sum(axis=-1) / count(rows)
    return means


def quantile(rows: Floats, probability: float) -> Floats:
    """Unlike `np.nanquantile`, this neither loops over the rows nor warns."""
    ordered = np.sort(rows, axis=-1)
    place = np.maximum(count(rows) - 1, 0)[..., None] * probability
    below = np.take_along_axis(ordered, np.floor(place).astype(np.intp), -1)
    above = np.take_along_axis(ordered, np.ceil(place).astype(np.intp), -1)
    quantiles: Floats = (below + place % 1 * (above - below))[..., 0]
    return quantiles


def median(rows: Floats) -> Floats:
    return quantile(rows, 0.5)


def changes(rows: Floats, lag: int = 1) -> Floats:
    """Return each value's distance from the one `lag` places before it, or NaN if there is none."""
    sizes = np.abs(rows - np.roll(rows, lag, axis=1))
    sizes[:, :lag] = np.nan
    return sizes


def slope(rows: Floats) -> Floats:
    """Return the least-squares slope against time, or 0 for a single value."""
    time = np.where(np.isnan(rows), np.nan, np.arange(rows.shape[1]))
    time -= mean(time)[:, None]
    return zero_filled(mean(time * (rows - mean(rows)[:, None])) / mean(time * time))


def neighbours(known: NDArray[np.bool_]) -> tuple[Integers, Integers]:
    """Return the nearest known place at or before each place, and at or after it.

    Where one side has none, the other stands in for it.
    """
    width = known.shape[1]
    places = np.arange(width)
    before = np.maximum.accumulate(np.where(known, places, -1), axis=1)
    after = np.minimum.accumulate(np.where(known, places, width)[:, ::-1], axis=1)[:, ::-1]
    before = np.where(before < 0, np.minimum(after, width - 1), before)
    return before, np.where(after == width, before, after)


def interpolated(rows: Floats) -> Floats:
    """Bridge each gap by a line, and repeat the first and last values outwards."""
    missing = np.isnan(rows)
    if not missing.any():
        return rows
    before, after = neighbours(~missing)
    left, right = np.take_along_axis(rows, before, 1), np.take_along_axis(rows, after, 1)
    share = (np.arange(rows.shape[1]) - before) / np.maximum(after - before, 1)
    bridged: Floats = left + share * (right - left)
    return bridged


def moving_sum(rows: Floats, reach: int) -> Floats:
    """Sum the values within `reach` of each place. The rows must have no NaN."""
    width = rows.shape[-1]
    totals = np.concatenate([np.zeros_like(rows[..., :1]), np.cumsum(rows, axis=-1)], axis=-1)
    places = np.arange(width)
    ends, starts = np.minimum(places + reach + 1, width), np.maximum(places - reach, 0)
    sums: Floats = totals.take(ends, axis=-1) - totals.take(starts, axis=-1)
    return sums


def moving_mean(rows: Floats, reach: int) -> Floats:
    """Average the values that are observed within `reach` of each place."""
    return moving_sum(zero_filled(rows), reach) / moving_sum(1.0 * ~np.isnan(rows), reach)


def in_own_units(rows: Floats) -> tuple[Floats, Floats]:
    """Return the rows divided by their largest magnitudes, and those. Infinities become NaN.

    A spike so large that the other values would pass for rounding errors is lowered, but stays one.
    """
    rows = np.where(np.isinf(rows), np.nan, rows)
    limit = _LARGEST_SPIKE * quantile(np.abs(rows), 0.75)[:, None]
    limit[~(limit > 0) | (np.abs(rows[:, -1:]) > limit)] = np.inf  # the last may be a new level
    rows = rows.clip(-limit, limit)
    unit = np.abs(zero_filled(rows)).max(axis=1)
    unit[unit == 0] = 1
    return rows / unit[:, None], unit


def convolved(rows: Floats, weights: Floats) -> Floats:
    """Return the sum of ``weights[j] * rows[t - j]`` at each place t. Neither may have NaN."""
    width = rows.shape[-1]
    size = fft.next_fast_len(2 * width - 1, real=True)
    product = fft.rfft(rows, size) * fft.rfft(weights[..., :width], size)
    return fft.irfft(product, size)[..., :width]
