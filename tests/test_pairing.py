"""Dated rows are sorted and get gaps. Whatever is passed beside them must move with them."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wold

RNG = np.random.default_rng(0)
DAYS = pd.date_range("2024-01-01", periods=60)
ACTUAL = wold.Arima(ar=[0.8]).simulate(60, rng=RNG)
FORECAST = ACTUAL + 0.1 * RNG.standard_normal(60)
SHUFFLE = RNG.permutation(60)
WITH_HOLES = SHUFFLE[(SHUFFLE != 7) & (SHUFFLE != 30)]

pytestmark = pytest.mark.filterwarnings("ignore:2 missing time stamps")
each_order = pytest.mark.parametrize("rows", [SHUFFLE, WITH_HOLES], ids=["shuffled", "holes"])


def dated(values, rows):
    return pd.Series(values[rows], DAYS[rows])


@each_order
def test_theil_pairs_an_array_with_the_rows_as_given(rows):
    mse = np.mean((FORECAST - ACTUAL)[rows] ** 2)
    assert_allclose(wold.theil(dated(ACTUAL, rows), FORECAST[rows]).mse, mse)
    assert_allclose(wold.theil(ACTUAL[rows], dated(FORECAST, rows)).mse, mse)
    frame = pd.DataFrame({"a": dated(ACTUAL, rows), "b": dated(2 * ACTUAL, rows)})
    assert_allclose(wold.theil(frame, np.outer([1, 2], FORECAST[rows])).mse, [mse, 4 * mse])


@each_order
def test_theil_pairs_dated_series_by_stamp_and_a_panel_by_its_values(rows):
    mse = np.mean((FORECAST - ACTUAL)[rows] ** 2)
    assert_allclose(wold.theil(dated(ACTUAL, rows), dated(FORECAST, np.arange(60))).mse, mse)
    assert_allclose(wold.theil(wold.Panel(dated(ACTUAL, rows)), FORECAST).mse, mse)


def test_theil_refuses_other_stamps():
    actual = dated(ACTUAL, SHUFFLE)
    with pytest.raises(ValueError, match="same time stamps, but have 2024-01-01 and 2024-01-02"):
        wold.theil(actual, actual.shift(1, freq="D"))
    with pytest.raises(ValueError, match=r"same time stamps.*pass one as an array"):
        wold.theil(actual, wold.Panel(FORECAST, time=range(60)))


@pytest.mark.parametrize("method", ["V", "U"])
def test_prediction_test_sorts_each_argument_on_its_own(method):
    errors = FORECAST - ACTUAL
    expected = wold.prediction_test(ACTUAL, errors, method=method).statistic
    for pair in (dated(ACTUAL, SHUFFLE), errors), (ACTUAL, dated(errors, SHUFFLE)):
        assert wold.prediction_test(*pair, method=method).statistic == expected


@each_order
def test_regressors_follow_the_rows_as_given(rows):
    in_order = np.where(np.isin(np.arange(60), rows), ACTUAL, np.nan)
    x, exog = dated(ACTUAL, rows), FORECAST[rows]
    fit = wold.fit_arima(in_order, (1, 0, 0), exog=FORECAST)
    assert_array_equal(wold.fit_arima(x, (1, 0, 0), exog=exog).params, fit.params)
    assert fit.model.loglik(x, exog=exog) == fit.model.loglik(in_order, exog=FORECAST)
    assert_array_equal(fit.residuals(x, exog=exog), fit.residuals(in_order, exog=FORECAST)[rows])
    updated, expected = fit.update(x, exog=exog), fit.update(in_order, exog=FORECAST)
    assert updated.forecast(1, exog=[0.0]).mean == expected.forecast(1, exog=[0.0]).mean


def test_the_adapter_takes_rows_in_their_order():
    pytest.importorskip("statsforecast")
    from wold.adapters.statsforecast import ARIMA  # noqa: PLC0415 (an extra)

    exog = FORECAST[SHUFFLE, None]
    fitted = ARIMA().fit(dated(ACTUAL, SHUFFLE), exog).predict_in_sample()["fitted"]
    assert_allclose(fitted, ACTUAL[SHUFFLE], atol=0.4)
