"""The total prediction variance is a floor, for persistent and periodic series too."""

import numpy as np
import pytest

import wold

MONTHS = np.array([60, 55, 70, 85, 100, 130, 160, 150, 110, 90, 120, 200])


def simulated(q, n, **model):
    return lambda rng: wold.Arima(**model).simulate((q, n), rng)


def noise_plus(q, n, pattern):
    return lambda rng: rng.standard_normal((q, n)) + pattern(np.arange(n))


def rotated(rng):
    """No filter of a single series can flatten these."""
    parts = [wold.Arima([ar]).simulate((3, 200), rng) for ar in (0.95, -0.5)]
    return np.linalg.qr(rng.standard_normal((6, 6)))[0] @ np.vstack(parts)


# Each has innovations whose covariance matrix has the determinant 1.
SERIES = {
    "ten persistent series": simulated(10, 300, ar=[0.9]),
    "random walks": simulated(5, 120, d=1),
    "rotated": rotated,
    "a week": noise_plus(3, 500, lambda t: 5 * (t % 7)),
    "a year and a trend": noise_plus(2, 120, lambda t: MONTHS[t % 12] + t),
    "a long period": noise_plus(2, 700, lambda t: (t % 168) ** 2 % 31),
    "sinusoids": noise_plus(3, 400, lambda t: 20 * np.sin(0.37 * t) + 5 * np.sin(1.1 * t)),
    "a changing season": simulated(3, 400, sar=[0.9], period=24),
}


@pytest.mark.parametrize("name", SERIES)
def test_the_estimate_is_centred_and_its_interval_covers(name):
    rng = np.random.default_rng(100)
    results = [wold.total_prediction_variance(SERIES[name](rng)) for _ in range(20)]
    assert abs(np.mean([result.log for result in results])) < results[0].log_stderr
    assert sum(low < 1 < high for low, high in (result.interval() for result in results)) >= 16


def test_it_says_when_it_cannot_prewhiten():
    x = np.random.default_rng(0).standard_normal((5, 41))
    for short, options in (x[:, :11], {}), (x, {"block": 20}):
        with pytest.warns(wold.FitWarning, match="not prewhitened"):
            found = wold.total_prediction_variance(short, **options)
        assert found.log == wold.total_prediction_variance(short, prewhiten=False, **options).log


@pytest.mark.parametrize("q", [1, 2, 5])
def test_every_short_length_gives_an_interval(q):
    rng = np.random.default_rng(q)
    for n in range(2 * q + 2, 40):
        x = rng.standard_normal((q, n)) + 9 * (np.arange(n) % 3)
        for block in None, q:
            lower, upper = wold.total_prediction_variance(x, block=block).interval()
            assert 0 < lower < upper < np.inf


def test_an_exactly_periodic_series_is_refused():
    x = [np.random.default_rng(0).standard_normal(600), np.arange(600) % 50]
    with pytest.raises(ValueError, match=r"series 1 .*deterministic"):
        wold.total_prediction_variance(x)
