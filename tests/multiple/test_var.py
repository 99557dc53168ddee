"""Vector autoregressions, against statsmodels, dense regressions and a generic optimiser."""

import pickle
import subprocess
import sys

import mpmath
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from statsmodels.tsa.api import VAR
from support.shared_data import SHARED, needs_shared

import wold

AR = [
    np.array([[0.5, 0.1, 0.0], [-0.2, 0.4, 0.1], [0.1, 0.2, 0.3]]),
    np.array([[-0.2, 0.0, 0.1], [0.0, 0.2, 0.0], [0.2, 0.0, -0.3]]),
]
SIGMA = np.array([[1, 0.6, 0.2], [0.6, 2, -0.5], [0.2, -0.5, 0.7]])
TIED = np.array([[[1, 2, 0], [2, 1, 0], [0, 7, 9]], [[4, 0, 0], [0, 4, 0], [5, 0, 1]]])


@pytest.fixture
def x(simulate):
    return simulate(400, AR, sigma=SIGMA) + np.array([[10], [-3], [0]])


def design(x, lags, presample):
    """Return the present and the lagged values, each about its mean."""
    blocks = [x[:, presample - lag : x.shape[1] - lag] for lag in (0, *lags)]
    blocks = [block - block.mean(axis=1, keepdims=True) for block in blocks]
    return blocks[0], np.vstack(blocks[1:])


def padded_design(x, lags):
    zeros = np.zeros((len(x), max(lags)))
    return design(np.hstack([zeros, x - x.mean(axis=1, keepdims=True), zeros]), lags, max(lags))


def log_det_sigma(params, pattern, present, past, nobs):
    numbers = np.unique(pattern[pattern > 0])
    errors = present - np.hstack((pattern[..., None] == numbers) @ params) @ past
    return np.linalg.slogdet(errors @ errors.T / nobs)[1]


@needs_shared
@pytest.mark.parametrize(
    ("file", "order"),
    [("lutkepohl/e1", 2), ("lutkepohl/e1", 8), ("multivariate/ETTh1", 12)],
)
def test_equals_statsmodels_on_real_levels(file, order):
    frame = pd.read_csv(SHARED / "data" / f"{file}.csv").select_dtypes("number")
    values = frame.to_numpy(float)
    fit, peer = wold.fit_var(frame, order), VAR(values).fit(order)
    assert_allclose(fit.ar, peer.coefs, rtol=1e-8)
    assert_allclose(fit.intercept, peer.intercept, rtol=1e-8)
    assert_allclose(fit.mean, peer.mean(), rtol=1e-8)
    assert_allclose(fit.sigma, peer.sigma_u_mle, rtol=1e-8)
    assert_allclose(fit.forecast(24).mean.T, peer.forecast(values, 24), rtol=1e-8)


def test_inference_equals_statsmodels_but_for_its_divisor(x):
    fit, peer = wold.fit_var(x, 2), VAR(x.T).fit(2)
    ratio = peer.df_resid / peer.nobs
    order = np.arange(3, 21).reshape(2, 3, 3).swapaxes(1, 2).ravel()
    assert_allclose(fit.cov[:18, :18], ratio * peer.cov_params()[np.ix_(order, order)])
    assert_allclose(fit.stderr**2, fit.cov.diagonal())
    assert_allclose(fit.psi(6), peer.ma_rep(6), atol=1e-12)
    assert_allclose(fit.forecast(6).stderr.T ** 2, ratio * peer.mse(6).diagonal(0, 1, 2))
    assert_allclose(fit.residuals(x.T, axis=0), np.vstack([np.full((2, 3), np.nan), peer.resid]))
    assert_allclose(fit.aic, -2 * peer.llf + 2 * (18 + 3 + 6))
    assert_allclose(fit.canonical_variances, np.linalg.eigvalsh(peer.sigma_u_mle)[::-1])
    assert_allclose(fit.mean_cov, fit.spectrum(0).real / 398)


@pytest.mark.parametrize("pattern", [None, np.arange(1, 9).reshape(2, 2, 2)])
def test_refinement_recovers_the_digits_that_cross_products_lose(pattern):
    x = np.random.default_rng(1).standard_normal((2, 2000)).cumsum(axis=1).cumsum(axis=1)
    present, past = design(x, [1, 2], 2)
    expected = np.linalg.lstsq(past.T, present.T, rcond=None)[0].T
    fit = wold.fit_var(x, 2, pattern=pattern)
    assert_allclose(np.hstack(fit.ar), expected, rtol=0, atol=1e-10)
    assert_allclose(fit.sigma, np.cov(present - expected @ past, bias=True), rtol=0, atol=1e-9)


@pytest.mark.parametrize("lags", [[7, 1], list(range(1, 20))])
def test_lists_of_lags_and_a_longer_presample(x, lags):
    fit = wold.fit_var(x, lags, presample=25)
    present, past = design(x, lags, 25)
    expected = np.linalg.lstsq(past.T, present.T, rcond=None)[0].T
    assert_allclose(np.hstack(fit.ar[np.array(lags) - 1]), expected, atol=1e-12)
    assert (fit.nobs, np.count_nonzero(fit.ar)) == (375, 9 * len(lags))
    step = fit.intercept + sum(matrix @ x[:, -k] for k, matrix in enumerate(fit.ar, 1))
    assert_allclose(fit.forecast(1).mean[:, 0], step)


@pytest.mark.parametrize("lags", [[1], [1, 2, 3, 4, 5], [2, 5]])
def test_yule_walker_is_the_regression_on_padded_series(x, lags):
    fit = wold.fit_var(x, lags, method="yule-walker")
    present, past = padded_design(x, lags)
    expected = np.linalg.lstsq(past.T, present.T, rcond=None)[0].T
    errors = present - expected @ past
    assert_allclose(np.hstack(fit.ar[np.array(lags) - 1]), expected, atol=1e-12)
    assert_allclose(fit.sigma, errors @ errors.T / 400)
    assert_allclose(fit.mean, x.mean(axis=1))


@pytest.mark.parametrize("method", ["least-squares", "yule-walker"])
def test_restricted_fit_is_a_generic_optimisers_minimum(x, method):
    x = x * [[1], [3], [0.2]]
    fit = wold.fit_var(x, [3, 1], pattern=TIED, method=method)
    data = design(x, [3, 1], 3) if method == "least-squares" else padded_design(x, [3, 1])
    best = minimize(log_det_sigma, np.zeros(6), (TIED, *data, fit.nobs), jac="3-point", tol=1e-9)
    assert_allclose(fit.log_total_variance, best.fun, rtol=0, atol=1e-11)
    assert_allclose(fit.params[:6], best.x, atol=1e-6)
    assert fit.ar[2, 0, 1] == fit.ar[2, 1, 0] == fit.params[1]
    assert fit.param_names[1] == "ar3[0,1]=ar3[1,0]"


def test_restricted_fit_finds_the_lowest_of_several_minima():
    pattern, several = np.array([[[1, 0], [0, 2]]]), 0
    grid = np.linspace(-4, 4, 161)
    for seed in range(150):
        rng = np.random.default_rng(seed)
        x = rng.standard_normal((2, 2)) @ rng.standard_normal((2, 7))
        present, past = design(x, [1], 1)
        a, b = (present[i] - grid[:, None] * past[i] for i in (0, 1))
        surface = np.outer((a * a).sum(axis=1), (b * b).sum(axis=1)) - (a @ b.T) ** 2
        profile = surface.min(axis=1)
        several += ((profile[1:-1] < profile[2:]) & (profile[1:-1] < profile[:-2])).sum() > 1
        assert wold.fit_var(x, 1, pattern=pattern).total_variance <= surface.min() / 36 * (1 + 1e-9)
    assert several


def test_a_pattern_can_fit_what_is_too_short_without_one(x):
    pattern = np.arange(1, 21)[:, None, None] * np.eye(3, dtype=int)
    assert wold.fit_var(x[:, :75], 20, pattern=pattern).params.shape == (23,)
    with pytest.raises(ValueError, match=r"too few values.*60 coefficients"):
        wold.fit_var(x[:, :75], 20)


@pytest.mark.parametrize(
    ("lags", "options"),
    [
        (0, {}),
        ([], {"method": "yule-walker"}),
        (0, {"pattern": []}),
        (1, {"pattern": np.zeros((1, 3, 3), int), "method": "yule-walker"}),
    ],
)
def test_no_coefficients(x, lags, options):
    fit = wold.fit_var(x, lags, **options)
    assert not fit.ar.any()
    assert_allclose(fit.sigma, np.cov(x, bias=True))
    assert_allclose(fit.params, x.mean(axis=1))
    assert_allclose(fit.cov, np.cov(x, bias=True) / 400)
    assert_allclose(fit.forecast(2).mean[:, 1], x.mean(axis=1))
    assert "mean[2]" in fit.summary()


@pytest.mark.parametrize(
    "fitter",
    [
        lambda x: wold.fit_var(x, 2),
        lambda x: wold.fit_var(x, 2, method="yule-walker"),
        lambda x: wold.fit_var(x, 1, pattern=[[[1, 2, 0], [0, 1, 3], [4, 0, 1]]]),
        lambda x: wold.auto_var(x, 5),
        lambda x: wold.fit_varma(x, (0, 1)),
    ],
)
def test_units_do_not_matter(x, fitter):
    unit = np.array([1e-12, 1e12, 1])
    plain, scaled = fitter(x), fitter(x * unit[:, None])
    assert_allclose(scaled.psi(3), plain.psi(3) * unit[:, None] / unit, rtol=1e-9)
    assert_allclose(scaled.sigma, plain.sigma * np.outer(unit, unit), rtol=1e-9)
    assert_allclose(scaled.params / scaled.stderr, plain.params / plain.stderr, rtol=1e-9)
    assert_allclose(scaled.forecast(3).mean, plain.forecast(3).mean * unit[:, None], rtol=1e-9)
    with mpmath.workdps(100):
        exact = mpmath.eigsy(mpmath.matrix(scaled.sigma.tolist()), eigvals_only=True)
    assert_allclose(scaled.canonical_variances, sorted(map(float, exact))[::-1], rtol=1e-9)


@pytest.mark.parametrize("criterion", ["aic", "bic"])
def test_order_is_the_one_statsmodels_chooses(simulate, criterion):
    for seed in range(8):
        x = simulate(70, AR, sigma=SIGMA, rng=seed)
        order = VAR(x.T).select_order(5).selected_orders[criterion]
        assert_allclose(wold.auto_var(x, 5, criterion=criterion).ar, wold.fit_var(x, order).ar)


def test_order_by_the_test_of_fit(simulate):
    for seed in range(8):
        x = simulate(90, AR, sigma=SIGMA, rng=seed)
        fits = [wold.fit_var(x, order, presample=4) for order in range(5)]
        passes = [wold.compare(fit, fits[4]).pvalue > 0.05 for fit in fits[:4]]
        assert wold.auto_var(x, 4, criterion="test").order == [*passes, True].index(True)


def test_an_explosive_fit_says_so():
    x = 1.05 ** np.arange(150) + np.random.default_rng(0).standard_normal(150)
    fit = wold.fit_var(x, 1)
    assert fit.status == wold.Status.BOUNDARY
    assert fit.forecast(1).mean > x[-1]
    with pytest.raises(ValueError, match="no spectrum"):
        fit.spectrum([0.1])


def test_result_is_frozen_named_and_keeps_no_data(x):
    frame = pd.DataFrame(x.T, columns=list("abc")).reindex(range(-2, 403))
    fit = pickle.loads(pickle.dumps(wold.fit_var(frame, 1)))
    assert len(pickle.dumps(fit)) < x.nbytes / 3
    assert fit.to_frame().parameter[1] == "ar1[a,b]"
    assert fit.forecast(2).sel("b").origin == 401
    assert_allclose(fit.residuals(frame)[:, 2:-3], fit.residuals(x))
    with pytest.raises(ValueError, match="in the same order"):
        fit.residuals(frame[list("bac")])
    with pytest.raises(ValueError, match="read-only"):
        fit.ar[0] = 0
    with pytest.raises(TypeError, match="jointly"):
        fit.sel("a")


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
def test_a_long_var_needs_little_memory_and_no_scipy():
    code = """if True:
        import re, sys, numpy as np, wold
        def kilobytes(name):
            return int(re.search(name + r":\\s*(\\d+)", open("/proc/self/status").read())[1])
        x = np.random.default_rng(0).standard_normal((10, 80_000))
        np.cumsum(x, axis=1, out=x)  # persistent, so that the refinement runs too
        before = kilobytes("VmRSS")
        wold.fit_var(x, 50).stderr
        assert "scipy" not in sys.modules
        print(kilobytes("VmHWM") - before)
    """
    assert int(subprocess.check_output([sys.executable, "-c", code])) < 100_000
