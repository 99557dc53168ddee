"""The typed records in which a result keeps its data.

To add a field to a result, declare it in the result's `PerSeries` record if it differs from series
to series, or else in its `Record` of settings. mypy then points at each place that must fill it.
Indexing and pickling find it by themselves. To make it public, add a property that shows it.
"""

from typing import Any, NoReturn, Self, dataclass_transform

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Codes


@dataclass_transform(kw_only_default=True, frozen_default=True, eq_default=False)
class Record:
    """A frozen record. A subclass declares its fields as a dataclass does; pass them by keyword.

    It stands in for a frozen dataclass, which is several times slower to make, and a call on one
    series makes several records. Only mypy checks the fields. `vars(record)` maps names to values.
    """

    def __init__(self, **fields: Any) -> None:
        object.__setattr__(self, "__dict__", fields)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is frozen, so {name!r} cannot be set")

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in vars(self).items())
        return f"{type(self).__name__}({fields})"

    def replace(self, **changes: Any) -> Self:
        """Return a record that has these fields changed and shares the others."""
        return type(self)(**{**vars(self), **changes})


class PerSeries(Record):
    """Arrays whose first axis is the series, even if there is only one. A field may be None."""

    status: Codes

    def take(self, positions: NDArray[np.intp]) -> Self:
        """Return the arrays of the series at these positions."""
        fields = {name: a if a is None else a[positions] for name, a in vars(self).items()}
        return self.replace(**fields)

    def make_read_only(self) -> None:
        for array in self.__dict__.values():
            if array is not None:
                array.setflags(False)  # write=False, which NumPy parses faster by position
