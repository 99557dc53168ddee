"""Results line up with the input as it was given."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.dense import draw

from wold import Panel, fit_arima

X = np.array([draw([0.6], [0.3], d=1, n=80, seed=seed) for seed in range(3)])
ORDER = (1, 1, 1)


def padded(x, before, after):
    return np.pad(x, (before, after), constant_values=np.nan)


@pytest.mark.parametrize(("before", "after"), [(0, 0), (5, 0), (0, 9), (17, 33)])
@pytest.mark.parametrize("d", [0, 1, 2])
def test_padding_only_moves_the_origin_and_the_residuals(before, after, d):
    x = padded(X[0], before, after)
    plain, fit = fit_arima(X[0], (1, d, 1)), fit_arima(x, (1, d, 1))
    assert_array_equal(fit.params, plain.params)
    assert fit.nobs == 80 - d
    for forecast in fit.forecast(4), fit.model.forecast(x, 4):
        assert forecast.origin == before + 79
        assert_allclose(forecast.mean, plain.forecast(4).mean, rtol=1e-12)
    assert_array_equal(fit.residuals(x), padded(plain.residuals(X[0])[d:], before + d, after))


def test_ragged_series_keep_their_lengths():
    series = [X[0, :30], padded(X[1], 2, 3), X[2]]
    fit = fit_arima(series, ORDER)
    assert fit.nobs.tolist() == [29, 79, 79]
    assert fit.forecast(1).origin.tolist() == [29, 81, 79]
    for one, x, residuals in zip(fit, series, fit.residuals(series), strict=True):
        assert_array_equal(residuals, one.residuals(x), strict=True)


def test_time_may_run_down_the_columns():
    by_row, by_column = fit_arima(X, ORDER), fit_arima(X.T, ORDER, axis=0)
    assert_array_equal(by_column.params, by_row.params)
    assert_array_equal(by_column.residuals(X.T, axis=0), by_row.residuals(X).T)


def test_wide_and_long_frames_give_the_fits_of_the_array():
    wide = pd.DataFrame(X.T, columns=["a", "b", "c"])
    long = wide.reset_index().melt("index").sample(frac=1, random_state=0)
    for x in wide, Panel.from_long(long, id="variable", time="index", value="value"):
        fit = fit_arima(x, ORDER)
        assert_array_equal([fit.sel(name).params for name in "abc"], fit_arima(X, ORDER).params)


def test_input_is_neither_changed_nor_kept():
    x = X.copy()
    fit = fit_arima(x, ORDER)
    fit.residuals(x)
    assert_array_equal(x, X)
    x[:] = 0
    assert_array_equal(fit.forecast(3).mean, fit_arima(X, ORDER).forecast(3).mean)
