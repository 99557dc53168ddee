"""Correlations, their bands and the portmanteau tests, when values are missing."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import toeplitz

import wold

pytestmark = pytest.mark.filterwarnings("ignore:1 missing time stamp became a gap")


def gapped(shape, missing, seed=0, **terms):
    x = wold.Arima(**terms, mean=3).simulate(shape, rng=seed)
    lost = np.random.default_rng(seed + 1).random(x.shape) < missing
    lost[..., [0, -1]] = False
    return np.where(lost, np.nan, x)


@pytest.mark.parametrize(("missing", "n"), [(0.1, 3000), (0.4, 20_000)])
def test_an_autoregression_keeps_its_correlations(missing, n):
    x = gapped((100, n), missing, ar=[0.9])
    truth = 0.9 ** np.arange(6)
    found = wold.correlogram(x, 5)
    assert_allclose(found.acf.mean(axis=0), truth, atol=0.01)
    assert_allclose(found.pacf.mean(axis=0), [1, 0.9, 0, 0, 0, 0], atol=0.02)
    assert_allclose(wold.acovf(x, 5).mean(axis=0), truth / 0.19, rtol=0.03)
    assert_array_equal([wold.acf(x, 5), wold.pacf(x, 5)], [found.acf, found.pacf])


@pytest.mark.parametrize(("ar", "nlags"), [(0.9, 500), (0.99, 40), (0.99, 100)])
def test_the_first_partial_autocorrelations_do_not_suffer_from_many_lags(ar, nlags):
    x = gapped((100, 2000), 0.1, ar=[ar])
    found = wold.correlogram(x, nlags)
    assert_allclose(found.pacf[:, :4].mean(axis=0), [1, ar, 0, 0], atol=0.015)
    assert np.mean(np.abs(found.pacf[:, 2:]) > found.pacf_band[:, 2:]) < 0.06
    assert_array_equal(wold.pacf(x, nlags), found.pacf)


@pytest.mark.parametrize("nlags", [7, 600])
def test_the_sums_follow_their_definitions(nlags):
    x = gapped(1000, 0.3, ar=[0.9])
    centred = x - np.nanmean(x)
    restored, by_pair = [], []
    for k in range(nlags + 1):
        early, late = centred[: 1000 - k], centred[k:]
        both = ~np.isnan(early * late)
        correlation = (
            early[both] @ late[both] / np.linalg.norm(early[both]) / np.linalg.norm(late[both])
        )
        restored.append(correlation * np.sqrt(np.nansum(early**2) * np.nansum(late**2)))
        by_pair.append(np.nanmean(early * late))
    assert_allclose(wold.acf(x, nlags), np.divide(restored, restored[0]), atol=1e-12)
    assert_allclose(wold.acovf(x, nlags, adjusted=True), by_pair, atol=1e-12)


@pytest.mark.parametrize("missing", [0.02, 0.3, 0.8])
def test_correlations_stay_possible(missing):
    t = np.arange(100)
    x = np.array([np.cos(0.3 * t), t, (-1.0) ** t, t == 50, np.sin(t) * 1.2**t])
    x[:, np.isnan(gapped(100, missing)) & (t != 50)] = np.nan
    assert (np.abs(wold.acf(x, 99)) <= 1).all()
    assert (np.abs(wold.pacf(x, 99)[:, 1:]) < 1).all()
    for covariances in wold.acovf(x, 99):
        assert np.linalg.eigvalsh(toeplitz(covariances / covariances[0])).min() > -1e-12


@pytest.mark.parametrize(("ar", "missing"), [(0, 0.1), (0, 0.4), (0.5, 0.3), (0.9, 0.1)])
def test_the_bands_have_their_size(ar, missing):
    found = wold.correlogram(gapped((500, 2000), missing, ar=[ar]), 10, model=wold.Arima(ar=[ar]))
    outside = [
        np.abs(found.acf - found.model_acf) > found.model_band,
        np.abs(found.pacf) > found.pacf_band,
    ]
    if not ar:
        outside.append(np.abs(found.acf) > found.white_noise_band)
    assert_allclose(np.mean(np.array(outside)[:, :, 2:], axis=(1, 2)), 0.05, atol=0.015)


def test_the_band_of_a_moving_average_has_its_size():
    found = wold.correlogram(gapped((1000, 1000), 0.3, ma=[0.9]), 8)
    assert np.mean(np.abs(found.acf[:, 2:]) > found.ma_band[:, 2, None]) == pytest.approx(
        0.05, abs=0.01
    )


def test_a_lag_with_no_pair_says_nothing():
    x = gapped(201, 0, ar=[0.9])
    x[1::2] = np.nan
    found = wold.correlogram(x, 4)
    assert_array_equal(found.acf[1::2], 0)
    assert_array_equal(found.white_noise_band[1::2], np.inf)
    assert wold.white_noise_test(x, "ljung-box", lags=4).df == 2
    with pytest.raises(ValueError, match="MISSING"):
        wold.white_noise_test(x, "ljung-box", lags=1)


def test_gaps_in_one_series_leave_the_others_alone():
    batch = [gapped(80, 0, ar=[0.5]), gapped(90, 0.2, ar=[0.5]), gapped(70, 0.1, ar=[0.5])]
    model = wold.Arima(ar=[0.5])
    found = wold.correlogram(batch, 6, model=model)
    for x, one in zip(batch, found, strict=True):
        alone = wold.correlogram(np.r_[np.nan, x], 6, model=model)
        for field in "acf", "pacf", "white_noise_band", "pacf_band", "ma_band", "model_band":
            assert_array_equal(getattr(one, field), getattr(alone, field))


@pytest.mark.parametrize("method", ["ljung-box", "box-pierce"])
@pytest.mark.parametrize("missing", [0.01, 0.4])
def test_the_portmanteau_tests_keep_their_size(method, missing):
    pvalue = wold.white_noise_test(gapped((4000, 500), missing), method).pvalue
    assert np.mean(pvalue < 0.05) == pytest.approx(0.05, abs=0.012)


def test_ljung_box_weighs_each_lag_by_its_pairs():
    x = gapped(100, 0.2, ar=[0.5])
    centred, n = x - np.nanmean(x), np.isfinite(x).sum()
    products = [centred[k:] * centred[:-k] for k in range(1, 6)]
    terms = [(np.nansum(p) / np.nansum(centred**2)) ** 2 / np.isfinite(p).sum() for p in products]
    test = wold.white_noise_test(x, "ljung-box", lags=5)
    assert (test.statistic, test.nobs) == pytest.approx((n * (n + 2) * sum(terms), n))


@pytest.fixture
def with_a_holiday():
    pd = pytest.importorskip("pandas")
    days = pd.bdate_range("2024-01-01", periods=200)
    return pd.Series(gapped(200, 0, ar=[0.6]), days).drop(days[70])


def test_a_holiday_does_not_stop_ljung_box(with_a_holiday):
    assert wold.white_noise_test(with_a_holiday, "ljung-box").pvalue < 1e-6
    residuals = wold.fit_arima(with_a_holiday, (1, 0, 0)).residuals(with_a_holiday)
    assert wold.white_noise_test(residuals, "ljung-box", model_df=1).pvalue > 0.05


NEED_EVERY_VALUE = {
    "periodogram": wold.periodogram,
    "smoothed_spectrum": wold.smoothed_spectrum,
    "innovation_variance": wold.innovation_variance,
    "wold_decomposition": lambda x: wold.wold_decomposition(x, 3),
    "prediction_test": lambda x: wold.prediction_test(x, [1.0, -1.0]),
    "davis-jones": wold.white_noise_test,
    "fisher": lambda x: wold.white_noise_test(x, "fisher"),
    "split-sample": lambda x: wold.white_noise_test(x, "split-sample"),
    "von-neumann": lambda x: wold.white_noise_test(x, "von-neumann"),
    "whittle's arima": lambda x: wold.fit_arima(x, (1, 0, 0), method="whittle"),
}


@pytest.mark.parametrize("name", NEED_EVERY_VALUE)
def test_a_refusal_names_the_way_out(name, with_a_holiday):
    with pytest.raises(ValueError, match=r"MISSING.*Panel\(x, time=False\)"):
        NEED_EVERY_VALUE[name](with_a_holiday)
    assert NEED_EVERY_VALUE[name](wold.Panel(with_a_holiday, time=False)).status == wold.Status.OK
