"""A cross-spectrum as a matrix of panels: power on the diagonal, coherence above, phase below."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from wold._base.status import Status
from wold._base.types import Floats
from wold._plots import marks
from wold._plots.overlays import joint_overlay
from wold._plots.sheet import Sheet, explain
from wold._plots.spectra import log_power, overlay
from wold._results.access import settings_of

if TYPE_CHECKING:
    from wold._multiple.cross import CrossSpectrum


def cross_spectrum(result: "CrossSpectrum", model: Any = None) -> Figure:
    settings = settings_of(result)
    window = settings.window
    title = f"Cross-spectrum, {window.title()} window" if window else "Cross-periodogram"
    sheet = Sheet(title, result, most=4)
    curve = None if model is None else joint_overlay(model, result, sheet.count)
    shown = np.s_[0 if window else 1 :]  # without its mean, a series' first ordinate is 0
    freq, varies = result.freq[shown], settings.unit > 0
    style: dict[str, Any] = {
        "color": marks.BLUE,
        "linewidth": 2 if window else 0.6,
        "label": "estimate",
    }

    for (i, j), ax in np.ndenumerate(sheet.grid(sheet.count, sheet.count)):
        ours, theirs = sheet.series(i), sheet.series(j)
        sheet.caption(ax, ours if i == j else f"{ours}, {theirs}")
        ax.set(xlim=(-0.005, 0.505), xticks=[0, 0.25, 0.5])
        if i == sheet.count - 1:
            ax.set_xlabel(marks.FREQUENCY if sheet.count < 3 else "cycles per sample")
        if not (varies[i] and varies[j]):
            explain(ax, str(Status.CONSTANT))
        elif i == j:
            ax.set_ylabel("power")
            log_power(ax, freq, result.power[shown, i, i].real, **style)
            if curve:
                overlay(ax, curve.freq, curve.power[:, i, i].real, curve.label)
        elif i < j:
            ax.set(ylabel="coherence²", ylim=(-0.02, 1.02))
            marks.line(ax, freq, result.coherence[shown, i, j], **style)
            if curve:
                marks.line(
                    ax, curve.freq, _coherence(curve.power, i, j), color=marks.VERMILION, lw=1
                )
        else:
            _phase(ax, freq, result.phase[shown, i, j], marks.BLUE)
            if curve:
                _phase(ax, curve.freq, np.angle(curve.power[:, i, j]), marks.VERMILION)
    if sheet.count > 1:
        sheet.note(
            "A phase that falls from 0 means that the first series named follows the second."
        )
        if not window:
            sheet.note("Without smoothing the coherence is always 1: pass window= or lags=.")
    return sheet.finish()


def _coherence(power: NDArray[Any], i: int, j: int) -> Floats:
    size = np.abs(power[:, i, j])
    with np.errstate(all="ignore"):
        return np.asarray(size / power[:, i, i].real * (size / power[:, j, j].real))


def _phase(ax: Axes, freq: Floats, angle: Floats, color: str) -> None:
    """Dots, since a line would cross the panel wherever the angle wraps round."""
    every = -(-len(freq) // 1000)
    ax.plot(freq[::every], angle[::every], ".", color=color, markersize=1.5)
    ax.set(ylabel="phase", ylim=(-3.3, 3.3))
    ax.set_yticks([-np.pi, 0, np.pi], ["\N{MINUS SIGN}π", "0", "π"])
