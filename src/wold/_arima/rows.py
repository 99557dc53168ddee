"""The arrays in which the binding takes models and states, with a row for each series."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wold import _batch, _core
from wold._panel import Panel
from wold._status import Status
from wold._types import Codes, Floats

AR, MA = -1, 1  # the sign of the coefficients in the lag polynomial
FACTORS = {"ar": AR, "ma": MA, "sar": AR, "sma": MA}
ORDER_COLUMNS = {"ar": 0, "ma": 2, "sar": 3, "sma": 5}  # in a row p, d, q, P, D, Q
MODEL_ROWS = (*FACTORS, "mean", "beta", "sigma", "orders")

BOUNDARY_RADIUS = 1 + 1e-4  # a root inside it gives status BOUNDARY

# Up to this size a state has room for any gaps, which saves a pass to count them.
_SMALL_STATE = 8


def arma_models(ar: Floats, ma: Floats) -> _core.Models:
    """Return models with mean 0 and unit innovation variance."""
    count, none = len(ar), np.empty((len(ar), 0))
    orders = np.tile(np.array([ar.shape[1], 0, ma.shape[1], 0, 0, 0], np.int32), (count, 1))
    rows = {
        "ar": np.ascontiguousarray(ar),
        "ma": np.ascontiguousarray(ma),
        "sar": none,
        "sma": none,
        "beta": none,
    }
    return _core.Models(
        {**rows, "mean": np.zeros(count), "sigma": np.ones(count), "orders": orders}, 1
    )


def roots_beyond(coefficients: Floats, sign: int, radius: float) -> NDArray[np.bool_]:
    """Return for each row whether every root of its lag polynomial is larger than `radius`."""
    beyond = np.empty(len(coefficients), np.bool_)
    _core.roots_beyond(coefficients, sign, radius, beyond.view(np.uint8))
    return beyond


def state_size(orders: Sequence[int], period: int) -> int:
    p, d, q, P, D, Q = orders
    return max(p + d + period * (P + D), q + period * Q + 1)


def empty_states(orders: Codes, period: int, series: _core.Series, count: int) -> Floats:
    """Make room for a wold_state for each series, under any of the models with these orders."""
    return _empty_states(orders.max(axis=0, initial=0).tolist(), period, series, count)


def widened_states(states: Floats, new: _core.Series) -> Floats:
    """Make room for `states` after the gaps in `new`."""
    count, rows, size = states.shape
    return np.empty((count, 3 + min(size, rows - 3 + new.most_missing(True)), size))


def shapes_of_fit(orders: Sequence[int], regressors: int) -> dict[str, tuple[int, ...]]:
    """Return the shape of one series' row in each of a fit's float arrays, but for the state."""
    p, _, q, P, _, Q = orders
    linear = 1 + regressors
    return {
        "ar": (p,),
        "ma": (q,),
        "sar": (P,),
        "sma": (Q,),
        "beta": (regressors,),
        "mean": (),
        "sigma": (),
        "loglik": (),
        "total": (),
        "errors": (linear,),
        "correlations": (linear, linear),
    }


def empty_fits(
    panel: Panel, series: _core.Series, orders: Sequence[int], period: int, regressors: int
) -> dict[str, Any]:
    count = len(panel)
    rows: dict[str, Any] = {
        name: np.zeros((count, *shape)) for name, shape in shapes_of_fit(orders, regressors).items()
    }
    rows["state"] = _empty_states(orders, period, series, count)
    rows["status"] = _batch.initial_status(panel)
    rows["orders"] = np.full((count, 6), orders, np.int32)
    rows["has_mean"] = np.zeros(count, np.int32)
    rows["nobs"], rows["origin"] = np.zeros(count, np.int64), np.full(count, -1, np.int64)
    return rows


def erase_failures(rows: dict[str, Any]) -> None:
    failed = rows["status"] >= Status.TOO_SHORT
    if failed.any():
        for array in rows.values():
            if array.dtype == np.float64:
                array[failed] = np.nan


def _empty_states(orders: Sequence[int], period: int, series: _core.Series, count: int) -> Floats:
    rank = size = state_size(orders, period)
    if size > _SMALL_STATE:
        rank = min(size, min(orders[2], _core.LARGEST_PLAIN_Q) + series.most_missing(False))
    return np.empty((count, 3 + rank, size))
