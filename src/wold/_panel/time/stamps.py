"""Time stamps as numbers whose order is the order of time."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from wold._panel.time import zones
from wold._panel.time.schedules import Schedule

Ticks: TypeAlias = NDArray[Any]  # int64, or float64 for stamps that are floats

NULL = np.iinfo(np.int64).min  # as NaT is stored
TICKS_PER_DAY = {"D": 1, "s": 86_400, "ms": 86_400_000, "us": 864 * 10**8, "ns": 864 * 10**11}
DTYPES = (
    "int64",
    "float64",
    *(f"{k}64[{u}]" for k in ("datetime", "timedelta") for u in TICKS_PER_DAY),
)
_LARGEST_EXACT_FLOAT = 2**53


class Clock(NamedTuple):
    """What ticks count. With a zone they count in UTC."""

    dtype: str  # one of DTYPES
    zone: str | None = None
    schedules: tuple[Schedule, ...] = ()  # those that grids on this clock refer to by number

    @property
    def kind(self) -> str:
        return np.dtype(self.dtype).kind

    @property
    def day(self) -> int:
        """The ticks in a day, for dates and durations."""
        return TICKS_PER_DAY[np.datetime_data(self.dtype)[0]]

    @property
    def noun(self) -> str:
        """What the stamps are, in words. Stamps can be compared only if this is the same."""
        if self.kind == "M":
            return f"dates {'with' if self.zone else 'without'} a time zone"
        return "durations" if self.kind == "m" else "numbers"

    def to_local(self, ticks: Ticks) -> Ticks:
        return zones.to_local(ticks, self.zone, self.day) if self.zone else ticks

    def to_utc(self, ticks: Ticks) -> Ticks:
        return zones.to_utc(ticks, self.zone, self.day) if self.zone else ticks

    def show(self, ticks: Ticks) -> NDArray[Any]:
        """Return stamps as users see them. Integers become floats if some are null."""
        if self.kind != "i":
            return ticks.view(self.dtype)
        null = is_null(ticks)
        if not null.any():
            return ticks
        exact = (np.abs(ticks[~null]) <= _LARGEST_EXACT_FLOAT).all()
        shown = ticks.astype(np.float64 if exact else object)
        shown[null] = np.nan
        return shown

    def spell(self, ticks: Ticks) -> list[str]:
        """Write stamps in local time, leaving out a time of day that none of them has."""
        null = is_null(ticks)
        known = ticks[~null]
        if self.kind == "M":
            local = self.to_local(known)
            whole = [
                u for u, n in TICKS_PER_DAY.items() if not (local % max(self.day // n, 1)).any()
            ]
            unit: Any = whole[0]
            texts = np.datetime_as_string(local.view(self.dtype), unit).tolist()
            texts = [text.replace("T", " ") for text in texts]
            if self.zone and unit != "D":
                seconds = (local - known) // (self.day // 86_400)
                texts = [t + zones.spell_offset(s) for t, s in zip(texts, seconds, strict=True)]
        elif self.kind == "m":
            texts = list(map(self.spell_interval, known.tolist()))
        else:
            texts = [f"{n:.12g}" if self.kind == "f" else str(n) for n in known.tolist()]
        spelled = np.full(ticks.size, "null", object)
        spelled[~null] = texts
        return list(spelled)

    def spell_interval(self, ticks: Any) -> str:
        if self.kind not in "mM":
            return f"{ticks:.6g}" if self.kind == "f" else str(ticks)
        for name, per_day in ("day", 1), ("hour", 24), ("minute", 1440), ("second", 86_400):
            count, rest = divmod(int(ticks) * per_day, self.day)
            if not rest:
                return counted(count, name)
        return f"{int(ticks) * 86_400 / self.day:.9g} seconds"


class Stamps(NamedTuple):
    """A stamp for each row. A null is NULL, or NaN among floats."""

    ticks: Ticks
    clock: Clock

    def on(self, clock: Clock) -> tuple[Ticks, NDArray[np.bool_]]:
        """Return the ticks of a comparable clock, and which of them are exact."""
        null = is_null(self.ticks)
        if clock.dtype == self.clock.dtype:
            return self.ticks, ~null
        given = self.ticks.view(self.clock.dtype)
        with np.errstate(invalid="ignore"):
            converted = given.astype(clock.dtype)
            exact = (converted.astype(given.dtype) == given) & ~null
        return (converted if clock.kind == "f" else converted.view(np.int64)), exact


@contextmanager
def naming(what: str) -> Iterator[None]:
    """Add to an error in reading stamps where they came from, and what to do."""
    try:
        yield
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(
            f"{what} cannot be put in order: {error}; convert it to dates or numbers, or pass "
            "time=False to the Panel to use the order of the rows"
        ) from None


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def is_null(ticks: Ticks) -> NDArray[np.bool_]:
    null: NDArray[np.bool_] = ~np.isfinite(ticks) if ticks.dtype.kind == "f" else ticks == NULL
    return null


def nulls(shape: int | tuple[int, ...], clock: Clock) -> Ticks:
    return np.full(shape, np.nan) if clock.kind == "f" else np.full(shape, NULL, np.int64)


def with_nulls(known: Stamps, null: NDArray[np.bool_]) -> Stamps:
    """Spread stamps over the rows that are not null."""
    ticks = nulls(null.size, known.clock)
    ticks[~null] = known.ticks
    return Stamps(ticks, known.clock)


def joined(parts: Sequence[Stamps]) -> Stamps:
    """Put stamps end to end, in the finest of their units."""
    clocks = {part.clock for part in parts}
    kinds = {clock.noun + (f" ({clock.zone})" if clock.zone else "") for clock in clocks}
    if len(kinds) > 1:
        raise ValueError(f"it mixes {' and '.join(sorted(kinds))}")
    clock = Clock(str(np.result_type(*(c.dtype for c in clocks))), parts[0].clock.zone)
    return Stamps(np.concatenate([part.on(clock)[0] for part in parts]), clock)
