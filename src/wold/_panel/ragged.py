"""Ragged arrays: several series end to end, with offsets that say where each starts."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Integers

_BLOCK = 2**16  # rows: few enough for the cache, and enough to hide Python's overhead


def offsets_of(lengths: NDArray[np.integer]) -> Integers:
    offsets = np.zeros(lengths.size + 1, dtype=np.int64)
    np.cumsum(lengths, out=offsets[1:])
    return offsets


def blocks(offsets: Integers) -> Iterator[tuple[slice, slice]]:
    """Yield consecutive series, and their rows, in blocks that fit the cache where they can."""
    cuts = np.searchsorted(offsets, np.arange(_BLOCK, offsets[-1], _BLOCK)).tolist()
    for first, end in pairwise(sorted({0, *cuts, offsets.size - 1})):
        yield slice(first, end), slice(int(offsets[first]), int(offsets[end]))


def ranges(starts: Integers, lengths: Integers) -> Integers:
    """Return ``range(start, start + length)`` for each pair, end to end."""
    rows = np.repeat(starts - offsets_of(lengths)[:-1], lengths)
    rows += np.arange(rows.size)
    return rows


def stable_order(keys: NDArray[Any]) -> Integers:
    """Return the stable order of small integers, none negative."""
    # Sorting (key, row) packed in one integer is several times faster than a stable argsort.
    shift = keys.size.bit_length()
    if shift + int(keys.max(initial=0)).bit_length() > 63:
        return np.argsort(keys, kind="stable")
    packed: Integers = np.left_shift(keys, shift, dtype=np.int64)
    packed |= np.arange(keys.size, dtype=np.min_scalar_type(-keys.size))
    packed.sort()
    packed &= (1 << shift) - 1
    return packed


def order_within(keys: NDArray[Any], lengths: Integers, *, stable: bool = False) -> Integers | None:
    """Return the order that sorts each series, or None if each is sorted already.

    Equal keys keep their order if `stable`.
    """
    offsets = offsets_of(lengths)
    inner = np.ones(keys.size + 1, np.bool_)
    inner[offsets] = False
    inner = inner[1:-1]
    rises = keys[1:] >= keys[:-1]
    if not (inner > rises).any():
        return None
    if not (inner & rises).any():  # newest first
        mirrors: Integers = np.repeat(offsets[:-1] + offsets[1:] - 1, lengths)
        return mirrors - np.arange(keys.size)
    series = np.repeat(np.arange(lengths.size), lengths)
    if keys.dtype == np.int64 and int(keys.max()) - int(keys.min()) < 2**63:
        steps = keys - keys.min()
        spare_bits = 63 - keys.size.bit_length() - (lengths.size - 1).bit_length()
        if int(steps.max()).bit_length() > spare_bits:
            steps //= np.gcd.reduce(steps)
        if int(steps.max()).bit_length() <= spare_bits:  # series and key fit in one integer
            return stable_order(steps | series << spare_bits)
    order = np.argsort(keys, kind="stable" if stable else None)
    return order if lengths.size == 1 else order[stable_order(series[order])]
