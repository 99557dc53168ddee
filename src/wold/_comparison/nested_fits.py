"""`compare`, the test of fit."""

from typing import Any

import numpy as np

from wold._arima import ArimaFit
from wold._base.status import Status, has_result, report
from wold._base.types import Codes, Floats
from wold._comparison.arima import arima_evidence
from wold._comparison.evidence import Comparable, Evidence
from wold._results.field_types import FloatOrArray
from wold._results.records import PerSeries, Record
from wold._results.tabular import Tabular

_SEARCH_ERROR = 1e-3  # how far below 0 the statistic of two converged fits can be


class ComparisonArrays(PerSeries):
    statistic: Floats
    pvalue: Floats


class ComparisonSettings(Record):
    df: int


class Comparison(Tabular[ComparisonArrays, ComparisonSettings]):
    """The test of a restricted fit against a full one, for one series or each of a batch.

    The status is OK unless either fit has no result, is CONSTANT or did not converge.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.5, 0.3]).simulate((3, 1000), rng=0)
    >>> test = wold.compare(wold.fit_arima(x, (1, 0, 0)), wold.fit_arima(x, (2, 0, 0)))
    >>> test
    Comparison(df=1, 3 series: 3 OK)
    >>> test.pvalue < 0.001
    array([ True,  True,  True])
    """

    @property
    def statistic(self) -> FloatOrArray:
        """Chi-squared with `df` degrees of freedom in large samples, if the restriction is true.

        One float per series.
        """
        return self._show_float(self._arrays.statistic)

    @property
    def df(self) -> int:
        """How many more parameters the full model has."""
        return self._settings.df

    @property
    def pvalue(self) -> FloatOrArray:
        """The chance of a larger statistic if the restriction is true. One float per series."""
        return self._show_float(self._arrays.pvalue)

    def _columns(self) -> dict[str, Any]:
        statistic, pvalue = self._arrays.statistic, self._arrays.pvalue
        return {"statistic": statistic, "df": np.full(len(self), self.df), "pvalue": pvalue}

    def __repr__(self) -> str:
        if not self._labels.single:
            return f"Comparison(df={self.df}, {self._count_statuses()})"
        return f"Comparison(statistic={self.statistic:.5g}, df={self.df}, pvalue={self.pvalue:.4g})"


def compare(restricted: Any, full: Any) -> Comparison:
    """Test a fit against a fuller one of the same sample: Whittle's test of fit.

    For q series of n values, with V the total prediction variance (`sigma2` for one series) and
    p the number of coefficients, the statistic is::

        (n - p_full / q) * log(V_restricted / V_full)

    A taper divides it by the factor by which it raises variances. For two exact fits of
    `fit_arima` or `fit_varma` it is twice the difference in `loglik`. If the restricted model is
    true, each is chi-squared on ``p_full - p_restricted`` degrees of freedom in large samples.

    Parameters
    ----------
    restricted, full : fit
        Two results of `fit_whittle`, two of `fit_arima` by one method, or two multivariate fits
        by one method. Batches are compared series by series. The restricted model must be a
        special case of the full one, which cannot be checked for spectra of your own.

    Returns
    -------
    Comparison
        With ``.statistic``, ``.df`` and ``.pvalue``.

    Raises
    ------
    TypeError, ValueError
        If the fits are of different kinds, methods or samples, or are not nested.

    Warns
    -----
    FitWarning
        If the full model fits worse, so that its search must have missed the optimum.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.5], ma=[0.4]).simulate(1000, rng=0)
    >>> test = wold.compare(wold.fit_arima(x, (1, 0, 0)), wold.fit_arima(x, (1, 0, 1)))
    >>> test.df, test.pvalue < 0.001
    (1, True)
    """
    from scipy import special  # noqa: PLC0415 (loads on first use)

    evidence = _evidence(restricted, full)
    labels, statistic = evidence.labels, evidence.statistic
    status = _worse_status(restricted, full)
    statistic[np.isnan(statistic) & (status == Status.CONSTANT)] = 0
    statistic[~has_result(status)] = np.nan
    statistic[(statistic > -_SEARCH_ERROR) & (statistic < 0)] = 0
    # The fits have reported their own statuses already.
    unreported = np.zeros_like(status)
    unreported[evidence.optimised & (statistic < 0) & (status == Status.OK)] = Status.NOT_CONVERGED
    detail = "the full model fits worse, so it missed its optimum or the two are not nested"
    report(
        unreported, single=labels.single, names=labels.names, details={Status.NOT_CONVERGED: detail}
    )
    pvalue = special.chdtrc(evidence.df, np.maximum(statistic, 0))
    arrays = ComparisonArrays(
        status=np.maximum(status, unreported), statistic=statistic, pvalue=pvalue
    )
    return Comparison._make(labels, arrays, ComparisonSettings(df=evidence.df))


def _evidence(restricted: object, full: object) -> Evidence:
    if isinstance(restricted, ArimaFit) and isinstance(full, ArimaFit):
        return arima_evidence(restricted, full)
    if isinstance(full, Comparable) and (evidence := full._evidence_against(restricted)):
        return evidence
    raise TypeError(
        "compare takes two fits of one kind (both from fit_whittle, both from fit_arima, or "
        f"both multivariate), but got {type(restricted).__name__} and {type(full).__name__}"
    )


def _worse_status(restricted: Any, full: Any) -> Codes:
    status: Codes = np.maximum(np.atleast_1d(restricted.status), full.status).astype(np.int32)
    status[status == Status.BOUNDARY] = Status.OK
    return status
