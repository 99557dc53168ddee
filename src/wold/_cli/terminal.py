"""Tables for a person at a terminal."""

import shutil
import sys
import unicodedata
from typing import TYPE_CHECKING, Any

from wold._cli.messages import printable
from wold._cli.writing import with_times_as_text

if TYPE_CHECKING:
    import polars as pl

_MOST_ROWS = 100
_ROWS_AT_EACH_END = 10  # of a longer table
_WIDEST_TEXT = 40
_GAP = "  "
_KEYS = ("series", "step")


def render(table: "pl.DataFrame") -> str:
    """Lay a table out in blocks that fit the terminal, each starting with the columns of keys."""
    height = table.height
    shortened = height > _MOST_ROWS
    if shortened:
        table = table.head(_ROWS_AT_EACH_END).vstack(table.tail(_ROWS_AT_EACH_END))
    columns = [_column(column, shortened) for column in with_times_as_text(table).get_columns()]
    keys = 2 if tuple(table.columns[:2]) == _KEYS else 1
    blocks = _blocks(columns[:keys], columns[keys:], shutil.get_terminal_size().columns)
    parts = ["\n".join(_GAP.join(row).rstrip() for row in zip(*b, strict=True)) for b in blocks]
    if shortened:
        parts.append(f"{table.height} of {height:,} rows; --output FILE or a pipe gets them all")
    return "\n\n".join(parts)


def render_record(table: "pl.DataFrame") -> str:
    """Lay out a table of one row with a line for each column."""
    names = _aligned(list(map(_cell, table.columns)), right=False)
    values = map(_cell, with_times_as_text(table).row(0))
    return "\n".join(_GAP.join(line) for line in zip(names, values, strict=True))


def _blocks(keys: list[list[str]], others: list[list[str]], room: int) -> list[list[list[str]]]:
    blocks = [list(keys)]
    for column in others:
        headings = _GAP.join(cells[0] for cells in [*blocks[-1], column])
        if _width(headings) > room and len(blocks[-1]) > len(keys):
            blocks.append(list(keys))
        blocks[-1].append(column)
    return blocks


def _column(column: "pl.Series", shortened: bool) -> list[str]:
    """Return the heading and the cells, all of one width."""
    cells = list(map(_cell, column.to_list()))
    if column.dtype.is_float():  # line up the decimal points
        decimals = [len(cell) - len(cell.partition(".")[0]) for cell in cells]
        cells = [c + " " * (max(decimals) - n) for c, n in zip(cells, decimals, strict=True)]
    if shortened:
        cells.insert(_ROWS_AT_EACH_END, "...")
    return _aligned([_cell(column.name), *cells], right=column.dtype.is_numeric())


def _cell(value: Any) -> str:
    if isinstance(value, float):
        if 99_999 < abs(value) < 1e15 or value == 0:
            return f"{value:.0f}"
        if abs(value) < 1:
            return f"{value:.3e}" if abs(value) < 1e-3 else f"{value:#.4g}"
        return f"{value:#.6g}".replace("nan", "NaN")
    text = printable("" if value is None else str(value), sys.stdout)
    half = _WIDEST_TEXT // 2 - 2
    return text if len(text) <= _WIDEST_TEXT else f"{text[:half]}...{text[-half:]}"


def _aligned(cells: list[str], right: bool) -> list[str]:
    widest = max(map(_width, cells))
    pads = [" " * (widest - _width(cell)) for cell in cells]
    return [pad + cell if right else cell + pad for cell, pad in zip(cells, pads, strict=True)]


def _width(text: str) -> int:
    """Count a terminal's cells: none for a combining mark, and two for an East Asian letter."""
    letters = [c for c in text if unicodedata.category(c) not in ("Mn", "Me")]
    return len(letters) + sum(unicodedata.east_asian_width(c) in "WF" for c in letters)
