"""The `Panel` class."""

import operator
import reprlib
from collections.abc import Hashable, Iterable, Iterator
from datetime import timedelta
from itertools import pairwise
from typing import Any, Literal, Self, SupportsIndex, TypeVar

import numpy as np
from numpy.typing import NDArray

from wold._base.errors import ArgumentError, HintedText
from wold._base.status import Details, Status, report
from wold._base.types import Codes, Integers
from wold._panel.arguments import check_axis, is_sequence_of_stamps, read_names
from wold._panel.contents import Contents, Layout
from wold._panel.layout.arrays import read, read_stamps
from wold._panel.ragged import offsets_of
from wold._panel.time.advice import explain_bad_time, explain_holes
from wold._panel.time.frequencies import frequency_of
from wold._panel.time.reindexing import reindex, reindex_after, undo_reindex
from wold._panel.time.resampling import Resampling
from wold._panel.time.timeline import Dating, Timeline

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
        boolean column is a series; columns of dates, text or categories are not. A pandas
        MultiIndex gives a series for each id, an xarray one for each point of its dimensions
        other than time, and a DuckDB relation is loaded.
    axis : int, default -1
        The axis of a 2-D array along which time runs.
    names : sequence, optional
        A distinct label for each series. By default, a frame's column names or a Series' name.
    time : sequence, column name or False, optional
        Time stamps that all the series share: numbers, dates, durations or ISO 8601 text, or the
        name of the column, level or dimension that holds them. By default, a pandas index of
        dates, periods or durations, or else a frame's only column of dates. False takes the rows
        in their order.
    every : str, int or timedelta, optional
        The step, such as "30s", "5m", "1h", "1d", "1w", "1mo", "1q" or "1y", or an integer if the
        stamps are integers. Each stamp moves back to the start of its period; weeks start on
        Monday. By default each series' step is inferred.
    aggregate : {"sum", "mean", "last"}, optional
        How to combine the rows that share a stamp, or a period of `every`. Missing values are
        skipped. By default such rows make their series BAD_TIME.
    absent : {"gap", "zero"}, default "gap"
        What a time without a row is. With "zero" it counts as 0, from each series' first stamp
        to the last stamp of all the series.

    Raises
    ------
    TypeError, ValueError
        If `x` is not real numbers in one of these shapes, or another argument does not suit it.

    Warns
    -----
    UserWarning
        If holes in the time stamps became gaps, or stamps with jitter snapped to their grid.

    Notes
    -----
    NaN, null, None and masked entries become NaN and keep their place. `x` is never changed.
    A C-ordered float64 array is not copied, so later changes to it show in the panel.

    Stamped rows are sorted, each series' step is its index's frequency or else is inferred, and a
    stamp that its grid lacks becomes a gap. A series with repeated, null or irregular stamps gets
    status BAD_TIME when it is used.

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
    >>> Panel([7, 6, 5], time=["2024-03", "2024-02", "2024-01"]).values
    array([5., 6., 7.])
    """

    __slots__ = ("_contents",)
    _contents: Contents

    def __init__(
        self,
        x: Any,
        *,
        axis: int = -1,
        names: Iterable[Hashable] | None = None,
        time: Any = None,
        every: str | int | timedelta | None = None,
        aggregate: Literal["sum", "mean", "last"] | None = None,
        absent: Literal["gap", "zero"] = "gap",
    ) -> None:
        rules = Resampling.checked(every, aggregate, absent)
        contents = _read(x, axis, time)
        is_long = contents.timeline is not None and contents.timeline.is_long
        if rules.arguments:
            contents = undo_reindex(contents)
        if names is not None:
            contents = contents._replace(names=read_names(names, contents.offsets.size - 1), ids=())
        self._hold(on_grids(contents, rules, is_long))

    @classmethod
    def from_long(
        cls,
        frame: Any,
        *,
        id: Hashable | list[Hashable],
        time: Hashable | None = None,
        value: Hashable | None = None,
        exog: Iterable[Hashable] = (),
        every: str | int | timedelta | None = None,
        aggregate: Literal["sum", "mean", "last"] | None = None,
        absent: Literal["gap", "zero"] = "gap",
    ) -> Self:
        """Read a frame that has one row per observation, in any order.

        Parameters
        ----------
        frame : pandas, polars or Arrow frame, or DuckDB relation
            The observations.
        id : column name, or list of them
            Says which series a row belongs to. Series come in sorted order of id. With several
            columns each name is a tuple, and the frames of results have those columns in place
            of "series".
        time : column name, optional
            The time stamps: numbers, dates, durations or ISO 8601 text. Each series is sorted by
            them and gets a gap for each hole; see `Panel`. By default, or with False, each series
            keeps the order of its rows.
        value : column name
            The numbers observed. Leave it out for a frame of future regressors.
        exog : list of column names, optional
            Regressors. ARIMA functions use them when given this panel as `x` or as `exog`.
        every, aggregate, absent
            As for `Panel`. Regressors are averaged, or with "last" take their last value.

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
        >>> Panel.from_long(frame, id="shop", time="day", value="sold", absent="zero")[1]
        array([5., 0.])
        """
        from wold._panel.layout.long import read_long  # noqa: PLC0415 (loads narwhals)

        regressors: list[Hashable] = [exog] if isinstance(exog, str) else list(exog)
        rules = Resampling.checked(every, aggregate, absent)
        contents = read_long(frame, id, None if time is False else time, value, regressors)
        return cls._of(on_grids(contents, rules, is_long=True))

    @property
    def values(self) -> NDArray[np.float64]:
        """All the series end to end, with NaN for each missing value.

        Returns
        -------
        ndarray of float64
            1-D, contiguous and read-only.

        Examples
        --------
        >>> from wold import Panel
        >>> Panel([[1, 2, 3], [4, None]]).values
        array([ 1.,  2.,  3.,  4., nan])
        """
        return self._contents.values

    @property
    def offsets(self) -> NDArray[np.int64]:
        """Where each series starts: series i is ``values[offsets[i]:offsets[i + 1]]``.

        Returns
        -------
        ndarray of int64
            Read-only, with one entry more than there are series.

        Examples
        --------
        >>> from wold import Panel
        >>> Panel([[1, 2, 3], [4, 5]]).offsets
        array([0, 3, 5])
        """
        return self._contents.offsets

    @property
    def names(self) -> tuple[Hashable, ...] | None:
        """The label of each series.

        Returns
        -------
        tuple or None
            None if neither the input nor the argument `names` gave any.

        Examples
        --------
        >>> from wold import Panel
        >>> Panel([[1, 2], [3, 4]], names=["north", "south"]).names
        ('north', 'south')
        """
        return self._contents.names

    @property
    def time(self) -> NDArray[Any] | None:
        """The time stamp of each of `values`, including the gaps that filled holes.

        Returns
        -------
        ndarray or None
            Read-only, or None if there are no stamps. Stamps with a time zone are given in UTC.

        Examples
        --------
        >>> from wold import Panel
        >>> Panel([7, 6, 5], time=[2003, 2002, 2001]).time
        array([2001, 2002, 2003])
        """
        if (timeline := self._contents.timeline) is None:
            return None
        timeline.time.setflags(write=False)
        return timeline.time

    def __len__(self) -> int:
        """Return the number of series."""
        return self._contents.offsets.size - 1

    def __getitem__(self, position: SupportsIndex) -> NDArray[np.float64]:
        """Return one series.

        Parameters
        ----------
        position : int
            The series' position. A negative one counts from the end.

        Returns
        -------
        ndarray of float64
            A read-only view of `values`.

        Examples
        --------
        >>> from wold import Panel
        >>> Panel([[1, 2, 3], [4, 5]])[-1]
        array([4., 5.])
        """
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
        """Yield each series in turn, as a read-only view of `values`."""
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
        if self._timeline is not None:
            text += f", time={' in '.join(filter(None, self._timeline.stamps.clock[:2]))}"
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

    @property
    def _timeline(self) -> Timeline | None:
        return self._contents.timeline

    @property
    def _dating(self) -> Dating | None:
        """Each series' grid in time, from which a forecast gets its stamps, or None."""
        timeline = self._contents.timeline
        return None if timeline is None else timeline.dating

    def _explain_time(
        self, position: int, status: Status = Status.BAD_TIME
    ) -> HintedText | str | None:
        """Say what is wrong with this series' stamps, and the way out; None if nothing is."""
        if status is Status.MISSING:
            return None if self._timeline is None else explain_holes(self._timeline, position)
        if self._timeline is None or self._status is None or not self._status[position]:
            return None
        return explain_bad_time(self._contents, position)

    def _report(
        self,
        status: Codes,
        details: Details | None = None,
        undefined: str | None = None,
    ) -> None:
        """Tell the user what became of these series; see `report`."""
        if np.count_nonzero(status):
            report(
                status,
                single=self._single,
                names=self.names,
                details=details or {},
                explain_time=self._explain_time,
                undefined=undefined,
            )

    def _moved_rows(self, x: Any) -> Timeline | None:
        """Return where the rows of `x` went in this panel, or None if `x` is itself a panel."""
        return None if x is None or isinstance(x, Panel) else self._timeline

    def _like_input(
        self, flat: NDArray[Scalar], x: Any = None
    ) -> NDArray[Scalar] | list[NDArray[Scalar]]:
        """Return `flat`, which is aligned with `values`, shaped as the input was.

        If the user passed `x` rather than a panel, sorting and filling its rows are undone.
        """
        if flat.shape != self.values.shape:
            raise ValueError(f"expected shape {self.values.shape}, but got {flat.shape}")
        layout, offsets, shape = self._contents.layout, self.offsets, self._contents.shape
        timeline = self._moved_rows(x)
        if timeline and (slots := timeline.all_slots) is not None:
            flat, offsets = flat[slots], offsets_of(timeline.given_lengths)
            shape = (len(self), int(timeline.given[1]))
        if layout is Layout.SINGLE:
            return flat
        if layout is Layout.RAGGED:
            return [flat[start:stop] for start, stop in pairwise(offsets.tolist())]
        rows = flat.reshape(shape)
        return rows.T if layout is Layout.TIME_BY_SERIES else rows

    def _refilled(
        self, values: NDArray[np.float64], offsets: NDArray[np.int64] | None = None
    ) -> "Panel":
        """Return the same series with other values. New `offsets` drop stamps and regressors."""
        contents = self._contents._replace(values=values)
        if offsets is not None:
            contents = contents._replace(offsets=offsets, timeline=None, exog=None, exog_names=())
        return self._of(contents)

    @classmethod
    def _of(cls, contents: Contents) -> Self:
        panel = cls.__new__(cls)
        panel._hold(contents)
        return panel

    def _hold(self, contents: Contents) -> None:
        for array in contents.values, contents.offsets, contents.status, contents.exog:
            if array is not None:
                array.setflags(write=False)
        self._contents = contents


def as_panel(x: Any, axis: int = -1) -> Panel:
    """Return `x` as a `Panel`. Every function that takes series starts here."""
    return x if isinstance(x, Panel) and axis == -1 else Panel(x, axis=axis)


def as_rows(x: Any, axis: int = -1) -> Contents:
    """Return the rows of `x` as they were given, with any stamps."""
    return undo_reindex(_read(x, axis, None))


def as_sequel(rows: Contents, dating: Dating, origins: Integers, skip: NDArray[np.bool_]) -> Panel:
    """Put new rows on a fit's grids after `origins`. The series in `skip` are left as given."""
    return Panel._of(
        reindex_after(rows, rows.stamps, dating, origins, skip) if rows.stamps else rows
    )


def on_grids(contents: Contents, rules: Resampling, is_long: bool) -> Contents:
    """Put the rows that a reader found on their grids, if they have stamps."""
    if contents.stamps is not None:
        return reindex(contents, contents.stamps, rules, is_long=is_long)
    for name in rules.arguments:
        raise ArgumentError(name, "needs time stamps, but the series have none")
    return contents


def _read(x: Any, axis: int, time: Any) -> Contents:
    """Read the values and any stamps, in the order given."""
    check_axis(axis)
    given_stamps = time is not None and is_sequence_of_stamps(time, x)
    if not isinstance(x, Panel):
        contents = read(x, axis, "x", False if given_stamps else time)
    elif axis == -1:
        contents = x._contents if time is None else undo_reindex(x._contents)._replace(stamps=None)
    else:
        raise ValueError(f"axis={axis} was given, but a Panel knows its axis; leave it out")
    if not given_stamps:
        return contents

    stamps, lengths = read_stamps(time), np.diff(contents.offsets)
    if (wrong := lengths != stamps.ticks.size).any():
        raise ValueError(
            f"time has {stamps.ticks.size:,} stamps, but a series has {lengths[wrong][0]:,} "
            "values; for series with stamps of their own, use Panel.from_long"
        )
    frequency = frequency_of(time)
    return contents._replace(stamps=stamps, frequencies=(frequency,) if frequency else ())
