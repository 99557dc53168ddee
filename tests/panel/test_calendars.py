"""Calendars, opening days and hours, and the frequencies of pandas."""

from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from pandas import offsets

import wold
from wold import Panel
from wold._forecasting.calendar import calendar_periods
from wold._panel.time import grid
from wold._panel.time.calendars import CALENDARS, Scale
from wold._results.access import dating_of

PERIODS = np.arange(-20_000, 20_000)
WALK = wold.Arima(d=1)


def test_every_scale_of_dates_has_a_calendar():
    assert set(CALENDARS) == set(Scale) - {Scale.UNKNOWN, Scale.TICKS, Scale.FLOATS, Scale.SCHEDULE}


@pytest.mark.parametrize("calendar", CALENDARS.values(), ids=lambda calendar: calendar.noun)
def test_periods_and_days_convert_both_ways(calendar):
    days = calendar.day_at(PERIODS, calendar.rules[len(calendar.rules) // 2])
    np.testing.assert_array_equal(
        calendar.period_of(days, calendar.rules[len(calendar.rules) // 2]), PERIODS
    )
    assert np.diff(days).min() >= 1
    assert np.diff(days).mean() == pytest.approx(calendar.mean_days, rel=1e-4)


def ahead(x, steps=60, **options):
    return WALK.forecast(Panel(x, **options), steps).time


def opening(hours, days=range(7), zone=None, weeks=30):
    every_half_hour = pd.date_range("2024-01-01", periods=weeks * 336, freq="30min")
    hour = every_half_hour.hour + every_half_hour.minute / 60
    return every_half_hour[hour.isin(hours) & every_half_hour.day_of_week.isin(days)].tz_localize(
        zone
    )


PATTERNS = {
    "closed on Sundays": opening([0], range(6)),
    "Sunday to Thursday": opening([9], [6, 0, 1, 2, 3], "Asia/Jerusalem"),
    "three days a week": opening([0], [0, 2, 4], weeks=60),
    "weekends": opening([0], [5, 6], weeks=90),
    "shop hours": opening(range(9, 17)),
    "office hours": opening(range(9, 17), range(5), "America/New_York"),
    "a lunch break": opening([9, 9.5, 10, 10.5, 11, 12.5, 13, 13.5], range(5)),
    "rounds": opening([7, 12.5, 19]),
    "short Saturdays": opening(range(9, 18), range(5)).union(opening(range(10, 14), [5])),
    "all day on weekdays": opening(range(24), range(5)),
    "nights": opening([22, 23, 0, 1]),
    "1st and 15th": pd.date_range("2020", periods=180, freq="SMS"),
    "1st and 16th": pd.date_range("2020", periods=180, freq="SMS-16", tz="Europe/Paris"),
    "15th and last": pd.date_range("2020", periods=180, freq=offsets.SemiMonthEnd()),
}


@pytest.mark.parametrize("full", PATTERNS.values(), ids=PATTERNS)
def test_fixed_days_and_hours_are_found_in_bare_stamps(full):
    n = len(full) // 3
    bare = pd.DatetimeIndex(full[1:n], freq=None)
    assert_array_equal(ahead(np.arange(n - 1), n, time=bare), full.to_numpy("M8[ns]")[n : 2 * n])
    with pytest.warns(UserWarning, match="^2 missing time stamps"):
        panel = Panel(np.arange(n - 3), time=bare.delete([7, 20])[::-1])
    assert_array_equal(panel.time, full.to_numpy("M8[ns]")[1:n])


def test_each_series_of_a_batch_has_its_own_calendar(tmp_path):
    naive = {name: full for name, full in PATTERNS.items() if full.tz is None}
    rng = np.random.default_rng(0)
    rows = [pd.DataFrame({"id": name, "t": full[:-9]}) for name, full in naive.items()]
    frame = pd.concat(rows).assign(y=lambda frame: rng.normal(size=len(frame)))
    fit = wold.fit_arima(Panel.from_long(frame, id="id", time="t", value="y"), (0, 0, 0))
    expected = np.array([naive[name].to_numpy("M8[ns]")[-9:] for name in fit.names])
    fit[3:].save(tmp_path / "fit.wold")
    loaded = wold.load(tmp_path / "fit.wold")
    assert_array_equal(loaded.forecast(9).time, expected[3:])
    later = loaded.update([pd.Series(0.0, stamps[:4]) for stamps in expected[3:]])
    assert_array_equal(later.forecast(5).time, expected[3:, 4:])


@pytest.mark.filterwarnings("ignore:.*missing time stamp")
@pytest.mark.parametrize(("step", "n"), [("D", 30), ("D", 100), ("h", 100), ("h", 500)])
@pytest.mark.parametrize("missing", [0.05, 0.2, 0.5])
def test_stamps_missing_at_random_seldom_pass_for_a_calendar(step, n, missing):
    series, at = np.nonzero(np.random.default_rng(0).random((500, n)) > missing)
    frame = pd.DataFrame(
        {"id": series, "t": pd.date_range("2024", periods=n, freq=step)[at], "y": 0}
    )
    grids = dating_of(Panel.from_long(frame, id="id", time="t", value="y")).grids
    assert np.count_nonzero(grids[:, grid.SCALE] == Scale.SCHEDULE) <= 3


HOLIDAYS = ["2024-12-24", "2024-12-25", "2025-01-01", "2025-01-31", "2025-04-18"]
FREQUENCIES = [
    *(
        "28D",
        "h",
        "B",
        "2B",
        "2W",
        "SMS",
        "BMS",
        "QS-FEB",
        "WOM-3FRI",
        offsets.LastWeekOfMonth(weekday=3),
    ),
    offsets.BYearEnd(),
    offsets.SemiMonthEnd(day_of_month=10),
    offsets.CustomBusinessDay(weekmask="Sun Mon Tue Wed Thu"),
    offsets.CustomBusinessDay(holidays=HOLIDAYS),
    offsets.CustomBusinessDay(3, weekmask="1111110", holidays=HOLIDAYS),
    offsets.CustomBusinessMonthEnd(holidays=HOLIDAYS),
    offsets.BusinessHour(),
    offsets.BusinessHour(start=["09:30", "13:00"], end=["11:30", "15:00"]),
    offsets.CustomBusinessHour(holidays=HOLIDAYS),
    offsets.FY5253Quarter(),
]


@pytest.mark.parametrize("zone", [None, ZoneInfo("Europe/London")])
@pytest.mark.parametrize("frequency", FREQUENCIES, ids=str)
def test_the_frequency_of_an_index_is_honoured(frequency, zone):
    full = pd.date_range("2024-12-18", periods=100, freq=frequency, tz=zone)
    for n in 1, 3, 40:
        series = pd.Series(np.arange(n), full[:n])
        assert_array_equal(ahead(series), full.to_numpy("M8[ns]")[n : n + 60])
    assert_array_equal(ahead(series[::-1].to_frame())[0], full.to_numpy("M8[ns]")[40:])
    assert_array_equal(ahead(series, absent="zero"), full.to_numpy("M8[ns]")[40:])
    assert_array_equal(
        ahead([series, series[:3]], 9),
        [full.to_numpy("M8[ns]")[40:49], full.to_numpy("M8[ns]")[3:12]],
    )
    assert_array_equal(ahead([1, 2], 9, time=full[:2]), full.to_numpy("M8[ns]")[2:11])


@pytest.mark.parametrize(
    ("step", "season"),
    [
        ("30min", ("daily", 48)),
        ("7h", None),
        ("D", ("weekly", 7)),
        ("B", ("weekly", 5)),
        (offsets.CustomBusinessDay(weekmask="1111110"), ("weekly", 6)),
        (offsets.BusinessHour(), ("daily", 8)),
        ("SMS", ("yearly", 24)),
        ("W", None),
        ("MS", ("yearly", 12)),
        ("QS", ("yearly", 4)),
        ("YS", None),
    ],
)
def test_the_season_that_a_step_suggests(step, season):
    stamps = pd.date_range("2024-01-01", periods=20, freq=step)
    dating = dating_of(Panel(pd.Series(np.arange(20.0), stamps)))
    assert grid.usual_season(dating.grids[0], dating.clock) == season


@pytest.mark.parametrize(
    ("name", "period"),
    [
        ("closed on Sundays", 6),
        ("Sunday to Thursday", 5),
        ("shop hours", 8),
        ("office hours", 40),
        ("short Saturdays", 49),
        ("1st and 15th", 24),
    ],
)
def test_a_calendar_suggests_its_periods(name, period):
    stamps, rng = PATTERNS[name], np.random.default_rng(0)
    y = np.resize(rng.normal(size=period), len(stamps)) + rng.normal(size=len(stamps)) / 3
    panel = Panel(y, time=stamps)
    assert period in calendar_periods(panel)
    assert period in wold.find_periods(panel).periods
