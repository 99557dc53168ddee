"""A forecast and its band, after the recent history."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from wold import _arguments
from wold._arima import Forecast
from wold._panel import as_panel
from wold._plots import marks, timeline
from wold._plots.pairing import pair
from wold._plots.sheet import Sheet, explain
from wold._status import Status
from wold._types import Floats

_HISTORY_PER_STEP = 3
_LEAST_HISTORY = 60


def forecast(result: Forecast, x: Any = None, *, level: float = 0.95, axis: int = -1) -> Figure:
    level = _arguments.probability("level", level)
    steps = result._rows["mean"].shape[1]
    if not steps:
        raise ValueError("there is nothing to plot: the forecast has 0 steps")
    sheet = Sheet(f"Forecast, {steps:,} step{'s' * (steps > 1)} ahead", result)
    shown = [result[i] for i in range(sheet.count)]
    histories: list[Any] = [None] * sheet.count
    if x is not None:
        panel = as_panel(x, axis)
        for i, j in enumerate(pair(result, sheet.count, panel, "x")):
            histories[i] = _line_up(shown[i], panel[j], timeline.stamps_of(panel, j))

    for ax, one, history in zip(sheet.panels("time", "value"), shown, histories, strict=True):
        if one.status >= Status.TOO_SHORT:
            explain(ax, one.status)
        elif history is not None:
            _draw(ax, one, level, *history)
        elif (future := _stamps(one)) is not None:
            _draw(ax, one, level, np.empty(0), future[:0], future, True)
        else:
            _draw(ax, one, level, np.empty(0), np.arange(0), np.arange(1, steps + 1), False)
            ax.set_xlabel(ax.get_xlabel() and "steps ahead")
    return sheet.finish()


def _stamps(one: Forecast) -> NDArray[Any] | None:
    return timeline.drawable(getattr(one, "time", None))


def _line_up(
    one: Forecast, values: Floats, past: NDArray[Any] | None
) -> tuple[Floats, NDArray[Any], NDArray[Any], bool]:
    """Return the values, their times, those of the forecast, and whether the times are stamps."""
    future = _stamps(one)
    if past is not None and future is not None and past.dtype.kind == future.dtype.kind:
        return values, past, future, True
    if len(values) <= one.origin and one.status < Status.TOO_SHORT:
        raise ValueError(
            f"the forecast follows {one.origin + 1:,} values but x has only {len(values):,}; pass "
            "the series from its start, with any values given to update()"
        )
    return values, np.arange(len(values)), one.origin + 1 + np.arange(len(one.mean)), False


def _draw(
    ax: Axes,
    one: Forecast,
    level: float,
    values: Floats,
    past: NDArray[Any],
    future: NDArray[Any],
    stamped: bool,
) -> None:
    known = int(np.searchsorted(past, future[0]))
    first = max(known - max(_HISTORY_PER_STEP * len(future), _LEAST_HISTORY), 0)
    window = slice(first, np.searchsorted(past, future[-1], side="right"))
    times = timeline.time_axis(ax, np.concatenate([past[window], future]), stamped)
    past, future = times[: -len(future)], times[-len(future) :]
    values, known = values[window], known - first

    if known:
        marks.line(ax, past[:known], values[:known], color=marks.ink(), lw=1, label="observed")
        ax.plot([past[known - 1], future[0]], [values[known - 1], one.mean[0]], ":", c=marks.BLUE)
    marks.line(ax, future, one.mean, dots=len(future) <= 12, color=marks.BLUE, label="forecast")
    marks.band(ax, future, *one.interval(level), label=f"{marks.percent(level)} interval")
    if np.isfinite(values[known:]).any():
        marks.line(
            ax, past[known:], values[known:], color=marks.VERMILION, lw=1, label="observed later"
        )
    ax.grid(axis="y", alpha=0.3)
