"""What results offer: fields, picking, pickling, frames and text."""

import pickle

import narwhals as nw
import numpy as np
import pytest
from numpy.testing import assert_array_equal

from wold import Arima, FitWarning, Panel, Status, fit_arima

NAMES = ("north", "east", "south", "west")
X = Arima([0.5, -0.3], [0.4], mean=3).simulate((4, 500), rng=0)
ORDER = (2, 0, 1)
FIELDS = {
    "fit": "ar ma mean sigma2 loglik aic aicc bic nobs status params stderr cov",
    "forecast": "mean stderr origin status",
    "model": "ar ma mean sigma2",
}
each_backend = pytest.mark.parametrize("backend", ["pandas", "polars", "pyarrow"])


@pytest.fixture
def fit():
    return fit_arima(Panel(X, names=NAMES), ORDER)


@pytest.fixture(params=FIELDS)
def kind(request):
    return request.param


@pytest.fixture
def result(fit, kind):
    return {"fit": fit, "forecast": fit.forecast(3), "model": fit.model}[kind]


def assert_rows(picked, result, kind, key):
    assert type(picked) is type(result)
    assert picked.names == tuple(np.atleast_1d(np.array(NAMES)[key]))
    for name in FIELDS[kind].split():
        assert_array_equal(getattr(picked, name), getattr(result, name)[key], err_msg=name)
        assert np.shape(getattr(picked, name)) == getattr(result, name)[key].shape


def columns_of(frame):
    return nw.from_native(frame).to_dict(as_series=False)


def test_a_lone_series_gives_scalars_and_vectors():
    fit = fit_arima(X[0], ORDER)
    assert (fit.order, fit.param_names, fit.names) == (ORDER, ("ar1", "ar2", "ma1", "mean"), None)
    assert fit.params.tolist() == [*fit.ar, *fit.ma, fit.mean]
    assert {type(value) for value in (fit.mean, fit.sigma2, fit.loglik, fit.bic)} == {float}
    assert (type(fit.nobs), type(fit.status)) == (int, Status)
    assert (fit.cov.shape, fit.forecast(3).mean.shape) == ((4, 4), (3,))


def test_a_batch_of_one_keeps_its_axis():
    fit = fit_arima(X[:1], ORDER)
    assert (fit.loglik.shape, fit.cov.shape) == ((1,), (1, 4, 4))
    assert (fit.forecast(3).mean.shape, fit.forecast(0).mean.shape) == ((1, 3), (1, 0))


@pytest.mark.parametrize(
    "key",
    [1, -1, np.int64(2), slice(1, 3), slice(None, None, -2), [3, 0], [], [True, False] * 2],
    ids=str,
)
def test_indexing(result, kind, key):
    assert_rows(result[key], result, kind, key)


def test_sel_and_iteration(result, kind):
    assert len(result) == 4
    for position, (name, one) in enumerate(zip(NAMES, result, strict=True)):
        assert_rows(one, result, kind, position)
        assert_rows(result.sel(name), result, kind, position)


def test_picking_what_is_not_there(fit):
    with pytest.raises(IndexError, match="position 4 is out of range for 4 series"):
        fit[4]
    with pytest.raises(KeyError, match="no series is named 'up'; the names are"):
        fit.sel("up")
    with pytest.raises(KeyError, match="have no names"):
        fit_arima(X, ORDER).sel("north")


def test_picked_and_unpickled_fits_forecast_as_before(fit):
    expected = fit.forecast(5).mean
    assert_array_equal(fit[[2, 0]].forecast(5).mean, expected[[2, 0]])
    assert_array_equal(pickle.loads(pickle.dumps(fit[1])).forecast(5).mean, expected[1])


def test_pickling(result, kind):
    assert_rows(pickle.loads(pickle.dumps(result)), result, kind, slice(None))


def test_a_fit_does_not_grow_with_the_data():
    short, long = (len(pickle.dumps(fit_arima(X[:, :n], ORDER))) for n in (100, 500))
    assert short == long


def test_results_are_frozen(result, kind):
    for frozen in result, result[:2], pickle.loads(pickle.dumps(result)):
        for name in FIELDS[kind].split():
            with pytest.raises(AttributeError, match="frozen"):
                setattr(frozen, name, 0)
            with pytest.raises(AttributeError, match="frozen"):
                delattr(frozen, name)
            with pytest.raises(ValueError, match="read-only"):
                getattr(frozen, name)[0] = 0


@each_backend
def test_fit_to_frame(fit, backend):
    expected = {"series": NAMES, "status": ["OK"] * 4, "nobs": fit.nobs}
    expected |= dict(zip(fit.param_names, fit.params.T, strict=True))
    expected |= {name: getattr(fit, name) for name in ("sigma2", "loglik", "aic", "aicc", "bic")}
    expected |= {f"{name}_stderr": fit.stderr[:, k] for k, name in enumerate(fit.param_names)}
    columns = columns_of(fit.to_frame(backend=backend))
    assert list(columns.items()) == [(name, list(values)) for name, values in expected.items()]


@each_backend
def test_forecast_to_frame(fit, backend):
    forecast = fit[:2].forecast(3)
    numbers = [forecast.mean, forecast.stderr, *forecast.interval(0.8)]
    assert columns_of(forecast.to_frame(0.8, backend=backend)) == {
        "series": ["north"] * 3 + ["east"] * 3,
        "step": [1, 2, 3] * 2,
        **{
            name: values.ravel().tolist()
            for name, values in zip(["mean", "stderr", "lower", "upper"], numbers, strict=True)
        },
        "status": ["OK"] * 6,
    }


@each_backend
def test_frames_come_back_in_the_library_of_the_input(backend):
    frame = nw.from_dict(dict(zip(NAMES, X, strict=True)), backend=backend).to_native()
    fit = fit_arima(frame, ORDER)
    assert fit.names == NAMES
    for result in fit, fit[0], fit.forecast(2):
        assert type(result.to_frame()) is type(frame)


@each_backend
def test_a_series_with_no_result_has_its_row(backend):
    with pytest.warns(FitWarning):
        fit = fit_arima([X[0], X[1, :2]], ORDER)
    columns = columns_of(fit.to_frame(backend=backend))
    assert (columns["series"], columns["status"]) == ([0, 1], ["OK", "TOO_SHORT"])
    assert "TOO_SHORT" in fit[1].summary()


def test_summary_of_one_fit(fit):
    one = fit.sel("east")
    title, *lines = one.summary().splitlines()
    rows = {name: cells for name, *cells in map(str.split, filter(None, lines))}
    assert title.startswith("east: ARIMA(2,0,1)")
    assert rows["status"] == ["OK"]
    columns = one.params, one.stderr, [float(f"{p:.3g}") for p in one.pvalues], *one.interval(0.95)
    for name, *numbers in zip(one.param_names, *columns, strict=True):
        assert [float(cell) for cell in rows[name]] == pytest.approx(numbers, rel=1e-5)
    for name in "nobs", "sigma2", "loglik", "aic", "aicc", "bic":
        assert float(rows[name][0]) == pytest.approx(getattr(one, name), rel=1e-5)


def test_summary_of_a_batch(fit):
    assert tuple(line.split()[0] for line in fit.summary().splitlines()[-4:]) == NAMES
    lines = fit_arima(X.reshape(25, 80), (1, 0, 0)).summary().splitlines()
    assert "25 series: 25 OK" in lines[0]
    assert lines[-2].split()[0] == "19"
    assert "and 5 more" in lines[-1]


def test_reprs(fit):
    assert repr(fit) == "ArimaFit(order=(2, 0, 1), 4 series: 4 OK)"
    assert repr(fit.forecast(3)) == "Forecast(steps=3, 4 series: 4 OK)"
    assert repr(fit.model) == "Arima(4 models, up to ARIMA(2,0,1))"
    assert f"ar1={fit.ar[0, 0]:.5g}" in repr(fit[0])
    assert repr(fit[0].forecast(3)).startswith("Forecast(steps=3, origin=499, mean=[")
    assert repr(Arima([0.5], d=1)) == "Arima(ar=[0.5], ma=[], d=1, mean=0.0, sigma2=1.0)"


def test_an_empty_batch_has_the_columns_of_a_full_one():
    full = fit_arima(X, ([1, 4], 0, [3]))
    for empty in full[:0], fit_arima(X[:0], ([1, 4], 0, [3])):
        assert empty.param_names == ("ar1", "ar4", "ma3", "mean")
        assert list(empty.to_frame().columns) == list(full.to_frame().columns)


def test_each_row_of_a_forecast_says_why_it_is_nan():
    with pytest.warns(UserWarning, match="TOO_SHORT"):
        forecast = fit_arima([X[0], X[0, :1]], ORDER).forecast(2)
    assert list(forecast.to_frame()["status"]) == ["OK", "OK", "TOO_SHORT", "TOO_SHORT"]


@pytest.mark.parametrize("backend", ["polars", "pyarrow"])
def test_mixed_names_point_to_the_backend_that_holds_them(backend):
    pytest.importorskip(backend)
    mixed = fit_arima(Panel([[1.0, 3, 2], [2.0, 1, 4]], names=[1, "a"]), (0, 0, 0))
    with pytest.raises(ValueError, match=r'mixes text with other values.*backend="pandas"'):
        mixed.to_frame(backend=backend)
    assert mixed.to_frame(backend="pandas")["series"].tolist() == [1, "a"]
