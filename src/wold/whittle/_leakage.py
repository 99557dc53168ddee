"""Tapers: what they cost in precision, and whether a fit shows that it needed one.

A periodogram treats the series as circular. Where the ends do not meet, the jump adds power at
every frequency, and swamps a spectrum's low parts. A taper removes the jump. So a fit has leaked if
its objective falls, and its minimum moves, once the periodogram is tapered further.
"""

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats, Integers
from wold.whittle._objective import Point, Slopes
from wold.whittle._samples import Chunk

# Without leakage, the further taper moves each estimate by about a third of its standard error.
# These limits are in standard errors, and so are far beyond chance.
_LEAST_FALL = 2  # in log sigma2; without it, nothing counts as leakage
_PLAIN_MOVE = 2  # of the parameters together, less what chance adds for each
_CHANCE_MOVE = 0.5  # squared
_PLAIN_FALL = 4
# In a long series, a variance that is higher near the ends gives a fall of many standard errors.
_PLAIN_LOG_RATIO = 0.4


def variance_inflation(n: Integers, taper: float) -> Floats:
    """Return ``n sum(h^4) / sum(h^2)^2``, by which a taper h multiplies the estimates' variances.

    Under the split cosine bell, h^2 has the mean 3/8 and h^4 has 35/128.
    """
    share = 2 * np.floor(taper * n) / np.maximum(n, 1)
    inflation: Floats = (1 - 93 / 128 * share) / (1 - 5 / 8 * share) ** 2
    return inflation


def has_leaked(chunk: Chunk, best: Point, slopes: Slopes, inverse: Floats) -> NDArray[np.bool_]:
    """`inverse` is that of the information in `slopes`, for the parameters that can move."""
    if chunk.further_tapered is None:
        return np.zeros(len(chunk.n), np.bool_)
    precision = best.grid.dimension * chunk.n / (2 * variance_inflation(chunk.n, chunk.taper))
    log_ratio = best.objective(chunk.power) - best.objective(chunk.further_tapered)
    fall = log_ratio * np.sqrt(precision)

    pull = best.gradient(chunk.further_tapered, slopes) - best.gradient(chunk.power, slopes)
    inverse = np.where(np.isfinite(inverse), inverse, 0)
    move = precision * np.einsum("ri,rij,rj->r", pull, inverse, pull)
    moved = move > _PLAIN_MOVE**2 + _CHANCE_MOVE * best.model.free.sum()
    inflated = (fall > _PLAIN_FALL) & (log_ratio > _PLAIN_LOG_RATIO)
    leaked: NDArray[np.bool_] = np.isfinite(fall) & (fall > _LEAST_FALL) & (moved | inflated)
    return leaked
