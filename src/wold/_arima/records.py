"""The data inside `Arima` and `ArimaFit`. The binding reads and fills these arrays by name.

A new field of a fit is declared in `FitArrays` or `FitSettings`, allocated in `estimate.py`, and
shown by a property in `fit.py`. Saving it needs a new version of the format; see `storage`.
"""

from typing import NamedTuple

import numpy as np

from wold._arima.order import COLUMN, Order, Orders, SeasonalOrder
from wold._arima.polynomials import AR, MA
from wold._base.status import has_result
from wold._base.types import Codes, Floats, Integers
from wold._binding import core
from wold._results.records import PerSeries, Record


class Factor(NamedTuple):
    """One of the lag polynomials whose product is the model."""

    name: str
    coefficients: Floats  # (models, lags)
    sign: int  # AR or MA
    column: int  # where `orders` holds its degree
    seasonal: bool  # whether it is a polynomial in B^period


class ModelArrays(PerSeries):
    """A model for each series. Coefficients past a model's own order are 0."""

    orders: Codes  # (series, 6), with the columns of `Orders`
    ar: Floats  # (series, p)
    ma: Floats  # (series, q)
    sar: Floats  # (series, P)
    sma: Floats  # (series, Q)
    mean: Floats
    beta: Floats  # (series, regressors)
    sigma: Floats  # the standard deviation of the innovations

    @property
    def factors(self) -> tuple[Factor, ...]:
        """The lag polynomials, in the order in which `params` lists their coefficients."""
        return (
            Factor("ar", self.ar, AR, COLUMN.p, False),
            Factor("ma", self.ma, MA, COLUMN.q, False),
            Factor("sar", self.sar, AR, COLUMN.P, True),
            Factor("sma", self.sma, MA, COLUMN.Q, True),
        )

    @property
    def regressor_count(self) -> int:
        return int(self.beta.shape[1])


class ArimaArrays(ModelArrays):
    """Known models. The status is OK, or says why the fit behind a model has no result."""

    sigma2: Floats  # as given, since squaring sigma would round it


class ArimaSettings(Record):
    period: int
    differences: tuple[int, int] | None  # d and D, or None if `auto_arima` chose them
    exog_names: tuple[str, ...] | None


class FitArrays(ModelArrays):
    """Fitted models, with what inference and forecasts need to know of their samples."""

    has_mean: Codes  # 1 if the mean was estimated
    loglik: Floats
    nobs: Integers
    sample_sum: Floats  # lets `compare` tell two samples apart
    regression_stderr: Floats  # (series, 1 + regressors): of the mean and then of beta
    regression_correlations: Floats  # (series, 1 + regressors, 1 + regressors)
    state: Floats  # (series, 3 + rank, size); see states.py
    origin: Integers  # the position of the last value, or -1

    def erase_failures(self) -> None:
        """Write NaN over the numbers of each series that has no result."""
        failed = ~has_result(self.status)
        if failed.any():
            for array in vars(self).values():
                if array.dtype == np.float64:
                    array[failed] = np.nan


class FitSettings(Record):
    """What the caller asked for. The first three are None after `auto_arima`."""

    order: Order | None
    seasonal_order: SeasonalOrder | None
    include_mean: bool | None
    period: int
    method: str
    exog_names: tuple[str, ...] | None


def arma_arrays(ar: Floats, ma: Floats, mean: Floats, sigma: Floats, status: Codes) -> ModelArrays:
    """Return models with no differences, seasons or regressors."""
    empty = np.empty((len(ar), 0))
    return ModelArrays(
        status=status,
        orders=Orders(p=ar.shape[1], q=ma.shape[1]).for_each(len(ar)),
        ar=np.ascontiguousarray(ar),
        ma=np.ascontiguousarray(ma),
        sar=empty,
        sma=empty,
        mean=mean,
        beta=empty,
        sigma=sigma,
    )


def arma_models(ar: Floats, ma: Floats) -> core.Models:
    """Return ARMA models with mean 0 and unit innovation variance, for the binding."""
    count = len(ar)
    arrays = arma_arrays(ar, ma, np.zeros(count), np.ones(count), np.zeros(count, np.int32))
    return core.Models(arrays, 1)


def sigma2_of(sigma: Floats) -> Floats:
    """Square `sigma`. Above 1e154 the result is infinite, but forecasts use `sigma` and work."""
    with np.errstate(over="ignore", under="ignore"):
        return sigma * sigma
