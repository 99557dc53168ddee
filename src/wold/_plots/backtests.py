"""A backtest's forecasts over the values that came."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wold._base.status import has_result
from wold._base.types import Floats
from wold._forecasting.backtest_result import Backtest
from wold._panel import as_panel
from wold._plots import marks, timeline
from wold._plots.pairing import pair
from wold._plots.sheet import Sheet, explain
from wold._results.access import arrays_of, dating_of, settings_of

_LEAST_HISTORY = 30


def backtest(result: Backtest, x: Any = None, *, axis: int = -1) -> Figure:
    windows, steps = result.forecasts.shape[-2:]
    title = (
        f"Backtest, {windows:,} window{'s' * (windows > 1)} of {steps:,} step{'s' * (steps > 1)}"
    )
    sheet = Sheet(title, result)
    shown = [result[i] for i in range(sheet.count)]
    series: list[Floats | None] = [None] * sheet.count
    if x is not None:
        panel = as_panel(x, axis)
        series = [panel[j] for j in pair(result, sheet.count, panel, "x")]
    for one, values in zip(shown, series, strict=True):
        if values is not None and len(values) <= (last := one.origin[-1] + steps):
            raise ValueError(
                f"the backtest is of {last + 1:,} values but x has only {len(values):,}; "
                "pass the series that it was run on"
            )
    for i, (ax, one) in enumerate(zip(sheet.panels("time", "value"), shown, strict=True)):
        if not has_result(one.status):
            explain(ax, one.status)
            continue
        _draw(ax, one, series[i])
        verdict = f"MASE {one.mase:.3g}, naive {one.naive_mase:.3g}"
        if not np.isnan(one.coverage):
            verdict += f"; {one.coverage:.0%} inside"
        sheet.name(ax, i, verdict)
    return sheet.finish()


def _draw(ax: Axes, one: Backtest, values: Floats | None) -> None:
    arrays, steps = arrays_of(one), one.forecasts.shape[1]
    windows = np.flatnonzero(~np.isnan(one.forecasts[:, 0]))
    positions = one.origin[windows, None] + np.arange(1, steps + 1)
    first, end = positions[0, 0], positions[-1, -1] + 1
    if values is None:
        values = np.full(end, np.nan)
        values[positions] = one.actual[windows]
    else:
        first = max(first - max((end - first) // 2, _LEAST_HISTORY), 0)
    times = timeline.axis_of_grid(ax, dating_of(one), np.arange(first, end))

    # Windows of one step join up into a line. Longer ones each start afresh.
    level = f"{marks.percent(settings_of(one).level)} interval"
    rows = [array[0, windows] for array in (arrays.forecasts, arrays.lower, arrays.upper)]
    rows.append(positions - first)
    for k, (mean, lower, upper, at) in enumerate(
        zip(*(row.T if steps == 1 else row for row in rows), strict=True)
    ):
        hidden = "_" * (k > 0)  # keeps a label out of the legend
        label = f"{hidden}forecast"
        marks.line(ax, times[at], mean, dots=positions.size <= 30, color=marks.BLUE, label=label)
        if not np.isnan(lower).all():
            marks.band(ax, times[at], lower, upper, label=hidden + level)
    marks.line(ax, times, values[first:end], color=marks.ink(), lw=1, label="observed")
    ax.grid(axis="y", alpha=0.3)
