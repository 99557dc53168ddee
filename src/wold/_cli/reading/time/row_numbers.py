"""Recognising a first column that only numbers the rows."""

import re

from wold._cli.reading.cells.spelling import folded
from wold._cli.reading.table import Table
from wold._cli.reading.time.names import (
    is_row_number_name,
)
from wold._cli.reading.time.values import moves_by_one, plain_numbers

_ROW_LABEL = re.compile(r"|#|id|row|unnamed: 0|__index_level_0__")  # names that no measurement has


def is_row_number(table: Table, position: int) -> bool:
    """Tell whether a column counts the rows from 0 or 1, upwards or downwards."""
    if position != 0 or len(table) < (3 if is_row_number_name(table.header[0]) else 10):
        return False
    numbers = plain_numbers(table.columns[0])
    return numbers.min() in (0, 1) and moves_by_one(numbers)


def is_row_label(table: Table, position: int) -> bool:
    """Tell whether a column numbers the rows with jumps, as a filtered frame's index does."""
    name = table.header[position]
    if position != 0 or not any(table.header) or len(table) < 10:
        return False
    if not _ROW_LABEL.fullmatch(folded(name)):
        return False
    numbers = plain_numbers(table.columns[0])
    return numbers.dtype.is_integer() and bool((numbers.diff() > 0).all())
