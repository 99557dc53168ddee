"""The names of series, which stay text however much they look like numbers."""

import re
from collections.abc import Hashable, Sequence

import polars as pl

from wold._cli.reading.cells.spelling import VALUES, Kind, folded, kind_of
from wold._cli.reading.table import Table
from wold._cli.reading.time.headings import bare_year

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


def is_named_among_dates(header: Sequence[str], position: int) -> bool:
    """Tell whether a column has a name in a header that goes on with dates or step numbers."""
    name, last = header[position], header[-2:]
    if kind_of(bare_year(name)) is not Kind.WORDS:
        return False
    stems = {heading.rstrip("0123456789") for heading in last}
    is_counted = len(header) > 4 and len(stems) == 1 and all(h[-1:].isdecimal() for h in last)
    if is_counted and not any(map(str.isdecimal, name)):  # such as store before d_1, d_2
        return name not in stems and not any(h[-1:].isdecimal() for h in header[:position])
    return any(kind_of(bare_year(heading)) in VALUES for heading in last)


def parts_of(names: Sequence[Hashable]) -> list[pl.Series]:
    """Return a panel's names as a column for each of its id columns."""
    parts = zip(*names, strict=True) if isinstance(names[0], tuple) else [names]
    return [pl.Series(str(k), part) for k, part in enumerate(parts)]


def mention_lookalikes(names: Sequence[Hashable], notes: list[str]) -> None:
    """Remark on ids that differ only in letter case, spacing, width or a closing point."""
    text = pl.all().cast(pl.String).str.normalize("NFKC").str.to_lowercase().str.strip_suffix(".")
    plain = pl.DataFrame(parts_of(names)).select(text.str.replace_many([" ", "\t", "\n"], [""] * 3))
    if plain.n_unique() < len(plain):
        rows = plain.rows()
        alike = rows[plain.is_duplicated().arg_true()[0]]
        first, second, *_ = (name for name, row in zip(names, rows, strict=True) if row == alike)
        notes.append(
            f"{first!r} and {second!r} are two series; if they are one, spell their ids alike"
        )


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
