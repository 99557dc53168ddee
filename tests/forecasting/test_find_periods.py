"""`find_periods` on simulated series, whose seasons are known."""

import numpy as np
import pytest

import wold


def noise(*shape, seed=0):
    return np.random.default_rng(seed).standard_normal(shape)


def share_with(periods, x):
    return np.mean([found == periods for found in wold.find_periods(x).periods])


@pytest.mark.parametrize("length", [12, 30, 100, 400])
@pytest.mark.parametrize("kind", ["white", "walk", "trend", "counts"])
def test_a_series_with_no_season_seldom_gets_one(kind, length):
    white = noise(800, length)
    x = {
        "white": white,
        "walk": white.cumsum(axis=1),
        "trend": white + np.arange(length),
        "counts": np.random.default_rng(0).poisson(0.5, white.shape),
    }[kind]
    assert share_with((), x) > 0.95


@pytest.mark.parametrize("period", [4, 5, 7, 12, 13, 24, 30, 52])
def test_a_pattern_on_a_wandering_level(period):
    pattern = np.resize(3 * noise(period, seed=period), 10 * period)
    x = pattern + noise(40, 10 * period) + 0.3 * noise(40, 10 * period, seed=1).cumsum(axis=1)
    assert share_with((period,), x) >= 0.9


def test_a_period_need_not_be_whole():
    (period,) = wold.find_periods(
        np.sin(2 * np.pi * np.arange(600) / 29.53) + noise(600) / 3
    ).periods
    assert period == pytest.approx(29.53, abs=0.1)


def test_a_day_a_week_and_a_year():
    hours = np.arange(3 * 8766)
    x = np.sin(2 * np.pi * hours / 24) - (hours % 168 >= 120) + np.cos(2 * np.pi * hours / 8766)
    assert wold.find_periods(x + noise(len(x)) / 2).periods == (24, 168, 8766)


def test_gaps_and_spikes_do_not_hide_a_season():
    x = np.resize([0, 0, 1, 1, 2, 5, 3.0], 140) + noise(40, 140)
    x[:, [30, 95]] += 200
    x[np.random.default_rng(1).random(x.shape) < 0.15] = np.nan
    assert share_with((7,), x) >= 0.9


def test_stamps_help_to_find_a_faint_season():
    pd = pytest.importorskip("pandas")
    x = 0.5 * np.sin(2 * np.pi * np.arange(120) / 24) + noise(200, 120)
    dated = pd.DataFrame(x.T, index=pd.date_range("2024-01-01", periods=120, freq="h"))
    assert share_with((24,), dated) > share_with((24,), x) + 0.1


def test_units_and_the_batch_change_nothing():
    series = [np.resize([3, 0, 1, 7.0], n) + noise(n) for n in (20, 41, 45, 300)]
    together = wold.find_periods(series, workers=2)
    for x, periods, pvalues in zip(series, together.periods, together.pvalues, strict=True):
        alone = wold.find_periods(1e-100 * x)
        assert alone.periods == periods == (4,)
        assert alone.pvalues == pytest.approx(pvalues, rel=1e-6, abs=0)


@pytest.mark.parametrize("x", [[1.0], [2.0] * 50, np.arange(50.0)])
def test_a_constant_or_a_line_has_none(x):
    assert wold.find_periods(x).periods == ()
