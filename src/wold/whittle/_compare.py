"""`compare`, the test of fit."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._arima import ArimaFit
from wold._base.status import Status, report
from wold._base.types import Floats
from wold._results.base import AnyResult, Labels, require_same_names
from wold._results.tabular import Tabular
from wold.whittle._fit import WhittleFit

_SEARCH_ERROR = 1e-3  # how far below 0 the statistic of two converged fits can be


class Comparison(Tabular):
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
    def statistic(self) -> Any:
        """Chi-squared with `df` degrees of freedom in large samples, if the restriction is true."""
        return self._field("statistic")

    @property
    def df(self) -> int:
        """How many more parameters the full model has."""
        return int(self._shared["df"])

    @property
    def pvalue(self) -> Any:
        """The chance of a larger statistic if the restriction is true."""
        return self._field("pvalue")

    def _columns(self) -> dict[str, Any]:
        statistic, pvalue = self._rows["statistic"], self._rows["pvalue"]
        return {"statistic": statistic, "df": np.full(len(self), self.df), "pvalue": pvalue}

    def __repr__(self) -> str:
        if not self._labels.single:
            return f"Comparison(df={self.df}, {self._count_statuses()})"
        return f"Comparison(statistic={self.statistic:.5g}, df={self.df}, pvalue={self.pvalue:.4g})"


class _Evidence(NamedTuple):
    statistic: Floats
    df: int
    # Whether both fits optimise what the statistic compares, so that it cannot be negative.
    optimised: bool = True


def compare(restricted: Any, full: Any) -> Comparison:
    """Test a fit against a fuller one of the same sample: Whittle's test of fit.

    For q series of n values, with V the total prediction variance (`sigma2` for one series) and
    p the number of coefficients, the statistic is::

        (n - p_full / q) * log(V_restricted / V_full)

    For two exact ARIMA fits it is twice the difference in `loglik`. If the restricted model is
    true, either is chi-squared on ``p_full - p_restricted`` degrees of freedom in large samples.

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

    fits = restricted, full
    if all(hasattr(fit, "_standing") for fit in fits):
        labels, status = Labels(True), _worse_status(*fits)
        evidence = _of_multiple(*fits)
    elif type(restricted) is type(full) and isinstance(full, (ArimaFit, WhittleFit)):
        labels, status = _common_labels(*fits), _worse_status(*fits)
        with np.errstate(divide="ignore", invalid="ignore"):  # where a series is constant
            evidence = (_of_arima if isinstance(full, ArimaFit) else _of_spectra)(*fits)
    else:
        raise TypeError(
            "compare takes two fits of one kind (both from fit_whittle, both from fit_arima, or "
            f"both multivariate), but got {type(restricted).__name__} and {type(full).__name__}"
        )

    statistic = evidence.statistic
    statistic[np.isnan(statistic) & (status == Status.CONSTANT)] = 0
    statistic[status >= Status.TOO_SHORT] = np.nan
    statistic[(statistic > -_SEARCH_ERROR) & (statistic < 0)] = 0
    # The fits have reported their own statuses already.
    news = np.zeros_like(status)
    news[evidence.optimised & (statistic < 0) & (status == Status.OK)] = Status.NOT_CONVERGED
    detail = "the full model fits worse, so it missed its optimum or the two are not nested"
    report(news, single=labels.single, names=labels.names, details={Status.NOT_CONVERGED: detail})
    pvalue = special.chdtrc(evidence.df, np.maximum(statistic, 0))
    rows = {"statistic": statistic, "pvalue": pvalue, "status": np.maximum(status, news)}
    return Comparison._make(labels, rows, df=evidence.df)


def _of_multiple(restricted: Any, full: Any) -> _Evidence:
    small, large = restricted._standing(), full._standing()
    _check_joint_samples(small.sample, large.sample)
    df = _extra_parameters(small.coefficients, large.coefficients)
    if not full._nests(restricted):
        raise ValueError(
            "the fits are not nested: the restricted model must be the full one with coefficients "
            "held at zero or tied together"
        )
    log_ratio = np.array([small.log_total_variance - large.log_total_variance])
    return _Evidence(_psi_squared(log_ratio, large.nobs, large.coefficients, large.dimension), df)


def _check_joint_samples(small: Any, large: Any) -> None:
    if small.method != large.method:
        remedy = "fit both by one"
        if "whittle" in (small.method, large.method):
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


def _of_spectra(restricted: WhittleFit, full: WhittleFit) -> _Evidence:
    small, large = restricted._rows, full._rows
    q = full._shared["dimension"]
    differ = (np.abs(small["signature"] - large["signature"]) > 1e-9).any(axis=1)
    _check_samples(restricted, full, differ | (restricted._shared["dimension"] != q))
    few, many = (
        {name for name, free in zip(fit.param_names, fit._shared["free"], strict=True) if free}
        for fit in (restricted, full)
    )
    df = _extra_parameters(len(few), len(many))
    spectra = restricted._shared["ready"], full._shared["ready"]
    if spectra[0] is not None and type(spectra[0]) is type(spectra[1]) and few - many:
        raise ValueError(
            f"the fits are not nested: only the restricted one estimates {sorted(few - many)}"
        )
    log_ratio = q * (small["log_sigma2"] - large["log_sigma2"])
    return _Evidence(_psi_squared(log_ratio, large["nobs"], len(many), q), df)


def _of_arima(restricted: ArimaFit, full: ArimaFit) -> _Evidence:
    small, large = restricted._arrays, full._arrays
    method = full._settings.method
    if restricted._settings.method != method:
        raise ValueError(
            f"the fits have the methods {restricted._settings.method!r} and {method!r}; "
            "fit both by one"
        )
    if restricted._settings.order is None or full._settings.order is None:
        raise ValueError("orders chosen from the data void the test; compare fits of fit_arima")
    seasons = {restricted._period, full._period} - {1}
    if (small.orders[:, [1, 4]] != large.orders[:, [1, 4]]).any() or len(seasons) > 1:
        raise ValueError(
            f"{restricted._description} and {full._description} describe differently "
            "differenced series or seasons, so they are not nested; give both the same "
            "d, D and period"
        )
    df = _extra_parameters(len(restricted.param_names), len(full.param_names))
    if lacking := [name for name in restricted.param_names if name not in full.param_names]:
        raise ValueError(f"the fits are not nested: only the restricted one estimates {lacking}")
    _check_samples(restricted, full, small.sample_sum != large.sample_sum)
    if method == "exact":
        return _Evidence(2 * (large.loglik - small.loglik), df)
    log_ratio = 2 * np.log(small.sigma / large.sigma)
    return _Evidence(
        _psi_squared(log_ratio, large.nobs, large.ar.shape[1] + large.ma.shape[1], 1),
        df,
        optimised=False,
    )


def _psi_squared(log_ratio: Floats, n: Any, coefficients: int, dimension: int) -> Floats:
    statistic: Floats = (n - coefficients / dimension) * log_ratio
    return statistic


def _extra_parameters(restricted: int, full: int) -> int:
    if full <= restricted:
        hint = "; did you mean compare(restricted, full), the smaller first?"
        raise ValueError(
            f"the fits are not nested: the full one must have more parameters, but it has {full} "
            f"and the restricted one {restricted}{hint if full < restricted else ''}"
        )
    return int(full - restricted)


def _worse_status(restricted: Any, full: Any) -> NDArray[np.int32]:
    codes = (np.atleast_1d(getattr(fit, "status", Status.OK)) for fit in (restricted, full))
    status: NDArray[np.int32] = np.maximum(*codes).astype(np.int32)
    status[status == Status.BOUNDARY] = Status.OK
    return status


def _common_labels(restricted: AnyResult, full: AnyResult) -> Labels:
    if len(restricted) != len(full):
        raise ValueError(
            f"the fits are of different samples, with {len(restricted):,} and {len(full):,} series"
        )
    require_same_names(restricted.names, full.names, "the restricted and the full fit")
    return full._labels._replace(names=full.names or restricted.names)


def _check_samples(restricted: AnyResult, full: AnyResult, differ: NDArray[np.bool_]) -> None:
    small, large = restricted._arrays, full._arrays
    fitted = np.maximum(small.status, large.status) < Status.TOO_SHORT
    wrong = np.flatnonzero(fitted & (differ | (small.nobs != large.nobs)))
    if wrong.size:
        at = wrong[0]
        lengths = small.nobs[at], large.nobs[at]
        how = "the values differ"
        if lengths[0] != lengths[1]:
            how = "they have {:,} and {:,} values".format(*lengths)
        where = "" if full._labels.single else f" for the series at position {at}"
        raise ValueError(f"the fits are of different samples: {how}{where}")
