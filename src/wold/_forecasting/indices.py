"""Seasonal indices, for periods of any length, whole or not.

The series less its trend is cut into cycles, and each cycle into harmonics. A harmonic's index is
its mean over the cycles, with the recent ones weighted more, shrunk by how much the cycles differ.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy import fft

from wold._base.types import Floats
from wold._forecasting import rowwise

DECAY = 0.9  # of the weights, from one cycle to the one before
SHRINK = 1.0
POOL = 0.5
_FINE = 16  # points for each step at which a season whose period is not whole is tabulated


def seasonal_part(rows: Floats, periods: Sequence[float], steps: int) -> Floats:
    """Return the sum of the seasons at each place of the rows, and at `steps` more."""
    width = rows.shape[1]
    total = np.zeros((len(rows), width + steps))
    for period in periods:
        if not any(longer > period and longer % period == 0 for longer in periods):
            total += _season(rows - total[:, :width], period, steps)
    return total


def median_season(rows: Floats, period: int) -> Floats:
    """Return each phase's median over the cycles: a rough season that no spike can move."""
    cycles = _cut_into_cycles(rows - trend_of(rows, period), period)
    medians = rowwise.zero_filled(rowwise.median(cycles.transpose(0, 2, 1)))
    return medians.take(np.arange(-rows.shape[1], 0) % period, axis=1)


def _season(rows: Floats, period: float, steps: int) -> Floats:
    width = rows.shape[1]
    cycles = _cut_into_cycles(rows - trend_of(rows, period), period)
    coefficients = _shrunk_harmonics(cycles)
    ahead = np.arange(-width, steps)  # counted from the start of the next cycle
    if period % 1 == 0:
        return fft.irfft(coefficients, int(period)).take(ahead % int(period), axis=1)
    # Linear interpolation weakened each harmonic by this known factor.
    harmonics = np.arange(int(period // 2) + 1)
    coefficients = coefficients[:, : len(harmonics)] / np.sinc(harmonics / period) ** 2
    size = fft.next_fast_len(_FINE * math.ceil(period), real=True)
    table = fft.irfft(coefficients, size) * (size / cycles.shape[2])
    return table.take(np.rint(ahead / period * size).astype(np.intp) % size, axis=1)


def trend_of(rows: Floats, period: float) -> Floats:
    """Return the centred moving average over one period, continued to the ends along its slope."""
    width, reach = rows.shape[1], math.ceil((period - 1) / 2)
    filled, outermost = rowwise.interpolated(rows), (period + 1) / 2 - reach
    average = outermost * rowwise.moving_sum(filled, reach)
    average += (1 - outermost) * rowwise.moving_sum(filled, reach - 1)
    places, first = np.arange(width), (width - rowwise.length(rows))[:, None]
    average = np.where((places >= first + reach) & (places < width - reach), average, np.nan)
    line = rowwise.slope(average)[:, None] * places
    trend: Floats = (rowwise.interpolated(average - line) + line) / period
    return trend


def _cut_into_cycles(rows: Floats, period: float) -> Floats:
    """Return an array shaped (series, cycles, phases), in which the last cycle ends the row."""
    width = rows.shape[1]
    count = math.ceil(width / period)
    phases = int(period) if period % 1 == 0 else fft.next_fast_len(2 * math.ceil(period), real=True)
    places = width + np.arange(-count * phases, 0) * period / phases
    below = np.floor(places).astype(np.intp)
    cycles = rows.take(below.clip(0, width - 1), axis=1)
    if period % 1:
        cycles += places % 1 * (rows.take((below + 1).clip(0, width - 1), axis=1) - cycles)
    cycles[:, places < 0] = np.nan
    return cycles.reshape(len(rows), count, phases)


def _shrunk_harmonics(cycles: Floats) -> np.ndarray:
    observed = ~np.isnan(cycles)
    share = observed.mean(axis=2, keepdims=True)
    weights = DECAY ** np.arange(cycles.shape[1] - 1, -1, -1.0)[:, None] * observed
    means = (weights * rowwise.zero_filled(cycles)).sum(axis=1) / weights.sum(axis=1)
    means = rowwise.zero_filled(means)
    coefficients = fft.rfft(means)

    weights = weights.mean(axis=2, keepdims=True)
    weights /= weights.sum(axis=1, keepdims=True)
    concentration = (weights**2 / np.maximum(share, 1e-9)).sum(axis=1)
    deviations = np.abs(fft.rfft(rowwise.zero_filled(cycles - means[:, None]))) ** 2
    scatter = (weights * deviations / np.maximum(share, 1e-9)).sum(axis=1)
    noise = rowwise.moving_mean(scatter[:, 1:], 2) * concentration / (1 - concentration)
    ratio = np.abs(coefficients[:, 1:]) ** 2 / noise
    ratio = (1 - POOL) * ratio + POOL * rowwise.moving_mean(np.minimum(ratio, 10), 3)
    gain = np.where(noise > 0, np.maximum(1 - SHRINK / ratio, 0), 1.0) * (concentration < 0.9)
    coefficients[:, 0] = 0
    coefficients[:, 1:] *= rowwise.zero_filled(gain)
    return coefficients
