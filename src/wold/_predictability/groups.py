"""Work that depends on a series' length is done once for each length."""

from collections.abc import Iterator

import numpy as np

from wold._status import Status
from wold._types import Codes, Integers


def by_length(n: Integers, status: Codes) -> Iterator[tuple[int, Integers]]:
    """Yield each length among the series whose status is OK, and the positions that have it."""
    positions = np.flatnonzero(status == Status.OK)
    if positions.size:
        positions = positions[np.argsort(n[positions], kind="stable")]
        for group in np.split(positions, np.flatnonzero(np.diff(n[positions])) + 1):
            yield int(n[group[0]]), group
