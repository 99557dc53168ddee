"""Pearson's system of curves.

Every type solves one differential equation, and is computed from it in one way. The closed forms
differ by type, and their parameters run to infinity at each boundary and near the normal.
"""

import cmath
import math
import reprlib
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from wold._base import arguments
from wold._base.types import Floats
from wold.distributions._law import LOWER, UPPER
from wold.distributions._tails import (
    DEPTH,
    NODES,
    TO_CHEBYSHEV,
    Tail,
    TailedLaw,
    middles_and_halves,
)

_ROUNDING = 1e-13  # moments this close to a boundary between types, relatively, are on it
_LARGEST_KURTOSIS = 1e12

# Below this power, a tail can come closer to its end than a distance from the mean resolves.
_STEEP_END = 100
_CLOSEST = 1e-20  # relative distance from an end, within which the tail is a power to rounding

# From a function's values at the nodes to its integrals from each node, and last from -1, to 1.
_INTEGRATE = -chebyshev.chebvander(np.append(NODES, -1), len(NODES)) @ chebyshev.chebint(
    TO_CHEBYSHEV, lbnd=1
)


class Pearson(TailedLaw):
    """The curve of Pearson's system that has the given four moments.

    With z the standardised value, g the skewness and k the excess kurtosis, the density solves::

        f'(z) / f(z) = -((c0 + 3 c2) z + c1) / (c0 + c1 z + c2 z^2)
        c0 = 12 + 4 k - 3 g^2,    c1 = g (k + 6),    c2 = 2 k - 3 g^2

    Parameters
    ----------
    mean, variance, skewness, excess_kurtosis : float
        The variance must be positive, and ``excess_kurtosis > skewness**2 - 2``, as it is for
        every continuous law.

    Examples
    --------
    >>> from wold.distributions import Pearson
    >>> exponential = Pearson(1, 1, 2, 6)
    >>> exponential.type, exponential.support()
    ('III', (0.0, inf))
    >>> exponential.sf([1, 2]).round(6)
    array([0.367879, 0.135335])
    """

    def __init__(
        self, mean: float, variance: float, skewness: float, excess_kurtosis: float
    ) -> None:
        mean, variance = _number("mean", mean), _number("variance", variance)
        g, k = _number("skewness", skewness), _number("excess_kurtosis", excess_kurtosis)
        if variance <= 0:
            raise ValueError(f"variance must be positive, but is {variance}")
        if not (g * g - 2) + _ROUNDING * abs(k) < k <= _LARGEST_KURTOSIS:
            raise ValueError(
                f"excess_kurtosis must be above skewness**2 - 2 = {g * g - 2:g} and at most "
                f"{_LARGEST_KURTOSIS:g}, but is {k}"
            )
        super().__init__(f"Pearson({mean:.6g}, {variance:.6g}, {g:.6g}, {k:.6g})", mean, variance)
        c2 = _difference(2 * k, 3 * g * g)
        self._quadratic = _Quadratic(12 + 4 * k - 3 * g * g, g * (k + 6), c2)

    @property
    def type(self) -> str:
        """The type, "I" to "VII" or "normal".

        I is a beta law and II a symmetric one, III a gamma, V an inverse gamma, VI a beta prime
        and VII Student's t, each shifted and scaled. IV is skewed and unbounded on both sides.
        """
        _, c1, c2 = self._quadratic
        if c2 <= 0:
            return ("I" if c1 else "II") if c2 else ("III" if c1 else "normal")
        if not c1:
            return "VII"
        discriminant = self._quadratic.discriminant()
        return "VI" if discriminant > 0 else "IV" if discriminant < 0 else "V"

    def support(self) -> tuple[float, float]:
        """Return the least and the greatest possible value.

        Examples
        --------
        >>> import wold
        >>> uniform = wold.distributions.Pearson(0, 1 / 3, 0, -1.2)
        >>> [round(float(end), 6) for end in uniform.support()]
        [-1.0, 1.0]
        """
        below, above = (self._quadratic.towards(side).end() for side in (LOWER, UPPER))
        return self._mean - self.std() * below, self._mean + self.std() * above

    @cached_property
    def _halves(self) -> dict[int, "_Half"]:
        return {side: _solve(self._quadratic.towards(side)) for side in (LOWER, UPPER)}

    def _make_tail(self, side: int) -> Tail:
        half = self._halves[side]
        log = half.log_areas - np.logaddexp(half.log_total, self._halves[-side].log_total)
        origin = self._mean + side * self.std() * half.origin
        return Tail(self.std() * half.edges, log.__getitem__, origin, half.power)


class _Quadratic(NamedTuple):
    """``c0 + c1 z + c2 z^2``, with c0 positive. The density ends at its real roots."""

    c0: float
    c1: float
    c2: float

    def towards(self, side: int) -> "_Quadratic":
        """Return the quadratic of the law that has this side as its upper one."""
        return _Quadratic(self.c0, side * self.c1, self.c2)

    def discriminant(self) -> float:
        return _difference(self.c1 * self.c1, 4 * self.c0 * self.c2)

    def roots(self) -> list[complex]:
        larger = -(self.c1 + math.copysign(1, self.c1) * cmath.sqrt(self.discriminant())) / 2
        return [top / bottom for top, bottom in ((self.c0, larger), (larger, self.c2)) if bottom]

    def end(self) -> float:
        """Return the least positive root."""
        return min((z.real for z in self.roots() if not z.imag and z.real > 0), default=math.inf)


class _Half(NamedTuple):
    """The standardised curve above its mean, with a density of 1 at the mean."""

    origin: float  # what the edges are measured from
    edges: Floats
    log_areas: Floats  # beyond each node of each piece
    log_total: float
    power: float | None


class _Equation(NamedTuple):
    """``(log f)'(y) = -(n0 + n1 y) / (q0 + q1 y + q2 y^2)``, with y measured from an origin."""

    n0: float
    n1: float
    q0: float
    q1: float
    q2: float

    def denominator(self, y: "Floats | float") -> "Floats | float":
        return self.q0 + y * (self.q1 + y * self.q2)

    def slope(self, y: "Floats | float") -> "Floats | float":
        return -(self.n0 + self.n1 * y) / self.denominator(y)


def _solve(quadratic: _Quadratic) -> _Half:
    c0, c1, c2 = quadratic
    end, steepness = quadratic.end(), math.sqrt(max(quadratic.discriminant(), 0))
    if (c0 + c2) * end < _STEEP_END * steepness:
        origin, power = end, (c0 + c2) * end / steepness
        if abs(power - 1) < _ROUNDING:
            power = 1.0  # the one power with a density at the end that is neither 0 nor infinite
        equation = _Equation((power - 1) * steepness, c0 + 3 * c2, 0, -steepness, c2)
    else:
        origin, power = 0.0, None
        equation = _Equation(c1, c0 + 3 * c2, c0, c1, c2)
    edges = _cut(equation, -origin, [root - origin for root in quadratic.roots()])

    middles, halves = (column[:, None] for column in middles_and_halves(edges))
    rises = halves * equation.slope(middles + halves * NODES) @ _INTEGRATE.T
    log_outer = np.cumsum(rises[:, -1])  # the log density at each piece's outer edge
    log_parts = np.log(halves * np.exp(-rises[:, :-1]) @ _INTEGRATE.T) + log_outer[:, None]
    # In an unbounded tail the remaining area is far below the least double, so a rough value will
    # do.
    log_rest = log_outer[-1] + math.log(halves[-1, 0] if power is None else -edges[-1] / power)
    log_beyond = np.logaddexp.accumulate(np.append(log_rest, log_parts[::-1, -1]))[::-1]
    log_areas = np.logaddexp(log_parts[:, :-1], log_beyond[1:, None])
    return _Half(origin, edges, log_areas, float(log_beyond[0]), power)


def _cut(equation: _Equation, start: float, poles: list[complex]) -> Floats:
    """Return the edges of pieces on which the density is a polynomial to within rounding."""
    y, log_density, edges = start, 0.0, [start]
    while True:
        slope, denominator = float(equation.slope(y)), float(equation.denominator(y))
        curvature = (equation.n1 + slope * (equation.q1 + 2 * equation.q2 * y)) / denominator
        nearest = min((abs(y - pole) for pole in poles), default=math.inf)
        step = 1 / max(3 / nearest, abs(slope) / 4, math.sqrt(abs(curvature)))
        log_density += step * float(equation.slope(y + step / 2))
        y += step
        edges.append(y)
        if log_density + math.log(step) < -DEPTH or (start and y / start < _CLOSEST):
            return np.array(edges)


def _difference(a: float, b: float) -> float:
    return 0.0 if abs(a - b) <= _ROUNDING * abs(a) else a - b


def _number(name: str, value: float) -> float:
    array = arguments.finite_array(name, value)
    if array.ndim:
        raise TypeError(f"{name} must be one number, but is {reprlib.repr(value)}")
    return float(array)
