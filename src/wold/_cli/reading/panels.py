"""Sending the input to the reader for its format, and then to that for its layout."""

import traceback
import warnings
from dataclasses import replace
from functools import partial

from wold._cli.messages import remark
from wold._cli.reading.advice import checked
from wold._cli.reading.cells.spelling import folded
from wold._cli.reading.cells.units import without_units
from wold._cli.reading.formats import reader_for
from wold._cli.reading.layout.by_column import read_by_column
from wold._cli.reading.layout.by_row import read_by_row
from wold._cli.reading.options import Options
from wold._cli.reading.refusals import Refusal
from wold._cli.reading.source import Source, open_source
from wold._cli.reading.table import Table
from wold._panel import Panel


def read(options: Options) -> Panel:
    """Read the input, and remark on whatever was skipped or had to be judged."""
    interpret = partial(_interpret, open_source(options.file))
    try:
        # The library's remarks on the stamps come last, and not at all before a refusal.
        with warnings.catch_warnings(record=True) as caught:
            panel, notes = interpret(options)
    except Refusal as refusal:
        traceback.clear_frames(refusal.__traceback__)  # frees the table before it is read again
        raise checked(refusal, options, interpret) from None
    for note in notes:
        remark(note)
    for warning in caught:
        warnings.warn(warning.message, stacklevel=1)
    return panel


def _interpret(source: Source, options: Options) -> tuple[Panel, list[str]]:
    notes: list[str] = []
    found = reader_for(source, options)(source, options, notes)
    if not isinstance(found, Table):
        return found, notes
    table = replace(found, missing=frozenset(map(folded, options.missing)))
    table = without_units(table, options)
    return (read_by_row if options.by_row else read_by_column)(table, options), table.notes
