"""Panels made from others, and pairs of panels."""

from typing import Any

import numpy as np

from wold._base.status import Status
from wold._base.types import Integers
from wold._panel import Panel, as_panel
from wold._panel.buffer import initial_status
from wold._panel.time.reindexing import spread
from wold._panel.time.stamps import Stamps
from wold._results.base import require_same_names


def cut(panel: Panel, begin: Integers, length: Integers) -> Panel:
    """Return a copy of `length` values of each series, from its position `begin` on."""
    runs = np.column_stack([begin, length, np.diff(panel.offsets) - begin - length])
    kept = np.repeat(np.tile([False, True, False], len(panel)), runs.ravel())
    return panel._refilled(panel.values[kept], np.concatenate([[0], np.cumsum(length)]))


def read_pair(first: Any, second: Any, names: tuple[str, str], axis: int) -> tuple[Panel, Panel]:
    """Read two arguments that hold the same series. An error says which one is at fault."""
    panels = []
    for name, x in zip(names, (first, second), strict=True):
        try:
            panels.append(as_panel(x, axis))
        except (TypeError, ValueError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind(f"in {name}: {error}") from error
    _check_paired(panels[0], panels[1], names)
    return panels[0], panels[1]


def read_matched(first: Any, second: Any, names: tuple[str, str], axis: int) -> tuple[Panel, Panel]:
    """Read two arguments whose values go in pairs: by stamp if both have some, else as given."""
    one, other = read_pair(first, second, names, axis)
    if one._timeline and other._timeline:
        _require_lengths(np.diff(one.offsets), np.diff(other.offsets), names)
        _require_same_stamps(one, other, names)
        return one, other
    _require_lengths(_given_lengths(one, first), _given_lengths(other, second), names)
    return _moved_as(one, other, second), _moved_as(other, one, first)


def _given_lengths(panel: Panel, x: Any) -> Integers:
    timeline = panel._moved_rows(x)
    return np.diff(panel.offsets) if timeline is None else timeline.given_lengths


def _moved_as(plain: Panel, dated: Panel, x: Any) -> Panel:
    """Move the values of `plain` as the rows of `x` were moved to make `dated`."""
    timeline = dated._moved_rows(x)
    if timeline is None or (slots := timeline.all_slots) is None:
        return plain
    return plain._refilled(spread(plain.values, slots, dated.values.size), dated.offsets)


def _require_lengths(lengths: Integers, others: Integers, names: tuple[str, str]) -> None:
    for i in np.flatnonzero(lengths != others)[:1]:
        raise ValueError(
            f"{' and '.join(names)} must be equally long, but have {lengths[i]:,} and "
            f"{others[i]:,} values{f' at position {i}' if len(lengths) > 1 else ''}; "
            "pad the shorter with NaN"
        )


def _require_same_stamps(first: Panel, second: Panel, names: tuple[str, str]) -> None:
    ours, theirs = _stamps_of(first), _stamps_of(second)
    problem = f"{' and '.join(names)} must have the same time stamps, but have"
    advice = "to pair them by position, pass one as an array"
    if ours.clock.noun != theirs.clock.noun:
        raise ValueError(f"{problem} {ours.clock.noun} and {theirs.clock.noun}; {advice}")
    usable = initial_status(first) + initial_status(second) == Status.OK
    paired = usable.repeat(np.diff(first.offsets)) & ~np.isnan(first.values)
    paired &= ~np.isnan(second.values)
    ticks, exact = theirs.on(ours.clock)
    same = ticks == ours.ticks
    if ours.clock.kind == "f":  # the stamps of a forecast are computed, and so rounded
        same = np.isclose(ticks, ours.ticks, rtol=1e-12, atol=0)
    for at in np.flatnonzero(paired & ~(exact & same))[:1]:
        one, other = (stamps.clock.spell(stamps.ticks[at : at + 1])[0] for stamps in (ours, theirs))
        raise ValueError(f"{problem} {one} and {other} in one place; {advice}")


def _stamps_of(panel: Panel) -> Stamps:
    """Return the stamp of each of a dated panel's values."""
    timeline = panel._timeline
    assert timeline is not None
    ticks = np.tile(timeline.ticks, len(panel)) if timeline.shared else timeline.ticks
    return timeline.stamps._replace(ticks=ticks)


def _check_paired(first: Panel, second: Panel, names: tuple[str, str]) -> None:
    """Refuse two arguments unless they hold the same series in the same order."""
    both = " and ".join(names)
    if len(first) != len(second):
        raise ValueError(
            f"{both} must hold the same number of series, but hold {len(first):,} and "
            f"{len(second):,}"
        )
    if len(first) > 1:
        require_same_names(first.names, second.names, both)
