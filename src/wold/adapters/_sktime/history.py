"""sktime's data as a batch: one series for each instance and column, and one table for the results.

A frame's last index level is the time, and the levels before it, if any, name the instance.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from sktime.forecasting.base import ForecastingHorizon

from wold._base.types import Floats, Integers
from wold._panel import Panel
from wold._panel.ragged import offsets_of


class Horizon(NamedTuple):
    """What is to be predicted."""

    steps: Integers  # (instances, predictions), from each instance's last row; 0 is that row
    index: Any  # of the result, with a row for each of those


@dataclass(frozen=True)
class History:
    """All the rows seen so far, with each instance's together."""

    y: Any
    exog: Any  # a frame with the index of y, or None
    offsets: Integers  # where each instance starts, and then the end
    freq: Any  # the step of a DatetimeIndex, if known

    @classmethod
    def read(cls, y: Any, X: Any, freq: Any = None) -> Self:
        codes = _instance_codes(y.index)
        if (np.diff(codes) < 0).any():
            y = y.iloc[np.argsort(codes, kind="stable")]
        offsets = offsets_of(np.bincount(codes))
        exog = None if X is None else _rows_of(X, y.index, "y")
        return cls(y, exog, offsets, freq or _frequency(y.index, offsets))

    def updated(self, y: Any, X: Any) -> Self:
        """Merge in new rows. Each instance that has any now ends with the last of them."""
        if set(y.columns) != set(self.y.columns):
            raise ValueError(f"y has the columns {list(y)}, but had {list(self.y)} in fit")
        y = y[self.y.columns]
        both = pd.concat([self.y, y])
        codes = _instance_codes(both.index)
        times = pd.factorize(both.index.get_level_values(-1), sort=True)[0]
        new_ends = np.full(codes.max() + 1, -1)
        np.maximum.at(new_ends, codes[len(self.y) :], times[len(self.y) :])
        ends = new_ends[codes]
        kept = ~both.index.duplicated(keep="last") & ((ends < 0) | (times <= ends))
        rows = np.flatnonzero(kept)[np.lexsort((times[kept], codes[kept]))]
        exog = self.exog
        if exog is not None and X is not None:
            exog = pd.concat([exog, X[exog.columns]])
            exog = exog[~exog.index.duplicated(keep="last")]
        return self.read(both.iloc[rows], exog, self.freq)

    @property
    def count(self) -> int:
        """The number of series. Those of the first column come first."""
        return len(self.lengths) * int(self.y.shape[1])

    @property
    def lengths(self) -> Integers:
        return np.diff(self.offsets)

    @cached_property
    def values(self) -> Floats:
        """The series end to end."""
        values: Floats = self.y.to_numpy(np.float64, na_value=np.nan).T.ravel()
        return values

    @cached_property
    def last_rows(self) -> Integers:
        """The place in `values` of each series' last row."""
        return offsets_of(self.for_each_series(self.lengths))[1:] - 1

    @cached_property
    def trailing_gaps(self) -> Integers:
        """How many NaN each series ends with."""
        places = np.arange(self.values.size)
        last_values = np.maximum.accumulate(np.where(np.isnan(self.values), -1, places))
        gaps = self.last_rows - last_values[self.last_rows]
        return np.where(gaps < self.for_each_series(self.lengths), gaps, 0)

    def for_each_series(self, of_instances: Any) -> Any:
        return np.concatenate([of_instances] * self.y.shape[1])

    def panel(self, chosen: Integers | None = None) -> Panel:
        """Return a batch with names for its warnings, or a lone series, whose failure raises."""
        if self.count == 1:
            return Panel(self.values)
        names = list(self.y.columns)
        if self.y.index.nlevels > 1:
            instances = self.y.index[self.offsets[:-1]].droplevel(-1).tolist()
            names = [(one, c) for c in names for one in instances] if names[1:] else instances
        names = names if chosen is None else [names[i] for i in chosen]
        return Panel(self._split(self.values, chosen), names=names)

    def past(self, chosen: Integers | None = None) -> Any:
        """Return the regressors of each series."""
        if self.exog is None:
            return None
        matrix = self.exog.to_numpy(np.float64, na_value=np.nan)
        is_shared = len(self.lengths) == 1
        return matrix if is_shared else self._split(self.for_each_series(matrix), chosen)

    def future(self, X: Any, horizon: Horizon, size: int) -> Floats | None:
        """Return regressors for `size` steps after each series' last value.

        Only the steps asked for need a row in X. The others repeat the last of the past.
        """
        if self.exog is None:
            return None
        if X is None:
            raise ValueError("the forecaster was fitted with X, so it needs X to predict")
        if lacking := [name for name in self.exog.columns if name not in X.columns]:
            raise ValueError(f"X lacks the columns {lacking}, which it had in fit")
        ahead = horizon.steps > 0
        given = _rows_of(X[self.exog.columns], horizon.index[ahead.ravel()], "fh")
        last = self.exog.iloc[self.offsets[1:] - 1].to_numpy(np.float64, na_value=np.nan)
        future = np.repeat(self.for_each_series(np.nan_to_num(last))[:, None], size, axis=1)
        steps = self.for_each_series(horizon.steps)
        series, place = np.nonzero(steps > 0)
        rows = self.for_each_series(given.to_numpy(np.float64, na_value=np.nan))
        future[series, steps[series, place] - 1 + self.trailing_gaps[series]] = rows
        return future

    def horizon(self, fh: Any) -> Horizon:
        """Place `fh` after each instance's own last row, as sktime does when it loops over them."""
        last = self.y.index[self.offsets[1:] - 1]
        kinds, ends = pd.factorize(last.get_level_values(-1))
        steps, labels = [], []
        if self.freq:
            fh = ForecastingHorizon(fh.to_pandas(), is_relative=fh.is_relative, freq=self.freq)
        for k in range(len(ends)):
            cutoff = pd.DatetimeIndex(ends[k : k + 1], freq=self.freq) if self.freq else ends[[k]]
            steps.append(fh.to_relative(cutoff).to_numpy())
            labels.append(fh.to_absolute_index(cutoff))
        index = labels[0].rename(last.names[-1])
        if last.nlevels > 1:
            places = kinds[:, None] * len(fh) + np.arange(len(fh))
            levels = [last.get_level_values(k).repeat(len(fh)) for k in range(last.nlevels - 1)]
            times = index.append(labels[1:])[places.ravel()]
            index = pd.MultiIndex.from_arrays([*levels, times], names=last.names)
        return Horizon(np.array(steps, np.int64)[kinds], index)

    def table(self, horizon: Horizon, values: Floats, columns: Any) -> Any:
        """Lay out values shaped (kinds, series, predictions), with a column's kinds together."""
        by_column = values.reshape(len(values), self.y.shape[1], len(horizon.index))
        cells = by_column.transpose(2, 1, 0).reshape(len(horizon.index), -1)
        return pd.DataFrame(cells, horizon.index, columns)

    def _split(self, rows: Floats, chosen: Integers | None) -> Any:
        """Return the rows of each series, or of the chosen ones."""
        if np.ptp(self.lengths) == 0:
            stacked = rows.reshape(self.count, -1, *rows.shape[1:])
            return stacked if chosen is None else stacked[chosen]
        parts = np.split(rows, self.last_rows[:-1] + 1)
        return parts if chosen is None else [parts[i] for i in chosen]


def _instance_codes(index: Any) -> Integers:
    """Number the instances in the order in which they first appear."""
    codes = np.zeros(len(index), np.int64)
    for level in range(index.nlevels - 1):
        codes = pd.factorize(codes * (len(index.levels[level]) + 1) + index.codes[level])[0]
    return codes


def _frequency(index: Any, offsets: Integers) -> Any:
    times = index.get_level_values(-1)
    if not isinstance(times, pd.DatetimeIndex):
        return None
    longest = np.diff(offsets).argmax()
    declared = index.freq if index.nlevels == 1 else index.levels[-1].freq
    return declared or times[offsets[longest] : offsets[longest + 1]].inferred_freq


def _rows_of(X: Any, index: Any, owner: str) -> Any:
    if X.index.equals(index):
        return X
    rows = X.index.get_indexer(index)
    if (rows < 0).any():
        raise ValueError(
            f"X needs a row for each of {owner}, but has none for {index[rows.argmin()]}"
        )
    return X.iloc[rows]
