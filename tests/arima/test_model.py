"""A known model's weights, spectrum, information and simulations."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import linalg, signal
from support.dense import Dense

from wold import Arima

MODELS = {
    "white noise": ([], []),
    "AR(2)": ([0.5, -0.6], []),
    "MA(2)": ([], [0.4, -0.3]),
    "p > q": ([0.5, 0.3, -0.2], [0.4]),
    "q > p": ([0.95], [0.5, 0, 0, 0.2, 0, -0.1]),
}
each_model = pytest.mark.parametrize(("ar", "ma"), MODELS.values(), ids=MODELS)


@each_model
@pytest.mark.parametrize("d", [0, 1, 2])
def test_psi_is_the_impulse_response(ar, ma, d):
    denominator = np.convolve([1, *-np.array(ar)], np.poly(np.ones(d)))
    expected = signal.lfilter([1, *ma], denominator, signal.unit_impulse(31))
    for nlags in 0, 1, 30:
        assert_allclose(Arima(ar, ma, d=d).psi(nlags), expected[: nlags + 1], atol=1e-12)


@each_model
def test_spectrum_is_the_fourier_transform_of_the_autocovariances(ar, ma):
    freq, gamma = np.linspace(0, 0.5, 11), Dense(ar, ma, sigma2=3).acovf(800)
    expected = 2 * np.cos(2 * np.pi * np.outer(freq, np.arange(801))) @ gamma - gamma[0]
    model = Arima(ar, ma, d=1, sigma2=3)
    assert_allclose(model.spectrum(freq), expected, rtol=1e-9)
    assert model.spectrum(freq[3]) == pytest.approx(expected[3])


@each_model
def test_information_is_its_definition(ar, ma, information_by_quadrature):
    expected = information_by_quadrature(ar, ma)
    found = Arima(ar, ma, sigma2=3).information()
    assert found.shape == expected.shape
    assert_allclose(found, expected, atol=1e-9)


@pytest.mark.parametrize("ma", [-1.0, 2.0])
def test_information_needs_an_invertible_model(ma):
    assert np.isnan(Arima([0.5], [ma]).information()).all()


@pytest.mark.parametrize(
    ("ar", "ma"), [*MODELS.values(), ([0.9999], [0.5]), ([0.5, 0.3], [-2.5, 1]), ([0.5], [-0.5])]
)
@pytest.mark.parametrize("n", [1, 2, 9])
def test_simulation_starts_in_the_stationary_distribution(ar, ma, n):
    count = 20_000
    x = Arima(ar, ma, mean=5, sigma2=3).simulate((count, n), rng=0)
    root = linalg.cholesky(linalg.toeplitz(Dense(ar, ma, sigma2=3).acovf(n - 1)), lower=True)
    white = linalg.solve_triangular(root, (x - 5).T, lower=True)
    assert_allclose(white.mean(axis=1), 0, atol=4.5 / np.sqrt(count))
    assert_allclose(white @ white.T / count, np.eye(n), atol=4.5 * np.sqrt(2 / count))


@pytest.mark.parametrize("d", [1, 2])
def test_simulation_sums_its_differences_from_zero(d):
    w, x = (Arima([0.5], [0.4], d=k, mean=2).simulate(50, rng=1) for k in (0, d))
    assert_allclose(np.diff(np.r_[np.zeros(d), x], d), w, atol=1e-10)


@pytest.mark.parametrize("shape", [(7,), (3, 7), (2, 3, 7), (0, 7), (3, 0)])
def test_simulation_has_the_shape_asked_for_and_follows_the_seed(shape):
    model = Arima([0.5], [0.4])
    x = model.simulate(shape, rng=3)
    assert x.shape == shape
    assert_array_equal(x, model.simulate(shape, rng=np.random.default_rng(3)))
    assert (x != model.simulate(shape, rng=4)).all()


X = np.random.default_rng(0).standard_normal((3, 60))
USES = {
    "acovf": lambda model, x: model.acovf(4),
    "psi": lambda model, x: model.psi(4),
    "spectrum": lambda model, x: model.spectrum([[0, 0.1, 0.2], [0.3, 0.4, 0.5]]),
    "information": lambda model, x: model.information(),
    "loglik": lambda model, x: model.loglik(x),
    "residuals": lambda model, x: model.residuals(x),
    "forecast": lambda model, x: model.forecast(x, 5).interval()[0],
}


@pytest.mark.parametrize("use", USES.values(), ids=USES)
def test_a_batch_of_models_acts_as_each_alone(use):
    ar, sigma2 = [[0.5, 0.1], [-0.3, 0.2], [0.9, -0.5]], [1, 2, 3]
    alone = [use(Arima(ar[i], [0.4], d=1, mean=2, sigma2=sigma2[i]), X[i]) for i in range(3)]
    assert_allclose(use(Arima(ar, [0.4], d=1, mean=2, sigma2=sigma2), X), alone, rtol=1e-12)


def test_model_keeps_its_own_coefficients():
    ar = np.array([0.5])
    model = Arima(ar)
    ar[0] = 0.9
    assert model.ar.tolist() == [0.5]
