"""Telling a table's header from its title, its units and its first rows."""

import re
from dataclasses import dataclass
from itertools import pairwise

from wold._cli.reading.cells.spelling import VALUES, Kind, folded, is_comment, kind_of
from wold._cli.reading.options import Options
from wold._cli.reading.text.records import BLANKS, Record
from wold._cli.reading.time.headings import bare_year
from wold._cli.reading.time.names import is_time_name

_LONGEST_PREAMBLE = 30  # lines above the header that may look like data
_NUMBER_IN_WORDS = re.compile(r"(\S+ )?(?!(19|20)\d\d\b(?![.,]))[-+]?\d[\d.,]* ?[^\s\d]*")
_UNIT = re.compile(
    r"[(\[].*[)\]]|.*[%°$€£].*|[kmcμ](g|m|s|l|w|wh|v|pa)[23]?|\w\d?/\w\d?|:?-{3,}:?|units?"
    r"|usd|eur|gbp|deg ?[cf]"
    r"|hpa|ppm|pcs|percent|(yy|dd|mm)[-ymd/.: hs]+"
)
_YEAR = re.compile(r"(19|20)\d\d")
_DETAIL = re.compile(
    r"((important |foot)?notes?|comments?|source|units?|frequency|series id|multiplier|currency"
    r"|(next )?release( date)?|last updated?|einheit|dimension|quelle|stand( vom)?):?"
)


def counts_up(cells: list[str]) -> bool:
    """Tell whether the cells are consecutive whole numbers."""
    whole = all(cell.isdecimal() and len(cell) < 19 for cell in cells)
    return whole and all(int(b) - int(a) == 1 for a, b in pairwise(cells))


@dataclass(frozen=True)
class HeaderFinder:
    """Judges rows by the kinds of cell that the table's columns hold."""

    kinds: list[Kind]
    width: int
    filled_width: int  # without the empty cells that trailing separators leave
    separator: str
    options: Options

    def header_and_start(self, rows: list[Record]) -> tuple[Record | None, int]:
        """Return the header, if any, and the first line that may hold data."""
        options = self.options
        first = next((i for i, row in enumerate(rows) if self._is_data(row)), len(rows))
        if options.skip is not None:
            has_header = options.header
            if has_header is None:
                has_header = first > 0 and Kind.GARBLED not in rows[0].kinds[:1]
                has_header = has_header or self._is_numbered_header(rows)
            chosen = 0 if has_header else None
        elif options.header is False:
            chosen = None
        else:
            first = self._after_export_details(rows, first)
            if (top := self._top_of_details(rows[:first])) is not None and first < len(rows):
                return rows[top], rows[first].line
            chosen = self._pick_header(rows[:first])
            if chosen is None and (options.header or self._is_numbered_header(rows[first:])):
                chosen = min(first, len(rows) - 1)
            elif chosen is not None and self._is_numbered_header(rows[first:]):
                is_apart = rows[first].line > rows[first - 1].line + 1
                is_title = is_apart and len(rows[chosen].cells) < self.width
                is_title |= len(rows[chosen].filled) < self.filled_width - 1
                chosen = first if is_title else chosen

        if chosen is None and options.skip is not None:
            return None, rows[0].line
        top = 0 if chosen is None else chosen + 1
        first = max(first, top)
        while first > top and not self._is_prose(rows[first - 1], below_header=top > 0):
            first -= 1  # keep a malformed first row, so that it is reported
        start = rows[first].line if first < len(rows) else rows[-1].line + 1
        if chosen is None:
            return None, start
        header = self._uncommented(rows[chosen])
        if first == top and "" in options.missing:  # blank lines are values
            start = header.line + 1 + "".join(header.cells).count("\n")
        return header, start

    def _expected_and_found(self, row: Record) -> list[tuple[Kind, Kind]]:
        """Return the expected and the actual kind of the cells in columns of values."""
        return [pair for pair in zip(self.kinds, row.kinds, strict=False) if pair[0] in VALUES]

    def _is_data(self, row: Record) -> bool:
        if row.is_hashed or is_comment(row.cells, self.width) or row.cells[0].endswith(":"):
            return False
        if len(row.cells) < min(2, self.width):
            return False
        pairs = self._expected_and_found(row)
        if (Kind.DATE, Kind.WORDS) in pairs:
            return False
        if (Kind.DATE, Kind.DATE) in pairs:
            return True
        fitting = sum(expected is found for expected, found in pairs)
        words = sum(found is Kind.WORDS for _, found in pairs)
        starts_with_name = row.kinds[0] is Kind.WORDS and self.kinds[0] in VALUES
        return fitting > words and not starts_with_name

    def _looks_like_data(self, row: Record) -> bool:
        """Tell whether a row has values, or has "about 3.5" in its only column of values."""
        cells = [c for c, kind in zip(row.cells, self.kinds, strict=False) if kind in VALUES]
        return row.has_values or (len(cells) == 1 and bool(_NUMBER_IN_WORDS.fullmatch(cells[0])))

    def _is_prose(self, row: Record, below_header: bool) -> bool:
        """Tell whether a row above the first row of data is a title, a comment or units."""
        if row.is_hashed or is_comment(row.cells, self.width):
            return True
        kinds = row.kinds
        if below_header and self._looks_like_data(row):
            return False
        if below_header and self.width > 1 and set(row.cells) <= {"", "-"}:
            return True
        pairs = self._expected_and_found(row)
        if not below_header and len(row.cells) == self.width and any(a is b for a, b in pairs):
            return row.cells[0].endswith(":") or (Kind.DATE, Kind.WORDS) in pairs
        if len(row.cells) != self.width or (Kind.DATE, Kind.MISSING) in pairs:
            return not row.has_values or kinds[0] is Kind.WORDS
        return any(
            found is Kind.WORDS or _UNIT.fullmatch(folded(cell))
            for cell, expected, found in zip(row.cells, self.kinds, kinds, strict=False)
            if expected in VALUES
        ) or (kinds[0] is Kind.WORDS and len(row.filled) == 1)

    def _after_export_details(self, rows: list[Record], first: int) -> int:
        """Skip lines such as "Exported,2024-01-31" that look like data, if a header follows."""
        if self.width < 2 or any(self._is_full_header(row) for row in rows[:first][-1:]):
            return first
        for index in range(first + 1, min(len(rows) - 1, first + _LONGEST_PREAMBLE)):
            labelled = all(row.kinds[0] is Kind.WORDS for row in rows[first:index])
            short = all(len(row.filled) <= 2 for row in rows[first:index])
            if labelled and short and self._is_full_header(rows[index]):
                return index + 1
        return first

    def _top_of_details(self, rows: list[Record]) -> int | None:
        """Find the names at the top of rows such as "Unit,%" that describe each series."""
        if self.width < 2 or self.kinds[0] not in VALUES or self.options.by_row:
            return None
        below = [i for i, row in enumerate(rows) if len(row.cells) == self.width]
        naming = [
            i
            for i in below
            if {found for _, found in self._expected_and_found(rows[i])[1:]} == {Kind.WORDS}
        ]
        known = [i for i in below if _DETAIL.fullmatch(folded(rows[i].cells[0]))]
        if not naming or any(is_time_name(rows[i].cells[0]) for i in naming if i not in known):
            return None
        details = [
            i
            for i in below
            if i > naming[0] and rows[i].kinds[0] is Kind.WORDS
            if i in known or i not in naming
        ]
        are_sure = len(details) > 1 or any(i in known and i not in naming for i in details)
        return naming[0] if are_sure and details[-1] == len(rows) - 1 else None

    def _is_full_header(self, row: Record) -> bool:
        all_words = all(found is Kind.WORDS for _, found in self._expected_and_found(row))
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
            fits = len(cells) == self.width or len(row.filled) in (self.width, self.filled_width)
            if not fits and not self._may_be_uneven_header(row, cells):
                continue
            labels = [
                cell
                for cell, expected in zip(cells, self.kinds, strict=False)
                if expected is not Kind.WORDS or not fits
                if kind_of(cell) not in (Kind.MISSING, expected)
                if kind_of(cell) is not Kind.GARBLED or not re.search(r"\d|#", cell)
            ]
            is_title = len(row.filled) == 1 < self.filled_width or cells[0].startswith("```")
            is_annotated_data = row.has_values and all(map(_NUMBER_IN_WORDS.fullmatch, labels))
            if labels and not is_title and not is_annotated_data:
                names = {cell for cell in labels if not _UNIT.fullmatch(folded(cell))}
                is_plain = not row.is_hashed
                is_wordy = row.lists_dates or not self._looks_like_data(row)
                # The criteria in order of importance. In a tie the lowest row wins.
                scores[index] = (fits, is_plain, is_wordy, len(names), index)
        return max(scores, key=scores.__getitem__, default=None)

    def _may_be_uneven_header(self, row: Record, cells: list[str]) -> bool:
        if row.is_hashed or (row.has_values and not self.options.by_row):
            return False
        if self.separator == BLANKS:
            return len(cells) == self.width - 1 > 0 and self.kinds[-1] is Kind.NUMBER
        return len(cells) > 1

    def _is_numbered_header(self, rows: list[Record]) -> bool:
        """Tell a header such as 0,1,2 or Country,1960,1961,1962 from the rows below it."""
        if len(rows) < 2:
            return False
        first, second = (row.filled[1:] if len(row.cells) > 3 else row.filled for row in rows[:2])
        first = list(map(bare_year, first))
        if first[:1] == [""]:
            first, second = first[1:], second[1:]
        while first and kind_of(first[0]) is Kind.WORDS:
            first, second = first[1:], second[1:]
        while first and kind_of(first[-1]) is Kind.WORDS:  # such as "Total"
            first, second = first[:-1], second[: len(first) - 1]
        if len(first) > 2 and all(map(_YEAR.fullmatch, first)) and counts_up(first[::-1]):
            first, second = first[::-1], second[::-1]
        if not first or not counts_up(first):
            return False
        if counts_up(second) and not (_YEAR.fullmatch(first[0]) and second and len(second[0]) != 4):
            return False
        below_are_whole = all(cell.isdecimal() for row in rows[1:10] for cell in row.filled[1:])
        from_zero = first[0] == "0" or rows[0].cells[0] == "0"
        if len(first) > 4 or (len(first) > 1 and _YEAR.fullmatch(first[0])):
            return True
        return not below_are_whole and (from_zero or len(first) > 2)
