"""Reading delimited text: in one typed pass if it is regular, and else row by row."""

import re
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import polars as pl

from wold._cli.reading.cells.spelling import PLAIN_NUMBER, Kind, kind_of
from wold._cli.reading.layout.ids import is_named_among_dates
from wold._cli.reading.options import Options
from wold._cli.reading.source import Source
from wold._cli.reading.table import SAMPLED_CELLS, Table, distinct_names, find_name, find_names
from wold._cli.reading.text.decoding import decoded, starts_as_utf8
from wold._cli.reading.text.footers import footer_length
from wold._cli.reading.text.irregular import read_irregular
from wold._cli.reading.text.quoted_lines import has_quoted_lines, unquoted
from wold._cli.reading.text.records import BLANKS, ONE_COLUMN, Record
from wold._cli.reading.text.structure import Structure, column_names, find_structure
from wold._cli.reading.time.names import is_time_name

_MAYBE_THOUSANDS = re.compile(r"[-+]?[0-9]+|[-+]?[1-9][0-9]{0,2}\.[0-9]{3}")
_CHUNK_BYTES = 1 << 18


def read_delimited(source: Source, options: Options, _notes: list[str]) -> Table:
    """Read text, taking the quickest way that is sure to give what the careful way would."""
    if starts_as_utf8(source, options.encoding) and not has_quoted_lines(source):
        notes: list[str] = []
        structure = find_structure(source, options, notes)
        if table := _read_regular(source, structure, options, notes, typed=True):
            return table
    notes = []
    source = decoded(source, options.encoding, notes)
    if has_quoted_lines(source):
        source = unquoted(source, notes)
    structure = find_structure(source, options, notes)
    table = _read_regular(source, structure, options, notes, typed=False)
    return table or read_irregular(source, structure, options, notes)


def _read_regular(
    source: Source, structure: Structure, options: Options, notes: list[str], *, typed: bool
) -> Table | None:
    """Read a table whose every line is a full row. Return None at any sign that it is not."""
    uneven = any(len(row.cells) != structure.width for row in structure.rows)
    if structure.separator == BLANKS or options.skip_footer or uneven or not structure.rows:
        return None
    header = column_names(structure, structure.width)
    types: list[type[pl.DataType]] = [pl.String] * structure.width
    null_values: dict[str, str] = {}
    if typed:
        types, null_values = _sampled_types(source, structure, header, options)
    try:
        with ExitStack() as stack:
            # Given a name, polars would expand patterns in it or take it for a URL.
            place = source.location
            frame = pl.read_csv(
                stack.enter_context(place.open("rb")) if isinstance(place, Path) else place,
                has_header=False,
                separator=structure.separator,
                skip_lines=structure.first_line - 1,
                schema={str(position): dtype for position, dtype in enumerate(types)},
                null_values=null_values or None,
            )
    except (pl.exceptions.PolarsError, OSError):
        return None
    while structure.width > 1 and frame.height and not any(c is not None for c in frame.row(-1)):
        frame = frame.head(-1)
    if not frame.height or not _is_regular(frame, source, structure):
        return None
    lines = range(structure.first_line, structure.first_line + frame.height)
    return Table(source.name, header, frame.get_columns(), notes, lines, structure.separator)


def _sampled_types(
    source: Source, structure: Structure, header: list[str], options: Options
) -> tuple[list[type[pl.DataType]], dict[str, str]]:
    """Give a numeric type to columns of plain numbers, and note their word for missing."""
    rows = structure.rows[: max(3, SAMPLED_CELLS // structure.width)]
    names, what = distinct_names(header, "column"), f"a column of {source.name}"
    time = find_name(names, "--time", options.time, what) if options.time else None
    ids = find_names(names, "--id", options.id, what)
    types: list[type[pl.DataType]] = [pl.String] * structure.width
    null_values = {}
    for position, cells in enumerate(zip(*(row.cells for row in rows), strict=True)):
        missing = {cell for cell in cells if cell and kind_of(cell) is Kind.MISSING}
        present = [cell for cell in cells if cell and cell not in missing]
        is_label = options.by_row and (position == 0 or is_named_among_dates(header, position))
        if position in ids or is_label or options.decimal == ",":
            continue
        if not present or len(missing) > 1 or not all(map(PLAIN_NUMBER.fullmatch, present)):
            continue
        is_time = position == time or is_time_name(header[position])
        if is_time and all(map(str.isdecimal, present)):
            types[position] = pl.Int64
        elif structure.separator == "," or not all(map(_MAYBE_THOUSANDS.fullmatch, present)):
            types[position] = pl.Float64
            if missing:
                null_values[str(position)] = missing.pop()
    return types, null_values


def _is_regular(frame: pl.DataFrame, source: Source, structure: Structure) -> bool:
    """Look for what polars lets through: blank and short rows, comments, headers and footers."""
    columns = frame.get_columns()
    if columns[-1].has_nulls() and not _has_every_separator(frame, source, structure):
        return False
    if _has_row_without_values(frame, structure):
        return False
    cells = ["" if cell is None else str(cell).strip() for cell in frame.row(-1)]
    last = Record(structure.first_line + frame.height - 1, cells)
    if last.blank or footer_length([structure.rows[0], last], structure):
        return False
    # polars keeps the quotes of a cell if a space comes before them.
    return not re.search(rb'(^|[\n%b]) +"' % re.escape(structure.separator.encode()), source.head)


def _has_row_without_values(frame: pl.DataFrame, structure: Structure) -> bool:
    """Find rows that may be blank, a comment or a repeated header."""
    typed = [column for column in frame if column.dtype != pl.String]
    if not all(column.has_nulls() for column in typed):
        return False
    if typed:
        frame = frame.filter(typed[0].is_null())
    first = frame.to_series(0)
    if first.dtype == pl.String:
        suspect = first.str.contains(r"^\s*(#|//|```|$)").fill_null(True)
        if structure.header:
            suspect |= first.str.ends_with(structure.header.cells[0]) & bool(
                structure.header.cells[0]
            )
        if suspect.any():
            return True
    return bool(frame.select(pl.all_horizontal(pl.all().is_null()).any()).item())


def _has_every_separator(frame: pl.DataFrame, source: Source, structure: Structure) -> bool:
    """Tell an empty last cell from a short row, which polars fills out with nulls."""
    if structure.separator == ONE_COLUMN or structure.width == 1:
        return False
    place, separator = source.location, structure.separator
    content = np.memmap(place, mode="r") if isinstance(place, Path) else np.frombuffer(place, "u1")
    above = source.head.split(b"\n", structure.first_line - 1)
    if len(above) < structure.first_line:
        return False
    found, has_quotes = 0, False
    for start in range(len(source.head) - len(above[-1]), content.size, _CHUNK_BYTES):
        chunk = np.asarray(content[start : start + _CHUNK_BYTES])
        found += int(np.count_nonzero(chunk == ord(separator)))
        has_quotes = has_quotes or bool((chunk == ord('"')).any())
    for column in frame.get_columns():
        if has_quotes and column.dtype == pl.String:
            found -= int(column.str.count_matches(separator, literal=True).sum())
    ends_bare = bytes(content[-_CHUNK_BYTES:]).rstrip(b"\r\n").rpartition(b"\n")[2]
    has_empty_rows = not ends_bare.strip(separator.encode())  # their separators would be counted
    return not has_empty_rows and found == frame.height * (structure.width - 1)
