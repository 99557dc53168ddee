"""Seasons as whole numbers of steps, for what looks exactly one season back."""

import numpy as np

from wold._base.types import Codes, Floats, Integers
from wold._forecasting.periods import periods_of
from wold._panel import Panel

_SHORTEST_ROUNDED = 20  # a shorter fractional period drifts out of step within a few cycles


def whole_periods(panel: Panel, status: Codes, given: Floats | None, workers: int) -> Integers:
    """Return a row of periods for each series, in rising order and then padded with 1."""
    if given is None:
        periods = periods_of(panel, status, workers, False)[0]
        periods[(periods % 1 > 0) & (periods < _SHORTEST_ROUNDED)] = np.nan
    else:
        periods = np.tile(np.minimum(given, 2**53), (len(panel), 1))
    return np.nan_to_num(np.sort(periods).round(), nan=1).astype(np.int64)
