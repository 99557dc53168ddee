"""The names of series, which stay text however much they look like numbers."""

import re

import polars as pl

from wold._cli.reading.cells.spelling import folded
from wold._cli.reading.table import Table

_ID_NAME = re.compile(r"(.*[ _.])?id|series([ _]?name)?|name|key|symbol|ticker|sku|variable")
_PADDING = " \t\r\n\0\xa0\ufeff"


def is_id_name(name: str) -> bool:
    """Tell whether a column so named says which series a row belongs to."""
    return bool(_ID_NAME.fullmatch(folded(name)))


def raw_ids(column: pl.Series) -> pl.Series:
    """Return the ids as text, or as whole numbers if a typed file holds them so."""
    if column.dtype.is_integer():
        return column
    if column.dtype.is_nested() or column.dtype in (pl.Binary, pl.Duration):
        return pl.Series([None if c is None else str(c) for c in column.to_list()], dtype=pl.String)
    return column.cast(pl.String)


def label_frame(table: Table, positions: list[int]) -> pl.DataFrame:
    """Return some columns as a frame of ids."""
    return pl.DataFrame({str(position): raw_ids(table.columns[position]) for position in positions})


def read_ids(column: pl.Series) -> pl.Series:
    """Return ids unpadded, with plain spaces and composed accents, or null for an empty cell."""
    ids = raw_ids(column)
    if ids.dtype != pl.String:
        return ids
    ids = ids.str.strip_chars(_PADDING).str.replace_all("\xa0", " ", literal=True)
    return ids.str.normalize("NFC").replace("", None)
