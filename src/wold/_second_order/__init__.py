"""Second-order properties: correlations, the mean, prediction and spectra."""

from wold._second_order.bands import correlogram
from wold._second_order.bartlett import bartlett_covariance
from wold._second_order.correlations import acf, acovf, pacf
from wold._second_order.mean import estimate_mean
from wold._second_order.prediction import levinson, linear_predictor
from wold._second_order.spectra import periodogram, smoothed_spectrum

__all__ = [
    "acf",
    "acovf",
    "bartlett_covariance",
    "correlogram",
    "estimate_mean",
    "levinson",
    "linear_predictor",
    "pacf",
    "periodogram",
    "smoothed_spectrum",
]
