"""Lag polynomials, for a batch. Each array has the shape (models, lags)."""

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats
from wold._binding import core

# The sign of the coefficients in phi(B) = 1 - ar[0] B - ... and theta(B) = 1 + ma[0] B + ...
AR, MA = -1, 1

BOUNDARY_RADIUS = core.BOUNDARY_RADIUS  # a root inside it gives status BOUNDARY


def lag_polynomials(ar: Floats, ma: Floats) -> tuple[Floats, Floats]:
    """Return the coefficients of phi and of theta, from lag 0."""
    ones = np.ones((len(ar), 1))
    return np.concatenate([ones, -ar], axis=1), np.concatenate([ones, ma], axis=1)


def roots_beyond(coefficients: Floats, sign: int, radius: float) -> NDArray[np.bool_]:
    """Return for each model whether every root of its polynomial has a modulus above `radius`."""
    beyond = np.empty(len(coefficients), np.bool_)
    core.roots_beyond(np.ascontiguousarray(coefficients), sign, radius, beyond.view(np.uint8))
    return beyond
