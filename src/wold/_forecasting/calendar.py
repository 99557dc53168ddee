"""The periods that time stamps suggest."""

import numpy as np

from wold._base.types import Floats
from wold._forecasting.blocks import groups_of
from wold._panel import Panel
from wold._panel.time.grid import DAY, SCALE, STEP, cycle_lengths

_MOST_PERIODS = 4  # an hour, a day, a week and a year


def calendar_periods(panel: Panel) -> Floats:
    """Return the periods that each series' stamps suggest, in a row padded with NaN."""
    periods = np.full((len(panel), _MOST_PERIODS), np.nan)
    if dating := panel._dating:
        for group in groups_of(dating.grids[:, [SCALE, STEP, DAY]]):
            found = [p for p in cycle_lengths(dating.grids[group[0]], dating.clock) if p >= 2]
            periods[group, : len(found)] = found
    return periods
