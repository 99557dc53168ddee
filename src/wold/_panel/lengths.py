"""Groups the series of a batch by length, for work that NumPy does on many at once."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from wold._base.progress import counting
from wold._base.types import Floats, Integers
from wold._panel import Panel
from wold._panel.buffer import spans

VALUES_PER_BLOCK = 1 << 19


def by_length(
    n: Integers, chosen: NDArray[np.bool_], values: int | None = None
) -> Iterator[tuple[int, Integers]]:
    """Yield each length among the `chosen` series, and the positions that have it.

    Given `values`, a group is cut into blocks that hold no more than that many, or one series.
    """
    positions = np.flatnonzero(chosen)
    if not positions.size:
        return
    positions = positions[np.argsort(n[positions], kind="stable")]
    for group in np.split(positions, np.flatnonzero(np.diff(n[positions])) + 1):
        length = int(n[group[0]])
        size = len(group) if values is None else max(1, values // length)
        for start in range(0, len(group), size):
            yield length, group[start : start + size]


def equal_blocks(
    panel: Panel, chosen: NDArray[np.bool_], progress: bool, copies: int = 1
) -> Iterator[tuple[Integers, Floats]]:
    """Yield the positions of some of the `chosen` series, and their values without padding.

    `copies` is how many numbers the caller will hold for each value.
    """
    first, end = spans(panel)
    starts = panel.offsets[:-1] + first
    with counting(len(panel), int(np.count_nonzero(~chosen)), progress) as advance:
        for length, block in by_length(end - first, chosen, VALUES_PER_BLOCK // copies):
            yield block, sliding_window_view(panel.values, length)[starts[block]]
            advance(len(block))
