"""Series as the rows of matrices, so that NumPy can work on many at once.

A row ends with its series' last value and is padded with NaN in front. Its width depends on the
series' own length alone, so every sum over it is rounded in the same way in any batch.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from wold._base import progress as progress_bar
from wold._base import threads
from wold._base.types import Floats, Integers
from wold._panel import Panel
from wold._panel.buffer import spans

_BLOCK_VALUES = 2**15  # enough to hide Python's overhead, and few enough to share among threads

Outcome = TypeVar("Outcome")


class Block(NamedTuple):
    """Some series of a panel."""

    positions: Integers  # in the panel
    ends: Integers  # the place in each series that follows its last value
    lengths: Integers  # from the first value to the last
    width: int

    def rows(self, values: Floats, starts: Integers) -> Floats:
        """Gather these series from `values`, in which series i of the panel begins at `starts[i]`.

        Any further axes of `values`, such as one of regressors, come last.
        """
        back = np.arange(-self.width, 0)
        inside = back >= -self.lengths[:, None]
        rows = values[np.where(inside, (starts[self.positions] + self.ends)[:, None] + back, 0)]
        rows[~inside] = np.nan
        return rows


def blocks_of(
    panel: Panel, wanted: NDArray[np.bool_], kinds: Integers, longest: int, steps: int = 0
) -> list[Block]:
    """Split the wanted series into blocks of one kind and width, keeping `longest` last values."""
    first, end = spans(panel)
    lengths = np.minimum(end - first, longest)
    widths = _round_up(np.maximum(lengths, 1))
    positions = np.flatnonzero(wanted & (lengths > 0))
    blocks = []
    for group in groups_of(np.column_stack([kinds, widths])[positions]):
        members = positions[group]
        width = int(widths[members[0]])
        size = max(1, _BLOCK_VALUES // (width + steps))
        for start in range(0, len(members), size):
            some = members[start : start + size]
            blocks.append(Block(some, end[some], lengths[some], width))
    return blocks


def groups_of(keys: NDArray[np.generic]) -> list[Integers]:
    """Return the positions of each distinct row of `keys`."""
    if not len(keys):
        return []
    if (keys == keys[0]).all():
        return [np.arange(len(keys))]
    group = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
    return np.split(np.argsort(group, kind="stable"), np.cumsum(np.bincount(group))[:-1])


def work_through(
    blocks: Sequence[Block], job: Callable[[Block], Outcome], workers: int, progress: bool
) -> Iterator[tuple[Block, Outcome]]:
    """Yield each block with what `job` makes of it."""

    def quietly(block: Block) -> Outcome:
        with np.errstate(all="ignore"):  # NaN stands for what a series lacks
            return job(block)

    count = min(threads.count_threads(workers), len(blocks))
    total = sum(len(block.positions) for block in blocks)
    with progress_bar.counting(total, 0, progress) as advance:
        outcomes = map(quietly, blocks) if count < 2 else _in_threads(quietly, blocks, count)
        for block, outcome in zip(blocks, outcomes, strict=True):
            advance(len(block.positions))
            yield block, outcome


def _in_threads(
    job: Callable[[Block], Outcome], blocks: Sequence[Block], count: int
) -> Iterator[Outcome]:
    from concurrent import futures  # noqa: PLC0415 (slow to import)

    pool = futures.ThreadPoolExecutor(count, thread_name_prefix="wold")
    try:
        yield from pool.map(job, blocks)
    finally:
        pool.shutdown(cancel_futures=True)


def _round_up(lengths: Integers) -> Integers:
    """Return the next of 4, 6, 8, 12, 16, 24 and so on."""
    step = 2 ** np.maximum(np.frexp(lengths)[1].astype(np.int64) - 2, 0)
    widths: Integers = np.maximum(-(-lengths // step) * step, 4)
    return widths
