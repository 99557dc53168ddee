"""The cost of exact p-values and quantiles, with a law's first use included."""

import itertools

import numpy as np
import pytest

from wold.distributions import cepstrum_error, davis_jones, log_variance_error, split_sample

LAWS = {
    "log_variance_error": log_variance_error,
    "davis_jones": davis_jones,
    "split_sample": lambda n: split_sample(n, n),
    "cepstrum_error": lambda n: cepstrum_error(n, 1),
}
_unused = itertools.count(256, 2)  # laws are cached, so each call takes a new length


@pytest.mark.parametrize("name", LAWS)
def test_many_p_values(race, name):
    z = 3 * np.random.default_rng(0).standard_normal(100_000)

    def run():
        law = LAWS[name](next(_unused))
        return law.sf(law.mean() + law.std() * z)

    race(f"{name}: 100,000 p-values", "wold", run)


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("job", ["one p-value", "an interval"])
def test_many_lengths(race, name, job):
    def run():
        for law in map(LAWS[name], itertools.islice(_unused, 100)):
            law.sf(law.mean() + law.std()) if job == "one p-value" else law.interval(0.95)

    race(f"{name}: {job} for a new length", "wold", run, series=100, rounds=3)
