"""What an estimator hands to a fit."""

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
    rows: int | None = None  # with gaps, a checksum of the times that are used
    terms: frozenset[int] = frozenset()  # a checksum of each regressor, and of a trend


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


def require_same_sample(small: Sample, large: Sample) -> None:
    """Refuse to compare two fits unless they share their method, values and presample."""
    if small.method != large.method:
        remedy = "fit both by one"
        if len({"exact", "whittle"} & {small.method, large.method}) == 1:
            remedy = "to test an autoregression against a VARMA, fit it with fit_varma(x, (p, 0))"
        raise ValueError(
            f"the fits have the methods {small.method!r} and {large.method!r}; {remedy}"
        )
    if small.fingerprint != large.fingerprint:
        also = ", with the same presample" if large.method == "least-squares" else ""
        raise ValueError(
            "the fits are of different samples: the values differ; fit both to the same series, "
            f"in the same order and units{also}"
        )
    if small.presample != large.presample:
        longer = max(small.presample, large.presample)
        raise ValueError(
            f"the fits are of different samples, which start after {small.presample:,} and "
            f"{large.presample:,} values; give both presample={longer}"
        )
    if small.rows != large.rows:
        raise ValueError(
            "the fits are of different samples, as gaps leave them different rows; give both "
            f"presample={large.presample}, and regressors that are missing in the same rows"
        )
    if not small.terms <= large.terms:
        raise ValueError(
            "the fits are not nested: the full model must have every regressor of the restricted "
            "one, with the same values, and its trend"
        )
