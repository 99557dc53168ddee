"""ARFIMA and AR-plus-noise spectra, on series drawn without them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, special
from support.dense import draw, inverse_root_radius
from support.spectra import lag, objective

import wold
from wold import Status, fit_whittle
from wold.whittle import ar_plus_noise, arfima


def fractional_noise(d, shape, seed):
    """Draw exactly, from Hosking's autocovariances."""
    lags = np.arange(1, shape[-1])
    variance = special.gamma(1 - 2 * d) / special.gamma(1 - d) ** 2
    acovf = variance * np.cumprod(np.r_[1, (lags - 1 + d) / (lags - d)])
    root = linalg.cholesky(linalg.toeplitz(acovf))
    return np.random.default_rng(seed).standard_normal(shape) @ root


def test_values():
    freq = np.linspace(0.01, 0.5, 9)
    arma = wold.Arima(ar=[0.5, -0.3], ma=[0.4]).spectrum(freq)
    expected = [arma * abs(1 - lag(freq)) ** -0.6, arma]
    assert_allclose(arfima(2, 1)(freq, [[0.3, 0.5, -0.3, 0.4], [0, 0.5, -0.3, 0.4]]), expected)
    signal = wold.Arima(ar=[0.5, -0.3]).spectrum(freq)
    assert_allclose(ar_plus_noise(2)(freq, [0.5, -0.3, 2]), signal + 2)
    assert arfima(0, 0)(0, 0.3) == np.inf
    with pytest.raises(ValueError, match="p must be at least 1"):
        ar_plus_noise(0)


@pytest.mark.parametrize("d", [-0.3, 0.35])
def test_memory_is_recovered_with_its_standard_error(d):
    fit = fit_whittle(fractional_noise(d, (600, 1000), seed=0), arfima(0, 0))
    assert abs(fit.params.mean() - d) < 0.005
    assert_allclose(fit.params.std(), fit.stderr.mean(), rtol=0.09)
    assert_allclose(fit.sigma2.mean(), 1, atol=0.01)


def test_memory_does_not_stand_in_for_an_autoregression():
    x = wold.Arima(ar=[0.9]).simulate((60, 500), rng=0)
    own, informed = fit_whittle(x, arfima(1, 0)), fit_whittle(x, arfima(1, 0), [0, 0.9])
    assert (own.sigma2 <= informed.sigma2 * (1 + 1e-10)).all()


@pytest.mark.parametrize("ar", [[-0.8], [1.2, -0.7]])
def test_signal_and_noise_are_separated(ar):
    rng = np.random.default_rng(0)
    x = wold.Arima(ar=ar, sigma2=2).simulate((200, 2000), rng) + rng.standard_normal((200, 2000))
    fit = fit_whittle(x, ar_plus_noise(len(ar)))
    assert (fit.status == Status.OK).all()
    assert_allclose(np.median(fit.params, axis=0), [*ar, 0.5], atol=0.025)
    assert_allclose(fit.params.std(axis=0), fit.stderr.mean(axis=0), rtol=0.15)
    assert_allclose(fit.scale.mean(), 2, rtol=0.02)


def test_no_noise_is_on_the_boundary():
    fit = fit_whittle(draw([0.6], [0.4], n=500, seed=0), ar_plus_noise(1))
    assert fit.status is Status.BOUNDARY
    assert fit.params[1] == 0
    assert list(np.isnan(fit.stderr)) == [False, True]


@pytest.mark.parametrize(
    ("spectrum", "start", "ar"),
    [
        (arfima(2, 1), [0, 1.7, -1.5, 2.5], slice(1, 3)),
        (ar_plus_noise(2), [1.7, -1.5, 1], slice(2)),
    ],
)
def test_estimates_are_stationary_from_any_start(spectrum, start, ar):
    x = draw([1.2, -0.7], n=3000, seed=0) + draw(n=3000, seed=1)
    fit = fit_whittle(x, spectrum, start)
    assert inverse_root_radius(-fit.params[ar]) < 1
    assert_allclose(fit.params, fit_whittle(x, spectrum).params, atol=1e-4)
    assert_allclose(fit.sigma2, objective(x, spectrum, fit.params))


def test_a_unit_root_is_on_the_boundary():
    x = wold.Arima(ma=[-1]).simulate((60, 300), rng=0)
    fit = fit_whittle(x, arfima(0, 1), bounds=[(0, 0), (None, None)])
    on_circle = fit.params[:, 1] < -0.9999
    assert on_circle.any()
    assert (fit.params[:, 1] >= -1).all()
    assert (fit.status == np.where(on_circle, Status.BOUNDARY, Status.OK)).all()
    assert (np.isnan(fit.stderr[:, 1]) == on_circle).all()
