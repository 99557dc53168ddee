"""The seasons of a model: reading a user's, and the limits on them.

A user gives one season or a list of them. Results keep that form, since a list gives their fields
an axis of seasons. Everything else works on a tuple of seasons, which may be empty.
"""

import math
import reprlib
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np

from wold._base import arguments, limits
from wold._base.errors import ArgumentError

Season: TypeAlias = tuple[int, int, int, int]  # P, D, Q, period
Seasons: TypeAlias = tuple[Season, ...]

# These are in the user's form.
SeasonalOrder: TypeAlias = Season | Seasons | None
Period: TypeAlias = int | tuple[int, ...]

_FORM = "(P, D, Q, period), such as (0, 1, 1, 12), or a list of those"


def is_list(value: Any) -> bool:
    if type(value) in (int, tuple):  # the usual cases, for which the other tests are slow
        return type(value) is tuple
    if isinstance(value, Sequence):
        return not isinstance(value, (str, bytes))
    return hasattr(value, "__array__") and np.ndim(value) > 0


def read_seasonal_order(order: Any) -> SeasonalOrder:
    """Return the checked order. A lone season whose P, D and Q are all 0 becomes None."""
    if order is None:
        return None
    if is_list(order) and all(map(is_list, order)):
        _require_few("seasonal_order", order)
        seasons = tuple(map(_read_season, order))
        check_seasons(seasons)
        return seasons
    season = _read_season(order)
    if not any(season[:3]):
        return None
    check_seasons([season])
    return season


def read_period(period: Any) -> Period:
    if not is_list(period):
        return arguments.integer("period", period, 1, limits.SEASONAL_LAG)
    _require_few("period", period)
    periods = tuple(arguments.integer("period", one, 1, limits.SEASONAL_LAG) for one in period)
    check_seasons([(0, 0, 0, one) for one in periods])
    return periods


def periods_in(period: Period) -> tuple[int, ...]:
    """Return the period of each season. In a list, a 1 keeps its place but is no season."""
    if isinstance(period, tuple):
        return period
    return (period,) if period > 1 else ()


def seasons_in(order: SeasonalOrder) -> Seasons:
    if order and isinstance(order[0], int):
        return (order,)
    return order or ()


def period_of(order: SeasonalOrder) -> Period:
    if order is None:
        return 1
    periods = tuple(season[3] for season in seasons_in(order))
    return periods[0] if order and isinstance(order[0], int) else periods


def for_each_season(name: str, value: Any, period: Period) -> list[Any]:
    """Spread an argument that is one value for all seasons, or a list with one for each.

    One value does not apply to a listed period of 1, which gets 0.
    """
    periods = periods_in(period)
    if not is_list(value):
        return [value if one > 1 else 0 for one in periods]
    if len(value) != (len(periods) if isinstance(period, tuple) else 1):
        raise ArgumentError(
            name,
            f"must be one number, or one for each season of period={period}, "
            f"but is {reprlib.repr(value)}",
        )
    return list(value)[: len(periods)]


def read_seasonal_differences(
    D: Any, period: Period, *, optional: bool = False
) -> list[int | None]:
    """Return D for each season. If it is `optional`, None stays None."""

    def read(value: Any) -> int | None:
        if optional and value is None:
            return None
        return arguments.integer("D", value, most=limits.SEASONAL_DIFFERENCES)

    given = list(map(read, D)) if is_list(D) else [read(D)]
    if any(given) and max(periods_in(period), default=1) == 1:
        raise ValueError(f"D={D} takes seasonal differences, so it needs period=, such as 12")
    return for_each_season("D", given if is_list(D) else given[0], period)


def check_seasons(seasons: Sequence[Season]) -> None:
    """Refuse seasons that repeat or are past the limits of the C code."""
    for P, D, Q, period in seasons:
        most = limits.SEASONAL_LAG // max(P + D, Q, 1)
        arguments.integer("period", period, least=2 if P + D + Q else 1, most=most)
    if len(seasons) < 2:
        return
    periods = [season[3] for season in seasons if season[3] > 1]
    if len(set(periods)) < len(periods):
        twice = max(periods, key=periods.count)
        raise ValueError(f"the period {twice} is listed twice; give each season once")
    degrees = [max(P + D, Q) for P, D, Q, period in seasons if period > 1]
    lag = sum(period * max(degree, 1) for period, degree in zip(periods, degrees, strict=True))
    if lag > limits.SEASONAL_LAG:
        raise ValueError(
            f"the seasons {_listed(periods)} together reach back {lag:,} steps, and the limit is "
            f"{limits.SEASONAL_LAG:,}; lower their orders, or model the longest by fourier_terms"
        )
    terms = math.prod(1 + degree for degree in degrees)
    if terms > limits.SEASONAL_TERMS:
        raise ValueError(
            f"the seasons {_listed(periods)} multiply out to {terms:,} terms, and the limit is "
            f"{limits.SEASONAL_TERMS:,}; lower their orders"
        )


def suffixes(periods: Sequence[int]) -> list[str]:
    """Return what follows each season's names: the "_24" of "sar1_24", if there are several."""
    return [f"_{period}" if len(periods) > 1 else "" for period in periods]


def _read_season(season: Any) -> Season:
    if not is_list(season) or len(season) != 4:
        error = ValueError if is_list(season) else TypeError
        raise error(f"seasonal_order must be {_FORM}, not {reprlib.repr(season)}")
    *given, period = season
    largest = limits.SEASONAL_ORDER, limits.SEASONAL_DIFFERENCES, limits.SEASONAL_ORDER
    P, D, Q = (
        arguments.integer(f"{name} in seasonal_order", value, most=most)
        for name, value, most in zip("PDQ", given, largest, strict=True)
    )
    # Other libraries write no season as (0, 0, 0, 0).
    return P, D, Q, max(arguments.integer("period", period, least=2 if P + D + Q else 0), 1)


def _require_few(name: str, seasons: Sequence[Any]) -> None:
    if len(seasons) > limits.SEASONS:
        raise ArgumentError(
            name, f"must list at most {limits.SEASONS} seasons, but lists {len(seasons):,}"
        )


def _listed(periods: Iterable[int]) -> str:
    return ", ".join(map(str, periods))
