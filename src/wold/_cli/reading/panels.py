"""From a table to a `Panel`."""

import sys

import polars as pl

from wold._cli.messages import UserError
from wold._cli.reading.options import Options
from wold._panel import Panel


def read(options: Options) -> Panel:
    """Read a clean CSV file."""
    source = sys.stdin.buffer.read() if options.file in (None, "-") else options.file
    try:
        frame = pl.read_csv(source, try_parse_dates=True, infer_schema_length=None)
    except (OSError, pl.exceptions.PolarsError) as error:
        raise UserError(str(error).splitlines()[0]) from None
    if options.by_row:
        return Panel(frame[:, 1:].cast(pl.Float64).to_numpy(), names=frame[:, 0].to_list())
    if options.id:
        return Panel.from_long(frame, id=options.id, time=options.time, value=options.value)
    dates = [] if options.row_order else [k for k, t in frame.schema.items() if t.is_temporal()]
    frame = frame.select(*dates, *options.picked) if options.picked else frame
    dated = dates and "time" in Panel.__init__.__kwdefaults__
    return Panel(frame, time=dates[0]) if dated else Panel(frame)
