"""`every`, `aggregate` and `absent` against pandas, jitter, and the advice for bad stamps."""

import re
import warnings
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.shared_data import SHARED, needs_shared

import wold
from wold import Arima, Panel

NAN = np.nan
WALK = Arima(d=1)
pytestmark = pytest.mark.filterwarnings("ignore:.*(missing time stamp|sum may be too low)")


def read(frame, id="id", **options):
    return Panel.from_long(frame, id=id, time="t", value="y", **options)


def events(days, zone=None, n=400):
    rng = np.random.default_rng(0)
    seconds = pd.to_timedelta(rng.choice(int(days * 86_400), n, replace=False), "s")
    t = pd.Timestamp("2023-03-01", tz=zone) + seconds
    return pd.DataFrame({"id": rng.choice(list("abc"), n), "t": t, "y": rng.integers(1, 9, n)})


@pytest.mark.parametrize("zone", [None, "Europe/Paris", "Asia/Kolkata"])
@pytest.mark.parametrize("how", ["sum", "mean", "last"])
@pytest.mark.parametrize(
    ("every", "rule", "days"),
    [
        ("30s", "30s", 0.1),
        ("1h", "h", 30),
        ("1d", "D", 300),
        ("1w", "W-MON", 900),
        ("1mo", "MS", 3000),
        ("1q", "QS", 3000),
        ("1y", "YS", 3000),
    ],
)
def test_periods_are_those_of_pandas(every, rule, days, how, zone):
    frame = events(days, zone)
    panel = read(frame, every=every, aggregate=how)
    times = np.split(panel.time, panel.offsets[1:-1])
    ahead = WALK.forecast(panel, 1).time
    for i, (_, rows) in enumerate(frame.groupby("id")):
        bins = rows.set_index("t").y.sort_index().resample(rule, closed="left", label="left")
        expected = bins.agg(how).where(bins.count() > 0)
        assert_allclose(panel[i], expected)
        assert_array_equal(times[i], expected.index.to_numpy("M8[ns]"))
        following = pd.date_range(expected.index[-1], periods=2, freq=rule)
        assert ahead[i, 0] == following.to_numpy("M8[ns]")[1]


def test_absent_days_are_zero_up_to_the_last_date_of_the_table(make_frame):
    days = np.array([0, 1, 4, 2, 16, 30, 7], "M8[D]").astype("M8[us]")
    frame = make_frame({"id": list("aaabbbc"), "t": days, "y": [1.0, NAN, 3, 4, 5, 6, 7]})
    for options in {}, {"every": "1d"}, {"every": timedelta(1), "aggregate": "sum"}:
        panel = read(frame, absent="zero", **options)
        assert_array_equal(panel[0], [1, NAN, 0, 0, 3] + [0] * 26)
        assert_array_equal(panel[1], [4] + [0] * 13 + [5] + [0] * 13 + [6])
        assert_array_equal(panel[2], [7] + [0] * 23)
        assert (WALK.forecast(panel, 1).time == np.datetime64(31, "D")).all()


@pytest.mark.parametrize(
    ("time", "values"),
    [
        (["2024-01-04", "2024-01-05", "2024-01-08"], [1, 2, 0, 0, 3]),
        (pd.bdate_range("2024-01-04", periods=3), [1, 2, 3]),
        (["2024-01-31", "2024-02-29", "2024-04-30"], [1, 2, 0, 3]),
        (["2024-01-02", "2024-01-04", "2024-01-07"], [1, 0, 2, 0, 0, 3]),
        (["2024-01-01", "2024-03-01", "2024-06-01"], [1, 0, 2, 0, 0, 3]),
        ([2000, 2002, 2005], [1, 0, 2, 0, 0, 3]),
        ([0.5, 1.0, 2.0], [1, 2, 0, 3]),
    ],
)
def test_the_step_of_the_zeros(time, values):
    assert_array_equal(Panel([1, 2, 3], time=time, absent="zero").values, values)


def test_wide_frames_and_panels_take_the_same_arguments():
    index = pd.to_datetime(["2024-01-03", "2024-01-01", "2024-01-01"])
    frame = pd.DataFrame({"a": [1, 2, 3], "b": [NAN, NAN, 6]}, index)
    for x in frame, Panel(frame):
        assert_array_equal(
            list(Panel(x, every="1d", aggregate="sum", absent="zero")), [[5, 0, 1], [6, 0, NAN]]
        )
    assert_array_equal(Panel(frame.a, aggregate="last").values, [3, 1])
    assert_array_equal(Panel(range(6), time=range(6), every=2, aggregate="sum").values, [1, 5, 9])
    assert Panel(frame[:0], every="1d", aggregate="sum", absent="zero").values.size == 0
    assert len(read(events(9)[:0], every="1d", aggregate="sum", absent="zero")) == 0


def test_one_bad_series_does_not_stop_the_others():
    frame = pd.DataFrame({"id": list("aabbcc"), "t": [1, 3, 2, 2, 1, None], "y": 1.0})
    panel = read(frame, every=1, absent="zero")
    assert panel._status.tolist() == [0, 8, 8]
    assert_array_equal(panel[0], [1, 0, 1])


def test_regressors_are_averaged():
    frame = pd.DataFrame({"id": 0, "t": [1, 1, 3], "y": [1, 2, 3], "price": [4, 6, 7]})
    panel = read(frame, exog=["price"], aggregate="sum", every=1)
    assert_array_equal(panel._contents.exog[:, 0], [5, NAN, 7])
    with pytest.raises(ValueError, match="regressors are unknown"):
        read(frame, exog=["price"], aggregate="sum", every=1, absent="zero")


def test_a_sum_over_part_of_a_period_is_remarked():
    daily = pd.Series(1, pd.date_range("2024-01-01", "2024-03-31"))
    with warnings.catch_warnings(action="error"):
        assert Panel(daily, every="1mo", aggregate="sum").values.tolist() == [31, 29, 31]
    with pytest.warns(UserWarning, match="end at 2024-03-11, .* starts at 2024-03-01"):
        Panel(daily[:-20], every="1mo", aggregate="sum")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"every": "1M"}, "every must be a positive step"),
        ({"every": "0d"}, "every must be a positive step"),
        ({"every": 5}, "every must be a step such as 1d"),
        ({"every": "1ns", "aggregate": "sum"}, "the step of every.* would take"),
        ({"aggregate": "max"}, "aggregate must be one of"),
        ({"absent": 0}, "absent must be one of"),
        ({"absent": "zero", "time": False}, "absent needs time stamps"),
    ],
)
def test_mistakes(options, message):
    with pytest.raises(ValueError, match=message):
        Panel(events(9), **options)


@pytest.mark.parametrize("zone", [None, "Europe/Paris"])
@pytest.mark.parametrize("step", ["100ms", "30s", "5min", "h", "D", "B"])
def test_jitter_snaps_to_the_grid(step, zone):
    full = pd.date_range("2024-03-01", periods=203, freq=step, tz=zone)
    rng = np.random.default_rng(0)
    kept = rng.permutation(np.delete(np.arange(200), [5, 70, 71]))
    stamps = full[kept] + pd.to_timedelta(
        rng.uniform(-0.1, 0.1, 197) * np.diff(full.to_numpy("M8[ns]")).min()
    )
    with pytest.warns(UserWarning, match="197 time stamps with jitter snapped"):
        panel = Panel(kept, time=stamps)
    assert_array_equal(panel.values, np.where(np.isin(range(200), kept), range(200), NAN))
    assert_array_equal(panel.time, full.to_numpy("M8[ns]")[:200])
    assert_array_equal(WALK.forecast(panel, 3).time, full.to_numpy("M8[ns]")[200:])


def test_a_step_of_31_seconds_and_regressors_with_the_same_stamps():
    seconds = np.arange(60) * 30 + (np.arange(60) > 24)
    x, noise = np.random.default_rng(0).normal(size=(2, 60))
    frame = pd.DataFrame({"y": 3 * x + noise / 99, "x": x}, pd.to_datetime(seconds, unit="s"))
    with pytest.warns(UserWarning, match="35 time stamps .* at most 1 second .* 30 seconds"):
        fit = wold.fit_arima(frame.y, (0, 0, 0), exog=frame[["x"]])
    assert fit.beta == pytest.approx([3], abs=0.01)
    assert fit.forecast(1, exog=[0.0]).time == np.datetime64(1800, "s")


def advice(panel):
    return str(panel._explain_time(int(panel._status.argmax())))


def follow(text):
    return dict(re.findall(r'(every|aggregate|absent)="(\w+)"', text))


def minutes(offsets):
    return pd.Timestamp("2024-01-01") + pd.to_timedelta(offsets, "min")


@pytest.mark.parametrize(
    ("t", "expected"),
    [
        (minutes([*range(0, 300, 5), 100]), {"aggregate": "mean"}),
        (minutes([*range(0, 150, 5), *range(152, 300, 5)]), {"every": "5m"}),
        (minutes([*range(0, 300, 5), 102]), {"every": "5m", "aggregate": "mean"}),
        (
            pd.date_range("2020", periods=30, freq="MS") + pd.to_timedelta([0, 2, 1] * 10, "D"),
            {"every": "1mo"},
        ),
        (events(300).t, {"every": "1d", "aggregate": "sum", "absent": "zero"}),
        (events(300).t.dt.floor("D"), {"every": "1d", "aggregate": "sum", "absent": "zero"}),
    ],
)
def test_the_advice_works(t, expected):
    frame = pd.DataFrame({"id": "a", "t": t, "y": 2})
    assert follow(advice(read(frame))) == expected
    assert read(frame, **expected)._status is None


def test_no_advice_mixes_frequencies_or_runs_time_backwards():
    years = pd.date_range("2000", periods=12, freq="YS")
    mixed = years.append(pd.date_range("2012", periods=200, freq="W"))
    assert advice(Panel(np.ones(212), time=mixed)).endswith("keep the rows of one frequency")
    t = years.append(minutes([*range(0, 300, 5), 102]))
    assert not follow(advice(read(pd.DataFrame({"id": [0] * 12 + [1] * 61, "t": t, "y": 1}))))
    assert "row order" not in advice(Panel(np.ones(21), time=[*range(20, 0, -1), 1]))
    assert "row order" not in advice(read(events(300).sort_values("t")))


def test_holes_among_positive_amounts_name_absent():
    frame = events(100, n=200).assign(t=lambda f: f.t.dt.floor("D"))
    with pytest.warns(UserWarning, match='if no row means 0, give the Panel absent="zero"'):
        read(frame, aggregate="sum")
    with pytest.warns(UserWarning, match=r"at a step of 1 day\)$"):
        read(frame.assign(y=frame.y - 5), aggregate="sum")


@needs_shared
@pytest.mark.parametrize("path", sorted(SHARED.glob("data/nab/*.csv")), ids=lambda p: p.stem)
def test_real_sensor_files_are_dated_by_the_first_advice(path):
    frame = pd.read_csv(path, parse_dates=["timestamp"])
    panel = Panel(frame)
    if panel._status is not None:
        panel = Panel(frame, **follow(advice(panel)))
    step = frame.timestamp.diff().median()
    assert 0 < (WALK.forecast(panel, 1).time[0, 0] - frame.timestamp.max()) / step <= 1


def test_row_order_is_advised_for_gaps_only_where_it_closes_them():
    days = pd.date_range("2024", periods=60)
    series = pd.Series(np.sin(np.arange(60.0)), days)
    holed = series.drop(days[5])
    for x, is_advised in (holed, True), (holed[::-1], False), (holed.reindex(days), False):
        with pytest.raises(ValueError, match="MISSING") as caught:
            wold.periodogram(x)
        assert ("row order" in str(caught.value)) == is_advised


def test_an_update_with_jitter():
    stamps = pd.date_range("2024", periods=33, freq="30s")
    fit = wold.fit_arima(pd.Series(np.sin(np.arange(30.0)), stamps[:30]), (1, 0, 0))
    with pytest.warns(UserWarning, match="2 time stamps with jitter"):
        later = fit.update(pd.Series([1.0, 2], stamps[30:32] + pd.to_timedelta([-1, 2], "s")))
    assert later.forecast(1).time == stamps.values[32]
    assert later.forecast(1).mean == fit.update([1.0, 2]).forecast(1).mean


@pytest.mark.parametrize(("step", "late"), [(5, 0), (60, 20)])
def test_jitter_of_a_second_and_a_late_stamp_among_it(step, late):
    seconds = np.arange(200) * step + np.random.default_rng(0).integers(0, 2, 200)
    seconds[77] += late
    with pytest.warns(UserWarning, match="jitter snapped"):
        panel = Panel(np.ones(200), time=seconds.astype("M8[s]"))
    assert_array_equal(panel.time, (np.arange(200) * step).astype("M8[s]"))


@pytest.mark.parametrize("stray", ["2024-01-09 03:20", "2024-01-09 03:30"])
def test_a_stray_stamp_is_no_opening_time(stray):
    hours = pd.date_range("2024", periods=400, freq="h").append(pd.DatetimeIndex([stray]))
    assert follow(advice(Panel(np.ones(401), time=hours))) == {"every": "1h", "aggregate": "mean"}


def test_the_advice_keeps_the_step_that_was_given():
    assert follow(advice(read(events(300), every="1mo"))) == {"aggregate": "sum"}


def test_a_clock_that_was_reset_is_not_taken_for_a_drift():
    stamps = minutes([*range(0, 1500, 5), *range(1501, 3000, 5)])
    assert follow(advice(Panel(np.ones(600), time=stamps))) == {"every": "5m"}


def test_a_rarely_sold_item_needs_only_zeros_unless_another_is_monthly():
    days = pd.date_range("2024", periods=60)
    rare = pd.DataFrame({"id": "a", "t": days[[0, 9, 30]], "y": 2})
    daily = pd.DataFrame({"id": "b", "t": days, "y": 3})
    assert follow(advice(read(pd.concat([rare, daily])))) == {"absent": "zero"}
    monthly = daily.assign(t=pd.date_range("2020", periods=60, freq="MS"))
    assert not follow(advice(read(pd.concat([rare, monthly]))))


def test_series_with_the_same_shuffled_jitter_and_holes():
    rng = np.random.default_rng(0)
    kept = rng.permutation(np.delete(np.arange(50), 20))
    t = np.tile(kept * 60 + rng.integers(0, 2, 49), 2).astype("M8[s]")
    with pytest.warns(UserWarning, match="jitter snapped"):
        panel = read(pd.DataFrame({"id": np.repeat([0, 1], 49), "t": t, "y": np.r_[kept, -kept]}))
    expected = np.where(np.arange(50) == 20, NAN, np.arange(50))
    assert_array_equal(list(panel), [expected, -expected])
    assert_array_equal(panel.time, np.tile(np.arange(50) * 60, 2).astype("M8[s]"))


@pytest.mark.parametrize(("orders_a_day", "every"), [(0.5, "1d"), (4, "1d"), (100, "1h")])
def test_hours_are_advised_only_if_orders_fill_them(orders_a_day, every):
    seconds = np.random.default_rng(0).integers(0, 100 * 86_400, int(100 * orders_a_day))
    orders = wold.Panel(1 + seconds % 3, time=np.datetime64("2024-01-01T00:00:00") + seconds)
    with pytest.raises(ValueError, match=f'every="{every}"'):
        wold.acf(orders, 1)
