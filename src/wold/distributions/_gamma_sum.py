"""The exact law of a weighted sum of logarithms of gamma variables."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wold._base import arguments, limits
from wold._base.types import Floats
from wold.distributions._edgeworth import Edgeworth
from wold.distributions._inversion import Inversion, Saddlepoint
from wold.distributions._law import Law
from wold.distributions._pearson import Pearson
from wold.distributions._tails import Tail, TailedLaw

# log gamma(a (1 + z)) less its tangent at z = 0 comes from its Taylor series within this radius.
# The difference itself would lose as many digits as the count or the shape has.
_SERIES_RADIUS = 1 / 8
_SERIES_POWERS = np.arange(2, 20)[:, None]


class GammaSum(TailedLaw):
    """The exact law of a statistic of Gaussian white noise, with its approximations.

    It is the law of a constant plus ``weight * log(G)`` summed over independent gamma variables G.
    Its cumulant generating function is a multiple of s plus::

        sum(count * (loggamma(shape + weight * s) - loggamma(shape)))
    """

    _end_power: float | None = None

    def __init__(
        self,
        terms: Sequence[tuple[float, float, float]] | Floats,
        mean: float = 0.0,
        name: str | None = None,
    ) -> None:
        """Make the law from its terms.

        Parameters
        ----------
        terms : sequence of (count, weight, shape)
            There are `count` variables with this weight and shape. Counts must not be negative,
            unless a subclass deals with the finite end that the law then has.
        mean : float, default 0
            It fixes the constant.
        name : str, optional
            The repr.
        """
        from scipy.special import zeta  # noqa: PLC0415 (loads on first use)

        rows = arguments.finite_array("terms", terms).reshape(-1, 3)
        rows = rows[(rows[:, 0] != 0) & (rows[:, 1] != 0)]
        counts, weights, shapes = self._counts, self._weights, self._shapes = rows.T
        if not rows.size or shapes.min() <= 0 or (counts.min() < 0 and self._end_power is None):
            raise ValueError(f"terms need positive counts and shapes and a weight, but are {terms}")
        self._series = zeta(_SERIES_POWERS, shapes) * (-shapes) ** _SERIES_POWERS / _SERIES_POWERS
        variance = float(counts @ (weights**2 * zeta(2, shapes)))
        super().__init__(name or f"GammaSum({rows.tolist()}, mean={mean})", mean, variance)

    def cumulants(self, order: int) -> Floats:
        """Return the first `order` cumulants: the mean, the variance and so on.

        After the mean, the r-th is ``sum(count * weight**r * polygamma(r - 1, shape))``.

        Parameters
        ----------
        order : int
            How many cumulants to return.

        Examples
        --------
        >>> import wold
        >>> law = wold.distributions.davis_jones(100)
        >>> law.cumulants(2).round(3)
        array([0.567, 0.013])
        """
        order = arguments.integer("order", order, least=1, most=limits.CUMULANTS)
        with np.errstate(under="ignore"):
            return np.array([self._cgf(np.zeros(1), r)[0] for r in range(1, order + 1)])

    def saddlepoint(self) -> Law:
        """Return the saddlepoint approximation, whose relative error stays small in the tails.

        ``cdf(x) = Phi(w + log(u / w) / w)``, where s solves ``K'(s) = x`` for the cumulant
        generating function K, ``w = sign(s) sqrt(2 (s x - K(s)))`` and ``u = s sqrt(K''(s))``.

        Examples
        --------
        >>> import wold
        >>> law = wold.distributions.davis_jones(100)
        >>> print(law.saddlepoint().sf(law.isf(0.25)).round(2))
        0.25
        """
        return Saddlepoint(self)

    def pearson(self) -> Pearson:
        """Return the Pearson curve with the same four moments.

        Examples
        --------
        >>> import wold
        >>> law = wold.distributions.davis_jones(100)
        >>> print(law.pearson().sf(law.isf(0.25)).round(2))
        0.25
        """
        mean, variance, third, fourth = self.cumulants(4)
        return Pearson(mean, variance, third / variance**1.5, fourth / variance**2)

    def edgeworth(self, order: int = 4) -> Edgeworth:
        """Return the Edgeworth series on the first `order` cumulants.

        Parameters
        ----------
        order : int, default 4
            How many cumulants the series matches; at least 2.

        Examples
        --------
        >>> import wold
        >>> law = wold.distributions.davis_jones(100)
        >>> print(law.edgeworth().sf(law.isf(0.25)).round(2))
        0.25
        """
        return Edgeworth(self.cumulants(arguments.integer("order", order, 2, limits.CUMULANTS)))

    def normal(self) -> Law:
        """Return the normal law with the same mean and variance.

        Examples
        --------
        >>> import wold
        >>> law = wold.distributions.davis_jones(100)
        >>> print(law.normal().sf(law.isf(0.25)).round(1))
        0.3
        """
        return self.edgeworth(2)

    def _make_tail(self, side: int) -> Tail:
        return Inversion(self, side).exact()

    def _pole(self, side: int) -> float:
        towards = side * self._weights < 0
        return float(np.abs(self._shapes / self._weights)[towards].min(initial=math.inf))

    def _cgf(self, s: NDArray[Any], derivative: int, about: Floats | float = 0.0) -> NDArray[Any]:
        from scipy.special import zeta  # noqa: PLC0415 (loads on first use)

        shifts = s[..., None] * self._weights
        factors = self._counts * self._weights**derivative
        if derivative >= 2:
            sign_and_factorial = (-1) ** derivative * float(math.factorial(derivative - 1))
            return np.asarray(
                zeta(derivative, self._shapes + shifts) @ factors * sign_and_factorial
            )
        tangent = (self._mean - about) * (1 if derivative else s)
        return np.asarray(self._beyond_tangent(shifts, derivative) @ factors + tangent)

    def _beyond_tangent(self, shifts: NDArray[Any], derivative: int) -> NDArray[Any]:
        """Return ``loggamma(a + shift) - loggamma(a) - shift * digamma(a)``, or its derivative."""
        from scipy.special import loggamma, psi  # noqa: PLC0415 (loads on first use)

        a = self._shapes
        far = np.abs(shifts) >= _SERIES_RADIUS * a
        z = np.where(far, 0, shifts / a)
        value = np.zeros_like(z)
        for coefficients in (self._series * _SERIES_POWERS / a if derivative else self._series)[
            ::-1
        ]:
            value += coefficients
            value *= z
        term, shift = np.nonzero(far)[-1], shifts[far]
        if derivative:
            value[far] = psi(a[term] + shift) - psi(a)[term]
        else:
            value *= z
            value[far] = loggamma(a[term] + shift) - loggamma(a)[term] - shift * psi(a)[term]
        return value
