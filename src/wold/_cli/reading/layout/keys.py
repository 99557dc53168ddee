"""Rows that lack an id or a stamp."""

import re

import polars as pl

from wold._cli.messages import UserError
from wold._cli.reading.options import Options
from wold._cli.reading.phrases import counted, quoted
from wold._cli.reading.refusals import ROW_ORDER, Refusal, Remedy
from wold._cli.reading.table import Table

_LEAVE_OUT = Remedy("--bad-as-missing", "to leave such rows out")


def check_keys(
    keys: pl.Series, key: str, positions: list[int], table: Table, options: Options
) -> None:
    """Refuse rows that have no id or no stamp, or mention that they are left out."""
    if not keys.has_nulls():
        return

    def cell_at(row: int) -> str:
        cells = (table.columns[position][row] for position in positions)
        return " ".join(str(cell).strip() for cell in cells if cell is not None)

    rows = keys.is_null().arg_true()
    cell, place = cell_at(rows[0]), table.place(rows[0], positions[0])
    if len(rows) == len(table) and key == "id":
        raise UserError(f"{place}: the id is empty in every row; give another column to --id")
    if len(rows) == len(table):
        raise Refusal(
            f"{place}: {quoted(cell)} cannot be read as a date"
            + " in that order of day, month and year" * bool(options.date_order),
            [ROW_ORDER],
            "write the stamps like 2024-01-31 13:00",
        )
    if options.bad_as_missing:
        table.notes.append(f"left out {counted(len(rows), 'row')} with no {key}, first at {place}")
        return
    remedies = [_LEAVE_OUT]
    if key == "time":
        known = keys.drop_nulls()
        newest = 0 if known[0] > known[-1] else len(table) - 1
        if keys[newest] is None and re.search(r"\d", cell_at(newest)):
            remedies = []  # leaving that row out would lose the latest values
        remedies += [ROW_ORDER] * (4 * known.n_unique() > 3 * len(known) or bool(options.id))
    problem = (
        f"{quoted(cell)} is not a date or time like the rest" if cell else f"the {key} is empty"
    )
    others = f" (the first of {len(rows):,} such rows)" * (len(rows) > 1)
    raise Refusal(f"{place}: {problem}{others}", remedies, "mend the cell")
