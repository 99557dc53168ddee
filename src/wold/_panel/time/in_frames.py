"""Finding and reading the time stamps of frames and columns."""

from datetime import date
from typing import Any

import narwhals as nw
import numpy as np

from wold._base.status import warn_user
from wold._panel.columns import (
    Column,
    Frame,
    column_of_index,
    factorize,
    first_values,
    is_untyped,
    null_rows,
    wrap,
)
from wold._panel.time import conversion, spellings, stamps, zones
from wold._panel.time.stamps import Stamps

_TEXT_SAMPLE = 20


def read_column(column: Column) -> Stamps:
    """Read a column of stamps of any kind."""
    with stamps.naming(f"time column {column.name!r}"):
        if not (column.null_count() and (null := null_rows(column)).any()):
            return _read_known(column)
        return stamps.with_nulls(_read_known(column[np.flatnonzero(~null)]), null)


def read_native(time: Any) -> Stamps | None:
    """Read a column or a pandas index. Return None for anything else."""
    pandas = nw.dependencies.get_pandas()
    if pandas and isinstance(time, (pandas.Index, pandas.api.extensions.ExtensionArray)):
        time = pandas.Series(time, name=getattr(time, "name", None) or "time")
    column = wrap(time)
    return read_column(column) if isinstance(column, nw.Series) else None


def find_in_index(data: Frame | Column) -> Stamps | None:
    """Read a pandas index if it holds dates, periods, durations or ISO 8601 text."""
    if not data.implementation.is_pandas_like():
        return None
    index = data.to_native().index
    index = index.get_level_values(0) if index.nlevels == 1 else index
    if index.dtype.kind in "mM":
        return read_native(index)
    if index.dtype.kind in "iufb" or index.nlevels > 1:
        return None
    column = column_of_index(index, "index" if index.name is None else index.name)
    return read_column(column) if holds_dates(column) else read_if_iso(column)


def find_in_columns(frame: Frame, candidates: list[str]) -> tuple[str, Stamps] | None:
    """Return the one column of dates among these, if there is just one. Text is the last resort."""
    dates: dict[str, Stamps | None] = {
        label: None for label in candidates if holds_dates(frame.get_column(label))
    }
    if not dates:
        read = ((label, read_if_iso(frame.get_column(label))) for label in candidates)
        texts = {label: found for label, found in read if found}
        # Beside the days, a column of their months or quarters is a label.
        counts = {label: np.unique(found.ticks).size for label, found in texts.items()}
        dates = {k: found for k, found in texts.items() if 2 * counts[k] >= max(counts.values())}
    if not dates:
        return None
    label = next(iter(dates))
    if len(dates) == 1:
        return label, dates[label] or read_column(frame.get_column(label))
    warn_user(
        f"the frame has {len(dates)} columns of dates, so its rows are taken in their order; "
        f"name one, as in wold.Panel(x, time={label!r}), or pass time=False",
        UserWarning,
    )
    return None


def holds_dates(column: Column) -> bool:
    """Tell whether a column holds dates or periods, as its type or as objects or categories."""
    if column.dtype in (nw.Date, nw.Datetime):
        return True
    if not (is_untyped(column) or column.dtype in (nw.Categorical, nw.Enum)):
        return False
    first = next(iter(first_values(column, 1)), None)
    return isinstance(first, (date, np.datetime64)) or hasattr(first, "to_timestamp")


def read_if_iso(column: Column) -> Stamps | None:
    """Read a column of ISO 8601 text. Warn of one that looks like dates but cannot be read."""
    if not (is_untyped(column) or column.dtype in (nw.String, nw.Categorical, nw.Enum)):
        return None
    sample = first_values(column, _TEXT_SAMPLE)
    if 2 * sum(map(spellings.is_like_a_date, sample)) <= len(sample):
        return None
    try:
        found = read_column(column)
    except (TypeError, ValueError) as error:
        warn_user(f"the rows are taken in their order, since {error}", UserWarning)
        return None
    # One date in every row is a label, such as the day of an export.
    return None if found.ticks.size > 1 and (found.ticks == found.ticks[0]).all() else found


def _read_known(column: Column) -> Stamps:
    dtype, native = column.dtype, column.to_native()
    if column.implementation.is_pandas_like() and str(native.dtype).startswith("period"):
        return conversion.from_periods(native.array)
    if dtype == nw.Date and not column.implementation.is_pandas_like():
        return conversion.from_array(column.to_numpy())
    numpy_has_type = dtype.is_integer() or dtype.is_float() or dtype in (nw.Datetime, nw.Duration)
    if numpy_has_type and dtype not in (nw.Int128, nw.UInt128):
        array, zone = column.to_numpy(), getattr(dtype, "time_zone", None)
        if array.dtype.kind != "O":
            return conversion.from_array(array, zone and zones.name_of(zone))
    codes, labels = factorize(column)
    distinct = conversion.from_objects(labels)
    return distinct._replace(ticks=distinct.ticks[codes])
