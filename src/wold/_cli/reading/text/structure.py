"""Finding the table in the first lines of a text: its title, header and first row."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from wold._cli.messages import UserError
from wold._cli.reading.cells.spelling import VALUES, Kind, kind_of
from wold._cli.reading.cells.units import lines_without_units
from wold._cli.reading.options import Options
from wold._cli.reading.phrases import quoted, skipped_lines
from wold._cli.reading.source import HEAD_BYTES, Source
from wold._cli.reading.text.headers import HeaderFinder, counts_up
from wold._cli.reading.text.records import BLANKS, JUDGED_COLUMNS, Record, parse_records
from wold._cli.reading.text.separators import find_separator
from wold._cli.reading.time.headings import with_years

_SAMPLE_LINES = 400
_LINES_TO_HEADER = 30


@dataclass(frozen=True)
class Structure:
    """Where a text's table is, and what its first rows hold."""

    separator: str
    header: Record | None
    first_line: int  # of the rows below the header
    width: int
    kinds: list[Kind]  # of the first columns
    rows: list[Record]  # a sample


def find_structure(source: Source, options: Options, notes: list[str]) -> Structure:
    """Sniff the start of a UTF-8 source."""
    skip = options.skip or 0
    lines = _first_lines(source, skip)
    separator = options.separator
    if declared := re.match(r'(?i)"?sep=(.)"?[,;\t]*$', lines[0] if lines else ""):
        separator, lines[0] = separator or declared[1], ""
    bare = lines_without_units(lines)
    if bare is not lines and (separator or find_separator(bare, options, [])) != BLANKS:
        lines = bare
    separator = separator or find_separator(lines, options, notes)
    records = list(parse_records(lines, separator, skip + 1))
    if options.header is not False:
        records = _with_years_joined(records, notes)
    rows = [row for row in records if row.has_values and not row.is_hashed]
    rows = rows or [row for row in records if row.has_values]
    if not rows:
        return _without_values(source, records, separator, options)

    width = _usual_width(rows)
    kinds = _column_kinds([row for row in rows if len(row.cells) == width or options.by_row])
    filled_width = min(width, max(len(row.filled) for row in rows))
    finder = HeaderFinder(kinds, width, filled_width, separator, options)
    header, start = finder.header_and_start([row for row in records if not row.blank])
    above = [row for row in records if row.line < start and not row.blank]
    end_of_title = header.line if header else start
    for what, skipped in (
        ("the title", [row for row in above if row.line < end_of_title]),
        ("text below the header", [row for row in above if row.line > end_of_title]),
    ):
        if skipped:
            notes.append(skipped_lines(what, [row.line for row in skipped], skipped[0].text))

    rows = [row for row in rows if row.line >= start]
    if header:
        header = _completed(header, rows, kinds, separator)
        if any(kind_of(cell) is Kind.NUMBER for cell in header.cells) and not options.header:
            notes.append(f"took line {header.line} as the header; if it is data, give --no-header")
        named = len(header.filled)
        if len(header.cells) >= width:  # an unnamed last column counts if it holds anything
            named = max(named, _usual_width([r._replace(cells=r.filled) for r in rows] or [header]))
        width = named
    elif all(len(row.filled) < width for row in rows):
        width = max((len(row.filled) for row in rows), default=width)
    elif width == 1 and rows[0].cells == ["0"] and all("." in row.text for row in rows[1:]):
        notes.append("took the first line, 0, as a value; if it is a name, give --header")
    return Structure(separator, header, start, width, kinds[:width], rows)


def column_names(structure: Structure, width: int) -> list[str]:
    """Return the header's names, tidied, with "" for a column that has none."""
    cells = structure.header.cells[:width] if structure.header else []
    names = [unicodedata.normalize("NFC", " ".join(c.strip("\0\ufeff").split())) for c in cells]
    return names + [""] * (width - len(names))


def _with_years_joined(records: list[Record], notes: list[str]) -> list[Record]:
    """Make one row of a row of years and the row of months or quarters below it."""
    for index, (upper, lower) in enumerate(pairwise(records[:_LINES_TO_HEADER])):
        if not lower.has_values and (cells := with_years(upper.cells, lower.cells)):
            notes.append(f"joined the years in line {upper.line} to the headings below them")
            return [*records[:index], lower._replace(cells=cells), *records[index + 2 :]]
    return records


def _first_lines(source: Source, skip: int) -> list[str]:
    head, whole = source.head, len(source.head) < HEAD_BYTES
    if not whole and head.count(b"\n") < skip + (_SAMPLE_LINES if skip else 10):
        head, whole = source.content(), True
    count = min(skip, len(head)) + _SAMPLE_LINES
    lines = head.removeprefix(b"\xef\xbb\xbf").split(b"\n", count)
    if len(lines) > count or not whole:
        lines.pop()
    return [line.decode(errors="replace").rstrip("\r") for line in lines[skip:]]


def _usual_width(rows: list[Record]) -> int:
    weights: Counter[int] = Counter()
    for row in rows:
        weights[len(row.cells)] += min(2, sum(kind in VALUES for kind in row.kinds))
    return weights.most_common(1)[0][0]


def _column_kinds(rows: list[Record]) -> list[Kind]:
    votes: list[Counter[Kind]] = [Counter() for _ in range(JUDGED_COLUMNS)]
    rows = [row for row in rows if not row.lists_dates] or rows
    for row in reversed(rows):  # a tie goes to the rows furthest from the header
        for vote, kind in zip(votes, row.kinds, strict=False):
            vote[kind] += kind is not Kind.MISSING
    return [vote.most_common(1)[0][0] for vote in votes if vote]


def _without_values(
    source: Source, records: list[Record], separator: str, options: Options
) -> Structure:
    """Take a header and rows as they come, since the values may start below the sample."""
    rows = [row for row in records if not row.blank]
    if not rows:
        raise UserError(f"{source.name} is empty" + " after --skip" * bool(options.skip))
    if records[-1].line < (options.skip or 0) + _SAMPLE_LINES and len(source.head) < HEAD_BYTES:
        raise UserError(
            f"{source.name} has no rows of numbers; it starts with {quoted(rows[0].text)}"
            + "; if its cells are not told apart, give --separator"
            * (len(rows) > 1 and not options.separator)
        )
    if len(rows) == 1:
        raise UserError(f"{source.name} starts with no numbers; give --skip to find the table")
    has_header = Kind.WORDS in rows[0].kinds if options.header is None else options.header
    header = rows[0] if has_header else None
    return Structure(separator, header, rows[has_header].line, len(rows[0].cells), [], [])


def _completed(header: Record, rows: list[Record], kinds: list[Kind], separator: str) -> Record:
    """Add the name that a header lacks for R's row names, or for the clock part of its stamps."""
    cells = header.cells
    if not rows or _usual_width(rows) != len(cells) + 1 or not any(row.cells[-1] for row in rows):
        return header
    if separator == BLANKS and Kind.CLOCK in kinds[1:]:
        position = kinds.index(Kind.CLOCK, 1)
        return header._replace(cells=[*cells[:position], "", *cells[position:]])
    labels = [row.cells[0] for row in rows]
    if counts_up(labels) and labels[0] in "01" and len(labels) > 2:
        return header._replace(cells=["", *cells])
    if separator in (BLANKS, "\t") and kinds[0] is not Kind.NUMBER:
        return header._replace(cells=["", *cells])
    return header
