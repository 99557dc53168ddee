"""Cuts a batch into matrices of equally long series, for work that NumPy does."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from wold import _arguments, _batch
from wold._panel import Panel
from wold._status import Status
from wold._types import Codes, Floats, Integers

_VALUES_PER_BLOCK = 1 << 19


def equal_blocks(
    panel: Panel, status: Codes, progress: bool, copies: int = 1
) -> Iterator[tuple[Integers, Floats]]:
    """Yield the positions of some series that may have a result, and their values without padding.

    `copies` is how many numbers the caller will hold for each value.
    """
    first, end = _batch.spans(panel)
    n, starts = end - first, panel.offsets[:-1] + first
    usable = np.flatnonzero((status < Status.TOO_SHORT) & (n > 0))
    usable = usable[np.argsort(n[usable], kind="stable")]
    bar = _batch._ProgressBar(len(panel)) if _arguments.flag("progress", progress) else None
    lengths, done = n[usable], 0
    try:
        while done < len(usable):
            length = int(lengths[done])
            most = max(1, _VALUES_PER_BLOCK // (length * copies))
            block = usable[done : min(done + most, int(lengths.searchsorted(length, "right")))]
            if len(block) == 1:
                yield block, panel.values[None, starts[block[0]] :][:, :length].copy()
            else:
                yield block, sliding_window_view(panel.values, length)[starts[block]]
            done += len(block)
            if bar is not None:
                bar.show(done)
        if bar is not None:
            bar.show(len(panel))
    finally:
        if bar is not None:
            bar.close()
