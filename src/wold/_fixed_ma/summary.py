"""The sufficient statistic as arrays, and the exact likelihood from it.

Read backwards in time, the series is the same ARMA process. It opens with p values y, and the rest
of it becomes the moving average w[t] = x[t] - ar[0] x[t + 1] - ... for t < n - p. So the
likelihood is that of w, times that of y given w.

w is a combination of p + 2 columns, none of which depends on ar: the series shifted by 0 to p, and
a constant for the mean. y depends on w only through the q shocks that the two have in common.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from wold._arima.records import arma_models
from wold._base import threads
from wold._base.types import Floats, Integers
from wold._binding import core
from wold._fixed_ma.partials import step_up
from wold._panel import Panel
from wold._panel.buffer import series_of


class Summary(NamedTuple):
    """Each array has a last axis of series, which keeps NumPy's inner loops long."""

    root: Floats  # (p + 2, p + 2): R'R holds the columns' products, weighted by 1 / cov(w)
    shocks: Floats  # (q, p + 2): the common shocks' expectation given each column
    shock_cov: Floats  # (q, q): their covariance given w
    last_values: Floats  # (p,): y, the last p values, latest first
    log_det: Floats  # of cov(w)
    n: Floats

    def take(self, series: Integers) -> "Summary":
        return Summary._make(array.take(series, axis=-1) for array in self)


def blank_summary(count: int, p: int, q: int) -> Summary:
    shapes = (p + 2, p + 2), (q, p + 2), (q, q), (p,), (), ()
    return Summary._make(np.full((*shape, count), np.nan) for shape in shapes)


def summarise(x: Floats, p: int, ma: Floats, workers: int) -> Summary:
    """Summarise the rows of `x`, which are finite, of moderate size and longer than p."""
    (count, n), q = x.shape, len(ma)
    m = n - p
    # A constant, then the covariance of w with each common shock.
    fixed = np.zeros((q + 1, m + q))
    fixed[0] = 1
    for i in range(1, q + 1):
        fixed[i, -i:] = ma[::-1][:i]
    fixed, variances = _innovations(fixed[:, q:], ma, workers)
    weights = variances[0] ** -0.5
    fixed *= weights

    shifted, _ = _innovations(sliding_window_view(x, m, axis=1).reshape(-1, m), ma, workers)
    columns = np.zeros((count, p + 2, max(m, p + 2)))
    np.multiply(shifted.reshape(count, p + 1, m), weights, out=columns[:, :-1, :m])
    columns[:, -1, :m] = fixed[0]
    last = slice(max(m - q, 0), m)
    loadings = fixed[1:, last]
    root = np.asarray(np.linalg.qr(columns.swapaxes(1, 2), mode="r"))
    return Summary(
        root=root.transpose(1, 2, 0).copy(),
        shocks=np.einsum("it,sjt->ijs", loadings, columns[:, :, last], order="C"),
        shock_cov=np.repeat((np.eye(q) - loadings @ loadings.T)[..., None], count, axis=-1),
        last_values=x[:, : m - 1 : -1].T.copy(),
        log_det=np.full(count, np.log(variances[0]).sum()),
        n=np.full(count, float(n)),
    )


def _innovations(rows: Floats, ma: Floats, workers: int) -> tuple[Floats, Floats]:
    """Return each row's one-step errors under the pure moving average, and their variances."""
    if not len(ma):
        return rows, np.ones((1, rows.shape[1]))
    errors, variances = np.full(rows.shape, np.nan), np.full(rows.shape, np.nan)
    model = arma_models(np.empty((1, 0)), ma[None])
    series, status = series_of(Panel(rows, axis=1)), np.zeros(len(rows), np.int32)
    task = core.Residuals(status, series, None, model, errors.reshape(-1), variances.reshape(-1))
    threads.run(task, workers)
    return errors, variances


class Terms(NamedTuple):
    """What the likelihood needs, for sigma2 = 1."""

    squares: Floats
    log_det: Floats
    mean: Floats


def evaluate(summary: Summary, ma: Floats, pacf: Floats, mean: Floats | None) -> Terms:
    """`pacf` has the shape (p, ..., series). A `mean` of None is found by least squares."""
    p = len(pacf)
    ar, of_state, of_shocks = _loadings_of_last_values(pacf, ma)
    phi = np.concatenate([np.ones((1, *pacf.shape[1:])), -ar])
    at_one = np.prod(1 - pacf, axis=0)

    def combine(columns: Floats) -> Floats:
        """Return the shape (rows, 2, ...): for the series, and for a constant 1."""
        of_series = np.einsum("ij...,j...->i...", columns[:, :-1], phi)
        return np.stack([of_series, np.einsum("i...,...->i...", columns[:, -1], at_one)], axis=1)

    errors = -np.einsum("ik...,kj...->ij...", of_shocks, combine(summary.shocks))
    errors[:, 0] += np.expand_dims(summary.last_values, tuple(range(1, pacf.ndim - 1)))
    errors[:, 1] += 1
    cov = np.einsum("ik...,jk...->ij...", of_state, of_state)
    uncertain = np.einsum("ik...,kl...->il...", of_shocks, summary.shock_cov)
    cov += np.einsum("il...,jl...->ij...", uncertain, of_shocks)

    log_det = summary.log_det + np.zeros_like(at_one)
    for k in range(p):  # Cholesky's method, which here gives NaN where LAPACK's would raise
        log_det += np.log(cov[k, k])
        root = np.sqrt(cov[k, k])
        column = cov[k + 1 :, k] / root
        errors[k] /= root
        errors[k + 1 :] -= column[:, None] * errors[k]
        cov[k + 1 :, k + 1 :] -= column[:, None] * column

    of_series, of_one = np.concatenate([combine(summary.root), errors]).swapaxes(0, 1)
    if mean is None:
        mean = np.sum(of_series * of_one, axis=0) / np.sum(of_one**2, axis=0)
    return Terms(np.sum((of_series - mean * of_one) ** 2, axis=0), log_det, mean)


def _loadings_of_last_values(pacf: Floats, ma: Floats) -> tuple[Floats, Floats, Floats]:
    """Return ar, and y in terms of p earlier draws and of the q common shocks.

    y is theta(B) u, with u autoregressive. Filtering u's factor, and not its covariance, keeps
    twice the digits when an AR root nearly cancels an MA root.
    """
    p, q = len(pacf), len(ma)
    deviations = np.cumprod(((1 - pacf) * (1 + pacf))[::-1], axis=0)[::-1] ** -0.5
    u = np.zeros((p + q, p + q, *pacf.shape[1:]))
    ar = pacf[:0]
    for t in range(p + q):
        u[t, :t] = np.einsum("j...,jk...->k...", ar[::-1], u[t - len(ar) : t, :t])
        u[t, t] = deviations[t] if t < p else 1
        if t < p:
            ar = step_up(ar, pacf[t])
    y = u[q:].copy()
    for lag in np.flatnonzero(ma) + 1:
        y += ma[lag - 1] * u[q - lag : p + q - lag]
    return ar, y[:, :p], y[:, p:]
