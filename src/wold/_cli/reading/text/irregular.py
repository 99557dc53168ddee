"""Reading text that has blank lines, comments, a footer or rows of uneven length."""

from dataclasses import replace

import polars as pl

from wold._cli.messages import UserError
from wold._cli.reading.cells.spelling import Kind, is_comment
from wold._cli.reading.options import Options
from wold._cli.reading.phrases import counted, quoted, skipped_lines
from wold._cli.reading.refusals import Refusal, Remedy
from wold._cli.reading.source import Source
from wold._cli.reading.table import Table
from wold._cli.reading.text.footers import LONGEST_FOOTER, footer_length
from wold._cli.reading.text.records import Record, record_frame
from wold._cli.reading.text.structure import Structure, column_names

_CELLS = pl.col("cells")
_LINE = pl.col("line")


def read_irregular(
    source: Source, structure: Structure, options: Options, notes: list[str]
) -> Table:
    """Read every line of a decoded source, and account for each one that is not a row."""
    rows = record_frame(source.content(), structure.separator, structure.first_line)
    rows = rows.with_columns(blank=_CELLS.list.join("").str.strip_chars() == "")
    rows = _without_footer(rows, structure, options, notes)
    rows = _without_comments_and_headers(rows, structure, notes)
    rows = _without_blanks(rows, structure, options, notes)
    if rows.is_empty():
        raise UserError(f"{source.name} has no rows of numbers")

    structure = _with_unnamed_remarks(rows, structure)
    width = structure.width
    if options.by_row:
        width = max(width, rows.select(_CELLS.list.len().max()).item())
    _check_widths(source.name, rows, structure, options, notes)
    cells = rows.select(_CELLS.list.get(k, null_on_oob=True).alias(str(k)) for k in range(width))
    header, lines = column_names(structure, width), rows["line"].to_numpy()
    return Table(source.name, header, cells.get_columns(), notes, lines, structure.separator)


def _records(rows: pl.DataFrame) -> list[Record]:
    return [
        Record(line, [cell.strip() for cell in cells], broken)
        for line, cells, broken in rows.select("line", "cells", "broken").iter_rows()
    ]


def _mention(what: str, skipped: list[Record], notes: list[str]) -> None:
    if skipped:
        notes.append(skipped_lines(what, [row.line for row in skipped], skipped[0].text))


def _without_footer(
    rows: pl.DataFrame, structure: Structure, options: Options, notes: list[str]
) -> pl.DataFrame:
    count = options.skip_footer
    tail = _records(rows.filter(~pl.col("blank")).tail(min(count or LONGEST_FOOTER, len(rows))))
    tail = [row for row in tail if not row.blank]
    if count is None:
        count = footer_length(tail, structure)
    footer = tail[max(0, len(tail) - count) :]
    _mention("the footer", footer, notes)
    return rows.filter(footer[0].line > _LINE) if footer else rows


def _without_comments_and_headers(
    rows: pl.DataFrame, structure: Structure, notes: list[str]
) -> pl.DataFrame:
    """Drop comments, and the repeats of the header that joining files leaves."""
    first = _CELLS.list.first().str.strip_chars(" \t\ufeff")
    marked = _records(rows.filter(first.str.contains("^(#|//|```)")))
    comments = [row for row in marked if is_comment(row.cells, structure.width)]
    _mention("comments", comments, notes)
    repeats = []
    if header := structure.header:
        alike = _records(rows.filter(first == header.cells[0]))
        repeats = [row for row in alike if row.filled[1:] == header.filled[1:] and not row.blank]
        _mention("the header repeated", repeats, notes)
    return rows.filter(~_LINE.is_in([row.line for row in comments + repeats]))


def _without_blanks(
    rows: pl.DataFrame, structure: Structure, options: Options, notes: list[str]
) -> pl.DataFrame:
    """Drop blank rows, and say so where they might have stood for missing values."""
    blank = pl.col("blank")
    rows = rows.filter(_LINE.filter(~blank).max() >= _LINE)
    if options.by_row or options.id or options.time or Kind.DATE in structure.kinds:
        return rows.filter(~blank)
    if "" in options.missing:
        return rows
    if structure.width == 1:  # a writer marks a missing value by "", to tell it from a blank line
        blank &= _CELLS.list.len() == 0
    lines = rows.filter(blank)["line"]
    if len(lines):
        notes.append(
            f"skipped {counted(len(lines), 'blank row')}, the first on line {lines[0]}; "
            'if blank rows are missing values, give --missing ""'
        )
    return rows.filter(~blank)


def _with_unnamed_remarks(rows: pl.DataFrame, structure: Structure) -> Structure:
    """Take in the last columns if the header has empty cells for them and a few rows have words."""
    full = len(structure.header.cells) if structure.header else 0
    if full <= structure.width:
        return structure
    beyond = _CELLS.list.slice(structure.width).list.join("")
    has_words = (_CELLS.list.len() == full) & beyond.str.contains(r"\p{L}")
    return replace(structure, width=full) if rows.select(has_words.any()).item() else structure


def _check_widths(
    name: str, rows: pl.DataFrame, structure: Structure, options: Options, notes: list[str]
) -> None:
    length = _CELLS.list.len()
    short = (length < structure.width) & ~pl.col("blank")
    beyond = _CELLS.list.slice(structure.width).list.join("").str.strip_chars() != ""
    malformed = pl.col("broken")
    if not options.by_row:
        malformed |= beyond if options.bad_as_missing else beyond | short
    ragged = rows.filter(pl.col("broken") | (length != structure.width)).filter(malformed)
    if not ragged.is_empty():
        first = _records(ragged.head(1))[0]
        raise _ragged(name, first, structure, len(ragged), first.line == rows["line"][-1])
    if not options.by_row and len(lines := rows.filter(short)["line"]):
        notes.append(
            f"took the last cells of {counted(len(lines), 'short row')} as missing, "
            f"the first on line {lines[0]}"
        )


def _ragged(name: str, row: Record, structure: Structure, count: int, is_last: bool) -> UserError:
    """Describe the first of `count` rows that do not have the table's width."""
    where = f"{name}, line {row.line}"
    if row.broken:
        return UserError(f"{where}: the quotes in {quoted(row.text)} do not pair up; mend the line")
    expected = (
        f"the header on line {structure.header.line} has" if structure.header else "others have"
    )
    is_short = len(row.cells) < structure.width
    remedies = []
    if is_last and Kind.NUMBER not in row.kinds[1:]:
        remedies.append(Remedy("--skip-footer 1", "to leave it out"))
    elif is_short:
        remedies.append(Remedy("--bad-as-missing", "to take its last cells as missing"))
    if count > max(1, len(structure.rows) // 3):
        if Kind.DATE not in structure.kinds:
            remedies.insert(0, Remedy("--by-row", "if each row is a series"))
        if structure.header and count >= len(structure.rows):
            remedies.append(Remedy(f"--skip {structure.header.line}", "if that header is a title"))
    return Refusal(
        f"{where}: {quoted(row.text)} has {counted(len(row.cells), 'cell')}, but {expected} "
        f"{structure.width}"
        + f" ({count:,} such rows)" * (count > 1)
        + "; put quotes around any cell that holds the separator" * (not is_short),
        remedies,
        "mend the line" * is_short,
    )
