"""Reading regressors, and lining them up with series."""

import re
import reprlib
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._arima.forecast import stamps_ahead
from wold._base import arguments, limits
from wold._base.status import Status
from wold._base.types import Floats, Integers
from wold._binding import core
from wold._panel import Dating, Panel, as_rows
from wold._panel.buffer import initial_status
from wold._panel.ragged import offsets_of, ranges
from wold._panel.time.matching import find_rows
from wold._panel.time.reindexing import spread
from wold._panel.time.stamps import Stamps, is_null, joined, naming

# Column names that a fit's tables use for something else.
_TAKEN = re.compile(
    r"s?(ar|ma)\d+|[pdqPDQ]|series|status|nobs|mean|sigma2|loglik|aicc?|bic|.*_stderr|beta_.*"
)


class Exog(NamedTuple):
    """The regressors that a model has."""

    number: int
    names: tuple[str, ...] | None


class Regressors(NamedTuple):
    """Rows of regressors, end to end. Those of series i begin at row ``starts[i]``."""

    rows: Floats
    starts: Integers
    names: tuple[str, ...] | None = None
    shared: bool = False
    stamps: Stamps | None = None  # of the rows

    @property
    def number(self) -> int:
        return int(self.rows.shape[1])

    @property
    def for_core(self) -> core.Regressors | None:
        return core.Regressors(self.rows, self.starts) if self.number else None

    def describe(self, column: int) -> str:
        return (
            f"regressor {self.names[column]!r}"
            if self.names
            else f"the regressor in column {column}"
        )


class _Table(NamedTuple):
    rows: Floats
    names: tuple[str, ...] | None
    stamps: Stamps | None


_NONE = Regressors(np.empty((0, 0)), np.empty(0, np.int64))


def for_panel(exog: Any, panel: Panel, model: Exog | None = None) -> Regressors:
    """Read regressors that line up with `panel`, and that suit `model` if one is given."""
    contents, timeline = panel._contents, panel._timeline
    if contents.exog is not None and (exog is None or exog is panel):
        own = Regressors(contents.exog, panel.offsets[:-1], _labels(contents.exog_names))
        return own if model is None else _match("exog", own, model)
    if exog is None and not (model and model.number):
        return _NONE
    lengths, row = np.diff(panel.offsets), "each time step of the series"
    regressors, given = _read("exog", exog, len(panel), panel.names, model, row)
    if timeline is None:
        _require_rows("exog", regressors, given, lengths, panel.names, row)
        return regressors

    rows_given = timeline.given_lengths
    if regressors.stamps:
        one_for_all = regressors.shared and timeline.shared
        wanted = timeline.stamps if one_for_all else timeline.given_stamps
        usable = np.repeat(initial_status(panel) == Status.OK, rows_given)
        regressors = _look_up("exog", regressors, given, wanted, rows_given, usable, panel.names)
    elif timeline.holes.any() and given.size in (1, len(panel)) and (given == lengths).all():
        return regressors  # they have rows for the holes too
    else:
        _require_rows("exog", regressors, given, rows_given, panel.names, row)

    if timeline.slots is None:
        return regressors
    if regressors.shared and timeline.shared:
        return regressors._replace(
            rows=spread(regressors.rows, timeline.slots, int(timeline.offsets[1]))
        )
    rows, slots = regressors.rows[ranges(regressors.starts, rows_given)], timeline.all_slots
    assert slots is not None
    return Regressors(spread(rows, slots, panel.values.size), panel.offsets[:-1], regressors.names)


def for_future(
    argument: str,
    exog: Any,
    ends: Mapping[str, Any],
    dating: Dating | None,
    steps: int,
    names: tuple[Hashable, ...] | None,
    model: Exog,
) -> core.Regressors | None:
    """`ends` holds each series' status and origin."""
    if exog is None and not model.number:
        return None
    count, row = len(ends["status"]), f"each of the {steps} steps ahead"
    lengths = np.full(count, steps)
    regressors, given = _read(argument, exog, count, names, model, row)
    if dating and regressors.stamps:
        ticks, clock = stamps_ahead(dating, ends, steps)
        wanted = Stamps(ticks.ravel(), clock)
        usable = ~is_null(wanted.ticks)
        return _look_up(argument, regressors, given, wanted, lengths, usable, names).for_core
    if isinstance(exog, Panel) and exog._status is not None and np.isnan(exog.values).all():
        position = int(exog._status.argmax())
        raise ValueError(f"in {argument}, {exog._explain_time(position)}")
    _require_rows(argument, regressors, given, lengths, names, row)
    return regressors.for_core


def _read(
    argument: str,
    exog: Any,
    count: int,
    series: tuple[Hashable, ...] | None,
    model: Exog | None,
    row: str,
) -> tuple[Regressors, Integers]:
    """Return the regressors, and how many rows each series has."""
    if exog is None and model:
        listed = f" ({', '.join(model.names)})" if model.names else ""
        raise ValueError(
            f"the model has {model.number} regressors{listed}, so it needs {argument}=, with a "
            f"column for each and a row for {row}"
        )
    regressors, given = _gather(argument, exog, count, series)
    if not regressors.shared and len(given) != count:
        raise ValueError(f"{argument} is for {len(given)} series, but there are {count}")
    arguments.integer(
        f"the number of columns in {argument}", regressors.number, most=limits.REGRESSORS
    )
    return regressors if model is None else _match(argument, regressors, model), given


def _require_rows(
    argument: str,
    regressors: Regressors,
    given: Integers,
    lengths: Integers,
    series: tuple[Hashable, ...] | None,
    row: str,
) -> None:
    if (wrong := np.flatnonzero(given != lengths)).size:
        i = wrong[0]
        where = f" for series {series[i] if series else int(i)!r}" if len(lengths) > 1 else ""
        raise ValueError(
            f"{argument} needs a row for {row}: {lengths[i]} rows{where}, but it has "
            f"{given[0 if regressors.shared else i]} rows and {regressors.number} columns"
        )


def _look_up(
    argument: str,
    regressors: Regressors,
    given: Integers,
    wanted: Stamps,
    lengths: Integers,
    usable: NDArray[np.bool_],
    series: tuple[Hashable, ...] | None,
) -> Regressors:
    """Pick the rows with the stamps `wanted`: `lengths` for each series, or one set for all.

    A row that is not `usable` is of a series with no result, and need not be there.
    """
    stamps, count = regressors.stamps, lengths.size
    assert stamps is not None
    advice = f"to line {argument} up by position, pass it as an array"
    if stamps.clock.noun != wanted.clock.noun:
        raise ValueError(
            f"the time stamps of the series are {wanted.clock.noun}, but those of {argument} are "
            f"{stamps.clock.noun}; convert them, or {advice}"
        )
    shared = regressors.shared and wanted.ticks.size != lengths.sum()
    sought = np.array([wanted.ticks.size]) if regressors.shared else lengths
    found = find_rows(stamps, given, wanted, sought)
    if (lacking := (found < 0) & usable[: found.size]).any():
        at = int(lacking.argmax())
        i = int(np.searchsorted(np.cumsum(lengths), at, "right"))
        where = f" of series {series[i] if series else i!r}" if count > 1 else ""
        stamp = wanted.clock.spell(wanted.ticks[at : at + 1])[0]
        raise ValueError(f"{argument} needs exactly one row for the stamp {stamp}{where}; {advice}")
    rows = np.vstack([regressors.rows, np.full(regressors.number, np.nan)])[found]
    starts = np.zeros(count, np.int64) if shared else offsets_of(lengths)[:-1]
    return Regressors(rows, starts, regressors.names, shared or count == 1)


def _match(argument: str, regressors: Regressors, model: Exog) -> Regressors:
    """Put named columns in the model's order."""
    ours, theirs = model.names, regressors.names
    if regressors.number != model.number or (ours and theirs and set(ours) != set(theirs)):
        raise ValueError(
            f"the model's regressors are {list(ours) if ours else model.number}, "
            f"but {argument} has {list(theirs) if theirs else regressors.number}"
        )
    if not (ours and theirs) or ours == theirs:
        return regressors
    rows = np.ascontiguousarray(regressors.rows[:, [theirs.index(name) for name in ours]])
    return regressors._replace(rows=rows, names=ours)


def _gather(
    argument: str, exog: Any, count: int, series: tuple[Hashable, ...] | None
) -> tuple[Regressors, Integers]:
    """Return the regressors, and how many rows each series has."""
    if isinstance(exog, Panel):
        contents = as_rows(exog)
        if contents.exog is None:
            raise ValueError(
                f"a Panel given as {argument} must come from from_long(..., exog=[...])"
            )
        if series is not None and exog.names != series:
            raise ValueError(
                f"{argument} is for the series {reprlib.repr(exog.names)}, "
                f"not {reprlib.repr(series)}"
            )
        names, offsets = _labels(contents.exog_names), contents.offsets
        return Regressors(contents.exog, offsets[:-1], names, False, contents.stamps), np.diff(
            offsets
        )

    if _is_one_each(exog, count):
        if isinstance(exog, np.ndarray):
            matrices = [
                _matrix(argument, exog.reshape(exog.shape[0] * exog.shape[1], exog.shape[2]))
            ]
            given = np.full(len(exog), exog.shape[1])
        else:
            matrices = [_matrix(argument, one) for one in exog]
            given = np.array([len(one.rows) for one in matrices])
        if len({(one.rows.shape[1], one.names) for one in matrices}) > 1:
            raise ValueError(f"each series' {argument} must have the same columns")
        first, dated = matrices[0], [one.stamps for one in matrices if one.stamps]
        rows = np.concatenate([one.rows for one in matrices]) if len(matrices) > 1 else first.rows
        with naming(f"the index of {argument}"):
            stamps = joined(dated) if len(dated) == len(matrices) else None
        return Regressors(rows, np.cumsum(given) - given, first.names, False, stamps), given

    table, starts = _matrix(argument, exog), np.zeros(count, np.int64)
    return Regressors(table.rows, starts, table.names, True, table.stamps), np.array(
        [len(table.rows)]
    )


def _is_one_each(exog: Any, count: int) -> bool:
    if isinstance(exog, np.ndarray):
        return exog.ndim == 3
    if not isinstance(exog, (list, tuple)) or not exog:
        return False
    return np.ndim(exog[0]) == 2 or (len(exog) == count and len(getattr(exog[0], "shape", ())) == 1)


def _matrix(argument: str, exog: Any) -> _Table:
    """Read one regressor, or a table with one in each column."""
    is_frame = hasattr(exog, "columns")
    try:
        contents = as_rows(exog, 1 if isinstance(exog, np.ndarray) and exog.ndim == 2 else -1)
    except (TypeError, ValueError) as error:
        raise type(error)(f"{argument} cannot be read as numbers: {error}") from None
    panel = Panel._of(contents)
    lengths, stamps = np.diff(panel.offsets), contents.stamps if is_frame or panel._single else None
    others = exog.shape[1] - len(panel) if is_frame else 0
    stamps_in_column = stamps is not None and not _has_dated_index(exog)
    if (lengths != lengths[:1]).any() or others > stamps_in_column:
        raise ValueError(
            f"{argument} must be a table of numbers alone, with a row for each time step"
        )
    table = panel.values.reshape(len(panel), lengths[0] if len(panel) else np.shape(exog)[1])
    if panel._single or is_frame:
        table = np.ascontiguousarray(table.T)
    named = panel.names and all(isinstance(name, str) for name in panel.names)
    return _Table(table, _labels(panel.names or ()) if named else None, stamps)


def _has_dated_index(exog: Any) -> bool:
    index = getattr(exog, "index", None)
    return hasattr(index, "freq") or getattr(index, "inferred_type", "") in ("date", "datetime")


def _labels(names: Sequence[Hashable]) -> tuple[str, ...]:
    return tuple(f"beta_{name}" if _TAKEN.fullmatch(str(name)) else str(name) for name in names)
