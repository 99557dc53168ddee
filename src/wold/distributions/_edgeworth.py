"""Edgeworth series and their Cornish-Fisher quantiles.

A series here is a matrix: entry [j, k] multiplies the k-th power of a variable in the term of
order j. The r-th standardised cumulant has order r - 2, as in a mean of n values, where it is
proportional to ``n**(-(r - 2) / 2)``.
"""

import math
import reprlib
from functools import cached_property

import numpy as np
from numpy.polynomial import hermite_e, polynomial
from numpy.typing import ArrayLike

from wold._base import arguments, limits
from wold._base.types import Floats
from wold.distributions._law import Law

_FARTHEST = 40.0  # standard deviations; the normal density is 0 in doubles beyond


class Edgeworth(Law):
    """The Edgeworth series with the given cumulants.

    With z the standardised value, g and k the skewness and excess kurtosis, and He the Hermite
    polynomials, four cumulants give::

        pdf = phi(z) / std * (1 + g He3(z) / 6 + (k He4(z) / 24 + g^2 He6(z) / 72))

    Each further cumulant adds one order. Two give the normal law.

    Parameters
    ----------
    cumulants : array_like
        The mean, the variance and any higher cumulants, in order.

    Notes
    -----
    The series need not be a distribution. `pdf` is the series as it stands, and
    `negative_intervals` says where it is negative. `cdf` and `sf` are clipped to [0, 1].

    `ppf` and `isf` are the Cornish-Fisher series of the same order. They invert `cdf` only to
    that order, and far in a tail they can turn back.

    Examples
    --------
    >>> from wold.distributions import Edgeworth
    >>> series = Edgeworth([0, 1, 0.5])
    >>> series.cdf([-1, 0, 1]).round(4)
    array([0.1587, 0.5332, 0.8413])
    >>> series.negative_intervals().round(2)
    array([[ -inf, -2.72]])
    """

    def __init__(self, cumulants: ArrayLike) -> None:
        values = arguments.finite_array("cumulants", cumulants)
        if values.ndim != 1 or not 2 <= len(values) <= limits.CUMULANTS or values[1] <= 0:
            raise ValueError(
                "cumulants must be a list of the mean, a positive variance and up to "
                f"{limits.CUMULANTS - 2} more, but is {reprlib.repr(cumulants)}"
            )
        listed = ", ".join(f"{value:.6g}" for value in values)
        super().__init__(f"Edgeworth([{listed}])", float(values[0]), float(values[1]))
        with np.errstate(all="ignore"):
            for r in range(len(values)):
                values[r:] /= self.std()  # one power at a time, so that none overflows
            self._terms = _hermite_terms(values[2:])
        self._hermite = self._terms.sum(axis=0)
        if not np.isfinite(self._hermite).all():
            raise ValueError(f"the series overflows: {self} has too small a variance for the rest")

    def negative_intervals(self) -> Floats:
        """Return where the density is negative: a row (from, to) each, and none if it never is.

        Only sign changes within 40 standard deviations count, since beyond it the density is 0.

        Examples
        --------
        >>> import wold
        >>> wold.distributions.Edgeworth([0, 1, 1]).negative_intervals().round(2)
        array([[ -inf, -2.36]])
        """
        from scipy.optimize import brentq  # noqa: PLC0415 (loads on first use)

        # The companion matrix's roots are only hints, since tiny last terms make them inexact.
        series = hermite_e.HermiteE(self._hermite)
        hints = series.trim(1e-200).deriv().roots().real
        z = np.union1d(np.linspace(-_FARTHEST, _FARTHEST, 801), hints[np.abs(hints) < _FARTHEST])
        negative = series(z) < 0
        ends = [
            brentq(lambda z: float(series(z)), z[i], z[i + 1])
            for i in np.flatnonzero(np.diff(negative))
        ]
        ends = [-math.inf] * int(negative[0]) + ends + [math.inf] * int(negative[-1])
        intervals: Floats = self._mean + self.std() * np.reshape(ends, (-1, 2))
        return intervals

    def _standardise(self, x: Floats) -> tuple[Floats, Floats]:
        """Return z and the normal density there."""
        z = np.clip((x - self._mean) / self.std(), -_FARTHEST, _FARTHEST)
        return z, np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi)

    def _density(self, x: Floats) -> Floats:
        z, normal = self._standardise(x)
        return np.asarray(normal * hermite_e.hermeval(z, self._hermite) / self.std())

    def _probability(self, x: Floats, side: int) -> Floats:
        from scipy.special import ndtr  # noqa: PLC0415 (loads on first use)

        z, normal = self._standardise(x)
        correction = normal * hermite_e.hermeval(z, np.append(self._hermite[1:], 0))
        probability: Floats = ndtr(-side * z) + side * correction
        return probability.clip(0, 1)

    def _quantile(self, q: Floats, side: int) -> Floats:
        from scipy.special import ndtri  # noqa: PLC0415 (loads on first use)

        z = np.asarray(polynomial.polyval(-side * ndtri(q), self._cornish_fisher))
        return self._mean + self.std() * z

    @cached_property
    def _cornish_fisher(self) -> Floats:
        """The standardised quantile, as a polynomial in the normal one.

        If ``cdf = Phi - phi a``, Lagrange's inversion makes it z plus the sum over r of
        ``(D - z) (D - 2 z) ... (D - (r - 1) z) a^r / r!``, where D differentiates.
        """
        orders, size = len(self._terms), self._terms.shape[1] + 1
        a = np.zeros((orders, size))
        for j in range(1, orders):
            powers = hermite_e.herme2poly(self._terms[j, 1:])
            a[j, : len(powers)] = powers
        total, power = np.zeros_like(a), a
        total[0, 1] = 1
        for r in range(1, orders):
            term = power
            for k in range(r - 1, 0, -1):
                derivative = np.roll(term * np.arange(size), -1, axis=1)
                term = derivative - k * np.roll(term, 1, axis=1)
            total += term
            power = _multiply(power, a) / (r + 1)
        # The term of order j has degree j + 1: what stands above that is rounding.
        coefficients: Floats = np.tril(total, 1).sum(axis=0)[: orders + 1]
        return coefficients


def _hermite_terms(standardised: Floats) -> Floats:
    """Expand ``exp(sum(cumulant[r] t^r / r!))`` over r > 2. In the density, t^k stands for He_k."""
    order = len(standardised)
    terms = np.zeros((order + 1, 3 * order + 1))
    terms[0, 0] = 1
    for j in range(1, order + 1):
        for i in range(1, j + 1):
            factor = i / j * standardised[i - 1] / float(math.factorial(i + 2))
            terms[j, i + 2 :] += factor * terms[j - i, : -(i + 2)]
    return terms


def _multiply(a: Floats, b: Floats) -> Floats:
    """Multiply two series, and drop the orders beyond theirs."""
    product = np.zeros_like(a)
    for j in range(len(a)):
        for i in range(j + 1):
            product[j] += np.convolve(a[i], b[j - i])[: a.shape[1]]
    return product
