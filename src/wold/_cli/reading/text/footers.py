"""Telling the lines below a table from its last rows."""

import re

import numpy as np
from numpy.typing import NDArray

from wold._cli.reading.cells.spelling import VALUES, Kind, folded, kind_of
from wold._cli.reading.table import Table
from wold._cli.reading.text.records import Record
from wold._cli.reading.text.structure import Structure

LONGEST_FOOTER = 200
_FEWEST_SUMMED = 6  # fewer rows may add up to the next by chance

_SUMMARY = re.compile(
    r"((grand|sub) ?)?(totals?|totale|totaal|sum|summe|suma|gesamt|average|mean|count"
    r"|итого|合计|合計)\b.{0,20}"
)
_RULE = re.compile(r"[-=_*~`]{3,}")


def is_summary(label: str) -> bool:
    """Tell whether a row or a column so labelled holds totals or averages."""
    return bool(_SUMMARY.fullmatch(folded(label)))


def footer_length(rows: list[Record], structure: Structure) -> int:
    """Count the last of these rows, none of them blank, that are notes or totals."""
    count = 0
    while count < len(rows) and _is_footer(rows[-1 - count], structure):
        count += 1
    # So many lines of text are more likely malformed rows, which must be reported.
    return count if count < len(rows) else 0


def ends_in_totals(table: Table, series: NDArray[np.float64]) -> bool:
    """Tell whether an unlabelled last row surely sums the others. Remark on it if it may."""
    above, last = series[:, :-1], series[:, -1]
    if above.shape[1] < 3:
        return False
    with np.errstate(all="ignore"):
        totals = above.sum(axis=1, where=~np.isnan(above))
        is_total = np.abs(totals - last) < 1e-3 * np.abs(last)  # the cells may have been rounded
        stands_out = (np.abs(last[is_total]) / 2 > np.fmax.reduce(np.abs(above[is_total]), 1)).any()
    all_agree = is_total.any() and (is_total | np.isnan(last) | (last == totals)).all()
    if not (all_agree or stands_out):
        return False
    line = table.line(len(table) - 1)
    if all_agree and stands_out and above.shape[1] >= _FEWEST_SUMMED:
        table.notes.append(
            f"skipped line {line}, which holds the totals of the rows above; "
            "if it is data, give --skip-footer 0"
        )
        return True
    table.notes.append(
        f"line {line} may hold the totals of the rows above; if so, give --skip-footer 1"
    )
    return False


def _is_footer(row: Record, structure: Structure) -> bool:
    kinds = [kind_of(cell) for cell in row.cells[: len(structure.kinds)]]
    pairs = list(zip(structure.kinds, kinds, strict=False))
    if not pairs or (Kind.DATE, Kind.DATE) in pairs:
        return False
    label = folded(next(filter(None, row.cells)))
    if is_summary(label) and not any(
        folded(other.cells[0]) == label for other in structure.rows if other.line != row.line
    ):
        return structure.kinds[0] in VALUES or bool(re.fullmatch(r"(grand )?\w+:?", label))
    if len(row.filled) == 1 and _RULE.fullmatch(label):
        return len(row.cells) != structure.width or kind_of(label) is not Kind.MISSING
    if kind_of(label) is not Kind.WORDS:
        return False
    if (Kind.DATE, Kind.WORDS) in pairs or len(row.cells) != structure.width:
        is_known_id = any(o.cells[0] == row.cells[0] and o.line != row.line for o in structure.rows)
        has_numbers = (Kind.NUMBER, Kind.NUMBER) in pairs and structure.kinds[0] is Kind.WORDS
        return not (is_known_id or has_numbers) and (" " in label or not label[0].isdigit())
    if structure.kinds[0] is Kind.WORDS:  # an id with missing values is a row
        return len(row.filled) == 1 and (" " in label or Kind.DATE in structure.kinds)
    is_phrase = len(re.findall(r"[^\W\d]{2,}", label)) > 1 or ":" in label or label == "end"
    return is_phrase and (len(row.filled) == 1 or not any(kind in VALUES for kind in kinds))
