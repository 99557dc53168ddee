"""From a table with a series in each row to a `Panel`."""

import re
from dataclasses import replace
from itertools import compress

import numpy as np
import polars as pl
from numpy.typing import NDArray

from wold._cli.messages import UserError
from wold._cli.reading.cells.numbers import read_numbers
from wold._cli.reading.cells.spelling import Kind, kind_of
from wold._cli.reading.layout.ids import is_id_name, is_named_among_dates, read_ids
from wold._cli.reading.options import Options
from wold._cli.reading.phrases import counted, listed, quoted
from wold._cli.reading.table import Table, distinct_names, find_names
from wold._cli.reading.text.footers import is_summary
from wold._cli.reading.time.columns import TimeColumns
from wold._cli.reading.time.frequencies import headings_of_one_frequency
from wold._cli.reading.time.headings import bare_year
from wold._cli.reading.time.numeric_dates import YEARS, from_digits, lies_in
from wold._cli.reading.time.row_numbers import is_row_number
from wold._cli.reading.time.stamps import read_time
from wold._panel import Panel


def read_by_row(table: Table, options: Options) -> Panel:
    """Read each row as a series that ends at its last value."""
    ids = table.find_all("--id", options.id) or _name_columns(table)
    positions = [position for position in range(len(table.columns)) if position not in ids]
    # Only text before the values describes a series. Text among them is a bad cell.
    start = next((k for k, p in enumerate(positions) if not _is_label(table, p)), None)
    if start is None:
        raise UserError(f"{table.source} has no numbers; if it is split wrongly, give --separator")
    last = table.columns[positions[-1]]
    is_blank = last.dtype == pl.String and (last.str.strip_chars() == "").all()
    if is_blank and not table.header[positions[-1]] and start < len(positions) - 1:
        positions.pop()  # every line ends with a separator
    end = len(positions)
    while _is_remark(table, positions[end - 1], positions[start]):
        end -= 1
    if text := [table.names[position] for position in positions[:start] + positions[end:]]:
        table.notes.append(f"skipped {counted(len(text), 'text column')}: {listed(text)}")
    headings = [table.header[position] for position in positions[start:end]]
    if len(headings) > 2 and is_summary(headings[-1]) and not is_summary(headings[-2]):
        table.notes.append(f"skipped the last column, {quoted(headings[-1])}")
        end -= 1
    positions = headings_of_one_frequency(table, positions[start:end])

    stamps = None if options.row_order else _header_stamps(table, positions, options)
    columns = read_numbers(table, positions, options, stamps)
    values = pl.DataFrame({str(k): column for k, column in enumerate(columns)}).to_numpy(order="c")
    names = None
    if ids:
        labels = _labels(table, ids)
        names = _names(table, labels, ids[0])
        # A row with neither name nor values holds units, or nothing.
        is_void = (labels == "").to_numpy() & np.isnan(values).all(axis=1)
        if is_void.any():
            table.notes.append(
                f"skipped {counted(int(is_void.sum()), 'row')} with no name and no values, "
                f"first at {table.place(int(is_void.argmax()), ids[0])}"
            )
            values, names = values[~is_void], list(compress(names, ~is_void))
    if options.column:
        names = names or distinct_names([""] * len(table), "row")
        what = f"a series of {table.source}"
        rows = find_names(names, "--column", options.column, what)
        values, names = values[rows], [names[row] for row in rows]
    if stamps is None:
        return Panel(_without_padding(values), names=names, **options.resampling)
    table.notes.append("took the time from the header")
    return Panel(values, axis=1, time=stamps, names=names, **options.resampling)


def _shape(heading: str) -> str | Kind:
    """Return what headings such as V1 and V2, or 1960 and 1961, have in common."""
    return heading.rstrip("0123456789") if kind_of(heading) is Kind.WORDS else kind_of(heading)


def _is_label(table: Table, position: int) -> bool:
    """Tell whether a column describes its rows: it holds text, or has a name among dated ones."""
    return table.kind(position) is not Kind.NUMBER or is_named_among_dates(table.header, position)


def _is_remark(table: Table, position: int, first_step: int) -> bool:
    """Tell a column of text after the values from a last step with a bad cell."""
    heading = table.header[position]
    is_apart = bool(heading) and _shape(heading) != _shape(table.header[first_step])
    return is_apart and table.kind(position) is not Kind.NUMBER


def _name_columns(table: Table) -> list[int]:
    """Find the column of names, and add the labels after it for as long as names repeat."""
    first = _name_column(table)
    if first is None:
        return []
    ids, distinct = [first], read_ids(table.columns[first]).drop_nulls().n_unique()
    for position in range(first + 1, len(table.columns)):
        if not _is_label(table, position) or distinct == len(table):
            break
        if (more := _labels(table, [*ids, position]).n_unique()) > distinct:
            ids, distinct = [*ids, position], more
    return ids


def _name_column(table: Table) -> int | None:
    """Find the column of names, even if they are numbers."""
    if len(table.columns) == 1:
        return None
    if table.kind(0) is not Kind.NUMBER or is_id_name(table.header[0]):
        return 0
    if is_id_name(table.header[-1]):
        return len(table.columns) - 1
    first, shapes = table.columns[0], list(map(_shape, table.header[:3]))
    has_codes = first.dtype == pl.String and any(
        kind_of(cell) is Kind.WORDS or re.match(r"\s*0\d", cell) for cell in first.drop_nulls()
    )
    is_apart = len(shapes) == 3 and shapes[0] != shapes[1] == shapes[2]
    if has_codes or is_apart or is_named_among_dates(table.header, 0) or is_row_number(table, 0):
        table.notes.append("took the first column as the names of the series")
        return 0
    if table.separator:
        table.notes.append("took the first column as values; if it holds names, give --id 1")
    return None


def _labels(table: Table, ids: list[int]) -> pl.Series:
    """Join each row's labels. A pivot table gives an outer one only in the first of its rows."""
    *outer, inner = (read_ids(table.columns[p]).cast(pl.String).alias(str(p)) for p in ids)
    filled = [column.forward_fill().zip_with(inner.is_not_null(), column) for column in outer]
    joined = pl.concat_str(*filled, inner, separator=" / ", ignore_nulls=True)
    return pl.select(joined).to_series().fill_null("")


def _names(table: Table, labels: pl.Series, position: int) -> list[str]:
    names = distinct_names(labels.to_list(), "row")
    for row, (label, name) in enumerate(zip(labels, names, strict=True)):
        if label and label != name:
            table.notes.append(
                f"{table.place(row, position)}: the name {quoted(label)} is repeated, "
                f"so repeats get their row's number, as in {quoted(name)}"
            )
            break
    return names


def _header_stamps(table: Table, positions: list[int], options: Options) -> pl.Series | None:
    """Return the header as stamps if it is all dates or years."""
    headings = [table.header[position] for position in positions]
    years = list(map(bare_year, headings))
    cells = pl.Series(years if all(map(str.isdecimal, years)) else headings)
    numbers = cells.cast(pl.Int64, strict=False)
    if not numbers.has_nulls():
        dated = from_digits(numbers)
        return dated[0] if dated else numbers if lies_in(numbers, YEARS) else None
    header = replace(table, header=["header"], columns=[cells], lines=range(len(cells)))
    if header.kind(0) is not Kind.DATE:
        return None
    stamps = read_time(header, TimeColumns({"stamp": 0}), options)
    if stamps.has_nulls():
        position = positions[stamps.is_null().arg_true()[0]]
        raise UserError(
            f"{table.source}, column {position + 1}: its heading {quoted(table.header[position])} "
            "is not a date like the rest; remove the column, or mend the heading"
        )
    return stamps


def _without_padding(values: NDArray[np.float64]) -> list[NDArray[np.float64]]:
    present = ~np.isnan(values)
    ends = np.where(present.any(axis=1), values.shape[1] - present[:, ::-1].argmax(axis=1), 0)
    return [row[:end] for row, end in zip(values, ends.tolist(), strict=True)]
