"""The laws, in large samples, of the Dickey-Fuller and KPSS statistics."""

from functools import cache
from typing import NamedTuple

import numpy as np

from wold._base.types import Floats


class _Approximation(NamedTuple):
    """The p-value's normal score is a quadratic in the statistic, and above `joint` a cubic."""

    lowest: float
    joint: float
    highest: float
    quadratic: tuple[float, ...]  # from the constant up
    cubic: tuple[float, ...]


# From MacKinnon (1994), "Approximate asymptotic distribution functions for unit-root and
# cointegration tests", J. Bus. Econ. Stat. 12, 167-176, as statsmodels 0.15 gives the figures.
_DICKEY_FULLER = {
    "constant": _Approximation(
        -18.83, -1.61, 2.74, (2.1659, 1.4412, 0.038269), (1.7339, 0.93202, -0.12745, -0.010368)
    ),
    "linear": _Approximation(
        -16.18, -2.89, 0.7, (3.2512, 1.6047, 0.049588), (2.5261, 0.61654, -0.37956, -0.060285)
    ),
}

# Below the first of these statistics the KPSS p-value is 1 to twelve digits, and above the second
# it is too small for a float.
_KPSS_RANGE = {"constant": (0.003, 152.0), "linear": (0.003, 38.0)}
_GRID_POINTS, _INTERVALS, _NODES = 1000, 24, 64


def dickey_fuller_pvalue(statistic: Floats, trend: str) -> Floats:
    from scipy.special import ndtr  # noqa: PLC0415 (loads on first use)

    law, evaluate = _DICKEY_FULLER[trend], np.polynomial.polynomial.polyval
    score = np.where(
        statistic <= law.joint, evaluate(statistic, law.quadratic), evaluate(statistic, law.cubic)
    )
    score[statistic < law.lowest] = -np.inf
    score[statistic > law.highest] = np.inf
    return np.asarray(ndtr(score))


def kpss_pvalue(statistic: Floats, trend: str) -> Floats:
    grid, log_tail = _kpss_table(trend)
    return np.asarray(np.exp(np.interp(statistic, grid, log_tail, left=0, right=-np.inf)))


@cache
def _kpss_table(trend: str) -> tuple[Floats, Floats]:
    """Return statistics and the logarithms of their upper tails, which are nearly linear in them.

    The statistic is the integral of a squared Brownian bridge, of the second level if a line was
    removed. That is the sum of chi-square(1) variables over the zeros z[1] < z[2] < ... of a
    determinant D, so by Smirnov's formula its upper tail at x is::

        sum over k of (-1)^(k + 1) / pi * the integral from z[2 k - 1] to z[2 k] of
        exp(-x z / 2) / (z sqrt(-D(z))) dz

    With r = sqrt(z), D is ``sin(r) / r`` for a level and ``12 (2 - r sin(r) - 2 cos(r)) / r^4`` for
    a line. The integrand is infinite at both ends, which Gauss-Chebyshev quadrature is made for.
    """
    k = np.arange(1, _INTERVALS + 1)[:, None]
    if trend == "constant":
        start, end = (2 * k - 1) * np.pi, 2 * k * np.pi
    else:
        start, end = 2 * k * np.pi, (2 * k + 1) * np.pi
        for _ in range(20):  # converges to the solutions of tan(r / 2) = r / 2
            end = start + 2 * np.arctan(end / 2)
    angles = (np.arange(_NODES) + 0.5) * np.pi / _NODES
    r = (start + end) / 2 - (end - start) / 2 * np.cos(angles)
    if trend == "constant":
        determinant = np.sin(r) / r
    else:
        determinant = 12 * (2 - r * np.sin(r) - 2 * np.cos(r)) / r**4
    weights = (
        (-1) ** (k + 1) * (end - start) * np.sin(angles) / (_NODES * r * np.sqrt(-determinant))
    )

    grid, rates = np.geomspace(*_KPSS_RANGE[trend], _GRID_POINTS), r.ravel() ** 2 / 2
    # Dividing out the slowest exponential keeps the far tail from underflowing.
    relative = np.exp(np.maximum(np.outer(grid, rates[0] - rates), -100)) @ weights.ravel()
    return grid, np.minimum(np.log(relative) - rates[0] * grid, 0)
