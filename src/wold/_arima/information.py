"""Whittle's information matrix of an ARMA model, and its inverse, for a batch.

The scores of the AR and MA coefficients are lags of e / phi(B) and e / theta(B). Both are filters
of z = e / (phi(B) theta(B)), so the information is S G S', where G is the covariance matrix of
p + q values of z and S is the Sylvester matrix of theta and phi.
"""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._arima.polynomials import BOUNDARY_RADIUS, lag_polynomials, product, roots_beyond
from wold._arima.records import Factor, arma_models
from wold._base import threads
from wold._base.types import Floats
from wold._binding import core


class _Arma(NamedTuple):
    """The regular part of a model, or one season, as polynomials in B^period."""

    ar: Floats
    ma: Floats
    period: int


def sylvester(phi: Floats, theta: Floats) -> Floats:
    """Return S, whose rows are p shifts of theta and then q shifts of phi."""
    p, q = phi.shape[1] - 1, theta.shape[1] - 1
    return np.concatenate([_shifted(theta, p, p + q), _shifted(phi, q, p + q)], axis=1)


def covariance(factors: Sequence[Factor], free: NDArray[np.bool_]) -> Floats:
    """Return n times the covariance of the `free` ones among the coefficients of the factors.

    It is NaN for a polynomial with a root on the unit circle, and infinite if singular.
    """
    coefficients = [factor.coefficients for factor in factors]
    widths = [array.shape[1] for array in coefficients]
    off_circle = np.array(
        [roots_beyond(factor.coefficients, factor.sign, BOUNDARY_RADIUS) for factor in factors]
    ).T
    on_circle = ~np.repeat(off_circle, widths, axis=1) & free
    if free.all() and not any(widths[2:]):
        inverse = _inverse_information(*coefficients[:2])
    else:  # a polynomial with a root on the circle is treated as known, and not as estimated
        inside = [
            factor._replace(coefficients=factor.coefficients * off_circle[:, k, None])
            for k, factor in enumerate(factors)
        ]
        inverse = _inverse_where_free(information(inside), free & ~on_circle)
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


def information(factors: Sequence[Factor]) -> Floats:
    """Return the matrix for a product of factors, which come in pairs of AR and MA."""
    parts = [
        _Arma(ar.coefficients, ma.coefficients, ar.period)
        for ar, ma in zip(factors[::2], factors[1::2], strict=True)
    ]
    ends = [0, *itertools.accumulate(part.ar.shape[1] + part.ma.shape[1] for part in parts)]
    blocks = [
        (part, slice(start, end))
        for part, (start, end) in zip(parts, itertools.pairwise(ends), strict=True)
        if end > start
    ]
    matrix = np.empty((len(parts[0].ar), ends[-1], ends[-1]))
    for part, rows in blocks:
        matrix[:, rows, rows] = _information(part.ar, part.ma)
    for (first, rows), (second, columns) in itertools.combinations(blocks, 2):
        matrix[:, rows, columns] = cross = _cross_information(first, second)
        matrix[:, columns, rows] = cross.swapaxes(1, 2)
    return matrix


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


def _cross_information(first: _Arma, second: _Arma) -> Floats:
    """Return the covariances of the scores of one part of a model with those of another.

    With A and B companion matrices, the first part's scores respond to an impulse by A^(j - 1) a
    after j of its periods, and the second's by B^(j - 1) b. Both respond only at multiples of the
    periods' least common multiple, which is m of the first's periods and n of the second's. So the
    covariances are the sum over k >= 1 of A^(m k - 1) a (B^(n k - 1) b)'. Each pass of the loop
    doubles the number of terms summed, so the cost grows as the logarithm of the periods.
    """
    common = math.lcm(first.period, second.period)
    with np.errstate(over="ignore", invalid="ignore", under="ignore"):
        (left, a), (right, b) = _sampled_response(first, common), _sampled_response(second, common)
        total: Floats = a[:, :, None] * b[:, None, :]
        for _ in range(50):
            total += left @ total @ right.swapaxes(1, 2)
            if not (np.abs(left).max(axis=(1, 2)) * np.abs(right).max(axis=(1, 2)) > 1e-17).any():
                break
            left, right = left @ left, right @ right
    return total


def _sampled_response(part: _Arma, lag: int) -> tuple[Floats, Floats]:
    """Return the matrix that advances the scores' response by `lag`, and the response there."""
    matrix, start = _companion(part.ar, part.ma)
    one_short = np.linalg.matrix_power(matrix, lag // part.period - 1)
    return one_short @ matrix, one_short @ start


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
