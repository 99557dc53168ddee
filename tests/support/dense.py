"""ARIMA computations the slow way, from the full covariance matrix. Shares no code with wold."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import mpmath
import numpy as np
from scipy import linalg, signal

_MP = mpmath.mp.clone()
_MP.dps = 50
_to_mp = np.frompyfunc(lambda value: _MP.mpf(float(value)), 1, 1)


class Profile(NamedTuple):
    """The likelihood maximised over sigma2 and, if it is free, the mean."""

    loglik: float
    mean: float
    sigma2: float
    mean_stderr: float


@dataclass(frozen=True)
class Dense:
    """A Gaussian ARIMA model. With `precise` the algebra has 50 digits, which suits n < 100."""

    ar: tuple = ()
    ma: tuple = ()
    d: int = 0
    mean: float = 0.0
    sigma2: float = 1.0
    precise: bool = False

    def acovf(self, nlags):
        """Return the autocovariances of the differenced series."""
        return self.sigma2 * self._unit_acovf(nlags).astype(float)

    def loglik(self, x):
        errors, variances = self._innovations(self._centred(x))
        variances = variances * self.sigma2
        return -0.5 * np.sum(np.log(2 * np.pi * variances) + errors**2 / variances)

    def residuals(self, x):
        """Return the one-step prediction errors, with NaN for the first d values."""
        return np.r_[np.full(self.d, np.nan), self._innovations(self._centred(x))[0]]

    def profile(self, x, include_mean):
        w = self._differenced(x)
        errors, variances = self._innovations(np.column_stack([w, np.ones(len(w))]))
        return profile_from_innovations(*errors.T, variances, include_mean)

    def forecast(self, x, steps):
        """Return the conditional means and standard deviations of the next values of x."""
        w = self._centred(x)
        n = len(w)
        lower, variances = self._factor(n + steps)
        mean = (lower[n:, :n] @ self._solve(lower[:n, :n], w)).astype(float) + self.mean
        loadings = lower[n:, n:].astype(float) * np.sqrt(self.sigma2 * variances[n:].astype(float))
        for differences in reversed(range(self.d)):
            mean = np.diff(x, differences)[-1] + mean.cumsum()
            loadings = loadings.cumsum(axis=0)
        return mean, np.linalg.norm(loadings, axis=1)

    def _differenced(self, x):
        return np.diff(_to_mp(x) if self.precise else np.asarray(x, float), self.d)

    def _centred(self, x):
        return self._differenced(x) - self.mean

    def _unit_acovf(self, nlags):
        """Solve gamma[k] - sum(ar[i] gamma[|k - i|]) = sum(theta[j] psi[j - k]) for sigma2 = 1."""
        ar, theta = dict(enumerate(_to_mp(self.ar), 1)), _to_mp([1, *self.ma])
        psi = []
        for k, coefficient in enumerate(theta):
            psi.append(coefficient + sum(a * psi[k - i] for i, a in ar.items() if i <= k))

        def forcing(k):
            return _MP.fdot(zip(theta[k:], psi, strict=False))

        size = len(ar) + 1
        system = _MP.eye(size)
        for k in range(size):
            for i, a in ar.items():
                system[k, abs(k - i)] -= a
        gamma = np.array([forcing(k) for k in range(max(size, len(theta)))] + [0] * nlags)
        gamma[:size] = list(_MP.lu_solve(system, list(gamma[:size])))
        gamma = gamma.astype(object if self.precise else float)
        backwards = np.array(list(ar.values())[::-1], gamma.dtype)
        for k in range(size, nlags + 1):
            gamma[k] += backwards @ gamma[k - len(ar) : k]
        return gamma[: nlags + 1]

    def _factor(self, n):
        """Return unit lower triangular L and v, where L diag(v) L' is the covariance / sigma2."""
        gamma, times = self._unit_acovf(n - 1), np.arange(n)
        if not self.precise:
            root = linalg.cholesky(linalg.toeplitz(gamma), lower=True)
            return root / root.diagonal(), root.diagonal() ** 2
        covariance = gamma[abs(times - times[:, None])]
        lower, variances = np.zeros((n, n), object), np.zeros(n, object)
        for j in range(n):
            weights = lower[j, :j] * variances[:j]
            column = [covariance[i, j] - _MP.fdot(lower[i, :j], weights) for i in range(j, n)]
            variances[j], lower[j:, j] = column[0], np.array(column) / column[0]
        return lower, variances

    def _solve(self, lower, w):
        if not self.precise:
            return linalg.solve_triangular(lower, w, lower=True)
        errors = w.astype(object)
        for t in range(1, len(w)):
            errors[t] -= lower[t, :t] @ errors[:t]
        return errors

    def _innovations(self, w):
        lower, variances = self._factor(len(w))
        return self._solve(lower, w).astype(float), variances.astype(float)


class Regression(NamedTuple):
    """The likelihood maximised over sigma2, the mean if it is free, and beta."""

    loglik: float
    coefficients: np.ndarray
    cov: np.ndarray
    sigma2: float
    nobs: int


@dataclass(frozen=True)
class DenseSeasonal:
    """A regression with seasonal ARIMA errors. Each NaN in x gets an indicator as a regressor.

    If `period` is a tuple, then sar, sma and D have an entry for each season.
    """

    ar: tuple = ()
    ma: tuple = ()
    d: int = 0
    sar: tuple = ()
    sma: tuple = ()
    D: int | tuple = 0
    period: int | tuple = 1
    mean: float = 0.0
    beta: tuple = ()
    sigma2: float = 1.0

    @classmethod
    def of(cls, model):
        """Copy the coefficients of one model."""
        return cls(**{name: getattr(model, name) for name in cls.__dataclass_fields__})

    @property
    def seasons(self):
        """The tuples (sar, D, sma, period)."""
        parts = self.sar, self.D, self.sma, self.period
        return list(zip(*parts, strict=True)) if isinstance(self.period, tuple) else [parts]

    @property
    def phi(self):
        seasonal = [(np.negative(sar), period) for sar, _, _, period in self.seasons]
        return _multiplied_out([(np.negative(self.ar), 1), *seasonal])

    @property
    def theta(self):
        seasonal = [(sma, period) for _, _, sma, period in self.seasons]
        return _multiplied_out([(self.ma, 1), *seasonal])

    @property
    def delta(self):
        seasonal = [([-1], period) for _, D, _, period in self.seasons for _ in range(D)]
        return _multiplied_out([([-1], 1)] * self.d + seasonal)

    def acovf(self, nlags):
        """Return sums of products of the MA weights, taken until they have died out."""
        size, psi = nlags + len(self.theta) + len(self.phi), np.ones(1)
        while abs(psi[len(psi) // 2 :]).max() > 1e-12:
            size = 2 ** (size.bit_length() + 1)
            assert size < 2**24, "an AR root is too near the unit circle"
            psi = signal.lfilter(self.theta, self.phi, np.arange(size) == 0)
        return self.sigma2 * np.fft.irfft(abs(np.fft.rfft(psi, 2 * size)) ** 2)[: nlags + 1]

    def draw(self, n, seed, exog=None):
        w = draw(-self.phi[1:], self.theta[1:], 0, self.mean, self.sigma2, n=n, seed=seed)
        return signal.lfilter([1], self.delta, w) + self._effect(exog)

    def loglik(self, x, exog=None):
        w, gaps, diagonal = self._whitened(x - self._effect(exog), self.mean)
        basis, triangle = np.linalg.qr(gaps)
        errors, nobs = w - basis @ (basis.T @ w), len(w) - gaps.shape[1]
        half_logdet = np.log(diagonal).sum() + np.log(abs(triangle.diagonal())).sum()
        return -0.5 * (nobs * np.log(2 * np.pi) + errors @ errors) - half_logdet

    def profile(self, x, include_mean, exog=None):
        exog = np.empty((len(x), 0)) if exog is None else np.nan_to_num(exog)
        unit = replace(self, sigma2=1.0, mean=0.0, beta=())
        w, gaps, _ = unit._whitened(x, 0.0)
        columns = [unit._whitened(np.zeros(len(x)), -1.0)[0]] * include_mean
        columns += [unit._whitened(column, 0.0)[0] for column in exog.T]
        design, k = np.column_stack([*columns, gaps]), len(columns)
        inverse = np.linalg.pinv(design)
        nobs, coefficients = len(w) - gaps.shape[1], (inverse @ w)[:k]
        sigma2 = np.sum((w - design @ (inverse @ w)) ** 2) / nobs
        mean, beta = coefficients[:include_mean].sum(), coefficients[include_mean:]
        loglik = replace(self, mean=mean, beta=beta, sigma2=sigma2).loglik(x, exog)
        return Regression(loglik, coefficients, sigma2 * inverse[:k] @ inverse[:k].T, sigma2, nobs)

    def residuals(self, x, exog=None):
        """Return the one-step errors: NaN where the earlier values leave a prediction open."""
        w, gaps, diagonal = self._whitened(x - self._effect(exog), self.mean)
        errors = np.full(len(w), np.nan)
        for t in range(len(w)):
            weights = gaps[t] @ np.linalg.pinv(gaps[:t], 1e-11)
            if np.allclose(weights @ gaps[:t], gaps[t], atol=1e-8):
                errors[t] = (w[t] - weights @ w[:t]) * diagonal[t]
        return np.r_[np.full(len(x) - len(w), np.nan), errors]

    def forecast(self, x, steps, exog=None):
        """Return means and standard deviations. `exog` covers x and the steps after it."""
        effect = self._effect(exog) + np.zeros(len(x) + steps)
        w, gaps, _ = self._whitened(np.r_[x, np.full(steps, np.nan)] - effect, self.mean)
        ahead = np.linalg.pinv(gaps)[-steps:]
        return effect[-steps:] - ahead @ w, np.linalg.norm(ahead, axis=1)

    def forecast_covariance(self, x, steps):
        """Return the covariance matrix of the forecasts' errors."""
        _, gaps, _ = self._whitened(np.r_[x, np.full(steps, np.nan)], self.mean)
        ahead = np.linalg.pinv(gaps)[-steps:]
        return ahead @ ahead.T

    def _effect(self, exog):
        return 0.0 if exog is None else exog @ np.asarray(self.beta)

    def _whitened(self, x, mean):
        """Return the whitened differences of x and of its gaps' indicators, and their scales."""
        columns = np.column_stack([np.nan_to_num(x), np.eye(len(x))[:, np.isnan(x)]])
        columns = signal.lfilter(self.delta, [1], columns, axis=0)[len(self.delta) - 1 :]
        columns[:, 0] -= mean
        root = linalg.cholesky(linalg.toeplitz(self.acovf(len(columns) - 1)), lower=True)
        white = linalg.solve_triangular(root, columns, lower=True)
        return white[:, 0], white[:, 1:], root.diagonal()


def _multiplied_out(factors):
    """Multiply the polynomials 1 + c[0] B^period + ..., each given as (c, period)."""
    product = np.ones(1)
    for coefficients, period in factors:
        spread = np.zeros(len(coefficients) * period + 1)
        spread[::period] = [1, *coefficients]
        product = np.convolve(product, spread)
    return product


def with_gaps(x, positions):
    """Return a copy of x with NaN at these positions."""
    x = np.array(x, float)
    x[list(positions)] = np.nan
    return x


def profile_from_innovations(of_series, of_ones, variances, include_mean):
    """Return the profile by generalised least squares, given the innovations for sigma2 = 1."""
    precision = np.sum(of_ones**2 / variances)
    mean = np.sum(of_ones * of_series / variances) / precision if include_mean else 0.0
    sigma2 = np.mean((of_series - mean * of_ones) ** 2 / variances)
    loglik = -0.5 * np.sum(np.log(2 * np.pi * sigma2 * variances) + 1)
    return Profile(loglik, mean, sigma2, np.sqrt(sigma2 / precision))


def inverse_root_radius(polynomial):
    """Return the largest inverse root of 1 + c[0] B + c[1] B^2 + ..., in modulus."""
    return np.abs(np.roots([1, *polynomial])).max(initial=0)


def draw(ar=(), ma=(), d=0, mean=0.0, sigma2=1.0, *, n, seed):
    """Return n values that follow the model's recursion, after a run-in from zero."""
    run_in = 200
    shocks = np.sqrt(sigma2) * np.random.default_rng(seed).standard_normal(run_in + n)
    x = signal.lfilter([1, *ma], [1, *np.negative(ar)], shocks)[run_in:] + mean
    for _ in range(d):
        x = x.cumsum()
    return x
