"""The orders of a model: their layout, reading a user's, and naming them."""

import reprlib
from collections.abc import Sequence
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from wold._arima.seasons import Season, SeasonalOrder, Seasons, is_list, seasons_in
from wold._base import arguments, limits
from wold._base.errors import ArgumentError
from wold._base.types import Codes

Lags: TypeAlias = int | tuple[int, ...]  # an order, or the lags to estimate
Order: TypeAlias = tuple[Lags, int, Lags]  # p, d, q


MOST_COEFFICIENTS: dict[str, int] = {
    "ar": limits.ORDER,
    "ma": limits.ORDER,
    "sar": limits.SEASONAL_ORDER,
    "sma": limits.SEASONAL_ORDER,
    "beta": limits.REGRESSORS,
}


class _Columns(NamedTuple):
    """Where a batch's int32 array has each order: p, d and q, then P, D and Q of each season."""

    p: int = 0
    d: int = 1
    q: int = 2
    P: slice = slice(3, None, 3)
    D: slice = slice(4, None, 3)
    Q: slice = slice(5, None, 3)


COLUMN = _Columns()  # batch[:, COLUMN.d] has the shape (series,), and COLUMN.D (series, seasons)
REGULAR_COLUMNS, SEASONAL_COLUMNS = slice(0, 3), slice(3, None)


class Orders(NamedTuple):
    """The degrees of a model's polynomials."""

    p: int = 0
    d: int = 0
    q: int = 0
    seasons: Seasons = ()

    @classmethod
    def of(cls, order: Order, seasonal_order: SeasonalOrder) -> Self:
        """Return the degrees for the arguments of `fit_arima`."""
        p, d, q = order
        return cls(highest(p), d, highest(q), seasons_in(seasonal_order))

    @classmethod
    def highest_in(cls, batch: Codes, periods: Sequence[int]) -> Self:
        row = batch.max(axis=0, initial=0).tolist()
        seasons = zip(row[COLUMN.P], row[COLUMN.D], row[COLUMN.Q], periods, strict=True)
        return cls(row[COLUMN.p], row[COLUMN.d], row[COLUMN.q], tuple(seasons))

    def for_each(self, count: int) -> Codes:
        """Return the array for a batch of `count` models that all have these orders."""
        row = [self.p, self.d, self.q]
        for season in self.seasons:
            row += season[:3]
        return np.array([row], np.int32).repeat(count, axis=0)

    def seasonal_widths(self) -> tuple[int, int]:
        """Return the highest P and the highest Q among the seasons."""
        most_P = most_Q = 0
        for P, _, Q, _ in self.seasons:
            most_P, most_Q = max(most_P, P), max(most_Q, Q)
        return most_P, most_Q

    def multiplied_out(self) -> tuple[int, int, int]:
        """Return the degrees in B of the whole AR, differencing and MA polynomials."""
        p, d, q, seasons = self
        for P, D, Q, period in seasons:
            p, d, q = p + period * P, d + period * D, q + period * Q
        return p, d, q


def read_order(order: Any, largest_q: int = limits.FITTED_Q) -> Order:
    if not is_list(order) or len(order) != 3:
        error = ValueError if is_list(order) else TypeError
        raise error(f"order must be (p, d, q), such as (2, 0, 1), but is {reprlib.repr(order)}")
    p, d, q = order
    return (
        _read_lags("p in order", p, limits.ORDER),
        arguments.integer("d in order", d, most=limits.DIFFERENCES),
        _read_lags("q in order", q, largest_q),
    )


def highest(lags: Lags) -> int:
    return lags if isinstance(lags, int) else max(lags, default=0)


def free_lags(lags: Lags) -> NDArray[np.uint8] | None:
    """Return whether each lag up to the highest is estimated, or None if all are."""
    if isinstance(lags, int) or len(lags) == highest(lags):
        return None
    return np.isin(np.arange(1, highest(lags) + 1), lags).view(np.uint8)


def describe(order: Order, seasons: Sequence[Season]) -> str:
    """Name a model, as in "ARIMA(1,0,[1,5])(0,1,1)[24]"."""
    parts = [str(n if isinstance(n, int) else list(n)).replace(" ", "") for n in order]
    seasonal = [f"({P},{D},{Q})[{period}]" for P, D, Q, period in seasons if period > 1]
    return f"ARIMA({','.join(parts)}){''.join(seasonal)}"


def _read_lags(name: str, value: Any, largest_order: int) -> Lags:
    if type(value) is int or (not isinstance(value, (list, tuple, range)) and np.ndim(value) == 0):
        return arguments.integer(name, value, most=largest_order)
    lags = sorted(arguments.integer(f"a lag for {name}", k, 1, limits.ORDER) for k in value)
    if len(set(lags)) < len(lags):
        raise ArgumentError(name, f"lists a lag twice: {lags}")
    if lags and lags[-1] == len(lags) > largest_order:
        raise ArgumentError(
            name,
            f"lists every lag up to {len(lags)}, which is that order, and the highest order is "
            f"{largest_order}; list only the lags that matter",
        )
    return tuple(lags)
