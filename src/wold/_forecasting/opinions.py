"""Fitting a member to a history, and putting its forecasts back on the scale of the series."""

from typing import NamedTuple

import numpy as np

from wold._base.types import Floats
from wold._forecasting import rowwise
from wold._forecasting.fitting import predict
from wold._forecasting.history import History
from wold._forecasting.members import Member
from wold._forecasting.record import Habits, Origins, mean_size
from wold._forecasting.scales import LOG

_WIDEST_LOG_ERROR = 1.5  # beyond it, a lognormal's upper bounds are absurd


class Opinion(NamedTuple):
    """A member's forecasts, and its record. All is NaN for a series that it has none for."""

    mean: Floats  # (series, steps)
    stderr: Floats  # (series, steps): half the distance between one standard error down and up
    skew: Floats  # (series, steps): how much further up is than down, over `stderr`
    psi: Floats  # (series, steps)
    freedom: Floats
    errors: Floats  # (series, origins, leads): of its forecasts from earlier origins
    past_error: Floats  # their mean size
    habits: Floats  # (series, 4): the fields of `Habits`

    @classmethod
    def absent(cls, steps: int, origins: Origins) -> "Opinion":
        count, errors = len(origins.places), np.full(origins.places.shape, np.nan)
        mean, stderr, skew, psi = np.full((4, count, steps), np.nan)
        freedom, past_error = np.full((2, count), np.nan)
        habits = np.full((count, len(Habits._fields)), np.nan)
        return cls(mean, stderr, skew, psi, freedom, errors, past_error, habits)


def opinion_of(member: Member, history: History, length: int) -> Opinion | None:
    """Return None if the member has no model for such series, which have about this length."""
    width, steps = history.values.shape[1], history.known_variance.shape[1]
    model = member.recipe(history.lags, length)
    if model is None:
        return None
    offset = history.indices if member.adjusted else np.zeros_like(history.indices)
    if member.slope_share:
        slope = rowwise.slope(history.values - offset[:, :width])[:, None]
        offset = offset + member.slope_share * slope * np.arange(-width, steps)
    rows = history.values - offset[:, :width]
    rows[rowwise.count(rows) < member.least_values_per_lag * model.orders.p] = np.nan
    prediction = predict(rows, model, steps)

    back, origins = history.scale.back, history.origins
    centre = prediction.mean + (offset + history.known)[:, width:]
    variance = history.known_variance + member.adjusted * history.index_variance[:, None]
    reach = np.sqrt(prediction.stderr**2 + variance)
    if history.scale is LOG:
        reach = np.minimum(reach, _WIDEST_LOG_ERROR)
    mean, above, below = back(centre), back(centre + reach), back(centre - reach)
    stderr = (above - below) / 2
    skew = np.where(stderr == 0, 0, (above + below - 2 * mean) / stderr)

    errors = origins.errors(prediction.residuals, prediction.psi)
    misses = history.outcomes_back - back(history.outcomes - errors)
    standardised = errors / prediction.stderr[:, None, : errors.shape[2]]
    habits = Habits.of(prediction.residuals, standardised)
    mean[habits.flatness < member.least_flatness] = np.nan
    failed = np.isnan(prediction.freedom)[:, None]
    columns = np.where(failed, np.nan, np.column_stack(habits))
    psi, freedom = prediction.psi, prediction.freedom
    return Opinion(mean, stderr, skew, psi, freedom, misses, mean_size(misses), columns)
