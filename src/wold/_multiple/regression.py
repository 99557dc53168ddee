"""A regression of series on their own past, from cross-products alone.

Everything is in standard units. A Gram matrix has a block for each lag, and last the present.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple, NoReturn

import numpy as np

from wold._base.types import Floats, Integers
from wold._binding import core
from wold._multiple.lags import Lags
from wold._multiple.polynomial import Polynomial, by_lag
from wold._multiple.regressors import Terms
from wold._multiple.series import (
    LEAST_SHARE,
    Moments,
    Multiple,
    first_dependence,
    listed,
    moments_of,
    require_comparable,
    require_independent,
)

# A solution from cross-products is wrong by about the machine epsilon times the sum of the
# variance inflation factors. Beyond this sum it is refined against the data.
HARMLESS_INFLATION = 1e4
_MOST_REFINEMENTS = 8
_SMALL = 48  # rows of a Gram matrix for which constant arrays are kept between calls


class Projection(NamedTuple):
    """The rows that a regression uses, and the terms that were taken out of its columns."""

    rows: Integers
    basis: Floats  # (1 + terms, rows): ones and the terms, with mean products of 0 and 1
    terms: Terms
    term_moments: Moments
    slopes: Floats  # (column of the Gram matrix, standardised term)
    inverse_gram: Floats  # of the standardised terms


class Regression(NamedTuple):
    """The mean products of the lagged and present values, about their means and any terms."""

    series: Multiple
    lags: Lags
    moments: Moments
    gram: Floats
    means: Floats
    nobs: int
    projection: Projection | None = None  # None if every row is used and there are no terms


class Residuals(NamedTuple):
    """What some coefficients leave over."""

    coefficients: Floats  # (equation, regressor)
    sigma: Floats
    products: Floats  # of the residuals with the regressors; shaped like the coefficients

    def moved_to(self, coefficients: Floats, gram: Floats) -> "Residuals":
        step = coefficients - self.coefficients
        products = self.products - step @ gram
        change = step @ (self.products + products).T
        return Residuals(coefficients, self.sigma - (change + change.T) / 2, products)


def padded_regression(series: Multiple, lags: Lags) -> Regression:
    """Return the regression with zeros before and after the data, which is Yule and Walker's."""
    moments = _moments(series, lags)
    gram = moments.correlations.take(_layout(lags, len(series.values)).toeplitz)
    return Regression(series, lags, moments, gram, np.zeros(len(gram)), series.values.shape[1])


def conditional_regression(series: Multiple, lags: Lags, presample: int) -> Regression:
    """Return the regression of the values from `presample` on: the padded one, less its ends."""
    p = lags[-1] if lags else 0
    if presample > p:
        moments_of(series, 0)  # checks the values that are about to be left out
        kept = np.ascontiguousarray(series.values[:, presample - p :])
        series = series._replace(values=kept, first=series.first + presample - p)
    values = series.values
    q, n = values.shape
    moments = _moments(series, lags)
    layout = _layout(lags, q)
    gram, means = moments.correlations.take(layout.toeplitz), np.empty((2, len(layout.toeplitz)))
    core.remove_ends(values, moments.centre, moments.unit, layout.blocks, gram, means)
    return Regression(series, lags, moments, gram, means[0], n - p)


def factorise(regression: Regression) -> tuple[Floats, Floats, float]:
    """Return the Gram matrix's Cholesky factor, its inverse, and the sum of inflation factors."""
    size = len(regression.gram)
    try:
        # For a small matrix NumPy's overhead exceeds the arithmetic, so one call does both.
        if size <= _SMALL:
            bordered = _border(size).copy()
            bordered[:size, :size] = regression.gram
            factor: Any = np.linalg.cholesky(bordered)
            root, inverse = factor[:size, :size], factor[size:, :size].T.copy()
        else:
            root = np.linalg.cholesky(regression.gram)
            inverse = invert(root)
    except np.linalg.LinAlgError:
        explain_dependence(regression)
    flat = inverse.ravel()
    inflation = float(flat.dot(flat))
    if not inflation * LEAST_SHARE < 1:
        explain_dependence(regression)
    return root, inverse, inflation


def least_squares(regression: Regression) -> tuple[Floats, Floats, Floats]:
    """Return the coefficients, sigma, and R such that R'R is the regressors' inverse Gram."""
    root, inverse, inflation = factorise(regression)
    k = len(root) - len(regression.moments.unit)
    error_root, whitener = root[k:, k:], inverse[:k, :k]
    coefficients, sigma = root[k:, :k].dot(whitener), error_root.dot(error_root.T)
    for _ in range(_MOST_REFINEMENTS if inflation > HARMLESS_INFLATION else 0):
        left = residuals_of(regression, coefficients)
        explained = left.products @ whitener.T
        step = explained @ whitener
        coefficients, sigma = coefficients + step, left.sigma - explained @ explained.T
        # The next correction would be below 1e-13.
        if np.abs(step).max(initial=0) * inflation < 100:
            break
    return coefficients, sigma, whitener


def sigmas_by_order(regression: Regression) -> Floats:
    """Return the errors' covariance matrix with none of the lags, with the first, and so on."""
    q = len(regression.moments.unit)
    # In the factor's last rows, each block holds what one more lag explains of the present.
    parts = factorise(regression)[0][-q:].reshape(q, -1, q).swapaxes(0, 1)
    sigmas: Floats = (parts @ parts.swapaxes(1, 2))[::-1].cumsum(axis=0)[::-1]
    return sigmas


def block_recursion(correlations: Floats) -> tuple[Floats, Floats]:
    """Solve the Yule-Walker equations by Whittle's recursion; return (lag, q, q) and sigma.

    Unlike one series, several need the backward predictor beside the forward one.
    """
    p, q = len(correlations) - 1, correlations.shape[1]
    forward, backward = np.zeros((2, p, q, q))
    sigma = backward_sigma = correlations[0]
    for k in range(p):
        partial = correlations[k + 1] - (forward[:k] @ correlations[k:0:-1]).sum(axis=0)
        ahead = np.linalg.solve(backward_sigma, partial.T).T
        behind = np.linalg.solve(sigma, partial).T
        correction = behind @ forward[:k][::-1]
        forward[:k] -= ahead @ backward[:k][::-1]
        backward[:k] -= correction
        forward[k], backward[k] = ahead, behind
        sigma, backward_sigma = sigma - ahead @ partial.T, backward_sigma - behind @ partial
    return forward, (sigma + sigma.T) / 2


def errors_of(regression: Regression, coefficients: Floats) -> tuple[Floats, Floats]:
    """Return the standardised series, and a conditional regression's centred residuals."""
    x = regression.moments.standardise(regression.series.values)
    errors = Polynomial(regression.lags, by_lag(coefficients)).filter(x)
    if (projection := regression.projection) is None:
        errors -= errors.mean(axis=1, keepdims=True)
    else:
        errors = errors[:, projection.rows - max(regression.lags, default=0)]
        errors -= (errors @ projection.basis.T / regression.nobs) @ projection.basis
    return x, errors


def residuals_of(regression: Regression, coefficients: Floats) -> Residuals:
    """Go back to the data, whose residuals keep the digits that cross-products cancel."""
    x, errors = errors_of(regression, coefficients)
    nobs, n = regression.nobs, x.shape[1]
    products = np.empty_like(coefficients)
    for block, lag in zip(by_lag(products), regression.lags, strict=True):
        if regression.projection is None:
            block[:] = errors @ x[:, n - nobs - lag : n - lag].T
        else:
            block[:] = errors @ x[:, regression.projection.rows - lag].T
    return Residuals(coefficients, errors @ errors.T / nobs, products / nobs)


def explain_dependence(regression: Regression) -> NoReturn:
    """Raise the error that says why the Gram matrix is singular."""
    series, lags, gram = regression.series, regression.lags, regression.gram
    require_independent(series, regression.moments)
    q = len(series.values)

    def call(column: int) -> str:
        block, position = divmod(column, q)
        return series.call(position) + (f" at lag {lags[block]}" if block < len(lags) else "")

    if found := first_dependence(gram):
        column, others = found
    else:  # only all the rest together determine it
        sizes = np.abs(np.linalg.eigh(gram)[1][:, 0])
        *others, column = np.flatnonzero(sizes > 1e-3 * sizes.max()).tolist()
    partners = [call(other) for other in others]
    if regression.projection is not None and (terms := regression.projection.terms).number:
        partners = partners if gram[column, column] > LEAST_SHARE else []
        partners.append("the regressors" if terms.exog.number else "the trend")
    if not partners:
        raise ValueError(f"{call(column)} is constant over the times that are fitted")
    raise ValueError(
        f"{call(column)} is collinear with {listed(partners)}, to "
        "within rounding, so it has no prediction error of its own; leave out a series that is a "
        "shifted copy or deterministic, and difference one that is very smooth"
    )


def invert(matrix: Any) -> Floats:
    inverse: Floats = np.linalg.inv(matrix)
    return inverse


def whitener_of(matrix: Floats) -> Floats:
    """Return W with ``W @ matrix @ W.T = I``; LinAlgError unless it is positive definite."""
    return invert(np.linalg.cholesky(matrix))


def log_determinant(sigma: Floats) -> float:
    """Return infinity unless `sigma` is positive definite, so that a search steps back."""
    try:
        return float(2 * np.log(np.linalg.cholesky(sigma).diagonal()).sum())
    except np.linalg.LinAlgError:
        return math.inf


def _moments(series: Multiple, lags: Lags) -> Moments:
    moments = moments_of(series, lags[-1] if lags else 0)
    if 0 in moments.unit.tolist():
        require_independent(series, moments)
    require_comparable(series, moments)
    return moments


class _Layout(NamedTuple):
    toeplitz: Integers  # where each entry of the Gram matrix is in the flattened correlations
    blocks: Integers  # the lag of each


def _layout(lags: Lags, q: int) -> _Layout:
    return (_kept_layout if (len(lags) + 1) * q <= _SMALL else _new_layout)(lags, q)


def _new_layout(lags: Lags, q: int) -> _Layout:
    blocks = np.array((*lags, 0), np.int64)
    lag, variable = blocks.repeat(q), np.tile(np.arange(q), len(blocks))
    apart = lag - lag[:, None]
    forward = (apart * q + variable[:, None]) * q + variable
    return _Layout(np.where(apart >= 0, forward, forward.T), blocks)


_kept_layout = lru_cache(maxsize=16)(_new_layout)


@lru_cache(maxsize=_SMALL)
def _border(size: int) -> Floats:
    """The Cholesky factor of [[G, I], [I, huge]] holds that of G, and below it its inverse."""
    border: Floats = np.eye(2 * size, k=size) + np.eye(2 * size, k=-size)
    border[size:, size:] = 1e300 * np.eye(size)
    return border
