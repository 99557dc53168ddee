"""What becomes of a series with no result inside StatsForecast.

StatsForecast turns to its `fallback_model` only when a model raises, and without one it lets the
exception end the whole batch. It does not tell a model which of the two will happen, so that is
read from the frame of the direct caller, after a failure only. Any other caller might catch the
exception, and so gets it, as it would from statsforecast's own models.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from wold._base.status import FitWarning, warn_user

_CALLS_WITHOUT_FALLBACK = ("predict", "forward")
_OUR_MODULES = ("wold.adapters.", "contextlib")


@contextmanager
def warn_if_batch_would_end(alias: str, lost: str = "a series") -> Iterator[None]:
    """Turn a series' ValueError into a warning, if it would otherwise end a batch."""
    try:
        yield
    except ValueError as error:
        if not _would_end_a_batch():
            raise
        warn_user(f"{alias} gives NaN for {lost}: {error}", FitWarning)


def _would_end_a_batch() -> bool:
    caller: FrameType | None = sys._getframe()
    method = None  # our method that the outside caller called
    while caller and caller.f_globals.get("__name__", "").startswith(_OUR_MODULES):
        method, caller = caller.f_code.co_name, caller.f_back
    if caller is None or caller.f_globals.get("__name__") != "statsforecast.core":
        return False
    if method in _CALLS_WITHOUT_FALLBACK:
        return True
    variables = caller.f_locals
    is_the_fallback = "error" in variables
    return is_the_fallback or variables.get("fallback_model", NotImplemented) is None
