"""Impulse responses as a matrix of panels: a row for each variable and a column for each shock."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.figure import Figure

from wold._plots import marks
from wold._plots.sheet import Sheet
from wold._results.access import settings_of

if TYPE_CHECKING:
    from wold._multiple.responses import ImpulseResponse


def impulse_response(result: "ImpulseResponse", *, level: float = 0.95) -> Figure:
    lower, upper = result.interval(level)
    orthogonal = settings_of(result).orthogonal
    title = "Orthogonalised impulse responses" if orthogonal else "Impulse responses"
    sheet = Sheet(title, result, most=5)
    lags, band = np.arange(len(result.response)), f"{marks.percent(level)} interval"
    # Shocks of one standard deviation are comparable, so a variable's panels can share a scale.
    axes = sheet.grid(sheet.count, sheet.count, sharex=True, sharey="row" if orthogonal else False)
    for (i, j), ax in np.ndenumerate(axes):
        sheet.caption(ax, f"{sheet.series(j)} → {sheet.series(i)}")
        ax.axhline(0, color=marks.GREY, linewidth=0.6)
        marks.line(
            ax, lags, result.response[:, i, j], color=marks.BLUE, dots=True, label="response"
        )
        if np.isfinite([lower[:, i, j], upper[:, i, j]]).all():
            marks.band(ax, lags, lower[:, i, j], upper[:, i, j], label=band)
        else:
            sheet.note("A panel has no band where its bounds are not finite.")
        marks.whole_numbers(ax)
        ax.set_xlabel("steps after the shock" if i == sheet.count - 1 else "")
        ax.set_ylabel("" if j else "response")
    if orthogonal:
        sheet.note("Each shock is one standard deviation, and moves only later series at once.")
    else:
        sheet.note("Each shock is one unit of that series' innovation, with the others held at 0.")
    return sheet.finish()
