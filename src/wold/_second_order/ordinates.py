"""The periodograms of a panel, end to end in one buffer."""

from typing import NamedTuple

import numpy as np

from wold import _batch, _core
from wold._panel import Panel
from wold._status import Status
from wold._types import Codes, Floats, Integers


class Ordinates(NamedTuple):
    """Series i has ``power[starts[i]:starts[i + 1]]``, at the frequencies k / n[i] from 0 to 1/2.

    That is always ``n[i] // 2 + 1`` values. They are NaN if the series has no result.
    """

    power: Floats
    starts: Integers
    n: Integers  # the lengths without padding
    status: Codes


def ordinates(
    panel: Panel, *, taper: float = 0.0, workers: int = 1, progress: bool = False
) -> Ordinates:
    """Compute every periodogram. The caller checks `taper` and reports the statuses."""
    first, end = _batch.spans(panel)
    n = end - first
    sizes = n // 2 + 1
    starts = np.zeros(len(n) + 1, np.int64)
    np.add.accumulate(sizes, out=starts[1:])
    power = np.empty(starts[-1])
    status = _batch.initial_status(panel)
    task = _core.Periodogram(status, _batch.series_of(panel), taper, starts, power=power)
    _batch.run(task, workers, progress)
    if np.count_nonzero(status):
        power[np.repeat(status >= Status.TOO_SHORT, sizes)] = np.nan
    return Ordinates(power, starts, n, status)
