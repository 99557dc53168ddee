"""Kolmogorov's formula on a smoothed spectrum: Janacek (1973), chapter 7."""

import math
from typing import NamedTuple

import numpy as np

from wold._base import arguments
from wold._base.status import Status
from wold._base.types import Floats
from wold._panel.lengths import by_length
from wold._predictability.log_periodogram import LogPeriodogram
from wold._second_order.windows import default_lags, lag_window, read_window_lags
from wold.distributions._gamma_sum import GammaSum

_WINDOWS = ("parzen", "bartlett")  # those whose spectrum is sure to have a logarithm


class Smoothing(NamedTuple):
    """The user's choice of window."""

    window: str
    lags: int | None

    @property
    def fewest_values(self) -> int:
        return 2 * (self.lags or 0)

    def design(self, n: int) -> tuple[Floats, int, float]:
        """Return the weights, how many estimates fit a bandwidth apart, and their gamma shape."""
        window = lag_window(self.window, self.lags or min(default_lags(n), n // 2), n)
        return window.weights, max(1, int(0.5 / window.bandwidth)), window.df(n) / 2


def read_smoothing(window: str | None, lags: int | None) -> Smoothing | None:
    if window is None:
        if lags is not None:
            raise ValueError(f"lags={lags!r} belongs to the lag-window form; add window='parzen'")
        return None
    return Smoothing(arguments.choice("window", window, _WINDOWS), read_window_lags(lags))


def log_variance(smoothing: Smoothing, found: LogPeriodogram, centred: bool) -> Floats:
    """Return the mean log spectrum at the middles of equal bands, less the bias of a log gamma."""
    from scipy.special import digamma  # noqa: PLC0415 (loads on first use)

    log = found.mean_log.copy()
    for n, rows, power in found.blocks():
        weights, count, _ = smoothing.design(n)
        if centred:
            # Removing the mean zeroed the ordinate at frequency 0, so its neighbour stands in.
            power[:, 0] = power[:, 1]
        terms = np.fft.irfft(power, n)[:, : len(weights)] * weights
        terms[:, 1:] *= 2
        # The frequencies (2 j + 1) / (4 count), from a transform long enough to hold every lag.
        stride = math.ceil(len(weights) / (4 * count))
        spectrum = np.fft.rfft(terms, 4 * count * stride).real[:, stride :: 2 * stride]
        # A spectrum below this level cannot be told from rounding error.
        floor = np.finfo(float).eps * terms[:, :1]
        log[rows] = np.log(np.maximum(spectrum, floor)).mean(axis=1)
    for n, rows in by_length(found.residual_count, found.status == Status.OK):
        _, _, shape = smoothing.design(n)
        log[rows] += math.log(shape) - digamma(shape)
    return log


def error_law(smoothing: Smoothing, n: int) -> GammaSum:
    """Return the law of the error if the estimates were independent gamma variables."""
    _, count, shape = smoothing.design(n)
    return GammaSum([(count, 1 / count, shape)])
