"""Tables and warnings for the results of this package."""

from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from wold import _tables
from wold._panel import Panel
from wold._result import ResultWithStatus
from wold._status import FitWarning, Status, warn_user
from wold._types import Codes, Integers

_MOST_SUMMARY_SERIES = 20
_MOST_SUMMARY_ROWS = 50


class Tabular(ResultWithStatus):
    """A result that gets its frame, summary and repr from `_columns` and `_HEADLINE`."""

    _HEADLINE: ClassVar[tuple[str, ...]]  # the fields in a lone series' repr

    def _columns(self) -> dict[str, Any]:
        """Return flat columns, in which each series has `_heights()` rows."""
        raise NotImplementedError

    def _heights(self) -> int | Integers:
        return 1

    def to_frame(self, *, backend: str | None = None) -> Any:
        """Return the fields as columns, after the series' name or position and its status.

        Fields by lag or frequency give each series several rows. `backend` is "pandas", "polars"
        or "pyarrow"; by default the input's, or any installed.
        """
        return _tables.to_frame(self._labelled_columns(), backend, self._labels.backend)

    def summary(self) -> str:
        """Return the first rows of `to_frame` as a text table."""
        columns = self[:_MOST_SUMMARY_SERIES]._labelled_columns()
        if self._labels.single and self.names is None:
            del columns["series"]
        rows = list(zip(*(c[:_MOST_SUMMARY_ROWS] for c in columns.values()), strict=True))
        hidden = int(np.broadcast_to(self._heights(), len(self)).sum()) - len(rows)
        rest = f"\n... and {hidden:,} more rows; to_frame() has them all" if hidden else ""
        table = _tables.text_table([list(columns), *rows])
        return _tables.Text(f"{type(self).__name__}, {self._count_statuses()}\n\n{table}{rest}")

    def __repr__(self) -> str:
        if not self._labels.single:
            return f"{type(self).__name__}({self._count_statuses()})"
        fields = "".join(f"{name}={_brief(getattr(self, name))}, " for name in self._HEADLINE)
        return f"{type(self).__name__}({fields}status={self.status})"

    def _labelled_columns(self) -> dict[str, Any]:
        owners = np.repeat(np.arange(len(self)), self._heights())
        series = owners if self.names is None else [self.names[i] for i in owners.tolist()]
        numbers = {name: column.flatten() for name, column in self._columns().items()}
        return {"series": series, "status": self._status_names[owners], **numbers}


def _brief(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return np.array2string(
            value, 1000, separator=", ", threshold=6, formatter={"float_kind": _brief}
        )
    return f"{value:.5g}" if isinstance(value, float) else str(value)


def report_undefined(panel: Panel, status: Codes, what: str, details: Mapping[Status, str]) -> None:
    """Like `report`, but a CONSTANT series, for which `what` is undefined, is worth a warning."""
    if not np.count_nonzero(status):
        return
    undefined = f"{what} is undefined, and so NaN"
    if np.count_nonzero(status[status != Status.CONSTANT]):
        details = {**details, Status.CONSTANT: undefined}
        panel._report(status, details)
    elif (constant := np.flatnonzero(status == Status.CONSTANT)).size:
        first = f"position {constant[0]}" if panel.names is None else repr(panel.names[constant[0]])
        counted = f"{constant.size:,} of {status.size:,} series are CONSTANT (first: {first})"
        warn_user(
            f"{'the series is CONSTANT' if panel._single else counted}: {undefined}", FitWarning
        )
