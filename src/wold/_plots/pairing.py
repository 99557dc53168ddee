"""Which series of an argument goes with each series of a result."""

from collections.abc import Hashable
from typing import Protocol

from wold._results.base import AnyResult


class Named(Protocol):
    @property
    def names(self) -> tuple[Hashable, ...] | None: ...

    def __len__(self) -> int: ...


def pair(result: AnyResult, count: int, other: Named, argument: str) -> list[int]:
    """Find the first `count` series of `result` in `other`: by name, or else by position."""
    ours, theirs = result.names, other.names
    if ours and theirs and len(ours) + len(theirs) > 2:
        places = {name: position for position, name in enumerate(theirs)}
        for name in ours[:count]:
            if name not in places:
                raise ValueError(f"{argument} has no series named {name!r}")
        return [places[name] for name in ours[:count]]
    if len(other) != len(result):
        hint = ", and axis=0 if time runs down the rows" if argument == "x" else ""
        raise ValueError(
            f"the plot is of {len(result):,} series but {argument} holds {len(other):,}; "
            f"pass one for each{hint}"
        )
    return list(range(count))
