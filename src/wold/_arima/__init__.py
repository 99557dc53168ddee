"""ARIMA models: with known coefficients, and fitted by exact maximum likelihood."""

from wold._arima.estimate import auto_arima, fit_arima
from wold._arima.fit import ArimaFit
from wold._arima.forecast import Forecast
from wold._arima.fourier import fourier_terms
from wold._arima.model import Arima

__all__ = ["Arima", "ArimaFit", "Forecast", "auto_arima", "fit_arima", "fourier_terms"]
