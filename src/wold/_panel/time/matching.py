"""Finding rows by their time stamps."""

import numpy as np

from wold._base.types import Integers
from wold._panel.time.grid import FLOAT_TOLERANCE
from wold._panel.time.stamps import Stamps


def find_rows(stamps: Stamps, lengths: Integers, wanted: Stamps, sought: Integers) -> Integers:
    """Return the row of each stamp `wanted`, or -1 unless there is exactly one.

    Both hold series end to end, of `lengths` and `sought` rows. Each series is searched by itself.
    """
    ticks, exact = wanted.on(stamps.clock)
    if np.array_equal(lengths, sought) and np.array_equal(ticks, stamps.ticks) and exact.all():
        return np.arange(ticks.size)
    if not stamps.ticks.size:
        return np.full(ticks.size, -1)
    distinct, ranks = np.unique(stamps.ticks, return_inverse=True)
    nearest = np.minimum(np.searchsorted(distinct, ticks), distinct.size - 1)
    if distinct.dtype.kind == "f":  # the stamps of a forecast are computed, and so rounded
        before = np.maximum(nearest - 1, 0)
        with np.errstate(invalid="ignore", over="ignore"):
            nearest -= np.abs(distinct[before] - ticks) < np.abs(distinct[nearest] - ticks)
            shortest = np.diff(distinct).min() if distinct.size > 1 else 0
            tolerance = np.maximum(FLOAT_TOLERANCE * shortest, 1e-12 * np.abs(ticks))
            exact &= np.abs(distinct[nearest] - ticks) <= tolerance
    else:
        exact &= distinct[nearest] == ticks
    bases = np.arange(lengths.size) * distinct.size
    keys, targets = np.repeat(bases, lengths) + ranks, np.repeat(bases, sought) + nearest
    order = np.argsort(keys)
    first, end = (np.searchsorted(keys[order], targets, side) for side in ("left", "right"))
    return np.where(exact & (end - first == 1), order[end - 1], -1)
