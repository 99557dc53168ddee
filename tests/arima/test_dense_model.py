"""Known models against the dense computation, on every path of the likelihood."""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from support.dense import Dense, draw

from wold import Arima, Panel

AUTOMATIC, SUMMARY, FILTER, INNOVATIONS = range(4)


class Case(NamedTuple):
    ar: tuple = ()
    ma: tuple = ()
    d: int = 0
    n: int = 300
    fastest: int = SUMMARY  # the first path that applies

    def model(self, kind, **options):
        return kind(self.ar, self.ma, d=self.d, mean=0.7, sigma2=2.5, **options)

    @property
    def x(self):
        return self.model(draw, n=self.n, seed=self.n)

    @property
    def dense(self):
        return self.model(Dense, precise=self.n < 100)


def lags(count, radius):
    """Return c, where the inverse roots of 1 + c[0] B + ... are distinct and of this size."""
    upper = radius * np.exp(1j * np.linspace(0.6, 2.2, count // 2))
    return np.atleast_1d(np.poly([*upper, *upper.conj(), *[-radius] * (count % 2)])).real[1:]


def of_order(p, q, **options):
    return Case(tuple(-lags(p, 0.7)), tuple(lags(q, -0.55)), **options)


# Each small order has code of its own.
ORDERS = [*product(range(4), range(6)), (4, 0), (5, 4), (0, 6), (2, 7), (12, 0), (12, 2), (7, 9)]
CASES = {f"order {p},{q}": of_order(p, q, n=300 + 3 * p + q) for p, q in ORDERS} | {
    "random walk": Case(d=1),
    "d=1": of_order(2, 1, d=1),
    "d=2": of_order(1, 2, d=2),
    "d=2, general order": of_order(4, 6, d=2),
    "last coefficients zero": Case((0.5, 0.0), (0.4, 0.0, 0.0)),
    "common root": Case((0.5,), (-0.5,)),
    "AR root 0.9999": Case((0.9999,), n=40),
    "AR root -0.9999": Case((-0.9999,), n=40),
    "AR root 0.9999, with MA": Case((1.4999, -0.49995), (0.1,), n=70),
    "AR pair 0.9999": Case((0.9999, -(0.9999**2)), n=40),
    "AR root 0.9999, MA root 1": Case((0.9999,), (-1.0,), n=40, fastest=FILTER),
    "MA root 0.99": Case((0.5,), (-0.99,), fastest=FILTER),
    "MA root 1": Case((), (-1.0,), fastest=FILTER),
    "MA root -1, d=1": Case((0.6, -0.3), (1.0,), d=1, fastest=FILTER),
    "MA pair on the circle": Case((0.5,), (-1.0, 1.0), fastest=FILTER),
    "MA roots on the circle, q=6": Case((0.5,), (0, 0, 0, 0, 0, -1.0), fastest=FILTER),
    "not invertible": Case((), (2.0,), fastest=INNOVATIONS),
    "barely not invertible": Case((0.5,), (-1.001,), fastest=INNOVATIONS),
    "half invertible, d=1": Case((0.5, 0.2), (-2.5, 1.0), d=1, fastest=INNOVATIONS),
    "not invertible, q=7": Case((0.5,), tuple(lags(7, 1.3)), fastest=INNOVATIONS),
    "one value": of_order(1, 1, n=1, fastest=INNOVATIONS),
    "n < q": of_order(1, 5, n=3, fastest=INNOVATIONS),
    "n < q, general order": of_order(2, 8, n=6, d=1, fastest=INNOVATIONS),
    "n < p": of_order(12, 2, n=5, fastest=INNOVATIONS),
    "n = p": of_order(3, 2, n=3, fastest=INNOVATIONS),
    "n = p + q": of_order(3, 2, n=5, fastest=INNOVATIONS),
    "n = p + q + 1": of_order(3, 2, n=6, fastest=FILTER),
}
# Rounding decides whether a repeated root counts as on the circle or inside it, and so the path.
DOUBLE_ROOT = Case((0.3,), (-2.0, 1.0), d=2, n=50)
ALL_CASES = CASES | {"double MA root 1": DOUBLE_ROOT}


def each(cases):
    return pytest.mark.parametrize("case", cases.values(), ids=cases)


@cache
def dense_loglik(case):
    return case.dense.loglik(case.x)


def test_the_dense_computation_is_the_multivariate_normal():
    ar, ma, x = 0.6, 0.3, draw(n=12, seed=0)
    lag = abs(np.arange(12) - np.arange(12)[:, None])
    neighbours = (1 + ar * ma) * (ar + ma) * ar ** (lag - 1.0)
    cov = 2 * np.where(lag == 0, 1 + 2 * ar * ma + ma**2, neighbours) / (1 - ar**2)
    for precise in False, True:
        loglik = Dense([ar], [ma], mean=1, sigma2=2, precise=precise).loglik(x)
        assert loglik == pytest.approx(stats.multivariate_normal(np.ones(12), cov).logpdf(x))


@each(CASES)
@pytest.mark.parametrize(
    "asked", [SUMMARY, FILTER, INNOVATIONS], ids=["summary", "filter", "innovations"]
)
def test_loglik_on_each_path(case, asked):
    path = np.array([asked], np.int32)
    (loglik,) = case.model(Arima)._loglik(Panel(case.x), path, 1, False)
    assert path[0] == max(asked, case.fastest)
    assert loglik == pytest.approx(dense_loglik(case), abs=1e-6)


def test_loglik_with_a_double_unit_root():
    path = np.array([SUMMARY, FILTER, INNOVATIONS], np.int32)
    loglik = DOUBLE_ROOT.model(Arima)._loglik(Panel([DOUBLE_ROOT.x] * 3), path, 1, False)
    assert set(path) <= {FILTER, INNOVATIONS}
    assert_allclose(loglik, dense_loglik(DOUBLE_ROOT), rtol=0, atol=1e-6)


@each(ALL_CASES)
def test_loglik(case):
    assert case.model(Arima).loglik(case.x) == pytest.approx(dense_loglik(case), abs=1e-6)


@each(ALL_CASES)
def test_residuals(case):
    residuals = case.model(Arima).residuals(case.x)
    assert_allclose(residuals, case.dense.residuals(case.x), rtol=0, atol=1e-8)


@each({name: case for name, case in ALL_CASES.items() if case.n >= len(case.ar) + case.d})
def test_forecast(case):
    forecast = case.model(Arima).forecast(case.x, 14)
    mean, stderr = case.dense.forecast(case.x, 14)
    assert_allclose(forecast.mean, mean, rtol=1e-10, atol=1e-8)
    assert_allclose(forecast.stderr, stderr, rtol=1e-8)


@each(ALL_CASES)
def test_acovf(case):
    expected = case.dense.acovf(20)
    for nlags in 0, 1, 20:
        acovf = case.model(Arima).acovf(nlags)
        assert_allclose(acovf, expected[: nlags + 1], rtol=0, atol=1e-10 * expected[0])


@pytest.mark.parametrize("asked", [AUTOMATIC, SUMMARY, FILTER, INNOVATIONS])
def test_every_remainder_of_the_vector_width(asked):
    case = Case((0.5, -0.3), (0.2,))
    series = [case.x[:n] for n in [*range(1, 20), *range(120, 153)]]
    path = np.full(len(series), asked, np.int32)
    loglik = case.model(Arima)._loglik(Panel(series), path, 1, False)
    assert asked == AUTOMATIC or (path[19:] == asked).all()
    assert_allclose(loglik, [case.dense.loglik(x) for x in series], rtol=0, atol=1e-6)


@each(
    {
        "double AR root 0.9999": Case((1.9998, -(0.9999**2)), (0.1,), n=70),
        "triple MA root 1": Case((), (-3.0, 3.0, -1.0), n=70),
    }
)
def test_automatic_path_keeps_its_digits_when_ill_conditioned(case):
    # The level that the AR part would reach is what cancels in the lag products.
    x = case.x + np.sqrt(case.dense.acovf(0)) * len(case.ar)
    assert case.model(Arima).loglik(x) == pytest.approx(case.dense.loglik(x), abs=1e-6)
