"""Reading a sheet of an Excel or OpenDocument workbook.

A sheet has the titles, notes and totals that text has. So it is written out as CSV, with a line for
each of its rows, and the reader of text finds the table in it.
"""

import csv
import io
import re
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import islice
from zipfile import BadZipFile, ZipFile

from wold._base.extras import needs_extra
from wold._cli.messages import UserError
from wold._cli.reading.binary.typed import first_line
from wold._cli.reading.cells.spelling import VALUES, kind_of
from wold._cli.reading.options import Options
from wold._cli.reading.phrases import listed, quoted
from wold._cli.reading.source import Source, in_memory
from wold._cli.reading.table import Table, find_name
from wold._cli.reading.text.delimited import read_delimited

with needs_extra("cli", "reading a workbook"):
    import python_calamine as calamine

Rows = list[list[str]]

_VALUES_IN_A_TABLE = 24  # a cover sheet or a list of contents has fewer
_LIKE_THOUSANDS = re.compile(r"-?[0-9]{1,3}\.[0-9]{3}")


def read_workbook(source: Source, options: Options, notes: list[str]) -> Table:
    """Read the sheet that --sheet names, or else the first that holds a table."""
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(source.content()))
        name, rows = _chosen_sheet(book, source.name, options, notes)
    except calamine.PasswordError:
        raise UserError(f"{source.name} has a password; save a copy without one") from None
    except calamine.CalamineError as error:
        raise UserError(
            f"{source.name} is damaged, or is not a workbook ({first_line(error)}); "
            "save the table as .xlsx or CSV"
        ) from None
    if _has_errors(source):
        notes.append("the workbook has error cells, such as #DIV/0!, which are read as empty")
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(row if any(row) else [] for row in rows)
    sheet = in_memory(f"sheet {quoted(name)} of {source.name}", text.getvalue().encode())
    table = read_delimited(sheet, replace(options, separator=",", encoding="utf-8"), notes)
    return replace(table, notes=notes + table.notes)


def _has_errors(source: Source) -> bool:
    """Look in an .xlsx file for error cells, which calamine does not tell from empty ones."""
    with suppress(BadZipFile), ZipFile(io.BytesIO(source.content())) as archive:
        sheets = (name for name in archive.namelist() if name.startswith("xl/worksheets/sheet"))
        return any(b' t="e"' in archive.read(name) for name in sheets)
    return False


def _chosen_sheet(
    book: calamine.CalamineWorkbook, file: str, options: Options, notes: list[str]
) -> tuple[str, Rows]:
    if options.sheet is not None:
        names = book.sheet_names
        name = names[find_name(names, "--sheet", options.sheet, f"a sheet of {file}")]
        return name, _rows(book.get_sheet_by_name(name), options)
    names = [
        sheet.name
        for sheet in book.sheets_metadata
        if sheet.typ == calamine.SheetTypeEnum.WorkSheet
        if sheet.visible == calamine.SheetVisibleEnum.Visible
    ]
    best: tuple[int, str, Rows] = (0, "", [])
    for name in names:
        rows = _rows(book.get_sheet_by_name(name), options)
        values = (cell for row in rows for cell in row if kind_of(cell) in VALUES)
        count = len(list(islice(values, _VALUES_IN_A_TABLE)))
        if count > best[0]:
            best = count, name, rows
        if count == _VALUES_IN_A_TABLE:
            break
    count, name, rows = best
    if not count:
        raise UserError(
            f"{file} has no numbers in its visible sheets ({listed(names)}); if they hold "
            "formulas, open and save it in a spreadsheet program, which computes them"
        )
    if others := [other for other in names if other != name]:
        notes.append(f"read the sheet {quoted(name)}, not {listed(others)}; --sheet picks another")
    return name, rows


def _rows(sheet: calamine.CalamineSheet, options: Options) -> Rows:
    """Return the cells as text, from the sheet's first row and its first column in use."""
    if sheet.start is None:
        return []
    top, left = sheet.start
    rows: Rows = [[] for _ in range(top)]
    rows += ([_as_text(cell, options.decimal or ".") for cell in row] for row in sheet.to_python())
    # A label that is merged down a column belongs to each of its rows. An amount does not.
    for (first, column), (last, _) in sheet.merged_cell_ranges or []:
        at = column - left
        if top <= first < len(rows) and 0 <= at < len(rows[first]):
            for row in rows[first + 1 : last + 1]:
                if any(kind_of(cell) in VALUES for cell in row[at + 1 :]):
                    row[at] = rows[first][at] if _is_label(rows[first][at], at) else ""
    return rows


def _is_label(cell: str, column: int) -> bool:
    return column == 0 or not re.fullmatch(r"-?[0-9.,]+", cell)


def _as_text(cell: float | str | date | time | timedelta, decimal: str) -> str:
    match cell:
        case str():
            return " ".join(cell.splitlines())
        case bool():
            return str(int(cell))
        case int() | float():
            text = repr(cell).removesuffix(".0")
            return (text + "0" * bool(_LIKE_THOUSANDS.fullmatch(text))).replace(".", decimal)
        case timedelta():
            minutes, seconds = divmod(round(cell.total_seconds()), 60)
            return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        case datetime():
            # Stamps are stored as fractions of a day, so a formula leaves them a little off.
            near = (cell + timedelta(milliseconds=5)).replace(microsecond=0)
            return str(near if abs(near - cell) <= timedelta(milliseconds=5) else cell)
        case _:
            return cell.isoformat()
