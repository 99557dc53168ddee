"""The exact tail of Fisher's g, the largest of m independent exponentials over their sum."""

import numpy as np

from wold._base.types import Floats, Integers

# The first term is the expected number of shares above g. Past this, the probability of none is
# under exp(-15), which is less than the alternating sum would lose to rounding.
_CERTAIN = 15
_MOST_TERMS = 70  # term j is at most 15^j / j!
_NEGLIGIBLE = 1e-17


def fisher_sf(g: Floats, m: Integers) -> Floats:
    """Return ``sum((-1)^(j - 1) C(m, j) (1 - j g)^(m - 1))`` over 1 <= j < 1 / g, for m >= 2."""
    pvalue = np.ones(len(g))
    with np.errstate(divide="ignore", under="ignore"):
        rows = np.flatnonzero(m * np.maximum(1 - g, 0) ** (m - 1) < _CERTAIN)
        pvalue[rows] = 0
        log_binomial = np.zeros(len(rows))
        for j in range(1, _MOST_TERMS + 1):
            log_binomial += np.log(np.maximum(m[rows] - j + 1, 0) / j)
            term = np.exp(log_binomial + (m[rows] - 1) * np.log1p(-np.minimum(j * g[rows], 1)))
            pvalue[rows] += term if j % 2 else -term
            unfinished = term > _NEGLIGIBLE * np.abs(pvalue[rows])
            rows, log_binomial = rows[unfinished], log_binomial[unfinished]
            if not rows.size:
                break
    return np.clip(pvalue, 0, 1)
