"""Each function of wold.h gives the Python API's numbers, and refuses what it cannot use."""

import ctypes
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support.c_interface import (
    EXOG,
    INTERRUPTED,
    INVALID_ARGUMENT,
    INVALID_MODEL,
    OVER_LIMIT,
    POINTER,
    Model,
    Result,
    series,
)

import wold

MODELS = {
    "plain": {"ar": [0.5, 0.2], "ma": [0.3], "mean": 4.0, "sigma2": 2.0},
    "differenced": {"ma": [-1.5], "d": 1, "mean": 0.1},
    "seasonal": {"ar": [0.5], "sar": [0.3], "sma": [-0.6], "D": 1, "period": 4},
    "regressors": {"ar": [0.5], "beta": [1.0, -2.0], "sigma2": 3.0},
}


def test_the_version_is_the_packages(call):
    assert call("version", returns=ctypes.c_char_p).decode() == wold.__version__


def test_which_statuses_have_a_result(call):
    assert [code for code in range(-5, 10) if call("has_result", code)] == [0, 1, 2, 3]


def test_a_later_result_learns_how_much_of_it_was_filled(call):
    result = np.array([40, 0, 0, 7, 7])
    assert call("fit_arima", None, Model(p=1), series(), None, 300, None, result) == 0
    assert result[[0, 1, 3, 4]].tolist() == [24, 300, 7, 7]


def test_each_status_has_its_own_text(call):
    codes = [*range(-5, 0), *wold.Status, 99]
    assert len({call("status_text", int(c), returns=ctypes.c_char_p) for c in codes}) == len(codes)


@pytest.mark.parametrize("n", [1, 2, 97, 300])
def test_periodogram(call, n):
    x, power = series()[:n], np.empty(n // 2 + 1)
    assert call("periodogram", None, x, n, power) == 0
    expected = np.abs(np.fft.rfft(x - x.mean())) ** 2 / n
    np.testing.assert_allclose(power, expected, atol=1e-12)


@pytest.mark.parametrize("gaps", [False, True])
def test_acovf_and_levinson(call, gaps):
    x, acovf, ar, pacf, variances = series(gaps), *(np.empty(n) for n in (6, 5, 6, 6))
    assert call("acovf", None, x, x.size, 5, acovf) == 0
    # With gaps, wold.h promises the sums over the number of values, which Python goes on to scale.
    centred = np.nan_to_num(x - np.nanmean(x))
    sums = np.correlate(centred, centred, "full")[x.size - 1 :][:6]
    np.testing.assert_allclose(acovf, sums / np.isfinite(x).sum(), atol=1e-12)
    if not gaps:
        np.testing.assert_array_equal(acovf, wold.acovf(x, 5))
    assert call("levinson", None, acovf, 5, ar, pacf, variances) == 0
    expected = wold.levinson(acovf)
    np.testing.assert_array_equal([*ar, *pacf], [*expected.ar, *expected.pacf])
    np.testing.assert_array_equal(variances, expected.variances)
    assert call("levinson", None, acovf, 5, None, None, None) == 0


@pytest.mark.parametrize("acovf", [[1, 1, 1], [0, 0, 0], [1, 2, 0], [-1, 0, 0], [0, 1, 0]])
def test_levinson_has_the_same_statuses(call, acovf):
    with warnings.catch_warnings(action="ignore"):
        expected = wold.levinson([acovf])[0]
    ar = np.empty(2)
    assert call("levinson", None, np.array(acovf, float), 2, ar, None, None) == expected.status > 0
    np.testing.assert_array_equal(ar, expected.ar)


@pytest.mark.parametrize("gaps", [False, True])
@pytest.mark.parametrize("name", MODELS)
def test_a_known_model(call, name, gaps):
    x, known, model = series(gaps), wold.Arima(**MODELS[name]), Model(**MODELS[name])
    exog, future = (EXOG[:300], EXOG[300:]) if model.regressors else (None, None)
    loglik, errors, variances, means, stderr = (np.empty(n) for n in (1, 300, 300, 10, 10))
    assert call("loglik", None, model, x, exog, 300, loglik) == 0
    assert loglik[0] == known.loglik(x, exog=exog)
    assert call("innovations", None, model, x, exog, 300, errors, variances) == 0
    np.testing.assert_array_equal(errors, known.residuals(x, exog=exog))
    terms = np.log(2 * np.pi * variances) + errors**2 / variances
    assert -np.nansum(terms) / 2 == pytest.approx(loglik[0], rel=1e-10)
    assert call("forecast", None, model, x, exog, 300, future, 10, means, stderr) == 0
    forecast = known.forecast(x, 10, exog=exog, future_exog=future)
    np.testing.assert_allclose([means, stderr], [forecast.mean, forecast.stderr], rtol=1e-12)


@pytest.mark.parametrize("gaps", [False, True])
@pytest.mark.parametrize(
    ("orders", "options", "arguments"),
    [
        ({"p": 2, "q": 1}, None, {}),
        ({"p": 1, "q": 1, "d": 1}, (1, 1), {"include_mean": True, "search": "quick"}),
        ({"p": 3, "q": 3}, (0, 2), {"search": "thorough"}),
        ({"p": 1, "regressors": 2}, (2, 0), {"include_mean": False, "exog": EXOG[:300]}),
        ({"p": 1, "Q": 1, "period": 4}, (0, 0), {"seasonal_order": (0, 0, 1, 4)}),
    ],
)
def test_fit(call, orders, options, arguments, gaps):
    x, model, result = series(gaps), Model(**orders), Result(ctypes.sizeof(Result))
    options = options and np.array([24, *options])
    status = call("fit_arima", None, model, x, arguments.get("exog"), 300, options, result)
    fit = wold.fit_arima(x, (model.p, model.d, model.q), **arguments)
    assert (status, result.nobs, result.loglik) == (fit.status, fit.nobs, fit.loglik)
    assert (model.mean, model.sigma2) == (fit.mean, fit.sigma2)
    for name, array in model.arrays.items():
        np.testing.assert_array_equal(array, getattr(fit, name))


@pytest.mark.parametrize(
    ("x", "status"), [([], "TOO_SHORT"), ([1, 2], "TOO_SHORT"), ([1, 2, np.inf] * 5, "NON_FINITE")]
)
def test_no_result_is_nan(call, x, status):
    model, result, acovf = Model(p=1, q=1), Result(ctypes.sizeof(Result)), np.zeros(3)
    x = np.array(x, float)
    assert call("fit_arima", None, model, x, None, x.size, None, result) == wold.Status[status]
    assert call("acovf", None, x, x.size, 2, acovf) == wold.Status[status]
    assert np.isnan([*model.arrays["ar"], model.mean, model.sigma2, result.loglik, *acovf]).all()


@pytest.mark.parametrize(
    ("fields", "status"),
    [
        ({"size": 0}, INVALID_ARGUMENT),
        ({"size": ctypes.sizeof(Model)}, 0),
        ({"size": ctypes.sizeof(Model), "later": 1.0}, INVALID_ARGUMENT),
        ({"later": 1.0}, 0),
        ({"d": -1}, INVALID_ARGUMENT),
        ({"D": 1, "period": 1}, INVALID_ARGUMENT),
        ({"beta": [1.0]}, INVALID_ARGUMENT),
        ({"d": 2**32}, OVER_LIMIT),
        ({"D": 1, "period": 2**62}, OVER_LIMIT),
        ({"ar": [1.0]}, INVALID_MODEL),
        ({"ar": [np.nan]}, INVALID_MODEL),
        ({"ma": [np.inf]}, INVALID_MODEL),
        ({"sigma2": -1.0}, INVALID_MODEL),
    ],
)
def test_models_are_checked(call, fields, status):
    assert call("loglik", None, Model(**fields), series(), None, 300, np.empty(1)) == status


def test_other_arguments_are_checked(call):
    x, out = series(), np.empty(300)
    assert call("loglik", None, None, x, None, 300, out) == INVALID_ARGUMENT
    assert call("loglik", None, Model(), None, None, 300, out) == INVALID_ARGUMENT
    assert call("periodogram", None, x, -1, out) == INVALID_ARGUMENT
    assert call("periodogram", None, series(gaps=True)[:30], 30, out) == wold.Status.MISSING
    assert call("acovf", None, x, 300, 2**40, out) == OVER_LIMIT
    assert call("forecast", None, Model(), x, None, 300, None, 2**40, out, None) == OVER_LIMIT
    options = np.array([24, 7, 0])
    assert call("fit_arima", None, Model(), x, None, 300, options, None) == INVALID_ARGUMENT


def test_workspaces_on_eight_threads(call):
    panel = wold.Arima(ar=[0.6], ma=[0.3]).simulate((24, 3000), rng=0)

    def fit_all(first):
        workspace = POINTER(call("workspace_new", returns=POINTER))
        model, result, found = Model(p=2, q=2), Result(ctypes.sizeof(Result)), {}
        for i in np.roll(np.arange(24), first):  # each thread's workspace has another past
            call("fit_arima", workspace, model, panel[i], None, 3000, None, result)
            found[i] = result.loglik
        call("workspace_free", workspace)
        return [found[i] for i in range(24)]

    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(fit_all, range(8)))
    assert found == [wold.fit_arima(panel, (2, 0, 2)).loglik.tolist()] * 8


def test_an_interrupted_workspace_can_be_used_again(call):
    x, model = series(n=200_000), Model(p=1, Q=1, period=24)
    x[1000::20] = np.nan  # without gaps the fit ends before it first asks
    workspace = POINTER(call("workspace_new", returns=POINTER))
    always = ctypes.CFUNCTYPE(ctypes.c_int, POINTER)(lambda context: 1)
    call("workspace_set_interrupt", workspace, always, None)
    assert call("fit_arima", workspace, model, x, None, x.size, None, None) == INTERRUPTED
    call("workspace_set_interrupt", workspace, None, None)
    assert call("fit_arima", workspace, model, x, None, 500, None, None) == 0
    call("workspace_free", workspace)
