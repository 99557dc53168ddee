"""Lag windows: the weights that turn autocovariances into a smooth spectrum."""

import math
from typing import NamedTuple

import numpy as np

from wold._base import arguments, limits
from wold._base.types import Floats

# Each is a function of u = lag / lags. All but Daniell's end at u = 1.
_SHAPES = {
    "bartlett": lambda u: 1 - u,
    "parzen": lambda u: np.where(u <= 0.5, 1 - 6 * u**2 * (1 - u), 2 * (1 - u) ** 3),
    "tukey": lambda u: (1 + np.cos(np.pi * u)) / 2,
    "daniell": np.sinc,
}
WINDOWS = tuple(_SHAPES)


class LagWindow(NamedTuple):
    """The spectrum is the sum over all k of ``weights[|k|] acovf[|k|] cos(2 pi f k)``."""

    weights: Floats  # by lag from 0; the later ones are 0
    bandwidth: float  # in cycles per sample: 1 / the sum of squared weights over all k

    def df(self, n: int) -> float:
        """Return the degrees of freedom from n values, away from the frequencies 0 and 1/2."""
        return 2 * self.bandwidth * n


def lag_window(window: str, lags: int, n: int) -> LagWindow:
    """Return weights that first reach 0 at lag `lags`: all that n values can use, and no more.

    Daniell's never end, and its spectrum is sure to be non-negative only with all n of them.
    """
    shape = _SHAPES[window]
    if window == "daniell":
        return LagWindow(shape(np.arange(n) / lags), 1 / lags)
    weights = shape(np.arange(lags) / lags)
    return LagWindow(weights[:n], 1 / float(2 * weights @ weights - 1))


def read_window_lags(lags: int | None) -> int | None:
    return None if lags is None else arguments.integer("lags", lags, 1, limits.WINDOW_LAGS)


def default_lags(n: int) -> int:
    """Return about 2 sqrt(n), so that both the bias and the variance vanish as n grows."""
    return max(1, min(round(2 * math.sqrt(n)), n - 1))
