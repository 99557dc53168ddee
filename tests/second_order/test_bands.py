"""Bartlett's formula, the correlogram and the mean, against closed forms and simulations."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from statsmodels.tsa import stattools
from support.dense import draw

import wold


def ar1_variances(phi, lags):
    return (1 + phi**2) / (1 - phi**2) * (1 - phi ** (2 * lags)) - 2 * lags * phi ** (2 * lags)


@pytest.mark.parametrize(
    ("model", "limit"), [(wold.Arima(ma=[0.5]), 1.32), (wold.Arima(ar=[0.5]), 5 / 3)]
)
def test_bartlett_covariance_matches_a_simulation(model, limit):
    covariances = model.acovf(80)
    expected = wold.bartlett_covariance(covariances / covariances[0], 20)
    assert expected[-1, -1] == pytest.approx(limit)
    simulated = 2000 * np.cov(wold.acf(model.simulate((4000, 2000), rng=0), 20)[:, 1:].T)
    assert simulated.diagonal()[9:].mean() == pytest.approx(limit, rel=0.03)
    assert_allclose(simulated, expected, atol=0.13)


def test_bartlett_covariance_of_a_batch():
    phi = np.array([[0.0], [-0.9], [np.nan]])
    with pytest.warns(wold.FitWarning, match="acf holds NaN"):
        found = wold.bartlett_covariance(phi ** np.arange(400), 6)
    assert_array_equal(found[0], np.eye(6))
    assert_allclose(found[1].diagonal(), ar1_variances(-0.9, np.arange(1, 7)))
    assert np.isnan(found[2]).all()
    with pytest.raises(ValueError, match="1 at lag 0"):
        wold.bartlett_covariance([1.25, 0.5], 2)


@pytest.mark.filterwarnings("ignore:.*returns a plain tuple:FutureWarning")
def test_bands_agree_with_statsmodels():
    x = draw([0.7], n=400, seed=0)
    found = wold.correlogram(x, 12, level=0.9)
    acf, acf_ends = stattools.acf(x, nlags=12, alpha=0.1)[:2]
    pacf, pacf_ends = stattools.pacf(x, 12, method="ywm", alpha=0.1)
    assert_allclose([found.acf, found.ma_band], [acf, acf_ends[:, 1] - acf])
    assert_allclose([found.pacf, found.white_noise_band], [pacf, pacf_ends[:, 1] - pacf])
    assert found.model_acf is found.model_band is None


def test_model_bands_follow_the_closed_form_however_long_the_memory():
    phi, lags = np.array([[0.5], [0.999], [-0.95]]), np.arange(6)
    found = wold.correlogram(wold.Arima().simulate((3, 100), rng=0), 5, model=wold.Arima(phi))
    assert_allclose(found.model_acf, phi**lags)
    expected = stats.norm.isf(0.025) * np.sqrt(ar1_variances(phi, lags) / 100)
    assert_allclose(found.model_band, expected, rtol=1e-8)


def test_correlogram_of_an_awkward_batch():
    good = draw([0.5], n=60, seed=1)
    batch = wold.Panel([good, [], [2] * 9, np.r_[good, np.inf, 1]], names=list("abcd"))
    with pytest.warns(wold.FitWarning):
        fit = wold.fit_arima(batch, (1, 0, 0))
    with pytest.warns(wold.FitWarning) as caught:
        found = wold.correlogram(batch, 2, model=fit)
    assert len(caught) == 1
    assert found.status.tolist() == [0, 4, 3, 5]
    assert np.isnan([found.acf[1:], found.ma_band[1:], found.model_band[1:]]).all()
    assert_allclose(found.sel("a").model_acf, fit.ar[0] ** np.arange(3))
    frame = found.to_frame(backend="pandas")
    assert frame.series.tolist() == list("aaabbbcccddd")
    assert_array_equal(frame.model_band, found.model_band.ravel())
    assert "TOO_SHORT" in found.summary()
    with pytest.raises(ValueError, match="d=1"):
        wold.correlogram(good, 2, model=wold.Arima(d=1))
    with pytest.raises(TypeError, match="must be an Arima"):
        wold.correlogram(good, 2, model=[0.5])


@pytest.mark.parametrize(
    ("ar", "ma", "missing"),
    [((), (), 0), ([0.8], (), 0), ((), [0.5], 0), ([0.5], (), 0.3), ([0.8], (), 0.1)],
)
def test_intervals_for_the_mean_cover(ar, ma, missing):
    x = wold.Arima(ar, ma, mean=7).simulate((4000, 500), rng=1)
    x[np.random.default_rng(2).random(x.shape) < missing] = np.nan
    found = wold.estimate_mean(x)
    lower, upper = found.interval(0.95)
    assert np.mean((lower < 7) & (upper > 7)) == pytest.approx(0.95, abs=0.015)
    assert np.mean(found.stderr**2) == pytest.approx(found.mean.var(), rel=0.1)


def test_long_run_variance_is_the_spectrum_at_zero():
    found = wold.estimate_mean(draw([0.5], [0.4], sigma2=2, n=200_000, seed=3))
    assert found.long_run_variance == pytest.approx(2 * (1.4 / 0.5) ** 2, rel=0.05)


def test_mean_of_an_awkward_batch():
    short, long = [1.0, 4.0, 2.0], draw([0.5], n=5000, seed=4)
    with pytest.warns(wold.FitWarning, match="2 TOO_SHORT"):
        found = wold.estimate_mean([short, long, 1e200 * long, long[:30], [5] * 9, [1], []])
    assert_allclose(found[0].interval(), stats.ttest_1samp(short, 0).confidence_interval())
    assert found.stderr[2] == pytest.approx(1e200 * found.stderr[1])
    assert found.stderr[3] == pytest.approx(wold.estimate_mean(long[:30]).stderr)
    assert found[4].interval() == (5, 5)
    assert np.isnan([found.mean[5:], found.stderr[5:], found.df[5:]]).all()
    assert_array_equal(found.to_frame(backend="pandas").stderr, found.stderr)


def test_bands_from_a_seasonal_model():
    found = wold.correlogram(draw(n=100, seed=0), 3, model=wold.Arima(sma=[0.5], period=100))
    assert_allclose(found.model_band[1:], stats.norm.isf(0.025) * np.sqrt(1.32 / 100))


def test_bands_from_automatic_orders():
    x = np.array([draw([0.5], n=200, seed=seed) for seed in (0, 1)])
    fit = wold.auto_arima(x, d=0, max_p=1, max_q=0)
    assert_allclose(wold.correlogram(x, 2, model=fit).model_acf, fit.ar ** np.arange(3))
    x[1] = x[1].cumsum()
    with pytest.raises(ValueError, match="model has d=1"):
        wold.correlogram(x, 2, model=wold.auto_arima(x, max_p=1, max_q=0))


@pytest.mark.parametrize(
    ("model", "cause"), [(wold.Arima(D=1, period=4), "D=1"), (wold.Arima(beta=[2]), "regressors")]
)
def test_a_model_whose_acf_is_not_that_of_its_series_is_refused(model, cause):
    with pytest.raises(ValueError, match=f"model has {cause}"):
        wold.correlogram(draw(n=30, seed=0), 2, model=model)
