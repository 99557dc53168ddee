"""Whittle's information matrix of an ARMA model, and its inverse, for a batch.

The scores of the AR and MA coefficients are lags of e / phi(B) and e / theta(B). Both are filters
of z = e / (phi(B) theta(B)), so the information is S G S', where G is the covariance matrix of
p + q values of z and S is the Sylvester matrix of theta and phi.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from wold._arima.polynomials import BOUNDARY_RADIUS, lag_polynomials, product, roots_beyond
from wold._arima.records import Factor, arma_models
from wold._base import threads
from wold._base.types import Floats
from wold._binding import core


def sylvester(phi: Floats, theta: Floats) -> Floats:
    """Return S, whose rows are p shifts of theta and then q shifts of phi."""
    p, q = phi.shape[1] - 1, theta.shape[1] - 1
    return np.concatenate([_shifted(theta, p, p + q), _shifted(phi, q, p + q)], axis=1)


def covariance(factors: Sequence[Factor], free: NDArray[np.bool_], period: int) -> Floats:
    """Return n times the covariance of the `free` estimates among ar, ma, sar and sma.

    It is NaN for a polynomial with a root on the unit circle, and infinite if singular.
    """
    coefficients = [factor.coefficients for factor in factors]
    widths = [array.shape[1] for array in coefficients]
    off_circle = np.array(
        [roots_beyond(factor.coefficients, factor.sign, BOUNDARY_RADIUS) for factor in factors]
    ).T
    on_circle = ~np.repeat(off_circle, widths, axis=1) & free
    if free.all() and not any(
        factor.coefficients.shape[1] for factor in factors if factor.seasonal
    ):
        inverse = _inverse_information(*coefficients[:2])
    else:  # a polynomial with a root on the circle is treated as known, and not as estimated
        ar, ma, sar, sma = (array * off_circle[:, k, None] for k, array in enumerate(coefficients))
        inverse = _inverse_where_free(information(ar, ma, sar, sma, period), free & ~on_circle)
    # A variance that is not positive means that the information is singular to rounding.
    not_positive = ~(inverse.diagonal(axis1=1, axis2=2) > 0) & free & ~on_circle
    singular = np.asarray(not_positive.any(axis=1))
    inverse[singular[:, None, None] & free[:, :, None] & free[:, None, :]] = np.inf
    inverse[on_circle[:, :, None] | on_circle[:, None, :]] = np.nan
    return inverse


def _inverse_information(ar: Floats, ma: Floats) -> Floats:
    """Return the inverse, or infinity where phi and theta share a root.

    The inverse of G is a polynomial in the coefficients (Gohberg and Semencul), so this stays
    accurate up to the unit circle.
    """
    size = ar.shape[1] + ma.shape[1]
    phi, theta = lag_polynomials(ar, ma)
    both = product(phi, theta)
    matrix = sylvester(phi, theta)
    inverse, singular = _invert(matrix)
    with np.errstate(over="ignore", invalid="ignore"):
        forward = _shifted(both, size, size) @ inverse
        backward = _shifted(both[:, ::-1], size, size) @ inverse
        cov: Floats = forward.swapaxes(1, 2) @ forward - backward.swapaxes(1, 2) @ backward
    cov[singular] = np.inf
    return cov


def information(ar: Floats, ma: Floats, sar: Floats, sma: Floats, period: int) -> Floats:
    """Return the matrix for a multiplicative seasonal model."""
    cross = _cross_information(ar, ma, sar, sma, period)
    return np.block([[_information(ar, ma), cross], [cross.swapaxes(1, 2), _information(sar, sma)]])


def _inverse_where_free(matrix: Floats, free: NDArray[np.bool_]) -> Floats:
    """Invert the rows and columns that are `free` in each matrix; the others become 0."""
    both = free[:, :, None] & free[:, None, :]
    matrix = np.where(both, matrix, np.eye(free.shape[1]))
    scale = 1 / np.sqrt(matrix.diagonal(axis1=1, axis2=2))
    scales = scale[:, :, None] * scale[:, None, :]
    inverse, singular = _invert(matrix * scales)
    inverse[singular] = np.inf
    return np.where(both, inverse * scales, 0)


def _invert(matrix: Floats) -> tuple[Floats, NDArray[np.bool_]]:
    """Return the inverses of matrices with entries near 1, and which are singular to rounding."""
    singular = ~np.isfinite(matrix).all(axis=(1, 2))
    matrix[singular] = identity = np.eye(matrix.shape[1])
    singular |= np.linalg.slogdet(matrix).logabsdet == -np.inf
    matrix[singular] = identity
    inverse = np.asarray(np.linalg.inv(matrix), np.float64)
    return inverse, singular | ~(np.abs(inverse).max(axis=(1, 2), initial=0) < 1e13)


def _information(ar: Floats, ma: Floats) -> Floats:
    phi, theta = lag_polynomials(ar, ma)
    joint = -product(phi, theta)[:, 1:]
    count, size = joint.shape
    acovf = np.full((count, size), np.nan)
    threads.run(core.Acovf(np.zeros(count, np.int32), arma_models(joint, joint[:, :0]), acovf))
    lags, matrix = np.arange(size), sylvester(phi, theta)
    result: Floats = matrix @ acovf[:, abs(lags - lags[:, None])] @ matrix.swapaxes(1, 2)
    return result


def _cross_information(ar: Floats, ma: Floats, sar: Floats, sma: Floats, period: int) -> Floats:
    """Return the covariances of the regular scores with the seasonal ones.

    Let the impulse responses of the regular scores be A^j a, and those of the seasonal scores
    B^j b, where A and B are companion matrices. The covariances are then the sum over j of
    A^(period (j + 1) - 1) a (B^j b)'. Each pass of the loop doubles the number of terms summed.
    """
    (regular, a), (seasonal, b) = _companion(ar, ma), _companion(sar, sma)
    if not (a.size and b.size):
        return np.zeros((len(ar), len(a), len(b)))
    with np.errstate(over="ignore", invalid="ignore", under="ignore"):
        one_lag_short = np.linalg.matrix_power(regular, period - 1)
        total: Floats = (one_lag_short @ a)[:, :, None] * b
        regular = one_lag_short @ regular
        for _ in range(50):
            term = regular @ total @ seasonal.swapaxes(1, 2)
            total += term
            if not (
                np.abs(regular).max(axis=(1, 2)) * np.abs(seasonal).max(axis=(1, 2)) > 1e-17
            ).any():
                break
            regular, seasonal = regular @ regular, seasonal @ seasonal
    return total


def _companion(ar: Floats, ma: Floats) -> tuple[Floats, Floats]:
    """Return A and a such that A^j a holds the impulse responses of the scores at lag j."""
    p, size = ar.shape[1], ar.shape[1] + ma.shape[1]
    matrix, start = np.tile(np.eye(size, k=-1), (len(ar), 1, 1)), np.zeros(size)
    for first, coefficients in (0, ar), (p, -ma):
        if order := coefficients.shape[1]:
            matrix[:, first], start[first] = 0, 1
            matrix[:, first, first : first + order] = coefficients
    return matrix, start


def _shifted(coefficients: Floats, rows: int, columns: int) -> Floats:
    """Return matrices whose row i is `coefficients`, moved i places to the right."""
    result = np.zeros((len(coefficients), rows, columns))
    for i in range(rows):
        result[:, i, i : i + coefficients.shape[1]] = coefficients[:, : columns - i]
    return result
