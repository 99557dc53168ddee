"""Cuts a batch into matrices of equally long series, for work that NumPy does."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from wold import _arguments, _batch
from wold._panel import Panel
from wold._types import Floats, Integers

VALUES_PER_BLOCK = 1 << 19


def equal_blocks(
    panel: Panel, chosen: NDArray[np.bool_], progress: bool, copies: int = 1
) -> Iterator[tuple[Integers, Floats]]:
    """Yield the positions of some of the `chosen` series, and their values without padding.

    `copies` is how many numbers the caller will hold for each value.
    """
    first, end = _batch.spans(panel)
    n, starts = end - first, panel.offsets[:-1] + first
    usable = np.flatnonzero(chosen)
    usable = usable[np.argsort(n[usable], kind="stable")]
    bar = _batch.ProgressBar(len(panel)) if _arguments.flag("progress", progress) else None
    lengths, done = n[usable], 0
    try:
        while done < len(usable):
            length = int(lengths[done])
            most = max(1, VALUES_PER_BLOCK // (length * copies))
            block = usable[done : min(done + most, int(lengths.searchsorted(length, "right")))]
            yield block, sliding_window_view(panel.values, length)[starts[block]]
            done += len(block)
            if bar is not None:
                bar.show(done)
        if bar is not None:
            bar.show(len(panel))
    finally:
        if bar is not None:
            bar.close()
