"""Quantiles and sample paths of forecasts."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from support.dense import DenseSeasonal, with_gaps

import wold

MODELS = {
    "white": {},
    "plain": {"ar": [0.6, -0.3], "ma": [0.9, 0.2], "d": 1, "mean": 0.3, "sigma2": 4.0},
    "unit MA root": {"ma": [-1.0]},
    "airline": {"ma": [-0.4], "d": 1, "sma": [-0.95], "D": 1, "period": 7},
    "seasonal AR": {"ar": [0.5], "sar": [0.7], "sma": [0.8], "period": 4, "mean": 2.0},
    "two seasons": {"sar": [[0.4], []], "sma": [[], [-0.6]], "D": (0, 1), "period": (3, 14)},
}


class UnitDraws(np.random.Generator):
    """Path k has 1 for draw k and 0 for the rest, so the errors are a root of their covariance."""

    def standard_normal(self, shape):
        return np.broadcast_to(np.eye(*shape[1:]), shape).copy()


@pytest.mark.parametrize("gaps", [[], [17, 30, 37, 38]], ids=["whole", "gaps"])
@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize(("length", "steps"), [(40, 3), (40, 25), (600, 25)])
def test_paths_have_the_dense_covariance(name, gaps, length, steps):
    model = wold.Arima(**MODELS[name])
    x = with_gaps(model.simulate(length, rng=0), [length - 40 + gap for gap in gaps])
    forecast = model.forecast(x, steps)
    root = forecast.simulate(60, UnitDraws(np.random.PCG64(0))) - forecast.mean
    expected = DenseSeasonal.of(model).forecast_covariance(x, steps)
    assert_allclose(root.T @ root, expected, rtol=1e-5, atol=1e-6)


def test_paths_continue_each_series_of_a_fit():
    x = wold.Arima(ar=[0.7], d=1).simulate((3, 200), rng=1) * [[1], [50], [1]] + 1000
    x[2] = np.nan
    with pytest.warns(wold.FitWarning):
        forecast = wold.fit_arima(x[:, :190], (1, 1, 1)).update(x[:, 190:]).forecast(8)
    paths = forecast.simulate(20_000, rng=2)
    assert paths.shape == (3, 20_000, 8)
    assert np.isnan(paths[2]).all()
    for picked, one in (paths[0], forecast[0]), (forecast[1].simulate(20_000, 3), forecast[1]):
        below = picked <= one.quantile([0.05, 0.5, 0.9])[:, None]
        assert_allclose(below.mean(axis=1).T, [[0.05, 0.5, 0.9]] * 8, atol=0.012)
    assert_array_equal(pickle.loads(pickle.dumps(forecast)).simulate(20_000, rng=2), paths)


def test_a_constant_series_has_constant_paths():
    paths = wold.fit_arima(np.full(30, 5.0), (1, 0, 1)).forecast(3).simulate(4, rng=0)
    assert_array_equal(paths, np.full((4, 3), 5.0))


@pytest.mark.parametrize("fit", [lambda x: wold.fit_var(x, 2), lambda x: wold.fit_varma(x, (1, 1))])
def test_joint_paths_are_correlated_across_series(fit):
    one = wold.Arima(ar=[0.6], ma=[0.5]).simulate(400, rng=4)
    fit = fit(np.array([one, 30 * (one + 0.5 * wold.Arima(ar=[-0.4], ma=[0.8]).simulate(400, 5))]))
    forecast = fit.forecast(4)
    errors = forecast.simulate(50_000, rng=0) - forecast.mean[:, None]
    assert_allclose(errors.std(axis=1), forecast.stderr, rtol=0.02)
    assert_allclose(np.cov(errors[:, :, 0]), fit.sigma, rtol=0.03)
    lagged = errors[:, :, 1] @ errors[:, :, 0].T / 50_000
    assert_allclose(lagged, fit.psi(1)[1] @ fit.sigma, rtol=0.06)
    assert_allclose(forecast[1].simulate(50_000, rng=0), errors[1] + forecast.mean[1])


def test_quantiles_are_normal_and_lead_with_their_axes():
    forecast = wold.Arima(ar=[0.5]).forecast([[1.0, 2.0], [3.0, -1.0]], 3)
    q = np.array([1e-12, 0.3, 0.975])
    expected = stats.norm.ppf(q[:, None, None], forecast.mean, forecast.stderr)
    assert_allclose(forecast.quantile(q), expected)
    assert_allclose(forecast[1].quantile(0.975), forecast.interval(0.95)[1][1])
    assert forecast.quantile([]).shape == (0, 2, 3)
    assert forecast.simulate(0).shape == (2, 0, 3)


def test_bad_arguments_are_named():
    forecast = wold.Arima().forecast([1.0], 3)
    for q in 0, 1, [0.5, np.nan]:
        with pytest.raises(ValueError, match="q must"):
            forecast.quantile(q)
    with pytest.raises(ValueError, match=r"did you mean 0\.9"):
        forecast.quantile([0.1, 90])
    with pytest.raises(ValueError, match="paths must be at least 0"):
        forecast.simulate(-1)
    with pytest.raises(ValueError, match=r"paths=.* would take"):
        forecast.simulate(10**10)
