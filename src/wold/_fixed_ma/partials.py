"""Between AR coefficients and partial autocorrelations. Lags run along the first axis."""

import numpy as np

from wold._base.types import Floats

LARGEST_PARTIAL = 1 - 1e-8


def step_up(ar: Floats, partial: Floats) -> Floats:
    return np.concatenate([ar - partial * ar[::-1], partial[None]])


def to_ar(pacf: Floats) -> Floats:
    ar = pacf[:0]
    for partial in pacf:
        ar = step_up(ar, partial)
    return ar


def to_pacf(ar: Floats, largest: float | Floats = 1.0) -> Floats:
    """Step down, holding each within `largest`, so that any `ar` gives a stationary model."""
    pacf = np.empty_like(ar)
    for k in reversed(range(len(ar))):
        partial = pacf[k] = np.clip(ar[k], -largest, largest)
        ar = (ar[:k] + partial * ar[:k][::-1]) / ((1 - partial) * (1 + partial))
    return pacf
