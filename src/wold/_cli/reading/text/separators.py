"""Finding what separates the cells of a sample."""

import re
from collections import Counter
from itertools import pairwise

from wold._cli.reading.cells.spelling import VALUES, Kind, kind_of
from wold._cli.reading.options import Options
from wold._cli.reading.phrases import quoted
from wold._cli.reading.text.records import BLANKS, ONE_COLUMN, parse_records

_CANDIDATES = ("\t", ";", "|", ",", BLANKS, ONE_COLUMN)  # the first wins a tie
_LINES = 60
_CHARACTERS = 1000


def find_separator(lines: list[str], options: Options, notes: list[str]) -> str:
    """Return the separator under which most of the text is numbers and dates in even rows."""
    lines = [line for line in lines if line.strip() and not line.startswith("#")]
    sample = lines[-_LINES:]
    scores = {separator: _score(sample, separator, options.by_row) for separator in _CANDIDATES}
    best = max(scores, key=scores.__getitem__)
    rival = max(_CANDIDATES[:-2], key=scores.__getitem__)
    if best == BLANKS and (scores[rival] > 0.8 * scores[best] or _header_shows(rival, lines)):
        best = rival  # blanks get some score on any text with digits, so distrust them
    if best == "\t" and _is_aligned_by_tabs(sample):
        return BLANKS
    if best in (",", BLANKS, ONE_COLUMN) and not options.by_row:
        return _one_column_or(best, lines, options, notes)
    return best


def _score(lines: list[str], separator: str, ragged: bool) -> float:
    if separator not in (BLANKS, ONE_COLUMN) and not any(separator in line for line in lines):
        return -1
    score_by_width: Counter[int] = Counter()
    for record in parse_records([_shortened(line) for line in lines], separator):
        cells = record.cells
        if len(cells) < 2 and separator != ONE_COLUMN:
            continue
        kinds = (Kind.NUMBER,) if separator == ONE_COLUMN else VALUES  # 2003,Jan,1 is no date
        values = [cell for cell in cells if kind_of(cell) in kinds]
        missing = [cell for cell in cells if kind_of(cell) is Kind.MISSING]
        if values:
            explained = sum(map(len, values + missing)) + len(cells) - 1
            total = sum(map(len, cells)) + len(cells) - 1
            is_cut = len(lines[record.line - 1]) > _CHARACTERS
            score_by_width[0 if ragged or is_cut else len(cells)] += 1000 * explained // total
    # Rows of another width count for less, so that a few ragged ones are reported as such.
    return (max(score_by_width.values(), default=0) + score_by_width.total()) / 2


def _header_shows(separator: str, lines: list[str]) -> bool:
    """Tell whether a line of names has as many cells as the next by this separator alone."""
    for names, row in pairwise(lines[:_LINES]):
        if separator in names and not re.search(r"\d", names) and re.search(r"\d", row):
            fits = all(names.count(s) == row.count(s) for s in (separator, separator + " "))
            return fits and len(names.split()) != len(row.split())
    return False


def _shortened(line: str) -> str:
    return line if len(line) <= _CHARACTERS else line[:_CHARACTERS].replace('"', "")


def _is_aligned_by_tabs(lines: list[str]) -> bool:
    """Tell whether runs of tabs line up columns, instead of standing for empty cells."""
    rows = [line.split("\t") for line in lines if "\t" in line]
    even_without_empties = len({len(" ".join(row).split()) for row in rows}) == 1
    return even_without_empties and len({len(row) for row in rows}) > 1


def _one_column_or(separator: str, lines: list[str], options: Options, notes: list[str]) -> str:
    """Settle whether lines such as 12,5 or 1 234 hold one number or two."""
    kinds = [kind_of(line) for line in lines]
    numbers = [line.strip() for line, kind in zip(lines, kinds, strict=True) if kind is Kind.NUMBER]
    with_digits = sum(bool(re.match(r"\s*[-+]?\d", line)) for line in lines)
    mark = separator
    if separator == ONE_COLUMN:
        mark = "," if any("," in number for number in numbers) else BLANKS
    split = [n for n in numbers if mark in n and re.fullmatch(r"[-+\d., ]+", n)]
    if not split or len(numbers) < 0.9 * with_digits:
        return separator
    if options.decimal == "," and mark == ",":
        return ONE_COLUMN
    above = lines[: kinds.index(Kind.NUMBER)]
    names = len(next(parse_records(above[-1:], mark)).cells) if above else 0
    if names > 1 and (separator == mark or (mark == "," and names == split[0].count(",") + 1)):
        return mark
    name = "comma" if mark == "," else "space"
    example = quoted(split[0])
    if above or len(split) < len(numbers) or any(re.search(rf"{mark}0\d", n) for n in split):
        notes.append(f"read {example} as one number; if it is several, give --separator {name}")
        return ONE_COLUMN
    notes.append(
        f"read {example} as several columns; if it is one number, give "
        + ("--decimal comma" if all(n.count(",") == 1 for n in split) else "--separator tab")
    )
    return mark
