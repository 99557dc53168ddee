"""`fit_arima(..., start=)`."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.dense import DenseSeasonal, draw

from wold import Arima, FitWarning, Panel, Status, auto_arima, fit_arima, load

X = np.array([draw([0.6], [0.3], mean=2, n=400, seed=seed) for seed in range(3)])
ORDER = (1, 0, 1)

# For white noise, ARMA(1,1) has peaks on both sides of ar = -ma = 0, so a fit shows its start.
NOISE = draw(n=200, seed=10)
SIDES = {name: Arima(ar=[ar], ma=[-ar]) for name, ar in {"up": 0.9, "down": -0.9}.items()}


def side(name):
    return fit_arima(NOISE, ORDER, start=SIDES[name])


def test_the_start_decides_the_peak():
    assert side("up").ar[0] > 0.5
    assert side("down").ar[0] < -0.5


@pytest.mark.parametrize("method", ["exact", "whittle"])
@pytest.mark.parametrize("kind", ["batch", "one", "model", "lower", "loaded", "noninvertible"])
def test_a_refit_reaches_the_ordinary_peak(kind, method, tmp_path):
    earlier = fit_arima(X[:, :300], ORDER)
    earlier.save(tmp_path / "fit.wold")
    start = {
        "batch": earlier,
        "one": earlier[0],
        "model": earlier.model,
        "lower": fit_arima(X, (1, 0, 0)),
        "loaded": load(tmp_path / "fit.wold"),
        "noninvertible": Arima(ar=[0.5], ma=[3.0]),
    }[kind]
    refit, expected = (fit_arima(X, ORDER, method=method, start=one) for one in (start, None))
    assert (refit.status == Status.OK).all()
    assert_allclose(refit.params, expected.params, atol=1e-3)


@pytest.mark.parametrize("size", [1 - 1e-12, 1 - 1e-6, 0.9989, -1 + 1e-9])
@pytest.mark.parametrize("factor", ["ar", "ma", "sar", "sma"])
def test_a_refit_leaves_the_unit_circle(factor, size):
    """The likelihood is flat across the circle, so a search that began there could stay."""
    x = DenseSeasonal(**{factor: [0.5]}, period=4).draw(400, 0)
    p, q, P, Q = (int(factor == name) for name in ("ar", "ma", "sar", "sma"))
    refit, expected = (
        fit_arima(x, (p, 0, q), seasonal_order=(P, 0, Q, 4), start=start)
        for start in (Arima(**{factor: [size]}, period=4), None)
    )
    assert refit.loglik == pytest.approx(expected.loglik, abs=1e-4)


def test_series_are_matched_by_name_and_the_others_get_the_ordinary_search():
    both = Arima(ar=[[0.9], [-0.9], [0.0], [0.0]], ma=[[-0.9], [0.9], [0.0], [0.0]])
    old = Panel([NOISE, NOISE, NOISE[:2], np.ones(50)], names=["up", "down", "failed", "constant"])
    with pytest.warns(FitWarning):
        earlier = fit_arima(old, ORDER, start=both)
    new = Panel([NOISE] * 5, names=["new", "down", "failed", "up", "constant"])
    refit, ordinary = fit_arima(new, ORDER, start=earlier), fit_arima(NOISE, ORDER)
    assert_allclose(refit.ar[[3, 1]], [side("up").ar, side("down").ar], atol=1e-2)
    assert_array_equal(refit.params[[0, 2, 4]], [ordinary.params] * 3)
    by_position = fit_arima([NOISE] * 2, ORDER, start=earlier[:2])
    assert_array_equal(by_position.params, refit.params[[3, 1]])


def test_seasons_are_matched_by_period():
    x = DenseSeasonal([0.5], [], 0, [[0.4], []], [[], [-0.6]], (0, 1), (4, 14)).draw(600, 0)
    seasons = [(1, 0, 0, 4), (0, 1, 1, 14)]
    expected = fit_arima(x, (1, 0, 0), seasonal_order=seasons)
    for earlier in seasons[::-1], seasons[1]:
        start = fit_arima(x[:500], (1, 0, 0), seasonal_order=earlier)
        refit = fit_arima(x, (1, 0, 0), seasonal_order=seasons, start=start)
        assert_allclose(refit.params, expected.params, atol=1e-3)


def test_automatic_models_serve_where_they_can():
    x = np.array([X[0], draw([0.6, -0.5], n=400, seed=0), draw([0, 0, -0.6], n=400, seed=0)])
    start = auto_arima(x, criterion="bic")
    assert start.order.tolist() == [[1, 0, 1], [2, 0, 0], [3, 0, 0]]
    refit, ordinary = (fit_arima(x, ORDER, start=one) for one in (start, None))
    assert_allclose(refit.params[0], ordinary.params[0], atol=1e-3)
    assert_array_equal(refit.params[1:], ordinary.params[1:])
    with pytest.raises(ValueError, match="has ar3, which this fit leaves out"):
        fit_arima(x[2], (2, 0, 0), start=start[2])


@pytest.mark.parametrize(
    ("start", "order", "words"),
    [
        ([0.5, 0.3], ORDER, "start must be a result of fit_arima"),
        (Arima(ar=[[0.5], [0.4]]), ORDER, "2 models but x holds 3 series"),
        (Arima(ar=[0.5], d=1), ORDER, r"ARIMA\(1,1,0\), is of a series that is differenced"),
        (Arima(D=1, period=4), ORDER, "differenced otherwise"),
        (Arima(ma=[0.5, 0.1]), ORDER, "has ma2"),
        (Arima(ar=[0.5, 0.1]), ([1, 3], 0, 0), "has ar2"),
        (Arima(sar=[0.5], period=4), ORDER, "has sar1 at period 4"),
    ],
)
def test_a_start_that_cannot_serve(start, order, words):
    with pytest.raises((TypeError, ValueError), match=words):
        fit_arima(X, order, start=start)
