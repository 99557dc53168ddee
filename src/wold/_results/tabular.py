"""Results whose frame, summary and repr all follow from one set of columns."""

from typing import Any, ClassVar

import numpy as np

from wold._base.types import Integers
from wold._results import tables
from wold._results.result import ResultWithStatus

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
        return tables.to_frame(self._labelled_columns(), backend, self._labels.backend)

    def summary(self) -> str:
        """Return the first rows of `to_frame` as a text table."""
        return self._summary()

    def __repr__(self) -> str:
        if not self._labels.single:
            return f"{type(self).__name__}({self._count_statuses()})"
        fields = "".join(f"{name}={_brief(getattr(self, name))}, " for name in self._HEADLINE)
        return f"{type(self).__name__}({fields}status={self.status})"

    def _summary(self, **options: Any) -> str:
        def first_columns(first: Tabular) -> dict[str, Any]:
            columns = first._labelled_columns(**options)
            if self._labels.single and self.names is None:
                del columns["series"]
            return {name: column[:_MOST_SUMMARY_ROWS] for name, column in columns.items()}

        rows = int(np.broadcast_to(self._heights(), len(self)).sum())
        return tables.batch_summary(type(self).__name__, self, first_columns, rows)

    def _labelled_columns(self, **options: Any) -> dict[str, Any]:
        owners = np.repeat(np.arange(len(self)), self._heights())
        series = owners if self.names is None else [self.names[i] for i in owners.tolist()]
        numbers = {name: column.flatten() for name, column in self._columns(**options).items()}
        return {"series": series, "status": self._status_names[owners], **numbers}


def _brief(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return np.array2string(
            value, 1000, separator=", ", threshold=6, formatter={"float_kind": _brief}
        )
    return f"{value:.5g}" if isinstance(value, float) else str(value)
