"""fit_whittle against a general optimiser, the paper's variances, and awkward input."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import optimize
from support.dense import draw
from support.spectra import ar1, arma11, lag, ma1, objective

import wold
from wold import Status, fit_whittle
from wold.whittle import arfima

TIGHT = {"xatol": 1e-9, "fatol": 1e-15}


def bloomfield(freq, params):
    return np.exp(params[0] * np.cos(2 * np.pi * freq) + params[1] * np.cos(4 * np.pi * freq))


@pytest.mark.parametrize("n", [64, 225, 499])
@pytest.mark.parametrize("spectrum", [arma11, bloomfield])
def test_equals_a_direct_minimisation(spectrum, n):
    x = draw([0.6], [0.4], mean=5, sigma2=3, n=n, seed=n)
    direct = optimize.minimize(
        lambda p: objective(x, spectrum, p), [0.6, 0.4], method="Nelder-Mead", options=TIGHT
    )
    fit = fit_whittle(x, spectrum, [0, 0])
    assert fit.status is Status.OK
    assert_allclose(fit.params, direct.x, atol=2e-6)
    assert_allclose(fit.sigma2, direct.fun, rtol=1e-11)
    assert_allclose(fit.scale, objective(x, spectrum, fit.params, normalise=False), rtol=1e-12)


def test_a_model_that_does_not_fit_still_converges():
    x = draw([1.2, -0.9], n=400, seed=0)
    direct = optimize.minimize_scalar(
        lambda t: objective(x, ma1, [t]), bounds=(0, 0.999), options={"xatol": 1e-10}
    )
    assert_allclose(fit_whittle(x, ma1, 0.0, bounds=[(-1, 1)]).params, direct.x, atol=1e-6)


def test_covariance_is_the_inverse_information():
    n = 300
    fit = fit_whittle(draw([0.6], [0.4], n=n, seed=1), arma11, [0, 0])
    z = lag(np.arange(1, n) / n)
    scores = 2 * np.real([z / (1 - fit.params[0] * z), z / (1 + fit.params[1] * z)])
    assert_allclose(fit.cov, 2 / n * np.linalg.inv(np.cov(scores, bias=True)), rtol=1e-7)
    assert_allclose(fit.stderr**2, fit.cov.diagonal())


def test_the_variances_of_the_paper():
    theta, sigma2, n, count = 0.5, 2.0, 1000, 2000
    x = wold.Arima(ma=[theta], sigma2=sigma2).simulate((count, n), rng=0)
    fit = fit_whittle(
        x, lambda f, p: 1 + p**2 + 2 * p * np.cos(2 * np.pi * f), [0.0], vectorized=True
    )
    three_errors = 3 * np.sqrt(2 / count)
    assert_allclose(fit.params.var(), (1 - theta**2) / n, rtol=three_errors)
    assert_allclose(fit.sigma2.var(), 2 * sigma2**2 / n, rtol=three_errors)
    assert_allclose(fit.cov.mean(), (1 - theta**2) / n, rtol=0.01)
    assert_allclose(np.mean(fit.sigma2_stderr**2), 2 * sigma2**2 / n, rtol=0.01)
    assert abs(np.corrcoef(fit.params[:, 0], fit.sigma2)[0, 1]) < 3 / np.sqrt(count)

    # The estimate from the first autocorrelation varies 3.6 times as much, not the printed 3.8.
    r = (x[:, 1:] * x[:, :-1]).sum(axis=1) / (x * x).sum(axis=1)
    slope = (1 - theta**2) / (1 + theta**2) ** 2
    assert_allclose(r.var() / slope**2 / fit.params.var(), 3.6, rtol=0.1)


def test_batches_equal_lone_fits_however_they_are_run(capsys):
    series = [draw([0.5], [0.3], n=n, seed=i) for i, n in enumerate([90, 131, 90, 400, 131])]
    series[1] = np.r_[np.nan, series[1], np.nan, np.nan]
    lone = [fit_whittle(x, arma11, [0, 0]) for x in series]
    for vectorized in False, True:
        batch = fit_whittle(series, arma11, [0, 0], vectorized=vectorized)
        assert_array_equal(batch.nobs, [90, 131, 90, 400, 131])
        for field in "params", "cov", "sigma2":
            assert_allclose(getattr(batch, field), [getattr(f, field) for f in lone], rtol=1e-6)
    threaded = fit_whittle(series, arma11, [0, 0], vectorized=True, workers=3, progress=True)
    assert_array_equal(threaded.params, batch.params)
    assert_array_equal(threaded.cov, batch.cov)
    assert "5/5 series" in capsys.readouterr().err


@pytest.mark.parametrize("taper", [0, 0.1])
@pytest.mark.parametrize(("spectrum", "start"), [(arma11, [0, 0]), (arfima(1, 0), None)])
def test_a_result_does_not_depend_on_the_lengths_beside_it(spectrum, start, taper):
    series = [draw([0.5], [0.3], n=n, seed=n) for n in (200, 61, 62, 333, 61, 150)]
    batch = fit_whittle(series, spectrum, start, vectorized=True, taper=taper)
    for fit, x in zip(batch, series, strict=True):
        lone = fit_whittle(x, spectrum, start, vectorized=True, taper=taper)
        assert fit.status is lone.status
        assert_allclose([*fit.params, fit.sigma2], [*lone.params, lone.sigma2], atol=1e-8)
        assert_allclose(fit.cov, lone.cov, rtol=1e-7)
    held = fit_whittle(series[-1:], arfima(0, 0), bounds=[(0, 0)], taper=taper)
    assert wold.compare(held, batch[-1:]).df == 2  # it knows the sample, however it was padded


def test_each_length_costs_few_calls_at_its_own_frequencies():
    lengths, seen = range(100, 140), []

    def counted(freq, params):
        seen.append(round(1 / freq[0]))
        assert_allclose(freq, np.fft.rfftfreq(seen[-1])[1:])
        return arma11(freq, params)

    series = [draw([0.6], [0.3], n=n, seed=n) for n in lengths]
    fit_whittle(series, counted, [0, 0], vectorized=True)
    assert set(seen) == set(lengths)
    assert len(seen) < 15 * len(lengths)


def test_vectorized_calls_do_not_grow_with_the_batch():
    calls = []

    def counted(freq, params):
        calls.append(len(params))
        return arma11(freq, params)

    fit_whittle(wold.Arima(ar=[0.6]).simulate((300, 100), rng=0), counted, [0, 0], vectorized=True)
    assert max(calls) == 300
    assert len(calls) < 600


def test_each_series_can_have_its_own_start():
    x = np.tile(draw(ma=[0.5], n=500, seed=0), (3, 1))
    with pytest.warns(wold.FitWarning, match="1 NON_FINITE"):
        fit = fit_whittle(x, ma1, [[0.3], [3.0], [np.nan]])
    assert_allclose(fit.params[0] * fit.params[1], 1, rtol=1e-5)
    assert_allclose(fit.sigma2[0], fit.sigma2[1])


def test_bounds_hold_and_the_spectrum_never_sees_beyond_them():
    x = draw([0.7], [0.3], n=500, seed=2)

    def guarded(freq, params):
        assert -0.2 <= params[0] <= 0.5
        assert params[1] >= 0
        return arma11(freq, params)

    fit = fit_whittle(x, guarded, [-0.2, 0], bounds=[(-0.2, 0.5), (0, None)])
    direct = optimize.minimize_scalar(lambda t: objective(x, arma11, [0.5, t]), (0.2, 0.4))
    assert fit.status is Status.BOUNDARY
    assert fit.params[0] == 0.5
    assert_allclose(fit.params[1], direct.x, atol=1e-6)
    assert np.isnan(fit.stderr[0])

    held = fit_whittle(x, guarded, [0.5, 0], bounds=optimize.Bounds([0.5, 0], [0.5, 1]))
    assert held.status is Status.OK
    assert_allclose(held.params, fit.params, atol=1e-6)
    assert_allclose(held.stderr, [0, fit.stderr[1]], rtol=1e-5)


def test_the_factor_of_the_spectrum_does_not_matter():
    x = draw([0.7], n=500, seed=3)
    plain = fit_whittle(x, ar1, [0])
    scaled = fit_whittle(x, lambda f, p: 1e30 * np.exp(5 * p[0]) * ar1(f, p), [0])
    free = fit_whittle(x, lambda f, p: p[1] * ar1(f, p), [0, 3])
    for fit in scaled, free:
        assert fit.status is Status.OK
        assert_allclose(
            [fit.params[0], fit.stderr[0], fit.sigma2],
            [plain.params[0], plain.stderr[0], plain.sigma2],
            rtol=1e-5,
        )
    assert free.stderr[1] == np.inf


@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_parameters_in_any_units(unit):
    x = draw([0.7], n=500, seed=3)
    plain, fit = fit_whittle(x, ar1, [0]), fit_whittle(x, lambda f, p: ar1(f, p / unit), [0])
    assert_allclose([fit.params / unit, fit.stderr / unit], [plain.params, plain.stderr], rtol=1e-5)


def test_series_in_any_units():
    units = np.array([1, 1e-200, 1e-100, 1e100, 1e200])
    fit = fit_whittle(units[:, None] * draw([0.7], n=200, seed=4), ar1, [0])
    assert_allclose(fit.params, fit.params[0, 0], rtol=1e-6)
    assert_allclose(fit.sigma2 / fit.sigma2[0], [1, 0, 1e-200, 1e200, np.inf], rtol=1e-10)


def test_a_root_near_the_circle_is_not_jumped():
    x = wold.Arima(ar=[0.97]).simulate((20, 2000), rng=0)
    assert_allclose(fit_whittle(x, ar1, [0.5]).params, 0.97, atol=0.025)


def test_nan_marks_what_the_spectrum_does_not_allow():
    x = draw([0.9], n=300, seed=0)

    def limited(limit):
        return lambda f, p: ar1(f, p) if p[0] < limit else np.nan

    plain = fit_whittle(x, ar1, [0])
    assert_allclose(fit_whittle(x, limited(plain.params[0] + 1e-3), [0]).params, plain.params, 1e-5)
    with pytest.warns(wold.FitWarning, match="NOT_CONVERGED.*bounds"):
        assert_allclose(fit_whittle(x, limited(0.5), [0]).params, 0.5, atol=1e-6)


def test_white_noise_needs_no_parameters():
    x = draw(n=50, seed=0)
    fit = fit_whittle(x, lambda f, p: 1, [])
    assert fit.cov.shape == (0, 0)
    assert_allclose(fit.sigma2, x.var(ddof=1))


def test_bad_series_do_not_stop_a_batch():
    good = draw([0.5], n=100, seed=0)
    bad = [np.full(50, 0.1), good[:3], [], np.r_[good, np.inf], np.r_[good, np.nan, good]]
    with pytest.warns(wold.FitWarning, match="4 of 6 series gave no result") as caught:
        fit = fit_whittle([good, *bad], ar1, [0.1])
    assert len(caught) == 1
    expected = "OK CONSTANT TOO_SHORT TOO_SHORT NON_FINITE MISSING"
    assert [Status(code).name for code in fit.status] == expected.split()
    assert_array_equal(fit.params[:2, 0], [fit_whittle(good, ar1, [0.1]).params[0], 0.1])
    assert fit.sigma2[1] == 0
    assert np.isnan([fit.params[2:, 0], fit.stderr[2:, 0], fit.sigma2[2:], fit.scale[2:]]).all()
    with pytest.raises(ValueError, match=r"TOO_SHORT.*at least 4"):
        fit_whittle(good[:3], ar1, [0.1])
    assert fit_whittle(np.empty((0, 10)), ar1, [0.1]).params.shape == (0, 1)


@pytest.mark.parametrize(
    ("spectrum", "options", "error", "message"),
    [
        ("ar1", {}, TypeError, "must be a function"),
        (ar1, {"start": None}, TypeError, "start is needed"),
        (ar1, {"start": [np.nan]}, ValueError, "start must be finite"),
        (ar1, {"start": np.zeros((2, 1))}, ValueError, r"\(1, parameters\)"),
        (ar1, {"bounds": (-1, 1)}, TypeError, "a pair"),
        (ar1, {"bounds": [(0, 1)] * 2}, ValueError, "2 pairs"),
        (ar1, {"bounds": [(1, 0)]}, ValueError, "allow no value"),
        (ar1, {"bounds": [(0.5, 1)]}, ValueError, "outside its bounds"),
        (ar1, {"vectorized": True}, ValueError, "rows of params"),
        (ar1, {"workers": 0}, ValueError, "workers"),
        (arfima(1, 0), {}, ValueError, r"\('d', 'ar1'\), but 1 were given"),
        (lambda f, p: f[1:], {}, ValueError, "returned shape"),
        (lambda f, p: None, {}, TypeError, "must return numbers"),
        (lambda f, p: lag(f), {}, ValueError, "complex"),
        (lambda f, p: 0.25 - f, {}, ValueError, "0.0 at frequency 0.25"),
    ],
)
def test_mistakes_are_named(spectrum, options, error, message):
    with pytest.raises(error, match=message):
        fit_whittle(draw(n=40, seed=0), spectrum, **{"start": [0.1], **options})


def test_the_result_is_labelled_and_keeps_no_function():
    frame = pd.DataFrame({name: draw([0.5], n=200, seed=i) for i, name in enumerate("ab")})
    fit = pickle.loads(pickle.dumps(fit_whittle(frame, lambda f, p: 2 * ar1(f, p), [0])))
    table = fit.to_frame()
    assert list(table["series"]) == ["a", "b"]
    assert_array_equal(table[["param0", "param0_stderr"]], np.hstack([fit.params, fit.stderr]))
    assert f"{fit.stderr[1, 0]:.6g}" in fit.sel("b").summary()
    assert f"{fit.sigma2[1]:.6g}" in fit.summary()
    assert f"param0={fit.params[0, 0]:.5g}" in repr(fit[0])


def test_a_series_that_varies_only_by_rounding_is_constant():
    x = np.where(np.arange(101) % 3, 0.1, np.nextafter(0.1, 1))
    fit = wold.fit_whittle([x, x * 1e300, x * 1e-300], wold.whittle.arfima(0, 0))
    assert fit.status.tolist() == [wold.Status.CONSTANT] * 3
