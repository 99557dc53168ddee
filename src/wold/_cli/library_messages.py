"""The library's warnings and errors, in the terms of someone who types options."""

import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from wold._base.errors import ArgumentError, DataError, Hint, HintedText, HintedWarning, Resample
from wold._base.status import BatchOutcome, FitWarning, Status, StatusCount, outcome_of
from wold._cli.messages import remark

# What the command calls the library's arguments.
_ARGUMENTS = {
    "p in order": "p in --order",
    "d in order": "d in --order",
    "q in order": "q in --order",
    "a lag for p in order": "a lag for p in --order",
    "a lag for q in order": "a lag for q in --order",
    "P in seasonal_order": "P in --seasonal",
    "D in seasonal_order": "D in --seasonal",
    "Q in seasonal_order": "Q in --seasonal",
    "seasonal_order": "--seasonal",
    "period": "the period",
    "lags": "--lags",
    "max_lag": "--max-lag",
    "x": "the file",
    "every": "--every",
    "aggregate": "--aggregate",
    "absent": "--absent",
}
_HINTS = {
    Hint.ROW_ORDER: "to use row order instead, pass --row-order",
    Hint.ROW_ORDER_OF_LONG_FRAME: "to use row order instead, pass --row-order",
    Hint.MAYBE_TRANSPOSED: "check the layout: does the file need --by-row, or --id?",
    Hint.TRANSPOSE: "if each row is a series, pass --by-row",
    Hint.CHECK_HORIZON: "try fewer --steps",
}
# These series have results, and the table's status column names them.
_NOT_WORTH_A_REMARK = (Status.BOUNDARY, Status.CONSTANT)


def in_command_terms(message: Exception | str) -> str:
    """Return an error or a warning as one line that names options, not Python arguments."""
    if isinstance(message, ArgumentError):
        text = f"{_ARGUMENTS.get(message.argument, message.argument)} {message.problem}"
    elif isinstance(message, (DataError, HintedWarning)):
        text = _with_command_hint(message.text)
    elif isinstance(message, FitWarning) and (outcome := outcome_of(message)):
        text = _describe_outcome(outcome)
    else:
        text = str(message)
    headline, *rest = text.strip().split("\n")
    causes = [line.lstrip() for line in rest if line.strip()]
    return f"{headline}: {'. '.join(causes)}" if causes else headline


def _with_command_hint(text: str | HintedText) -> str:
    return text if isinstance(text, str) else text.before + _worded(text.hint) + text.after


def _worded(hint: Hint | Resample) -> str:
    if isinstance(hint, Hint):
        return _HINTS[hint]
    return f"pass {as_options(hint)}" + (f"; {_HINTS[hint.otherwise]}" if hint.otherwise else "")


def as_options(hint: Resample) -> str:
    """Return arguments of `Panel` as they would be typed."""
    return " ".join(f"--{name} {value}" for name, value in hint.arguments.items())


def _describe_outcome(outcome: BatchOutcome) -> str:
    if outcome.size == 1:
        return _describe_only_series(outcome.counts[0])
    lines = [
        count.describe(_with_command_hint(count.cause))
        for count in outcome.counts
        if count.status not in _NOT_WORTH_A_REMARK
    ]
    return "\n".join([outcome.headline, *lines])


def _describe_only_series(count: StatusCount) -> str:
    name = count.first_position if count.first_name is None else count.first_name
    cause = _with_command_hint(count.cause)
    if count.status is Status.NOT_CONVERGED:
        return f"series {name} is {count.status}: {cause}"
    return f"error: series {name} has no result ({count.status}): {cause}"


@contextmanager
def warnings_as_remarks() -> Iterator[None]:
    """Turn each distinct warning into a remark."""
    said: set[str] = set()

    def show(message: Warning | str, *where: object, **more: object) -> None:
        if (text := in_command_terms(message)) not in said:
            said.add(text)
            remark(text)

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show
        yield


def without_status_warnings() -> AbstractContextManager[None]:
    """Silence the statuses of a second pass over series that the user has been told about."""
    return warnings.catch_warnings(action="ignore", category=FitWarning)
