"""Many monotone equations at once, which SciPy solves only from version 1.15."""

from collections.abc import Callable

import numpy as np

from wold._base.types import Floats

_MOST_STEPS = 200
_LAST_STEP = 1e-9  # relative; the error after a step of Newton's is about its square


def solve_increasing(
    value_and_slope: Callable[[Floats], tuple[Floats, Floats]],
    start: Floats,
    low: float,
    high: float,
    scale: float,
) -> Floats:
    """Find zeros between `low` and `high` by Newton's method, bisecting where it would leave.

    Precision is relative to the root's size plus `scale`.
    """
    x, below, above = start, np.full_like(start, low), np.full_like(start, high)
    for _ in range(_MOST_STEPS):
        value, slope = value_and_slope(x)
        below, above = np.where(value < 0, x, below), np.where(value > 0, x, above)
        with np.errstate(divide="ignore", invalid="ignore"):
            step = value / slope
        settled = np.abs(step) <= _LAST_STEP * (np.abs(x) + scale)
        x = x - step
        x = np.where(settled | ((below < x) & (x < above)), x, (below + above) / 2)
        if (settled | (below == above)).all():
            break
    return x
