"""Every refusal names its cause, and the series at fault."""

import numpy as np
import pandas as pd
import pytest

import wold

A, B, C = X = np.random.default_rng(0).standard_normal((3, 200))
FITTERS = [
    lambda x: wold.fit_var(x, 2),
    lambda x: wold.fit_var(x, 0),
    lambda x: wold.fit_var(x, 2, presample=10),
    lambda x: wold.fit_var(x, 2, method="yule-walker"),
    lambda x: wold.fit_var(x, 1, pattern=[np.eye(3, dtype=int)]),
    lambda x: wold.auto_var(x, 3),
    lambda x: wold.fit_varma(x, (1, 1)),
    wold.total_prediction_variance,
]


def named(*series):
    return wold.Panel(list(series), names=["a", "b", "c"])


def spoiled(position, value):
    return np.where(np.arange(200) == position, value, C)


@pytest.mark.parametrize("fitter", FITTERS)
@pytest.mark.parametrize(
    ("third", "message"),
    [
        (A, "'c' is a duplicate of series 'a'"),
        (1e12 * (A - 2 * B + 3), "'c' is collinear with series 'a' and series 'b'"),
        (np.full(200, 0.1), "'c' is constant"),
        (C[:-1], "unequal lengths.*'c' has 199"),
        (spoiled(3, np.inf), "'c' has an infinite value at position 3"),
        (C * np.nan, "'c' has no values"),
    ],
)
def test_faulty_series(fitter, third, message):
    with pytest.raises(ValueError, match=message):
        fitter(named(A, B, third))


@pytest.mark.parametrize("fitter", [FITTERS[3], *FITTERS[6:], wold.cross_spectrum])
def test_gaps_where_only_least_squares_takes_them(fitter):
    with pytest.raises(ValueError, match=r"unequal lengths.*'c' has 199"):
        fitter(named(A, B, spoiled(0, np.nan)))
    with pytest.raises(ValueError, match=r"'c' has a gap.*position 3.*is complete$"):
        fitter(named(A, B, spoiled(3, np.nan)))
    frame = pd.DataFrame(X.T, pd.date_range("2020-01-01", periods=201).delete(50))
    with pytest.warns(UserWarning, match="became a gap"):
        dated = wold.Panel(frame)
    with pytest.raises(ValueError, match=r"2020-02-20.*Panel\(x, time=False\)"):
        fitter(dated)


@pytest.mark.parametrize("fitter", FITTERS)
def test_too_few_values(fitter):
    with pytest.raises(ValueError, match=r"too few values.*'a'.* has 3"):
        fitter(named(*X[:, :3]))


@pytest.mark.parametrize("fitter", [*FITTERS[:4], wold.cross_spectrum, lambda x: wold.ccovf(x, 1)])
def test_time_down_the_rows(fitter):
    with pytest.raises(ValueError, match="axis=0"):
        fitter(X.T)


@pytest.mark.parametrize("fitter", [FITTERS[0], *FITTERS[5:]])
@pytest.mark.parametrize("third", [np.append(0, A[:-1]), np.arange(200.0)])
def test_series_that_the_past_determines(fitter, third):
    with pytest.raises(ValueError, match=r"(?=.*'c').* collinear with .* at lag"):
        fitter(named(A, B, third))


def test_different_time_stamps():
    frame = pd.DataFrame({"id": np.repeat(["a", "b"], 100), "t": [*range(100), *range(1, 101)]})
    panel = wold.Panel.from_long(frame.assign(y=A), id="id", time="t", value="y")
    with pytest.raises(ValueError, match=r"same times.*'b' has 1"):
        wold.fit_var(panel, 1)


@pytest.mark.parametrize(
    ("lags", "options", "error", "message"),
    [
        (-1, {}, ValueError, "lags must be"),
        (1.5, {}, TypeError, "lags must be an integer"),
        ([0, 1], {}, ValueError, "at least 1"),
        ([2, 2], {}, ValueError, "repeat"),
        (3, {"presample": 2}, ValueError, "at least the highest lag"),
        (1, {"presample": 2, "method": "yule-walker"}, ValueError, "leave presample out"),
        (1, {"method": "burg"}, ValueError, "method must be"),
        (2, {"pattern": np.ones((1, 3, 3), int)}, ValueError, r"shape \(2, 3, 3\)"),
        (1, {"pattern": -np.ones((1, 3, 3), int)}, ValueError, "0 or positive"),
        (1, {"pattern": np.ones((1, 3, 3), bool)}, TypeError, "mask"),
        (1, {"pattern": np.full((1, 3, 3), 0.5)}, TypeError, "integers"),
    ],
)
def test_mistakes_in_the_call(lags, options, error, message):
    with pytest.raises(error, match=message):
        wold.fit_var(X, lags, **options)


def test_varma_order_has_two_parts():
    with pytest.raises(ValueError, match=r"order must be \(p, q\)"):
        wold.fit_varma(X, (1, 0, 1))


def test_adjusted_is_checked_before_it_is_used():
    with pytest.raises(TypeError, match="adjusted must be"):
        wold.ccovf(X, 1, adjusted=np.array([True, False]))


def test_compare_notices_two_changes_of_sign():
    flipped = X.copy()
    flipped[0, [5, 9]] *= -1
    with pytest.raises(ValueError, match="values differ"):
        wold.compare(wold.fit_var(flipped, 1, presample=2), wold.fit_var(X, 2))
