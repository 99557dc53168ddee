"""Tests of a fit's standardised residuals."""

from functools import cached_property
from typing import Any

import numpy as np

from wold._arima.model import UNKNOWN_START, Arima, other_non_finite_causes
from wold._arima.records import FitArrays
from wold._base import arguments, limits, threads
from wold._base.status import Status, has_result, has_variation
from wold._base.types import Floats, Integers
from wold._binding import core
from wold._panel import Panel
from wold._results.base import Labels
from wold._results.field_types import FloatOrArray, IntOrArray
from wold._results.records import PerSeries
from wold._results.tabular import Tabular

_SMALLEST_PVALUE = 1e-300


class DiagnosticArrays(PerSeries):
    nobs: Integers
    lags: Integers
    df: Integers
    ljung_box: Floats
    skewness: Floats
    kurtosis: Floats
    arch: Floats
    arch_lags: Integers


class Diagnostics(Tabular[DiagnosticArrays, None]):
    """Three tests of each series' standardised residuals. A small p-value speaks against its model.

    Every field has one value per series.
    """

    _REPR_FIELDS = ("ljung_box_pvalue", "jarque_bera_pvalue", "arch_pvalue")

    @property
    def nobs(self) -> IntOrArray:
        """The number of residuals, n."""
        return self._show_int(self._arrays.nobs)

    @property
    def lags(self) -> IntOrArray:
        """The highest lag in `ljung_box`."""
        return self._show_int(self._arrays.lags)

    @property
    def df(self) -> IntOrArray:
        """The degrees of freedom of `ljung_box`: the lags, less the AR and MA coefficients."""
        return self._show_int(self._arrays.df)

    @property
    def ljung_box(self) -> FloatOrArray:
        """``n (n + 2) sum(r[k]^2 / (n - k))``, where r are the residuals' autocorrelations."""
        return self._show_float(self._arrays.ljung_box)

    @property
    def ljung_box_pvalue(self) -> FloatOrArray:
        """Small if the residuals are correlated, so that another model would forecast better."""
        return self._show_float(self._pvalues[0])

    @property
    def skewness(self) -> FloatOrArray:
        """The residuals' third moment, standardised; 0 for a normal law."""
        return self._show_float(self._arrays.skewness)

    @property
    def kurtosis(self) -> FloatOrArray:
        """The residuals' fourth moment, standardised; 3 for a normal law."""
        return self._show_float(self._arrays.kurtosis)

    @property
    def jarque_bera(self) -> FloatOrArray:
        """``n (skewness^2 / 6 + (kurtosis - 3)^2 / 24)``, with 2 degrees of freedom."""
        return self._show_float(self._statistics[1])

    @property
    def jarque_bera_pvalue(self) -> FloatOrArray:
        """Small if the residuals are not Gaussian, which the forecasts' intervals assume."""
        return self._show_float(self._pvalues[1])

    @property
    def arch(self) -> FloatOrArray:
        """Engle's statistic: rows times R², from regressing the squared residuals on their past.

        It has ``min(10, n // 5)`` lags, and as many degrees of freedom.
        """
        return self._show_float(self._arrays.arch)

    @property
    def arch_pvalue(self) -> FloatOrArray:
        """Small if large residuals come in clusters, so that the variance is not constant."""
        return self._show_float(self._pvalues[2])

    @property
    def misfit(self) -> FloatOrArray:
        """Minus the base-10 logarithm of the least of the three p-values.

        Sort by it to find the worst fits: it keeps growing where a p-value has underflowed to 0.
        About 4% of correct models exceed 2.
        """
        return self._show_float(self._misfit)

    @cached_property
    def _statistics(self) -> Floats:
        arrays = self._arrays
        jarque_bera = arrays.nobs * (arrays.skewness**2 / 6 + (arrays.kurtosis - 3) ** 2 / 24)
        return np.array([arrays.ljung_box, jarque_bera, arrays.arch])

    @property
    def _degrees(self) -> Integers:
        return np.array([self._arrays.df, np.full(len(self), 2), self._arrays.arch_lags])

    @cached_property
    def _pvalues(self) -> Floats:
        from scipy.special import chdtrc  # noqa: PLC0415 (loads on first use)

        return np.asarray(chdtrc(self._degrees, self._statistics))

    @cached_property
    def _misfit(self) -> Floats:
        from scipy.special import gammaln  # noqa: PLC0415 (loads on first use)

        tiny = self._pvalues < _SMALLEST_PVALUE
        logs = np.log(np.where(tiny, 1, self._pvalues))
        # Far in the tail, the first term of the incomplete gamma function's continued fraction.
        a, x = self._degrees[tiny] / 2, self._statistics[tiny] / 2
        logs[tiny] = a * np.log(x) - x - gammaln(a) - np.log(x + 1 - a)
        return np.asarray(np.abs(logs.min(axis=0)) / np.log(10))

    def _columns(self) -> dict[str, Any]:
        arrays, pvalues = self._arrays, self._pvalues
        return {
            "nobs": arrays.nobs,
            "misfit": self._misfit,
            "lags": arrays.lags,
            "df": arrays.df,
            "ljung_box": arrays.ljung_box,
            "ljung_box_pvalue": pvalues[0],
            "skewness": arrays.skewness,
            "kurtosis": arrays.kurtosis,
            "jarque_bera": self._statistics[1],
            "jarque_bera_pvalue": pvalues[1],
            "arch": arrays.arch,
            "arch_pvalue": pvalues[2],
        }


def diagnose(
    model: Arima,
    fitted: FitArrays,
    model_df: Integers,
    panel: Panel,
    exog: Any,
    lags: int | None,
    workers: int,
    progress: bool,
) -> Diagnostics:
    """Test the residuals of `panel`. `model_df` counts each model's AR and MA coefficients."""
    if lags is not None:
        lags, most = arguments.integer("lags", lags, 1, limits.LAGS), model_df.max(initial=0)
        if lags <= most:
            raise ValueError(f"lags must exceed the {most} AR and MA coefficients, but is {lags}")
    status, count = model._status_for(panel), len(panel)
    statistics, counts = np.full((4, count), np.nan), np.zeros((4, count), np.int64)
    model_df, period = np.broadcast_to(model_df, count).copy(), max((0, *model._settings.periods))
    inputs = model._inputs(panel, exog)
    task = core.Diagnose(status, *inputs, lags or 0, model_df, period, statistics, counts)
    threads.run(task, workers, progress)

    # The residuals of a CONSTANT fit are rounding errors.
    status[has_result(status) & (fitted.status == Status.CONSTANT)] = Status.CONSTANT
    if np.count_nonzero(status):
        statistics[:, ~has_variation(status)] = np.nan
        details = {
            Status.TOO_SHORT: "the tests need at least 5 residuals, and more than their lags",
            Status.MISSING: f"{UNKNOWN_START}, or too few lags have a pair of residuals",
            **other_non_finite_causes(fitted.regressor_count > 0, fitted.boxcox is not None),
        }
        # A fit with no result has been reported already.
        news = np.where(has_result(fitted.status), status, 0).astype(np.int32)
        panel._report(news, details, undefined="each test")
    arrays = DiagnosticArrays(
        status=status,
        nobs=counts[0],
        lags=counts[1],
        df=counts[2],
        arch_lags=counts[3],
        ljung_box=statistics[0],
        skewness=statistics[1],
        kurtosis=statistics[2],
        arch=statistics[3],
    )
    labels = Labels.of(panel)
    if labels.names is None and len(model) == count:
        labels = labels._replace(names=model.names)
    if labels.backend is None:
        labels = labels._replace(backend=model._labels.backend)
    return Diagnostics._make(labels, arrays, None)
