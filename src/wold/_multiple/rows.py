"""The regression of series on their own past when there are gaps, regressors or a trend.

A row is a time. It is used if every value in its equations is there. The terms are projected out of
the lagged and present values first, so what remains is a regression like any other (Frisch and
Waugh, 1933).
"""

from collections.abc import Iterator, Sequence

import numpy as np

from wold._base.errors import DataError
from wold._base.types import Floats, Integers
from wold._multiple.lags import Lags
from wold._multiple.regression import Projection, Regression, invert
from wold._multiple.regressors import Terms
from wold._multiple.series import (
    Moments,
    Multiple,
    first_dependence,
    listed,
    moments_of,
    require_independent,
    require_no_infinity,
    with_row_order_hint,
)

_NUMBERS_PER_CHUNK = 2**18


def usable_rows(series: Multiple, terms: Floats, needed: Sequence[int], presample: int) -> Integers:
    """Return the times from `presample` on that are complete, and at each of the `needed` lags."""
    require_no_infinity(series)
    complete = ~np.isnan(series.values.min(axis=0))
    usable = (complete & ~np.isnan(terms).any(axis=0))[presample:]
    for lag in needed:
        usable &= complete[presample - lag : len(complete) - lag]
    return presample + np.flatnonzero(usable)


def require_rows(series: Multiple, rows: Integers, per_equation: int, highest: int) -> None:
    """Sigma is singular unless q residuals are left over after the coefficients and the mean."""
    least = per_equation + 1 + len(series.values)
    if len(rows) >= least:
        return
    missing = np.isnan(series.values).sum(axis=1)
    problem = (
        f"there are too few values: a model with {per_equation:,} coefficients in an equation "
        f"needs {least:,} times that are complete with their lags up to {highest:,}, but gaps "
        f"leave {len(rows):,}"
    )
    if missing.any():
        problem += f"; {series.call(int(missing.argmax()))} lacks {missing.max():,} values"
    if series.panel._timeline:
        raise DataError(with_row_order_hint(problem))
    raise DataError(problem)


def regression_on_rows(
    series: Multiple, lags: Lags, rows: Integers, terms: Terms, term_values: Floats
) -> Regression:
    complete = ~np.isnan(series.values.min(axis=0))
    moments = moments_of(series._replace(values=series.values.compress(complete, axis=1)), 0)
    require_independent(series, moments)
    x, nobs = moments.standardise(series.values), len(rows)
    term_moments, basis, to_basis = _orthonormal(series, terms, term_values.take(rows, axis=1))

    # Subtracting the projections' products from the sums would cancel digits if the series follow
    # their terms closely, so the projections are found in a pass of their own.
    size = (len(lags) + 1) * len(x)
    loadings, gram = np.zeros((size, len(basis))), np.zeros((size, size))
    for part, columns in _chunks(x, lags, rows):
        loadings += columns @ basis[:, part].T / nobs
    for part, columns in _chunks(x, lags, rows):
        columns -= loadings @ basis[:, part]  # noqa: PLW2901 (the chunk is a copy)
        gram += columns @ columns.T
    projection = Projection(
        rows, basis, terms, term_moments, loadings[:, 1:] @ to_basis, to_basis.T @ to_basis
    )
    return Regression(series, lags, moments, gram / nobs, loadings[:, 0], nobs, projection)


def _chunks(x: Floats, lags: Lags, rows: Integers) -> Iterator[tuple[slice, Floats]]:
    """Yield some of the rows, and their lagged and present values."""
    length = max(_NUMBERS_PER_CHUNK // ((len(lags) + 1) * len(x)), 256)
    for start in range(0, len(rows), length):
        part = slice(start, start + length)
        yield part, np.concatenate([x.take(rows[part] - lag, axis=1) for lag in (*lags, 0)])


def _orthonormal(series: Multiple, terms: Terms, values: Floats) -> tuple[Moments, Floats, Floats]:
    """Return the terms' moments, a basis, and what turns the standardised terms into it.

    The basis starts with a row of ones, and its rows have mean products of 0 and 1.
    """
    nobs = values.shape[1]
    if not terms.number:
        nothing = Moments(np.empty((1, 0, 0)), np.empty(0), np.empty(0))
        return nothing, np.ones((1, nobs)), np.empty((0, 0))
    if not np.abs(values).max() * nobs < np.finfo(float).max:
        largest = int(np.abs(values).max(axis=1).argmax())
        raise ValueError(f"{terms.call(largest)} has values too large to compute with; rescale it")
    moments = moments_of(series._replace(values=values), 0)
    if not moments.unit.all():
        raise ValueError(
            f"{terms.call(int(moments.unit.argmin()))} is constant over the times that are "
            "fitted, and the model has an intercept; leave it out"
        )
    if found := first_dependence(moments.correlations[0]):
        column, others = found
        partners = listed([*map(terms.call, others), "the intercept"])
        raise ValueError(f"{terms.call(column)} is collinear with {partners}; leave one out")
    columns, triangle = np.linalg.qr(np.vstack([np.ones(nobs), moments.standardise(values)]).T)
    basis = np.asarray(columns.T * np.sqrt(nobs), np.float64)
    basis[0] = 1
    return moments, basis, invert(triangle[1:, 1:].T / np.sqrt(nobs))
