"""Whittle's information matrix of an ARMA model, and its inverse, for a batch."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from wold._arima.records import Factor
from wold._base import threads
from wold._base.types import Floats
from wold._binding import core


def information(factors: Sequence[Factor]) -> Floats:
    """Return the matrix for a product of factors, which come in pairs of AR and MA."""
    return _compute(factors, None)


def covariance(factors: Sequence[Factor], free: NDArray[np.bool_]) -> Floats:
    """Return n times the covariance of the `free` ones among the coefficients of the factors.

    It is NaN for a polynomial with a root on the unit circle, and infinite if singular.
    """
    return _compute(factors, np.ascontiguousarray(free).view(np.uint8))


def _compute(factors: Sequence[Factor], free: NDArray[np.uint8] | None) -> Floats:
    coefficients = np.ascontiguousarray(np.hstack([one.coefficients for one in factors]))
    orders = [
        (ar.coefficients.shape[1], ma.coefficients.shape[1], ar.period)
        for ar, ma in zip(factors[::2], factors[1::2], strict=True)
    ]
    count, size = coefficients.shape
    matrices = np.empty((count, size, size))
    threads.run(core.Information(np.zeros(count, np.int32), coefficients, orders, free, matrices))
    return matrices
