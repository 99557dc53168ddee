"""Steps, holes and bad stamps, against the calendars of pandas."""

import pickle
import warnings
from datetime import date, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.shared_data import SHARED, needs_shared

import wold
from wold import Arima, FitWarning, Panel, Status

NAN = np.nan
PARIS = ZoneInfo("Europe/Paris")
STEPS = ["250ms", "5min", "h", "D", "3D", "B", "W", "2W", "MS", "ME", "QS", "QE", "YS", "YE"]
STEPS += ["BMS", "BME", "BQE"]
WALK = Arima(d=1)


def ahead(stamps, steps=3):
    return WALK.forecast(Panel(np.arange(len(stamps)), time=stamps), steps).time


def complaint(stamps):
    explanation = Panel(np.arange(len(stamps)), time=stamps)._explain_time(0)
    return explanation and str(explanation).partition("; to use row order")[0]


def from_long(frame):
    return Panel.from_long(frame, id="id", time="t", value="y")


@pytest.mark.parametrize("zone", [None, "Europe/Paris", "Australia/Lord_Howe"])
@pytest.mark.parametrize("step", STEPS)
def test_every_step_with_holes_and_in_any_order(step, zone):
    start = "2021-03-27 09:00" if step in STEPS[:8] else "1961-03-27 09:00"
    full = pd.date_range(start, periods=260, freq=step, tz=zone and ZoneInfo(zone))
    kept = np.random.default_rng(0).permutation(np.delete(np.arange(230), [3, 50, 51]))
    with pytest.warns(UserWarning, match="^3 missing time stamps became gaps") as caught:
        panel = Panel(pd.Series(kept, full[kept]))
    assert [warning.filename for warning in caught] == [__file__]
    assert_array_equal(panel.values, np.where(np.isin(range(230), kept), range(230), NAN))
    assert_array_equal(panel.time, full.to_numpy("M8[ns]")[:230])
    assert_array_equal(WALK.forecast(panel, 30).time, full.to_numpy("M8[ns]")[230:])


@pytest.mark.parametrize(
    ("stamps", "following"),
    [
        (["2023-07-01", "2023-08-01", "2023-09-01"], ["2023-10-01", "2023-11-01"]),
        (["2021-01-01", "2022-01-01", "2023-01-01"], ["2024-01-01", "2025-01-01"]),
        (["2023-12-30", "2024-01-30", "2024-02-29"], ["2024-03-30", "2024-04-30"]),
        (["2023-09-30", "2023-11-30"], ["2024-01-31", "2024-03-31"]),
        (["2024-01-15", "2024-02-15"], ["2024-03-15"]),
        (["2024-01-01", "2024-01-29", "2024-02-26"], ["2024-03-25"]),
        (["2024-01-03", "2024-01-04", "2024-01-05"], ["2024-01-06"]),
        (["2024-01-04", "2024-01-05", "2024-01-08"], ["2024-01-09"]),
        (["1899-12", "1900-01", "1900-02"], ["1900-03-01"]),
        (
            ["2024-03-30T00:00+01:00", "2024-03-31T00:00+01:00", "2024-04-01T00:00+02:00"],
            ["2024-04-02"],
        ),
        (pd.period_range("2023Q3", periods=3, freq="Q"), ["2024-04-01", "2024-07-01"]),
        (pd.date_range("1700", "2020", freq="YS"), ["2021-01-01"]),
        (pd.date_range("2259", "2261", freq="YS", unit="ns"), ["2262-01-01", "NaT"]),
        ([date(2024, 1, 1)], ["NaT"]),
    ],
)
def test_what_comes_next(stamps, following):
    assert_array_equal(ahead(stamps, len(following)), np.array(following, "M8[D]"))


def test_numbers_and_durations():
    assert_array_equal(ahead(range(1990, 2005, 5)), np.array([2005, 2010, 2015]), strict=True)
    assert ahead([2**60, 2**60 + 1], 1).tolist() == [2**60 + 2]
    assert_allclose(ahead(np.arange(1000) * 0.1), [100, 100.1, 100.2])
    assert_allclose(ahead((1949 + np.arange(144) / 12).round(3), 1), [1961], atol=1e-3)
    assert ahead([timedelta(hours=1), timedelta(hours=3)], 1) == np.timedelta64(5, "h")
    with pytest.warns(UserWarning, match=r"first: 0\.75, at a step of 0\.25"):
        assert_allclose(Panel([1, 2, 3, 4], time=[0, 0.25, 0.5, 1]).time, np.arange(5) / 4)


@pytest.mark.parametrize(
    ("zone", "start", "step"),
    [
        ("Europe/Paris", "2024-03-29 00:00", "6h"),
        ("Europe/Paris", "2024-03-25 02:30", "D"),
        ("Europe/Paris", "2024-10-22 02:30", "D"),
        ("America/Sao_Paulo", "2017-10-10 00:00", "D"),
    ],
)
@pytest.mark.parametrize("seen", [4, 15])
def test_wall_clock_times_that_are_skipped_or_come_twice(zone, start, step, seen):
    wall = pd.date_range(start, periods=20, freq=step).to_pydatetime()
    seconds = [stamp.replace(tzinfo=ZoneInfo(zone)).timestamp() for stamp in wall]
    full = pd.to_datetime(seconds, unit="s", utc=True).tz_convert(zone)
    if step == "6h" and seen == 4:  # nothing yet tells it from a fixed duration
        full = pd.date_range(full[0], periods=20, freq=step)
    assert_array_equal(ahead(full[:seen], 20 - seen), full.to_numpy("M8[ns]")[seen:])


@pytest.mark.parametrize("step", ["D", "B", "W", "MS"])
def test_the_wall_clock_counts_before_any_change_of_offset_is_seen(step):
    full = pd.date_range("2023-11-01 09:00", periods=160, freq=step, tz=PARIS)
    assert_array_equal(ahead(full[:4], 156), full.to_numpy("M8[ns]")[4:])


def test_days_in_utc_stay_so_in_another_zone():
    full = pd.date_range("2024-03-20", periods=300, tz="UTC").tz_convert(PARIS)
    assert_array_equal(ahead(full[:30], 270), full.to_numpy("M8[ns]")[30:])


@pytest.mark.parametrize(
    ("zone", "name"),
    [
        ("Asia/Kolkata", "Asia/Kolkata"),
        (PARIS, "Europe/Paris"),
        (timezone(timedelta(hours=-3, minutes=-30)), "-03:30"),
        ("UTC", "UTC"),
    ],
)
def test_zones_of_each_library(zone, name):
    stamps = pd.date_range("2024", periods=3, tz=zone)
    assert repr(Panel([1, 2, 3], time=stamps)).endswith(f" in {name})")


@pytest.mark.parametrize(
    ("stamps", "reason"),
    [
        ([3, 1, 2, 2, 3], "stamp 2 is repeated"),
        ([1, None, 3], "null in 1 of its 3 rows"),
        ([0.0, 1.0, np.inf], "null in 1"),
        ([0, 5, 10, 17, 22], "stamp 17 comes 7 after 10, which does not fit the usual step of 5"),
        ([*range(0, 100, 2), 41], "stamp 41 comes 1 after 40"),
        ([0, 1, 2, 10**15], "stamp 1000000000000000 .* nearly all holes"),
        ([-(2**63) + 1, 2**63 - 2, 2**63 - 1], "stamp"),
        ([0, 1, 2, 3.3, 4.3], r"stamp 3\.3 comes 1\.3 after 2"),
        ([0, 1, 2, 1e300], "nearly all holes"),
        (np.cumsum([1.0] * 50 + [1.01] * 50), "drifted"),
        (["2024-01-01", "2024-02-01", "2024-03-01", "2024-04-02"], "2024-04-02 .* 1 month"),
        (["2024-01-01 10:00", "2024-01-01 11:00", "2024-01-01 12:07"], "12:07:00 comes 67 minutes"),
    ],
)
def test_bad_stamps_are_named(stamps, reason):
    with pytest.raises(ValueError, match=rf"BAD_TIME.*{reason}.*time=False"):
        ahead(stamps)
    assert "time=" not in complaint(stamps)


FUNCTIONS = {
    "fit_arima": lambda x: wold.fit_arima(x, (1, 0, 0)),
    "auto_arima": wold.auto_arima,
    "loglik": WALK.loglik,
    "residuals": WALK.residuals,
    "acovf": lambda x: wold.acovf(x, 2),
    "acf": lambda x: wold.acf(x, 2),
    "correlogram": lambda x: wold.correlogram(x, 2),
    "estimate_mean": wold.estimate_mean,
    "periodogram": wold.periodogram,
    "smoothed_spectrum": lambda x: wold.smoothed_spectrum(x, lags=5),
    "innovation_variance": wold.innovation_variance,
    "wold_decomposition": lambda x: wold.wold_decomposition(x, 2),
    "white_noise_test": wold.white_noise_test,
    "sufficient_statistic": lambda x: wold.sufficient_statistic(x, 1, [-1]),
    "overdifferencing_test": lambda x: wold.overdifferencing_test(x, 0, rng=0),
    "fit_whittle": lambda x: wold.fit_whittle(x, lambda f, p: np.exp(p[0] * np.cos(6 * f)), [0.0]),
}


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_every_function_says_which_stamp_is_bad(function):
    y, t = np.random.default_rng(0).normal(size=120), np.tile(np.arange(60), 2)
    t[100] = 39
    with pytest.warns(FitWarning, match="1 of 2 .*\n.*'b'.*stamp 39 is repeated.*time=None"):
        function(from_long(pl.DataFrame({"id": ["a"] * 60 + ["b"] * 60, "t": t, "y": y})))
    with pytest.raises(ValueError, match=r"'b'.*stamp 39 is repeated.*time=False"):
        function(Panel(pd.Series(y[60:], name="b"), time=t[60:]))


def test_joint_models_say_so_too():
    x = Panel(np.random.default_rng(0).normal(size=(2, 30)), time=[0, *range(29)])
    with pytest.raises(ValueError, match=r"series 0.*stamp 0 is repeated.*time=False"):
        wold.fit_var(x, 1)


def test_a_wide_frame_uses_its_one_date_column(make_frame):
    days = [date(2024, 1, day) for day in (4, 2, 1)]
    frame = make_frame({"a": [4, 2, 1], "day": days, "year": [3, 1, 2]})
    with pytest.warns(UserWarning, match="1 missing time stamp became a gap .first: 2024-01-03"):
        panel = pickle.loads(pickle.dumps(Panel(frame)))
    assert_array_equal(list(panel), [[1, 2, NAN, 4], [2, 1, NAN, 3]])
    assert_array_equal(panel.time, np.tile(np.arange("2024-01-01", "2024-01-05", dtype="M8[D]"), 2))
    by_year = Panel(frame, time="year")
    assert (by_year.names, by_year.values.tolist()) == (("a",), [2, 1, 4])
    for rows in Panel(frame, time=False), Panel(panel, time=False):
        assert (rows.time, rows[0].tolist()) == (None, [4, 2, 1])
    with pytest.warns(UserWarning, match="2 columns of dates"):
        assert Panel(make_frame({"a": [4, 2, 1], "from": days, "to": days})).time is None


def test_a_list_of_dated_series():
    daily = pd.Series([2, 1], pd.to_datetime(["2024-01-02", "2024-01-01"]))
    monthly = pd.Series([1, 2, 3], pd.period_range("2024-01", periods=3, freq="M"))
    forecast = WALK.forecast([daily, monthly], 1)
    assert_array_equal(forecast.time, np.array([["2024-01-03"], ["2024-04-01"]], "M8[D]"))
    assert forecast.mean.tolist() == [[2], [3]]
    with pytest.raises(ValueError, match="only some"):
        Panel([daily, [1, 2]])
    assert Panel([daily, [1, 2]], time=False).values.tolist() == [2, 1, 1, 2]


def test_a_series_keeps_its_name():
    assert Panel(pd.Series([1], name="y")).names == Panel(pl.Series("y", [1])).names == ("y",)


@pytest.mark.parametrize(
    ("x", "time", "error", "message"),
    [
        ([1, 2], "day", TypeError, "sequence of stamps"),
        ([1, 2], True, TypeError, "sequence of stamps"),
        ([1, 2], [1, 2, 3], ValueError, "3 stamps, but a series has 2"),
        ([[1, 2], [3]], [1, 2], ValueError, "from_long"),
        ([1, 2], np.ones((2, 1)), ValueError, "1-D"),
        ([1, 2], ["1/2/2024", "2/2/2024"], ValueError, "ISO 8601"),
        ([1, 2], [datetime(2024, 1, 1), datetime(2024, 1, 2, tzinfo=PARIS)], ValueError, "zone"),
        (pl.DataFrame({"a": [1]}), "day", ValueError, "time='day' is not a column"),
    ],
)
def test_mistakes(x, time, error, message):
    with pytest.raises(error, match=message):
        Panel(x, time=time)


@pytest.fixture(scope="module")
def mixed():
    """Series of many steps and lengths, some with holes or a repeat, and what each should give."""
    rng, rows, expected = np.random.default_rng(0), [], {}
    calendars = [pd.date_range("1990", periods=400, freq=s).values for s in ("h", "D", "B", "ME")]
    for i in range(500):
        name, first, n = f"s{i}", rng.integers(50), rng.integers(40, 300)
        stamps, y = calendars[i % 4][first : first + n], rng.normal(size=n)
        kept = np.delete(np.arange(n), rng.integers(1, n - 1, size=i % 3))
        if i % 50 == 7:
            kept = np.append(kept, kept[5])
        else:
            expected[name] = stamps, np.where(np.isin(range(n), kept), y, NAN)
        rows.append(pd.DataFrame({"id": name, "t": stamps[kept], "y": y[kept]}))
    return pd.concat(rows, ignore_index=True), expected


@pytest.mark.parametrize("arrangement", ["grouped", "by time", "reversed", "shuffled"])
def test_a_large_mixed_batch(mixed, arrangement, make_frame):
    frame, expected = mixed
    frame = {
        "grouped": frame,
        "by time": frame.sort_values("t"),
        "reversed": frame[::-1],
        "shuffled": frame.sample(frac=1, random_state=0),
    }[arrangement]
    holes = [np.isnan(y).sum() for _, y in expected.values()]
    counts = f"{sum(holes)} missing time stamps in {np.count_nonzero(holes)} of 500 series"
    with pytest.warns(UserWarning, match=counts):
        panel = from_long(make_frame({name: frame[name].to_numpy() for name in frame}))
    good = panel._status == Status.OK
    names = np.array(panel.names)[good].tolist()
    assert names == sorted(expected)
    rows = np.repeat(good, np.diff(panel.offsets))
    assert_array_equal(panel.time[rows], np.concatenate([expected[name][0] for name in names]))
    assert_array_equal(panel.values[rows], np.concatenate([expected[name][1] for name in names]))


@pytest.mark.parametrize("ids", [pl.String, pl.Categorical, pl.Int32])
@pytest.mark.parametrize("arrangement", ["grouped", "in turn", "two runs each", "one swap"])
def test_the_shortcuts_for_balanced_frames(arrangement, ids):
    labels, n = np.random.default_rng(0).permutation(90) + 10, 300
    rows = np.arange(90 * n).reshape(90, n)
    order = {"grouped": rows, "two runs each": rows.reshape(90, 2, -1).swapaxes(0, 1)}
    order = order.get(arrangement, rows.T).flatten()
    if arrangement == "one swap":
        order[[-1, -2]] = order[[-2, -1]]
    frame = pl.DataFrame({"id": labels[order // n].astype(str), "t": order % n, "y": order})
    panel = from_long(frame.cast({"id": ids}))
    assert list(map(int, panel.names)) == list(range(10, 100))
    assert_array_equal(panel.values, rows[np.argsort(labels)].ravel())


@needs_shared
@pytest.mark.parametrize(
    "path", sorted((SHARED / "data" / "nab").glob("*.csv")), ids=lambda p: p.stem
)
def test_real_sensor_files(path):
    frame = pd.read_csv(path, parse_dates=["timestamp"])
    series, intervals = frame.set_index("timestamp")["value"], frame["timestamp"].diff().dropna()
    step = intervals.mode()[0]
    with warnings.catch_warnings(action="ignore"):
        panel = Panel(frame)
    if series.index.has_duplicates:
        assert str(series.index[series.index.duplicated()].min()) in str(panel._explain_time(0))
    elif (intervals % step).any():
        assert str(frame["timestamp"][(intervals % step).astype(bool).idxmax()]) in str(
            panel._explain_time(0)
        )
    else:
        assert_array_equal(panel.values, series.asfreq(step))
    assert wold.fit_arima(Panel(frame, time=False), (1, 0, 0)).status == Status.OK
