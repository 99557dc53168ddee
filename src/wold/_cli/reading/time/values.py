"""A column's values as plain numbers, for judging whether and how it gives the time."""

import polars as pl

from wold._cli.reading.time.numeric_dates import lies_in


def plain_numbers(column: pl.Series) -> pl.Series:
    """Return integers if every value is whole, and else floats. Anything else becomes null."""
    if column.dtype == pl.String:
        column = column.str.strip_chars()
        whole = column.cast(pl.Int64, strict=False)
        if whole.null_count() == column.null_count():
            return whole
        column = column.str.replace(",", ".", literal=True)
    return whole_if_possible(
        column if column.dtype.is_integer() else column.cast(pl.Float64, strict=False)
    )


def whole_if_possible(numbers: pl.Series) -> pl.Series:
    if numbers.dtype.is_integer():
        return numbers.cast(pl.Int64, strict=False)
    numbers = numbers.set(~numbers.is_finite().fill_null(True), None)
    is_whole = ((numbers % 1 == 0) & (numbers.abs() < 2**53)).all()
    return numbers.cast(pl.Int64) if is_whole else numbers


def are_yyyymmdd(numbers: pl.Series) -> bool:
    return numbers.dtype.is_integer() and lies_in(numbers, (1900_01_01, 2100_12_31))


def moves_by_one(numbers: pl.Series) -> bool:
    steps = numbers.diff().slice(1)
    return not numbers.has_nulls() and bool((steps == 1).all() or (steps == -1).all())
