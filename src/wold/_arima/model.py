"""`Arima`, the model with known coefficients."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wold._arima import information
from wold._arima.coefficients import Coefficients, read_coefficients
from wold._arima.forecast import Forecast, forecast_from_state, read_steps
from wold._arima.order import describe, read_period
from wold._arima.regressors import Exog, for_future, for_panel
from wold._arima.rows import FACTORS, empty_states, roots_beyond
from wold._base import arguments, limits, threads
from wold._base.status import Status
from wold._base.types import Codes, Floats, Seed
from wold._binding import core
from wold._panel import Panel, as_panel
from wold._panel.buffer import initial_status, series_of
from wold._results.result import Labels, require_same_names

BAD_REGRESSOR = "or a regressor is missing or infinite where there is a value"
UNKNOWN_START = "too many of the values that the differences rest on are never observed"


class Arima(Coefficients):
    """An ARIMA model with known coefficients, or a batch of them.

    With s the period and ``w = (1 - B)^d (1 - B^s)^D (x - exog @ beta)``::

        (1 - ar[0] B - ...) (1 - sar[0] B^s - ...) (w - mean)
            = (1 + ma[0] B + ...) (1 + sma[0] B^s + ...) e,   var(e) = sigma2

    One model applies to any number of series. A batch of models applies to as many series.

    Parameters
    ----------
    ar, ma, sar, sma : array_like, shape (lags,) or (models, lags)
        The AR parts must be stationary. The MA roots may lie anywhere.
    d, D : int, default 0
        How often x is differenced, at lag 1 and at the period.
    period : int, default 1
        The length of a season.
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
    """

    def __init__(
        self,
        ar: ArrayLike = (),
        ma: ArrayLike = (),
        *,
        d: int = 0,
        sar: ArrayLike = (),
        sma: ArrayLike = (),
        D: int = 0,
        period: int = 1,
        mean: ArrayLike = 0.0,
        beta: ArrayLike = (),
        sigma2: ArrayLike = 1.0,
    ) -> None:
        d = arguments.integer("d", d, most=limits.DIFFERENCES)
        D = arguments.integer("D", D, most=limits.SEASONAL_DIFFERENCES)
        single, rows = read_coefficients(
            ar=ar, ma=ma, sar=sar, sma=sma, mean=mean, beta=beta, sigma2=sigma2
        )
        p, q, P, Q = (rows[name].shape[1] for name in FACTORS)
        period = read_period(period, P, D, Q)
        if (rows["sigma2"] < 0).any():
            raise ValueError(f"sigma2 cannot be negative, but is {rows['sigma2'].min()}")
        for name, difference in ("ar", "d"), ("sar", "D"):
            stationary = roots_beyond(rows[name], FACTORS[name], 1)
            if not stationary.all():
                raise ValueError(
                    f"{name}={rows[name][stationary.argmin()].tolist()} is not stationary: it has "
                    "a root on or inside the unit circle. For a root at 1, difference the series "
                    f"with {difference}"
                )
        count = len(rows["mean"])
        rows["sigma"] = np.sqrt(rows["sigma2"])
        rows["status"] = np.zeros(count, np.int32)
        rows["orders"] = np.tile(np.array([p, d, q, P, D, Q], np.int32), (count, 1))
        shared = {"period": period, "differences": (d, D), "exog_names": None}
        self.__setstate__((Labels(single), rows, shared))

    @property
    def d(self) -> Any:
        """How often the series is differenced at lag 1; an array for a batch from `auto_arima`."""
        known = self._shared["differences"]
        return known[0] if known else self._show(self._rows["orders"][:, 1])

    @property
    def D(self) -> Any:
        """How often the series is differenced at the period."""
        known = self._shared["differences"]
        return known[1] if known else self._show(self._rows["orders"][:, 4])

    @property
    def period(self) -> int:
        """The length of a season."""
        return int(self._shared["period"])

    @property
    def sigma2(self) -> Any:
        """The variance of the innovations."""
        return self._field("sigma2")

    def loglik(
        self, x: Any, *, exog: Any = None, axis: int = -1, workers: int = 1, progress: bool = False
    ) -> Any:
        """Return the exact Gaussian log-likelihood of the differenced series.

        The arguments are those of `fit_arima`.

        Examples
        --------
        >>> from wold import Arima
        >>> round(Arima(ar=[0.5]).loglik([0.0, 1.0]), 4)
        -2.4817
        """
        panel = as_panel(x, axis)
        loglik = self._loglik(panel, np.zeros(len(panel), np.int32), workers, progress, exog)
        return loglik.item() if panel._single else loglik

    def residuals(
        self, x: Any, *, exog: Any = None, axis: int = -1, workers: int = 1, progress: bool = False
    ) -> Any:
        """Return each value less its exact prediction from the values before it.

        They line up with `x`: with the rows of a Series or a frame as they were given, and with the
        values of a `Panel`. A frame gives a row for each series. Padding, gaps and the values that
        start the differences get NaN. The residuals are not standardised, so the first few vary
        more than the innovations do.

        Examples
        --------
        >>> from wold import Arima
        >>> Arima(ar=[0.5]).residuals([2.0, 3.0, 1.0])
        array([ 2. ,  2. , -0.5])
        """
        panel = as_panel(x, axis)
        status = self._status_for(panel)
        residuals = np.full(panel.values.size, np.nan)
        task = core.Residuals(status, *self._inputs(panel, exog), residuals)
        threads.run(task, workers, progress)
        if self._report(panel, status, 0):
            residuals[np.repeat(status >= Status.TOO_SHORT, np.diff(panel.offsets))] = np.nan
        return panel._like_input(residuals, x)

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
        """Forecast `steps` values past the end of each series.

        `exog` lines up with `x`, and `future_exog` has a row for each step.
        """
        panel = as_panel(x, axis)
        steps = read_steps(steps, len(panel), self._rows, self.period)
        status = self._status_for(panel)
        series, past, models = self._inputs(panel, exog)
        state = empty_states(self._rows["orders"], self.period, series, len(panel))
        origin = np.full(len(panel), -1, np.int64)
        threads.run(core.State(status, series, past, models, state, origin), workers, progress)
        rows = {"state": state, "status": status, "origin": origin}
        labels, dating = Labels.of(panel), panel._dating
        future = for_future(
            "future_exog", future_exog, rows, dating, steps, panel.names, self._exog
        )
        self._report(panel, status, 0)
        return forecast_from_state(labels, models, future, rows, dating, steps, workers, False)

    def simulate(self, shape: int | Sequence[int], rng: Seed = None) -> Floats:
        """Draw Gaussian series whose differences w start in their stationary distribution.

        Parameters
        ----------
        shape : int or tuple of int
            The length, or the result's shape with time last. A batch of models gives a series each.
        rng : int or numpy.random.Generator, optional
            The source of randomness.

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
        memory = self._rows["ma"].shape[1] + self.period * self._rows["sma"].shape[1]
        limits.require_room(f"shape={shape}, with its draws,", count * (2 * length + memory + 1))
        draws = np.random.default_rng(rng).standard_normal((count, length + memory))
        x = np.full((count, length), np.nan)
        status = np.broadcast_to(self._rows["status"], count).copy()
        threads.run(core.Simulate(status, self._models, x, draws))
        return x.reshape(*batch, length)

    def acovf(self, nlags: int) -> Any:
        """Return the autocovariances of the differenced series at lags 0 to `nlags`."""
        sigma = self._rows["sigma"][:, None]
        with np.errstate(over="ignore"):
            return self._drop_axis(self._by_lag(core.Acovf, nlags) * sigma * sigma)

    def psi(self, nlags: int) -> Any:
        """Return the weights, at lags 0 to `nlags`, of ``x[t] = sum(psi[k] * e[t - k])``.

        They include the differencing, as the errors of forecasts do.
        """
        return self._drop_axis(self._by_lag(core.Psi, nlags))

    def spectrum(self, freq: ArrayLike) -> Any:
        """Return the spectrum of the differenced series, ``sigma2 * |theta(z) / phi(z)|^2``.

        Here ``z = exp(-2 pi i freq)``, with `freq` in cycles per sample. White noise has the
        level `sigma2`.

        Examples
        --------
        >>> from wold import Arima
        >>> Arima(ar=[0.5]).spectrum([0, 0.25])
        array([4. , 0.8])
        """
        z = np.exp(-2j * np.pi * arguments.finite_array("freq", freq))
        rows, evaluate = self._rows, np.polynomial.polynomial.polyval
        gain = 1.0
        with np.errstate(all="ignore"):
            for ar, ma, at in (
                (rows["ar"], rows["ma"], z),
                (rows["sar"], rows["sma"], z**self.period),
            ):
                phi, theta = information.polynomials(ar, ma)
                gain = gain * np.abs(evaluate(at, theta.T) / evaluate(at, phi.T))
            return self._drop_axis((np.transpose(gain) ** 2 * rows["sigma2"]).T)

    def information(self) -> Any:
        """Return Whittle's information matrix of (ar, ma, sar, sma), per observation.

        It is half the mean over frequency of the outer product of the gradient of the log
        spectrum. Its inverse over n is the covariance matrix of the estimates in large samples.
        It is NaN unless the MA roots lie outside the unit circle.

        Examples
        --------
        >>> from wold import Arima
        >>> 1 / Arima(ma=[0.5]).information()
        array([[0.75]])
        """
        ar, ma, sar, sma = (self._rows[name] for name in FACTORS)
        return self._drop_axis(information.information(ar, ma, sar, sma, self.period))

    def __repr__(self) -> str:
        if not self._labels.single:
            return f"Arima({len(self):,} models, up to {self._description})"
        fields = {"ar": self.ar.tolist(), "ma": self.ma.tolist(), "d": self.d}
        if self.period > 1:
            fields |= {"sar": self.sar.tolist(), "sma": self.sma.tolist(), "D": self.D}
            fields["period"] = self.period
        fields["mean"] = self.mean
        if self.beta.size:
            fields["beta"] = self.beta.tolist()
        listed = ", ".join(f"{name}={value}" for name, value in fields.items())
        return f"Arima({listed}, sigma2={self.sigma2})"

    @property
    def _order(self) -> tuple[int, int, int]:
        """The degrees of the AR, differencing and MA polynomials, multiplied out."""
        p, d, q, P, D, Q = self._rows["orders"].max(axis=0, initial=0).tolist()
        return p + self.period * P, d + self.period * D, q + self.period * Q

    @property
    def _description(self) -> str:
        return describe(self._rows["orders"].max(axis=0, initial=0).tolist(), self.period)

    @property
    def _models(self) -> core.Models:
        return core.Models(self._rows, self.period)

    @property
    def _exog(self) -> Exog:
        return Exog(self._rows["beta"].shape[1], self._shared["exog_names"])

    def _inputs(
        self, panel: Panel, exog: Any
    ) -> tuple[core.Series, core.Regressors | None, core.Models]:
        return series_of(panel), for_panel(exog, panel, self._exog).for_core, self._models

    def _drop_axis(self, rows: Floats) -> Any:
        return rows[0] if self._labels.single else rows

    def _by_lag(self, task: type[core.ModelRows], nlags: int) -> Floats:
        nlags = arguments.integer("nlags", nlags, most=limits.LAGS)
        limits.require_room(f"nlags={nlags} for {len(self):,} models", len(self) * (nlags + 1))
        out = np.full((len(self), nlags + 1), np.nan)
        threads.run(task(self._rows["status"].copy(), self._models, out))
        return out

    def _loglik(
        self, panel: Panel, path: Codes, workers: int, progress: bool, exog: Any = None
    ) -> Floats:
        """`path` holds the wold_path to begin with for each series, and gets the one taken."""
        status = self._status_for(panel)
        loglik = np.full(len(panel), np.nan)
        threads.run(
            core.Loglik(status, *self._inputs(panel, exog), path, loglik), workers, progress
        )
        self._report(panel, status, 1)
        return loglik

    def _status_for(self, panel: Panel, argument: str = "x") -> Codes:
        """Check that `panel` suits these models, and mark the series that cannot have a result."""
        if self._labels.single and self._rows["status"][0]:
            raise ValueError(
                f"there is no model: its fit ended as {Status(self._rows['status'][0])}"
            )
        if not self._labels.single:
            if len(panel) != len(self):
                raise ValueError(
                    f"there are {len(self)} models but {argument} holds {len(panel)} series; "
                    "pass a series for each, or pick one model with [i]"
                )
            require_same_names(self.names, panel.names, f"the models and {argument}")
        status: Codes = np.maximum(initial_status(panel), self._rows["status"])
        return status

    def _report(self, panel: Panel, status: Codes, differences_needed: int) -> bool:
        """Return whether any series has no result."""
        if not np.count_nonzero(status):
            return False
        fewest = max(self._order[1] + differences_needed, 1)
        details = {
            Status.TOO_SHORT: f"this needs at least {fewest} for {self._description}",
            Status.MISSING: UNKNOWN_START,
        }
        if self._exog.number:
            details[Status.NON_FINITE] = BAD_REGRESSOR
        # A model from a fit with no result has been reported already.
        news = np.where(self._rows["status"], 0, status)
        panel._report(news, details)
        return True
