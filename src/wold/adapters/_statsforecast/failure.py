"""What becomes of a series with no result inside StatsForecast.

StatsForecast turns to its `fallback_model` only when a model raises, and without one it lets the
exception end the whole batch. It does not tell a model which of the two will happen, so "auto"
reads that from the frame of the direct caller, after a failure only, and only in the versions
whose frames were tested. Any other caller might catch the exception, and so gets it, as it would
from statsforecast's own models.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Literal, get_args

from wold._base.status import FitWarning, warn_user

OnFailure = Literal["auto", "raise", "nan"]
POLICIES = get_args(OnFailure)

_TESTED_VERSIONS = ("2.0.", "2.1.")
_CALLS_WITHOUT_FALLBACK = ("predict", "forward", "simulate")
_OUR_MODULES = ("wold.adapters.", "contextlib")


@contextmanager
def nan_on_failure(policy: OnFailure, loss: str) -> Iterator[None]:
    """Turn a series' ValueError into a warning that starts with `loss`, if the policy says so."""
    try:
        yield
    except ValueError as error:
        if policy == "auto" and not _is_tested_version():
            error.add_note('To get NaN for such a series, give the model on_failure="nan".')
            raise
        if policy == "raise" or (policy == "auto" and not _would_end_a_batch()):
            raise
        warn_user(f"{loss}: {error}", FitWarning)


def _is_tested_version() -> bool:
    version: str = getattr(sys.modules["statsforecast"], "__version__", "")
    return version.startswith(_TESTED_VERSIONS)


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
