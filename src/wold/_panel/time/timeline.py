"""Where each observation that was given lies on its series' grid in time."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Integers
from wold._panel.time import diagnosis, grid
from wold._panel.time.calendars import Scale
from wold._panel.time.stamps import Clock, Stamps, Ticks, nulls


class Dating(NamedTuple):
    """Each series' grid and their clock, from which a result finds the stamp of any position."""

    grids: Integers
    clock: Clock

    def compact(self) -> "Dating":
        """Return the same grids on a clock that has only the schedules that they use."""
        grids, scheduled = self.grids.copy(), self.grids[:, grid.SCALE] == Scale.SCHEDULE
        used, grids[scheduled, grid.DAY] = np.unique(
            grids[scheduled, grid.DAY], return_inverse=True
        )
        schedules = tuple(self.clock.schedules[number] for number in used)
        return Dating(grids, self.clock._replace(schedules=schedules))


@dataclass(frozen=True, eq=False)
class Timeline:
    """The stamps of each series. If all series have the same (`shared`), they are kept once."""

    stamps: Stamps  # of the rows given
    given: Integers  # where each series' rows start among them
    offsets: Integers  # where each series starts once its holes are filled
    slots: Integers | None  # the place there of each row given; None if no row moved
    grids: Integers
    count: int
    shared: bool
    is_long: bool  # from a long frame, whose rows are sorted by time before they count as given
    origins: Integers | None = None  # for the new values of a fit: the positions that they follow
    fit_clock: Clock | None = None
    snapped: Ticks | None = None  # of the rows given, once jitter is removed; None if they had none
    newest_first: bool = False  # whether some series was given with its last stamp before its first
    is_cut: bool = False  # whether the stamps are the starts of the periods of `every`

    @property
    def dating(self) -> Dating:
        grids = self.grids.repeat(self.count, 0) if self.shared else self.grids
        return Dating(grids, self.stamps.clock)

    @property
    def holes(self) -> Integers:
        """How many gaps were added to each series."""
        return self._for_each(np.diff(self.offsets) - np.diff(self.given))

    @property
    def given_lengths(self) -> Integers:
        return self._for_each(np.diff(self.given))

    @property
    def given_stamps(self) -> Stamps:
        """The stamps of the rows given, for every series."""
        ticks = self.stamps.ticks
        return self.stamps._replace(ticks=np.tile(ticks, self.count) if self.shared else ticks)

    @property
    def filled_stamps(self) -> Stamps:
        """The stamps of every series, holes included."""
        ticks = np.tile(self.ticks, self.count) if self.shared else self.ticks
        return Stamps(ticks, self.stamps.clock)

    @property
    def all_slots(self) -> Integers | None:
        """The place in the panel's values of each row given, for every series."""
        if self.slots is None or not self.shared:
            return self.slots
        slots: Integers = np.arange(self.count)[:, None] * self.offsets[1] + self.slots
        return slots.ravel()

    @cached_property
    def ticks(self) -> Ticks:
        """The stamps of the filled series, holes included."""
        placed = self.stamps.ticks if self.snapped is None else self.snapped
        if self.slots is None:
            return placed
        ticks = nulls(int(self.offsets[-1]), self.stamps.clock)
        ticks[self.slots] = placed
        holes = self.hole_places()
        owners = np.searchsorted(self.offsets, holes, "right") - 1
        positions = (holes - self.offsets[owners])[:, None]
        ticks[holes] = grid.ticks_at(self.grids[owners], positions, self.stamps.clock)[:, 0]
        return ticks

    @cached_property
    def time(self) -> NDArray[Any]:
        """What `Panel.time` shows."""
        shown = self.stamps.clock.show(self.ticks)
        return np.tile(shown, self.count) if self.shared else shown.view()

    def hole_places(self) -> Integers:
        """Return the positions in the filled series at which no row was given."""
        empty = np.ones(self.offsets[-1], np.bool_)
        empty[slice(None) if self.slots is None else self.slots] = False
        return np.flatnonzero(empty)

    def explain_bad_stamps(self, series: int) -> str:
        """Say what is wrong with the stamps of a series that is BAD_TIME."""
        entry = 0 if self.shared else series
        rows = slice(self.given[entry], self.given[entry + 1])
        stamps = self.stamps._replace(ticks=self.stamps.ticks[rows])
        if self.origins is None or self.fit_clock is None:
            return diagnosis.why_irregular(stamps)
        origin = int(self.origins[entry])
        return diagnosis.why_not_following(stamps, self.grids[entry], origin, self.fit_clock)

    def _for_each(self, values: Integers) -> Integers:
        return values.repeat(self.count) if self.shared else values
