"""The axis of time: dates, durations, numbers, or failing those positions."""

from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from numpy.typing import NDArray

from wold._base.types import Integers
from wold._panel import Dating, Panel
from wold._panel.access import series_stamps
from wold._panel.time import grid, zones
from wold._panel.time.stamps import Clock, Stamps, is_null
from wold._plots.marks import whole_numbers

_CALENDAR = np.array(["0100", "9900"], "datetime64[Y]")  # what matplotlib can draw with margins
_PER_DAY = {"days": 1, "hours": 24, "minutes": 1440, "seconds": 86_400}


def stamps_of(panel: Panel, position: int) -> Stamps | None:
    """Return one series' stamps, or None if it has none that an axis can show."""
    return drawable(series_stamps(panel, position))


def drawable(stamps: Stamps | None) -> Stamps | None:
    """Return `stamps`, flattened, if an axis can show every one of them."""
    if stamps is None or not stamps.ticks.size or is_null(stamps.ticks).any():
        return None
    ticks, clock = stamps.ticks.ravel(), stamps.clock
    if clock.kind == "M":
        first, last = clock.show(ticks[[0, -1]]).astype(_CALENDAR.dtype)
        if first < _CALENDAR[0] or last > _CALENDAR[1]:
            return None
    return Stamps(ticks, clock)


def time_axis(ax: Axes, times: NDArray[Any], clock: Clock | None) -> NDArray[Any]:
    """Set up the axis for times of `clock`, or for positions, and return what to draw at."""
    label = "time" if clock else "position in the series"
    if clock and clock.kind == "M":
        _calendar(ax, clock.zone)
        times, label = times.astype("datetime64[us]"), f"time ({clock.zone})" if clock.zone else ""
    elif clock and clock.kind == "m":
        days = times / np.timedelta64(1, "D")
        unit = next((unit for unit, n in _PER_DAY.items() if n * np.ptp(days) >= 3), "seconds")
        times, label = days * _PER_DAY[unit], f"time ({unit})"
    else:
        ax.ticklabel_format(axis="x", useOffset=False, scilimits=(-5, 8))
        if times.dtype.kind != "f":
            whole_numbers(ax)
    if ax.get_xlabel():  # inner panels have none
        ax.set_xlabel(label)
    return times


def axis_of_grid(ax: Axes, dating: Dating | None, positions: Integers) -> NDArray[Any]:
    """Set up the axis for these positions of one series, by their stamps if it can show them."""
    if dating:
        ticks = grid.ticks_at(dating.grids, positions[None], dating.clock)
        if stamps := drawable(Stamps(ticks, dating.clock)):
            return time_axis(ax, stamps.clock.show(stamps.ticks), stamps.clock)
    return time_axis(ax, positions, None)


def _calendar(ax: Axes, zone: str | None) -> None:
    """Label the axis in `zone`, or else in UTC, so that matplotlib's own zone shifts no stamp."""
    untyped: Any = dates
    tz = zones.find(zone or "UTC")
    locator = untyped.AutoDateLocator(tz, minticks=3, maxticks=8)
    ax.xaxis.set_major_locator(locator)
    ax.xaxis.set_major_formatter(untyped.ConciseDateFormatter(locator, tz))
