"""Tables of percentage points."""

import reprlib
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wold._base import arguments, limits
from wold._base.choices import TABLE_METHODS
from wold._base.types import Floats
from wold.distributions._gamma_sum import GammaSum
from wold.distributions._statistics import (
    cepstrum_error,
    davis_jones,
    log_variance_error,
    split_sample,
)

_STATISTICS: dict[str, Callable[..., GammaSum]] = {
    "log_variance_error": log_variance_error,
    "log_variance_error_ends": lambda n: log_variance_error(n, ends=True),
    "davis_jones": davis_jones,
    "split_sample": lambda n, *other: split_sample(n, *(other or [n])),
    "cepstrum_error": lambda n, *lag: cepstrum_error(n, *(lag or [1])),
}


def table(
    statistic: str | Callable[..., GammaSum],
    sizes: int | Iterable[Any],
    probabilities: ArrayLike,
    method: str = "exact",
) -> Floats:
    """Compute a statistic's percentage points: ``law(size).ppf(probability)`` for every pair.

    Parameters
    ----------
    statistic : str or callable
        "log_variance_error", "log_variance_error_ends", "davis_jones", "split_sample" or
        "cepstrum_error"; or a function from a size to an exact law, such as one of those.
    sizes : sequence of int or of tuple
        Lengths of series, or tuples of the law's arguments. For `split_sample` a lone length is
        that of each segment, and for `cepstrum_error` it means lag 1.
    probabilities : array_like
        Probabilities of the lower tail, from 0 to 1.
    method : {"exact", "saddlepoint", "pearson", "edgeworth", "normal"}, default "exact"

    Returns
    -------
    ndarray, shape (sizes, probabilities)

    Examples
    --------
    >>> from wold.distributions import table
    >>> table("davis_jones", [32, 128, 1000], [0.5, 0.95]).round(4)
    array([[0.5193, 0.9117],
           [0.5635, 0.7439],
           [0.5755, 0.6365]])
    """
    if statistic in (split_sample, cepstrum_error):
        statistic = statistic.__name__
    if not callable(statistic):
        statistic = _STATISTICS[arguments.choice("statistic", statistic, tuple(_STATISTICS))]
    method = arguments.choice("method", method, TABLE_METHODS)
    levels = np.atleast_1d(arguments.finite_array("probabilities", probabilities))
    if levels.ndim != 1 or ((levels < 0) | (levels > 1)).any():
        raise ValueError(
            f"probabilities must be a list of numbers from 0 to 1, but is "
            f"{reprlib.repr(probabilities)}"
        )
    arguments.integer("the number of probabilities", levels.size, most=limits.TABLE_PROBABILITIES)
    if len(sizes := _listed(sizes)) > limits.TABLE_SIZES:
        raise ValueError(f"sizes may hold at most {limits.TABLE_SIZES:,} entries, but has more")
    laws = [statistic(*_listed(size)) for size in sizes]
    rows = [(law if method == "exact" else getattr(law, method)()).ppf(levels) for law in laws]
    return np.reshape(rows, (len(rows), len(levels)))


def _listed(value: Any) -> list[Any]:
    """Read no further than shows that there are too many."""
    if not np.iterable(value) or isinstance(value, str):
        return [value]
    return list(islice(value, limits.TABLE_SIZES + 1))
