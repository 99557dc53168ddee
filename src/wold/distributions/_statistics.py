"""The exact laws of Janacek's statistics for Gaussian white noise.

A series of n values has ``m = (n - 1) // 2`` periodogram ordinates strictly between the
frequencies 0 and 1/2, and they are independent exponential variables.
"""

import math
from functools import lru_cache

import numpy as np

from wold._base import arguments, limits
from wold.distributions._davis_jones import DavisJones
from wold.distributions._gamma_sum import GammaSum
from wold.distributions._segments import FEWEST_FOR_SPECTRUM, FEWEST_FOR_VARIANCE

# A law keeps the pieces of its tails that it has computed.
_remembered = lru_cache(maxsize=1024)


def log_variance_error(n: int, ends: bool = False) -> GammaSum:
    """Return the law of the estimated log innovation variance less the true one.

    The estimate is ``mean(log(I)) + euler_gamma`` over the m interior periodogram ordinates, so
    the error is the mean of m logarithms of exponential variables, centred.

    Parameters
    ----------
    n : int
        The length of the series: at least 3, or with `ends` at least 1.
    ends : bool, default False
        Whether the mean is over all n ordinates, with those at frequencies 0 and 1/2.

    Returns
    -------
    law
        An exact law, as `wold.distributions` describes.

    Examples
    --------
    >>> from wold.distributions import log_variance_error
    >>> log_variance_error(128).ppf([0.025, 0.975]).round(4)
    array([-0.3276,  0.3057])
    """
    ends = arguments.flag("ends", ends)
    return _log_variance_error(_length("n", n, 1 if ends else 3), ends)


def davis_jones(n: int) -> GammaSum:
    """Return the law of ``log(mean(I)) - mean(log(I))`` over the interior periodogram ordinates.

    It is never negative. Large values speak against white noise.

    Parameters
    ----------
    n : int
        The length of the series, at least 5.

    Returns
    -------
    law
        An exact law, as `wold.distributions` describes.

    Examples
    --------
    >>> from wold.distributions import davis_jones
    >>> print(f"{davis_jones(128).sf(0.7439):.4f}")
    0.0500
    """
    return _davis_jones(_length("n", n, 5))


def split_sample(n_spectrum: int, n_variance: int) -> GammaSum:
    """Return the law of the split-sample statistic, ``delta - log(s2) + digamma(a) - log(a)``.

    Here delta is the log innovation variance estimated from one segment of the series, s2 is the
    unbiased variance of another, and ``a = (n_variance - 1) / 2``. The mean is 0. Small values
    speak against white noise.

    Parameters
    ----------
    n_spectrum : int
        The length of the segment that gives delta, at least 3.
    n_variance : int
        The length of the segment that gives s2, at least 2.

    Returns
    -------
    law
        An exact law, as `wold.distributions` describes.

    Examples
    --------
    >>> from wold.distributions import split_sample
    >>> print(f"{split_sample(128, 128).ppf(0.05):.4f}")
    -0.3393
    """
    return _split_sample(
        _length("n_spectrum", n_spectrum, FEWEST_FOR_SPECTRUM),
        _length("n_variance", n_variance, FEWEST_FOR_VARIANCE),
    )


def cepstrum_error(n: int, lag: int) -> GammaSum:
    """Return the law of an estimated cepstral coefficient less the true one.

    The estimate is ``mean((log(I) - mean(log(I))) * cos(2 pi f lag))`` over the interior
    periodogram ordinates.

    Parameters
    ----------
    n : int
        The length of the series, at least 5.
    lag : int
        From 0 to ``n // 2``. The coefficient at lag 0 is the log innovation variance, so there
        the law is ``log_variance_error(n)``.

    Returns
    -------
    law
        An exact law, as `wold.distributions` describes.

    Examples
    --------
    >>> from wold.distributions import cepstrum_error
    >>> print(f"{cepstrum_error(256, 1).std():.4f}")
    0.0802
    """
    n = _length("n", n, 5)
    lag = arguments.integer("lag", lag, most=n // 2)
    if (n, lag) == (6, 2):
        raise ValueError("with n=6 the estimate at lag 2 is always 0, since its cosines are equal")
    return _cepstrum_error(n, lag) if lag else log_variance_error(n)


def mean_log_term(n: int) -> tuple[float, float, float]:
    """Return the (count, weight, shape) of the mean logarithm of the interior ordinates."""
    m = (n - 1) // 2
    return m, 1 / m, 1


def _length(name: str, value: int, least: int) -> int:
    return arguments.integer(name, value, least, limits.LAW_LENGTH)


@_remembered
def _log_variance_error(n: int, ends: bool) -> GammaSum:
    if not ends:
        return GammaSum([mean_log_term(n)], name=f"log_variance_error({n})")
    m = (n - 1) // 2
    terms = [(m, 2 / n, 1), (n - 2 * m, 1 / n, 0.5)]
    return GammaSum(terms, name=f"log_variance_error({n}, ends=True)")


@_remembered
def _davis_jones(n: int) -> GammaSum:
    return DavisJones((n - 1) // 2, name=f"davis_jones({n})")


@_remembered
def _split_sample(n_spectrum: int, n_variance: int) -> GammaSum:
    terms = [mean_log_term(n_spectrum), (1, -1, (n_variance - 1) / 2)]
    return GammaSum(terms, name=f"split_sample({n_spectrum}, {n_variance})")


@_remembered
def _cepstrum_error(n: int, lag: int) -> GammaSum:
    # Over all n frequencies, lag * f goes evenly round the circle. The interior ones are half of
    # those that remain without the frequencies 0 and 1/2.
    # A mean over fewer angles is the same to rounding, wherever the probability fits in a double.
    # The longer the series, the farther that is from a pole and the fewer are enough.
    enough = 256 if n < 2**11 else 64 if n < 2**15 else 32
    angles = min(n // math.gcd(n, lag), enough)
    around = np.arange(angles)
    counts = np.bincount(np.minimum(around, angles - around)) * n / (2 * angles)
    counts[0] -= 0.5
    if n % 2 == 0:
        counts[-1 if lag % 2 else 0] -= 0.5
    cosines = np.cos(2 * np.pi * np.arange(len(counts)) / angles)
    m = (n - 1) // 2
    weights = (cosines - counts @ cosines / m) / m
    terms = np.column_stack([counts, weights, np.ones_like(counts)])
    return GammaSum(terms, name=f"cepstrum_error({n}, {lag})")
