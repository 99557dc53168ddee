"""Unit-root tests and residual diagnostics of a batch, beside a loop over statsmodels."""

import pytest

import wold

tsa = pytest.importorskip("statsmodels.tsa.api")
stats = pytest.importorskip("statsmodels.stats.api")

# The peer warns freely, and a warning turned into an error would cut its work short.
pytestmark = pytest.mark.filterwarnings("ignore")

COUNT, LENGTH = 1000, 1000
PEER_COUNT = 100  # for the peer's slow jobs; its time is in proportion to the series
SIZE = f"{COUNT:,} series of {LENGTH:,} points"
ADF_JOB, KPSS_JOB = f"ADF with lags by AIC, {SIZE}", f"KPSS, {SIZE}"
DIAGNOSE_JOB = f"residuals of an ARMA(1,1) fit and three tests, {SIZE}"


@pytest.fixture(scope="module")
def x():
    return wold.Arima(ar=[0.6], ma=[0.3]).simulate((COUNT, LENGTH), rng=0)


@pytest.fixture(scope="module")
def fit(x):
    return wold.fit_arima(x, (1, 0, 1))


def test_adf(race, x):
    walks = x.cumsum(axis=1)
    race(ADF_JOB, "wold", lambda: wold.unit_root_test(walks), series=COUNT, rounds=20)


def test_adf_of_statsmodels(race, x):
    walks = x[:PEER_COUNT].cumsum(axis=1)

    def run():
        return [tsa.adfuller(one) for one in walks]

    race(ADF_JOB, "statsmodels", run, peer=True, series=PEER_COUNT, rounds=3)


def test_kpss(race, x):
    race(KPSS_JOB, "wold", lambda: wold.unit_root_test(x, "kpss"), series=COUNT, rounds=50)


def test_kpss_of_statsmodels(race, x):
    race(KPSS_JOB, "statsmodels", lambda: [tsa.kpss(one) for one in x], peer=True, series=COUNT)


def test_diagnose(race, x, fit):
    race(DIAGNOSE_JOB, "wold", lambda: fit.diagnose(x).misfit, series=COUNT, rounds=20)


def three_tests(errors):
    ljung_box = stats.acorr_ljungbox(errors, [12], model_df=2)
    return ljung_box, stats.jarque_bera(errors), stats.het_arch(errors)


def test_diagnose_of_statsmodels(race, x, fit):
    def run():
        for one, row in zip(fit[:PEER_COUNT], x, strict=False):
            params = [one.mean, *one.ar, *one.ma, one.sigma2]
            filtered = tsa.ARIMA(row, order=(1, 0, 1)).filter(params, cov_type="none")
            three_tests(filtered.standardized_forecasts_error[0])

    race(DIAGNOSE_JOB, "statsmodels", run, peer=True, series=PEER_COUNT, rounds=3)


def test_the_tests_alone_of_statsmodels(race, x, fit):
    """A statsmodels fit keeps its residuals, so this leaves out the work of finding them."""
    residuals = fit[:PEER_COUNT].residuals(x[:PEER_COUNT])

    def run():
        return [three_tests(one) for one in residuals]

    race(DIAGNOSE_JOB, "its tests alone", run, peer=True, series=PEER_COUNT)
