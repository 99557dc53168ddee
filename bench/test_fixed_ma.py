"""The over-differencing test, beside the fits that its replicates would otherwise need."""

import pytest

import wold

CASES = [(200, 1), (1000, 2)]

pytestmark = pytest.mark.filterwarnings("ignore::wold.FitWarning")


def job(n, p):
    return f"overdifferencing_test, p = {p}, {n:,} points"


@pytest.mark.parametrize(("n", "p"), CASES)
def test_overdifferencing(race, n, p):
    w = wold.Arima([0.5]).simulate(n, rng=0)
    race(job(n, p), "wold", lambda: wold.overdifferencing_test(w, p, rng=0), rounds=10)


@pytest.mark.parametrize(("n", "p"), CASES)
def test_a_plain_bootstrap(race, n, p):
    """It does less, since it does not match each replicate's autocorrelations to the series'."""

    def bootstrap():
        replicates = wold.Arima([0.5]).simulate((999, n), rng=0)
        for q in 0, 1:
            wold.fit_arima(replicates, (p, 0, q), search="quick")

    race(job(n, p), "by fit_arima", bootstrap, peer=True, rounds=3)
