"""Fitting one kind of ARIMA model to the rows of a block, with no warning if some fail."""

from typing import NamedTuple

import numpy as np

from wold._arima.estimate import CHOSEN, CRITERIA, _empty_fits
from wold._arima.order import COLUMN, Orders
from wold._arima.records import FitArrays
from wold._base import threads
from wold._base.status import has_result
from wold._base.types import Floats
from wold._binding import core
from wold._panel import Panel
from wold._panel.buffer import series_of


class Model(NamedTuple):
    """Orders to fit or, if `automatic`, the highest to choose among."""

    orders: Orders
    has_mean: bool = False
    automatic: bool = False

    @property
    def periods(self) -> tuple[int, ...]:
        return tuple(season[3] for season in self.orders.seasons)


class Prediction(NamedTuple):
    """What a model says of each row. All is NaN for a row that it could not be fitted to."""

    mean: Floats  # (series, steps)
    stderr: Floats  # (series, steps), allowing for the error of the coefficients
    psi: Floats  # (series, steps): the weights of the innovations in the errors
    residuals: Floats  # (series, width)
    freedom: Floats  # the residuals' degrees of freedom


def fit(rows: Floats, model: Model, exog: core.Regressors | None = None, k: int = 0) -> FitArrays:
    """Fit the model to each row, with `k` regressors."""
    panel, (p, d, q, seasons) = Panel(rows), model.orders
    series = series_of(panel)
    room = tuple((P, abs(D), Q, period) for P, D, Q, period in seasons)
    arrays = _empty_fits(panel, series, Orders(p, 2 if d == CHOSEN else d, q, room), k)
    arrays.orders[:] = model.orders.for_each(len(rows))
    arrays.has_mean.fill(model.has_mean)
    culprit = np.zeros(len(rows), np.int32)
    criterion = CRITERIA.index("aicc") if model.automatic else -1
    threads.run(
        core.Fit(series, exog, arrays, model.periods, culprit, quick=True, criterion=criterion)
    )
    arrays.orders[~has_result(arrays.status)] = 0
    return arrays


def predict(rows: Floats, model: Model, steps: int) -> Prediction:
    """Fit the model to each row, and forecast."""
    fits = fit(rows, model)
    models, status = core.Models(fits, model.periods), fits.status.copy()
    mean, stderr, psi = np.full((3, len(rows), steps), np.nan)
    residuals = np.full(rows.shape, np.nan)
    threads.run(core.Forecast(status, None, models, fits.state, mean, stderr))
    threads.run(core.Psi(status, models, psi))
    threads.run(core.Residuals(status, series_of(Panel(rows)), None, models, residuals.ravel()))

    orders = fits.orders
    lags = orders[:, COLUMN.p] + orders[:, COLUMN.q]
    lags += (orders[:, COLUMN.P] + orders[:, COLUMN.Q]).sum(axis=1, dtype=np.int32)
    freedom = (fits.nobs - lags - fits.has_mean).astype(np.float64)
    # Each coefficient adds about sigma2 / n to the error, and the fit understates sigma2.
    variance = stderr**2 * (1 + lags / fits.nobs)[:, None] + _variance_from_mean(fits, model, steps)
    stderr = np.sqrt(variance * (fits.nobs / freedom)[:, None])
    failed = ~has_result(status) | (freedom < 1) | ~np.isfinite(mean + stderr).all(axis=1)
    prediction = Prediction(mean, stderr, psi, residuals, freedom)
    for array in prediction:
        array[failed] = np.nan
    return prediction


def _variance_from_mean(fits: FitArrays, model: Model, steps: int) -> Floats:
    """The error of the mean counts once in a level, and once for each step or cycle in a drift."""
    ahead = np.arange(1.0, steps + 1)
    effect = np.where(fits.orders[:, [COLUMN.d]] > 0, ahead, 1)
    for differences, period in zip(fits.orders[:, COLUMN.D].T, model.periods, strict=True):
        effect = np.where(differences[:, None] > 0, np.ceil(ahead / period), effect)
    stderr = np.where(fits.has_mean > 0, fits.regression_stderr[:, 0], 0)
    variance: Floats = (np.nan_to_num(stderr)[:, None] * effect) ** 2
    return variance
