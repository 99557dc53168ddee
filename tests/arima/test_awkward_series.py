"""Extreme scales, degenerate series, and bad series in a batch."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.dense import draw, inverse_root_radius

from wold import Arima, FitWarning, Status, fit_arima

may_not_converge = pytest.mark.filterwarnings("ignore:NOT_CONVERGED:wold.FitWarning")
each_model = pytest.mark.parametrize(
    ("order", "n"), [((2, 0, 1), 200), ((2, 0, 1), 10_000), ((1, 1, 2), 500), ((3, 0, 0), 60)]
)


def assert_same_coefficients(fit, expected):
    assert fit.status is expected.status
    assert_allclose([*fit.ar, *fit.ma], [*expected.ar, *expected.ma], rtol=0, atol=1e-4)


@each_model
@pytest.mark.parametrize("scale", [1e-100, 1e100, -1.0])
def test_scale_changes_only_the_units(order, n, scale):
    x = draw([0.5, 0.3], [0.4], order[1], n=n, seed=0)
    plain, scaled = fit_arima(x, order), fit_arima(x * scale, order)
    assert_same_coefficients(scaled, plain)
    assert scaled.sigma2 / scale**2 == pytest.approx(plain.sigma2)
    assert scaled.loglik + plain.nobs * np.log(abs(scale)) == pytest.approx(plain.loglik, abs=1e-5)
    assert_allclose(scaled.forecast(5).mean / scale, plain.forecast(5).mean, atol=1e-3)


@each_model
def test_a_huge_level_changes_only_the_level(order, n):
    x = draw([0.5, 0.3], [0.4], order[1], n=n, seed=0)
    level = 1e8 * x.std()
    plain, lifted = (fit_arima(y, order, include_mean=True) for y in (x, x + level))
    assert_same_coefficients(lifted, plain)
    assert_allclose(lifted.forecast(5).mean - level, plain.forecast(5).mean, atol=1e-3)


@pytest.mark.parametrize("value", [7, 0, 0.1, -1e100])
@pytest.mark.parametrize("order", [(0, 0, 0), (1, 0, 1), (2, 1, 2), (0, 2, 1)])
@pytest.mark.parametrize("include_mean", [True, False])
def test_a_constant_is_forecast_as_itself(value, order, include_mean):
    fit = fit_arima([value] * 20, order, include_mean=include_mean)
    assert fit.status is Status.CONSTANT
    assert fit.sigma2 == 0
    assert_allclose(fit.forecast(4).interval(), value, rtol=1e-14)


@pytest.mark.parametrize(("start", "slope"), [(3, 2), (0.1, -0.7), (1e6, 1e-3)])
@pytest.mark.parametrize(
    ("order", "include_mean"), [((0, 1, 0), True), ((1, 1, 1), True), ((1, 2, 1), False)]
)
def test_a_straight_line_is_continued(start, slope, order, include_mean):
    line = start + slope * np.arange(35)
    fit = fit_arima(line[:30], order, include_mean=include_mean)
    assert fit.status is Status.CONSTANT
    assert_allclose(fit.forecast(5).mean, line[30:], rtol=1e-12)


@may_not_converge
@pytest.mark.parametrize("seed", range(10))
def test_short_series_give_finite_forecasts(seed):
    integers = np.random.default_rng(seed).integers(0, 4, 10)
    for x, order in (draw(d=1, n=19, seed=seed), (0, 1, 5)), (integers, (2, 0, 2)):
        assert np.isfinite(fit_arima(x, order).forecast(10).interval()).all()


TIME = np.arange(200)
DEGENERATE = {
    "sine": np.sin(0.3 * TIME),
    "exploding": 1.1**TIME,
    "exploding with noise": draw([1.03], n=200, seed=0),
    "spike": 1.0 * (TIME == 77),
    "spike at the end": 1.0 * (TIME == 199),
    "alternating": (-1.0) ** TIME,
    "step": 1.0 * (TIME > 100),
    "parabola": TIME**2,
}


@may_not_converge
@pytest.mark.parametrize("x", DEGENERATE.values(), ids=DEGENERATE)
@pytest.mark.parametrize("order", [(1, 0, 0), (2, 0, 0), (0, 0, 2), (2, 0, 2), (3, 1, 3)])
def test_degenerate_series_get_an_honest_status(x, order):
    fit = fit_arima(x, order)
    assert fit.status in (Status.OK, Status.BOUNDARY, Status.NOT_CONVERGED)
    assert np.isfinite([*fit.params, fit.sigma2, fit.loglik]).all()
    assert np.isfinite(fit.forecast(10).interval()).all()
    assert np.isfinite(fit.residuals(x)[order[1] :]).all()
    if fit.status is Status.OK:
        assert not np.isnan(fit.cov).any()
        assert (fit.stderr > 0).all()
        assert max(inverse_root_radius(-fit.ar), inverse_root_radius(fit.ma)) < 1 - 0.99e-4


@may_not_converge
def test_a_sine_wave_is_continued_but_not_called_ok():
    fit = fit_arima(DEGENERATE["sine"][:190], (2, 0, 0))
    assert fit.status is not Status.OK
    assert_allclose(fit.forecast(10).mean, DEGENERATE["sine"][190:], atol=1e-3)


GOOD = [draw([0.6], [0.3], n=n, seed=n) for n in (90, 3000, 41)]
BAD = {
    "empty": ([], Status.TOO_SHORT),
    "two points": ([1.0, 2.0], Status.TOO_SHORT),
    "all NaN": ([np.nan] * 30, Status.TOO_SHORT),
    "infinity": ([*GOOD[0], -np.inf, 1.0], Status.NON_FINITE),
    "nearly all gaps": ([1.0, *[np.nan] * 30, 2.0], Status.TOO_SHORT),
}


def test_bad_series_leave_the_other_fits_unchanged():
    bad, statuses = zip(*BAD.values(), strict=True)
    batch = [GOOD[0], *map(np.array, bad), *GOOD[1:]]
    with pytest.warns(FitWarning, match="5 of 8 series gave no result") as caught:
        fit = fit_arima(batch, (1, 0, 1))
    assert [warning.filename for warning in caught] == [__file__]
    assert fit.status.tolist() == [Status.OK, *statuses, Status.OK, Status.OK]

    clean, good = fit_arima(GOOD, (1, 0, 1)), fit.status == Status.OK
    fields = ["ar", "ma", "mean", "sigma2", "loglik", "aic", "aicc", "bic", "stderr", "cov"]
    pairs = [(getattr(fit, name), getattr(clean, name)) for name in fields]
    pairs.append((fit.forecast(3).interval()[0], clean.forecast(3).interval()[0]))
    for ours, expected in pairs:
        assert_array_equal(ours[good], expected)
        assert np.isnan(ours[~good]).all()
    residuals = fit.residuals(batch)
    assert [np.isnan(row).all() for row in residuals] == (~good).tolist()


@pytest.mark.parametrize(("x", "status"), BAD.values(), ids=BAD)
def test_a_lone_bad_series_raises(x, status):
    with pytest.raises(ValueError, match=status.name):
        fit_arima(x, (1, 0, 1))


@pytest.mark.parametrize(("bad", "method"), [(np.inf, "exact"), (np.nan, "whittle")])
def test_a_bad_value_is_found_at_every_position(bad, method):
    batch = np.tile(GOOD[0], (88, 1))
    np.fill_diagonal(batch[:, 1:], bad)
    with pytest.warns(FitWarning, match="88 of 88"):
        status = fit_arima(batch, (1, 1, 0), method=method).status
    assert set(status) == {Status.MISSING if np.isnan(bad) else Status.NON_FINITE}


def test_a_gap_is_found_at_every_position():
    batch = np.tile(GOOD[0], (88, 1))
    np.fill_diagonal(batch[:, 1:], np.nan)
    fit = fit_arima(batch, (1, 1, 0))
    assert set(fit.status) == {Status.OK}
    assert set(fit.nobs) == {len(GOOD[0]) - 2}


def test_a_known_model_skips_bad_series():
    model, batch = Arima([0.6], [0.3]), [GOOD[0], np.array(BAD["infinity"][0]), np.empty(0)]
    with pytest.warns(FitWarning, match="2 of 3"):
        assert_array_equal(model.loglik(batch), [model.loglik(GOOD[0]), np.nan, np.nan])
    with pytest.warns(FitWarning, match="2 of 3"):
        forecast = model.forecast(batch, 2)
    assert forecast.status.tolist() == [Status.OK, Status.NON_FINITE, Status.TOO_SHORT]
    assert np.isnan(forecast.mean).tolist() == [[False, False], [True, True], [True, True]]


def test_a_batch_may_be_empty():
    fit = fit_arima(np.empty((0, 50)), (2, 0, 1))
    assert (fit.stderr.shape, fit.forecast(3).mean.shape) == ((0, 4), (0, 3))


@pytest.mark.filterwarnings("ignore::wold.FitWarning")
def test_a_perfect_fit_still_forecasts():
    fit = fit_arima((-1.0) ** np.arange(100), (3, 1, 2), include_mean=True)
    np.testing.assert_allclose(fit.forecast(2).mean, [1, -1], atol=1e-4)
