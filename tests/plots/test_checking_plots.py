"""The plots of backtests, outliers and seasons, and what a forecast's plot names."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wold

X = wold.Arima(ar=[0.5], mean=20).simulate(96, rng=0) + np.tile([0, 6, 0, -6], 24)
MONTHS = np.arange("2010-01", "2018-01", dtype="datetime64[M]")


def test_a_backtest_shows_each_window_at_its_dates(drawn, render):
    panel = wold.Panel(X, time=MONTHS)
    result = wold.backtest(panel, 4, windows=3, level=0.8)
    for figure, length in (result.plot(), 12), (result.plot(panel), 42):
        render(figure)
        (ax,) = figure.axes
        assert_array_equal(drawn(ax, "observed").get_ydata(), X[-length:])
        assert_array_equal(drawn(ax, "forecast").get_xdata(), MONTHS[-12:-8].astype("M8[us]"))
        assert_array_equal([line.get_ydata() for line in ax.lines[:3]], result.forecasts)
        assert drawn(ax, "80% interval")
        assert f"MASE {result.mase:.3g}" in ax.get_title("left")
    with pytest.raises(ValueError, match="x has only 50"):
        result.plot(X[:50])


def test_windows_of_one_step_make_one_line(drawn):
    result = wold.backtest(X, 1, wold.Arima(d=1).forecast, windows=9)
    assert_allclose(drawn(result.plot().axes[0], "forecast").get_ydata(), X[-10:-1])


def test_outliers_are_marked(drawn):
    x = X + 12 * (np.arange(96) == 30) + 10 * (np.arange(96) >= 61)
    (ax,) = wold.find_outliers(x, period=4).plot(x).axes
    assert_allclose(drawn(ax, "spike").get_xydata(), [[30, x[30]]])
    assert_allclose(drawn(ax, "expected").get_ydata(), X[30], atol=3)
    assert drawn(ax, "shift of level").get_segments()[0][0, 0] == 61


def test_a_season_is_marked_at_the_peak(drawn):
    (ax,) = wold.find_periods(X).plot(X).axes
    period, power = drawn(ax, "periodogram").get_data()
    assert period[power.argmax()] == drawn(ax, "season").get_segments()[0][0, 0] == 4


@pytest.mark.filterwarnings("ignore:.*infinite values.*taken as gaps")
def test_bad_series_say_why(words, render):
    panel = wold.Panel([X, [], np.ones(96), np.r_[X, np.inf, X]], names=list("abcd"))
    for call in wold.find_outliers, wold.find_periods, lambda x: wold.backtest(x, 3, windows=1):
        with pytest.warns(wold.FitWarning):
            figure = call(panel).plot(panel)
        render(figure)
        assert "TOO_SHORT" in words(figure)


def test_a_forecast_names_its_model_and_keeps_long_names_whole(words):
    names = [f"Turnover of cafes, restaurants and takeaway food services {i} in NSW" for i in "ab"]
    panel = wold.Panel([X, np.sqrt(X[::-1])], names=names)
    logged = wold.fit_arima(panel, (1, 0, 0), seasonal_order=(0, 1, 1, 4), boxcox=0)
    for forecast, model in [
        (logged.forecast(3), "ARIMA(1,0,0)(0,1,1)[4], Box-Cox 0"),
        (wold.fit_var(panel, 2).forecast(3), "VAR(2)"),
        (wold.auto_forecast(panel, 3), "ARIMA models, period 4"),
    ]:
        for text in words(forecast.plot()), words(forecast[1].plot()):
            assert model in text
            assert names[1] in text
