"""The measures of a backtest, as the M4 competition defined them.

Forecasts are shaped (series, windows, steps), and NaN in an error leaves it out.
"""

from typing import NamedTuple

import numpy as np

from wold._base.types import Floats


class Bands(NamedTuple):
    """Forecasts with their intervals."""

    mean: Floats
    lower: Floats
    upper: Floats


class Scores(NamedTuple):
    mae: Floats
    rmse: Floats
    mase: Floats
    smape: Floats
    coverage: Floats
    msis: Floats


def score(forecasts: Bands, actual: Floats, scale: Floats, level: float) -> Scores:
    """Score each series. A window whose `scale` is 0 is left out of the scaled measures."""
    mean, lower, upper = forecasts
    with np.errstate(all="ignore"):
        errors, unit = np.abs(actual - mean), np.where(scale > 0, scale, np.nan)[:, :, None]
        relative = np.where(errors == 0, 0, errors / (np.abs(actual) + np.abs(mean)))
        outside = np.maximum(lower - actual, 0) + np.maximum(actual - upper, 0)
        return Scores(
            mae=_mean(errors),
            rmse=root_mean_square(errors),
            mase=_mean(errors / unit),
            smape=200 * _mean(relative),
            coverage=_mean(np.where(np.isnan(outside), np.nan, outside == 0)),
            msis=_mean((upper - lower + 2 / (1 - level) * outside) / unit),
        )


def root_mean_square(sizes: Floats) -> Floats:
    """Square in units of the mean, so that no choice of units overflows."""
    with np.errstate(all="ignore"):
        unit = _mean(sizes)
        return np.where(unit == 0, 0, unit * np.sqrt(_mean((sizes / unit[:, None, None]) ** 2)))


def _mean(terms: Floats) -> Floats:
    terms = terms.reshape(len(terms), terms.shape[1] * terms.shape[2])
    seen = ~np.isnan(terms)
    return np.asarray(np.where(seen, terms, 0).sum(axis=1) / seen.sum(axis=1))
