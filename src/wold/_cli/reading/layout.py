"""Finding the table in the first lines of a text: its title, header and first row."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from wold._cli.messages import UserError
from wold._cli.reading.options import Options
from wold._cli.reading.records import BLANKS, Record, parse_records
from wold._cli.reading.separators import find_separator
from wold._cli.reading.source import HEAD_BYTES, Source
from wold._cli.reading.spelling import VALUES, Kind, folded, is_comment, kind_of
from wold._cli.reading.wording import quoted, skipped_lines

_SAMPLE_LINES = 400
_JUDGED_COLUMNS = 40
_LONGEST_PREAMBLE = 30  # of those whose lines look like data
_UNIT = re.compile(
    r"[(\[].*[)\]]|.*[%°$€£].*|[kmcμ](g|m|s|l|w|wh|v|pa)[23]?|\w\d?/\w\d?|:?-{3,}:?|units?"
    r"|usd|eur|gbp|deg ?[cf]"
    r"|hpa|ppm|pcs|percent|(yy|dd|mm)[-ymd/.: hs]+"
)


@dataclass(frozen=True)
class Layout:
    """Where a text's table is, and what its first rows hold."""

    separator: str
    header: Record | None
    first_line: int  # of the rows below the header
    width: int
    kinds: list[Kind]  # of the first columns
    rows: list[Record]  # a sample


def find_layout(source: Source, options: Options, notes: list[str]) -> Layout:
    """Sniff the start of a UTF-8 source."""
    skip = options.skip or 0
    lines = _first_lines(source, skip)
    separator = options.separator
    if declared := re.match(r'(?i)"?sep=(.)"?[,;\t]*$', lines[0] if lines else ""):
        separator, lines[0] = separator or declared[1], ""
    separator = separator or find_separator(lines, options, notes)
    records = list(parse_records(lines, separator, skip + 1))
    rows = [row for row in records if _has_values(row) and not _starts_comment(row)]
    rows = rows or [row for row in records if _has_values(row)]
    if not rows:
        return _without_values(source, records, separator, options)

    width = _usual_width(rows)
    kinds = _column_kinds([row for row in rows if len(row.cells) == width or options.by_row])
    sniffer = _Sniffer(kinds, width, separator, options)
    header, start = sniffer.header_and_start([row for row in records if not row.blank])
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
    return Layout(separator, header, start, width, kinds[:width], rows)


def column_names(layout: Layout, width: int) -> list[str]:
    """Return the header's names, tidied, with "" for a column that has none."""
    cells = layout.header.cells[:width] if layout.header else []
    names = [unicodedata.normalize("NFC", " ".join(c.strip("\0\ufeff").split())) for c in cells]
    return names + [""] * (width - len(names))


def _first_lines(source: Source, skip: int) -> list[str]:
    head, whole = source.head, len(source.head) < HEAD_BYTES
    if not whole and head.count(b"\n") < skip + (_SAMPLE_LINES if skip else 10):
        head, whole = source.content(), True
    count = min(skip, len(head)) + _SAMPLE_LINES
    lines = head.removeprefix(b"\xef\xbb\xbf").split(b"\n", count)
    if len(lines) > count or not whole:
        lines.pop()
    return [line.decode(errors="replace").rstrip("\r") for line in lines[skip:]]


def _kinds(row: Record) -> list[Kind]:
    return [kind_of(cell) for cell in row.cells[:_JUDGED_COLUMNS]]


def _has_values(row: Record) -> bool:
    return any(kind in VALUES for kind in _kinds(row))


def _starts_comment(row: Record) -> bool:
    return row.cells[0] == "#" or row.cells[0].startswith("# ")


def _usual_width(rows: list[Record]) -> int:
    weights: Counter[int] = Counter()
    for row in rows:
        weights[len(row.cells)] += min(2, sum(kind in VALUES for kind in _kinds(row)))
    return weights.most_common(1)[0][0]


def _column_kinds(rows: list[Record]) -> list[Kind]:
    votes: list[Counter[Kind]] = [Counter() for _ in range(_JUDGED_COLUMNS)]
    for row in reversed(rows):  # a tie goes to the rows furthest from the header
        for vote, kind in zip(votes, _kinds(row), strict=False):
            vote[kind] += kind is not Kind.MISSING
    return [vote.most_common(1)[0][0] for vote in votes if vote]


def _without_values(
    source: Source, records: list[Record], separator: str, options: Options
) -> Layout:
    """Take a header and rows as they come, since the values may start below the sample."""
    rows = [row for row in records if not row.blank]
    if not rows:
        raise UserError(f"{source.name} is empty" + " after --skip" * bool(options.skip))
    if records[-1].line < (options.skip or 0) + _SAMPLE_LINES and len(source.head) < HEAD_BYTES:
        raise UserError(
            f"{source.name} has no rows of numbers; it starts with {quoted(rows[0].text)}"
            + "; if its cells are not told apart, give --separator" * (len(rows) > 1)
        )
    if len(rows) == 1:
        raise UserError(f"{source.name} starts with no numbers; give --skip to find the table")
    has_header = Kind.WORDS in _kinds(rows[0]) if options.header is None else options.header
    header = rows[0] if has_header else None
    return Layout(separator, header, rows[has_header].line, len(rows[0].cells), [], [])


def _completed(header: Record, rows: list[Record], kinds: list[Kind], separator: str) -> Record:
    """Add the name that a header lacks for R's row names, or for the clock part of its stamps."""
    cells = header.cells
    if not rows or _usual_width(rows) != len(cells) + 1 or not any(row.cells[-1] for row in rows):
        return header
    if separator == BLANKS and Kind.CLOCK in kinds[1:]:
        position = kinds.index(Kind.CLOCK, 1)
        return header._replace(cells=[*cells[:position], "", *cells[position:]])
    labels = [row.cells[0] for row in rows]
    if _counts_up(labels) and labels[0] in "01" and len(labels) > 2:
        return header._replace(cells=["", *cells])
    if separator in (BLANKS, "\t") and kinds[0] is not Kind.NUMBER:
        return header._replace(cells=["", *cells])
    return header


def _counts_up(cells: list[str]) -> bool:
    whole = all(cell.isdecimal() and len(cell) < 19 for cell in cells)
    return whole and all(int(b) - int(a) == 1 for a, b in pairwise(cells))


@dataclass(frozen=True)
class _Sniffer:
    """Judges rows by the kinds of cell that the table's columns hold."""

    kinds: list[Kind]
    width: int
    separator: str
    options: Options

    def header_and_start(self, rows: list[Record]) -> tuple[Record | None, int]:
        """Return the header, if any, and the first line that may hold data."""
        options = self.options
        first = next((i for i, row in enumerate(rows) if self._is_data(row)), len(rows))
        if options.skip is not None:
            has_header = options.header
            if has_header is None:
                has_header = first > 0 and Kind.DEBRIS not in _kinds(rows[0])[:1]
                has_header = has_header or self._is_numbered_header(rows)
            chosen = 0 if has_header else None
        elif options.header is False:
            chosen = None
        else:
            first = self._after_export_details(rows, first)
            chosen = self._pick_header(rows[:first])
            if chosen is None and (options.header or self._is_numbered_header(rows[first:])):
                chosen = min(first, len(rows) - 1)

        if chosen is None and options.skip is not None:
            return None, rows[0].line
        top = 0 if chosen is None else chosen + 1
        first = max(first, top)
        while first > top and not self._is_prose(rows[first - 1], below_header=top > 0):
            first -= 1  # a faulty first row is to be reported, not skipped
        start = rows[first].line if first < len(rows) else rows[-1].line + 1
        if chosen is None:
            return None, start
        header = self._uncommented(rows[chosen])
        if first == top and "" in options.missing:  # blank lines are values
            start = header.line + 1 + "".join(header.cells).count("\n")
        return header, start

    def _pairs(self, row: Record) -> list[tuple[Kind, Kind]]:
        """Return the expected and the actual kind of the cells in columns of values."""
        return [pair for pair in zip(self.kinds, _kinds(row), strict=False) if pair[0] in VALUES]

    def _is_data(self, row: Record) -> bool:
        if _starts_comment(row) or is_comment(row.cells, self.width) or row.cells[0].endswith(":"):
            return False
        if len(row.cells) < min(2, self.width):
            return False
        pairs = self._pairs(row)
        if (Kind.DATE, Kind.WORDS) in pairs:
            return False
        if (Kind.DATE, Kind.DATE) in pairs:
            return True
        fitting = sum(expected is found for expected, found in pairs)
        words = sum(found is Kind.WORDS for _, found in pairs)
        starts_with_name = _kinds(row)[0] is Kind.WORDS and self.kinds[0] in VALUES
        return fitting > words and not starts_with_name

    def _is_prose(self, row: Record, below_header: bool) -> bool:
        """Tell whether a row above the first sound one is a title, a comment or units."""
        if _starts_comment(row) or is_comment(row.cells, self.width):
            return True
        kinds = _kinds(row)
        if below_header and _has_values(row):
            return False
        pairs = self._pairs(row)
        if not below_header and len(row.cells) == self.width and any(a is b for a, b in pairs):
            return row.cells[0].endswith(":") or (Kind.DATE, Kind.WORDS) in pairs
        if len(row.cells) != self.width or (Kind.DATE, Kind.MISSING) in pairs:
            return not _has_values(row) or kinds[0] is Kind.WORDS
        return any(
            found is Kind.WORDS or _UNIT.fullmatch(folded(cell))
            for cell, expected, found in zip(row.cells, self.kinds, kinds, strict=False)
            if expected in VALUES
        ) or (kinds[0] is Kind.WORDS and len(row.filled) == 1)

    def _after_export_details(self, rows: list[Record], first: int) -> int:
        """Pass lines such as "Exported,2024-01-31" that look like data, if a header follows."""
        if self.width < 2 or any(self._is_full_header(row) for row in rows[:first][-1:]):
            return first
        for index in range(first + 1, min(len(rows) - 1, first + _LONGEST_PREAMBLE)):
            labelled = all(_kinds(row)[0] is Kind.WORDS for row in rows[first:index])
            short = all(len(row.filled) <= 2 for row in rows[first:index])
            if labelled and short and self._is_full_header(rows[index]):
                return index + 1
        return first

    def _is_full_header(self, row: Record) -> bool:
        all_words = all(found is Kind.WORDS for _, found in self._pairs(row))
        return all_words and len(row.cells) == self.width and self.width > 2

    def _uncommented(self, row: Record) -> Record:
        first = row.cells[0]
        if first == "#" and self.separator == BLANKS:
            return row._replace(cells=row.cells[1:])
        if first.startswith("#") and kind_of(first) is Kind.WORDS:
            return row._replace(cells=[first.lstrip("# "), *row.cells[1:]])
        return row

    def _pick_header(self, rows: list[Record]) -> int | None:
        """Choose among the rows above the data: names win over group names and units."""
        scores: dict[int, tuple[bool, bool, bool, int, int]] = {}
        for index, row in reversed(list(enumerate(rows))):
            if scores and rows[index + 1].line > row.line + 1 and max(scores.values())[0]:
                break  # what is above a blank line is a title
            cells = self._uncommented(row).cells
            fits = len(cells) == self.width or len(row.filled) == self.width
            if not fits and not self._may_be_uneven_header(row, cells):
                continue
            labels = [
                cell
                for cell, expected in zip(cells, self.kinds, strict=False)
                if expected is not Kind.WORDS or not fits
                if kind_of(cell) not in (Kind.MISSING, expected)
                if kind_of(cell) is not Kind.DEBRIS or not re.search(r"\d|#", cell)
            ]
            is_title = len(row.filled) == 1 < self.width or cells[0].startswith("```")
            if labels and not is_title:
                names = {cell for cell in labels if not _UNIT.fullmatch(folded(cell))}
                is_plain, is_wordy = not _starts_comment(row), not _has_values(row)
                scores[index] = (fits, is_plain, is_wordy, len(names), index)
        return max(scores, key=scores.__getitem__, default=None)

    def _may_be_uneven_header(self, row: Record, cells: list[str]) -> bool:
        if _starts_comment(row) or (_has_values(row) and not self.options.by_row):
            return False
        if self.separator == BLANKS:
            return len(cells) == self.width - 1 > 0 and self.kinds[-1] is Kind.NUMBER
        return len(cells) > 1

    def _is_numbered_header(self, rows: list[Record]) -> bool:
        """Tell a header such as 0,1,2 or Country,1960,1961,1962 from the rows below it."""
        if len(rows) < 2:
            return False
        first, second = (row.filled[1:] if len(row.cells) > 3 else row.filled for row in rows[:2])
        if first[:1] == [""]:
            first, second = first[1:], second[1:]
        while first and kind_of(first[0]) is Kind.WORDS:
            first, second = first[1:], second[1:]
        if not first or not _counts_up(first) or _counts_up(second):
            return False
        below_are_whole = all(cell.isdecimal() for row in rows[1:10] for cell in row.filled[1:])
        from_zero = first[0] == "0" or rows[0].cells[0] == "0"
        if len(first) > 4 or (len(first) > 1 and re.fullmatch(r"(19|20)\d\d", first[0])):
            return True
        return not below_are_whole and (from_zero or len(first) > 2)
