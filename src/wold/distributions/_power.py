"""The power of the split-sample test of white noise."""

import math
import reprlib
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from wold._base import arguments, limits
from wold._base.types import Floats
from wold._results.field_types import FloatOrArray
from wold.distributions._gamma_sum import GammaSum
from wold.distributions._segments import DEFAULT_RATIO, NEEDS, read_split
from wold.distributions._statistics import mean_log_term, split_sample


def split_sample_power(
    model: Any,
    n: int,
    alpha: ArrayLike = 0.05,
    *,
    gap: int = 0,
    ratio: float = DEFAULT_RATIO,
) -> FloatOrArray:
    """Return the probability that the split-sample test rejects white noise for a model's series.

    The statistic is ``delta - log(s2)`` and a constant. Here delta is taken to err as it does for
    white noise, about the mean logarithm of the expected periodogram, and s2 to be an independent
    gamma variable with its exact mean and variance. For white noise the power is exactly `alpha`.

    Parameters
    ----------
    model : Arima
        A stationary model, or a batch of them.
    n : int
        The length of the whole series.
    alpha : float or array_like, default 0.05
        The level of the test.
    gap : int, default 0
        How many values are left out between the two segments, as in `wold.white_noise_test`.
    ratio : float, default 1.6
        The length of the first segment over that of the second, likewise.

    Returns
    -------
    float or ndarray
        Shaped as `alpha`, after a leading axis for a batch of models. A model without
        coefficients or without variance gets NaN.

    Examples
    --------
    >>> import wold
    >>> wold.distributions.split_sample_power(wold.Arima(ar=[0.5]), 256, [0.01, 0.05]).round(2)
    array([0.18, 0.38])
    """
    if not hasattr(model, "acovf"):
        raise TypeError(
            f"model must be an Arima, such as a fit's .model, but is {reprlib.repr(model)}"
        )
    if np.any(getattr(model, "d", 0)) or np.any(getattr(model, "D", 0)):
        raise ValueError("model must be stationary, but has differences; give it without them")
    n = arguments.integer("n", n, most=limits.POWER_LENGTH)
    n_spectrum, n_variance, too_short = read_split(gap, ratio).lengths(n)
    if too_short:
        raise ValueError(
            f"the test needs {NEEDS}, but n={n} is too short for that with gap={gap} and "
            f"ratio={ratio}"
        )
    levels = arguments.finite_array("alpha", alpha)
    for level in levels.flat:
        arguments.probability("alpha", level)
    critical = split_sample(n_spectrum, n_variance).ppf(levels)

    acovf = model.acovf(max(n_spectrum, n_variance) - 1)
    power = np.full(acovf.shape[:-1] + levels.shape, np.nan)
    for index in np.ndindex(acovf.shape[:-1]):
        if acovf[index][0] > 0:
            acf = acovf[index] / acovf[index][0]
            power[index] = _alternative(acf[:n_spectrum], acf[:n_variance]).cdf(critical)
    return cast("FloatOrArray", power[()])


def _alternative(first: Floats, second: Floats) -> GammaSum:
    """Return the statistic's law, from the autocorrelations at the lags within each segment."""
    from scipy.special import psi  # noqa: PLC0415 (loads on first use)

    mean, variance = _moments_of_variance(second)
    shape, white_shape = mean**2 / variance, (len(second) - 1) / 2
    mean_log = math.log(mean / shape) + psi(shape)
    shift = _mean_log_ordinate(first) - mean_log + psi(white_shape) - math.log(white_shape)
    return GammaSum([mean_log_term(len(first)), (1, -1, shape)], float(shift))


def _mean_log_ordinate(acf: Floats) -> float:
    """Return the mean logarithm of the expected interior ordinates, which include leakage."""
    n = len(acf)
    expected = 2 * np.fft.rfft(acf * (1 - np.arange(n) / n)).real[1 : (n + 1) // 2] - 1
    return float(np.log(np.maximum(expected, np.finfo(float).eps)).mean())


def _moments_of_variance(acf: Floats) -> tuple[float, float]:
    """Return the mean and variance of s2: ``tr(C R)`` and ``2 tr(C R C R)``, rescaled.

    C takes out the sample mean, so a constant may be taken from the correlations R. Without it,
    the traces would cancel near a unit root.
    """
    n = len(acf)
    pairs = np.append(n, 2 * np.arange(n - 1, 0, -1))  # how many entries of R each lag has
    centred = acf - pairs @ acf / n**2
    partial = np.cumsum(centred)
    row_sums = partial + partial[::-1] - centred[0]
    squares = pairs @ centred**2 - 2 * row_sums @ row_sums / n
    return float(n * centred[0] / (n - 1)), float(2 * squares / (n - 1) ** 2)
