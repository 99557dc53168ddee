"""`sufficient_statistic`."""

from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from wold._arima import Arima
from wold._arima.polynomials import AR, roots_beyond
from wold._base import arguments, limits
from wold._base.status import Status, has_result, report
from wold._base.types import Floats, Integers
from wold._binding import core
from wold._fixed_ma.fit import FixedMaArrays, FixedMaFit
from wold._fixed_ma.partials import to_ar, to_pacf
from wold._fixed_ma.summary import Summary, blank_summary, evaluate, summarise
from wold._panel import Panel, as_panel
from wold._panel.buffer import spans
from wold._panel.lengths import equal_blocks
from wold._results.base import Labels, ResultWithStatus
from wold._results.field_types import FloatOrArray, IntOrArray
from wold._results.records import PerSeries, Record
from wold._second_order.products import Products, lag_products


class StatisticArrays(PerSeries):
    nobs: Integers
    centre: Floats
    scale: Floats
    # The `Summary` of (x - centre) / scale.
    root: Floats
    shocks: Floats
    shock_cov: Floats
    last_values: Floats
    log_det: Floats
    n: Floats


class StatisticSettings(Record):
    ma: tuple[float, ...]


class SufficientStatistic(ResultWithStatus[StatisticArrays, StatisticSettings]):
    """All that a series says about a model with a fixed MA part; see `sufficient_statistic`."""

    @property
    def p(self) -> int:
        """The AR order."""
        return int(self._arrays.last_values.shape[1])

    @property
    def ma(self) -> Floats:
        """The fixed MA coefficients. Shape (q,)."""
        return np.array(self._settings.ma, dtype=np.float64)

    @property
    def nobs(self) -> IntOrArray:
        """The length of the series, without its padding. One int per series."""
        return self._show_int(self._arrays.nobs)

    def loglik(self, ar: ArrayLike, sigma2: ArrayLike, *, mean: ArrayLike = 0.0) -> FloatOrArray:
        """Return the exact Gaussian log-likelihood, at a cost that does not depend on `nobs`.

        Parameters
        ----------
        ar : array_like, shape (p,) or (models, p)
            Stationary AR coefficients.
        sigma2, mean : float or array_like of shape (models,)
            The variance of the innovations, and the mean of the series.

        Returns
        -------
        float or ndarray
            One model applies to every series, and any number of models to a lone series.
            Otherwise there is a model for each series.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5], ma=[-1]).simulate(10_000, rng=0)
        >>> statistic = wold.sufficient_statistic(x, 1, ma=[-1])
        >>> statistic.loglik([0.5], 1.0) > statistic.loglik([0.2], 1.0)
        True
        """
        model = Arima(
            ar=self._zero_where_failed("ar", ar),
            sigma2=self._zero_where_failed("sigma2", sigma2),
            mean=self._zero_where_failed("mean", mean),
        )
        if model._degrees[0] != self.p:
            raise ValueError(f"ar must have p={self.p} coefficients, but has {model._degrees[0]}")
        if not (self._labels.single or model._labels.single or len(model) == len(self)):
            raise ValueError(
                f"there are {len(model)} models for {len(self)} series; pass one, or one for each"
            )
        series, models = np.broadcast_arrays(np.arange(len(self)), np.arange(len(model)))
        own, known = self._arrays, model._arrays
        ar, sigma, mean = known.ar[models], known.sigma[models], known.mean[models]
        centre, scale, n = own.centre[series], own.scale[series], own.nobs[series]
        with np.errstate(all="ignore"):
            offset = (mean - centre) / scale
            terms = evaluate(self._summary(series), self.ma, to_pacf(ar.T).T, offset)
            norm = np.sqrt(terms.squares) * (scale / sigma)
            loglik = -n * np.log(np.sqrt(2 * np.pi) * sigma) - (terms.log_det + norm**2) / 2
        exact = (self._arrays.status[series] == Status.CONSTANT) & (offset == 0)
        loglik = np.where((sigma == 0) & (scale > 0), np.where(exact, np.inf, -np.inf), loglik)
        single = self._labels.single and model._labels.single
        return cast("FloatOrArray", loglik.item() if single else loglik)

    def fit(self, *, include_mean: bool = False) -> FixedMaFit:
        """Estimate `ar` and `sigma2`, and the mean if asked, by exact maximum likelihood.

        Parameters
        ----------
        include_mean : bool, default False
            Whether to estimate the mean. Otherwise it is 0.

        Returns
        -------
        FixedMaFit
            With `ar`, `ma`, `mean`, `sigma2`, `loglik`, `nobs`, `status` and `model`.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5], ma=[-1]).simulate(10_000, rng=0)
        >>> statistic = wold.sufficient_statistic(x, 1, ma=[-1])
        >>> statistic.fit().ar.round(1)
        array([0.5])
        """
        include_mean = arguments.flag("include_mean", include_mean)
        centre, scale, n = self._arrays.centre, self._arrays.scale, self._arrays.nobs
        status, fewest = self._arrays.status.copy(), self.p + include_mean + 1
        status[(n < fewest) & has_result(status)] = Status.TOO_SHORT
        ar = np.full((len(self), self.p), np.nan)
        mean, sigma, loglik = np.full((3, len(self)), np.nan)
        constant = status == Status.CONSTANT
        ar[constant], mean[constant], sigma[constant], loglik[constant] = (
            0,
            centre[constant],
            0,
            np.inf,
        )

        usable = np.flatnonzero(status == Status.OK)
        centre, scale = centre[usable], scale[usable]
        known_mean = None if include_mean else -centre / scale
        best = evaluate(self._summary(usable), self.ma, None, known_mean)
        ar[usable] = to_ar(best.pacf.T).T
        mean[usable] = centre + scale * best.mean if include_mean else 0
        sigma2 = best.squares / n[usable]
        sigma[usable] = scale * np.sqrt(sigma2)
        with np.errstate(divide="ignore", invalid="ignore"):
            per_value = (np.log(2 * np.pi * sigma2) + 1) / 2 + np.log(scale)
            loglik[usable] = -n[usable] * per_value - best.log_det / 2
        status[usable[~roots_beyond(ar[usable], AR, core.BOUNDARY_RADIUS)]] = Status.BOUNDARY
        status[usable[~best.converged]] = Status.NOT_CONVERGED
        broken = usable[~np.isfinite(loglik[usable])]
        status[broken] = Status.NON_FINITE
        ar[broken] = mean[broken] = sigma[broken] = loglik[broken] = np.nan

        # A series that had no statistic has been reported already.
        known = ~has_result(self._arrays.status) & (not self._labels.single)
        details = {Status.TOO_SHORT: f"this fit needs at least {fewest}"}
        unreported = np.where(known, 0, status)
        report(unreported, single=self._labels.single, names=self.names, details=details)
        arrays = FixedMaArrays(
            status=status,
            nobs=n,
            ar=ar,
            ma=np.tile(self.ma, (len(self), 1)),
            mean=mean,
            sigma=sigma,
            loglik=loglik,
        )
        return FixedMaFit._make(self._labels, arrays, None)

    def __repr__(self) -> str:
        lone = self._labels.single
        rest = f"nobs={self.nobs}, status={self.status}" if lone else self._count_statuses()
        return f"SufficientStatistic(p={self.p}, ma={self.ma.tolist()}, {rest})"

    def _summary(self, series: Integers) -> Summary:
        own = self._arrays
        fields = own.root, own.shocks, own.shock_cov, own.last_values, own.log_det, own.n
        return Summary._make(np.ascontiguousarray(array[series]) for array in fields)

    def _zero_where_failed(self, name: str, value: ArrayLike) -> ArrayLike:
        """Replace the NaN of series with no result, so that `loglik` accepts a fit's fields."""
        failed = ~has_result(self._arrays.status)
        if failed.any() and np.shape(value) == (
            (len(self), self.p) if name == "ar" else (len(self),)
        ):
            return np.where(failed, 0, np.transpose(value)).T
        return value


def sufficient_statistic(
    x: Any, p: int, ma: ArrayLike, *, axis: int = -1, workers: int = 1, progress: bool = False
) -> SufficientStatistic:
    """Reduce a series to what the exact ARMA(p, q) likelihood needs when the MA part is fixed.

    The model is::

        (1 - ar[0] B - ... - ar[p - 1] B^p) (x - mean) = (1 + ma[0] B + ...) e,   var(e) = sigma2

    All but p terms of its weighted sum of squares make one quadratic form in `ar`. The statistic
    holds that form and the end of the series, so its size depends on p and q alone.

    Parameters
    ----------
    x : array_like, list of array_like, Series, frame or Panel
        One series or many, each of more than p values; see `Panel`. A gap gives MISSING.
    p : int
        The AR order.
    ma : array_like, shape (q,)
        The MA coefficients, for every series. Their roots may lie on the unit circle, or anywhere.
    axis, workers, progress
        As for `fit_arima`.

    Returns
    -------
    SufficientStatistic
        With `loglik(ar, sigma2)` and `fit()`. Both take the mean as 0 unless told otherwise.

    Examples
    --------
    >>> import wold
    >>> model = wold.Arima(ar=[0.5], ma=[-1])
    >>> x = model.simulate(10_000, rng=0)
    >>> statistic = wold.sufficient_statistic(x, 1, ma=[-1])
    >>> abs(statistic.loglik([0.5], 1.0) - model.loglik(x)) < 1e-8
    True
    >>> statistic.fit().ar.round(1)
    array([0.5])
    """
    p, ma = read_model(p, ma, limits.SEARCHED_ORDER)
    panel = as_panel(x, axis)
    found = mean_and_scale(panel, p + 1, workers)
    limits.require_room(f"p={p}", len(panel) * (p + len(ma) + 2) ** 2)
    summary = blank_summary(len(panel), p, len(ma))
    usable = has_result(found.status)
    for block, values in equal_blocks(panel, usable, progress):
        part = summarise(standardise(values, found, block), p, ma, workers)
        for whole, array in zip(summary, part, strict=True):
            whole[block] = array
    details = {Status.TOO_SHORT: f"p={p} needs at least {p + 1}"}
    panel._report(found.status, details)
    arrays = StatisticArrays(
        status=found.status,
        nobs=found.observed,
        centre=found.mean,
        scale=found.scale,
        **summary._asdict(),
    )
    settings = StatisticSettings(ma=tuple(ma.tolist()))
    return SufficientStatistic._make(Labels.of(panel), arrays, settings)


def read_model(p: int, ma: ArrayLike, most: int) -> tuple[int, Floats]:
    coefficients = np.atleast_1d(arguments.finite_array("ma", ma))
    if coefficients.ndim != 1:
        raise ValueError(f"ma must have shape (q,), such as [-1], but has {coefficients.shape}")
    arguments.integer("the length of ma", len(coefficients), most=limits.FITTED_Q)
    if np.abs(coefficients).max(initial=0) > 1e50:
        raise ValueError(f"ma is too large to compute with: {coefficients.tolist()}")
    return arguments.integer("p", p, most=most), np.ascontiguousarray(coefficients)


def mean_and_scale(panel: Panel, fewest: int, workers: int) -> Products:
    """Find each series' mean, scale and status."""
    found = lag_products(panel, 0, workers)
    first, end = spans(panel)
    found.reject(found.observed < end - first, Status.MISSING)
    found.reject(found.observed < fewest, Status.TOO_SHORT)
    return found


def standardise(values: Floats, found: Products, block: Integers, centre: bool = True) -> Floats:
    scale = found.scale[block, None]
    return values / scale - centre * found.mean[block, None] / scale
