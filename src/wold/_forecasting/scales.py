"""The scales on which members see a series: as it is, and with its large values compressed."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats


class Scale(NamedTuple):
    prefix: str  # of its members' names
    forward: Callable[[Floats], Floats]
    back: Callable[[Floats], Floats]


PLAIN = Scale("", lambda values: values, lambda values: values)
LOG = Scale("log ", np.log, np.exp)
ROOT = Scale("sqrt ", np.sqrt, lambda roots: np.maximum(roots, 0) ** 2)
SCALES = (PLAIN, LOG, ROOT)


def rows_on(scale: Scale, rows: Floats, has_effects: bool) -> NDArray[np.bool_]:
    """Tell which series are fitted on this scale. Each has the plain one and at most one other.

    Seasons and regressors often act in proportion to the level, which logarithms capture. A series
    with neither takes square roots instead, as a drift in logarithms soon overshoots.
    """
    least = np.fmin.reduce(rows, axis=1)
    takes_logs: NDArray[np.bool_] = (least > 0) & has_effects
    takes_roots: NDArray[np.bool_] = (least >= 0) & ~takes_logs
    return {PLAIN: np.ones(len(rows), np.bool_), LOG: takes_logs, ROOT: takes_roots}[scale]
