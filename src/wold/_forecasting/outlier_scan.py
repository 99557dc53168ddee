"""Spikes and shifts of level in one series, under a known ARIMA model.

Let P be the precision matrix of the series, with its mean and its gaps projected out. A pattern c,
an impulse for a spike or a step for a shift, has the generalised least squares estimate
c'Px / c'Pc, with the variance sigma2 / c'Pc. For an impulse this is the value less its prediction
from all the others. Patterns are added while one stands out, and then the weakest are dropped.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, special

from wold._base.types import Floats, Integers

FALSE_ALARMS = 0.005  # the chance that any pattern passes in a Gaussian series, given its model

_ENTRY_SCORE = 3.0  # lower than what is reported, so that outliers cannot hide one another

# A model that was fitted across an outlier takes it in: a shift by a difference, and a spike by a
# transformation. So a trial accepts these scores, and the model is fitted again without them.
_TRIAL_SPIKE, _TRIAL_SHIFT = 4.0, 3.0

_LARGEST_SHARE = 0.2  # of the values that may be outliers
_SHORTEST_LEVEL = 3  # values on either side of a shift
_FEWEST_DEGREES = 4
_ROUNDING = 1e-11  # of the values, which are near 1: what an exact pattern may seem to miss by

# A long series is scanned in overlapping stretches, each with its own sigma2.
_SHORTEST_STRETCH = 400
_CYCLES_A_STRETCH = 6


class Found(NamedTuple):
    position: Integers
    is_shift: NDArray[np.bool_]
    size: Floats
    score: Floats


NOTHING = Found(np.empty(0, np.int64), np.empty(0, np.bool_), np.empty(0), np.empty(0))


def stretch_length(length: int, longest_lag: int) -> int:
    return min(length, max(_SHORTEST_STRETCH, _CYCLES_A_STRETCH * longest_lag))


def precision(acovf: Floats, differences: Floats, has_mean: bool) -> Floats:
    """Return P for a stretch whose differences have these autocovariances, one for each."""
    n, degree = len(acovf), len(differences) - 1
    operator = linalg.toeplitz(
        np.r_[differences[-1], np.zeros(n - 1)], np.r_[differences[::-1], np.zeros(n - 1)]
    )
    covariance = linalg.toeplitz(acovf / acovf[0])
    covariance.flat[:: n + 1] += 1e-11  # keeps it definite where roots crowd the unit circle
    root = linalg.cholesky(covariance, lower=True, check_finite=False)
    columns = np.column_stack([operator, np.ones(n)])
    white = linalg.solve_triangular(root, columns, lower=True, check_finite=False)
    white, mean = white[:, : n + degree], white[:, -1]
    if has_mean:
        white = white - np.outer(mean, mean @ white) / (mean @ mean)
    return np.asarray(white.T @ white)


def scan(x: Floats, whole: Floats, unknowns: int, is_trial: bool) -> Found:
    """Find the outliers of `x`, given the `whole` P of a stretch with no gaps.

    `unknowns` counts the values that the differences, the mean and the coefficients use up.
    """
    tail = FALSE_ALARMS / (4 * np.count_nonzero(~np.isnan(x)))  # two kinds, two signs
    parts, patterns = [NOTHING], _Patterns(whole)
    for start, own in _stretches(len(x), len(whole)):
        found = _scan_stretch(x[start : start + len(whole)], patterns, unknowns, tail, is_trial)
        found = found._replace(position=found.position + start)
        kept = (found.position >= own.start) & (found.position < own.stop)
        parts.append(Found._make(field[kept] for field in found))
    found = Found._make(map(np.concatenate, zip(*parts, strict=True)))
    return Found._make(field[np.lexsort((found.is_shift, found.position))] for field in found)


def _stretches(length: int, size: int) -> Iterator[tuple[int, range]]:
    """Yield where each stretch starts, and the positions nearer its middle than any other's."""
    starts = np.linspace(0, length - size, -(-2 * (length - size) // size) + 1).astype(int)
    edges = [0, *((starts[:-1] + starts[1:] + size) // 2).tolist(), length]
    for k, start in enumerate(starts.tolist()):
        yield start, range(edges[k], edges[k + 1])


def _scan_stretch(
    x: Floats, whole: "_Patterns", unknowns: int, tail: float, is_trial: bool
) -> Found:
    seen = np.flatnonzero(~np.isnan(x))
    n, degrees = len(seen), len(seen) - unknowns
    if degrees <= _FEWEST_DEGREES:
        return NOTHING
    patterns = whole if n == len(x) else _Patterns(_without_gaps(whole.precision, seen))
    least_variance = (_ROUNDING * (1 + np.abs(x[seen]).max())) ** 2
    x = x[seen] - np.median(x[seen])
    if not (chosen := patterns.add_while_clear(x, degrees, least_variance)).size:
        return NOTHING
    size, covariance, squares = patterns.estimate(x, chosen)
    while chosen.size:
        left = degrees - chosen.size
        score = size / np.sqrt(max(squares / left, least_variance) * covariance.diagonal())
        needed = np.full(chosen.size, -special.stdtrit(left, tail))
        if is_trial:
            needed = np.where(chosen >= n, _TRIAL_SHIFT, _TRIAL_SPIKE)
        weakest = int((np.abs(score) / needed).argmin())
        if (np.abs(score) >= needed).all():
            return Found(seen[chosen % n], chosen >= n, size, score)
        # Hold the weakest at 0, and correct the others by their regression on it.
        kept, slopes = chosen != chosen[weakest], covariance[weakest] / covariance[weakest, weakest]
        squares += size[weakest] ** 2 / covariance[weakest, weakest]
        chosen, size = chosen[kept], (size - slopes * size[weakest])[kept]
        covariance = (covariance - np.outer(slopes, covariance[weakest]))[np.ix_(kept, kept)]
    return NOTHING


def _without_gaps(whole: Floats, seen: Integers) -> Floats:
    """Return P for the observed values: a Schur complement."""
    gaps = np.setdiff1d(np.arange(len(whole)), seen)
    across = whole[np.ix_(gaps, seen)]
    inverse = linalg.pinvh(whole[np.ix_(gaps, gaps)], rtol=1e-11, check_finite=False)
    return np.asarray(whole[np.ix_(seen, seen)] - across.T @ inverse @ across)


class _Patterns:
    """The impulses at each of n values, numbered from 0, and the steps, numbered from n."""

    def __init__(self, precision: Floats) -> None:
        self.n, self.precision, self.of_steps = (
            len(precision),
            precision,
            _sums_from_each(precision),
        )
        self.information = np.r_[precision.diagonal(), np.triu(self.of_steps).sum(axis=1)]  # c'Pc

    def add_while_clear(self, x: Floats, degrees: int, least_variance: float) -> Integers:
        """Return the patterns that stand out, each given the ones before it."""
        n, weighted = self.n, self.precision @ x
        information, most = self.information.copy(), int(n * _LARGEST_SHARE)
        negligible = 1e-8 * information[:n].max()
        information[n : n + _SHORTEST_LEVEL] = information[2 * n - _SHORTEST_LEVEL + 1 :] = 0
        products, squares = self._with_each(weighted), float(x @ weighted)
        chosen: list[int] = []
        basis = np.empty((most, 2 * n))
        for k in range(min(most, degrees - _FEWEST_DEGREES)):
            gains = products**2 / np.where(information > negligible, information, np.inf)
            best = int(gains.argmax())
            squares -= gains[best]
            if gains[best] < _ENTRY_SCORE**2 * max(squares / (degrees - k - 1), least_variance):
                break
            column = self._with_each(self._weighted(best)) - basis[:k, best] @ basis[:k]
            basis[k] = column / np.sqrt(information[best])
            products -= basis[k] * products[best] / np.sqrt(information[best])
            information -= basis[k] ** 2
            chosen.append(best)
        return np.array(chosen, np.int64)

    def estimate(self, x: Floats, chosen: Integers) -> tuple[Floats, Floats, float]:
        """Return the patterns' sizes, their covariance over sigma2, and the sum of squares left."""
        lags = np.arange(self.n) - (chosen % self.n)[:, None]
        design = np.where((chosen >= self.n)[:, None], lags >= 0, lags == 0).astype(float)
        weighted = np.array([self._weighted(pattern) for pattern in chosen.tolist()])
        covariance = np.linalg.inv(weighted @ design.T)
        size = covariance @ (weighted @ x)
        rest = x - size @ design
        return size, covariance, float(rest @ self.precision @ rest)

    def _weighted(self, pattern: int) -> Floats:
        """Return P c."""
        row: Floats = (self.precision if pattern < self.n else self.of_steps)[pattern % self.n]
        return row

    @staticmethod
    def _with_each(vector: Floats) -> Floats:
        """Return the product of each pattern with a vector."""
        return np.concatenate([vector, _sums_from_each(vector)])


def _sums_from_each(array: Floats) -> Floats:
    return np.cumsum(array[::-1], axis=0)[::-1]
