"""One series as the hosts see it: rows in the order given, whatever their labels."""

from typing import Any

import numpy as np

from wold._base.types import Floats
from wold._panel import Panel
from wold._results.access import is_single


def read_series(y: Any) -> Floats:
    panel = Panel(y, time=False)  # X and the fitted values line up with the rows as given
    if not is_single(panel):
        raise ValueError(f"y must be one series, but holds {len(panel):,}")
    return panel.values


def trailing_gap(series: Floats) -> int:
    """Count the NaN at the end. wold forecasts from the last value, a host from the last row."""
    return int(np.isnan(series[::-1]).argmin()) if series.size else 0


def over_the_gap(future: Any, skipped: int) -> Any:
    """Put rows for a trailing gap before the future regressors. A step uses only its own row."""
    return np.insert(future, [0] * skipped, 0, axis=0) if skipped and future is not None else future
