"""Updating a batch forecasts as its models do on the whole series."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.dense import DenseSeasonal, draw, with_gaps

from wold import FitWarning, Panel, Status, auto_arima, fit_arima

SEASONAL = DenseSeasonal([0.5], [], 0, [], [-0.5], 1, 4).draw(130, 0)
X = np.array([draw([0.7], mean=4, n=130, seed=1), draw(d=1, n=130, seed=2), SEASONAL])
FITTERS = {
    "plain": lambda x: fit_arima(x, (1, 1, 1)),
    "whittle": lambda x: fit_arima(x, (1, 1, 1), method="whittle"),
    "seasonal": lambda x: fit_arima(x, (1, 0, 0), seasonal_order=(0, 1, 1, 4)),
    "automatic": lambda x: auto_arima(x, period=4),
}
NEW = {
    "equal lengths": X[:, 100:],
    "one value each": X[:, 100:101],
    "none": X[:, :0],
    "ragged": [X[0, 100:103], X[1, :0], X[2, 100:]],
    "gaps": [with_gaps(X[0, 100:], [0, 1]), X[1, 100:], with_gaps(X[2, 100:], range(3, 28, 2))],
}


@pytest.fixture(scope="module", params=FITTERS)
def fit(request):
    return FITTERS[request.param](Panel(X[:, :100], names=list("abc")))


def assert_same(forecast, expected):
    assert_allclose(forecast.mean, expected.mean, rtol=1e-8, atol=1e-8)
    assert_allclose(forecast.stderr, expected.stderr, rtol=1e-8)
    assert_array_equal(forecast.origin, expected.origin)


@pytest.mark.parametrize("new", NEW.values(), ids=NEW)
def test_an_update_is_the_model_applied_to_the_whole(fit, new):
    before, updated = fit.forecast(9), fit.update(new)
    whole = [np.r_[old, more] for old, more in zip(X[:, :100], new, strict=True)]
    assert_same(updated.forecast(9), fit.model.forecast(whole, 9))
    assert_same(fit[2].update(new[2]).forecast(9), updated[2].forecast(9))
    assert_array_equal(updated.params, fit.params)
    assert_same(fit.forecast(9), before)


def test_a_stream_of_single_values_with_gaps(fit):
    x, updated = with_gaps(X[2], [100, 104, 105, 127]), fit[2]
    for value in x[100:].tolist():
        updated = updated.update(value)
    assert_same(updated.forecast(9), fit[2].model.forecast(x, 9))


def test_a_bad_value_spoils_only_its_series(fit):
    with pytest.warns(FitWarning, match="1 of 3"):
        updated = fit.update(np.array([[1.0], [np.inf], [2.0]]))
    assert updated.status[1] == Status.NON_FINITE
    assert_same(updated[2].forecast(3), fit[2].update(2.0).forecast(3))
    assert np.isfinite(fit.forecast(3).mean).all()


def test_the_wrong_series_are_refused(fit):
    with pytest.raises(ValueError, match=r"shape \(3, 1\)"):
        fit.update(X[:, 100])
    with pytest.raises(ValueError, match="in the same order"):
        fit.update(Panel(X[:, 100:], names=list("acb")))


def test_a_constant_series_that_starts_to_move_is_followed():
    fit = fit_arima(np.full(30, 5.0), (0, 1, 1)).update([6.0, np.nan, 8.0])
    assert_allclose(fit.forecast(2).mean, 8)


def test_one_value_may_be_an_array_with_no_axes():
    fit = fit_arima(X[0], (1, 0, 0))
    assert_array_equal(fit.update(np.array(3)).forecast(2).mean, fit.update([3]).forecast(2).mean)


def test_series_out_of_order_are_blamed_on_new():
    fit = fit_arima(Panel(X, names=list("abc")), (1, 0, 0))
    with pytest.raises(ValueError, match=r"models and new .* 'a' is paired with 'b'"):
        fit.update(Panel(X[:, :5], names=list("bac")))
