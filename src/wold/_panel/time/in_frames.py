"""Finding and reading the time stamps of frames and columns."""

from datetime import date
from typing import Any

import narwhals as nw
import numpy as np

from wold._base.status import warn_user
from wold._panel.columns import Column, Frame, factorize, is_untyped, null_rows, wrap
from wold._panel.time import conversion, stamps, zones
from wold._panel.time.stamps import Stamps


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
    """Read a pandas index if it holds dates, periods or durations."""
    if not data.implementation.is_pandas_like():
        return None
    index = data.to_native().index
    if index.dtype.kind in "mM" or (index.dtype.kind == "O" and _begins_with_date(index)):
        return read_native(index)
    return None


def find_date_column(frame: Frame, candidates: list[str]) -> str | None:
    """Return the label of the one column of dates among these, if there is just one."""
    dates = [label for label in candidates if _holds_dates(frame.get_column(label))]
    if len(dates) > 1:
        warn_user(
            f"the frame has {len(dates)} columns of dates, so its rows are taken in their order; "
            f"name one, as in wold.Panel(x, time={dates[0]!r}), or pass time=False",
            UserWarning,
        )
    return dates[0] if len(dates) == 1 else None


def _holds_dates(column: Column) -> bool:
    if column.dtype in (nw.Date, nw.Datetime):
        return True
    return is_untyped(column) and _begins_with_date(column.drop_nulls().to_native())


def _begins_with_date(items: Any) -> bool:
    first = next(iter(items), None)
    return isinstance(first, date) or hasattr(first, "to_timestamp")


def _read_known(column: Column) -> Stamps:
    dtype, native = column.dtype, column.to_native()
    if column.implementation.is_pandas_like() and str(native.dtype).startswith("period"):
        return conversion.from_array(np.asarray(native.array.to_timestamp()))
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
