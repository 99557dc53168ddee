"""The periods that time stamps suggest."""

import numpy as np

from wold._base.types import Floats, Integers
from wold._forecasting.blocks import groups_of
from wold._panel import Panel
from wold._panel.time.calendars import CALENDARS, Scale
from wold._panel.time.grid import SCALE, STEP
from wold._panel.time.stamps import Clock

_DAYS_IN_YEAR = 365.25
_MOST_PERIODS = 4  # an hour, a day, a week and a year


def calendar_periods(panel: Panel) -> Floats:
    """Return the periods that each series' stamps suggest, in a row padded with NaN."""
    periods = np.full((len(panel), _MOST_PERIODS), np.nan)
    if dating := panel._dating:
        for group in groups_of(dating.grids[:, [SCALE, STEP]]):
            found = [p for p in _cycles_in_steps(dating.grids[group[0]], dating.clock) if p >= 2]
            periods[group, : len(found)] = found
    return periods


def _cycles_in_steps(grid: Integers, clock: Clock) -> list[float]:
    scale, step = grid[[SCALE, STEP]].tolist()
    if clock.kind not in "Mm" or scale == Scale.UNKNOWN:
        return []
    if scale == Scale.TICKS:
        return [clock.day * hours / 24 / step for hours in (1, 24, 168, 24 * _DAYS_IN_YEAR)]
    calendar = CALENDARS[scale]
    season = calendar.season_length / step
    return [season] if calendar.is_monthly else [season, _DAYS_IN_YEAR / calendar.mean_days / step]
