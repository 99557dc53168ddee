"""Sending the input to the reader for its format, and then to that for its layout."""

from dataclasses import replace

from wold._cli.messages import remark
from wold._cli.reading.cells.spelling import folded
from wold._cli.reading.cells.units import without_units
from wold._cli.reading.formats import reader_for
from wold._cli.reading.layout.by_column import read_by_column
from wold._cli.reading.layout.by_row import read_by_row
from wold._cli.reading.options import Options
from wold._cli.reading.source import open_source
from wold._cli.reading.table import Table
from wold._panel import Panel


def read(options: Options) -> Panel:
    """Read the input, and remark on whatever was skipped or had to be judged."""
    source = open_source(options.file)
    notes: list[str] = []
    found = reader_for(source, options)(source, options, notes)
    if isinstance(found, Table):
        found = replace(found, missing=frozenset(map(folded, options.missing)))
        found = without_units(found, options)
        notes = found.notes
        found = read_by_row(found, options) if options.by_row else read_by_column(found, options)
    for note in notes:
        remark(note)
    return found
