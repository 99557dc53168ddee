"""A Whittle fit over the estimate that suits it."""

from typing import Any

from matplotlib.figure import Figure

import wold
from wold._panel import as_panel
from wold._plots.cross import cross_spectrum
from wold._plots.pairing import pair
from wold._plots.spectra import spectrum
from wold._results.access import is_single, settings_of
from wold.whittle._fit import WhittleFit


def whittle_fit(fit: WhittleFit, x: Any, *, axis: int = -1) -> Figure:
    panel = as_panel(x, axis)
    if settings_of(fit).dimension > 1:
        return cross_spectrum(wold.cross_spectrum(panel, window="parzen"), fit)
    positions = pair(fit, len(fit), panel, "x")
    estimate = wold.periodogram(panel)
    return spectrum(estimate[positions[0] if is_single(fit) else positions], fit)
