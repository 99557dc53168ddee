"""Reading q series observed together, and the passes that C makes over them."""

import math
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from wold._base import limits, threads
from wold._base.errors import ArgumentError, DataError, Hint, HintedText, prefixed
from wold._base.status import has_result
from wold._base.types import Floats
from wold._binding import core
from wold._panel import Panel, as_panel
from wold._panel.buffer import spans
from wold._panel.time.timeline import Timeline
from wold._results.base import Labels

Complexes: TypeAlias = NDArray[np.complex128]

# Cross-products cannot tell a smaller share of a variance from their own rounding errors.
LEAST_SHARE = 1e-13
_LEAST_RATIO = 1e-300  # of two standard deviations; a coefficient can be as large as its inverse


class Multiple(NamedTuple):
    """Series that cover the same times, without the padding that they share."""

    values: Floats  # (q, n), C-ordered
    panel: Panel
    first: int  # where `values` begin in each of the panel's series

    @property
    def names(self) -> tuple[Hashable, ...] | None:
        return self.panel.names

    @property
    def labels(self) -> Labels:
        return Labels.of(self.panel)._replace(single=False)

    def call(self, position: int) -> str:
        """Return what a message calls this series."""
        return _call(self.panel, position)

    def fingerprint(self) -> Hashable:
        """Return a checksum of the values and their order."""
        return self.values.shape, core.checksum(self.values)


class Moments(NamedTuple):
    """Second moments of the standardised series, ``(x - centre) / unit``."""

    correlations: Floats  # [k, i, j] pairs series i at t + k with series j at t, over n
    centre: Floats
    unit: Floats  # the standard deviation; a constant series has 0, and correlations of 0

    def standardise(self, values: Floats) -> Floats:
        return (values - self.centre[:, None]) / self.unit[:, None]


def read_multiple(x: Any, axis: int = -1) -> Multiple:
    """Read series that a joint model can describe, or say which of them is at fault and why."""
    series = read_aligned(x, axis)
    q = len(series.values)
    require_length(series, q + 1, f"the covariance matrix of {q:,} series")
    require_independent(series, moments_of(series, 0))
    return series


def read_aligned(x: Any, axis: int, *, gaps: bool = False) -> Multiple:
    """Read series that cover the same times. `moments_of` finds any gap or infinity in them.

    With `gaps`, values may be missing at the ends of some series, provided that the rows line up.
    """
    panel = as_panel(x, axis)
    q, values = len(panel), panel.values
    if not values.size:
        raise ArgumentError("x", "holds no values")
    if panel._status is not None and panel._status.any():
        position = int(panel._status.argmax())
        cause = panel._explain_time(position) or ""
        raise DataError(prefixed(f"{_call(panel, position)} has no result (BAD_TIME): ", cause))
    n = values.size // q
    series = None
    if n and panel.offsets.tolist() == list(range(0, values.size + 1, n)):
        rows = values.reshape(q, n)
        if not math.isnan(sum(values[::n].tolist()) + sum(values[n - 1 :: n].tolist())):
            series = Multiple(rows, panel, 0)
    series = series or _without_padding(panel, gaps)
    if panel._timeline is not None and not panel._timeline.shared:
        _require_same_times(series, panel._timeline)
    return series


def moments_of(series: Multiple, nlags: int) -> Moments:
    """Return the means, standard deviations and cross-correlations at lags 0 to `nlags`."""
    q, n = series.values.shape
    limits.require_room(f"{nlags:,} lags between {q:,} series", (nlags + 1) * q * q)
    status = np.zeros(1, np.int32)
    products, centre, scale = np.empty((nlags + 1, q, q)), np.empty(q), np.empty(q)
    core.Worker().run(core.CrossProducts(status, series.values, products, centre, scale), 0, 1)
    if not has_result(status.item()):
        raise _unusable_value(series)
    squares = products.diagonal(0, 1, 2)[0].tolist()
    weights = np.array([[square**-0.5 if square else 0.0 for square in squares]])
    products *= weights.T.dot(weights)
    scale *= [math.sqrt(square / n) for square in squares]
    return Moments(products, centre, scale)


def transform(series: Multiple, taper: float = 0.0) -> Complexes:
    """Return the Fourier transforms, (n // 2 + 1, q), whose outer products are the periodogram."""
    q, n = series.values.shape
    count, positions = n // 2 + 1, np.arange(q + 1, dtype=np.int64)
    status, parts = np.zeros(q, np.int32), np.zeros((2, q * count))
    rows = core.Series(series.values.reshape(-1), positions * n)
    threads.run(
        core.Periodogram(status, rows, taper, positions * count, real=parts[0], imag=parts[1])
    )
    if not has_result(status.max()):
        raise _unusable_value(series)
    result = np.empty((count, q), np.complex128)
    result.real, result.imag = parts.reshape(2, q, count).transpose(0, 2, 1)
    result[0] = 0  # the series are centred, so without a taper this is rounding
    return result


def has_gaps(series: Multiple) -> bool:
    return math.isnan(series.values.min())


def require_no_infinity(series: Multiple) -> None:
    if np.isinf(series.values).any():
        raise _unusable_value(series)


def require_length(series: Multiple, least: int, purpose: str) -> None:
    q, n = series.values.shape
    if n < least:
        problem = (
            f"there are too few values: {purpose} needs at least {least:,} in each series, but "
            f"{series.call(0)}{' (like the rest)' if q > 1 else ''} has {n:,}"
        )
        raise DataError(HintedText(f"{problem}; ", Hint.TRANSPOSE) if q > n else problem)


def require_comparable(series: Multiple, moments: Moments) -> None:
    """Raise if the units of series that are not constant lie too far apart."""
    sizes = moments.unit.tolist()
    if 0 < min(sizes) < _LEAST_RATIO * max(*sizes, 1):
        small = sizes.index(min(sizes))
        raise ValueError(
            f"{series.call(small)} varies by only {sizes[small]:.0e}, which is too little to "
            f"compute with beside {max(*sizes, 1):.0e}; give the series more similar units"
        )


def require_independent(series: Multiple, moments: Moments) -> None:
    """Raise if a series is constant, or a linear function of the others at the same time."""
    if not moments.unit.all():
        raise ValueError(f"{series.call(int(moments.unit.argmin()))} is constant; leave it out")
    require_comparable(series, moments)
    if found := first_dependence(moments.correlations[0]):
        position, others = found
        if len(others) == 1:
            cause = f"is a duplicate of {series.call(others[0])}, or collinear with it"
        else:
            cause = f"is collinear with {listed([series.call(i) for i in others])}"
        raise ValueError(f"{series.call(position)} {cause}; leave one of them out")


def first_dependence(gram: Floats) -> tuple[int, list[int]] | None:
    """Find the first variable that earlier ones determine, and those, from their correlations."""
    inverse_root = np.zeros_like(gram)
    for k in range(len(gram)):
        known = inverse_root[:k, :k]
        projection = known @ gram[k, :k]
        weights, rest = projection @ known, gram[k, k] - projection @ projection
        sizes = np.abs(weights)
        largest = sizes.max(initial=0)
        if not rest > LEAST_SHARE * max(1, largest**2):
            return k, np.flatnonzero(sizes > 1e-5 * largest).tolist()
        inverse_root[k, : k + 1] = np.append(-weights, 1) / math.sqrt(rest)
    return None


def with_row_order_hint(problem: str) -> HintedText:
    """Add the way out of gaps that come from time stamps."""
    absent = f"{problem}; if the gaps are times that have no row, such as holidays, then "
    return HintedText(absent, Hint.ROW_ORDER)


def listed(items: Sequence[str], most: int = 6) -> str:
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def _call(panel: Panel, position: int) -> str:
    return f"series {position if panel.names is None else panel.names[position]!r}"


def _without_padding(panel: Panel, gaps: bool) -> Multiple:
    first, end = spans(panel)
    lengths = end - first
    if lengths.min() == 0:
        raise ValueError(f"{_call(panel, int(lengths.argmin()))} has no values")
    if gaps and np.ptp(np.diff(panel.offsets)) == 0:
        first, end = first.min(keepdims=True), end.max(keepdims=True)
    differs = (first != first[0]) | (end != end[0])
    if differs.any():
        extents = (
            f"{_call(panel, i)} has {lengths[i]:,} values (positions {first[i]} to {end[i] - 1})"
            for i in (0, int(differs.argmax()))
        )
        raise ValueError(
            "the series have unequal lengths, or values missing at an end: "
            f"{' but '.join(extents)}; cut them to the times that they share"
        )
    return Multiple(np.stack([row[first[0] : end[0]] for row in panel]), panel, int(first[0]))


def _require_same_times(series: Multiple, timeline: Timeline) -> None:
    starts = series.panel.offsets[:-1, None] + series.first
    stamps = timeline.ticks[starts + np.arange(series.values.shape[1])]
    differs = stamps != stamps[0]
    if differs.any():
        i, t = np.argwhere(differs)[0].tolist()
        theirs, ours = timeline.stamps.clock.spell(stamps[[i, 0], t])
        raise ValueError(
            f"the series must be observed at the same times, but {series.call(i)} has "
            f"{theirs} where {series.call(0)} has {ours}"
        )


def _unusable_value(series: Multiple) -> ValueError:
    values = series.values
    finite = np.isfinite(values)
    if finite.all():
        name = series.call(int(np.abs(values).max(axis=1).argmax()))
        return ValueError(f"{name} has values too large to compute with; rescale it")
    infinite = np.isinf(values)
    i, t = divmod(int(infinite.argmax() if infinite.any() else finite.argmin()), values.shape[1])
    where = f"at position {series.first + t}"
    if timeline := series.panel._timeline:
        at = (0 if timeline.shared else timeline.offsets[i]) + series.first + t
        where += f" ({timeline.stamps.clock.spell(timeline.ticks[at : at + 1])[0]})"
    if np.isnan(values[i, t]):
        problem = (
            f"{series.call(i)} has a gap: a value is missing {where}; fill it, or use a stretch "
            "in which every series is complete"
        )
        return DataError(with_row_order_hint(problem) if timeline else problem)
    return ValueError(f"{series.call(i)} has an infinite value {where}")
