"""Tail probabilities from a cumulant generating function K, exactly or by the saddlepoint."""

import math
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats, Integers
from wold.distributions._law import LOWER
from wold.distributions._roots import solve_increasing
from wold.distributions._tails import DEPTH, NODES, Tail, TailedLaw, middles_and_halves

# A piece spans at most this many local standard deviations, and this much of log s.
_WIDTH, _LOG_WIDTH = 1.5, 0.5
_SURVEY_STEP = 0.1  # in log s

# The trapezoid rule on a hyperbola errs by about exp(-2 pi angle / step), where the angle is the
# least by which the hyperbola can be turned before the integrand stops decaying on it. A slope of
# tan(pi / 8) is midway between the limits for an exponential tail (0) and a normal one (pi / 4).
_MOST_BEND = math.tan(math.pi / 8)
_STEP = 0.065
_NODE_COUNTS = (48, 72, 112)  # the first is enough for a law that is nearly normal
_NEGLIGIBLE = -60.0  # the logarithm of the integrand over its peak, in the middle of a piece


class Generated(Protocol):
    """A law with a cumulant generating function whose singularities are all real."""

    _end_power: float | None  # if given, X ends below at 0, where its cdf goes as this power

    def mean(self) -> float: ...

    def var(self) -> float: ...

    def support(self) -> tuple[float, float]: ...

    def _pole(self, side: int) -> float:
        """Return how far from 0 the nearest singularity on this side is."""

    def _cgf(self, s: NDArray[Any], derivative: int, about: Floats | float = 0.0) -> NDArray[Any]:
        """Return the function for ``X - about``, or at real `s` one of its derivatives."""


class Inversion:
    """One tail of a law, cut into pieces narrow enough to share a saddlepoint.

    With Y the law's distance from an origin towards this tail, and any s > 0 short of a pole,
    ``P(Y > y)`` is the integral of ``exp(K(s) - s y) / (2 pi i s)`` up a contour through s. Where
    ``K'(s) - 1/s = y`` the integrand peaks on the contour without oscillating, so nothing cancels.
    """

    def __init__(self, law: Generated, side: int) -> None:
        self._law, self._side = law, side
        self._power = law._end_power if side == LOWER else None
        self._origin = law.mean() if self._power is None else 0.0
        s, y = self._survey()
        lengths = np.maximum(np.sqrt(np.diff(s) * np.diff(y)) / _WIDTH, _SURVEY_STEP / _LOG_WIDTH)
        along = np.append(0, np.cumsum(lengths))
        centre = side * (law.mean() - self._origin)
        first, last = np.interp(centre, y, along), along[-1]
        self._edges = np.interp(np.linspace(first, last, math.ceil(last - first) + 1), along, y)
        self._edges[0] = centre
        self._middles, self._halves = middles_and_halves(self._edges)
        self._saddles = np.interp(self._middles, y, s)
        self._farthest = float(s[-1])

    def exact(self) -> Tail:
        return Tail(self._edges, self._integrate, self._origin, self._power)

    def approximate(self) -> Tail:
        return Tail(self._edges, self._approximate, self._origin, self._power)

    def _cgf(self, s: NDArray[Any], derivative: int, y: Floats | float = 0.0) -> NDArray[Any]:
        """Return K for ``Y - y``, or a derivative."""
        about = self._origin + self._side * y
        value: NDArray[Any] = self._law._cgf(self._side * s, derivative, about)
        return -value if self._side == LOWER and derivative % 2 else value

    def _survey(self) -> tuple[Floats, Floats]:
        """Return saddlepoints and their y, from before the mean to the end of the tail."""
        # At a finite end, go on until the tail is a power to within rounding.
        reach = 1e7 if self._power is None else 1e20
        free = np.exp(np.arange(-2, math.log(reach), _SURVEY_STEP)) / math.sqrt(self._law.var())
        s = free / (1 + free / self._law._pole(self._side))
        y = self._cgf(s, 1) - 1 / s
        depth = np.cumsum((s[1:] + s[:-1]) / 2 * np.diff(y))
        count = np.count_nonzero(np.maximum.accumulate(depth) < DEPTH + 50) + 2
        return s[:count], y[:count]

    def _integrate(self, pieces: Integers) -> Floats:
        saddle, middle = self._saddles[pieces, None], self._middles[pieces, None]
        variance = self._cgf(saddle, 2)
        skewness = self._cgf(saddle, 3) / variance**1.5
        # The hyperbola curves as the path of steepest descent does.
        radius = 2 / np.sqrt(variance + saddle**-2)
        bend = np.clip(2 / 3 * skewness, -_MOST_BEND, _MOST_BEND)
        for count in _NODE_COUNTS:
            sinh, cosh = np.sinh(_STEP * np.arange(count)), np.cosh(_STEP * np.arange(count))
            s = saddle + radius * (bend * (cosh - 1) + 1j * sinh)
            exponent = self._cgf(s, 0, middle)
            peak = exponent[:, :1].real.copy()
            exponent -= peak
            # Once the integrand is negligible the contour can turn straight up, where it stays
            # negligible.
            alive = np.logical_and.accumulate(exponent.real > _NEGLIGIBLE, axis=1)
            if not alive[:, -1].any():
                break
        # The half of the contour below the real axis is the mirror image of this one.
        weights = alive * (_STEP / math.pi) * radius * (bend * sinh + 1j * cosh) / s
        weights[:, 0] /= 2
        offsets = self._halves[pieces, None] * NODES
        used = slice(alive.sum(axis=1).max())
        exponents = exponent[:, None, used] - (s - saddle)[:, None, used] * offsets[..., None]
        integrand = np.exp(np.where(alive[:, None, used], exponents, 0))
        integral = (integrand @ weights[:, used, None])[..., 0].imag
        log: Floats = np.log(integral) + peak - saddle * offsets
        return log

    def _approximate(self, pieces: Integers) -> Floats:
        from scipy.special import log_ndtr  # noqa: PLC0415 (loads on first use)

        y = self._middles[pieces, None] + self._halves[pieces, None] * NODES
        s = solve_increasing(
            lambda s: (self._cgf(s, 1, y), self._cgf(s, 2)),
            start=self._saddles[pieces, None] + np.zeros_like(y),
            low=0,
            high=self._farthest,
            scale=0,
        )
        w = np.sqrt(-2 * self._cgf(s, 0, y))
        u = s * np.sqrt(self._cgf(s, 2))
        log: Floats = log_ndtr(-w - np.log(u / w) / w)
        return log


class Saddlepoint(TailedLaw):
    """Barndorff-Nielsen's approximation. Its mean and variance are reported as the exact law's."""

    def __init__(self, law: Generated) -> None:
        super().__init__(f"{law!r}.saddlepoint()", law.mean(), law.var())
        self._law = law

    def support(self) -> tuple[float, float]:
        """Return the least and the greatest possible value."""
        return self._law.support()

    def _make_tail(self, side: int) -> Tail:
        return Inversion(self._law, side).approximate()
