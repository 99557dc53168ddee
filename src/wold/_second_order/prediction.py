"""`levinson` and `linear_predictor`."""

from typing import Any

import numpy as np

from wold._base import arguments, limits
from wold._base.status import Status, has_result, report
from wold._base.types import Codes, Floats
from wold._binding import core
from wold._panel import Panel
from wold._results.base import Labels
from wold._results.field_types import FloatOrArray
from wold._results.records import PerSeries
from wold._results.tabular import Tabular
from wold._second_order.products import Recursion, durbin
from wold._second_order.sequences import read_sequences

_DETAILS = {
    Status.MISSING: "acovf holds NaN",
    Status.COLLINEAR: "acovf is not positive semi-definite, so no process has it "
    "(estimates with adjusted=True can be like that)",
}


class LevinsonArrays(PerSeries):
    ar: Floats  # (series, p)
    pacf: Floats  # (series, p + 1)
    variances: Floats  # (series, p + 1)


class Levinson(Tabular[LevinsonArrays, None]):
    """The best linear predictors of the next value; see `levinson`."""

    _REPR_FIELDS = ("ar", "variances")

    @property
    def ar(self) -> Floats:
        """The coefficients at the highest order; ``ar[..., k - 1]`` belongs to lag k.

        Shape (p,).
        """
        return self._show_array(self._arrays.ar)

    @property
    def pacf(self) -> Floats:
        """The partial autocorrelations by lag, beginning with 1 at lag 0. Shape (p + 1,)."""
        return self._show_array(self._arrays.pacf)

    @property
    def variances(self) -> Floats:
        """``variances[..., k]`` is the variance of the error in predicting from k values.

        Shape (p + 1,).
        """
        return self._show_array(self._arrays.variances)

    def _rows_per_series(self) -> int:
        return int(self._arrays.pacf.shape[1])

    def _columns(self) -> dict[str, Any]:
        return {
            "lag": np.tile(np.arange(self._rows_per_series()), len(self)),
            "ar": np.insert(self._arrays.ar, 0, np.nan, axis=1),
            "pacf": self._arrays.pacf,
            "variance": self._arrays.variances,
        }


class PredictorArrays(PerSeries):
    weights: Floats  # (series, past)
    variance: Floats


class LinearPredictor(Tabular[PredictorArrays, None]):
    """The best linear predictor from a finite past; see `linear_predictor`."""

    _REPR_FIELDS = ("weights", "variance")

    @property
    def weights(self) -> Floats:
        """``weights[..., j]`` multiplies ``x[t - j] - mean``, so the latest value comes first.

        Shape (past,).
        """
        return self._show_array(self._arrays.weights)

    @property
    def variance(self) -> FloatOrArray:
        """The variance of the prediction's error. One float per series."""
        return self._show_float(self._arrays.variance)

    def _columns(self) -> dict[str, Any]:
        weights = {f"weight{j}": column for j, column in enumerate(self._arrays.weights.T)}
        return {"variance": self._arrays.variance, **weights}


def levinson(acovf: Any, *, axis: int = -1, workers: int = 1, progress: bool = False) -> Levinson:
    """Solve the Yule-Walker equations of every order by the Levinson-Durbin recursion.

    For autocovariances up to lag p, and k from 1 to p::

        sum(ar[j - 1] * acovf[|k - j|] for j in 1..p) = acovf[k]

    Parameters
    ----------
    acovf : array_like, shape (p + 1,) or (series, p + 1)
        Autocovariances or autocorrelations from lag 0.
    axis, workers, progress
        As for `fit_arima`; `axis` is that of the lags.

    Returns
    -------
    Levinson
        With `ar`, `pacf`, `variances` and `status`. That is BOUNDARY if the process is perfectly
        predictable, so that `ar` is one solution of many, and CONSTANT if `acovf` is all 0.
        A sequence that is not positive semi-definite is COLLINEAR, and has no result.

    Examples
    --------
    >>> import wold
    >>> wold.levinson([4.0, 2.0, 1.0])
    Levinson(ar=[0.5, 0], variances=[4, 3, 3], status=OK)
    """
    panel, covariances, status = read_sequences("acovf", acovf, axis)
    arguments.integer("the highest lag in acovf", covariances.shape[1] - 1, 0, limits.RECURSION)
    _, (ar, pacf, variances) = _solve(panel, covariances, status, workers, progress)
    if np.count_nonzero(status):
        pacf[status == Status.CONSTANT] = np.nan
    variances *= covariances[:, :1]
    arrays = LevinsonArrays(status=status, ar=ar, pacf=pacf, variances=variances)
    return Levinson._make(Labels.of(panel), arrays, None)


def linear_predictor(
    acovf: Any,
    past: int,
    steps: int = 1,
    *,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> LinearPredictor:
    """Find the best linear predictor of ``x[t + steps]`` from the last `past` values.

    For j and k from 0 to ``past - 1``::

        sum(weights[j] * acovf[|k - j|]) = acovf[steps + k]
        variance = acovf[0] - sum(weights[j] * acovf[steps + j])

    Parameters
    ----------
    acovf : array_like, shape (lags,) or (series, lags)
        Autocovariances from lag 0 to lag ``past + steps - 1`` at least.
    past : int
        How many values the predictor sees: ``x[t]``, ``x[t - 1]`` and so on.
    steps : int, default 1
        How far ahead it predicts.
    axis, workers, progress
        As for `levinson`.

    Returns
    -------
    LinearPredictor
        With `weights`, `variance`, and `status` as for `levinson`.

    Examples
    --------
    With a unit root in the moving average, three values leave ``sigma2 * (1 + 1 / 4)``:

    >>> import wold
    >>> wold.linear_predictor(wold.Arima(ma=[-1]).acovf(3), past=3)
    LinearPredictor(weights=[-0.75, -0.5, -0.25], variance=1.25, status=OK)
    """
    past, steps = arguments.integer("past", past, 1), arguments.integer("steps", steps, 1)
    arguments.integer("past + steps - 1", past + steps - 1, 1, limits.RECURSION)
    panel, covariances, status = read_sequences("acovf", acovf, axis)
    if covariances.shape[1] < past + steps:
        raise ValueError(
            f"past={past} and steps={steps} need acovf up to lag {past + steps - 1}, but it ends "
            f"at lag {covariances.shape[1] - 1}; if the later ones are 0, append them"
        )
    acf, one_step = _solve(panel, covariances[:, : past + steps], status, workers, progress)
    if steps == 1:
        weights, variance = one_step.ar, one_step.variances[:, -1]
    else:
        weights = _look_ahead(acf, durbin(acf[:, : past + 1].copy(), workers), steps)
        variance = np.maximum(1 - (weights * acf[:, steps:]).sum(axis=1), 0)
    variance = variance * covariances[:, 0]
    arrays = PredictorArrays(status=status, weights=weights, variance=variance)
    return LinearPredictor._make(Labels.of(panel), arrays, None)


def _solve(
    panel: Panel, covariances: Floats, status: Codes, workers: int, progress: bool
) -> tuple[Floats, Recursion]:
    """Return the autocorrelations and the recursion on them; complete `status` and report it."""
    with np.errstate(all="ignore"):
        acf = covariances / np.where(covariances[:, :1] == 0, 1, np.abs(covariances[:, :1]))
    recursion = durbin(acf, workers, progress, status)
    if np.count_nonzero(status):
        acf[status == Status.CONSTANT, 0] = 1
        for array in (acf[:, 1:], *recursion):
            array[status == Status.CONSTANT] = 0
            array[~has_result(status)] = np.nan
        report(status, single=panel._single, names=panel.names, details=_DETAILS)
    return acf, recursion


def _look_ahead(acf: Floats, one_step: Recursion, steps: int) -> Floats:
    """Return the weights for `steps` ahead, from those for one step.

    Each pass extends the predictor to one older value, and then replaces the latest value by its
    one-step prediction. That moves the predictor one step further from its target.
    """
    weights = ar = one_step.ar
    past, error = ar.shape[1], one_step.variances[:, -1:]
    precision = (error > core.NO_ERROR_VARIANCE) / np.maximum(error, core.NO_ERROR_VARIANCE)
    for step in range(1, steps):
        explained = (weights * acf[:, past:0:-1]).sum(axis=1, keepdims=True)
        oldest = (acf[:, past + step, None] - explained) * precision
        longer = np.hstack([weights - oldest * ar[:, ::-1], oldest])
        weights = longer[:, 1:] + longer[:, :1] * ar
    return weights
