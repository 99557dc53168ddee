"""fit_arima(method="whittle") against a direct minimisation of the mean of I / M."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize
from support.dense import draw, inverse_root_radius
from support.spectra import lag

import wold

MODELS = [
    ([0.7], []),
    ([], [0.5]),
    ([0.5, 0.3], [0.6]),
    ([0.6], [-0.2, 0.5]),
    ([], [-0.98]),
    ([], [0.98]),
    ([0.3], [-0.97]),
    ([0.99], [0.3]),
]


@pytest.mark.filterwarnings("ignore:leakage")
@pytest.mark.parametrize("n", [128, 225, 1009])
@pytest.mark.parametrize(("ar", "ma"), MODELS)
def test_equals_a_direct_minimisation(ar, ma, n):
    x, p = draw(ar, ma, mean=3, n=n, seed=n), len(ar)
    power, z = abs(np.fft.fft(x)[1:]) ** 2 / n, lag(np.arange(1, n) / n)

    def mean_ratio(params):
        phi, theta = -params[:p], params[p:]
        if max(inverse_root_radius(phi), inverse_root_radius(theta)) > 1 + 1e-12:
            return np.inf
        gain = np.polyval([*phi[::-1], 1], z) / np.polyval([*theta[::-1], 1], z)
        return np.mean(power * abs(gain) ** 2)

    direct = optimize.minimize(
        mean_ratio, [*ar, *ma], method="Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-12}
    )
    fit = wold.fit_arima(x, (p, 0, len(ma)), method="whittle")
    on_circle = inverse_root_radius(fit.ma) > 1 - 1e-4
    assert fit.status is (wold.Status.BOUNDARY if on_circle else wold.Status.OK)
    excess = mean_ratio(fit.params[:-1]) / direct.fun - 1
    assert excess < 1e-8
    if excess > -1e-6:  # or else the direct search, from the true values, found a higher minimum
        assert_allclose(fit.params[:-1], direct.x, atol=1e-3)
    assert_allclose(fit.loglik, fit.model.loglik(x), rtol=1e-8)


def test_differences_are_taken_first():
    x = draw([0.5], [0.3], d=1, n=301, seed=0)
    fit = wold.fit_arima(x, (1, 1, 1), method="whittle")
    assert_allclose(
        fit.params, wold.fit_arima(np.diff(x), (1, 0, 1), method="whittle").params[:2], 1e-5
    )


def test_the_variances_of_the_paper():
    count, n = 10_000, 1000
    x = wold.Arima(ma=[0.5], sigma2=2).simulate((count, n), rng=0)
    fit = wold.fit_arima(x, (0, 0, 1), method="whittle", search="quick")
    assert_allclose(
        [fit.ma.var(), fit.sigma2.var()], [0.75 / n, 8 / n], rtol=3 * np.sqrt(2 / count)
    )


def test_a_list_of_lags_cannot_stand_for_an_order_past_the_limit():
    x = np.random.default_rng(0).standard_normal(600)
    with pytest.raises(ValueError, match="the highest order is 100"):
        wold.fit_arima(x, (0, 0, range(1, 102)), method="whittle")
    with pytest.raises(ValueError, match="takes no seasons, lists of lags"):
        wold.fit_arima(x, (0, 0, [1, 168]), method="whittle")
    assert wold.fit_arima(x, (0, 0, [1, 168])).param_names == ("ma1", "ma168", "mean")
