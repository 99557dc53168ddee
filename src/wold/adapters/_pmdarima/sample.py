"""A series with its regressors, and the pandas labels that its results get."""

import numbers
import sys
from typing import Any, NamedTuple, Self

import numpy as np

from wold._base.types import Floats
from wold.adapters._series import read_series


class Sample(NamedTuple):
    series: Floats
    exog: Floats | None
    columns: tuple[Any, ...] | None  # of the regressors, if they came in a frame
    labels: Any  # the pandas index of the rows, or None

    @classmethod
    def read(cls, y: Any, X: Any) -> Self:
        labels = _index_of(y)
        if np.ndim(y) == 2 and np.shape(y)[1] == 1:
            y = np.asarray(y)[:, 0]
        series = read_series(y).copy()
        if X is None:
            return cls(series, None, None, labels)
        columns = tuple(X.columns) if hasattr(X, "columns") else None
        labels = _index_of(X) if labels is None else labels
        return cls(series, _matrix(X, len(series), "value of y"), columns, labels)

    def further_rows(self, X: Any, rows: int) -> Floats | None:
        """Read the regressors of the rows after the sample. A model without any ignores them."""
        if self.exog is None:
            return None
        if X is None:
            raise ValueError("the model was fitted with X, so it needs X for the new periods too")
        if self.columns and hasattr(X, "columns") and set(X.columns) == set(self.columns):
            X = X[list(self.columns)]
        matrix = _matrix(X, rows, "new period")
        if matrix.shape[1] != self.exog.shape[1]:
            raise ValueError(f"X needs {self.exog.shape[1]} columns, but has {matrix.shape[1]}")
        return matrix

    def head(self, rows: int) -> Self:
        return self._replace(series=self.series[:rows], exog=self.exog_between(0, rows))

    def exog_between(self, start: int, stop: int) -> Floats | None:
        return None if self.exog is None else self.exog[start:stop]

    def extended(self, y: Any, X: Any) -> Self:
        """Append values. As in pmdarima, the results are plain arrays from then on."""
        new = Sample.read([y] if np.ndim(y) == 0 else y, None).series
        exog, further = self.exog, self.further_rows(X, len(new))
        if exog is not None and further is not None:
            exog = np.concatenate([exog, further])
        return self._replace(series=np.concatenate([self.series, new]), exog=exog, labels=None)

    def position(self, name: str, label: Any, default: int) -> int:
        if label is None:
            return default
        if isinstance(label, numbers.Integral):
            return int(label) + (len(self.series) if int(label) < 0 else 0)
        if self.labels is None or label not in self.labels:
            raise KeyError(f"{name}={label!r} is neither a position nor in the index of y")
        return int(np.ravel(np.arange(len(self.labels))[self.labels.get_loc(label)])[0])

    def over_time(self, values: Floats, start: int = 0) -> Any:
        """Label the values from position `start` on, if the series had labels."""
        if self.labels is None:
            return values
        stop = start + len(values)
        return sys.modules["pandas"].Series(values, _continued(self.labels, stop)[start:stop])

    def by_name(self, values: Floats, names: list[str]) -> Any:
        if self.labels is None:
            return values
        pandas = sys.modules["pandas"]
        return (pandas.Series if values.ndim == 1 else pandas.DataFrame)(values, names)


def _index_of(table: Any) -> Any:
    return table.index if hasattr(table, "iloc") else None


def _matrix(X: Any, rows: int, what: str) -> Floats:
    try:
        matrix = np.array(X, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"X cannot be read as numbers: {error}") from None
    matrix = matrix[:, None] if matrix.ndim == 1 else matrix
    if matrix.ndim != 2 or len(matrix) != rows:
        raise ValueError(f"X needs a row for each {what}, {rows}, but has the shape {matrix.shape}")
    return matrix


def _continued(index: Any, size: int) -> Any:
    """Return the index carried on to `size` labels, or positions if it has no regular step."""
    pandas = sys.modules["pandas"]
    if size <= len(index):
        return index
    if isinstance(index, pandas.PeriodIndex | pandas.DatetimeIndex):
        make = pandas.period_range if isinstance(index, pandas.PeriodIndex) else pandas.date_range
        if step := index.freq or index.inferred_freq:
            further = make(index[-1], periods=size - len(index) + 1, freq=step, name=index.name)
            return index[:-1].append(further)
    elif index.dtype.kind in "iu" and len(steps := np.unique(np.diff(index))) == 1 and steps[0]:
        return pandas.RangeIndex(index[0], index[0] + size * steps[0], steps[0], name=index.name)
    return pandas.RangeIndex(size)
