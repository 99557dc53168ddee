"""Vector autoregressions."""

import math
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from wold._base import arguments, limits
from wold._base.status import Status, report
from wold._base.types import Floats, Integers
from wold._binding import core
from wold._multiple import restricted
from wold._multiple.effects import Effects
from wold._multiple.estimate import Estimate, Sample
from wold._multiple.lags import Lags, Ties, check_size, is_full, read_lags, read_pattern
from wold._multiple.last_values import first_needed
from wold._multiple.polynomial import side_by_side
from wold._multiple.regression import (
    Regression,
    block_recursion,
    conditional_regression,
    factorise,
    least_squares,
    log_determinant,
    padded_regression,
    sigmas_by_order,
)
from wold._multiple.regressors import Terms, read_terms
from wold._multiple.rows import regression_on_rows, require_rows, usable_rows
from wold._multiple.series import Multiple, has_gaps, read_aligned, require_length
from wold._multiple.var_fit import VarFit, VarSettings

_METHODS = ("least-squares", "yule-walker")
_TEST_SIZE = 0.05


def fit_var(
    x: Any,
    lags: Any,
    *,
    exog: Any = None,
    trend: Literal["constant", "linear"] = "constant",
    pattern: Any = None,
    presample: int | None = None,
    method: Literal["least-squares", "yule-walker"] = "least-squares",
    axis: int = -1,
) -> "VarFit":
    """Fit a vector autoregression, with any coefficients held at zero or tied together.

    The model is ``x[t] = intercept + slope t + beta @ exog[t] + sum(ar[k - 1] @ x[t - k]) + e[t]``.
    The estimates minimise the total prediction variance, the determinant of the residuals'
    covariance matrix.

    Parameters
    ----------
    x : array_like, frame or Panel
        q series of one length. NaN is a gap: a time is left out of the sums unless every series has
        a value there and at each of the lags. `nobs` counts the rest.
    lags : int or list of int
        The order, which may be 0, or the lags that the model has.
    exog : array_like or frame, optional
        Regressors that enter every equation, with a row for each time step. NaN is a gap.
    trend : {"constant", "linear"}
        Whether each equation has a slope in time beside its intercept.
    pattern : array_like of int, shape (len(lags), q, q), optional
        A matrix (equation, variable) for each of `lags`. 0 holds a coefficient at zero, and
        equal positive numbers share one.
    presample : int, optional
        How many first values only serve as lags; by default the highest lag. Give fits the same
        one to `compare` them; if it is given, as many values must follow a gap before the next
        time is used. Only least squares has a presample.
    method : {"least-squares", "yule-walker"}
        Least squares is Gaussian maximum likelihood given the presample, with a free intercept.
        Yule-Walker works from `ccovf` and the sample means; with all lags up to its order and no
        pattern, its model is always stationary. It takes no gaps, regressors or trend.
    axis : int, default -1
        The axis of a 2-D array along which time runs.

    Returns
    -------
    VarFit

    Raises
    ------
    ValueError
        If a series or a regressor is constant, collinear with others or of another length, or if
        there are too few values. The message names the one at fault.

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
    data = _read(x, axis, exog, trend, gaps=method == "least-squares")
    slots = None if pattern is None else read_pattern(pattern, given, len(data.series.values))
    highest, lags = max(given, default=0), tuple(sorted(given))
    if method == "yule-walker" and data.terms.number:
        raise ValueError("method='yule-walker' takes no exog or trend; use 'least-squares'")
    if presample is None:
        return _fit(data, lags, slots, highest if method == "least-squares" else 0, method, lags)
    if method == "yule-walker":
        raise ValueError("method='yule-walker' uses every value, so leave presample out")
    if (presample := arguments.integer("presample", presample)) < highest:
        raise ValueError(f"presample must be at least the highest lag, {highest}, not {presample}")
    return _fit(data, lags, slots, presample, method, range(1, presample + 1))


def auto_var(
    x: Any,
    max_lag: int,
    *,
    exog: Any = None,
    trend: Literal["constant", "linear"] = "constant",
    criterion: Literal["aic", "bic", "test"] = "aic",
    axis: int = -1,
) -> "VarFit":
    """Choose the order of a vector autoregression, and fit it by least squares.

    The orders from 0 to `max_lag` are judged on the same N times, those that follow `max_lag`
    complete ones. The result is ``fit_var(x, order)``, which uses all that its order allows.

    Parameters
    ----------
    x : array_like, frame or Panel
        q series of one length. NaN is a gap.
    max_lag : int
        The highest order to consider.
    exog, trend
        As for `fit_var`.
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
    data = _read(x, axis, exog, trend, gaps=True)
    lags = tuple(range(1, _choose_order(data, max_lag, criterion) + 1))
    return _fit(data, lags, None, len(lags), "least-squares", lags)


def choose_order(series: Multiple, max_lag: int, criterion: str) -> int:
    """Choose for complete series, without regressors or a trend."""
    return _choose_order(_Data(series, Terms(), series.values[:0], False), max_lag, criterion)


class _Data(NamedTuple):
    series: Multiple
    terms: Terms
    term_values: Floats  # (term, time)
    has_gaps: bool  # in the series, if the method allows them


def _read(x: Any, axis: int, exog: Any, trend: str, gaps: bool) -> _Data:
    series = read_aligned(x, axis, gaps=gaps)
    return _Data(series, *read_terms(series, exog, trend), gaps and has_gaps(series))


def _conditional(
    data: _Data, lags: Lags, presample: int, needed: Sequence[int], per_equation: int
) -> Regression:
    """Return the least-squares problem, on the times that are complete at the `needed` lags."""
    series, terms, term_values, gaps = data
    if not (gaps or terms.number):
        return conditional_regression(series, lags, presample)
    rows = usable_rows(series, term_values, needed, presample)
    require_rows(series, rows, per_equation + terms.number, max(needed, default=0))
    return regression_on_rows(series, lags, rows, terms, term_values)


def _choose_order(data: _Data, max_lag: int, criterion: str) -> int:
    q, lags = len(data.series.values), tuple(range(1, max_lag + 1))
    _require_data(data.series, max_lag * q + data.terms.number, max_lag)
    check_size(q, max_lag, limits.VAR_SIZE)
    regression = _conditional(data, lags, max_lag, lags, max_lag * q)
    sigmas = sigmas_by_order(regression)
    logs = np.array([log_determinant(sigma) for sigma in sigmas])
    nobs, counts = regression.nobs, q * q * np.arange(max_lag + 1)
    if criterion != "test":
        return int(np.argmin(nobs * logs + counts * (2 if criterion == "aic" else math.log(nobs))))

    from scipy.special import chdtri  # noqa: PLC0415 (loads on first use)

    statistics = (nobs - counts[-1] / q - data.terms.number) * (logs[:-1] - logs[-1])
    passes = statistics <= chdtri(counts[-1] - counts[:-1], _TEST_SIZE)
    return int(np.argmax(np.append(passes, True)))


def _fit(
    data: _Data,
    lags: Lags,
    slots: Integers | None,
    presample: int,
    method: str,
    needed: Sequence[int],
) -> VarFit:
    series = data.series
    q, n = series.values.shape
    highest, conditional = lags[-1] if lags else 0, method == "least-squares"
    if slots is None:
        per_equation = len(lags) * q
    else:
        per_equation = max(np.count_nonzero(np.unique(row)) for row in slots.swapaxes(0, 1))
    _require_data(series, int(per_equation) + data.terms.number, max(presample, highest))
    check_size(q, highest, limits.VAR_SIZE)
    if conditional:
        regression = _conditional(data, lags, presample, needed, int(per_equation))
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
    effects, start = None, n - highest
    if (projection := regression.projection) is not None:
        sample = _with_rows_and_terms(sample, data, projection.rows)
        effects = (
            Effects.of(regression, projection, data.term_values) if data.terms.number else None
        )
        start = first_needed(series.values, highest)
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
        last_values=series.values[:, start:].copy(),
        last_terms=data.term_values[:, start:].copy(),
        effects=effects,
        whitener=whitener,
        gram=gram,
    )
    return VarFit._of(series.labels, len(unit), settings)


def _with_rows_and_terms(sample: Sample, data: _Data, rows: Integers) -> Sample:
    every_row = len(rows) == data.series.values.shape[1] - sample.presample
    return sample._replace(
        rows=None if every_row else core.checksum(rows[None].astype(float)),
        terms=frozenset(core.checksum(one[None, rows].copy()) for one in data.term_values),
    )


def _require_data(series: Multiple, per_equation: int, presample: int) -> None:
    """Sigma is singular unless q residuals are left over after the coefficients and the mean."""
    q, n = series.values.shape
    least = presample + per_equation + 1 + q
    if n < least:
        purpose = f"a model with {per_equation:,} coefficients in an equation"
        require_length(series, least, f"{purpose} and {presample:,} values that serve as lags")
