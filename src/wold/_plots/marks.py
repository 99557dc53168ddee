"""Lines, bands and bars that stay quick and truthful at any length."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from wold._base.types import Floats, Integers

if TYPE_CHECKING:
    from matplotlib.typing import ColorType

# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
BLUE, VERMILION, GREEN, PURPLE, GREY = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#808080"
SKY = "#56B4E9"
CROWDED = 500  # with this many points, a noisy line is a block of colour and should be paler
FREQUENCY = "frequency (cycles per sample)"

_RUNS = 2000  # more than a panel has pixels across
_MOST_DOTS = 50


def ink() -> "ColorType":
    """The colour of data: that of the style's text, so that it shows on a dark ground too."""
    color: ColorType = rcParams["text.color"]
    return color


def percent(level: float) -> str:
    return f"{100 * level:.10g}%"


def extremes(y: Floats) -> Integers:
    """Return the positions that draw as all of `y` does: each run's lowest and highest."""
    if len(y) <= 2 * _RUNS:
        return np.arange(len(y))
    width = -(-len(y) // _RUNS)
    runs = np.pad(y, (0, -len(y) % width), constant_values=np.nan).reshape(-1, width)
    missing, starts = np.isnan(runs), np.arange(0, len(y), width)
    lowest = starts + np.where(missing, np.inf, runs).argmin(axis=1)
    highest = starts + np.where(missing, -np.inf, runs).argmax(axis=1)
    return np.unique(np.concatenate([[0, len(y) - 1], lowest, highest]))


def line(ax: Axes, x: NDArray[Any], y: Floats, *, dots: bool = False, **style: Any) -> None:
    """Draw a line that breaks at gaps. A value between two gaps gets a dot, as all do if few."""
    y = np.where(np.isfinite(y), y, np.nan)
    kept = extremes(y)
    x, y = x[kept], y[kept]
    seen = np.pad(~np.isnan(y), 1)
    alone = seen[1:-1] & ~seen[:-2] & ~seen[2:]
    if dots and len(y) <= _MOST_DOTS:
        style |= {"marker": "o", "markersize": 3}
    elif alone.any():
        style |= {"marker": "o", "markersize": 1.5, "markevery": alone.tolist()}
    ax.plot(x, y, **style)


def band(ax: Axes, x: NDArray[Any], lower: Floats, upper: Floats, **style: Any) -> None:
    style = {"color": BLUE, "alpha": 0.2, **style}
    if len(x) == 1:
        ax.vlines(x, lower, upper, linewidth=10, **style)
    else:
        kept = np.union1d(extremes(lower), extremes(upper))
        ax.fill_between(x[kept], lower[kept], upper[kept], linewidth=0, **style)


def bars_by_lag(ax: Axes, values: Floats) -> None:
    """Draw correlations from lag 1. That at lag 0 is always 1, and would only squash the rest."""
    lags = 1 + extremes(values[1:])
    ax.axhline(0, color=GREY, linewidth=0.6)
    ax.vlines(lags, 0, values[lags], color=ink(), linewidth=1.2 if len(lags) <= 100 else 0.6)
    if len(lags) <= _MOST_DOTS:
        ax.plot(lags, values[lags], "o", color=ink(), markersize=3)
    ax.set_xlim(-0.02 * len(values), 1.01 * len(values))
    whole_numbers(ax)


def band_by_lag(ax: Axes, half_width: Floats, centre: Floats | float = 0.0, **style: Any) -> None:
    """Draw a band from lag 1, with a flat step around each lag."""
    edges = np.repeat(np.arange(len(half_width)) + 0.5, 2)[1:-1]
    lower, upper = (np.repeat((centre + side * half_width)[1:], 2) for side in (-1, 1))
    band(ax, edges, lower, upper, **style)


def whole_numbers(ax: Axes) -> None:
    ax.xaxis.set_major_locator(
        MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
    )
