"""Whittle's estimator for any spectrum, and the theory that goes with it.

Examples
--------
>>> import wold
>>> from wold import whittle
>>> x = wold.Arima(ar=[0.6]).simulate(20_000, rng=0)
>>> fit = whittle.fit_whittle(x, whittle.arfima(1, 0))
>>> fit.param_names
('d', 'ar1')
>>> abs(fit.params).round(1)
array([0. , 0.6])
"""

from wold._comparison import compare
from wold.whittle._estimate import fit_whittle
from wold.whittle._least_variance import least_variance
from wold.whittle._spectra import ar_plus_noise, arfima
from wold.whittle._theory import information, quadratic_form_cumulants

__all__ = [
    "ar_plus_noise",
    "arfima",
    "compare",
    "fit_whittle",
    "information",
    "least_variance",
    "quadratic_form_cumulants",
]
