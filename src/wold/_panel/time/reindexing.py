"""Reindexing series on a regular grid: sorted by time, with NaN for each missing stamp."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from wold._base.status import Status
from wold._base.types import Codes, Integers
from wold._panel.contents import Contents, Layout
from wold._panel.ragged import offsets_of, order_within
from wold._panel.time import grid, jitter, remarks
from wold._panel.time.frequencies import declared_grids
from wold._panel.time.inference import most_holes
from wold._panel.time.placement import find_grids
from wold._panel.time.resampling import AS_GIVEN, Resampling, require_room_for, resample
from wold._panel.time.schedules import Schedules
from wold._panel.time.stamps import Stamps, is_null
from wold._panel.time.timeline import Dating, Timeline


def reindex(
    contents: Contents, stamps: Stamps, rules: Resampling = AS_GIVEN, *, is_long: bool = False
) -> Contents:
    """Infer each series' grid, sort its rows, and put NaN in its holes.

    The stamps are shared by all the series, unless there is one for each value.
    """
    count = contents.offsets.size - 1
    shared = stamps.ticks.size != contents.values.size or len(contents.shape) == 2
    given = np.array([0, stamps.ticks.size]) if shared else contents.offsets
    ends = given[1:][np.diff(given) > 0] - 1
    newest_first = bool((stamps.ticks[given[:-1][np.diff(given) > 0]] > stamps.ticks[ends]).any())
    known, declared, schedules = None, None, Schedules()
    if contents.frequencies and not rules.every:
        declared = declared_grids(contents.frequencies, stamps, given, schedules)
    stamps = stamps._replace(clock=stamps.clock._replace(schedules=tuple(schedules)))
    if rules.arguments and stamps.ticks.size:
        contents, stamps, given, known = resample(contents, stamps, given, shared, rules, declared)
    lengths = np.diff(given)
    (grids, holes, after, skipped), order, snapped = find_grids(
        stamps, given, schedules, known, declared
    )
    stamps = stamps._replace(clock=stamps.clock._replace(schedules=tuple(schedules)))
    if known is not None:
        require_room_for(holes[np.isfinite(holes)].sum() * (count if shared else 1), rules)

    bad = np.isinf(holes)
    offsets, slots = offsets_of(lengths + np.where(bad, 0, holes).astype(np.int64)), None
    if offsets[-1] > given[-1]:
        slots = np.ones(stamps.ticks.size, np.int64)
        slots[0] = 0
        slots[after + 1] += skipped
        np.cumsum(slots, out=slots)
    if order is not None and is_long:
        contents, stamps = _take_rows(contents, order), stamps._replace(ticks=stamps.ticks[order])
        snapped = None if snapped is None else snapped[order]
    elif order is not None:
        in_order, slots = slots, np.empty_like(order)
        slots[order] = np.arange(order.size) if in_order is None else in_order
    timeline = Timeline(stamps, given, offsets, slots, grids, count, shared, is_long)
    timeline = replace(
        timeline, snapped=snapped, newest_first=newest_first, is_cut=bool(rules.every)
    )
    if snapped is not None:
        remarks.warn_of_jitter(timeline)
    placed = _fill_holes(contents, timeline, bad.repeat(count) if shared else bad)
    if offsets[-1] > given[-1] and count:
        first_series = int((np.diff(offsets) > lengths).argmax())
        at = int(after[0] - given[first_series]) + 1
        remarks.warn_of_holes(placed, timeline, timeline.dating, at)
    return placed


def reindex_after(
    contents: Contents, stamps: Stamps, dating: Dating, origins: Integers, skip: NDArray[np.bool_]
) -> Contents:
    """Put new values on a fit's grids, after its `origins`. The series in `skip` have no fit."""
    if stamps.clock.noun != dating.clock.noun:
        raise ValueError(
            f"the fit's time stamps are {dating.clock.noun}, but the new ones are "
            f"{stamps.clock.noun}; convert them, or pass the values without stamps"
        )
    given, count = contents.offsets, contents.offsets.size - 1
    lengths = np.diff(given)
    if stamps.ticks.size != contents.values.size:
        stamps = stamps._replace(ticks=np.tile(stamps.ticks, count))
    owners = np.repeat(np.arange(count), lengths)
    ticks, exact = stamps.on(dating.clock)
    positions, on_grid = grid.locate(dating.grids[owners], ticks, dating.clock)
    snapped = None
    if (off := ~(exact & on_grid) & ~is_null(stamps.ticks) & ~skip[owners]).any():
        loose = Stamps(stamps.ticks[off], stamps.clock)
        nearest, steady, near = jitter.nearest(loose, dating.grids[owners[off]], dating.clock)
        if near.any():
            moved, snapped = np.flatnonzero(off)[near], stamps.ticks.copy()
            positions[moved], snapped[moved] = nearest[near], steady[near]
            exact[moved] = on_grid[moved] = True
    positions -= origins[owners] + 1

    bad, sizes = np.zeros(count, np.bool_), np.zeros(count, np.int64)
    bad[owners[~(exact & on_grid) | (positions < 0)]] = True
    order = order_within(positions, lengths)
    ordered = positions if order is None else positions[order]
    bad[owners[1:][(ordered[1:] == ordered[:-1]) & (owners[1:] == owners[:-1])]] = True
    sizes[lengths > 0] = ordered[given[1:][lengths > 0] - 1] + 1
    allowed = most_holes(np.minimum(origins + 1, 2**31) + lengths)
    bad |= (sizes < lengths) | (sizes - lengths > allowed)
    left_as_given = bad | skip
    offsets = offsets_of(np.where(left_as_given, lengths, sizes))
    slots = offsets[owners] + np.where(
        left_as_given[owners], np.arange(owners.size) - given[owners], positions
    )

    timeline = Timeline(
        stamps, given, offsets, slots, dating.grids, count, False, False, origins, dating.clock
    )
    if snapped is not None:
        timeline = replace(timeline, snapped=snapped)
        remarks.warn_of_jitter(timeline)
    if contents.layout is not Layout.SINGLE:
        contents = contents._replace(layout=Layout.RAGGED, shape=())
    placed = _fill_holes(contents, timeline, bad & ~skip)
    if offsets[-1] > given[-1]:
        first_series = int(timeline.holes.astype(bool).argmax())
        at = int(timeline.hole_places()[0] - offsets[first_series] + origins[first_series]) + 1
        remarks.warn_of_holes(placed, timeline, dating, at)
    return placed


def undo_reindex(contents: Contents) -> Contents:
    """Undo `reindex`: return the rows that were given, with their stamps."""
    timeline = contents.timeline
    if timeline is None:
        return contents
    if (slots := timeline.all_slots) is not None:
        shape = contents.shape and (timeline.count, int(timeline.given[1]))
        offsets = offsets_of(timeline.given_lengths)
        contents = _take_rows(contents, slots)._replace(offsets=offsets, shape=shape)
    return contents._replace(timeline=None, status=None, stamps=timeline.stamps)


def spread(rows: NDArray[np.float64], slots: Integers, size: int) -> NDArray[np.float64]:
    """Return `size` rows, with those given in their slots and NaN in the others."""
    filled = np.full((size, *rows.shape[1:]), np.nan)
    filled[slots] = rows
    return filled


def _take_rows(contents: Contents, rows: Integers) -> Contents:
    exog = None if contents.exog is None else contents.exog[rows]
    return contents._replace(values=contents.values[rows], exog=exog)


def _fill_holes(contents: Contents, timeline: Timeline, bad: NDArray[np.bool_]) -> Contents:
    status: Codes | None = bad * np.int32(Status.BAD_TIME) if bad.any() else None
    contents = contents._replace(timeline=timeline, stamps=None, status=status)
    if (slots := timeline.all_slots) is None:
        return contents
    offsets = offsets_of(timeline.given_lengths + timeline.holes)
    size = int(offsets[-1])
    return contents._replace(
        values=spread(contents.values, slots, size),
        offsets=offsets,
        shape=contents.shape and (timeline.count, int(timeline.offsets[1])),
        exog=None if contents.exog is None else spread(contents.exog, slots, size),
    )
