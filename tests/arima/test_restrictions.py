"""The limits on a choice of model, and the dropping of regressors, that the adapters ask for."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wold
from wold._arima.estimate import MeanRule, Restrictions, choose_orders, fit_orders

NOISE = np.random.default_rng(0).standard_normal(200)


def choose(x, exog=None, d=None, **restrictions):
    return choose_orders(x, Restrictions(**restrictions), 1, exog, None, "bic", d, None, 2, 2, 0, 0)


@pytest.mark.filterwarnings("ignore:NOT_CONVERGED")
@pytest.mark.parametrize(("term", "d"), [("mean", 0), ("drift", 1)])
@pytest.mark.parametrize("size", [0, 3])
@pytest.mark.parametrize("rule", MeanRule)
def test_a_mean_or_a_drift_follows_its_rule(term, d, size, rule):
    changes = NOISE - NOISE.mean() + size
    fit = choose(changes.cumsum() if d else changes, d=d, **{term: rule})
    expected = size > 0 if rule is MeanRule.OPTIONAL else rule is MeanRule.REQUIRED
    assert ("mean" in fit.param_names) == expected
    if size and not (expected or d):
        # With no mean the peak is at a unit root, which each search stops short of.
        assert_allclose(fit.forecast(3).mean, size, atol=1)
        return
    same = wold.fit_arima(changes.cumsum() if d else changes, fit.order, include_mean=expected)
    assert_allclose(fit.loglik, same.loglik, atol=1e-3)


@pytest.mark.parametrize("most_d", [0, 1, 2])
def test_most_d_bounds_a_chosen_d_only(most_d):
    x = NOISE.cumsum().cumsum()
    assert choose(x, most_d=most_d).order[1] == most_d
    assert choose(x, d=2, most_d=most_d).order[1] == 2


def test_with_no_mean_a_full_set_of_dummies_is_kept():
    dummies = np.c_[np.tile(np.eye(4), (50, 1)), np.zeros(200)]
    fit = choose(NOISE + dummies @ [5, 6, 7, 8, 0], dummies, mean=MeanRule.EXCLUDED)
    assert_array_equal(fit.exog_dropped, [False] * 4 + [True])
    assert_allclose(fit.beta, [5, 6, 7, 8, 0], atol=0.4)


@pytest.mark.parametrize("order", [(1, 0, 1), (1, 1, 0)])
def test_a_fit_that_drops_regressors_equals_one_without_them(order):
    u, v = np.random.default_rng(1).standard_normal((2, 200))
    x, exog = NOISE + 2 * u - v, np.c_[0 * u, u, 3 * u, np.ones(200), v]
    fit = fit_orders(x, order, None, None, exog, None, drop_idle=True)
    expected = wold.fit_arima(x, order, exog=np.c_[u, v])
    assert_array_equal(fit.exog_dropped, [True, False, True, True, False])
    assert_allclose(fit.params, expected.params)
    assert_allclose(fit.cov, expected.cov)
    assert_allclose(fit.aic, expected.aic)
    assert_allclose(
        fit.forecast(3, exog=exog[:3]).mean, expected.forecast(3, exog=np.c_[u, v][:3]).mean
    )
