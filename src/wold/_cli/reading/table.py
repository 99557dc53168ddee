"""A table whose columns have no roles yet, and which knows where each cell came from."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches

import numpy as np
import polars as pl
from numpy.typing import NDArray

from wold._cli.messages import UserError
from wold._cli.reading.cells.spelling import Kind, folded, kind_of
from wold._cli.reading.phrases import listed, quoted

SAMPLED_CELLS = 20_000  # over all columns, to judge what each holds


@dataclass(frozen=True)
class Table:
    """Columns of text or of typed values. Columns are referred to by position."""

    source: str
    header: list[str]  # "" where a column has no name
    columns: list[pl.Series]
    notes: list[str]  # remarks, held back so that a refusal is one line
    lines: range | NDArray[np.int64]  # a range does not count the line breaks within cells
    separator: str | None = None  # None if the source is not text
    missing: frozenset[str] = frozenset()  # the user's own words for it, folded
    with_units: frozenset[int] = frozenset()  # the columns whose unit was taken off
    names: list[str] = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "names", distinct_names(self.header, "column"))

    def __len__(self) -> int:
        return len(self.lines)

    def line(self, row: int) -> int:
        """Return the line on which a row starts."""
        line = int(self.lines[row])
        if self.separator and isinstance(self.lines, range):
            for column in self.columns:
                if column.dtype == pl.String:
                    line += int(column[:row].str.count_matches("\n", literal=True).sum())
        return line

    def place(self, row: int, column: int) -> str:
        """Name a cell's place for a message."""
        name = f" ({quoted(self.header[column])})" if self.header[column] else ""
        unit = "line" if self.separator else "row"
        return f"{self.source}, {unit} {self.line(row)}, column {column + 1}{name}"

    def kind(self, position: int) -> Kind:
        """Tell what most of a column holds, from cells spread over its whole length."""
        column = self.columns[position]
        if column.dtype.is_numeric() or column.dtype in (pl.Boolean, pl.Null):
            return Kind.NUMBER
        if column.dtype in (pl.Date, pl.Datetime):
            return Kind.DATE
        if column.dtype != pl.String:
            return Kind.CLOCK if column.dtype == pl.Time else Kind.WORDS
        count = max(5, min(100, SAMPLED_CELLS // len(self.columns)))
        votes = _votes(column, count, self.missing)
        if not votes or (count < 100 and votes[Kind.NUMBER] < votes.total()):
            votes = _votes(column.drop_nulls().unique(maintain_order=True), 100, self.missing)
        # A third is enough, so that a column with many bad cells is reported and not skipped.
        for kind in (Kind.DATE, Kind.CLOCK, Kind.NUMBER):
            if 3 * votes[kind] >= votes.total() > 0:
                return kind
        return Kind.WORDS if votes else Kind.NUMBER

    def find(self, option: str, wanted: str) -> int:
        """Return the position of the column that an option names."""
        return find_name(self.names, option, wanted, f"a column of {self.source}")

    def find_all(self, option: str, wanted: Sequence[str]) -> list[int]:
        """Return the positions of the columns that a repeated option names, each once."""
        return find_names(self.names, option, wanted, f"a column of {self.source}")

    def with_column(self, position: int, column: pl.Series) -> "Table":
        """Return the table with other cells in one column."""
        columns = list(self.columns)
        columns[position] = column
        return replace(self, columns=columns)

    def with_rows(self, keep: pl.Series) -> "Table":
        """Return some of the rows, which still know their lines."""
        lines = np.asarray(self.lines)[keep.to_numpy()]
        return replace(self, columns=[column.filter(keep) for column in self.columns], lines=lines)


def _votes(column: pl.Series, count: int, missing: frozenset[str]) -> Counter[Kind]:
    # Sample at multiples of the golden ratio, since even steps could match a period in the rows.
    size = len(column)
    rows = range(size) if size <= count else (int(k * 0.618034 % 1 * size) for k in range(count))
    cells = (column[row] or "" for row in rows)
    votes = Counter(kind_of(cell) for cell in cells if not missing or folded(cell) not in missing)
    del votes[Kind.MISSING]
    return votes


def distinct_names(labels: Sequence[str], noun: str) -> list[str]:
    """Name the unnamed by their number, and add its number to each repeat of a name."""
    names: dict[str, None] = {}
    written = set(labels)
    for number, label in enumerate(labels, 1):
        name = label
        while not name or name in names or (name != label and name in written):
            name = f"{name or noun}_{number}"
        names[name] = None
    return list(names)


def find_names(names: Sequence[str], option: str, wanted: Sequence[str], what: str) -> list[int]:
    """Find several names, each once. A list such as a,b is split, unless it is itself a name."""
    spelled = {_key(name) for name in names} if any("," in one for one in wanted) else set()
    parts = (part for one in wanted for part in ([one] if _key(one) in spelled else one.split(",")))
    return list(dict.fromkeys(find_name(names, option, part, what) for part in parts))


def _key(name: str) -> str:
    return re.sub(r"[\s_]+", "", folded(name))


def find_name(names: Sequence[str], option: str, wanted: str, what: str) -> int:
    """Find a name as written, or in another letter case or spacing, or else as a number from 1."""
    if wanted in names:
        return names.index(wanted)
    key, *keys = map(_key, (wanted, *names))
    matches = [position for position, other in enumerate(keys) if other == key]
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise UserError(
            f"{option} {quoted(wanted)} could be any of {listed([names[m] for m in matches])}; "
            "write it exactly, in the same letter case"
        )
    if wanted.isdecimal() and len(wanted) < 19 and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    close = get_close_matches(key, keys[:10_000], n=1)
    hint = f"; did you mean {quoted(names[keys.index(close[0])])}?" if close else ""
    raise UserError(f"{option} {quoted(wanted)} is not {what}, which has {listed(names)}{hint}")
