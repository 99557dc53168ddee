"""Panels made from others, and pairs of panels."""

import reprlib
from typing import Any

import numpy as np

from wold._panel import Panel, as_panel
from wold._types import Integers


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


def _check_paired(first: Panel, second: Panel, names: tuple[str, str]) -> None:
    """Refuse two arguments unless they hold the same series in the same order."""
    both = " and ".join(names)
    if len(first) != len(second):
        raise ValueError(
            f"{both} must hold the same number of series, but hold {len(first):,} and "
            f"{len(second):,}"
        )
    if len(first) > 1 and first.names and second.names and first.names != second.names:
        one, other = next(
            pair for pair in zip(first.names, second.names, strict=True) if pair[0] != pair[1]
        )
        raise ValueError(
            f"{both} must name the same series in the same order, but {reprlib.repr(one)} "
            f"is paired with {reprlib.repr(other)}; reorder or rename the columns"
        )
