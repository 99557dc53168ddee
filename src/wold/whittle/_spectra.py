"""Spectra that are ready to fit."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wold._arima.polynomials import AR, MA, roots_beyond
from wold._base import arguments, limits
from wold._base.types import Floats
from wold._binding import core
from wold._results.field_types import FloatOrArray


class Circle(NamedTuple):
    """What a ready spectrum needs of its frequencies, kept so that it is computed once."""

    z: NDArray[np.complex128]  # exp(-2 pi i freq)
    chord: Floats  # |1 - z|

    @classmethod
    def at(cls, freq: Floats) -> "Circle":
        return cls(np.exp(-2j * np.pi * freq), np.abs(2 * np.sin(np.pi * freq)))


class ReadySpectrum(ABC):
    """A spectrum that knows its parameters: their names, their bounds and where to start."""

    @property
    @abstractmethod
    def param_names(self) -> tuple[str, ...]:
        """The parameters, in order."""

    @property
    @abstractmethod
    def bounds(self) -> tuple[tuple[float, float], ...]:
        """The default (lower, upper) of each parameter."""

    @property
    def _held_at_first(self) -> int | None:
        """A parameter that can stand in for others, and so lead the search to a false minimum."""
        return None

    def __call__(self, freq: ArrayLike, params: ArrayLike) -> FloatOrArray:
        """Return the spectrum at `freq`, up to a factor.

        Parameters
        ----------
        freq : float or array_like
            Frequencies in cycles per sample.
        params : array_like, shape (..., parameters)
            The values of `param_names`. The result has their leading axes, then those of `freq`.

        Examples
        --------
        >>> import wold
        >>> wold.whittle.arfima(1, 0)([0.25, 0.5], [0, 0.5]).round(3)
        array([0.8  , 0.444])
        """
        at = arguments.finite_array("freq", freq)
        given = np.atleast_1d(np.asarray(params, np.float64))
        if given.shape[-1] != len(self.param_names):
            raise ValueError(
                f"{self!r} has the parameters {self.param_names}, but {given.shape[-1]} were given"
            )
        with np.errstate(divide="ignore"):
            values = self._evaluate(Circle.at(at.ravel()), given.reshape(-1, given.shape[-1]))
        return cast("FloatOrArray", values.reshape(given.shape[:-1] + at.shape)[()])

    @abstractmethod
    def _evaluate(self, circle: Circle, params: Floats) -> Floats:
        """The last axes are frequency and parameter, and the others broadcast."""

    @abstractmethod
    def _reflect(self, params: Floats) -> tuple[Floats, NDArray[np.bool_]]:
        """Return the stationary, invertible parameters with the same spectrum up to a factor.

        With them comes a mask of those whose polynomial has a root on the unit circle.
        """


@dataclass(frozen=True, repr=False)
class _Arfima(ReadySpectrum):
    p: int
    q: int

    @property
    def param_names(self) -> tuple[str, ...]:
        return ("d", *_lag_names("ar", self.p), *_lag_names("ma", self.q))

    @property
    def bounds(self) -> tuple[tuple[float, float], ...]:
        return ((-0.5, 1.0), *[(-np.inf, np.inf)] * (self.p + self.q))

    @property
    def _held_at_first(self) -> int | None:
        return 0 if self.p + self.q else None

    def __repr__(self) -> str:
        return f"arfima({self.p}, {self.q})"

    def _evaluate(self, circle: Circle, params: Floats) -> Floats:
        values: Floats = circle.chord ** (-2 * params[..., :1])
        if self.p:
            values /= _gain(-params[..., 1 : 1 + self.p], circle)
        if self.q:
            values *= _gain(params[..., 1 + self.p :], circle)
        return values

    def _reflect(self, params: Floats) -> tuple[Floats, NDArray[np.bool_]]:
        params, on_circle = params.copy(), np.zeros(params.shape, np.bool_)
        for part, sign in (slice(1, 1 + self.p), AR), (slice(1 + self.p, None), MA):
            params[:, part], _, on_circle[:, part] = _reflect_roots(params[:, part], sign)
        return params, on_circle


@dataclass(frozen=True, repr=False)
class _ArPlusNoise(ReadySpectrum):
    p: int

    @property
    def param_names(self) -> tuple[str, ...]:
        return (*_lag_names("ar", self.p), "noise_ratio")

    @property
    def bounds(self) -> tuple[tuple[float, float], ...]:
        return (*[(-np.inf, np.inf)] * self.p, (0.0, np.inf))

    def __repr__(self) -> str:
        return f"ar_plus_noise({self.p})"

    def _evaluate(self, circle: Circle, params: Floats) -> Floats:
        return 1 / _gain(-params[..., :-1], circle) + params[..., -1:]

    def _reflect(self, params: Floats) -> tuple[Floats, NDArray[np.bool_]]:
        params, on_circle = params.copy(), np.zeros(params.shape, np.bool_)
        params[:, :-1], lost_gain, on_circle[:, :-1] = _reflect_roots(params[:, :-1], AR)
        params[:, -1] *= lost_gain
        return params, on_circle


def arfima(p: int, q: int) -> ReadySpectrum:
    """Return the spectrum of a fractionally integrated ARMA(p, q), for `fit_whittle`.

    With ``z = exp(-2 pi i freq)`` it is::

        |1 - z|^(-2 d) |1 + ma1 z + ...|^2 / |1 - ar1 z - ...|^2

    Parameters
    ----------
    p, q : int
        The orders of the AR and MA parts.

    Returns
    -------
    callable
        ``spectrum(freq, params)``, where `params` is (d, ar1, ..., ma1, ...). It has
        ``.param_names`` and ``.bounds``, which keep d from -0.5 to 1. The series is stationary
        if d < 0.5, and its Hurst exponent is then d + 0.5.

    Examples
    --------
    >>> from wold.whittle import arfima
    >>> arfima(1, 1).param_names
    ('d', 'ar1', 'ma1')
    >>> arfima(0, 0)([1 / 6, 1 / 2], [0.5])
    array([1. , 0.5])
    """
    return _Arfima(
        arguments.integer("p", p, most=limits.SEARCHED_ORDER),
        arguments.integer("q", q, most=limits.SEARCHED_ORDER),
    )


def ar_plus_noise(p: int) -> ReadySpectrum:
    """Return the spectrum of an AR(p) signal observed with white noise, for `fit_whittle`.

    With ``z = exp(-2 pi i freq)`` it is::

        1 / |1 - ar1 z - ...|^2 + noise_ratio

    Parameters
    ----------
    p : int
        The order of the signal, at least 1.

    Returns
    -------
    callable
        ``spectrum(freq, params)``, where `params` is (ar1, ..., noise_ratio). It has
        ``.param_names`` and ``.bounds``, which keep the ratio from being negative. In a fit,
        ``scale`` is the variance of the signal's innovations, and ``scale * noise_ratio`` that
        of the noise.

    Examples
    --------
    >>> from wold.whittle import ar_plus_noise
    >>> ar_plus_noise(1)([0, 0.25], [0.5, 2])
    array([6. , 2.8])
    """
    return _ArPlusNoise(arguments.integer("p", p, least=1, most=limits.SEARCHED_ORDER))


def _lag_names(part: str, order: int) -> list[str]:
    return [f"{part}{lag}" for lag in range(1, order + 1)]


def _gain(coefficients: Floats, circle: Circle) -> Floats:
    """Return |1 + c[0] z + c[1] z^2 + ...|^2 as a sum of squares, which is accurate near zero."""
    polynomial = coefficients[..., -1:] * circle.z
    for k in reversed(range(coefficients.shape[-1] - 1)):
        polynomial.real += coefficients[..., k, None]
        polynomial *= circle.z
    gain: Floats = (polynomial.real + 1) ** 2 + polynomial.imag**2
    return gain


def _reflect_roots(coefficients: Floats, sign: int) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Move roots out of the unit circle.

    Returns the new coefficients, the old gain over the new, and a column that marks the rows with
    a root on the circle.
    """
    coefficients = coefficients.copy()
    count, order = coefficients.shape
    lost_gain = np.ones(count)
    rows = np.flatnonzero(~roots_beyond(coefficients, sign, 1))
    if rows.size:
        companion = np.tile(np.eye(order, k=-1), (rows.size, 1, 1))
        companion[:, 0] = -sign * coefficients[rows]
        inverse_roots = np.linalg.eigvals(companion)
        excess = np.maximum(np.abs(inverse_roots), 1) ** 2
        polynomial = np.tile(np.eye(1, order + 1, dtype=complex), (rows.size, 1))
        for root in (inverse_roots / excess).T:
            polynomial[:, 1:] -= root[:, None] * polynomial[:, :-1]
        coefficients[rows] = sign * polynomial[:, 1:].real
        lost_gain[rows] = excess.prod(axis=1)
    return coefficients, lost_gain, ~roots_beyond(coefficients, sign, core.BOUNDARY_RADIUS)[:, None]
