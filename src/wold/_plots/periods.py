"""The seasons found, on the periodogram of each series."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

import wold
from wold._base.status import has_result
from wold._base.types import Floats
from wold._forecasting.periods import Periods
from wold._panel import as_panel
from wold._plots import marks
from wold._plots.pairing import pair
from wold._plots.sheet import Sheet, explain

_FEWEST = 6
_RANGE = 1e-12  # of the power shown; below it an exact pattern has only rounding


def periods(result: Periods, x: Any, *, axis: int = -1) -> Figure:
    sheet, panel = Sheet("Seasons", result), as_panel(x, axis)
    positions = pair(result, sheet.count, panel, "x")
    for i, ax in enumerate(sheet.panels("period (steps)", "relative power")):
        one = result[i]
        if not has_result(one.status):
            explain(ax, one.status)
            continue
        listed = ", ".join(f"{period:g}" for period in one.periods)
        plural = "s" * (len(one.periods) > 1)
        sheet.name(ax, i, f"period{plural} {listed}" if listed else "no season")
        if (values := _without_trend(panel[positions[i]])) is None:
            explain(ax, "too short, or nothing varies about the trend")
        else:
            _draw(ax, values, one.periods)
    sheet.note("A season also shows at a half, a third and so on of its period.")
    return sheet.finish()


def _without_trend(values: Floats) -> Floats | None:
    """Return the series less a straight line, with its gaps bridged; None if nothing is left."""
    seen = np.flatnonzero(np.isfinite(values))
    if len(seen) < _FEWEST or not values[seen].any():
        return None
    steps = np.arange(seen[0], seen[-1] + 1)
    filled = np.interp(steps, seen, values[seen] / np.abs(values[seen]).max())
    rest: Floats = filled - np.polynomial.Polynomial.fit(steps, filled, 1)(steps)
    return rest if np.abs(rest).max() > _RANGE else None


def _draw(ax: Axes, values: Floats, found: tuple[float, ...]) -> None:
    spectrum = wold.periodogram(values)
    inside = spectrum.freq > 0
    power = spectrum.power[inside] / spectrum.power[inside].mean()
    power = np.maximum(power, _RANGE * power.max())
    color = marks.ink() if len(power) < marks.CROWDED else marks.GREY
    ax.plot(1 / spectrum.freq[inside], power, color=color, lw=0.8, label="periodogram")
    if found:
        across = ax.get_xaxis_transform()
        ax.vlines(
            found, 0, 1, colors=marks.VERMILION, ls="--", lw=1, label="season", transform=across
        )
    ax.set(xscale="log", yscale="log")
    ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if len(values) < 1000 else (1,)))
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    ax.xaxis.set_minor_formatter(NullFormatter())
