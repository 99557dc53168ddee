"""Autoregressions with regressors, a trend and gaps, against statsmodels and dense algebra."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.datasets import macrodata
from statsmodels.tsa.api import VAR

import wold

AR = [np.array([[0.5, 0.3], [-0.2, 0.4]]), np.array([[-0.2, 0.1], [0.1, 0.2]])]
SIGMA = np.array([[1, 0.6], [0.6, 2]])
N = 300
EXOG = np.random.default_rng(1).standard_normal((N + 6, 2)) * [3, 0.01] + [50, 0]
PAST, FUTURE = EXOG[:N], EXOG[N:]


@pytest.fixture
def x(simulate):
    return simulate(N, AR, sigma=SIGMA) + [[0.3], [-0.1]] * PAST[:, 0] + 0.01 * np.arange(N)


def with_gaps(x, share=0.04):
    return np.where(np.random.default_rng(2).random(x.shape) < share, np.nan, x)


def design(x, lags, terms):
    """Return the complete rows: times, responses, and the lags, the terms and a 1 side by side."""
    times = np.arange(max(lags, default=0), x.shape[1])
    columns = np.vstack([*(x[:, times - lag] for lag in lags), terms[times].T, np.ones(len(times))])
    kept = ~np.isnan(np.vstack([columns, x[:, times]])).any(axis=0)
    return times[kept], x[:, times[kept]], columns[:, kept]


def in_order_of_params(q, lags, width):
    """Return the positions of `params` in a matrix (equation, column of the design), flattened."""
    positions = np.arange(q * width).reshape(q, width)
    of_lags = positions[:, : q * len(lags)].reshape(q, len(lags), q).swapaxes(0, 1)
    return np.append(of_lags, positions[:, q * len(lags) :].T)


@pytest.mark.parametrize(("trend", "code"), [("constant", "c"), ("linear", "ct")])
def test_equals_statsmodels_on_real_levels(trend, code):
    data = macrodata.load_pandas().data
    frame, exog = data[["realgdp", "realcons", "realinv"]][:-4], data[["tbilrate", "pop"]]
    fit = wold.fit_var(frame, 3, exog=exog[:-4], trend=trend)
    peer = VAR(frame.to_numpy(), exog[:-4].to_numpy()).fit(3, trend=code)
    assert_allclose(fit.ar, peer.coefs, rtol=1e-8)
    assert_allclose(fit.sigma, peer.sigma_u_mle, rtol=1e-8)
    assert_allclose(fit.intercept, peer.params[0], rtol=1e-8)
    assert_allclose(fit.slope, peer.params[1] * (trend == "linear"), rtol=1e-8)
    assert_allclose(fit.beta.T, peer.params[len(code) : len(code) + 2], rtol=1e-8)
    stderr = np.roll(peer.stderr[: len(code) + 2], -1, axis=0).ravel()
    assert_allclose(fit.stderr[27:], stderr * np.sqrt(peer.df_resid / peer.nobs), rtol=1e-6)
    assert_allclose(fit.residuals(frame, exog=exog[:-4])[:, 3:].T, peer.resid, atol=1e-6)
    expected = peer.forecast(frame.to_numpy(), 4, exog[-4:].to_numpy())
    assert_allclose(fit.forecast(4, exog=exog[-4:]).mean.T, expected, rtol=1e-8)
    assert fit.param_names[-4:-2] == ("beta[realinv,pop]", "intercept[realgdp]")
    assert np.isnan(fit.mean).all()


@pytest.mark.parametrize("lags", [[], [1, 2], [1, 7]])
@pytest.mark.parametrize("gaps", [False, True])
def test_equals_a_dense_regression(x, lags, gaps):
    x, exog = (with_gaps(x), with_gaps(PAST, 0.02)) if gaps else (x, PAST)
    fit = wold.fit_var(x, lags, exog=exog, trend="linear")
    times, present, columns = design(x, lags, np.column_stack([1 + np.arange(N), exog]))
    inverse = np.linalg.pinv(columns)
    errors = present - present @ inverse @ columns
    sigma, order = errors @ errors.T / len(times), in_order_of_params(2, lags, len(columns))
    cov = np.kron(sigma, inverse.T @ inverse)[np.ix_(order, order)]
    assert fit.nobs == len(times)
    assert_allclose(fit.params, (present @ inverse).ravel()[order], rtol=1e-8)
    assert_allclose(fit.sigma, sigma, rtol=1e-10)
    assert_allclose(fit.cov, cov, rtol=1e-7)
    assert_allclose(fit.stderr**2, cov.diagonal(), rtol=1e-8)
    expected = np.full(x.shape, np.nan)
    expected[:, times] = errors
    assert_allclose(fit.residuals(x, exog=exog), expected, atol=1e-9)


def test_a_pattern_is_generalised_least_squares(x):
    x, pattern = with_gaps(x) * [[1], [30]], np.array([[[1, 2], [0, 1]], [[0, 0], [2, 3]]])
    fit = wold.fit_var(x, 2, exog=PAST, pattern=pattern)
    _, present, columns = design(x, [1, 2], PAST)
    order, restriction = in_order_of_params(2, [1, 2], 7), np.zeros((14, 9))
    restriction[order[:8], :3] = pattern.reshape(-1, 1) == [1, 2, 3]
    restriction[order[8:], 3:] = np.eye(6)
    precision = np.linalg.inv(fit.sigma)
    cov = np.linalg.inv(restriction.T @ np.kron(precision, columns @ columns.T) @ restriction)
    params = cov @ restriction.T @ (precision @ present @ columns.T).ravel()
    assert_allclose(fit.params, params, rtol=1e-6)
    assert_allclose(fit.cov, cov, rtol=1e-6)
    assert_allclose(fit.stderr**2, cov.diagonal(), rtol=1e-6)


def test_gaps_alone_keep_the_means_and_may_be_at_the_ends(simulate):
    x = with_gaps(simulate(N, AR, sigma=SIGMA) + 5)
    x[0, :20] = x[1, -3:] = np.nan
    fit = wold.fit_var(x, 2)
    times, present, columns = design(x, [1, 2], PAST[:, :0])
    expected = present @ np.linalg.pinv(columns)
    assert fit.nobs == len(times)
    assert_allclose(np.column_stack([*fit.ar, fit.intercept]), expected, rtol=1e-9)
    assert_allclose(fit.mean, np.linalg.solve(np.eye(2) - fit.ar.sum(axis=0), fit.intercept))
    assert fit.param_names[-1] == "mean[1]"
    assert (fit.slope.tolist(), fit.beta.shape) == ([0, 0], (2, 0))


@pytest.mark.parametrize("lags", [[1, 2], [1, 30]])
def test_forecasts_condition_on_the_last_values_that_exist(simulate, lags):
    x, steps = simulate(N, AR, sigma=SIGMA), 5
    x[0, [-1, -3]] = x[:, -2] = x[1, -5] = x[0, -32] = np.nan
    fit = wold.fit_var(x, lags)

    # Given a complete stretch, every later value is linear in the innovations since then.
    first, count = N - 40, 40 + steps
    path, psi = np.hstack([x[:, :first], np.zeros((2, count))]), fit.psi(count)
    for t in range(first, first + count):
        path[:, t] = fit.intercept + sum(fit.ar[k - 1] @ path[:, t - k] for k in lags)
    blocks = [[psi[t - u] * (u <= t) for u in range(count)] for t in range(count)]
    cov = np.block(blocks) @ np.kron(np.eye(count), fit.sigma) @ np.block(blocks).T
    prior, values = path[:, first:].T.ravel(), x[:, first:].T.ravel()
    seen = np.flatnonzero(~np.isnan(values))
    gain = np.linalg.solve(cov[np.ix_(seen, seen)], cov[seen]).T
    mean, variance = (
        prior + gain @ (values[seen] - prior[seen]),
        (cov - gain @ cov[seen]).diagonal(),
    )

    forecast = fit.forecast(steps)
    assert_allclose(forecast.mean.T.ravel(), mean[-2 * steps :], rtol=1e-9)
    assert_allclose(forecast.stderr.T.ravel() ** 2, variance[-2 * steps :], rtol=1e-9)
    assert_allclose(forecast.simulate(20_000, rng=0).std(axis=1), forecast.stderr, rtol=0.03)


def test_forecasts_without_any_complete_stretch(simulate):
    x = simulate(2000, AR[:1], sigma=SIGMA)
    gappy = x.copy()
    gappy[0, 3:-15:10] = np.nan
    fit = wold.fit_var(gappy, [1, 24])
    expected = fit.intercept + fit.ar[0] @ x[:, -1] + fit.ar[23] @ x[:, -24]
    assert_allclose(fit.forecast(1).mean[:, 0], expected, rtol=1e-9)


def test_dated_rows_that_are_absent_are_gaps(x):
    dates, absent = pd.date_range("2021-01-01", periods=N + 6), [40, 41, 200, N - 2]
    frame = pd.DataFrame(x.T, dates[:N], ["a", "b"]).drop(dates[absent])
    exog = pd.DataFrame(EXOG, dates, ["price", "heat"])
    with pytest.warns(UserWarning, match="became gaps"):
        fit = wold.fit_var(frame, 2, exog=exog)
    x[:, absent] = np.nan
    assert_allclose(fit.params, wold.fit_var(x, 2, exog=PAST).params)
    forecast = pickle.loads(pickle.dumps(fit)).forecast(6, exog=exog[["heat", "price"]])
    assert_array_equal(forecast.time[0], dates[N:])
    # The regressors of the absent row are unknown, which makes that row less certain.
    known = wold.fit_var(x, 2, exog=PAST).forecast(6, exog=FUTURE)
    assert (forecast.stderr > known.stderr).all()
    assert_allclose(forecast.mean, known.mean, atol=0.3)


def test_the_regressors_of_a_long_frame(x):
    long = pd.DataFrame({"id": np.repeat(["a", "b"], N), "t": [*range(N)] * 2, "y": x.ravel()})

    def panel(price):
        frame = long.assign(price=price)
        return wold.Panel.from_long(frame, id="id", time="t", value="y", exog=["price"])

    shared, own = panel(np.tile(PAST[:, 0], 2)), panel(PAST.T.ravel())
    assert_allclose(
        wold.fit_var(shared, 1, exog=shared).beta, wold.fit_var(x, 1, exog=PAST[:, 0]).beta
    )
    assert wold.fit_var(shared, 1).beta.shape == (2, 0)
    with pytest.raises(ValueError, match="'price' differs between them"):
        wold.fit_var(own, 1, exog=own)


def test_the_order_is_chosen_beside_the_terms(x):
    chosen = VAR(x.T, PAST).select_order(8, trend="ct")
    for criterion in "aic", "bic":
        fit = wold.auto_var(x, 8, exog=PAST, trend="linear", criterion=criterion)
        assert fit.order == getattr(chosen, criterion)
        assert_array_equal(fit.params, wold.fit_var(x, fit.order, exog=PAST, trend="linear").params)


def test_the_order_is_found_despite_gaps(simulate):
    assert wold.auto_var(with_gaps(simulate(3000, AR)), 6, criterion="bic").order == 2


def test_compare_counts_the_terms_and_checks_the_rows(x):
    full = wold.fit_var(x, 2, exog=PAST, trend="linear")
    assert wold.compare(wold.fit_var(x, 2), full).df == 6
    assert wold.compare(wold.fit_var(x, 1, exog=PAST[:, 1], presample=2), full).df == 8
    with pytest.raises(ValueError, match="every regressor"):
        wold.compare(wold.fit_var(x, 2, exog=PAST[::-1, 0]), full)
    x = with_gaps(x)
    small = wold.fit_var(x, 1, presample=5)
    assert wold.compare(small, wold.fit_var(x, [1, 5], presample=5)).df == 4
    with pytest.raises(ValueError, match=r"different rows.*presample=5"):
        wold.compare(small, wold.fit_var(x, [1, 5]))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"exog": np.ones(N)}, "column 0 is constant"),
        ({"exog": np.arange(N), "trend": "linear"}, "column 0 is collinear with the trend"),
        ({"exog": pd.DataFrame({"u": PAST[:, 0], "v": 1 - PAST[:, 0]})}, "'v' is collinear with"),
        ({"exog": PAST[1:]}, "300 rows"),
        ({"exog": np.append(PAST[1:, 0], np.inf)}, "infinite in row 299"),
        ({"exog": np.full(N, np.nan)}, "gaps leave 0"),
        ({"trend": "ct"}, "trend must be one of"),
        ({"trend": "linear", "method": "yule-walker"}, "no exog or trend"),
    ],
)
def test_faulty_terms(x, options, message):
    with pytest.raises(ValueError, match=message):
        wold.fit_var(x, 1, **options)


def test_other_refusals(x):
    with pytest.raises(ValueError, match="series 1 is collinear with the regressors"):
        wold.fit_var(x, 1, exog=x[1])
    fit = wold.fit_var(x, 1, exog=PAST)
    with pytest.raises(ValueError, match="needs exog="):
        fit.forecast(6)
    with pytest.raises(ValueError, match="missing at step 2"):
        fit.forecast(2, exog=np.array([[1, 1], [np.nan, 1]]))
    with pytest.raises(ValueError, match="regressors are 0"):
        wold.fit_var(x, 1).forecast(6, exog=FUTURE)
    x[1, 1::3] = np.nan
    with pytest.raises(ValueError, match="gaps leave 0; series 1 lacks 100"):
        wold.fit_var(x, 2)
    x[0, 9] = np.inf
    with pytest.raises(ValueError, match="series 0 has an infinite value at position 9"):
        wold.fit_var(x, 1)
