"""Tests have their size and standard errors their spread, in seeded simulations."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import wold

AR, MA = np.array([[0.5, 0.2], [0.2, 0.5]]), np.array([[0.4, -0.1], [0.2, 0.5]])
SIGMA = np.array([[1, 0.6], [0.6, 2]])
SYMMETRIC = [[[1, 2], [2, 1]]]


def samples(simulate, count, n, *model):
    """Cut one long realisation into stretches, with enough left out between them."""
    x = simulate(count * (n + 30), *model, sigma=SIGMA)
    return x.reshape(2, count, -1).swapaxes(0, 1)[:, :, :n]


def assert_nominal_size(pairs):
    pvalues = np.array([wold.compare(*pair).pvalue for pair in pairs])
    assert stats.binomtest(int((pvalues < 0.05).sum()), len(pvalues), 0.05).pvalue > 0.01
    assert stats.kstest(pvalues, "uniform").pvalue > 0.01


def assert_errors_match_spread(fits):
    estimates = [[*f.params, f.total_variance, *f.canonical_variances] for f in fits]
    errors = [[*f.stderr, f.total_variance_stderr, *f.canonical_variances_stderr] for f in fits]
    three_sigmas = 3 / np.sqrt(2 * len(fits))
    assert_allclose(np.std(estimates, axis=0), np.mean(errors, axis=0), rtol=three_sigmas)


def test_var(simulate):
    data = samples(simulate, 500, 400, [AR])
    tied = [wold.fit_var(x, 1, pattern=SYMMETRIC, presample=2) for x in data]
    free, longer = ([wold.fit_var(x, p, presample=2) for x in data] for p in (1, 2))
    assert_nominal_size(zip(tied, free, strict=True))
    assert_nominal_size(zip(free, longer, strict=True))
    assert_errors_match_spread(tied)
    assert_errors_match_spread(free)


def test_varma(simulate):
    data = samples(simulate, 80, 600, [AR], [MA])
    fits = [wold.fit_varma(x, (1, 1)) for x in data]
    assert_errors_match_spread(fits)
    assert_allclose(np.mean([f.params[:8] for f in fits], axis=0), np.ravel([AR, MA]), atol=0.025)


@pytest.mark.filterwarnings("ignore:the model is not identified")
def test_size_for_a_moving_average_part(simulate):
    data = samples(simulate, 80, 300, [np.array([[0.6, 0.4], [-0.4, 0.6]])])
    assert_nominal_size((wold.fit_varma(x, (1, 0)), wold.fit_varma(x, (1, 1))) for x in data)


@pytest.mark.parametrize(
    ("n", "ar", "options"),
    [
        (41, 0 * AR, {"block": 2, "prewhiten": False}),
        (12, 0 * AR, {}),
        (400, np.array([[0.9, 0.2], [-0.2, 0.9]]), {}),
    ],
)
def test_total_prediction_variance_is_unbiased_and_covers(simulate, n, ar, options):
    results = [
        wold.total_prediction_variance(x, **options) for x in samples(simulate, 400, n, [ar])
    ]
    truth, logs = np.linalg.det(SIGMA), [result.log for result in results]
    assert abs(np.mean(logs) - np.log(truth)) < 3 * np.std(logs) / 20
    assert_allclose(np.std(logs), results[0].log_stderr, rtol=0.11)
    covered = sum(low < truth < high for low, high in (r.interval(0.9) for r in results))
    assert stats.binomtest(covered, 400, 0.9).pvalue > 0.01


def test_compare_names_what_differs_and_its_remedy_works(simulate):
    x = simulate(200, [AR], [MA])
    var, varma = wold.fit_var(x, 2), wold.fit_varma(x, (1, 1))
    walker = [wold.fit_var(x, p, method="yule-walker") for p in (1, 2)]
    for small, large, message in [
        (walker[0], var, "methods 'yule-walker' and 'least-squares'; fit both by one"),
        (wold.fit_varma(x, (1, 0)), var, r"'exact' and 'least-squares'.*fit_varma\(x, \(p, 0"),
        (walker[0], varma, r"'yule-walker' and 'exact'.*fit_varma\(x, \(p, 0"),
        (wold.fit_varma(x, (1, 0), method="whittle"), varma, "'exact'; fit both by one"),
        (wold.fit_var(x[::-1], 1, method="yule-walker"), walker[1], "values differ"),
        (wold.fit_varma(2 * x, (1, 0)), varma, "values differ"),
    ]:
        with pytest.raises(ValueError, match=message) as error:
            wold.compare(small, large)
        assert "presample" not in str(error.value)
    with pytest.raises(ValueError, match="after 1 and 2 values; give both presample=2"):
        wold.compare(wold.fit_var(x, 1), var)
    assert wold.compare(*walker).df == wold.compare(wold.fit_varma(x, (1, 0)), varma).df == 4


def test_compare_refuses_other_samples_and_models_that_are_not_nested(simulate):
    x = simulate(200, [AR])
    full, swapped = wold.fit_var(x, 2), x.copy()
    swapped[0, [50, 60]] = x[0, [60, 50]]
    others = wold.fit_var(swapped, 1, presample=2), wold.fit_var(x, 1)
    for other in others:
        with pytest.raises(ValueError, match="presample"):
            wold.compare(other, full)
    tied = wold.fit_var(x, 1, pattern=SYMMETRIC)
    for pattern in [[[1, 0], [0, 0]]], [[[0, 1], [0, 0]]]:
        with pytest.raises(ValueError, match="not nested"):
            wold.compare(wold.fit_var(x, 1, pattern=pattern), tied)
    with pytest.raises(ValueError, match="not nested"):
        wold.compare(wold.fit_var(x, 1, presample=3), wold.fit_var(x, [2, 3]))
    assert wold.compare(wold.fit_var(x, 1, pattern=[[[1, 0], [0, 1]]]), tied).df == 1
