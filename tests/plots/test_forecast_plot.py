import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wold

MODEL = wold.Arima(ar=[0.7], mean=5)
X = MODEL.simulate((8, 300), rng=0)


def test_history_forecast_and_band(drawn, edges):
    forecast = MODEL.forecast(X[0], 30)
    (ax,) = forecast.plot(X[0], level=0.8).axes
    assert_array_equal(drawn(ax, "observed").get_data(), [np.arange(210, 300), X[0, 210:]])
    assert_array_equal(drawn(ax, "forecast").get_data(), [np.arange(300, 330), forecast.mean])
    assert_allclose(edges(ax, "80% interval"), [np.arange(300, 330), *forecast.interval(0.8)])


def test_without_data_the_axis_counts_steps(drawn):
    forecast = MODEL.forecast(X[0], 1)
    (ax,) = forecast.plot().axes
    assert ax.get_xlabel() == "steps ahead"
    assert_array_equal(drawn(ax, "forecast").get_data(), [[1], forecast.mean])
    (bar,) = drawn(ax, "95% interval").get_segments()
    assert_allclose(bar[:, 1], np.ravel(forecast.interval()))


def test_values_after_the_origin_are_drawn_over_the_forecast(drawn):
    (ax,) = MODEL.forecast(X[0, :280], 10).plot(X[0]).axes
    assert_array_equal(drawn(ax, "observed later").get_data(), [np.arange(280, 290), X[0, 280:290]])


def test_gaps_stay_open_and_padding_is_not_history(drawn):
    x = X[0, :50].copy()
    x[[10, 12, 48, 49]] = np.nan
    (ax,) = MODEL.forecast(x, 3).plot(x).axes
    history = drawn(ax, "observed")
    assert_array_equal(history.get_ydata(), x[:48])
    assert np.flatnonzero(history.get_markevery()).tolist() == [11]
    assert drawn(ax, "forecast").get_xdata()[0] == 48


def test_a_batch_shows_its_first_series_and_says_so(drawn):
    forecast = MODEL.forecast(X, 5)
    figure = forecast.plot(X.T, axis=0)
    assert "the first 6 of 8 series" in figure.get_suptitle()
    assert [ax.get_title("left") for ax in figure.axes] == [
        f"series {i}: ARIMA(1,0,0)" for i in range(6)
    ]
    assert_array_equal([drawn(ax, "forecast").get_ydata() for ax in figure.axes], forecast.mean[:6])


def test_named_series_are_found_in_the_whole_panel(drawn):
    panel = wold.Panel(X, names=list("abcdefgh"))
    figure = MODEL.forecast(panel, 5).sel("h").plot(panel)
    assert figure.get_suptitle().startswith("h: ")
    assert_array_equal(drawn(figure.axes[0], "observed").get_ydata(), X[7, -60:])


def test_var_forecasts_get_a_panel_for_each_series(drawn):
    forecast = wold.fit_var(X[:2], 1).forecast(4)
    axes = forecast.plot(X[:2]).axes
    assert_array_equal([drawn(ax, "forecast").get_ydata() for ax in axes], forecast.mean)


def test_dates_are_the_axis_and_holes_are_gaps(drawn):
    days = np.datetime64("2024-01-01") + np.arange(40)
    kept = np.arange(40) != 30
    with pytest.warns(UserWarning, match="became a gap"):
        x = wold.Panel(X[0, :40][kept], time=days[kept])
    forecast = MODEL.forecast(x, 3)
    (ax,) = forecast.plot(x).axes
    assert_array_equal(drawn(ax, "observed").get_xdata(), days)
    assert_array_equal(np.isnan(drawn(ax, "observed").get_ydata()), ~kept)
    recent = wold.Panel(X[0, 35:40], time=days[35:])
    for each in ax, *forecast.plot().axes, *forecast.plot(recent).axes:
        assert_array_equal(drawn(each, "forecast").get_xdata(), days[-3:] + 3)
    over_time = wold.fit_arima(x, (1, 0, 0)).plot(x).axes[0]
    assert_array_equal(over_time.lines[0].get_xdata(), days)


def test_ticks_are_in_the_zone_of_the_stamps():
    pd = pytest.importorskip("pandas")
    hours = pd.date_range("2024-07-01 09:00", periods=4, freq="h", tz="Asia/Tokyo")
    x = pd.Series(X[0, :4], hours)
    (ax,) = MODEL.forecast(x, 2).plot(x).axes
    assert ax.get_xlabel() == "time (Asia/Tokyo)"
    labels = [label.get_text() for label in ax.get_xticklabels()]
    assert (labels[0], labels[-1]) == ("09:00", "14:00")


@pytest.mark.parametrize(
    ("time", "label", "first"),
    [
        (1990 + np.arange(20), "time", 2010),
        (np.arange(20) * np.timedelta64(30, "m"), "time (hours)", 10),
        (np.datetime64("9980-01-01") + np.arange(20), "position in the series", 20),
    ],
)
def test_other_kinds_of_stamp(time, label, first, drawn):
    x = wold.Panel(X[0, :20], time=time)
    (ax,) = MODEL.forecast(x, 2).plot(x).axes
    assert ax.get_xlabel() == label
    assert_allclose(drawn(ax, "forecast").get_xdata()[0], first)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: MODEL.forecast(X, 2).plot(X[:3]), "8 series but x holds 3"),
        (lambda: MODEL.forecast(X[0], 2).plot(X[0, -50:]), "follows 300 values but x has only 50"),
        (lambda: MODEL.forecast(X[0], 2).plot(level=95), "level"),
        (lambda: MODEL.forecast(X[0], 0).plot(), "0 steps"),
        (MODEL.forecast(X, 2)[:0].plot, "no series"),
    ],
)
def test_mistakes_are_named_and_leave_no_figure(call, message, pyplot):
    with pytest.raises(ValueError, match=message):
        call()
    assert not pyplot.get_fignums()
