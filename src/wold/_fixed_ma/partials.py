"""Between AR coefficients and partial autocorrelations. Lags run along the first axis."""

import numpy as np

from wold._base.types import Floats


def to_ar(pacf: Floats) -> Floats:
    ar = pacf[:0]
    for partial in pacf:
        ar = np.concatenate([ar - partial * ar[::-1], partial[None]])
    return ar


def to_pacf(ar: Floats) -> Floats:
    pacf = np.empty_like(ar)
    for k in reversed(range(len(ar))):
        partial = pacf[k] = np.clip(ar[k], -1, 1)
        ar = (ar[:k] + partial * ar[:k][::-1]) / ((1 - partial) * (1 + partial))
    return pacf
