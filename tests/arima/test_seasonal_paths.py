"""Seasons, gaps and regressors against the dense computation, on both sides of every switch."""

from dataclasses import asdict, replace
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.dense import DenseSeasonal, with_gaps

from wold import Arima, Panel, Status, auto_arima, fit_arima

AUTOMATIC, SUMMARY, _, _, CYCLES, INDICATORS, KALMAN = range(7)

# Each has a short memory, so that the summary applies to 1,200 values.
MODELS = {
    "airline": DenseSeasonal(ma=(-0.4,), d=1, sma=(-0.5,), D=1, period=12),
    "more AR than MA": DenseSeasonal(ar=(0.5, 0.2, -0.3), ma=(0.4,), sar=(0.6,), period=7, mean=3),
    "more MA than AR": DenseSeasonal(ar=(0.97,), ma=(0.3, 0.2), sar=(0.9,), sma=(-0.4,), period=4),
    "seasonal alone": DenseSeasonal(sar=(0.4, 0.3), sma=(0.2, -0.1), period=6),
    "nested seasons": DenseSeasonal(
        ar=(0.8,), ma=(0.2,), sar=((0.7,), ()), sma=((-0.3,), (-0.3,)), D=(0, 1), period=(3, 21)
    ),
    "coprime seasons": DenseSeasonal(
        ar=(0.5, -0.2),
        sar=((0.5, 0.2), (0.3, -0.2)),
        sma=((0.3,), (-0.2,)),
        D=(0, 0),
        period=(7, 5),
    ),
    "three seasons": DenseSeasonal(
        ma=(0.3,),
        d=1,
        sar=((0.4,), (-0.3,), ()),
        sma=((), (0.2,), (-0.3,)),
        D=(0, 0, 1),
        period=(4, 6, 24),
    ),
}
ON_THE_CIRCLE = {
    "seasonal": DenseSeasonal(ar=(0.7,), ma=(0.3,), sma=(-1.0,), D=1, period=12),
    "regular": DenseSeasonal(ar=(0.5, 0.2), ma=(-1.0,), sar=(0.5,), sma=(0.4,), period=12),
    "both, with two seasons": DenseSeasonal(
        ma=(1.0,), sar=((0.9,), ()), sma=((-0.6,), (-1.0,)), D=(0, 1), period=(4, 28)
    ),
}
GAPS = {
    "few": lambda n: [n // 3, n // 2, n - 4],
    "at both ends": lambda n: [1, 2, 5, n - 3, n - 2],
    "scattered": lambda n: 1 + np.random.default_rng(0).choice(n - 2, n // 10, replace=False),
    "an outage": lambda n: range(n - n // 6, n - 20),
}


def known(model):
    return Arima(**asdict(model))


def logliks(model, x, *asked):
    """Return the log-likelihood by each path that is asked for, and the paths that were taken."""
    path = np.array(asked, np.int32)
    return known(model)._loglik(Panel([x] * len(asked)), path, 1, False), path.tolist()


@pytest.mark.parametrize("n", [31, 84, 85, 1200])
@pytest.mark.parametrize("name", MODELS)
def test_each_path_without_gaps(name, n):
    model = MODELS[name]
    x = model.draw(n + len(model.delta), seed=1)
    found, taken = logliks(model, x, AUTOMATIC, SUMMARY, CYCLES, KALMAN)
    assert_allclose(found, model.loglik(x), rtol=0, atol=2e-7)
    assert taken[2:] == [CYCLES, KALMAN]
    assert taken[1] == SUMMARY or n < 1200


@pytest.mark.parametrize("name", ["airline", "nested seasons"])
def test_the_summary_is_taken_only_where_it_is_exact(name):
    model = MODELS[name]
    x, paths = model.draw(900, seed=2), set()
    for n in range(100, 900, 37):
        (found,), (path,) = logliks(model, x[:n], SUMMARY)
        assert_allclose(found, model.loglik(x[:n]), rtol=0, atol=3e-7)
        paths.add(path)
    assert paths == {SUMMARY, CYCLES}


@pytest.mark.parametrize("n", [70, 500])
@pytest.mark.parametrize("name", ON_THE_CIRCLE)
def test_ma_roots_on_the_unit_circle(name, n):
    model = ON_THE_CIRCLE[name]
    x = model.draw(n, seed=3)
    found, taken = logliks(model, x, AUTOMATIC, SUMMARY)
    assert_allclose(found, model.loglik(x), rtol=0, atol=2e-7)
    assert taken[1] == CYCLES
    x = with_gaps(x, [7, n // 2, n - 2])
    found, taken = logliks(model, x, AUTOMATIC, INDICATORS)
    assert_allclose(found, model.loglik(x), rtol=0, atol=2e-7)
    assert taken[1] == INDICATORS


def test_an_ma_root_inside_the_circle_takes_the_kalman_filter():
    model = DenseSeasonal(ma=(1.5,), sma=(0.5,), period=4)
    x = model.draw(100, seed=4)
    found, taken = logliks(model, x, AUTOMATIC, CYCLES)
    assert_allclose(found, model.loglik(x), rtol=0, atol=1e-7)
    assert taken == [KALMAN, KALMAN]


@pytest.mark.parametrize("n", [150, 900])
@pytest.mark.parametrize("gaps", GAPS)
@pytest.mark.parametrize("name", MODELS)
def test_each_path_with_gaps(name, gaps, n):
    model = MODELS[name]
    x = with_gaps(model.draw(n, seed=5), GAPS[gaps](n))
    found, taken = logliks(model, x, AUTOMATIC, INDICATORS, KALMAN)
    assert_allclose(found, model.loglik(x), rtol=0, atol=5e-7)
    assert taken[1:] == [INDICATORS, KALMAN]


def test_an_outage_under_a_slowly_fading_season():
    model = DenseSeasonal(ar=(-0.27, 0.55), sar=(-0.75, 0.21), sma=(0.02,), period=7)
    x = with_gaps(model.draw(900, seed=6), range(300, 514))
    assert_allclose(logliks(model, x, INDICATORS)[0], model.loglik(x), rtol=0, atol=2e-7)


@pytest.mark.parametrize("name", ["more MA than AR", "nested seasons"])
def test_a_series_of_many_windows(name):
    """Too long for a dense matrix, so the paths vouch for each other."""
    x = MODELS[name].draw(30_000, seed=7)
    found, taken = logliks(MODELS[name], x, SUMMARY, CYCLES, KALMAN)
    assert taken == [SUMMARY, CYCLES, KALMAN]
    assert np.ptp(found) < 1e-6


@pytest.mark.parametrize("gaps", [None, *GAPS])
@pytest.mark.parametrize("n", [200, 1200])
@pytest.mark.parametrize("name", ["more AR than MA", "nested seasons", "three seasons"])
def test_forecasts_and_updates(name, n, gaps):
    model = replace(MODELS[name], mean=0.1)
    x = with_gaps(model.draw(n, seed=8), GAPS[gaps](n) if gaps else [])
    forecast, (mean, stderr) = known(model).forecast(x, 60), model.forecast(x, 60)
    assert_allclose(forecast.mean, mean, rtol=1e-8, atol=1e-7)
    assert_allclose(forecast.stderr, stderr, rtol=1e-7)


@pytest.mark.parametrize("name", ["more AR than MA", "nested seasons", "three seasons"])
def test_residuals_before_and_after_the_filter_settles(name):
    model = replace(MODELS[name], mean=0.1)
    x = model.draw(1500, seed=9)
    assert_allclose(known(model).residuals(x), model.residuals(x), rtol=0, atol=1e-8)


# A search is guided from 1,000 differences on.
TRUTHS = {
    "plain": DenseSeasonal(ar=(0.8,), ma=(0.3,), mean=5),
    "seasonal": DenseSeasonal(ar=(0.7,), sma=(-0.6,), D=1, period=24),
    "two seasons": DenseSeasonal(
        ar=(0.7,), sar=((0.4,), ()), sma=((), (0.4,)), D=(0, 0), period=(4, 28), mean=5
    ),
}


@cache
def sample(name, n, gaps, regressors):
    exog = np.random.default_rng(10).standard_normal((n + 30, regressors)).cumsum(axis=0)
    truth = replace(TRUTHS[name], beta=(1.5, -0.5)[:regressors])
    x = with_gaps(truth.draw(n, seed=11, exog=exog[:n]), GAPS[gaps](n) if gaps else [])
    return x, exog if regressors else None


def orders_of(model):
    seasons = [
        (len(sar), D, len(sma), period) for sar, D, sma, period in model.seasons if period > 1
    ]
    several = isinstance(model.period, tuple)
    return {
        "order": (len(model.ar), model.d, len(model.ma)),
        "seasonal_order": seasons if several else next(iter(seasons), None),
    }


def with_coefficients(model, values):
    """Return the model with these lag coefficients, which are in the order of `params`."""
    values = iter(values)

    def take(old):
        return tuple(next(values) for _ in old)

    ar, ma = take(model.ar), take(model.ma)
    sar, sma = zip(*((take(sar), take(sma)) for sar, _, sma, _ in model.seasons), strict=True)
    several = isinstance(model.period, tuple)
    return replace(
        model, ar=ar, ma=ma, sar=sar if several else sar[0], sma=sma if several else sma[0]
    )


@pytest.mark.parametrize("n", [400, 1050])
@pytest.mark.parametrize(
    ("gaps", "regressors"), [(None, 0), (None, 2), ("scattered", 0), ("an outage", 2)]
)
@pytest.mark.parametrize("name", TRUTHS)
def test_a_fit_is_at_the_peak_of_the_dense_likelihood(name, gaps, regressors, n):
    truth, (x, exog) = TRUTHS[name], sample(name, n, gaps, regressors)
    past, future = (exog[:n], exog[n:]) if regressors else (None, None)
    fit = fit_arima(x, exog=past, **orders_of(truth))
    has_mean = len(truth.delta) == 1
    lags = len(fit.params) - has_mean - regressors
    at, stderr = fit.params[:lags], fit.stderr[:lags]
    found = with_coefficients(truth, at).profile(x, has_mean, past)
    assert fit.status == Status.OK
    assert_allclose(fit.loglik, found.loglik, rtol=0, atol=5e-7)
    assert_allclose(fit.params[lags:], found.coefficients, rtol=1e-7, atol=1e-8)
    assert_allclose(fit.stderr[lags:], np.sqrt(found.cov.diagonal()), rtol=1e-6)

    # The parabola along each coefficient has its top within 0.03 standard errors.
    for step in np.diag(stderr / 4):
        up, down = (
            with_coefficients(truth, at + move).profile(x, has_mean, past).loglik - found.loglik
            for move in (step, -step)
        )
        assert abs((up - down) / (2 * (up + down))) / 4 < 0.03

    mean, spread = DenseSeasonal.of(fit.model).forecast(x, 30, exog)
    assert_allclose(fit.forecast(30, exog=future).mean, mean, rtol=1e-7, atol=1e-7)
    assert_allclose(fit.forecast(30, exog=future).stderr, spread, rtol=1e-7)


@pytest.mark.parametrize("order", [(2, 0, 1), (2, 0, 2)])
def test_a_long_seasonal_fit_reaches_the_peak_next_to_the_truth(order):
    """A nearly cancelling pair needs a further start, and at this length those are scouted."""
    truth = Arima(ar=[1.48, -0.49], ma=[-0.96], sma=[-0.6], D=1, period=24)
    x = truth.simulate((6, 6000), rng=12)
    fit = fit_arima(x, order, seasonal_order=(0, 1, 1, 24))
    from_truth = fit_arima(x, order, seasonal_order=(0, 1, 1, 24), start=truth)
    assert (fit.loglik > from_truth.loglik - 0.01).all()
    assert_allclose(fit.loglik, fit.model.loglik(x), rtol=0, atol=1e-6)


def test_automatic_orders_of_a_long_series_with_gaps_and_regressors():
    x, exog = sample("seasonal", 1050, "scattered", 2)
    fit = auto_arima(x, period=24, exog=exog[:1050], criterion="bic", d=0, D=1)
    assert (fit.order, fit.seasonal_order) == ((1, 0, 0), (0, 1, 1, 24))
    again = fit_arima(x, fit.order, seasonal_order=fit.seasonal_order, exog=exog[:1050])
    assert_allclose(fit.loglik, again.loglik, rtol=0, atol=1e-3)


def test_gaps_that_hide_a_whole_phase_of_a_long_series():
    x = TRUTHS["seasonal"].draw(2400, seed=13)
    x[5::24] = np.nan
    with pytest.raises(ValueError, match="MISSING"):
        fit_arima(x, **orders_of(TRUTHS["seasonal"]))


@pytest.mark.parametrize("sma", [-0.5, -1.0])
@pytest.mark.parametrize("n", [1300, 1513])
def test_the_end_state_at_a_long_period_with_few_cycles(n, sma):
    model = DenseSeasonal(
        ar=(0.9,),
        ma=(0.4,),
        sar=((0.4,), ()),
        sma=((), (sma,)),
        D=(0, 1),
        period=(40, 280),
        mean=0.2,
    )
    x = model.draw(n, seed=14)
    forecast, (mean, stderr) = known(model).forecast(x, 600), model.forecast(x, 600)
    assert_allclose(forecast.mean, mean, rtol=1e-8, atol=1e-7)
    assert_allclose(forecast.stderr, stderr, rtol=1e-8)
