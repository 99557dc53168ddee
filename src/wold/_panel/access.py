"""What the command, plots, dask and adapters may know of a `Panel` beyond its public names.

What can be asked of a result as well, such as `is_single`, is in `_results/access.py`.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from wold._base.errors import HintedText
from wold._base.types import Floats
from wold._panel.contents import Layout
from wold._panel.panel import Panel, on_grids
from wold._panel.time.resampling import Resampling
from wold._panel.time.stamps import Stamps


def as_batch(panel: Panel) -> Panel:
    """Return the same series as a batch, so that results have a leading axis even for one."""
    return Panel._of(panel._contents._replace(layout=Layout.RAGGED))


def part_of_long(frame: Any, columns: tuple[Any, Any, Any, Any], rules: Resampling) -> Panel:
    """Do as `Panel.from_long` with the id, time, value and exog `columns` of part of a table."""
    from wold._panel.layout.long import read_long  # noqa: PLC0415 (loads narwhals)

    return Panel._of(on_grids(read_long(frame, *columns), rules, is_long=True))


def regressors_of(panel: Panel) -> Floats | None:
    """Return the regressors given to `Panel.from_long`, a row for each of the panel's values."""
    return panel._contents.exog


def all_stamps(panel: Panel) -> Stamps | None:
    """Return the stamp of each of the panel's values, gaps included, or None if it has none."""
    timeline = panel._timeline
    return None if timeline is None else timeline.filled_stamps


def series_stamps(panel: Panel, position: int) -> Stamps | None:
    """Return the stamps of one series, gaps included, or None if it has none or is BAD_TIME."""
    timeline = panel._timeline
    if timeline is None or (panel._status is not None and panel._status[position]):
        return None
    series = 0 if timeline.shared else position
    ticks = timeline.ticks[timeline.offsets[series] : timeline.offsets[series + 1]]
    return Stamps(ticks, timeline.stamps.clock)


def regressor_names(panel: Panel) -> tuple[str, ...]:
    """Return the names of the columns of `regressors_of`."""
    return panel._contents.exog_names


def bad_times(panel: Panel) -> NDArray[np.bool_]:
    """Tell which series are BAD_TIME."""
    return np.zeros(len(panel), np.bool_) if panel._status is None else panel._status != 0


def explain_time(panel: Panel, position: int) -> HintedText | str | None:
    """Say what is wrong with one series' stamps, and the way out; None if nothing is."""
    return panel._explain_time(position)
