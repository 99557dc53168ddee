"""The data that a result is drawn beside, and its axis of time."""

from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from numpy.typing import NDArray

from wold._panel import Panel
from wold._plots.marks import whole_numbers

POSITION = "position in the series"

_CALENDAR = np.array(["0100", "9900"], "datetime64[Y]")  # matplotlib's, less room for margins
_DURATIONS = {"days": "D", "hours": "h", "minutes": "m", "seconds": "s"}


def stamps_of(panel: Panel, position: int) -> NDArray[Any] | None:
    if panel.time is None or (panel._status is not None and panel._status[position]):
        return None
    return drawable(panel.time[panel.offsets[position] : panel.offsets[position + 1]])


def drawable(stamps: NDArray[Any] | None) -> NDArray[Any] | None:
    """Return `stamps` if an axis can show every one of them."""
    if stamps is None or stamps.dtype.kind not in "iufmM" or not np.isfinite(stamps).all():
        return None
    if stamps.dtype.kind == "M" and stamps.size:
        years = stamps[[0, -1]].astype(_CALENDAR.dtype)
        if years[0] < _CALENDAR[0] or years[1] > _CALENDAR[1]:
            return None
    return stamps


def time_axis(ax: Axes, times: NDArray[Any], stamped: bool) -> NDArray[Any]:
    """Set up the horizontal axis for these stamps or positions, and return what to draw at."""
    label = "time" if stamped else POSITION
    if times.dtype.kind == "M":
        locator = dates.AutoDateLocator(minticks=3, maxticks=7)  # type: ignore[no-untyped-call]
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
        times, label = times.astype("datetime64[us]"), ""
    elif times.dtype.kind == "m":
        lengths = {name: times / np.timedelta64(1, code) for name, code in _DURATIONS.items()}  # type: ignore[call-overload]
        unit = next((name for name in lengths if np.ptp(lengths[name]) >= 3), "seconds")
        times, label = lengths[unit], f"time ({unit})"
    else:
        ax.ticklabel_format(axis="x", useOffset=False, scilimits=(-5, 8))
        if times.dtype.kind != "f":
            whole_numbers(ax)
    if ax.get_xlabel():
        ax.set_xlabel(label)
    return times
