"""What results share: arrays over the series, and ways to pick among the series."""

import operator
import reprlib
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, NoReturn, Self, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from wold._base.status import Status
from wold._base.types import Floats
from wold._panel import Dating, Panel
from wold._panel.id_columns import IdColumn
from wold._results.field_types import BoolOrArray, FloatOrArray, IntOrArray, StatusOrArray
from wold._results.records import PerSeries

ArraysT = TypeVar("ArraysT", bound=PerSeries)
SettingsT = TypeVar("SettingsT")
_ScalarT = TypeVar("_ScalarT", bound=np.generic)


class Labels(NamedTuple):
    """How the series of a result were given."""

    single: bool
    names: tuple[Hashable, ...] | None = None
    backend: str | None = None
    ids: tuple[IdColumn, ...] = ()  # the columns that the names came from

    @classmethod
    def of(cls, panel: Panel) -> "Labels":
        return cls(panel._single, panel.names, panel._backend, panel._contents.ids)


class Result(Generic[ArraysT, SettingsT]):
    """A frozen result for one series or a batch.

    A subclass names its two records, as in `class Fit(Result[FitArrays, FitSettings])`; see
    `records.py`. Its public properties pass the arrays through the `_show_*` methods, which drop
    the axis of series for a lone series.
    """

    _labels: Labels
    _arrays: ArraysT  # what differs from series to series
    _settings: SettingsT  # what is the same for all series; None if there is nothing
    _dating: Dating | None  # the time grid of each series, if the result keeps it

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        raise TypeError(f"{type(self).__name__} is a result of wold's functions, not made directly")

    @classmethod
    def _make(
        cls, labels: Labels, arrays: ArraysT, settings: SettingsT, dating: Dating | None = None
    ) -> Self:
        result = cls.__new__(cls)
        result.__setstate__((labels, arrays, settings, dating))
        return result

    def __getstate__(self) -> tuple[Labels, ArraysT, SettingsT, Dating | None]:
        return self._labels, self._arrays, self._settings, self._dating

    def __setstate__(self, state: tuple[Labels, ArraysT, SettingsT, Dating | None]) -> None:
        labels, arrays, settings, dating = state
        arrays.make_read_only()
        if dating is not None:
            dating.grids.setflags(write=False)
        self.__dict__.update(_labels=labels, _arrays=arrays, _settings=settings, _dating=dating)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is frozen, so {name!r} cannot be set")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is frozen, so {name!r} cannot be deleted")

    @property
    def names(self) -> tuple[Hashable, ...] | None:
        """The label of each series, or None."""
        return self._labels.names

    def __len__(self) -> int:
        return len(self._arrays.status)

    def __getitem__(self, key: Any) -> Self:
        """Pick one series by position, or several by a slice, positions or a boolean mask."""
        count = len(self)
        single = isinstance(key, (int, np.integer)) and not isinstance(key, bool)
        if single:
            if not -count <= key < count:
                raise IndexError(f"position {key} is out of range for {count} series")
            picked = np.array([operator.index(key) % count])
        elif isinstance(key, slice):
            picked = np.arange(*key.indices(count))
        else:
            array = np.asarray(key)
            if isinstance(key, tuple) or array.ndim != 1 or array.dtype.kind not in "biu":
                if array.shape != (0,):
                    raise TypeError(
                        "index by a position, a slice, a list of positions or a boolean mask, "
                        f"not by {reprlib.repr(key)}; for a name, use .sel(name)"
                    )
                array = array.astype(np.intp)
            picked = np.arange(count)[array]
        names = self.names and tuple(self.names[i] for i in picked.tolist())
        return self._take(self._labels._replace(single=single, names=names), picked)

    def _take(self, labels: Labels, positions: NDArray[np.intp]) -> Self:
        dating = self._dating and Dating(self._dating.grids[positions], self._dating.clock)
        return self._make(labels, self._arrays.take(positions), self._settings, dating)

    def __iter__(self) -> Iterator[Self]:
        return map(self.__getitem__, range(len(self)))

    def sel(self, name: Hashable) -> Self:
        """Pick one series by name.

        Parameters
        ----------
        name : hashable
            One of `names`.

        Examples
        --------
        >>> import wold
        >>> x = wold.Panel([[1.0, 3.0, 2.0, 6.0], [5.0, 4.0, 7.0, 4.0]], names=["a", "b"])
        >>> wold.fit_arima(x, (0, 0, 0)).sel("b").nobs
        4
        """
        if self.names is None:
            raise KeyError(f"the series have no names, so {name!r} is unknown; index by position")
        if not isinstance(name, Hashable):
            raise TypeError(
                f"sel takes one name, not {reprlib.repr(name)}; index by a mask for several"
            )
        if name not in self._positions:
            raise KeyError(f"no series is named {name!r}; the names are {reprlib.repr(self.names)}")
        return self[self._positions[name]]

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        return {name: position for position, name in enumerate(self.names or ())}

    @property
    def _series_labels(self) -> NDArray[np.intp] | list[Any]:
        return np.arange(len(self)) if self.names is None else list(self.names)

    def _show_array(self, array: NDArray[_ScalarT]) -> NDArray[_ScalarT]:
        """Return a field that has axes of its own: read-only, and a lone series' without axis 0."""
        array.setflags(write=False)
        return array[0] if self._labels.single else array

    def _show_scalar(self, array: NDArray[Any]) -> object:
        """Return a field with one value per series: read-only, or a lone series' Python scalar."""
        array.setflags(write=False)
        return array.item(0) if self._labels.single else array

    # These are `_show_scalar` under names that tell a type checker what it returns.
    if TYPE_CHECKING:

        def _show_float(self, array: Floats) -> FloatOrArray: ...
        def _show_int(self, array: NDArray[np.integer[Any]]) -> IntOrArray: ...
        def _show_bool(self, array: NDArray[np.bool_]) -> BoolOrArray: ...

    else:
        _show_float = _show_int = _show_bool = _show_scalar


AnyResult: TypeAlias = Result[Any, Any]


class ResultWithStatus(Result[ArraysT, SettingsT]):
    """A result that says what became of each series."""

    @property
    def status(self) -> StatusOrArray:
        """A `Status`, or for a batch an array of their integer values."""
        codes = self._arrays.status
        return Status(codes[0]) if self._labels.single else codes  # type: ignore[return-value]

    @property
    def _status_names(self) -> NDArray[np.str_]:
        names: NDArray[np.str_] = np.array([status.name for status in Status])[self._arrays.status]
        return names

    def _count_statuses(self) -> str:
        counts = np.bincount(self._arrays.status)
        listed = ", ".join(f"{n:,} {Status(code)}" for code, n in enumerate(counts) if n)
        return f"{len(self):,} series" + (f": {listed}" if listed else "")


def require_same_names(
    ours: Sequence[Hashable] | None, theirs: Sequence[Hashable] | None, both: str
) -> None:
    """Refuse two batches of one size that name their series differently. `both` says which."""
    if ours and theirs and ours != theirs:
        one, other = next(pair for pair in zip(ours, theirs, strict=True) if pair[0] != pair[1])
        raise ValueError(
            f"{both} must name the same series in the same order, but {reprlib.repr(one)} is "
            f"paired with {reprlib.repr(other)}; reorder or rename the series"
        )
