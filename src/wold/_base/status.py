"""What became of each series, and how the user is told."""

import sys
import warnings
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from enum import IntEnum
from types import FrameType, MappingProxyType
from typing import Any, NamedTuple, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from wold._base.errors import Hint, HintedText, prefixed


class Status(IntEnum):
    """What became of one series. The values never change; more may be added.

    Attributes
    ----------
    OK
        Converged.
    BOUNDARY
        Converged with a root within 1e-4 of the unit circle. Usable, but that factor's
        standard errors are NaN.
    NOT_CONVERGED
        The best point found. Usable with care.
    CONSTANT
        Nothing varies beyond rounding: ``sigma2`` is 0 and the forecast continues the series.
    TOO_SHORT, NON_FINITE, MISSING, COLLINEAR, BAD_TIME
        No result, because of too few values, an infinity, a gap, linearly dependent regressors
        or unusable time stamps. In a batch the series' numbers are NaN; a lone series raises
        `ValueError`.

    Examples
    --------
    >>> from wold import Status
    >>> print(Status(4))
    TOO_SHORT
    """

    OK = 0
    BOUNDARY = 1
    NOT_CONVERGED = 2
    CONSTANT = 3
    TOO_SHORT = 4
    NON_FINITE = 5
    MISSING = 6
    COLLINEAR = 7
    BAD_TIME = 8

    def __str__(self) -> str:
        return self.name

    def __format__(self, format_spec: str) -> str:
        return format(self.name, format_spec)


class StatusCount(NamedTuple):
    """The series of a batch that share a status."""

    status: Status
    total: int
    first_position: int
    first_name: str | None  # as repr() writes it, or None if the series have no names
    cause: str | HintedText

    def describe(self, cause: str) -> str:
        first = self.first_name or f"position {self.first_position}"
        return f"{self.total:,} {self.status} (first: {first}): {cause}"


class BatchOutcome(NamedTuple):
    """What a `FitWarning` says of a batch of `size` series."""

    size: int
    headline: str
    counts: tuple[StatusCount, ...]

    def __str__(self) -> str:
        lines = [count.describe(str(count.cause)) for count in self.counts]
        return "\n  ".join([self.headline, *lines])


# The statuses from this one on have no result. NumPy compares with an int faster than with an enum.
_FIRST_FAILURE = int(Status.TOO_SHORT)
_CONSTANT = int(Status.CONSTANT)  # the last status that has a result


@overload
def has_result(status: int | np.integer[Any]) -> bool: ...
@overload
def has_result(status: NDArray[np.integer[Any]]) -> NDArray[np.bool_]: ...
def has_result(
    status: NDArray[np.integer[Any]] | int | np.integer[Any],
) -> NDArray[np.bool_] | np.bool_ | bool:
    """Return whether a series with this status has numbers; for an array, whether each has."""
    return status < _FIRST_FAILURE


@overload
def has_variation(status: int | np.integer[Any]) -> bool: ...
@overload
def has_variation(status: NDArray[np.integer[Any]]) -> NDArray[np.bool_]: ...
def has_variation(
    status: NDArray[np.integer[Any]] | int | np.integer[Any],
) -> NDArray[np.bool_] | np.bool_ | bool:
    """Return whether a series with this status has a result and is not CONSTANT."""
    return status < _CONSTANT


class FitWarning(UserWarning):
    """Some series of a call have no result, or did not converge.

    A call gives at most one, with the counts. The result's ``status`` says which series.

    Examples
    --------
    To stop at the first such call:

    >>> import warnings
    >>> from wold import FitWarning
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", FitWarning)
    """

    _outcome: BatchOutcome | None = None


def outcome_of(warning: FitWarning) -> BatchOutcome | None:
    """Return the counts behind a warning about a batch, or None for any other warning."""
    return warning._outcome


CAUSES = {
    Status.BOUNDARY: "a root is next to the unit circle, or a parameter is on a bound",
    Status.NOT_CONVERGED: "the search did not converge, so the result is the best point found",
    Status.CONSTANT: "nothing varies beyond rounding",
    Status.TOO_SHORT: "there are too few values",
    Status.NON_FINITE: "a value is infinite or too large to compute with",
    Status.MISSING: "values are missing inside the series",
    Status.COLLINEAR: "the equations to solve are linearly dependent",
    Status.BAD_TIME: "the stamps are not regular",
}
Details: TypeAlias = Mapping[Status, str | HintedText]  # what a caller adds to each cause
ExplainTime: TypeAlias = Callable[[int, Status], HintedText | str | None]
_NO_DETAILS: Details = MappingProxyType({})

# functools and contextlib stand between the user and wold's lazy fields and decorated functions.
_INNER_PACKAGES = frozenset({"wold", "functools", "contextlib"})


def report(
    status: NDArray[np.int32],
    *,
    single: bool,
    names: Sequence[Hashable] | None,
    details: Details = _NO_DETAILS,
    explain_time: ExplainTime | None = None,
    undefined: str | None = None,
) -> None:
    """Raise for a lone series with no result; warn once if any series needs the user's attention.

    `details` adds the caller's own words to the cause of a status. `explain_time` gives those for
    the BAD_TIME or MISSING series at a position, if its stamps are the cause; `Panel._report`
    passes it. `undefined` names what a CONSTANT series lacks, which makes that
    status worth a warning.
    """
    if not np.count_nonzero(status):
        return
    status = status.reshape(-1)
    failed = status.size - np.count_nonzero(has_result(status))
    unconverged = np.count_nonzero(status == Status.NOT_CONVERGED)
    if undefined:
        details = {**details, Status.CONSTANT: f"{undefined} is undefined, and so NaN"}
    if not (failed or unconverged):
        if undefined and (constant := np.flatnonzero(status == Status.CONSTANT)).size:
            first = _name_at(int(constant[0]), names) or f"position {constant[0]}"
            counted = f"{constant.size:,} of {status.size:,} series are CONSTANT (first: {first})"
            subject = "the series is CONSTANT" if single else counted
            warn_user(f"{subject}: {details[Status.CONSTANT]}", FitWarning)
        return
    if (bad_time := np.flatnonzero(status == Status.BAD_TIME)).size:
        problem = explain_time(int(bad_time[0]), Status.BAD_TIME) if explain_time else None
        details = {Status.BAD_TIME: problem or HintedText("", Hint.ROW_ORDER), **details}
    missing, own = np.flatnonzero(status == Status.MISSING), details.get(Status.MISSING)
    if explain_time and missing.size and not isinstance(own, HintedText):  # noqa: SIM102
        if advice := explain_time(int(missing[0]), Status.MISSING):
            details = {**details, Status.MISSING: prefixed(f"{own}; " if own else "", advice)}

    if single:
        lone = Status(status[0])
        if failed:
            name = "" if names is None else f" {names[0]!r}"
            raise ValueError(f"the series{name} has no result ({lone}): {_explain(lone, details)}")
        warning = FitWarning(f"{lone}: {_explain(lone, details)}")
    else:
        counts = {"gave no result": failed, "did not converge": unconverged}
        headline = " and ".join(
            f"{count:,} of {status.size:,} series {outcome}"
            for outcome, count in counts.items()
            if count
        )
        batch = BatchOutcome(status.size, headline, _count_by_status(status, names, details))
        warning = FitWarning(str(batch))
        warning._outcome = batch
    warn_user(warning, FitWarning)


_held: ContextVar[list[Warning] | None] = ContextVar("held", default=None)


@contextmanager
def holding_warnings() -> Iterator[list[Warning]]:
    """Collect wold's warnings instead of giving them. Unlike a filter, this suits threads."""
    held: list[Warning] = []
    token = _held.set(held)
    try:
        yield held
    finally:
        _held.reset(token)


def warn_user(message: str | Warning, category: type[Warning]) -> None:
    """Give a warning that points at the line where the user called wold."""
    if (held := _held.get()) is not None:
        held.append(message if isinstance(message, Warning) else category(message))
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _INNER_PACKAGES:
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)


def _explain(status: Status, details: Details) -> str | HintedText:
    cause = CAUSES[status]
    return prefixed(f"{cause}; ", details[status]) if status in details else cause


def _count_by_status(
    status: NDArray[np.int32], names: Sequence[Hashable] | None, details: Details
) -> tuple[StatusCount, ...]:
    codes, firsts, totals = np.unique(status, return_index=True, return_counts=True)
    return tuple(
        StatusCount(code, total, first, _name_at(first, names), _explain(code, details))
        for code, first, total in zip(
            map(Status, codes), firsts.tolist(), totals.tolist(), strict=True
        )
        if code is not Status.OK
    )


def _name_at(position: int, names: Sequence[Hashable] | None) -> str | None:
    return None if names is None else repr(names[position])
