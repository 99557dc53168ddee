"""Filters that flatten the spectrum of several series, and leave det sigma as it is.

A vector autoregression catches what the series share, but costs q^2 coefficients a lag. A filter
for each series costs q, so it can reach a season, and needs fewer values. AIC picks a sequence.
"""

import math
from typing import NamedTuple

import numpy as np

from wold._base import limits
from wold._base.types import Floats
from wold._multiple.burg import seasonal_burg
from wold._multiple.regression import (
    conditional_regression,
    errors_of,
    least_squares,
    log_determinant,
)
from wold._multiple.series import Multiple
from wold._multiple.var import choose_order

_MOST_JOINT_LAGS = 30
_VALUES_PER_COEFFICIENT = 5  # in an equation, beyond the first lag


class Whitened(NamedTuple):
    series: Multiple
    # By lag from 1: how far fitting the filters' coefficients lowers log det sigma, by chance.
    overfit: Floats

    def bias(self, block: int) -> float:
        """Return the part of that fall which the log determinants of blocks share.

        A block's determinant undoes whatever part of a filter is constant across the block.
        """
        n = self.series.values.shape[1]
        lags = np.arange(1, len(self.overfit) + 1)
        return float(self.overfit @ (1 - np.sinc(lags * block / n) ** 2))

    def _followed_by(self, errors: Floats, overfit: Floats) -> "Whitened":
        total = np.zeros(max(len(overfit), len(self.overfit)))
        for part in overfit, self.overfit:
            total[: len(part)] += part
        return Whitened(self.series._replace(values=np.ascontiguousarray(errors)), total)


def prewhitened(series: Multiple, fewest: int) -> Whitened:
    """Return the best filter's residuals, of which there are at least `fewest`."""
    unfiltered = Whitened(series, np.zeros(0))
    jointly, separately = _jointly(unfiltered, fewest), _separately(unfiltered, fewest)
    candidates = [jointly, _separately(_uncorrelated(jointly), fewest), _jointly(separately, fewest)]
    common = min(candidate.series.values.shape[1] for candidate in candidates)

    def aic(candidate: Whitened) -> float:
        sigma = np.atleast_2d(np.cov(candidate.series.values[:, -common:]))
        return log_determinant(sigma) + 2 * float(candidate.overfit.sum())

    return min(candidates, key=aic)


def _jointly(so_far: Whitened, fewest: int) -> Whitened:
    series = so_far.series
    q, n = series.values.shape
    wanted = min(max(n // (_VALUES_PER_COEFFICIENT * q), 1), _MOST_JOINT_LAGS, limits.VAR_SIZE // q)
    order = choose_order(series, min(wanted, n - fewest), "aic")
    if not order:
        return so_far
    regression = conditional_regression(series, tuple(range(1, order + 1)), order)
    _, errors = errors_of(regression, least_squares(regression)[0])
    overfit = -np.log1p(-order * q / (regression.nobs - np.arange(q))).sum()
    errors *= regression.moments.unit[:, None]
    return so_far._followed_by(errors, np.full(order, overfit / order))


def _separately(so_far: Whitened, fewest: int) -> Whitened:
    n = so_far.series.values.shape[1]
    fits = [seasonal_burg(row, n - fewest) for row in so_far.series.values]
    highest = max(fit.order for fit in fits)
    overfit = np.zeros(highest)
    for fit in fits:
        overfit[: fit.order] += 1 / (n - np.arange(1, fit.order + 1))
    return so_far._followed_by(np.array([fit.errors[highest - n :] for fit in fits]), overfit)


def _uncorrelated(so_far: Whitened) -> Whitened:
    """Take from each series its regression on the earlier ones, a map with the determinant 1."""
    x = so_far.series.values
    root = np.linalg.qr((x - x.mean(axis=1, keepdims=True)).T / math.sqrt(x.shape[1]), mode="r").T
    return so_far._followed_by(np.linalg.solve(root / root.diagonal(), x), np.zeros(0))
