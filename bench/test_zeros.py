"""A recursion that decays over a long run of zeros must not slow down in subnormal numbers."""

import numpy as np
import pytest

import wold

NOISE = np.random.default_rng(0).standard_normal(1_000_000)
QUIET = np.arange(NOISE.size) >= 100
# Faint noise takes the same paths as zeros do, but nothing decays below it.
SERIES = {"zeros": np.where(QUIET, 0, NOISE), "noise": np.where(QUIET, 1e-9 * NOISE, NOISE)}
PLAIN = wold.Arima(ar=[0.9], ma=[-0.8, 0.1])
CALLS = {
    "residuals": PLAIN.residuals,
    "likelihood next to the unit circle": wold.Arima(ar=[0.5], ma=[-0.99999, 0.0]).loglik,
    "likelihood with a root inside it": wold.Arima(ar=[0.5], ma=[-1.25]).loglik,
    "seasonal likelihood": wold.Arima(ar=[0.9], sma=[-0.7], period=12).loglik,
    "update": wold.fit_arima(PLAIN.simulate(500, rng=0), (1, 0, 2), include_mean=False).update,
    "innovation_variance": wold.innovation_variance,
}


@pytest.mark.parametrize("series", SERIES)
@pytest.mark.parametrize("call", CALLS)
def test_a_long_run_of_zeros(race, call, series):
    job = f"{call} on a million values, all but 100 of them zeros, beside faint noise"
    race(job, series, lambda: CALLS[call](SERIES[series]), peer=series == "noise")


@pytest.mark.parametrize("ar", [0.9, 0.999999])
def test_a_decaying_forecast(race, ar):
    forecast = race(
        "a million steps of a forecast that decays to 0, beside one that does not",
        f"ar={ar}",
        lambda: wold.Arima(ar=[ar]).forecast([1.0, 2.0], 1_000_000),
        peer=ar > 0.9,
    )
    assert forecast.mean[0] == pytest.approx(2 * ar)
