"""Bartlett's formula for the covariances of sample autocorrelations."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from wold._arima import Arima
from wold._base import arguments, limits, threads
from wold._base.status import Status, report
from wold._base.types import Floats
from wold._binding import core
from wold._second_order.sequences import read_sequences

_BLOCK = 1 << 20  # numbers held at once
_NEGLIGIBLE = 1e-7  # a smaller autocorrelation is dropped: it adds only its square to the sums
_MOST_TERMS = 1 << 20


def bartlett_covariance(acf: Any, nlags: int, *, axis: int = -1) -> Floats:
    """Return n times the covariance of the sample autocorrelations at lags 1 to `nlags`.

    In large samples from a linear process, entry ``[i - 1, j - 1]`` is the sum over k >= 1 of
    ``u(k, i) * u(k, j)``, where::

        u(k, i) = acf[k + i] + acf[|k - i|] - 2 * acf[i] * acf[k]

    Parameters
    ----------
    acf : array_like, shape (lags,) or (series, lags)
        The process's autocorrelations from lag 0. Later ones are taken as 0, so give them until
        they have died out, however small `nlags` is.
    nlags : int
        The size of the matrix.
    axis : int, default -1
        The axis of the lags.

    Returns
    -------
    ndarray, shape (nlags, nlags) or (series, nlags, nlags)

    Examples
    --------
    >>> import wold
    >>> wold.bartlett_covariance([1, 0.4], 3).diagonal()
    array([0.6224, 1.32  , 1.32  ])
    """
    nlags = arguments.integer("nlags", nlags, most=limits.BARTLETT_LAGS)
    panel, sequences, status = read_sequences("acf", acf, axis)
    limits.require_room(
        f"nlags={nlags} for {len(sequences):,} sequences", 2 * len(sequences) * nlags**2
    )
    wrong = (np.abs(sequences[:, 0] - 1) > _NEGLIGIBLE) | (np.abs(sequences) > 1 + _NEGLIGIBLE).any(
        axis=1
    )
    if wrong.any():
        found = np.array2string(sequences[wrong.argmax()], threshold=6)
        raise ValueError(
            f"acf must be 1 at lag 0 and lie between -1 and 1, but is {found}; "
            "divide autocovariances by the first of them"
        )
    details = {Status.MISSING: "acf holds NaN"}
    report(status, single=panel._single, names=panel.names, details=details)
    covariance = np.zeros((len(sequences), nlags, nlags))
    for terms in _terms(np.pad(sequences, [(0, 0), (0, 2 * nlags)]), nlags):
        covariance += terms.swapaxes(1, 2) @ terms
    return covariance[0] if panel._single else covariance


def model_moments(model: Arima, nlags: int) -> tuple[Floats, Floats]:
    """Return each model's acf from lag 0, and n times the variance of its estimate."""
    acf, variances = np.zeros((2, len(model), nlags + 1))
    count = 2 * (sum(model._degrees) + nlags + 32)
    pending = np.arange(len(model))
    while pending.size:
        unfinished = []
        for block in np.array_split(pending, min(pending.size, pending.size * count // _BLOCK + 1)):
            long_acf = _acf_of(model[block], count + nlags)
            too_long = (np.abs(long_acf[:, count // 2 :]) > _NEGLIGIBLE).any(axis=1)
            too_long &= count < _MOST_TERMS
            unfinished.append(block[too_long])
            acf[block] = long_acf[:, : nlags + 1]
            for terms in _terms(long_acf[~too_long], nlags):
                variances[block[~too_long], 1:] += np.einsum("ski,ski->si", terms, terms)
        pending, count = np.concatenate(unfinished), 4 * count
    return acf, variances


def _acf_of(model: Arima, size: int) -> Floats:
    covariances: Floats = np.full((len(model), size), np.nan)
    threads.run(core.Acovf(model._arrays.status.copy(), model._models, covariances))
    return covariances / covariances[:, :1]


def _terms(acf: Floats, nlags: int) -> Iterator[Floats]:
    """Yield u(k, i) as (series, k, i), in blocks of k, for as long as `acf` reaches k + nlags."""
    i, stop = np.arange(1, nlags + 1), acf.shape[1] - nlags
    step = _BLOCK // max(len(acf) * nlags, 1) + 1
    for start in range(1, stop, step):
        k = np.arange(start, min(start + step, stop))[:, None]
        yield acf[:, k + i] + acf[:, abs(k - i)] - 2 * acf[:, None, i] * acf[:, k]
