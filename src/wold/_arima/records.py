"""The data inside `Arima` and `ArimaFit`. The binding reads and fills these arrays by name.

A new field of a fit is declared in `FitArrays` or `FitSettings`, allocated in `estimate.py`, and
shown by a property in `fit.py`. To save it, see `storage/schema.py`.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._arima.order import COLUMN, Order, Orders
from wold._arima.polynomials import AR, MA
from wold._arima.seasons import Period, SeasonalOrder, periods_in, suffixes
from wold._base.status import has_result
from wold._base.types import Codes, Floats, Integers
from wold._results.records import PerSeries, Record


class Factor(NamedTuple):
    """One of the lag polynomials whose product is the model."""

    name: str  # ar, ma, sar or sma
    coefficients: Floats  # (models, lags)
    sign: int  # AR or MA
    column: int  # where `orders` holds its degree
    period: int = 1  # it is a polynomial in B^period
    suffix: str = ""  # tells its names from those of other seasons


class ModelArrays(PerSeries):
    """A model for each series. Coefficients past a model's own order are 0."""

    orders: Codes  # (series, 3 + 3 * seasons); see `COLUMN`
    ar: Floats  # (series, p)
    ma: Floats  # (series, q)
    sar: Floats  # (series, seasons, P)
    sma: Floats  # (series, seasons, Q)
    mean: Floats
    beta: Floats  # (series, regressors)
    sigma: Floats  # the standard deviation of the innovations

    def factors(self, periods: Sequence[int]) -> list[Factor]:
        """Return the lag polynomials in the order of `params`: AR and MA, then each season's."""
        factors = [Factor("ar", self.ar, AR, COLUMN.p), Factor("ma", self.ma, MA, COLUMN.q)]
        for s, (period, suffix) in enumerate(zip(periods, suffixes(periods), strict=True)):
            factors += [
                Factor("sar", self.sar[:, s], AR, COLUMN.P.start + 3 * s, period, suffix),
                Factor("sma", self.sma[:, s], MA, COLUMN.Q.start + 3 * s, period, suffix),
            ]
        return factors

    @property
    def regressor_count(self) -> int:
        return int(self.beta.shape[1])


class ArimaArrays(ModelArrays):
    """Known models. The status is OK, or says why the fit behind a model has no result."""

    sigma2: Floats  # as given, since squaring sigma would round it


class ModelSettings(Record):
    period: Period
    exog_names: tuple[str, ...] | None

    @property
    def periods(self) -> tuple[int, ...]:
        """The period of each season of the arrays."""
        return periods_in(self.period)

    @property
    def has_season_axis(self) -> bool:
        """Whether the seasons were given as a list, so that fields show an axis for them."""
        return isinstance(self.period, tuple)


class ArimaSettings(ModelSettings):
    differences: tuple[int, int | tuple[int, ...]] | None  # d and D; None after `auto_arima`


class FitArrays(ModelArrays):
    """Fitted models, with what inference and forecasts need to know of their samples."""

    has_mean: Codes  # 1 if the mean was estimated
    loglik: Floats
    nobs: Integers
    sample_sum: Floats  # this and the fingerprint let `compare` tell two samples apart
    fingerprint: NDArray[np.uint64] | None  # None if the fit was loaded from format 1
    regression_stderr: Floats  # (series, 1 + regressors): of the mean and then of beta
    regression_correlations: Floats  # (series, 1 + regressors, 1 + regressors)
    state: Floats  # (series, 3 + rank, size); see states.py
    origin: Integers  # the position of the last value, or -1
    boxcox: Floats | None  # the power; if there is one, all else is of the transformed series

    @property
    def dropped_regressors(self) -> NDArray[np.bool_]:
        """Which regressors `auto_arima` left out: it gives them a row of zeros as correlations."""
        return np.asarray(self.regression_correlations.diagonal(axis1=1, axis2=2)[:, 1:] == 0)

    def erase_failures(self) -> None:
        """Write NaN over the numbers of each series that has no result."""
        failed = ~has_result(self.status)
        if failed.any():
            for array in vars(self).values():
                if array is not None and array.dtype == np.float64:
                    array[failed] = np.nan


class FitSettings(ModelSettings):
    """What the caller asked for. The orders and `include_mean` are None after `auto_arima`."""

    order: Order | None
    seasonal_order: SeasonalOrder
    include_mean: bool | None
    method: str


def arma_arrays(ar: Floats, ma: Floats, mean: Floats, sigma: Floats, status: Codes) -> ModelArrays:
    """Return models with no differences, seasons or regressors."""
    no_seasons = np.empty((len(ar), 0, 0))
    return ModelArrays(
        status=status,
        orders=Orders(p=ar.shape[1], q=ma.shape[1]).for_each(len(ar)),
        ar=np.ascontiguousarray(ar),
        ma=np.ascontiguousarray(ma),
        sar=no_seasons,
        sma=no_seasons,
        mean=mean,
        beta=np.empty((len(ar), 0)),
        sigma=sigma,
    )


def sigma2_of(sigma: Floats) -> Floats:
    """Square `sigma`. Above 1e154 the result is infinite, but forecasts use `sigma` and work."""
    with np.errstate(over="ignore", under="ignore"):
        return sigma * sigma
