"""The effect of regressors, estimated once with ARIMA errors and then shared by the members."""

from collections.abc import Sequence

import numpy as np

from wold._arima.estimate import CHOSEN
from wold._arima.order import Orders
from wold._base.status import has_result
from wold._base.types import Floats
from wold._binding import core
from wold._forecasting import rowwise
from wold._forecasting.cleaning import disturbances_in
from wold._forecasting.fitting import Model, fit

_SPARE_VALUES = 3  # beyond one for each regressor; with fewer, the regressors are not used


def effect_of(
    exog: Floats, rows: Floats, periods: Sequence[float], lags: Sequence[int]
) -> tuple[Floats, Floats]:
    """Return the regressors' effect at each place, and the variance of its estimate ahead.

    `exog` is shaped (series, width + steps, regressors). The effect is counted from that of the
    regressors' means, and is 0 where they cannot be fitted. A series with spikes or shifts that
    they do not explain is fitted again without those.
    """
    effect, variance = _fitted_effect(exog, rows, lags)
    spikes, shifts = disturbances_in(rows - effect[:, : rows.shape[1]], periods, lags)
    again = (spikes + shifts).any(axis=1)
    if again.any():
        clean = np.where(spikes == 0, rows + shifts, np.nan)
        effect[again], variance[again] = _fitted_effect(exog[again], clean[again], lags)
    return effect, variance


def _fitted_effect(exog: Floats, rows: Floats, lags: Sequence[int]) -> tuple[Floats, Floats]:
    (count, width), k = rows.shape, exog.shape[2]
    columns = exog.transpose(0, 2, 1).copy()
    columns[np.isinf(columns)] = np.nan
    used = np.where(np.isnan(rows)[:, None], np.nan, columns[..., :width])
    columns -= rowwise.mean(used)[..., None]
    columns = rowwise.zero_filled(columns)
    matrix = np.ascontiguousarray(columns[..., :width].transpose(0, 2, 1)).reshape(-1, k)
    seasons = tuple((0, CHOSEN, 1, lag) if lag == lags[-1] else (1, 0, 0, lag) for lag in lags)
    model = Model(Orders(1, CHOSEN, 1, seasons), automatic=True)
    fits = fit(rows, model, core.Regressors(matrix, width * np.arange(count)), k)

    usable = (has_result(fits.status) & (fits.nobs >= k + _SPARE_VALUES))[:, None]
    effect = (np.where(usable, fits.beta, 0)[..., None] * columns).sum(axis=1)
    # An error in a coefficient counts as far as the regressor moves from its recent values.
    recent = columns[..., max(width - 12, 0) : width].mean(axis=2, keepdims=True)
    moves = (columns[..., width:] - recent) * fits.regression_stderr[:, 1:, None]
    variance = np.zeros((count, columns.shape[2] - width))
    for i in range(k):
        row = fits.regression_correlations[:, 1 + i, 1:, None]
        variance += moves[:, i] * (row * moves).sum(axis=1)
    return effect, np.where(usable & (variance > 0), variance, 0)
