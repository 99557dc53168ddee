"""Calendars that are data rather than rules: opening days and hours, less any holidays."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wold._base.types import Integers
from wold._panel.ragged import ranges

_NO_TIME = np.iinfo(np.int64).min


@dataclass(frozen=True)
class Schedule:
    """The times at which a series has values, in ticks of the wall clock.

    They are ``k * cycle + slot`` for each integer k and each of `slots`, but for those on a
    holiday. With a `cycle` of 0, the slots are all the times that there are.
    """

    cycle: int  # a week, or 0
    slots: tuple[int, ...]  # rising
    holidays: tuple[int, ...] = ()  # rising, in days since 1970

    def index_of(self, wall: Integers) -> Integers:
        """Return the number of the last open time that is not after each of these."""
        number = self._number_of(wall)
        return number - np.searchsorted(self._closed, number, "right")

    def time_at(self, index: Integers) -> Integers:
        """Return the open times with these numbers. Null past the end of a list."""
        if not self.cycle:
            listed = (index >= 0) & (index < self._slots.size)
            return np.where(listed, self._slots[index * listed], _NO_TIME)
        number = index + np.searchsorted(
            self._closed - np.arange(self._closed.size), index, "right"
        )
        cycles, slot = np.divmod(number, self._slots.size)
        times: Integers = cycles * self.cycle + self._slots[slot]
        return times

    @property
    def mean_interval(self) -> float:
        """The ticks from one open time to the next, on average."""
        if not self.cycle:
            return (self.slots[-1] - self.slots[0]) / (len(self.slots) - 1)
        closed = self._closed
        share_closed = closed.size / (np.ptp(closed) + 1) if len(self.holidays) > 20 else 0.0
        return float(self.cycle / len(self.slots) / (1 - min(share_closed, 0.5)))

    @property
    def per_open_day(self) -> int | None:
        """The number of slots in each open day, if that is the same for all."""
        counts = set(np.bincount(self._slots // (self.cycle // 7)).tolist()) if self.cycle else {0}
        return max(counts) if len(counts - {0}) == 1 else None

    def is_valid(self, day: int) -> bool:
        """Tell whether a schedule from outside is safe to compute with."""
        numbers = (self.cycle, *self.slots, *self.holidays)
        if not all(type(number) is int and abs(number) < 2**63 for number in numbers):
            return False
        if not all(list(part) == sorted(set(part)) for part in (self.slots, self.holidays)):
            return False
        if not self.cycle:
            return len(self.slots) > 1 and not self.holidays
        in_range = all(abs(holiday) * day < 2**63 - 8 * day for holiday in self.holidays)
        in_cycle = bool(self.slots) and self.slots[0] >= 0 and self.slots[-1] < self.cycle
        is_small = len(self.holidays) * len(self.slots) < 10**8
        return self.cycle == 7 * day and in_cycle and in_range and is_small

    @cached_property
    def _slots(self) -> Integers:
        return np.array(self.slots, np.int64)

    @cached_property
    def _closed(self) -> Integers:
        """The numbers of the slots that fall on holidays."""
        day = self.cycle // 7
        starts = np.array(self.holidays, np.int64) * day
        first, last = self._number_of(starts - 1) + 1, self._number_of(starts + (day - 1))
        return ranges(first, last + 1 - first)

    def _number_of(self, wall: Integers) -> Integers:
        cycles, phase = np.divmod(wall, self.cycle) if self.cycle else (0, wall)
        number: Integers = (
            cycles * self._slots.size + np.searchsorted(self._slots, phase, "right") - 1
        )
        return number


class Schedules(dict[Schedule, int]):
    """Numbers the distinct schedules of a batch, in the order in which they are looked up."""

    def __missing__(self, schedule: Schedule) -> int:
        self[schedule] = len(self)
        return self[schedule]
