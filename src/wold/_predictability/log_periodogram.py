"""The mean log periodogram of each series, on which Kolmogorov's formula rests."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wold._base import arguments, limits, threads
from wold._base.status import Status, has_result
from wold._base.types import Codes, Floats, Integers
from wold._binding import core
from wold._panel import Panel
from wold._panel.buffer import initial_status, series_of, spans
from wold._panel.lengths import by_length

ROUNDING = 4 * float(np.finfo(float).eps)  # the error of a value, in units of its series' scale
_CHOSEN = -1  # in place of an order: the C core chooses the filter
_PILOT_ORDER = 4  # of the autoregression that it then tries first
# Cycles that differ by less than this share of the standard deviation count as exact repeats.
# It is far above ROUNDING because a computed sin(w t) inherits the rounding error of w t.
_REPEAT_TOLERANCE = 1e-10
_DAVIS_JONES_VARIANCE = np.pi**2 / 6 - 1  # of log mean - mean log, times the ordinates' number
_MOST_STANDARD_ERRORS = 2
_VALUES_PER_BLOCK = 1 << 16  # a block and its transform stay in the cache


class LogPeriodogram(NamedTuple):
    """The periodogram I of each series' residuals. Powers are in units of ``scale**2``.

    With status CONSTANT `mean_log` is -inf, and with no result all the figures are NaN.
    """

    status: Codes
    n: Integers
    residual_count: Integers  # a seasonal difference leaves fewer than n
    filter_cepstrum: Floats  # (series, lags): what prewhitening took from the series' cepstrum
    scale: Floats
    variance: Floats  # of the series itself
    mean_log: Floats  # over the ordinates strictly between the frequencies 0 and 1/2
    mean_ordinate: Floats  # likewise
    largest: Floats  # likewise
    log_variance: Floats  # Kolmogorov's estimate
    first: Floats  # I at the frequency 0
    last: Floats  # and at the highest one
    starts: Integers | None
    power: Floats | None
    residuals: Floats | None  # laid out as the panel's values, each series' from its offset on

    def blocks(self) -> Iterator[tuple[int, Integers, Floats]]:
        """Yield a length, positions of OK series that have it, and a copy of their ordinates."""
        assert self.starts is not None
        assert self.power is not None
        for n, rows in by_length(self.n, self.status == Status.OK, _VALUES_PER_BLOCK):
            windows = np.lib.stride_tricks.sliding_window_view(self.power, n // 2 + 1)
            yield n, rows, windows[self.starts[rows]]


def burg_order(prewhiten: bool | int) -> int:
    if isinstance(prewhiten, (bool, np.bool_)):
        return _CHOSEN if prewhiten else 0
    return arguments.integer(
        "prewhiten, if not True or False,", prewhiten, most=limits.PREWHITENING_ORDER
    )


def fewest_values(order: int) -> int:
    return 2 * (_PILOT_ORDER if order == _CHOSEN else order) + 3


def log_periodogram(
    panel: Panel,
    workers: int,
    progress: bool,
    *,
    order: int = 0,
    mean: Floats | None = None,
    fewest: int = 0,
    cepstrum_lags: int = 0,
    keep_ordinates: bool = False,
    keep_residuals: bool = False,
) -> LogPeriodogram:
    """Prewhiten as `order` from `burg_order` says, and summarise the periodogram."""
    count = len(panel)
    begin, end = spans(panel)
    n = end - begin
    starts = power = None
    if keep_ordinates:
        sizes = n // 2 + 1
        starts, power = np.cumsum(sizes) - sizes, np.empty(sizes.sum())
    status = initial_status(panel)
    summary, cepstrum = np.empty((count, 8)), np.zeros((count, cepstrum_lags))
    residuals = np.zeros(panel.values.size) if keep_residuals else None
    mean = np.full(count, np.nan) if mean is None else mean
    task = core.LogPeriodogram(
        status, series_of(panel), order, mean, summary, cepstrum, starts, power, residuals
    )
    threads.run(task, workers, progress)

    status[(n < fewest) & has_result(status)] = Status.TOO_SHORT
    summary[~has_result(status)] = np.nan
    scale, variance, mean_log, mean_ordinate, largest, first, last, kept = summary.T
    if order:
        # The filter's start-up breaks an exact repetition, and so hides its zero ordinates.
        tolerance = scale * (ROUNDING + _REPEAT_TOLERANCE * np.sqrt(variance))
        for length, rows in by_length(n, status == Status.OK):
            repeats = _repeating(
                panel.values, panel.offsets[rows] + begin[rows], length, tolerance[rows]
            )
            status[rows[repeats]], mean_log[rows[repeats]] = Status.CONSTANT, -np.inf
    residual_count = np.where(has_result(status), kept, n).astype(np.int64)
    log_variance = mean_log + np.euler_gamma  # the log of an exponential has the mean -gamma
    if order == _CHOSEN:
        log_variance = np.minimum(
            log_variance, _highest_log_variance(mean_ordinate, residual_count)
        )
    return LogPeriodogram(
        status=status,
        n=n,
        residual_count=residual_count,
        filter_cepstrum=cepstrum,
        scale=scale,
        variance=variance,
        mean_log=mean_log,
        mean_ordinate=mean_ordinate,
        largest=largest,
        log_variance=log_variance,
        first=first,
        last=last,
        starts=starts,
        power=power,
        residuals=residuals,
    )


def in_own_units(log: Floats, scale: Floats) -> tuple[Floats, Floats]:
    """Return a variance and its logarithm, given that logarithm in units of ``scale**2``."""
    return rescale(np.exp(log), scale), log + 2 * np.log(scale)


def rescale(power: Floats, scale: Floats) -> Floats:
    with np.errstate(over="ignore", under="ignore"):
        return power * scale * scale


def log_ratio_of_squares(scale: Floats, other: Floats) -> Floats:
    """Return ``log((scale / other)**2)`` for powers of two, in which the units cancel exactly."""
    return np.asarray(np.log(4) * (np.frexp(scale)[1] - np.frexp(other)[1]))


def _highest_log_variance(mean_ordinate: Floats, n: Integers) -> Floats:
    """Return the residuals' log mean square, and what chance can add to it in the estimate.

    No innovation variance is above that mean square. But a few large residuals have an even
    periodogram, to which Euler's constant wrongly adds up to 78%.
    """
    error = np.sqrt(_DAVIS_JONES_VARIANCE / np.maximum((n - 1) // 2, 1))
    with np.errstate(divide="ignore"):
        return np.asarray(np.log(mean_ordinate) + _MOST_STANDARD_ERRORS * error)


def _repeating(values: Floats, starts: Integers, n: int, tolerance: Floats) -> Integers:
    """Return which of the series of n values at `starts` are two or more whole cycles."""
    found = []
    for cycles in _prime_factors(n):
        period = n // cycles
        left, done = np.arange(len(starts)), 0
        # Most series differ within a few values, so the stretch compared grows gradually.
        while left.size and done < n - period:
            stop = min(4 * done + 1, n - period)
            at = starts[left, None] + np.arange(done, stop)
            change = np.abs(values[at + period] / 2 - values[at] / 2).max(axis=1)
            left, done = left[change <= tolerance[left] / 2], stop
        found.append(left)
    return np.concatenate(found)


def _prime_factors(n: int) -> Iterator[int]:
    factor = 2
    while factor * factor <= n:
        if n % factor == 0:
            yield factor
            while n % factor == 0:
                n //= factor
        factor += 1
    if n > 1:
        yield n
