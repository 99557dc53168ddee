"""The largest arguments that wold takes. docs/interface.md has them in a table.

Each is well above real use, and low enough that one mistyped number is refused at once.
"""

import os

from wold._binding.core import LIMITS

# Those of the C core.
ORDER = LIMITS["order"]  # p, a listed lag, and the q of a known model
FITTED_Q = LIMITS["fitted q"]
SEASONAL_ORDER = LIMITS["seasonal order"]
DIFFERENCES = LIMITS["d"]
SEASONAL_DIFFERENCES = LIMITS["D"]
SEASONAL_LAG = LIMITS["seasonal lag"]
SEASONS = LIMITS["seasons"]
SEASONAL_TERMS = LIMITS["seasonal terms"]
REGRESSORS = LIMITS["regressors"]
LAGS = LIMITS["lags"]
RECURSION = LIMITS["recursion"]  # lags, where the cost is their square
STEPS = LIMITS["steps"]

# Those that only Python checks.
AUTOMATIC_ORDER = 50
UNSETTLED_STEPS = 100_000  # of a forecast that costs their square
HARMONICS = 10_000
WINDOW_LAGS = 10_000_000
BARTLETT_LAGS = 5_000
PREWHITENING_ORDER = 10_000
SEARCHED_ORDER = 50  # of a ready spectrum or a sufficient statistic
TESTED_ORDER = 30  # of the over-differencing test, which makes two fits for each replicate
DICKEY_FULLER_LAGS = 1_000
REPLICATES = 100_000
VAR_SIZE = 5_000  # series times the highest lag, and the nonzero entries of a pattern
VARMA_SIZE = 1_000  # series times the highest lag, and the coefficients
JOINT_STEPS = 100_000
LAW_LENGTH = 10**12
POWER_LENGTH = 10_000_000
CUMULANTS = 50  # with more, the Hermite polynomials can overflow
FORM_CUMULANTS = 100  # the factorials overflow soon after
TABLE_SIZES = 10_000
TABLE_PROBABILITIES = 1_000
WORKERS = 4_096

NUMBERS = 10**10  # in one result
FILE_BYTES = 8 * NUMBERS
HEADER_BYTES = 10**9

_SURE_TO_FIT = 1 << 24  # numbers


def require_room(what: str, numbers: int) -> None:
    """Refuse, before it is allocated, what is past the limit or larger than the machine's memory.

    A system that overcommits would grant it, and then kill the process without a word.
    """
    if numbers <= _SURE_TO_FIT:
        return
    if numbers > NUMBERS:
        raise ValueError(f"{what} would take {numbers:,} numbers, and the limit is {NUMBERS:,}")
    if not fits_in_memory(8 * numbers):
        raise MemoryError(f"{what} would take {8e-9 * numbers:,.1f} GB, more than the machine has")


def fits_in_memory(size: int) -> bool:
    """Tell whether the machine has this many bytes. If it does not say, assume so."""
    try:
        return size <= os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, OSError, ValueError):
        return True
