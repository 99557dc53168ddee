"""The forms that regressors come in, their units, and their faults."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.dense import draw, with_gaps

from wold import FitWarning, Panel, Status, auto_arima, fit_arima, fourier_terms

N, ORDER, NAMES = 80, (1, 0, 1), ["price", "heat"]
EXOG, FUTURE = np.split(np.random.default_rng(0).standard_normal((3, N + 4, 2)), [N], axis=1)
X = np.array([draw([0.6], [0.3], n=N, seed=seed) for seed in range(3)]) + EXOG @ [2, -1]


def long_frame(exog, **columns):
    count, n, _ = exog.shape
    keys = {"id": np.repeat(list("abc")[:count], n), "t": np.tile(np.arange(n), count)}
    columns |= zip(NAMES, exog.reshape(-1, 2).T, strict=True)
    return pd.DataFrame(keys | columns).sample(frac=1, random_state=0)


TABLES = {
    "Fortran order": np.asfortranarray,
    "rows": np.ndarray.tolist,
    "pandas": lambda table: pd.DataFrame(table, columns=NAMES),
    "unnamed pandas": pd.DataFrame,
    "polars": lambda table: pl.DataFrame(table, NAMES, orient="row"),
    "Arrow": lambda table: pl.DataFrame(table, NAMES, orient="row").to_arrow(),
}


@pytest.mark.parametrize("form", TABLES.values(), ids=TABLES)
@pytest.mark.parametrize("steps", [1, 2, 3])
def test_tables_in_any_form(form, steps):
    future = FUTURE[:, :steps]
    for exog, ahead, rows in (
        (form(EXOG[0]), form(future[0]), [0, 0, 0]),
        ([form(one) for one in EXOG], [form(one) for one in future], [0, 1, 2]),
        (EXOG, future, [0, 1, 2]),
    ):
        fit = fit_arima(X, ORDER, exog=exog)
        for i, row in enumerate(rows):
            alone = fit_arima(X[i], ORDER, exog=EXOG[row])
            assert_array_equal(fit.params[i], alone.params)
            expected = alone.forecast(steps, exog=future[row]).mean
            assert_array_equal(fit.forecast(steps, exog=ahead).mean[i], expected)


@pytest.mark.parametrize("dtype", [bool, int, np.float32])
@pytest.mark.parametrize("form", [np.array, np.ndarray.tolist, pd.Series, pl.Series, pd.DataFrame])
def test_one_regressor_in_any_form(form, dtype):
    flag = EXOG[0, :, :1] > 0
    fit = fit_arima(X[0], ORDER, exog=form(flag[:, 0].astype(dtype)))
    assert_array_equal(fit.params, fit_arima(X[0], ORDER, exog=flag * 1.0).params)


@pytest.mark.parametrize("form", [pd.DataFrame, pl.from_pandas])
def test_columns_of_a_long_frame(form):
    past = form(long_frame(EXOG, y=X.ravel()))
    panel = Panel.from_long(past, id="id", time="t", value="y", exog=NAMES)
    n = X.shape[1]

    def later(frame, shift, **roles):
        return Panel.from_long(form(frame.assign(t=frame.t + shift)), id="id", time="t", **roles)

    future = later(long_frame(FUTURE), n, exog=NAMES[::-1])
    fit, expected = fit_arima(panel, ORDER), fit_arima(X, ORDER, exog=EXOG)
    assert fit.param_names == ("ar1", "ma1", "mean", *NAMES)
    assert_array_equal(fit.params, expected.params)
    assert_array_equal(fit.forecast(4, exog=future).mean, expected.forecast(4, exog=FUTURE).mean)
    assert_array_equal(fit.residuals(panel), expected.residuals(X, exog=EXOG))
    new = later(long_frame(EXOG, y=X.ravel()), n, value="y", exog=NAMES)
    assert_array_equal(
        fit.update(new).forecast(4, exog=later(long_frame(FUTURE), 2 * n, exog=NAMES)).mean,
        expected.update(X, exog=EXOG).forecast(4, exog=FUTURE).mean,
    )


@pytest.mark.parametrize("count", [1, 3])
def test_a_repeated_future_stamp_is_refused(count):
    fit = fit_arima(X[:count], ORDER, exog=EXOG[:count])
    future = long_frame(FUTURE[:count]).replace({"t": {3: 2}})
    with pytest.raises(ValueError, match="time stamp"):
        fit.forecast(4, exog=Panel.from_long(future, id="id", time="t", exog=NAMES))


def test_regressors_line_up_with_padding_and_may_be_missing_beside_gaps():
    x, exog = (with_gaps(values[0], [0, 1, 30, N - 1]) for values in (X, EXOG))
    fit = fit_arima(x, (1, 1, 1), exog=exog)
    assert_allclose(fit.params, fit_arima(x[2:-1], (1, 1, 1), exog=EXOG[0, 2:-1]).params, 1e-6)


def test_a_missing_regressor_spoils_only_its_series():
    exog = [EXOG[0], with_gaps(EXOG[1], [7]), EXOG[2]]
    with pytest.warns(FitWarning, match="regressor is missing"):
        fit = fit_arima(X, ORDER, exog=exog)
    assert fit.status.tolist() == [Status.OK, Status.NON_FINITE, Status.OK]


@pytest.mark.parametrize("call", ["loglik", "residuals", "update"])
def test_a_missing_regressor_is_named_as_the_cause_later_too(call):
    fit = fit_arima(X[0], ORDER, exog=EXOG[0])
    with pytest.raises(ValueError, match="regressor"):
        getattr(fit if call == "update" else fit.model, call)(X[0], exog=with_gaps(EXOG[0], [7]))


@pytest.mark.parametrize("units", [[1e9, 1e-6], [1e-150, 1e150]], ids=str)
@pytest.mark.parametrize("gaps", [[], [1, 40]], ids=str)
@pytest.mark.parametrize("d", [0, 1])
def test_units_only_rescale_beta(d, gaps, units):
    x = with_gaps(X[0], gaps)
    fit, scaled = (fit_arima(x, (1, d, 0), exog=EXOG[0] * unit) for unit in (1, units))
    assert scaled.loglik == pytest.approx(fit.loglik, abs=1e-8)
    assert_allclose(scaled.beta * units, fit.beta, rtol=1e-6)
    assert_allclose(scaled.stderr[-2:] * units, fit.stderr[-2:], rtol=1e-6)
    expected = fit.forecast(4, exog=FUTURE[0]).mean
    assert_allclose(scaled.forecast(4, exog=FUTURE[0] * units).mean, expected, rtol=1e-6)


def test_a_regressor_far_from_zero_is_not_collinear():
    fit, shifted = (fit_arima(X[0], ORDER, exog=EXOG[0] + shift) for shift in (0, 1.7e9))
    assert_allclose(shifted.beta, fit.beta, rtol=1e-5)


USELESS = {  # the column, d and D
    "a combination": (EXOG[0] @ [0.1, 3], 0, 0),
    "a constant": (np.full(N, 0.1), 0, 0),
    "zeros": (np.zeros(N), 1, 0),
    "a trend": (0.1 * np.arange(N), 2, 0),
    "a season": (np.sin(np.pi / 2 * np.arange(N)), 0, 1),
    "set only in a gap": (1.0 * (np.arange(N) == 20), 1, 0),
}


@pytest.mark.parametrize(("column", "d", "D"), USELESS.values(), ids=USELESS)
def test_a_useless_regressor_is_named(column, d, D):
    exog = pd.DataFrame(EXOG[0], columns=NAMES).assign(extra=column)
    x = with_gaps(X.T, [20]).T
    options = {"order": (1, d, 0), "seasonal_order": (0, D, 0, 4)}
    for series in x, x[0]:
        with pytest.raises(ValueError, match="regressor 'extra'"):
            fit_arima(series, exog=exog, **options)
    with pytest.warns(FitWarning, match="regressor 'extra'"):
        fit = fit_arima(x[:2], exog=[exog.assign(extra=EXOG[1, :, 0]), exog], **options)
    assert fit.status.tolist() == [Status.OK, Status.COLLINEAR]


def test_an_exact_regression_is_constant():
    fit = fit_arima(EXOG[0] @ [2, -1] + 5, ORDER, exog=EXOG[0])
    assert fit.status is Status.CONSTANT
    assert_allclose(fit.forecast(4, exog=FUTURE[0]).mean, FUTURE[0] @ [2, -1] + 5)


@pytest.mark.parametrize(
    ("exog", "message"),
    [
        (None, r"\(price, heat\), so it needs exog=.* 4 steps"),
        (FUTURE[0, :3], "4 rows, but it has 3"),
        (FUTURE[0, :, :1], "'price', 'heat'"),
        (pd.DataFrame(FUTURE[0], columns=["price", "cold"]), "cold"),
        (with_gaps(FUTURE[0], [1]), "future regressors"),
    ],
)
def test_a_forecast_says_what_it_needs(exog, message):
    fit = fit_arima(X[0], ORDER, exog=TABLES["pandas"](EXOG[0]))
    with pytest.raises(ValueError, match=message):
        fit.forecast(4, exog=exog)


@pytest.mark.parametrize("names", [["mean", "ar1"], ["mean", "beta_mean"]], ids=str)
def test_no_regressor_is_lost_from_the_table(names):
    fit = fit_arima(X, ORDER, exog=pd.DataFrame(EXOG[0], columns=names))
    assert_array_equal(fit.to_frame(backend="pandas")[list(fit.param_names)], fit.params)


def test_fourier_terms_follow_their_formula():
    angles = 2 * np.pi * np.outer(np.arange(400), [1 / 7, 2 / 7, 1 / 365.25])
    expected = np.stack([np.sin(angles), np.cos(angles)], axis=2).reshape(400, 6)
    assert_allclose(fourier_terms(400, [7, 365.25], [2, 1]), expected, atol=1e-12)
    assert_allclose(fourier_terms(range(390, 400), [7, 365.25], [2, 1]), expected[390:], atol=1e-12)


def test_fourier_terms_are_never_collinear():
    terms = fourier_terms(400, [24, 168], [12, 15])
    assert terms.shape[1] == np.linalg.matrix_rank(terms) == 23 + 2 * 13


@pytest.mark.parametrize("arguments", [(9, 4, 3), (9, 1, 1), (9, [4, 6], [1]), (-1, 4, 1)], ids=str)
def test_fourier_terms_refuse_bad_arguments(arguments):
    with pytest.raises(ValueError, match=r"harmonics|steps"):
        fourier_terms(*arguments)


def test_gaps_do_not_hide_a_regressor_that_differencing_removes():
    season, t = fourier_terms(240, 12, 1), np.arange(240.0)
    x = 5 * season[:, 0] + np.random.default_rng(0).standard_normal(240)
    x[[50, 51, 100]] = np.nan
    with pytest.raises(ValueError, match=r"COLLINEAR.*column 0"):
        fit_arima(x, (1, 0, 0), seasonal_order=(0, 1, 1, 12), exog=season)
    with pytest.raises(ValueError, match="COLLINEAR"):
        fit_arima(x, (0, 2, 1), include_mean=True, exog=t**2)
    assert auto_arima(x, period=12, exog=season).sigma2 == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize("n", [4, 240])
def test_a_constant_stays_constant_beside_regressors(n):
    exog = 10 + np.random.default_rng(0).standard_normal((n + 3, 2))
    fit = auto_arima(np.full(n, 5.0), exog=exog[:n])
    assert_allclose(fit.forecast(3, exog=exog[n:]).mean, 5)


def test_more_regressors_than_values_is_too_short():
    rng = np.random.default_rng(0)
    with pytest.raises(ValueError, match="TOO_SHORT"):
        auto_arima(rng.standard_normal(3), exog=rng.standard_normal((3, 5)))
