"""Cross-covariances and cross-spectra."""

from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from wold._base import arguments, limits
from wold._base.types import Floats
from wold._multiple.joint import JointResult, frozen
from wold._multiple.series import (
    Complexes,
    Multiple,
    moments_of,
    read_aligned,
    require_length,
    transform,
)
from wold._results import tables
from wold._results.records import Record
from wold._second_order.windows import WINDOWS, default_lags, lag_window, read_window_lags

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LAGS_PER_TRANSFORM = 1000  # beyond this, transforms cost less than direct sums
_SUMMARY_ROWS = 50


def ccovf(x: Any, nlags: int, *, adjusted: bool = False, axis: int = -1) -> Floats:
    """Return the sample covariances between series, at lags 0 to `nlags`.

    ``c[k, i, j] = sum((x[i, t + k] - mean[i]) * (x[j, t] - mean[j])) / n``, so a peak at k > 0
    says that series j leads series i. The matrix for lag -k is ``c[k].T``.

    Parameters
    ----------
    x : array_like, frame or Panel
        q series of one length n, with no gaps.
    nlags : int
        The highest lag, below n.
    adjusted : bool, default False
        Divide by n - k in place of n.
    axis : int, default -1
        The axis of a 2-D array along which time runs.

    Returns
    -------
    ndarray of shape (nlags + 1, q, q)

    Examples
    --------
    >>> import wold
    >>> wold.ccovf([[1, -1, 0, 0], [0, 1, -1, 0]], 1)[1]
    array([[-0.25,  0.  ],
           [ 0.5 , -0.25]])
    """
    series = _read(x, axis)
    nlags = arguments.integer("nlags", nlags, most=limits.LAGS)
    adjusted = arguments.flag("adjusted", adjusted)
    require_length(series, nlags + 1, f"nlags={nlags}")
    covariances, _, unit = moments_of(series, nlags)
    _require_representable(series, unit, 2.0 * series.values.shape[1] if adjusted else 2.0)
    covariances *= np.outer(unit, unit)
    if adjusted:
        n = series.values.shape[1]
        covariances *= (n / (n - np.arange(nlags + 1)))[:, None, None]
    return covariances


def cross_spectrum(
    x: Any,
    window: Literal["bartlett", "parzen", "tukey", "daniell"] | None = None,
    lags: int | None = None,
    *,
    axis: int = -1,
) -> "CrossSpectrum":
    """Return the periodogram matrices, or their smoothed form with coherence and phase.

    ``power[f] = sum(w[k] * c[k] * exp(-2 pi i f k))`` over all lags k, with c as in `ccovf`.
    With neither `window` nor `lags` every weight w is 1: that is the periodogram matrix, whose
    rank is one and whose coherence is therefore always 1.

    Parameters
    ----------
    x : array_like, frame or Panel
        q series of one length n, with no gaps.
    window : {"parzen", "bartlett", "tukey", "daniell"}, optional
        The lag window; "parzen" if only `lags` is given. Tukey's can make a power negative.
    lags : int, optional
        The lag at which the window reaches 0; about ``2 sqrt(n)`` if only `window` is given.
    axis : int, default -1
        The axis of a 2-D array along which time runs.

    Returns
    -------
    CrossSpectrum

    Examples
    --------
    A series that follows another by one step is a quarter of a cycle behind at frequency 1/4:

    >>> import numpy as np, wold
    >>> noise = np.random.default_rng(0).standard_normal(4001)
    >>> spectrum = wold.cross_spectrum([noise[1:], noise[:-1]], lags=40)
    >>> print(spectrum.freq[1000], round(spectrum.phase[1000, 1, 0] / (2 * np.pi), 2))
    0.25 -0.25
    """
    series = _read(x, axis)
    q, n = series.values.shape
    lags = read_window_lags(lags)
    limits.require_room(f"the spectra between {q:,} series of {n:,} values", 2 * n * q * q)
    if window is None and lags is None:
        unit = moments_of(series, 0).unit
        ordinates = transform(series) / np.where(unit > 0, unit, np.inf)
        power = ordinates[:, :, None] * ordinates[:, None, :].conj()
        power.imag[:, range(q), range(q)] = 0
    else:
        window = "parzen" if window is None else window
        lags = default_lags(n) if lags is None else lags
        weights = lag_window(arguments.choice("window", window, WINDOWS), lags, n).weights
        correlations, unit = _correlations(series, len(weights) - 1)
        correlations *= weights[:, None, None]
        correlations[0] /= 2
        one_sided = np.fft.rfft(correlations, n, axis=0)
        power = one_sided + one_sided.conj().swapaxes(1, 2)
    _require_representable(series, unit, n)
    settings = CrossSpectrumSettings(
        standard_power=power, unit=unit, nobs=n, window=window, lags=lags
    )
    return CrossSpectrum._of(series.labels, q, settings)


class CrossSpectrumSettings(Record):
    standard_power: Complexes  # (frequencies, q, q): of the series divided by `unit`
    unit: Floats  # the standard deviation of each series
    nobs: int
    window: str | None
    lags: int | None


class CrossSpectrum(JointResult[CrossSpectrumSettings]):
    """An estimate of the spectral matrix. Its arrays have the axes (frequency, series, series)."""

    @cached_property
    def freq(self) -> Floats:
        """The Fourier frequencies in cycles per sample, from 0. Shape (n // 2 + 1,)."""
        return frozen(np.arange(len(self._standard_power)) / self._settings.nobs)

    @cached_property
    def power(self) -> Complexes:
        """Hermitian matrices, with each series' own spectrum on the diagonal.

        Shape (n // 2 + 1, q, q).
        """
        unit = self._settings.unit
        return frozen(self._standard_power * np.outer(unit, unit))

    @cached_property
    def coherence(self) -> Floats:
        """The squared coherence, ``|P[i, j]|^2 / (P[i, i] P[j, j])``; 0 where there is no power.

        Shape (n // 2 + 1, q, q).
        """
        own = np.maximum(self._standard_power.diagonal(axis1=1, axis2=2).real, 0)
        both = own[:, :, None] * own[:, None, :]
        return frozen(np.abs(self._standard_power) ** 2 / np.where(both > 0, both, np.inf))

    @cached_property
    def phase(self) -> Floats:
        """The angle of `power` in radians: ``-2 pi f d`` if series i follows j by d steps.

        Shape (n // 2 + 1, q, q).
        """
        return frozen(np.angle(self._standard_power))

    def to_frame(self, *, backend: str | None = None) -> Any:
        """Return a row for each frequency and ordered pair of series.

        The columns are freq, series, other, cospectrum and quadrature (the real and imaginary
        parts of `power`), coherence and phase.

        Parameters
        ----------
        backend : {"pandas", "polars", "pyarrow"}, optional
            The library of the frame; by default the input's, or any installed.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> wold.cross_spectrum(x, lags=20).to_frame().shape
        (1004, 7)
        """
        return tables.to_frame(
            self._columns(self._standard_power.size), backend, self._labels.backend
        )

    def summary(self) -> str:
        """Return the first rows of `to_frame` as a text table.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> print(wold.cross_spectrum(x, lags=20).summary())
        CrossSpectrum(2 series, 251 frequencies, window='parzen', lags=20)
        ...
        """
        rows = self._standard_power.size
        return tables.first_rows(repr(self), self._columns(min(rows, _SUMMARY_ROWS)), rows, "rows")

    def plot(self, model: Any = None) -> "Figure":
        """Draw power, coherence and phase as a matrix of panels, and return the matplotlib figure.

        It shows the first 4 series. Needs the extra ``plot``.

        Parameters
        ----------
        model : optional
            A fit of these series together, from `fit_var`, `auto_var`, `fit_varma` or
            `fit_whittle`, whose spectrum is drawn on top.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> figure = wold.cross_spectrum(x, lags=20).plot(wold.fit_var(x, 1))
        """
        from wold import _plots  # noqa: PLC0415 (loads matplotlib)

        return _plots.cross_spectrum(self, model)

    def __repr__(self) -> str:
        smoothing = f"window={self._settings.window!r}, lags={self._settings.lags}"
        return f"CrossSpectrum({len(self):,} series, {len(self.freq):,} frequencies, {smoothing})"

    def _columns(self, rows: int) -> dict[str, Any]:
        at = f, i, j = np.unravel_index(np.arange(rows), self._standard_power.shape)
        labels = list(self.names or range(len(self)))
        return {
            "freq": self.freq[f],
            "series": [labels[k] for k in i.tolist()],
            "other": [labels[k] for k in j.tolist()],
            "cospectrum": self.power.real[at],
            "quadrature": self.power.imag[at],
            "coherence": self.coherence[at],
            "phase": self.phase[at],
        }

    @property
    def _standard_power(self) -> Complexes:
        return self._settings.standard_power


def _correlations(series: Multiple, nlags: int) -> tuple[Floats, Floats]:
    if nlags <= _LAGS_PER_TRANSFORM:
        correlations, _, unit = moments_of(series, nlags)
        return correlations, unit
    n = series.values.shape[1]
    moments = moments_of(series, 0)
    divisor = np.where(moments.unit > 0, moments.unit, np.inf)
    padded = np.fft.rfft(moments._replace(unit=divisor).standardise(series.values), 2 * n).T
    products = np.fft.irfft(padded[:, :, None] * padded[:, None, :].conj(), axis=0)
    return products[: nlags + 1] / n, moments.unit


def _read(x: Any, axis: int) -> Multiple:
    series = read_aligned(x, axis)
    q, n = series.values.shape
    if axis == -1 and q > max(n * n, 100) and isinstance(x, np.ndarray):
        raise ValueError(
            f"x is {q:,} series of {n} values each: did you mean axis=0? If not, pass axis=1"
        )
    return series


def _require_representable(series: Multiple, unit: Floats, factor: float) -> None:
    """Raise unless `factor` times each variance is a finite number."""
    if unit.max() > np.sqrt(np.finfo(float).max / factor):
        raise ValueError(f"{series.call(int(unit.argmax()))} is too large to square; rescale it")
