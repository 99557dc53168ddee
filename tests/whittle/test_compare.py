"""The test of fit: its formula, its size, and what it refuses."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from support.dense import draw
from support.spectra import ar1, arma11, draw_var1, var1

import wold
from wold import Status, compare, fit_arima, fit_whittle
from wold.whittle import arfima

X = draw([0.5], [0.2], n=300, seed=0)
OTHER = draw([0.5], [0.2], n=300, seed=1)
PAIR = draw_var1(np.array([0.5, 0.1, -0.2, 0.4, 0.6, 1.5]), 300, np.random.default_rng(0))


def assert_test(test, statistic, df):
    assert test.df == df
    assert_allclose([test.statistic, test.pvalue], [statistic, stats.chi2.sf(statistic, df)])


def test_formulas():
    small, large = fit_whittle(X, ar1, [0]), fit_whittle(X, arma11, [0, 0])
    assert_test(compare(small, large), 298 * np.log(small.sigma2 / large.sigma2), 1)

    small, large = fit_arima(X, (1, 0, 0), include_mean=False), fit_arima(X, (2, 0, 1))
    assert_test(compare(small, large), 2 * (large.loglik - small.loglik), 3)

    small, large = (fit_arima(X, order, method="whittle") for order in [(1, 0, 0), (2, 0, 1)])
    assert_test(compare(small, large), 297 * np.log(small.sigma2 / large.sigma2), 2)

    start, free = [0, 0, 0, 0, 0, 1], (None, None)
    small = fit_whittle(PAIR, var1, start, bounds=[free, (0, 0), (0, 0), free, free, free])
    large = fit_whittle(PAIR, var1, start)
    assert_test(compare(small, large), 297 * np.log(small.total_variance / large.total_variance), 2)


@pytest.mark.parametrize(
    "fit",
    [
        lambda x, p: fit_arima(x, (p, 0, 0), search="quick"),
        lambda x, p: fit_arima(x, (p, 0, 0), search="quick", method="whittle"),
        lambda x, p: fit_whittle(x, arfima(p, 0), bounds=[(0, 0)] + [(None, None)] * p),
    ],
    ids=["exact", "arima by whittle", "any spectrum"],
)
def test_nominal_size(fit):
    count = 3000
    x = wold.Arima(ar=[0.5]).simulate((count, 300), rng=0)
    test = compare(fit(x, 1), fit(x, 3))
    assert test.df == 2
    for level in 0.01, 0.05, 0.5:
        assert abs(np.mean(test.pvalue < level) - level) < 3 * np.sqrt(level * (1 - level) / count)


@pytest.mark.parametrize(
    "fit", [lambda x, p: fit_arima(x, (p, 0, 0)), lambda x, p: fit_whittle(x, arfima(p, 0))]
)
def test_batches_keep_names_and_statuses(fit):
    panel = wold.Panel([X, np.ones(40), X[:3], 1e200 * X], names=["a", "b", "c", "d"])
    with pytest.warns(wold.FitWarning):
        small, large = fit(panel, 1), fit(panel, 2)
    test = compare(small, large)
    assert_array_equal(test.status, [Status.OK, Status.CONSTANT, Status.TOO_SHORT, Status.OK])
    lone = compare(fit(X, 1), fit(X, 2))
    assert_allclose(test.pvalue, [lone.pvalue, 1, np.nan, lone.pvalue], rtol=1e-5)
    assert test.sel("a").statistic == compare(small[0], large[0]).statistic
    assert list(test.to_frame()["series"]) == ["a", "b", "c", "d"]


def test_a_full_model_that_fits_worse_is_reported():
    poor = fit_whittle(X, arma11, [0, 0], bounds=[(-0.1, 0.1)] * 2)
    with pytest.warns(wold.FitWarning, match="fits worse"):
        test = compare(fit_whittle(X, ar1, [0]), poor)
    assert (test.status, test.pvalue) == (Status.NOT_CONVERGED, 1)


@pytest.mark.parametrize(
    ("x", "order", "options", "message"),
    [
        (X, (1, 0, 0), {}, "must have more parameters"),
        (X, (0, 0, 0), {}, "the smaller first"),
        (X, (0, 0, 2), {}, r"only the restricted one estimates \['ar1'\]"),
        (X, (3, 0, 0), {"include_mean": False}, r"estimates \['mean'\]"),
        (X, (3, 1, 0), {}, "the same d"),
        (X, (2, 0, 0), {"method": "whittle"}, "fit both by one"),
        (X[1:], (2, 0, 0), {}, "300 and 299 values"),
        (OTHER, (2, 0, 0), {}, "the values differ"),
        ([X, X], (2, 0, 0), {}, "1 and 2 series"),
    ],
)
def test_arima_fits_that_cannot_be_compared(x, order, options, message):
    with pytest.raises(ValueError, match=message):
        compare(fit_arima(X, (1, 0, 0)), fit_arima(x, order, **options))


def test_spectra_that_cannot_be_compared():
    small = fit_whittle(wold.Panel([X, X], names=["a", "b"]), arfima(1, 0))
    with pytest.raises(ValueError, match="values differ for the series at position 1"):
        compare(small, fit_whittle([X, OTHER], arfima(2, 0)))
    with pytest.raises(ValueError, match="'a' is paired with 'b'"):
        compare(small, fit_whittle(wold.Panel([X, X], names=["b", "a"]), arfima(2, 0)))
    with pytest.raises(ValueError, match="not nested"):
        compare(small, fit_whittle([X, X], arfima(0, 2)))
    with pytest.raises(TypeError, match="WhittleFit and ArimaFit"):
        compare(small, fit_arima([X, X], (3, 0, 0)))


def test_vector_autoregressions():
    small, large = wold.fit_var(PAIR, 1, presample=2), wold.fit_var(PAIR, 2)
    statistic = (298 - 8 / 2) * np.log(small.total_variance / large.total_variance)
    assert_test(compare(small, large), statistic, 4)
    with pytest.raises(ValueError, match="presample"):
        compare(wold.fit_var(PAIR, 1), large)
    with pytest.raises(ValueError, match="not nested"):
        compare(wold.fit_var(PAIR, [2], presample=3), wold.fit_var(PAIR, [1, 3]))


def test_nominal_size_for_vector_autoregressions():
    params = np.array([0.5, 0.3, -0.2, 0.4, 0.6, 1.5])
    draws = draw_var1(params, 200, np.random.default_rng(0), count=[300])
    pvalues = [compare(wold.fit_var(x, 1, presample=2), wold.fit_var(x, 2)).pvalue for x in draws]
    assert stats.kstest(pvalues, "uniform").pvalue > 0.01
