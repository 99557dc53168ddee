"""What every row of the table of calendars must satisfy."""

import numpy as np
import pandas as pd
import pytest

from wold import Panel
from wold._panel.time import grid
from wold._panel.time.calendars import CALENDARS, Scale
from wold._panel.time.inference import infer
from wold._panel.time.stamps import Clock
from wold._results.access import dating_of

PERIODS = np.arange(-20_000, 20_000)


def test_every_scale_of_dates_has_a_calendar():
    assert set(CALENDARS) == set(Scale) - {Scale.UNKNOWN, Scale.TICKS, Scale.FLOATS}


@pytest.mark.parametrize("calendar", CALENDARS.values(), ids=lambda calendar: calendar.noun)
def test_periods_and_days_convert_both_ways(calendar):
    days = calendar.day_at(PERIODS, 1)
    np.testing.assert_array_equal(calendar.period_of(days), PERIODS)
    assert np.diff(days).min() >= 1
    assert np.diff(days).mean() == pytest.approx(calendar.mean_days, rel=1e-4)


def test_a_row_of_the_table_is_all_that_a_new_calendar_needs(monkeypatch):
    six_day_week = max(Scale) + 1
    calendar = CALENDARS[Scale.BUSINESS_DAYS]._replace(
        mean_days=7 / 6,
        period_of=lambda days: days + 3 - (days + 3) // 7,
        day_at=lambda periods, _rule: periods + periods // 6 - 3,
    )
    monkeypatch.setitem(CALENDARS, six_day_week, calendar)

    def scale_step_and_holes(dates):
        found = infer(dates.astype(np.int64), np.array([dates.size]), Clock(dates.dtype))
        return *found.grids[0, [grid.SCALE, grid.STEP]], found.holes[0]

    dates = np.busday_offset("2024-01-01", np.arange(24), weekmask="1111110")
    assert scale_step_and_holes(dates) == (six_day_week, 1, 0)
    assert scale_step_and_holes(np.delete(dates[::6], 2)) == (Scale.TICKS, 7, 1)
    dates[6] -= 1  # from a Monday to the Sunday, which the calendar leaves out
    assert scale_step_and_holes(dates) == (Scale.TICKS, 1, 3)


@pytest.mark.parametrize(
    ("step", "season"),
    [
        ("30min", ("daily", 48)),
        ("7h", None),
        ("D", ("weekly", 7)),
        ("B", ("weekly", 5)),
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
