"""The likelihood ratio of the over-differencing test, and its p-value by simulation.

csrc/fixed_ma/calibration.c explains how the replicates are made.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._base import threads
from wold._base.status import Status
from wold._base.types import Floats
from wold._binding import core

_DRAWS_PER_BLOCK = 1 << 16  # few enough for the cache
_GROUP = 8  # C works on this many replicates at once


class Hypotheses(NamedTuple):
    """AR(p), against AR(p) with the factor `ma`."""

    p: int
    ma: Floats
    include_mean: bool

    def likelihood_ratio(self, w: Floats, workers: int) -> tuple[Floats, NDArray[np.bool_]]:
        """Return twice what each row gains from the MA factor, and whether both fits converged."""
        status, ratio = np.zeros(len(w), np.int32), np.empty(len(w))
        threads.run(core.LikelihoodRatio(status, w, *self, ratio), workers)
        return ratio, status == Status.OK

    def pvalue(self, w: Floats, ratio: Floats, replicates: int, seed: int, workers: int) -> Floats:
        """Every row meets the same draws, so that its p-value does not depend on the others."""
        count, n = w.shape
        rng, below = np.random.default_rng(seed), np.zeros(count, np.int64)
        status, size = np.zeros(count, np.int32), _GROUP * (_DRAWS_PER_BLOCK // (_GROUP * n) + 1)
        room = np.empty((min(size, replicates), n))
        for done in range(0, replicates, size):
            draws = rng.standard_normal(out=room[: replicates - done])
            threads.run(core.Calibrate(status, w, *self, ratio, draws, below), workers)
        return (replicates + 1 - below) / (replicates + 1)
