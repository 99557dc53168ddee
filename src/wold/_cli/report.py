"""What a command found, and how it gets to the user."""

import argparse
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from wold._cli import pages, terminal, writing
from wold._cli.library_messages import without_status_warnings
from wold._cli.messages import is_terminal, remark

if TYPE_CHECKING:
    import polars as pl
    from matplotlib.figure import Figure


class Report(NamedTuple):
    table: "pl.DataFrame | None"  # None for a lone series with no result
    draw: Callable[[], "Figure | pages.Pages"] | None = None
    has_result: bool = True
    # The title and the rendering are used only on a terminal.
    title: str = ""
    render: Callable[["pl.DataFrame"], str] = terminal.render


NO_RESULT = Report(None, has_result=False)


def deliver(report: Report, args: argparse.Namespace) -> None:
    """Write the table first, so that a plot that fails does not cost the numbers."""
    if report.table is None:
        return
    try:
        _write_table(report.table, report, args.output)
    except BrokenPipeError:
        _write_plot(report, args.plot)
        raise
    _write_plot(report, args.plot)
    if not report.has_result:
        remark("error: no series has a result")


def _write_table(table: "pl.DataFrame", report: Report, path: str | None) -> None:
    if path is not None and path != "-":
        writing.write_file(table, path)
        confirm(path)
        return
    try:
        if path is None and is_terminal(sys.stdout):
            print("\n\n".join(filter(None, [report.title, report.render(table)])))
        else:
            writing.print_csv(table)
        sys.stdout.flush()
    except OSError as error:
        raise type(error)(error.errno, error.strerror, "standard output") from None


def _write_plot(report: Report, path: str | None) -> None:
    if path is None or report.draw is None or not report.has_result:
        return
    with without_status_warnings():
        pages.write(report.draw(), path)
    confirm(path)


def confirm(path: str) -> None:
    """Tell a person that a file is written; a script's log needs no such line."""
    if is_terminal(sys.stderr):
        remark(f"wrote {path}")
