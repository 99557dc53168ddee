"""The exact Gaussian likelihood of a vector ARMA model, and its peak.

csrc/multiple/ evaluates it and runs the local searches. This module chooses where they start.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wold._base import threads
from wold._base.status import Status
from wold._base.types import Floats
from wold._binding import core
from wold._multiple.lags import Lags
from wold._multiple.polynomial import side_by_side, split

_MOST_STEPS = 1000
_START_AR_RADIUS, _START_MA_RADIUS = 0.999, 0.95
# Where the AR and MA parts nearly cancel, this keeps the first steps of a search short.
_RIDGE = 0.01
_COMMON_ROOT = 0.9
_SAME_PEAK = 1e-4  # in the log-likelihood


class Peak(NamedTuple):
    """A model of the standardised series."""

    coefficients: Floats  # (equation, regressor)
    sigma: Floats
    mean: Floats
    loglik: float
    converged: bool


class ExactLikelihood(NamedTuple):
    x: Floats  # (q, n), standardised
    ar_lags: Lags
    ma_lags: Lags

    def at(self, coefficients: Floats, sigma: Floats) -> Peak:
        """Return the model with its best mean, and its log-likelihood."""
        return self._run([_pack(coefficients, sigma)], None)[0]

    def maximise(self, starts: list[Floats]) -> Peak:
        """Return the highest of the peaks that lie uphill from these coefficients."""
        points, inverses = zip(*map(self._prepare, starts), strict=True)
        best = _highest(self._run(list(points), np.array(inverses)))
        if best.converged:
            return best
        # On a curved ridge the learnt curvature can go stale, so begin again with a fresh one.
        inverse = self._prepare(best.coefficients)[1]
        return _highest([best, *self._run([_pack(best.coefficients, best.sigma)], inverse[None])])

    def starts(self, long_order: int) -> Iterator[Floats]:
        """Yield coefficients from which to search.

        The first is the pure autoregression, so that the result is no worse than that. The second
        regresses on the residuals of a long autoregression, as Hannan and Rissanen did. The third
        has a persistent factor common to both parts, whose peak the others tend to miss.
        """
        x, q = self.x, len(self.x)
        past, skipped = _lagged(x, self.ar_lags), max(self.ar_lags, default=0)
        ma = np.zeros((q, q * len(self.ma_lags)))
        yield np.hstack([_regress(x, past, skipped), ma])
        if not self.ma_lags:
            return

        long_past = _lagged(x, tuple(range(1, long_order + 1)))
        errors = x - _regress(x, long_past, long_order) @ long_past
        errors[:, :long_order] = 0
        yield _regress(x, np.vstack([past, _lagged(errors, self.ma_lags)]), skipped)

        lag = self.ma_lags[0]
        ma[:, :q] = (-_COMMON_ROOT if self.ar_lags else _COMMON_ROOT) * np.eye(q)
        # Dividing the MA factor out of the series leaves a regression for the AR part.
        divided, reach, weight = x.copy(), lag, -ma[0, 0]
        while reach < x.shape[1]:
            divided[:, reach:] += weight * divided[:, :-reach]
            reach, weight = 2 * reach, weight**2
        yield np.hstack([_regress(divided, _lagged(divided, self.ar_lags), skipped), ma])

    def _prepare(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """Return a stationary, invertible point, and a guess at its entries' covariance matrix."""
        q, n = self.x.shape
        ar, ma = split(coefficients, self.ar_lags, self.ma_lags)
        ar, ma = ar.shrunk_to(_START_AR_RADIUS), ma.shrunk_to(_START_MA_RADIUS)
        coefficients = side_by_side(np.concatenate([ar.matrices, -ma.matrices]))
        errors = ar.filter(self.x)
        sigma = errors @ errors.T / errors.shape[1]
        errors = np.pad(errors, [(0, 0), (ar.degree, 0)])
        regressors = np.vstack([_lagged(self.x, self.ar_lags), _lagged(errors, self.ma_lags)])
        gram = regressors @ regressors.T
        is_ar = np.arange(len(gram)) < q * len(self.ar_lags)
        gram += _RIDGE * gram * (is_ar[:, None] == is_ar)

        size, root = coefficients.size, np.linalg.cholesky(sigma)
        inverse = np.zeros((size + q * q,) * 2)
        inverse[:size, :size] = np.kron(sigma, np.linalg.pinv(gram, hermitian=True))
        for j in range(q):  # Bartlett's decomposition gives the covariance of each column
            rest, own = root[:, j + 1 :], root[:, j]
            inverse[size + j :: q, size + j :: q] = (rest @ rest.T + np.outer(own, own) / 2) / n
        return _pack(coefficients, sigma), inverse

    def _run(self, starts: list[Floats], inverses: Floats | None) -> list[Peak]:
        q, count, points = len(self.x), len(starts), np.array(starts)
        status, means, logliks = np.zeros(count, np.int32), np.empty((count, q)), np.empty(count)
        lags = np.array(self.ar_lags + self.ma_lags, np.int64)
        task = core.VarmaSearch(
            status, self.x, lags, len(self.ar_lags), points, means, logliks, inverses, _MOST_STEPS
        )
        threads.run(task)
        coefficients = points[:, : -q * q].reshape(count, q, q * len(lags))
        roots = points[:, -q * q :].reshape(count, q, q)
        fields = coefficients, roots @ roots.swapaxes(1, 2), means, logliks.tolist()
        return list(map(Peak, *fields, (status == Status.OK).tolist()))


def _highest(peaks: list[Peak]) -> Peak:
    return max(peaks, key=lambda peak: peak.loglik + _SAME_PEAK * peak.converged)


def _pack(coefficients: Floats, sigma: Floats) -> Floats:
    return np.append(coefficients, np.linalg.cholesky(sigma))


def _lagged(x: Floats, lags: Lags) -> Floats:
    """Return the rows of x at each lag in turn, with zeros before the data."""
    q, n = x.shape
    lagged = np.zeros((len(lags), q, n))
    for rows, lag in zip(lagged, lags, strict=True):
        rows[:, lag:] = x[:, : n - lag]
    return lagged.reshape(-1, n)


def _regress(x: Floats, regressors: Floats, skipped: int) -> Floats:
    """Return the slopes of a regression with a constant, without the first `skipped` times."""
    kept = regressors[:, skipped:] - regressors[:, skipped:].mean(axis=1, keepdims=True)
    slopes = np.linalg.lstsq(kept @ kept.T, kept @ x[:, skipped:].T, rcond=None)[0]
    return np.asarray(slopes.T, np.float64)
