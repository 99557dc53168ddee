"""The model-free estimates, beside the periodograms and statistics that they rest on."""

import numpy as np
import pytest

import wold
from wold._predictability.log_periodogram import log_periodogram

EXACT_TESTS = ["davis-jones", "split-sample"]


MODELS = {
    "AR(1)": wold.Arima(ar=[0.8]),
    "ARMA(1, 1)": wold.Arima(ar=[0.5], ma=[0.8]),
    "airline": wold.Arima(ma=[-0.4], sma=[-0.6], d=1, D=1, period=24),
}


@pytest.mark.parametrize("n", [256, 4096])
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("contender", ["wold", "8 periodograms"])
def test_innovation_variance_beside_eight_periodograms(race, contender, model, n):
    x = MODELS[model].simulate((4_096_000 // n, n), rng=0)

    def periodograms():
        for _ in range(8):
            wold.periodogram(x)

    run = (lambda: wold.innovation_variance(x)) if contender == "wold" else periodograms
    job = f"innovation variance of {n:,} points, {model}"
    race(job, contender, run, peer=contender != "wold", series=len(x))


@pytest.mark.parametrize("method", EXACT_TESTS)
@pytest.mark.parametrize("contender", ["p-values", "periodograms"])
def test_exact_p_values_beside_the_log_periodogram(race, contender, method):
    """The peer is the mean log periodogram alone, which is only part of either statistic."""
    x = np.random.default_rng(0).standard_normal((100_000, 256))
    statistic = wold.white_noise_test(x, method).statistic
    panel = wold.Panel(x if method == "davis-jones" else x[:, :158])

    def pvalues():
        if method == "davis-jones":
            return wold.distributions.davis_jones(256).sf(statistic)
        return wold.distributions.split_sample(158, 98).cdf(statistic)

    run = pvalues if contender == "p-values" else lambda: log_periodogram(panel, 1, False)
    race(f"{method}, 100,000 x 256", contender, run, peer=contender != "p-values")


@pytest.mark.parametrize("job", [*EXACT_TESTS, "intervals", "prediction"])
def test_a_batch_of_500_lengths(race, job):
    rng = np.random.default_rng(0)
    panel = wold.Panel([rng.standard_normal(n) for n in range(50, 550) for _ in range(20)])
    jobs = {
        "intervals": lambda: wold.innovation_variance(panel).interval(),
        "prediction": lambda: wold.prediction_test(panel, panel),
    }
    run = jobs.get(job, lambda: wold.white_noise_test(panel, job))
    race(f"{job}, 10,000 series of 500 lengths", "wold", run, rounds=1, warm_up=lambda: None)
