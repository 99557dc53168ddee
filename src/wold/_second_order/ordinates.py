"""The periodograms of a panel, end to end in one buffer."""

from typing import NamedTuple

import numpy as np

from wold._base import threads
from wold._base.status import has_result
from wold._base.types import Codes, Floats, Integers
from wold._binding import core
from wold._panel import Panel
from wold._panel.buffer import initial_status, series_of


class Ordinates(NamedTuple):
    """Series i has ``power[starts[i]:starts[i + 1]]``, at the frequencies k / n[i] from 0 to 1/2.

    That is always ``n[i] // 2 + 1`` values. They are NaN if the series has no result.
    """

    power: Floats
    starts: Integers
    n: Integers  # the lengths without padding
    status: Codes


def blank_ordinates(panel: Panel) -> Ordinates:
    """Return room for a number at each Fourier frequency of each series."""
    count = len(panel)
    n, starts = np.empty(count, np.int64), np.empty(count + 1, np.int64)
    total = core.lay_out_ordinates(series_of(panel), n, starts)
    return Ordinates(np.empty(total), starts, n, initial_status(panel))


def ordinates(
    panel: Panel, *, taper: float = 0.0, workers: int = 1, progress: bool = False
) -> Ordinates:
    """Compute every periodogram. The caller checks `taper` and reports the statuses."""
    power, starts, _, status = found = blank_ordinates(panel)
    task = core.Periodogram(status, series_of(panel), taper, starts, power=power)
    threads.run(task, workers, progress)
    if np.count_nonzero(status):
        power[np.repeat(~has_result(status), np.diff(starts))] = np.nan
    return found
