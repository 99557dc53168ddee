"""The arrays in which the binding takes models and states, with a row for each series."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wold._base import limits
from wold._base.status import Status
from wold._base.types import Codes, Floats
from wold._binding import core
from wold._panel import Panel
from wold._panel.buffer import initial_status

AR, MA = -1, 1  # the sign of the coefficients in the lag polynomial
FACTORS = {"ar": AR, "ma": MA, "sar": AR, "sma": MA}
ORDER_COLUMNS = {"ar": 0, "ma": 2, "sar": 3, "sma": 5}  # in a row p, d, q, P, D, Q
MODEL_ROWS = (*FACTORS, "mean", "beta", "sigma", "orders")

BOUNDARY_RADIUS = 1 + 1e-4  # a root inside it gives status BOUNDARY

# Up to this size a state has room for any gaps, which saves a pass to count them.
_SMALL_STATE = 8


def arma_rows(ar: Floats, ma: Floats, mean: Floats, sigma: Floats) -> dict[str, Any]:
    """Return the `MODEL_ROWS` of models with no differences, seasons or regressors."""
    none = np.empty((len(ar), 0))
    orders = np.array([ar.shape[1], 0, ma.shape[1], 0, 0, 0], np.int32)
    return {
        "ar": np.ascontiguousarray(ar),
        "ma": np.ascontiguousarray(ma),
        "sar": none,
        "sma": none,
        "mean": mean,
        "beta": none,
        "sigma": sigma,
        "orders": np.tile(orders, (len(ar), 1)),
    }


def arma_models(ar: Floats, ma: Floats) -> core.Models:
    """Return models with mean 0 and unit innovation variance."""
    return core.Models(arma_rows(ar, ma, np.zeros(len(ar)), np.ones(len(ar))), 1)


def sigma2_of(sigma: Floats) -> Floats:
    """Square; past 1e154 the variance is infinite, though forecasts and intervals still work."""
    with np.errstate(over="ignore", under="ignore"):
        return sigma * sigma


def roots_beyond(coefficients: Floats, sign: int, radius: float) -> NDArray[np.bool_]:
    """Return for each row whether every root of its lag polynomial is larger than `radius`."""
    beyond = np.empty(len(coefficients), np.bool_)
    core.roots_beyond(coefficients, sign, radius, beyond.view(np.uint8))
    return beyond


def empty_states(orders: Codes, period: int, series: core.Series, count: int) -> Floats:
    """Make room for a wold_state for each series, under any of the models with these orders."""
    return _empty_states(orders.max(axis=0, initial=0).tolist(), period, series, count)


def widened_states(states: Floats, new: core.Series) -> Floats:
    """Make room for `states` after the gaps in `new`."""
    count, rows, size = states.shape
    return _room_for_states(count, min(size, rows - 3 + new.most_missing(True)), size)


def shapes_of_fit(count: int, orders: Sequence[int], regressors: int) -> dict[str, tuple[int, ...]]:
    """Return the shape of each float array in a fit of `count` series, but for the state."""
    p, _, q, P, _, Q = orders
    linear = 1 + regressors
    return {
        "ar": (count, p),
        "ma": (count, q),
        "sar": (count, P),
        "sma": (count, Q),
        "beta": (count, regressors),
        "mean": (count,),
        "sigma": (count,),
        "loglik": (count,),
        "total": (count,),
        "errors": (count, linear),
        "correlations": (count, linear, linear),
    }


def empty_fits(
    panel: Panel, series: core.Series, orders: Sequence[int], period: int, regressors: int
) -> dict[str, Any]:
    count = len(panel)
    limits.require_room("the covariances of the regressors' coefficients", count * regressors**2)
    shapes = shapes_of_fit(count, orders, regressors)
    rows: dict[str, Any] = {name: np.zeros(shape) for name, shape in shapes.items()}
    rows["state"] = _empty_states(orders, period, series, count)
    rows["status"] = initial_status(panel)
    rows["orders"] = np.array([orders], np.int32).repeat(count, axis=0)
    rows["has_mean"] = np.zeros(count, np.int32)
    rows["nobs"], rows["origin"] = np.zeros(count, np.int64), np.array([-1], np.int64).repeat(count)
    return rows


def erase_failures(rows: dict[str, Any]) -> None:
    failed = rows["status"] >= Status.TOO_SHORT
    if failed.any():
        for array in rows.values():
            if array.dtype == np.float64:
                array[failed] = np.nan


def _empty_states(orders: Sequence[int], period: int, series: core.Series, count: int) -> Floats:
    size = core.state_size(orders, period)
    gaps = size if size <= _SMALL_STATE else series.most_missing(False)
    return _room_for_states(count, core.state_rank(size, orders[2], gaps), size)


def _room_for_states(count: int, rank: int, size: int) -> Floats:
    limits.require_room(
        "the end states, which grow with the period and the gaps,", count * (3 + rank) * size
    )
    return np.empty((count, 3 + rank, size))
