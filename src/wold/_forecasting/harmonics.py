"""Tests for a season: whether the periodogram stands out at the harmonics of its period.

Each harmonic's ordinate is divided by the mean of its N neighbours, so the spectrum may have any
smooth shape. With no season that ratio r has the law F(2, 2N), and so N log(1 + r / N) is a unit
exponential variable, called the harmonic's score. The sum of k scores has the law Gamma(k).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import fft, special

from wold._base.types import Floats, Integers
from wold._forecasting import rowwise
from wold._forecasting.cleaning import with_spikes_clipped

MOST_HARMONICS = 32
_OVERSAMPLING = 8  # ordinates between two Fourier frequencies
_NEIGHBOURS = np.array([*range(-8, 0), *range(1, 9)])  # in Fourier frequencies
_LINE_WIDTH = 0.95  # in Fourier frequencies; a line's main lobe ends at 1
_SIDE_BANDS = 0.03  # of the distance between harmonics
_BACKGROUND_REACH = 12 * _OVERSAMPLING
_FIRST_HARMONICS = (1, 4, MOST_HARMONICS)  # a smooth season shows in its first harmonics alone
_SHARES = (0.2, 0.2, 0.6)  # of the test's size, for each of those
_ROUNDING = 1e-12  # of values whose largest is 1
_CLIPPED_BEYOND = 5  # robust standard deviations
_USUAL_SIZES = 0.97  # as a quantile


class Spectra(NamedTuple):
    """The periodograms of some series, on a fine grid from frequency 0 to 1/2."""

    power: Floats  # (series, frequencies)
    lengths: Integers

    @classmethod
    def of(cls, rows: Floats) -> "Spectra":
        whitened = _whitened(rows)
        transform = fft.rfft(rowwise.zero_filled(whitened), _OVERSAMPLING * rows.shape[1])
        return cls(transform.real**2 + transform.imag**2, np.maximum(rowwise.length(rows) - 1, 1))

    def take(self, series: Integers | NDArray[np.bool_]) -> "Spectra":
        return Spectra(self.power[series], self.lengths[series])

    @property
    def frequencies(self) -> Floats:
        return np.linspace(0, 0.5, self.power.shape[1])

    def at(self, series: Integers, frequencies: Floats) -> Floats:
        last = self.power.shape[1] - 1
        nearest: Integers = np.rint(frequencies * (2 * last)).astype(np.intp).clip(0, last)
        return self.power[series, nearest]


class Harmonics(NamedTuple):
    """The first harmonics of some periods, shaped (periods, harmonics). NaN where there is none."""

    power: Floats
    ratios: Floats  # of the power to that of the neighbours
    neighbours: Floats  # how many each ratio rests on
    available: Floats  # (periods,): how many distinct ordinates could serve as neighbours

    @classmethod
    def of(cls, spectra: Spectra, series: Integers, periods: Floats, known: Floats) -> "Harmonics":
        """Look at `periods[i]` in `series[i]`, leaving out the lines of the periods `known[i]`."""
        period, n = periods[:, None, None], spectra.lengths[series][:, None, None]
        known = known[:, None, None, :]
        lines = np.arange(1, MOST_HARMONICS + 1)[:, None] / period
        lines = lines[:, : int(periods.max(initial=2) // 2)]
        beside = lines + _NEIGHBOURS / n
        usable = (beside > 1 / n) & (beside < 0.5) & ~is_on_a_line(beside, period[..., None], n)
        usable &= ~is_on_a_line(beside, known, n)
        neighbours = usable.sum(axis=2)
        background = (spectra.at(series[:, None, None], beside) * usable).sum(axis=2) / neighbours
        exists = ((lines <= 0.5) & ~is_on_a_line(lines, known, n))[..., 0] & (neighbours > 1)
        power = spectra.at(series[:, None], lines[..., 0])
        ratios = np.where(exists, power / background, np.nan)
        # The ordinate at frequency 1/2 has one degree of freedom, and so a longer tail.
        ratios = np.where(lines[..., 0] == 0.5, (ratios + 1) / 2, ratios)
        padding = ((0, 0), (0, MOST_HARMONICS - ratios.shape[1]))
        return cls(
            np.pad(power, padding),
            np.pad(ratios, padding, constant_values=np.nan),
            np.pad(1.0 * neighbours, padding),
            np.maximum(spectra.lengths[series] / periods - 1, 1),
        )

    def without(self, unwanted: NDArray[np.bool_]) -> "Harmonics":
        return self._replace(ratios=np.where(unwanted, np.nan, self.ratios))

    def log_pvalues(self) -> Floats:
        """Return the log of each period's p-value: 0 if it has no harmonics."""
        scores = self.neighbours * np.log1p(self.ratios / self.neighbours)
        best = np.zeros(len(scores))
        for first, share in zip(_FIRST_HARMONICS, _SHARES, strict=True):
            k = rowwise.count(scores[:, :first])
            neighbours = rowwise.mean(self.neighbours[:, :first] + 0 * scores[:, :first])
            # Close harmonics share their neighbours, which makes their scores move together.
            shared = np.maximum(k / ((k - 1) * self.available + neighbours) - 1 / neighbours, 0)
            total = rowwise.zero_filled(scores[:, :first]).sum(axis=1)
            log_pvalue = _log_gamma_tail(k / (1 + shared), total / (1 + shared))
            best = np.fmin(best, log_pvalue - np.log(share))
        return best


def is_on_a_line(
    frequencies: Floats, periods: Floats, lengths: Integers, least_width: float = 0
) -> NDArray[np.bool_]:
    """Tell which frequencies are beside one of the first harmonics of any of the periods.

    `periods` has a last axis more. `least_width` is a share of the distance between harmonics.
    """
    near = np.zeros(frequencies.shape, np.bool_)
    for period in np.moveaxis(periods, -1, 0):
        if not np.isnan(period).all():
            cycles = frequencies * period
            distance = np.abs(cycles - np.minimum(np.rint(cycles), MOST_HARMONICS))
            near |= distance < np.maximum(_LINE_WIDTH * period / lengths, least_width)
    return near


class Peaks(NamedTuple):
    """Each series' highest peak over its background."""

    frequency: Floats
    height: Floats  # over the background
    share: Floats  # of all the power

    @classmethod
    def of(cls, spectra: Spectra, known: Floats, fewest_cycles: int) -> "Peaks":
        """Pass over the lines of the `known` periods, and the bands that a slow change adds."""
        power, n = spectra.power, spectra.lengths[:, None]
        frequencies = np.broadcast_to(spectra.frequencies, power.shape)
        taken = is_on_a_line(frequencies, known[:, None, :], n // 2 + 1, _SIDE_BANDS)
        logs = np.where(taken | (power <= 0), np.nan, np.log(power))
        background = rowwise.moving_mean(logs, _BACKGROUND_REACH) + np.euler_gamma
        heights = rowwise.zero_filled(np.exp(logs - background))
        peak = (heights * (frequencies >= fewest_cycles / n)).argmax(axis=1)
        series, last = np.arange(len(n)), power.shape[1] - 1
        before, top, after = (power[series, (peak + step).clip(0, last)] for step in (-1, 0, 1))
        vertex = rowwise.zero_filled((after - before) / (2 * top - before - after) / 2).clip(-1, 1)
        frequency = np.minimum((peak + vertex) / (2 * last), 0.5)
        return cls(frequency, heights[series, peak], top / (power.mean(axis=1) * n[:, 0] / 2))


def _whitened(rows: Floats) -> Floats:
    """Flatten the spectrum by an AR(2) filter, so that no trend leaks into it, and clip spikes."""
    rows = with_spikes_clipped(rows)
    values = rows - rowwise.slope(rows)[:, None] * np.arange(rows.shape[1])
    values -= rowwise.mean(values)[:, None]
    missing = np.isnan(values)
    filled = np.where(np.logical_and.accumulate(missing, axis=1), 0, rowwise.interpolated(values))
    variance, lag_1, lag_2 = (
        (filled[:, lag:] * filled[:, : filled.shape[1] - lag]).sum(axis=1, keepdims=True)
        for lag in range(3)
    )
    first = lag_1 / variance
    second = (lag_2 / variance - first**2) / (1 - first**2)
    # A negative partial correlation may be the season itself, which must stay.
    second = np.maximum(second, 0)
    errors = values[:, 2:] - first * (1 - second) * filled[:, 1:-1] - second * filled[:, :-2]
    errors[np.arange(errors.shape[1]) < missing.argmin(axis=1)[:, None] - 1] = np.nan
    errors -= rowwise.median(errors)[:, None]
    size = np.abs(errors)
    # The mean size serves a series that mostly stands still. A lone jump must not inflate it.
    cap = rowwise.quantile(size, _USUAL_SIZES)[:, None]
    mean_size = rowwise.mean(np.where(cap > _ROUNDING, np.minimum(size, cap), size))
    limit = _CLIPPED_BEYOND * np.maximum(rowwise.MAD_TO_SIGMA * rowwise.median(size), mean_size)
    errors = np.clip(errors, -limit[:, None], limit[:, None])
    errors -= rowwise.mean(errors)[:, None]
    return np.where(limit[:, None] > _ROUNDING, errors, np.nan)


def _log_gamma_tail(shape: Floats, x: Floats) -> Floats:
    """Return log P(Gamma(shape) > x), by its leading term where that underflows."""
    tail = special.gammaincc(shape, x)
    far = (shape - 1) * np.log(x) - x - special.gammaln(shape)
    return np.where(tail > 1e-300, np.log(tail), far)
