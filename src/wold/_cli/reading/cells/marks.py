"""Numbers with a mark: a flag such as 55.7 p for provisional, or a limit such as <1."""

import polars as pl

from wold._cli.reading.cells.spelling import MARKS


def without_marks(cells: pl.Series) -> pl.DataFrame:
    """Return each cell's text without its mark, and the mark's place in `MARKS`, or null."""
    cell = pl.col("cell").str.normalize("NFKC").str.strip_chars()
    bare = [cell.str.extract(mark.pattern) for mark in MARKS]
    return pl.DataFrame({"cell": cells}).select(
        text=pl.coalesce(*bare, "cell"),
        mark=pl.coalesce(pl.when(text.is_not_null()).then(k) for k, text in enumerate(bare)),
    )


def factors(marks: pl.Expr) -> pl.Expr:
    """Return what each number is multiplied by."""
    by_mark = {k: float(mark.factor) for k, mark in enumerate(MARKS)}
    return marks.replace_strict(by_mark, default=1.0, return_dtype=pl.Float64)
