"""`white_noise_test` against dense formulas, its nominal level and published power."""

import numpy as np
import pytest
from scipy import special, stats

import wold
from wold import Status

METHODS = ["davis-jones", "split-sample", "ljung-box", "box-pierce", "von-neumann"]
X = wold.Arima(ar=[0.2], mean=5).simulate(90, rng=0)


def log_ordinates(x):
    return np.log(np.abs(np.fft.fft(x)[1 : (len(x) + 1) // 2]) ** 2 / len(x))


def test_davis_jones_compares_two_means():
    logs = log_ordinates(X)
    expected = np.log(np.exp(logs).mean()) - logs.mean()
    assert wold.white_noise_test(X).statistic == pytest.approx(expected)


@pytest.mark.parametrize(
    ("options", "first", "second"), [({}, 55, 35), ({"gap": 6, "ratio": 0.5}, 28, 56)]
)
def test_the_split_sample_uses_the_parts_asked_for(options, first, second):
    shape = (second - 1) / 2
    expected = log_ordinates(X[:first]).mean() + np.euler_gamma - np.log(X[-second:].var(ddof=1))
    expected += special.digamma(shape) - np.log(shape)
    padded = np.r_[np.nan, np.nan, X, np.nan]
    test = wold.white_noise_test(padded, "split-sample", **options)
    assert test.statistic == pytest.approx(expected)


@pytest.mark.parametrize(
    ("options", "lags", "df"),
    [({}, 10, 10), ({"lags": 7, "model_df": 2}, 7, 5), ({"model_df": 3}, 13, 10)],
)
def test_the_portmanteau_tests_sum_squared_autocorrelations(options, lags, df):
    n, centred = len(X), X - X.mean()
    k = np.arange(1, lags + 1)
    squares = (np.correlate(centred, centred, "full")[n - 1 + k] / (centred @ centred)) ** 2
    sums = {"box-pierce": n * squares.sum(), "ljung-box": n * (n + 2) * (squares / (n - k)).sum()}
    for method, expected in sums.items():
        test = wold.white_noise_test(X, method, **options)
        assert test.df == df
        assert test.statistic == pytest.approx(expected)
        assert test.pvalue == pytest.approx(stats.chi2.sf(expected, df))


def test_von_neumann_is_the_mean_square_successive_difference():
    test = wold.white_noise_test(X, "von-neumann")
    assert test.statistic == pytest.approx(np.mean(np.diff(X) ** 2) / X.var())
    assert wold.white_noise_test(X * (-1) ** np.arange(90), "von-neumann").pvalue < 1e-12


@pytest.mark.parametrize("n", [5, 6, 13, 50, 257])
@pytest.mark.parametrize("method", ["davis-jones", "split-sample"])
def test_exact_p_values_are_uniform_at_any_length(method, n):
    x = np.random.default_rng(n).standard_normal((20_000, n))
    pvalue = wold.white_noise_test(x, method).pvalue
    assert np.mean(pvalue < 0.05) == pytest.approx(0.05, abs=0.005)
    assert stats.kstest(pvalue, "uniform").pvalue > 0.001


def test_asymptotic_tests_hold_their_level():
    x = np.random.default_rng(1).standard_normal((6000, 2000))
    for method in "ljung-box", "box-pierce", "von-neumann":
        assert 0.04 < np.mean(wold.white_noise_test(x, method).pvalue < 0.05) < 0.06


@pytest.mark.parametrize("n", [3, 10, 30])
def test_von_neumann_holds_its_level_on_short_series(n):
    x = np.random.default_rng(n).standard_normal((40_000, n))
    assert 0.045 < np.mean(wold.white_noise_test(x, "von-neumann").pvalue < 0.05) < 0.055


def test_model_df_restores_the_level_for_residuals():
    x = wold.Arima(ar=[0.5, -0.3]).simulate((4000, 500), rng=2)
    residuals = wold.fit_arima(x, (2, 0, 0)).residuals(x)
    plain, corrected = (
        np.mean(wold.white_noise_test(residuals, "ljung-box", lags=10, model_df=df).pvalue < 0.05)
        for df in (0, 2)
    )
    assert plain < 0.03
    assert 0.04 < corrected < 0.06


def agrees(test, published, replications):
    power = np.mean(test.pvalue < 0.05)
    error = np.sqrt(power * (1 - power) * (1 / replications + 1 / len(test)))
    return abs(power - published) <= 3 * error


# Janacek (1973), tables 25 and 27 to 29: length, model, power at 5%, and replications.
PUBLISHED_POWER = [
    (512, [0.5], 0.627, 600),
    (256, [0.2], 0.088, 400),
    (256, [0.4], 0.218, 400),
    (256, [0.5], 0.385, 400),
    (256, [0.8], 0.983, 400),
    (256, [0.9], 1.0, 400),
    (64, [0.2], 0.07, 400),
    (64, [0.5], 0.1425, 400),
    (64, [-0.9], 0.865, 400),
    (256, [0.8, -0.7], 0.98, 200),
    (256, [0.75, -0.5], 0.795, 200),
]


@pytest.mark.parametrize(("n", "ar", "published", "replications"), PUBLISHED_POWER)
def test_the_split_sample_has_its_published_power(n, ar, published, replications):
    x = wold.Arima(ar=ar).simulate((5000, n), rng=n)
    assert agrees(wold.white_noise_test(x, "split-sample", ratio=1), published, replications)


@pytest.mark.parametrize(("ar", "published"), [(0.8, 0.5775), (0.9, 0.795)])
def test_two_published_powers_need_a_known_mean(ar, published):
    x = wold.Arima(ar=[ar]).simulate((5000, 64), rng=64)
    assert not agrees(wold.white_noise_test(x, "split-sample", ratio=1), published, 400)
    assert agrees(wold.prediction_test(x[:, :32], x[:, 32:], prewhiten=False), published, 400)


def test_the_computed_power_is_that_of_the_test():
    model, options = wold.Arima(ar=[0.5]), {"gap": 10, "ratio": 2}
    test = wold.white_noise_test(model.simulate((8000, 256), rng=3), "split-sample", **options)
    computed = wold.distributions.split_sample_power(model, 256, **options)
    assert np.mean(test.pvalue < 0.05) == pytest.approx(computed, abs=0.02)


@pytest.mark.parametrize("method", METHODS)
def test_degenerate_series_have_a_status_or_are_rejected(method):
    with pytest.warns(wold.FitWarning, match="1 of 2 series are CONSTANT"):
        test = wold.white_noise_test([np.full(104, 0.1), np.tile([0, 1], 52)], method)
    assert test.status[0] == Status.CONSTANT
    assert np.isnan(test.pvalue[0])
    assert test.pvalue[1] < 1e-12


def test_a_gap_at_the_split_is_not_taken_for_padding():
    x = X.copy()
    x[54] = np.nan
    with pytest.raises(ValueError, match="MISSING"):
        wold.white_noise_test(x, "split-sample")


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        ("ljungbox", {}, "method must be one of"),
        ("davis-jones", {"lags": 5}, "is for method='ljung-box' or 'box-pierce'"),
        ("ljung-box", {"gap": 5}, "is for method='split-sample'"),
        ("ljung-box", {"lags": 2, "model_df": 2}, "must exceed"),
        ("ljung-box", {"lags": 90}, "needs at least 91"),
        ("split-sample", {"ratio": 0}, "positive"),
        ("split-sample", {"gap": 200}, "TOO_SHORT"),
        ("split-sample", {"gap": 10**30}, "gap must be from 0 to"),
        ("ljung-box", {"lags": 10**30}, "lags must be from 1 to"),
        ("ljung-box", {"model_df": 10**30}, "model_df must be from 0 to"),
    ],
)
def test_mistakes_are_named(method, options, message):
    with pytest.raises(ValueError, match=message):
        wold.white_noise_test(X, method, **options)


@pytest.mark.parametrize(("model_df", "fewest"), [(0, 2), (8, 11), (70, 81)])
def test_the_length_asked_for_is_the_least_that_works(model_df, fewest):
    assert wold.white_noise_test(X[:fewest], "ljung-box", model_df=model_df).status == Status.OK
    with pytest.raises(ValueError, match=f"needs at least {fewest}$"):
        wold.white_noise_test(X[: fewest - 1], "ljung-box", model_df=model_df)


@pytest.mark.parametrize(("gap", "ratio", "fewest"), [(0, 1.6, 5), (0, 1, 6), (3, 0.25, 16)])
def test_the_test_and_its_power_need_the_same_length(gap, ratio, fewest):
    options, power = {"gap": gap, "ratio": ratio}, wold.distributions.split_sample_power
    assert wold.white_noise_test(X[:fewest], "split-sample", **options).status == Status.OK
    assert power(wold.Arima(), fewest, **options) == pytest.approx(0.05)
    with pytest.raises(ValueError, match="3 values before the gap"):
        wold.white_noise_test(X[: fewest - 1], "split-sample", **options)
    with pytest.raises(ValueError, match="3 values before the gap"):
        power(wold.Arima(), fewest - 1, **options)


@pytest.mark.parametrize("ratio", [True, "2", np.array(2.0), -1, np.nan, np.inf, 10**400])
def test_the_test_and_its_power_refuse_the_same_ratios(ratio):
    with pytest.raises((TypeError, ValueError), match="ratio must be a positive"):
        wold.white_noise_test(X, "split-sample", ratio=ratio)
    with pytest.raises((TypeError, ValueError), match="ratio must be a positive"):
        wold.distributions.split_sample_power(wold.Arima(), 90, ratio=ratio)


def test_a_constant_second_part_is_flagged_and_not_rejected():
    test = wold.white_noise_test(np.append(X[:55], np.zeros(35)), "split-sample")
    assert (test.status, test.statistic, test.pvalue) == (Status.CONSTANT, np.inf, 1)
