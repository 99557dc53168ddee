"""A user's spectrum with its parameters and their bounds, checked."""

import copy
import reprlib
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from wold._base import arguments
from wold._base.types import Floats
from wold.whittle._spectra import ReadySpectrum

Spectrum: TypeAlias = Callable[[Floats, Floats], Any]

_ASYMMETRY_FROM_ROUNDING = 1e-6


class Model:
    """A spectrum of `size` parameters, evaluated for many rows of them at once."""

    def __init__(self, spectrum: Spectrum, size: int, vectorized: bool, bounds: Any = None) -> None:
        if not callable(spectrum):
            raise TypeError(
                f"spectrum must be a function of (freq, params), but is {reprlib.repr(spectrum)}"
            )
        self.ready = spectrum if isinstance(spectrum, ReadySpectrum) else None
        self.names = tuple(f"param{k}" for k in range(size))
        if self.ready is not None:
            self.names = self.ready.param_names
            self.ready([], np.zeros(size))  # refuses the wrong number of parameters
        self.lower, self.upper = _read_bounds(bounds, self.names)
        self._spectrum = spectrum
        self._vectorized = arguments.flag("vectorized", vectorized) or self.ready is not None

    @property
    def free(self) -> NDArray[np.bool_]:
        """Which parameters are estimated, and not held by equal bounds."""
        return self.lower < self.upper

    def __call__(self, freq: Floats, params: Floats) -> NDArray[Any]:
        """Return (rows, frequencies), or (rows, frequencies, q, q)."""
        freq, params = freq.copy(), params.copy()  # the function may write to them
        if self._vectorized:
            return read_values("spectrum", self._spectrum(freq, params), (len(params), freq.size))
        return np.array(
            [read_values("spectrum", self._spectrum(freq.copy(), p), freq.shape) for p in params]
        )

    def holding(self, k: int, value: float) -> "Model":
        """Return the same model with parameter k fixed."""
        held = copy.copy(self)
        held.lower, held.upper = self.lower.copy(), self.upper.copy()
        held.lower[k] = held.upper[k] = value
        return held

    def reflect(self, params: Floats) -> tuple[Floats, NDArray[np.bool_]]:
        """Move a ready spectrum's roots out of the unit circle, where the bounds allow.

        Returns the parameters, and a mask of those whose polynomial has a root on the circle.
        """
        if self.ready is None:
            return params, np.zeros(params.shape, np.bool_)
        moved, on_circle = self.ready._reflect(params)
        allowed = ((self.lower <= moved) & (moved <= self.upper)).all(axis=1, keepdims=True)
        return np.where(allowed, moved, params), on_circle & allowed

    def check_inside(self, params: Floats) -> None:
        outside = np.argwhere((params < self.lower) | (params > self.upper))
        if outside.size:
            row, k = outside[0]
            raise ValueError(
                f"start has {self.names[k]} = {params[row, k]}, which is outside its bounds "
                f"({self.lower[k]}, {self.upper[k]})"
            )


def read_values(name: str, returned: Any, shape: tuple[int, ...]) -> NDArray[Any]:
    """Check what a function of frequency returned: real numbers, or square matrices."""
    values = np.asarray(returned)
    if values.shape == shape and values.dtype == np.float64:
        return values
    if values.dtype.kind not in "biufc":
        raise TypeError(f"{name} must return numbers, but returned {reprlib.repr(returned)}")
    if values.ndim == 0:
        values = np.full(shape, values)
    matrix = values.shape[len(shape) :]
    if values.shape[: len(shape)] != shape or matrix not in ((), values.shape[-1:] * 2):
        axes = "frequencies" if len(shape) == 1 else "rows of params, frequencies"
        raise ValueError(
            f"{name} must return an array of shape ({axes}) = {shape}, with (q, q) after that "
            f"for multiple series, but returned shape {values.shape}"
        )
    if matrix:
        return values.astype(np.complex128, copy=False)
    if values.dtype.kind == "c":
        if (np.abs(values.imag) > _ASYMMETRY_FROM_ROUNDING * np.abs(values.real)).any():
            raise ValueError(f"{name} returned complex values; did you mean abs(...) ** 2?")
        values = values.real
    return values.astype(np.float64, copy=False)


def check_hermitian(name: str, values: NDArray[Any], freq: Floats) -> None:
    """Check matrices of shape (frequencies, q, q), each entry in the units of its two series."""
    if values.ndim == 1:
        return
    size = np.abs(values).max(axis=0)
    units = np.sqrt(size.diagonal())
    allowed = _ASYMMETRY_FROM_ROUNDING * (np.outer(units, units) + size)
    wrong = np.argwhere(np.abs(values - values.conj().swapaxes(1, 2)) > allowed)
    if wrong.size:
        at, i, j = wrong[0]
        raise ValueError(
            f"{name} must return Hermitian matrices, but at frequency {freq[at]:g} entry "
            f"[{i}, {j}] is not the conjugate of entry [{j}, {i}]"
        )


def read_params(name: str, given: Any, series: int | None = None) -> Floats:
    """Return one row of parameters, or if `series` is given perhaps a row for each.

    Only those may be NaN, so that a batch's estimates can be the start of its next fit.
    """
    try:
        array = np.asarray(given)
    except ValueError:
        array = np.array(None)
    if series is not None and array.ndim == 2 and len(array) == series and array.dtype.kind == "f":
        return array.astype(np.float64)
    params = np.atleast_1d(arguments.finite_array(name, given))
    if params.ndim > 1 and (params.ndim > 2 or len(params) != series):
        wanted = "(parameters,)" + ("" if series is None else f" or ({series}, parameters)")
        raise ValueError(f"{name} must have shape {wanted}, but has shape {params.shape}")
    return np.atleast_2d(params)


def _read_bounds(bounds: Any, names: tuple[str, ...]) -> tuple[Floats, Floats]:
    size = len(names)
    if bounds is None:
        return np.full(size, -np.inf), np.full(size, np.inf)
    try:
        if hasattr(bounds, "lb"):  # scipy.optimize.Bounds
            bounds = zip(*(np.broadcast_to(b, size) for b in (bounds.lb, bounds.ub)), strict=True)
        pairs = [
            (-np.inf if low is None else float(low), np.inf if high is None else float(high))
            for low, high in bounds
        ]
    except (TypeError, ValueError):
        raise TypeError(
            "bounds must be a list with a pair (lower, upper) for each parameter, such as "
            f"[(-1, 1), (0, None)], but is {reprlib.repr(bounds)}"
        ) from None
    if len(pairs) != size:
        raise ValueError(f"bounds has {len(pairs)} pairs, but the parameters are {names}")
    for name, (low, high) in zip(names, pairs, strict=True):
        if not (low <= high and low < np.inf and high > -np.inf):
            raise ValueError(f"the bounds of {name} are ({low}, {high}), which allow no value")
    lower, upper = np.array(pairs).reshape(size, 2).T
    return lower, upper
