"""Results that are a few named figures for each series."""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from wold._base.status import Status
from wold._panel import Panel
from wold._results.result import Labels
from wold._results.tabular import Tabular


class Figures(Tabular):
    """A result whose rows are the columns of its frame."""

    @classmethod
    def _conclude(
        cls, panel: Panel, rows: Mapping[str, NDArray[Any]], too_short: str, **shared: Any
    ) -> Self:
        """Blank the series that have no result, tell the user of them, and freeze the rest."""
        status = rows["status"]
        if np.count_nonzero(status):
            for array in rows.values():
                if array.dtype.kind == "f":
                    array[status >= Status.TOO_SHORT] = np.nan
            # CONSTANT needs the user's attention only where it leaves a test without a verdict.
            answered = (status == Status.CONSTANT) & ~np.isnan(rows.get("pvalue", 0.0))
            notable = np.where(answered, Status.OK, status).astype(np.int32)
            panel._report(notable, {Status.TOO_SHORT: too_short}, undefined="the test")
        return cls._make(Labels.of(panel), rows, **shared)

    @property
    def nobs(self) -> Any:
        """How many values there were, without padding."""
        return self._field("nobs")

    def _columns(self) -> dict[str, Any]:
        return {name: array for name, array in self._rows.items() if name != "status"}


class Verdict(Figures):
    """The outcome of a test."""

    _HEADLINE = ("method", "statistic", "pvalue")

    @property
    def method(self) -> str:
        """The name of the test."""
        return str(self._shared["method"])

    @property
    def statistic(self) -> Any:
        """The test statistic."""
        return self._field("statistic")

    @property
    def pvalue(self) -> Any:
        """The probability of a statistic so extreme, if the null hypothesis holds."""
        return self._field("pvalue")
