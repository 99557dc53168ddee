"""Fits to transformed series, and fitted values."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special, stats
from support.dense import DenseSeasonal, with_gaps

import wold
from wold import FitWarning, Status, auto_arima, fit_arima

SAVED = Path(__file__).with_name("saved") / "v2_boxcox.wold"


def growing(power, n=300, seed=0):
    """A series that rises from 1 to 100, and is Gaussian under this power."""
    top = special.boxcox(100, power)
    noise = wold.Arima(ar=[0.5], sigma2=(top / 150) ** 2).simulate(n, rng=seed)
    return special.inv_boxcox(np.linspace(top / 20, top, n) + noise, power)


@pytest.mark.parametrize("power", [-0.5, 0, 1e-9, 0.5, 1, 2])
def test_it_is_the_fit_of_the_transformed_series(power):
    x = with_gaps(growing(0.5), [7, 280])
    y, exog = special.boxcox(x, power), np.cos(np.arange(305.0))
    options = {"order": (1, 1, 0), "exog": exog[:290], "include_mean": True}
    fit, plain = fit_arima(x[:290], boxcox=power, **options), fit_arima(y[:290], **options)
    assert (fit.boxcox, plain.boxcox) == (power, None)
    assert_allclose([*fit.params, fit.loglik], [*plain.params, plain.loglik], rtol=1e-5)
    assert_allclose(
        fit.residuals(x, exog=exog[:300]), plain.residuals(y, exog=exog[:300]), atol=1e-4
    )
    ours = fit.update(x[290:], exog=exog[290:300]).forecast(5, exog=exog[300:])
    theirs = plain.update(y[290:], exog=exog[290:300]).forecast(5, exog=exog[300:])
    for one, other in [
        (fit.fitted(x, exog=exog[:300]), plain.fitted(y, exog=exog[:300])),
        (ours.mean, theirs.mean),
        (ours.interval(0.8), theirs.interval(0.8)),
        (ours.quantile([0.2, 0.7]), theirs.quantile([0.2, 0.7])),
        (np.minimum(ours.simulate(3, rng=0), 1e3), theirs.simulate(3, rng=0)),
    ]:
        assert_allclose(one, special.inv_boxcox(other, power), rtol=1e-5)
    assert_allclose(2 * ours.stderr, np.ptp(ours.quantile(stats.norm.cdf([-1, 1])), axis=0))


def test_auto_finds_the_peak_of_the_profile_likelihood():
    x = growing(0.4)
    powers = np.arange(0.2, 0.6, 0.005)
    fits = fit_arima(special.boxcox(x, powers[:, None]), (1, 1, 1), include_mean=True)
    profile = fits.loglik + (powers - 1) * np.log(x[1:]).sum()
    for unit in 1, 1e6:
        found = fit_arima(unit * x, (1, 1, 1), include_mean=True, boxcox="auto").boxcox
        assert found == pytest.approx(powers[profile.argmax()], abs=0.015)


def test_auto_gives_each_series_its_own_power():
    x = [growing(0), growing(0.5), growing(1), growing(0.5) - 20, np.full(20, 3.0), [], growing(0)]
    x[-1] = x[-1][::25]  # too short for the season
    with pytest.warns(FitWarning):
        fit = auto_arima(x, period=12, boxcox="auto", workers=2)
    assert_allclose(fit.boxcox, [0, 0.5, 1, 1, 1, np.nan, 0], atol=0.11)
    assert_array_equal(fit.to_frame(backend="pandas")["boxcox"], fit.boxcox)
    alone = auto_arima(x[1], period=12, boxcox="auto")
    assert_array_equal(alone.forecast(3).interval(), fit.forecast(3)[1].interval())
    assert f"boxcox={alone.boxcox}" in repr(alone)
    assert_allclose(fit.forecast(3).mean[4], 3)


def test_a_refit_keeps_or_chooses_powers():
    x = np.array([growing(0), growing(0.5)])
    earlier = fit_arima(x[:, :250], (1, 1, 0), boxcox="auto")
    refit = fit_arima(x, (1, 1, 0), start=earlier, boxcox=earlier.boxcox)
    assert_allclose(refit.loglik, fit_arima(x, (1, 1, 0), boxcox=earlier.boxcox).loglik, atol=1e-3)
    mixed = fit_arima(x, (1, 1, 0), start=earlier, boxcox=[0.9, np.nan])
    assert_allclose(mixed.boxcox, [0.9, 0.5], atol=0.1)
    with pytest.raises(ValueError, match="different samples"):
        wold.compare(fit_arima(x, (0, 1, 0)), refit)


def test_values_outside_the_domain_fail_only_their_series():
    x = np.tile(growing(0), (3, 1))
    x[1:, 5] = 0, -1
    for power, failed in (0, [0, 1, 1]), (0.5, [0, 0, 1]):
        with pytest.warns(FitWarning, match="boxcox cannot take it"):
            fit = fit_arima(x, (0, 1, 0), boxcox=power)
        assert_array_equal(fit.status == Status.NON_FINITE, failed)
        assert_array_equal(np.isnan(fit.forecast(2).simulate(2)).all(axis=(1, 2)), failed)
    for call in lambda: fit[0].update(-3.0), lambda: fit[0].fitted(x[2]):
        with pytest.raises(ValueError, match="boxcox cannot take it"):
            call()
    with pytest.raises(ValueError, match="3 models but x holds 2"):
        fit.fitted(x[:2])


def test_bounds_stop_at_the_ends_of_the_range():
    x = np.random.default_rng(0).poisson(1.0, 60)
    assert fit_arima(x, (0, 1, 0), boxcox=0.5).forecast(9).interval()[0][-1] == 0
    assert fit_arima(x + 1, (0, 1, 0), boxcox=-1).forecast(9).interval()[1][-1] == np.inf
    with pytest.raises(ValueError, match="NON_FINITE"):
        fit_arima(growing(0), (0, 1, 0), include_mean=True, boxcox=0).forecast(90_000)


def test_rounding_is_reported():
    with pytest.warns(FitWarning, match="change the units"):
        fit_arima(1e12 * growing(0), (0, 1, 0), boxcox=-1)


@pytest.mark.parametrize("boxcox", ["log", np.nan, np.inf, True, [0, 1], [[0]], {}])
def test_a_bad_power_is_named(boxcox):
    with pytest.raises((TypeError, ValueError), match="boxcox"):
        fit_arima([1.0, 2, 4, 3], (0, 0, 0), boxcox=boxcox)


def test_a_saved_fit_stays_on_the_original_scale(tmp_path):
    """The kept file has random walks with drift, of (1, 2, 8, 16, 64) by logarithms and roots."""
    with pytest.warns(FitWarning):
        fit = fit_arima(
            [[1, 2, 8, 16, 64]] * 2 + [[-1]], (0, 1, 0), include_mean=True, boxcox=[0, 0.5, 0]
        )
    fit.save(tmp_path / "fit.wold")
    for loaded in map(wold.load, [tmp_path / "fit.wold", SAVED]):
        assert_array_equal(loaded.boxcox, [0, 0.5, np.nan])
        assert_allclose(loaded.forecast(1).mean[:, 0], [64 * 64**0.25, 9.75**2, np.nan])
        assert_allclose(loaded[1].update(100).forecast(1).mean, 11.75**2)


def test_fitted_values_are_the_dense_predictions():
    pd = pytest.importorskip("pandas")
    x = with_gaps(wold.Arima(ar=[0.5], sma=[-0.5], D=1, period=4).simulate(60, rng=1), [30])
    fit = fit_arima(x, (1, 0, 0), seasonal_order=(0, 1, 1, 4))
    expected = x - DenseSeasonal.of(fit.model).residuals(x)
    assert_allclose(fit.fitted(x), expected)
    newest_first = pd.Series(x, pd.date_range("2020", periods=60))[::-1]
    assert_allclose(fit.fitted(newest_first), expected[::-1])
