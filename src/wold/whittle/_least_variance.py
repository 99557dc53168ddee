"""`least_variance`."""

from itertools import combinations
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from wold._base.status import Status
from wold._base.types import Floats
from wold._panel import as_panel
from wold._results.field_types import FloatOrArray
from wold.whittle._model import Model, Spectrum, read_params
from wold.whittle._objective import Point
from wold.whittle._samples import Chunk, Samples

_STEP = 3e-4  # of a parameter's size: near the fourth root of the rounding error
_FLAT = 1e-6  # a scaled slope or curvature that such differences cannot tell from 0


def least_variance(
    x: Any,
    spectrum: Spectrum,
    params: ArrayLike,
    *,
    vectorized: bool = False,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> FloatOrArray:
    """Estimate the `sigma2` that `fit_whittle` would reach, in one step from a rough estimate.

    With A the objective at `params`, P its gradient and Q its Hessian, the minimum of the
    parabola is ``A - P' inv(Q) P / 2``. Its error is of the third order in the error of `params`,
    where that of A is of the second.

    Parameters
    ----------
    x, spectrum
        As for `fit_whittle`.
    params : array_like, shape (parameters,) or (series, parameters)
        The rough estimate.
    vectorized, axis, workers, progress
        As for `fit_whittle`.

    Returns
    -------
    float or ndarray
        One for each series of a batch, and NaN for one with no result.

    Warns
    -----
    FitWarning
        If a series has no result, or if `params` is so rough that the parabola has no positive
        minimum. The result is then A itself.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.5], sigma2=2).simulate(100_000, rng=0)
    >>> round(wold.whittle.least_variance(x, wold.whittle.arfima(1, 0), [0.05, 0.4]), 1)
    2.0
    """
    panel = as_panel(x, axis)
    rough = read_params("params", params, len(panel))
    samples = Samples(panel, Model(spectrum, rough.shape[1], vectorized), rough, "params", workers)
    least = np.where(samples.status == Status.CONSTANT, 0, np.nan)

    def step(chunk: Chunk) -> None:
        value = chunk.start.objective(chunk.power)
        share = _remaining_share(chunk, value)
        samples.status[chunk.positions[~(share > 0)]] = Status.NOT_CONVERGED
        least[chunk.positions] = np.exp(value + chunk.log_unit) * np.where(share > 0, share, 1)

    samples.run(step, progress)
    samples.report("the parabola at params has no positive minimum, so this is the value there")
    return cast("FloatOrArray", least.item() if samples.labels.single else least)


def _remaining_share(chunk: Chunk, value: Floats) -> Floats:
    """Return the parabola's minimum over A, or NaN if it has none."""
    at, size = chunk.start, chunk.start.params.shape[1]
    slopes = at.slopes(at.units())
    sizes = np.where(np.isfinite(slopes.squares), slopes.sizes, 0)

    def curvature_along(direction: Floats) -> Floats:
        """Return the second derivative of A along `direction`, over A."""
        move = _STEP * sizes * direction
        sides = (Point(at.model, at.grid, at.params + sign * move) for sign in (1, -1))
        rises = [np.expm1(side.objective(chunk.power) - value) for side in sides]
        curvature: Floats = (rises[0] + rises[1]) / _STEP**2
        return curvature

    axes = np.eye(size)
    hessian = np.empty((len(value), size, size))
    for i in range(size):
        hessian[:, i, i] = curvature_along(axes[i])
    for i, j in combinations(range(size), 2):
        mixed = curvature_along(axes[i] + axes[j]) - hessian[:, i, i] - hessian[:, j, j]
        hessian[:, i, j] = hessian[:, j, i] = mixed / 2

    known = np.isfinite(hessian).all(axis=(1, 2))
    curvatures, vectors = np.linalg.eigh(np.where(known, hessian.T, 0).T)
    gradient = ((at.gradient(chunk.power, slopes) * sizes)[:, None, :] @ vectors)[:, 0]
    idle = (np.abs(curvatures) < _FLAT) & (np.abs(gradient) < _FLAT)
    falls = np.where(idle, 0, np.where(curvatures > 0, gradient**2 / curvatures / 2, np.nan))
    return np.where(known, 1 - falls.sum(axis=1), np.nan)
