"""Periodograms, autocorrelations and Levinson-Durbin, beside SciPy and statsmodels."""

import numpy as np
import pytest
import scipy.fft
import scipy.linalg
from statsmodels.tsa import stattools

import wold

MODEL = wold.Arima(ar=[0.5], ma=[-0.99])


def squared_rfft(x):
    transform = scipy.fft.rfft(x)
    return transform.real**2 + transform.imag**2


PERIODOGRAMS = {"wold": lambda x: wold.periodogram(x).power, "scipy": squared_rfft}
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


@pytest.mark.parametrize("name", CORRELATIONS)
def test_acf(race, name):
    x = MODEL.simulate((100, 10_000), rng=0)
    run_batch(race, "40 autocorrelations of 10,000 points", CORRELATIONS, name, x)


@pytest.mark.parametrize("name", SOLVERS)
def test_levinson(race, name):
    acovf = wold.acovf(MODEL.simulate((50, 5000), rng=0), 1000)
    run_batch(race, "Levinson-Durbin of order 1,000", SOLVERS, name, acovf)
