"""The search for the minimum of a vector ARMA likelihood among stationary, invertible models."""

import numpy as np

from wold._base.types import Floats
from wold._multiple.likelihood import Derivatives, Likelihood, Point, inner
from wold._multiple.polynomial import Polynomial, powers, side_by_side
from wold._multiple.regression import block_recursion, whitener_of
from wold._multiple.series import Complexes

_LARGEST_RADIUS = 1 - 2e-5  # of an inverse root; close enough to 1 to count as the boundary
_NEAR_RADIUS = 0.99
_START_RADIUS = 0.98
_MOST_STEPS = 300
_LAST_GAIN = 1e-12  # in log det sigma
_LEAST_DAMPING = 1e-9


def minimise(likelihood: Likelihood, correlations: Floats) -> tuple[Point, bool]:
    """Return the better end of two searches, and whether it converged.

    One starts from the pure autoregression, so that the result is never worse than that. The
    other regresses on the residuals of a long autoregression, as Hannan and Rissanen did.
    """
    ordinates, lagged = likelihood.ordinates, likelihood.lagged
    q = len(ordinates)
    pure = np.hstack([_regress(ordinates, lagged), np.zeros((q, q * len(likelihood.ma_lags)))])
    starts = [_shrunk(likelihood, pure)]
    if likelihood.ma_lags:
        long = Polynomial(tuple(range(1, len(correlations))), block_recursion(correlations)[0])
        errors = np.einsum("fij,jf->if", long.at(powers(likelihood.freq, long.lags)), ordinates)
        rough = _regress(ordinates, likelihood.regressors(errors))
        starts.append(_shrunk(likelihood, rough, _START_RADIUS))
    ends = [_descend(likelihood, likelihood.at(start)) for start in starts]
    return min(ends, key=lambda end: end[0].value)


def without_cross_terms(information: Floats, q: int, ar_regressors: int) -> Floats:
    """Return the information of the AR and the MA coefficients, each with the other known."""
    is_ar = np.tile(np.arange(len(information) // q) < ar_regressors, q)
    separate: Floats = information * (is_ar[:, None] == is_ar)
    return separate


def _descend(likelihood: Likelihood, point: Point) -> tuple[Point, bool]:
    """Take damped Newton steps, sliding along the boundary when they meet it."""
    if not point.coefficients.size:
        return point, True
    damping = 0.01
    for _ in range(_MOST_STEPS):
        try:
            derivatives = likelihood.derivatives(point)
            curvatures, axes = _principal_axes(likelihood, derivatives)
        except np.linalg.LinAlgError:
            return point, False
        normals, room = _nearby_limits(likelihood, point.coefficients)
        while True:
            basis = axes / np.sqrt(curvatures + damping)  # in which the model's Hessian is I
            free = -derivatives.gradient @ basis
            move = _project(free, normals @ basis, room)
            expected = 2 * move @ free - move @ move
            if not expected > _LAST_GAIN:
                return point, True
            moved = point.coefficients + (basis @ move).reshape(point.coefficients.shape)
            if len(room) or max(p.radius() for p in likelihood.polynomials(moved)) < 1:
                trial = likelihood.at(_shrunk(likelihood, moved))
                if trial.value < point.value:
                    break
            damping = max(4 * damping, 1e-4)
        agreement = (point.value - trial.value) / expected
        factor = 0.2 if agreement > 0.75 else 1 if agreement > 0.25 else 2
        point, damping = trial, max(damping * factor, _LEAST_DAMPING)
    return point, False


def _principal_axes(likelihood: Likelihood, derivatives: Derivatives) -> tuple[Floats, Floats]:
    """Diagonalise the Hessian in a metric that no linear change of the series alters.

    Curvatures count by their size, so that a step runs downhill from a saddle too.
    """
    q = len(likelihood.ordinates)
    metric = without_cross_terms(derivatives.information, q, len(likelihood.lagged))
    whitener = whitener_of(metric)
    curvatures, axes = np.linalg.eigh(whitener @ derivatives.hessian @ whitener.T)
    return np.abs(curvatures), whitener.T @ axes


def _nearby_limits(likelihood: Likelihood, coefficients: Floats) -> tuple[Floats, Floats]:
    """Linearise the limit on each root near the circle, as ``normals @ step <= room``."""
    count = len(likelihood.lagged)
    parts = (slice(count), 1), (slice(count, None), -1)
    normals, room = [], []
    for polynomial, (columns, sign) in zip(
        likelihood.polynomials(coefficients), parts, strict=True
    ):
        roots = polynomial.inverse_roots()
        for root in roots[(np.abs(roots) > _NEAR_RADIUS) & (roots.imag >= 0)]:
            normal = np.zeros_like(coefficients)
            normal[:, columns] = sign * side_by_side(polynomial.modulus_gradient(root))
            normals.append(normal)
            room.append(max(_LARGEST_RADIUS - abs(root), 0))
    return np.reshape(normals, (len(room), coefficients.size)), np.array(room)


def _project(target: Floats, normals: Floats, room: Floats) -> Floats:
    """Return the nearest point to `target` with ``normals @ point <= room``, through the dual."""
    excess = normals @ target - room
    if (excess <= 0).all():
        return target

    from scipy.optimize import nnls  # noqa: PLC0415 (loads on first use)

    lengths = np.maximum(np.linalg.norm(normals, axis=1), 1e-100)
    normals = normals / lengths[:, None]
    root = np.linalg.cholesky(normals @ normals.T + 1e-12 * np.eye(len(room)))
    multipliers = nnls(root.T, np.linalg.solve(root, excess / lengths), maxiter=100 * len(room))[0]
    nearest: Floats = target - multipliers @ normals
    return nearest


def _shrunk(
    likelihood: Likelihood, coefficients: Floats, ma_radius: float = _LARGEST_RADIUS
) -> Floats:
    """Bring the inverse roots within their limits."""
    ar, ma = likelihood.polynomials(coefficients)
    parts = ar.shrunk_to(_LARGEST_RADIUS).matrices, -ma.shrunk_to(ma_radius).matrices
    return side_by_side(np.concatenate(parts))


def _regress(ordinates: Complexes, regressors: Complexes) -> Floats:
    gram, products = inner(regressors, regressors), inner(regressors, ordinates)
    return np.asarray(np.linalg.lstsq(gram, products, rcond=None)[0].T, np.float64)
