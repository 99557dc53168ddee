"""Pearson curves against SciPy's closed forms, and their moments by quadrature."""

import mpmath
import numpy as np
import pytest
from scipy import integrate, stats

from wold.distributions import Edgeworth, Pearson

Q = np.geomspace(1e-12, 0.5, 40)


@pytest.mark.parametrize(
    ("kind", "known"),
    [
        ("normal", stats.norm(3, 2)),
        ("I", stats.beta(2, 5)),
        ("I", stats.beta(0.2, 0.6)),
        ("I", stats.beta(3, 1e6)),
        ("I", stats.beta(150, 120, loc=-4, scale=9)),
        ("II", stats.beta(4, 4)),
        ("II", stats.uniform()),
        ("III", stats.gamma(0.3)),
        ("III", stats.gamma(7)),
        ("III", stats.gamma(1e4)),
        ("V", stats.invgamma(4.5)),
        ("V", stats.invgamma(50)),
        ("VI", stats.betaprime(2, 5)),
        ("VI", stats.betaprime(300, 9)),
        ("VII", stats.t(4.1)),
        ("VII", stats.t(1000)),
    ],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_the_types_with_closed_forms(kind, known, sign):
    mean, variance, skewness, kurtosis = known.stats("mvsk")
    law = Pearson(sign * mean, variance, sign * skewness, kurtosis)
    assert law.type == kind
    np.testing.assert_allclose(sign * np.array(law.support())[::sign], known.support(), atol=1e-9)
    x = np.append(known.ppf(Q), known.isf(Q))
    below, above = (law.ppf, law.isf)[::sign]
    quantiles = known.ppf(Q)
    if kind == "VII":  # one Newton step, since older SciPy's quantiles of t have only eight digits
        quantiles -= (known.cdf(quantiles) - Q) / known.pdf(quantiles)
    np.testing.assert_allclose(sign * below(Q), quantiles, rtol=1e-9, atol=1e-11)
    if np.isinf(known.support()[1]):  # through sf, since SciPy's isf of a beta prime loses digits
        np.testing.assert_allclose(known.sf(sign * above(Q)), Q, rtol=1e-9)
    else:
        np.testing.assert_allclose(sign * above(Q), known.isf(Q), rtol=1e-9)
    # An end is known only to the rounding of the moments.
    x = x[np.abs(x[:, None] - known.support()).min(axis=1) > 1e-4 * known.std()]
    below, above = (law.cdf, law.sf)[::sign]
    np.testing.assert_allclose(below(sign * x), known.cdf(x), rtol=1e-9)
    np.testing.assert_allclose(above(sign * x), known.sf(x), rtol=1e-9)
    np.testing.assert_allclose(law.pdf(sign * x), known.pdf(x), rtol=1e-9)


@pytest.mark.parametrize(
    ("kind", "skewness", "kurtosis"),
    [
        ("normal", 0, 0),
        ("I", 0.5, -0.3),
        ("II", 0, -0.8),
        ("III", -1, 1.5),
        ("IV", 0.5, 1),
        ("IV", -1.5, 9),
        ("IV", 1e-4, 1e-6),
        ("V", *stats.invgamma(12).stats("sk")),
        ("VI", 1, 1.7),
        ("VI", -1e-3, 1.6e-6),
        ("VII", 0, 2),
    ],
)
def test_the_moments_by_quadrature(kind, skewness, kurtosis):
    law = Pearson(2, 9, skewness, kurtosis)
    assert law.type == kind
    t = np.linspace(*np.arcsinh((np.array([law.ppf(1e-60), law.isf(1e-60)]) - 2) / 3), 50_001)
    z = np.sinh(t)
    moments = [integrate.simpson(3 * law.pdf(2 + 3 * z) * z**r * np.cosh(t), x=t) for r in range(5)]
    np.testing.assert_allclose(moments, [1, 0, 1, skewness, kurtosis + 3], rtol=0, atol=1e-8)


@pytest.mark.parametrize(("m", "nu"), [(3, 2), (8, -30), (400, 50)])
def test_type_four_against_its_density(m, nu):
    """The density is ``(1 + x^2)^-m exp(-nu arctan(x))``; its moments are in closed form."""
    r = 2 * (m - 1)
    size = r * r + nu * nu
    skewness = -4 * nu / (r - 2) * np.sqrt((r - 1) / size)
    kurtosis = 3 * (r - 1) * ((r + 6) * size - 8 * r * r) / ((r - 2) * (r - 3) * size) - 3
    law = Pearson(-nu / r, size / (r * r * (r - 1)), skewness, kurtosis)
    assert law.type == "IV"
    total = np.pi * mpmath.gamma(r + 1) / 2**r / abs(mpmath.gamma(m + 0.5j * nu)) ** 2
    for q in (1e-12, 0.3):
        angle = np.arctan(law.isf(q))
        area, _ = integrate.quad(
            lambda t: np.cos(t) ** r * np.exp(-nu * t), angle, np.pi / 2, epsabs=0, epsrel=1e-12
        )
        assert area / float(total) == pytest.approx(q, rel=1e-9, abs=0)


@pytest.mark.parametrize("size", [1e-5, 1e-10, 1e-300])
@pytest.mark.parametrize("ratio", [-1, 0, 1.5, 1.7, 1.875, 5])
def test_near_the_normal_every_type_is_its_edgeworth_series(size, ratio):
    moments, z = (0, 1, size, ratio * size**2), np.linspace(-7, 7, 57)
    np.testing.assert_allclose(Pearson(*moments).cdf(z), Edgeworth(moments).cdf(z), rtol=1e-9)


@pytest.mark.parametrize("known", [stats.norm(), stats.gamma(3), stats.invgamma(9), stats.t(7)])
@pytest.mark.parametrize("step", [1e-6, 1e-11, 1e-15])
def test_no_jump_at_a_boundary_between_types(known, step):
    mean, variance, skewness, kurtosis = known.stats("mvsk")
    x = known.ppf(np.linspace(0.001, 0.999, 50))
    for across, up in [(1, 0), (-1, 0), (0, 1), (0, -1)]:
        law = Pearson(mean, variance, skewness + across * step, kurtosis + up * step)
        np.testing.assert_allclose(law.cdf(x), known.cdf(x), rtol=0, atol=step + 1e-13)


def test_any_possible_moments_give_a_law_with_that_mean():
    rng = np.random.default_rng(0)
    t = np.linspace(-3.5, 3.5, 1401)
    q = 1 / (1 + np.exp(np.pi * np.sinh(np.abs(t))))
    for _ in range(15):
        skewness = rng.choice([-1, 1]) * 10 ** rng.uniform(-3, 0.7)
        law = Pearson(0, 1, skewness, skewness**2 - 2 + 10 ** rng.uniform(-0.5, 4))
        x = np.where(t < 0, law.ppf(q), law.isf(q))
        mean = integrate.simpson(x * np.pi * np.cosh(t) * q * (1 - q), x=t)
        assert mean == pytest.approx(0, abs=1e-7), law


def test_the_density_at_an_end():
    assert Pearson(1, 1, 2, 6).pdf([-1e-9, 0]) == pytest.approx([0, 1])
    assert Pearson(2, 2, 2**0.5, 3).pdf(0) == pytest.approx(0)


@pytest.mark.parametrize("unit", [1e-150, 1e150])
def test_units(unit):
    scaled = Pearson(unit, unit**2, 1, 3).ppf(Q) / unit
    np.testing.assert_allclose(scaled, Pearson(1, 1, 1, 3).ppf(Q), rtol=1e-12)


@pytest.mark.parametrize(
    ("moments", "error", "message"),
    [
        ((0, 0, 0, 0), ValueError, "variance must be positive"),
        ((0, 1, 1, -1), ValueError, r"above skewness\*\*2 - 2 = -1"),
        ((0, 1, np.nan, 0), ValueError, "skewness must be finite"),
        (([0, 1], 1, 0, 0), TypeError, "mean must be one number"),
    ],
)
def test_mistakes_are_named(moments, error, message):
    with pytest.raises(error, match=message):
        Pearson(*moments)
