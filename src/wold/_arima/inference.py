"""What follows from a fit's estimates: the parameter vector, its covariance, and the criteria."""

import itertools
import re
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._arima import information
from wold._arima.order import Orders
from wold._arima.records import FitArrays, FitSettings
from wold._arima.seasons import suffixes
from wold._base.status import has_result, has_variation
from wold._base.types import Codes, Floats


class Criteria(NamedTuple):
    aic: Floats
    aicc: Floats
    bic: Floats


class Inference:
    """The statistics of a batch of fits, each computed on first use.

    The candidates are all the coefficients that the arrays have room for: the lags of each factor,
    the mean, and beta. The parameters are those candidates that at least one series estimates.
    """

    def __init__(self, arrays: FitArrays, settings: FitSettings) -> None:
        self._arrays, self._settings = arrays, settings
        self._factors = arrays.factors(settings.periods)

    @cached_property
    def candidate_names(self) -> list[str]:
        lags = [
            f"{factor.name}{k + 1}{factor.suffix}"
            for factor in self._factors
            for k in range(factor.coefficients.shape[1])
        ]
        unnamed = [f"beta{k + 1}" for k in range(self._arrays.regressor_count)]
        regressors = self._settings.exog_names or unnamed
        # Reading the regressors kept them clear of every name but those of several seasons.
        if ends := "|".join(filter(None, suffixes(self._settings.periods))):
            taken = re.compile(rf"(s(ar|ma)\d+|[PDQ])({ends})(_stderr)?")
            regressors = [f"beta_{name}" if taken.fullmatch(name) else name for name in regressors]
        return [*lags, "mean", *regressors]

    @cached_property
    def candidates(self) -> Floats:
        """The values, shaped (series, candidates)."""
        lags = [factor.coefficients for factor in self._factors]
        return np.concatenate([*lags, self._arrays.mean[:, None], self._arrays.beta], axis=1)

    @cached_property
    def is_estimated(self) -> NDArray[np.bool_]:
        """Whether each series estimates each candidate, shaped (series, candidates)."""
        arrays = self._arrays
        estimated = self._estimated_under(arrays.orders, arrays.has_mean > 0)
        if arrays.regressor_count:
            estimated[:, -arrays.regressor_count :] = ~arrays.dropped_regressors
        return estimated

    @property
    def lag_is_estimated(self) -> NDArray[np.bool_]:
        """The part of `is_estimated` that is about the lag polynomials."""
        return self.is_estimated[:, : -1 - self._arrays.regressor_count]

    @cached_property
    def is_parameter(self) -> NDArray[np.bool_]:
        """Whether any series estimates each candidate; in an empty batch, whether any would."""
        estimated = self.is_estimated
        if len(estimated) == 0:
            settings = self._settings
            orders = np.zeros((1, self._arrays.orders.shape[1]), np.int32)
            if settings.order:
                orders = Orders.of(settings.order, settings.seasonal_order).for_each(1)
            estimated = self._estimated_under(orders, np.array([bool(settings.include_mean)]))
        return np.asarray(estimated.any(axis=0))

    @property
    def param_names(self) -> tuple[str, ...]:
        pairs = zip(self.candidate_names, self.is_parameter, strict=True)
        return tuple(name for name, is_parameter in pairs if is_parameter)

    @property
    def dropped_names(self) -> list[str]:
        """The regressors that `auto_arima` left out for any series."""
        dropped = np.atleast_1d(self._arrays.dropped_regressors.any(axis=0))
        names = self.candidate_names
        return list(itertools.compress(names[len(names) - len(dropped) :], dropped))

    @property
    def param_keys(self) -> list[tuple[str, int]]:
        """What each parameter is, whatever the model's other seasons: a name and a period."""
        keys = [
            (f"{factor.name}{k + 1}", factor.period)
            for factor in self._factors
            for k in range(factor.coefficients.shape[1])
        ]
        keys += [(name, 1) for name in self.candidate_names[len(keys) :]]
        return list(itertools.compress(keys, self.is_parameter))

    @cached_property
    def params(self) -> Floats:
        return self.candidates[:, self.is_parameter]

    @cached_property
    def stderr(self) -> Floats:
        of_lags = np.sqrt(self._lag_cov.diagonal(axis1=1, axis2=2))
        stderr = np.concatenate([of_lags, self._arrays.regression_stderr], axis=1)
        return stderr[:, self.is_parameter]

    def covariance(self) -> Floats:
        """Return that of `params`: one block for the lags, and one for the mean and beta."""
        stderr, correlations = self._arrays.regression_stderr, self._arrays.regression_correlations
        lags = self._lag_cov.shape[1]
        size = lags + stderr.shape[1]
        cov = np.zeros((len(stderr), size, size))
        cov[:, :lags, :lags] = self._lag_cov
        with np.errstate(over="ignore", under="ignore", invalid="ignore"):
            regression = stderr[:, :, None] * correlations * stderr[:, None, :]
        # A zero times an infinite standard error must give 0 and not NaN.
        zero = (correlations == 0) | (stderr[:, :, None] == 0) | (stderr[:, None, :] == 0)
        cov[:, lags:, lags:] = np.where(zero, 0, regression)
        cov[~has_result(self._arrays.status)] = np.nan
        return cov[:, self.is_parameter][:, :, self.is_parameter]

    @cached_property
    def criteria(self) -> Criteria:
        k = self.is_estimated.sum(axis=1) + 1  # sigma2 counts too
        nobs, deviance = self._arrays.nobs, -2 * self._arrays.loglik
        aicc = deviance + 2 * k * nobs / np.maximum(nobs - k - 1, 1)
        aicc[(nobs <= k + 1) & np.isfinite(deviance)] = np.inf
        return Criteria(deviance + 2 * k, aicc, deviance + k * np.log(np.maximum(nobs, 1)))

    @cached_property
    def _lag_cov(self) -> Floats:
        varies = has_variation(self._arrays.status)
        factors = [one._replace(coefficients=one.coefficients[varies]) for one in self._factors]
        estimated = self.lag_is_estimated[varies]
        inverse = information.covariance(factors, estimated)
        cov = np.full((len(varies), *inverse.shape[1:]), np.nan)
        cov[varies] = inverse / self._arrays.nobs[varies, None, None]
        return cov

    def _estimated_under(self, orders: Codes, has_mean: NDArray[np.bool_]) -> NDArray[np.bool_]:
        order, parts = self._settings.order, []
        for factor in self._factors:
            lags = np.arange(1, factor.coefficients.shape[1] + 1)
            estimated = lags <= orders[:, factor.column, None]
            is_regular = factor.column < len(order or ())
            if order and is_regular and isinstance(listed := order[factor.column], tuple):
                estimated &= np.isin(lags, listed)
            parts.append(estimated)
        regressors = np.ones((len(orders), self._arrays.regressor_count), bool)
        return np.concatenate([*parts, has_mean[:, None], regressors], axis=1)
