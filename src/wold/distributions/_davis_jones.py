"""The law of the logarithm of the ratio of arithmetic to geometric mean of exponentials."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats
from wold.distributions._gamma_sum import GammaSum

# Stirling's series for log gamma(u), past its leading terms, is exact to rounding from |u| = 12.
_STIRLING_FROM = 12
_STIRLING = np.array([1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156])
_POWERS = -1.0 - 2 * np.arange(len(_STIRLING))


class DavisJones(GammaSum):
    """The law for m ordinates. They are independent of it in sum, hence the count of -1.

    With ``u = 1 - s / m``, ``K(s) = m loggamma(u) - loggamma(m u) + loggamma(m) - s log(m)``. Near
    the law's end at 0, u is large and these terms all but cancel. Stirling's series leaves
    ``-(m - 1) / 2 * log(u)``, a constant and odd powers of ``1 / u``.
    """

    _end_power: float

    def __init__(self, m: int, name: str) -> None:
        from scipy.special import psi  # noqa: PLC0415 (loads on first use)

        self._m, self._end_power = m, (m - 1) / 2
        mean = float(psi(m) - math.log(m) + np.euler_gamma)
        super().__init__([(m, -1 / m, 1), (-1, -1, m)], mean, name)

    def support(self) -> tuple[float, float]:
        """Return the least and the greatest possible value.

        Examples
        --------
        >>> import wold
        >>> wold.distributions.davis_jones(100).support()
        (0.0, inf)
        """
        return 0.0, math.inf

    def _cgf(self, s: NDArray[Any], derivative: int, about: Floats | float = 0.0) -> NDArray[Any]:
        u = 1 - s / self._m
        far = np.abs(u) >= _STIRLING_FROM
        value = super()._cgf(np.where(far, 0, s), derivative, about)
        if far.any():
            value[far] = self._stirling(u[far], derivative)
            if derivative < 2:
                value -= far * about * (1 if derivative else s)
        return value

    def _stirling(self, u: NDArray[Any], derivative: int) -> NDArray[Any]:
        m, power = self._m, self._end_power
        coefficients = _STIRLING * (m - m**_POWERS)
        for step in range(derivative):
            coefficients *= _POWERS - step
        value: NDArray[Any] = np.polynomial.polynomial.polyval(u**-2, coefficients) / u
        if derivative == 0:
            constant = math.lgamma(m) - (m - 0.5) * math.log(m) + power * math.log(2 * math.pi)
            value += constant - power * np.log(u)
        else:
            value += power * (-1) ** derivative * math.factorial(derivative - 1)
            value /= (-m * u) ** derivative
        return value
