"""What an estimator hands to a fit, and what a fit hands to the test of fit."""

from collections.abc import Hashable
from typing import NamedTuple

from wold._base.types import Floats
from wold._multiple.lags import Lags, Ties
from wold._multiple.polynomial import Polynomial, split
from wold._panel import Dating


class Sample(NamedTuple):
    """What two fits must share for the ratio of their variances to be a test."""

    method: str
    presample: int
    fingerprint: Hashable


class Estimate(NamedTuple):
    """A model of the standardised series, ``(x - centre) / unit``, and what it was fitted to."""

    ar_lags: Lags
    ma_lags: Lags
    coefficients: Floats  # (equation, regressor): the AR lags, then the MA lags
    sigma: Floats
    centre: Floats
    nobs: int
    origin: int
    sample: Sample
    converged: bool = True
    ties: Ties | None = None
    params: Floats | None = None  # with ties
    dating: Dating | None = None

    def polynomials(self) -> tuple[Polynomial, Polynomial]:
        return split(self.coefficients, self.ar_lags, self.ma_lags)


class Standing(NamedTuple):
    """What the test of fit needs."""

    log_total_variance: float
    nobs: int
    dimension: int
    coefficients: int
    sample: Sample
