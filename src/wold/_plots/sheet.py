"""The page that every picture is drawn on: a grid of panels, a heading and one legend."""

import textwrap
from typing import Any

import matplotlib
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wold._base.status import CAUSES, Status
from wold._plots.names import letter, shorten
from wold._results.access import is_single
from wold._results.base import AnyResult

_WIDTH = 9.0  # inches
_LINE_HEIGHT = 0.18
_MOST_PANELS = 6
_NOTE_WIDTH, _CAPTION_WIDTH = 135, 84  # characters across the page


class Picture(Figure):
    """A figure that a notebook shows once."""

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        # A notebook shows a cell's value, and then every figure that pyplot still holds.
        if "inline" in matplotlib.get_backend():
            pyplot.close(self)
        return {}


class Sheet:
    """Collects panels and remarks. Check arguments first: pyplot keeps a figure once it opens."""

    figure: Figure

    def __init__(
        self, title: str, result: AnyResult | None = None, most: int = _MOST_PANELS
    ) -> None:
        self._title, self._result, self._notes = title, result, dict[str, None]()
        self.count = 1 if result is None else min(len(result), most)
        if not self.count:
            raise ValueError("there is nothing to plot: the result holds no series")

    def open(self, height: float) -> Figure:
        self.figure = pyplot.figure(
            figsize=(_WIDTH, height), layout="constrained", FigureClass=Picture
        )
        return self.figure

    def grid(self, rows: int, columns: int, **options: Any) -> Any:
        """Return a 2-D array of axes."""
        height = 4.4 if rows * columns == 1 else max(3.8, 1.1 + 2.0 * rows)
        return self.open(height).subplots(rows, columns, squeeze=False, **options)

    def panels(self, xlabel: str, ylabel: str) -> list[Axes]:
        """Return a titled panel for each series shown, with labels on the outer ones."""
        columns = 1 if self.count <= 3 else 2
        axes: list[Axes] = list(self.grid(-(-self.count // columns), columns).flat)
        for spare in axes[self.count :]:
            spare.remove()
        for i, ax in enumerate(axes[: self.count]):
            self.name(ax, i)
            ax.set_xlabel(xlabel if i + columns >= self.count else "")
            ax.set_ylabel("" if i % columns else ylabel)
        return axes[: self.count]

    def name(self, ax: Axes, position: int, detail: str = "") -> None:
        """Title a panel of a batch with its series. The heading names a lone series."""
        assert self._result is not None
        name = "" if is_single(self._result) else self.series(position)
        self.caption(ax, ": ".join(filter(None, [name, detail])))

    def series(self, position: int) -> str:
        assert self._result is not None
        names = self._result.names
        return f"series {position}" if names is None else shorten(names[position])

    def caption(self, ax: Axes, text: str) -> None:
        """Title a panel, on as many lines as its share of the width makes it need."""
        spec = ax.get_subplotspec()
        assert spec is not None
        room = _CAPTION_WIDTH * len(spec.colspan) // spec.get_gridspec().ncols
        style = self._as_text("label", text)
        style["label"] = textwrap.fill(style["label"], room, break_on_hyphens=False)
        ax.set_title(loc="left", fontsize="medium", **style)

    def note(self, text: str) -> None:
        """Add a remark under the picture, once."""
        self._notes[text] = None

    def finish(self) -> Figure:
        heading, result = self._title, self._result
        if result is not None and is_single(result) and result.names is not None:
            heading = f"{self.series(0)}: {heading}"
        if result is not None and self.count < len(result):
            heading += f" (the first {self.count} of {len(result):,} series)"
        style = self._as_text("t", heading)
        style["t"] = textwrap.fill(style["t"], _CAPTION_WIDTH, break_on_hyphens=False)
        self.figure.suptitle(**style)
        self._make_room_for_titles()

        entries: dict[str, Any] = {}
        for ax in self.figure.axes:
            ax.spines[["top", "right"]].set_visible(False)
            ax.set_axisbelow(True)
            handles, labels = ax.get_legend_handles_labels()
            entries |= zip(labels, handles, strict=True)
        notes = "\n".join(textwrap.fill(note, _NOTE_WIDTH) for note in self._notes)
        if entries or notes:
            legend = self.figure.legend(
                entries.values(),
                entries.keys(),
                loc="outside lower center",
                ncols=max(len(entries), 1) if sum(map(len, entries)) < 85 else 2,
                frameon=False,
                title=notes or None,
                title_fontsize="small",
            )
            for text in *legend.get_texts(), legend.get_title():
                text.set(usetex=False, parse_math=False)
        return self.figure

    def _make_room_for_titles(self) -> None:
        """Lengthen the page by the further lines that long names have taken."""
        by_row: dict[int, int] = {}
        for ax in self.figure.axes:
            if spec := ax.get_subplotspec():
                row = spec.rowspan.start
                by_row[row] = max(by_row.get(row, 0), ax.get_title("left").count("\n"))
        lines = sum(by_row.values()) + self.figure.get_suptitle().count("\n")
        self.figure.set_figheight(self.figure.get_figheight() + _LINE_HEIGHT * lines)

    def _as_text(self, key: str, text: str) -> dict[str, Any]:
        lettering = letter(text)
        if not lettering.complete:
            self.note("Letters that no installed font has are given by their Unicode numbers.")
        return {key: lettering.text, **lettering.style}


def explain(ax: Axes, reason: str | int) -> None:
    """Say in a panel why it is empty: in words, or by a status."""
    if not isinstance(reason, str):
        status = Status(reason)
        reason = f"{status}: {CAUSES[status]}"
    ax.text(0.5, 0.5, textwrap.fill(reason, 30), ha="center", va="center", transform=ax.transAxes)
    ax.set(xticks=[], yticks=[])
    ax.spines[:].set_alpha(0.25)
