"""A periodogram or a smoothed spectrum, with a model over it."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wold._base.status import has_variation
from wold._base.types import Floats
from wold._plots import marks
from wold._plots.overlays import overlays
from wold._plots.sheet import Sheet, explain

if TYPE_CHECKING:
    from wold._second_order.spectrum import Spectrum

_HEADROOM = 100  # how far beyond the estimate a model's pole or zero may stretch the axis


def spectrum(result: "Spectrum[Any, Any]", model: Any = None) -> Figure:
    window = getattr(result, "window", None)
    sheet = Sheet(f"Spectrum, {window.title()} window" if window else "Periodogram", result)
    curves = [] if model is None else overlays(model, result, sheet.count)
    labels = {curve.label for curve in curves if curve.label}

    for i, ax in enumerate(sheet.panels(marks.FREQUENCY, "power")):
        one: Any = result[i]
        first = 0 if window else 1  # without its mean, a series' first ordinate is 0
        freq, power = one.freq[first:], one.power[first:]
        if not has_variation(one.status) or not (power > 0).any():
            explain(ax, one.status or "there is no power to draw")
            continue
        if window:
            log_power(ax, freq, power, color=marks.BLUE, label="estimate")
            lower, upper = (_positive(end) for end in one.interval(0.95))
            marks.band(ax, freq, lower, upper, label="95% interval")
        else:
            color = marks.BLUE if len(freq) < marks.CROWDED else marks.SKY
            log_power(ax, freq, power, color=color, linewidth=0.8, label="periodogram")
        if (power <= 0).any():
            sheet.note("Power of 0 or less is left out.")
        if curves:
            for note in curves[i].notes:
                sheet.note(note)
        if curves and curves[i].label:
            label = curves[i].label if len(labels) == 1 else "model"
            overlay(ax, curves[i].freq, curves[i].power, label)
            if len(labels) > 1:
                sheet.name(ax, i, curves[i].label)
    return sheet.finish()


def log_power(ax: Axes, freq: Floats, power: Floats, **style: Any) -> None:
    ax.set(yscale="log", xlim=(-0.005, 0.505))
    ax.grid(alpha=0.3)
    marks.line(ax, freq, _positive(power), **style)


def overlay(ax: Axes, freq: Floats, power: Floats, label: str) -> None:
    """Draw a model's spectrum. Its bulk is always in view, but not its poles and zeros."""
    low, high = ax.get_ylim()
    power = _positive(power)
    marks.line(ax, freq, power, color=marks.VERMILION, linewidth=1.3, label=label)
    if (finite := power[np.isfinite(power)]).size:
        least, lowish, highish, most = np.quantile(finite, [0, 0.1, 0.9, 1])
        ax.set_ylim(
            min(low, lowish / 2, max(least / 1.2, low / _HEADROOM)),
            max(high, highish * 2, min(most * 1.2, high * _HEADROOM)),
        )


def _positive(power: Floats) -> Floats:
    return np.where(power > 0, power, np.nan)
