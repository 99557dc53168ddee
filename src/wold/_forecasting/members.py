"""The members of the combination: which ARIMA models they are, and what each is fitted to."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from wold._arima.estimate import CHOSEN
from wold._arima.order import Orders
from wold._forecasting.fitting import Model
from wold._forecasting.scales import LOG, PLAIN, ROOT, SCALES, Scale

LONGEST_LAG = 700  # a longer season is left to the seasonal indices
_LOWEST_AR, _HIGHEST_AR, _VALUES_PER_LAG = 20, 56, 12

# The model for the periods that can serve as lags and this many values, or None if there is none.
Recipe: TypeAlias = Callable[[Sequence[int], int], Model | None]


class Member(NamedTuple):
    name: str
    recipe: Recipe
    scales: tuple[Scale, ...] = SCALES
    adjusted: bool = True  # whether it sees the series less its seasonal indices
    slope_share: float = 0  # of the least-squares slope, taken as a known drift
    suits_rare_events: bool = False  # differences make a series of mostly zeros chase each event
    least_flatness: float = 0  # of its residuals; with many coefficients, it learns crises by heart
    least_values_per_lag: int = 0  # observed, for each AR lag


def _smoother(p: int, d: int, q: int, has_mean: bool = False) -> Recipe:
    return lambda _lags, _length: Model(Orders(p, d, q), has_mean)


def _automatic(lags: Sequence[int], _length: int) -> Model:
    seasons = tuple((1, 0, 1, lag) for lag in lags[:-1])
    return Model(Orders(3, CHOSEN, 3, seasons), automatic=True)


def _long_autoregression(lags: Sequence[int], length: int) -> Model | None:
    """It catches the cycles of a long series that has no season, or none that is whole."""
    order = min(length // _VALUES_PER_LAG, _HIGHEST_AR)
    return Model(Orders(order, 1, 0)) if not lags and order >= _LOWEST_AR else None


def _seasonal_automatic(lags: Sequence[int], _length: int) -> Model | None:
    if len(lags) == 1:
        return Model(Orders(2, CHOSEN, 2, ((1, CHOSEN, 1, lags[0]),)), automatic=True)
    return None


def _seasonal(p: int, d: int, q: int) -> Recipe:
    """The longest season is differenced and smoothed, and the others are stationary."""

    def recipe(lags: Sequence[int], _length: int) -> Model | None:
        seasons = tuple((0, 1, 1, lag) if lag == lags[-1] else (1, 0, 1, lag) for lag in lags)
        return Model(Orders(p, d, q, seasons)) if lags else None

    return recipe


def _has_weeks(lags: Sequence[int], length: int) -> bool:
    """Whether the shortest season looks like a day, and there are three weeks of it."""
    return bool(lags) and lags[0] % 24 == 0 and 7 * lags[0] <= min(LONGEST_LAG, length / 3)


def _last_weeks(lags: Sequence[int], length: int) -> Model | None:
    if len(lags) == 1 and _has_weeks(lags, length):
        lags = [lags[0], 7 * lags[0]]
    return _seasonal(2, 0, 1)(lags, length) if len(lags) > 1 else None


def _last_days(lags: Sequence[int], length: int) -> Model | None:
    return Model(Orders(1, 0, 1, ((7, 1, 0, lags[0]),))) if _has_weeks(lags, length) else None


MEMBERS = (
    Member("auto", _automatic, suits_rare_events=True),
    Member("simple", _smoother(0, 1, 1)),
    Member("theta", _smoother(0, 1, 1), slope_share=0.5),
    Member("drift", _smoother(0, 1, 1, has_mean=True), (PLAIN,)),
    Member("damped", _smoother(1, 1, 2)),
    Member("holt", _smoother(0, 2, 2), (PLAIN,)),
    Member("long ar", _long_autoregression, (PLAIN,), least_flatness=0.6, least_values_per_lag=7),
    Member("seasonal auto", _seasonal_automatic, (PLAIN,), adjusted=False, suits_rare_events=True),
    Member("seasonal", _seasonal(1, 0, 1), adjusted=False),
    Member("airline", _seasonal(0, 1, 1), (LOG, ROOT), adjusted=False),
    Member("weeks", _last_weeks, adjusted=False),
    Member("days", _last_days, adjusted=False),
)
# Each member on each of its scales, in the order of `CombinedForecast.weights`.
ROSTER = tuple((member, scale) for scale in SCALES for member in MEMBERS if scale in member.scales)
NAMES = tuple(scale.prefix + member.name for member, scale in ROSTER)
