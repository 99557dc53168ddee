"""Periodograms, autocorrelations and Levinson-Durbin, beside SciPy and statsmodels."""

import numpy as np
import pytest
import scipy.fft
import scipy.linalg
import scipy.signal
from statsmodels.tsa import stattools

import wold

MODEL = wold.Arima(ar=[0.5], ma=[-0.99])


def fast_length(n):
    return 2 * scipy.fft.next_fast_len((n + 1) // 2, real=True)


def squared_rfft(x, length=None):
    transform = scipy.fft.rfft(x, length)
    return transform.real**2 + transform.imag**2


PERIODOGRAMS = {
    "wold": lambda x: wold.periodogram(x).power,
    "scipy.signal": lambda x: scipy.signal.periodogram(x)[1],
    "squared rfft": squared_rfft,  # does less: no centring, scaling or checks
}
LAG_PRODUCTS = {
    "wold": lambda x: wold.acovf(x, 1000),
    "scipy": lambda x: scipy.fft.irfft(squared_rfft(x, fast_length(x.shape[-1] + 1000)))[:, :1001],
}
CORRELATIONS = {
    "wold": lambda x: wold.acf(x, 40),
    "statsmodels": lambda x: np.array([stattools.acf(row, nlags=40) for row in x]),
}
SOLVERS = {
    "wold": lambda acovf: wold.levinson(acovf).ar,
    "scipy": lambda acovf: np.array([scipy.linalg.solve_toeplitz(r[:-1], r[1:]) for r in acovf]),
}


def run_batch(race, job, contenders, name, batch):
    solve = contenders[name]
    found = race(job, name, lambda: solve(batch), peer=name != "wold", series=len(batch), rounds=9)
    assert len(found) == len(batch)


@pytest.mark.parametrize("name", PERIODOGRAMS)
@pytest.mark.parametrize("n", [1024, 4096, 10_000, 9973])
def test_periodogram(race, n, name):
    x = MODEL.simulate((2_000_000 // n, n), rng=0)
    run_batch(race, f"periodogram of {n:,} points", PERIODOGRAMS, name, x)


@pytest.mark.parametrize("name", ["wold", "scipy.signal"])
@pytest.mark.parametrize("n", [1024, 4096, 10_000])
def test_periodogram_of_one_series(race, n, name):
    x = MODEL.simulate((100, n), rng=0)
    one_by_one = {name: lambda batch: [PERIODOGRAMS[name](series) for series in batch]}
    run_batch(race, f"periodogram of {n:,} points, one call each", one_by_one, name, x)


@pytest.mark.parametrize("name", LAG_PRODUCTS)
@pytest.mark.parametrize("n", [100_000, 1_000_000])
def test_many_lags_of_a_long_series(race, n, name):
    x = MODEL.simulate((1, n), rng=0)
    run_batch(race, f"1,000 autocovariances of {n:,} points", LAG_PRODUCTS, name, x)


@pytest.mark.parametrize("name", CORRELATIONS)
def test_acf(race, name):
    x = MODEL.simulate((100, 10_000), rng=0)
    run_batch(race, "40 autocorrelations of 10,000 points", CORRELATIONS, name, x)


@pytest.mark.parametrize("name", SOLVERS)
def test_levinson(race, name):
    acovf = wold.acovf(MODEL.simulate((50, 5000), rng=0), 1000)
    run_batch(race, "Levinson-Durbin of order 1,000", SOLVERS, name, acovf)
