"""Reading a user's regressors: arrays, frames, lists of them, or a `Panel`."""

import re
import reprlib
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from wold._base import arguments, limits
from wold._base.types import Floats, Integers
from wold._binding import core
from wold._panel import Panel, as_rows
from wold._panel.time.stamps import Stamps, joined, naming

# A fit's tables use these column names, so a regressor with one of them gets the prefix "beta_".
_RESERVED_NAMES = re.compile(
    r"s?(ar|ma)\d+|[pdqPDQ]|series|status|nobs|mean|sigma2|loglik|aicc?|bic|.*_stderr|beta_.*"
)


class RegressorColumns(NamedTuple):
    """The regressors that a model has."""

    number: int
    names: tuple[str, ...] | None


class Regressors(NamedTuple):
    """The regressors of a batch, with the series one below the other."""

    matrix: Floats  # (time steps of all series, regressors)
    starts: Integers  # the first row of each series
    names: tuple[str, ...] | None = None
    shared: bool = False  # whether all series use the same rows
    stamps: Stamps | None = None  # of the rows

    @property
    def number(self) -> int:
        return int(self.matrix.shape[1])

    @property
    def for_core(self) -> core.Regressors | None:
        return core.Regressors(self.matrix, self.starts) if self.number else None

    def describe(self, column: int) -> str:
        return (
            f"regressor {self.names[column]!r}"
            if self.names
            else f"the regressor in column {column}"
        )


class _Table(NamedTuple):
    matrix: Floats
    names: tuple[str, ...] | None
    stamps: Stamps | None


def read(
    argument: str,
    exog: Any,
    count: int,
    series: tuple[Hashable, ...] | None,
    model: RegressorColumns | None,
    row: str,
) -> tuple[Regressors, Integers]:
    """Return the checked regressors, and the length of each series' table or of the shared one.

    `row` says what a row stands for, in the words of an error message.
    """
    if exog is None and model:
        listed = f" ({', '.join(model.names)})" if model.names else ""
        raise ValueError(
            f"the model has {model.number} regressors{listed}, so it needs {argument}=, with a "
            f"column for each and a row for {row}"
        )
    if getattr(getattr(exog, "index", None), "nlevels", 1) > 1:
        exog = _by_id_or_position(argument, exog, series)
    if isinstance(exog, Panel):
        regressors, row_counts = _read_panel(argument, exog, series)
    elif _is_one_each(exog, count):
        regressors, row_counts = _read_one_each(argument, exog)
    else:
        regressors, row_counts = _read_shared(argument, exog, count)
    if not regressors.shared and len(row_counts) != count:
        raise ValueError(f"{argument} is for {len(row_counts)} series, but there are {count}")
    arguments.integer(
        f"the number of columns in {argument}", regressors.number, most=limits.REGRESSORS
    )
    return regressors if model is None else match_columns(argument, regressors, model), row_counts


def match_columns(argument: str, regressors: Regressors, model: RegressorColumns) -> Regressors:
    """Put named columns in the model's order."""
    ours, theirs = model.names, regressors.names
    if regressors.number != model.number or (ours and theirs and set(ours) != set(theirs)):
        raise ValueError(
            f"the model's regressors are {list(ours) if ours else model.number}, "
            f"but {argument} has {list(theirs) if theirs else regressors.number}"
        )
    if not (ours and theirs) or ours == theirs:
        return regressors
    rows = np.ascontiguousarray(regressors.matrix[:, [theirs.index(name) for name in ours]])
    return regressors._replace(matrix=rows, names=ours)


def _by_id_or_position(argument: str, exog: Any, series: tuple[Hashable, ...] | None) -> Any:
    """Return regressors in a MultiIndex as a panel if it has the series' ids, or else as rows."""
    from wold._panel.layout.frames import read_as_regressors  # noqa: PLC0415 (loads narwhals)

    contents = read_as_regressors(exog, argument)
    if contents is None or series is None or (len(series) == 1 and contents.names != series):
        return exog.reset_index(drop=True)
    return Panel._of(contents)


def _read_panel(
    argument: str, exog: Panel, series: tuple[Hashable, ...] | None
) -> tuple[Regressors, Integers]:
    contents = as_rows(exog)
    if contents.exog is None:
        raise ValueError(f"a Panel given as {argument} must come from from_long(..., exog=[...])")
    if series is not None and exog.names != series:
        raise ValueError(
            f"{argument} is for the series {reprlib.repr(exog.names)}, not {reprlib.repr(series)}"
        )
    names, offsets = column_names(contents.exog_names), contents.offsets
    regressors = Regressors(contents.exog, offsets[:-1], names, stamps=contents.stamps)
    return regressors, np.diff(offsets)


def _read_one_each(argument: str, exog: Any) -> tuple[Regressors, Integers]:
    """Read a 3-D array, or a list with a table for each series."""
    if isinstance(exog, np.ndarray):
        count, length, columns = exog.shape
        tables = [_read_table(argument, exog.reshape(count * length, columns))]
        row_counts = np.full(count, length)
    else:
        tables = [_read_table(argument, one) for one in exog]
        row_counts = np.array([len(one.matrix) for one in tables])
    if len({(one.matrix.shape[1], one.names) for one in tables}) > 1:
        raise ValueError(f"each series' {argument} must have the same columns")
    first, dated = tables[0], [one.stamps for one in tables if one.stamps]
    matrix = np.concatenate([one.matrix for one in tables]) if len(tables) > 1 else first.matrix
    with naming(f"the index of {argument}"):
        stamps = joined(dated) if len(dated) == len(tables) else None
    starts = np.cumsum(row_counts) - row_counts
    return Regressors(matrix, starts, first.names, stamps=stamps), row_counts


def _read_shared(argument: str, exog: Any, count: int) -> tuple[Regressors, Integers]:
    """Read one table that all `count` series use."""
    matrix, names, stamps = _read_table(argument, exog)
    regressors = Regressors(matrix, np.zeros(count, np.int64), names, shared=True, stamps=stamps)
    return regressors, np.array([len(matrix)])


def _is_one_each(exog: Any, count: int) -> bool:
    if isinstance(exog, np.ndarray):
        return exog.ndim == 3
    if not isinstance(exog, (list, tuple)) or not exog:
        return False
    return np.ndim(exog[0]) == 2 or (len(exog) == count and len(getattr(exog[0], "shape", ())) == 1)


def _read_table(argument: str, exog: Any) -> _Table:
    """Read one regressor, or a table with one in each column."""
    is_frame = hasattr(exog, "columns")
    if is_frame:
        from wold._panel.layout.frames import refuse_other_columns  # noqa: PLC0415 (loads narwhals)

        refuse_other_columns(exog, argument)
    elif len(getattr(exog, "dims", ())) == 2:  # an xarray, whose rows are the time steps
        exog = np.asarray(exog)
    try:
        contents = as_rows(exog, 1 if isinstance(exog, np.ndarray) and exog.ndim == 2 else -1)
    except (TypeError, ValueError) as error:
        raise type(error)(f"{argument} cannot be read as numbers: {error}") from None
    panel = Panel._of(contents)
    lengths, stamps = np.diff(panel.offsets), contents.stamps if is_frame or panel._single else None
    if (lengths != lengths[:1]).any():
        raise ValueError(
            f"{argument} must be a table of numbers alone, with a row for each time step"
        )
    table = panel.values.reshape(len(panel), lengths[0] if len(panel) else np.shape(exog)[1])
    if panel._single or is_frame:
        table = np.ascontiguousarray(table.T)
    named = panel.names and all(isinstance(name, str) for name in panel.names)
    return _Table(table, column_names(panel.names or ()) if named else None, stamps)


def column_names(names: Sequence[Hashable]) -> tuple[str, ...]:
    return tuple(
        f"beta_{name}" if _RESERVED_NAMES.fullmatch(str(name)) else str(name) for name in names
    )
