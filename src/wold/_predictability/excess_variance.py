"""What heavy tails and changing volatility add to the error of a log variance.

To first order, each estimate here is the log mean square of n innovations plus a part that their
distribution does not touch. That log mean square has the variance L / n, where L is the long-run
variance of the squares over their mean. Gaussian innovations have L = 2.
"""

from typing import NamedTuple

import numpy as np

from wold._base.status import Status
from wold._base.types import Floats, Integers
from wold._panel import Panel
from wold._predictability.log_periodogram import LogPeriodogram

# Volatility is persistent, so the blocks must be long, and therefore few.
_BLOCKS = 6
# Few blocks can miss it by chance. Short ones seldom do, but they see only a part of its effect:
# a third, if it fades by 5% a step.
_SHORT_BLOCK = 16
_SHARE_SEEN = 1 / 3
_GAUSSIAN = 2


class Spread(NamedTuple):
    """The estimated variance L / n of each series' log mean square."""

    variance: Floats
    excess: Floats  # over that for Gaussian innovations, and never negative

    def at(self, rows: Integers) -> "Spread":
        return Spread(self.variance[rows], self.excess[rows])


def spread_of_squares(values: Floats, starts: Integers, n: Integers, scale: Floats) -> Spread:
    """Estimate L from the n values at each start, which are about `scale` in size.

    It is the largest of four: the Gaussian value; that for independent innovations, which is their
    kurtosis less 1; that from the means of a few long blocks; and that implied by short blocks.
    """
    series = np.repeat(np.arange(len(n)), n)
    position = np.arange(n.sum()) - (np.cumsum(n) - n)[series]

    def by_series(values: Floats, owners: Integers = series) -> Floats:
        return np.bincount(owners, values, len(n)).astype(float)

    def from_blocks(deviations: Floats, blocks: Integers) -> Floats:
        block = (np.cumsum(blocks) - blocks)[series] + position * blocks[series] // n[series]
        terms = np.bincount(block, deviations) ** 2 / np.bincount(block)
        return by_series(terms, np.repeat(np.arange(len(n)), blocks)) / (blocks - 1)

    with np.errstate(all="ignore"):
        squares = (values[starts[series] + position] / scale[series]) ** 2
        deviations = squares / (by_series(squares) / n)[series] - 1
        independent = by_series(deviations**2) / n
        few = np.minimum(n, _BLOCKS)
        short = from_blocks(deviations, np.maximum(n // _SHORT_BLOCK, few))
        persistent = independent + (short - independent) / _SHARE_SEEN
        largest = np.max([independent, from_blocks(deviations, few), persistent], axis=0)
    long_run = np.where(np.isfinite(largest), np.maximum(largest, _GAUSSIAN), _GAUSSIAN)
    count = np.maximum(n, 1)
    return Spread(long_run / count, (long_run - _GAUSSIAN) / count)


def spread_of_residuals(panel: Panel, found: LogPeriodogram) -> Spread:
    """Estimate L from the residuals that `log_periodogram` kept."""
    assert found.residuals is not None
    count = np.where(found.status == Status.OK, found.residual_count, 0)
    return spread_of_squares(found.residuals, panel.offsets[:-1], count, np.ones(len(panel)))


class StudentError(NamedTuple):
    """An error distributed as ``mean + scale * t``, with `df` degrees of freedom."""

    mean: Floats
    scale: Floats
    df: Floats

    def ppf(self, probability: float) -> Floats:
        from scipy.special import stdtrit  # noqa: PLC0415 (loads on first use)

        return np.asarray(self.mean + self.scale * stdtrit(self.df, probability))

    def cdf(self, error: Floats) -> Floats:
        from scipy.special import stdtr  # noqa: PLC0415 (loads on first use)

        return np.asarray(stdtr(self.df, (error - self.mean) / self.scale))

    def sf(self, error: Floats) -> Floats:
        return self._replace(mean=-self.mean).cdf(-error)


def robust_error(
    gaussian_variance: float, spread: Spread, subtracted: Spread | None = None
) -> StudentError:
    """Return the law of the error of a log variance, or of the difference of two.

    The logarithm of a mean lies below that of its expectation by half its variance. The degrees of
    freedom are Satterthwaite's.
    """
    mean, variance = -spread.excess / 2, gaussian_variance + spread.excess
    uncertain = spread.variance**2
    if subtracted is not None:
        mean, variance = mean + subtracted.excess / 2, variance + subtracted.excess
        uncertain = uncertain + subtracted.variance**2
    return StudentError(mean, np.sqrt(variance), (_BLOCKS - 1) * variance**2 / uncertain)
