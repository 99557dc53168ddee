"""The types of the fields that users see.

A field with an axis of its own, such as `fit.ar`, is always an array: `Floats` or `Integers`.
A field with one value per series, such as `fit.sigma2`, is a Python scalar for a lone series and an
array for a batch. Which it is depends on the input, so a type checker cannot know. Declared as a
union, it would reject both `fit.sigma2[0]` and `round(fit.sigma2)`. The checker is therefore shown
a class that is both, which accepts what either accepts and rejects the rest.
"""

from typing import TYPE_CHECKING, Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from wold._base.status import Status

# `X | MaybeNone` is for a field that is None only under options that the caller chose. Unlike
# `X | None`, it does not make every use test for None first.
MaybeNone: TypeAlias = Any

if TYPE_CHECKING:
    from collections.abc import Callable

    class _ScalarOrArray:
        """The operators, whose results are again scalars or arrays."""

        def __add__(self, other: object) -> Self: ...
        def __radd__(self, other: object) -> Self: ...
        def __sub__(self, other: object) -> Self: ...
        def __rsub__(self, other: object) -> Self: ...
        def __mul__(self, other: object) -> Self: ...
        def __rmul__(self, other: object) -> Self: ...
        def __truediv__(self, other: object) -> "FloatOrArray": ...
        def __rtruediv__(self, other: object) -> "FloatOrArray": ...
        def __pow__(self, other: object) -> Self: ...
        def __neg__(self) -> Self: ...
        def __abs__(self) -> Self: ...
        def __lt__(self, other: object) -> "BoolOrArray": ...
        def __le__(self, other: object) -> "BoolOrArray": ...
        def __gt__(self, other: object) -> "BoolOrArray": ...
        def __ge__(self, other: object) -> "BoolOrArray": ...
        def __eq__(self, other: object) -> "BoolOrArray": ...
        def __ne__(self, other: object) -> "BoolOrArray": ...

        __hash__: Callable[[], int]

    class FloatOrArray(_ScalarOrArray, float, np.ndarray[Any, np.dtype[np.float64]]):  # type: ignore[misc]
        """A float for a lone series, and an array of shape (series,) for a batch."""

    class IntOrArray(_ScalarOrArray, int, np.ndarray[Any, np.dtype[np.int64]]):  # type: ignore[misc]
        """An int for a lone series, and an array of shape (series,) for a batch."""

    class BoolOrArray(bool, np.ndarray[Any, np.dtype[np.bool_]]):  # type: ignore[misc]
        """A bool for a lone series, and an array of shape (series,) for a batch."""

        def __invert__(self) -> Self: ...
        def __and__(self, other: object) -> Self: ...  # type: ignore[override]
        def __or__(self, other: object) -> Self: ...  # type: ignore[override]

    class StatusOrArray(_ScalarOrArray, Status, np.ndarray[Any, np.dtype[np.int32]]):  # type: ignore[misc]
        """A `Status` for a lone series, and an array of their integer values for a batch."""

    class ArrayOrList(np.ndarray[Any, np.dtype[np.float64]], list[NDArray[np.float64]]):  # type: ignore[misc]
        """An array, or a list with an array for each series if their lengths may differ."""

else:
    ArrayOrList = NDArray[np.float64] | list[NDArray[np.float64]]
    FloatOrArray = float | NDArray[np.float64]
    IntOrArray = int | NDArray[np.int64]
    BoolOrArray = bool | NDArray[np.bool_]
    StatusOrArray = Status | NDArray[np.int32]
