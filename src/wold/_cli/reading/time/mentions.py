"""Telling the user which columns were taken for the time, or ignored."""

from contextlib import suppress
from dataclasses import replace

from wold._cli.messages import UserError
from wold._cli.reading.cells.spelling import Kind
from wold._cli.reading.options import Options
from wold._cli.reading.phrases import listed
from wold._cli.reading.table import Table
from wold._cli.reading.time.columns import TimeColumns
from wold._cli.reading.time.names import calendar_part, is_time_name
from wold._cli.reading.time.stamps import read_time

BACKWARDS = "the newest row comes first, so with --row-order time runs backwards"


def mention_time(
    table: Table, time: TimeColumns | None, kinds: dict[int, Kind], options: Options
) -> None:
    """Remark on the time, unless it is the only column of dates or was named."""
    if not time:
        named = [table.header[p] for p in kinds if is_time_name(table.header[p])]
        named = [name for name in named if calendar_part(name) not in ("minute", "second")]
        if (named or (options.id and kinds and options.picked)) and not options.row_order:
            table.notes.append(
                f"found no dates{f' in {listed(named)}' * bool(named)} and no --time, "
                "so took the rows in order, oldest first"
            )
        return
    names = listed([table.names[position] for position in time.positions])
    if not options.row_order:
        is_only_date = (
            table.kind(time.positions[0]) is Kind.DATE and Kind.DATE not in kinds.values()
        )
        if len(time.positions) > 1 or not (options.time or is_only_date):
            table.notes.append(f"took the time from {names}")
        return
    table.notes.append(f"ignored the time in {names}")
    with suppress(UserError):
        stamps = read_time(replace(table, notes=[]), time, options).drop_nulls().to_physical()
        if 2 * int((stamps.diff() < 0).sum()) > len(stamps):
            table.notes.append(BACKWARDS)
