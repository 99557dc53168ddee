"""The same properties for second-order estimates, predictability and Whittle's estimator."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import example, given
from properties.checks import assert_close, assert_status_explains_nan
from properties.strategies import Hostile, examples, hostile_batches, seeds, shifts, units

import wold
from wold import Status

pytestmark = pytest.mark.filterwarnings("ignore::wold.FitWarning")


class Subject(NamedTuple):
    call: Callable
    powers: dict  # the power of the unit that each field carries
    tolerance: float = 1e-8
    reversible: bool = True
    level_free: bool = True


def white_noise(method, **traits):
    return Subject(
        lambda x: wold.white_noise_test(x, method), {"statistic": 0, "pvalue": 0}, **traits
    )


def whittle(spectrum):
    powers = {"params": 0, "stderr": 0, "sigma2": 2}
    return Subject(lambda x: wold.fit_whittle(x, spectrum), powers, tolerance=1e-3)


def halves(x):
    if isinstance(x, list):
        return tuple(map(list, zip(*map(halves, x), strict=True)))
    return x[: x.size // 2], x[x.size - x.size // 2 :]


SUBJECTS = {
    "correlogram": Subject(lambda x: wold.correlogram(x, 5), {"acf": 0, "pacf": 0, "ma_band": 0}),
    "estimate_mean": Subject(wold.estimate_mean, {"stderr": 1, "long_run_variance": 2, "df": 0}),
    "periodogram": Subject(wold.periodogram, {"power": 2}),
    "tapered periodogram": Subject(lambda x: wold.periodogram(x, taper=0.1), {"power": 2}),
    "smoothed_spectrum": Subject(wold.smoothed_spectrum, {"power": 2, "df": 0}),
    "levinson": Subject(lambda x: wold.levinson(wold.acovf(x, 5)), {"ar": 0, "variances": 2}),
    "linear_predictor": Subject(
        lambda x: wold.linear_predictor(wold.acovf(x, 5), 3, 2), {"weights": 0, "variance": 2}
    ),
    "innovation_variance": Subject(
        wold.innovation_variance, {"value": 2, "predictability": 0}, reversible=False
    ),
    "innovation_variance, not prewhitened": Subject(
        lambda x: wold.innovation_variance(x, prewhiten=False), {"value": 2, "predictability": 0}
    ),
    "wold_decomposition": Subject(
        lambda x: wold.wold_decomposition(x, 3),
        {"psi": 0, "pi": 0, "prediction_variance": 2},
        reversible=False,
    ),
    **{m: white_noise(m) for m in ("davis-jones", "ljung-box", "box-pierce", "von-neumann")},
    "split-sample": white_noise("split-sample", reversible=False),
    "prediction_test": Subject(
        lambda x: wold.prediction_test(*halves(x)),
        {"statistic": 0, "pvalue": 0},
        reversible=False,
        level_free=False,
    ),
    "theil": Subject(
        lambda x: wold.theil(*halves(x)),
        {"mse": 2, "bias": 0, "regression": 0, "disturbance": 0, "variance": 0, "covariance": 0},
        reversible=False,
    ),
    "arfima": whittle(wold.whittle.arfima(0, 0)),
    "ar_plus_noise": whittle(wold.whittle.ar_plus_noise(1)),
    "sufficient_statistic": Subject(
        lambda x: wold.sufficient_statistic(x, 2, [0.5]).fit(include_mean=True),
        {"ar": 0, "sigma2": 2},
        tolerance=1e-4,
    ),
}
each_subject = pytest.mark.parametrize("subject", SUBJECTS.values(), ids=SUBJECTS)


def ordinary(seed):
    rng = np.random.default_rng(seed)
    n = rng.choice([101, 256])  # few lengths, since each has exact laws of its own to compute
    return wold.Arima(ar=[rng.uniform(0.7, 0.9)]).simulate(n, rng=rng) + rng.standard_normal(n)


@each_subject
@examples(4)
@given(seed=seeds, unit=units, shift=shifts)
def test_results_follow_units_shifts_and_reversal(subject, seed, unit, shift):
    x = ordinary(seed)
    found = subject.call(x)
    changes = [(unit * (x + shift * subject.level_free), abs(unit))]
    if subject.reversible:
        changes.append((x[::-1], 1.0))
    for y, size in changes:
        changed = subject.call(y)
        assert changed.status == found.status
        for name, power in subject.powers.items():
            in_old_units = getattr(changed, name) / size**power
            assert_close(in_old_units, getattr(found, name), subject.tolerance, name)


@each_subject
@examples(8)
@given(recipes=hostile_batches)
@example(recipes=[Hostile("spike", 16, scale=5e-324)])
def test_no_series_gives_unexplained_nan_or_disturbs_its_batch(subject, recipes):
    batch = [recipe.values() for recipe in recipes]
    together = subject.call(batch)
    fields = {name: getattr(together, name) for name in subject.powers}
    assert_status_explains_nan(together.status, fields)
    for i, x in enumerate(batch):
        alone = subject.call([x])
        assert alone.status[0] == together.status[i]
        for name, rows in fields.items():
            assert_close(rows[i], getattr(alone, name)[0], subject.tolerance, name)


@examples(40)
@given(recipes=hostile_batches)
def test_correlations_lie_between_minus_one_and_one(recipes):
    batch = [recipe.values() for recipe in recipes]
    found = wold.correlogram(batch, 5)
    for name in ("acf", "pacf"):
        assert (np.abs(getattr(found, name)[found.status == Status.OK]) <= 1 + 1e-12).all()
        assert_close(getattr(wold, name)(batch, 5), getattr(found, name), 1e-12, name)
