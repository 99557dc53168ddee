"""Past a limit, every function refuses at once, names the argument, and has allocated nothing."""

import os
import re
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

import wold
from wold import Arima, distributions, whittle
from wold._base import limits

X = np.random.default_rng(0).standard_normal((3, 200))
LONG = np.random.default_rng(1).standard_normal((60, 6000))
MANY = np.zeros((25_000, 2))  # so many series that a modest number makes too large a result
WIDE = np.zeros((10_000, 101))
MODEL = Arima(ar=[0.5])
HUGE = 10**15


def fit():
    return wold.fit_arima(X, (1, 0, 0))


def several(seasons):
    return wold.fit_arima(X, (0, 0, 0), seasonal_order=seasons)


def seasonal(*order):
    return wold.fit_arima(X, (0, 0, 0), seasonal_order=order)


def on_dask(name, *arguments, **options):
    array = pytest.importorskip("dask.array").from_array(X)
    return getattr(pytest.importorskip("wold.dask"), name)(array, *arguments, **options)


def adapter():
    return pytest.importorskip("wold.adapters.statsforecast", exc_type=ImportError)


# The limit, how the message names the argument, and the call for a value n.
ARGUMENTS = [
    ("ORDER", "p in order", lambda n: wold.fit_arima(X, (n, 0, 0))),
    ("ORDER", "a lag for p", lambda n: wold.fit_arima(X, (range(1, n + 1), 0, 0))),
    ("ORDER", "a lag for q", lambda n: wold.fit_arima(X, (0, 0, [n]))),
    ("ORDER", "p in order", lambda n: on_dask("fit_arima", (n, 0, 0))),
    ("ORDER", "p in order", lambda n: adapter().ARIMA((n, 0, 0))),
    ("FITTED_Q", "q in order", lambda n: wold.fit_arima(X, (0, 0, n))),
    ("DICKEY_FULLER_LAGS", "lags", lambda n: wold.unit_root_test(X, lags=n)),
    ("RECURSION", "lags", lambda n: wold.unit_root_test(X, "kpss", lags=n)),
    ("DIFFERENCES", "d in order", lambda n: wold.fit_arima(X, (0, n, 0))),
    ("DIFFERENCES", "d must", lambda n: wold.auto_arima(X, d=n)),
    ("DIFFERENCES", "d must", lambda n: Arima(d=n)),
    ("SEASONAL_ORDER", "P in seasonal_order", lambda n: seasonal(n, 0, 0, 2)),
    ("SEASONAL_ORDER", "Q in seasonal_order", lambda n: seasonal(0, 0, n, 2)),
    ("SEASONAL_DIFFERENCES", "D in seasonal_order", lambda n: seasonal(0, n, 0, 2)),
    ("SEASONAL_DIFFERENCES", "D must", lambda n: wold.auto_arima(X, period=2, D=n)),
    ("SEASONAL_DIFFERENCES", "D must", lambda n: Arima(D=n, period=2)),
    ("SEASONAL_LAG", "period", lambda n: seasonal(1, 0, 0, n)),
    ("SEASONAL_LAG", "period", lambda n: wold.auto_arima(X, period=n)),
    ("SEASONAL_LAG", "period", lambda n: Arima(sma=[0.5], period=n)),
    ("SEASONAL_LAG", "period", lambda n: on_dask("auto_arima", period=n)),
    ("SEASONAL_LAG", "period", lambda n: adapter().AutoARIMA(season_length=n)),
    ("AUTOMATIC_ORDER", "max_p", lambda n: wold.auto_arima(X, max_p=n)),
    ("AUTOMATIC_ORDER", "max_Q", lambda n: wold.auto_arima(X, period=2, max_Q=n)),
    ("AUTOMATIC_ORDER", "max_q", lambda n: on_dask("auto_arima", max_q=n)),
    ("STEPS", "steps", lambda n: fit().forecast(n)),
    ("STEPS", "steps", lambda n: MODEL.forecast(X, n)),
    ("STEPS", "steps", lambda n: on_dask("forecast", n)),
    ("STEPS", "h must", lambda n: adapter().ARIMA().forecast(X[0], n)),
    ("HARMONICS", "harmonics", lambda n: wold.fourier_terms(10, 1e31, n)),
    ("LAGS", "nlags", lambda n: wold.acovf(X, n)),
    ("LAGS", "nlags", lambda n: wold.acf(X, n)),
    ("LAGS", "nlags", lambda n: wold.ccovf(X, n)),
    ("LAGS", "nlags", MODEL.acovf),
    ("LAGS", "nlags", MODEL.psi),
    ("LAGS", "lags", lambda n: wold.white_noise_test(X, "ljung-box", lags=n)),
    ("LAGS", "model_df", lambda n: wold.white_noise_test(X, "ljung-box", model_df=n)),
    ("RECURSION", "nlags", lambda n: wold.pacf(X, n)),
    ("RECURSION", "nlags", lambda n: wold.correlogram(X, n)),
    ("RECURSION", "nlags", lambda n: wold.wold_decomposition(X, n)),
    ("RECURSION", "past", lambda n: wold.linear_predictor([1, 0], n)),
    ("RECURSION", "steps", lambda n: wold.linear_predictor([1, 0], 1, n)),
    ("BARTLETT_LAGS", "nlags", lambda n: wold.bartlett_covariance([1], n)),
    ("BARTLETT_LAGS", "nlags", lambda n: wold.correlogram(X, n, model=MODEL)),
    ("WINDOW_LAGS", "lags", lambda n: wold.smoothed_spectrum(X, lags=n)),
    ("WINDOW_LAGS", "lags", lambda n: wold.cross_spectrum(X, lags=n)),
    ("WINDOW_LAGS", "lags", lambda n: wold.innovation_variance(X, window="parzen", lags=n)),
    ("PREWHITENING_ORDER", "prewhiten", lambda n: wold.innovation_variance(X, prewhiten=n)),
    ("PREWHITENING_ORDER", "prewhiten", lambda n: wold.wold_decomposition(X, 1, prewhiten=n)),
    ("PREWHITENING_ORDER", "prewhiten", lambda n: wold.prediction_test(X, X, prewhiten=n)),
    ("SEARCHED_ORDER", "p must", lambda n: whittle.arfima(n, 0)),
    ("SEARCHED_ORDER", "q must", lambda n: whittle.arfima(0, n)),
    ("SEARCHED_ORDER", "p must", whittle.ar_plus_noise),
    ("SEARCHED_ORDER", "p must", lambda n: wold.sufficient_statistic(X, n, [-1])),
    ("TESTED_ORDER", "p must", lambda n: wold.overdifferencing_test(X, n)),
    ("REPLICATES", "replicates", lambda n: wold.overdifferencing_test(X, 1, replicates=n)),
    ("VAR_SIZE", "lags", lambda n: wold.fit_var(X, n)),
    ("VAR_SIZE", "each lag of lags", lambda n: wold.fit_var(X, range(1, n + 1))),
    ("VAR_SIZE", "max_lag", lambda n: wold.auto_var(X, n)),
    ("VARMA_SIZE", "p in order", lambda n: wold.fit_varma(X, (n, 0))),
    ("VARMA_SIZE", "q in order", lambda n: wold.fit_varma(X, (0, [n]))),
    ("JOINT_STEPS", "steps", lambda n: wold.fit_var(X, 1).forecast(n)),
    ("JOINT_STEPS", "nlags", lambda n: wold.fit_varma(X, (1, 0)).psi(n)),
    ("LAW_LENGTH", "n must", distributions.log_variance_error),
    ("LAW_LENGTH", "n must", distributions.davis_jones),
    ("LAW_LENGTH", "n_variance", lambda n: distributions.split_sample(10, n)),
    ("LAW_LENGTH", "n must", lambda n: distributions.cepstrum_error(n, 1)),
    ("LAW_LENGTH", "n must", lambda n: whittle.quadratic_form_cumulants(1, 1, n, 2)),
    ("LAW_LENGTH", "gap", lambda n: wold.white_noise_test(X, "split-sample", gap=n)),
    ("POWER_LENGTH", "n must", lambda n: distributions.split_sample_power(MODEL, n)),
    ("CUMULANTS", "order", lambda n: distributions.davis_jones(20).cumulants(n)),
    ("CUMULANTS", "order", lambda n: distributions.davis_jones(20).edgeworth(n)),
    ("FORM_CUMULANTS", "order", lambda n: whittle.quadratic_form_cumulants(1, 1, 10, n)),
    ("TABLE_SIZES", "sizes", lambda n: distributions.table("davis_jones", range(5, 5 + n), 0.5)),
    ("WORKERS", "workers", lambda n: wold.fit_arima(X, (1, 0, 0), workers=n)),
    ("WORKERS", "workers", lambda n: wold.fit_whittle(X, whittle.arfima(0, 0), workers=n)),
    ("NUMBERS", "shape", MODEL.simulate),
    ("NUMBERS", "shape", lambda n: MODEL.simulate((0, n))),
    ("NUMBERS", "steps", lambda n: wold.fourier_terms(n, 12, 1)),
    ("NUMBERS", "steps", lambda n: wold.fourier_terms(range(n), 12, 0)),
    ("NUMBERS", "freq", lambda n: MODEL.spectrum(range(n))),
]

# Here the excess is the size of an array, or a product of arguments that are each allowed.
SIZES = [
    ("ORDER", "length of ar", lambda: Arima(ar=np.zeros(601))),
    ("ORDER", "length of ma", lambda: Arima(ma=np.zeros(601))),
    ("FITTED_Q", "length of ma", lambda: wold.sufficient_statistic(X, 1, np.zeros(101))),
    ("FITTED_Q", "lists every lag", lambda: wold.fit_arima(X, (0, 0, range(1, 102)))),
    ("SEASONS", "period", lambda: wold.auto_arima(X, period=range(2, 10**12))),
    ("SEASONS", "period", lambda: Arima(period=range(2, 9))),
    ("SEASONS", "seasonal_order", lambda: several([(1, 0, 0, n) for n in range(2, 9)])),
    ("SEASONAL_LAG", "together", lambda: several([(1, 1, 0, 60_000), (0, 0, 1, 80_001)])),
    ("SEASONAL_LAG", "together", lambda: wold.auto_arima(X, period=(30_000, 40_000))),
    ("SEASONAL_LAG", "together", lambda: Arima(D=1, period=(100_000, 100_001))),
    ("SEASONAL_TERMS", "terms", lambda: several([(15, 1, 0, 2), (0, 0, 15, 3), (15, 0, 0, 5)])),
    ("SEASONAL_TERMS", "terms", lambda: wold.auto_arima(X, period=(2, 3, 5), max_Q=16)),
    ("REGRESSORS", "length of beta", lambda: Arima(beta=np.zeros(1001))),
    ("REGRESSORS", "in exog", lambda: wold.fit_arima(X, (0, 0, 0), exog=np.zeros((200, 1001)))),
    ("UNSETTLED_STEPS", "effect of ma", lambda: Arima(ma=[-1]).forecast(X, 100_001)),
    ("UNSETTLED_STEPS", "effect of sma", lambda: Arima(sma=[0.5], period=999).forecast(X, 10**6)),
    ("RECURSION", "lag in acovf", lambda: wold.levinson(np.ones(100_002))),
    ("VAR_SIZE", "series times the highest lag", lambda: wold.fit_var(LONG, 84)),
    ("VAR_SIZE", "series times the highest lag", lambda: wold.auto_var(LONG, 84)),
    ("VAR_SIZE", "pattern", lambda: wold.fit_var(LONG, 2, pattern=np.ones((2, 60, 60), int))),
    ("VARMA_SIZE", "series times the highest lag", lambda: wold.fit_varma(LONG[:2], ([501], 0))),
    ("VARMA_SIZE", "coefficients", lambda: wold.fit_varma(LONG[:23], (1, 1))),
    ("TABLE_PROBABILITIES", "probabil", lambda: distributions.table("davis_jones", 9, [1] * 1001)),
    ("NUMBERS", "steps=", lambda: wold.fit_arima(MANY, (0, 0, 0)).forecast(10**6)),
    ("NUMBERS", "steps=", lambda: MODEL.forecast(MANY, 10**6)),
    ("NUMBERS", "end states", lambda: Arima(D=5, period=40_000).forecast(MANY, 1)),
    ("NUMBERS", "shape=", lambda: MODEL.simulate((10**6, 10**6))),
    ("NUMBERS", "nlags=", lambda: Arima(mean=np.zeros(200)).acovf(10**8)),
    ("NUMBERS", "lags of", lambda: wold.acf(MANY, 10**6)),
    ("NUMBERS", "nlags=", lambda: wold.wold_decomposition(MANY, 10**5)),
    ("NUMBERS", "nlags=", lambda: wold.bartlett_covariance(np.ones((1000, 2)), 5000)),
    ("NUMBERS", "terms for", lambda: wold.fourier_terms(10**7, 8760, 1000)),
    ("NUMBERS", "lags between", lambda: wold.ccovf(WIDE, 100)),
    ("NUMBERS", "spectra between", lambda: wold.cross_spectrum(WIDE)),
    ("NUMBERS", "steps=", lambda: wold.fit_var(LONG.reshape(200, -1), 0).forecast(10**5)),
]


def assert_refused(limit, words, call):
    with pytest.raises(ValueError, match=words) as caught:
        call()  # also loads whatever the call imports
    assert f"{getattr(limits, limit):,}" in str(caught.value)
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=words):
            call()
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def named(cases):
    return [pytest.param(*case, id=f"{case[0]}-{case[1]}") for case in cases]


@pytest.mark.parametrize(("limit", "words", "call"), named(ARGUMENTS))
def test_one_number_past_its_limit(limit, words, call):
    for n in getattr(limits, limit) + 1, HUGE, 10**30:
        assert_refused(limit, words, lambda n=n: call(n))


@pytest.mark.parametrize(("limit", "words", "call"), named(SIZES))
def test_a_size_past_its_limit(limit, words, call):
    assert_refused(limit, words, call)


def test_the_limit_itself_is_allowed():
    assert Arima(ar=np.zeros(limits.ORDER)).psi(1).tolist() == [1, 0]
    airline = Arima(ma=[-0.4], sma=[-0.3], period=12)
    assert airline.forecast(X[0], limits.STEPS).mean.shape == (limits.STEPS,)
    assert len(distributions.davis_jones(limits.LAW_LENGTH).cumulants(limits.CUMULANTS)) == 50
    assert len(whittle.arfima(limits.SEARCHED_ORDER, 0).param_names) == 51
    assert wold.acf(X, 1, workers=limits.WORKERS).shape == (3, 2)


def test_a_result_larger_than_the_memory_is_a_memory_error(monkeypatch):
    monkeypatch.setattr(os, "sysconf", {"SC_PAGE_SIZE": 4096, "SC_PHYS_PAGES": 2**18}.get)
    with pytest.raises(MemoryError, match=r"shape=\(1000, 100000\).* 1\.6 GB"):
        MODEL.simulate((1000, 100_000))


@pytest.mark.parametrize(
    ("limit", "words"), [("FILE_BYTES", "saved fit"), ("HEADER_BYTES", "header")]
)
def test_saved_files(limit, words, tmp_path, monkeypatch):
    fit().save(tmp_path / "old.wold")
    monkeypatch.setattr(limits, limit, 100)
    assert_refused(limit, words, lambda: wold.load(tmp_path / "old.wold"))
    assert_refused(limit, words, lambda: fit().save(tmp_path / "new.wold"))
    assert os.listdir(tmp_path) == ["old.wold"]


def test_every_limit_is_tested_and_documented():
    known = {name: n for name, n in vars(limits).items() if re.fullmatch("[A-Z][A-Z_]+", name)}
    del known["LIMITS"]
    tested = {case[0] for case in ARGUMENTS + SIZES} | {"FILE_BYTES", "HEADER_BYTES"}
    assert tested == set(known)
    page = (Path(__file__).parents[1] / "docs" / "interface.md").read_text(encoding="utf-8")
    stated = re.findall(r"(?m)\| ([\d,]+) \|$", page.partition("## Limits")[2])
    assert sorted(stated) == sorted(f"{n:,}" for n in known.values())
