"""Public series, and the likelihoods that other programs reached on them."""

import numpy as np
import pytest
from support.dense import Dense
from support.shared_data import m4, needs_shared, reference_rows

from wold import Status, fit_arima

pytestmark = [
    needs_shared,
    pytest.mark.filterwarnings("ignore:.*(did not converge):wold.FitWarning"),
]


@pytest.fixture(scope="module")
def fits():
    return [(row, fit_arima(row.x, row.order)) for row in reference_rows(seasonal=False)]


def test_no_reference_fit_fails(fits):
    failed = [
        row.label
        for row, fit in fits
        if fit.status > Status.NOT_CONVERGED or not np.isfinite(fit.forecast(10).interval()).all()
    ]
    assert fits
    assert not failed


@pytest.mark.parametrize(("target", "share"), [("peer_best", 0.99), ("best_known", 0.95)])
def test_reference_likelihoods_are_reached(fits, target, share):
    missed = [row.label for row, fit in fits if not fit.loglik >= getattr(row, target) - 0.01]
    assert 1 - len(missed) / len(fits) >= share, missed


def test_the_likelihoods_reached_are_real(fits):
    # Doubles are not enough for the dense computation where a root is next to the circle.
    checkable = [(row, fit) for row, fit in fits if len(row.x) < 1000 and fit.status is Status.OK]
    assert len(checkable) >= 50
    for row, fit in checkable[:: len(checkable) // 25]:
        d = row.order[1]
        expected = Dense(fit.ar, fit.ma, d).profile(row.x, include_mean=d == 0).loglik
        assert fit.loglik == pytest.approx(expected, abs=1e-6), row.label


def test_one_call_fits_and_forecasts_the_hourly_m4_series():
    fit = fit_arima(list(m4("Hourly-train").values()), (2, 1, 2))
    lower, upper = fit.forecast(48).interval(0.95)
    assert lower.shape == (414, 48)
    assert (fit.status <= Status.NOT_CONVERGED).all()
    assert np.isfinite([lower, upper]).all()
    assert (lower < upper).all()


@needs_shared
def test_a_moving_average_reaches_the_smaller_one_nested_in_it():
    x = m4("Hourly-train")["H223"]
    assert fit_arima(x, (0, 1, 3)).loglik >= fit_arima(x, (0, 1, 2)).loglik
