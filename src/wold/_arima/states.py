"""Memory for end states: what the Kalman filter knows after the last value of each series.

A batch of states has the shape (series, 3 + rank, size). Each is a `wold_state` of
csrc/arma/arima.h: the predictions, two generators of their covariance, and `rank` further factors.
The rank grows with the MA order and the number of gaps, up to `size`.
"""

import numpy as np

from wold._arima.order import Orders
from wold._base import limits
from wold._base.types import Floats
from wold._binding import core

FIXED_VECTORS = 3

# A state up to this size gets full rank, which saves a pass over the data to count the gaps.
_SMALL_SIZE = 8


def empty_states(orders: Orders, series: core.Series, count: int) -> Floats:
    """Allocate a state for each of `count` series, under any model up to these orders."""
    size = core.state_size(orders)
    gaps = size if size <= _SMALL_SIZE else series.most_missing(False)
    return _allocate(count, core.state_rank(size, orders.q, gaps), size)


def empty_states_after(states: Floats, new: core.Series) -> Floats:
    """Allocate what `states` become after the values in `new`, whose gaps raise the rank."""
    count, vectors, size = states.shape
    return _allocate(count, min(size, vectors - FIXED_VECTORS + new.most_missing(True)), size)


def _allocate(count: int, rank: int, size: int) -> Floats:
    vectors = FIXED_VECTORS + rank
    limits.require_room(
        "the end states, which grow with the period and the gaps,", count * vectors * size
    )
    return np.empty((count, vectors, size))
