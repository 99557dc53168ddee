"""What a kind of fit hands to `compare`, and the checks that the kinds share.

To make a new kind of fit comparable, let it inherit from `Comparable`.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._base.status import has_result
from wold._base.types import Floats, Integers
from wold._results.base import AnyResult, Labels, require_same_names


class Evidence(NamedTuple):
    """The test statistic of each series, which is chi-squared on `df` degrees of freedom."""

    labels: Labels
    statistic: Floats
    df: int
    # Whether both fits optimise what the statistic compares, so that it cannot be negative.
    optimised: bool = True


class Comparable:
    """A fit that `compare` accepts."""

    def _evidence_against(self, restricted: object) -> Evidence | None:
        """Test `restricted` against this fuller fit; return None if it is of another kind.

        Raise `ValueError` if the two are not nested, or are of different samples.
        """
        raise NotImplementedError


def whittle_statistic(
    log_ratio: Floats, n: Integers | int, coefficients: int, dimension: int
) -> Floats:
    """Return Whittle's psi squared from the log of the ratio of total prediction variances."""
    with np.errstate(invalid="ignore"):  # a constant series has an infinite ratio
        statistic: Floats = (n - coefficients / dimension) * log_ratio
    return statistic


def extra_parameters(restricted: int, full: int) -> int:
    if full <= restricted:
        hint = "; did you mean compare(restricted, full), the smaller first?"
        raise ValueError(
            f"the fits are not nested: the full one must have more parameters, but it has {full} "
            f"and the restricted one {restricted}{hint if full < restricted else ''}"
        )
    return int(full - restricted)


def common_labels(restricted: AnyResult, full: AnyResult) -> Labels:
    if len(restricted) != len(full):
        raise ValueError(
            f"the fits are of different samples, with {len(restricted):,} and {len(full):,} series"
        )
    require_same_names(restricted.names, full.names, "the restricted and the full fit")
    return full._labels._replace(names=full.names or restricted.names)


def require_same_samples(restricted: AnyResult, full: AnyResult, differ: NDArray[np.bool_]) -> None:
    """Refuse fits of different samples. `differ` marks the series whose values differ."""
    small, large = restricted._arrays, full._arrays
    fitted = has_result(small.status) & has_result(large.status)
    wrong = np.flatnonzero(fitted & (differ | (small.nobs != large.nobs)))
    if wrong.size:
        at = wrong[0]
        lengths = small.nobs[at], large.nobs[at]
        how = "the values differ"
        if lengths[0] != lengths[1]:
            how = "they have {:,} and {:,} values".format(*lengths)
        where = "" if full._labels.single else f" for the series at position {at}"
        raise ValueError(f"the fits are of different samples: {how}{where}")
