"""Matrix polynomials in the lag operator."""

from typing import NamedTuple

import numpy as np

from wold._base.types import Floats
from wold._multiple.lags import Lags
from wold._multiple.series import Complexes


def by_lag(coefficients: Floats) -> Floats:
    """Turn (equation, regressor) into (lag, equation, variable)."""
    q, regressors = coefficients.shape
    return coefficients.reshape(q, regressors // q, q).swapaxes(0, 1)


def side_by_side(matrices: Floats) -> Floats:
    """Turn (lag, equation, variable) into (equation, regressor)."""
    count, q, _ = matrices.shape
    return matrices.swapaxes(0, 1).reshape(q, count * q)


def powers(freq: Floats, lags: Lags) -> Complexes:
    """Return z^k with z = exp(-2 pi i freq), with a first axis of lags."""
    z: Complexes = np.exp(-2j * np.pi * np.multiply.outer(np.array(lags, float), freq))
    return z


class Polynomial(NamedTuple):
    """``I - sum(matrices[k] z^lags[k])``. A moving average's matrices are minus its `ma`."""

    lags: Lags  # increasing
    matrices: Floats

    @property
    def degree(self) -> int:
        return self.lags[-1] if self.lags else 0

    def dense(self, degree: int = 0) -> Floats:
        """Return a matrix for each lag from 1 to its own degree, or to a higher one."""
        dense = np.zeros((max(degree, self.degree), *self.matrices.shape[1:]))
        dense[np.array(self.lags, int) - 1] = self.matrices
        return dense

    def at(self, z: Complexes) -> Complexes:
        """Evaluate at the `powers` for its lags. The last two axes are the matrix's."""
        return np.eye(self.matrices.shape[1]) - np.tensordot(z, self.matrices, (0, 0))

    def companion(self, degree: int = 0) -> Floats:
        """Return the matrix with the coefficients down its first block column."""
        q = self.matrices.shape[1]
        column = self.dense(max(degree, 1)).reshape(-1, q)
        companion = np.eye(len(column), k=q)
        companion[:, :q] = column
        return companion

    def inverse_roots(self) -> Complexes:
        return np.linalg.eigvals(self.companion()).astype(np.complex128)

    def radius(self) -> float:
        """Return the largest modulus of an inverse root, which is below 1 if it is stable."""
        return float(np.abs(self.inverse_roots()).max())

    def shrunk_to(self, radius: float) -> "Polynomial":
        """Scale all the inverse roots alike, if need be, to bring them within `radius`."""
        factor = radius / max(self.radius(), radius)
        factors = factor ** np.array(self.lags, float)
        return Polynomial(self.lags, self.matrices * factors[:, None, None])

    def modulus_gradient(self, root: complex) -> Floats:
        """Return the derivative of a simple inverse root's modulus in each coefficient."""
        lags = np.array(self.lags)
        z = root ** -lags.astype(np.complex128)
        left, _, right = np.linalg.svd(self.at(z))
        null = np.outer(left[:, -1], right[-1]).conj()
        slope = (np.tensordot(lags * z, self.matrices, 1) * null).sum()
        gradient: Floats = abs(root) * (z[:, None, None] * null / (slope or 1)).real
        return gradient

    def filter(self, x: Floats) -> Floats:
        """Apply to series (q, n), for the times that have all their lags."""
        start, n = self.degree, x.shape[1]
        result = x[:, start:].copy()
        for lag, matrix in zip(self.lags, self.matrices, strict=True):
            result -= matrix @ x[:, start - lag : n - lag]
        return result

    def solve(self, inputs: Floats, steps: int) -> Floats:
        """Apply the inverse, from rest, to inputs (time, q, columns) followed by zeros."""
        _, q, columns = inputs.shape
        result = np.zeros((self.degree + steps, q, columns))
        result[self.degree :][: len(inputs)] = inputs[:steps]
        wide, lags = side_by_side(self.matrices), np.array(self.lags, int)
        for t in range(self.degree, len(result) if self.lags else 0):
            result[t] += wide @ result[t - lags].reshape(-1, columns)
        return result[self.degree :]


def split(coefficients: Floats, ar_lags: Lags, ma_lags: Lags) -> tuple[Polynomial, Polynomial]:
    """Return the AR and MA polynomials of coefficients by (equation, regressor)."""
    matrices, count = by_lag(coefficients), len(ar_lags)
    return Polynomial(ar_lags, matrices[:count]), Polynomial(ma_lags, -matrices[count:])
