"""What every row of the table of calendars must satisfy."""

import numpy as np
import pytest

from wold._panel.time.calendars import CALENDARS, Scale

PERIODS = np.arange(-20_000, 20_000)


def test_every_scale_of_dates_has_a_calendar():
    assert set(CALENDARS) == set(Scale) - {Scale.UNKNOWN, Scale.TICKS, Scale.FLOATS}


@pytest.mark.parametrize("calendar", CALENDARS.values(), ids=lambda calendar: calendar.noun)
def test_periods_and_days_convert_both_ways(calendar):
    days = calendar.day_at(PERIODS, 1)
    np.testing.assert_array_equal(calendar.period_of(days), PERIODS)
    assert np.diff(days).min() >= 1
    assert np.diff(days).mean() == pytest.approx(calendar.mean_days, rel=1e-4)
