"""From rows to regular series, as the arguments `every`, `aggregate` and `absent` ask."""

from collections.abc import Callable
from typing import Any, NamedTuple, Self

import numpy as np

from wold._base import arguments, limits
from wold._base.errors import ArgumentError
from wold._base.status import warn_user
from wold._base.types import Floats, Integers
from wold._panel.contents import Contents
from wold._panel.ragged import blocks, offsets_of, order_within, ranges
from wold._panel.time import grid
from wold._panel.time.inference import infer, place
from wold._panel.time.stamps import Stamps, is_null
from wold._panel.time.steps import Step, cut, read_step


class Resampling(NamedTuple):
    """The arguments that say how rows become series."""

    every: Step | None = None
    aggregate: str | None = None
    absent: str = "gap"
    table: Stamps | None = None  # if the rows are part of a table, the stamps that span all of it

    @classmethod
    def checked(cls, every: Any = None, aggregate: Any = None, absent: Any = "gap") -> Self:
        if aggregate is not None:
            arguments.choice("aggregate", aggregate, tuple(_AGGREGATES))
        absent = arguments.choice("absent", absent, ("gap", "zero"))
        return cls(None if every is None else read_step(every), aggregate, absent)

    @property
    def arguments(self) -> list[str]:
        """The names of those that were given."""
        given = {"every": self.every, "aggregate": self.aggregate, "absent": self.absent != "gap"}
        return [name for name, value in given.items() if value]


AS_GIVEN = Resampling()


class _Rows(NamedTuple):
    """Rows that are sorted within each series. Series that share stamps are columns of `values`."""

    stamps: Stamps
    lengths: Integers
    values: Floats
    exog: Floats | None

    def take(self, rows: Integers) -> "_Rows":
        stamps = self.stamps._replace(ticks=self.stamps.ticks[rows])
        exog = None if self.exog is None else self.exog[rows]
        return _Rows(stamps, self.lengths, self.values[rows], exog)


def resample(
    contents: Contents,
    stamps: Stamps,
    given: Integers,
    shared: bool,
    rules: Resampling,
    declared: Integers | None,
) -> tuple[Contents, Stamps, Integers, Integers | None]:
    """Return the new rows, their stamps and offsets, and each series' grid if `rules` fix it."""
    count = contents.offsets.size - 1
    values = contents.values.reshape(count, given[1]).T if shared else contents.values[:, None]
    rows = _Rows(stamps, np.diff(given), values, contents.exog)
    if (order := order_within(stamps.ticks, rows.lengths, stable=True)) is not None:
        rows = rows.take(order)
    # An index's own frequency says which times are absent.
    has_frequency = declared is not None and declared[:, grid.SCALE].all()
    known = declared if has_frequency and rules.absent == "zero" else None
    if rules.every:
        periods, row = cut(rows.stamps, rules.every)
        if rules.aggregate == "sum" and stamps.clock.kind in "mM":
            _warn_of_partial_sum(stamps, periods, row)
        rows, known = rows._replace(stamps=periods), np.tile(row, (rows.lengths.size, 1))
    if rules.aggregate:
        rows = _aggregate(rows, rules.aggregate)
    if rules.absent == "zero":
        rows, known = _fill_zeros(rows, known, rules)

    given = offsets_of(rows.lengths)
    contents = contents._replace(
        values=rows.values.T.ravel(),
        offsets=np.arange(count + 1) * given[1] if shared else given,
        shape=contents.shape and (count, int(given[1])),
        exog=rows.exog,
        frequencies=() if rules.every else contents.frequencies,
    )
    return contents, rows.stamps, given, known


def require_room_for(holes: float, rules: Resampling) -> None:
    """Refuse a step so short that the times without a row would not fit in memory."""
    limits.require_room(f"the step of {' and '.join(rules.arguments)}", int(holes))


def _sum(rows: Floats, starts: Integers) -> Floats:
    present = ~np.isnan(rows)
    with np.errstate(over="ignore", invalid="ignore"):
        totals = np.add.reduceat(np.where(present, rows, 0), starts)
    # Infinities of both signs must not pass for a missing value.
    totals[np.isnan(totals)] = np.inf
    return np.where(np.logical_or.reduceat(present, starts), totals, np.nan)


def _mean(rows: Floats, starts: Integers) -> Floats:
    counts = np.add.reduceat(~np.isnan(rows), starts, dtype=np.int64)
    means: Floats = _sum(rows, starts) / np.maximum(counts, 1)
    return means


def _last(rows: Floats, starts: Integers) -> Floats:
    places = np.where(np.isnan(rows), 0, np.arange(len(rows))[:, None])
    latest = np.maximum(np.maximum.reduceat(places, starts), starts[:, None])
    return np.take_along_axis(rows, latest, 0)


_Reduction = Callable[[Floats, Integers], Floats]
# For the values, and for the regressors, since a sum of prices or of flags would mean nothing.
_AGGREGATES: dict[str, tuple[_Reduction, _Reduction]] = {
    "sum": (_sum, _mean),
    "mean": (_mean, _mean),
    "last": (_last, _last),
}


def _aggregate(rows: _Rows, how: str) -> _Rows:
    ticks, offsets = rows.stamps.ticks, offsets_of(rows.lengths)
    is_new = is_null(ticks)
    is_new[1:] |= ticks[1:] != ticks[:-1]
    is_new[offsets[:-1][rows.lengths > 0]] = True
    if is_new.all():
        return rows
    starts, (of_values, of_exog) = np.flatnonzero(is_new), _AGGREGATES[how]
    return _Rows(
        rows.stamps._replace(ticks=ticks[starts]),
        np.diff(np.searchsorted(starts, offsets)),
        of_values(rows.values, starts),
        None if rows.exog is None else of_exog(rows.exog, starts),
    )


def _fill_zeros(
    rows: _Rows, known: Integers | None, rules: Resampling
) -> tuple[_Rows, Integers | None]:
    """Add a row of 0 for each time without one, up to the last stamp of all the series."""
    clock, lengths = rows.stamps.clock, rows.lengths
    table = rows.stamps.ticks if rules.table is None else rules.table.on(clock)[0]
    if known is None:
        if (row := _common_grid(Stamps(table, clock))) is None:
            return rows, None
        known = np.tile(row, (lengths.size, 1))
    ticks = rows.stamps.ticks
    found = place(ticks, lengths, clock, known)
    good = np.isfinite(found.holes) & (lengths > 0)
    if not good.any():
        return rows, known
    latest = np.full(lengths.size, table[~is_null(table)].max())
    sizes = np.where(good, grid.locate(found.grids, latest, clock)[0] + 1, lengths)
    require_room_for((sizes - lengths).sum(dtype=float) * rows.values.shape[1], rules)
    if (sizes == lengths).all():
        return rows, known
    if rows.exog is not None:
        raise ArgumentError(
            "absent",
            "cannot be zero here, since the regressors are unknown at the times without a row; "
            "add those rows, with 0 for the value",
        )

    owners = np.repeat(np.arange(lengths.size), lengths)
    positions = ranges(np.zeros_like(lengths), lengths)
    positions = np.where(good[owners], grid.locate(found.grids[owners], ticks, clock)[0], positions)
    slots = offsets_of(sizes)[owners] + positions
    values = np.zeros((sizes.sum(), rows.values.shape[1]))
    values[slots] = rows.values
    filled = np.empty(len(values), ticks.dtype)
    offsets = offsets_of(sizes)
    for series, block in blocks(offsets):
        grids = found.grids[series].repeat(sizes[series], 0)
        at = ranges(np.zeros_like(sizes[series]), sizes[series])
        filled[block] = grid.ticks_at(grids, at[:, None], clock)[:, 0]
    filled[slots] = ticks
    return _Rows(Stamps(filled, clock), sizes, values, None), known


def _common_grid(stamps: Stamps) -> Integers | None:
    """Return the grid of all the stamps together, since a sparse series does not show its step."""
    clock, ticks = stamps.clock, np.unique(stamps.ticks[~is_null(stamps.ticks)])
    if ticks.size < 2:
        return None
    found = infer(ticks, np.array([ticks.size]), clock)
    if np.isfinite(found.holes[0]):
        row: Integers = found.grids[0]
        return row
    # Even together the stamps are sparse: take the longest plain step that they all lie on.
    for every in _PLAIN_STEPS.get(clock.kind, ()):
        periods, row = cut(Stamps(ticks, clock), read_step(every))
        if periods.clock == clock and np.array_equal(periods.ticks, ticks):
            return row
    raise ArgumentError(
        "absent",
        "needs a step, which these time stamps do not show; set every to one",
    )


_PLAIN_STEPS = {"M": ("1y", "1q", "1mo", "1w", "1d", "1h"), "m": ("1d", "1h"), "i": ("1",)}


def _warn_of_partial_sum(stamps: Stamps, periods: Stamps, row: Integers) -> None:
    """Warn if the rows stop well before the end of their last period, whose sum is then too low."""
    clock, ticks = periods.clock, stamps.on(periods.clock)[0]
    if not (known := ~is_null(ticks)).any():
        return
    start, last = periods.ticks.max(keepdims=True), ticks[known].max(keepdims=True)
    position = grid.locate(row[None], start, clock)[0]
    before, end = grid.ticks_at(row[None], position[:, None] + np.array([-1, 1]), clock)[0]
    recent = np.unique(ticks[ticks >= before])
    if recent.size > 2 and end - last[0] > max(2 * np.diff(recent).max(), (end - start[0]) / 10):
        warn_user(
            f"the rows end at {clock.spell(last)[0]}, before the period that starts at "
            f"{clock.spell(start)[0]} is over, so its sum may be too low; if so, drop its rows",
            UserWarning,
        )
