"""The values from which an autoregression's forecasts start, when some of them are missing."""

from typing import NamedTuple

import numpy as np

from wold._base.types import Floats, Integers
from wold._multiple.polynomial import Polynomial

# Without a complete stretch, the filter starts this far back. It has long forgotten its start when
# it reaches the end.
_ORDERS_BACK, _STEPS_BACK = 10, 500


class LastValues(NamedTuple):
    mean: Floats  # (order, q), the oldest first
    factor: Floats  # (order, q, rank): a factor of their covariance matrix


def first_needed(values: Floats, order: int) -> int:
    """Return where the last stretch of `order` complete times begins, or a time long enough ago."""
    earliest = max(values.shape[1] - _ORDERS_BACK * order - _STEPS_BACK, 0)
    gaps = np.append(0, np.isnan(values[:, earliest:]).any(axis=0).cumsum())
    starts = np.flatnonzero(gaps[order:] == gaps[: len(gaps) - order])
    return earliest + int(starts[-1] if starts.size else 0)


def expected_last_values(ar: Polynomial, x: Floats, shifts: Floats, sigmas: Floats) -> LastValues:
    """Run the Kalman filter over standardised values (time, q). Its state is the missing ones.

    `shifts` (time, q) are the equations' constant parts and `sigmas` (time, q, q) the covariances
    of their errors. A missing value among the first `ar.degree` has a mean of 0 and variance 1.
    """
    (n, q), order = x.shape, ar.degree
    missing = np.isnan(x)
    filled = np.where(missing, 0, x)
    by_distance = np.concatenate([np.zeros((1, q, q)), ar.dense()])
    lags = np.array(ar.lags, int)
    unknown: Integers = np.flatnonzero(missing[:order])  # positions in the flattened values
    cov: Floats = np.eye(len(unknown))
    for t in range(order, n):
        filled[t] = shifts[t] + np.einsum("kij,kj->i", ar.matrices, filled[t - lags])
        weights = by_distance[t - unknown // q, :, unknown % q].T
        cross = weights @ cov
        cov = np.block([[cov, cross.T], [cross, cross @ weights.T + sigmas[t]]])
        seen = len(unknown) + np.flatnonzero(~missing[t])
        unknown = np.append(unknown, t * q + np.arange(q))
        gain = np.linalg.solve(cov[np.ix_(seen, seen)], cov[seen]).T
        filled.flat[unknown] += gain @ (x[t] - filled[t])[~missing[t]]
        cov = cov - gain @ cov[seen]
        kept = missing.flat[unknown] & (unknown >= (t + 1 - order) * q)
        unknown, cov = unknown[kept], (cov + cov.T)[np.ix_(kept, kept)] / 2

    variances, axes = np.linalg.eigh(cov)
    factor = np.zeros((order * q, len(unknown)))
    factor[unknown - (n - order) * q] = axes * np.sqrt(np.maximum(variances, 0))
    return LastValues(filled[n - order :], factor.reshape(order, q, len(unknown)))
