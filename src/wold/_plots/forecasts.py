"""A forecast and its band, after the recent history."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from wold._arima import Forecast
from wold._arima.access import description_of, forecast_stamps
from wold._base import arguments
from wold._base.status import has_result
from wold._base.types import Floats
from wold._panel import as_panel
from wold._panel.time.stamps import Clock, Stamps
from wold._plots import marks, timeline
from wold._plots.pairing import pair
from wold._plots.sheet import Sheet, explain

_HISTORY_PER_STEP = 3
_LEAST_HISTORY = 60


class _History(NamedTuple):
    """A series and its forecast on one axis: of stamps if there is a clock, else of positions."""

    values: Floats
    past: NDArray[Any]
    future: NDArray[Any]
    clock: Clock | None


def forecast(result: Forecast, x: Any = None, *, level: float = 0.95, axis: int = -1) -> Figure:
    level = arguments.probability("level", level)
    steps = result.mean.shape[-1]
    if not steps:
        raise ValueError("there is nothing to plot: the forecast has 0 steps")
    sheet = Sheet(f"Forecast, {steps:,} step{'s' * (steps > 1)} ahead", result)
    shown = [result[i] for i in range(sheet.count)]
    if x is None:
        histories = [_without_data(one) for one in shown]
    else:
        panel = as_panel(x, axis)
        histories = [
            _line_up(one, panel[j], timeline.stamps_of(panel, j))
            for one, j in zip(shown, pair(result, sheet.count, panel, "x"), strict=True)
        ]

    for i, ax in enumerate(sheet.panels("time", "value")):
        one, history = shown[i], histories[i]
        if not has_result(one.status):
            explain(ax, one.status)
            continue
        _draw(ax, one, level, history)
        sheet.name(ax, i, description_of(one))
        if x is None and history.clock is None and ax.get_xlabel():
            ax.set_xlabel("steps ahead")
    return sheet.finish()


def _without_data(one: Forecast) -> _History:
    ahead = timeline.drawable(forecast_stamps(one))
    future = ahead.clock.show(ahead.ticks) if ahead else np.arange(1, len(one.mean) + 1)
    return _History(np.empty(0), future[:0], future, ahead.clock if ahead else None)


def _line_up(one: Forecast, values: Floats, past: Stamps | None) -> _History:
    ahead = timeline.drawable(forecast_stamps(one))
    if past and ahead and past.clock.noun == ahead.clock.noun:
        return _History(
            values, past.clock.show(past.ticks), ahead.clock.show(ahead.ticks), ahead.clock
        )
    if len(values) <= one.origin and has_result(one.status):
        raise ValueError(
            f"the forecast follows {one.origin + 1:,} values but x has only {len(values):,}; pass "
            "the series from its start, with any values given to update()"
        )
    return _History(values, np.arange(len(values)), one.origin + 1 + np.arange(len(one.mean)), None)


def _draw(ax: Axes, one: Forecast, level: float, history: _History) -> None:
    values, past, future, clock = history
    known = int(np.searchsorted(past, future[0]))
    first = max(known - max(_HISTORY_PER_STEP * len(future), _LEAST_HISTORY), 0)
    window = slice(first, np.searchsorted(past, future[-1], side="right"))
    times = timeline.time_axis(ax, np.concatenate([past[window], future]), clock)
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
