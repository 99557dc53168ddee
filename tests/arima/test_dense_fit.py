"""What a fit reports, against the dense computation at its coefficients."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.dense import Dense, draw, inverse_root_radius

from wold import Status, fit_arima

CASES = {  # the series, the order, and include_mean
    "white noise": (draw(mean=3, n=150, seed=1), (0, 0, 0), None),
    "nothing but sigma2": (draw(n=150, seed=2), (0, 0, 0), False),
    "AR(1)": (draw([0.8], mean=-5, sigma2=9, n=200, seed=3), (1, 0, 0), None),
    "p > q": (draw([0.5, 0.3, -0.4], [0.4], mean=2, n=400, seed=4), (3, 0, 1), None),
    "q > p, no mean": (draw([0.6], [0.5, -0.2, 0.3], n=300, seed=5), (1, 0, 3), False),
    "q = 5": (draw([], [0.5, 0, 0.2, 0, -0.3], n=200, seed=6), (0, 0, 5), None),
    "q = 7": (draw([-0.5], [0, 0.3, 0, 0, 0, 0, 0.4], n=250, seed=7), (1, 0, 7), None),
    "p = 12": (draw([0.3, *[0] * 10, 0.5], n=200, seed=8), (12, 0, 0), None),
    "d = 1": (draw([0.5], [0.3], d=1, n=200, seed=9), (1, 1, 1), None),
    "drift": (draw([], [-0.6], d=1, mean=0.5, n=200, seed=10), (0, 1, 1), True),
    "d = 2": (draw([0.4, -0.3], [0.5, 0.4], d=2, n=200, seed=11), (2, 2, 2), None),
    "overdifferenced": (draw(n=120, seed=12), (0, 1, 1), None),
    "underdifferenced": (draw([0.9999], [0.3], n=400, seed=13), (1, 0, 1), None),
    "drawn not invertible": (draw([], [2.5], n=200, seed=14), (0, 0, 1), None),
    "overfitted": (draw(n=120, seed=15), (2, 0, 2), None),
    "short": (draw([0.5], [0.4], n=12, seed=16), (1, 0, 1), None),
}


@pytest.fixture(scope="module", params=CASES)
def case(request):
    x, order, include_mean = CASES[request.param]
    return x, order, include_mean, order[1] == 0 if include_mean is None else include_mean


@pytest.fixture(scope="module", params=["full", "quick"])
def fitted(request, case):
    x, order, include_mean, has_mean = case
    return x, fit_arima(x, order, include_mean=include_mean, search=request.param), has_mean


def test_estimates_are_the_dense_profile(fitted):
    x, fit, has_mean = fitted
    profile = Dense(fit.ar, fit.ma, fit.order[1]).profile(x, has_mean)
    assert fit.loglik == pytest.approx(profile.loglik, abs=1e-6)
    assert fit.mean == pytest.approx(profile.mean, abs=1e-7)
    assert fit.sigma2 == pytest.approx(profile.sigma2, rel=1e-8)
    assert fit.nobs == len(x) - fit.order[1]
    assert ("mean" in fit.param_names) == has_mean
    if has_mean:
        assert fit.stderr[-1] == pytest.approx(profile.mean_stderr, rel=1e-7)


def test_fit_is_a_local_maximum(fitted):
    x, fit, has_mean = fitted
    p, d, q = fit.order
    directions = np.vstack([np.eye(p + q), -np.eye(p + q)])
    moved = np.r_[fit.ar, fit.ma] + 1e-3 * directions
    neighbours = [
        Dense(point[:p], point[p:], d).profile(x, has_mean).loglik
        for point in moved
        if inverse_root_radius(-point[:p]) < 1
    ]
    assert len(neighbours) >= p + q
    assert max(neighbours, default=-np.inf) <= fit.loglik + 1e-6


def test_roots_are_allowed_and_the_status_follows_them(fitted):
    _, fit, _ = fitted
    ar_radius, ma_radius = inverse_root_radius(-fit.ar), inverse_root_radius(fit.ma)
    assert ar_radius < 1
    assert ma_radius <= 1 + 1e-9
    on_circle = max(ar_radius, ma_radius) > 1 / (1 + 1e-4)
    assert fit.status is (Status.BOUNDARY if on_circle else Status.OK)


def test_residuals_and_forecasts(fitted):
    x, fit, _ = fitted
    dense = Dense(fit.ar, fit.ma, fit.order[1], fit.mean, fit.sigma2)
    assert_allclose(fit.residuals(x), dense.residuals(x), rtol=0, atol=1e-8)
    mean, stderr = dense.forecast(x, 14)
    assert_allclose(fit.forecast(14).mean, mean, rtol=1e-10, atol=1e-8)
    assert_allclose(fit.forecast(14).stderr, stderr, rtol=1e-8)
    assert fit.model.loglik(x) == pytest.approx(fit.loglik, abs=1e-6)
