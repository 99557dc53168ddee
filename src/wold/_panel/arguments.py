"""Checks of `Panel`'s arguments `axis`, `names` and `time`."""

import reprlib
from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np


def check_axis(axis: object) -> None:
    if type(axis) is not int and not isinstance(axis, np.integer):
        raise TypeError(f"axis must be an integer, but is {axis!r}")
    if not -2 <= axis <= 1:
        raise ValueError(f"axis must be 0 (time down the rows), 1 or -1, but is {axis}")


def read_names(names: Any, count: int) -> tuple[Hashable, ...]:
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


def is_sequence_of_stamps(time: object, x: object) -> bool:
    """Tell whether `time` holds the stamps themselves, rather than naming a column of `x`."""
    if time is False:
        return False
    columns = getattr(x, "column_names", getattr(x, "columns", None))
    if isinstance(time, (str, bytes)) or not hasattr(time, "__len__"):
        has_axes = hasattr(x, "dims") or getattr(getattr(x, "index", None), "nlevels", 1) > 1
        if (columns is None and not has_axes) or time is True:
            raise TypeError(
                "time must be a sequence of stamps, False for row order, or for a frame the name "
                f"of a column, but is {reprlib.repr(time)}"
            )
        return False
    # A tuple may name a column of a frame whose columns have several levels.
    return not (isinstance(time, tuple) and time in list(() if columns is None else columns))
