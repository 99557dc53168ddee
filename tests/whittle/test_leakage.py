"""Tapers, and the warning that a fit needed one."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats
from support.dense import draw
from support.shared_data import SHARED, needs_shared
from support.spectra import ar1, lag

import wold
from wold.whittle import arfima

STEEP = [2.7607, -3.8106, 2.6535, -0.9238]


def by_spectrum(x, p, q=0, **options):
    bounds = [(0, 0)] + [(None, None)] * (p + q)
    return wold.fit_whittle(x, arfima(p, q), np.zeros(1 + p + q), bounds=bounds, **options)


def by_arima(x, p, q=0):
    return wold.fit_arima(x, (p, 0, q), method="whittle")


@needs_shared
def test_box_and_jenkins_series_c():
    x = np.loadtxt(SHARED / "data/box_jenkins/seriesc.csv", delimiter=",", skiprows=1, usecols=-1)
    with pytest.warns(wold.FitWarning, match="leakage.*taper=0.1"):
        by_spectrum(x, 2)
    with pytest.warns(wold.FitWarning, match='leakage.*method="exact"'):
        by_arima(x, 2)
    tapered = by_spectrum(x, 2, taper=0.1)
    assert (np.abs(tapered.params[1:] - wold.fit_arima(x, (2, 0, 0)).ar) < tapered.stderr[1:]).all()
    by_arima(np.diff(x), 1)


def test_a_taper_mends_a_steep_spectrum():
    x = wold.Arima(STEEP).simulate((40, 500), rng=0)
    fit = by_spectrum(x, 4, taper=0.1)
    assert np.mean(np.abs(fit.params[:, 1:] - STEEP) < 1.96 * fit.stderr[:, 1:]) > 0.85
    assert np.median(fit.sigma2) == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize("fit", [by_spectrum, by_arima])
@pytest.mark.parametrize(
    ("other", "also"),
    [(draw(n=300, seed=1), ""), ([1.0, 2.0], "TOO_SHORT"), ([*range(50), np.inf], "NON_FINITE")],
)
def test_one_warning_names_the_series(fit, other, also):
    x = wold.Panel([other, draw(STEEP, n=300, seed=0)], names=["other", "steep"])
    pattern = rf"(?s){also}.*leakage.* 1 of 2 series \(first: 'steep'\)"
    with pytest.warns(wold.FitWarning, match=pattern) as caught:
        fit(x, 4)
    assert len(caught) == 1
    assert caught[0].filename == __file__


def test_leakage_is_seen_after_differences_and_padding():
    x = np.r_[np.nan, draw(STEEP, n=300, seed=0).cumsum(), np.nan]
    with pytest.warns(wold.FitWarning, match="leakage"):
        wold.fit_arima(x, (4, 1, 0), method="whittle")


@pytest.mark.parametrize("fit", [by_spectrum, by_arima])
@pytest.mark.parametrize(
    ("ar", "ma", "n"), [([0.5], [], 50), ([0.6], [0.3], 200), ([0.9], [], 500)]
)
def test_well_behaved_series_raise_no_alarm(fit, ar, ma, n):
    with warnings.catch_warnings(action="error"):
        fit(wold.Arima(ar, ma).simulate((100, n), rng=3), len(ar), len(ma))


@pytest.mark.parametrize("n", [100, 257])
def test_a_tapered_fit_is_a_direct_minimisation(n):
    x, rise = draw([0.6], n=n, seed=n, mean=4), int(0.2 * n)
    bell = np.sin(np.pi / 2 * (np.arange(rise) + 0.5) / rise) ** 2
    h = np.r_[bell, np.ones(n - 2 * rise), bell[::-1]]
    power, z = np.abs(np.fft.fft(h * (x - x.mean()))[1:]) ** 2 / (h @ h), lag(np.arange(1, n) / n)

    def sigma2(ar):
        gain = np.abs(1 - ar * z) ** 2
        return np.mean(power * gain) / np.exp(np.log(gain).mean())

    direct = optimize.minimize_scalar(sigma2, (0, 0.5))
    fit = wold.fit_whittle(x, ar1, [0], taper=0.2)
    assert_allclose([fit.params[0], fit.sigma2], [direct.x, direct.fun], rtol=1e-6)
    information = np.var(2 * np.real(z / (1 - direct.x * z))) / 2
    assert_allclose(fit.cov.item(), np.sum(h**4) / (h @ h) ** 2 / information, rtol=1e-5)


def test_errors_and_the_test_of_fit_allow_for_the_taper():
    x = wold.Arima([0.5]).simulate((600, 400), rng=0)
    small, large = (by_spectrum(x, p, taper=0.5) for p in (1, 2))
    assert_allclose(small.params[:, 1].std(), small.stderr[:, 1].mean(), rtol=0.1)
    assert_allclose(small.sigma2.std(), small.sigma2_stderr.mean(), rtol=0.1)
    assert stats.kstest(wold.compare(small, large).pvalue, "uniform").pvalue > 0.01
    with pytest.raises(ValueError, match=r"tapers 0 and 0\.5"):
        wold.compare(by_spectrum(x[0], 1), large[0])


def test_a_matrix_spectrum():
    def spectrum(freq, params):
        return arfima(2, 0)(freq, [0, *params])[:, None, None] * np.eye(2)

    x = wold.Arima([1.9, -0.91]).simulate((2, 400), rng=0)
    with pytest.warns(wold.FitWarning, match="leakage"):
        wold.fit_whittle(x, spectrum, [1, -0.5])
    assert_allclose(
        wold.fit_whittle(x, spectrum, [1, -0.5], taper=0.1).params, [1.9, -0.91], atol=0.06
    )


@pytest.mark.parametrize(
    ("taper", "error"), [(0.6, ValueError), (np.nan, ValueError), (True, TypeError)]
)
def test_mistakes(taper, error):
    with pytest.raises(error, match="taper"):
        wold.fit_whittle(draw(n=40, seed=0), ar1, [0], taper=taper)
