"""The `Panel` class."""

import operator
import reprlib
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from itertools import pairwise
from typing import Any, Self, SupportsIndex, TypeVar

import numpy as np
from numpy.typing import NDArray

from wold._panel.arrays import read
from wold._panel.contents import Contents, Layout

Scalar = TypeVar("Scalar", bound=np.generic)


class Panel:
    """One series or many, of any lengths, in one float64 buffer.

    Every function that takes series makes a `Panel` of them. Make one yourself to give names,
    to read a long frame, or to convert the input once for several calls.

    Parameters
    ----------
    x : array_like, list of array_like, Series, frame or Panel
        A 1-D array, a list of numbers (even an empty one) or a Series is one series. A 2-D
        array or a list of series is many. In a pandas, polars or Arrow frame, each numeric or
        boolean column is a series; columns of dates, text or categories are not.
    axis : int, default -1
        The axis of a 2-D array along which time runs.
    names : sequence, optional
        A distinct label for each series. By default, a frame's column names.

    Raises
    ------
    TypeError, ValueError
        If `x` is not real numbers in one of these shapes, or `axis` or `names` does not suit it.

    Notes
    -----
    NaN, null, None and masked entries become NaN and keep their place. `x` is never changed.
    A C-ordered float64 array is not copied, so later changes to it show in the panel.

    Examples
    --------
    >>> from wold import Panel
    >>> panel = Panel([[1, 2, 3], [4, None]], names=["north", "south"])
    >>> panel
    Panel(2 series of 2 to 3 values, names=('north', 'south'))
    >>> panel[1]
    array([ 4., nan])
    >>> panel.offsets
    array([0, 3, 5])
    """

    __slots__ = ("_contents",)
    _contents: Contents

    def __init__(self, x: Any, *, axis: int = -1, names: Iterable[Hashable] | None = None) -> None:
        _check_axis(axis)
        if not isinstance(x, Panel):
            contents = read(x, axis)
        elif axis == -1:
            contents = x._contents
        else:
            raise ValueError(f"axis={axis} was given, but a Panel knows its axis; leave it out")
        if names is not None:
            contents = contents._replace(names=_read_names(names, contents.offsets.size - 1))
        self._hold(contents)

    @classmethod
    def from_long(
        cls,
        frame: Any,
        *,
        id: Hashable,
        time: Hashable | None = None,
        value: Hashable | None = None,
        exog: Iterable[Hashable] = (),
    ) -> Self:
        """Read a frame that has one row per observation, in any order.

        Parameters
        ----------
        frame : pandas, polars or Arrow frame
            The observations.
        id : column name
            Says which series a row belongs to. Series come in sorted order of id.
        time : column name, optional
            Orders the rows of each series: numbers, dates, durations or ISO 8601 text. A series
            with a repeated or null stamp gets status BAD_TIME when it is used. By default each
            series keeps the order of its rows.
        value : column name
            The numbers observed. Leave it out for a frame of future regressors.
        exog : list of column names, optional
            Regressors. ARIMA functions use them when given this panel as `x` or as `exog`.

        Returns
        -------
        Panel
            With the ids as `names`, and the stamps as `time`.

        Examples
        --------
        >>> import pandas as pd
        >>> from wold import Panel
        >>> frame = pd.DataFrame({"shop": ["b", "a", "a"], "day": [1, 2, 1], "sold": [5, 7, 6]})
        >>> panel = Panel.from_long(frame, id="shop", time="day", value="sold")
        >>> panel.names, panel[0]
        (('a', 'b'), array([6., 7.]))
        """
        from wold._panel.long import read_long  # noqa: PLC0415 (loads narwhals)

        panel = cls.__new__(cls)
        panel._hold(
            read_long(frame, id, time, value, [exog] if isinstance(exog, str) else list(exog))
        )
        return panel

    @property
    def values(self) -> NDArray[np.float64]:
        """All the series end to end: 1-D, contiguous and read-only."""
        return self._contents.values

    @property
    def offsets(self) -> NDArray[np.int64]:
        """Where series start: series i is ``values[offsets[i]:offsets[i + 1]]``."""
        return self._contents.offsets

    @property
    def names(self) -> tuple[Hashable, ...] | None:
        """The label of each series, or None."""
        return self._contents.names

    @property
    def time(self) -> NDArray[Any] | None:
        """The stamp of each of `values`, or None. Stamps with a time zone are given in UTC."""
        return self._contents.time

    def __len__(self) -> int:
        return self._contents.offsets.size - 1

    def __getitem__(self, position: SupportsIndex) -> NDArray[np.float64]:
        try:
            index = operator.index(position)
        except TypeError:
            raise TypeError(
                f"a Panel is indexed by an integer position, not by {position!r}; "
                "for a name, use panel[panel.names.index(name)]"
            ) from None
        if not -len(self) <= index < len(self):
            raise IndexError(f"position {index} is out of range for {len(self)} series")
        index %= len(self)
        return self.values[self.offsets[index] : self.offsets[index + 1]]

    def __iter__(self) -> Iterator[NDArray[np.float64]]:
        return map(self.__getitem__, range(len(self)))

    def __repr__(self) -> str:
        text = f"{len(self):,} series"
        if len(self):
            lengths = np.diff(self.offsets)
            low, high = lengths.min(), lengths.max()
            text += f" of {low:,}" if low == high else f" of {low:,} to {high:,}"
            text += " value" if high == 1 else " values"
        if self.names is not None:
            text += f", names={reprlib.repr(self.names)}"
        if self.time is not None:
            text += f", time={self.time.dtype}"
        return f"Panel({text})"

    def __getstate__(self) -> Contents:
        return self._contents

    def __setstate__(self, contents: Contents) -> None:
        self._hold(contents)

    @property
    def _single(self) -> bool:
        """Whether one series was given, so that results drop the leading axis."""
        return self._contents.layout is Layout.SINGLE

    @property
    def _backend(self) -> str | None:
        """The frame library that the input came from, or None."""
        return self._contents.backend

    @property
    def _status(self) -> NDArray[np.int32] | None:
        """BAD_TIME or OK for each series, or None if all are OK."""
        return self._contents.status

    def _like_input(self, flat: NDArray[Scalar]) -> NDArray[Scalar] | list[NDArray[Scalar]]:
        """Return views of `flat`, which is aligned with `values`, shaped as the input was."""
        if flat.shape != self.values.shape:
            raise ValueError(f"expected shape {self.values.shape}, but got {flat.shape}")
        layout = self._contents.layout
        if layout is Layout.SINGLE:
            return flat
        if layout is Layout.RAGGED:
            return [flat[start:stop] for start, stop in pairwise(self.offsets.tolist())]
        rows = flat.reshape(self._contents.shape)
        return rows.T if layout is Layout.TIME_BY_SERIES else rows

    def _refilled(
        self, values: NDArray[np.float64], offsets: NDArray[np.int64] | None = None
    ) -> "Panel":
        """Return the same series with other values. New `offsets` lose what lined up with them."""
        contents = self._contents._replace(values=values)
        if offsets is not None:
            contents = contents._replace(offsets=offsets, time=None, exog=None, exog_names=())
        other = Panel.__new__(Panel)
        other._hold(contents)
        return other

    def _hold(self, contents: Contents) -> None:
        for array in (
            contents.values,
            contents.offsets,
            contents.time,
            contents.status,
            contents.exog,
        ):
            if array is not None:
                array.setflags(write=False)
        self._contents = contents


def as_panel(x: Any, axis: int = -1) -> Panel:
    """Return `x` as a `Panel`. Every function that takes series starts here."""
    return x if isinstance(x, Panel) and axis == -1 else Panel(x, axis=axis)


def _check_axis(axis: object) -> None:
    if type(axis) is not int and not isinstance(axis, np.integer):
        raise TypeError(f"axis must be an integer, but is {axis!r}")
    if not -2 <= axis <= 1:
        raise ValueError(f"axis must be 0 (time down the rows), 1 or -1, but is {axis}")


def _read_names(names: Any, count: int) -> tuple[Hashable, ...]:
    if isinstance(names, (str, bytes, set, frozenset)) or not isinstance(names, Iterable):
        raise TypeError(
            f"names must be a list with a label for each series, but is {reprlib.repr(names)}"
        )
    if isinstance(names, np.ndarray) and names.dtype.kind not in "mM":  # dates would become ints
        names = names.tolist()
    elif hasattr(names, "to_pylist"):
        names = names.to_pylist()
    labels = tuple(names)
    if len(labels) != count:
        raise ValueError(f"names has {len(labels)} labels, but there are {count} series")
    try:
        distinct = len(set(labels))
    except TypeError as error:
        raise TypeError(f"names must be labels such as text or numbers ({error})") from None
    if distinct != count:
        label, times = Counter(labels).most_common(1)[0]
        raise ValueError(f"names holds {label!r} {times} times; give each series its own name")
    return labels
