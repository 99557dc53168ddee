"""Reading NumPy's .npy files."""

import io
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from wold._cli.messages import UserError
from wold._cli.reading.binary.typed import first_line, row_numbers, typed_table
from wold._cli.reading.cells.numbers import missing_codes
from wold._cli.reading.options import Options
from wold._cli.reading.source import Source
from wold._cli.reading.table import Table, distinct_names, find_names
from wold._panel import Panel

_SHORTEST_SERIES = 10


def read_npy(source: Source, options: Options, notes: list[str]) -> Table | Panel:
    """Read an array. One with named fields is a table, and any other is just series."""
    try:
        array = np.load(io.BytesIO(source.content()), allow_pickle=False)
    except Exception as error:  # a damaged header raises whatever its parser does
        if "allow_pickle" in str(error):
            raise UserError(
                f"{source.name} holds pickled Python objects, which are never loaded; "
                "save an array of numbers"
            ) from None
        raise UserError(f"{source.name} is a damaged .npy file: {first_line(error)}") from None
    if array.dtype.names and array.ndim == 1:
        fields = [_field(source, name, array[name]) for name in array.dtype.names]
        return typed_table(source, pl.DataFrame(fields))
    if array.dtype.kind not in "biuf" or array.ndim not in (1, 2) or not array.size:
        raise UserError(
            f"{source.name} holds an array of {array.dtype} with shape {array.shape}; "
            "save real numbers in one or two dimensions"
        )
    if options.id or options.time or options.exog:
        columns = _floats(array.reshape(len(array), -1).T, options)
        return Table(
            source.name,
            [""] * len(columns),
            list(map(pl.Series, columns)),
            notes,
            row_numbers(array),
        )
    rows = _series_as_rows(source, array, options, notes)
    if not options.picked:
        return Panel(_floats(rows, options), axis=1, **options.resampling)
    names = distinct_names([""] * len(rows), "series")
    what = f"a series of {source.name}"
    chosen = find_names(names, "--column", options.picked, what)
    names = [names[k] for k in chosen]
    return Panel(_floats(rows[chosen], options), axis=1, names=names, **options.resampling)


def _series_as_rows(
    source: Source, array: NDArray[Any], options: Options, notes: list[str]
) -> NDArray[Any]:
    """Take rows as series, as the library does. A tall array may be a table, with time down it."""
    if array.ndim == 1:
        return array[np.newaxis]
    if options.by_row or options.row_order:
        return array if options.by_row else array.T
    by_row = array.shape[0] <= array.shape[1]
    if not by_row and array.shape[1] >= _SHORTEST_SERIES:
        raise UserError(
            f"{source.name} has the shape {array.shape}, so time may run either way; give --by-row "
            f"for {len(array):,} series, or --row-order for {array.shape[1]:,}, one in each column"
        )
    if min(array.shape) > 1:
        notes.append(
            f"took each {'row' if by_row else 'column'} of the {array.shape} array as a series; "
            + ("give --row-order if time runs down the rows" if by_row else "or give --by-row")
        )
    return array if by_row else array.T


def _floats(array: NDArray[Any], options: Options) -> NDArray[np.float64]:
    with np.errstate(over="ignore"):
        values = np.ascontiguousarray(array, dtype=np.float64)
        codes = np.array(missing_codes(options), array.dtype if array.dtype.kind == "f" else float)
    return np.where(np.isin(array, codes), np.nan, values) if codes.size else values


def _field(source: Source, name: str, values: NDArray[Any]) -> pl.Series:
    native = {"M": "datetime64[us]", "U": "U", "f": "f8", "i": "i8", "u": "u8", "b": "?"}
    if values.dtype.kind == "S":
        values = np.char.decode(values, errors="replace")
    if values.ndim != 1 or values.dtype.kind not in native:
        raise UserError(
            f"field {name!r} of {source.name} is not a column of numbers, dates or text"
        )
    return pl.Series(name, values.astype(native[values.dtype.kind]))
