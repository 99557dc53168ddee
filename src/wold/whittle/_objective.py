"""Whittle's objective and its slopes, the same for numbers and for q by q matrices.

With F the spectrum, I the periodogram and means over frequency, the objective is log A, where::

    A = mean(tr(F^-1 I) / q) * exp(mean(log det F) / q)

Everything is first whitened: X becomes L^-1 X L^-H, where F = L L^H, which for one series is X / F.
The real part of a Hermitian matrix plus its imaginary part is a real array, and the dot product of
two such is the trace of the matrices' product. So each mean of a trace is one weighted sum over a
flat last axis of "cells", q^2 to a frequency.

Where a spectrum is not positive, the results are NaN. Callers turn off NumPy's warnings.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats
from wold.whittle._grid import Grid
from wold.whittle._model import Model, check_hermitian

# Difference steps aim to change the spectrum by this share: the cube root of the rounding error.
_STEP = 1e-5
_LEAST_CHANGE, _MOST_CHANGE = 1e-7, 1e-3
_MOST_RESIZINGS = 8


class Point:
    """The spectra of some rows of parameters."""

    def __init__(
        self, model: Model, grid: Grid, params: Floats, sizes: Floats | None = None
    ) -> None:
        """Give `sizes` if a call of `slopes` with the same ones is likely to follow."""
        self.model, self.grid, self.params = model, grid, params
        variants = params[None]
        if sizes is not None and grid.calls_are_costly:
            free = np.flatnonzero(model.free).tolist()
            variants = np.concatenate([variants, self._stencil(free, _STEP * sizes)[1]])
        self.values, *self._neighbours = grid.evaluate(model, variants)
        self._inverse_factor, log_det = _factorise(self.values)
        self.log_level: Floats = grid.total(log_det, grid.weights) / grid.dimension

    def __getitem__(self, rows: NDArray[Any]) -> "Point":
        picked = object.__new__(Point)
        picked.model, picked.grid = self.model, self.grid[rows]
        for name in "params", "values", "_inverse_factor", "log_level":
            setattr(picked, name, getattr(self, name)[rows])
        picked._neighbours = [values[rows] for values in self._neighbours]
        return picked

    def whiten(self, other: NDArray[Any]) -> Floats:
        """Return an array shaped as `values` in units of the spectrum, as (rows, cells)."""
        factor = self._inverse_factor
        if other.ndim == 2:
            whitened: Floats = other * factor
            return whitened
        matrices = factor @ other @ factor.conj().swapaxes(-1, -2)
        cells: Floats = (matrices.real + matrices.imag).reshape(len(other), -1)
        return cells

    def objective(self, power: NDArray[Any]) -> Floats:
        """Return log A."""
        value: Floats = np.log(self._mean_trace(self.whiten(power))) + self.log_level
        return value

    def gradient(self, power: NDArray[Any], slopes: "Slopes") -> Floats:
        """Return the gradient of log A."""
        ratio = self.whiten(power)
        ratio *= self.grid.cell_weights / self._mean_trace(ratio)[:, None]
        return -(slopes.centred @ ratio[:, :, None])[:, :, 0]

    def units(self) -> Floats:
        """Return a size for each parameter: its own, or more if the spectrum barely feels that."""
        model, params = self.model, self.params
        units = np.where(params == 0, 1, np.abs(params))
        free = np.flatnonzero(model.free).tolist()
        for k, change in zip(free, self._changes(free, _STEP * units), strict=True):
            rows, trial = np.arange(len(params)), units.copy()
            for attempt in range(_MOST_RESIZINGS):
                if attempt:
                    (change,) = self[rows]._changes([k], _STEP * trial[rows])  # noqa: PLW2901
                numb = change < _LEAST_CHANGE
                units[rows[~numb], k] = (trial[rows, k] * np.fmax(_STEP / change, 1))[~numb]
                rows = rows[numb]
                if not rows.size:
                    break
                trial *= 100
        return units

    def slopes(self, sizes: Floats) -> "Slopes":
        """Differentiate, given for each parameter a size beyond which the spectrum may curve."""
        grid = self.grid
        slopes = np.zeros((*self.params.shape, grid.identity.size))
        steps = _STEP * sizes
        free = np.flatnonzero(self.model.free).tolist()
        for k, difference in zip(
            free, self._differences(free, steps, self._neighbours), strict=True
        ):
            slopes[:, k], change = difference
            rows = np.arange(len(slopes))
            for _ in range(_MOST_RESIZINGS):
                coarse = ~(change <= _MOST_CHANGE)
                rows, change = rows[coarse], change[coarse]
                if not rows.size:
                    break
                steps[rows, k] *= np.where(change < 1, _STEP / change, 1e-2)
                slopes[rows, k], change = next(self[rows]._differences([k], steps[rows], []))
        means = self._mean_trace(slopes)
        slopes -= means[:, :, None] * grid.identity
        fisher = (slopes * grid.cell_weights[..., None, :]) @ slopes.swapaxes(1, 2)
        squares = fisher.diagonal(axis1=1, axis2=2) + means**2
        return Slopes(slopes, fisher, squares, np.fmin(sizes, 1 / _largest(slopes)))

    def _mean_trace(self, cells: Floats) -> Floats:
        return self.grid.total(cells, self.grid.mean_trace)

    def _changes(self, which: list[int], steps: Floats) -> list[Floats]:
        """Return the largest whitened change that a step in each of these parameters makes."""
        spectra = self.grid.evaluate(self.model, self._stencil(which, steps)[1][::2])
        return [_largest(self.whiten(values - self.values)) for values in spectra]

    def _differences(
        self, which: list[int], steps: Floats, known: list[NDArray[Any]]
    ) -> Iterator[tuple[Floats, Floats]]:
        """Yield for each parameter the slope of a parabola, and the change across its points."""
        offsets, variants = self._stencil(which, steps)
        neighbours = known or self.grid.evaluate(self.model, variants)
        changes = (self.whiten(values - self.values) for values in neighbours)
        for a, b in offsets:
            first, second = next(changes), next(changes)
            change = np.maximum(_largest(first), _largest(second))
            first *= (b / a / (b - a))[:, None]
            second *= (a / b / (b - a))[:, None]
            first -= second
            yield first, change

    def _stencil(
        self, which: list[int], steps: Floats
    ) -> tuple[list[tuple[Floats, Floats]], Floats]:
        """Return two moves of each of these parameters, and the variants that they lead to."""
        offsets = [_offsets(self.model, k, self.params[:, k], steps[:, k]) for k in which]
        variants = np.repeat(self.params[None], 2 * len(which), axis=0)
        for i, k in enumerate(which):
            variants[2 * i : 2 * i + 2, :, k] += offsets[i]
        return offsets, variants


class Slopes(NamedTuple):
    """The derivatives of the whitened spectrum, for each row and parameter."""

    centred: Floats  # (rows, parameters, cells), less what only changes the factor
    fisher: Floats  # the expected Hessian of log A, which is 2 / q times the information
    squares: Floats  # its diagonal before centring, beside which an entry is negligible or not
    sizes: Floats  # for the next differences near here


def probe(model: Model, freq: Floats, params: Floats, name: str | None) -> int | None:
    """Return q if the spectrum is a matrix, else None. If `params` has a `name`, it must suit."""
    values = model(freq, params)[0]
    check_hermitian("spectrum", values, freq)
    unusable = ~np.isfinite(_factorise(values[None])[1][0])
    if name is not None and unusable.any():
        at = unusable.argmax()
        wanted, found = "positive", f"{values[at]} at frequency {freq[at]:g}"
        if values.ndim > 1:
            wanted, found = "positive definite", "not"
        raise ValueError(
            f"spectrum must be finite and {wanted}, but with {name}={params[0].tolist()} "
            f"it is {found}"
        )
    return values.shape[-1] if values.ndim > 1 else None


def _factorise(values: NDArray[Any]) -> tuple[NDArray[Any], Floats]:
    """Return what whitens, and the log-determinants. Matrices come one row at a time."""
    if values.ndim == 2:
        return 1 / values, np.log(values)
    try:
        factor = np.linalg.cholesky(values)
        log_det = 2 * np.log(factor.diagonal(axis1=-2, axis2=-1).real).sum(axis=-1)
        return np.linalg.inv(factor), log_det
    except np.linalg.LinAlgError:
        return np.full_like(values, np.nan), np.full(values.shape[:2], np.nan)


def _offsets(model: Model, k: int, value: Floats, step: Floats) -> tuple[Floats, Floats]:
    """Return two moves of parameter k that stay in bounds: one to each side if there is room."""
    lower, upper = model.lower[k], model.upper[k]
    step = np.minimum(np.maximum(step, 4 * np.spacing(np.abs(value))), (upper - lower) / 4)
    step = np.where(value + step > upper, -step, step)
    other = np.where((lower <= value - step) & (value - step <= upper), -step, 2 * step)
    return (value + step) - value, (value + other) - value


def _largest(cells: Floats) -> Floats:
    largest: Floats = np.abs(cells).max(axis=-1)
    return largest
