"""`auto_forecast` on simulated series, whose futures are known."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wold

SEASON = np.array([-8, -6, -2, 0, 2, 3, 4, 2, -1, -3, 1, 8.0])


def noise(*shape, seed=0):
    return np.random.default_rng(seed).standard_normal(shape)


def monthly(length):
    return 50 + 0.1 * np.arange(length) + np.resize(SEASON, length)


def error(forecast, truth):
    return np.abs(forecast.mean - truth).mean()


def coverage(forecast, actual, level=0.95):
    lower, upper = forecast.interval(level)
    return np.mean((lower <= actual) & (actual <= upper))


def mixed_batch():
    gappy = monthly(90) + noise(90, seed=1)
    gappy[[20, 21, 70]] = np.nan
    return [
        monthly(96) + noise(96),
        gappy,
        monthly(70) + noise(70, seed=2) - 55,
        100 + noise(80, seed=3).cumsum(),
        np.random.default_rng(4).poisson(0.4, 75).astype(float),
        5 + noise(7, seed=5),
        100 + noise(900, seed=6).cumsum(),
    ]


class TestSeasons:
    def test_a_trend_and_a_season_are_continued(self):
        forecast = wold.auto_forecast(monthly(120) + noise(30, 120), 12)
        assert set(forecast.periods) == {(12,)}
        assert error(forecast, monthly(132)[120:]) < 0.45

    def test_a_season_grows_with_the_level(self):
        truth = np.exp(0.02 * np.arange(108) + np.resize(SEASON, 108) / 25)
        forecast = wold.auto_forecast(truth[:96] * (1 + 0.01 * noise(96)), 12)
        assert_allclose(forecast.mean, truth[96:], rtol=0.03)

    def test_period_1_turns_the_season_off(self):
        assert wold.auto_forecast(monthly(120) + noise(120), 3, period=1).periods == ()

    def test_a_period_too_long_for_the_series_is_left_out(self):
        assert wold.auto_forecast(monthly(60) + noise(60), 3, period=(12, 365.25)).periods == (12,)

    def test_rare_events_at_random_are_not_foretold(self):
        forecast = wold.auto_forecast(
            np.random.default_rng(0).poisson(0.15, (100, 48)), 12, period=12
        )
        assert forecast.periods.count(()) > 85

    @pytest.mark.parametrize("years", [2, 5])
    def test_rare_events_in_season_are(self, years):
        trees = np.tile([0.0] * 11 + [100], years) * (1 + 0.05 * noise(12 * years))
        forecast = wold.auto_forecast(trees, 12, period=12)
        assert_allclose(forecast.mean, [0] * 11 + [100], atol=15)

    def test_a_day_within_a_week(self):
        hours = np.arange(1500 + 168)
        truth = 20 + 4 * np.sin(2 * np.pi * hours / 24) - 3 * (hours % 168 >= 120)
        forecast = wold.auto_forecast(truth[:1500] + 0.5 * noise(1500), 168)
        assert forecast.periods == (24, 168)
        assert error(forecast, truth[1500:]) < 0.2

    @pytest.mark.parametrize("period", [None, (7, 365.25)])
    def test_a_week_and_a_year_of_days(self, period):
        days = np.arange(5 * 365)
        truth = 50 + 10 * np.sin(2 * np.pi * days / 365.25) + 4 * (days % 7 == 5)
        forecast = wold.auto_forecast(truth[:-365] + noise(4 * 365), 365, period=period)
        assert forecast.periods == (7, 365.25)
        assert error(forecast, truth[-365:]) < 0.6

    def test_a_year_of_weeks_stays_in_step(self):
        truth = 30 + 10 * np.cos(2 * np.pi * np.arange(1100) / (365.25 / 7)) ** 9
        forecast = wold.auto_forecast(truth[:1000] + 0.2 * noise(1000), 100, period=365.25 / 7)
        assert error(forecast, truth[1000:]) < 0.2

    def test_a_long_series_keeps_its_cycle_with_no_season(self):
        truth = 50 + np.resize(3 * noise(40, seed=1), 1010)
        forecast = wold.auto_forecast(truth[:1000] + noise(1000), 10, period=1)
        assert error(forecast, truth[1000:]) < 1


class TestUntidySeries:
    TRUTH = monthly(132)[120:]

    @pytest.fixture
    def x(self):
        return monthly(120) + noise(30, 120)

    def test_gaps(self, x):
        x[np.random.default_rng(1).random(x.shape) < 0.2] = np.nan
        x[:, 50:65], x[:, -1] = np.nan, monthly(120)[-1]
        assert error(wold.auto_forecast(x, 12), self.TRUTH) < 0.6

    @pytest.mark.parametrize("size", [30, -30, 1e4])
    @pytest.mark.parametrize("places", [[15, 64, 101], [117], [119], [0], [110, 111]], ids=str)
    def test_spikes(self, x, places, size):
        x[:, places] += size
        forecast = wold.auto_forecast(x, 12)
        assert error(forecast, self.TRUTH) < 0.6
        assert forecast.stderr.mean() < 1.6

    @pytest.mark.parametrize("size", [25, -25, 500])
    @pytest.mark.parametrize("place", [30, 90, 110, 116])
    def test_a_shift_of_level(self, x, place, size):
        x[:, place:] += size
        forecast = wold.auto_forecast(x, 12)
        assert error(forecast, self.TRUTH + size) < 1.5  # the noise alone has the size 1
        assert np.median(forecast.stderr) < 2.5

    def test_an_infinity_is_a_gap(self, x):
        gappy, infinite = x[0].copy(), x[0].copy()
        gappy[40], infinite[40] = np.nan, np.inf
        with pytest.warns(UserWarning, match="infinite values"):
            forecast = wold.auto_forecast(infinite, 3)
        assert_array_equal(forecast.mean, wold.auto_forecast(gappy, 3).mean)

    @pytest.mark.parametrize("x", [[7.0], [np.nan, 7.0, np.nan], [-7.0], [7.0] * 2, [7.0] * 40])
    @pytest.mark.parametrize("period", [None, 12])
    def test_one_value_is_enough(self, x, period):
        forecast = wold.auto_forecast(x, 3, period=period)
        assert_allclose(forecast.mean, np.nanmean(x))
        assert np.isfinite(forecast.interval()).all()

    def test_one_value_has_an_error_as_large_as_itself(self):
        lower, upper = wold.auto_forecast([[-7.0], [np.nan, 3.0]], 1, bounds=(None, None)).interval(
            0.5
        )
        assert_allclose(np.hstack([lower, upper]), [[-14, 0], [0, 6]], atol=1e-6)

    @pytest.mark.parametrize(("gap", "after"), [(30, 1), (500, 1), (500, 10)])
    def test_a_long_gap_before_the_last_values(self, gap, after):
        x = 50 + noise(30, 50 + gap + after)
        x[:, 50:-after] = np.nan
        forecast = wold.auto_forecast(x, 3)
        assert np.abs(forecast.mean - 50).max() < 4
        assert forecast.stderr.min() > 0.5

    @pytest.mark.parametrize("fill", [1e12, 9.97e36, -1e30])
    def test_a_fill_value_is_a_spike(self, fill):
        x = monthly(132) + 0.3 * noise(132)
        history = x[:120].copy()
        history[40] = fill
        assert_allclose(wold.auto_forecast(history, 12).mean, x[120:], atol=2)

    def test_a_phase_that_was_never_observed_has_wide_intervals(self):
        x = monthly(132) + 0.3 * noise(20, 132)
        history = x[:, :120].copy()
        history[:, 1::12] = np.nan
        forecast = wold.auto_forecast(history, 12, period=12)
        lower, upper = forecast.interval()
        assert ((lower < x[:, 120:]) & (x[:, 120:] < upper))[:, 1].mean() >= 0.85
        assert np.delete(forecast.stderr, 1, axis=1).max() < 1

    @pytest.mark.parametrize("period", [None, 2, 4, 7.5])
    def test_every_short_series_has_a_forecast_near_its_values(self, period):
        series = [10 + noise(n, seed=n + k) for n in range(1, 30) for k in range(4)]
        forecast = wold.auto_forecast(series, 3, period=period)
        assert np.abs(forecast.mean - 10).max() < 7
        assert np.isfinite(forecast.interval()).all()

    def test_a_line_is_continued(self):
        assert_allclose(wold.auto_forecast(np.arange(30.0), 3).mean, [30, 31, 32], atol=1e-3)

    def test_an_empty_series_does_not_stop_the_batch(self):
        with pytest.warns(wold.FitWarning, match="one that is finite"):
            forecast = wold.auto_forecast([[np.nan] * 3, [1.0, 2, 1, 2, 2]], 2)
        assert forecast.status.tolist() == [wold.Status.TOO_SHORT, wold.Status.OK]
        assert np.isnan(forecast.mean).tolist() == [[True, True], [False, False]]


class TestRegressors:
    def test_their_effect_is_forecast(self):
        exog = noise(104, 2, seed=1)
        truth = 30 + exog @ [4, -2]
        x = truth[:96] + 0.5 * noise(96)
        forecast = wold.auto_forecast(x, 8, exog=exog[:96], future_exog=exog[96:])
        assert error(forecast, truth[96:]) < 0.3

    def test_a_promotion_is_not_taken_for_a_spike(self):
        promoted = 1.0 * np.isin(np.arange(124), [17, 46, 80, 122])[:, None]
        truth = monthly(124) + 40 * promoted[:, 0]
        x = truth[:120] + noise(120)
        forecast = wold.auto_forecast(x, 4, exog=promoted[:120], future_exog=promoted[120:])
        assert_allclose(forecast.mean, truth[120:], atol=2.5)

    def test_a_spike_does_not_spoil_their_coefficients(self):
        exog = noise(104, 1, seed=1)
        truth = 30 + 4 * exog[:, 0]
        x = truth[:96] + 0.5 * noise(20, 96)
        x[:, np.abs(exog[:96]).argmax()] += 300
        forecast = wold.auto_forecast(x, 8, exog=exog[:96], future_exog=exog[96:])
        assert error(forecast, truth[96:]) < 0.3

    def test_one_that_is_constant_or_repeated_does_no_harm(self):
        price = noise(104, seed=1)
        exog, truth = np.column_stack([price, np.ones(104), 2 * price]), 30 + 4 * price
        x = truth[:96] + 0.5 * noise(96)
        forecast = wold.auto_forecast(x, 8, exog=exog[:96], future_exog=exog[96:])
        assert error(forecast, truth[96:]) < 0.3


class TestBounds:
    FADING = 100 * np.exp(-np.arange(36) / 10)

    def test_fading_counts_stay_near_zero(self):
        counts = np.random.default_rng(0).poisson(self.FADING, (50, 36))
        forecast = wold.auto_forecast([self.FADING, self.FADING.round(), *counts], 12)
        assert forecast.mean[:2].max() <= 5
        assert np.mean(forecast.mean <= 5) > 0.95
        assert forecast.interval(0.999)[0].min() == 0
        assert forecast.simulate(50, rng=0).min() == 0

    def test_they_can_be_lifted(self):
        x = np.arange(20.0, 0, -1) + 0.1 * noise(20)
        assert wold.auto_forecast(x, 10).mean[-1] == 0
        assert wold.auto_forecast(x, 10, bounds=(None, None)).mean[-1] == pytest.approx(-9, abs=1)

    def test_an_upper_one_holds(self):
        forecast = wold.auto_forecast(np.arange(70.0, 99) + 0.3 * noise(29), 10, bounds=(0, 100))
        assert forecast.mean[-1] == forecast.interval()[1].max() == 100


class TestIntervals:
    @pytest.mark.parametrize("level", [0, 10])
    @pytest.mark.parametrize("length", [6, 12])
    def test_on_a_few_values_of_noise(self, length, level):
        x = level + noise(5000, length + 1)
        assert 0.93 <= coverage(wold.auto_forecast(x[:, :-1], 1), x[:, -1:]) <= 0.98

    @pytest.mark.parametrize(
        "model",
        [
            wold.Arima(ar=[0.7]),
            wold.Arima(d=1),
            wold.Arima(ma=[-0.4], sma=[-0.6], d=1, D=1, period=12),
        ],
        ids=["ar", "walk", "airline"],
    )
    def test_on_arima_processes(self, model):
        x = np.array([model.simulate(108, rng=seed) for seed in range(300)])
        forecast = wold.auto_forecast(x[:, :96], 12)
        assert 0.92 <= coverage(forecast, x[:, 96:]) <= 0.985
        assert 0.74 <= coverage(forecast, x[:, 96:], 0.8) <= 0.88

    def test_paths_have_the_quantiles(self):
        forecast = wold.auto_forecast(np.exp(0.1 * noise(80).cumsum()), 6)
        paths = forecast.simulate(20_000, rng=0)
        for probability in 0.05, 0.5, 0.9:
            below = np.mean(paths <= forecast.quantile(probability), axis=0)
            assert_allclose(below, probability, atol=0.015)
        assert np.corrcoef(paths[:, -2:].T)[0, 1] > 0.8


class TestInvariance:
    @pytest.mark.parametrize("unit", [1e-150, 0.37, 1e6, 1e150])
    def test_units(self, unit):
        """They change the rounding, and so where each search for a maximum stops."""
        plain = wold.auto_forecast(mixed_batch(), 6)
        scaled = wold.auto_forecast([unit * x for x in mixed_batch()], 6)
        assert scaled.periods == plain.periods
        assert np.abs((scaled.mean / unit - plain.mean) / plain.stderr).max() < 1e-3
        assert_allclose(scaled.stderr / unit, plain.stderr, rtol=1e-3)

    def test_the_batch_and_the_workers(self):
        together = wold.auto_forecast(mixed_batch(), 6, workers=2)
        for i, x in enumerate(mixed_batch()):
            alone = wold.auto_forecast(x, 6)
            assert_array_equal(alone.mean, together.mean[i])
            assert_array_equal(alone.interval(), np.array(together.interval())[:, i])


def test_the_result_names_its_members_and_survives_pickling():
    forecast = pickle.loads(pickle.dumps(wold.auto_forecast(monthly(96) + noise(96), 4)))
    assert forecast.weights.shape == (len(forecast.member_names),)
    assert forecast.weights.sum() == pytest.approx(1)
    assert forecast.member_names[forecast.weights.argmax()] in forecast.summary()


@pytest.mark.parametrize(
    ("options", "kind", "message"),
    [
        ({"period": 1.5}, ValueError, "1 for no season, or else at least 2"),
        ({"period": True}, TypeError, "number or a list"),
        ({"bounds": 0}, TypeError, r"\(lower, upper\)"),
        ({"bounds": (1, 0)}, ValueError, "lower below upper"),
        ({"future_exog": [[1], [2]]}, ValueError, "without exog"),
        ({"exog": np.arange(20.0)}, ValueError, "future_exog"),
    ],
)
def test_bad_arguments(options, kind, message):
    with pytest.raises(kind, match=message):
        wold.auto_forecast(noise(20), 2, **options)


@pytest.mark.parametrize("chance", [0.1, 0.3, 0.6])
def test_forecasts_of_intermittent_sales_add_up(chance):
    rng = np.random.default_rng(0)
    sales = (rng.random((40, 120)) < chance) * rng.integers(3, 8, (40, 120))
    forecast = wold.auto_forecast(sales, 6)
    assert forecast.mean.mean() == pytest.approx(sales.mean(), rel=0.07)
    if chance < 0.5:
        assert forecast.quantile(0.5).mean() < sales.mean() / 2


def test_zeros_that_a_season_foretells_are_not_intermittent():
    sales = np.tile([0, 9, 8, 9, 12, 15, 0], 20) * np.random.default_rng(0).uniform(0.8, 1.2, 140)
    forecast = wold.auto_forecast(sales, 7)
    np.testing.assert_allclose(forecast.mean, forecast.quantile(0.5), atol=1e-12)
    assert forecast.mean[[0, 6]].max() < 0.2
