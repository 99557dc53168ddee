"""`sufficient_statistic`."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wold._arima import Arima
from wold._arima.polynomials import AR, BOUNDARY_RADIUS, roots_beyond
from wold._base import arguments, limits
from wold._base.status import Status, report
from wold._base.types import Floats, Integers
from wold._fixed_ma.fit import FixedMaFit
from wold._fixed_ma.partials import to_ar, to_pacf
from wold._fixed_ma.search import maximise
from wold._fixed_ma.summary import Summary, blank_summary, evaluate, summarise
from wold._panel import Panel, as_panel
from wold._panel.buffer import spans
from wold._panel.lengths import equal_blocks
from wold._results.result import Labels, ResultWithStatus
from wold._second_order.products import Products, lag_products


class SufficientStatistic(ResultWithStatus):
    """All that a series says about a model with a fixed MA part; see `sufficient_statistic`."""

    @property
    def p(self) -> int:
        """The AR order."""
        return int(self._rows["opening"].shape[1])

    @property
    def ma(self) -> Floats:
        """The fixed MA coefficients."""
        return np.array(self._shared["ma"], dtype=np.float64)

    @property
    def nobs(self) -> Any:
        """The length of the series, without its padding."""
        return self._field("nobs")

    def loglik(self, ar: ArrayLike, sigma2: ArrayLike, *, mean: ArrayLike = 0.0) -> Any:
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
        """
        given = {"ar": ar, "sigma2": sigma2, "mean": mean}
        model = Arima(**{name: self._excuse_failed(name, value) for name, value in given.items()})
        if model._order[0] != self.p:
            raise ValueError(f"ar must have p={self.p} coefficients, but has {model._order[0]}")
        if not (self._labels.single or model._labels.single or len(model) == len(self)):
            raise ValueError(
                f"there are {len(model)} models for {len(self)} series; pass one, or one for each"
            )
        series, models = np.broadcast_arrays(np.arange(len(self)), np.arange(len(model)))
        known = model._arrays
        ar, sigma, mean = (a[models] for a in (known.ar, known.sigma, known.mean))
        centre, scale, n = (self._rows[name][series] for name in ("centre", "scale", "nobs"))
        with np.errstate(all="ignore"):
            offset = (mean - centre) / scale
            squares, log_det, _ = evaluate(self._summary(series), self.ma, to_pacf(ar.T), offset)
            norm = np.sqrt(squares) * (scale / sigma)
            loglik = -n * np.log(np.sqrt(2 * np.pi) * sigma) - (log_det + norm**2) / 2
        exact = (self._rows["status"][series] == Status.CONSTANT) & (offset == 0)
        loglik = np.where((sigma == 0) & (scale > 0), np.where(exact, np.inf, -np.inf), loglik)
        return loglik.item() if self._labels.single and model._labels.single else loglik

    def fit(self, *, include_mean: bool = False) -> FixedMaFit:
        """Estimate `ar` and `sigma2`, and the mean if asked, by exact maximum likelihood.

        Returns
        -------
        FixedMaFit
            With `ar`, `ma`, `mean`, `sigma2`, `loglik`, `nobs`, `status` and `model`.
        """
        include_mean = arguments.flag("include_mean", include_mean)
        centre, scale, n = (self._rows[name] for name in ("centre", "scale", "nobs"))
        status, fewest = self._rows["status"].copy(), self.p + include_mean + 1
        status[(n < fewest) & (status < Status.TOO_SHORT)] = Status.TOO_SHORT
        ar = np.full((len(self), self.p), np.nan)
        mean, sigma, loglik = np.full((3, len(self)), np.nan)
        flat = status == Status.CONSTANT
        ar[flat], mean[flat], sigma[flat], loglik[flat] = 0, centre[flat], 0, np.inf

        live = np.flatnonzero(status == Status.OK)
        centre, scale = centre[live], scale[live]
        peak = maximise(self._summary(live), self.ma, None if include_mean else -centre / scale)
        ar[live] = to_ar(peak.pacf).T
        mean[live] = centre + scale * peak.mean if include_mean else 0
        sigma[live] = scale * np.sqrt(peak.sigma2)
        loglik[live] = peak.loglik - n[live] * np.log(scale)
        status[live[~roots_beyond(ar[live], AR, BOUNDARY_RADIUS)]] = Status.BOUNDARY
        status[live[~peak.converged]] = Status.NOT_CONVERGED
        broken = live[~np.isfinite(peak.loglik)]
        status[broken] = Status.NON_FINITE
        ar[broken] = mean[broken] = sigma[broken] = loglik[broken] = np.nan

        # A series that had no statistic has been reported already.
        known = (self._rows["status"] >= Status.TOO_SHORT) & (not self._labels.single)
        details = {Status.TOO_SHORT: f"this fit needs at least {fewest}"}
        news = np.where(known, 0, status)
        report(news, single=self._labels.single, names=self.names, details=details)
        rows: dict[str, Any] = {"ar": ar, "mean": mean, "sigma": sigma, "loglik": loglik}
        rows |= {"ma": np.tile(self.ma, (len(self), 1)), "nobs": n, "status": status}
        return FixedMaFit._make(self._labels, rows)

    def __repr__(self) -> str:
        lone = self._labels.single
        rest = f"nobs={self.nobs}, status={self.status}" if lone else self._count_statuses()
        return f"SufficientStatistic(p={self.p}, ma={self.ma.tolist()}, {rest})"

    def _summary(self, series: Integers) -> Summary:
        fields = (np.moveaxis(self._rows[name][series], 0, -1).copy() for name in Summary._fields)
        return Summary._make(fields)

    def _excuse_failed(self, name: str, value: Any) -> Any:
        """Let a batch's own estimates back in, though they are NaN for series with no result."""
        failed = self._rows["status"] >= Status.TOO_SHORT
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
    found = survey(panel, p + 1, workers)
    longest = int(found.observed.max(initial=0))
    limits.require_room(f"p={p}", len(panel) * (p + len(ma) + 2) ** 2 + 4 * (p + 2) * longest)
    summary = blank_summary(len(panel), p, len(ma))
    usable = found.status < Status.TOO_SHORT
    for block, values in equal_blocks(panel, usable, progress, copies=p + 2):
        part = summarise(standardise(values, found, block), p, ma, workers)
        for whole, array in zip(summary, part, strict=True):
            whole[..., block] = array
    details = {Status.TOO_SHORT: f"p={p} needs at least {p + 1}"}
    panel._report(found.status, details)
    rows = {name: np.moveaxis(array, -1, 0) for name, array in summary._asdict().items()}
    rows |= {"centre": found.mean, "scale": found.scale}
    rows |= {"nobs": found.observed, "status": found.status}
    return SufficientStatistic._make(Labels.of(panel), rows, ma=tuple(ma.tolist()))


def read_model(p: int, ma: ArrayLike, most: int) -> tuple[int, Floats]:
    coefficients = np.atleast_1d(arguments.finite_array("ma", ma))
    if coefficients.ndim != 1:
        raise ValueError(f"ma must have shape (q,), such as [-1], but has {coefficients.shape}")
    arguments.integer("the length of ma", len(coefficients), most=limits.FITTED_Q)
    if np.abs(coefficients).max(initial=0) > 1e50:
        raise ValueError(f"ma is too large to compute with: {coefficients.tolist()}")
    return arguments.integer("p", p, most=most), coefficients


def survey(panel: Panel, fewest: int, workers: int) -> Products:
    """Find each series' mean, scale and status."""
    found = lag_products(panel, 0, workers)
    first, end = spans(panel)
    found.reject(found.observed < end - first, Status.MISSING)
    found.reject(found.observed < fewest, Status.TOO_SHORT)
    return found


def standardise(values: Floats, found: Products, block: Integers, centre: bool = True) -> Floats:
    scale = found.scale[block, None]
    return values / scale - centre * found.mean[block, None] / scale
