"""The warning that Whittle's estimator has leaked, which shares a call's one warning."""

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from wold._base.errors import Hint, HintedText
from wold._base.status import (
    Details,
    ExplainTime,
    FitWarning,
    Status,
    has_result,
    report,
    warn_user,
)
from wold._base.types import Codes


def report_with_leakage(
    status: Codes,
    leaked: NDArray[np.bool_],
    remedy: str,
    *,
    single: bool,
    names: Sequence[Hashable] | None,
    details: Details,
    explain_time: ExplainTime,
) -> None:
    """Do as `report`, and say in the same warning which series have `leaked`."""
    if leaked.any():
        text = (
            f"leakage from the ends of the series biases the fit{_which(leaked, single, names)}; "
            f"{remedy}"
        )
        reported = (status == Status.NOT_CONVERGED) | ~has_result(status)
        if not reported.any():
            warn_user(text, FitWarning)
            return
        # The warning has a line for each status, in order. This one follows the last.
        last = Status(status.max() if not has_result(status.max()) else Status.NOT_CONVERGED)
        before = details.get(last, "")
        if last is Status.BAD_TIME:
            before = explain_time(int(status.argmax()), last) or HintedText("", Hint.ROW_ORDER)
        if isinstance(before, HintedText):
            details = {**details, last: before._replace(after=f"{before.after}\n  {text}")}
        else:
            details = {**details, last: f"{before or 'also,'}\n  {text}"}
    report(status, single=single, names=names, details=details, explain_time=explain_time)


def _which(leaked: NDArray[np.bool_], single: bool, names: Sequence[Hashable] | None) -> str:
    if single:
        return ""
    at = int(leaked.argmax())
    first = f"position {at}" if names is None else repr(names[at])
    return f" of {np.count_nonzero(leaked):,} of {leaked.size:,} series (first: {first})"
