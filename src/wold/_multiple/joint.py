"""The base of results that describe all the series at once."""

from typing import Any, NoReturn, TypeVar

import numpy as np
from numpy.typing import NDArray

from wold._results.result import Result

Scalar = TypeVar("Scalar", bound=np.generic)


class JointResult(Result):
    """A result that has no row for each series, so that none can be picked from it."""

    def __len__(self) -> int:
        return len(self._shared["unit"])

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
    """A determinant of many series can leave the range of floats; its logarithm is kept too."""
    with np.errstate(over="ignore", under="ignore"):
        return float(np.exp(log))
