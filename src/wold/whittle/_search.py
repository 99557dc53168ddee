"""Minimises Whittle's objective for many series, all stepping together.

Each step is Levenberg and Marquardt's, within the bounds. The curvature is the information matrix
while the gains are large, and is then corrected by BFGS updates (Fletcher and Xu's hybrid), because
scoring alone converges slowly for a model that does not fit.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats, Integers
from wold.whittle._objective import Point

_MOST_TRIALS = 500
_FIRST_DAMPING, _LEAST_DAMPING = 1e-2, 1e-12
_ROUNDING = 1e-15  # of log A
_SETTLED = 1e-13  # a gain in log A that is not worth another step
# If no step helps, the search has converged when the gain in log-likelihood that it still expects
# is below this.
_NEGLIGIBLE = 1e-4
_LARGE_GAIN = 1e-3
# Reflecting a root in the unit circle leaves the objective unchanged, so a long step can land on
# the far side. Reaching the circle would change the log spectrum by 2, to first order.
_LONGEST_STEP = 1.5
# A root that crosses all the same is sent back, lest it run off to infinity; but not while it is
# near the circle, where the information vanishes and only the learnt curvature is of use.
_WELL_ACROSS = 0.2


class Minimum(NamedTuple):
    params: Floats
    value: Floats
    sizes: Floats  # for differences there
    converged: NDArray[np.bool_]

    def or_lower(self, other: "Minimum") -> "Minimum":
        """Return the lower of the two in each row."""
        lower = other.value < self.value - _SETTLED
        fields: Any = (np.where(lower, b.T, a.T).T for a, b in zip(self, other, strict=True))
        return Minimum(*fields)


def minimise(start: Point, power: NDArray[Any], n: Integers) -> Minimum:
    search = _Search(start, power)
    converged = np.zeros(len(power), np.bool_)
    rows = np.arange(len(power))
    for _ in range(_MOST_TRIALS):
        rows = rows[np.isfinite(search.curvature[rows]).all(axis=(1, 2))]
        remaining = search.gain(rows, search.direction(rows, np.array(_LEAST_DAMPING)))
        step = search.direction(rows, search.damping[rows])
        stuck = ~(search.gain(rows, step) > _ROUNDING)
        converged[rows] = remaining <= np.where(stuck, _NEGLIGIBLE / n[rows], _SETTLED)
        converged[rows] &= search.steepness(rows) ** 2 <= _NEGLIGIBLE / n[rows]
        going = ~(stuck | converged[rows])
        rows = rows[going]
        if not rows.size:
            break
        search.attempt(rows, step[going])
    return Minimum(search.params, search.value, search.sizes, converged)


class _Search:
    """The state of every row. Methods act on the `rows` that are still searching."""

    def __init__(self, start: Point, power: NDArray[Any]) -> None:
        self._model, self._grid, self._power = start.model, start.grid, power
        self._units = start.units()
        slopes = start.slopes(self._units)
        self._slopes, self._squares = slopes.centred, slopes.squares
        self.value, self._gradient = start.objective(power), start.gradient(power, slopes)
        self.params, self.sizes, self.curvature = start.params.copy(), slopes.sizes, slopes.fisher
        self.damping = np.full(len(power), _FIRST_DAMPING)

    def direction(self, rows: NDArray[np.intp], damping: Floats) -> Floats:
        """Return the damped Newton step of the parameters that no bound blocks."""
        params, gradient = self.params[rows], self._gradient[rows]
        blocked = ~self._model.free | self._leaves(params, -gradient)
        curvature = self.curvature[rows]
        diagonal = np.maximum(self._squares[rows], curvature.diagonal(axis1=1, axis2=2))
        blocked |= diagonal == 0
        ridge = damping[..., None, None] * np.eye(params.shape[1])
        while True:
            scale = np.where(blocked, 0, diagonal**-0.5)
            matrix = curvature * scale[:, :, None] * scale[:, None, :] + ridge
            step: Floats = -scale * np.linalg.solve(matrix, (scale * gradient)[:, :, None])[:, :, 0]
            outward = self._leaves(params, step)
            if not outward.any():
                return step
            blocked |= outward

    def gain(self, rows: NDArray[np.intp], step: Floats) -> Floats:
        """Return the fall in log A that the local parabola promises."""
        slope = self._gradient[rows] + _times(self.curvature[rows], step) / 2
        gain: Floats = -(step * slope).sum(axis=1)
        return gain

    def steepness(self, rows: NDArray[np.intp]) -> Floats:
        """Return the largest unblocked slope. Unlike a gain, no false curvature can hide it."""
        gradient = self._gradient[rows]
        slopes = np.abs(gradient) * self.sizes[rows] * ~self._leaves(self.params[rows], -gradient)
        steepest: Floats = slopes.max(axis=1, initial=0)
        return steepest

    def attempt(self, rows: NDArray[np.intp], step: Floats) -> None:
        params = self._shorten(rows, step)
        trial = Point(self._model, self._grid[rows], params, self._sizes_at(rows, params))
        value = trial.objective(self._power[rows])
        promised = self.gain(rows, trial.params - self.params[rows])
        # A move that is too short to measure lands on a bound that was almost reached already.
        kept = (self.value[rows] - value + _ROUNDING) / (promised + _ROUNDING)
        kept[~np.isfinite(value)] = -1
        factor = np.select([kept > 0.75, kept > 0.25], [0.1, 1], 10)
        self.damping[rows] = np.maximum(self.damping[rows] * factor, _LEAST_DAMPING)
        better = kept > 0.01
        if better.any():
            self._move(rows[better], trial if better.all() else trial[better], value[better])

    def _sizes_at(self, rows: NDArray[np.intp], params: Floats) -> Floats:
        natural = np.maximum(np.abs(params), self._units[rows])
        sizes: Floats = np.minimum(natural, 10 * self.sizes[rows])
        return sizes

    def _leaves(self, params: Floats, step: Floats) -> NDArray[np.bool_]:
        lower, upper = self._model.lower, self._model.upper
        return ((params <= lower) & (step < 0)) | ((params >= upper) & (step > 0))

    def _shorten(self, rows: NDArray[np.intp], step: Floats) -> Floats:
        """Return where `step` leads, if it goes no further than is safe or than the first bound."""
        params = self.params[rows]
        change = np.abs(step[:, None, :] @ self._slopes[rows]).max(axis=(1, 2)) / _LONGEST_STEP
        growth = 2 * (np.abs(step) / np.maximum(np.abs(params), self._units[rows])).max(axis=1)
        bound = np.where(step > 0, self._model.upper, self._model.lower)
        room = np.where(step == 0, np.inf, (bound - params) / step)
        share = np.minimum(1 / np.maximum(np.maximum(change, growth), 1), room.min(axis=1))[:, None]
        moved = np.where(room <= share, bound, params + share * step)
        return np.clip(moved, self._model.lower, self._model.upper)

    def _move(self, rows: NDArray[np.intp], to: Point, value: Floats) -> None:
        reflected = self._model.reflect(to.params)[0]
        jumped = (np.abs(reflected - to.params) > _WELL_ACROSS).any(axis=1)
        if jumped.any():
            to = Point(self._model, to.grid, np.where(jumped, reflected.T, to.params.T).T)
            value = to.objective(self._power[rows])
        slopes = to.slopes(self._sizes_at(rows, to.params))
        gradient = to.gradient(self._power[rows], slopes)
        corrected = _bfgs(
            self.curvature[rows], to.params - self.params[rows], gradient - self._gradient[rows]
        )
        near = (self.value[rows] - value < _LARGE_GAIN) & np.isfinite(corrected).all(axis=(1, 2))
        self.curvature[rows] = np.where((near & ~jumped)[:, None, None], corrected, slopes.fisher)
        self.params[rows], self.value[rows], self._gradient[rows] = to.params, value, gradient
        self._slopes[rows], self._squares[rows] = slopes.centred, slopes.squares
        self.sizes[rows] = slopes.sizes


def _bfgs(curvature: Floats, step: Floats, change: Floats) -> Floats:
    """Return the update for this `change` of gradient, or NaN if it would not stay positive."""

    def outer_over_dot(vector: Floats) -> Floats:
        unit = vector / np.sqrt((vector * step).sum(axis=1, keepdims=True))
        outer: Floats = unit[:, :, None] * unit[:, None, :]
        return outer

    return curvature - outer_over_dot(_times(curvature, step)) + outer_over_dot(change)


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return (matrices @ vectors[:, :, None])[:, :, 0]
