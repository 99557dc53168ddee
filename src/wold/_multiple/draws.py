"""Models drawn from the sampling law of a fit's estimates, and their impulse responses."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wold._base.types import Floats
from wold._multiple.lags import Lags
from wold._multiple.polynomial import Polynomial, by_lag, side_by_side
from wold._multiple.series import Complexes


class Draws(NamedTuple):
    """Models of the standardised series."""

    ar_lags: Lags
    ma_lags: Lags
    matrices: Floats  # (draw, lag, q, q): the AR lags, then the MA lags
    impacts: Floats  # (draw, q, q): the responses at lag 0

    def responses(self, steps: int) -> Iterator[Floats]:
        """Yield (draw, variable, shock) for each lag from 0 to `steps`."""
        matrices = self.matrices.swapaxes(0, 1)
        ar = dict(zip(self.ar_lags, matrices, strict=False))
        ma = dict(zip(self.ma_lags, matrices[len(ar) :], strict=True))
        recent, order = {0: self.impacts}, max(ar, default=0)
        yield self.impacts
        for k in range(1, steps + 1):
            response = ma[k] @ self.impacts if k in ma else np.zeros_like(self.impacts)
            for lag, matrix in ar.items():
                if lag <= k:
                    response += matrix @ recent[k - lag]
            recent[k] = response
            recent.pop(k - order, None)
            yield response


def draw_roots(
    sigma: Floats, nobs: int, df: float, count: int, rng: "np.random.Generator"
) -> Floats:
    """Draw the Cholesky factor of the true covariance matrix, given its estimate `sigma`.

    The estimate's factor is the true one times Bartlett's triangle of a Wishart matrix with `df`
    degrees of freedom, so the true one is the estimate's times the inverse of such a triangle.
    """
    q = len(sigma)
    triangles = np.tril(rng.standard_normal((count, q, q)), -1)
    diagonal = np.arange(q)
    triangles[:, diagonal, diagonal] = np.sqrt(
        rng.chisquare(np.maximum(df - diagonal, 1), (count, q))
    )
    roots: Floats = math.sqrt(nobs) * np.linalg.cholesky(sigma) @ np.linalg.inv(triangles)
    return np.tril(roots)


def least_squares_bias(
    ar: Polynomial, sigma: Floats, inverse_gram: Floats, nobs: int, term_roots: Complexes
) -> Floats:
    """Return the bias (lag, q, q) of an autoregression that has all its lags, to order 1 / nobs.

    With F the companion matrix and R(z) the first block row of ``(I - z F')^-1``, it is
    ``-sigma (R(1) + (R(1) - R(-1)) / 2 + sum(z R(z))) inverse_gram / nobs``, summed over the
    eigenvalues z of F (Pope, 1990). The first R(1) is the intercept's. A trend and regressors add
    the `term_roots` of their own autoregression to the z, as if they were series of the model.
    As Kilian (1998) advised, it is scaled down until the model less its bias is stationary.
    """
    roots = ar.inverse_roots()
    if np.abs(roots).max() < 1:
        roots = np.append(roots, term_roots)
        z, weights = np.append([1, -1], roots), np.append([1.5, -0.5], roots)
        powers = z ** np.arange(ar.degree + 1)[:, None]
        inverses = np.linalg.inv(ar.at(powers[1:]))
        blocks = np.einsum("kz,zji->kij", powers[:-1] * weights, inverses).real
        bias = by_lag(-sigma @ side_by_side(blocks) @ inverse_gram / nobs)
        for share in np.linspace(1, 0.1, 10):
            if Polynomial(ar.lags, ar.matrices - share * bias).radius() < 1:
                scaled: Floats = share * bias
                return scaled
    return np.zeros_like(ar.matrices)


def root_of(cov: Floats) -> Floats:
    """Return R with ``R @ R.T = cov``, or NaN throughout if an entry is not finite."""
    if not np.isfinite(cov).all():
        return np.full_like(cov, np.nan)
    variances, axes = np.linalg.eigh(cov)
    # The symmetric root does not depend on the signs that eigh happens to give the axes.
    root: Floats = axes * np.sqrt(np.maximum(variances, 0)) @ axes.T
    return root
