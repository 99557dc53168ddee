"""Reading Parquet files."""

import polars as pl

from wold._cli.messages import UserError
from wold._cli.reading.binary.typed import first_line, typed_table
from wold._cli.reading.options import Options
from wold._cli.reading.source import Source
from wold._cli.reading.table import Table


def read_parquet(source: Source, _options: Options, _notes: list[str]) -> Table:
    """Read a Parquet file."""
    try:
        frame = pl.read_parquet(source.content())
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        raise UserError(f"{source.name} is damaged Parquet: {first_line(error)}") from None
    return typed_table(source, frame)
