"""Tests of an ARIMA fit's coefficients and residuals, against statsmodels and simulations."""

import warnings

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from statsmodels.datasets import macrodata
from statsmodels.stats.diagnostic import acorr_ljungbox, het_arch
from statsmodels.stats.stattools import jarque_bera
from statsmodels.tsa.statespace.sarimax import SARIMAX

import wold
from wold import Status

DATA = macrodata.load_pandas().data
X = wold.Arima(ar=[0.6], ma=[0.3], mean=5).simulate(300, rng=0)


def standardised(fit, x, exog=None):
    """Return the residuals of statsmodels' Kalman filter, run on the differences."""
    (p, d, q), (P, D, Q, period) = fit.order, fit.seasonal_order or (0, 0, 0, 0)
    w = np.diff(np.asarray(x) - (0 if exog is None else np.asarray(exog) @ fit.beta), d)
    w = (w[period:] - w[:-period] if D else w) - fit.mean
    peer = SARIMAX(w, order=(p, 0, q), seasonal_order=(P, 0, Q, period), tolerance=0)
    params = np.concatenate([fit.ar, fit.ma, fit.sar, fit.sma, [fit.sigma2]])
    return np.where(np.isnan(w), np.nan, peer.filter(params).standardized_forecasts_error[0])


def assert_shape_and_arch(found, errors):
    with warnings.catch_warnings(action="ignore"):
        assert_allclose([found.arch, found.arch_pvalue], tuple(het_arch(errors))[:2], rtol=1e-8)
    ours = found.jarque_bera, found.jarque_bera_pvalue, found.skewness, found.kurtosis
    assert_allclose(ours, tuple(jarque_bera(errors)), rtol=1e-8)


@pytest.mark.parametrize(
    ("name", "order", "options", "lags", "df"),
    [
        ("infl", (1, 0, 1), {}, 12, 10),
        ("realgdp", (2, 1, 0), {"include_mean": True}, 12, 10),
        ("m1", (0, 1, 1), {"seasonal_order": (1, 1, 0, 12)}, 24, 22),
        ("unemp", (2, 0, 0), {"exog": DATA[["infl", "tbilrate"]]}, 12, 10),
    ],
)
def test_equals_statsmodels(name, order, options, lags, df):
    x, exog = DATA[name], options.get("exog")
    fit = wold.fit_arima(x, order, **options)
    found, errors = fit.diagnose(x, exog=exog), standardised(fit, x, exog)
    assert (found.nobs, found.lags, found.df) == (len(errors), lags, df)
    expected = acorr_ljungbox(errors, [lags], model_df=lags - df).iloc[0]
    assert_allclose([found.ljung_box, found.ljung_box_pvalue], expected, rtol=1e-8)
    assert_shape_and_arch(found, errors)


def test_gaps():
    x = np.where(np.random.default_rng(1).random(300) < 0.15, np.nan, X)
    fit = wold.fit_arima(x, (1, 0, 1))
    found, errors = fit.diagnose(x, lags=8), standardised(fit, x)
    seen, centred = errors[~np.isnan(errors)], errors - np.nanmean(errors)
    assert_shape_and_arch(found, seen)
    products, n = [centred[k:] * centred[:-k] for k in range(1, 9)], len(seen)
    terms = [np.nansum(one) ** 2 / np.isfinite(one).sum() for one in products]
    assert_allclose(found.ljung_box, n * (n + 2) * sum(terms) / np.nansum(centred**2) ** 2)
    assert (found.nobs, found.df) == (n, 6)


def test_rejects_as_often_as_it_should():
    x = wold.Arima(ar=[0.6], ma=[0.3]).simulate((6000, 500), rng=0)
    fit = wold.fit_arima(x, (1, 0, 1))
    found = fit.diagnose(x)
    for pvalue in found.ljung_box_pvalue, found.jarque_bera_pvalue, found.arch_pvalue:
        assert 0.04 < np.mean(pvalue < 0.05) < 0.06
    assert 0.04 < np.mean(fit.pvalues[:, 2] < 0.05) < 0.06
    lower, upper = fit.interval(0.95)
    assert_allclose(((lower < [0.6, 0.3, 0]) & (upper > [0.6, 0.3, 0])).mean(axis=0), 0.95, 0.012)


def test_each_test_finds_its_fault_and_misfit_sorts_them():
    rng, n = np.random.default_rng(0), 20_000
    noise = rng.standard_normal((4, n))
    noise[1, 2:] += 0.9 * noise[1, :-2].copy()
    noise[2] = rng.standard_t(3, n)
    noise[3] *= np.repeat(rng.uniform(0.7, 1.3, n // 50), 50)
    x = wold.Panel(noise, names=["right", "correlated", "heavy", "clustered"])
    found = wold.fit_arima(x, (1, 0, 0)).diagnose(noise)
    frame = found.to_frame(backend="pandas").sort_values("misfit", ascending=False)
    assert list(frame.series) == ["heavy", "correlated", "clustered", "right"]
    assert found.sel("correlated").ljung_box_pvalue == found.sel("heavy").jarque_bera_pvalue == 0
    assert found.sel("clustered").arch_pvalue < 1e-20
    assert found.misfit[0] < 2
    tail = mpmath.gammainc(5, found.ljung_box[1] / 2, regularized=True)
    assert_allclose(found.misfit[1], -float(mpmath.log10(tail)), rtol=1e-8)


def test_each_series_has_the_degrees_of_freedom_of_its_own_model():
    x = wold.Arima(ar=[[0, 0], [0.6, 0], [0.5, -0.4]]).simulate(2000, rng=0)
    fit = wold.auto_arima(x, criterion="bic")
    assert_array_equal(fit.diagnose(x, lags=15).df, [15, 14, 13])
    assert fit.diagnose(x).ljung_box[2] == fit[2].diagnose(x[2]).ljung_box
    assert_array_equal(np.isnan(fit.pvalues), fit.stderr == 0)
    assert wold.fit_arima(X, ([1, 5], 0, 0)).diagnose(X, lags=15).df == 13
    with pytest.raises(ValueError, match="lags must exceed the 2 AR and MA"):
        fit.diagnose(x, lags=2)


def test_a_transformed_fit_is_diagnosed_on_its_own_scale():
    found = wold.fit_arima(np.exp(X), (1, 0, 1), boxcox=0).diagnose(np.exp(X))
    assert_allclose(found.kurtosis, wold.fit_arima(X, (1, 0, 1)).diagnose(X).kurtosis, rtol=1e-5)


def test_one_bad_series_does_not_stop_a_batch():
    x = [X, np.full(50, 0.1), X[:4], np.append(X, np.inf), 1e200 * X, np.tile([1.0, -1.0], 50)]
    with pytest.warns(wold.FitWarning):
        fit = wold.fit_arima(x, (0, 0, 0))
    with pytest.warns(wold.FitWarning, match="1 of 6 series gave no result"):
        found = fit.diagnose(x, workers=2)
    bad = [Status.CONSTANT, Status.TOO_SHORT, Status.NON_FINITE]
    assert_array_equal(found.status, [Status.OK, *bad, Status.OK, Status.OK])
    assert_array_equal(np.isnan(found.misfit), found.status != Status.OK)
    assert_allclose(found.arch[[4, 5]], [found.arch[0], 0], atol=1e-6)
    with pytest.raises(ValueError, match="at least 5 residuals"):
        fit[2].diagnose(x[2])


def test_pvalues_intervals_and_summary():
    fit = wold.fit_arima(DATA["infl"], (2, 0, 1))
    assert_allclose(fit.pvalues, 2 * stats.norm.sf(np.abs(fit.params) / fit.stderr))
    lower, upper = fit.interval(0.9)
    assert_allclose([lower, upper], stats.norm.interval(0.9, fit.params, fit.stderr))
    row = fit.summary(0.9).splitlines()[4].split()
    assert row[0] == "ar2"
    assert row[3:] == [f"{fit.pvalues[1]:.3g}", f"{lower[1]:.6g}", f"{upper[1]:.6g}"]
