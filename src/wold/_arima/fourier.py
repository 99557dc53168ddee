"""`fourier_terms`."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wold._base import arguments, limits
from wold._base.types import Floats


def fourier_terms(steps: int | ArrayLike, period: ArrayLike, harmonics: ArrayLike) -> Floats:
    """Return sines and cosines to use as regressors for one or more seasons.

    Parameters
    ----------
    steps : int or array_like
        The positions t in time; an integer n stands for 0 to n - 1. After n values, the next h are
        ``range(n, n + h)``.
    period : float or list of float
        The length of each season, which need not be whole.
    harmonics : int or list of int
        How many harmonics of each, at most half the period.

    Returns
    -------
    ndarray, shape (steps, terms)
        ``sin(2 pi k t / period)`` and then the cosine, for each period and k = 1, 2, ... A
        frequency that an earlier period gave is left out, and so is the sine at 1/2, which is 0.

    Examples
    --------
    >>> from wold import fourier_terms
    >>> fourier_terms(1000, [24, 168], [3, 2]).shape
    (1000, 10)
    >>> fourier_terms([1], 4, 2).round(9)
    array([[ 1.,  0., -1.]])
    """
    periods = np.atleast_1d(arguments.finite_array("period", period))
    counts: Any = [harmonics] * len(periods) if np.ndim(harmonics) == 0 else harmonics
    if periods.ndim != 1 or len(counts) != len(periods) or (periods < 2).any():
        raise ValueError(
            "each period must be at least 2, and harmonics one number or one for each period; "
            f"but period={period!r} and harmonics={harmonics!r}"
        )
    seasons = [
        (length, arguments.integer(f"harmonics for period {length:g}", n, most=int(length // 2)))
        for length, n in zip(periods.tolist(), counts, strict=True)
    ]
    total = sum(count for _, count in seasons)
    t = _positions(steps, 2 * arguments.integer("harmonics in all", total, most=limits.HARMONICS))
    columns, frequencies = [], set()
    for length, count in seasons:
        for k in range(1, count + 1):
            if (frequency := round(k / length, 14)) not in frequencies:
                frequencies.add(frequency)
                angle = 2 * np.pi / length * (k * t % length)
                columns += [np.sin(angle), np.cos(angle)] if 2 * k < length else [np.cos(angle)]
    return np.column_stack(columns) if columns else np.empty((len(t), 0))


def _positions(steps: Any, terms: int) -> Floats:
    if not isinstance(steps, range) and np.ndim(steps) == 0:
        steps = range(arguments.integer("steps", steps))
    if isinstance(steps, range):
        count = (steps.stop - steps.start) // steps.step
        limits.require_room(f"{terms:,} terms for {count:,} steps", count * (terms + 1))
        return np.arange(steps.start, steps.stop, steps.step, dtype=np.float64)
    t = arguments.finite_array("steps", steps)
    if t.ndim != 1:
        raise ValueError(f"steps must be a count or a list of positions, but has shape {t.shape}")
    limits.require_room(f"{terms:,} terms for {t.size:,} steps", t.size * terms)
    return t
