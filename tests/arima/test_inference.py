"""Standard errors, intervals and criteria."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.dense import draw

from wold import Arima, Status, fit_arima


def assert_covers(covered, level):
    """Allow four binomial standard deviations, in each column."""
    spread = np.sqrt(level * (1 - level) / len(covered))
    assert_allclose(covered.mean(axis=0), level, rtol=0, atol=4 * spread)


@pytest.mark.parametrize(
    ("ar", "ma", "d"),
    [([0.7], [], 0), ([], [0.5, 0.3], 1), ([0.5, -0.3], [0.4], 0), ([0.6], [0.2, 0.5, 0.3], 2)],
)
def test_cov_is_the_inverse_information(ar, ma, d, information_by_quadrature):
    fit = fit_arima(draw(ar, ma, d, n=600, seed=0), (len(ar), d, len(ma)), include_mean=True)
    expected = np.linalg.inv(information_by_quadrature(fit.ar, fit.ma)) / (600 - d)
    assert_allclose(fit.cov[:-1, :-1], expected, rtol=1e-7, atol=1e-12)
    assert not fit.cov[-1, :-1].any()
    assert not fit.cov[:-1, -1].any()
    assert_allclose(fit.stderr**2, fit.cov.diagonal())


def test_only_the_factor_on_the_circle_loses_its_standard_errors():
    fit = fit_arima(draw([0.5], n=300, seed=1), (1, 1, 1), include_mean=True)
    assert fit.status is Status.BOUNDARY
    assert fit.ma == pytest.approx([-1], abs=1e-4)
    assert np.isfinite(fit.stderr).tolist() == [True, False, True]


# Standard errors are asymptotic, so no AR root here comes close to cancelling an MA root.
@pytest.mark.parametrize(
    ("ar", "ma", "d"), [([0.5, -0.3], [0.4], 0), ([0.7], [], 0), ([], [-0.6], 1), ([0.5], [0.3], 2)]
)
def test_intervals_cover(ar, ma, d):
    n, steps = 2000, 12
    x = Arima(ar, ma, d=d, mean=1, sigma2=4).simulate((2000, n + steps), rng=0)
    fit = fit_arima(x[:, :n], (len(ar), d, len(ma)), include_mean=True)
    assert_covers(abs(fit.params - [*ar, *ma, 1]) <= 1.96 * fit.stderr, 0.95)
    for level in 0.95, 0.5:
        lower, upper = fit.forecast(steps).interval(level)
        assert_covers((lower <= x[:, n:]) & (x[:, n:] <= upper), level)


def test_a_known_model_covers_from_three_values():
    model = Arima([0.5], [-1.9, 0.95], d=1)
    x = model.simulate((20_000, 8), rng=0)
    lower, upper = model.forecast(x[:, :3], 5).interval()
    assert_covers((lower <= x[:, 3:]) & (x[:, 3:] <= upper), 0.95)


@pytest.mark.parametrize(("order", "k"), [((0, 1, 0), 1), ((2, 0, 1), 5), ((1, 1, 1), 3)])
def test_criteria_count_sigma2(order, k):
    fit, n = fit_arima(draw([0.5], [0.4], order[1], n=80, seed=0), order), 80 - order[1]
    assert fit.aic == pytest.approx(-2 * fit.loglik + 2 * k)
    assert fit.aicc == pytest.approx(fit.aic + 2 * k * (k + 1) / (n - k - 1))
    assert fit.bic == pytest.approx(-2 * fit.loglik + k * np.log(n))


def test_aicc_is_infinite_without_spare_values():
    assert fit_arima([1.0, 3.0], (0, 0, 0)).aicc == np.inf
