"""An autoregression of one series on its own past, by Burg's method, with its order by AIC."""

import math
from typing import NamedTuple

import numpy as np

from wold._base.types import Floats
from wold._multiple.series import LEAST_SHARE

_HIGHEST_ORDER = 1000  # each costs a pass over the series
_SEASONS = 5  # how many cycles of a long season an autoregression may span


class Autoregression(NamedTuple):
    errors: Floats  # shorter than the series by `order`
    order: int
    aic: float
    variances: list[float]  # of the errors at the orders 0 to `order`


def _burg(x: Floats, most: int) -> Autoregression:
    n = len(x)
    forward = backward = x - x.mean()
    variance = float(forward @ forward) / n
    best = Autoregression(forward, 0, n * math.log(variance), [variance])
    variances = [variance]
    for order in range(1, most + 1):
        forward, backward = forward[1:], backward[:-1]
        partial = 2 * float(forward @ backward) / float(forward @ forward + backward @ backward)
        variance *= 1 - partial**2
        if not variance > LEAST_SHARE**2 * variances[0]:
            break
        variances.append(variance)
        forward, backward = forward - partial * backward, backward - partial * forward
        aic = n * math.log(variance) + 2 * order * n / (n - order - 1)
        if aic < best.aic:
            best = Autoregression(forward, order, aic, variances.copy())
    return best


def seasonal_burg(x: Floats, most: int) -> Autoregression:
    """Go beyond the usual orders if a correlation remains at some lag, as a long season leaves."""
    n = len(x)
    usual, most = min(int(20 * math.log10(n)), n // 4, most), min(n // 3, most, _HIGHEST_ORDER)
    found = _burg(x, usual)
    if most <= usual:
        return found
    products = lag_products(found.errors)
    correlations = np.abs(products[1 : most + 1]) / products[0]
    # The largest of k normal variables is about sqrt(2 log k).
    if correlations.max() * math.sqrt(n) < math.sqrt(2 * math.log(most)) + 1:
        return found
    return _burg(x, min(usual + _SEASONS * (int(correlations.argmax()) + 1), most))


def lag_products(x: Floats) -> Floats:
    size = 1 << (2 * len(x)).bit_length()
    return np.fft.irfft(np.abs(np.fft.rfft(x, size)) ** 2)[: len(x)]
