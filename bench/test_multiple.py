"""Vector autoregressions and vector ARMA models, beside statsmodels with its default settings."""

import numpy as np
import pytest

import wold

tsa = pytest.importorskip("statsmodels.tsa.api")

# The peer warns freely, and a warning turned into an error would cut its work short.
pytestmark = pytest.mark.filterwarnings("ignore")

AR = np.array([[0.5, 0.1, 0.0], [-0.2, 0.4, 0.1], [0.1, 0.2, 0.3]])
MA = np.array([[0.4, 0.0, 0.1], [0.1, 0.3, 0.0], [0.0, -0.2, 0.5]])
BURN_IN = 200
VAR_JOB = "VAR(4), 3 series of 2,000 points"
VARMA_JOB = "VARMA(1,1), 3 series of 2,000 points"
PERSISTENT_JOB = "VARMA(1,1), 3 persistent series of 203 quarters"


@pytest.fixture(scope="module")
def x():
    shocks = np.random.default_rng(0).standard_normal((2000 + BURN_IN, 3))
    rows = shocks.copy()
    for t in range(1, len(rows)):
        rows[t] += AR @ rows[t - 1] + MA @ shocks[t - 1]
    return np.ascontiguousarray(rows[BURN_IN:].T)


def test_var(race, x):
    race(VAR_JOB, "wold", lambda: wold.fit_var(x, 4), rounds=500)


def test_var_of_statsmodels(race, x):
    columns = np.ascontiguousarray(x.T)
    race(VAR_JOB, "statsmodels", lambda: tsa.VAR(columns).fit(4), peer=True, rounds=100)


def test_varma(race, x):
    race(VARMA_JOB, "wold", lambda: wold.fit_varma(x, (1, 1)), rounds=20)


def test_varma_of_statsmodels(race, x):
    def fit(n=2000, **options):
        return tsa.VARMAX(x.T[:n], order=(1, 1)).fit(disp=False, **options)

    race(VARMA_JOB, "statsmodels", fit, peer=True, rounds=1, warm_up=lambda: fit(100, maxiter=1))


@pytest.fixture(scope="module")
def persistent():
    macrodata = pytest.importorskip("statsmodels.datasets.macrodata")
    return macrodata.load_pandas().data[["unemp", "infl", "tbilrate"]].to_numpy()


def test_persistent_varma(race, persistent):
    def fit():
        return wold.fit_varma(persistent, (1, 1), axis=0)

    race(PERSISTENT_JOB, "wold", fit, rounds=20, note=lambda fit: f"loglik {fit.loglik:.1f}")


def test_persistent_varma_of_statsmodels(race, persistent):
    def fit(**options):
        return tsa.VARMAX(persistent, order=(1, 1)).fit(disp=False, **options)

    race(
        PERSISTENT_JOB,
        "statsmodels",
        fit,
        peer=True,
        rounds=1,
        warm_up=lambda: fit(maxiter=1),
        note=lambda fit: f"loglik {fit.llf:.1f}",
    )


def test_long_var(race):
    noise = np.random.default_rng(0).standard_normal((10, 80_000))
    race("VAR(50), 10 series of 80,000 points", "wold", lambda: wold.fit_var(noise, 50))
