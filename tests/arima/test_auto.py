"""Automatic orders."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.dense import DenseSeasonal, draw, inverse_root_radius, with_gaps

from wold import FitWarning, Status, auto_arima, fit_arima

N = 180
X = np.array(
    [
        draw([0.5, -0.4], mean=10, n=N, seed=0),
        draw([], [0.6], d=1, mean=0.8, n=N, seed=1),
        draw(d=2, n=N, seed=2),
        DenseSeasonal([], [-0.4], 1, [], [-0.3], 1, 6).draw(N, 3) + np.tile([9, 0, -9], N // 3),
        with_gaps(draw([0.5], n=N, seed=4), [2, 50, 51, 177]),
        draw(n=N, seed=5),
    ]
)


@pytest.fixture(scope="module")
def fit():
    return auto_arima(X, period=6)


def orders(fit):
    return np.c_[fit.order, fit.seasonal_order]


def test_the_differences_are_found(fit):
    assert fit.order[:3, 1].tolist() == [0, 1, 2]
    assert fit.seasonal_order[:, 1].tolist() == [0, 0, 0, 1, 0, 0]


@pytest.mark.parametrize("i", range(len(X)))
def test_each_choice_is_an_exact_fit_clear_of_the_circle(fit, i):
    one, alone = fit[i], auto_arima(X[i], period=6)
    assert (one.order, one.param_names) == (alone.order, alone.param_names)
    assert_allclose(one.stderr, alone.stderr)
    has_mean, dense = "mean" in one.param_names, DenseSeasonal.of(one.model)
    assert one.loglik == pytest.approx(dense.profile(X[i], has_mean).loglik, abs=1e-6)
    assert_allclose(fit.forecast(8).mean[i], dense.forecast(X[i], 8)[0], rtol=1e-7, atol=1e-7)
    assert max(map(inverse_root_radius, (-one.ar, one.ma, -one.sar, one.sma))) < 1 / 1.001
    options = {"seasonal_order": one.seasonal_order, "include_mean": has_mean, "search": "quick"}
    assert one.aicc <= fit_arima(X[i], one.order, **options).aicc + 0.01


@pytest.mark.parametrize("unit", [1e-150, 1e-6, -1, 3.7e9, 1e150])
def test_units_do_not_matter(fit, unit):
    scaled = auto_arima(X * unit, period=6)
    assert_array_equal(orders(scaled), orders(fit))
    assert_allclose(scaled.forecast(5).mean / unit, fit.forecast(5).mean, rtol=1e-4, atol=1e-4)


def test_workers_do_not_matter(fit):
    assert_array_equal(auto_arima(X, period=6, workers=2).params, fit.params)


@pytest.mark.parametrize("criterion", ["aicc", "aic", "bic"])
def test_the_criterion_is_no_worse_than_the_true_models(criterion):
    chosen, true = auto_arima(X[0], criterion=criterion), fit_arima(X[0], (2, 0, 0))
    assert getattr(chosen, criterion) <= getattr(true, criterion) + 1e-4


def test_limits_and_given_differences_are_kept():
    fit = auto_arima(X, period=6, d=1, D=0, max_p=1, max_q=0, max_P=0, max_Q=1)
    assert (orders(fit) <= [1, 1, 0, 0, 0, 1, 6]).all()
    assert (fit.order[:, 1] == 1).all()


@pytest.mark.parametrize("period", [1, 4])
@pytest.mark.parametrize("n", [1, 2, 3, 10, 100])
@pytest.mark.parametrize("level", [0, 0.1, -7e12])
def test_a_constant_is_forecast_as_itself(level, n, period):
    assert_allclose(auto_arima(np.full(n, level), period=period).forecast(3).mean, level, 1e-14)


PATTERNS = {
    "a line": 3 + 0.1 * np.arange(60),
    "a parabola": np.arange(60.0) ** 2,
    "a season": np.tile([1.0, 5, 2, 0], 15),
    "a season on a line": np.tile([1.0, 5, 2, 0], 15) + np.arange(60),
}


@pytest.mark.parametrize("gaps", [[], [1, 20]], ids=str)
@pytest.mark.parametrize("name", ["a line", "a season", "a season on a line"])
def test_an_exact_pattern_is_continued(name, gaps):
    x = PATTERNS[name]
    forecast = auto_arima(with_gaps(x[:52], gaps), period=4).forecast(8)
    assert_allclose(forecast.mean, x[52:], atol=1e-6)


@pytest.mark.filterwarnings("ignore:.*too short for the period")
@pytest.mark.parametrize("period", [1, 2, 12, 365])
def test_short_and_awkward_series_can_always_be_forecast(period):
    rng = np.random.default_rng(period)
    batch = [5 + draw([0.7], d=n % 2, n=n, seed=n) for n in range(2, 40)]
    batch += [*PATTERNS.values(), 1.0 * (np.arange(50) == 49), 1.0 * (np.arange(50) > 25)]
    batch += [rng.poisson(0.1, 60), np.r_[1, np.full(50, np.nan), 2]]
    season = np.tile(10 * rng.standard_normal(12), 5) + rng.standard_normal(60)
    batch += [with_gaps(season, range(1, 59, step)) for step in (2, 12)]
    forecast = auto_arima(batch, period=period).forecast(14)
    assert np.isfinite([forecast.mean, forecast.stderr]).all()


@pytest.mark.filterwarnings("ignore::wold.FitWarning")  # no peak exists, so many do not converge
def test_exponential_growth_is_forecast():
    rates = np.linspace(1.1, 1.6, 26)
    x = rates[:, None] ** np.arange(61)
    assert_allclose(auto_arima(x[:, :60], period=12).forecast(1).mean[:, 0], x[:, 60], rtol=0.02)


def test_bad_series_leave_the_rest_unchanged(fit):
    with pytest.warns(FitWarning, match="2 of 3"):
        mixed = auto_arima([np.empty(0), X[3], np.r_[X[0], np.inf]], period=6)
    assert mixed.status[::2].tolist() == [Status.TOO_SHORT, Status.NON_FINITE]
    assert_allclose(mixed.forecast(3).mean[1], fit.forecast(3).mean[3])
    assert len(mixed.to_frame(backend="pandas")) == 3
    assert "TOO_SHORT" in mixed.summary()
    assert auto_arima(np.empty((0, 50)), period=6).forecast(2).mean.shape == (0, 2)


def test_differences_are_chosen_for_what_the_regressors_leave():
    exog = draw(d=1, n=N, seed=6)
    fit = auto_arima(X[0] + 5 * exog, exog=exog)
    assert fit.order[1] == 0
    assert abs(fit.beta[0] - 5) < 3 * fit.stderr[-1]


@pytest.mark.parametrize("column", [np.arange(N), np.arange(N) % 6 == 0], ids=["trend", "day"])
def test_its_own_differencing_never_costs_a_series_its_model(column):
    fit = auto_arima(X, period=6, exog=column)
    assert np.isfinite(fit.forecast(6, exog=column[:6]).mean).all()


def test_a_trend_regressor_is_not_fitted_beside_a_drift():
    fit = auto_arima(X[1], exog=np.arange(N), d=1)
    assert "mean" not in fit.param_names
    assert fit.sigma2 == pytest.approx(1, abs=0.3)


def test_a_seasonal_difference_needs_a_period():
    with pytest.raises(ValueError, match="D=1 takes seasonal differences, so it needs period="):
        auto_arima(np.arange(30.0), D=1)


def test_too_short_says_how_many_values_are_needed():
    x = np.random.default_rng(0).standard_normal(14)
    with pytest.raises(ValueError, match="needs at least 14"):
        auto_arima(x[:13], period=12, d=1, D=1)
    assert np.isfinite(auto_arima(x, period=12, d=1, D=1).forecast(3).mean).all()
