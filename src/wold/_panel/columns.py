"""Frames and their columns, through narwhals. Imported only once a frame is given."""

from collections import Counter
from importlib.util import find_spec
from typing import Any, TypeAlias

import narwhals as nw
import numpy as np
from narwhals.exceptions import DuplicateError
from numpy.typing import NDArray

from wold._panel.floats import array_to_floats

Frame: TypeAlias = nw.DataFrame[Any]
Column: TypeAlias = nw.Series[Any]

_BLOCK = 2**16  # rows that fit the cache


def wrap(native: Any) -> Frame | Column | None:
    """Wrap an eager frame or a column. Return None for anything else."""
    if (dask := nw.dependencies.get_dask_dataframe()) and isinstance(native, dask.DataFrame):
        raise TypeError(
            "a lazy Dask frame was given; use the functions of wold.dask, "
            "or load it first with frame.compute()"
        )
    if arrow := nw.dependencies.get_pyarrow():
        if isinstance(native, arrow.Array):
            native = arrow.chunked_array([native])
        elif isinstance(native, arrow.RecordBatch):
            native = arrow.Table.from_batches([native])
    try:
        wrapped = nw.from_native(native, allow_series=True, pass_through=True)
    except DuplicateError:
        labels = native.column_names if nw.dependencies.is_pyarrow_table(native) else native.columns
        label, count = Counter(labels).most_common(1)[0]
        raise ValueError(
            f"the frame has {count} columns named {label!r}; give each column its own name"
        ) from None
    if isinstance(wrapped, nw.LazyFrame):
        if wrapped.implementation.is_duckdb():
            return wrapped.collect(next(filter(find_spec, ("pyarrow", "polars")), "pandas"))  # type: ignore[arg-type]
        is_polars = wrapped.implementation.is_polars()
        how = "as with frame.collect()" if is_polars else "into pandas, polars or Arrow"
        raise TypeError(f"a lazy frame ({type(native).__name__}) was given; load it first, {how}")
    return wrapped if isinstance(wrapped, (nw.DataFrame, nw.Series)) else None


def backend_of(data: Frame | Column) -> str:
    """Name the library that holds the data: "pandas", "polars" or "pyarrow"."""
    return str(data.implementation.value)


def pick(frame: Frame, role: str, label: Any) -> Column:
    """Return the column, or the level of a pandas index, that the argument `role` names."""
    labels = frame.columns
    if label in labels:
        return frame.get_column(label)
    index = nw.maybe_get_index(frame)
    if index is not None and label is not None and list(index.names).count(label) == 1:
        return column_of_index(index.get_level_values(label), label)
    raise ValueError(
        f"{role}={label!r} is not a column of the frame, which has "
        + ", ".join(map(repr, labels[:20]))
        + (", ..." if len(labels) > 20 else "")
    )


def column_of_index(index: Any, name: Any) -> Column:
    """Wrap a pandas index as a column of this name."""
    native = index.to_series(index=range(len(index)), name=name)
    column: Column = nw.from_native(native, series_only=True)
    return column


def is_numeric(column: Column) -> bool:
    """Tell whether the column's type promises real numbers."""
    return column.dtype.is_numeric() or column.dtype == nw.Boolean


def is_untyped(column: Column) -> bool:
    """Tell whether only the values can say what the column holds."""
    # narwhals calls a pandas object column String after a look at its first values.
    if column.implementation.is_pandas_like() and column.to_native().dtype == np.dtype(object):
        return True
    return column.dtype in (nw.Object, nw.Unknown)


def column_to_floats(column: Column, what: str) -> NDArray[np.float64]:
    """Convert a column of real numbers, with NaN for nulls."""
    if is_untyped(column):
        return array_to_floats(np.asarray(column.to_native()), what)
    if not is_numeric(column):
        raise TypeError(
            f"{what} must hold real numbers, but has type {column.dtype}; "
            "convert it to numbers first"
        )
    if column.implementation.is_pandas_like():
        floats = column.to_native().to_numpy(dtype=np.float64, na_value=np.nan)
    elif column.implementation.is_pyarrow() and column.dtype.is_integer():
        floats = column.to_numpy()  # Arrow's own cast refuses integers beyond 2**53
    else:
        floats = column.cast(nw.Float64).to_numpy()
    return array_to_floats(floats, what)


def factorize(column: Column) -> tuple[NDArray[np.integer], list[Any]]:
    """Return codes and distinct labels with ``labels[codes[row]] == column[row]``. No nulls."""
    if column.is_empty():
        return np.empty(0, dtype=np.intp), []
    native = column.to_native()
    if hasattr(getattr(native, "dtype", None), "pyarrow_dtype"):
        codes, labels = _factorize_arrow(native.array.__arrow_array__())
    elif column.implementation.is_pandas_like():
        codes, distinct = native.factorize()
        labels = distinct.tolist()
    elif column.implementation.is_pyarrow():
        codes, labels = _factorize_arrow(native)
    elif column.dtype in (nw.Object, nw.Decimal, nw.Int128):  # polars 1.31 can match none
        seen: dict[Any, int] = {}
        codes = [seen.setdefault(label, len(seen)) for label in native]
        labels = list(seen)
    elif column.dtype in (nw.String, nw.Categorical, nw.Enum):
        return _factorize_polars_text(column)
    else:
        distinct = native.unique()
        codes = native.replace_strict(distinct, np.arange(len(distinct)))
        labels = distinct.to_list()
    return np.asarray(codes, dtype=np.intp), labels


def _factorize_arrow(array: Any) -> tuple[Any, list[Any]]:
    if hasattr(array.type, "index_type"):  # a dictionary may hold unused or repeated labels
        array = array.cast(array.type.value_type)
    # An extension type, such as UUID, is hashed as what it is stored in.
    stored = array.cast(getattr(array.type, "storage_type", array.type))
    encoded = stored.dictionary_encode().combine_chunks()
    return encoded.indices, encoded.dictionary.cast(array.type).to_pylist()


def first_values(column: Column, count: int) -> list[Any]:
    """Return the first values that are not null, as Python objects."""
    head = column.head(count)
    return (column.drop_nulls().head(count) if head.null_count() else head).to_list()


def _factorize_polars_text(column: Column) -> tuple[NDArray[np.integer], list[Any]]:
    encoded = column
    if column.dtype == nw.String:  # an eager cast would have only one of polars' threads
        query = column.alias("text").to_frame().lazy().select(nw.all().cast(nw.Categorical))
        encoded = query.collect().get_column("text")
    codes = encoded.to_native().to_physical().to_numpy()  # they may skip numbers
    rows = np.full(int(codes.max()) + 1, -1)
    for start in range(0, codes.size, _BLOCK):
        block = codes[start : start + _BLOCK]
        rows[block] = np.arange(start, start + block.size)
    used = rows >= 0
    if not used.all():
        codes = (np.cumsum(used, dtype=np.int32) - 1)[codes]
    return codes, column[rows[used]].to_list()


def null_rows(column: Column) -> NDArray[np.bool_]:
    """Mark the rows that are null or NaN."""
    if column.dtype.is_float():
        return np.isnan(column_to_floats(column, "the column"))
    return np.asarray(column.is_null().to_numpy(), dtype=np.bool_)
