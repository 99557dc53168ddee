"""Whittle's estimator, beside the loop over SciPy's optimiser that a user would write."""

import numpy as np
import pytest
from scipy import optimize

import wold

JOB = "Whittle's ARMA(1,1), 1,000 points"
BOUNDS = [(-0.99, 0.99)] * 2
X = wold.Arima(ar=[0.6], ma=[0.3]).simulate((200, 1000), rng=0)


def spectrum(freq, params):
    cosine = 2 * np.cos(2 * np.pi * freq)
    ar, ma = params[..., :1], params[..., 1:]
    return (1 + ma**2 + ma * cosine) / (1 + ar**2 - ar * cosine)


def by_scipy(x):
    freq, power = np.fft.rfftfreq(len(x))[1:], abs(np.fft.rfft(x)[1:]) ** 2

    def objective(params):
        values = spectrum(freq, params)
        return np.log(np.mean(power / values)) + np.mean(np.log(values))

    return optimize.minimize(objective, [0, 0], bounds=BOUNDS).x


PEERS = {
    "scipy loop": lambda: [by_scipy(x) for x in X],
    "not vectorized": lambda: wold.fit_whittle(X, spectrum, [0, 0], bounds=BOUNDS),
    "fit_arima": lambda: wold.fit_arima(X, (1, 0, 1), method="whittle"),
}


def test_vectorized(race):
    def run():
        return wold.fit_whittle(X, spectrum, [0, 0], bounds=BOUNDS, vectorized=True)

    race(JOB, "vectorized", run, series=len(X))


@pytest.mark.parametrize("name", PEERS)
def test_other_ways(race, name):
    race(JOB, name, PEERS[name], peer=True, series=len(X))


# Each series has a length of its own, and their mean is that of the equal ones.
MIXED = [x[: 901 + i] for i, x in enumerate(wold.Arima([0.6], [0.3]).simulate((200, 1100), rng=0))]
SPECTRA = {
    "a vectorized spectrum": lambda x: wold.fit_whittle(x, spectrum, [0, 0], vectorized=True),
    "arfima(1, 0)": lambda x: wold.fit_whittle(x, wold.whittle.arfima(1, 0)),
}


@pytest.mark.parametrize("lengths", ["equal", "mixed"])
@pytest.mark.parametrize("name", SPECTRA)
def test_mixed_lengths(race, name, lengths):
    job, x = f"Whittle's fit of {name}, about 1,000 points", MIXED if lengths == "mixed" else X
    race(
        job,
        f"{lengths} lengths",
        lambda: SPECTRA[name](x),
        peer=x is MIXED,
        series=len(x),
        rounds=3,
    )
