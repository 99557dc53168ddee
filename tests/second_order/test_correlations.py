"""acovf, acf and pacf, against direct sums, statsmodels and certified values."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.tsa import stattools
from support.dense import draw
from support.shared_data import SHARED, needs_shared

import wold

FUNCTIONS = [wold.acovf, wold.acf, wold.pacf]
NIST_DIGITS = dict.fromkeys(["Lew", "Lottery", "Mavro", "Michelso", "PiDigits"], 12)
NIST_DIGITS |= {"NumAcc1": 12, "NumAcc2": 12, "NumAcc3": 8, "NumAcc4": 8}


@needs_shared
@pytest.mark.parametrize(("name", "digits"), NIST_DIGITS.items())
def test_certified_values(name, digits):
    lines = (SHARED / "data" / "nist" / f"{name}.dat").read_text().splitlines()
    certified = [float(re.search(r":\s+(\S+)", line)[1]) for line in lines[40:43]]
    x = np.array(" ".join(lines[60:]).split(), float)
    deviation = np.sqrt(wold.acovf(x, 0)[0] * len(x) / (len(x) - 1))
    found = wold.estimate_mean(x).mean, deviation, wold.acf(x, 1)[1]
    assert_allclose(found, certified, rtol=10.0**-digits)


def test_agreement_with_statsmodels_at_every_length():
    series = draw([0.6], [0.3], mean=5, n=100_003, seed=0)
    for n in [*range(2, 601), 9973, 100_003]:
        x, many, few = series[:n], min(n - 1, 2000), min(n // 2, 20)
        assert_allclose(wold.acf(x, many), stattools.acf(x, nlags=many), rtol=0, atol=1e-10)
        covariances = stattools.acovf(x)[: few + 1]
        variance, ar, pacf, variances, _ = stattools.levinson_durbin(covariances, few, isacov=True)
        solved = wold.levinson(covariances)
        found = np.r_[wold.pacf(x, few), solved.pacf, solved.ar, solved.variances[1:]]
        assert_allclose(found, np.r_[pacf, pacf, ar, variances[1:]], rtol=0, atol=1e-10)
        assert solved.variances[-1] == pytest.approx(variance, abs=1e-10)


@pytest.mark.parametrize("n", [2, 17, 500, 3001])
def test_partial_autocorrelations_stay_within_one(n):
    t = np.arange(n)
    bump = np.exp(-((8 * t / n - 3) ** 2) * 4) * np.cos(t)
    x = [np.cos(0.4 * t), (-1.0) ** t, t, bump, draw(n=n, seed=3), draw(d=2, n=n, seed=4)[:n]]
    assert (np.abs(wold.pacf(x, n - 1)) <= 1).all()


@pytest.mark.parametrize("unit", [1e200, 1e-200, 1e300])
def test_units_do_not_matter(unit):
    x = draw([0.5], n=300, seed=5)
    assert_allclose(wold.acf(unit * x, 9), stattools.acf(x, nlags=9), atol=1e-14)
    assert_allclose(wold.pacf(unit * x, 9), stattools.pacf(x, 9, method="ywm"), atol=1e-13)


def test_covariances_that_overflow_are_reported():
    with pytest.raises(ValueError, match="NON_FINITE"):
        wold.acovf([1e200, -1e200, 0], 1)


@pytest.mark.parametrize("function", [wold.acf, wold.pacf])
def test_a_constant_series_has_no_correlations(function):
    for x in [0.1] * 9, [[0.1] * 9, range(9)], [[0.1] * 9, [1, np.inf, 2, 3]]:
        with pytest.warns(wold.FitWarning, match="CONSTANT.*undefined") as caught:
            found = function(x, 2)
        assert len(caught) == 1
        assert np.isnan(np.atleast_2d(found)[0]).all()
    assert_array_equal(wold.acovf([0.1] * 9, 2), 0)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_bad_series_do_not_stop_a_batch(function):
    good = draw([0.5], n=50, seed=6)
    batch = [good, [], [1, 2, 3], [1, 2, np.inf, 4, 5], np.r_[np.nan, good, np.nan]]
    with pytest.warns(wold.FitWarning, match="(?s)2 TOO_SHORT.*at least 4.*1 NON_FINITE"):
        found = function(batch, 3, workers=2)
    assert np.isnan(found[1:4]).all()
    assert_array_equal(found[[0, 4]], [function(good, 3)] * 2)
    assert function(np.empty((0, 9)), 3).shape == (0, 4)
    assert function(np.c_[good, good], 0, axis=0).shape == (2, 1)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_mistakes(function):
    with pytest.raises(ValueError, match="nlags=3 needs at least 4"):
        function([1, 2, 4], 3)
    with pytest.raises(ValueError, match="nlags must be at least 0"):
        function([1, 2, 4], -1)
    with pytest.raises(TypeError, match="nlags must be an integer"):
        function([1, 2, 4], 1.0)


@pytest.mark.parametrize("function", [*FUNCTIONS, wold.correlogram])
def test_an_nlags_far_past_the_series_is_named(function):
    with pytest.raises(ValueError, match=r"TOO_SHORT.*nlags=100000 needs"):
        function([1, 3, 2], 10**5)
