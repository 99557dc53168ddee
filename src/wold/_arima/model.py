"""`Arima`, the model with known coefficients."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Self, cast

import numpy as np
from numpy.typing import ArrayLike

from wold._arima import information
from wold._arima.boxcox import OUT_OF_DOMAIN
from wold._arima.coefficients import Coefficients, orders_by_season, read_coefficients
from wold._arima.forecast import Forecast, forecast_from_state
from wold._arima.horizon import SeriesEnds, read_steps
from wold._arima.order import COLUMN, Orders, describe
from wold._arima.polynomials import AR, lag_polynomials, roots_beyond
from wold._arima.records import ArimaArrays, ArimaSettings, Factor, ModelArrays, sigma2_of
from wold._arima.regressors import RegressorColumns, for_future, for_panel
from wold._arima.seasons import check_seasons, periods_in, read_period, read_seasonal_differences
from wold._arima.states import empty_states
from wold._base import arguments, limits, threads
from wold._base.status import Status, has_result
from wold._base.types import Codes, Floats, Seed
from wold._binding import core
from wold._panel import Panel, as_panel
from wold._panel.buffer import initial_status, series_of
from wold._results.base import Labels, require_same_names
from wold._results.field_types import FloatOrArray, IntOrArray

# These are added to the messages for NON_FINITE and for MISSING.
BAD_REGRESSOR = "or a regressor is missing or infinite where there is a value"
UNKNOWN_START = "too many of the values that the differences rest on are never observed"


class Arima(Coefficients[ArimaArrays, ArimaSettings]):
    """An ARIMA model with known coefficients, or a batch of them.

    With s the period and ``w = (1 - B)^d (1 - B^s)^D (x - exog @ beta)``::

        (1 - ar[0] B - ...) (1 - sar[0] B^s - ...) (w - mean)
            = (1 + ma[0] B + ...) (1 + sma[0] B^s + ...) e,   var(e) = sigma2

    With several seasons, each has such a difference and two such factors, and all are multiplied.
    One model applies to any number of series. A batch of models applies to as many series.

    Parameters
    ----------
    ar, ma, sar, sma : array_like, shape (lags,) or (models, lags)
        The AR parts must be stationary. The MA roots may lie anywhere. If `period` is a list, sar
        and sma have a list for each season, as in ``[[0.3], []]``, or the shape
        (models, seasons, lags). Among several seasons, zeros at the end are padding.
    d, D : int, default 0
        How often x is differenced, at lag 1 and at the period. With several seasons, D is one
        number for all or a list with one for each.
    period : int or list of int, default 1
        The length of a season, or of each.
    mean : float or array_like of shape (models,), default 0
        The mean of w: a drift when d = 1.
    beta : array_like, shape (regressors,) or (models, regressors)
        The regression coefficients.
    sigma2 : float or array_like of shape (models,), default 1
        The variance of the innovations.

    Examples
    --------
    >>> from wold import Arima
    >>> model = Arima(ar=[0.5], ma=[0.25])
    >>> model.psi(3)
    array([1.    , 0.75  , 0.375 , 0.1875])
    >>> model.acovf(1)
    array([1.75 , 1.125])
    >>> Arima(sar=[[0.3], []], sma=[[-0.7], [-0.6]], D=(0, 1), period=(24, 168)).sar
    array([[0.3],
           [0. ]])
    """

    def __init__(
        self,
        ar: ArrayLike = (),
        ma: ArrayLike = (),
        *,
        d: int = 0,
        sar: ArrayLike = (),
        sma: ArrayLike = (),
        D: int | Sequence[int] = 0,
        period: int | Sequence[int] = 1,
        mean: ArrayLike = 0.0,
        beta: ArrayLike = (),
        sigma2: ArrayLike = 1.0,
    ) -> None:
        d = arguments.integer("d", d, most=limits.DIFFERENCES)
        period = read_period(period)
        listed, periods = isinstance(period, tuple), periods_in(period)
        single, (ar, ma, sar, sma, mean, beta, sigma2) = read_coefficients(
            len(periods) if listed else None,
            ar=ar,
            ma=ma,
            sar=sar,
            sma=sma,
            mean=mean,
            beta=beta,
            sigma2=sigma2,
        )
        each_D = [n or 0 for n in read_seasonal_differences(D, period)]
        if not listed:
            check_seasons([(sar.shape[1], 0, sma.shape[1], max(periods, default=1))])
            sar, sma = (array[:, None][:, : len(periods)] for array in (sar, sma))
        seasons = zip(orders_by_season(sar), each_D, orders_by_season(sma), periods, strict=True)
        orders = Orders(ar.shape[1], d, ma.shape[1], tuple(seasons))
        check_seasons(orders.seasons)
        if (sigma2 < 0).any():
            raise ValueError(f"sigma2 cannot be negative, but is {sigma2.min()}")
        _require_stationary("ar", ar, "d")
        for of_season in sar.swapaxes(0, 1):
            _require_stationary("sar", of_season, "D")
        arrays = ArimaArrays(
            status=np.zeros(len(mean), np.int32),
            orders=orders.for_each(len(mean)),
            ar=ar,
            ma=ma,
            sar=sar,
            sma=sma,
            mean=mean,
            beta=beta,
            sigma=np.sqrt(sigma2),
            sigma2=sigma2,
        )
        differences = d, (tuple(each_D) if listed else sum(each_D))
        settings = ArimaSettings(period=period, differences=differences, exog_names=None)
        self.__setstate__((Labels(single), arrays, settings, None))

    @classmethod
    def _from_estimates(cls, labels: Labels, fitted: ModelArrays, settings: ArimaSettings) -> Self:
        """Return the models of a fit. A fit's status is kept only if it has no result."""
        arrays = ArimaArrays(
            status=fitted.status * ~has_result(fitted.status),
            orders=fitted.orders,
            ar=fitted.ar,
            ma=fitted.ma,
            sar=fitted.sar,
            sma=fitted.sma,
            mean=fitted.mean,
            beta=fitted.beta,
            sigma=fitted.sigma,
            sigma2=sigma2_of(fitted.sigma),
        )
        return cls._make(labels, arrays, settings)

    @property
    def d(self) -> IntOrArray:
        """How often the series is differenced at lag 1.

        It is an int, or for a batch from `auto_arima` an array with one per series.
        """
        if given := self._settings.differences:
            return cast(IntOrArray, given[0])
        return self._show_int(self._arrays.orders[:, COLUMN.d])

    @property
    def D(self) -> Any:
        """How often the series is differenced at the period; an int or an array, like `d`.

        If the seasons were given as a list, it is a tuple, or an array shaped (series, seasons).
        """
        if given := self._settings.differences:
            return given[1]
        by_season = self._arrays.orders[:, COLUMN.D]
        if not self._settings.has_season_axis:
            return self._show_int(by_season.sum(axis=1, dtype=np.int32))
        return tuple(by_season[0].tolist()) if self._labels.single else by_season

    @property
    def period(self) -> Any:
        """The length of a season, which all models of a batch share; 1 if there is none.

        If the seasons were given as a list, it is a tuple.
        """
        return self._settings.period

    @property
    def sigma2(self) -> FloatOrArray:
        """The variance of the innovations, one per model."""
        return self._show_float(self._arrays.sigma2)

    def loglik(
        self, x: Any, *, exog: Any = None, axis: int = -1, workers: int = 1, progress: bool = False
    ) -> FloatOrArray:
        """Return the exact Gaussian log-likelihood of the differenced series.

        With u the one-step prediction errors and v their variances, it is
        ``-sum(log(2 pi v) + u**2 / v) / 2`` over the observed values.

        Parameters
        ----------
        x : array_like, list of array_like, Series, frame or Panel
            One series or many; see `Panel`. A batch of models needs one series for each model.
        exog : array_like, frame or list, optional
            The regressors, with a row for each time step of `x`, if the model has any.
        axis, workers, progress
            As for `fit_arima`.

        Returns
        -------
        float or ndarray
            One value for each series.

        Examples
        --------
        >>> from wold import Arima
        >>> round(Arima(ar=[0.5]).loglik([0.0, 1.0]), 4)
        -2.4817
        """
        panel = as_panel(x, axis)
        loglik = self._loglik(panel, np.zeros(len(panel), np.int32), workers, progress, exog)
        return cast(FloatOrArray, loglik.item() if panel._single else loglik)

    def residuals(
        self, x: Any, *, exog: Any = None, axis: int = -1, workers: int = 1, progress: bool = False
    ) -> Any:
        """Return each value less its exact prediction from the values before it.

        The residuals are not standardised, so the first few vary more than the innovations do.

        Parameters
        ----------
        x : array_like, list of array_like, Series, frame or Panel
            One series or many; see `Panel`. A batch of models needs one series for each model.
        exog : array_like, frame or list, optional
            The regressors, with a row for each time step of `x`, if the model has any.
        axis, workers, progress
            As for `fit_arima`.

        Returns
        -------
        ndarray or list of ndarray
            They line up with `x`: with the rows of a Series or a frame as they were given, and with
            the values of a `Panel`. A frame gives a row for each series, and series of different
            lengths give a list. Padding, gaps and the values that start the differences get NaN.

        Examples
        --------
        >>> from wold import Arima
        >>> Arima(ar=[0.5]).residuals([2.0, 3.0, 1.0])
        array([ 2. ,  2. , -0.5])
        """
        panel = as_panel(x, axis)
        return panel._like_input(self._residuals(panel, exog, workers, progress), x)

    def forecast(
        self,
        x: Any,
        steps: int,
        *,
        exog: Any = None,
        future_exog: Any = None,
        axis: int = -1,
        workers: int = 1,
        progress: bool = False,
    ) -> Forecast:
        """Forecast the values that follow the last one of each series.

        Parameters
        ----------
        x : array_like, list of array_like, Series, frame or Panel
            One series or many; see `Panel`. A batch of models needs one series for each model.
        steps : int
            How many values to forecast.
        exog : array_like, frame or list, optional
            The regressors, with a row for each time step of `x`, if the model has any.
        future_exog : array_like, frame or list, optional
            The regressors of the forecasts, with a row for each step.
        axis, workers, progress
            As for `fit_arima`.

        Returns
        -------
        Forecast
            The conditional means given the observed values, and their standard errors.

        Examples
        --------
        >>> from wold import Arima
        >>> Arima(ar=[0.5]).forecast([2.0, 3.0, 4.0], steps=3).mean
        array([2. , 1. , 0.5])
        """
        panel = as_panel(x, axis)
        steps = read_steps(steps, len(panel), self._arrays, self._settings.periods)
        status = self._status_for(panel)
        series, past, models = self._inputs(panel, exog)
        state = empty_states(self._highest_orders, series, len(panel))
        origin = np.full(len(panel), -1, np.int64)
        threads.run(core.State(status, series, past, models, state, origin), workers, progress)
        ends = SeriesEnds(status, origin, state, panel._dating)
        future = for_future("future_exog", future_exog, ends, steps, panel.names, self._exog)
        self._report(panel, status)
        labels, periods = Labels.of(panel), self._settings.periods
        return forecast_from_state(
            labels, self._arrays, periods, future, ends, steps, workers, False
        )

    def simulate(self, shape: int | Sequence[int], rng: Seed = None) -> Floats:
        """Draw Gaussian series whose differences w start in their stationary distribution.

        Parameters
        ----------
        shape : int or tuple of int
            The length, or the result's shape with time last. A batch of models gives a series each.
        rng : int or numpy.random.Generator, optional
            The source of randomness.

        Returns
        -------
        ndarray
            The series, with time on the last axis.

        Notes
        -----
        Under differencing, the values before the first are 0. Regressors are left out: add
        ``exog @ beta`` to the result.

        Examples
        --------
        >>> from wold import Arima
        >>> Arima(ar=[0.9]).simulate((3, 100), rng=0).shape
        (3, 100)
        """
        sizes = shape if isinstance(shape, (Sequence, np.ndarray)) else [shape]
        sizes = [arguments.integer("a size in shape", n, most=limits.NUMBERS) for n in sizes]
        batch = sizes[:-1]
        if not sizes or not (self._labels.single or batch in ([], [len(self)])):
            wanted = "(..., n)" if self._labels.single else f"({len(self)}, n)"
            raise ValueError(f"shape must be n or {wanted}, but is {shape}")
        if not self._labels.single:
            batch = [len(self)]
        count, length = math.prod(batch), sizes[-1]
        presample = self._presample
        limits.require_room(f"shape={shape}, with its draws,", count * (2 * length + presample + 1))
        draws = np.random.default_rng(rng).standard_normal((count, length + presample))
        x = np.full((count, length), np.nan)
        status = np.broadcast_to(self._arrays.status, count).copy()
        threads.run(core.Simulate(status, self._models, x, draws))
        return x.reshape(*batch, length)

    def acovf(self, nlags: int) -> Floats:
        """Return the autocovariances ``cov(w[t], w[t + k])`` of the differenced series, from lag 0.

        Parameters
        ----------
        nlags : int
            The highest lag.

        Returns
        -------
        ndarray
            Shaped (nlags + 1,) or (models, nlags + 1).

        Examples
        --------
        >>> from wold import Arima
        >>> Arima(ma=[0.5]).acovf(2)
        array([1.25, 0.5 , 0.  ])
        """
        sigma = self._arrays.sigma[:, None]
        with np.errstate(over="ignore"):
            return self._drop_axis(self._by_lag(core.Acovf, nlags) * sigma * sigma)

    def psi(self, nlags: int) -> Floats:
        """Return the weights of the moving-average form ``x[t] = sum(psi[k] * e[t - k])``.

        They start at lag 0 and include the differencing, as the errors of forecasts do.

        Parameters
        ----------
        nlags : int
            The highest lag.

        Returns
        -------
        ndarray
            Shaped (nlags + 1,) or (models, nlags + 1).

        Examples
        --------
        >>> from wold import Arima
        >>> Arima(ar=[0.5], d=1).psi(2)
        array([1.  , 1.5 , 1.75])
        """
        return self._drop_axis(self._by_lag(core.Psi, nlags))

    def spectrum(self, freq: ArrayLike) -> Floats:
        """Return the spectrum of the differenced series, ``sigma2 * |theta(z) / phi(z)|^2``.

        Here ``z = exp(-2 pi i freq)``, and white noise has the level `sigma2`.

        Parameters
        ----------
        freq : float or array_like
            The frequencies, in cycles per sample.

        Returns
        -------
        ndarray
            Shaped like `freq`, after an axis of models for a batch.

        Examples
        --------
        >>> from wold import Arima
        >>> Arima(ar=[0.5]).spectrum([0, 0.25])
        array([4. , 0.8])
        """
        z = np.exp(-2j * np.pi * arguments.finite_array("freq", freq))
        arrays, evaluate = self._arrays, np.polynomial.polynomial.polyval
        gain, factors = 1.0, self._factors
        with np.errstate(all="ignore"):
            for ar, ma in zip(factors[::2], factors[1::2], strict=True):
                at = z if ar.period == 1 else z**ar.period
                phi, theta = lag_polynomials(ar.coefficients, ma.coefficients)
                gain = gain * np.abs(evaluate(at, theta.T) / evaluate(at, phi.T))
            return self._drop_axis((np.transpose(gain) ** 2 * arrays.sigma2).T)

    def information(self) -> Floats:
        """Return Whittle's information matrix of (ar, ma, sar, sma), per observation.

        It is half the mean over frequency of the outer product of the gradient of the log
        spectrum. Its inverse over n is the covariance matrix of the estimates in large samples.
        It is NaN unless the MA roots lie outside the unit circle.

        Returns
        -------
        ndarray
            Shaped (k, k) or (models, k, k), where k = p + q + P + Q. Several seasons follow one
            another, each with its own P and Q.

        Examples
        --------
        >>> from wold import Arima
        >>> 1 / Arima(ma=[0.5]).information()
        array([[0.75]])
        """
        return self._drop_axis(information.information(self._factors))

    def __repr__(self) -> str:
        if not self._labels.single:
            return f"Arima({len(self):,} models, up to {self._description})"
        fields: dict[str, object] = {"ar": self.ar.tolist(), "ma": self.ma.tolist(), "d": self.d}
        if self.period != 1:
            fields |= {"sar": self.sar.tolist(), "sma": self.sma.tolist(), "D": self.D}
            fields["period"] = self.period
        fields["mean"] = self.mean
        if self.beta.size:
            fields["beta"] = self.beta.tolist()
        listed = ", ".join(f"{name}={value}" for name, value in fields.items())
        return f"Arima({listed}, sigma2={self.sigma2})"

    @cached_property
    def _highest_orders(self) -> Orders:
        return Orders.highest_in(self._arrays.orders, self._settings.periods)

    @cached_property
    def _factors(self) -> list[Factor]:
        """The lag polynomials, without the zeros that pad one season to the orders of another."""
        factors = self._arrays.factors(self._settings.periods)
        if len(self._settings.periods) > 1:
            highest = self._highest_orders.for_each(1)[0]
            factors[2:] = [
                one._replace(coefficients=one.coefficients[:, : highest[one.column]])
                for one in factors[2:]
            ]
        return factors

    @property
    def _presample(self) -> int:
        """How many innovations before the first value a simulation draws."""
        return sum(one.period * one.coefficients.shape[1] for one in self._factors[1::2])

    @property
    def _degrees(self) -> tuple[int, int, int]:
        """The highest degrees in B of the whole AR, differencing and MA polynomials."""
        return self._highest_orders.multiplied_out()

    @property
    def _description(self) -> str:
        p, d, q, seasons = self._highest_orders
        return describe((p, d, q), seasons)

    @cached_property
    def _models(self) -> core.Models:
        return core.Models(self._arrays, self._settings.periods)

    @cached_property
    def _exog(self) -> RegressorColumns:
        return RegressorColumns(self._arrays.regressor_count, self._settings.exog_names)

    def _inputs(
        self, panel: Panel, exog: Any
    ) -> tuple[core.Series, core.Regressors | None, core.Models]:
        return series_of(panel), for_panel(exog, panel, self._exog).for_core, self._models

    def _drop_axis(self, array: Floats) -> Floats:
        """Unlike `_show_array`, this leaves the result writable."""
        return array[0] if self._labels.single else array

    def _by_lag(self, task: type[core.ModelSequence], nlags: int) -> Floats:
        nlags = arguments.integer("nlags", nlags, most=limits.LAGS)
        limits.require_room(f"nlags={nlags} for {len(self):,} models", len(self) * (nlags + 1))
        out = np.full((len(self), nlags + 1), np.nan)
        threads.run(task(self._arrays.status.copy(), self._models, out))
        return out

    def _loglik(
        self, panel: Panel, path: Codes, workers: int, progress: bool, exog: Any = None
    ) -> Floats:
        """`path` holds the `wold_path` to try first for each series, and receives the one used."""
        status = self._status_for(panel)
        loglik = np.full(len(panel), np.nan)
        threads.run(
            core.Loglik(status, *self._inputs(panel, exog), path, loglik), workers, progress
        )
        self._report(panel, status, fewest_differenced=1)
        return loglik

    def _residuals(
        self,
        panel: Panel,
        exog: Any,
        workers: int = 1,
        progress: bool = False,
        variances: Floats | None = None,
        transformed: bool = False,
    ) -> Floats:
        """Return residuals lined up with the panel's values; `variances` are for sigma2 = 1."""
        status = self._status_for(panel)
        residuals = np.full(panel.values.size, np.nan)
        task = core.Residuals(status, *self._inputs(panel, exog), residuals, variances)
        threads.run(task, workers, progress)
        if self._report(panel, status, transformed=transformed):
            residuals[np.repeat(~has_result(status), np.diff(panel.offsets))] = np.nan
        return residuals

    def _status_for(self, panel: Panel, argument: str = "x") -> Codes:
        """Check that `panel` suits these models, and mark the series that cannot have a result."""
        if self._labels.single and self._arrays.status[0]:
            raise ValueError(
                f"there is no model: its fit ended as {Status(self._arrays.status[0])}"
            )
        if not self._labels.single:
            if len(panel) != len(self):
                raise ValueError(
                    f"there are {len(self)} models but {argument} holds {len(panel)} series; "
                    "pass a series for each, or pick one model with [i]"
                )
            require_same_names(self.names, panel.names, f"the models and {argument}")
        status: Codes = np.maximum(initial_status(panel), self._arrays.status)
        return status

    def _report(
        self, panel: Panel, status: Codes, fewest_differenced: int = 0, transformed: bool = False
    ) -> bool:
        """Tell the user of the series that have no result, and return whether there are any.

        `fewest_differenced` is how many values the call needs to be left after differencing.
        """
        if not np.count_nonzero(status):
            return False
        fewest = max(self._degrees[1] + fewest_differenced, 1)
        details = {
            Status.TOO_SHORT: f"this needs at least {fewest} for {self._description}",
            Status.MISSING: UNKNOWN_START,
        }
        details |= other_non_finite_causes(self._exog.number > 0, transformed)
        # A model from a fit with no result has been reported already.
        new_failures = np.where(self._arrays.status, 0, status)
        panel._report(new_failures, details)
        return True


def other_non_finite_causes(has_regressors: bool, transformed: bool) -> dict[Status, str]:
    """Return what is added to the message for NON_FINITE, if anything."""
    causes = [BAD_REGRESSOR] * has_regressors + [OUT_OF_DOMAIN] * transformed
    return {Status.NON_FINITE: "; ".join(causes)} if causes else {}


def _require_stationary(name: str, coefficients: Floats, difference: str) -> None:
    if not coefficients.size:
        return
    stationary = roots_beyond(coefficients, AR, 1)
    if not stationary.all():
        raise ValueError(
            f"{name}={coefficients[stationary.argmin()].tolist()} is not stationary: it has "
            "a root on or inside the unit circle. For a root at 1, difference the series "
            f"with {difference}"
        )
