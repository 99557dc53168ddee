"""The base of the results that still keep their arrays under string keys; see `base.py`."""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from wold._panel import Dating
from wold._results import base
from wold._results.base import Labels, require_same_names
from wold._results.records import PerSeries

__all__ = ["Labels", "Result", "ResultWithStatus", "require_same_names"]
# mypy: disable-error-code="override"


class Result(base.Result[Any, Any]):
    """A frozen set of arrays with a leading axis of series, which a lone series does not show."""

    _rows: Mapping[str, NDArray[Any]]  # always holds "status"
    _shared: Mapping[str, Any]  # what is the same for all series

    @classmethod
    def _make(cls, labels: Labels, rows: Mapping[str, NDArray[Any]], **shared: Any) -> Self:
        result = cls.__new__(cls)
        result.__setstate__((labels, rows, shared))
        return result

    @classmethod
    def _make_dated(
        cls, labels: Labels, rows: Mapping[str, NDArray[Any]], dating: Dating | None, **shared: Any
    ) -> Self:
        if dating is None:
            return cls._make(labels, rows, **shared)
        return cls._make(labels, {**rows, "grid": dating.grids}, clock=dating.clock, **shared)

    def __getstate__(self) -> tuple[Labels, Mapping[str, NDArray[Any]], Mapping[str, Any]]:
        return self._labels, self._rows, self._shared

    def __setstate__(
        self, state: tuple[Labels, Mapping[str, NDArray[Any]], Mapping[str, Any]]
    ) -> None:
        labels, rows, shared = state
        for array in rows.values():
            array.setflags(write=False)
        self.__dict__.update(_labels=labels, _rows=rows, _shared=shared)
        self.__dict__["_arrays"] = PerSeries(**rows)

    def _take(self, labels: Labels, positions: NDArray[np.intp]) -> Self:
        rows = {name: array[positions] for name, array in self._rows.items()}
        return self._make(labels, rows, **self._shared)

    def _show(self, rows: NDArray[Any]) -> Any:
        """Return `rows` as the user sees them: read-only, and with no axis for a lone series."""
        rows.setflags(write=False)
        if not self._labels.single:
            return rows
        return rows[0] if rows.ndim > 1 else rows[0].item()

    @property
    def _dating(self) -> Dating | None:
        """The grids in time of a result that keeps them, in its row "grid"."""
        return Dating(self._rows["grid"], self._shared["clock"]) if "grid" in self._rows else None

    def _field(self, name: str) -> Any:
        return self._show(self._rows[name])


class ResultWithStatus(Result, base.ResultWithStatus[Any, Any]):
    """A result that says what became of each series."""
