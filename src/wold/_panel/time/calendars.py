"""The calendars on which dates are evenly spaced: days, business days, half-months and months.

A calendar numbers its periods. Days are counted from 1 January 1970, which was a Thursday.

To add a calendar, give it the next value in `Scale` and a row in `CALENDARS`. Saved fits hold
the value, so docs/saving.md must list it.
"""

from collections.abc import Callable, Sequence
from enum import IntEnum
from functools import cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from wold._base.types import Integers

# Which day of its month a stamp falls on: a day from 1 to 30, or one of these three.
# For half-months, a pair of days as `two_days` packs it.
DayRule: TypeAlias = int | Integers
LAST_DAY, FIRST_BUSINESS_DAY, LAST_BUSINESS_DAY = 31, 32, 33

MONTHLY_DAYS = 25  # stamps at least this far apart may be monthly

_CYCLE_DAYS, _CYCLE_MONTHS = 146_097, 4800  # the Gregorian calendar repeats after 400 years


class Scale(IntEnum):
    """What a grid counts. Saved fits hold these values, so they never change."""

    UNKNOWN = 0
    TICKS = 1
    FLOATS = 2  # the grid's START and STEP hold the bits of floats
    DAYS = 3
    BUSINESS_DAYS = 4
    MONTHS = 5
    HALF_MONTHS = 6
    SCHEDULE = 7  # the open times of the clock's schedule whose number is in the grid's DAY


class Calendar(NamedTuple):
    """How a calendar's periods map to days, and back."""

    noun: str  # for one period, in messages
    mean_days: float  # from one period to the next
    period_of: Callable[[Integers, DayRule], Integers]  # the period that each day falls in
    day_at: Callable[[Integers, DayRule], Integers]  # the day that stands for each period
    season: str  # the one that data on this calendar usually have, such as "weekly"
    season_length: int  # in periods
    rules: Sequence[int] = (0,)  # those that are valid

    @property
    def is_monthly(self) -> bool:
        """Whether a period lasts about a month, or longer."""
        return self.mean_days >= MONTHLY_DAYS

    @property
    def skips_days(self) -> bool:
        """Whether this is a daily calendar with some days left out, as business days are."""
        return 1 < self.mean_days < 7


def _business_day_of(days: Integers, _rule: DayRule) -> Integers:
    weeks = (days + 3) // 7  # since Monday 29 December 1969
    return days + 3 - weeks * 2


def _day_at_business_day(business_days: Integers, _rule: DayRule) -> Integers:
    return business_days + business_days // 5 * 2 - 3


def _month_of(days: Integers, _rule: DayRule) -> Integers:
    cycles = days // _CYCLE_DAYS
    months: Integers = cycles * _CYCLE_MONTHS + _gregorian_cycle()[1][days - cycles * _CYCLE_DAYS]
    return months


def _day_at_month(months: Integers, rule: DayRule) -> Integers:
    if np.all(rule <= 28):
        return np.asarray(_first_day(months) + (rule - 1))
    first, last = _first_day(months), _first_day(months + 1) - 1
    days: Integers = np.minimum(first + rule - 1, last)
    if np.any(rule > LAST_DAY):
        # The days to the nearest business day, for each weekday from Monday.
        forward, back = np.array([[0, 0, 0, 0, 0, 2, 1], [0, 0, 0, 0, 0, 1, 2]])
        days = np.where(rule == FIRST_BUSINESS_DAY, first + forward[(first + 3) % 7], days)
        days = np.where(rule == LAST_BUSINESS_DAY, last - back[(last + 3) % 7], days)
    return days


def two_days(first: Any, second: Any) -> Any:
    """Return the rule for half-months that start on these days of each month."""
    return first * 32 + second


def _half_month_of(days: Integers, rule: DayRule) -> Integers:
    months = _month_of(days, 0)
    first, second = (_day_at_month(months, day) for day in (rule // 32, rule % 32))
    halves: Integers = 2 * months - 1 + (days >= first) + (days >= second)
    return halves


def _day_at_half_month(halves: Integers, rule: DayRule) -> Integers:
    return _day_at_month(halves // 2, np.where(halves % 2, rule % 32, rule // 32))


def _first_day(months: Integers) -> Integers:
    cycles = months // _CYCLE_MONTHS
    days: Integers = cycles * _CYCLE_DAYS + _gregorian_cycle()[0][months - cycles * _CYCLE_MONTHS]
    return days


@cache
def _gregorian_cycle() -> tuple[Integers, Integers]:
    """Return each month's first day and each day's month, since NumPy's conversion is slow."""
    firsts = np.arange(_CYCLE_MONTHS + 1).astype("M8[M]").astype("M8[D]").astype(np.int64)
    return firsts, np.repeat(np.arange(_CYCLE_MONTHS, dtype=np.int16), np.diff(firsts))


CALENDARS: dict[int, Calendar] = {
    Scale.DAYS: Calendar("day", 1, lambda days, _rule: days, lambda days, _rule: days, "weekly", 7),
    Scale.BUSINESS_DAYS: Calendar(
        "business day", 7 / 5, _business_day_of, _day_at_business_day, "weekly", 5
    ),
    Scale.MONTHS: Calendar(
        "month",
        365.2425 / 12,
        _month_of,
        _day_at_month,
        "yearly",
        12,
        range(1, LAST_BUSINESS_DAY + 1),
    ),
    Scale.HALF_MONTHS: Calendar(
        "half-month",
        365.2425 / 24,
        _half_month_of,
        _day_at_half_month,
        "yearly",
        24,
        [two_days(first, second) for first in range(1, 28) for second in range(first + 1, 32)],
    ),
}
