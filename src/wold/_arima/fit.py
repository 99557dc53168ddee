"""`ArimaFit`, the result of `fit_arima`."""

import itertools
import os
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wold._arima.boxcox import for_each_value, restored, transformed
from wold._arima.coefficients import Coefficients
from wold._arima.diagnostics import Diagnostics, diagnose
from wold._arima.forecast import Forecast, forecast_from_state
from wold._arima.horizon import SeriesEnds, read_steps
from wold._arima.inference import Criteria, Inference
from wold._arima.model import Arima
from wold._arima.order import COLUMN, REGULAR_COLUMNS, SEASONAL_COLUMNS, describe
from wold._arima.records import ArimaSettings, FitArrays, FitSettings, sigma2_of
from wold._arima.regressors import RegressorColumns, for_future
from wold._arima.seasons import seasons_in, suffixes
from wold._arima.states import empty_states_after
from wold._base import arguments, threads
from wold._base.status import Status
from wold._base.types import Floats
from wold._binding import core
from wold._panel import Panel, as_panel, as_rows, as_sequel
from wold._panel.buffer import initial_status
from wold._results import tables, wald
from wold._results.base import ResultWithStatus
from wold._results.field_types import FloatOrArray, IntOrArray

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_METHODS = {"exact": "exact maximum likelihood", "whittle": "Whittle's estimator"}


class ArimaFit(Coefficients[FitArrays, FitSettings], ResultWithStatus[FitArrays, FitSettings]):
    """ARIMA models fitted to one series or a batch.

    For a batch, each field has a leading axis of series. ``fit[i]`` picks by position and
    ``fit.sel(name)`` by name. A fit keeps the end state that forecasts need, not the data.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.6]).simulate((3, 2000), rng=0)
    >>> fit = wold.fit_arima(wold.Panel(x, names=["a", "b", "c"]), (1, 0, 0))
    >>> fit
    ArimaFit(order=(1, 0, 0), 3 series: 3 OK)
    >>> fit.stderr.shape
    (3, 2)
    >>> fit.sel("b").forecast(12).mean.shape
    (12,)
    """

    @property
    def order(self) -> Any:
        """The tuple (p, d, q); for a batch from `auto_arima`, an array shaped (series, 3)."""
        if self._settings.order is not None:
            return self._settings.order
        orders = self._arrays.orders[:, REGULAR_COLUMNS]
        return tuple(orders[0].tolist()) if self._labels.single else orders

    @property
    def seasonal_order(self) -> Any:
        """The tuple (P, D, Q, period), or None if there is no season.

        For a batch from `auto_arima`, it is an array shaped (series, 4). If the seasons were given
        as a list, it is a tuple of such tuples, or an array shaped (series, seasons, 4).
        """
        settings = self._settings
        if settings.order is not None or settings.period == 1:
            return settings.seasonal_order
        shape = len(self), len(settings.periods)
        orders = np.empty((*shape, 4), np.int64)
        orders[:, :, :3] = self._arrays.orders[:, SEASONAL_COLUMNS].reshape(*shape, 3)
        orders[:, :, 3] = settings.periods
        if self._labels.single:
            seasons = tuple(map(tuple, orders[0].tolist()))
            return seasons if settings.has_season_axis else seasons[0]
        return self._show_array(orders if settings.has_season_axis else orders[:, 0])

    @property
    def exog_dropped(self) -> NDArray[np.bool_]:
        """Whether `auto_arima` left each regressor out, shaped like `beta`.

        A dropped regressor has 0 in `beta` and is not counted by the criteria. Forecasts and
        updates still take all the columns.
        """
        return self._show_array(self._arrays.dropped_regressors)

    @property
    def boxcox(self) -> FloatOrArray | None:
        """The power of each series' Box-Cox transformation, or None if none was asked for.

        With one, the coefficients, `sigma2`, `loglik`, the criteria, `residuals` and `model` are
        those of the transformed series.
        """
        powers = self._arrays.boxcox
        return None if powers is None else self._show_float(powers)

    @property
    def sigma2(self) -> FloatOrArray:
        """The variance of the innovations that maximises the likelihood, one per series."""
        return self._show_float(self._sigma2)

    @property
    def loglik(self) -> FloatOrArray:
        """The exact Gaussian log-likelihood of each differenced series; infinite if CONSTANT."""
        return self._show_float(self._arrays.loglik)

    @property
    def nobs(self) -> IntOrArray:
        """How many values each likelihood has: the observed, less those lost to differencing."""
        return self._show_int(self._arrays.nobs)

    @property
    def aic(self) -> FloatOrArray:
        """``-2 loglik + 2 k`` for each series, where k counts its `params` and `sigma2`."""
        return self._show_float(self._inference.criteria.aic)

    @property
    def aicc(self) -> FloatOrArray:
        """``aic + 2 k (k + 1) / (nobs - k - 1)`` for each series; infinite if ``nobs <= k + 1``."""
        return self._show_float(self._inference.criteria.aicc)

    @property
    def bic(self) -> FloatOrArray:
        """``-2 loglik + k log(nobs)`` for each series."""
        return self._show_float(self._inference.criteria.bic)

    @property
    def param_names(self) -> tuple[str, ...]:
        """The names of `params`: "ar1", ..., "ma1", ..., "sar1", ..., "mean" and the regressors.

        Several seasons follow one another, with the period in their names, as in "sma1_24". Only
        what was estimated is listed. After `auto_arima`, a series whose model lacks one of them has
        0 for it and for its standard error.
        """
        return self._inference.param_names

    @property
    def params(self) -> Floats:
        """The estimates that `param_names` lists, shaped (params,) or (series, params)."""
        return self._show_array(self._inference.params)

    @property
    def stderr(self) -> Floats:
        """The standard errors of `params`, in the same shape; see `cov`."""
        return self._show_array(self._inference.stderr)

    @cached_property
    def pvalues(self) -> Floats:
        """The two-sided p-value of each of `params` against 0, by the normal law.

        It is NaN where `stderr` is, and for a parameter that a series' own model lacks. It does not
        allow for `auto_arima` having chosen the model on the same values.
        """
        return self._show_array(wald.pvalues(self._inference.params, self._inference.stderr))

    def interval(self, level: float = 0.95) -> tuple[Floats, Floats]:
        """Return confidence intervals for `params`: ``params -/+ z * stderr``.

        Here z is the normal quantile at ``(1 + level) / 2``.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of each interval, between 0 and 1.

        Returns
        -------
        lower, upper : ndarray
            Each is shaped like `params`.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.6]).simulate(500, rng=0)
        >>> lower, upper = wold.fit_arima(x, (1, 0, 0)).interval(0.95)
        >>> bool(lower[0] < 0.6 < upper[0])
        True
        """
        return wald.interval(self.params, self.stderr, level)

    @cached_property
    def cov(self) -> Floats:
        """The covariance matrix of `params`, shaped (params, params) or (series, params, params).

        For the lags it is the inverse of Whittle's information matrix over `nobs`. It is NaN for
        a polynomial with a root within 1e-4 of the unit circle, and infinite if two share a
        root. The mean and beta are uncorrelated with them, and have their generalised least squares
        covariances.
        """
        return self._show_array(self._inference.covariance())

    @cached_property
    def model(self) -> Arima:
        """The fitted models as an `Arima`, to apply to other data or to simulate from."""
        asked = self._settings
        each_D = tuple(D for _, D, _, _ in seasons_in(asked.seasonal_order))
        D = each_D if asked.has_season_axis else sum(each_D)
        settings = ArimaSettings(
            period=asked.period,
            differences=None if asked.order is None else (asked.order[1], D),
            exog_names=asked.exog_names,
        )
        return Arima._from_estimates(self._labels, self._arrays, settings)

    def forecast(
        self, steps: int, *, exog: Any = None, workers: int = 1, progress: bool = False
    ) -> Forecast:
        """Forecast the values that follow the last one of each series, on its original scale.

        Parameters
        ----------
        steps : int
            How many values to forecast.
        exog : array_like, frame or list, optional
            The future values of the regressors, with a row for each step, if the fit has any.
        workers, progress
            As for `fit_arima`.

        Returns
        -------
        Forecast
            The conditional means given the observed values, and their standard errors. Under
            `boxcox`, the medians and quantiles of the transformed series, transformed back.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.6]).simulate(500, rng=0)
        >>> fit = wold.fit_arima(x, (1, 0, 0))
        >>> forecast = fit.forecast(12)
        >>> forecast.origin, forecast.mean.shape
        (499, (12,))
        """
        arrays, periods = self._arrays, self._settings.periods
        steps = read_steps(steps, len(arrays.status), arrays, periods)
        ends = SeriesEnds(arrays.status, arrays.origin, arrays.state, self._dating)
        future = None
        if exog is not None or arrays.regressor_count:
            columns = RegressorColumns(arrays.regressor_count, self._settings.exog_names)
            future = for_future("exog", exog, ends, steps, self.names, columns)
        return forecast_from_state(
            self._labels, arrays, periods, future, ends, steps, workers, progress, arrays.boxcox
        )

    def residuals(
        self, x: Any, *, exog: Any = None, axis: int = -1, workers: int = 1, progress: bool = False
    ) -> Any:
        """Return each value of `x` less its exact prediction from the values before it.

        Parameters
        ----------
        x : array_like, list of array_like, Series, frame or Panel
            The series, which a fit does not keep. A batch needs one for each of its models.
        exog : array_like, frame or list, optional
            The regressors, with a row for each time step of `x`, if the model has any.
        axis, workers, progress
            As for `fit_arima`.

        Returns
        -------
        ndarray or list of ndarray
            They line up with `x`; see `Arima.residuals`. Under `boxcox` they are those of the
            transformed series.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.6]).simulate(500, rng=0)
        >>> fit = wold.fit_arima(x, (1, 0, 0))
        >>> fit.residuals(x).shape
        (500,)
        """
        panel = self._transformed(as_panel(x, axis))
        return panel._like_input(self._residuals(panel, exog, workers, progress), x)

    def fitted(
        self, x: Any, *, exog: Any = None, axis: int = -1, workers: int = 1, progress: bool = False
    ) -> Any:
        """Return the exact prediction of each value of `x` from the values before it.

        Parameters
        ----------
        x, exog, axis, workers, progress
            As for `residuals`.

        Returns
        -------
        ndarray or list of ndarray
            On the scale of `x`, also under `boxcox`. They line up with `x` as `residuals` do, and
            are NaN where those are.

        Examples
        --------
        >>> import wold
        >>> x = [3.0, 5.0, 4.0, 6.0]
        >>> wold.fit_arima(x, (0, 1, 0), include_mean=True).fitted(x)
        array([nan,  4.,  6.,  5.])
        """
        panel, powers = self._transformed(as_panel(x, axis)), self._arrays.boxcox
        fitted = panel.values - self._residuals(panel, exog, workers, progress)
        if powers is not None:
            fitted = restored(fitted, for_each_value(powers, panel))
        return panel._like_input(fitted, x)

    def diagnose(
        self,
        x: Any,
        *,
        exog: Any = None,
        lags: int | None = None,
        axis: int = -1,
        workers: int = 1,
        progress: bool = False,
    ) -> Diagnostics:
        """Test the standardised residuals: by Ljung-Box, by Jarque-Bera, and for ARCH.

        Each residual is divided by its own standard deviation, which is larger at the start and
        after a gap. Ljung-Box uses the pairs that exist, and the others close up the gaps.

        Parameters
        ----------
        x : array_like, list of array_like, Series, frame or Panel
            The series that were fitted, which a fit does not keep.
        lags : int, optional
            The highest lag of Ljung-Box. With k AR and MA coefficients and n residuals, the default
            is ``k + min(10, n // 5)``, or ``min(2 period, n // 5)`` if that is more.
        exog, axis, workers, progress
            As for `residuals`.

        Returns
        -------
        Diagnostics
            With `ljung_box`, `jarque_bera` and `arch`, each with a `_pvalue`, and `misfit`, by
            which to sort a batch.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[[0.6, 0], [0.3, 0.4]]).simulate(500, rng=0)
        >>> wold.fit_arima(x, (1, 0, 0)).diagnose(x).ljung_box_pvalue < 0.001
        array([False,  True])
        """
        panel = self._transformed(as_panel(x, axis))
        model_df = self._inference.lag_is_estimated.sum(axis=1, dtype=np.int64)
        return diagnose(self.model, self._arrays, model_df, panel, exog, lags, workers, progress)

    def update(
        self,
        new: Any,
        *,
        exog: Any = None,
        axis: int = -1,
        workers: int = 1,
        progress: bool = False,
    ) -> "ArimaFit":
        """Return this fit advanced over new values, at a cost that depends only on their number.

        The coefficients stay as they are, and so do `loglik`, `nobs` and the other figures of the
        sample that they were estimated on.

        Parameters
        ----------
        new : array_like, list of array_like, Series, frame or Panel
            What follows each series' last value, in the order of the fit. Every NaN is a gap, also
            at the ends. A batch takes one new value a series as an array of shape (series, 1).
            If the fit and `new` both have time stamps, the new ones must continue the fit's grid:
            holes become gaps, and a stamp that is off the grid or not new gives BAD_TIME.
        exog : array_like, optional
            The regressors, lined up with `new`.
        axis, workers, progress
            As for `fit_arima`.

        Returns
        -------
        ArimaFit
            A new fit, whose forecasts start after `new`.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.6]).simulate(500, rng=0)
        >>> fit = wold.fit_arima(x[:400], (1, 0, 0)).update(x[400:])
        >>> fit.forecast(1).origin
        499
        """
        if axis == -1 and isinstance(new, np.ndarray) and new.shape == (len(self), 1):
            axis = 1
        if isinstance(new, np.ndarray) and new.ndim == 0:
            new = new.reshape(1)
        new, dating = [new] if np.isscalar(new) else new, self._dating
        given = as_rows(new, axis) if dating else None
        panel = Panel._of(given) if given else as_panel(new, axis)
        if len(panel) != len(self):
            raise ValueError(
                f"the fit is of {len(self)} series but new holds {len(panel)}; "
                f"one new value for each has the shape ({len(self)}, 1)"
            )
        model, before = self.model, self._arrays
        status = model._status_for(panel, "new")
        if dating and given:
            given = given._replace(names=given.names or self.names)
            panel = as_sequel(given, dating, before.origin, status != Status.OK)
            status = np.maximum(status, initial_status(panel))
        series, regressors, models = model._inputs(transformed(panel, before.boxcox), exog)
        state = empty_states_after(before.state, series)
        task = core.Update(status, series, regressors, models, before.state, state)
        threads.run(task, workers, progress)
        after = before.replace(state=state, origin=before.origin + np.diff(panel.offsets))
        if model._report(panel, status, transformed=before.boxcox is not None):
            after = after.take(np.arange(len(self)))  # a copy, which is writable
            np.maximum(status, after.status, out=after.status)
            after.erase_failures()
        return self._make(self._labels, after, self._settings, dating)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the whole fit to one file, which `wold.load` reads.

        The file holds no pickle and no data, and replaces an earlier one only once it is complete.

        Parameters
        ----------
        path : str or path-like
            Where to write. By convention the name ends in ".wold". A pipe or a device is written
            to, and a symbolic link is followed.

        Raises
        ------
        TypeError
            If a series' name is not text, a number, a date, a time or a tuple of those.

        Examples
        --------
        >>> import tempfile, wold
        >>> x = wold.Arima(ar=[0.6]).simulate(500, rng=0)
        >>> fit = wold.fit_arima(x, (1, 0, 0))
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     fit.save(f"{folder}/fit.wold")
        ...     wold.load(f"{folder}/fit.wold").loglik == fit.loglik
        True
        """
        from wold._arima import storage  # noqa: PLC0415 (loads on first use)

        contents = storage.SavedFit(self._labels, self._arrays, self._settings, self._dating)
        storage.write(contents, path)

    def to_frame(self, *, backend: str | None = None) -> Any:
        """Return a table with a row for each series.

        Parameters
        ----------
        backend : {"pandas", "polars", "pyarrow"}, optional
            The library of the frame. By default that of the input, or else any that is installed.

        Returns
        -------
        frame
            The columns are series, status, nobs, ar1, ..., ma1, ..., sar1, ..., sma1, ..., mean,
            the regressors, sigma2, loglik, aic, aicc, bic, and then ar1_stderr and so on. After
            `auto_arima` the orders come before ar1, and any boxcox follows nobs. With several
            seasons, the names of each end in its period, as in P_24 and sma1_24.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.6]).simulate(500, rng=0)
        >>> fit = wold.fit_arima(x, (1, 0, 0))
        >>> list(fit.to_frame(backend="pandas").columns[:5])
        ['series', 'status', 'nobs', 'ar1', 'mean']
        """
        columns = self._columns()
        for k, name in enumerate(self.param_names):
            columns[f"{name}_stderr"] = self._inference.stderr[:, k].copy()
        return tables.to_frame(columns, backend, self._labels)

    def summary(self, level: float = 0.95) -> str:
        """Return a text table of the estimates.

        For one series it has their standard errors, p-values and intervals too. For a batch it
        shows the first 20 series.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals, between 0 and 1.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.6]).simulate(500, rng=0)
        >>> fit = wold.fit_arima(x, (1, 0, 0))
        >>> fit.summary().splitlines()[0]
        'ARIMA(1,0,0) by exact maximum likelihood'
        """
        level = arguments.probability("level", level)
        title = f"{self._description} by {_METHODS[self._settings.method]}"
        if self._labels.single:
            name = "" if self.names is None else f"{self.names[0]}: "
            estimates = wald.summary_rows(self.param_names, self.params, self.stderr, level)
            figures: dict[str, object] = {
                "status": self.status,
                "nobs": self.nobs,
                "sigma2": self.sigma2,
            }
            if self.boxcox is not None:
                figures["boxcox"] = self.boxcox
            figures |= {key: f"{getattr(self, key):.3f}" for key in ("loglik", *Criteria._fields)}
            blocks: list[Any] = [estimates, list(figures.items())]
            if dropped := self._inference.dropped_names:
                blocks.append([("dropped", ", ".join(dropped))])
            return tables.Text("\n\n".join([name + title, *map(tables.text_table, blocks)]))

        return tables.batch_summary(
            title,
            self,
            lambda fit: {k: v for k, v in fit._columns().items() if k not in ("aicc", "bic")},
        )

    def plot(self, x: Any, *, exog: Any = None, axis: int = -1) -> "Figure":
        """Draw diagnostics of the standardised residuals. Needs the extra "plot".

        The panels show them over time, their autocorrelations with a Ljung-Box test, and their
        quantiles against the normal ones.

        Parameters
        ----------
        x : array_like, list of array_like, Series, frame or Panel
            The series, which a fit does not keep. A batch needs one for each of its models.
        exog : array_like, frame or list, optional
            The regressors, with a row for each time step of `x`, if the model has any.
        axis : int, default -1
            The axis of a 2-D `x` along which time runs.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.6]).simulate(500, rng=0)
        >>> fit = wold.fit_arima(x, (1, 0, 0))
        >>> figure = fit.plot(x)
        """
        from wold import _plots  # noqa: PLC0415 (loads matplotlib)

        return _plots.diagnostics(self, x, exog=exog, axis=axis)

    def __repr__(self) -> str:
        if self._orders_vary:
            orders = "automatic orders"
        else:
            orders = f"order={self.order}"
            if self._settings.period != 1:
                orders += f", seasonal_order={self.seasonal_order}"
        if self.boxcox is not None:
            orders += f", boxcox={self.boxcox:g}" if self._labels.single else ", boxcox"
        if not self._labels.single:
            return f"ArimaFit({orders}, {self._count_statuses()})"
        values = {**dict(zip(self.param_names, self.params, strict=True)), "sigma2": self.sigma2}
        listed = ", ".join(f"{name}={value:.5g}" for name, value in values.items())
        return f"ArimaFit({orders}, {listed}, loglik={self.loglik:.3f}, status={self.status})"

    @property
    def _orders_vary(self) -> bool:
        """Whether this is a batch from `auto_arima`, in which each series has its own orders."""
        return self._settings.order is None and not self._labels.single

    @property
    def _description(self) -> str:
        if self._orders_vary:
            return "ARIMA with automatic orders"
        return describe(self.order, seasons_in(self.seasonal_order))

    @cached_property
    def _sigma2(self) -> Floats:
        return sigma2_of(self._arrays.sigma)

    @cached_property
    def _inference(self) -> Inference:
        return Inference(self._arrays, self._settings)

    def _transformed(self, panel: Panel) -> Panel:
        """Return the series on the scale that `model` describes."""
        if self._arrays.boxcox is not None:
            self.model._status_for(panel)  # checks that there is a series for each power
        return transformed(panel, self._arrays.boxcox)

    def _residuals(self, panel: Panel, exog: Any, workers: int, progress: bool) -> Floats:
        """Return the residuals of series that are `_transformed` already."""
        is_transformed = self._arrays.boxcox is not None
        return self.model._residuals(panel, exog, workers, progress, transformed=is_transformed)

    def _columns(self) -> dict[str, Any]:
        """Return the columns of `to_frame`, except the standard errors."""
        arrays, inference = self._arrays, self._inference
        numbers: dict[str, Any] = {"nobs": arrays.nobs}
        if arrays.boxcox is not None:
            numbers["boxcox"] = arrays.boxcox
        if self._settings.order is None:
            numbers |= zip("pdq", arrays.orders[:, REGULAR_COLUMNS].T, strict=True)
            periods = self._settings.periods
            for s, suffix in enumerate(suffixes(periods)):
                for name, columns in ("P", COLUMN.P), ("D", COLUMN.D), ("Q", COLUMN.Q):
                    if periods[s] > 1:
                        numbers[name + suffix] = arrays.orders[:, columns][:, s]
        shown = inference.is_parameter.copy()
        shown[-1 - arrays.regressor_count :] = True  # the mean and beta, even where they are 0
        candidates = zip(inference.candidate_names, inference.candidates.T, strict=True)
        numbers |= itertools.compress(candidates, shown)
        numbers |= {"sigma2": self._sigma2, "loglik": arrays.loglik, **inference.criteria._asdict()}
        labels = {"series": self._series_labels, "status": self._status_names}
        return labels | {name: column.copy() for name, column in numbers.items()}
