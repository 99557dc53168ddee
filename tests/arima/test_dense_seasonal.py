"""Seasons, regressors, gaps and lists of lags, against the dense computation."""

import re
from dataclasses import asdict, replace
from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.dense import DenseSeasonal, draw, inverse_root_radius, with_gaps

from wold import Arima, Status, fit_arima

N, STEPS = 120, 15
MODELS = {
    "white noise": DenseSeasonal(mean=3),
    "ARMA": DenseSeasonal([0.5, 0.2], [0.4], mean=-2, sigma2=4),
    "random walk": DenseSeasonal(d=1),
    "d = 2": DenseSeasonal([0.4], [0.3], d=2),
    "airline": DenseSeasonal([], [-0.4], 1, [], [-0.6], 1, 12, sigma2=0.3),
    "every factor": DenseSeasonal([0.5], [0.3], 0, [0.4], [0.3], 0, 7, mean=5),
    "seasonal drift": DenseSeasonal([0.6], [], 0, [-0.3, 0.2], [], 1, 4, mean=0.4),
    "lags overlap": DenseSeasonal([0.3, 0.1, -0.3], [], 0, [], [-0.5], 2, 2),
    "two seasons": DenseSeasonal([0.5], [], 0, [[0.3], []], [[-0.6], [-0.5]], (0, 1), (4, 12)),
    "coprime seasons": DenseSeasonal([], [0.3], 0, [[], [0.4]], [[-0.5], []], (1, 1), (7, 3)),
    "three seasons": DenseSeasonal(
        [0.4], [], 0, [[0.3], [-0.3, 0.2], []], [[], [], [0.4]], (0, 0, 0), (6, 2, 9), mean=1
    ),
}
GAPS = {
    "no gaps": [],
    "a few": [30, 31, 58, 90],
    "among the first": [1, 2, 5, 13, 14],
    "next to the end": [108, 116, 117, 118],
    "a long run": range(40, 75),
    "many": np.random.default_rng(0).choice(np.arange(1, N - 1), 40, replace=False),
}
EXOG = np.random.default_rng(1).standard_normal((N + STEPS, 2)).cumsum(axis=0)


def fit_like(dense, x, **options):
    order = (len(dense.ar), dense.d, len(dense.ma))
    seasons = [(len(sar), D, len(sma), period) for sar, D, sma, period in dense.seasons]
    seasonal = seasons if isinstance(dense.period, tuple) else seasons[0]
    return fit_arima(x, order, seasonal_order=seasonal, include_mean=dense.mean != 0, **options)


def assert_forecast(forecast, dense, x, exog=None):
    mean, stderr = dense.forecast(x, STEPS, exog)
    assert_allclose(forecast.mean, mean, rtol=1e-8, atol=1e-7)
    assert_allclose(forecast.stderr, stderr, rtol=1e-7)


def assert_profile(fit, x, exog=None):
    has_mean = "mean" in fit.param_names
    profile = DenseSeasonal.of(fit.model).profile(x, has_mean, exog)
    first = len(fit.params) - len(profile.coefficients)
    assert fit.loglik == pytest.approx(profile.loglik, abs=1e-6)
    assert fit.sigma2 == pytest.approx(profile.sigma2, rel=1e-7)
    assert fit.nobs == profile.nobs
    assert_allclose(fit.params[first:], profile.coefficients, atol=1e-6)
    assert_allclose(fit.cov[first:, first:], profile.cov, rtol=1e-6, atol=1e-12)
    assert_allclose(fit.stderr[first:] ** 2, profile.cov.diagonal(), rtol=1e-6)


def assert_local_maximum(fit, x, exog=None):
    dense, has_mean = DenseSeasonal.of(fit.model), "mean" in fit.param_names
    for name, step in product(fit.param_names, (-1e-3, 1e-3)):
        if lag := re.fullmatch(r"(s?(?:ar|ma))(\d+)(?:_(\d+))?", name):
            factor, moved = lag[1], np.array(getattr(dense, lag[1]))
            polynomial = moved[dense.period.index(int(lag[3]))] if lag[3] else moved
            polynomial[int(lag[2]) - 1] += step
            if factor.endswith("ar") or inverse_root_radius(polynomial) <= 1:
                neighbour = replace(dense, **{factor: moved}).profile(x, has_mean, exog)
                assert neighbour.loglik <= fit.loglik + 1e-5, name


@pytest.fixture(params=product(MODELS, GAPS, ["plain", "regressors"]), ids=", ".join)
def case(request):
    """A model, a series, and its regressors: all, past and future."""
    model, gaps, kind = request.param
    dense, exog = MODELS[model], (None, None, None)
    if kind == "regressors":
        dense, exog = replace(dense, beta=(2.0, -0.5)), (EXOG, EXOG[:N], EXOG[N:])
    return dense, with_gaps(dense.draw(N, 2, exog[1]), GAPS[gaps]), *exog


def test_a_known_model(case):
    dense, x, exog, past, future = case
    model = Arima(**asdict(dense))
    assert model.loglik(x, exog=past) == pytest.approx(dense.loglik(x, past), abs=1e-6)
    assert_forecast(model.forecast(x, STEPS, exog=past, future_exog=future), dense, x, exog)
    assert_allclose(model.residuals(x, exog=past), dense.residuals(x, past), atol=1e-6)


def test_a_fit(case):
    dense, x, exog, past, future = case
    fit = fit_like(dense, x, exog=past)
    assert fit.status <= Status.BOUNDARY
    assert fit.loglik >= dense.loglik(x, past)
    assert_profile(fit, x, past)
    assert_forecast(fit.forecast(STEPS, exog=future), DenseSeasonal.of(fit.model), x, exog)


@pytest.mark.parametrize("gaps", ["no gaps", "among the first", "many"])
@pytest.mark.parametrize(
    "model", ["ARMA", "airline", "every factor", "seasonal drift", "two seasons", "three seasons"]
)
def test_a_fit_is_a_local_maximum(model, gaps):
    x = with_gaps(MODELS[model].draw(N, 3), GAPS[gaps]) + EXOG[:N, 0]
    assert_local_maximum(fit_like(MODELS[model], x, exog=EXOG[:N]), x, EXOG[:N])


@pytest.mark.parametrize(("period", "gaps"), [(24, []), (168, [3, 200, 201]), (365, [])], ids=str)
def test_long_periods(period, gaps):
    dense = DenseSeasonal([0.5], [-0.2], 0, [], [-0.6], 1, period)
    x = with_gaps(dense.draw(2 * period + 450, period), gaps)
    fit = fit_like(dense, x)
    assert_profile(fit, x)
    assert_forecast(fit.forecast(STEPS), DenseSeasonal.of(fit.model), x)


@pytest.mark.parametrize("sma", [-1.0, 1.0, -2.0])
@pytest.mark.parametrize("gaps", ["no gaps", "many"])
def test_seasonal_ma_roots_may_lie_anywhere(sma, gaps):
    dense = replace(MODELS["airline"], ma=[-1.0], sma=[sma])
    x = with_gaps(dense.draw(N, 4), GAPS[gaps])
    model = Arima(**asdict(dense))
    assert model.loglik(x) == pytest.approx(dense.loglik(x), abs=1e-6)
    assert_forecast(model.forecast(x, STEPS), dense, x)


@pytest.mark.parametrize("gaps", ["no gaps", "a few"])
@pytest.mark.parametrize(("p", "q"), [([1, 5], 0), (1, [4]), ([2], [1, 7]), ([], [3])], ids=str)
def test_lists_of_lags(p, q, gaps):
    x = with_gaps(draw([0.4, 0, 0, 0, 0.3], [0, 0, 0, 0.4], mean=1, n=N, seed=5), GAPS[gaps])
    fit = fit_arima(x, (p, 0, q))
    for coefficients, lags in (fit.ar, p), (fit.ma, q):
        listed = lags if isinstance(lags, list) else list(range(1, lags + 1))
        assert (np.flatnonzero(coefficients) + 1).tolist() == listed
    assert fit.aic == pytest.approx(-2 * fit.loglik + 2 * (len(fit.params) + 1))
    assert_profile(fit, x)
    assert_local_maximum(fit, x)
    assert_forecast(fit.forecast(STEPS), DenseSeasonal.of(fit.model), x)


@pytest.mark.parametrize("seed", range(6))
def test_listed_ma_lags_reach_an_optimum_on_the_boundary(seed):
    """Differenced white noise: ma1 + ma4 = -1 puts a root at 1."""
    x = draw(n=N, seed=seed)
    fit = fit_arima(x, (0, 1, [1, 4]))
    on_boundary = [
        DenseSeasonal(ma=[-1 - c, 0, 0, c], d=1).profile(x, False).loglik
        for c in np.linspace(-0.2, 0.2, 21)
    ]
    assert fit.loglik >= max(on_boundary) - 1e-4
    assert inverse_root_radius(fit.ma) <= 1 + 1e-9
    assert fit.status <= Status.BOUNDARY
    assert_profile(fit, x)


@pytest.mark.parametrize("cuts", [[80], [80, 81, 81, 85, 119]], ids=["at once", "in pieces"])
@pytest.mark.parametrize(
    "gaps", [[], [20, 78], [80, 81, 84, 100], [118, 119], range(80, N)], ids=str
)
@pytest.mark.parametrize("model", MODELS)
def test_update(model, gaps, cuts):
    x = with_gaps(MODELS[model].draw(N, 6) + EXOG[:N, 0], gaps)
    (first, *pieces), (past, *rows) = np.split(x, cuts), np.split(EXOG[:N], cuts)
    fit = fit_like(MODELS[model], first, exog=past)
    dense = DenseSeasonal.of(fit.model)
    for new, exog in zip(pieces, rows, strict=True):
        fit = fit.update(new, exog=exog)
    forecast = fit.forecast(STEPS, exog=EXOG[N:])
    assert forecast.origin == N - 1
    assert_forecast(forecast, dense, x, EXOG)
