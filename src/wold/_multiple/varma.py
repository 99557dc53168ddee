"""Vector ARMA models."""

import math
import reprlib
from functools import cached_property
from typing import Any, Literal

import numpy as np

from wold._base import arguments, limits
from wold._base.status import FitWarning, Status, report, warn_user
from wold._base.types import Floats
from wold._multiple import granger, search
from wold._multiple.estimate import Estimate, Sample
from wold._multiple.exact import ExactLikelihood
from wold._multiple.fit import INVERSE_BOUNDARY_RADIUS, FitSettings, MultipleFit
from wold._multiple.innovations import run_filter
from wold._multiple.lags import Lags, check_size, is_full, name_of, read_lags
from wold._multiple.likelihood import Likelihood, expected_information
from wold._multiple.regression import conditional_regression, factorise, whitener_of
from wold._multiple.series import (
    LEAST_SHARE,
    Moments,
    Multiple,
    moments_of,
    read_multiple,
    require_length,
    transform,
)

# Above the 95% point of chi-square(1), because a fit picks the common factor that suits it best.
_IDENTIFIED = 8


def fit_varma(
    x: Any, order: Any, *, method: Literal["exact", "whittle"] = "exact", axis: int = -1
) -> "VarmaFit":
    """Fit a stationary, invertible vector ARMA model, by exact maximum likelihood.

    The model is ``A(B)(x - mean) = M(B) e``, with ``A = I - ar[0] B - ...`` and
    ``M = I + ma[0] B + ...``. The innovations e are Gaussian, with the covariance matrix `sigma`.

    Parameters
    ----------
    x : array_like, frame or Panel
        Stationary series of one length, with no gaps.
    order : (p, q)
        The AR and MA orders. Each may be 0, or a list of lags.
    method : {"exact", "whittle"}
        With "whittle", the estimates minimise the total prediction variance: the determinant of
        the sum of ``M^-1 A P (M^-1 A)^H / n`` over the nonzero Fourier frequencies, where P is the
        periodogram matrix. That treats the series as circular, which biases it for persistent
        ones. `mean` and `loglik` are still the exact ones, given the rest.
    axis : int, default -1
        The axis of a 2-D array along which time runs.

    Returns
    -------
    VarmaFit

    Raises
    ------
    ValueError
        For the same faults in the series as `fit_var`.

    Warns
    -----
    FitWarning
        If the search does not converge, or the information matrix shows that the data do not
        identify the coefficients. Forecasts and the spectrum do not need them to be identified.

    Examples
    --------
    >>> import numpy as np, wold
    >>> e = np.random.default_rng(0).standard_normal((2, 5001))
    >>> x = e[:, 1:] + np.array([[0.5, 0.3], [-0.2, 0.4]]) @ e[:, :-1]
    >>> wold.fit_varma(x, (0, 1)).ma[0].round(1)
    array([[ 0.5,  0.3],
           [-0.2,  0.4]])
    """
    ar_lags, ma_lags = _read_order(order)
    arguments.choice("method", method, ("exact", "whittle"))
    series = read_multiple(x, axis)
    q, n = series.values.shape
    highest, per_equation = max((0, *ar_lags, *ma_lags)), q * (len(ar_lags) + len(ma_lags))
    purpose = f"a model with {per_equation:,} coefficients in an equation, up to lag {highest:,},"
    require_length(series, highest + per_equation + 1 + q, purpose)
    check_size(q, highest, limits.VARMA_SIZE)
    arguments.integer("the number of coefficients", q * per_equation, most=limits.VARMA_SIZE)
    limits.require_room("the lagged copies of the series", 2 * (per_equation + q * q) * n)
    _require_innovations(series, ar_lags or ma_lags)

    long_order = min(highest + round(math.log(n) ** 1.5 / 2), (n - 1) // (2 * q))
    moments = moments_of(series, long_order)
    exact = ExactLikelihood(moments.standardise(series.values), ar_lags, ma_lags)
    if method == "exact":
        peak = exact.maximise(list(exact.starts(long_order)))
    else:
        point, converged = search.minimise(_whittle(series, moments, exact), moments.correlations)
        peak = exact.at(point.coefficients, point.sigma)._replace(converged=converged)
    variances, directions = np.linalg.eigh(peak.sigma)
    if not variances[0] > LEAST_SHARE:
        raise ValueError(
            f"the model predicts {series.call(int(np.abs(directions[:, 0]).argmax()))} exactly, "
            "given the others: it is deterministic or collinear, or there are too few values"
        )

    estimate = Estimate(
        ar_lags,
        ma_lags,
        peak.coefficients,
        peak.sigma,
        centre=moments.centre + moments.unit * peak.mean,
        nobs=n,
        origin=series.first + n - 1,
        sample=Sample(method, 0, series.fingerprint()),
        converged=peak.converged,
        dating=series.panel._dating,
    )
    end = run_filter(*estimate.polynomials(), peak.sigma, exact.x - peak.mean[:, None])
    settings = VarmaSettings(
        estimate=estimate,
        unit=moments.unit,
        loglik=peak.loglik - n * float(np.log(moments.unit).sum()),
        state=end.state,
        state_factor=end.factor,
    )
    fit = VarmaFit._of(series.labels, q, settings)
    _warn(fit)
    return fit


def _whittle(series: Multiple, moments: Moments, exact: ExactLikelihood) -> Likelihood:
    n = series.values.shape[1]
    ordinates = np.ascontiguousarray((transform(series)[1:] / moments.unit).T) * math.sqrt(2 / n)
    if n % 2 == 0:
        ordinates[:, -1] /= math.sqrt(2)  # the frequency 1/2 has no mirror image
    return Likelihood(ordinates, np.arange(1, n // 2 + 1) / n, exact.ar_lags, exact.ma_lags)


class VarmaSettings(FitSettings):
    loglik: float
    state: Floats  # (blocks, q, 1): the Kalman filter's state after the last value
    state_factor: Floats  # (blocks, q, columns): a factor of its covariance matrix


class VarmaFit(MultipleFit[VarmaSettings]):
    """A fitted vector ARMA model. It keeps the end state that forecasts need, not the data.

    Forecasts and residuals are exact for the finite sample. `cov` is NaN for a polynomial with a
    root within 1e-4 of the unit circle, and infinite if the information matrix is singular.
    """

    @property
    def order(self) -> tuple[int | Lags, int | Lags]:
        """The AR and MA orders; where lags are left out, the lags."""
        ar, ma = self._estimate[:2]
        return len(ar) if is_full(ar) else ar, len(ma) if is_full(ma) else ma

    @property
    def loglik(self) -> float:
        """The exact Gaussian log-likelihood at the estimates, whichever the method."""
        return self._settings.loglik

    @cached_property
    def identified(self) -> bool:
        """Whether the data tell the AR and MA parts apart; if not, `stderr` cannot be trusted."""
        if not (self._estimate.ar_lags and self._estimate.ma_lags):
            return True
        # A Wald statistic for a common factor: n (1 - r^2), with r the largest canonical
        # correlation between the two parts' scores, over the variance that the factor's
        # persistence adds to them. For ARMA(1, 1) it is about n (ar + ma)^2 / (1 - ar^2).
        (values, axes), q = self._decomposition, len(self)
        root = np.linalg.cholesky(self._estimate.sigma)
        direction = np.linalg.solve(root, axes[:, 0].reshape(-1, q, q) @ root)
        parts = np.split(direction, [len(self._estimate.ar_lags)])
        inflation = max(1, 0.5 / max((part**2).sum() for part in parts))
        return bool(self.nobs * values[0] * (2 - values[0]) / inflation > _IDENTIFIED)

    @property
    def _title(self) -> str:
        ar, ma = map(name_of, self._estimate[:2])
        method = "exact maximum likelihood" if self._is_exact else "Whittle's likelihood"
        return f"VARMA({ar}, {ma}) by {method}"

    @property
    def _is_exact(self) -> bool:
        return self._estimate.sample.method == "exact"

    @property
    def _deviance(self) -> float:
        return -2 * self.loglik if self._is_exact else super()._deviance

    @property
    def _criteria(self) -> dict[str, float]:
        return {"loglik": self.loglik, **super()._criteria}

    def _statistic_against(self, restricted: MultipleFit[Any]) -> Floats:
        if self._is_exact:  # the ratio of variances would leave out the determinant
            return np.array([restricted._deviance - self._deviance])
        return super()._statistic_against(restricted)

    @cached_property
    def _decomposition(self) -> tuple[Floats, Floats]:
        """Return values v and axes W such that the inverse information is ``W diag(1 / v) W'``.

        Each v is 1 - r or 1 + r, for a canonical correlation r between the AR and MA scores.
        """
        estimate, q = self._estimate, len(self)
        ar, ma = estimate.polynomials()
        # The error of the quadrature over frequency falls like radius^(2 points).
        points = min(12 / (1 - max(self._radii)), max(self.nobs, 4096)) + q * (
            ar.degree + ma.degree
        )
        information = expected_information(ar, ma, estimate.sigma, math.ceil(points))
        metric = search.without_cross_terms(information, q, q * len(ar.lags))
        try:
            whitener = whitener_of(metric)
        except np.linalg.LinAlgError:
            return np.zeros(self._coefficient_count), np.eye(self._coefficient_count)
        values, axes = np.linalg.eigh(whitener @ information @ whitener.T)
        # The search orders the coefficients by equation, and `params` by lag.
        order = np.arange(self._coefficient_count).reshape(q, -1, q).swapaxes(0, 1).ravel()
        return values, (whitener.T @ axes)[order]

    @cached_property
    def _standard_cov(self) -> Floats:
        if not self._coefficient_count:
            return np.zeros((0, 0))
        values, axes = self._decomposition
        if values[0] > LEAST_SHARE:
            cov = (axes / values) @ axes.T / self.nobs
        else:
            cov = np.full_like(axes, np.inf)
        count = len(self._estimate.ar_lags) * len(self) ** 2
        for radius, part in zip(self._radii, (slice(count), slice(count, None)), strict=True):
            if radius > INVERSE_BOUNDARY_RADIUS:
                cov[part, :] = cov[:, part] = np.nan
        return cov

    def _inputs_ahead(self, steps: int) -> Floats:
        return self._settings.state[:, :, 0]

    def _granger(self, cause: list[int], effect: list[int]) -> tuple[float, int]:
        weights, jacobian = granger.predictor_weights(self._estimate, cause, effect)
        with np.errstate(invalid="ignore"):
            cov = jacobian @ self._standard_cov @ jacobian.T * (self.nobs / self._residual_df)
        return granger.wald(weights, cov), len(weights)

    @property
    def _doubt(self) -> str | None:
        if self._radii[1] > INVERSE_BOUNDARY_RADIUS:
            return "the MA part has a root on the unit circle; is a series differenced needlessly?"
        if not self.identified:
            return "the model is not identified; try a lower order, or fit_var"
        return super()._doubt

    @property
    def _state_factor(self) -> Floats:
        return self._settings.state_factor

    def _errors(self, x: Floats) -> Floats:
        return run_filter(*self._estimate.polynomials(), self._estimate.sigma, x).errors


def _read_order(order: Any) -> tuple[Lags, Lags]:
    try:
        if isinstance(order, (str, bytes, set, frozenset, dict)):
            raise TypeError
        p, q = order
    except (TypeError, ValueError) as error:
        message = f"order must be (p, q), such as (1, 1), but is {reprlib.repr(order)}"
        raise (TypeError if isinstance(error, TypeError) else ValueError)(message) from None
    ar_lags = read_lags("p in order", p, limits.VARMA_SIZE)
    ma_lags = read_lags("q in order", q, limits.VARMA_SIZE)
    return tuple(sorted(ar_lags)), tuple(sorted(ma_lags))


def _require_innovations(series: Multiple, lags: Lags) -> None:
    """Refuse a shifted copy or a deterministic series, which the ends hide from a periodogram."""
    factorise(conditional_regression(series, lags, max(lags, default=0)))


def _warn(fit: VarmaFit) -> None:
    doubt = (
        "the model is not identified: its information matrix is singular or nearly so, because "
        "the AR and MA parts can cancel. The coefficients and their standard errors mean little; "
        "try a lower order, or fit_var"
    )
    if not fit._estimate.converged:
        details = {} if fit.identified else {Status.NOT_CONVERGED: doubt}
        status = np.array([Status.NOT_CONVERGED], np.int32)
        report(status, single=True, names=None, details=details)
    elif not fit.identified:
        warn_user(doubt, FitWarning)
