"""Seasonal indices, for periods of any length, whole or not.

The series less its trend is cut into cycles, and each cycle into harmonics. A harmonic's index is
its mean over the cycles, with the recent ones weighted more, shrunk by how much the cycles differ.
"""

import math
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from wold._base.types import Floats, Integers
from wold._forecasting import rowwise

Complex: TypeAlias = NDArray[np.complex128]

_MOST_CYCLES = 100
_DECAYS = (0.65, 0.85, 0.96)  # of the weights, from one cycle to the one before
_EVIDENCE, _MOST_PHASES = 0.3, 12  # how much each phase of each cycle tells of the best decay
_SHRINKAGE = 1.4  # a harmonic whose power is under this many times its noise is dropped
_POOLED, _MOST_LENT = 0.8, 10  # how much of that ratio is its neighbours', and the most they lend
_FINE = 16  # points for each step at which a season whose period is not whole is tabulated


def seasonal_part(rows: Floats, periods: Sequence[float], steps: int) -> tuple[Floats, Floats]:
    """Return the sum of the seasons at each place and at `steps` more, and a variance.

    The variance is what a forecast must add to that of the residuals. It counts the indices' error
    twice, because fitting them took as much out of the residuals.
    """
    width = rows.shape[1]
    total, variance = np.zeros((len(rows), width + steps)), np.zeros(len(rows))
    for period in periods:
        if any(longer > period and longer % period == 0 for longer in periods):
            continue  # it is among the harmonics of the longer one
        remainder = rows - total[:, :width]
        cycles = cut_into_cycles(remainder - trend_of(remainder, period), period)
        coefficients, noise = _shrunk_harmonics(cycles[:, -_MOST_CYCLES:])
        total += _synthesis(coefficients / cycles.shape[2], period, np.arange(-width, steps))
        variance += 2 * noise
    return total, variance


def median_season(rows: Floats, period: int) -> Floats:
    """Return each phase's median over the cycles: a rough season that no spike can move."""
    cycles = cut_into_cycles(rows - trend_of(rows, period), period)
    medians = rowwise.zero_filled(rowwise.median(cycles.transpose(0, 2, 1)))
    return medians.take(np.arange(-rows.shape[1], 0) % period, axis=1)


def unobserved_phases(rows: Floats, period: int, steps: int) -> NDArray[np.bool_]:
    """Mark the steps ahead whose place in the cycle has only ever been a gap."""
    never: NDArray[np.bool_] = rowwise.count(cut_into_cycles(rows, period).swapaxes(1, 2)) == 0
    return never.take(np.arange(steps) % period, axis=1)


def _synthesis(coefficients: Complex, period: float, places: Integers) -> Floats:
    """Return the season at these places, which are counted from the start of a cycle."""
    size = int(period)
    if period % 1:
        # Linear interpolation weakened each harmonic by this known factor.
        harmonics = np.arange(int(period // 2) + 1)
        coefficients = coefficients[:, : len(harmonics)] / np.sinc(harmonics / period) ** 2
        size = fft.next_fast_len(_FINE * math.ceil(period), real=True)
    table = fft.irfft(coefficients, size, norm="forward")
    return table.take(np.rint(places / period * size).astype(np.intp) % size, axis=1)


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


def cut_into_cycles(rows: Floats, period: float) -> Floats:
    """Return an array shaped (series, cycles, phases), in which the last cycle ends the row."""
    width = rows.shape[1]
    count = math.ceil(width / period)
    phases = int(period) if period % 1 == 0 else fft.next_fast_len(2 * math.ceil(period), real=True)
    places = width + np.arange(-count * phases, 0) * period / phases
    below = np.floor(places).astype(np.intp)
    cycles: Floats = rows.take(below.clip(0, width - 1), axis=1)
    if period % 1:
        cycles += places % 1 * (rows.take((below + 1).clip(0, width - 1), axis=1) - cycles)
    cycles[:, places < 0] = np.nan
    return cycles.reshape(len(rows), count, phases)


def _weights_of(cycles: Floats) -> Floats:
    """Mix several rates of decay, by how well each has predicted a cycle from those before it."""
    count, phases = cycles.shape[1:]
    age, values = np.arange(count - 1, -1, -1.0), rowwise.zero_filled(cycles)
    observed, errors = ~np.isnan(cycles), np.empty((len(_DECAYS), len(cycles)))
    for i, decay in enumerate(_DECAYS):
        weights = decay ** age[:, None] * observed
        means = np.cumsum(weights * values, axis=1) / np.cumsum(weights, axis=1)
        errors[i] = rowwise.mean(np.abs(cycles[:, 1:] - means[:, :-1]).reshape(len(cycles), -1))
    evidence = _EVIDENCE * observed.sum(axis=(1, 2)) / phases * min(phases, _MOST_PHASES)
    trust = np.nan_to_num((errors.min(axis=0) / errors) ** evidence, nan=1)
    mixed = np.zeros((len(cycles), count))
    for decay, share in zip(_DECAYS, trust, strict=True):
        mixed += share[:, None] * decay**age / (decay**age).sum()
    return mixed


def _shrunk_harmonics(cycles: Floats) -> tuple[Complex, Floats]:
    """Return the Fourier transform of the season, and the variance of its error at one phase."""
    weights = _weights_of(cycles)[..., None] * ~np.isnan(cycles)
    weights = rowwise.zero_filled(weights / weights.sum(axis=1, keepdims=True))
    means = (weights * rowwise.zero_filled(cycles)).sum(axis=1)
    coefficients = fft.rfft(means)

    # A weighted mean's variance is the weighted scatter about it, times this ratio.
    concentration = (weights**2).sum(axis=1)
    ratio = concentration.sum(axis=1) / (weights.sum(axis=1) - concentration).sum(axis=1)
    deviations = fft.rfft(np.sqrt(weights) * rowwise.zero_filled(cycles - means[:, None]))[..., 1:]
    scatter = (deviations.real**2 + deviations.imag**2).sum(axis=1)
    noise = rowwise.moving_mean(scatter, 2) * ratio[:, None]
    clarity = np.abs(coefficients[:, 1:]) ** 2 / noise
    lent = rowwise.moving_mean(np.minimum(clarity, _MOST_LENT), 3)
    gain = np.maximum(1 - _SHRINKAGE / ((1 - _POOLED) * clarity + _POOLED * lent), 0)
    gain = rowwise.zero_filled(np.where(noise <= 0, 1, gain))
    coefficients[:, 0] = 0
    coefficients[:, 1:] *= gain
    return coefficients, 2 * rowwise.zero_filled(gain * noise).sum(axis=1) / cycles.shape[2] ** 2
