"""What the C core needs of a panel: its buffer, each series' span and its initial status."""

import numpy as np

from wold._base.types import Codes, Integers
from wold._binding import core
from wold._panel.panel import Panel


def series_of(panel: Panel) -> core.Series:
    return core.Series(panel.values, panel.offsets)


def spans(panel: Panel) -> tuple[Integers, Integers]:
    """Return where each series' first value is, and where its padding at the end begins."""
    first, end = np.empty((2, len(panel)), np.int64)
    series_of(panel).trim(first, end)
    return first, end


def initial_status(panel: Panel) -> Codes:
    """Return a status for each series that a task may overwrite: OK, or what the panel knows."""
    known = panel._status
    return np.zeros(len(panel), np.int32) if known is None else known.copy()
