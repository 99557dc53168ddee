"""The least total prediction variance of an autoregression with restricted coefficients."""

import math
from contextlib import suppress
from typing import NamedTuple, NoReturn

import numpy as np

from wold._base.types import Floats
from wold._multiple.lags import Ties
from wold._multiple.regression import (
    HARMLESS_INFLATION,
    Regression,
    Residuals,
    explain_dependence,
    invert,
    log_determinant,
    residuals_of,
    whitener_of,
)
from wold._multiple.series import LEAST_SHARE, require_independent, require_length

_MOST_STEPS = 1000
# The search ends after a step that lowers log det sigma by less than this.
_LAST_GAIN = 1e-14
_NEWTON_REGION = 1e-8  # below this gain a step is trusted, since rounding may hide its effect


class Minimum(NamedTuple):
    log_variance: float
    params: Floats
    residuals: Residuals
    converged: bool


def minimise(regression: Regression, ties: Ties, refine: bool) -> Minimum:
    """Minimise log det sigma. `refine` says that the regression is one on the data themselves."""
    require_independent(regression.series, regression.moments)
    q = len(regression.moments.unit)
    k = len(regression.gram) - q
    gram = regression.gram[:k, :k]
    nothing = Residuals(np.zeros((q, k)), regression.gram[k:, k:], regression.gram[k:, :k])

    def descend_from(precision: Floats) -> Minimum:
        information = ties.information(precision, gram)
        params = _solve(information, ties.gradient(precision @ nothing.products))
        return _descend(params, nothing, ties, gram)

    try:
        best = descend_from(np.eye(q))
        for precision in _other_starts(regression, best.log_variance):
            with suppress(np.linalg.LinAlgError):
                other = descend_from(precision)
                best = other if other.log_variance < best.log_variance - _NEWTON_REGION else best
        inflation = _inflation(best.residuals.sigma, ties, gram)
        if not inflation * LEAST_SHARE < 1:
            _explain(regression)
        if refine and inflation > HARMLESS_INFLATION:
            exact = residuals_of(regression, best.residuals.coefficients)
            best = _descend(best.params, exact, ties, gram)
    except np.linalg.LinAlgError:
        _explain(regression)
    return best


def _descend(params: Floats, origin: Residuals, ties: Ties, gram: Floats) -> Minimum:
    """Take Newton's step where it helps, and else that of generalised least squares, which must."""
    here = origin.moved_to(ties.expand(params), gram)
    value = log_determinant(here.sigma)
    for _ in range(_MOST_STEPS):
        if not math.isfinite(value):
            raise np.linalg.LinAlgError
        precision = invert(here.sigma)
        pull = precision @ here.products
        slope = ties.gradient(pull)
        crossed = pull[np.ix_(ties.equation, ties.regressor)]
        hessian = ties.information(precision, gram - here.products.T @ pull)
        hessian -= ties.form(crossed * crossed.T)
        try:
            step = _solve(hessian, slope)
            there = here.moved_to(ties.expand(params + step), gram)
            helps = step @ slope < _NEWTON_REGION or log_determinant(there.sigma) < value
        except np.linalg.LinAlgError:
            helps = False
        if not helps:
            step = _solve(ties.information(precision, gram), slope)
            there = here.moved_to(ties.expand(params + step), gram)
        params, here, value = params + step, there, log_determinant(there.sigma)
        if step @ slope < _LAST_GAIN:
            return Minimum(value, params, here, True)
    return Minimum(value, params, here, False)


def _other_starts(regression: Regression, log_variance: float) -> list[Floats]:
    """Return weights for the equations that may lead to a lower minimum.

    Log det sigma exceeds its unrestricted minimum by the sum of log(1 + s^2) over the singular
    values s of a matrix that is linear in the parameters. That is convex while all s < 1, so a
    minimum with an excess below log 2 is the lowest.
    """
    q = len(regression.moments.unit)
    starts = [np.diag(weights) for weights in 1 + 1e3 * np.eye(q)]
    with suppress(np.linalg.LinAlgError):
        root = np.linalg.cholesky(regression.gram)[-q:, -q:]
        if log_variance - 2 * np.log(root.diagonal()).sum() < math.log(2):
            return []
        starts.append(invert(root @ root.T))
    return starts


def _solve(matrix: Floats, vector: Floats) -> Floats:
    """Solve, or raise LinAlgError unless the matrix is positive definite."""
    scale = np.linalg.cholesky(matrix).diagonal()
    solution: Floats = np.linalg.solve(matrix / np.outer(scale, scale), vector / scale) / scale
    return solution


def _inflation(sigma: Floats, ties: Ties, gram: Floats) -> float:
    """Return the largest variance inflation factor, of the residuals or of a parameter."""
    whiteners = map(whitener_of, (sigma, ties.information(np.eye(len(sigma)), gram)))
    return max(float((w**2).sum(axis=0).max(initial=0)) for w in whiteners)


def _explain(regression: Regression) -> NoReturn:
    presample = regression.series.values.shape[1] - regression.nobs
    if regression.nobs <= len(regression.gram):
        purpose = "this pattern, whose coefficients can fit the data exactly,"
        require_length(regression.series, presample + len(regression.gram) + 1, purpose)
    explain_dependence(regression)
