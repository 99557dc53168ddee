"""wold.h chooses models, takes several seasons and fits batches as the Python API does."""

import ctypes
import warnings

import numpy as np
import pytest
from support.c_interface import (
    CHOOSE,
    EXOG,
    INTERRUPTED,
    INVALID_ARGUMENT,
    OVER_LIMIT,
    POINTER,
    Batch,
    Model,
    Result,
    Season,
    series,
)

import wold

TWO_SEASONS = wold.Arima(ar=[0.5], sar=[[0.4], []], sma=[[], [-0.6]], D=(0, 1), period=(4, 12))


def two_seasons(gaps):
    x = TWO_SEASONS.simulate(600, rng=3)
    if gaps:
        x[[50, 51, 300]] = np.nan
    return x


def largest(**more):
    return Model(**{"p": 5, "d": CHOOSE, "q": 5, **more})


@pytest.mark.parametrize("gaps", [False, True])
def test_a_known_model_with_two_seasons(call, gaps):
    x, model = two_seasons(gaps), Model([Season([], 1, [-0.6], 12)], ar=[0.5], sar=[0.4], period=4)
    loglik, errors, means, stderr = (np.empty(n) for n in (1, 600, 30, 30))
    assert call("loglik", None, model, x, None, 600, loglik) == 0
    assert call("innovations", None, model, x, None, 600, errors, None) == 0
    assert call("forecast", None, model, x, None, 600, None, 30, means, stderr) == 0
    forecast = TWO_SEASONS.forecast(x, 30)
    assert loglik[0] == TWO_SEASONS.loglik(x)
    np.testing.assert_array_equal(errors, TWO_SEASONS.residuals(x))
    np.testing.assert_allclose([means, stderr], [forecast.mean, forecast.stderr], rtol=1e-12)


@pytest.mark.parametrize("gaps", [False, True])
def test_a_fit_with_two_seasons(call, gaps):
    x, weekly = two_seasons(gaps), Season([], 1, [0], 12)
    model, stderr = Model([weekly], p=1, P=1, period=4), np.empty(4)
    assert call("fit_arima", None, model, x, None, 600, None, None) == 0
    assert call("standard_errors", None, model, x, None, 600, stderr) == 0
    fit = wold.fit_arima(x, (1, 0, 0), seasonal_order=[(1, 0, 0, 4), (0, 1, 1, 12)])
    found = [*model.arrays["ar"], *model.arrays["sar"], *weekly.arrays[1]]
    np.testing.assert_array_equal(found, fit.params)
    np.testing.assert_allclose(stderr, [*fit.stderr, 0], rtol=1e-9)


@pytest.mark.parametrize(
    ("more", "status"),
    [
        ([Season([], 1, [], 4)], INVALID_ARGUMENT),
        ([Season([], 1, [], 1)], INVALID_ARGUMENT),
        ([Season([], CHOOSE, [], 8)], INVALID_ARGUMENT),
        ([Season([], 1, [], 2**40)], OVER_LIMIT),
        ([Season([], 1, [], period) for period in range(5, 15)], OVER_LIMIT),
        ([Season([], 0, [], 0)], 0),
    ],
)
def test_further_seasons_are_checked(call, more, status):
    model = Model(more, sar=[0.4], period=4)
    assert call("loglik", None, model, series(), None, 300, np.empty(1)) == status


@pytest.mark.parametrize("gaps", [False, True])
def test_standard_errors_with_a_mean_and_regressors(call, gaps):
    x, model, stderr = series(gaps), Model(p=1, q=1, Q=1, period=4, regressors=2), np.empty(6)
    assert call("fit_arima", None, model, x, EXOG, 300, None, None) == 0
    assert call("standard_errors", None, model, x, EXOG, 300, stderr) == 0
    fit = wold.fit_arima(x, (1, 0, 1), seasonal_order=(0, 0, 1, 4), exog=EXOG[:300])
    np.testing.assert_allclose(stderr, fit.stderr, rtol=1e-6)


def test_standard_errors_of_an_autoregression_by_their_formula(call):
    x, stderr = wold.Arima(ar=[0.6]).simulate(400, rng=0), np.empty(2)
    assert call("standard_errors", None, Model(ar=[0.6]), x, None, 400, stderr) == 0
    np.testing.assert_allclose(stderr, [np.sqrt((1 - 0.6**2) / 400), 0], rtol=1e-12)


@pytest.mark.parametrize("gaps", [False, True])
@pytest.mark.parametrize(("code", "criterion"), [(0, "aicc"), (1, "aic"), (2, "bic")])
def test_auto_arima(call, code, criterion, gaps):
    x, model = series(gaps), largest(P=2, D=CHOOSE, Q=2, period=4)
    result, options = Result(ctypes.sizeof(Result)), np.array([16, code])
    status = call("auto_arima", None, model, x, None, 300, options, result)
    fit = wold.auto_arima(x, period=4, criterion=criterion)
    assert (status, result.nobs, result.loglik) == (fit.status, fit.nobs, fit.loglik)
    assert (model.p, model.d, model.q) == tuple(fit.order)
    assert tuple(fit.seasonal_order) == (model.P, model.D, model.Q, 4)
    means = np.empty(8)
    assert call("forecast", None, model, x, None, 300, None, 8, means, None) == 0
    np.testing.assert_allclose(means, fit.forecast(8).mean, rtol=1e-12)


def test_auto_arima_with_two_seasons(call):
    x = two_seasons(gaps=False)
    model = largest(more=[Season([0, 0], CHOOSE, [0, 0], 12)], P=2, D=CHOOSE, Q=2, period=4)
    result = Result(ctypes.sizeof(Result))
    call("auto_arima", None, model, x, None, 600, None, result)
    fit, more = wold.auto_arima(x, period=(4, 12)), model.more[0]
    assert result.loglik == fit.loglik
    orders = [[model.P, model.D, model.Q, 4], [more.P, more.D, more.Q, 12]]
    np.testing.assert_array_equal(orders, fit.seasonal_order)


def test_auto_arima_drops_a_regressor_that_adds_nothing(call):
    exog = np.column_stack([np.zeros(300), EXOG[:300, 0]])
    model = largest(regressors=2)
    assert call("auto_arima", None, model, series() + 3 * exog[:, 1], exog, 300, None, None) == 0
    assert model.arrays["beta"].tolist() == [0, pytest.approx(3, abs=0.2)]


def ragged_batch(width, steps=6, regressors=0):
    """Good series of several lengths, among an empty, a short and an infinite one."""
    lengths = (300, 0, 120, 2, 80, 40)
    rows = [series(gaps=i == 0)[:n] + i for i, n in enumerate(lengths)]
    rows[4][7] = np.inf
    count = len(rows)
    arrays = {
        "offsets": np.cumsum([0, *lengths]),
        "x": np.concatenate(rows),
        "exog": np.concatenate([EXOG[:n, :regressors] for n in lengths]),
        "future_exog": np.tile(EXOG[300 : 300 + steps, :regressors], (count, 1)),
        "statuses": np.full(count, 99, np.intc),
        "orders": np.full((count, 6), 99),
        "nobs": np.full(count, 99),
        **{name: np.zeros(count) for name in ("loglik", "sigma2")},
        **{name: np.zeros((count, width)) for name in ("estimates", "standard_errors")},
        **{name: np.zeros((count, steps)) for name in ("means", "errors")},
    }
    return rows, Batch(count, steps, **arrays)


def test_a_batch_of_fits(call):
    rows, batch = ragged_batch(width=5, regressors=2)
    assert call("fit_batch", None, Model(p=1, q=1, regressors=2), None, batch) == 0
    found = batch.arrays
    assert [wold.Status(s).name for s in found["statuses"]] == [
        *("OK", "TOO_SHORT", "OK", "TOO_SHORT", "NON_FINITE", "OK")
    ]
    for i in (0, 2, 5):
        fit = wold.fit_arima(rows[i], (1, 0, 1), exog=EXOG[: len(rows[i])])
        assert found["orders"][i].tolist() == [1, 0, 1, 0, 0, 0]
        for name in ("nobs", "loglik", "sigma2"):
            assert found[name][i] == getattr(fit, name)
        np.testing.assert_array_equal(found["estimates"][i], fit.params)
        np.testing.assert_allclose(found["standard_errors"][i], fit.stderr, rtol=1e-6)
    forecast = fit.forecast(6, exog=EXOG[300:306])
    np.testing.assert_allclose(found["means"][5], forecast.mean, rtol=1e-12)
    np.testing.assert_allclose(found["errors"][5], forecast.stderr, rtol=1e-12)
    for name in Batch.OUTPUTS[1:]:
        failed = found[name][[1, 3, 4]]
        assert np.isnan(failed).all() if failed.dtype == float else not failed.any()


def test_a_batch_of_choices(call):
    rows, batch = ragged_batch(width=15)
    assert call("auto_batch", None, largest(P=2, D=CHOOSE, Q=2, period=4), None, batch) == 0
    with warnings.catch_warnings(action="ignore"):
        fits = wold.auto_arima(rows, period=4)
        forecasts = fits.forecast(6)
    found = batch.arrays
    np.testing.assert_array_equal(found["statuses"], fits.status)
    np.testing.assert_array_equal(found["loglik"], fits.loglik)
    np.testing.assert_allclose(found["means"], forecasts.mean, rtol=1e-12)
    for i in (0, 2, 5):
        fit = fits[i]
        assert found["orders"][i].tolist() == [*fit.order, *fit.seasonal_order[:3]]
        used = found["estimates"][i] != 0
        np.testing.assert_array_equal(found["estimates"][i][used], fit.params[fit.params != 0])
        expected = fit.stderr[fit.params != 0]
        np.testing.assert_allclose(found["standard_errors"][i][used], expected, rtol=1e-6)
        assert not found["standard_errors"][i][~used].any()


@pytest.mark.parametrize("kept", Batch.OUTPUTS[1:])
def test_outputs_of_a_batch_may_be_left_out(call, kept):
    (_, whole), (_, part) = ragged_batch(width=3), ragged_batch(width=3)
    for name in set(Batch.OUTPUTS[1:]) - {kept}:
        setattr(part, name, None)
    for batch in (whole, part):
        assert call("fit_batch", None, Model(p=1, q=1), None, batch) == 0
    np.testing.assert_array_equal(part.arrays[kept], whole.arrays[kept])


@pytest.mark.parametrize(
    ("field", "value", "status"),
    [
        ("size", 8, INVALID_ARGUMENT),
        ("count", -1, INVALID_ARGUMENT),
        ("count", 0, 0),
        ("steps", 2**40, OVER_LIMIT),
        *((name, None, INVALID_ARGUMENT) for name in ("offsets", "x", "statuses")),
    ],
)
def test_a_batch_is_checked_before_any_output(call, field, value, status):
    _, batch = ragged_batch(width=2)
    setattr(batch, field, value)
    assert call("fit_batch", None, Model(p=1), None, batch) == status
    assert (batch.arrays["statuses"] == 99).all()


def test_offsets_may_start_anywhere_but_not_fall(call):
    rows, batch = ragged_batch(width=2)
    batch.offsets, batch.count = batch.arrays["offsets"][2:].ctypes.data, 1
    assert call("fit_batch", None, Model(p=1), None, batch) == 0
    assert batch.arrays["loglik"][0] == wold.fit_arima(rows[2], (1, 0, 0)).loglik
    batch.arrays["offsets"][3] = 0
    assert call("fit_batch", None, Model(p=1), None, batch) == INVALID_ARGUMENT


def test_a_batch_of_empty_series_can_be_interrupted(call):
    count = 3_000_000
    batch = Batch(count, offsets=np.zeros(count + 1, int), statuses=np.zeros(count, np.intc))
    workspace = POINTER(call("workspace_new", returns=POINTER))
    always = ctypes.CFUNCTYPE(ctypes.c_int, POINTER)(lambda context: 1)
    call("workspace_set_interrupt", workspace, always, None)
    assert call("fit_batch", workspace, Model(p=1), None, batch) == INTERRUPTED
    call("workspace_free", workspace)
