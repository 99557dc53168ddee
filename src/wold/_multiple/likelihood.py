"""Whittle's likelihood of a vector ARMA model, with its derivatives.

With d the Fourier transform of the series, the residuals' is e = M^-1 A d, and sigma is the sum of
e e^H over frequency. A and M are stable and begin with I, so log det sigma is all that varies.
A coefficient moves e by -M^-1[:, equation] r, where its regressor r is z^k d or z^k e.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wold._base.types import Floats
from wold._multiple.lags import Lags
from wold._multiple.polynomial import Polynomial, powers, split
from wold._multiple.regression import log_determinant, whitener_of
from wold._multiple.series import Complexes

_ITEMS_PER_CHUNK = 2**18  # bounds the memory for products, however long the series


class Point(NamedTuple):
    """The likelihood at some coefficients. Frequency is each array's last axis."""

    coefficients: Floats  # (equation, regressor)
    value: float  # log det sigma
    sigma: Floats
    errors: Complexes
    inverse_ma: Complexes


class Derivatives(NamedTuple):
    """Those of half the value, in the flattened coefficients."""

    gradient: Floats
    hessian: Floats
    information: Floats  # the part of the Hessian that has first derivatives of e alone


class Likelihood:
    """The objective for transforms (q, frequencies), weighted so that sums are means."""

    def __init__(self, ordinates: Complexes, freq: Floats, ar_lags: Lags, ma_lags: Lags) -> None:
        self.ordinates, self.freq = ordinates, freq
        self.ar_lags, self.ma_lags = ar_lags, ma_lags
        self.lagged = _lagged(powers(freq, ar_lags), ordinates)
        self.ma_powers = powers(freq, ma_lags)

    def polynomials(self, coefficients: Floats) -> tuple[Polynomial, Polynomial]:
        return split(coefficients, self.ar_lags, self.ma_lags)

    def regressors(self, errors: Complexes) -> Complexes:
        return np.concatenate([self.lagged, _lagged(self.ma_powers, errors)])

    def at(self, coefficients: Floats) -> Point:
        ma = self.polynomials(coefficients)[1].at(self.ma_powers)
        inverse = np.ascontiguousarray(np.linalg.inv(ma).transpose(1, 2, 0))
        filtered = self.ordinates - coefficients[:, : len(self.lagged)] @ self.lagged
        errors = np.einsum("ijf,jf->if", inverse, filtered)
        sigma = inner(errors, errors)
        return Point(coefficients, log_determinant(sigma), sigma, errors, inverse)

    def derivatives(self, point: Point) -> Derivatives:
        q, k = point.coefficients.shape
        whitener = whitener_of(point.sigma)
        responses: Complexes = np.tensordot(whitener, point.inverse_ma, 1)
        errors, regressors = whitener @ point.errors, self.regressors(point.errors)
        pulls = np.einsum("uif,uf->if", responses.conj(), errors)

        information = _information(responses, regressors)
        shifts = np.zeros((q, q, q, k))  # of the whitened sigma: (row, equation, column, regressor)
        second = np.zeros((q, k, q, k))
        for part in _chunks(len(self.freq), q * k):
            r = regressors[:, part]
            products = _lagged(errors[:, part], r.conj())
            shifts += inner(responses[..., part].reshape(q * q, -1), products).reshape(shifts.shape)
            # An MA coefficient also moves the regressors of the MA part, which are residuals.
            inverse = point.inverse_ma[..., part].reshape(q * q, -1)
            for start, z in zip(range(len(self.lagged), k, q), self.ma_powers, strict=True):
                products = _lagged(pulls[:, part], (r * z[part]).conj())
                block = inner(inverse, products).reshape(q, q, q, k)
                second[:, start : start + q] += block.transpose(2, 0, 1, 3)
        moves = (shifts + shifts.swapaxes(0, 2)).transpose(1, 3, 0, 2).reshape(q * k, q * q)
        crossed = second.reshape(q * k, q * k)
        hessian = information + crossed + crossed.T - moves @ moves.T / 2
        return Derivatives(-inner(pulls, regressors).ravel(), hessian, information)


def expected_information(ar: Polynomial, ma: Polynomial, sigma: Floats, points: int) -> Floats:
    """Return the information per observation (Theorem 9), by the midpoint rule over frequency."""
    freq = (np.arange(points) + 0.5) / (2 * points)
    ar_powers, ma_powers = powers(freq, ar.lags), powers(freq, ma.lags)
    root = np.linalg.cholesky(sigma)
    coloured = ma.at(ma_powers) @ root
    responses: Complexes = np.linalg.inv(coloured).astype(np.complex128).transpose(1, 2, 0)
    # The model's spectrum is the sum of the periodograms of its responses to q independent shocks.
    outputs = np.linalg.solve(ar.at(ar_powers), coloured).T
    terms = (
        _information(responses, np.vstack([_lagged(ar_powers, d), _lagged(ma_powers, e[:, None])]))
        for d, e in zip(outputs, root.T, strict=True)
    )
    information: Floats = sum(terms, np.zeros(())) / points
    return information


def inner(a: Complexes, b: Complexes) -> Floats:
    """Return the real part of ``a @ b^H``."""
    left, right = (np.ascontiguousarray(c).view(np.float64) for c in (a, b))
    return left @ right.T


def _information(responses: Complexes, regressors: Complexes) -> Floats:
    q, (k, count) = len(responses), regressors.shape
    total = np.zeros((q * q, k * k))
    for part in _chunks(count, k * k):
        n, r = responses[..., part], regressors[:, part]
        weights = np.einsum("uif,ujf->ijf", n.conj(), n).reshape(q * q, -1)
        total += inner(weights, _lagged(r, r.conj()))
    return total.reshape(q, q, k, k).swapaxes(1, 2).reshape(q * k, q * k)


def _lagged(factors: Complexes, rows: Complexes) -> Complexes:
    """Return the product of each factor with each row, by frequency."""
    products = factors[:, None] * rows
    return products.reshape(-1, products.shape[2])


def _chunks(count: int, width: int) -> Iterator[slice]:
    size = max(64, _ITEMS_PER_CHUNK // width)
    return (slice(start, start + size) for start in range(0, count, size))
