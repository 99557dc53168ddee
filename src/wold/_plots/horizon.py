"""The least prediction variance, by horizon."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.figure import Figure

from wold._base.status import Status
from wold._plots import marks
from wold._plots.sheet import Sheet, explain

if TYPE_CHECKING:
    from wold._predictability.decomposition import WoldDecomposition

_DETERMINED = "CONSTANT: the spectrum has a zero, so the variance is estimated as 0"


def prediction_variance(result: "WoldDecomposition") -> Figure:
    sheet = Sheet("Prediction variance by horizon", result)
    for i, ax in enumerate(sheet.panels("steps ahead", "least mean square error")):
        one = result[i]
        if one.status:
            explain(ax, _DETERMINED if one.status == Status.CONSTANT else one.status)
            continue
        variance = one.prediction_variance
        steps = np.arange(1, len(variance) + 1)
        marks.line(ax, steps, variance, dots=True, color=marks.BLUE, label="prediction variance")
        label = "95% interval"
        ax.fill_between(steps, *one.interval(), color=marks.BLUE, alpha=0.2, lw=0, label=label)
        ax.axhline(variance[0], color=marks.GREY, ls="--", lw=1, label="innovation variance")
        ax.update_datalim([(0, 0)])
        ax.set(xlim=(0, None), ylim=(0, None))
        ax.grid(axis="y", alpha=0.3)
        marks.whole_numbers(ax)
    return sheet.finish()
