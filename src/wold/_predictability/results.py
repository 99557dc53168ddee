"""The bases of the results in this package."""

from typing import Any, Self, TypeVar

import numpy as np

from wold._base.status import Status, has_result
from wold._base.types import Floats, Integers
from wold._panel import Panel
from wold._results.base import Labels, SettingsT
from wold._results.field_types import FloatOrArray, IntOrArray
from wold._results.records import PerSeries, Record
from wold._results.tabular import Tabular


class SampleArrays(PerSeries):
    nobs: Integers


class TestArrays(SampleArrays):
    statistic: Floats
    pvalue: Floats
    df: Integers | None = None


class TestSettings(Record):
    method: str


_ArraysT = TypeVar("_ArraysT", bound=SampleArrays)


class SampleResult(Tabular[_ArraysT, SettingsT]):
    """A result that is a few statistics of each series."""

    @classmethod
    def _finish(cls, panel: Panel, arrays: _ArraysT, settings: SettingsT, too_short: str) -> Self:
        """Set the numbers of series with no result to NaN, report them, and make the result.

        `too_short` tells the user how many values a series needs.
        """
        status = arrays.status
        if np.count_nonzero(status):
            for array in vars(arrays).values():
                if array is not None and array.dtype.kind == "f":
                    array[~has_result(status)] = np.nan
            # A CONSTANT series is reported only if that leaves a test without a p-value.
            answered = status == Status.CONSTANT
            if isinstance(arrays, TestArrays):
                answered &= ~np.isnan(arrays.pvalue)
            notable = np.where(answered, Status.OK, status).astype(np.int32)
            panel._report(notable, {Status.TOO_SHORT: too_short}, undefined="the test")
        return cls._make(Labels.of(panel), arrays, settings)

    @property
    def nobs(self) -> IntOrArray:
        """How many values there were, without padding. One int per series."""
        return self._show_int(self._arrays.nobs)


class TestResult(SampleResult[TestArrays, TestSettings]):
    """The outcome of a test."""

    _REPR_FIELDS = ("method", "statistic", "pvalue")

    @property
    def method(self) -> str:
        """The name of the test."""
        return self._settings.method

    @property
    def statistic(self) -> FloatOrArray:
        """The test statistic. One float per series."""
        return self._show_float(self._arrays.statistic)

    @property
    def pvalue(self) -> FloatOrArray:
        """The probability of a statistic so extreme, if the null hypothesis holds.

        One float per series.
        """
        return self._show_float(self._arrays.pvalue)

    def _columns(self) -> dict[str, Any]:
        arrays = self._arrays
        columns = {"nobs": arrays.nobs, "statistic": arrays.statistic, "pvalue": arrays.pvalue}
        return columns if arrays.df is None else {**columns, "df": arrays.df}
