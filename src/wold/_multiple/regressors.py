"""The regressors and the trend of a vector autoregression, which all its equations share."""

from typing import Any, NamedTuple

import numpy as np

from wold._arima.horizon import SeriesEnds
from wold._arima.regressors import RegressorColumns, Regressors, for_panel, future_regressors
from wold._base import arguments
from wold._base.types import Floats
from wold._multiple.series import Multiple

TRENDS = ("constant", "linear")


class Terms(NamedTuple):
    """What a model has beside its lags and its intercept. A trend comes before the regressors."""

    has_trend: bool = False
    exog: RegressorColumns = RegressorColumns(0, None)

    @property
    def number(self) -> int:
        return self.has_trend + self.exog.number

    @property
    def exog_labels(self) -> list[str]:
        return [str(name) for name in self.exog.names or range(self.exog.number)]

    def call(self, column: int) -> str:
        """Return what a message calls this term."""
        if column < self.has_trend:
            return "the trend"
        column -= self.has_trend
        names = self.exog.names
        return f"regressor {names[column]!r}" if names else f"the regressor in column {column}"

    def beside(self, series: Multiple, exog: Any) -> Floats:
        """Return the values (term, time) that go with these series. NaN is a gap."""
        regressors = None
        if exog is not None or self.exog.number:
            regressors = for_panel(exog, series.panel, self.exog)
        return self._values(regressors, series.first, series.first, series.values.shape[1])

    def ahead(self, exog: Any, ends: SeriesEnds, steps: int, names: Any) -> Floats:
        """Return the values (term, step) after the end of the series."""
        regressors = future_regressors("exog", exog, ends, steps, names, self.exog)
        values = self._values(regressors, 0, int(ends.origin[0]) + 1, steps)
        for term, step in np.argwhere(np.isnan(values))[:1].tolist():
            raise ValueError(f"in exog, {self.call(term)} is missing at step {step + 1}")
        return values

    def _values(self, regressors: Regressors | None, row: int, position: int, n: int) -> Floats:
        """Take n rows from `row` on. They belong to the series' positions from `position` on."""
        values = np.empty((self.number, n))
        values[: self.has_trend] = position + 1 + np.arange(n)
        if regressors is not None and self.exog.number:
            values[self.has_trend :] = _common_rows(regressors, row, n).T
        for term, t in np.argwhere(np.isinf(values))[:1].tolist():
            raise ValueError(f"in exog, {self.call(term)} is infinite in row {row + t}")
        return values


def read_terms(series: Multiple, exog: Any, trend: str) -> tuple[Terms, Floats]:
    """Return a new model's terms, and their values (term, time)."""
    terms = Terms(arguments.choice("trend", trend, TRENDS) == "linear")
    n, regressors = series.values.shape[1], None
    if exog is not None:
        regressors = for_panel(exog, series.panel)
        terms = terms._replace(exog=RegressorColumns(regressors.number, regressors.names))
    if not terms.number:
        return terms, series.values[:0]
    return terms, terms._values(regressors, series.first, series.first, n)


def _common_rows(regressors: Regressors, first: int, n: int) -> Floats:
    """Return the one table that the series share. A long frame repeats it for each of them."""
    starts = np.unique(regressors.starts) + first
    common = regressors.matrix[starts[0] :][:n]
    for start in starts[1:].tolist():
        own = regressors.matrix[start:][:n]
        common = np.where(np.isnan(common), own, common)
        for t, column in np.argwhere((own != common) & ~np.isnan(own))[:1].tolist():
            raise ValueError(
                f"the series of a joint model share their regressors, but "
                f"{regressors.describe(column)} differs between them in row {first + t}; pass "
                "one table as exog, with a column for each series' own version"
            )
    return common
