"""Whittle's objective and its slopes, the same for numbers and for q by q matrices.

With F the spectrum, I the periodogram and means over frequency, the objective is log A, where::

    A = mean(tr(F^-1 I) / q) * exp(mean(log det F) / q)

Everything is first whitened: X becomes L^-1 X L^-H, where F = L L^H, which for one series is X / F.
The real part of a Hermitian matrix plus its imaginary part is a real array, and the dot product of
two such is the trace of the matrices' product. So each mean of a trace is one weighted sum over a
flat last axis of "cells", q^2 to a frequency.

Where a spectrum is not positive, the results are NaN. Callers turn off NumPy's warnings.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats
from wold.whittle._model import Model, check_hermitian

# Difference steps aim to change the spectrum by this share: the cube root of the rounding error.
_STEP = 1e-5
_LEAST_CHANGE, _MOST_CHANGE = 1e-7, 1e-3
_MOST_RESIZINGS = 8


class Grid:
    """Frequencies in (0, 1/2], with the weights that take a mean over them."""

    def __init__(self, freq: Floats, weights: Floats, dimension: int) -> None:
        self.freq, self.weights, self.dimension = freq, weights, dimension
        self.cell_weights = np.repeat(weights / dimension, dimension**2)
        self.identity = np.tile(np.eye(dimension).ravel(), freq.size)
        self.mean_trace = self.cell_weights * self.identity  # per series

    @classmethod
    def fourier(cls, n: int, dimension: int) -> "Grid":
        """The n - 1 nonzero Fourier frequencies, each but 1/2 standing for its mirror image too."""
        weights = np.full(n // 2, 2 / (n - 1))
        if n % 2 == 0:
            weights[-1] /= 2
        return cls(np.fft.rfftfreq(n)[1:].astype(np.float64), weights, dimension)


class Point:
    """The spectra of some rows of parameters."""

    def __init__(self, model: Model, grid: Grid, params: Floats) -> None:
        self.model, self.grid, self.params = model, grid, params
        self.values = model(grid.freq, params)
        self._inverse_factor, log_det = _factorise(self.values)
        self.log_level: Floats = log_det @ grid.weights / grid.dimension

    def __getitem__(self, rows: NDArray[Any]) -> "Point":
        picked = object.__new__(Point)
        picked.model, picked.grid = self.model, self.grid
        for name in "params", "values", "_inverse_factor", "log_level":
            setattr(picked, name, getattr(self, name)[rows])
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
        value: Floats = np.log(self.whiten(power) @ self.grid.mean_trace) + self.log_level
        return value

    def gradient(self, power: NDArray[Any], slopes: "Slopes") -> Floats:
        """Return the gradient of log A."""
        ratio = self.whiten(power)
        ratio *= self.grid.cell_weights / (ratio @ self.grid.mean_trace)[:, None]
        return -(slopes.centred @ ratio[:, :, None])[:, :, 0]

    def units(self) -> Floats:
        """Return a size for each parameter: its own, or more if the spectrum barely feels that."""
        model, params = self.model, self.params
        units = np.where(params == 0, 1, np.abs(params))
        for k in np.flatnonzero(model.free).tolist():
            rows, trial = np.arange(len(params)), units[:, k].copy()
            for _ in range(_MOST_RESIZINGS):
                at = self[rows]
                offset = _offsets(model, k, at.params[:, k], _STEP * trial[rows])[0]
                change = _largest(at._change(k, offset))
                numb = change < _LEAST_CHANGE
                units[rows[~numb], k] = (trial[rows] * np.fmax(_STEP / change, 1))[~numb]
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
        for k in np.flatnonzero(self.model.free).tolist():
            slopes[:, k], change = self._difference(k, steps[:, k])
            rows = np.arange(len(slopes))
            for _ in range(_MOST_RESIZINGS):
                coarse = ~(change <= _MOST_CHANGE)
                rows, change = rows[coarse], change[coarse]
                if not rows.size:
                    break
                steps[rows, k] *= np.where(change < 1, _STEP / change, 1e-2)
                slopes[rows, k], change = self[rows]._difference(k, steps[rows, k])
        means = slopes @ grid.mean_trace
        slopes -= means[:, :, None] * grid.identity
        fisher = (slopes * grid.cell_weights) @ slopes.swapaxes(1, 2)
        squares = fisher.diagonal(axis1=1, axis2=2) + means**2
        return Slopes(slopes, fisher, squares, np.fmin(sizes, 1 / _largest(slopes)))

    def _difference(self, k: int, step: Floats) -> tuple[Floats, Floats]:
        """Return the slope of a parabola through three points, and the change across it."""
        a, b = _offsets(self.model, k, self.params[:, k], step)
        first, second = self._change(k, a), self._change(k, b)
        change = np.maximum(_largest(first), _largest(second))
        first *= (b / a / (b - a))[:, None]
        second *= (a / b / (b - a))[:, None]
        first -= second
        return first, change

    def _change(self, k: int, offset: Floats) -> Floats:
        moved = self.params.copy()
        moved[:, k] += offset
        return self.whiten(self.model(self.grid.freq, moved) - self.values)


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
