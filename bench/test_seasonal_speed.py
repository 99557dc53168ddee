"""Seasons, gaps and automatic orders, beside other libraries with their default settings."""

import csv
import subprocess
import sys
from functools import partial

import numpy as np
import pytest
from support.shared_data import SHARED, m4, needs_shared, reference_rows

import wold

# The peers warn freely, and a warning turned into an error would cut their work short.
pytestmark = pytest.mark.filterwarnings("ignore")

TINY = np.random.default_rng(0).standard_normal(60).cumsum()
STRIDES = {"rustima": 1, "pmdarima-rs": 1, "statsforecast": 1, "statsmodels": 5}
REFERENCE_JOBS = {
    1: "all seasonal reference fits, one call each",
    5: "every fifth seasonal reference fit, one call each",
}
LONG_JOB = "(0,1,1)(0,1,1) on ETTh1's OT: wold at period 168, the peers at 24"
GAPS_JOB = "ARIMA(2,0,1) on 43,824 hours of pm2.5 with gaps"
M4 = {"Hourly": (24, slice(0, None, 250)), "Weekly": (1, slice(0, None, 45))}  # period, subset


def fit_with(library, x, order, seasonal=(0, 0, 0, 0)):
    """Fit wold's default model, which has a mean only where nothing is differenced."""
    has_mean, x = order[1] + seasonal[1] == 0, x.copy()  # a compiled peer may want to write
    trend = "c" if has_mean else "n"
    if library == "rustima":
        return pytest.importorskip("rustima").SARIMAXModel(x, order, seasonal, trend=trend).fit()
    if library == "pmdarima-rs":
        model = pytest.importorskip("pmdarima_rs.arima").ARIMA
        return model(order, seasonal, with_intercept=has_mean).fit(x)
    if library == "statsforecast":
        model = pytest.importorskip("statsforecast.models").ARIMA
        return model(order, max(seasonal[3], 1), seasonal[:3], include_mean=has_mean).fit(x)
    model = pytest.importorskip("statsmodels.tsa.arima.model").ARIMA
    return model(x, order=order, seasonal_order=seasonal, trend=trend).fit()


def race_peer(race, job, library, problems):
    """Fit each (x, order, seasonal order) once. A fit that raises keeps the time it spent."""

    def count_failures():
        failures = 0
        for problem in problems:
            try:
                fit_with(library, *problem)
            except Exception:
                failures += 1
        return failures

    failures = race(
        job,
        library,
        count_failures,
        peer=True,
        rounds=1,
        warm_up=partial(fit_with, library, TINY, (0, 1, 1), (0, 1, 1, 4)),
        note=lambda failures: f"raised on {failures} of {len(problems)}" if failures else "",
    )
    assert failures < len(problems)


def column(path, name):
    with (SHARED / "data" / path).open(newline="", encoding="utf-8") as file:
        return np.array([row[name].replace("NA", "nan") for row in csv.DictReader(file)], float)


def airline(x, period):
    return wold.fit_arima(x, (0, 1, 1), seasonal_order=(0, 1, 1, period))


def m4_series(name, subset=slice(None)):
    """Return the training and the test values."""
    return [list(m4(f"{name}-{part}").values())[subset] for part in ("train", "test")]


def mase_note(forecasts, train, test, period):
    scales = [np.abs(x[period:] - x[:-period]).mean() for x in train]
    return f"mean MASE {np.mean(np.abs(np.subtract(forecasts, test)).mean(axis=1) / scales):.3f}"


@needs_shared
@pytest.mark.parametrize("stride", REFERENCE_JOBS)
def test_reference_wold(race, stride):
    rows = reference_rows(seasonal=True)[::stride]
    fits = race(
        REFERENCE_JOBS[stride],
        "wold",
        lambda: [wold.fit_arima(r.x, r.order, seasonal_order=r.seasonal_order) for r in rows],
    )
    assert all(fit.loglik >= row.peer_best - 0.01 for fit, row in zip(fits, rows, strict=True))


@needs_shared
@pytest.mark.parametrize(("library", "stride"), STRIDES.items())
def test_reference_peer(race, library, stride):
    problems = [(r.x, r.order, r.seasonal_order) for r in reference_rows(seasonal=True)[::stride]]
    race_peer(race, REFERENCE_JOBS[stride], library, problems)


@needs_shared
def test_long_period_wold(race):
    x = column("multivariate/ETTh1.csv", "OT")
    assert race(LONG_JOB, "wold", lambda: airline(x, 168)).status <= wold.Status.BOUNDARY


@needs_shared
@pytest.mark.parametrize("library", ["rustima", "pmdarima-rs", "statsforecast"])
def test_long_period_peer(race, library):
    x = column("multivariate/ETTh1.csv", "OT")
    race_peer(race, LONG_JOB, library, [(x, (0, 1, 1), (0, 1, 1, 24))])


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc/self/status")
def test_period_1440(race):
    code = """
import wold
x = wold.Arima(ma=[-0.4], d=1, sma=[-0.6], D=1, period=1440).simulate(20_000, rng=0)
assert wold.fit_arima(x, (0, 1, 1), seasonal_order=(0, 1, 1, 1440)).status == 0
print(open("/proc/self/status").read().partition("VmHWM:")[2].split()[0])
"""
    megabytes = race(
        "(0,1,1)(0,1,1)1440 on 20,000 points, in a process of its own from start to end",
        "wold",
        lambda: int(subprocess.check_output([sys.executable, "-c", code])) * 1024 / 1e6,
        rounds=3,
        note=lambda megabytes: f"peak memory {megabytes:.0f} MB",
    )
    assert megabytes < 200


@needs_shared
def test_gaps_wold(race):
    x = column("messy_csv/pollution.csv", "pm2.5")
    assert race(GAPS_JOB, "wold", lambda: wold.fit_arima(x, (2, 0, 1))).nobs == np.isfinite(x).sum()


@needs_shared
def test_gaps_peer(race):
    x = column("messy_csv/pollution.csv", "pm2.5")
    race_peer(race, GAPS_JOB, "statsmodels", [(x, (2, 0, 1))])


@needs_shared
@pytest.mark.parametrize("whole", [False, True], ids=["subset", "all"])
@pytest.mark.parametrize("name", M4)
def test_automatic_wold(race, name, whole):
    period, subset = M4[name]
    train, test = m4_series(name, slice(None) if whole else subset)
    forecasts = race(
        f"automatic orders and forecasts, {len(train)} M4 {name.lower()} series",
        "wold",
        lambda: wold.auto_arima(train, period=period).forecast(len(test[0])).mean,
        series=len(train),
        rounds=1 if whole else 3,
        warm_up=partial(wold.auto_arima, TINY),
        note=partial(mase_note, train=train, test=test, period=period),
    )
    assert np.isfinite(forecasts).all()


@needs_shared
@pytest.mark.parametrize("name", M4)
def test_automatic_peer(race, name):
    period, subset = M4[name]
    train, test = m4_series(name, subset)
    model = pytest.importorskip("statsforecast.models").AutoARIMA(season_length=period)
    forecasts = race(
        f"automatic orders and forecasts, {len(train)} M4 {name.lower()} series",
        "statsforecast",
        lambda: [model.forecast(x.copy(), len(test[0]))["mean"] for x in train],
        peer=True,
        series=len(train),
        rounds=1,
        warm_up=partial(model.forecast, TINY[:20], 1),
        note=partial(mase_note, train=train, test=test, period=period),
    )
    assert np.isfinite(forecasts).all()
