"""A Dask array of series by time, as a task for each block of whole series."""

import math
from dataclasses import dataclass
from typing import Any

import dask.array as da
import dask.dataframe as dd
import numpy as np
from dask.delayed import delayed

from wold._panel import Panel
from wold.dask._jobs import Job, Table, meta_of, table_of, with_start_for_blocks

_SMALL_BLOCK = 2**21  # values; splitting such a block costs more than it saves


def map_array(job: Job, x: Any, axis: int, exog: Any, future: Any) -> dd.DataFrame:
    x = _whole_series(_series_by_time(x, axis))
    length, counts = x.shape[1], x.chunks[0]
    job = with_start_for_blocks(job, x.shape[0])
    no_exog, each_exog = _by_block("exog", exog, counts, length)
    no_future, each_future = _by_block("future_exog", future, counts, job.steps or 0)
    meta = meta_of(job, Panel(np.empty((0, length), x.dtype)), no_exog, no_future, np.int64)
    starts = np.cumsum((0, *counts[:-1])).tolist()
    task = delayed(_Task(job, meta), pure=True, traverse=False)
    blocks = zip(x.to_delayed().ravel(), starts, each_exog, each_future, strict=True)
    frame: dd.DataFrame = dd.from_delayed([task(*block) for block in blocks], meta=meta)
    return frame


@dataclass(frozen=True)
class _Task:
    job: Job
    meta: Table
    __name__ = "wold"  # what Dask's dashboard shows

    def __call__(self, block: Any, start: int, exog: Any, future: Any) -> Table:
        if not len(block):
            return self.meta.copy()
        panel = Panel(block, axis=1, names=range(start, start + len(block)))
        try:
            table = table_of(self.job, panel, exog, future, self.meta)
        except ValueError:
            if exog is None or np.ndim(exog) == 3:
                raise
            # Shared regressors raise if no series can use them, but other blocks' series may.
            table = table_of(self.job, panel, [exog] * len(panel), future, self.meta)
        table.index += start * (len(table) // len(panel))
        return table


def _series_by_time(x: Any, axis: int) -> Any:
    if x.ndim not in (1, 2):
        raise ValueError(f"x must have 1 or 2 axes, series and time, but has shape {x.shape}")
    _check_sizes_known("x", x)
    Panel(np.empty((0,) * x.ndim, x.dtype), axis=axis)  # checks the type and the axis
    if x.ndim == 1:
        return x[None]
    if axis == -1 and x.shape[1] == 1 < x.shape[0]:
        raise ValueError(
            f"x has shape {x.shape}, which is {x.shape[0]:,} series of one value each; "
            "did you mean axis=0?"
        )
    return x if axis % 2 else x.T


def _whole_series(x: Any) -> Any:
    """Join the chunks along time, and split them among series so that they grow no larger."""
    if x.numblocks[1] == 1:
        return x
    limit = max(math.prod(x.chunksize), _SMALL_BLOCK)
    most = max(limit // max(x.shape[1], 1), 1)
    counts = [min(most, count - done) for count in x.chunks[0] for done in range(0, count, most)]
    return x.rechunk((tuple(counts) or (0,), -1))


def _by_block(name: str, exog: Any, counts: tuple[int, ...], rows: int) -> tuple[Any, list[Any]]:
    """Return regressors for no series, and those for each block."""
    if exog is None:
        return None, [None] * len(counts)
    if isinstance(exog, (dd.DataFrame, dd.Series)):
        raise TypeError(f"x is an array, so {name} must be one too, but is a Dask frame")
    if not hasattr(exog, "shape"):
        exog = np.asarray(exog)
    if lazy := isinstance(exog, da.Array):
        _check_sizes_known(name, exog)
    shape = tuple(exog.shape)
    shared = len(shape) < 3
    if (shape[:1] if shared else shape[:-1]) != ((rows,) if shared else (sum(counts), rows)):
        raise ValueError(
            f"{name} must have shape ({rows}, k) for all series, or ({sum(counts)}, {rows}, k), "
            f"but has shape {shape}"
        )
    if not shared:
        whole = da.asarray(exog)  # type: ignore[no-untyped-call]
        blocks = whole.rechunk((counts, -1, -1)).to_delayed()
        return np.empty((0, *shape[1:]), exog.dtype), list(blocks.ravel())
    if lazy:
        return np.zeros(shape, exog.dtype), [exog.rechunk(-1).to_delayed().item()] * len(counts)
    return exog, [delayed(exog, traverse=False)] * len(counts)


def _check_sizes_known(name: str, array: Any) -> None:
    if any(map(math.isnan, array.shape)):
        raise ValueError(
            f"the sizes of {name}'s chunks are unknown; call {name}.compute_chunk_sizes() first"
        )
