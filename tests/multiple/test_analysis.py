"""Tests of coefficients, impulse responses, shares of variance and Granger's test."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from statsmodels.datasets import macrodata
from statsmodels.tsa.api import VAR, VARMAX
from support.shared_data import SHARED, needs_shared

import wold
from wold._multiple.draws import least_squares_bias
from wold._multiple.polynomial import Polynomial

AR = np.array([[0.6, 0.0, 0.2], [0.3, 0.5, -0.2], [-0.2, 0.0, 0.4]])
MA = np.array([[0.4, 0.0, 0.1], [0.1, 0.3, 0.2], [0.3, 0.0, 0.5]])
SIGMA = np.array([[1, 0.6, 0.2], [0.6, 2, -0.5], [0.2, -0.5, 0.7]])


def growth(name):
    if name == "macrodata":
        frame = macrodata.load_pandas().data[["realgdp", "realcons", "realinv"]]
    else:
        frame = pd.read_csv(SHARED / "data/lutkepohl/e1.csv").select_dtypes("number")[:76]
    return np.log(frame).diff()[1:].reset_index(drop=True)


@pytest.mark.parametrize("name", ["macrodata", pytest.param("e1", marks=needs_shared)])
@pytest.mark.parametrize(("trend", "code"), [("constant", "c"), ("linear", "ct")])
def test_equals_statsmodels(name, trend, code):
    frame = growth(name)
    fit, peer = wold.fit_var(frame, 2, trend=trend), VAR(frame).fit(2, trend=code)
    ratio, responses = np.sqrt(peer.df_resid / peer.nobs), peer.irf(10)
    assert_allclose(fit.impulse_response(10).response, responses.orth_irfs * ratio, rtol=1e-8)
    assert_allclose(fit.impulse_response(10, False).response, responses.irfs, rtol=1e-8)
    shares = peer.fevd(10).decomp.swapaxes(0, 1)
    assert_allclose(fit.variance_decomposition(10).shares, shares, rtol=1e-8)
    scores = peer.tvalues.to_numpy()[len(code) :].reshape(2, 3, 3).swapaxes(1, 2).ravel() / ratio
    assert_allclose(fit.pvalues[:18], 2 * stats.norm.sf(np.abs(scores)), rtol=1e-8)
    a, b, c = frame.columns
    for cause, effect in (a, b), ([b, c], a), (c, [a, b]):
        ours, theirs = fit.granger_test(cause, effect), peer.test_causality(effect, cause, "wald")
        assert ours.df == theirs.df
        assert_allclose([ours.statistic, ours.pvalue], [theirs.test_statistic, theirs.pvalue], 1e-8)


def test_intervals_and_summary():
    fit = wold.fit_var(growth("macrodata"), 1)
    lower, upper = fit.interval(0.9)
    assert_allclose([lower, upper], stats.norm.interval(0.9, fit.params, fit.stderr))
    assert f"{upper[3]:.6g}" in fit.summary(0.9)
    assert f" {fit.pvalues[3]:.3g} " in fit.summary()
    assert list(fit.to_frame().columns) == ["parameter", "estimate", "stderr"]


def test_varma_responses_equal_statsmodels(simulate):
    x = simulate(500, [AR], [MA], SIGMA)
    fit = wold.fit_varma(x, (1, 1))
    root = np.linalg.cholesky(fit.sigma)
    params = np.concatenate([fit.ar.ravel(), fit.ma.ravel(), root[np.tril_indices(3)]])
    with pytest.warns(UserWarning, match="identification"):
        peer = VARMAX(x.T, order=(1, 1), trend="n")
    expected = np.stack([peer.impulse_responses(params, 6, j, True) for j in range(3)], axis=2)
    assert_allclose(fit.impulse_response(6).response, expected, rtol=1e-8)
    parts = (expected[:6] ** 2).cumsum(axis=0) / fit.forecast(6).stderr.T[:, :, None] ** 2
    assert_allclose(fit.variance_decomposition(6).shares, parts, rtol=1e-8)


@pytest.mark.parametrize("orthogonal", [True, False])
def test_bands_of_long_series_are_the_delta_methods(simulate, orthogonal):
    x = simulate(50_000, [AR], sigma=SIGMA) * [[1], [100], [0.01]]
    stderr = VAR(x.T).fit(2).irf(4).stderr(orth=orthogonal)
    every = np.arange(1, 19).reshape(2, 3, 3)
    for fit in wold.fit_var(x, 2), wold.fit_var(x, 2, pattern=every), wold.fit_varma(x, (2, 0)):
        responses = fit.impulse_response(4, orthogonal)
        for level, tolerance in (0.95, 0.06), (1 - 1e-6, 0.12):
            lower, upper = responses.interval(level)
            expected = stats.norm.isf((1 - level) / 2) * stderr
            assert_allclose((upper - lower) / 2, expected, rtol=tolerance, atol=1e-9)
        assert_array_equal(responses.interval(), responses.interval())


def test_bands_cover_at_every_lag(simulate):
    truth = np.array([np.linalg.matrix_power(AR, k) for k in range(9)]) @ np.linalg.cholesky(SIGMA)
    hits = []
    for x in np.split(simulate(500 * 200, [AR], sigma=SIGMA), 200, axis=1):
        lower, upper = wold.fit_var(x, 1).impulse_response(8).interval(0.95)
        hits.append((lower <= truth) & (truth <= upper))
    by_lag = np.mean(hits, axis=(0, 2, 3))
    assert by_lag.min() > 0.92
    assert by_lag[1:].max() < 0.97


@pytest.mark.parametrize("trend", ["constant", "linear"])
def test_the_bias_that_bands_allow_for_is_the_simulated_one(simulate, trend):
    ar = [np.array([[0.7, 0.3], [-0.3, 0.5]]), np.array([[0.1, -0.2], [0.2, 0.1]])]
    x = simulate(200 * 1500, ar, sigma=SIGMA[:2, :2])
    simulated = np.mean([wold.fit_var(one, 2, trend=trend).ar for one in np.split(x, 1500, 1)], 0)
    inverse_gram = np.linalg.inv(np.cov(np.vstack([x[:, 1:], x[:, :-1]])))
    model = Polynomial((1, 2), np.array(ar))
    bias = least_squares_bias(model, SIGMA[:2, :2], inverse_gram, 198, [1] * (trend == "linear"))
    assert np.abs(bias).max() > 0.012
    assert_allclose(simulated - ar, bias, atol=0.007)  # each has a standard error of 0.002


def test_bands_cover_beside_persistent_regressors():
    ar, shifts = np.array([[0.8, 0.1], [0, 0.7]]), np.arange(200)[:, None] > [40, 80, 120, 160]
    x = np.random.default_rng(0).standard_normal((200, 250, 2))
    for t in range(1, 200):
        x[t] += x[t - 1] @ ar.T + 0.1 * shifts[t].sum()
    truth, hits = np.array([np.linalg.matrix_power(ar, k) for k in range(9)]), []
    for one in x.transpose(1, 2, 0):
        lower, upper = wold.fit_var(one, 1, exog=shifts).impulse_response(8).interval(0.95)
        hits.append((lower <= truth) & (truth <= upper))
    assert 0.92 < np.mean(hits, axis=(0, 2, 3))[4:].mean() < 0.97


def test_granger_rejects_as_often_as_it_should(simulate):
    samples = np.split(simulate(500 * 3000, [AR], sigma=SIGMA), 3000, axis=1)
    pvalues = np.array([wold.fit_var(x, 2).granger_test(1, [0, 2]).pvalue for x in samples])
    assert 0.04 < np.mean(pvalues < 0.05) < 0.06
    assert wold.fit_var(np.hstack(samples[:4]), 2).granger_test(0, 1).pvalue < 1e-6


def test_granger_under_a_pattern(simulate):
    x = simulate(500, [AR], sigma=SIGMA)
    every = wold.fit_var(x, 2, pattern=np.arange(1, 19).reshape(2, 3, 3))
    assert_allclose(every.granger_test(1, 0).pvalue, wold.fit_var(x, 2).granger_test(1, 0).pvalue)
    tied = wold.fit_var(x, 1, pattern=[[[1, 2, 2], [0, 3, 0], [0, 0, 4]]])
    test = tied.granger_test([1, 2], 0)
    assert test.df == 1
    assert_allclose(test.statistic, (tied.params[1] / tied.stderr[1]) ** 2, rtol=0.01)
    with pytest.raises(ValueError, match="nothing to test"):
        tied.granger_test(0, 1)


def test_granger_of_a_varma_by_numerical_derivatives(simulate):
    fit = wold.fit_varma(simulate(1000, [AR], [MA], SIGMA) * [[1], [5], [0.1]], (1, 1))

    def weights(params):
        ar, ma = params.reshape(2, 3, 3)
        return np.array([ar + ma, -ma @ (ar + ma)])[:, [0, 2], 1].ravel()

    params = fit.params[:18]
    jacobian = np.array([weights(params + 1e-20j * e).imag / 1e-20 for e in np.eye(18)]).T
    cov = jacobian @ fit.cov[:18, :18] @ jacobian.T * 1000 / 993
    test = fit.granger_test(1, [0, 2])
    assert test.df == 4
    assert_allclose(test.statistic, weights(params) @ np.linalg.solve(cov, weights(params)))
    assert test.pvalue > 0.05 > 1e-6 > fit.granger_test(0, 1).pvalue


def test_granger_of_a_varma_sees_a_path_through_a_third_innovation(simulate):
    # Series 1 is absent from the equation of series 0, but is needed to recover innovation 2.
    ar, ma = np.diag([0.3, 0.6, 0.3]), np.diag([0.4, 0.3, 0.4])
    ar[2, 1] = ma[0, 2] = 0.6
    assert wold.fit_varma(simulate(1000, [ar], [ma]), (1, 1)).granger_test(1, 0).pvalue < 1e-6


def test_granger_warns_of_a_model_that_is_not_stationary(simulate):
    x = simulate(300, [AR]) + 1.03 ** np.arange(300)
    with pytest.warns(wold.FitWarning, match="not stationary"):
        wold.fit_var(x, 1).granger_test(0, 1)


@pytest.mark.parametrize(
    ("cause", "effect", "message"),
    [
        ("gdp", 1, "cause must be one of .'realgdp'"),
        (0, 3, "effect must be .* from 0 to 2"),
        (True, 2, "cause must be"),
        ([], 1, "at least one"),
        (["realinv", 0], -1, "realinv is in both"),
    ],
)
def test_mistaken_series(cause, effect, message):
    with pytest.raises(ValueError, match=message):
        wold.fit_var(growth("macrodata"), 1).granger_test(cause, effect)


def test_frames_label_each_number():
    fit = wold.fit_var(growth("macrodata"), 2)
    responses, shares = fit.impulse_response(3), fit.variance_decomposition(3)
    row = responses.to_frame().set_index(["lag", "variable", "shock"]).loc[2, "realinv", "realcons"]
    assert row.tolist() == [one[2, 2, 1] for one in (responses.response, *responses.interval())]
    frame = shares.to_frame().set_index(["step", "variable", "shock"])
    assert frame.share[2, "realinv", "realcons"] == shares.shares[1, 2, 1]
    assert fit.granger_test([1, 2], 0).to_frame().cause[0] == "realcons, realinv"


@pytest.mark.parametrize(
    "fitter", [lambda x: wold.fit_var(x, 0), lambda x: wold.fit_varma(x, (0, 0))]
)
def test_a_model_without_lags(fitter):
    fit = fitter(growth("macrodata"))
    assert not np.array(fit.impulse_response(2).interval())[:, 1:].any()
    assert fit.variance_decomposition(0).shares.shape == (0, 3, 3)


def test_the_plot_draws_each_response_in_its_panel():
    pyplot = pytest.importorskip("matplotlib.pyplot")
    responses = wold.fit_var(growth("macrodata"), 2).impulse_response(8)
    figure = responses.plot(level=0.8)
    ax = figure.axes[2 * 3 + 1]
    assert ax.get_title(loc="left") == "realcons → realinv"
    assert_array_equal(ax.lines[-1].get_ydata(), responses.response[:, 2, 1])
    heights = ax.collections[0].get_paths()[0].vertices[:, 1]
    assert heights.max() == responses.interval(0.8)[1][:, 2, 1].max()
    pyplot.close(figure)
