"""Laws held as piecewise polynomials of the logarithms of their two tails.

An absolute error in the logarithm is a relative error in the probability, however small that is.
The density is the derivative of the same polynomials and a quantile is their root, so all agree.
"""

import math
from abc import abstractmethod
from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from wold._base.types import Floats, Integers
from wold.distributions._law import LOWER, UPPER, Law
from wold.distributions._roots import solve_increasing

DEPTH = 800.0  # a tail is followed down to about exp(-DEPTH), safely below the least double

_FIRST_PIECES = 3  # enough for the usual quantiles, and cheaper together than one by one
_SIZE = 20
NODES = chebyshev.chebpts1(_SIZE)  # where each piece, mapped to [-1, 1], is computed
TO_CHEBYSHEV = np.linalg.inv(chebyshev.chebvander(NODES, _SIZE - 1))
# Powers are safe because the Chebyshev coefficients fall faster than these entries grow.
_TO_POWERS = np.transpose(
    [np.pad(chebyshev.cheb2poly(row), (0, _SIZE - 1 - k)) for k, row in enumerate(np.eye(_SIZE))]
)


class Tail:
    """The logarithm of ``P(Y > y)`` from the mean outwards. Pieces are computed on first use.

    Parameters
    ----------
    edges : ndarray
        The ends of the pieces, increasing.
    compute : callable
        Takes the numbers of some pieces, and returns the logarithm at their `NODES`, a row each.
    origin : float
        Y is ``X - origin`` for the upper tail of X, and ``origin - X`` for the lower.
    power : float, optional
        If given, Y ends at 0, and past the last edge its tail is proportional to ``(-y)**power``.
        If not, the tail is 0 there.
    """

    def __init__(
        self,
        edges: Floats,
        compute: Callable[[Integers], Floats],
        origin: float,
        power: float | None = None,
    ) -> None:
        self.origin = origin
        self._edges, self._compute, self._power = edges, compute, power
        self._middles, self._halves = middles_and_halves(edges)
        self._coefficients = np.zeros((_SIZE, len(edges) - 1))
        self._ready = np.zeros(len(edges) - 1, bool)

    def log_probability(self, y: Floats) -> Floats:
        log = _horner(self._coefficients, *self._locate(y))
        past = y > self._edges[-1]
        if self._power is None:
            log[past] = -np.inf
        elif past.any():
            with np.errstate(divide="ignore"):
                log[past] += self._power * np.log(np.maximum(y[past] / self._edges[-1], 0))
        return np.minimum(log, 0)

    def density(self, y: Floats) -> Floats:
        pieces, t = self._locate(y)
        slopes = self._coefficients[1:] * np.arange(1, _SIZE)[:, None]
        hazard = np.abs(_horner(slopes, pieces, t)) / self._halves[pieces]
        density: Floats = np.exp(_horner(self._coefficients, pieces, t)) * hazard
        past = y > self._edges[-1]
        if self._power is not None:
            near = past & (y <= 0) & (density > 0)
            with np.errstate(divide="ignore"):
                density[near] *= np.abs(y[near] / self._edges[-1]) ** (self._power - 1)
            past &= ~near
        density[past] = 0
        return density

    def log_total(self) -> float:
        """Return the logarithm of the whole tail's probability."""
        return float(self._at_edges(_FIRST_PIECES)[0])

    def quantile(self, log: Floats) -> Floats:
        count, most = _FIRST_PIECES, len(self._ready)
        while (levels := self._at_edges(min(count, most)))[-1] > log.min() and count < most:
            count *= 2
        target = np.clip(log, levels[-1], levels[0])
        pieces = np.searchsorted(-levels[1:-1], -target)
        inner, outer = levels[pieces], levels[pieces + 1]
        coefficients = self._coefficients.T[pieces]
        slopes = coefficients[:, 1:] * np.arange(1, _SIZE)

        def excess(t: Floats) -> tuple[Floats, Floats]:
            powers = np.vander(t, _SIZE, increasing=True)
            value = np.einsum("ij,ij->i", coefficients, powers)
            return target - value, -np.einsum("ij,ij->i", slopes, powers[:, :-1])

        start = 2 * (target - inner) / (outer - inner) - 1
        t = solve_increasing(excess, start, low=-1, high=1, scale=1)
        y: Floats = self._middles[pieces] + self._halves[pieces] * t
        if self._power is not None:
            y *= np.exp(np.minimum(log - target, 0) / self._power)
        return y

    def _at_edges(self, count: int) -> Floats:
        """Return the logarithm at the edges of the first `count` pieces."""
        self._prepare(np.arange(count))
        coefficients = self._coefficients[:, :count]
        first = coefficients[::2, 0].sum() - coefficients[1::2, 0].sum()
        return np.append(first, coefficients.sum(axis=0))

    def _locate(self, y: Floats) -> tuple[Integers, Floats]:
        y = np.minimum(y, self._edges[-1])
        pieces = np.searchsorted(self._edges[1:-1], y)
        self._prepare(pieces)
        return pieces, (y - self._middles[pieces]) / self._halves[pieces]

    def _prepare(self, pieces: Integers) -> None:
        missing = np.flatnonzero(np.bincount(pieces[~self._ready[pieces]]))
        if missing.size:
            self._coefficients[:, missing] = _TO_POWERS @ (TO_CHEBYSHEV @ self._compute(missing).T)
            self._ready[missing] = True  # last, so that another thread never reads half a piece


class TailedLaw(Law):
    """A law computed from its two tails, which meet at the mean."""

    def __init__(self, name: str, mean: float, variance: float) -> None:
        super().__init__(name, mean, variance)
        self._tails: dict[int, Tail] = {}

    @abstractmethod
    def _make_tail(self, side: int) -> Tail: ...

    def _tail(self, side: int) -> Tail:
        if side not in self._tails:
            with np.errstate(under="ignore"):
                self._tails[side] = self._make_tail(side)
        return self._tails[side]

    def _density(self, x: Floats) -> Floats:
        density = np.empty_like(x)
        for side, chosen in ((LOWER, x < self._mean), (UPPER, x >= self._mean)):
            if chosen.any():
                tail = self._tail(side)
                density[chosen] = tail.density(side * (x[chosen] - tail.origin))
        return density

    def _probability(self, x: Floats, side: int) -> Floats:
        probability = np.empty_like(x)
        for half, chosen in ((LOWER, x < self._mean), (UPPER, x >= self._mean)):
            if chosen.any():
                tail = self._tail(half)
                log = tail.log_probability(half * (x[chosen] - tail.origin))
                probability[chosen] = np.exp(log) if half == side else np.abs(np.expm1(log))
        return probability

    def _quantile(self, q: Floats, side: int) -> Floats:
        x = np.empty_like(q)
        near = q <= math.exp(self._tail(side).log_total())
        for half, chosen, log in ((side, near, np.log(q)), (-side, ~near, np.log1p(-q))):
            if chosen.any():
                tail = self._tail(half)
                x[chosen] = tail.origin + half * tail.quantile(log[chosen])
        return x


def middles_and_halves(edges: Floats) -> tuple[Floats, Floats]:
    halves = np.diff(edges) / 2
    return edges[:-1] + halves, halves


def _horner(coefficients: Floats, pieces: Integers, t: Floats) -> Floats:
    value: Floats = coefficients[-1][pieces]
    for row in coefficients[-2::-1]:
        value *= t
        value += row[pieces]
    return value
