"""Lag windows: the weights that turn autocovariances into a smooth spectrum."""

import math
from typing import Any, NamedTuple

import numpy as np

from wold import _arguments
from wold._types import Floats

# Each is a function of u = lag / lags. All but Daniell's end at u = 1.
_SHAPES = {
    "bartlett": lambda u: 1 - u,
    "parzen": lambda u: np.where(u <= 0.5, 1 - 6 * u**2 * (1 - u), 2 * (1 - u) ** 3),
    "tukey": lambda u: (1 + np.cos(np.pi * u)) / 2,
    "daniell": np.sinc,
}
WINDOWS = tuple(_SHAPES)
_DANIELL_LOBES = 64  # they hold 99.8% of the sum of squared weights


class LagWindow(NamedTuple):
    """The spectrum is the sum over all k of ``weights[|k|] acovf[|k|] cos(2 pi f k)``."""

    weights: Floats  # by lag from 0; the later ones are 0
    bandwidth: float  # in cycles per sample: 1 / the sum of squared weights over all k

    def df(self, n: Any) -> Any:
        """Return the degrees of freedom from n values, away from the frequencies 0 and 1/2."""
        return 2 * self.bandwidth * n


def lag_window(window: str, lags: int, n: int | None = None) -> LagWindow:
    """Check a user's `window` and `lags`, and return weights that first reach 0 at lag `lags`.

    Give the series' length `n` to get every weight that it can use, and no more. Daniell's never
    end, and its spectrum is sure to be non-negative only with all n of them.
    """
    shape = _SHAPES[_arguments.choice("window", window, WINDOWS)]
    lags = _arguments.integer("lags", lags, least=1)
    if window == "daniell":
        count = _DANIELL_LOBES * lags if n is None else n
        return LagWindow(shape(np.arange(count) / lags), 1 / lags)
    weights = shape(np.arange(lags) / lags)
    return LagWindow(weights[:n], 1 / float(2 * weights @ weights - 1))


def default_lags(n: int) -> int:
    """Return about 2 sqrt(n), so that both the bias and the variance vanish as n grows."""
    return max(1, min(round(2 * math.sqrt(n)), n - 1))
