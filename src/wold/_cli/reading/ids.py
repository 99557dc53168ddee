"""The names of series, which stay text however much they look like numbers."""

import re

import polars as pl

from wold._cli.reading.spelling import folded

_ID_NAME = re.compile(r"(.*[ _.])?id|series([ _]?name)?|name|key|symbol|ticker|sku|variable")
_PADDING = " \t\r\n\0\xa0\ufeff"


def is_id_name(name: str) -> bool:
    """Tell whether a column so named says which series a row belongs to."""
    return bool(_ID_NAME.fullmatch(folded(name)))


def read_ids(column: pl.Series) -> pl.Series:
    """Return ids without padding and with accents composed, or null where a cell is empty."""
    if column.dtype.is_integer():
        return column
    if column.dtype.is_nested() or column.dtype in (pl.Binary, pl.Duration):
        column = pl.Series([None if cell is None else str(cell) for cell in column.to_list()])
    column = column.cast(pl.String)
    distinct = column.rle().struct.field("value").unique()
    return column if _tidied(distinct).equals(distinct) else _tidied(column)


def _tidied(ids: pl.Series) -> pl.Series:
    return ids.str.strip_chars(_PADDING).str.normalize("NFC").replace("", None)
