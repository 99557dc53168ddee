"""Fixed seasonal patterns, sinusoids and lines, which the past predicts without error.

They add nothing to the innovations, but an autoregression cancels them only slowly as its order
grows. So they are found and subtracted. The first two are estimated from the differences, so that
a trend or a unit root does not disturb them.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from wold._base.types import Floats
from wold._multiple.burg import lag_products, seasonal_burg
from wold._multiple.series import LEAST_SHARE

_FEWEST_VALUES = 16
_MOST_PATTERNS = 12  # that one series may suggest
_MOST_CYCLES = 32  # across which values are compared to judge a period
_NEIGHBOURS = 10  # on each side, against whose median an ordinate is judged
_NEWTON_STEPS = 5
_HIGHEST_ORDER = 200  # of the autoregressions that judge a pattern, which are most of the cost
_SPURIOUS_TREND = (
    8  # more in AIC that a line must gain, since a random walk often seems to have one
)
_PLAIN_TREND = 0.5  # a correlation with time from which a line is tried


class Season(NamedTuple):
    period: int

    @property
    def parameters(self) -> int:
        return self.period - 1

    def fitted(self, changes: Floats) -> Floats:
        phases = np.arange(len(changes)) % self.period
        means = np.bincount(phases, changes) / np.bincount(phases)
        pattern: Floats = (means - means.mean())[phases]
        return pattern


class Sinusoid(NamedTuple):
    angle: float  # radians per step

    @property
    def parameters(self) -> int:
        return 4  # two amplitudes, and for each a slope in time that corrects the frequency

    def fitted(self, changes: Floats) -> Floats:
        columns, weights = self._regression(changes)
        return weights[1:] @ columns[1:]

    def refined(self, changes: Floats) -> "Sinusoid":
        """Take a step of Gauss and Newton's method in the frequency."""
        _, a, b, a_slope, b_slope = self._regression(changes)[1].tolist()
        turn = (b * a_slope - a * b_slope) / (a * a + b * b or 1)
        return Sinusoid(self.angle + max(-math.pi, min(turn, math.pi)) / len(changes))

    def _regression(self, changes: Floats) -> tuple[Floats, Floats]:
        n = len(changes)
        t = np.arange(n) - (n - 1) / 2
        waves = np.array([np.cos(self.angle * t), np.sin(self.angle * t)])
        columns = np.vstack([np.ones(n), waves, waves * (t / n)])
        weights = np.linalg.lstsq(columns @ columns.T, columns @ changes, rcond=None)[0]
        return columns, np.asarray(weights, np.float64)


class Line:
    parameters = 1

    def fitted(self, changes: Floats) -> Floats:
        levels = np.append(0, changes.cumsum())
        t = np.arange(len(levels)) - len(changes) / 2
        return np.full(len(changes), t @ levels / (t @ t))


Pattern: TypeAlias = Season | Sinusoid | Line


def without_patterns(x: Floats, most_parameters: int) -> tuple[Floats, int]:
    """Return the rows of x less their patterns, and how many parameters each row has lost.

    A pattern that one row shows is taken from all, so that their linear relations are kept.
    """
    x, used = x.copy(), 0
    for row in x if x.shape[1] >= _FEWEST_VALUES else ():
        for _ in range(_MOST_PATTERNS):
            pattern = _best_pattern(row, most_parameters - used)
            if pattern is None:
                break
            for other in x:
                other[:] = _less(other, pattern)
            used += pattern.parameters
    return x, used


def _less(x: Floats, pattern: Pattern) -> Floats:
    rest: Floats = x - np.append(0, pattern.fitted(np.diff(x)).cumsum())
    return rest


def _best_pattern(x: Floats, room: int) -> Pattern | None:
    """Return the pattern that most helps an autoregression to predict x, if any does."""
    n, changes = len(x), np.diff(x)
    if not changes.std() > LEAST_SHARE:
        return None
    candidates = list(_suspects(changes))
    if abs(np.corrcoef(x, np.arange(n))[0, 1]) > _PLAIN_TREND:
        candidates.append(Line())
    candidates = [pattern for pattern in candidates if pattern.parameters <= room]
    if not candidates:
        return None

    def criterion(pattern: Pattern) -> float:
        rest, count = _less(x, pattern), pattern.parameters
        if not rest.std() > LEAST_SHARE:
            return -math.inf
        # AIC, and the price of having searched about n periods or frequencies.
        penalty = count - n * math.log1p(-count / n) + 2 * math.log(n)
        penalty += _SPURIOUS_TREND if isinstance(pattern, Line) else 0
        return seasonal_burg(rest, _HIGHEST_ORDER).aic + penalty

    scores = list(map(criterion, candidates))
    best = int(np.argmin(scores))
    return candidates[best] if scores[best] < seasonal_burg(x, _HIGHEST_ORDER).aic else None


def _suspects(changes: Floats) -> Iterator[Pattern]:
    n, changes = len(changes), changes - changes.mean()

    # Half the mean square of differences across whole cycles is the variance about a pattern.
    squares = np.append(0, (changes**2).cumsum())
    by_lag = squares[:0:-1] + squares[-1] - squares[:-1] - 2 * lag_products(changes)
    periods = np.arange(2, (n + 1) // 2 + 1)
    sums, pairs = np.zeros((2, len(periods)))
    for cycles in range(1, _MOST_CYCLES + 1):
        lags = cycles * periods[: max((n - 1) // cycles - 1, 0)]
        sums[: len(lags)] += by_lag[lags]
        pairs[: len(lags)] += n - lags
    shares = np.maximum(sums / (2 * pairs) / changes.var(), LEAST_SHARE)
    scores = np.log(shares) + periods / n
    if scores.min() < -2 * math.log(n) / n:
        yield Season(int(periods[scores.argmin()]))

    power = np.abs(np.fft.rfft(changes * np.hanning(n))) ** 2
    around = sliding_window_view(np.pad(power, _NEIGHBOURS, "reflect"), 2 * _NEIGHBOURS + 1)
    # The largest of n ordinates is about log n times their mean, and the median is log 2 times it.
    stands_out = power > 2 * math.log(n) / math.log(2) * np.median(around, axis=1)
    if stands_out[2:].any():
        peak = 2 + int((power * stands_out)[2:].argmax())
        sinusoid = Sinusoid(2 * math.pi * peak / n)
        for _ in range(_NEWTON_STEPS):
            sinusoid = sinusoid.refined(changes)
        yield sinusoid
