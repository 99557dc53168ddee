"""Unit-root tests, against statsmodels, dense regressions, published points and simulations."""

import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, special
from statsmodels.datasets import macrodata
from statsmodels.tsa.stattools import adfuller, kpss
from support.shared_data import SHARED, needs_shared

import wold
from wold import Status
from wold._unit_roots.laws import kpss_pvalue

TRENDS = [("constant", "c"), ("linear", "ct")]
WALK = wold.Arima(ar=[0.5, -0.3], d=1, mean=0.1).simulate(300, rng=0)


def real_series(name):
    if name == "macrodata":
        frame = macrodata.load_pandas().data.drop(columns=["year", "quarter"])
    else:
        frame = pd.read_csv(SHARED / "data/lutkepohl/e1.csv").select_dtypes("number")
    levels = list(frame.to_numpy(float).T)
    return [*levels, *map(np.diff, levels)]


def quietly(function, *args, **options):
    with warnings.catch_warnings(action="ignore"):
        return tuple(function(*args, **options))


@pytest.mark.parametrize("name", ["macrodata", pytest.param("e1", marks=needs_shared)])
@pytest.mark.parametrize(("trend", "code"), TRENDS)
@pytest.mark.parametrize("lags", [None, 0, 4])
def test_equals_statsmodels(name, trend, code, lags):
    x, autolag = real_series(name), "AIC" if lags is None else None
    test = wold.unit_root_test(x, trend=trend, lags=lags)
    expected = np.array([quietly(adfuller, one, lags, code, autolag)[:4] for one in x]).T
    assert_allclose(test.statistic, expected[0], rtol=1e-8)
    assert_allclose(test.pvalue, expected[1], rtol=1e-8)
    assert_array_equal([test.lags, test.nobs], expected[2:])

    test = wold.unit_root_test(x, "kpss", trend=trend, lags=lags)
    widths = [int(3 * len(one) ** 0.5 / 13) if lags is None else lags for one in x]
    expected = [quietly(kpss, one, code, width)[0] for one, width in zip(x, widths, strict=True)]
    assert_allclose(test.statistic, expected, rtol=1e-8)
    assert_array_equal(test.lags, widths)


def test_kpss_at_every_width_of_window():
    for n in 4, 5, 19, 40:
        ours = [wold.unit_root_test(WALK[:n], "kpss", lags=lags).statistic for lags in range(n)]
        assert_allclose(ours, [quietly(kpss, WALK[:n], "c", k)[0] for k in range(n)], rtol=1e-11)


def test_the_kpss_law():
    # Table 1 of Kwiatkowski, Phillips, Schmidt and Shin (1992), which they simulated.
    tails = [0.1, 0.05, 0.025, 0.01]
    assert_allclose(kpss_pvalue(np.array([0.347, 0.463, 0.574, 0.739]), "constant"), tails, 0.04)
    assert_allclose(kpss_pvalue(np.array([0.119, 0.146, 0.176, 0.216]), "linear"), tails, 0.06)

    # Anderson and Darling's (1952) series for the level.
    x, j = np.array([0.03, 0.1, 0.5, 2.0]), np.arange(30)[:, None]
    z = (4 * j + 1) ** 2 / (16 * x)
    terms = special.binom(j - 0.5, j) * np.sqrt(4 * j + 1) * np.exp(-z) * special.kv(0.25, z)
    assert_allclose(kpss_pvalue(x, "constant"), 1 - terms.sum(0) / (np.pi * np.sqrt(x)), rtol=2e-5)

    grid = np.linspace(0, 8, 100_001)
    for trend, mean in ("constant", 1 / 6), ("linear", 1 / 15):
        assert_allclose(integrate.simpson(kpss_pvalue(grid, trend), x=grid), mean, rtol=2e-5)
        assert (np.diff(kpss_pvalue(np.geomspace(0.01, 30, 5000), trend)) < 0).all()


@pytest.mark.parametrize("trend", ["constant", "linear"])
@pytest.mark.parametrize("method", ["adf", "kpss"])
@pytest.mark.parametrize("missing", [0, 0.05])
def test_rejects_as_often_as_it_should(method, trend, missing):
    rng = np.random.default_rng(0)
    x = rng.standard_normal((8000, 500))
    x = x.cumsum(axis=1) if method == "adf" else x
    x += 0.3 * np.arange(500) * (trend == "linear")
    x[rng.random(x.shape, np.float32) < missing] = np.nan
    assert 0.04 < np.mean(wold.unit_root_test(x, method, trend=trend).pvalue < 0.05) < 0.06


@pytest.mark.parametrize("trend", ["constant", "linear"])
def test_gaps_equal_dense_algebra(trend):
    x, t = WALK.copy(), np.arange(300.0)
    x[[0, 17, 18, 60, 62, 150, 295, 299]] = np.nan
    terms = [np.ones(300), t][: 1 + (trend == "linear")]
    changes = np.diff(x, prepend=np.nan)
    table = np.array([changes, np.roll(x, 1), *terms, *(np.roll(changes, k) for k in (1, 2, 3))]).T
    table = table[4:][~np.isnan(table[4:]).any(axis=1)]
    inverse = np.linalg.pinv(table[:, 1:])
    errors = table[:, 0] - table[:, 1:] @ inverse @ table[:, 0]
    variance = errors @ errors / (len(table) - len(inverse)) * inverse[0] @ inverse[0]
    test = wold.unit_root_test(x, trend=trend, lags=3)
    assert test.nobs == len(table)
    assert_allclose(test.statistic, inverse[0] @ table[:, 0] / np.sqrt(variance), rtol=1e-9)

    seen = ~np.isnan(x)
    rest = x[seen] - np.polyval(np.polyfit(t[seen], x[seen], len(terms) - 1), t[seen])
    test = wold.unit_root_test(x, "kpss", trend=trend, lags=3)
    assert_allclose(test.statistic, quietly(kpss, rest, "c", 3)[0], rtol=1e-9)


@pytest.mark.parametrize("method", ["adf", "kpss"])
def test_units_levels_and_lines_do_not_matter(method):
    x = [WALK, 1e-200 * WALK, 1e200 * WALK, 1e7 - WALK, WALK + 1e5 * np.arange(300)]
    test = wold.unit_root_test(x, method, trend="linear", workers=2)
    assert_allclose(test.statistic, test.statistic[0], rtol=1e-7)


def test_kpss_is_the_test_of_auto_arima():
    x = wold.Arima(ar=[0.6]).simulate((300, 200), rng=0)
    differenced = wold.auto_arima(x, max_p=0, max_q=0).order[:, 1] > 0
    assert 20 < differenced.sum() < 280
    assert_array_equal(wold.unit_root_test(x, "kpss").statistic > 0.463, differenced)


def test_one_bad_series_does_not_stop_a_batch():
    t = np.arange(100.0)
    cases = [
        (WALK, Status.OK, Status.OK),
        (np.full(50, 0.1), Status.CONSTANT, Status.CONSTANT),
        (0.1 * t, Status.CONSTANT, Status.OK),
        (np.sin(t), Status.COLLINEAR, Status.OK),
        (WALK[:3], Status.TOO_SHORT, Status.TOO_SHORT),
        (WALK[:4], Status.OK, Status.OK),
        ([], Status.TOO_SHORT, Status.TOO_SHORT),
        (np.where(t % 2, np.nan, WALK[:100]), Status.MISSING, Status.OK),
        (np.append(WALK, np.inf), Status.NON_FINITE, Status.NON_FINITE),
    ]
    x, *expected = zip(*cases, strict=True)
    for method, statuses in zip(["adf", "kpss"], expected, strict=True):
        with pytest.warns(wold.FitWarning, match="gave no result"):
            test = wold.unit_root_test(list(x), method)
        assert_array_equal(test.status, statuses)
        assert_array_equal(np.isnan(test.pvalue), test.status != Status.OK)
        assert test[0].statistic == wold.unit_root_test(WALK, method).statistic


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "pp"}, "method must be"),
        ({"trend": "ct"}, "trend must be"),
        ({"lags": -1}, "lags must be"),
        ({"lags": 1001}, "lags must be from 0 to 1,000"),
        ({"lags": 149}, "adf needs at least 302"),
        ({"method": "kpss", "lags": 300}, "kpss needs at least 301"),
    ],
)
def test_mistakes(options, message):
    with pytest.raises(ValueError, match=message):
        wold.unit_root_test(WALK, **options)
