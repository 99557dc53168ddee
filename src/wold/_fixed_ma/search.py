"""Maximises the likelihood of many summaries at once.

The search is BFGS over angles whose sines are the partial autocorrelations. In them the information
is close to the identity, and a peak on the unit circle, which is common when an AR root can cancel
an MA root, is as smooth as any other.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats
from wold._fixed_ma.partials import LARGEST_PARTIAL, to_pacf
from wold._fixed_ma.summary import Summary, evaluate

_NUMBERS_PER_BLOCK = 1 << 21
_MOST_ITERATIONS = 200
_DIFFERENCE = 1e-6
_LONGEST_STEP = 0.3
_FIRST_TRIES, _LAST_TRIES = np.array([4, 1, 0.25]), np.geomspace(0.06, 1e-7, 10)
# Both are gains in the log-likelihood. One below the first is not worth another step. One above the
# second is too large to be lost in rounding.
_TOLERANCE, _STALLED = 1e-10, 1e-4


class Peak(NamedTuple):
    """In the units of the summary."""

    pacf: Floats
    mean: Floats
    sigma2: Floats
    loglik: Floats
    converged: NDArray[np.bool_]


class _Problem(NamedTuple):
    summary: Summary
    ma: Floats
    mean: Floats | None

    def take(self, series: NDArray[np.intp]) -> "_Problem":
        mean = None if self.mean is None else self.mean[series]
        return _Problem(self.summary.take(series), self.ma, mean)

    def cost(self, angles: Floats) -> Floats:
        """Return minus the profile log-likelihood per value, up to a constant."""
        terms = evaluate(self.summary, self.ma, LARGEST_PARTIAL * np.sin(angles), self.mean)
        cost = (np.log(terms.squares) + terms.log_det / self.summary.n) / 2
        return np.where(np.isfinite(cost), cost, np.inf)

    def gradient(self, angles: Floats) -> Floats:
        shifts = _DIFFERENCE * np.eye(len(angles))[..., None]
        costs = self.cost(angles[:, None] + np.hstack([shifts, -shifts]))
        return (costs[: len(angles)] - costs[len(angles) :]) / (2 * _DIFFERENCE)

    def best_along(self, angles: Floats, direction: Floats, tries: Floats) -> tuple[Floats, Floats]:
        """Return the best of these multiples of `direction`, and its cost."""
        costs = self.cost(angles[:, None] + direction[:, None] * tries[:, None])
        return tries[costs.argmin(axis=0)], costs.min(axis=0)


def maximise(summary: Summary, ma: Floats, mean: Floats | None) -> Peak:
    """`mean` holds each series' known mean, or is None if they are to be estimated."""
    p, count = summary.last_values.shape
    problem = _Problem(summary, ma, mean)
    angles, converged = np.empty((p, count)), np.ones(count, np.bool_)
    size = _NUMBERS_PER_BLOCK // ((2 * p + 3) * (p + len(ma) + 2) ** 2) + 1
    with np.errstate(all="ignore"):
        for start in range(0, count if p else 0, size):
            block = np.arange(start, min(start + size, count))
            part = problem.take(block)
            angles[:, block], converged[block] = _climb(part, _start(part))
        pacf = LARGEST_PARTIAL * np.sin(angles)
        squares, log_det, mean = evaluate(summary, ma, pacf, mean)
        sigma2 = squares / summary.n
        loglik = -(summary.n * (np.log(2 * np.pi * sigma2) + 1) + log_det) / 2
    return Peak(pacf, mean, sigma2, loglik, converged)


def _start(problem: _Problem) -> Floats:
    """Return the angles that minimise the sum of squares of w alone, kept off the unit circle."""
    root = problem.summary.root
    shifted, constant = root[:, :-1], root[:, -1:]
    mean = problem.mean
    if mean is None:
        mean = np.sum(shifted * constant, axis=0) / np.sum(constant**2, axis=0)
    shifted = shifted - mean * constant
    products = np.einsum("kis,kjs->sij", shifted, shifted)
    products /= np.trace(products, axis1=1, axis2=2)[:, None, None] + np.finfo(float).tiny
    ridge = 1e-13 * np.eye(len(root) - 2)
    ar = np.linalg.solve(products[:, 1:, 1:] + ridge, products[:, 1:, :1])[..., 0].T
    return np.arcsin(to_pacf(ar, 1 - 0.5 / problem.summary.n))


def _climb(problem: _Problem, angles: Floats) -> tuple[Floats, NDArray[np.bool_]]:
    p, count = angles.shape
    found, converged = angles.copy(), np.zeros(count, np.bool_)
    series: NDArray[np.intp] = np.arange(count)
    cost, gradient = problem.cost(angles), problem.gradient(angles)
    inverse = np.repeat(np.eye(p)[..., None], count, axis=-1)
    moved = np.ones(count, np.bool_)
    for _ in range(_MOST_ITERATIONS):
        direction = -np.einsum("ijs,js->is", inverse, gradient)
        gain = -problem.summary.n * np.sum(direction * gradient, axis=0) / 2
        converged[series] = gain < np.where(moved, _TOLERANCE, _STALLED)
        going = np.flatnonzero(moved & (gain >= _TOLERANCE))
        if not going.size:
            break
        if going.size < series.size:
            problem, series = problem.take(going), series[going]
            angles, cost, gradient, inverse, direction = (
                array.take(going, axis=-1) for array in (angles, cost, gradient, inverse, direction)
            )
        step, lower = _line_search(problem, angles, cost, direction)
        moved, cost = lower < cost, lower
        found[:, series] = angles = angles + step
        previous, gradient = gradient, problem.gradient(angles)
        inverse = _update(inverse, step, gradient - previous)
    return found, converged


def _line_search(
    problem: _Problem, angles: Floats, cost: Floats, direction: Floats
) -> tuple[Floats, Floats]:
    """Return a step, which is 0 if none helps, and the cost after it."""
    direction = direction / np.maximum(np.abs(direction).max(axis=0) / _LONGEST_STEP, 1)
    length, lowest = problem.best_along(angles, direction, _FIRST_TRIES)
    if (stuck := np.flatnonzero(lowest >= cost)).size:
        length[stuck], lowest[stuck] = problem.take(stuck).best_along(
            angles[:, stuck], direction[:, stuck], _LAST_TRIES
        )
    return np.where(lowest < cost, length * direction, 0), np.minimum(lowest, cost)


def _update(inverse: Floats, step: Floats, change: Floats) -> Floats:
    """Return BFGS's next inverse Hessian. Where the cost is not convex, lengthen the steps."""
    curvature = np.sum(step * change, axis=0)
    image = np.einsum("ijs,js->is", inverse, change)
    half = step * (1 + np.sum(change * image, axis=0) / curvature) / 2 - image
    outer = step[:, None] * half / curvature
    otherwise = np.where(curvature < 0, 2, 1) * inverse
    return np.where(curvature > 0, inverse + outer + outer.swapaxes(0, 1), otherwise)
