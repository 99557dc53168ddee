"""What results share: a row for each series, and ways to pick among them."""

import operator
import reprlib
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, NoReturn, Self

import numpy as np
from numpy.typing import NDArray

from wold._base.status import Status
from wold._panel import Dating, Panel


class Labels(NamedTuple):
    """How the series of a result were given."""

    single: bool
    names: tuple[Hashable, ...] | None = None
    backend: str | None = None

    @classmethod
    def of(cls, panel: Panel) -> "Labels":
        return cls(panel._single, panel.names, panel._backend)


class Result:
    """A frozen set of arrays with a leading axis of series, which a lone series does not show."""

    _labels: Labels
    _rows: Mapping[str, NDArray[Any]]  # always holds "status"
    _shared: Mapping[str, Any]  # what is the same for all series

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        raise TypeError(f"{type(self).__name__} is a result of wold's functions, not made directly")

    @classmethod
    def _make(cls, labels: Labels, rows: Mapping[str, NDArray[Any]], **shared: Any) -> Self:
        result = cls.__new__(cls)
        result.__setstate__((labels, rows, shared))
        return result

    @classmethod
    def _make_dated(
        cls, labels: Labels, rows: Mapping[str, NDArray[Any]], dating: Dating | None, **shared: Any
    ) -> Self:
        if dating is None:
            return cls._make(labels, rows, **shared)
        return cls._make(labels, {**rows, "grid": dating.grids}, clock=dating.clock, **shared)

    def __getstate__(self) -> tuple[Labels, Mapping[str, NDArray[Any]], Mapping[str, Any]]:
        return self._labels, self._rows, self._shared

    def __setstate__(
        self, state: tuple[Labels, Mapping[str, NDArray[Any]], Mapping[str, Any]]
    ) -> None:
        labels, rows, shared = state
        for array in rows.values():
            array.setflags(write=False)
        self.__dict__.update(_labels=labels, _rows=rows, _shared=shared)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is frozen, so {name!r} cannot be set")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is frozen, so {name!r} cannot be deleted")

    @property
    def names(self) -> tuple[Hashable, ...] | None:
        """The label of each series, or None."""
        return self._labels.names

    def __len__(self) -> int:
        return len(self._rows["status"])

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
        rows = {name: array[picked] for name, array in self._rows.items()}
        return self._make(Labels(single, names, self._labels.backend), rows, **self._shared)

    def __iter__(self) -> Iterator[Self]:
        return map(self.__getitem__, range(len(self)))

    def sel(self, name: Hashable) -> Self:
        """Pick one series by name."""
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
    def _series_labels(self) -> Any:
        return np.arange(len(self)) if self.names is None else list(self.names)

    def _show(self, rows: NDArray[Any]) -> Any:
        """Return `rows` as the user sees them: read-only, and with no axis for a lone series."""
        rows.setflags(write=False)
        if not self._labels.single:
            return rows
        return rows[0] if rows.ndim > 1 else rows[0].item()

    @property
    def _dating(self) -> Dating | None:
        """The grids in time of a result that keeps them, in its row "grid"."""
        return Dating(self._rows["grid"], self._shared["clock"]) if "grid" in self._rows else None

    def _field(self, name: str) -> Any:
        return self._show(self._rows[name])


class ResultWithStatus(Result):
    """A result that says what became of each series."""

    @property
    def status(self) -> Any:
        """A `Status`, or for a batch an array of their integer values."""
        codes = self._rows["status"]
        return Status(codes[0]) if self._labels.single else codes

    @property
    def _status_names(self) -> NDArray[np.str_]:
        names: NDArray[np.str_] = np.array([status.name for status in Status])[self._rows["status"]]
        return names

    def _count_statuses(self) -> str:
        counts = np.bincount(self._rows["status"])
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
