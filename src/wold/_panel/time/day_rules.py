"""Which day of its period each series' stamps fall on, such as the last of the month."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Integers
from wold._panel.time.calendars import (
    CALENDARS,
    FIRST_BUSINESS_DAY,
    LAST_BUSINESS_DAY,
    LAST_DAY,
    DayRule,
    Scale,
    two_days,
)
from wold._panel.time.subset import Subset

_HALF_A_MONTH = range(13, 18)  # days from the first stamp of a month to its second
_MONTHS = CALENDARS[Scale.MONTHS]


class Found(NamedTuple):
    periods: Integers  # of each row
    rules: Integers  # of each series
    follows: NDArray[np.bool_]  # whether all of a series' days follow its rule


def find(scale: int, subset: Subset, days: Integers) -> Found:
    """Return the likeliest rule of this calendar for each series."""
    if scale in _FINDERS:
        return _FINDERS[scale](subset, days)
    return _checked(scale, subset, days, 0)


def _checked(scale: int, subset: Subset, days: Integers, rule: DayRule) -> Found:
    calendar, by_row = CALENDARS[scale], rule if isinstance(rule, int) else subset.repeat(rule)
    periods = calendar.period_of(days, by_row)
    follows = subset.reduce(np.logical_and, calendar.day_at(periods, by_row) == days)
    return Found(periods, np.broadcast_to(rule, follows.shape), follows)


def _of_months(subset: Subset, days: Integers) -> Found:
    months = _MONTHS.period_of(days, 0)

    def follows(rule: DayRule) -> NDArray[np.bool_]:
        return subset.reduce(np.logical_and, _MONTHS.day_at(months, rule) == days)

    rules = subset.reduce(np.maximum, days - _MONTHS.day_at(months, 1)) + 1
    if (rules >= 28).any():
        rules[follows(LAST_DAY)] = LAST_DAY
    found = follows(subset.repeat(rules))
    for other in FIRST_BUSINESS_DAY, LAST_BUSINESS_DAY:
        if not found.all():
            adopted = ~found & follows(other)
            rules[adopted], found = other, found | adopted
    return Found(months, rules, found)


def _of_half_months(subset: Subset, days: Integers) -> Found:
    months = _MONTHS.period_of(days, 0)
    in_month = days - _MONTHS.day_at(months, 1) + 1
    first, second = subset.reduce(np.minimum, in_month), subset.reduce(np.maximum, in_month)
    at_an_end = (in_month == subset.repeat(first)) | (days == _MONTHS.day_at(months, LAST_DAY))
    second[subset.reduce(np.logical_and, at_an_end)] = LAST_DAY
    found = _checked(Scale.HALF_MONTHS, subset, days, two_days(first, second))
    return found._replace(follows=found.follows & np.isin(second - first, _HALF_A_MONTH))


_FINDERS: dict[int, Callable[[Subset, Integers], Found]] = {
    Scale.MONTHS: _of_months,
    Scale.HALF_MONTHS: _of_half_months,
}
