"""Finding the place of each row on its series' grid, a block of series at a time."""

from typing import NamedTuple

import numpy as np

from wold._base.types import Integers
from wold._panel.ragged import blocks, order_within
from wold._panel.time import grid, jitter
from wold._panel.time.inference import InferredGrids, infer, place
from wold._panel.time.stamps import Stamps, Ticks


class Placement(NamedTuple):
    """Where the rows of a batch go."""

    found: InferredGrids  # whose rows count in sorted order
    order: Integers | None  # sorts each series; None if they are sorted
    snapped: Ticks | None  # the stamps in the order given, without jitter; None if they had none


def find_grids(stamps: Stamps, offsets: Integers, known: Integers | None = None) -> Placement:
    """Sort the stamps of each series, and infer its grid unless the grids are `known`."""
    lengths, clock = np.diff(offsets), stamps.clock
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
            found = infer(ticks, sizes, clock)
            if (steady := jitter.snap(ticks, sizes, clock, np.isinf(found.holes))) is not None:
                found = infer(steady, sizes, clock)
                steady = np.where(np.repeat(np.isinf(found.holes), sizes), ticks, steady)
                if (steady != ticks).any():
                    snapped = stamps.ticks.copy() if snapped is None else snapped
                    snapped[rows if order is None else order[rows]] = steady
        grids[series], holes[series] = found.grids, found.holes
        after.append(rows.start + found.after)
        skipped.append(found.skipped)
    found = InferredGrids(grids, holes, np.concatenate(after), np.concatenate(skipped))
    return Placement(found, order, snapped)
