"""Vector autoregressions."""

import math
from functools import cached_property
from typing import Any, Literal

import numpy as np

from wold._base import arguments, limits
from wold._base.status import Status, report
from wold._base.types import Floats, Integers
from wold._multiple import restricted
from wold._multiple.estimate import Estimate, Sample
from wold._multiple.fit import FitSettings, MultipleFit
from wold._multiple.joint import frozen
from wold._multiple.lags import Lags, Ties, check_size, is_full, name_of, read_lags, read_pattern
from wold._multiple.polynomial import side_by_side
from wold._multiple.regression import (
    block_recursion,
    conditional_regression,
    factorise,
    invert,
    least_squares,
    log_determinant,
    padded_regression,
    sigmas_by_order,
    whitener_of,
)
from wold._multiple.series import Multiple, read_aligned, require_length

_METHODS = ("least-squares", "yule-walker")
_TEST_SIZE = 0.05


def fit_var(
    x: Any,
    lags: Any,
    *,
    pattern: Any = None,
    presample: int | None = None,
    method: Literal["least-squares", "yule-walker"] = "least-squares",
    axis: int = -1,
) -> "VarFit":
    """Fit a vector autoregression, with any coefficients held at zero or tied together.

    The model is ``x[t] - mean = sum(ar[k - 1] @ (x[t - k] - mean)) + e[t]``. The estimates
    minimise the total prediction variance, the determinant of the residuals' covariance matrix.

    Parameters
    ----------
    x : array_like, frame or Panel
        q series of one length, with no gaps.
    lags : int or list of int
        The order, which may be 0, or the lags that the model has.
    pattern : array_like of int, shape (len(lags), q, q), optional
        A matrix (equation, variable) for each of `lags`. 0 holds a coefficient at zero, and
        equal positive numbers share one.
    presample : int, optional
        How many first values only serve as lags; by default the highest lag. Give fits the same
        one to `compare` them. Only least squares has a presample.
    method : {"least-squares", "yule-walker"}
        Least squares is Gaussian maximum likelihood given the presample, with a free intercept.
        Yule-Walker works from `ccovf` and the sample means; with all lags up to its order and no
        pattern, its model is always stationary.
    axis : int, default -1
        The axis of a 2-D array along which time runs.

    Returns
    -------
    VarFit

    Raises
    ------
    ValueError
        If a series is constant, collinear with others, of another length or incomplete, or if
        there are too few values. The message names the series.

    Examples
    --------
    The second series follows the first, and nothing else is allowed for:

    >>> import numpy as np, wold
    >>> x = np.random.default_rng(0).standard_normal((2, 5000))
    >>> x[1, 1:] += 0.8 * x[0, :-1]
    >>> fit = wold.fit_var(x, 1, pattern=[[[0, 0], [1, 0]]])
    >>> fit.ar[0].round(1)
    array([[0. , 0. ],
           [0.8, 0. ]])
    >>> fit.param_names
    ('ar1[1,0]', 'mean[0]', 'mean[1]')
    """
    given = read_lags("lags", lags, limits.VAR_SIZE)
    arguments.choice("method", method, _METHODS)
    series = read_aligned(x, axis)
    slots = None if pattern is None else read_pattern(pattern, given, len(series.values))
    highest = max(given, default=0)
    if presample is None:
        presample = highest if method == "least-squares" else 0
    elif method == "yule-walker":
        raise ValueError("method='yule-walker' uses every value, so leave presample out")
    elif (presample := arguments.integer("presample", presample)) < highest:
        raise ValueError(f"presample must be at least the highest lag, {highest}, not {presample}")
    return _fit(series, tuple(sorted(given)), slots, presample, method)


def auto_var(
    x: Any, max_lag: int, *, criterion: Literal["aic", "bic", "test"] = "aic", axis: int = -1
) -> "VarFit":
    """Choose the order of a vector autoregression, and fit it by least squares.

    The orders from 0 to `max_lag` are judged on the same N values, those after the first
    `max_lag`. The result is ``fit_var(x, order)``, which uses all that its order allows.

    Parameters
    ----------
    x : array_like, frame or Panel
        q series of one length, with no gaps.
    max_lag : int
        The highest order to consider.
    criterion : {"aic", "bic", "test"}
        The first two minimise ``N log V + c p q^2``, with V the total prediction variance at
        order p and c = 2 or log N. "test" takes the lowest order that the test of fit (see
        `compare`) does not reject against `max_lag`, at 5%.
    axis : int, default -1
        The axis of a 2-D array along which time runs.

    Returns
    -------
    VarFit

    Examples
    --------
    >>> import numpy as np, wold
    >>> x = np.random.default_rng(0).standard_normal((2, 1000))
    >>> x[1, 3:] += 0.5 * x[0, :-3]
    >>> wold.auto_var(x, 8, criterion="bic").order
    3
    """
    max_lag = arguments.integer("max_lag", max_lag, most=limits.VAR_SIZE)
    arguments.choice("criterion", criterion, ("aic", "bic", "test"))
    series = read_aligned(x, axis)
    order = choose_order(series, max_lag, criterion)
    return _fit(series, tuple(range(1, order + 1)), None, order, "least-squares")


def choose_order(series: Multiple, max_lag: int, criterion: str) -> int:
    q = len(series.values)
    _require_data(series, max_lag * q, max_lag)
    check_size(q, max_lag, limits.VAR_SIZE)
    regression = conditional_regression(series, tuple(range(1, max_lag + 1)), max_lag)
    sigmas = sigmas_by_order(regression)
    logs = np.array([log_determinant(sigma) for sigma in sigmas])
    nobs, counts = regression.nobs, q * q * np.arange(max_lag + 1)
    if criterion != "test":
        return int(np.argmin(nobs * logs + counts * (2 if criterion == "aic" else math.log(nobs))))

    from scipy.special import chdtri  # noqa: PLC0415 (loads on first use)

    statistics = (nobs - counts[-1] / q) * (logs[:-1] - logs[-1])
    passes = statistics <= chdtri(counts[-1] - counts[:-1], _TEST_SIZE)
    return int(np.argmax(np.append(passes, True)))


class VarSettings(FitSettings):
    means: Floats  # of the standardised regressors, and then of the q responses
    last_values: Floats  # (q, highest lag), from which forecasts start
    whitener: Floats | None  # W with W'W the inverse of the Gram matrix; None with a pattern
    gram: Floats | None  # the regressors' Gram matrix; None without a pattern


class VarFit(MultipleFit[VarSettings]):
    """A fitted vector autoregression. It keeps the last values for forecasts, not the data.

    Least squares does not force the model to be stationary. If it is not, `status` is BOUNDARY;
    `mean` then says little, while `intercept`, the coefficients and forecasts hold as usual.
    """

    @property
    def lags(self) -> Lags:
        """The lags that the model has, in increasing order."""
        return self._estimate.ar_lags

    @property
    def order(self) -> int:
        """The highest lag."""
        return max(self.lags, default=0)

    @cached_property
    def intercept(self) -> Floats:
        """The constant c of ``x[t] = c + sum(ar[k - 1] @ x[t - k]) + e[t]``. Shape (q,)."""
        centre = self._estimate.centre
        constant: Floats = centre - self._matrices.sum(axis=0) @ centre
        return frozen(constant + self._unit * self._standard_intercept)

    @property
    def _title(self) -> str:
        kind = "VAR" if self._estimate.ties is None else "restricted VAR"
        method = "Yule-Walker" if self._estimate.sample.method == "yule-walker" else "least squares"
        return f"{kind}({name_of(self.lags)}) by {method}"

    @cached_property
    def _standard_intercept(self) -> Floats:
        means, q = self._settings.means, len(self)
        intercept: Floats = means[-q:] - self._estimate.coefficients @ means[:-q]
        return intercept

    @cached_property
    def _standard_mean(self) -> Floats:
        gain = np.eye(len(self)) - self._estimate.polynomials()[0].matrices.sum(axis=0)
        mean: Floats = np.linalg.lstsq(gain, self._standard_intercept, rcond=None)[0]
        return mean

    @cached_property
    def _standard_cov(self) -> Floats:
        sigma, ties, q = self._estimate.sigma, self._estimate.ties, len(self)
        if ties is not None:
            assert self._settings.gram is not None
            information = ties.information(invert(sigma), self._settings.gram)
            whitener = whitener_of(information)
            return whitener.T @ whitener / self.nobs
        assert self._settings.whitener is not None
        whitener, count = self._settings.whitener, len(self.lags)
        inverse_gram = (whitener.T @ whitener).reshape(count, q, count, q) / self.nobs
        cov: Floats = np.einsum("ij,kalb->kialjb", sigma, inverse_gram)
        return cov.reshape(self._coefficient_count, self._coefficient_count)

    @cached_property
    def _standard_variances(self) -> Floats:
        if self._estimate.ties is not None:
            return self._standard_cov.diagonal()
        assert self._settings.whitener is not None
        by_regressor = (self._settings.whitener**2).sum(axis=0).reshape(-1, 1, len(self))
        variances: Floats = by_regressor * self._estimate.sigma.diagonal()[:, None] / self.nobs
        return variances.ravel()

    def _continuation(self, steps: int) -> tuple[Floats, float]:
        ar, _ = self._estimate.polynomials()
        tail = (self._settings.last_values.T - self._estimate.centre) / self._unit
        inputs = np.tile(self._standard_intercept, (max(steps, self.order), 1))
        for lag, matrix in zip(ar.lags, ar.matrices, strict=True):
            inputs[:lag] += tail[-lag:] @ matrix.T
        return ar.solve(inputs[:, :, None], steps)[:, :, 0], 0.0

    def _errors(self, x: Floats) -> Floats:
        if x.shape[1] <= self.order:
            return x[:, :0]
        return self._estimate.polynomials()[0].filter(x) - self._standard_intercept[:, None]


def _fit(
    series: Multiple, lags: Lags, slots: Integers | None, presample: int, method: str
) -> VarFit:
    q, n = series.values.shape
    highest, conditional = lags[-1] if lags else 0, method == "least-squares"
    if slots is None:
        per_equation = len(lags) * q
    else:
        per_equation = max(np.count_nonzero(np.unique(row)) for row in slots.swapaxes(0, 1))
    _require_data(series, int(per_equation), max(presample, highest))
    check_size(q, highest, limits.VAR_SIZE)
    if conditional:
        regression = conditional_regression(series, lags, presample)
    else:
        regression = padded_regression(series, lags)

    ties = params = whitener = gram = None
    converged = True
    if slots is not None:
        ties, gram = Ties.of(slots, regression.moments.unit), regression.gram[:-q, :-q]
        _, params, (coefficients, sigma, _), converged = restricted.minimise(
            regression, ties, refine=conditional
        )
    elif conditional:
        coefficients, sigma, whitener = least_squares(regression)
    else:
        root, inverse, _ = factorise(regression)
        whitener = inverse[:-q, :-q]
        if is_full(lags):
            matrices, sigma = block_recursion(regression.moments.correlations)
            coefficients = side_by_side(matrices)
        else:
            coefficients, sigma = root[-q:, :-q] @ whitener, root[-q:, -q:] @ root[-q:, -q:].T
    if not converged:
        status = np.array([Status.NOT_CONVERGED], np.int32)
        report(status, single=True, names=None)

    _, centre, unit = regression.moments
    origin, sample = series.first + n - 1, Sample(method, presample, series.fingerprint())
    estimate = Estimate(
        lags,
        (),
        coefficients,
        sigma,
        centre,
        regression.nobs,
        origin,
        sample,
        converged,
        ties,
        params,
        series.panel._dating,
    )
    settings = VarSettings(
        estimate=estimate,
        unit=unit,
        means=regression.means,
        last_values=series.values[:, n - highest :].copy(),
        whitener=whitener,
        gram=gram,
    )
    return VarFit._of(series.labels, len(unit), settings)


def _require_data(series: Multiple, per_equation: int, presample: int) -> None:
    """Sigma is singular unless q residuals are left over after the coefficients and the mean."""
    q, n = series.values.shape
    least = presample + per_equation + 1 + q
    if n < least:
        purpose = f"a model with {per_equation:,} coefficients in an equation"
        require_length(series, least, f"{purpose} and {presample:,} values that serve as lags")
