"""Numbers that all carry one unit, such as 12 kg."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import polars as pl

from wold._cli.reading.cells.spelling import Kind, kind_of
from wold._cli.reading.options import Options
from wold._cli.reading.phrases import listed, quoted
from wold._cli.reading.table import Table
from wold._cli.reading.time.date_spelling import month_number

_MEASURE = re.compile(
    r"\s*([-+\u2212]?[0-9][0-9.,' ]{0,25}?)\s?"
    r"((?:[°℃℉]|[^\W\d_])(?:[^\W\d_]|[/°]){0,11}(?:(?<=m)[23])?)\s*"
)
_CELL = re.compile(r'[^,;\t|"]+')
_SAMPLED_ROWS = 50
_NOT_FLAGS = ("s", "d", "f", "bps", "fps", "ps")  # if most of a column's numbers have them


def lines_without_units(lines: list[str]) -> list[str]:
    """Return a sample in which such numbers show as numbers, so that its table can be found."""
    rows = [line for line in lines[-_SAMPLED_ROWS:] if line.strip()]
    units = _usual_units((cell for row in rows for cell in _CELL.findall(row[:1000])), len(rows))

    def bare(cell: re.Match[str]) -> str:
        measure = _MEASURE.fullmatch(cell[0])
        return measure[1] if measure and measure[2] in units else cell[0]

    return [_CELL.sub(bare, line) for line in lines] if units else lines


def without_units(table: Table, options: Options) -> Table:
    """Take each column's unit off. A cell with another unit keeps it, and so is a bad cell."""
    ids = table.find_all("--id", options.id) or [0] * options.by_row
    columns = list(table.columns)
    names: dict[str, list[str]] = {}
    for position, column in enumerate(table.columns):
        if column.dtype != pl.String or position in ids:
            continue
        sample = column.gather_every(1 + len(column) // _SAMPLED_ROWS).drop_nulls().to_list()
        cells = [cell for cell in sample if not cell.rstrip()[-1:].isdecimal() or "m" in cell]
        cells = [cell for cell in cells if kind_of(cell) is not Kind.MISSING]
        count = sum(kind_of(cell) is not Kind.MISSING for cell in sample) if cells else 0
        for unit in _usual_units(cells, count):
            if options.by_row and unit in _NOT_FLAGS and len(unit) == 1:
                continue  # a step's flag, since a unit would belong to a row
            columns[position] = column.str.replace(rf"([0-9.])\s?{unit}\s*$", "${1}")
            names.setdefault(unit, []).append(table.names[position])
    table.notes.extend(f"left out the unit {quoted(u)} in {listed(names[u])}" for u in names)
    with_units = frozenset(p for p, column in enumerate(columns) if column is not table.columns[p])
    return replace(table, columns=columns, with_units=with_units) if names else table


def _usual_units(cells: Iterable[str], rows: int) -> list[str]:
    """Return the units of most rows. A label such as 15min, which never varies, has none."""
    found = [m for cell in cells if (m := _MEASURE.fullmatch(cell))]
    found = [m for m in found if kind_of(m[0]) in (Kind.WORDS, Kind.GARBLED) or m[2] in _NOT_FLAGS]
    found = [m for m in found if kind_of(m[1]) is Kind.NUMBER]
    return [
        unit
        for unit, count in Counter(m[2] for m in found).items()
        if 2 * count > rows and len({m[1] for m in found if m[2] == unit}) > 1
        if unit != "th" and not month_number(unit.lower())
    ]
