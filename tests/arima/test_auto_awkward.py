"""`auto_arima` on short, sparse and contaminated series, and with regressors that add nothing."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wold
from wold import FitWarning, auto_arima, fit_arima

PATTERN = np.array([60.0, 55, 70, 85, 100, 130, 160, 150, 110, 90, 120, 200])


def noise(*shape, seed=0):
    return np.random.default_rng(seed).standard_normal(shape)


@pytest.mark.parametrize(
    "x",
    [[9, 38, 21, 42], [-9, -38, 2, -42], [1, 90], [0, 0, 0, 18, 0, 0, 0, 0, 0, 4, 0, 0]],
    ids=str,
)
def test_a_few_values_are_forecast_at_their_level(x):
    assert_allclose(auto_arima(np.array(x, float)).forecast(3).mean, np.mean(x))


@pytest.mark.parametrize("n", [3, 4, 6, 10])
def test_short_positive_series_are_not_forecast_as_zero(n):
    x = np.exp(noise(200, n))
    fit = auto_arima(x)
    level = fit.order[:, 1] == 0
    assert level.mean() > 0.85
    assert (fit.forecast(50).mean[level, -1] > x[level].min(axis=1)).all()


def test_rare_sales_keep_their_mean_until_they_have_died_out():
    rare, dead = np.zeros((2, 48))
    rare[[7, 30]] = 6
    dead[[0, 2, 3, 6, 9, 10, 14]] = 6
    assert_allclose(auto_arima([rare, dead]).forecast(24).mean[:, -1], [0.25, 0], atol=0.01)


def test_a_series_around_zero_may_do_without_a_mean():
    x = noise(200)
    assert "mean" not in auto_arima(x - x.mean()).param_names


@pytest.mark.parametrize("n", [24, 25, 26, 30, 35])
@pytest.mark.parametrize("slope", [0, 2])
def test_two_cycles_show_a_season(n, slope):
    truth = np.resize(PATTERN, n + 12) + slope * np.arange(n + 12)
    fit = auto_arima(truth[:n] + 3 * noise(40, n), period=12)
    assert (fit.seasonal_order[:, 1] == 1).all()
    assert abs(fit.forecast(12).mean - truth[n:]).mean() < 4


@pytest.mark.parametrize("period", [4, 7, 52, 365])
def test_two_cycles_of_a_smooth_season_do_too(period):
    truth = 100 + 50 * np.sin(2 * np.pi * np.arange(3 * period) / period)
    fit = auto_arima(truth[: 2 * period] + noise(10, 2 * period), period=period)
    assert abs(fit.forecast(period).mean - truth[:period]).mean() < 2


@pytest.mark.parametrize("period", [4, 12, 52])
def test_two_cycles_of_noise_or_a_random_walk_seldom_pass_for_a_season(period):
    steps = noise(300, 2 * period)
    for x in steps, steps.cumsum(axis=1):
        assert auto_arima(x, period=period).seasonal_order[:, 1].mean() < 0.04


@pytest.mark.parametrize("n", [5, 12, 23])
def test_fewer_than_two_cycles_give_a_warning(n):
    x = np.resize(PATTERN, 60) + noise(60)
    with pytest.warns(FitWarning, match="the series is too short for the period 12.*24 values"):
        auto_arima(x[:n], period=12)
    with pytest.warns(FitWarning, match="1 of 2 series are too short for the period 12"):
        auto_arima([x[:n], x], period=(3, 12))


@pytest.mark.parametrize("sd", [0, 3])
@pytest.mark.parametrize("size", [400, -400, 1e6])
@pytest.mark.parametrize(
    ("cycles", "places"),
    [(5, [0]), (5, [29]), (5, [59]), (5, [8, 27, 41]), (5, [30, 31]), (3, [16]), (2, [3])],
    ids=str,
)
def test_outliers_do_not_hide_a_season(cycles, places, size, sd):
    x = np.tile(PATTERN, cycles) + sd * noise(12 * cycles)
    x[places] += size
    assert auto_arima(x, period=12).seasonal_order[1] == 1


@pytest.mark.parametrize("places", [[0], [30], [5, 6], [3, 17, 40]], ids=str)
def test_outliers_neither_hide_a_trend_nor_make_a_season(places):
    trend, flat = 100 + np.arange(60) + noise(60), 100 + noise(60)
    x = np.array([trend, flat])
    x[:, places] += 1000
    fit = auto_arima(x, period=12)
    assert fit.order[:, 1].tolist() == [1, 0]
    assert not fit.seasonal_order[:, 1].any()


def test_a_model_whose_ma_root_nearly_undoes_the_difference_is_found():
    x = wold.Arima(ar=[0.6, 0.2], ma=[-0.97], d=1).simulate((100, 130), rng=0)
    chosen, true = auto_arima(x, d=1), fit_arima(x, (2, 1, 1))
    allowed = abs(true.ma[:, 0]) < 0.999
    assert (chosen.aicc > true.aicc + 0.01)[allowed].mean() < 0.05


@pytest.mark.parametrize("given", [{}, {"d": 1}], ids=str)
def test_a_constant_regressor_does_not_cost_the_trend(given):
    x = 100 + np.arange(60) + noise(60)
    fit = auto_arima(x, exog=np.full(60, 250.0), **given)
    ahead = fit.forecast(12, exog=np.full(12, 250.0)).mean
    assert fit.exog_dropped.tolist() == [True]
    assert_allclose(ahead, auto_arima(x, **given).forecast(12).mean)
    assert ahead[-1] == pytest.approx(171, abs=2)
    assert "dropped  beta1" in fit.summary()


@pytest.mark.parametrize("gaps", [[], [4, 33]], ids=str)
@pytest.mark.parametrize("slope", [0, 1])
def test_the_fit_is_that_of_the_columns_that_add_something(slope, gaps):
    t, (a, b, e) = np.arange(90), noise(3, 90)
    dummies = t[:, None] % 3 == np.arange(3)
    exog = np.c_[0 * t, a, 2 * a + 1, dummies, b]
    dropped = np.array([True, False, True, False, False, True, False])
    x = 50 + slope * t + 3 * a - b + dummies @ [0, 4, 9] + e
    x[gaps] = np.nan
    fit, narrow = (auto_arima(x[:80], exog=one[:80]) for one in (exog, exog[:, ~dropped]))
    assert_array_equal(fit.exog_dropped, dropped)
    assert_array_equal(fit.beta[dropped], 0)
    for field in "params", "stderr", "cov", "aicc":
        assert_allclose(getattr(fit, field), getattr(narrow, field))
    ahead = narrow.forecast(10, exog=exog[80:, ~dropped]).mean
    assert_allclose(fit.forecast(10, exog=exog[80:]).mean, ahead)


def test_a_regressor_that_the_difference_removes_is_dropped():
    x, december = np.tile(PATTERN, 6) + noise(72), np.arange(72) % 12 == 11
    fit = auto_arima(x, period=12, exog=december)
    assert (fit.seasonal_order[1], fit.exog_dropped.tolist()) == (1, [True])


def test_too_many_regressors_are_not_mistaken_for_idle_ones():
    with pytest.raises(ValueError, match="TOO_SHORT"):
        auto_arima(noise(6), exog=noise(6, 8, seed=1))
    assert auto_arima(5 + noise(6), exog=np.zeros((6, 8))).exog_dropped.all()


def test_what_was_dropped_stays_with_each_series(tmp_path):
    promotion = np.zeros((2, 70, 1))
    promotion[0, ::7] = 1
    x = 20 + 8 * promotion[..., 0] + noise(2, 70)
    fit = auto_arima(x[:, :60], exog=promotion[:, :60]).update(x[:, 60:], exog=promotion[:, 60:])
    fit.save(tmp_path / "fit.wold")
    for one in fit, wold.load(tmp_path / "fit.wold"):
        assert one.exog_dropped.tolist() == [[False], [True]]
        assert one[1].exog_dropped.tolist() == [True]
        assert_allclose(one.forecast(1, exog=[[1.0]]).mean[:, 0], [28, 20], atol=1)
    with pytest.warns(FitWarning, match="COLLINEAR"):
        assert not fit_arima(x, (0, 0, 0), exog=promotion).exog_dropped.any()


def test_a_fixed_season_is_averaged_over_all_its_cycles():
    truth = np.tile(PATTERN, 31)
    fit = auto_arima(truth[:-12] + 5 * noise(30, 360), period=12)
    assert (fit.status == wold.Status.OK).all()
    assert (fit.seasonal_order[:, 2] > 0).all()
    # The mean of 30 cycles is off by 0.73 on average, and that of the last three by 2.3.
    assert abs(fit.forecast(12).mean - PATTERN).mean() < 1
