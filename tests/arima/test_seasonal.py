"""Seasonal models: their properties, their standard errors, and published fits."""

from dataclasses import asdict

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, signal
from support.dense import DenseSeasonal, with_gaps
from support.shared_data import SHARED, needs_shared, reference_rows

from wold import Arima, FitWarning, Status, fit_arima

DENSE = DenseSeasonal([0.5, -0.2], [0.3], 1, [0.5], [-0.3, 0.2], 1, 4, mean=0.2, sigma2=2.0)
MODEL = Arima(**asdict(DENSE))
AIRLINE = {"order": (0, 1, 1), "seasonal_order": (0, 1, 1, 12)}


def information_by_quadrature(model):
    z, gradients = np.exp(-2j * np.pi * np.arange(2**14) / 2**14), []
    for name, sign in {"ar": -1, "ma": 1, "sar": -1, "sma": 1}.items():
        c, step = getattr(model, name), model.period if name.startswith("s") else 1
        powers = z ** (step * np.arange(1, len(c) + 1))[:, None]
        gradients.append(2 * (powers / (1 + sign * c @ powers)).real)
    gradient = np.vstack(gradients)
    return 0.5 * gradient @ gradient.T / len(z)


def test_acovf_psi_spectrum_and_information():
    assert_allclose(MODEL.acovf(40), DENSE.acovf(40), atol=1e-12)
    psi = signal.lfilter(DENSE.theta, np.convolve(DENSE.phi, DENSE.delta), np.arange(41) == 0)
    assert_allclose(MODEL.psi(40), psi, atol=1e-10)
    freq, response = signal.freqz(DENSE.theta, DENSE.phi, 50, fs=1)
    assert_allclose(MODEL.spectrum(freq), DENSE.sigma2 * abs(response) ** 2)
    assert_allclose(MODEL.information(), information_by_quadrature(MODEL), atol=1e-10)


def test_simulated_differences_are_stationary_from_the_start():
    count, n = 40_000, 14
    w = signal.lfilter(DENSE.delta, [1], MODEL.simulate((count, n), rng=0))
    root = linalg.cholesky(linalg.toeplitz(DENSE.acovf(n - 1)), lower=True)
    white = linalg.solve_triangular(root, (w - DENSE.mean).T, lower=True)
    assert_allclose(white.mean(axis=1), 0, atol=4 / np.sqrt(count))
    assert_allclose(np.cov(white), np.eye(n), atol=5 / np.sqrt(count))


@pytest.mark.parametrize("period", [2, 12, 168])
@pytest.mark.parametrize("p", [1, [1, 3]], ids=str)
def test_standard_errors_invert_the_information(p, period):
    x = DenseSeasonal([0.6], [0.3], 0, [0.5], [0.3], 0, period).draw(3000, period)
    fit = fit_arima(x, (p, 0, 1), seasonal_order=(1, 0, 1, period), include_mean=False)
    free = np.r_[fit.ar, fit.ma, fit.sar, fit.sma] != 0
    cov = np.linalg.inv(information_by_quadrature(fit.model)[free][:, free]) / fit.nobs
    assert_allclose(fit.cov, cov, rtol=1e-6, atol=1e-12)
    assert_allclose(fit.stderr**2, cov.diagonal(), rtol=1e-6)


def test_a_period_of_1440():
    model = Arima(ma=[-0.4], d=1, sma=[-0.6], D=1, period=1440)
    x = model.simulate(20_000, rng=0)
    fit = fit_arima(x, (0, 1, 1), seasonal_order=(0, 1, 1, 1440))
    assert_allclose(fit.params, [-0.4, -0.6], atol=0.03)
    assert fit.loglik >= model.loglik(x)


def test_a_fixed_season_puts_only_that_factor_on_the_boundary():
    x = np.random.default_rng(0).standard_normal((10, 240)).cumsum(axis=1) + np.arange(240) % 12
    fit = fit_arima(x, **AIRLINE)
    on_circle = fit.status == Status.BOUNDARY
    assert on_circle.sum() >= 3  # the estimate is exactly -1 about two times in three
    assert np.isnan(fit.stderr).tolist() == [[False, flag] for flag in on_circle]


def test_a_repeating_series_is_continued():
    x = np.tile(np.arange(12.0) ** 2, 6)
    fit = fit_arima(with_gaps(x[:60], [3, 40]), **AIRLINE)
    assert fit.status is Status.CONSTANT
    assert_allclose(fit.forecast(12).mean, x[60:], atol=1e-9)


def test_short_series_and_seasons_never_observed_have_no_result():
    x = MODEL.simulate(96, rng=1)
    with pytest.raises(ValueError, match=r"\(0,1,1\)\[12\] needs at least 16"):
        fit_arima(x[:15], **AIRLINE)
    with pytest.warns(FitWarning, match="never observed"):
        fit = fit_arima([x, with_gaps(x, range(5, 96, 12))], **AIRLINE)
    assert fit.status[1] == Status.MISSING
    assert fit.loglik[0] == fit_arima(x, **AIRLINE).loglik


@needs_shared
def test_the_airline_model_of_box_and_jenkins():
    path = SHARED / "data" / "box_jenkins" / "seriesg.csv"
    fit = fit_arima(np.log(np.loadtxt(path, delimiter=",", skiprows=1, usecols=-1)), **AIRLINE)
    assert_allclose(fit.params, [-0.4018, -0.5569], atol=1e-4)
    assert fit.loglik == pytest.approx(244.70, abs=0.005)


@needs_shared
def test_the_seasonal_reference_fits_are_reached():
    rows = reference_rows(seasonal=True)
    found = {row: fit_arima(row.x, row.order, seasonal_order=row.seasonal_order) for row in rows}
    assert [row.label for row in rows if found[row].loglik < row.peer_best - 0.01] == []
    assert np.mean([found[row].loglik >= row.best_known - 0.01 for row in rows]) >= 0.95
