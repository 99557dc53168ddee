"""The beginnings of some series of a panel, as a panel that holds nothing of the rest."""

import numpy as np

from wold._base.types import Integers
from wold._panel import Panel
from wold._panel.contents import Layout
from wold._panel.ragged import offsets_of, ranges
from wold._panel.time.timeline import Timeline


def heads(panel: Panel, series: Integers, lengths: Integers) -> Panel:
    """Return a batch of the first `lengths` values of the series at these rising positions.

    It keeps their names, stamps and regressors. None of them may be BAD_TIME.
    """
    contents, rows = panel._contents, ranges(panel.offsets[series], lengths)
    offsets, timeline, names = offsets_of(lengths), contents.timeline, contents.names
    return Panel._of(
        contents._replace(
            values=contents.values[rows],
            offsets=offsets,
            layout=Layout.RAGGED,
            shape=(),
            names=names and tuple(names[i] for i in series.tolist()),
            timeline=timeline and _timeline_of(timeline, series, rows, offsets),
            status=None,
            exog=None if contents.exog is None else contents.exog[rows],
        )
    )


def _timeline_of(whole: Timeline, series: Integers, rows: Integers, offsets: Integers) -> Timeline:
    stamps, slots = whole.filled_stamps, None
    if whole.all_slots is not None:
        was_given = np.zeros(stamps.ticks.size, np.bool_)
        was_given[whole.all_slots] = True
        slots = np.flatnonzero(was_given[rows])
    return Timeline(
        stamps=stamps._replace(ticks=stamps.ticks[rows if slots is None else rows[slots]]),
        given=offsets if slots is None else np.searchsorted(slots, offsets),
        offsets=offsets,
        slots=slots,
        grids=whole.dating.grids[series],
        count=len(series),
        shared=False,
        is_long=whole.is_long,
    )
