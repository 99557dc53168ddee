"""Noticing a long file or one with a series per row, before it is misread as a wide one."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise, takewhile
from typing import NamedTuple

import polars as pl

from wold._cli.reading.cells.spelling import Kind, folded, kind_of
from wold._cli.reading.layout.ids import is_id_name, label_frame
from wold._cli.reading.layout.roles import Given, likeliest_value
from wold._cli.reading.phrases import as_argument, quoted
from wold._cli.reading.refusals import Refusal, Remedy
from wold._cli.reading.table import Table
from wold._cli.reading.text.footers import is_summary
from wold._cli.reading.time.columns import TimeColumns
from wold._cli.reading.time.date_spelling import month_number
from wold._cli.reading.time.headings import bare_year
from wold._cli.reading.time.numeric_dates import YEARS

_AS_IT_IS = Remedy("--row-order", "to read each column as one series")
_FEWEST_STEPS = 5
_MOST_CANDIDATES = 12  # for ids
_NEARLY_ALL = 0.9  # of the rows must have ids and a stamp of their own
# The share of the series' steps that must have a row. Numbers may be amounts, so they need more.
_FILLED = {False: 0.2, True: 0.5}


def refuse_if_by_row(table: Table, kinds: dict[int, Kind]) -> None:
    """Refuse a table whose rows have names and whose columns look like steps in time."""
    steps = [table.header[position] for position, kind in kinds.items() if kind is Kind.NUMBER]
    steps = [bare_year(name) for name in steps if not is_summary(name)]
    if len(steps) < _FEWEST_STEPS:
        return
    is_named = kinds[0] is Kind.WORDS or is_id_name(table.header[0])
    labels = takewhile(lambda p: p == 0 or kinds[p] is Kind.WORDS, kinds)
    is_named = is_named and not label_frame(table, list(labels)).is_duplicated().any()
    numbers = [int(match[0]) for name in steps if (match := re.search(r"\d{1,9}$", name))]
    is_numbered = len(numbers) >= len(steps) - 1 and all(b == a + 1 for a, b in pairwise(numbers))
    is_dated = all(kind_of(name) is Kind.DATE for name in steps[1:])
    are_years = all(name.isdecimal() and len(name) == 4 for name in steps[1:])
    are_years = are_years or (is_numbered and numbers[0] >= YEARS[0])
    is_flat = len(steps) > len(table)
    if is_dated or (is_named and (is_numbered or is_flat)) or (is_flat and len(table) < 3):
        raise Refusal(
            f"{table.source} seems to hold a series in each row",
            [Remedy("--by-row")] + [_AS_IT_IS] * (not is_dated and not are_years),
        )


def mention_doubtful_shape(table: Table, series: list[int], time: TimeColumns | None) -> None:
    """Remark on columns that are read as series, but may be steps in time."""
    if [month_number(folded(table.header[p])) for p in series[:12]] == list(range(1, 13)):
        table.notes.append(
            "took each month's column as a series of its own; for one monthly series, add a "
            "column of years, or give --by-row if each row is a series"
        )
    elif not time and len(series) > len(table):
        table.notes.append(
            f"took each of {len(series):,} columns as a series of {len(table):,} values; "
            "if each row is a series, give --by-row"
        )


def refuse_if_long(
    table: Table,
    kinds: dict[int, Kind],
    given: Given,
    series: list[int],
    time: TimeColumns | None,
    stamps: pl.Series | None,
) -> None:
    """Refuse a table in which columns that are not yet ids sort the rows into several series."""
    keys = _Keys(table, given.ids, stamps)
    repeats = stamps is not None and keys.distinct([]) <= 0.75
    candidates = [
        position
        for position, kind in kinds.items()
        if [position] != series and (repeats or is_id_name(table.header[position]))
        if kind is not Kind.DATE and not table.columns[position].dtype.is_nested()
    ]
    candidates.sort(key=lambda p: (not is_id_name(table.header[p]), kinds[p] is Kind.NUMBER))
    candidates = [
        p
        for p in candidates[:_MOST_CANDIDATES]
        if 1 < table.columns[p].n_unique() <= len(table) / 2
    ]
    named = [p for p in candidates if is_id_name(table.header[p]) and not given.ids]
    ids = (keys.completion(candidates, series) if repeats else []) or named[:1]
    if not ids:
        return
    roles = [("--id", position) for position in given.ids + sorted(ids)]
    if series and not given.ids:
        if time and time.is_readable:
            roles.append(("--time", time.positions[0]))
        if not given.values:
            roles.append(("--value", likeliest_value(table, [p for p in series if p not in ids])))
    advice = " ".join(f"{flag} {as_argument(table.names[p])}" for flag, p in roles)
    each = " and ".join(quoted(table.names[p]) for flag, p in roles if flag == "--id")
    raise Refusal(
        f"{table.source} seems to hold a series for each {each}"
        + ", as its stamps repeat" * repeats,
        [Remedy(advice)] + [_AS_IT_IS] * (time is None and not given.ids),
    )


class _Keys(NamedTuple):
    """The ids and stamps that the rows have so far."""

    table: Table
    ids: list[int]
    stamps: pl.Series | None

    def distinct(self, more: list[int]) -> float:
        """Return the share of the rows that these and some more columns tell apart."""
        keys = {str(p): self.table.columns[p] for p in self.ids + more} | {"time": self.stamps}
        return pl.DataFrame(keys).n_unique() / len(self.table)

    def completion(self, candidates: list[int], series: list[int]) -> list[int]:
        """Return the fewest columns that give each row a place of its own, if any do."""
        labels = [position for position in candidates if position not in series[-1:]]
        choices = chain(([p] for p in labels), self._fewest(labels), ([p] for p in series[-1:]))
        for chosen in choices:
            if chosen and set(chosen) <= set(candidates) and self._is_key(chosen):
                return chosen
        return []

    def _fewest(self, labels: list[int]) -> Iterator[list[int]]:
        """Yield the labels, without those that tell no more rows apart."""
        most = self.distinct(labels)
        for position in reversed(labels):
            fewer = [other for other in labels if other != position]
            if self.distinct(fewer) >= most - 0.01:
                labels = fewer
        yield labels

    def _is_key(self, more: list[int]) -> bool:
        """Tell ids from a column such as an order's customer, which leaves most steps empty."""
        assert self.stamps is not None
        places = label_frame(self.table, self.ids + more).n_unique() * self.stamps.n_unique()
        filled = max(_FILLED[self.table.kind(position) is Kind.NUMBER] for position in more)
        return len(self.table) >= filled * places and self.distinct(more) >= _NEARLY_ALL
