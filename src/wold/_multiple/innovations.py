"""Exact one-step prediction errors of a vector ARMA model, from a stationary start.

With Z the first block, ``x[t] = Z s[t] + e[t]`` and ``s[t + 1] = T s[t] + K e[t]``; T is the AR
companion matrix and K stacks ar + ma. Given the past, s[t] is uncertain only through the start.
That dies away, and then the Kalman filter is a plain recursion.
"""

from typing import NamedTuple

import numpy as np

from wold._base.types import Floats
from wold._multiple.polynomial import Polynomial

# A covariance factor below this is dropped, since only its square enters the result.
_NEGLIGIBLE = 1e-8
_ITEMS_PER_CHUNK = 2**18


class Filtered(NamedTuple):
    errors: Floats  # (q, n)
    state: Floats  # (blocks, q, 1): the mean of s after the last value
    factor: Floats  # (blocks, q, columns): a factor of its covariance matrix


def run_filter(ar: Polynomial, ma: Polynomial, sigma: Floats, x: Floats) -> Filtered:
    q, n = x.shape
    blocks = max(ar.degree, ma.degree, 1)
    transition, feedback = ar.companion(blocks), ma.companion(blocks)  # T and T - K Z
    gain = (transition - feedback)[:, :q]
    root = np.linalg.cholesky(sigma)
    whitener = np.linalg.inv(root)
    state, factor = np.zeros(blocks * q), _stationary_factor(transition, gain @ root)
    errors = np.empty((q, n))

    t, small = 0, _NEGLIGIBLE / np.abs(whitener).max()
    while t < n and np.abs(factor).max() > small:
        errors[:, t] = x[:, t] - state[:q]
        left, sizes, right = np.linalg.svd(whitener @ factor[:q], full_matrices=False)
        seen, variances = factor @ right.T, 1 + sizes**2
        state += seen @ (sizes / variances * (whitener @ errors[:, t] @ left))
        factor -= seen * (1 - 1 / np.sqrt(variances)) @ right
        state, factor = feedback @ state + gain @ x[:, t], feedback @ factor
        t += 1

    size = max(64, _ITEMS_PER_CHUNK // len(state))
    for start in range(t, n, size):
        part = x[:, start : start + size]
        states = _accumulate(feedback, np.vstack([state, part.T @ gain.T]))
        errors[:, start : start + size] = part - states[:-1, :q].T
        state, factor = states[-1].copy(), factor[:, :0]
    return Filtered(errors, state.reshape(blocks, q, 1), factor.reshape(blocks, q, factor.shape[1]))


def _stationary_factor(transition: Floats, factor: Floats) -> Floats:
    """Return a factor of the sum of ``T^k factor factor' T'^k``, doubling the terms each time."""
    for _ in range(64):
        triangle = np.linalg.qr(np.hstack([factor, transition @ factor]).T, mode="r")
        factor = np.asarray(triangle).T
        transition = transition @ transition
        if np.abs(transition).max() < _NEGLIGIBLE**2:
            break
    return factor


def _accumulate(matrix: Floats, rows: Floats) -> Floats:
    """Run ``rows[t] += matrix @ rows[t - 1]`` in place, doubling the reach with each pass."""
    reach = 1
    while reach < len(rows) and np.abs(matrix).max() > _NEGLIGIBLE**3:
        rows[reach:] += rows[:-reach] @ matrix.T
        matrix, reach = matrix @ matrix, 2 * reach
    return rows
