"""Exact ARIMA fits, beside four other libraries with their default settings."""

import importlib

import numpy as np
import pytest
from scipy.signal import lfilter
from support.shared_data import needs_shared, reference_rows

import wold

# The peers warn freely, and a warning turned into an error would cut their work short.
pytestmark = pytest.mark.filterwarnings("ignore")

AR, MA, ORDER = (0.5, 0.3), (0.4,), (2, 0, 1)
BURN_IN = 500
REFERENCE_JOBS = {
    1: "non-seasonal reference fits, one call each",
    5: "every fifth non-seasonal reference fit, one call each",
}

# Each peer's module, and its call for wold's default model: a mean only where d = 0.
PEERS = {
    "rustima": (
        "rustima",
        lambda lib, x, order: lib.SARIMAXModel(x, order, trend="n" if order[1] else "c").fit(),
    ),
    "pmdarima-rs": (
        "pmdarima_rs.arima",
        lambda lib, x, order: lib.ARIMA(order, with_intercept=order[1] == 0).fit(x),
    ),
    "statsforecast": (
        "statsforecast.models",
        lambda lib, x, order: lib.ARIMA(order, include_mean=order[1] == 0).fit(x),
    ),
    "statsmodels": (
        "statsmodels.tsa.arima.model",
        lambda lib, x, order: lib.ARIMA(x, order=order, trend="n" if order[1] else "c").fit(),
    ),
}


class Peer:
    """Another library's ARIMA fit."""

    def __init__(self, name):
        module, self._fit = PEERS[name]
        pytest.importorskip(module.partition(".")[0])
        self._library = importlib.import_module(module)
        self.name = name

    def warm_up(self):
        """Fit once, letting errors through, so that a wrong call cannot pass as a fast one."""
        self._fit(self._library, simulate(1, 300)[0], ORDER)

    def count_failures(self, problems):
        """Fit each (x, order). A fit that raises keeps the time it spent."""
        failures = 0
        for x, order in problems:
            try:
                self._fit(self._library, x, order)
            except Exception:
                failures += 1
        return failures


def simulate(count, length):
    noise = np.random.default_rng(0).standard_normal((count, BURN_IN + length))
    series = lfilter([1, *MA], [1, *np.negative(AR)], noise)
    return np.ascontiguousarray(series[:, BURN_IN:])


def simulated_job(count, length):
    return f"ARIMA(2,0,1), {count:,} series of {length:,} points"


def race_peer(race, job, peer, problems, **options):
    return race(
        job,
        peer.name,
        lambda: peer.count_failures(problems),
        peer=True,
        warm_up=peer.warm_up,
        note=lambda failures: f"raised on {failures} of {len(problems)}" if failures else "",
        **options,
    )


@pytest.fixture(params=PEERS)
def peer(request):
    return Peer(request.param)


@pytest.mark.parametrize(("count", "length"), [(1_000, 10_000), (100, 100_000)])
def test_simulated_wold(race, count, length):
    x = simulate(count, length)
    fit = race(simulated_job(count, length), "wold", lambda: wold.fit_arima(x, ORDER), series=count)
    assert (fit.loglik >= wold.Arima(AR, MA).loglik(x)).all()


@pytest.mark.parametrize(
    ("count", "length", "first", "rounds"), [(1_000, 10_000, 5, 3), (100, 100_000, 2, 1)]
)
def test_simulated_peer(race, peer, count, length, first, rounds):
    problems = [(x, ORDER) for x in simulate(first, length)]  # the first rows of wold's batch
    job = simulated_job(count, length)
    assert race_peer(race, job, peer, problems, series=first, rounds=rounds) < first


@needs_shared
@pytest.mark.parametrize("stride", REFERENCE_JOBS)
def test_reference_wold(race, stride):
    job, rows = REFERENCE_JOBS[stride], reference_rows(seasonal=False)[::stride]
    fits = race(job, "wold", lambda: [wold.fit_arima(row.x, row.order) for row in rows])
    assert np.isfinite([fit.loglik for fit in fits]).all()


@needs_shared
def test_reference_peer(race, peer):
    stride = 5 if peer.name == "statsmodels" else 1  # it takes minutes over all the rows
    # Writable copies: a compiled peer may refuse a read-only buffer.
    problems = [(row.x.copy(), row.order) for row in reference_rows(seasonal=False)[::stride]]
    assert race_peer(race, REFERENCE_JOBS[stride], peer, problems, rounds=1) < len(problems)


@pytest.mark.parametrize("workers", [1, 2])
def test_workers(race, workers):
    x = simulate(1_000, 10_000)
    fit = race(
        f"{simulated_job(*x.shape)}, on two threads",
        f"workers={workers}",
        lambda: wold.fit_arima(x, ORDER, workers=workers),
        peer=workers == 1,
        series=len(x),
        rounds=9,
    )
    assert (fit.loglik >= wold.Arima(AR, MA).loglik(x)).all()
