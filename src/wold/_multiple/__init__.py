"""Several series analysed together, after Whittle (1953)."""

from wold._multiple.cross import ccovf, cross_spectrum
from wold._multiple.total_variance import total_prediction_variance
from wold._multiple.var import auto_var, fit_var
from wold._multiple.varma import fit_varma

__all__ = [
    "auto_var",
    "ccovf",
    "cross_spectrum",
    "fit_var",
    "fit_varma",
    "total_prediction_variance",
]
