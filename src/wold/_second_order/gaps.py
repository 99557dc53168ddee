"""What gaps do to sums of lagged products, and how to undo it.

A sum over the pairs that exist is too small by the share of pairs that do not.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from wold._base.status import Status
from wold._base.types import Floats, Integers
from wold._panel import Panel
from wold._panel.buffer import spans
from wold._panel.lengths import equal_blocks
from wold._second_order.products import Products, durbin

_ROUNDING = 1e-13  # of a transform, as a share of the sum of squares


class Gaps:
    """The series of a batch that have correlations and gaps, and the pairs in them.

    `rows` are their positions. `n` and `pairs` have a row for each of them: the length with gaps
    but without padding, and the number of pairs at each lag.
    """

    def __init__(self, panel: Panel, found: Products) -> None:
        first, end = spans(panel)
        self._panel, self._found = panel, found
        self._chosen: NDArray[np.bool_] = (found.observed < end - first) & (
            found.status == Status.OK
        )
        self.rows = np.flatnonzero(self._chosen)
        self.n = (end - first)[self.rows, None]
        self._lags = np.arange(found.sums.shape[1])
        self.pairs = np.empty((len(self.rows), len(self._lags)))
        for at, _, values in self._blocks():
            observed = ~np.isnan(values)
            self.pairs[at] = np.rint(self._lagged_sums(observed, observed)[0])

    @classmethod
    def of(cls, panel: Panel, found: Products) -> "Gaps | None":
        """Return None if there are none, at next to no cost if no value is NaN."""
        if found.observed.sum() == panel.values.size:
            return None
        gaps = cls(panel, found)
        return gaps if gaps.rows.size else None

    def effective_sizes(self) -> Floats:
        """Return, by lag, the length of a complete series with as precise an autocorrelation."""
        return np.asarray(self.pairs * self.n / np.maximum(self.n - self._lags, 1))

    def restored_sums(self) -> Floats:
        """Return the sums as if every value observed had its partner.

        The sum of x[t] x[t + k] is multiplied by sqrt(A B / (a b)). Here a and b are the sums of
        squares of the earlier and later values of its pairs, and A and B those of all the values
        that would be in a pair without gaps. Squares, unlike counts, keep the result within the
        sum at lag 0, and cancel the chance of which values are missing.
        """
        found, restored = self._found, np.empty_like(self.pairs)
        for at, block, values in self._blocks():
            scale, observed = found.scale[block, None], ~np.isnan(values)
            squares = np.where(observed, values / scale - found.mean[block, None] / scale, 0) ** 2
            earlier, later = self._lagged_sums(squares, observed)
            last = np.maximum(values.shape[1] - 1 - self._lags, 0)
            all_earlier = np.cumsum(squares, axis=1)[:, last]
            all_later = np.cumsum(squares[:, ::-1], axis=1)[:, last]
            total = found.sums[block, :1]
            usable = (np.minimum(earlier, later) > _ROUNDING * total) & (self.pairs[at] > 0)
            factor = np.sqrt(all_earlier * all_later / np.where(usable, earlier * later, np.inf))
            factor[:, 0] = 1
            restored[at] = np.clip(found.sums[block] * factor, -total, total)
        return restored

    def definite_sums(self, workers: int) -> Floats:
        """Return `restored_sums`, changed where need be to a positive definite sequence."""
        return _make_definite(self.restored_sums(), self._found.sums[self.rows], workers)

    def pacf(self, restored: Floats, workers: int) -> Floats:
        """Return the partial autocorrelations, given the `restored_sums`.

        The more lags a sequence has, the more of its correction it must give up to be definite.
        So the early lags are taken again from ever shorter sequences, until one gives up none.
        """
        plain, partial = self._found.sums[self.rows], np.empty_like(restored)
        pending, highest = np.arange(len(restored)), restored.shape[1] - 1
        taken = highest
        while True:
            whole = restored[pending, : highest + 1]
            sums = _make_definite(whole, plain[pending, : highest + 1], workers)
            found = durbin(sums / sums[:, :1], workers).pacf
            partial[pending, : taken + 1] = found[:, : taken + 1]
            pending = pending[(sums != whole).any(axis=1)]
            if not pending.size or highest < 4:
                return partial
            highest //= 2
            taken = highest // 2  # the last lags of a barely definite sequence are wild

    def _blocks(self) -> Iterator[tuple[Integers, Integers, Floats]]:
        """Yield some series' places in `rows`, their positions in the batch, and their values."""
        for block, values in equal_blocks(self._panel, self._chosen, False, copies=8):
            yield np.searchsorted(self.rows, block), block, values

    def _lagged_sums(
        self, x: Floats | NDArray[np.bool_], y: NDArray[np.bool_]
    ) -> tuple[Floats, Floats]:
        """Return the sums of x[t] y[t + k] and of x[t + k] y[t], by lag."""
        size = 1 << (x.shape[1] + len(self._lags)).bit_length()
        transform = np.fft.rfft(y, size)
        cross = (transform if x is y else np.fft.rfft(x, size)).conj() * transform
        circle = np.fft.irfft(cross, size)
        return circle[:, self._lags], circle[:, -self._lags]


def _make_definite(restored: Floats, plain: Floats, workers: int) -> Floats:
    """Return the `restored` sums, changed where need be to a positive definite sequence.

    The `plain` sums are always definite. A sequence that is not fades into them as the lag grows,
    as slowly as will do, so that its first lags keep most of their correction.
    """
    sums, correction = restored.copy(), restored - plain
    pending, lags = np.arange(len(sums)), np.arange(sums.shape[1])
    reach = 4.0 * len(lags)  # the lag by which the correction has fallen to 1 / e
    while pending.size and reach > 1 / 4:
        variances = durbin(sums[pending] / sums[pending, :1], workers).variances
        pending = pending[~(variances[:, -1] > _ROUNDING)]
        sums[pending] = plain[pending] + correction[pending] * np.exp(-lags / reach)
        reach /= 2
    sums[pending] = plain[pending]
    return sums


def acf_variances(bartlett: Floats, acf: Floats, sizes: Floats) -> Floats:
    """Return the variances of autocorrelations times their effective `sizes`.

    Bartlett's variance is that of one pair, (1 - acf^2)^2, plus its covariances with the pairs
    around it. Of those, only the share that exists counts.
    """
    share = _share_with_neighbour(sizes) ** 2
    variances: Floats = share * bartlett + (1 - share) * (1 - acf**2) ** 2
    variances[:, 0] = 0
    return variances


def pacf_inflation(acf: Floats, pacf: Floats, sizes: Floats) -> Floats:
    """Return how many times the variance of each partial autocorrelation is that for white noise.

    Each lag has pairs of its own, so the errors of neighbouring autocorrelations no longer cancel
    in the recursion. At lag k it magnifies them by about ``(1 - acf[k]^2) sum(a^2) / v``, where a
    and v are the error filter and its variance at order k - 1. This is an approximation to the
    delta method for values missing at random.
    """
    magnification = np.ones_like(acf)
    filters, variance = np.zeros_like(acf), np.ones(len(acf))
    filters[:, 0] = 1
    for k in range(1, acf.shape[1]):
        gain = (filters[:, :k] ** 2).sum(axis=1) / np.maximum(variance, _ROUNDING)
        magnification[:, k] = np.maximum((1 - acf[:, k] ** 2) * gain, 1)
        filters[:, 1 : k + 1] -= pacf[:, k, None] * filters[:, k - 1 :: -1]
        variance *= 1 - pacf[:, k] ** 2
    added = (1 - _share_with_neighbour(sizes)) * (magnification - 1)
    return np.asarray((1 + added) ** 2 + added**2 / 2)


def _share_with_neighbour(sizes: Floats) -> Floats:
    """Return the share of each series' values that the next one follows, as a column."""
    share: Floats = sizes[:, min(1, sizes.shape[1] - 1), None] / np.maximum(sizes[:, :1], 1)
    return np.minimum(share, 1)
