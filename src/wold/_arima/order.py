"""The orders and the period of a model: their layout, reading a user's, and naming them."""

import reprlib
from collections.abc import Sequence
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from wold._base import arguments, limits
from wold._base.errors import ArgumentError
from wold._base.types import Codes

Lags: TypeAlias = int | tuple[int, ...]  # an order, or the lags to estimate
Order: TypeAlias = tuple[Lags, int, Lags]  # p, d, q
SeasonalOrder: TypeAlias = tuple[int, int, int, int]  # P, D, Q, period

NO_SEASON: SeasonalOrder = (0, 0, 0, 1)

MOST_COEFFICIENTS: dict[str, int] = {
    "ar": limits.ORDER,
    "ma": limits.ORDER,
    "sar": limits.SEASONAL_ORDER,
    "sma": limits.SEASONAL_ORDER,
    "beta": limits.REGRESSORS,
}


class Orders(NamedTuple):
    """The degrees of a model's polynomials. A batch has an int32 array with these columns."""

    p: int = 0
    d: int = 0
    q: int = 0
    P: int = 0
    D: int = 0
    Q: int = 0

    @classmethod
    def of(cls, order: Order, seasonal_order: SeasonalOrder | None) -> Self:
        """Return the degrees for the arguments of `fit_arima`."""
        p, d, q = order
        P, D, Q, _ = seasonal_order or NO_SEASON
        return cls(highest(p), d, highest(q), P, D, Q)

    @classmethod
    def highest_in(cls, batch: Codes) -> Self:
        return cls(*batch.max(axis=0, initial=0).tolist())

    def for_each(self, count: int) -> Codes:
        """Return the array for a batch of `count` models that all have these orders."""
        return np.array([[*self]], np.int32).repeat(count, axis=0)

    def multiplied_out(self, period: int) -> tuple[int, int, int]:
        """Return the degrees in B of the whole AR, differencing and MA polynomials."""
        return self.p + period * self.P, self.d + period * self.D, self.q + period * self.Q


COLUMN = Orders(*range(6))  # for example, batch[:, COLUMN.d]
REGULAR_COLUMNS, SEASONAL_COLUMNS = slice(0, 3), slice(3, 6)


def read_order(order: Any) -> Order:
    p, d, q = _unpack("order", order, "(p, d, q), such as (2, 0, 1)", 3)
    return (
        _read_lags("p in order", p, limits.ORDER),
        arguments.integer("d in order", d, most=limits.DIFFERENCES),
        _read_lags("q in order", q, limits.FITTED_Q),
    )


def read_seasonal_order(order: Any) -> SeasonalOrder | None:
    """Return the checked order, or None if P, D and Q are all 0."""
    if order is None:
        return None
    *given, period = _unpack("seasonal_order", order, "(P, D, Q, period), such as (0, 1, 1, 12)", 4)
    largest = limits.SEASONAL_ORDER, limits.SEASONAL_DIFFERENCES, limits.SEASONAL_ORDER
    P, D, Q = (
        arguments.integer(f"{name} in seasonal_order", value, most=most)
        for name, value, most in zip("PDQ", given, largest, strict=True)
    )
    if P + D + Q == 0:
        arguments.integer("period", period)
        return None
    return P, D, Q, read_period(period, P, D, Q)


def read_period(period: Any, P: int, D: int, Q: int) -> int:
    most = limits.SEASONAL_LAG // max(P + D, Q, 1)
    return arguments.integer("period", period, least=2 if P + D + Q else 1, most=most)


def highest(lags: Lags) -> int:
    return lags if isinstance(lags, int) else max(lags, default=0)


def free_lags(lags: Lags) -> NDArray[np.uint8] | None:
    """Return whether each lag up to the highest is estimated, or None if all are."""
    if isinstance(lags, int) or len(lags) == highest(lags):
        return None
    return np.isin(np.arange(1, highest(lags) + 1), lags).view(np.uint8)


def describe(orders: Sequence[Lags], period: int) -> str:
    """Name the model with the orders p, d, q, P, D, Q."""
    parts = [str(n if isinstance(n, int) else list(n)).replace(" ", "") for n in orders]
    seasonal = f"({','.join(parts[SEASONAL_COLUMNS])})[{period}]" if period > 1 else ""
    return f"ARIMA({','.join(parts[REGULAR_COLUMNS])}){seasonal}"


def _unpack(name: str, value: Any, form: str, count: int) -> list[Any]:
    listed = isinstance(value, (Sequence, np.ndarray)) and not isinstance(value, (str, bytes))
    if not listed or len(value) != count:
        error = ValueError if listed else TypeError
        raise error(f"{name} must be {form}, but is {reprlib.repr(value)}")
    return list(value)


def _read_lags(name: str, value: Any, largest_order: int) -> Lags:
    if type(value) is int or (not isinstance(value, (list, tuple, range)) and np.ndim(value) == 0):
        return arguments.integer(name, value, most=largest_order)
    lags = sorted(arguments.integer(f"a lag for {name}", k, 1, limits.ORDER) for k in value)
    if len(set(lags)) < len(lags):
        raise ArgumentError(name, f"lists a lag twice: {lags}")
    return tuple(lags)
