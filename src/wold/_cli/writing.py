"""Tables as CSV, JSON and Parquet."""

import io
import re
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING

from wold._base.files import replacing
from wold._cli.destinations import format_of

if TYPE_CHECKING:
    import polars as pl

# polars encodes and Python writes, since polars' own errors do not say that a pipe has closed.
_CELLS_AT_A_TIME = 1_000_000
# A spreadsheet evaluates a cell that begins so, and leaves it alone after an apostrophe.
_FORMULA = r"^(\s*[=+\-@]|[\t\r])"


def write_file(table: "pl.DataFrame", path: str) -> None:
    encode = {".csv": _csv, ".json": _json, ".parquet": _parquet}[format_of(path)]
    with replacing(path) as file:
        file.writelines(encode(table))


def print_csv(table: "pl.DataFrame") -> None:
    """Write UTF-8 to standard output, whatever the locale."""
    for chunk in _csv(table):
        if hasattr(sys.stdout, "buffer"):
            rest = memoryview(chunk)
            while rest:  # under python -u, a write may take only a part
                rest = rest[sys.stdout.buffer.write(rest) :]
        else:
            sys.stdout.write(chunk.decode())


def with_times_as_text(table: "pl.DataFrame") -> "pl.DataFrame":
    """Spell stamps as ISO 8601 does, with no more of the time of day than they have."""
    import polars as pl  # noqa: PLC0415 (an extra)

    for column in table.get_columns():
        if isinstance(column.dtype, pl.Datetime):
            if column.dtype.time_zone:
                form = "%Y-%m-%dT%H:%M:%S%.f%:z"
            elif (column == column.dt.truncate("1d")).all():
                form = "%Y-%m-%d"
            else:
                form = "%Y-%m-%dT%H:%M:%S%.f"
            table = table.with_columns(column.dt.to_string(form))
        elif column.dtype.is_temporal():
            table = table.with_columns(column.dt.to_string("iso"))
    return table


def _csv(table: "pl.DataFrame") -> Iterator[bytes]:
    import polars as pl  # noqa: PLC0415 (an extra)

    texts = pl.col(pl.String, pl.Categorical).cast(pl.String)
    table = table.with_columns(texts.str.replace(_FORMULA, "'${1}"))
    table = with_times_as_text(table).rename(lambda name: re.sub(_FORMULA, r"'\1", name))
    yield table.clear().write_csv().encode()
    for part in _parts(table):
        yield part.write_csv(include_header=False).encode()


def _json(table: "pl.DataFrame") -> Iterator[bytes]:
    """A list with an object for each row. JSON has no NaN or infinity, so they become null."""
    separator = "\n"
    yield b"["
    for part in _parts(with_times_as_text(table)):
        yield (separator + part.write_ndjson()[:-1].replace("\n", ",\n")).encode()
        separator = ",\n"
    yield b"\n]\n"


def _parquet(table: "pl.DataFrame") -> Iterator[bytes]:
    buffer = io.BytesIO()
    table.write_parquet(buffer)
    yield buffer.getvalue()


def _parts(table: "pl.DataFrame") -> Iterator["pl.DataFrame"]:
    return table.iter_slices(max(_CELLS_AT_A_TIME // table.width, 1))
