"""Writing a plot: its first page as a picture, or every page as a PDF."""

import sys
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import wold
from wold._base.files import replacing
from wold._base.progress import counting
from wold._cli.destinations import format_of
from wold._cli.messages import is_terminal
from wold._results.access import with_names

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Pages(NamedTuple):
    """The plot of a batch, which can be drawn a few series at a time."""

    result: Any
    panel: wold.Panel | None
    plot: Callable[[Any, wold.Panel | None], "Figure"]  # of some of the result, and all the panel
    series_a_page: int = 6


def write(plot: "Figure | Pages", path: str) -> None:
    from matplotlib import pyplot  # noqa: PLC0415 (an extra)
    from matplotlib.backends.backend_pdf import PdfPages  # noqa: PLC0415

    kind = format_of(path)[1:]
    if isinstance(plot, Pages) and kind == "pdf" and len(plot.result) > plot.series_a_page:
        with replacing(path) as file, PdfPages(file) as document:
            for figure in _each_page(plot):
                figure.savefig(document, format="pdf")
                pyplot.close(figure)
        return
    figure = plot.plot(plot.result, plot.panel) if isinstance(plot, Pages) else plot
    try:
        with replacing(path) as file:
            figure.savefig(file, format=kind, dpi=150)
    finally:
        pyplot.close(figure)


def _each_page(pages: Pages) -> Iterator["Figure"]:
    result, panel, plot, size = pages
    count = len(result)
    if result.names is None:  # a slice would number its series from 0 again
        names = tuple(f"series {i}" for i in range(count))
        result = with_names(result, names)
        panel = None if panel is None else wold.Panel(panel, names=names)
    with counting(count, 0, is_terminal(sys.stderr)) as advance:
        for start in range(0, count, size):
            part = result[start : start + size]
            figure = plot(part, panel)
            number = f"page {start // size + 1:,} of {-(-count // size):,}"
            figure.suptitle(f"{figure.get_suptitle()} ({number})")
            yield figure
            advance(len(part))
