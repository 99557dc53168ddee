"""A series with its spikes and shifts of level marked."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wold._base.status import has_result
from wold._base.types import Floats
from wold._forecasting.outlier_result import Outliers, count_kinds
from wold._panel import as_panel
from wold._plots import marks, timeline
from wold._plots.pairing import pair
from wold._plots.sheet import Sheet, explain
from wold._results.access import arrays_of, dating_of


def outliers(result: Outliers, x: Any, *, axis: int = -1) -> Figure:
    sheet, panel = Sheet("Outliers", result), as_panel(x, axis)
    shown = [(result[i], panel[j]) for i, j in enumerate(pair(result, sheet.count, panel, "x"))]
    for one, values in shown:
        if (last := arrays_of(one).position.max(initial=-1)) >= len(values) and one.count:
            raise ValueError(
                f"an outlier is at position {last:,} but x has only {len(values):,} values; "
                "pass the series that were searched"
            )
    for i, (ax, (one, values)) in enumerate(zip(sheet.panels("time", "value"), shown, strict=True)):
        if has_result(one.status):
            _draw(ax, one, values)
            sheet.name(ax, i, count_kinds(arrays_of(one)))
        else:
            explain(ax, one.status)
    return sheet.finish()


def _draw(ax: Axes, one: Outliers, values: Floats) -> None:
    arrays = arrays_of(one)
    times = timeline.axis_of_grid(ax, dating_of(one), np.arange(len(values)))
    color = marks.ink() if len(values) < marks.CROWDED else marks.GREY
    marks.line(ax, times, values, color=color, lw=0.8, label="observed")
    at, is_shift = times[arrays.position[0, : one.count]], arrays.is_shift[0, : one.count]
    value, expected = arrays.value[0, : one.count], arrays.expected[0, : one.count]
    if (spikes := ~is_shift & np.isfinite(value)).any():
        style: dict[str, Any] = {"color": marks.VERMILION, "markersize": 6, "fillstyle": "none"}
        ax.plot(at[spikes], value[spikes], "o", label="spike", **style)
        ax.plot(at[spikes], expected[spikes], "x", c=marks.BLUE, markersize=5, label="expected")
    if is_shift.any():
        style = {"color": marks.GREEN, "linestyle": "--", "transform": ax.get_xaxis_transform()}
        ax.vlines(at[is_shift], 0, 1, linewidth=1, label="shift of level", **style)
    ax.grid(axis="y", alpha=0.3)
