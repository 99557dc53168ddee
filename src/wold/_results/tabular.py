"""Results whose frame, summary and repr all follow from one set of columns."""

from typing import Any, ClassVar

import numpy as np

from wold._base.types import Integers
from wold._results import tables
from wold._results.base import ArraysT, ResultWithStatus, SettingsT

_MOST_SUMMARY_ROWS = 50


class Tabular(ResultWithStatus[ArraysT, SettingsT]):
    """A result that gets its frame, summary and repr from `_columns` and `_REPR_FIELDS`."""

    _REPR_FIELDS: ClassVar[tuple[str, ...]]  # the fields in a lone series' repr

    def _columns(self) -> dict[str, Any]:
        """Return flat columns, in which each series has `_rows_per_series()` rows."""
        raise NotImplementedError

    def _rows_per_series(self) -> int | Integers:
        return 1

    def to_frame(self, *, backend: str | None = None) -> Any:
        """Return the fields as columns, after the series' name or position and its status.

        Fields by lag or frequency give each series several rows.

        Parameters
        ----------
        backend : {"pandas", "polars", "pyarrow"}, optional
            The library of the frame; by default the input's, or any installed.

        Examples
        --------
        >>> import wold
        >>> list(wold.estimate_mean([1, 3, 2, 6]).to_frame(backend="pandas").columns)
        ['series', 'status', 'nobs', 'mean', 'stderr', 'long_run_variance', 'df']
        """
        return tables.to_frame(self._labelled_columns(), backend, self._labels)

    def summary(self) -> str:
        """Return the first rows of `to_frame` as a text table.

        Examples
        --------
        >>> import wold
        >>> print(wold.linear_predictor([4.0, 2.0], past=1).summary())
        LinearPredictor, 1 series: 1 OK
        <BLANKLINE>
        status  variance  weight0
        OK             3      0.5
        """
        return self._summary()

    def __repr__(self) -> str:
        if not self._labels.single:
            return f"{type(self).__name__}({self._count_statuses()})"
        fields = "".join(f"{name}={_brief(getattr(self, name))}, " for name in self._REPR_FIELDS)
        return f"{type(self).__name__}({fields}status={self.status})"

    def _summary(self, **options: Any) -> str:
        def first_columns(first: Tabular[Any, Any]) -> dict[str, Any]:
            columns = first._labelled_columns(**options)
            if self._labels.single and self.names is None:
                del columns["series"]
            return {name: column[:_MOST_SUMMARY_ROWS] for name, column in columns.items()}

        rows = int(np.broadcast_to(self._rows_per_series(), len(self)).sum())
        return tables.batch_summary(type(self).__name__, self, first_columns, rows)

    def _labelled_columns(self, **options: Any) -> dict[str, Any]:
        owners = np.repeat(np.arange(len(self)), self._rows_per_series())
        series = owners if self.names is None else [self.names[i] for i in owners.tolist()]
        numbers = {name: column.flatten() for name, column in self._columns(**options).items()}
        return {"series": series, "status": self._status_names[owners], **numbers}


def _brief(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return np.array2string(
            value, 1000, separator=", ", threshold=6, formatter={"float_kind": _brief}
        )
    return f"{value:.5g}" if isinstance(value, float) else str(value)
