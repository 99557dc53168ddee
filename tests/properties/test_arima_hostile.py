"""Awkward series get a status that explains their numbers, and leave their batch alone."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from properties.checks import assert_close, assert_status_explains_nan
from properties.strategies import Hostile, examples, hostile, hostile_batches, polynomial

import wold
from wold import Status

pytestmark = pytest.mark.filterwarnings("ignore::wold.FitWarning")

STEPS = 4
small, lags = st.integers(0, 2), st.lists(st.integers(1, 13), max_size=3, unique=True).map(sorted)
orders = st.tuples(st.integers(0, 3), small, st.integers(0, 3))
periods = st.sampled_from([2, 4, 12])
OPTIONS = {
    "plain": {"order": orders, "include_mean": st.booleans()},
    "seasonal": {
        "order": st.tuples(small, small, small),
        "seasonal_order": st.tuples(*[st.integers(0, 1)] * 3, periods),
        "include_mean": st.booleans(),
    },
    "regressors": {"order": st.tuples(small, small, small), "include_mean": st.booleans()},
    "lists of lags": {"order": st.tuples(lags, small, lags)},
    "whittle": {"order": orders, "method": st.just("whittle")},
    "auto": {"period": st.just(1) | periods, "max_p": small, "max_q": small, "max_P": st.just(1)},
}
OPTIONS["quick"] = OPTIONS["plain"] | {"search": st.just("quick")}


class Call:
    """One drawn call of fit_arima or auto_arima on a hostile batch."""

    def __init__(self, kind, data):
        self.function = wold.auto_arima if kind == "auto" else wold.fit_arima
        self.options = data.draw(st.fixed_dictionaries(OPTIONS[kind]))
        self.batch = [recipe.values() for recipe in data.draw(hostile_batches)]
        self.exog = self.future = None
        if kind == "regressors":
            recipe = data.draw(hostile)
            columns = [recipe.values(x.size) for x in self.batch]
            self.exog = [np.nan_to_num(c, posinf=1, neginf=-1)[:, None] for c in columns]
            self.future = np.zeros((STEPS, 1))

    def fit(self, picked=slice(None), **more):
        exog = self.exog and self.exog[picked]
        return self.function(self.batch[picked], exog=exog, **self.options, **more)


def assert_forecast_is_explained(forecast):
    fields = {"mean": forecast.mean, "stderr": forecast.stderr}
    assert_status_explains_nan(forecast.status, fields, up_to=Status.CONSTANT)
    assert not (forecast.stderr < 0).any()


@pytest.mark.parametrize("kind", OPTIONS)
@examples(15)
@given(data=st.data())
def test_no_series_gives_a_fit_unexplained_nan(kind, data):
    call = Call(kind, data)
    fit = call.fit()
    names = ("params", "sigma2", "loglik", "aic", "aicc", "bic")
    assert_status_explains_nan(
        fit.status, {n: getattr(fit, n) for n in names}, up_to=Status.CONSTANT
    )
    assert_status_explains_nan(fit.status, {"stderr": fit.stderr, "cov": fit.cov})
    assert np.isfinite(fit.loglik[fit.status < Status.CONSTANT]).all()
    assert_forecast_is_explained(fit.forecast(STEPS, exog=call.future))
    residuals = fit.residuals(call.batch, exog=call.exog)
    assert [r.size for r in residuals] == [x.size for x in call.batch]
    assert fit.summary()


def test_a_standard_error_past_the_largest_float_leaves_no_nan_in_cov():
    x, exog = np.array([0, 0, 1e300, 0]), np.array([[1e-20], [1e-20], [0], [1e-20]])
    assert not np.isnan(wold.fit_arima(x, (0, 0, 0), include_mean=False, exog=exog).cov).any()


@pytest.mark.parametrize("kind", OPTIONS)
@examples(7)
@given(data=st.data())
def test_a_batch_equals_its_series_alone(kind, data):
    call = Call(kind, data)
    together = call.fit(workers=2)
    for i in range(len(together)):
        alone, within = call.fit(slice(i, i + 1)), together[i : i + 1]
        assert alone.status == within.status
        for name in ("nobs", "loglik", "sigma2", "mean", "beta"):
            assert_close(getattr(within, name), getattr(alone, name), 1e-9, name)
        ahead, expected = (fit.forecast(STEPS, exog=call.future) for fit in (within, alone))
        assert_close(ahead.mean, expected.mean, 1e-9)
        assert_close(ahead.stderr, expected.stderr, 1e-9)


@examples(40)
@given(recipe=hostile, order=orders)
def test_a_lone_series_raises_where_a_batch_has_no_result(recipe, order):
    x = recipe.values()
    within = wold.fit_arima([x], order)[0]
    if within.status >= Status.TOO_SHORT:
        with pytest.raises(ValueError, match=within.status.name):
            wold.fit_arima(x, order)
    else:
        np.testing.assert_array_equal(wold.fit_arima(x, order).params, within.params)


@examples(30)
@given(recipes=hostile_batches, order=orders)
@example(recipes=[Hostile("spike", 4, seed=1, scale=1e308)], order=(0, 1, 0))
def test_no_series_gives_an_interval_unexplained_nan(recipes, order):
    forecast = wold.fit_arima([recipe.values() for recipe in recipes], order).forecast(STEPS)
    bounds = dict(zip(("lower", "upper"), forecast.interval(0.95), strict=True))
    assert_status_explains_nan(forecast.status, bounds, up_to=Status.CONSTANT)


@pytest.mark.parametrize("kind", ["plain", "seasonal", "lists of lags"])
@examples(15)
@given(data=st.data(), new=hostile)
def test_no_update_gives_unexplained_nan(kind, data, new):
    fit = Call(kind, data).fit()
    updated = fit.update([new.values()] * len(fit))
    assert (updated.status >= fit.status).all()
    assert_forecast_is_explained(updated.forecast(STEPS))


partials = st.lists(st.sampled_from([0.0, 0.5, -0.5, 0.9, -0.9, 0.999, -0.999]), max_size=2)
any_ma = st.lists(st.sampled_from([0.0, 0.5, 1.0, -1.0, -2.0, 30.0]), max_size=2)


@examples(40)
@given(
    parts=st.fixed_dictionaries(
        {"ar": partials.map(polynomial), "ma": any_ma, "d": small},
        optional={"sar": partials.map(polynomial), "sma": any_ma, "D": st.integers(0, 1)},
    ),
    sigma2=st.sampled_from([1.0, 1e-300, 1e300]),
    recipes=hostile_batches,
)
def test_no_series_gives_a_known_model_unexplained_nan(parts, sigma2, recipes):
    model, batch = wold.Arima(**parts, period=4, sigma2=sigma2), [r.values() for r in recipes]
    forecast, loglik = model.forecast(batch, STEPS), model.loglik(batch)
    assert_forecast_is_explained(forecast)
    assert not np.isposinf(loglik).any()
    for x, together in zip(batch, loglik, strict=True):
        if np.isnan(together):
            with pytest.raises(ValueError, match="no result"):
                model.loglik(x)
        else:
            assert model.loglik(x) == pytest.approx(together, rel=1e-9)
