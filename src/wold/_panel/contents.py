"""What every reader of input returns, and a `Panel` holds."""

from collections.abc import Hashable
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._panel.id_columns import IdColumn
from wold._panel.ragged import offsets_of
from wold._panel.time.stamps import Stamps
from wold._panel.time.timeline import Timeline


class Layout(Enum):
    """The shape in which a value per observation goes back to the user."""

    SINGLE = auto()
    SERIES_BY_TIME = auto()
    TIME_BY_SERIES = auto()
    RAGGED = auto()


class Contents(NamedTuple):
    """Series i is ``values[offsets[i]:offsets[i + 1]]``.

    `Panel` makes these arrays read-only, so none may be the user's own object, only a view of it.
    """

    values: NDArray[np.float64]
    offsets: NDArray[np.int64]
    layout: Layout
    shape: tuple[int, ...] = ()  # (series, time), for the two rectangular layouts
    names: tuple[Hashable, ...] | None = None
    backend: str | None = None
    stamps: Stamps | None = None  # as a reader found them, until the rows are put on their grids
    timeline: Timeline | None = None  # replaces `stamps` once the rows are on their grids
    status: NDArray[np.int32] | None = None
    exog: NDArray[np.float64] | None = None  # a row for each value
    exog_names: tuple[str, ...] = ()
    frequencies: tuple[Any, ...] = ()  # of pandas indexes, or None, for each set of stamps
    ids: tuple[IdColumn, ...] = ()  # the columns that the names came from


def single_series(values: NDArray[np.float64]) -> Contents:
    """Hold one series."""
    return Contents(values.view(), np.array((0, values.size), dtype=np.int64), Layout.SINGLE)


def equal_series(rows: NDArray[np.float64], layout: Layout) -> Contents:
    """Hold the rows of a C-ordered matrix."""
    count, length = rows.shape
    offsets = np.arange(count + 1, dtype=np.int64) * length
    return Contents(rows.reshape(-1), offsets, layout, rows.shape)


def ragged_series(values: NDArray[np.float64], lengths: NDArray[np.integer]) -> Contents:
    """Hold series that lie end to end in `values`."""
    return Contents(values.view(), offsets_of(lengths), Layout.RAGGED)
