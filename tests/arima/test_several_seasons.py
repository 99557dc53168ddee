"""Lists of seasons: their shapes, names and errors. test_dense_seasonal.py checks their numbers."""

from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal
from support.dense import DenseSeasonal

from wold import Arima, FitWarning, Status, auto_arima, compare, fit_arima

DENSE = DenseSeasonal([0.5], [], 0, [[0.4], []], [[], [-0.6]], (0, 1), (4, 14))
X = np.array([DENSE.draw(600, seed) for seed in range(2)])
SEASONS = ((1, 0, 0, 4), (0, 1, 1, 14))


def fit(x=X, seasons=SEASONS, **options):
    return fit_arima(x, (1, 0, 0), seasonal_order=seasons, **options)


def information_by_quadrature(factors):
    """Each factor is the coefficients of 1 + c[0] z + ..., its sign, and its period."""
    freq = np.arange(2**15) / 2**15
    gradients = []
    for coefficients, sign, period in factors:
        lags = period * np.arange(1, len(coefficients) + 1)
        powers = np.exp(-2j * np.pi * np.outer(lags, freq))
        gradients += list(2 * (powers / (1 + sign * np.dot(coefficients, powers))).real)
    return 0.5 * np.inner(gradients, gradients) / len(freq)


def test_fields_gain_an_axis_of_seasons():
    batch, one = fit(), fit(X[0])
    assert batch.sar.shape == batch.sma.shape == (2, 2, 1)
    assert one.seasonal_order == batch.seasonal_order == SEASONS
    assert one.param_names == ("ar1", "sar1_4", "sma1_14")
    assert_array_equal([one.sar, one.sma], [[[one.params[1]], [0]], [[0], [one.params[2]]]])
    assert_array_equal(batch[0].params, one.params)
    assert (one.model.period, one.model.D) == ((4, 14), (0, 1))
    assert one.summary().startswith("ARIMA(1,0,0)(1,0,0)[4](0,1,1)[14] by")
    assert {"sar1_4", "sma1_14_stderr"} < set(batch.to_frame(backend="pandas"))
    assert fit(X[:0]).param_names == one.param_names


def test_seasons_keep_the_order_given():
    forward, backward = fit(), fit(seasons=np.array(SEASONS[::-1]))
    assert backward.seasonal_order == SEASONS[::-1]
    assert_allclose(backward.loglik, forward.loglik, atol=1e-5, rtol=0)
    assert_allclose(backward.sar[:, ::-1], forward.sar, atol=1e-4)
    assert_allclose(backward.stderr[:, [0, 2, 1]], forward.stderr, rtol=1e-3)


def test_a_list_of_one_season_differs_only_in_shape():
    listed, lone = fit(seasons=SEASONS[1:]), fit(seasons=SEASONS[1])
    assert (listed.sma.shape, lone.sma.shape) == ((2, 1, 1), (2, 1))
    assert listed.param_names == lone.param_names
    assert_array_equal([listed.params, listed.stderr], [lone.params, lone.stderr])
    listed, lone = auto_arima(X, period=[14]), auto_arima(X, period=14)
    assert_array_equal(listed.seasonal_order, lone.seasonal_order[:, None])
    assert_array_equal(listed.forecast(3).mean, lone.forecast(3).mean)


@pytest.mark.parametrize("seasons", [[], [(0, 0, 0, 1)], [(0, 0, 0, 0), (0, 0, 0, 12)]], ids=str)
def test_a_list_with_no_seasonal_terms(seasons):
    found, plain = fit(seasons=seasons), fit(seasons=None)
    assert found.sar.shape == (2, len(seasons), 0)
    assert_array_equal([found.params, found.stderr], [plain.params, plain.stderr])
    assert_array_equal(found.forecast(3).mean, plain.forecast(3).mean)


@pytest.mark.filterwarnings("ignore:.*too short for the period 1000")
@pytest.mark.parametrize(
    ("period", "same"), [((), 1), ([1], 1), ((1, 14), 14), (np.array([14, 1000]), 14)], ids=str
)
def test_a_period_of_one_or_past_the_series_adds_nothing(period, same):
    found, expected = auto_arima(X, period=period), auto_arima(X, period=same)
    assert found.seasonal_order.shape == (2, len(period), 4)
    assert_allclose(found.forecast(3).mean, expected.forecast(3).mean, atol=1e-6)


def test_a_season_longer_than_the_series():
    with pytest.raises(ValueError, match=r"TOO_SHORT.*\[4\]\(0,1,1\)\[700\] needs at least 704"):
        fit(X[0], [SEASONS[0], (0, 1, 1, 700)])
    with pytest.warns(FitWarning, match="1 of 2 series are too short for the season 400"):
        fit([X[0], X[1, :400]], [SEASONS[0], (1, 0, 0, 400)])
    with pytest.warns(FitWarning, match="the series is too short for the season 400"):
        fit(X[1, :400], (1, 0, 0, 400))


def test_automatic_orders():
    batch = auto_arima(X, period=(4, 14), criterion="bic")
    assert_array_equal(batch.seasonal_order, [SEASONS, SEASONS])
    assert batch[0].seasonal_order == SEASONS
    assert (batch.model.D.tolist(), batch[0].model.D) == ([[0, 1], [0, 1]], (0, 1))
    frame = batch.to_frame(backend="pandas")
    assert frame.loc[0, "P_4":"Q_14"].tolist() == [1, 0, 0, 0, 1, 1]
    assert_allclose(batch.model.loglik(X), batch.loglik)


@pytest.mark.parametrize(
    ("options", "column", "expected"),
    [
        ({"D": 0}, 1, [0, 0]),
        ({"D": 1}, 1, [1, 1]),
        ({"D": (1, 0)}, 1, [1, 0]),
        ({"D": [0, None]}, 1, [0, 1]),
        ({"max_P": 0}, 0, [0, 0]),
        ({"max_P": np.array([1, 0])}, 0, [1, 0]),
        ({"max_Q": (0, 1)}, 2, [0, 1]),
    ],
    ids=str,
)
def test_one_number_or_one_for_each_season(options, column, expected):
    seasons = auto_arima(X[0], period=(4, 14), max_p=1, max_q=0, **options).seasonal_order
    assert [season[column] for season in seasons] == expected


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fit(seasons=[(1, 0, 0, 4), (0, 1, 1, 4)]), "period 4 is listed twice"),
        (lambda: fit(seasons=[(1, 0, 0, 1), (0, 1, 1, 4)]), "period must be at least 2"),
        (lambda: fit(seasons=[(1, 0, 0), (0, 1, 1, 4)]), r"\(P, D, Q, period\)"),
        (lambda: fit(seasons=(0, 1, 1, (4, 14))), "period must be an integer"),
        (lambda: fit(method="whittle"), "takes no seasons"),
        (lambda: auto_arima(X, period=(4, 4)), "period 4 is listed twice"),
        (lambda: auto_arima(X, period=(7, 365.25)), "period must be an integer"),
        (lambda: auto_arima(X, period=(4, 14), D=[1]), "D must be one number, or one for each"),
        (lambda: auto_arima(X, period=(4, 14), max_P=[1, 1, 1]), "max_P must be one number"),
        (lambda: auto_arima(X, period=(), D=1), "needs period="),
        (lambda: auto_arima(X, period=(1, 4), D=(1, 0)), "period must be at least 2"),
        (lambda: Arima(sar=[0.3, 0.2], period=(4, 14)), "for each of the 2 seasons"),
        (lambda: Arima(sar=[[0.3]], period=(4, 14)), "for each of the 2 seasons"),
        (lambda: Arima(sar=[[0.3], [1.0]], period=(4, 14)), "not stationary"),
        (lambda: Arima(sma=[[[0.3], []], [[0.3]]], period=(4, 14)), "as many seasons"),
        (lambda: Arima(sma=[[0.3], [np.nan]], period=(4, 14)), "finite"),
    ],
)
def test_mistakes(call, words):
    with pytest.raises((ValueError, TypeError), match=words):
        call()


def test_a_regressor_cannot_take_the_name_of_a_seasonal_column():
    exog = pd.DataFrame(np.cos(np.outer(np.arange(601), [1, 2])), columns=["sar1_4", "Q_2"])
    found = fit(exog=exog[:600])
    assert found.param_names == ("ar1", "sar1_4", "sma1_14", "beta_sar1_4", "Q_2")
    assert np.isfinite(found.forecast(1, exog=exog[600:]).mean).all()


def test_a_known_model_is_the_product_of_its_factors():
    model, freq = Arima(**asdict(DENSE)), np.linspace(0, 0.5, 23)
    assert_allclose(model.acovf(40), DENSE.acovf(40), atol=1e-10)
    psi = signal.lfilter(DENSE.theta, np.convolve(DENSE.phi, DENSE.delta), np.arange(41) == 0)
    assert_allclose(model.psi(40), psi, atol=1e-12)
    response = signal.freqz(DENSE.theta, DENSE.phi, 2 * np.pi * freq)[1]
    assert_allclose(model.spectrum(freq), abs(response) ** 2)
    x = model.simulate((20_000, 16), rng=0)
    w = signal.lfilter(DENSE.delta, [1], x)
    assert_allclose(w[:, 0] @ w / len(w), DENSE.acovf(15), atol=0.08)
    assert repr(eval(repr(model))) == repr(model)


def test_a_batch_of_known_models():
    sar, sma = [[[0.4], []], [[0.2, 0.1], [0.3]]], [[], [-0.6]]
    batch = Arima([0.5], sar=sar, sma=sma, D=(0, 1), period=(4, 14))
    assert batch.sar.shape == (2, 2, 2)
    each = [DenseSeasonal([0.5], [], 0, one, sma, (0, 1), (4, 14)) for one in sar]
    assert_allclose(batch.loglik(X), [one.loglik(x) for one, x in zip(each, X, strict=True)])
    assert_allclose(batch.acovf(20), [one.acovf(20) for one in each], atol=1e-10)
    assert batch.simulate(30, rng=0).shape == batch.spectrum(np.zeros(30)).shape == (2, 30)


@pytest.mark.parametrize("periods", [(2, 3, 5), (12, 4, 6), (24, 168, 7)], ids=str)
def test_information_between_every_two_factors(periods):
    sar, sma = [[0.5, 0.2], [], [-0.6]], [[0.3], [-0.7, 0.1], [0.4]]
    factors = [([0.9], -1, 1), ([0.4], 1, 1)]
    for ar, ma, period in zip(sar, sma, periods, strict=True):
        factors += [(ar, -1, period), (ma, 1, period)]
    found = Arima([0.9], [0.4], sar=sar, sma=sma, period=periods).information()
    assert_allclose(found, information_by_quadrature(factors), atol=1e-9)


def test_information_at_long_coprime_periods():
    """The scores meet only at multiples of the product of the periods."""
    m, n, a, b = 9973, 10_007, 0.9999, 0.9998
    found = Arima(sar=[[a], [b]], period=(m, n)).information()[0, 1]
    assert found == pytest.approx(a ** (n - 1) * b ** (m - 1) / (1 - a**n * b**m))


def test_standard_errors():
    found = fit(X[0], [(1, 0, 0, 4), (0, 1, 1, 14), (0, 0, 2, 3)])
    factors = [(found.ar, -1, 1), (found.sar[0], -1, 4), (found.sma[1, :1], 1, 14)]
    information = information_by_quadrature([*factors, (found.sma[2], 1, 3)])
    assert found.status == Status.OK
    assert_allclose(found.cov, np.linalg.inv(information) / found.nobs, rtol=1e-7, atol=1e-12)


def test_compare_matches_seasons_by_their_period():
    small, large = fit(seasons=SEASONS[1]), fit()
    test = compare(small, large)
    assert test.df == 1
    assert_allclose(test.statistic, 2 * (large.loglik - small.loglik))
    with pytest.raises(ValueError, match=r"not nested.*sar1_4"):
        compare(large, fit(seasons=[(2, 0, 0, 5), (0, 1, 1, 14)]))
    with pytest.raises(ValueError, match="differently differenced"):
        compare(small, fit(seasons=[(1, 1, 0, 4), (0, 0, 1, 14)]))


def test_too_many_lags_beside_a_long_fixed_season():
    """Its further starts lead to MA roots that only the Kalman filter could score."""
    t = np.arange(100_000)
    x = Arima(ar=[0.8]).simulate(len(t), rng=3) + 5 * np.sin(2 * np.pi * t / 1440)
    seasons = [(1, 0, 0, 1440), (0, 1, 1, 10_080)]
    small, large = (fit_arima(x, o, seasonal_order=seasons) for o in [(1, 0, 0), (2, 0, 1)])
    assert large.status in (Status.OK, Status.BOUNDARY)
    assert small.loglik - 0.01 < large.loglik < small.loglik + 10
