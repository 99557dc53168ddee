"""`wold_decomposition`."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wold._base import arguments, limits
from wold._base.status import Status
from wold._base.types import Floats, Integers
from wold._panel import as_panel
from wold._panel.lengths import by_length
from wold._predictability.log_periodogram import (
    burg_order,
    fewest_values,
    in_own_units,
    log_periodogram,
    rescale,
)
from wold._predictability.results import SampleArrays, SampleResult
from wold.distributions import log_variance_error

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LOG_ORDINATE_VARIANCE = np.pi**2 / 6


class DecompositionArrays(SampleArrays):
    cepstrum: Floats  # (series, nlags + 1), as are those below
    cepstrum_stderr: Floats
    psi: Floats
    pi: Floats
    prediction_variance: Floats
    residual_count: Integers


class WoldDecomposition(SampleResult[DecompositionArrays, None]):
    """A series as a moving average of its innovations. The last axis runs from lag 0."""

    _REPR_FIELDS = ("psi", "prediction_variance")

    @property
    def cepstrum(self) -> Floats:
        """The Fourier coefficients of the log spectrum. The first is log sigma2.

        Shape (nlags + 1,).
        """
        return self._show_array(self._arrays.cepstrum)

    @property
    def cepstrum_stderr(self) -> Floats:
        """Their standard errors, which depend only on the length and the lag.

        Shape (nlags + 1,).
        """
        return self._show_array(self._arrays.cepstrum_stderr)

    @property
    def psi(self) -> Floats:
        """The moving-average weights: ``x[t] = sum(psi[k] e[t - k])``. Shape (nlags + 1,)."""
        return self._show_array(self._arrays.psi)

    @property
    def pi(self) -> Floats:
        """The autoregressive weights: ``e[t] = sum(pi[k] x[t - k])``. Shape (nlags + 1,)."""
        return self._show_array(self._arrays.pi)

    @property
    def prediction_variance(self) -> Floats:
        """The least mean square errors ahead. Entry k is for k + 1 steps, so entry 0 is sigma2.

        Shape (nlags + 1,).
        """
        return self._show_array(self._arrays.prediction_variance)

    def interval(self, level: float = 0.95) -> tuple[Floats, Floats]:
        """Return the lower and upper ends of the intervals for `prediction_variance`.

        Entry 0 is the interval of `innovation_variance`. The later ones add the error of the
        weights, by the delta method, and allow for the upward bias that it brings. Each holds at
        its own step, for Gaussian innovations. Both have shape (nlags + 1,).

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate(2000, rng=0)
        >>> lower, upper = wold.wold_decomposition(x, 1).interval(0.99)
        >>> bool(lower[1] < 1.25 < upper[1])
        True
        """
        arrays, tail = self._arrays, (1 - arguments.probability("level", level)) / 2
        ok = arrays.status == Status.OK
        margins = np.zeros((2, *arrays.psi.shape))
        for n, rows in by_length(arrays.residual_count, ok):
            law = log_variance_error(n)
            margins[0, rows], margins[1, rows] = -law.isf(tail), -law.ppf(tail)
        if ok.any():
            inflation, curvature = _sensitivities(arrays.psi[ok])
            # At each lag from 1, the cepstrum has half the variance that it has at lag 0.
            bias = curvature * arrays.cepstrum_stderr[ok, :1] ** 2 / 2
            margins[:, ok] = margins[:, ok] * np.sqrt(inflation) - bias
            # Far ahead the bias can pass the margin. The interval still holds its estimate.
            margins[0, :, 1:] = np.minimum(margins[0, :, 1:], 0)
            margins[1, :, 1:] = np.maximum(margins[1, :, 1:], 0)
        with np.errstate(over="ignore", under="ignore"):
            lower, upper = arrays.prediction_variance * np.exp(margins)
        return self._show_array(lower), self._show_array(upper)

    def plot(self) -> "Figure":
        """Draw `prediction_variance` and its 95% intervals, and return the matplotlib figure.

        A batch shows its first 6 series. Needs the extra ``plot``.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate(2000, rng=0)
        >>> figure = wold.wold_decomposition(x, 10).plot()
        """
        from wold import _plots  # noqa: PLC0415 (loads matplotlib)

        return _plots.prediction_variance(self)

    def _rows_per_series(self) -> int:
        return int(self._arrays.psi.shape[1])

    def _columns(self) -> dict[str, Any]:
        arrays = self._arrays
        return {
            "lag": np.tile(np.arange(self._rows_per_series()), len(self)),
            "cepstrum": arrays.cepstrum,
            "cepstrum_stderr": arrays.cepstrum_stderr,
            "psi": arrays.psi,
            "pi": arrays.pi,
            "prediction_variance": arrays.prediction_variance,
        }


def wold_decomposition(
    x: Any,
    nlags: int,
    *,
    prewhiten: bool | int = True,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> WoldDecomposition:
    """Factorise the spectrum, to get the MA and AR weights of a series without a model.

    With I the periodogram at the frequencies f between 0 and 1/2::

        cepstrum[k] = mean((log I - mean(log I)) cos(2 pi f k))
        psi(z) = 1 / pi(z) = exp(cepstrum[1] z + cepstrum[2] z^2 + ...)
        prediction_variance[k] = sigma2 (psi[0]^2 + ... + psi[k]^2)

    Parameters
    ----------
    x : array_like, list of array_like, Series, frame or Panel
        One series or many; see `Panel`. NaN at either end is padding, and a gap is MISSING.
    nlags : int
        The highest lag, which must be under half the length. Keep it far below that: each lag's
        noise inflates the later prediction variances by about ``1.6 / n``.
    prewhiten : bool or int, default True
        As in `innovation_variance`. The filter's own cepstrum is added back.
    axis, workers, progress
        As for `fit_arima`.

    Returns
    -------
    WoldDecomposition
        With `cepstrum`, `cepstrum_stderr`, `psi`, `pi` and `prediction_variance`, each of
        ``nlags + 1`` values, and ``interval(level)``. A zero ordinate gives CONSTANT, with
        variances and later weights of 0.

    Raises
    ------
    ValueError
        If `x` is one series and it has no result.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.8]).simulate(100_000, rng=0)
    >>> parts = wold.wold_decomposition(x, 2)
    >>> parts.psi.round(1)
    array([1. , 0.8, 0.6])
    >>> parts.prediction_variance[:2].round(1)
    array([1. , 1.6])
    """
    nlags = arguments.integer("nlags", nlags, most=limits.RECURSION)
    order = burg_order(prewhiten)
    panel = as_panel(x, axis)
    limits.require_room(f"nlags={nlags} for {len(panel):,} series", 5 * len(panel) * (nlags + 1))
    fewest = max(fewest_values(order), 2 * nlags + 1, 5)
    found = log_periodogram(
        panel,
        workers,
        progress,
        order=order,
        fewest=fewest,
        cepstrum_lags=nlags + 1,
        keep_ordinates=True,
    )

    ok = found.status == Status.OK
    cepstrum = np.where(ok[:, None], found.filter_cepstrum, 0)
    stderr = np.zeros_like(cepstrum)
    for n, positions, power in found.blocks():
        m = (n - 1) // 2
        centred = np.zeros_like(power)
        centred[:, 1 : m + 1] = np.log(power[:, 1 : m + 1]) - found.mean_log[positions, None]
        cepstrum[positions] += np.fft.irfft(centred, n)[:, : nlags + 1] * (n / (2 * m))
        stderr[positions] = _standard_errors(n, nlags) * np.sqrt(
            n / found.residual_count[positions, None]
        )
    _, cepstrum[:, 0] = in_own_units(found.log_variance, found.scale)

    psi = _weights(cepstrum, ok)
    variances = np.exp(found.log_variance)[:, None] * np.cumsum(psi * psi, axis=1)
    arrays = DecompositionArrays(
        status=found.status,
        nobs=found.n,
        cepstrum=cepstrum,
        cepstrum_stderr=stderr,
        psi=psi,
        pi=_weights(-cepstrum, ok),
        prediction_variance=rescale(variances, found.scale[:, None]),
        residual_count=found.residual_count,
    )
    return WoldDecomposition._finish(panel, arrays, None, f"nlags={nlags} needs at least {fewest}")


def _sensitivities(psi: Floats) -> tuple[Floats, Floats]:
    """Return how the log of each prediction variance responds to errors in the cepstrum.

    With Q[k] = psi[0]^2 + ... + psi[k]^2 and r the autocorrelations of psi[0..k], the derivative
    of log Q[k] by cepstrum[j] is 2 r[j]. The results, with sums over j from 1 to k, are::

        1 + 2 sum(r[j]^2)                              its variance, over that at k = 0
        sum(Q[k - j] / Q[k] + r[2 j] - 2 r[j]^2)       half the sum of its second derivatives
    """
    squares = np.cumsum(psi * psi, axis=1)
    earlier = np.cumsum(squares, axis=1) - squares
    products = np.zeros_like(psi)  # by lag, of the weights so far
    inflation, curvature = np.ones_like(psi), np.zeros_like(psi)
    for k in range(1, psi.shape[1]):
        products[:, 1 : k + 1] += psi[:, k, None] * psi[:, k - 1 :: -1]
        r = products[:, 1 : k + 1] / squares[:, k, None]
        twice_squared = 2 * (r * r).sum(axis=1)
        inflation[:, k] += twice_squared
        curvature[:, k] = earlier[:, k] / squares[:, k] + r[:, 1::2].sum(axis=1) - twice_squared
    return inflation, curvature


def _weights(cepstrum: Floats, ok: NDArray[np.bool_]) -> Floats:
    """Return the weights that a cepstrum implies.

    They cost nlags^2 steps, so only the `ok` series, which are longer than nlags, get them.
    """
    weights = np.zeros_like(cepstrum)
    weights[:, 0] = 1
    if ok.any():
        weights[ok] = _exponential(cepstrum[ok])
    return weights


def _exponential(cepstrum: Floats) -> Floats:
    """Return the coefficients w of exp(c[1] z + c[2] z^2 + ...): k w[k] = sum(j c[j] w[k - j])."""
    slopes = cepstrum[:, 1:] * np.arange(1, cepstrum.shape[1])
    weights = np.ones_like(cepstrum)
    for k in range(1, cepstrum.shape[1]):
        weights[:, k] = np.einsum("ij,ij->i", slopes[:, :k], weights[:, k - 1 :: -1]) / k
    return weights


def _standard_errors(n: int, nlags: int) -> Floats:
    m, lag = (n - 1) // 2, np.arange(nlags + 1)

    def sum_of_cosines(k: Integers) -> Floats:
        """Over the interior frequencies, for 0 < k < n: the sum over all n of them is 0."""
        return np.asarray(-(1 + (n % 2 == 0) * (-1.0) ** k) / 2)

    squared_weights = (m + sum_of_cosines(2 * lag)) / 2 - sum_of_cosines(lag) ** 2 / m
    squared_weights[0] = m
    return np.asarray(np.sqrt(_LOG_ORDINATE_VARIANCE * squared_weights) / m)
