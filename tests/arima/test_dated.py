"""Dated forecasts, updates, regressors and residuals, against arrays with NaN for the holes."""

import pickle
from datetime import date

import narwhals as nw
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from wold import Arima, FitWarning, Panel, Status, auto_arima, fit_arima, fit_var, fit_varma

pytestmark = pytest.mark.filterwarnings("ignore:.* missing time stamp")

DAYS = pd.date_range("2024-01-05", periods=110, tz="Europe/Paris")
RNG = np.random.default_rng(0)
WIDE = pd.DataFrame(Arima(ar=[0.6]).simulate((2, 110), rng=0).T, DAYS, ["a", "b"])
EXOG = pd.DataFrame(RNG.normal(size=(110, 2)), DAYS, ["price", "heat"])
ROWS = RNG.permutation(np.delete(np.arange(80), [10, 11, 40]))  # out of order, with holes
ORDER = (1, 1, 0)


def on_grid(rows, first=0):
    """The array of these rows of WIDE, from `first` to the last of them."""
    grid = np.arange(first, max(rows) + 1)
    return np.where(np.isin(grid, rows), WIDE.to_numpy()[grid].T, np.nan)


def long(frame, **roles):
    rows = frame.rename_axis("t").reset_index().melt(["t", *roles.get("exog", ())], var_name="id")
    return Panel.from_long(rows, id="id", time="t", value="value", **roles)


def test_every_route_to_a_forecast_is_dated():
    x, expected = WIDE[:80], np.tile(DAYS.values[80:], (2, 1))
    fit = fit_arima(x, ORDER)
    for forecast in (
        fit.forecast(30),
        fit.model.forecast(x, 30),
        auto_arima(long(x)).forecast(30),
        fit_var(x, 1).forecast(30),
        fit_varma(long(x), (1, 0)).forecast(30),
        fit_arima(x[:50], ORDER).update(x[50:].to_numpy().T).forecast(30),
        pickle.loads(pickle.dumps(fit.forecast(30))),
    ):
        assert_array_equal(forecast.time, expected, strict=True)
        assert_array_equal(forecast.sel("b").time, expected[1], strict=True)
        assert not forecast.time.flags.writeable
    assert_array_equal(fit[1].forecast(30).time, expected[1], strict=True)
    assert fit.forecast(0).time.shape == (2, 0)
    undated = fit_arima(x.to_numpy().T, ORDER).forecast(3)
    assert undated.time is None
    assert "time" not in undated.to_frame().columns


def test_padding_moves_the_first_stamp():
    x = WIDE[:80].copy()
    x.iloc[75:, 1] = np.nan
    assert_array_equal(fit_arima(x, ORDER).forecast(1).time[:, 0], DAYS.values[[80, 75]])


@pytest.mark.parametrize("backend", ["pandas", "polars", "pyarrow"])
@pytest.mark.parametrize(
    "stamps",
    [
        DAYS[84:88],
        DAYS[:4].tz_convert("-05:00"),
        DAYS[:4].tz_localize(None).as_unit("s"),
        [date(2024, month, 1) for month in (1, 2, 3, 4)],
        pd.to_timedelta(range(4), "h"),
        range(2**60, 2**60 + 4),
        [0.0, 0.5, 1.0, 1.5],
    ],
)
def test_the_time_column_keeps_its_type_and_zone(stamps, backend):
    x = Panel([[1, 2, 3], [np.nan] * 3], time=stamps[:3])
    with pytest.warns(FitWarning):
        frame = nw.from_native(Arima(d=1).forecast(x, 1).to_frame(backend=backend))
    assert frame.columns[:4] == ["series", "step", "time", "mean"]
    assert frame["time"].is_null().to_list() == [False, True]
    found = frame["time"].to_list()[0]
    if isinstance(stamps[3], date):
        assert pd.Timestamp(found).isoformat() == pd.Timestamp(stamps[3]).isoformat()
    else:
        assert found == stamps[3]


def test_the_summary_of_a_forecast():
    lines = (
        Arima(d=1).forecast(pd.Series([1.0, 2.0], DAYS[:2], name="y"), 103).summary().split("\n")
    )
    assert lines[0] == "y: Forecast with 95% intervals"
    assert lines[3].split() == ["1", "2024-01-07", "2", "1", "0.040036", "3.95996"]
    assert lines[-1] == "... and 3 more rows; to_frame() has them all"
    assert "2 series: 2 OK" in Arima().forecast(np.ones((2, 3)), 0).summary()


@pytest.mark.parametrize("form", [pd.DataFrame, Panel, long])
@pytest.mark.parametrize("rows", [[80, 81], [85], [84, 80, 82], [81, 83, 86, 91]], ids=str)
def test_updates_land_on_the_fits_grid(rows, form):
    fit, new = fit_arima(WIDE[:80], ORDER), form(WIDE.iloc[rows])
    expected = fit_arima(on_grid(range(80)), ORDER).update(on_grid(rows, 80)).forecast(2)
    forecast = fit.update(new).forecast(2)
    assert_array_equal([forecast.mean, forecast.stderr], [expected.mean, expected.stderr])
    assert_array_equal(forecast.time[0], DAYS.values[max(rows) + 1 :][:2])


def test_an_update_mentions_the_holes_after_each_series_end():
    x = WIDE[:80].copy()
    x.iloc[77:, 1] = np.nan
    fit = fit_arima(x, ORDER)
    with pytest.warns(UserWarning, match="3 missing .* in 1 of 2 .*2024-03-22 in series 'b'"):
        assert fit.update(WIDE[80:82].tz_convert("UTC")).forecast(1).origin.tolist() == [81, 81]


@pytest.mark.parametrize(
    ("stamps", "reason"),
    [
        (DAYS[79:81], "2024-03-24 is not new: the fit ends at 2024-03-24, and 2024-03-25 comes"),
        (DAYS[80:82] + pd.Timedelta("1h"), "is not on the fit's grid"),
        (DAYS[[80, 80]], "repeated"),
        (DAYS[80:82] + pd.DateOffset(years=10), "nearly all holes"),
    ],
)
def test_an_update_that_does_not_continue(stamps, reason):
    fit = fit_arima(WIDE[:80], ORDER)
    with pytest.raises(ValueError, match=f"'b'.*BAD_TIME.*{reason}"):
        fit[1].update(pd.Series([1.0, 2.0], stamps, name="b"))
    new = [WIDE["a"][80:82], pd.Series([1.0, 2.0], stamps)]
    with pytest.warns(FitWarning, match=f"1 of 2.*\n.*'b'.*{reason}"):
        updated = fit.update(new)
    assert updated.status.tolist() == [Status.OK, Status.BAD_TIME]
    assert np.isnat(updated.forecast(1).time).tolist() == [[False], [True]]


def test_an_update_with_another_kind_of_stamp():
    fit = fit_arima(WIDE[:80], ORDER)
    with pytest.raises(ValueError, match=r"with a time zone, but .* without"):
        fit.update(WIDE[80:].tz_localize(None))
    by_day = fit_arima(
        Panel(WIDE["a"][:3], time=["2024-01-01", "2024-01-02", "2024-01-03"]), (0, 1, 0)
    )
    assert by_day.update(Panel([1], time=["2024-01-04 00:00"])).forecast(1).origin == 3
    with pytest.raises(ValueError, match="12:00:00 is not on the fit's grid"):
        by_day.update(Panel([1], time=["2024-01-04 12:00"]))


EXOG_FORMS = {
    "rows as given": EXOG.to_numpy()[ROWS],
    "one each": [EXOG.to_numpy()[ROWS]] * 2,
    "the whole grid": EXOG.to_numpy()[:80],
    "the same index": EXOG.iloc[ROWS],
    "by stamp": EXOG[::-1],
    "by stamp, one each": [EXOG[:90], EXOG[::-1]],
    "a date column": EXOG.reset_index(),
}


@pytest.mark.parametrize("exog", EXOG_FORMS.values(), ids=EXOG_FORMS)
def test_regressors_and_residuals_follow_the_rows(exog):
    x, full = WIDE.iloc[ROWS], EXOG.to_numpy()
    fit, expected = fit_arima(x, ORDER, exog=exog), fit_arima(on_grid(ROWS), ORDER, exog=full[:80])
    assert_allclose(fit.params, expected.params, rtol=1e-6)
    residuals = expected.residuals(on_grid(ROWS), exog=full[:80])
    assert_allclose(fit.residuals(x, exog=exog), residuals[:, ROWS], atol=1e-6)
    assert_allclose(fit.residuals(Panel(x), exog=exog), residuals, atol=1e-6)
    assert_allclose(fit[0].residuals(x["a"], exog=EXOG), residuals[0, ROWS], atol=1e-6)
    assert_allclose(
        fit.forecast(9, exog=EXOG).mean, expected.forecast(9, exog=full[80:89]).mean, 1e-5
    )


def test_regressors_of_long_frames_and_updates():
    full, rows = EXOG.to_numpy(), [85, 82]
    expected = fit_arima(on_grid(ROWS), ORDER, exog=full[:80])
    later = expected.update(on_grid(rows, 80), exog=full[80:86]).forecast(2, exog=full[86:88])
    both = WIDE.join(EXOG)
    for fit in (
        fit_arima(long(both.iloc[ROWS], exog=list(EXOG)), ORDER),
        fit_arima(long(WIDE.iloc[ROWS]), ORDER, exog=EXOG),
        fit_arima(long(WIDE.iloc[ROWS]), ORDER, exog=full[np.sort(ROWS)]),
    ):
        for updated in (
            fit.update(long(both.iloc[rows], exog=list(EXOG))),
            fit.update(WIDE.iloc[rows], exog=full[rows]),
            fit.update(WIDE.iloc[rows], exog=EXOG),
        ):
            assert_allclose(updated.forecast(2, exog=EXOG).mean, later.mean, rtol=1e-5)


def test_dated_regressors_must_have_every_stamp():
    with pytest.raises(ValueError, match=r"one row for the stamp 2024-01-05.*as an array"):
        fit_arima(WIDE[:80], ORDER, exog=EXOG[1:81])
    with pytest.raises(ValueError, match="one row for the stamp 2024-03-25"):
        fit_arima(WIDE[:80], ORDER, exog=EXOG).forecast(3, exog=EXOG[:3])
    with pytest.raises(ValueError, match="77 rows"):
        fit_arima(WIDE.iloc[ROWS], ORDER, exog=np.ones((78, 1)))


def test_residuals_of_a_var_follow_the_rows():
    fit = fit_var(WIDE, 1)
    assert_array_equal(fit.residuals(WIDE[::-1]), fit.residuals(WIDE)[:, ::-1])
    holed = WIDE.iloc[ROWS]
    assert_array_equal(fit_var(holed, 1).params, fit_var(holed.reindex(WIDE.index), 1).params)
    with pytest.raises(ValueError, match=r"gap.*position 10 \(2024-01-15\)"):
        fit_varma(holed, (1, 1))
