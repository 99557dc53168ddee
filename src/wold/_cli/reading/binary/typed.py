"""What the readers of typed formats share."""

from typing import Any

import polars as pl
from numpy.typing import NDArray

from wold._cli.messages import UserError
from wold._cli.reading.source import Source
from wold._cli.reading.table import Table


def typed_table(source: Source, frame: pl.DataFrame) -> Table:
    """Return a frame as a table, with its categories as text."""
    if frame.is_empty():
        raise UserError(f"{source.name} has no rows")
    columns = [c.cast(pl.String) if c.dtype in (pl.Categorical, pl.Enum) else c for c in frame]
    return Table(source.name, frame.columns, columns, [], row_numbers(frame))


def row_numbers(data: NDArray[Any] | pl.DataFrame) -> range:
    return range(1, len(data) + 1)


def first_line(error: BaseException) -> str:
    return str(error).partition("\n")[0]
