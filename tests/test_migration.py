"""What docs/migration.md says about statsmodels, statsforecast and SciPy is so."""

import inspect

import numpy as np
import pandas as pd
import pytest
import scipy.signal
from numpy.testing import assert_allclose
from statsmodels.datasets import nile
from statsmodels.regression.linear_model import yule_walker
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa import stattools
from statsmodels.tsa.api import ARIMA, SARIMAX, VAR

import wold

# The peers warn freely, and not only from their own modules. Other tests check that wold does not.
pytestmark = pytest.mark.filterwarnings("ignore")

NILE = nile.load_pandas().data["volume"].to_numpy()
X = NILE / 100  # in these units statsmodels' start of variance 1e6 is as good as diffuse
N = X.size
WAVE = np.sin(np.arange(N))[:, None]
GAPPY = np.where(np.isin(np.arange(N), [9, 10, 50]), np.nan, X)
SEASON = (0, 1, 0, 4)


@pytest.fixture
def models():
    return pytest.importorskip("statsforecast.models")


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ({"order": (1, 0, 1)}, {}),
        ({"order": (1, 1, 1)}, {}),
        ({"order": (0, 1, 1), "seasonal_order": (1, 1, 0, 4)}, {}),
        ({"order": ([1, 3], 0, 0)}, {}),
        ({"order": (1, 0, 0), "exog": WAVE}, {}),
        ({"order": (1, 1, 0), "exog": WAVE}, {}),
        ({"order": (1, 0, 0), "include_mean": False}, {"trend": "n"}),
        ({"order": (1, 1, 0), "include_mean": True}, {"trend": "t"}),
        ({"order": (1, 0, 0), "exog": np.arange(1, N + 1)[:, None]}, {"trend": "ct", "exog": None}),
    ],
)
def test_the_same_call_in_statsmodels(ours, theirs):
    fit = wold.fit_arima(X, **ours)
    peer = ARIMA(X, **{k: v for k, v in ours.items() if k != "include_mean"} | theirs).fit()
    in_their_order = np.roll(fit.params, ("mean" in fit.param_names) + fit.beta.size)
    assert_allclose([*in_their_order, fit.sigma2], peer.params, rtol=2e-3, atol=1e-3)
    figures = [peer.llf, peer.aic, peer.aicc, peer.bic]
    assert_allclose([fit.loglik, fit.aic, fit.aicc, fit.bic], figures, atol=2e-3)
    assert (peer.nobs, peer.nobs_effective) == (N, fit.nobs)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ({"order": (1, 0, 1)}, {}),
        ({"order": (1, 1, 0)}, {"include_mean": True}),
        ({"order": (1, 0, 0), "include_mean": False}, {"include_mean": False}),
        ({"order": (1, 1, 0), "include_mean": True}, {"include_drift": True}),
        ({"order": (1, 0, 0), "exog": WAVE}, {}),
        ({"order": (1, 0, 0), "exog": np.arange(1, N + 1)[:, None]}, {"include_drift": True}),
        (
            {"order": (1, 0, 0), "seasonal_order": SEASON},
            {"seasonal_order": SEASON[:3], "season_length": 4},
        ),
    ],
)
def test_the_same_call_in_statsforecast(models, ours, theirs):
    fit, exog = wold.fit_arima(X, **ours), None if theirs else ours.get("exog")
    peer = models.ARIMA(order=ours["order"], **theirs).fit(X, X=exog).model_
    assert_allclose(fit.params, list(peer["coef"].values()), rtol=0.02, atol=0.01)
    for name in ("loglik", "aic", "aicc", "bic", "nobs"):
        assert getattr(fit, name) == pytest.approx(peer[name], abs=0.02)
    corrected = fit.sigma2 * fit.nobs / (fit.nobs - fit.params.size)
    assert corrected == pytest.approx(peer["sigma2"], rel=1e-3)


def test_statsforecast_leaves_out_a_lag_by_fixing_it(models):
    peer = models.ARIMA(order=(3, 0, 0), fixed={"ar2": 0}).fit(X).model_
    assert_allclose(
        wold.fit_arima(X, ([1, 3], 0, 0)).ar, list(peer["coef"].values())[:3], atol=0.01
    )


def test_sarimax_has_an_intercept_where_wold_has_a_mean():
    fit = wold.fit_arima(X, (1, 0, 0), seasonal_order=(1, 0, 0, 4))
    peer = SARIMAX(X, order=(1, 0, 0), seasonal_order=(1, 0, 0, 4), trend="c")
    intercept = fit.mean * (1 - sum(fit.ar)) * (1 - sum(fit.sar))
    assert peer.param_names[0] == "intercept"
    assert peer.loglike([intercept, *fit.ar, *fit.sar, fit.sigma2]) == pytest.approx(fit.loglik)


def test_statsmodels_refuses_a_constant_under_differencing():
    with pytest.raises(ValueError, match="trend"):
        ARIMA(X, order=(1, 1, 0), trend="c")


def test_a_seasonal_drift_is_per_season_and_elsewhere_per_step(models):
    x = X + np.arange(N)
    fit = wold.fit_arima(x, (1, 0, 0), seasonal_order=SEASON, include_mean=True)
    peer = ARIMA(x, order=(1, 0, 0), seasonal_order=SEASON, trend="t").fit()
    other = models.ARIMA((1, 0, 0), 4, SEASON[:3], include_drift=True).fit(x).model_
    assert peer.param_names[0] == "x1"
    assert_allclose([peer.params[0], other["coef"]["drift"]], fit.mean / 4, rtol=0.01)


def test_statsmodels_counts_gaps_as_observations():
    fit, peer = wold.fit_arima(GAPPY, (1, 0, 0)), ARIMA(GAPPY, order=(1, 0, 0)).fit()
    assert fit.loglik == pytest.approx(peer.llf, abs=1e-4)
    assert (fit.nobs, peer.nobs_effective) == (N - 3, N)
    assert peer.bic - fit.bic == pytest.approx(3 * np.log(N / (N - 3)), abs=1e-3)
    assert peer.aicc - peer.aic == pytest.approx(24 / (N - 4))


def test_statsmodels_forecasts_from_the_last_row():
    x = np.append(X, [np.nan, np.nan])
    fit, expected = wold.fit_arima(x, (1, 0, 0)), ARIMA(x, order=(1, 0, 0)).fit().forecast(1)
    assert_allclose(fit.forecast(3).mean[2:], expected, rtol=1e-4)
    assert_allclose(fit.update(x[N:]).forecast(1).mean, expected, rtol=1e-4)


def test_statsmodels_closes_up_a_missing_date():
    dated = pd.Series(GAPPY, pd.date_range("2000-01-01", periods=N)).dropna()
    peer = ARIMA(dated, order=(1, 0, 0)).fit()
    assert wold.fit_arima(dated.to_numpy(), (1, 0, 0)).loglik == pytest.approx(peer.llf, abs=1e-4)
    assert wold.fit_arima(dated, (1, 0, 0)).loglik == wold.fit_arima(GAPPY, (1, 0, 0)).loglik


def test_statsmodels_likelihood_depends_on_the_units():
    fit = wold.fit_arima(NILE, (1, 1, 1))
    large, small = (ARIMA(x, order=(1, 1, 1)).fit() for x in (NILE, X))
    logliks = [fit.loglik, large.llf, small.llf - fit.nobs * np.log(100)]
    assert_allclose(logliks, [-630.627, -630.609, -630.627], atol=5e-4)
    assert large.model.ssm.initial_variance == 1e6


def test_standard_errors_on_a_short_series():
    peer = ARIMA(NILE, order=(1, 0, 1)).fit()
    assert peer.cov_type == "opg"
    assert_allclose([wold.fit_arima(NILE, (1, 0, 1)).stderr[0], peer.bse[1]], 0.082, atol=1e-3)


def test_standard_errors_agree_on_a_long_series():
    x = wold.Arima(ar=[0.6]).simulate(5000, rng=0)
    fit = wold.fit_arima(x, (1, 0, 0))
    peer = ARIMA(x, order=(1, 0, 0)).smooth([fit.mean, *fit.ar, fit.sigma2])
    assert_allclose(fit.stderr, peer.bse[1::-1], rtol=0.05)


def test_residuals_at_the_start(models):
    other = models.ARIMA(order=(1, 1, 0)).fit(X).model_
    ar, scaled = other["coef"]["ar1"], other["residuals"]
    ours = wold.Arima(ar=[ar], d=1).residuals(X)
    peer = ARIMA(X, order=(1, 1, 0)).filter([ar, 1.0]).resid
    assert_allclose([ours[0], peer[0], scaled[0]], [np.nan, X[0], X[0] / 1000], rtol=1e-3)
    assert_allclose(ours[1:], peer[1:], atol=1e-4)
    assert_allclose([ours[1] * np.sqrt(1 - ar**2), *ours[2:]], scaled[1:], atol=1e-4)


def test_intervals(models):
    fit = wold.fit_arima(X, (1, 0, 1))
    lower, upper = fit.forecast(3).interval(0.95)
    peer = ARIMA(X, order=(1, 0, 1)).fit().get_forecast(3).conf_int(alpha=0.05)
    assert_allclose([lower, upper], peer.T, rtol=1e-3)
    other = models.ARIMA(order=(1, 0, 1)).fit(X).predict(3, level=[95])
    wider = (upper - lower) * np.sqrt(N / (N - 3))
    assert_allclose(other["hi-95"] - other["lo-95"], wider, rtol=1e-3)
    with pytest.raises(ValueError, match="level"):
        fit.forecast(3).interval(95)


def test_new_values(models):
    old, new = X[:90], X[90:]
    fit = wold.fit_arima(old, (1, 0, 0))
    updated, peer = fit.update(new), ARIMA(old, order=(1, 0, 0)).fit().extend(new)
    other = models.ARIMA(order=(1, 0, 0)).fit(old).forward(X, 2)["mean"]
    assert_allclose([peer.forecast(2), other], [updated.forecast(2).mean] * 2, rtol=1e-3)
    assert (updated.loglik, updated.nobs, peer.nobs) == (fit.loglik, 90, 10)
    assert peer.llf == pytest.approx(fit.model.loglik(X) - fit.loglik, abs=0.01)


def test_defaults_of_the_automatic_search(models):
    ours, theirs = (inspect.signature(f).parameters for f in (wold.auto_arima, models.AutoARIMA))
    for name in ("max_p", "max_q", "max_P", "max_Q"):
        assert ours[name].default == theirs[name].default
    assert ours["criterion"].default == theirs["ic"].default
    defaults = [theirs[name].default for name in ("stepwise", "approximation", "test", "blambda")]
    assert defaults == [True, False, "kpss", None]


def test_correlations():
    assert_allclose(wold.acovf(X, 5), stattools.acovf(X, nlag=5))
    assert_allclose(wold.acf(X, 5), stattools.acf(X, nlags=5))
    assert_allclose(wold.pacf(X, 5), stattools.pacf(X, 5, method="ywm"))
    adjusted = wold.levinson(wold.acovf(X, 5, adjusted=True))
    assert_allclose(adjusted.pacf, stattools.pacf(X, 5))
    assert_allclose(wold.levinson(wold.acovf(X, 3)).ar, yule_walker(X, 3, method="mle")[0])
    found, bounds = wold.correlogram(X, 5), stattools.acf(X, nlags=5, alpha=0.05)[1]
    assert_allclose([found.acf - found.ma_band, found.acf + found.ma_band], bounds.T)


def test_correlations_with_gaps():
    assert np.isnan(stattools.acf(GAPPY, nlags=5)).all()
    ours, peer = wold.acovf(GAPPY, 5), stattools.acovf(GAPPY, missing="conservative", nlag=5)
    assert ours[0] == pytest.approx(peer[0])
    assert ((peer[1:] < ours[1:]) & (ours[1:] < 1.1 * peer[1:])).all()


def test_cross_covariances():
    a, b = X, np.roll(X, 1)
    assert_allclose(wold.ccovf([a, b], 3)[:, 0, 1], stattools.ccovf(a, b, adjusted=False)[:4])
    assert_allclose(wold.ccovf([a, b], 3, adjusted=True)[:, 0, 1], stattools.ccovf(a, b)[:4])


def test_ljung_box():
    test = wold.white_noise_test(np.diff(X), "ljung-box", lags=10, model_df=2)
    assert_allclose([[test.statistic, test.pvalue]], acorr_ljungbox(np.diff(X), [10], model_df=2))
    assert acorr_ljungbox(X, 3).index.tolist() == [1, 2, 3]
    assert acorr_ljungbox(GAPPY, [3]).isna().all(axis=None)
    assert wold.white_noise_test([GAPPY], "ljung-box").status == wold.Status.OK


def test_periodogram():
    ours = wold.periodogram(X)
    two_sided = scipy.signal.periodogram(X, return_onesided=False)[1]
    assert_allclose(ours.power, two_sided[: N // 2 + 1], atol=1e-12)
    freq, power = scipy.signal.periodogram(X, fs=12)
    assert_allclose(freq, 12 * ours.freq)
    assert_allclose(power[1:-1], 2 * ours.power[1:-1] / 12)


def test_vector_autoregression():
    x, p, q = np.column_stack([X, X[::-1] ** 2]), 3, 2
    fit, peer = wold.fit_var(x, p, axis=0), VAR(x).fit(p)
    assert_allclose(fit.ar, peer.coefs)
    assert_allclose(fit.intercept, peer.intercept)
    assert_allclose(fit.params[-q:], peer.mean())
    assert peer.params.shape == (1 + q * p, q)
    assert_allclose(fit.sigma, peer.sigma_u_mle)
    correction = peer.nobs / peer.df_resid
    assert_allclose(fit.sigma * correction, peer.sigma_u)
    errors = peer.stderr[1:].reshape(p, q, q).transpose(0, 2, 1)
    assert_allclose(fit.stderr[:-q] * np.sqrt(correction), errors.ravel())
    assert fit.aic == pytest.approx(
        peer.nobs * (peer.aic + q * np.log(2 * np.pi * np.e)) + q * (q + 1)
    )
    assert_allclose(fit.forecast(3).mean, peer.forecast(x, 3).T)
    assert_allclose(wold.fit_var(x.T, p).residuals(x.T).T, [[np.nan] * q] * p + list(peer.resid))
