"""The approximations to the exact laws, and tables of percentage points."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, special, stats

from wold.distributions import cepstrum_error, davis_jones, log_variance_error, split_sample, table

PAGE = Path(__file__).resolve().parents[2] / "docs" / "distributions.md"
METHODS = ("saddlepoint", "pearson", "edgeworth", "normal")
LAWS = {
    "log_variance_error(n)": log_variance_error,
    "davis_jones(n)": davis_jones,
    "split_sample(n, n)": lambda n: split_sample(n, n),
    "cepstrum_error(n, 1)": lambda n: cepstrum_error(n, 1),
}


def errors(law):
    """Return the cells of a row of the documented table."""
    q, tail = [0.0025, 0.025, 0.05, 0.5, 0.95, 0.975, 0.9975], 1e-6
    for method in METHODS:
        other = getattr(law, method)()
        ratios = np.array([other.cdf(law.ppf(tail)), other.sf(law.isf(tail))]) / tail
        yield np.abs(other.ppf(q) - law.ppf(q)).max(), np.abs(ratios - 1).max()


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("n", [17, 128, 1000])
def test_the_documented_errors_are_the_measured_ones(name, n):
    pattern = rf"(?m)^\| `{re.escape(name)}` \| {n:,} \|(.*)\|$"
    (row,) = re.findall(pattern, PAGE.read_text(encoding="utf-8"))
    documented = np.array([cell.split("/") for cell in row.split("|")], float)
    np.testing.assert_allclose(list(errors(LAWS[name](n))), documented, rtol=0.05)


@pytest.mark.parametrize("x", [-9, -1, -0.1, 0.2, 2, 9])
def test_the_saddlepoint_formula(x):
    m, a = 31, 15.5
    y = x - np.euler_gamma - special.psi(a)
    s = optimize.brentq(
        lambda s: special.psi(1 + s / m) - special.psi(a - s) - y, 1e-6 - m, a - 1e-6, xtol=1e-15
    )
    cgf = m * special.gammaln(1 + s / m) + special.gammaln(a - s) - special.gammaln(a)
    w = np.sign(s) * np.sqrt(2 * (s * y - cgf))
    u = s * np.sqrt(special.polygamma(1, 1 + s / m) / m + special.polygamma(1, a - s))
    r = w + np.log(u / w) / w
    law = split_sample(64, 32).saddlepoint()
    np.testing.assert_allclose([law.cdf(x), law.sf(x)], stats.norm.cdf([r, -r]), rtol=1e-9)


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize(("n", "error"), [(5, 0.2), (64, 0.05), (10**4, 1e-5), (10**8, 1e-8)])
def test_the_saddlepoint_is_close_from_the_mean_to_the_far_tails(name, n, error):
    law, q = LAWS[name](n), np.geomspace(1e-100, 0.5, 50)
    other = law.saddlepoint()
    x = np.append(law.mean() + law.std() * np.array([-1e-9, 0, 1e-9]), law.ppf(q))
    np.testing.assert_allclose(other.cdf(x), law.cdf(x), rtol=error)
    np.testing.assert_allclose(other.sf(law.isf(q)), q, rtol=error)
    np.testing.assert_allclose(other.pdf(x), law.pdf(x), rtol=max(error, 1e-6))


def test_the_pearson_types():
    assert log_variance_error(128).pearson().type == "VI"
    assert split_sample(128, 128).pearson().type == "IV"


@pytest.mark.parametrize("method", METHODS)
def test_a_table_has_a_row_for_each_size(method):
    found = table(split_sample, [20, (40, 25)], [0.1, 0.5, 0.99], method)
    for row, law in zip(found, [split_sample(20, 20), split_sample(40, 25)], strict=True):
        np.testing.assert_array_equal(row, getattr(law, method)().ppf([0.1, 0.5, 0.99]))


def test_the_ways_to_name_a_table():
    point = cepstrum_error(30, 3).ppf(0.9)
    assert table("cepstrum_error", np.array([[30, 3]]), 0.9).tolist() == [[point]]
    assert table(lambda n: cepstrum_error(n, 3), 30, [0.9]).tolist() == [[point]]
    assert table("davis_jones", [], [0.1, 0.2]).shape == (0, 2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("delta", [9], [0.5]), "statistic must be one of"),
        (("davis_jones", [9], [0.5], "gamma"), "method must be one of"),
        (("davis_jones", [9], [95]), "from 0 to 1"),
    ],
)
def test_mistakes_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        table(*arguments)
