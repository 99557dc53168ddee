"""Tables that list a series by year, by quarter and by month, one below the other."""

import re

import polars as pl

from wold._cli.reading.cells.spelling import folded
from wold._cli.reading.phrases import counted, quoted
from wold._cli.reading.table import Table
from wold._cli.reading.time.columns import TimeColumns
from wold._cli.reading.time.parts import labelled_part

_NOUNS = {1: "month", 3: "quarter", 6: "half-year", 12: "year"}  # by their length in months
_YEAR = re.compile(r"(?<![0-9])(?:1[6-9]|20)[0-9]{2}(?![0-9])")
# What may stand beside the year, besides the labels of months and quarters, and its length.
_SPANS = {
    re.compile(r"()|annual|year|total|jahr|insgesamt|a0?1|m13|q0?5|s0?3"): 12,
    re.compile(r"[hs]0?([12])"): 6,
    re.compile(r"(0?[1-9]|1[0-2])"): 1,
}
_SAMPLED_ROWS = 200
_FEWEST_PERIODS = 3  # fewer may be stray rows


def mixed_periods(table: Table, time: TimeColumns) -> pl.Series | None:
    """Return the label of each row's period, if the time is written in several frequencies."""
    columns = [table.columns[position] for position in time.positions]
    if len(columns) > 2 or "clock" in time.parts or columns[-1].dtype != pl.String:
        return None
    if len(columns) == 2 and not time.parts.keys() & {"month", "quarter"}:
        return None
    size = len(table)
    if len(columns) == 1 and not any(_period(columns[0][k] or "") for k in (0, size // 2, -1)):
        return None
    rows = [int(k * 0.618034 % 1 * size) for k in range(_SAMPLED_ROWS)] + [0, size - 1]
    sample = _periods(_labels([column.gather(rows) for column in columns]))
    if sample["months"].drop_nulls().n_unique() < 2 or 10 * sample["months"].null_count() > len(
        rows
    ):
        return None
    return _labels(columns)


def of_one_frequency(table: Table, time: TimeColumns, labels: pl.Series, ids: list[int]) -> Table:
    """Keep each series' rows of one frequency."""
    periods = _periods(labels)
    keep = _is_kept(periods, [table.columns[position] for position in ids])
    _mention(labels, periods, keep, "row", table.notes)
    if len(time.positions) == 1 and periods.filter(keep)["months"].drop_nulls().n_unique() > 1:
        # The series differ in frequency. Dates among bare years would not be read as one column.
        labels = labels.str.replace(r"^\s*([0-9]{4})\s*$", "${1}-01")
        table = table.with_column(time.positions[0], labels)
    return table.with_rows(keep)


def headings_of_one_frequency(table: Table, positions: list[int]) -> list[int]:
    """Keep the columns of one frequency, in a table that has a series in each row."""
    labels = pl.Series([table.header[position] for position in positions], dtype=pl.String)
    periods = _periods(labels)
    if periods["months"].has_nulls():
        return positions
    keep = _is_kept(periods, [])
    _mention(labels, periods, keep, "column", table.notes)
    return [position for position, kept in zip(positions, keep, strict=True) if kept]


def _labels(columns: list[pl.Series]) -> pl.Series:
    if len(columns) == 1:
        return columns[0]
    year, part = columns
    return year.cast(pl.String).replace("", None).forward_fill() + " " + part.fill_null("")


def _periods(labels: pl.Series) -> pl.DataFrame:
    """Return the length and the start of each label's period, in months, or nulls."""
    found = {label: _period(label) for label in labels.drop_nulls().unique()}
    known = {label: period for label, period in found.items() if period}
    return pl.DataFrame(
        {
            name: labels.replace_strict(
                {label: period[k] for label, period in known.items()},
                default=None,
                return_dtype=pl.Int64,
            )
            for k, name in enumerate(("months", "start"))
        }
    )


def _period(label: str) -> tuple[int, int] | None:
    text = folded(label)
    if not (year := _YEAR.search(text)):
        return None
    rest = (text[: year.start()] + text[year.end() :]).strip(" -/.:_")
    spans = [(months, m[1] or 1) for p, months in _SPANS.items() if (m := p.fullmatch(rest))]
    if (part := labelled_part(rest)) and part[0] != "week":
        spans.append((1 if part[0] == "month" else 3, part[1]))
    if not spans:
        return None
    months, number = spans[0]
    return months, 12 * int(year[0]) + months * (int(number) - 1)


def _is_kept(periods: pl.DataFrame, ids: list[pl.Series]) -> pl.Series:
    """Choose the frequency whose last period starts latest, and in a tie the finest."""
    keys = [f"id{k}" for k in range(len(ids))] or ["all"]
    frame = periods.with_columns(all=0, **{f"id{k}": column for k, column in enumerate(ids)})
    months, start = pl.col("months"), pl.col("start")
    is_series = start.n_unique() >= _FEWEST_PERIODS
    rank = (is_series.cast(pl.Int64) * 10**6 + start.max()).over(*keys, "months") * 100 - months
    is_best = pl.col("rank") == pl.col("rank").max().over(keys)
    return frame.with_columns(rank=rank).select(is_best.fill_null(True)).to_series()


def _mention(
    labels: pl.Series, periods: pl.DataFrame, keep: pl.Series, noun: str, notes: list[str]
) -> None:
    if keep.all():
        return
    kept, left = (
        " and ".join(
            f"{_NOUNS[n]}s" for n in periods["months"].filter(k).drop_nulls().unique().sort()
        )
        for k in (keep, ~keep)
    )
    notes.append(
        f"the time is given in several frequencies, so kept the {kept} and left out "
        f"{counted(int((~keep).sum()), noun)} of {left}, such as {quoted(labels.filter(~keep)[0])}"
    )
