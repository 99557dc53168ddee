"""Finds the fits by Whittle's method that leakage has spoilt.

That method treats a series as circular, so it also fits the jump from the last value to the first.
Where the jump is large, an exact fit shows whether it did harm.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from wold._arima.records import FitArrays, arma_models
from wold._base import threads
from wold._base.status import Status
from wold._base.types import Floats, Integers
from wold._binding import core
from wold._panel import Panel
from wold._panel.buffer import spans

_SETTLING = 8  # values beyond the orders, on each side of the jump
_CHANCE_SQUARES = 4  # standard deviations of a sum of squares
# Twice the log-likelihood lost is a squared distance in standard errors. It counts from this
# distance, and a little more for each coefficient.
_PLAIN_MOVE, _CHANCE_MOVE = 2, 0.5


def find_leaks(
    panel: Panel, fits: FitArrays, d: int, exact_loglik: Callable[[Panel], Floats]
) -> NDArray[np.bool_]:
    leaked = np.zeros(len(panel), np.bool_)
    coefficients = fits.ar.shape[1] + fits.ma.shape[1]
    rows = np.flatnonzero(fits.status <= Status.NOT_CONVERGED)
    if not (coefficients and rows.size):
        return leaked
    first, end = (edge[rows] + panel.offsets[rows] for edge in spans(panel))
    suspect = _has_jump(panel.values, first, end - first - d, d, fits, rows)
    if suspect.any():
        rows, pieces = rows[suspect], zip(first[suspect], end[suspect], strict=True)
        lost = exact_loglik(Panel([panel.values[a:b] for a, b in pieces])) - fits.loglik[rows]
        leaked[rows] = 2 * lost > _PLAIN_MOVE**2 + _CHANCE_MOVE * coefficients
    return leaked


def _has_jump(
    values: Floats, first: Integers, n: Integers, d: int, fits: FitArrays, rows: Integers
) -> NDArray[np.bool_]:
    """Whether the residuals across the jump add a standard error to their whole sum of squares."""
    count, reach = len(rows), fits.ar.shape[1] + fits.ma.shape[1] + _SETTLING
    places = first[:, None] + np.arange(-reach, reach) % n[:, None]
    residuals, variances = np.zeros((2, count, 2 * reach))
    with np.errstate(all="ignore"):
        w = sum((-1) ** (d - k) * math.comb(d, k) * values[places + k] for k in range(d + 1))
        w = np.asarray(w)
        mean = np.where(fits.has_mean[rows], fits.mean[rows], w.mean(axis=1))
        w = (w - mean[:, None]) / fits.sigma[rows, None]
        joined = core.Series(w.reshape(-1), np.arange(count + 1, dtype=np.int64) * 2 * reach)
        models, status = arma_models(fits.ar[rows], fits.ma[rows]), np.zeros(count, np.int32)
        task = core.Residuals(
            status, joined, None, models, residuals.reshape(-1), variances.reshape(-1)
        )
        threads.run(task)
        excess = (residuals**2 / variances)[:, reach:].sum(axis=1) - reach
    limit = np.maximum(np.sqrt(2 * n), _CHANCE_SQUARES * math.sqrt(2 * reach))
    has_jump: NDArray[np.bool_] = excess > limit
    return has_jump
