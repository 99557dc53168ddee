"""The exact laws against certified points, closed forms, 30-digit inversion and simulation."""

import csv
import pickle

import mpmath
import numpy as np
import pytest
from scipy import integrate, special, stats
from support.shared_data import SHARED, needs_shared

from wold.distributions import cepstrum_error, davis_jones, log_variance_error, split_sample, table
from wold.distributions._gamma_sum import GammaSum

TAILS = np.append(10.0 ** -np.linspace(300, 13, 80), 10.0 ** -np.linspace(12, 0.31, 80))
LAWS = {
    "log_variance_error": log_variance_error,
    "ends": lambda n: log_variance_error(n, ends=True),
    "davis_jones": davis_jones,
    "split_sample": lambda n: split_sample(n, n // 2),
    "cepstrum_error": lambda n: cepstrum_error(n, 1),
}


def cosines(n, lag):
    values = np.cos(2 * np.pi * lag * np.arange(1, (n + 1) // 2) / n)
    return (values - values.mean()) / len(values)


@needs_shared
def test_quantiles_match_the_reference():
    with (SHARED / "reference" / "percentage_points.csv").open(encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    assert rows
    for statistic, n, *points in rows:
        found = table(statistic, [int(n)], np.array(header[2:], float))
        np.testing.assert_allclose(found[0], np.array(points, float), rtol=0, atol=1e-7)


def test_one_ordinate_is_a_gumbel_variable():
    law, exact = log_variance_error(3), stats.gumbel_l(np.euler_gamma)
    np.testing.assert_allclose(law.ppf(TAILS), exact.ppf(TAILS), rtol=1e-13, atol=1e-13)
    x = np.append(exact.ppf(TAILS), exact.isf(TAILS))
    np.testing.assert_allclose(law.cdf(x), exact.cdf(x), rtol=1e-11)
    np.testing.assert_allclose(law.sf(x), exact.sf(x), rtol=1e-11)
    np.testing.assert_allclose(law.pdf(x), exact.pdf(x), rtol=1e-9)


@pytest.mark.parametrize("n_variance", [2, 3, 12, 41, 600, 10**8])
def test_one_ordinate_over_a_variance_is_a_pareto_variable(n_variance):
    law, a = split_sample(3, n_variance), (n_variance - 1) / 2
    x = np.append(law.ppf(TAILS), law.isf(TAILS))
    log_sf = -a * np.logaddexp(0, x - np.euler_gamma - special.psi(a))
    np.testing.assert_allclose(law.sf(x), np.exp(log_sf), rtol=1e-11)
    np.testing.assert_allclose(law.cdf(x), -np.expm1(log_sf), rtol=1e-11)


def test_davis_jones_of_two_ordinates_has_a_closed_form():
    law, x = davis_jones(5), np.geomspace(1e-300, 300, 4000)
    cdf = np.sqrt(-np.expm1(-2 * x))
    np.testing.assert_allclose(law.cdf(x), cdf, rtol=1e-12)
    np.testing.assert_allclose(law.sf(x), np.exp(-2 * x) / (1 + cdf), rtol=1e-11)
    np.testing.assert_allclose(law.pdf(x), np.exp(-2 * x) / cdf, rtol=1e-9)
    assert law.cdf([-1, 0]).tolist() == [0, 0]
    assert law.pdf([-1, 0]).tolist() == [0, np.inf]


def slow_tail(terms, mean, x, s, step):
    """Integrate up the straight line through s, in 30 digits."""
    with mpmath.workdps(30):
        terms = [[mpmath.mpf(value) for value in term] for term in terms]
        slope = mpmath.mpf(mean) - x - sum(c * w * mpmath.digamma(a) for c, w, a in terms)
        constant = sum(c * mpmath.loggamma(a) for c, _, a in terms)
        total, z = 0, mpmath.mpc(s)
        while True:
            log = sum(c * mpmath.loggamma(a + w * z) for c, w, a in terms) - constant + slope * z
            value = mpmath.exp(log) / z
            total += value.real if z.imag else value.real / 2
            if abs(value) < 1e-14 * abs(total):
                return float(abs(total) * step / mpmath.pi)
            z += 1j * step


@pytest.mark.parametrize("n", [257, 10**8])
@pytest.mark.parametrize("name", ["log_variance_error", "ends", "davis_jones", "split_sample"])
def test_tails_keep_their_relative_accuracy(name, n):
    law, m = LAWS[name](n), (n - 1) // 2
    with mpmath.workdps(30):
        one = mpmath.mpf(1)
        terms, mean = {
            "log_variance_error": ([(m, one / m, 1)], 0),
            "ends": ([(m, 2 * one / n, 1), (n - 2 * m, one / n, 0.5)], 0),
            "davis_jones": (
                [(m, -one / m, 1), (-1, -1, m)],
                mpmath.digamma(m) - mpmath.log(m) + mpmath.euler,
            ),
            "split_sample": ([(m, one / m, 1), (1, -1, (n // 2 - 1) / 2)], 0),
        }[name]
    for q in (0.02, 1e-12):
        for side, x in ((-1, law.ppf(q)), (1, law.isf(q))):
            s = law.pdf(x) / q  # near the saddlepoint, though any line gives the same integral
            poles = [a / abs(w) - s for _, w, a in terms if side * w < 0]
            step = float(min([s, *poles])) / (6 if q > 0.01 else 16)
            tail = slow_tail(terms, mean, x, side * s, step)
            assert tail == pytest.approx(q, rel=1e-10, abs=0)


@pytest.mark.parametrize(
    ("n", "lag"), [(5, 2), (12, 6), (30, 10), (32, 4), (257, 1), (300, 7), (2048, 3)]
)
def test_the_cepstrum_needs_few_of_its_cosines(n, lag):
    law, full = cepstrum_error(n, lag), GammaSum([(1, weight, 1) for weight in cosines(n, lag)])
    q = np.array([1e-300, 1e-12])
    np.testing.assert_allclose(full.cdf(law.ppf(q)), q, rtol=1e-9)
    np.testing.assert_allclose(full.sf(law.isf(q)), q, rtol=1e-9)


def test_the_cumulants_of_a_long_cepstrum():
    weights, orders = cosines(40_000, 2), np.arange(2, 9)
    expected = [special.polygamma(r - 1, 1) * (weights**r).sum() for r in orders]
    np.testing.assert_allclose(cepstrum_error(40_000, 2).cumulants(8)[1:], expected, rtol=1e-8)
    assert cepstrum_error(64, 0) is log_variance_error(64)


@pytest.mark.parametrize("n", [9, 32])
def test_the_laws_are_those_of_simulated_white_noise(n):
    x, other = np.random.default_rng(n).standard_normal((2, 40_000, n))
    every = np.abs(np.fft.fft(x)) ** 2 / n
    ordinates = every[:, 1 : (n + 1) // 2]
    log, a = np.log(ordinates), (n // 2 - 1) / 2
    delta = log.mean(axis=1) + np.euler_gamma
    variance = other[:, : n // 2].var(axis=1, ddof=1)
    statistics = {
        "log_variance_error": delta,
        "ends": np.log(every).mean(axis=1) + np.euler_gamma + (2 - n % 2) * np.log(2) / n,
        "davis_jones": np.log(ordinates.mean(axis=1)) - log.mean(axis=1),
        "split_sample": delta - np.log(variance) + special.psi(a) - np.log(a),
        "cepstrum_error": log @ cosines(n, 1),
    }
    for name, values in statistics.items():
        assert stats.kstest(values, LAWS[name](n).cdf).pvalue > 0.001, name


@pytest.mark.parametrize("name", LAWS)
def test_the_density_has_the_cumulants(name):
    law = LAWS[name](20)
    x = np.linspace(law.ppf(1e-20), law.isf(1e-20), 20_001)
    first, second, third, fourth = law.cumulants(4)
    moments = [integrate.simpson(law.pdf(x) * (x - first) ** r, x=x) for r in range(5)]
    np.testing.assert_allclose(moments, [1, 0, second, third, fourth + 3 * second**2], atol=1e-10)


@pytest.mark.parametrize("n", [5, 6, 7, 23, 200, 10**5, 10**8])
@pytest.mark.parametrize("name", LAWS)
def test_every_length_gives_a_distribution(name, n):
    law, q = LAWS[name](n), TAILS[TAILS > 1e-150]
    x = np.append(law.ppf(q), law.isf(q[::-1]))
    assert (np.diff(x) > 0).all()
    np.testing.assert_allclose(law.cdf(x[: len(q)]), q, rtol=1e-9)
    np.testing.assert_allclose(law.sf(x[len(q) :]), q[::-1], rtol=1e-9)
    # The two tails are separate integrals, so their sum is a check.
    assert law.cdf(np.nextafter(law.mean(), -1)) + law.sf(law.mean()) == pytest.approx(1, abs=1e-11)


def test_a_value_does_not_depend_on_what_was_asked_before():
    x, terms = np.linspace(-3, 3, 25), [(20, 1 / 20, 1), (9, -1 / 9, 1)]
    alone = [GammaSum(terms).cdf(value) for value in x]
    np.testing.assert_allclose(GammaSum(terms).cdf(x), alone, rtol=1e-13)


def test_a_used_law_pickles():
    law = davis_jones(50)
    law.sf(0.6)
    assert pickle.loads(pickle.dumps(law)).sf(2) == law.sf(2)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: log_variance_error(2), ValueError, "n must be at least 3"),
        (lambda: log_variance_error(64.0), TypeError, "n must be an integer"),
        (lambda: log_variance_error(64, "yes"), TypeError, "ends must be True or False"),
        (lambda: davis_jones(4), ValueError, "n must be at least 5"),
        (lambda: split_sample(9, 1), ValueError, "n_variance must be at least 2"),
        (lambda: cepstrum_error(20, 11), ValueError, "lag must be from 0 to 10"),
        (lambda: cepstrum_error(6, 2), ValueError, "always 0"),
        (lambda: davis_jones(9).cumulants(0), ValueError, "order must be at least 1"),
        (lambda: davis_jones(9).cdf("1"), TypeError, "x must be real numbers"),
        (lambda: GammaSum([(-1, 1, 1)]), ValueError, "positive counts"),
    ],
)
def test_mistakes_are_named(call, error, message):
    with pytest.raises(error, match=message):
        call()
