"""What fitted vector autoregressions and vector ARMA models share."""

import math
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wold._arima import Forecast
from wold._arima.forecast import ForecastArrays
from wold._base import arguments, limits
from wold._base.status import FitWarning, Status, warn_user
from wold._base.types import Floats, Integers
from wold._binding import core
from wold._comparison.evidence import Comparable, Evidence, extra_parameters, whittle_statistic
from wold._multiple import granger
from wold._multiple.draws import Draws, draw_roots, root_of
from wold._multiple.estimate import Estimate, require_same_sample
from wold._multiple.forecast_errors import JointErrors
from wold._multiple.joint import JointResult, frozen, quiet_exp
from wold._multiple.polynomial import Polynomial, by_lag, powers
from wold._multiple.regression import log_determinant
from wold._multiple.responses import ImpulseResponse, ResponseSettings, VarianceDecomposition
from wold._multiple.series import Complexes, Multiple, moments_of, read_aligned
from wold._results import tables, wald
from wold._results.base import Labels, require_same_names
from wold._results.records import Record

# An inverse root of a greater modulus gives the status BOUNDARY.
INVERSE_BOUNDARY_RADIUS = 1 / core.BOUNDARY_RADIUS
_MOST_SUMMARY_ROWS = 200


class FitSettings(Record):
    estimate: Estimate
    unit: Floats  # the standard deviation of each series, by which it was standardised


_ScalarT = TypeVar("_ScalarT", np.float64, np.complex128)
_SettingsT = TypeVar("_SettingsT", bound=FitSettings)


class MultipleFit(JointResult[_SettingsT], Comparable):
    """A model of q series: ``(I - ar[0] B - ...)(x - mean) = (I + ma[0] B + ...) e``."""

    @cached_property
    def ar(self) -> Floats:
        """``ar[k - 1, i, j]`` is the effect of series j at lag k on series i.

        Shape (highest AR lag, q, q).
        """
        lags = self._estimate.ar_lags
        return frozen(Polynomial(lags, self._matrices[: len(lags)]).dense())

    @cached_property
    def ma(self) -> Floats:
        """``ma[k - 1, i, j]`` is the effect of innovation j at lag k on series i.

        Shape (highest MA lag, q, q).
        """
        lags = self._estimate.ma_lags
        return frozen(Polynomial(lags, self._matrices[len(self._estimate.ar_lags) :]).dense())

    @cached_property
    def mean(self) -> Floats:
        """The mean of each series, and not an intercept; NaN with a trend or regressors.

        Shape (q,).
        """
        return frozen(self._estimate.centre + self._unit * self._standard_mean)

    @cached_property
    def sigma(self) -> Floats:
        """The covariance matrix of the innovations. It divides by `nobs`. Shape (q, q)."""
        return frozen(_rescaled(self._estimate.sigma, self._unit))

    @property
    def nobs(self) -> int:
        """The number of residuals of each series."""
        return self._estimate.nobs

    @cached_property
    def status(self) -> Status:
        """OK, NOT_CONVERGED, or BOUNDARY if a root is inside the unit circle or within 1e-4."""
        if not self._estimate.converged:
            return Status.NOT_CONVERGED
        return Status.BOUNDARY if max(self._radii) > INVERSE_BOUNDARY_RADIUS else Status.OK

    @cached_property
    def log_total_variance(self) -> float:
        """``log det sigma``, which stays finite where `total_variance` would not."""
        return log_determinant(self._estimate.sigma) + 2 * float(np.log(self._unit).sum())

    @property
    def total_variance(self) -> float:
        """The total prediction variance, ``V = det sigma``."""
        return quiet_exp(self.log_total_variance)

    @property
    def total_variance_stderr(self) -> float:
        """``V sqrt(2 q / nobs)``."""
        return self.total_variance * math.sqrt(2 * len(self) / self.nobs)

    @cached_property
    def canonical_variances(self) -> Floats:
        """The eigenvalues of `sigma`, largest first. Their product is `total_variance`.

        Shape (q,).
        """
        # With the largest units first, even the smallest singular value is accurate.
        order = np.argsort(-self._unit)
        root = np.linalg.cholesky(self._estimate.sigma[np.ix_(order, order)])
        with np.errstate(over="ignore", under="ignore"):
            return frozen(np.linalg.svd(root.T * self._unit[order], compute_uv=False) ** 2)

    @property
    def canonical_variances_stderr(self) -> Floats:
        """``canonical_variances * sqrt(2 / nobs)``, which holds if they are distinct.

        Shape (q,).
        """
        return frozen(self.canonical_variances * math.sqrt(2 / self.nobs))

    @property
    def aic(self) -> float:
        """``nobs (q log(2 pi e) + log V) + 2 k``, where k counts `params` and `sigma`.

        For an exact `fit_varma` the first term is ``-2 loglik``.
        """
        return self._criterion(2)

    @property
    def bic(self) -> float:
        """As `aic`, with ``k log(nobs)`` for ``2 k``."""
        return self._criterion(math.log(self.nobs))

    @cached_property
    def param_names(self) -> tuple[str, ...]:
        """What was estimated: "ar1[equation,variable]", ..., "ma1[...]", ..., "mean[series]".

        With a pattern the coefficients come in the order of its numbers, and the names of those
        that share one are joined by "=". With a trend or regressors, "slope[series]",
        "beta[series,regressor]" and "intercept[series]" take the place of the means.
        """
        names = self._series_names
        entries = [
            f"{kind}{lag}[{i},{j}]" for kind, lag in self._slots for i in names for j in names
        ]
        if (ties := self._estimate.ties) is not None:
            shared: list[list[str]] = [[] for _ in range(self._coefficient_count + 1)]
            for entry, slot in zip(entries, ties.slots.ravel().tolist(), strict=True):
                shared[slot].append(entry)
            entries = ["=".join([*e[:2], "..."] if len(e) > 3 else e) for e in shared[1:]]
        return (*entries, *self._other_names)

    @cached_property
    def params(self) -> Floats:
        """The estimates that `param_names` lists. Shape (parameters,)."""
        return frozen(np.concatenate([self._coefficients, self._other_params]))

    @cached_property
    def stderr(self) -> Floats:
        """The standard errors of `params`; see `cov`. Shape (parameters,)."""
        of_lags = np.sqrt(self._standard_variances) * self._param_units
        return frozen(np.concatenate([of_lags, self._other_stderr]))

    @cached_property
    def pvalues(self) -> Floats:
        """The two-sided p-value of each of `params` against 0, by the normal law.

        Shape (parameters,).
        """
        return frozen(wald.pvalues(self.params, self.stderr))

    def interval(self, level: float = 0.95) -> tuple[Floats, Floats]:
        """Return confidence intervals for `params`: ``params -/+ z * stderr``.

        Here z is the normal quantile at ``(1 + level) / 2``.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of each interval, between 0 and 1.

        Returns
        -------
        lower, upper : ndarray, shape (parameters,)

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> lower, upper = wold.fit_var(x, 1).interval(0.95)
        >>> bool(lower[0] < 0.5 < upper[0])
        True
        """
        return wald.interval(self.params, self.stderr, level)

    @cached_property
    def cov(self) -> Floats:
        """The covariance matrix of `params` in large samples.

        Shape (parameters, parameters). For the coefficients it is the inverse of the information
        matrix. The means are uncorrelated with them, and have `mean_cov`.
        """
        count, size = self._coefficient_count, len(self.params)
        limits.require_room(f"cov for {size:,} parameters (stderr needs none)", 3 * size**2)
        cov = np.zeros((size, size))
        cov[:count, :count] = _rescaled(self._standard_cov, self._param_units)
        cov[count:] = self._other_cov
        cov[:count, count:] = cov[count:, :count].T
        return frozen(cov)

    @cached_property
    def mean_cov(self) -> Floats:
        """The covariance matrix of `mean`, ``spectrum(0) / nobs``; NaN unless it is stationary.

        Shape (q, q).
        """
        return frozen(_rescaled(self._standard_mean_cov, self._unit))

    def psi(self, nlags: int) -> Floats:
        """Return the weights, at lags 0 to `nlags`, of ``x[t] - mean = sum(psi[k] @ e[t-k])``.

        Parameters
        ----------
        nlags : int
            The highest lag.

        Returns
        -------
        ndarray, shape (nlags + 1, q, q)

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> fit = wold.fit_var(x, 1)
        >>> fit.psi(3).shape
        (4, 2, 2)
        """
        nlags = self._read_horizon("nlags", nlags)
        with np.errstate(over="ignore", invalid="ignore"):
            return self._psi(nlags + 1) * self._ratios

    def spectrum(self, freq: ArrayLike) -> Complexes:
        """Return the spectral matrices ``psi(z) @ sigma @ psi(z)^H``, on two last axes.

        Here ``z = exp(-2 pi i freq)``, as in `cross_spectrum`.

        Parameters
        ----------
        freq : float or array_like
            Frequencies in cycles per sample.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> fit = wold.fit_var(x, 1)
        >>> fit.spectrum([0, 0.25, 0.5]).shape
        (3, 2, 2)
        """
        frequencies = arguments.finite_array("freq", freq)
        if self._radii[0] >= 1:
            raise ValueError(
                f"the model has no spectrum, as an inverse root has modulus {self._radii[0]:.6f}; "
                "difference the series, or fit with method='yule-walker'"
            )
        spectrum: Complexes = _rescaled(self._standard_spectrum(frequencies), self._unit)
        return spectrum

    def forecast(self, steps: int) -> Forecast:
        """Forecast `steps` values past the end, with a row for each series.

        The standard errors take the coefficients as known.

        Parameters
        ----------
        steps : int
            How far ahead to forecast.

        Returns
        -------
        Forecast

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> fit = wold.fit_varma(x, (1, 0))
        >>> fit.forecast(12).mean.shape
        (2, 12)
        """
        steps = self._read_horizon("steps", steps)
        return self._forecast(self._inputs_ahead(steps), steps)

    def residuals(self, x: Any, *, axis: int = -1) -> Any:
        """Return the one-step prediction errors for `x`, lined up with it.

        An array gives its own shape, and a frame a row for each series.

        Parameters
        ----------
        x : array_like, frame or Panel
            q series of one length, with no gaps.
        axis : int, default -1
            The axis of a 2-D array along which time runs.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> fit = wold.fit_varma(x, (1, 0))
        >>> fit.residuals(x).shape
        (2, 500)
        """
        series = self._read_same_series(x, axis, gaps=False)
        moments_of(series, 0)  # refuses a gap or an infinity
        return self._like_input(self._errors(self._standardise(series)), series, x)

    def impulse_response(self, steps: int, orthogonal: bool = True) -> ImpulseResponse:
        """Return the response of each series to a shock in each, at the lags 0 to `steps`.

        It is ``psi[k] @ P``, where P is the lower Cholesky factor of `sigma`.

        Parameters
        ----------
        steps : int
            The highest lag.
        orthogonal : bool, default True
            Whether the shocks are uncorrelated and of one standard deviation. A shock then moves
            later series at once but not earlier ones, so the order of the series matters. If False,
            P is the identity.

        Returns
        -------
        ImpulseResponse
            With `response`, shaped (lag, variable, shock), `interval(level)` and `plot()`.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5], sigma2=4).simulate((2, 50_000), rng=0)
        >>> wold.fit_var(x, 1).impulse_response(2).response[:, 0, 0].round(1)
        array([2. , 1. , 0.5])
        """
        count = self._read_horizon("steps", steps) + 1
        orthogonal = arguments.flag("orthogonal", orthogonal)
        units = self._unit[:, None] if orthogonal else self._ratios
        with np.errstate(over="ignore", invalid="ignore"):
            response = (self._shocks(count) if orthogonal else self._psi(count)) * units
        settings = ResponseSettings(response=response, units=units, orthogonal=orthogonal, fit=self)
        return ImpulseResponse._of(self._labels, len(self), settings)

    def variance_decomposition(self, steps: int) -> VarianceDecomposition:
        """Return each orthogonal shock's share in the variance of each series' forecast errors.

        For h steps ahead, it is in proportion to the sum of the squares of `impulse_response` at
        the lags below h. So it too depends on the order of the series.

        Parameters
        ----------
        steps : int
            The longest horizon.

        Returns
        -------
        VarianceDecomposition
            With `shares`, shaped (step, variable, shock).

        Examples
        --------
        >>> import numpy as np, wold
        >>> x = np.random.default_rng(0).standard_normal((2, 50_000))
        >>> x[1, 1:] += 2 * x[0, :-1]
        >>> wold.fit_var(x, 1).variance_decomposition(2).shares[:, 1].round(1)
        array([[0. , 1. ],
               [0.8, 0.2]])
        """
        steps = self._read_horizon("steps", steps)
        with np.errstate(over="ignore", invalid="ignore"):
            parts = (self._shocks(steps) ** 2).cumsum(axis=0)
            shares = parts / parts.sum(axis=2, keepdims=True)
        return VarianceDecomposition._of(self._labels, len(self), shares)

    def granger_test(self, cause: Any, effect: Any) -> granger.GrangerTest:
        """Test whether the past of `cause` helps to predict `effect`, given that of all the others.

        It is Wald's test that the weights of `cause` in the one-step prediction of `effect` are 0.
        Those of an autoregression are its coefficients, and their covariance is `cov` corrected
        for the degrees of freedom. A VARMA(p, q) has infinitely many, and those at the first p + q
        lags are tested. The test assumes stationary series.

        Parameters
        ----------
        cause, effect : name, position, or a list of them
            The series. An integer is a position unless it is one of `names`.

        Returns
        -------
        GrangerTest
            With `statistic`, `df` and `pvalue`.

        Raises
        ------
        ValueError
            If the two overlap, or the model has no coefficient from the one to the other.

        Warns
        -----
        FitWarning
            If the fit is not stationary, not invertible or not identified.

        Examples
        --------
        >>> import numpy as np, wold
        >>> x = np.random.default_rng(0).standard_normal((2, 500))
        >>> x[1, 1:] += 0.5 * x[0, :-1]
        >>> fit = wold.fit_var(wold.Panel(x, names=["ads", "sales"]), 2)
        >>> fit.granger_test("ads", "sales").pvalue < 1e-6
        True
        >>> fit.granger_test("sales", "ads").pvalue > 0.05
        True
        """
        causes = granger.read_series("cause", cause, self.names, len(self))
        effects = granger.read_series("effect", effect, self.names, len(self))
        for both in sorted({*causes} & {*effects})[:1]:
            raise ValueError(f"series {self._series_names[both]} is in both cause and effect")
        if not any(slots[np.ix_(effects, causes)].any() for slots in self._slots.values()):
            raise ValueError(
                "there is nothing to test: the model has no coefficient from cause to effect; "
                "fit one with at least one lag that is free to have some"
            )
        statistic, df = self._granger(causes, effects)
        if doubt := self._doubt:
            warn_user(f"Granger's test cannot be trusted, as {doubt}", FitWarning)
        settings = granger.GrangerSettings(cause=causes, effect=effects, statistic=statistic, df=df)
        return granger.GrangerTest._of(self._labels, len(self), settings)

    def to_frame(self, *, backend: str | None = None) -> Any:
        """Return a row for each of `params`: parameter, estimate and stderr.

        Parameters
        ----------
        backend : {"pandas", "polars", "pyarrow"}, optional
            The library of the frame; by default the input's, or any installed.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> fit = wold.fit_var(x, 1)
        >>> fit.to_frame().shape
        (6, 3)
        """
        columns = {
            "parameter": list(self.param_names),
            "estimate": self.params.copy(),
            "stderr": self.stderr.copy(),
        }
        return tables.to_frame(columns, backend, self._labels.backend)

    def summary(self, level: float = 0.95) -> str:
        """Return text tables of the estimates and their tests, the variances and the criteria.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals, between 0 and 1.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> fit = wold.fit_var(x, 1)
        >>> print(fit.summary())
        VAR(1) by least squares
        ...
        """
        rows = wald.summary_rows(self.param_names, self.params, self.stderr, level)
        hidden, rows = len(self.params) - _MOST_SUMMARY_ROWS, rows[: 1 + _MOST_SUMMARY_ROWS]
        rest = f"\n... and {hidden:,} more; to_frame() has them all" if hidden > 0 else ""
        canonical = zip(self.canonical_variances, self.canonical_variances_stderr, strict=True)
        variances = [
            ("prediction variance", "estimate", "stderr"),
            ("total", self.total_variance, self.total_variance_stderr),
            *((f"canonical {k}", *pair) for k, pair in enumerate(canonical, 1)),
        ]
        names = self._series_names
        sigma = [("sigma", *names), *zip(names, *self.sigma, strict=True)]
        figures = [("status", self.status), ("nobs", self.nobs)]
        criteria = [(name, f"{value:.3f}") for name, value in self._criteria.items()]
        blocks: list[Any] = [sigma, variances, [*figures, *criteria]]
        parts = [self._title, tables.text_table(rows) + rest, *map(tables.text_table, blocks)]
        return tables.Text("\n\n".join(parts))

    def __repr__(self) -> str:
        return (
            f"{type(self).__name__}({self._title}, {len(self):,} series, nobs={self.nobs}, "
            f"total_variance={self.total_variance:.5g})"
        )

    def _forecast(self, inputs: Floats, steps: int) -> Forecast:
        q, unit, ar = len(self), self._unit[:, None], self._estimate.polynomials()[0]
        with np.errstate(over="ignore", invalid="ignore"):
            mean = ar.solve(inputs[:, :, None], steps)[:, :, 0]
            variance = (self._shocks(steps) ** 2).sum(axis=2).cumsum(axis=0)
            if self._state_factor.size:
                variance += (ar.solve(self._state_factor, steps) ** 2).sum(axis=2)
            mean = self._estimate.centre[:, None] + unit * mean.T
            stderr = unit * np.sqrt(variance.T)
        arrays = ForecastArrays(
            status=np.full(q, self.status, np.int32),
            origin=np.full(q, self._estimate.origin, np.int64),
            mean=mean,
            stderr=stderr,
        )
        errors = JointErrors(
            estimate=self._estimate,
            unit=self._unit,
            state_factor=self._state_factor,
            positions=np.arange(q),
        )
        return Forecast._make(self._labels, arrays, errors, self._estimate.dating)

    def _read_horizon(self, name: str, value: int) -> int:
        value = arguments.integer(name, value, most=limits.JOINT_STEPS)
        limits.require_room(f"{name}={value} for {len(self):,} series", 3 * value * len(self) ** 2)
        return value

    def _evidence_against(self, restricted: object) -> Evidence | None:
        if not isinstance(restricted, MultipleFit):
            return None
        require_same_sample(restricted._estimate.sample, self._estimate.sample)
        df = extra_parameters(restricted._tested_count, self._tested_count)
        if not self._nests(restricted):
            raise ValueError(
                "the fits are not nested: the restricted model must be the full one with "
                "coefficients held at zero or tied together"
            )
        return Evidence(Labels(single=True), self._statistic_against(restricted), df)

    def _statistic_against(self, restricted: "MultipleFit[Any]") -> Floats:
        log_ratio = np.array([restricted.log_total_variance - self.log_total_variance])
        return whittle_statistic(log_ratio, self.nobs, self._tested_count, len(self))

    def _nests(self, restricted: "MultipleFit[Any]") -> bool:
        """Whether this model can take any coefficients that `restricted` can."""
        if len(restricted) != len(self):
            return False
        absent = np.zeros((len(self),) * 2, np.int64)
        keys = self._slots.keys() | restricted._slots.keys()
        own, other = (
            np.array([fit._slots.get(key, absent) for key in keys], np.int64).ravel()
            for fit in (self, restricted)
        )
        image = np.zeros(self._coefficient_count + 1, np.int64)
        image[own] = other
        image[0] = 0
        return bool((image[own] == other).all())

    @property
    def _title(self) -> str:
        raise NotImplementedError

    @cached_property
    def _standard_cov(self) -> Floats:
        raise NotImplementedError

    def _inputs_ahead(self, steps: int) -> Floats:
        """Return what the past adds to the standardised equations of the next steps: (step, q)."""
        raise NotImplementedError

    def _granger(self, cause: list[int], effect: list[int]) -> tuple[float, int]:
        """Return Wald's statistic and its degrees of freedom."""
        raise NotImplementedError

    @property
    def _doubt(self) -> str | None:
        """Why the estimates do not have their usual law, if they do not."""
        if self._radii[0] > INVERSE_BOUNDARY_RADIUS:
            return "the fitted model is not stationary; difference the series"
        return None

    @property
    def _residual_df(self) -> float:
        """The number of residuals, less the average number of parameters in an equation."""
        return self.nobs - 1 - self._tested_count / len(self)

    def _draw(self, count: int, orthogonal: bool) -> Draws:
        """Draw models from the sampling law of the estimates, the same ones on every call."""
        estimate, q, rng = self._estimate, len(self), np.random.default_rng(0)
        highest = max((0, *estimate.ar_lags))
        room = count * (3 * estimate.coefficients.size + (highest + 4) * q * q)
        limits.require_room(f"the {count:,} models behind the intervals", room)
        roots = draw_roots(estimate.sigma, self.nobs, self._residual_df, count, rng)
        matrices = by_lag(estimate.coefficients) + self._draw_errors(roots, rng)
        impacts = roots if orthogonal else np.broadcast_to(np.eye(q), roots.shape)
        return Draws(estimate.ar_lags, estimate.ma_lags, matrices, impacts)

    def _draw_errors(self, roots: Floats, rng: "np.random.Generator") -> Floats:
        """Draw true coefficients less their estimates, (draw, lag, q, q), for these sigma roots."""
        count, q, ties = len(roots), len(self), self._estimate.ties
        root = root_of(self._standard_cov * (self.nobs / self._residual_df))
        errors = rng.standard_normal((count, len(root))) @ root.T
        if ties is None:
            return errors.reshape(count, len(self._slots), q, q)
        matrices = np.zeros((count, *ties.slots.shape))
        lag, variable = np.divmod(ties.regressor, q)
        matrices[:, lag, ties.equation, variable] = errors[:, ties.parameter] * ties.weight
        return matrices

    # The parameters after the coefficients of the lags. Unless a subclass says otherwise, these are
    # the means.

    @property
    def _other_names(self) -> list[str]:
        return [f"mean[{name}]" for name in self._series_names]

    @property
    def _other_params(self) -> Floats:
        return self.mean

    @property
    def _other_stderr(self) -> Floats:
        return np.sqrt(self._standard_mean_cov.diagonal()) * self._unit

    @property
    def _other_cov(self) -> Floats:
        """Their rows of `cov`."""
        return np.hstack([np.zeros((len(self), self._coefficient_count)), self.mean_cov])

    @property
    def _tested_count(self) -> int:
        """How many parameters there are beside the constant of each equation, and sigma."""
        return self._coefficient_count + len(self._other_names) - len(self)

    def _read_same_series(self, x: Any, axis: int, gaps: bool) -> Multiple:
        series = read_aligned(x, axis, gaps=gaps)
        q, n = series.values.shape
        if q != len(self):
            hint = "; did you mean axis=0?" if n == len(self) else ""
            raise ValueError(f"the model is of {len(self)} series, but x holds {q:,}{hint}")
        require_same_names(self.names, series.names, "the model and x")
        return series

    def _standardise(self, series: Multiple) -> Floats:
        return (series.values - self._estimate.centre[:, None]) / self._unit[:, None]

    def _like_input(self, errors: Floats, series: Multiple, x: Any) -> Any:
        """Line up standardised errors, which are those of the last times, with the user's `x`."""
        flat = np.full(series.panel.values.shape, np.nan)
        ends = series.panel.offsets[:-1] + series.first + series.values.shape[1]
        for end, row in zip(ends, errors * self._unit[:, None], strict=True):
            flat[end - len(row) : end] = row
        return series.panel._like_input(flat, x)

    @property
    def _state_factor(self) -> Floats:
        """A root of the covariance of what the past adds to the next steps: (lags, q, rank)."""
        return np.empty((0, len(self), 0))

    def _errors(self, x: Floats) -> Floats:
        """Return the last prediction errors of standardised series: all that are defined."""
        raise NotImplementedError

    @cached_property
    def _standard_mean(self) -> Floats:
        return np.zeros(len(self))

    @cached_property
    def _standard_variances(self) -> Floats:
        return self._standard_cov.diagonal()

    @property
    def _estimate(self) -> Estimate:
        return self._settings.estimate

    @property
    def _unit(self) -> Floats:
        return self._settings.unit

    @property
    def _ratios(self) -> Floats:
        return self._unit[:, None] / self._unit

    @property
    def _coefficient_count(self) -> int:
        ties = self._estimate.ties
        return self._estimate.coefficients.size if ties is None else len(ties.starts)

    @cached_property
    def _slots(self) -> dict[tuple[str, int], Integers]:
        """The number from 1 of each coefficient's parameter, or 0, by polynomial and lag."""
        estimate, q = self._estimate, len(self)
        keys = [("ar", k) for k in estimate.ar_lags] + [("ma", k) for k in estimate.ma_lags]
        if estimate.ties is not None:
            return dict(zip(keys, estimate.ties.slots, strict=True))
        return dict(
            zip(keys, np.arange(1, self._coefficient_count + 1).reshape(-1, q, q), strict=True)
        )

    @property
    def _param_units(self) -> Floats:
        ties = self._estimate.ties
        return np.tile(self._ratios.ravel(), len(self._slots)) if ties is None else ties.units

    @property
    def _coefficients(self) -> Floats:
        params = self._estimate.params
        return self._matrices.ravel() if params is None else params * self._param_units

    @property
    def _matrices(self) -> Floats:
        if (ties := self._estimate.ties) is None:
            return by_lag(self._estimate.coefficients) * self._ratios
        return np.append(0.0, self._coefficients)[ties.slots]

    @cached_property
    def _radii(self) -> tuple[float, float]:
        ar, ma = self._estimate.polynomials()
        return ar.radius(), ma.radius()

    @cached_property
    def _standard_mean_cov(self) -> Floats:
        if self._radii[0] > INVERSE_BOUNDARY_RADIUS:
            return np.full((len(self),) * 2, np.nan)
        return self._standard_spectrum(np.zeros(())).real / self.nobs

    def _standard_spectrum(self, freq: Floats) -> Complexes:
        ar, ma = (part.at(powers(freq, part.lags)) for part in self._estimate.polynomials())
        root = np.linalg.solve(ar, ma) @ np.linalg.cholesky(self._estimate.sigma)
        spectrum: Complexes = root @ root.conj().swapaxes(-1, -2)
        return spectrum

    def _psi(self, count: int) -> Floats:
        ar, ma = self._estimate.polynomials()
        return ar.solve(np.concatenate([np.eye(len(self))[None], -ma.dense()]), count)

    def _shocks(self, count: int) -> Floats:
        """Return the standardised series' responses to orthogonal shocks."""
        return self._psi(count) @ np.linalg.cholesky(self._estimate.sigma)

    @property
    def _deviance(self) -> float:
        return self.nobs * (len(self) * math.log(2 * math.pi * math.e) + self.log_total_variance)

    @property
    def _criteria(self) -> dict[str, float]:
        return {"aic": self.aic, "bic": self.bic}

    def _criterion(self, penalty: float) -> float:
        q = len(self)
        return self._deviance + penalty * (self._tested_count + q + q * (q + 1) // 2)


def _rescaled(matrix: NDArray[_ScalarT], unit: Floats) -> NDArray[_ScalarT]:
    """Return a covariance matrix in the series' own units.

    With units above 1e154 it overflows, silently: standard errors and forecasts do not use it.
    """
    with np.errstate(over="ignore", under="ignore", invalid="ignore"):
        rescaled: NDArray[_ScalarT] = matrix * np.outer(unit, unit)
    return rescaled
