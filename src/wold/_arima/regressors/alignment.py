"""Lining regressors up with series, by position or by time stamp."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wold._arima.horizon import SeriesEnds, stamps_ahead
from wold._arima.regressors.reading import (
    RegressorColumns,
    Regressors,
    column_names,
    match_columns,
    read,
)
from wold._base.status import Status
from wold._base.types import Integers
from wold._binding import core
from wold._panel import Panel
from wold._panel.buffer import initial_status
from wold._panel.ragged import offsets_of, ranges
from wold._panel.time.matching import find_rows
from wold._panel.time.reindexing import spread
from wold._panel.time.stamps import Stamps, is_null

_NONE = Regressors(np.empty((0, 0)), np.empty(0, np.int64))


def for_panel(exog: Any, panel: Panel, model: RegressorColumns | None = None) -> Regressors:
    """Read regressors that line up with `panel`, and that suit `model` if one is given."""
    contents, timeline = panel._contents, panel._timeline
    if contents.exog is not None and (exog is None or exog is panel):
        own = Regressors(contents.exog, panel.offsets[:-1], column_names(contents.exog_names))
        return own if model is None else match_columns("exog", own, model)
    if exog is None and not (model and model.number):
        return _NONE
    lengths, row = np.diff(panel.offsets), "each time step of the series"
    regressors, row_counts = read("exog", exog, len(panel), panel.names, model, row)
    if timeline is None:
        _require_rows("exog", regressors, row_counts, lengths, panel.names, row)
        return regressors

    panel_rows = timeline.given_lengths
    if regressors.stamps:
        one_for_all = regressors.shared and timeline.shared
        wanted = timeline.stamps if one_for_all else timeline.given_stamps
        usable = np.repeat(initial_status(panel) == Status.OK, panel_rows)
        regressors = _look_up(
            "exog", regressors, row_counts, wanted, panel_rows, usable, panel.names
        )
    elif (
        timeline.holes.any()
        and row_counts.size in (1, len(panel))
        and (row_counts == lengths).all()
    ):
        return regressors  # the user gave rows for the holes in the stamps too
    else:
        _require_rows("exog", regressors, row_counts, panel_rows, panel.names, row)

    if timeline.slots is None:
        return regressors
    if regressors.shared and timeline.shared:
        return regressors._replace(
            matrix=spread(regressors.matrix, timeline.slots, int(timeline.offsets[1]))
        )
    rows, slots = regressors.matrix[ranges(regressors.starts, panel_rows)], timeline.all_slots
    assert slots is not None
    return Regressors(spread(rows, slots, panel.values.size), panel.offsets[:-1], regressors.names)


def for_future(
    argument: str,
    exog: Any,
    ends: SeriesEnds,
    steps: int,
    names: tuple[Hashable, ...] | None,
    model: RegressorColumns,
) -> core.Regressors | None:
    """Return `future_regressors` as the binding takes them."""
    regressors = future_regressors(argument, exog, ends, steps, names, model)
    return None if regressors is None else regressors.for_core


def future_regressors(
    argument: str,
    exog: Any,
    ends: SeriesEnds,
    steps: int,
    names: tuple[Hashable, ...] | None,
    model: RegressorColumns,
) -> Regressors | None:
    """Read the regressors of the `steps` positions after the end of each series."""
    if exog is None and not model.number:
        return None
    count, row = len(ends.status), f"each of the {steps} steps ahead"
    lengths = np.full(count, steps)
    regressors, row_counts = read(argument, exog, count, names, model, row)
    if ends.dating and regressors.stamps:
        ticks, clock = stamps_ahead(ends.dating, ends.status, ends.origin, steps)
        wanted = Stamps(ticks.ravel(), clock)
        usable = ~is_null(wanted.ticks)
        return _look_up(argument, regressors, row_counts, wanted, lengths, usable, names)
    if isinstance(exog, Panel) and exog._status is not None and np.isnan(exog.values).all():
        position = int(exog._status.argmax())
        raise ValueError(f"in {argument}, {exog._explain_time(position)}")
    _require_rows(argument, regressors, row_counts, lengths, names, row)
    return regressors


def _require_rows(
    argument: str,
    regressors: Regressors,
    row_counts: Integers,
    lengths: Integers,
    series: tuple[Hashable, ...] | None,
    row: str,
) -> None:
    if (wrong := np.flatnonzero(row_counts != lengths)).size:
        i = wrong[0]
        where = f" for series {series[i] if series else int(i)!r}" if len(lengths) > 1 else ""
        raise ValueError(
            f"{argument} needs a row for {row}: {lengths[i]} rows{where}, but it has "
            f"{row_counts[0 if regressors.shared else i]} rows and {regressors.number} columns"
        )


def _look_up(
    argument: str,
    regressors: Regressors,
    row_counts: Integers,
    wanted: Stamps,
    lengths: Integers,
    usable: NDArray[np.bool_],
    series: tuple[Hashable, ...] | None,
) -> Regressors:
    """Pick the rows of `regressors` that have the stamps `wanted`.

    `wanted` holds `lengths[i]` stamps for series i, or else one set that all series share. A stamp
    that is not `usable` belongs to a series with no result, so it needs no row.
    """
    stamps, count = regressors.stamps, lengths.size
    assert stamps is not None
    advice = f"to line {argument} up by position, pass it as an array"
    if stamps.clock.noun != wanted.clock.noun:
        raise ValueError(
            f"the time stamps of the series are {wanted.clock.noun}, but those of {argument} are "
            f"{stamps.clock.noun}; convert them, or {advice}"
        )
    shared = regressors.shared and wanted.ticks.size != lengths.sum()
    sought = np.array([wanted.ticks.size]) if regressors.shared else lengths
    found = find_rows(stamps, row_counts, wanted, sought)
    if (lacking := (found < 0) & usable[: found.size]).any():
        at = int(lacking.argmax())
        i = int(np.searchsorted(np.cumsum(lengths), at, "right"))
        where = f" of series {series[i] if series else i!r}" if count > 1 else ""
        stamp = wanted.clock.spell(wanted.ticks[at : at + 1])[0]
        raise ValueError(f"{argument} needs exactly one row for the stamp {stamp}{where}; {advice}")
    rows = np.vstack([regressors.matrix, np.full(regressors.number, np.nan)])[found]
    starts = np.zeros(count, np.int64) if shared else offsets_of(lengths)[:-1]
    return Regressors(rows, starts, regressors.names, shared or count == 1)
