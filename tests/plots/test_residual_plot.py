import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import linalg, stats

import wold

X = wold.Arima(ar=[0.95], ma=[0.5], sigma2=9).simulate((5, 200), rng=1)


def test_residuals_are_the_whitened_series(words):
    fit = wold.fit_arima(X[0], (1, 0, 1))
    root = linalg.cholesky(linalg.toeplitz(fit.model.acovf(199)), lower=True)
    white = linalg.solve_triangular(root, X[0] - fit.mean, lower=True)
    figure = fit.plot(X[0])
    over_time, by_lag, by_size = figure.axes
    assert_allclose(over_time.lines[0].get_ydata(), white, atol=1e-9)
    assert_allclose(by_lag.lines[1].get_ydata(), wold.acf(white, 20)[1:], atol=1e-9)
    normal = stats.norm.ppf((np.arange(200) + 0.5) / 200)
    assert_allclose(by_size.lines[0].get_data(), [normal, np.sort(white)], atol=1e-9)
    test = wold.white_noise_test(white, "ljung-box", lags=20, model_df=2)
    assert f"Ljung-Box p = {test.pvalue:.2g}" in words(figure)


def test_each_series_gets_its_own_regressors():
    exog = np.random.default_rng(0).standard_normal((5, 200, 1))
    x = X + 50 * exog[..., 0]
    fit = wold.fit_arima(x, (1, 0, 0), exog=exog)
    figure = fit.plot(x, exog=exog)
    assert "the first 4 of 5 series" in figure.get_suptitle()
    expected = fit.residuals(x, exog=exog) / np.sqrt(fit.sigma2)[:, None]
    assert_allclose([ax.lines[0].get_ydata()[1:] for ax in figure.axes[::3]], expected[:4, 1:])
    with pytest.raises(ValueError, match="needs exog="):
        fit.plot(x)


def test_gaps_are_kept_and_rule_out_the_test(words):
    x = X[0].copy()
    x[50:60] = np.nan
    fit, seen = wold.fit_arima(x, (1, 0, 0)), ~np.isnan(x)
    root = linalg.cholesky(linalg.toeplitz(fit.model.acovf(199))[seen][:, seen], lower=True)
    figure = fit.plot(x)
    y = figure.axes[0].lines[0].get_ydata()
    assert_array_equal(np.isnan(y), ~seen)
    assert_allclose(y[seen], linalg.solve_triangular(root, x[seen] - fit.mean, lower=True))
    assert "Ljung-Box p " in words(figure)


def test_automatic_orders_are_in_the_panel_titles():
    fit = wold.auto_arima(X[:2], max_p=1, max_q=1)
    for one, ax in zip(fit, fit.plot(X[:2]).axes[::3], strict=True):
        assert "ARIMA({},{},{})".format(*one.order) in ax.get_title("left")


def test_a_million_points_keep_their_outliers():
    x = wold.Arima().simulate(1_000_000, rng=0)
    x[[123_457, 876_543]] = 40, -30
    over_time, _, by_size = wold.fit_arima(x, (0, 0, 0)).plot(x).axes
    at, y = over_time.lines[0].get_data()
    assert len(y) < 5000
    assert (at[y.argmax()], at[y.argmin()]) == (123_457, 876_543)
    assert_allclose(y, stats.zscore(x)[at], atol=1e-9)
    assert_allclose(by_size.lines[0].get_ydata()[[0, -1]], [y.min(), y.max()])
