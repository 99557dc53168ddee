"""A fitted vector autoregression."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from wold._arima import Forecast
from wold._arima.horizon import SeriesEnds
from wold._base.types import Floats
from wold._multiple import granger
from wold._multiple.draws import least_squares_bias
from wold._multiple.effects import Effects
from wold._multiple.fit import FitSettings, MultipleFit
from wold._multiple.joint import frozen
from wold._multiple.lags import Lags, is_full, name_of
from wold._multiple.last_values import LastValues, expected_last_values
from wold._multiple.regression import invert, whitener_of
from wold._multiple.regressors import Terms
from wold._multiple.series import require_no_infinity


class VarSettings(FitSettings):
    means: Floats  # of the standardised regressors, and then of the q responses
    last_values: Floats  # (q, time), from which forecasts start: the highest lag, or more with gaps
    last_terms: Floats  # (term, time), beside them
    effects: Effects | None  # None without a trend or regressors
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
        """The c of ``x[t] = c + slope t + beta @ exog[t] + sum(ar[k - 1] @ x[t - k]) + e[t]``.

        Shape (q,).
        """
        if self._terms.number:
            return frozen(self._other_params[-len(self) :])
        centre = self._estimate.centre
        constant: Floats = centre - self._matrices.sum(axis=0) @ centre
        return frozen(constant + self._unit * self._standard_intercept)

    @cached_property
    def slope(self) -> Floats:
        """The coefficient of time, which is 1 at the first row; 0 without a trend. Shape (q,)."""
        q = len(self)
        return frozen(self._other_params[:q] if self._terms.has_trend else np.zeros(q))

    @cached_property
    def beta(self) -> Floats:
        """``beta[i, j]`` is the effect of regressor j on series i. Shape (q, regressors)."""
        return frozen(self._other_params.reshape(-1, len(self))[self._terms.has_trend : -1].T)

    def forecast(self, steps: int, *, exog: Any = None) -> Forecast:
        """Forecast `steps` values past the end, with a row for each series.

        The standard errors take the coefficients as known. If some of the last values are missing,
        the model estimates them, and the standard errors allow for that.

        Parameters
        ----------
        steps : int
            How far ahead to forecast.
        exog : array_like or frame, optional
            The future values of the regressors, with a row for each step, if the fit has any.

        Returns
        -------
        Forecast

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> fit = wold.fit_var(x, 1)
        >>> fit.forecast(12).mean.shape
        (2, 12)
        """
        steps, estimate = self._read_horizon("steps", steps), self._estimate
        inputs = self._inputs_ahead(steps)
        if exog is not None or self._terms.number:
            origin = np.full(len(self), estimate.origin)
            ends = SeriesEnds(self._arrays.status, origin, np.empty(0), estimate.dating)
            inputs[:steps] += self._shift(self._terms.ahead(exog, ends, steps, self.names))
        return self._forecast(inputs, steps)

    def residuals(self, x: Any, *, exog: Any = None, axis: int = -1) -> Any:
        """Return the one-step prediction errors for `x`, lined up with it.

        An array gives its own shape, and a frame a row for each series. A time has NaN for every
        series unless it is complete, with its regressors and all its lags.

        Parameters
        ----------
        x : array_like, frame or Panel
            q series of one length. With a trend, they must start where the fitted ones did.
        exog : array_like or frame, optional
            The regressors, with a row for each time step of `x`, if the fit has any.
        axis : int, default -1
            The axis of a 2-D array along which time runs.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> fit = wold.fit_var(x, 1)
        >>> fit.residuals(x).shape
        (2, 500)
        """
        series = self._read_same_series(x, axis, gaps=True)
        require_no_infinity(series)
        shift = self._shift(self._terms.beside(series, exog))
        errors = self._errors(self._standardise(series)) - shift[self.order :].T
        errors[:, np.isnan(errors).any(axis=0)] = np.nan
        return self._like_input(errors, series, x)

    @property
    def _title(self) -> str:
        kind = "VAR" if self._estimate.ties is None else "restricted VAR"
        method = "Yule-Walker" if self._estimate.sample.method == "yule-walker" else "least squares"
        terms = ["a trend"] * self._terms.has_trend + ["regressors"] * bool(self._terms.exog.number)
        beside = f" with {' and '.join(terms)}" if terms else ""
        return f"{kind}({name_of(self.lags)}){beside} by {method}"

    @property
    def _terms(self) -> Terms:
        effects = self._settings.effects
        return Terms() if effects is None else effects.terms

    def _shift(self, term_values: Floats) -> Floats:
        """Return what terms (term, time) add to the standardised equations, as (time, q)."""
        if (effects := self._settings.effects) is None:
            return np.zeros((term_values.shape[1], len(self)))
        return effects.shift(self._estimate.coefficients, term_values)

    @cached_property
    def _standard_intercept(self) -> Floats:
        means, q = self._settings.means, len(self)
        intercept: Floats = means[-q:] - self._estimate.coefficients @ means[:-q]
        return intercept

    @cached_property
    def _standard_mean(self) -> Floats:
        if self._terms.number:
            return np.full(len(self), np.nan)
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

    @cached_property
    def _standard_mean_cov(self) -> Floats:
        if self._terms.number:
            return np.full((len(self),) * 2, np.nan)
        return super()._standard_mean_cov

    @property
    def _other_names(self) -> list[str]:
        effects = self._settings.effects
        return super()._other_names if effects is None else effects.names(self._series_names)

    @property
    def _other_params(self) -> Floats:
        if (effects := self._settings.effects) is None:
            return super()._other_params
        return effects.standard(self._estimate.coefficients).ravel() * effects.units(self._unit)

    @property
    def _other_stderr(self) -> Floats:
        if (effects := self._settings.effects) is None:
            return super()._other_stderr
        own, by_equation = effects.inverse_gram.diagonal(), self._estimate.sigma.diagonal()
        if (whitener := self._settings.whitener) is not None:
            through_lags = ((whitener @ effects.on_lags) ** 2).sum(axis=0)
            variances = np.outer(own + through_lags, by_equation).ravel() / self.nobs
        else:
            jacobian = effects.jacobian(self._estimate.ties)
            variances = np.outer(own, by_equation).ravel() / self.nobs
            variances += (jacobian @ self._standard_cov * jacobian).sum(axis=1)
        return np.sqrt(variances) * effects.units(self._unit)

    @property
    def _other_cov(self) -> Floats:
        if (effects := self._settings.effects) is None:
            return super()._other_cov
        jacobian, units = effects.jacobian(self._estimate.ties), effects.units(self._unit)
        with_lags = jacobian @ self._standard_cov
        own = np.kron(effects.inverse_gram, self._estimate.sigma) / self.nobs
        rows = np.hstack([with_lags, own + with_lags @ jacobian.T])
        with np.errstate(over="ignore", under="ignore", invalid="ignore"):
            return rows * np.outer(units, np.append(self._param_units, units))

    def _granger(self, cause: list[int], effect: list[int]) -> tuple[float, int]:
        estimate, whitener, q = self._estimate, self._settings.whitener, len(self)
        if whitener is None:
            assert estimate.ties is not None
            assert estimate.params is not None
            slots = estimate.ties.slots[:, effect][:, :, cause]
            tested = np.unique(slots[slots > 0]) - 1
            cov = self._standard_cov[np.ix_(tested, tested)] * (self.nobs / self._residual_df)
            return granger.wald(estimate.params[tested], cov), len(tested)
        # The covariance is a Kronecker product, so each of its factors is whitened on its own.
        columns = np.add.outer(q * np.arange(len(self.lags)), cause).ravel()
        left = whitener_of(estimate.sigma[np.ix_(effect, effect)])
        right = np.linalg.qr(whitener[:, columns], mode="r")
        tested_block = left @ estimate.coefficients[effect][:, columns]
        whitened = np.linalg.solve(np.transpose(right), tested_block.T)
        return self._residual_df * float((whitened**2).sum()), whitened.size

    def _draw_errors(self, roots: Floats, rng: "np.random.Generator") -> Floats:
        if (whitener := self._settings.whitener) is None:
            return super()._draw_errors(roots, rng)
        count, q = len(roots), len(self)
        noise = rng.standard_normal((count * q, len(whitener))) @ whitener / math.sqrt(self.nobs)
        errors: Floats = roots @ noise.reshape(count, q, len(whitener))
        errors = errors.reshape(count, q, len(self.lags), q).swapaxes(1, 2)
        estimate, effects = self._estimate, self._settings.effects
        if self.lags and is_full(self.lags) and estimate.sample.method == "least-squares":
            ar, inverse_gram = estimate.polynomials()[0], whitener.T @ whitener
            of_terms = np.empty(0, np.complex128) if effects is None else effects.roots
            errors -= least_squares_bias(ar, estimate.sigma, inverse_gram, self.nobs, of_terms)
        return errors

    @cached_property
    def _last_values(self) -> LastValues:
        estimate, settings = self._estimate, self._settings
        x = (settings.last_values.T - estimate.centre) / self._unit
        if len(x) == self.order and not np.isnan(x).any():
            return LastValues(x, np.empty((*x.shape, 0)))
        shifts = np.tile(self._standard_intercept, (len(x), 1))
        sigmas = np.tile(estimate.sigma, (len(x), 1, 1))
        if (effects := settings.effects) is not None:
            # A missing regressor is taken to be at its mean, and adds its variance to the errors'.
            missing = np.isnan(settings.last_terms)
            shifts += self._shift(np.where(missing, effects.centre[:, None], settings.last_terms))
            slopes = effects.standard(estimate.coefficients)[:-1]
            for t in np.flatnonzero(missing.any(axis=0)):
                unknown = slopes * missing[:, t, None]
                sigmas[t] += unknown.T @ effects.correlations @ unknown
        return expected_last_values(estimate.polynomials()[0], x, shifts, sigmas)

    def _carried(self, last: Floats) -> Floats:
        """Return what the last values (time, q, columns) add to the next equations."""
        carried, ar = np.zeros_like(last), self._estimate.polynomials()[0]
        for lag, matrix in zip(ar.lags, ar.matrices, strict=True):
            carried[:lag] += matrix @ last[-lag:]
        return carried

    def _inputs_ahead(self, steps: int) -> Floats:
        inputs = np.tile(self._standard_intercept, (max(steps, self.order), 1))
        inputs[: self.order] += self._carried(self._last_values.mean[:, :, None])[:, :, 0]
        return inputs

    @cached_property
    def _state_factor(self) -> Floats:
        return self._carried(self._last_values.factor)

    def _errors(self, x: Floats) -> Floats:
        if x.shape[1] <= self.order:
            return x[:, :0]
        return self._estimate.polynomials()[0].filter(x) - self._standard_intercept[:, None]
