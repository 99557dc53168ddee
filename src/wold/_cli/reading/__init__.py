"""From a file as people save it to a `Panel`, with nothing dropped or misread in silence.

`panels.read` has the steps. `source` gets the bytes, and `formats` chooses a reader from `text/` or
`binary/`, which gives a `Table`. Then `layout/` gives each column its role, with the help of
`time/` for the stamps and `cells/` for the numbers.
"""

import argparse

from wold._base.extras import needs_extra
from wold._cli.reading.options import Options, add_input_options
from wold._panel import Panel

__all__ = ["add_input_options", "read_panel"]


def read_panel(args: argparse.Namespace) -> Panel:
    """Read the input that the options of `add_input_options` describe."""
    options = Options.of(args)
    with needs_extra("cli", "reading a file"):
        from wold._cli.reading.panels import read  # noqa: PLC0415 (loads polars)
    return read(options)
