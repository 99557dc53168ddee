"""`periodogram` and `smoothed_spectrum`."""

import numbers
import reprlib
from typing import Any, Literal

import numpy as np

from wold._base import arguments
from wold._base.status import Status, has_result
from wold._base.types import Codes, Floats
from wold._panel import Panel, as_panel
from wold._panel.lengths import equal_blocks
from wold._results.base import Labels
from wold._second_order.ordinates import blank_ordinates, ordinates
from wold._second_order.products import lag_products
from wold._second_order.spectrum import (
    SmoothedArrays,
    SmoothedSettings,
    SmoothedSpectrum,
    Spectrum,
    SpectrumArrays,
    SpectrumSettings,
    spectrum_records,
)
from wold._second_order.windows import WINDOWS, default_lags, lag_window, read_window_lags


def periodogram(
    x: Any, *, taper: float = 0.0, axis: int = -1, workers: int = 1, progress: bool = False
) -> Spectrum[SpectrumArrays, SpectrumSettings]:
    """Compute the periodogram at the Fourier frequencies, in O(n log n) for any length.

    With h the taper, which is 1 throughout by default::

        power(f) = |sum(h[t] * (x[t] - mean) * exp(-2 pi i f t))|^2 / sum(h[t]^2)

    Parameters
    ----------
    x : array_like, list of array_like, Series, frame or Panel
        One series or many; see `Panel`. NaN at either end is padding, and a gap gives MISSING.
    taper : float, default 0
        The share of each end, from 0 to 0.5, under a split cosine bell. A taper keeps strong peaks
        from leaking into other frequencies.
    axis, workers, progress
        As for `fit_arima`.

    Returns
    -------
    Spectrum
        With `freq` in cycles per sample from 0, `power`, `nobs` and `status`.

    Examples
    --------
    >>> import wold
    >>> found = wold.periodogram([1, 0, -1, 0, 1, 0, -1, 0])
    >>> found.freq
    array([0.   , 0.125, 0.25 , 0.375, 0.5  ])
    >>> found.power.round(12)
    array([0., 0., 2., 0., 0.])
    """
    if isinstance(taper, bool) or not isinstance(taper, (float, numbers.Real)):
        raise TypeError(f"taper must be a number from 0 to 0.5, but is {reprlib.repr(taper)}")
    if not 0 <= float(taper) <= 0.5:
        raise ValueError(f"taper is the share of each end, from 0 to 0.5, but is {taper}")
    panel = as_panel(x, axis)
    found = ordinates(panel, taper=float(taper), workers=workers, progress=progress)
    panel._report(found.status)
    return Spectrum._make(Labels.of(panel), *spectrum_records(panel, found))


def smoothed_spectrum(
    x: Any,
    window: Literal["bartlett", "parzen", "tukey", "daniell"] = "parzen",
    lags: int | None = None,
    *,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> SmoothedSpectrum:
    """Estimate the spectrum at the Fourier frequencies, by weighting the autocovariances.

    ::

        power(f) = sum(w(|k| / lags) * acovf[|k|] * cos(2 pi f k) for -n < k < n)

    Parameters
    ----------
    x, axis, workers, progress
        As for `periodogram`.
    window : {"parzen", "bartlett", "tukey", "daniell"}
        The shape w(u). Up to u = 1, Bartlett's is ``1 - u``, Tukey's ``(1 + cos(pi u)) / 2`` and
        Parzen's a cubic spline; then they are 0. Daniell's, ``sin(pi u) / (pi u)``, never ends: it
        averages the periodogram over a band of width ``1 / lags``. Tukey's estimate alone can be
        negative.
    lags : int, optional
        More lags resolve finer detail, with more variance. By default 2 sqrt(n), for each series'
        own n. A series with fewer values than `lags` is TOO_SHORT.

    Returns
    -------
    SmoothedSpectrum
        With the fields of `periodogram`, and `lags`, `bandwidth`, `df` and `interval(level)`.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ma=[0.5]).simulate(60_000, rng=0)
    >>> found = wold.smoothed_spectrum(x, window="tukey", lags=20)
    >>> found
    SmoothedSpectrum(window=tukey, lags=20, bandwidth=0.066667, df=8000, nobs=60000, status=OK)
    >>> lower, upper = found.interval(0.99)
    >>> print(found.freq[15_000], lower[15_000] < 1.25 < upper[15_000])
    0.25 True
    """
    arguments.choice("window", window, WINDOWS)
    lags = read_window_lags(lags)
    fewest = max(lags or 0, 2)
    panel = as_panel(x, axis)
    power, starts, n, status = found = blank_ordinates(panel)
    power.fill(np.nan)
    status[(n < fewest) & (status == Status.OK)] = Status.TOO_SHORT
    used, bandwidth = np.zeros(len(n), np.int64), np.full(len(n), np.nan)
    for block, values in equal_blocks(panel, status == Status.OK, progress):
        length = values.shape[1]
        used[block] = width = lags or default_lags(length)
        weights, bandwidth[block] = lag_window(window, width, length)
        smoothed, status[block] = _smooth(values, weights, workers)
        if window != "tukey":  # with the other windows, only rounding gives a negative power
            np.maximum(smoothed, 0, out=smoothed)
        power[starts[block, None] + np.arange(smoothed.shape[1])] = smoothed
    details = {Status.TOO_SHORT: f"this window needs at least {fewest}"}
    panel._report(status, details)
    bandwidth[~has_result(status)] = np.nan
    arrays, settings = spectrum_records(panel, found)
    return SmoothedSpectrum._make(
        Labels.of(panel),
        SmoothedArrays(**vars(arrays), lags=used, bandwidth=bandwidth, df=2 * n * bandwidth),
        SmoothedSettings(**vars(settings), window=window),
    )


def _smooth(values: Floats, weights: Floats, workers: int) -> tuple[Floats, Codes]:
    n = values.shape[1]
    found = lag_products(Panel(values, axis=1), len(weights) - 1, workers)
    found.reject(found.observed < n, Status.MISSING)
    one_sided = found.sums * (weights * (2 / n))
    one_sided[:, 0] /= 2
    with np.errstate(all="ignore"):
        power = np.fft.rfft(one_sided, n).real * found.scale[:, None] * found.scale[:, None]
    overflowed = np.isinf(power).any(axis=1)
    power[overflowed], found.status[overflowed] = np.nan, Status.NON_FINITE
    return power, found.status
