"""Whether two fits, which keep no data, are of the same values in the same order."""

import numpy as np
from numpy.typing import NDArray

from wold._arima.records import FitArrays

# Values may cancel in their sum, and their own size is not kept. This share of sigma covers each
# one's rounding unless the series varies some hundred million times more than its innovations.
_ROUNDING_PER_VALUE = 1e-8


def samples_differ(one: FitArrays, other: FitArrays) -> NDArray[np.bool_]:
    """Return for each series whether the two fits are known to be of different values.

    The fingerprint is exact and depends on the order, but it reads only part of a long series, and
    format 1 has none. The sum covers every value, but its rounding depends on the processor.
    """
    with np.errstate(over="ignore", invalid="ignore"):
        rounding = np.finfo(float).eps * np.abs(one.sample_sum)
        rounding += _ROUNDING_PER_VALUE * np.maximum(one.sigma, other.sigma)
        differ = np.abs(one.sample_sum - other.sample_sum) > one.nobs * rounding
    if one.fingerprint is not None and other.fingerprint is not None:
        differ |= one.fingerprint != other.fingerprint
    return np.asarray(differ)
