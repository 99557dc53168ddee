"""A block of series on one scale, taken apart for the members."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wold._base.types import Floats
from wold._forecasting import rowwise
from wold._forecasting.cleaning import disturbances_in
from wold._forecasting.indices import seasonal_part, unobserved_phases
from wold._forecasting.members import LONGEST_LAG
from wold._forecasting.record import Origins
from wold._forecasting.regression import effect_of
from wold._forecasting.scales import Scale

# The members see this many last values, or this many cycles of their longest lag if that is more.
VALUES, CYCLES = 2000, 24


class History(NamedTuple):
    """The parts that are known ahead go on for `steps` places past the values."""

    scale: Scale
    lags: tuple[int, ...]  # the periods that are whole and short enough for a seasonal model
    values: Floats  # (series, width): cleaned, and less `known`
    indices: Floats  # of the seasons in `lags`
    index_variance: Floats  # what their errors add to that of a forecast
    known: Floats  # the effects of regressors, and of the other seasons
    known_variance: Floats  # (series, steps)
    origins: Origins
    outcomes: Floats  # what the forecasts from those origins aim at
    outcomes_back: Floats  # the same, on the scale of the series

    @classmethod
    def of(
        cls, rows: Floats, scale: Scale, periods: Sequence[float], steps: int, exog: Floats | None
    ) -> "History":
        rows, (count, width) = scale.forward(rows), rows.shape
        lags = tuple(int(period) for period in periods if period % 1 == 0 and period <= LONGEST_LAG)
        known, variance = np.zeros((count, width + steps)), np.zeros((count, steps))
        if exog is not None:
            known, variance = effect_of(exog, rows, periods, lags)
        values = rows - known[:, :width]
        spikes, shifts = disturbances_in(values, periods, lags)
        values += shifts - spikes
        if slow := [period for period in periods if period not in lags]:
            fast = seasonal_part(values, lags, 0)[0]
            indices, index_variance = seasonal_part(values - fast, slow, steps)
            known, values = known + indices, values - indices[:, :width]
            variance += index_variance[:, None]

        start = max(width - max(VALUES, CYCLES * max(lags, default=0)), 0)
        values, known = values[:, start:], known[:, start:]
        indices, index_variance = seasonal_part(values, lags, steps)
        if lags:
            # At a phase that was never observed, the error is as large as the season.
            swing = rowwise.mean(indices[:, -max(lags) :] ** 2)[:, None]
            variance += np.where(unobserved_phases(values, max(lags), steps), swing, 0)
        origins = Origins.of(values, steps)
        outcomes = rows[:, start:].take(origins.places)
        return cls(
            scale=scale,
            lags=lags,
            values=values,
            indices=indices,
            index_variance=index_variance,
            known=known,
            known_variance=variance,
            origins=origins,
            outcomes=outcomes,
            outcomes_back=scale.back(outcomes),
        )
