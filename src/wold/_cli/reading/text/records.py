"""Rows of cells with their line numbers, for text that is not a regular table.

polars reports neither the line of an error nor the length of a short row, so this is how a
sample is sniffed and how a file that polars refuses is examined.
"""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

from wold._cli.reading.cells.spelling import VALUES, Kind, kind_of

JUDGED_COLUMNS = 40
_FEWEST_LISTED = 4  # fewer dates may be those of one record
BLANKS = " "  # as a separator: any run of spaces and tabs
ONE_COLUMN = "\x1f"  # a separator that text does not hold


class Record(NamedTuple):
    """A row. It has no cells if its line is empty, and is broken if its quotes do not pair up."""

    line: int
    cells: list[str]
    broken: bool = False

    @property
    def blank(self) -> bool:
        """Whether no cell holds anything."""
        return not any(self.cells)

    @property
    def filled(self) -> list[str]:
        """The cells, without the empty ones at the end."""
        end = len(self.cells)
        while end and not self.cells[end - 1]:
            end -= 1
        return self.cells[:end]

    @property
    def kinds(self) -> list[Kind]:
        """What the first cells hold."""
        return [kind_of(cell) for cell in self.cells[:JUDGED_COLUMNS]]

    @property
    def has_values(self) -> bool:
        """Whether one of the first cells is a number, a date or a time of day."""
        return any(kind_of(cell) in VALUES for cell in self.cells[:JUDGED_COLUMNS])

    @property
    def lists_dates(self) -> bool:
        """Whether the row has a run of dates and no numbers, as one above series in rows has."""
        kinds = self.kinds
        return kinds.count(Kind.DATE) >= _FEWEST_LISTED and Kind.NUMBER not in kinds

    @property
    def is_hashed(self) -> bool:
        """Whether the row starts with # and a space, as a comment or NumPy's header does."""
        return self.cells[0] == "#" or self.cells[0].startswith("# ")

    @property
    def text(self) -> str:
        """The row, roughly as written."""
        return ",".join(self.filled)


def parse_records(lines: list[str], separator: str, first_line: int = 1) -> Iterator[Record]:
    """Split lines with the csv module, and go on after a line whose quotes it refuses."""
    padding = re.compile(rf'" +(?={re.escape(separator)}|$)')

    def tidy(line: str) -> str:
        if separator == BLANKS:
            return line.replace("\t", " ").strip() + "\n"
        return (padding.sub('"', line) if '" ' in line else line) + "\n"

    done = 0
    while done < len(lines):
        start = done
        rest = (tidy(lines[index]) for index in range(start, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            for cells in reader:
                has_cells = lines[done].strip()
                yield Record(first_line + done, list(map(str.strip, cells)) if has_cells else [])
                done = start + reader.line_num
        except csv.Error:
            yield Record(first_line + done, [lines[done].strip()], broken=True)
            done += 1


def record_frame(content: bytes, separator: str, first_line: int) -> pl.DataFrame:
    """Return the records from `first_line` on, with a column for each field of `Record`."""
    parts = content.split(b"\n", first_line - 1)
    body = parts[-1] if len(parts) == first_line else b""
    if b'"' in body:
        records = parse_records(body.decode().split("\n"), separator, first_line)
        frame = pl.DataFrame(
            (
                (line, ONE_COLUMN.join(cells) if cells else None, bad)
                for line, cells, bad in records
            ),
            schema={"line": pl.Int64, "text": pl.String, "broken": pl.Boolean},
            orient="row",
        )
        cells = pl.col("text").str.split(ONE_COLUMN)
    else:
        frame = pl.DataFrame({"text": body.decode().removesuffix("\n").split("\n")})
        frame = frame.with_columns(line=pl.int_range(pl.len()) + first_line, broken=False)
        text = pl.col("text")
        cells = (
            text.str.extract_all(r"[^ \t]+") if separator == BLANKS else text.str.split(separator)
        )
        cells = pl.when(text.str.strip_chars(" ") != "").then(cells)
    return frame.select("line", cells.fill_null([]).alias("cells"), "broken")
