"""A member's record: how its forecasts from earlier origins did, with its coefficients fixed."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats, Integers
from wold._forecasting import rowwise

_FEWEST_ORIGINS, _MOST_ORIGINS = 16, 48
_ERROR_DECAY, _SURPRISE_DECAY = 0.98, 0.9  # of the weights, from one origin to the one before
_RECENT_DECAY, _RECENT_VALUES = 0.85, 40
_GAUSSIAN_MEAN_SIZE = np.sqrt(2 / np.pi)


class Origins(NamedTuple):
    """The earlier forecasts that all members of a block are judged by."""

    places: Integers  # (series, origins, leads): where each forecast falls in the flattened rows
    counted: NDArray[np.bool_]
    evidence: Floats  # how many whole horizons they span

    @classmethod
    def of(cls, rows: Floats, steps: int) -> "Origins":
        (count, width), lengths = rows.shape, rowwise.length(rows)
        horizon = np.clip(lengths // 4, 1, steps)
        origins = min(max(width // (2 * steps), _FEWEST_ORIGINS), _MOST_ORIGINS)
        stride = np.clip((lengths // 2 - horizon) // origins, 1, horizon + 1)
        starts = (width - horizon)[:, None] - stride[:, None] * np.arange(origins)
        leads = np.arange(max(min(steps, width // 4), 1))
        places = (starts[..., None] + leads).clip(0, width - 1)
        places += width * np.arange(count)[:, None, None]
        # The first third of a series is left for its models to settle in.
        settled = starts >= (width - lengths * 2 // 3)[:, None]
        counted = (leads < horizon[:, None, None]) & settled[..., None]
        return cls(places, counted, np.minimum(origins * stride, lengths * 2 / 3) / horizon)

    def errors(self, residuals: Floats, psi: Floats) -> Floats:
        """Return each forecast's error: the sum of psi[j] times the residual j steps before it.

        It is NaN for a forecast that does not count, or that the model could not yet make.
        """
        own = residuals.take(self.places)
        errors = rowwise.convolved(rowwise.zero_filled(own), psi[:, None])
        return np.where(self.counted & ~np.isnan(own), errors, np.nan)


def mean_size(errors: Floats, decay: float = _ERROR_DECAY) -> Floats:
    """Return each series' mean absolute error over its origins and leads."""
    weights = decay ** np.arange(errors.shape[1])
    totals = np.abs(rowwise.zero_filled(errors)).sum(axis=2)
    size: Floats = (totals * weights).sum(axis=1) / (rowwise.count(errors) * weights).sum(axis=1)
    return size


class Habits(NamedTuple):
    """How a model's errors depart from its own Gaussian law, for each series."""

    surprise: Floats  # their size from the earlier origins, over what it foretells
    recent: Floats  # the size of the last few residuals, over that of all
    lean: Floats  # from -1 to 1: the share of their squares above the mean, less that below
    flatness: Floats  # their mean size over that of Gaussian ones; heavy tails lower it from 1

    @classmethod
    def of(cls, residuals: Floats, standardised_errors: Floats) -> "Habits":
        observed = ~np.isnan(residuals)
        residuals, count = np.where(observed, residuals, 0), np.count_nonzero(observed, axis=1)
        sizes, last = np.abs(residuals), min(_RECENT_VALUES, residuals.shape[1])
        begun = np.logical_or.accumulate(observed, axis=1)[:, -last:]
        weights = _RECENT_DECAY ** np.arange(last - 1, -1, -1.0) * begun
        # A gap counts as a usual residual, so that a lone value after it does not set the scale.
        relative = np.where(observed, sizes / (sizes.sum(axis=1) / count)[:, None], 1)
        recent = (relative[:, -last:] * weights).sum(axis=1) / weights.sum(axis=1)
        residuals -= observed * (residuals.sum(axis=1) / count)[:, None]
        sizes = np.abs(residuals)
        squares = (sizes * sizes).sum(axis=1)
        flatness = sizes.sum(axis=1) / np.sqrt(squares * count) / _GAUSSIAN_MEAN_SIZE
        surprise = mean_size(standardised_errors, _SURPRISE_DECAY) / _GAUSSIAN_MEAN_SIZE
        return cls(
            surprise=np.where(np.isnan(surprise), 1, surprise).clip(0.1, 10),
            recent=np.where(np.isnan(recent), 1, recent).clip(0.2, 5),
            lean=rowwise.zero_filled((residuals * sizes).sum(axis=1) / squares),
            flatness=np.where(np.isnan(flatness), 1, flatness).clip(0.3, 1),
        )
