"""The orders of a model."""

import reprlib
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from wold._base import arguments, limits
from wold._base.errors import ArgumentError

Lags: TypeAlias = int | tuple[int, ...]  # an order, or the lags to estimate

MOST_COEFFICIENTS = {
    "ar": limits.ORDER,
    "ma": limits.ORDER,
    "sar": limits.SEASONAL_ORDER,
    "sma": limits.SEASONAL_ORDER,
    "beta": limits.REGRESSORS,
}


def read_order(order: Any) -> tuple[Lags, int, Lags]:
    p, d, q = _unpack("order", order, "(p, d, q), such as (2, 0, 1)", 3)
    return (
        _read_lags("p in order", p, limits.ORDER),
        arguments.integer("d in order", d, most=limits.DIFFERENCES),
        _read_lags("q in order", q, limits.FITTED_Q),
    )


def read_seasonal_order(order: Any) -> tuple[int, int, int, int] | None:
    """Return None for one that asks for nothing."""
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
    """Return a flag for each lag, or None if none is left out."""
    if isinstance(lags, int) or len(lags) == highest(lags):
        return None
    return np.isin(np.arange(1, highest(lags) + 1), lags).view(np.uint8)


def describe(orders: Sequence[Lags], period: int) -> str:
    """Name the model with the orders p, d, q, P, D, Q."""
    parts = [str(n if isinstance(n, int) else list(n)).replace(" ", "") for n in orders]
    seasonal = f"({','.join(parts[3:])})[{period}]" if period > 1 else ""
    return f"ARIMA({','.join(parts[:3])}){seasonal}"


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
