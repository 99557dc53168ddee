"""The same properties for series that are analysed together, where a faulty one raises."""

import traceback

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from properties.checks import assert_close
from properties.strategies import Hostile, examples, hostile, seeds, shifts, units

import wold
from wold import Status

pytestmark = pytest.mark.filterwarnings("ignore::wold.FitWarning")

TRUE_AR = np.array([[0.5, 0.2], [-0.3, 0.4]])
TRUE_MA = np.array([[0.5, 0.0], [0.2, 0.4]])
FITS = {
    "least squares": lambda x: wold.fit_var(x, 2),
    "yule-walker": lambda x: wold.fit_var(x, 2, method="yule-walker"),
    "pattern": lambda x: wold.fit_var(x, [1, 3], pattern=[[[1, 2], [3, 1]], [[4, 0], [0, 5]]]),
    "auto_var": lambda x: wold.auto_var(x, 3),
    "varma": lambda x: wold.fit_varma(x, (1, 1)),
}
each_fit = pytest.mark.parametrize("fit", FITS.values(), ids=FITS)


def pair(seed, ma=TRUE_MA):
    e = np.random.default_rng(seed).standard_normal((301, 2))
    x = e[1:] + e[:-1] @ ma.T
    for t in range(1, len(x)):
        x[t] += TRUE_AR @ x[t - 1]
    return x.T


@each_fit
@examples(5)
@given(seed=seeds, unit=st.tuples(units, units), shift=st.tuples(shifts, shifts))
def test_a_fit_follows_the_units_and_shift_of_each_series(fit, seed, unit, shift):
    x, unit, shift = pair(seed), np.array(unit)[:, None], np.array(shift)[:, None]
    found, changed = fit(x), fit(unit * (x + shift))
    assert_close(changed.ar / unit * unit.T, found.ar, 1e-5)
    assert_close(changed.ma / unit * unit.T, found.ma, 1e-5)
    assert_close(changed.sigma / unit / unit.T, found.sigma, 1e-5)
    assert_close(changed.forecast(3).mean / unit - shift, found.forecast(3).mean, 1e-5)


@examples(10)
@given(seed=seeds)
def test_reversal_transposes_covariances_and_keeps_the_total_variance(seed):
    x = pair(seed)
    backward = x[:, ::-1]
    assert_close(wold.ccovf(backward, 4), wold.ccovf(x, 4).transpose(0, 2, 1), 1e-12)
    spectra = [wold.cross_spectrum(y, lags=20).power for y in (x, backward)]
    assert_close(spectra[1], spectra[0].conj(), 1e-12)
    fit = FITS["yule-walker"]
    assert fit(backward).total_variance == pytest.approx(fit(x).total_variance, rel=1e-10)


@examples(15)
@given(seed=seeds)
def test_an_autoregression_is_at_least_as_likely_as_the_truth(seed):
    x = pair(seed, ma=0 * TRUE_MA)
    errors = x[:, 1:] - TRUE_AR @ x[:, :-1]
    assert wold.fit_var(x, 1).total_variance <= np.linalg.det(errors @ errors.T / errors.shape[1])


def unless_refused(call, recipes):
    """The result for two hostile series of one length, or None after a refusal of wold's own."""
    try:
        return call([recipe.values(recipes[0].n) for recipe in recipes])
    except ValueError as error:
        origin = traceback.extract_tb(error.__traceback__)[-1]
        if not (origin.filename.startswith(wold.__path__[0]) and origin.line.startswith("raise")):
            raise
        return None


@each_fit
@examples(20)
@given(recipes=st.tuples(hostile, hostile))
@example(recipes=(Hostile("noise", 100, scale=1e160), Hostile("noise", 100, 1, scale=1e-160)))
@example(recipes=(Hostile("noise", 100, scale=1e-310), Hostile("noise", 100, 1, scale=1e-310)))
def test_no_series_give_a_fit_unexplained_nan(fit, recipes):
    found = unless_refused(fit, recipes)
    if found is not None and np.all(found.status == Status.OK):
        forecast = found.forecast(3)
        for name in ("params", "stderr", "sigma", "log_total_variance", "aic"):
            assert not np.isnan(getattr(found, name)).any(), name
        assert not np.isnan([forecast.mean, forecast.stderr]).any()


@pytest.mark.parametrize(
    "call",
    [
        lambda x: wold.ccovf(x, 2),
        lambda x: wold.cross_spectrum(x, lags=2).power,
        lambda x: wold.total_prediction_variance(x).log,
    ],
    ids=["ccovf", "cross_spectrum", "total_prediction_variance"],
)
@examples(20)
@given(recipes=st.tuples(hostile, hostile))
def test_no_series_give_an_estimate_nan(call, recipes):
    found = unless_refused(call, recipes)
    assert found is None or not np.isnan(found).any()
