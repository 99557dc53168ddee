"""Finding the place of each row on its series' grid, a block of series at a time."""

from typing import NamedTuple

import numpy as np

from wold._base.types import Integers
from wold._panel.ragged import blocks, order_within
from wold._panel.time import grid, jitter
from wold._panel.time.calendars import Scale
from wold._panel.time.inference import InferredGrids, are_alike, infer, place
from wold._panel.time.schedules import Schedules
from wold._panel.time.stamps import Stamps, Ticks


class Placement(NamedTuple):
    """Where the rows of a batch go."""

    found: InferredGrids  # whose rows count in sorted order
    order: Integers | None  # sorts each series; None if they are sorted
    snapped: Ticks | None  # the stamps in the order given, without jitter; None if they had none


def find_grids(
    stamps: Stamps,
    offsets: Integers,
    schedules: Schedules,
    known: Integers | None = None,
    declared: Integers | None = None,
) -> Placement:
    """Sort the stamps of each series, and find its grid.

    The grids are those `known`, or else those `declared` where the stamps lie on them, or else they
    are inferred. Any schedules found are entered in `schedules`.
    """
    lengths, clock = np.diff(offsets), stamps.clock
    if known is None and declared is None and are_alike(stamps.ticks, lengths):
        one = find_grids(stamps._replace(ticks=stamps.ticks[: lengths[0]]), offsets[:2], schedules)
        return Placement(
            one.found.for_all(lengths),
            None if one.order is None else (offsets[:-1, None] + one.order).ravel(),
            None if one.snapped is None else np.tile(one.snapped, lengths.size),
        )
    grids, holes = np.empty((lengths.size, grid.WIDTH), np.int64), np.empty(lengths.size)
    after, skipped = [np.empty(0, np.int64)], [np.empty(0, np.int64)]
    order = snapped = None
    for series, rows in blocks(offsets):
        ticks, sizes = stamps.ticks[rows], lengths[series]
        if (within := order_within(ticks, sizes)) is not None:
            order = np.arange(stamps.ticks.size) if order is None else order
            order[rows], ticks = rows.start + within, ticks[within]
        if known is not None:
            found = place(ticks, sizes, clock, known[series])
        else:
            found = infer(ticks, sizes, clock, schedules)
            if declared is not None:
                found = _preferring(place(ticks, sizes, clock, declared[series]), found, sizes)
            if (steady := jitter.snap(ticks, sizes, clock, np.isinf(found.holes))) is not None:
                found = _preferring(found, infer(steady, sizes, clock, schedules), sizes)
                steady = np.where(np.repeat(np.isinf(found.holes), sizes), ticks, steady)
                if (steady != ticks).any():
                    snapped = stamps.ticks.copy() if snapped is None else snapped
                    snapped[rows if order is None else order[rows]] = steady
        grids[series], holes[series] = found.grids, found.holes
        after.append(rows.start + found.after)
        skipped.append(found.skipped)
    found = InferredGrids(grids, holes, np.concatenate(after), np.concatenate(skipped))
    return Placement(found, order, snapped)


def _preferring(first: InferredGrids, second: InferredGrids, lengths: Integers) -> InferredGrids:
    """Take each series' grid from `first` if it has one there, and else from `second`."""
    has_grid = first.grids[:, grid.SCALE] != Scale.UNKNOWN
    kept = ~np.repeat(has_grid, lengths)[second.after]
    after = np.concatenate([first.after, second.after[kept]])
    order = np.argsort(after)
    return InferredGrids(
        np.where(has_grid[:, None], first.grids, second.grids),
        np.where(has_grid, first.holes, second.holes),
        after[order],
        np.concatenate([first.skipped, second.skipped[kept]])[order],
    )
