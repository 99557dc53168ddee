"""A cross-spectrum as a matrix of panels: power on the diagonal, coherence above, phase below."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.figure import Figure

from wold._plots import marks
from wold._plots.sheet import Sheet, explain
from wold._plots.spectra import log_power
from wold._status import Status

if TYPE_CHECKING:
    from wold._multiple.cross import CrossSpectrum


def cross_spectrum(result: "CrossSpectrum") -> Figure:
    window = result._shared["window"]
    title = f"Cross-spectrum, {window.title()} window" if window else "Cross-periodogram"
    sheet = Sheet(title, result, most=4)
    return sheet.finish()
