"""What the command, plots, dask and adapters may know of ARIMA results beyond their fields."""

from typing import Any

import numpy as np

from wold._arima import horizon
from wold._arima.fit import ArimaFit
from wold._arima.forecast import BoxCoxForecastArrays, Forecast
from wold._arima.model import Arima
from wold._arima.regressors import for_panel
from wold._base.status import has_variation
from wold._base.types import Floats
from wold._panel import Panel, as_panel
from wold._panel.buffer import initial_status, spans
from wold._panel.time.stamps import Stamps


def description_of(source: Arima | ArimaFit | Forecast) -> str:
    """Return a name for the model, such as "ARIMA(1,0,1)(0,1,1)[12]"."""
    return source._description


def orders_vary(fit: ArimaFit) -> bool:
    """Return whether this is a batch from `auto_arima`, in which each series has its own orders."""
    return fit._orders_vary


def start_for_blocks(start: object, count: int | None) -> object:
    """Return a `start` whose models any block of the series can find by name.

    `count` is the number of series if they are named by their positions, and else None. The result
    has no end states, so it is small to send. What is no start is left for `fit_arima` to refuse.
    """
    model = start.model if isinstance(start, ArimaFit) else start
    if not isinstance(model, Arima) or model._labels.single:
        return model
    if count is None and model.names is not None:
        return model
    if len(model) == 1:
        return model[0]
    if count is None:
        raise ValueError(
            "start's series have no names, so they cannot be matched with the ids of a frame, "
            "whose series have no order; fit it on a named Panel, or pick one model with start[i]"
        )
    if len(model) != count:
        raise ValueError(
            f"start has {len(model):,} models but x holds {count:,} series, so they cannot be "
            "matched by position"
        )
    labels = model._labels._replace(names=tuple(range(count)))
    return model._make(labels, model._arrays, model._settings)


def estimated_lag_count(fit: ArimaFit) -> int:
    """Return how many AR and MA coefficients, seasonal or not, the fit of one series estimated."""
    return int(fit._inference.lag_is_estimated[0].sum())


def mean_stderr(fit: ArimaFit) -> Floats:
    """Return the standard error of each series' mean, even if `params` has no mean."""
    return fit._arrays.regression_stderr[:, 0]


def forecast_stamps(forecast: Forecast) -> Stamps | None:
    """Return `Forecast.time` with its zone, shaped (series, steps)."""
    return forecast._stamps


def gaussian_moments(forecast: Forecast) -> tuple[Floats, Floats]:
    """Return an ARIMA forecast's means and standard errors, before any Box-Cox is undone.

    Each is shaped (series, steps), even for one series.
    """
    arrays = forecast._arrays
    if isinstance(arrays, BoxCoxForecastArrays):
        return arrays.transformed_mean, arrays.transformed_stderr
    return arrays.mean, arrays.stderr


def stamps_ahead(panel: Panel, steps: int) -> Stamps | None:
    """Return the stamps that a forecast would have, shaped (series, steps), or None if undated."""
    dating, origin = panel._dating, spans(panel)[1] - 1
    return dating and horizon.stamps_ahead(dating, initial_status(panel), origin, steps)


def standardised_residuals(
    fit: ArimaFit, panel: Panel, exog: Any, positions: list[int]
) -> list[Floats]:
    """Return the residuals of series `positions[i]` of the panel under `fit[i]`, for each i.

    Each is divided by its own standard deviation, which is larger at the start and after a gap.
    A fit that is CONSTANT or has no result gives an empty array.
    """
    regressors = for_panel(exog, panel, fit[0].model._exog)
    standardised = []
    for i, position in enumerate(positions):
        one, values = fit[i], panel[position]
        if not has_variation(one.status):
            standardised.append(np.empty(0))
            continue
        own_exog = None
        if regressors.number:
            own_exog = regressors.matrix[regressors.starts[position] :][: len(values)]
        variances = np.full(len(values), np.nan)
        series = one._transformed(as_panel(values))
        residuals = one.model._residuals(series, own_exog, variances=variances)
        standardised.append(residuals / one._arrays.sigma[0] / np.sqrt(variances))
    return standardised
