"""What becomes of a series with no result inside StatsForecast.

StatsForecast turns to its `fallback_model` only when a model raises, and without one it lets the
exception end the whole batch. It does not tell a model which of the two will happen, so that is
read from the call stack, after a failure only. A caller that is not recognised gets the exception,
as it would from statsforecast's own models.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from wold._status import FitWarning, warn_user

_CALLS_WITH_FALLBACK = ("fit", "forecast")


@contextmanager
def sparing_the_batch(alias: str) -> Iterator[None]:
    """Turn a series' ValueError into a warning, if it would otherwise end a batch."""
    try:
        yield
    except ValueError as error:
        if not _would_end_a_batch():
            raise
        warn_user(f"{alias} gives NaN for a series: {error}", FitWarning)


def _would_end_a_batch() -> bool:
    frame: FrameType | None = sys._getframe()
    method = None  # the one that StatsForecast called
    while frame and frame.f_globals.get("__name__") != "statsforecast.core":
        method, frame = frame.f_code.co_name, frame.f_back
    if frame is None:
        return False
    if method not in _CALLS_WITH_FALLBACK:
        return True
    variables = frame.f_locals
    is_the_fallback = "error" in variables
    return is_the_fallback or variables.get("fallback_model", NotImplemented) is None
