"""Reading a long frame, which has a row per observation in any order."""

from collections.abc import Hashable
from typing import Any

import narwhals as nw
import numpy as np

from wold._panel.columns import backend_of, column_to_floats, pick, wrap
from wold._panel.contents import Contents, ragged_series
from wold._panel.id_columns import describe
from wold._panel.layout.ids import group_by_all
from wold._panel.time.in_frames import read_column


def read_long(
    native: Any,
    id: Hashable | list[Hashable],
    time: Hashable | None,
    value: Hashable | None,
    exog: list[Hashable],
) -> Contents:
    """Group the rows and their stamps by id."""
    frame = wrap(native)
    if not isinstance(frame, nw.DataFrame):
        raise TypeError(
            "from_long needs a pandas, polars or Arrow frame, "
            f"but was given an object of type {type(native).__name__}"
        )
    labels: list[Any] = frame.columns
    is_several = isinstance(id, list) or (isinstance(id, tuple) and id not in labels)
    ids = list(id) if isinstance(id, (list, tuple)) and is_several else [id]
    if not ids:
        raise ValueError("id must name at least one column, but is empty")
    id_columns = [pick(frame, "id", label) for label in ids]
    time_column = None if time is None else pick(frame, "time", time)
    if value is None and not exog:
        raise TypeError("from_long needs value=, the column of observations")
    roles = [*ids, *(label for label in (time, value) if label is not None), *exog]
    if len(set(roles)) < len(roles):
        raise ValueError(
            f"id={id!r}, time={time!r}{f', exog={exog!r}' if exog else ''} and value={value!r} "
            "must name different columns"
        )

    if value is None:
        values = np.full(len(frame), np.nan)
    else:
        values = column_to_floats(pick(frame, "value", value), f"value column {value!r}")
    regressors = [
        column_to_floats(pick(frame, "exog", label), f"exog column {label!r}") for label in exog
    ]
    stamps = None if time_column is None else read_column(time_column)
    names, lengths, gather = group_by_all(id_columns)
    contents = ragged_series(gather(values), lengths)
    contents = contents._replace(
        names=names, backend=backend_of(frame), ids=tuple(map(describe, id_columns))
    )
    if exog:
        rows = np.column_stack(list(map(gather, regressors)))
        contents = contents._replace(exog=rows, exog_names=tuple(map(str, exog)))
    if stamps is None:
        return contents
    return contents._replace(stamps=stamps._replace(ticks=gather(stamps.ticks)))
