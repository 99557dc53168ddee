"""Scores of forecasts on held-out values, as the M4 competition defined them."""

from typing import NamedTuple

import numpy as np

LEVELS = (0.95, 0.8)


class Scores(NamedTuple):
    mase: float
    msis: float  # of the 95% intervals
    coverage_95: float
    coverage_80: float

    @classmethod
    def of(cls, histories, period, actual, mean, wide, narrow):
        """`actual` and `mean` are shaped (series, steps); `wide` and `narrow` are pairs of such.

        A series whose history never changes in `period` steps has no scale, and so no MASE or MSIS.
        """
        changes = [np.abs(x[period:] - x[:-period]) for x in histories]
        scales = np.array([np.nanmean(c) if (c > 0).any() else np.nan for c in changes])
        observed = ~np.isnan(actual)
        scored = ~np.isnan(scales) & observed.any(axis=1)

        def scaled(losses):
            return np.mean(np.mean(losses[scored], axis=1, where=observed[scored]) / scales[scored])

        def coverage(lower, upper):
            return np.mean((lower <= actual) & (actual <= upper), where=observed)

        lower, upper = wide
        misses = np.maximum(lower - actual, 0) + np.maximum(actual - upper, 0)
        msis = scaled(upper - lower + 2 / (1 - LEVELS[0]) * misses)
        return cls(scaled(np.abs(actual - mean)), msis, coverage(*wide), coverage(*narrow))

    def __str__(self):
        return (
            f"MASE {self.mase:6.3f}  MSIS {self.msis:6.2f}  "
            f"coverage {self.coverage_95:6.1%} {self.coverage_80:6.1%}"
        )


def bands_of(forecast):
    """Return a wold forecast's `mean`, `wide` and `narrow`."""
    return forecast.mean, *(np.array(forecast.interval(level)) for level in LEVELS)
