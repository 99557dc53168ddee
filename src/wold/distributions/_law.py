"""What every law shares: the methods of a frozen `scipy.stats` distribution."""

import math
import reprlib
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, cast

import numpy as np
from numpy.typing import ArrayLike

from wold._base import arguments
from wold._base.types import Floats
from wold._results.field_types import FloatOrArray

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LOWER, UPPER = -1, 1  # a tail, as the direction in which it lies


class Law(ABC):
    """A continuous distribution.

    Methods take a number or an array of any shape. NaN gives NaN, and so does a probability
    outside 0 to 1.
    """

    def __init__(self, name: str, mean: float, variance: float) -> None:
        self._name, self._mean, self._variance = name, mean, variance

    def __repr__(self) -> str:
        return self._name

    def pdf(self, x: ArrayLike) -> FloatOrArray:
        """Return the density at `x`.

        Parameters
        ----------
        x : float or array_like
            The values, of any shape, which the result has too.

        Examples
        --------
        >>> import wold
        >>> law = wold.distributions.Edgeworth([1, 4])  # normal, with mean 1 and variance 4
        >>> print(law.pdf(1).round(4))
        0.1995
        """
        return _elementwise(self._density, _read("x", x))

    def cdf(self, x: ArrayLike) -> FloatOrArray:
        """Return ``P(X <= x)``.

        Parameters
        ----------
        x : float or array_like
            The values, of any shape, which the result has too.

        Examples
        --------
        >>> import wold
        >>> law = wold.distributions.Edgeworth([1, 4])  # normal, with mean 1 and variance 4
        >>> law.cdf([1, 3]).round(4)
        array([0.5   , 0.8413])
        """
        return _elementwise(self._probability, _read("x", x), LOWER)

    def sf(self, x: ArrayLike) -> FloatOrArray:
        """Return ``P(X > x)``, without the rounding error of ``1 - cdf(x)``.

        Parameters
        ----------
        x : float or array_like
            The values, of any shape, which the result has too.

        Examples
        --------
        >>> import wold
        >>> law = wold.distributions.Edgeworth([1, 4])  # normal, with mean 1 and variance 4
        >>> print(law.sf(3).round(4))
        0.1587
        """
        return _elementwise(self._probability, _read("x", x), UPPER)

    def ppf(self, q: ArrayLike) -> FloatOrArray:
        """Return the value below which the probability is `q`.

        Parameters
        ----------
        q : float or array_like
            The probabilities, of any shape, which the result has too.

        Examples
        --------
        >>> import wold
        >>> law = wold.distributions.Edgeworth([1, 4])  # normal, with mean 1 and variance 4
        >>> print(law.ppf(0.975).round(2))
        4.92
        """
        return self._invert(q, LOWER)

    def isf(self, q: ArrayLike) -> FloatOrArray:
        """Return the value above which the probability is `q`.

        Parameters
        ----------
        q : float or array_like
            The probabilities, of any shape, which the result has too.

        Examples
        --------
        >>> import wold
        >>> law = wold.distributions.Edgeworth([1, 4])  # normal, with mean 1 and variance 4
        >>> print(law.isf(0.025).round(2))
        4.92
        """
        return self._invert(q, UPPER)

    def interval(self, confidence: float) -> tuple[float, float]:
        """Return the interval that has this probability, with equal tails.

        Parameters
        ----------
        confidence : float
            The probability inside the interval, between 0 and 1.

        Examples
        --------
        >>> import wold
        >>> law = wold.distributions.Edgeworth([1, 4])  # normal, with mean 1 and variance 4
        >>> [round(end, 2) for end in law.interval(0.95)]
        [-2.92, 4.92]
        """
        tail = (1 - arguments.probability("confidence", confidence)) / 2
        return float(self.ppf(tail)), float(self.isf(tail))

    def mean(self) -> float:
        """Return the mean.

        Examples
        --------
        >>> import wold
        >>> law = wold.distributions.Edgeworth([1, 4])  # normal, with mean 1 and variance 4
        >>> print(law.mean())
        1.0
        """
        return self._mean

    def var(self) -> float:
        """Return the variance.

        Examples
        --------
        >>> import wold
        >>> law = wold.distributions.Edgeworth([1, 4])  # normal, with mean 1 and variance 4
        >>> print(law.var())
        4.0
        """
        return self._variance

    def std(self) -> float:
        """Return the standard deviation.

        Examples
        --------
        >>> import wold
        >>> law = wold.distributions.Edgeworth([1, 4])  # normal, with mean 1 and variance 4
        >>> law.std()
        2.0
        """
        return math.sqrt(self._variance)

    def support(self) -> tuple[float, float]:
        """Return the least and the greatest possible value.

        Examples
        --------
        >>> import wold
        >>> law = wold.distributions.Edgeworth([1, 4])  # normal, with mean 1 and variance 4
        >>> law.support()
        (-inf, inf)
        """
        return -math.inf, math.inf

    def plot(self) -> "Figure":
        """Draw the density and the tail probabilities, and return the matplotlib figure.

        An exact law is drawn against its four approximations, and any other against the normal
        law with its mean and variance. Needs the extra ``plot``.

        Examples
        --------
        >>> import wold
        >>> law = wold.distributions.Edgeworth([1, 4])  # normal, with mean 1 and variance 4
        >>> figure = law.plot()
        """
        from wold import _plots  # noqa: PLC0415 (loads matplotlib)

        return _plots.law(self)

    def _invert(self, q: ArrayLike, side: int) -> FloatOrArray:
        q = _read("q", q)
        x = _elementwise(self._quantile, np.where((q > 0) & (q < 1), q, np.nan), side)
        near, far = self.support()[::-side]
        return cast("FloatOrArray", np.where(q == 0, near, np.where(q == 1, far, x))[()])

    # These three get one-dimensional arrays with no NaN, and probabilities inside (0, 1).

    @abstractmethod
    def _density(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _probability(self, x: Floats, side: int) -> Floats: ...

    @abstractmethod
    def _quantile(self, q: Floats, side: int) -> Floats: ...


def _read(name: str, value: ArrayLike) -> Floats:
    array = np.asanyarray(value)
    if array.dtype.kind not in "iuf":
        raise TypeError(f"{name} must be real numbers, but is {reprlib.repr(value)}")
    floats = array.astype(np.float64, copy=False)
    return np.where(getattr(floats, "_mask", False), np.nan, floats)


def _elementwise(function: Callable[..., Floats], values: Floats, *arguments: int) -> FloatOrArray:
    known = ~np.isnan(values)
    result = np.full(values.shape, np.nan)
    if known.any():
        # Far enough out, a distance is infinite and a probability 0: both are right.
        with np.errstate(over="ignore", under="ignore"):
            result[known] = function(values[known], *arguments)
    return cast("FloatOrArray", result[()])
