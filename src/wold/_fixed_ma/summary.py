"""The sufficient statistic as arrays, and the exact likelihood from it.

csrc/fixed_ma/fixed_ma.h explains the method and the arrays.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._base import threads
from wold._base.status import Status
from wold._base.types import Floats
from wold._binding import core


class Summary(NamedTuple):
    """Each array has a first axis of series."""

    root: Floats  # (p + 2, p + 2)
    shocks: Floats  # (q, p + 2)
    shock_cov: Floats  # (q, q)
    last_values: Floats  # (p,)
    log_det: Floats
    n: Floats


def blank_summary(count: int, p: int, q: int) -> Summary:
    shapes = (p + 2, p + 2), (q, p + 2), (q, q), (p,), (), ()
    return Summary._make(np.full((count, *shape), np.nan) for shape in shapes)


def summarise(x: Floats, p: int, ma: Floats, workers: int) -> Summary:
    """Summarise the rows of `x`, which are finite, of moderate size and longer than p."""
    summary = blank_summary(len(x), p, len(ma))
    summary.n.fill(x.shape[1])
    threads.run(core.Summarise(np.zeros(len(x), np.int32), x, ma, summary), workers)
    return summary


class Terms(NamedTuple):
    """What the likelihood needs, for sigma2 = 1 and in the units of the summary."""

    pacf: Floats
    squares: Floats
    log_det: Floats
    mean: Floats
    converged: NDArray[np.bool_]


def evaluate(summary: Summary, ma: Floats, pacf: Floats | None, mean: Floats | None) -> Terms:
    """`pacf` has the shape (series, p). What is None is estimated by maximum likelihood."""
    status, terms = np.zeros(len(summary.n), np.int32), np.full((len(summary.n), 3), np.nan)
    if mean is not None:
        terms[:, 2] = mean
    point = np.empty(summary.last_values.shape) if pacf is None else pacf.copy()
    threads.run(core.SummaryLikelihood(status, ma, summary, point, terms, maximise=pacf is None))
    squares, log_det, means = terms.T
    return Terms(point, squares, log_det, means, status == Status.OK)
