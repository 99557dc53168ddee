"""The base of results that describe all the series at once."""

from typing import Any, NoReturn, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from wold._results.base import Labels, Result, SettingsT
from wold._results.records import PerSeries

Scalar = TypeVar("Scalar", bound=np.generic)


class JointResult(Result[PerSeries, SettingsT]):
    """A result of all its series together, from which none can be picked.

    It keeps everything in its settings. Its arrays only say how many series there are.
    """

    @classmethod
    def _of(cls, labels: Labels, count: int, settings: SettingsT) -> Self:
        return cls._make(labels, PerSeries(status=np.zeros(count, np.int32)), settings)

    def __getitem__(self, key: Any) -> NoReturn:
        raise TypeError(
            f"{type(self).__name__} describes its series jointly, so one cannot be picked; "
            "index its fields instead"
        )

    @property
    def _series_names(self) -> list[str]:
        return [str(name) for name in self.names or range(len(self))]


def frozen(array: NDArray[Scalar]) -> NDArray[Scalar]:
    array.setflags(write=False)
    return array


def quiet_exp(log: float) -> float:
    """Return ``exp(log)`` with no warning: a determinant can leave the range of floats."""
    with np.errstate(over="ignore", under="ignore"):
        return float(np.exp(log))
