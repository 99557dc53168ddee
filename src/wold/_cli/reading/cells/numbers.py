"""From cells to numbers, with every cell that is not one reported."""

from contextlib import suppress

import numpy as np
import polars as pl
from numpy.typing import NDArray

from wold._cli.messages import UserError
from wold._cli.reading.cells.marks import factors, without_marks
from wold._cli.reading.cells.spelling import (
    DIGITS,
    LOOKALIKES,
    MARKS,
    MISSING_WORDS,
    NUMBER,
    QUOTED,
    UNIT,
    folded,
)
from wold._cli.reading.options import Options
from wold._cli.reading.phrases import counted, quoted
from wold._cli.reading.refusals import Refusal, Remedy
from wold._cli.reading.table import Table

_USUAL_CODES = (-99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999)
_THOUSANDS = {".": "[,' ]", ",": "[.' ]"}


def read_numbers(
    table: Table, positions: list[int], options: Options, stamps: pl.Series | None = None
) -> list[pl.Series]:
    """Convert columns to Float64, with null or NaN for what is missing.

    `stamps` are those of the rows, or with --by-row of the columns, and show the latest cells.
    """
    columns = {position: table.columns[position] for position in positions}
    if text := [position for position, column in columns.items() if column.dtype == pl.String]:
        if stamps is not None and options.by_row:
            stamps = stamps.filter(pl.Series(positions).is_in(text))
        values, rows = _from_text(table, text, options, stamps), len(table)
        columns |= {position: values.slice(k * rows, rows) for k, position in enumerate(text)}
    codes = missing_codes(options)
    numbers = []
    for position in positions:
        column = columns[position]
        if not (column.dtype.is_numeric() or column.dtype in (pl.Boolean, pl.Null)):
            raise UserError(
                f"column {quoted(table.names[position])} of {table.source} holds "
                f"{column.dtype} values, not numbers; pick another"
            )
        if codes:
            stored = pl.Float32 if column.dtype == pl.Float32 else pl.Float64
            is_code = column.cast(stored).is_in(pl.Series(codes).cast(stored).implode())
            column = column.cast(pl.Float64).set(is_code.fill_null(False), None)
        numbers.append(column.cast(pl.Float64))
    _mention_code(table, positions, numbers)
    return numbers


def _mention_code(table: Table, positions: list[int], numbers: list[pl.Series]) -> None:
    for position, column in zip(positions, numbers, strict=True):
        if (lowest := column.min()) in _USUAL_CODES:
            table.notes.append(
                f"column {quoted(table.names[position])} holds {lowest:g}; "
                f"if that means missing, give --missing {lowest:g}"
            )
            return


def missing_codes(options: Options) -> list[float]:
    """Return the numbers given to --missing, which match in any spelling."""
    codes = []
    for text in options.missing:
        with suppress(ValueError):
            codes.append(float(folded(text).replace(",", ".")))
    return codes


def fold(cells: pl.Series) -> pl.Series:
    """Apply `folded` to a column."""
    cells = cells.str.normalize("NFKC").str.replace_many(LOOKALIKES)
    return cells.str.strip_chars().str.replace(QUOTED, "${1}${2}").str.to_lowercase()


def _from_text(
    table: Table, positions: list[int], options: Options, stamps: pl.Series | None
) -> pl.Series:
    """Convert columns of text laid end to end, so that thousands of them cost no more than one."""
    cells = pl.concat([table.columns[position] for position in positions], rechunk=True)
    if (values := _with_plain_commas(cells, options)) is not None:
        return values
    values = cells.str.strip_chars().cast(pl.Float64, strict=False)
    unread = (values.is_null() & cells.is_not_null()).arg_true()
    words = [*MISSING_WORDS, *map(folded, options.missing)]
    texts = fold(cells.gather(unread))
    is_odd = ~texts.is_in(words)
    # A plain number needs a second look only if its point might separate thousands.
    is_dotted = cells.str.contains(r"^\s*[-+]?[1-9][0-9]{0,2}\.[0-9]{3}\s*$")
    has_commas = options.decimal == "," or texts.str.contains(",", literal=True).any()
    doubtful = has_commas or (is_dotted.any() and table.separator not in (",", None))
    if not is_odd.any() and not doubtful:
        return values

    index = unread.filter(is_odd)
    if doubtful or texts.str.contains(r"\..*\.|%").any():
        index = pl.concat([index, values.is_finite().fill_null(False).arg_true()])
    marked = without_marks(cells.gather(index[: is_odd.sum()]))
    parts = _parts(pl.concat([marked["text"], cells.gather(index[len(marked) :])]))
    marks = marked["mark"].extend_constant(None, len(index) - len(marked))
    parts = parts.with_columns(index=index, mark=marks)
    parts = parts.with_columns(column=0 if options.by_row else pl.col("index") // len(table))
    if options.decimal:
        parts = parts.with_columns(comma=options.decimal == ",")
    else:
        parts = _with_decimal_marks(parts, table, positions, cells)
    parts = _with_marks(_with_values(parts), table, positions, cells)
    _mention_units(parts, table, positions, cells)

    bad = parts.filter(pl.col("value").is_null())["index"].to_numpy().astype(np.int64)
    if bad.size:
        _report(table, positions, cells, bad, options, stamps)
    return values.scatter(index, parts["value"])


def _with_plain_commas(cells: pl.Series, options: Options) -> pl.Series | None:
    """Take a short cut if every cell is like 12,5 and the first ones leave no doubt about it."""
    decisive = r"^-?([0-9]*,([0-9]{1,2}|[0-9]{4,})|(0|[0-9]{4,}),[0-9]+)$"
    if options.decimal == "." or not cells.head(1000).str.contains(decisive).any():
        return None
    if cells.str.contains(".", literal=True).any():
        return None
    values = cells.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
    return values if values.null_count() == cells.null_count() else None


def _parts(cells: pl.Series) -> pl.DataFrame:
    """Split cells into sign, digits and unit, and say which decimal marks their digits allow."""
    digits, before, after = pl.col("digits"), pl.col("before"), pl.col("after")
    simple = cells.str.contains(r"^-?[0-9][0-9.,]*$")
    others = (~simple).arg_true()
    groups = fold(cells.gather(others)).str.extract_groups(NUMBER).struct.unnest()
    around = (before + "|" + after).str.replace_all(f"{UNIT}| ", "")
    groups = groups.select(
        digits,
        sign=around.replace_strict(
            {"|": 1.0, "+|": 1.0, "-|": -1.0, "|-": -1.0, "(|)": -1.0},
            default=None,
            return_dtype=pl.Float64,
        ),
        unit=(before + after).str.replace_all(r"[-+() ]", ""),
    )
    signs = 1.0 - 2.0 * cells.str.starts_with("-").cast(pl.Float64)
    frame = pl.DataFrame({"digits": cells.str.strip_prefix("-"), "sign": signs})
    frame = frame.with_columns(unit=pl.lit(""))
    if len(others):
        frame = pl.DataFrame([column.scatter(others, groups[column.name]) for column in frame])
    return frame.with_columns(
        point_fits=digits.str.contains(DIGITS["."]).fill_null(False),
        comma_fits=digits.str.contains(DIGITS[","]).fill_null(False),
    )


def _with_decimal_marks(
    parts: pl.DataFrame, table: Table, positions: list[int], cells: pl.Series
) -> pl.DataFrame:
    """Add whether the decimal mark is a comma: by a column's own cells, or else by the others."""
    point, comma, digits = pl.col("point_fits"), pl.col("comma_fits"), pl.col("digits")
    vote = comma.cast(pl.Int64) - point.cast(pl.Int64)
    parts = parts.with_columns(vote=vote.sum().over("column"))
    overall = parts.select(vote.sum()).item()
    if not overall:
        typed = (column for column in table.columns if column.dtype.is_float())
        overall = -any((column.fill_nan(None) % 1 != 0).any() for column in typed)
    unsettled = parts.filter(pl.col("vote") == 0)
    either = unsettled.filter(point & comma & digits.str.contains("[.,]"))
    if not overall and not either.is_empty():
        index = either["index"].min()
        assert isinstance(index, int)
        place = table.place(index % len(table), positions[index // len(table)])
        marked = unsettled.filter(pl.col("column").is_in(either["column"].implode()))
        has_hundreds = bool(marked["digits"].str.contains("^[0-9]{3}$").any())
        overall = 1 if _is_decimal_comma_likely(cells[index], place, has_hundreds, table) else -1
    votes = pl.when(pl.col("vote") == 0).then(overall).otherwise("vote")
    return parts.with_columns(comma=votes > 0)


def _is_decimal_comma_likely(cell: str, place: str, has_hundreds: bool, table: Table) -> bool:
    """Judge a cell such as 1,234 by what is usual with the file's separator, or refuse it."""
    if "," not in cell:
        comma = None if has_hundreds and table.separator == ";" else False
        if not has_hundreds and table.separator != ";" and not _has_dotted_dates(table):
            return False
    elif table.separator == ";":
        comma = None if has_hundreds else True
    else:
        comma = False if table.separator == "," or has_hundreds else None
    if comma is None:
        raise Refusal(
            f"{place}: {quoted(cell)} is ambiguous, as its mark may be decimal or may separate "
            "thousands",
            [Remedy("--decimal point"), Remedy("--decimal comma")],
        )
    taken, other = ("comma", "point") if comma else ("point", "comma")
    table.notes.append(
        f"{place}: read {quoted(cell)} with the {taken} as the decimal mark; "
        f"if that is wrong, give --decimal {other}"
    )
    return comma


def _has_dotted_dates(table: Table) -> bool:
    """Those who write 31.01.2024 mostly write a thousand as 1.000."""
    first = table.columns[0].head(1)
    return first.dtype == pl.String and first.str.contains(r"^\s*\d\d?\.\d\d?\.\d\d").any()


def _with_values(parts: pl.DataFrame) -> pl.DataFrame:
    """Add the values, with null where the digits or the unit do not suit their column."""
    digits, unit, comma = pl.col("digits"), pl.col("unit"), pl.col("comma")
    plain = (
        pl.when(comma & pl.col("comma_fits"))
        .then(digits.str.replace_all(_THOUSANDS[","], "").str.replace(",", ".", literal=True))
        .when(~comma & pl.col("point_fits"))
        .then(digits.str.replace_all(_THOUSANDS["."], ""))
    )
    value = plain.str.replace("d", "e", literal=True).cast(pl.Float64, strict=False)
    parts = parts.with_columns(value=value * pl.col("sign"))
    if not (parts["unit"] != "").any():
        return parts
    # 5% beside 0.05, or $5 beside €5, would be on two scales. A bare 5 beside $5 is not.
    value = pl.col("value")
    counts = (value != 0) & ((unit != "") | (unit == "%").any())
    usual = unit.filter(counts).mode().sort().first()
    is_stray = (counts & (unit != usual)).over("column").fill_null(False)
    return parts.with_columns(value=pl.when(~is_stray).then(value))


def _with_marks(
    parts: pl.DataFrame, table: Table, positions: list[int], cells: pl.Series
) -> pl.DataFrame:
    """Apply and mention the marks. Among numbers with a unit, a flag may be another unit."""
    mark, value = pl.col("mark"), pl.col("value")
    measured = [k for k, position in enumerate(positions) if position in table.with_units]
    is_other_unit = mark.eq_missing(0) & (pl.col("index") // len(table)).is_in(measured)
    parts = parts.with_columns(value=pl.when(~is_other_unit).then(value * factors(mark)))
    marked = parts.drop_nulls(["mark", "value"])
    for (k,), alike in marked.partition_by("mark", as_dict=True).items():
        index, number = alike.select("index", "value").row(0)
        place = table.place(index % len(table), positions[index // len(table)])
        table.notes.append(
            f"{MARKS[k].action} in {counted(len(alike), 'cell')}: "
            f"{quoted(cells[index].strip())} is {number:.15g} at {place}"
        )
    return parts


def _mention_units(
    parts: pl.DataFrame, table: Table, positions: list[int], cells: pl.Series
) -> None:
    marked = parts.filter((pl.col("unit") != "") & pl.col("value").is_not_null())
    examples = marked.unique("unit", keep="first", maintain_order=True)
    for index, value in examples.select("index", "value").iter_rows():
        name = table.names[positions[index // len(table)]]
        table.notes.append(
            f"left out the unit in column {quoted(name)}: {quoted(cells[index])} is {value:.15g}"
        )


def _report(
    table: Table,
    positions: list[int],
    cells: pl.Series,
    bad: NDArray[np.int64],
    options: Options,
    stamps: pl.Series | None,
) -> None:
    columns, rows = np.divmod(bad, len(table))
    first = np.lexsort((columns, rows))[0]
    place = table.place(int(rows[first]), positions[columns[first]])
    cell = quoted(cells[int(bad[first])].strip())
    if options.bad_as_missing:
        table.notes.append(
            f"took {counted(bad.size, 'bad cell')} as missing, first {cell} at {place}"
        )
        return
    if stamps is not None:
        steps = stamps.gather(columns if options.by_row else rows)
        is_latest = (steps == stamps.max()) & cells.gather(bad).str.contains(r"^[^#]*[0-9]")
        if (found := is_latest.arg_true()).len():
            at = found[0]
            raise UserError(
                f"{table.place(int(rows[at]), positions[columns[at]])}: "
                f"{quoted(cells[int(bad[at])].strip())} is not a number like the rest; it is the "
                "latest value, on which a forecast leans most, so mend the cell"
            )
    others = f" (the first of {bad.size:,} such cells)" if bad.size > 1 else ""
    raise Refusal(
        f"{place}: {cell} is not a number like the rest{others}",
        [Remedy("--bad-as-missing", "to treat such cells as missing")],
    )
