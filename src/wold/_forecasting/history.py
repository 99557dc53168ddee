"""A block of series on one scale, taken apart for the members."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wold._base.types import Floats
from wold._forecasting.cleaning import cleaned
from wold._forecasting.indices import seasonal_part
from wold._forecasting.regression import effect_of

LONGEST_LAG = 700  # a longer season is left to the indices


class History(NamedTuple):
    """The parts that are known ahead go on for `steps` places past the values."""

    values: Floats  # (series, width), cleaned, and less `known`
    spikes: Floats  # what cleaning took out of them
    known: Floats  # the effects of regressors, and of seasons that cannot serve as lags
    known_variance: Floats  # (series, steps)
    indices: Floats  # of the seasons that can
    lags: tuple[int, ...]

    @classmethod
    def of(
        cls, rows: Floats, periods: Sequence[float], steps: int, exog: Floats | None
    ) -> "History":
        count, width = rows.shape
        lags = tuple(int(period) for period in periods if period % 1 == 0 and period <= LONGEST_LAG)
        known, variance = np.zeros((count, width + steps)), np.zeros((count, steps))
        if exog is not None:
            known, variance = effect_of(exog, rows, lags)
        remainder = rows - known[:, :width]
        values = cleaned(remainder, periods, lags)
        spikes = remainder - values
        if slow := [period for period in periods if period not in lags]:
            fast = seasonal_part(values, lags, 0)
            slow_indices = seasonal_part(values - fast, slow, steps)
            known, values = known + slow_indices, values - slow_indices[:, :width]
        start = max(width - max(1000, 16 * max(lags, default=0)), 0)
        values = values[:, start:]
        indices = seasonal_part(values, lags, steps)
        return cls(values, spikes[:, start:], known[:, start:], variance, indices, lags)
