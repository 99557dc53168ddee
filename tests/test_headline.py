"""The claims on the README's first screen, on the real series that statsmodels ships.

Speed is left to `make demo` and bench/, since tests assert no timings.
"""

import warnings
from functools import cache

import numpy as np
import pytest
from statsmodels.datasets import co2, elec_equip, elnino, macrodata, nile, sunspots
from statsmodels.tsa.arima.model import ARIMA
from support.dense import DenseSeasonal

import wold


@cache
def real_series():
    macro = macrodata.load_pandas().data
    found = {
        "sunspots": sunspots.load_pandas().data["SUNACTIVITY"],
        "nile": nile.load_pandas().data["volume"],
        "inflation": macro["infl"],
        "unemployment": macro["unemp"],
        "log gdp": 100 * np.log(macro["realgdp"]),
        "co2": co2.load_pandas().data["co2"].resample("MS").mean()["1965":],
        "sea temperature": elnino.load_pandas().data.drop(columns="YEAR").stack(),
        "equipment": elec_equip.load().data.squeeze(),
    }
    return {name: series.to_numpy(float) for name, series in found.items()}


@pytest.mark.parametrize(
    ("name", "order", "seasonal_order"),
    [
        ("sunspots", (3, 0, 3), (0, 0, 0, 0)),
        ("nile", (1, 0, 1), (0, 0, 0, 0)),
        ("inflation", (2, 0, 2), (0, 0, 0, 0)),
        ("unemployment", (2, 0, 1), (0, 0, 0, 0)),
        ("log gdp", (2, 1, 2), (0, 0, 0, 0)),
        ("co2", (1, 1, 1), (0, 1, 1, 12)),
        ("equipment", (2, 1, 0), (0, 1, 1, 12)),
    ],
)
def test_the_peak_is_no_lower_than_statsmodels(name, order, seasonal_order):
    x = real_series()[name]
    with warnings.catch_warnings(action="ignore"):
        theirs = ARIMA(x, order=order, seasonal_order=seasonal_order).fit()
    ours = wold.fit_arima(x, order, seasonal_order=seasonal_order)

    def dense_loglik(ar, ma, sma):
        _, D, _, period = seasonal_order
        model = DenseSeasonal(ar, ma, order[1], (), sma, D, period or 1)
        return model.profile(x, include_mean=order[1] + D == 0).loglik

    assert ours.loglik == pytest.approx(dense_loglik(ours.ar, ours.ma, ours.sma), abs=1e-6)
    parts = theirs.arparams, theirs.maparams, theirs.seasonalmaparams
    assert ours.loglik >= dense_loglik(*parts) - 1e-3


def test_one_call_beats_the_seasonal_naive_forecast_and_covers():
    seasonal = [real_series()[name] for name in ("co2", "sea temperature", "equipment")]
    assert all(periods == (12,) for periods in wold.find_periods(seasonal).periods)
    scores = wold.backtest(seasonal, 12, windows=12)
    assert (scores.mase < scores.naive_mase).all()
    assert 0.88 < scores.coverage.mean() < 0.995


def test_a_bad_series_never_stops_a_batch():
    good = list(real_series().values())
    bad = {"TOO_SHORT": [1.0], "NON_FINITE": [1.0, np.inf] * 20, "CONSTANT": [3.0] * 40}
    with warnings.catch_warnings(action="ignore"):
        fits = wold.fit_arima([*bad.values(), *good], (1, 1, 1))
    assert [wold.Status(status).name for status in fits.status[:3]] == list(bad)
    assert fits.loglik[3:].tolist() == [wold.fit_arima(x, (1, 1, 1)).loglik for x in good]
