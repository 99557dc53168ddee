"""Finds the fits by Whittle's method that leakage has spoilt.

That method treats a series as circular, so it also fits the jump from the last value to the first.
Where the jump is large, an exact fit shows whether it did harm.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from wold._arima.records import FitArrays
from wold._base import threads
from wold._base.types import Floats
from wold._binding import core
from wold._panel import Panel
from wold._panel.buffer import series_of

# Twice the log-likelihood lost is a squared distance in standard errors. It counts from this
# distance, and a little more for each coefficient.
_PLAIN_MOVE, _CHANCE_MOVE = 2, 0.5


def find_leaks(
    panel: Panel, fits: FitArrays, d: int, exact_loglik: Callable[[Panel], Floats]
) -> NDArray[np.bool_] | None:
    """Return which series have leaked, or None if none has."""
    coefficients = fits.ar.shape[1] + fits.ma.shape[1]
    suspect = np.zeros(len(panel), np.uint8)
    if coefficients:
        threads.run(core.CheckJump(series_of(panel), d, fits, suspect))
    if not np.count_nonzero(suspect):
        return None
    rows, offsets = np.flatnonzero(suspect), panel.offsets
    pieces = [panel.values[offsets[row] : offsets[row + 1]] for row in rows]
    lost = exact_loglik(Panel(pieces)) - fits.loglik[rows]
    leaked = np.zeros(len(panel), np.bool_)
    leaked[rows] = 2 * lost > _PLAIN_MOVE**2 + _CHANCE_MOVE * coefficients
    return leaked if leaked.any() else None
