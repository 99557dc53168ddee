"""The steps ahead of a forecast: where they start, how many are allowed, and their stamps."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wold._arima.polynomials import MA, roots_beyond
from wold._arima.records import ModelArrays
from wold._base import arguments, limits
from wold._base.status import has_result
from wold._base.types import Codes, Floats, Integers
from wold._panel import Dating
from wold._panel.time.grid import ticks_at
from wold._panel.time.stamps import Stamps

# The MA part has died away once it has shrunk by exp(-21), as its square is then below rounding.
_LOG_DECAY = 21


class SeriesEnds(NamedTuple):
    """Where each series stands after its last value."""

    status: Codes
    origin: Integers
    state: Floats
    dating: Dating | None


def read_steps(steps: int, count: int, models: ModelArrays, periods: Sequence[int]) -> int:
    """Check the number of steps to forecast for `count` series under these models."""
    steps = arguments.integer("steps", steps, most=limits.STEPS)
    limits.require_room(f"steps={steps} for {count:,} series", 2 * count * steps)
    if steps <= limits.UNSETTLED_STEPS:
        return steps
    # Until the MA part has died away, each step's standard error costs a pass over all the steps.
    # To keep that work below UNSETTLED_STEPS squared, it must decay at this rate or faster.
    rate = _LOG_DECAY * steps / limits.UNSETTLED_STEPS**2
    usable = has_result(models.status)
    for factor in models.factors(periods):
        radius = math.exp(min(rate * factor.period, 5))
        if factor.sign == MA and not roots_beyond(factor.coefficients[usable], MA, radius).all():
            raise ValueError(
                f"steps must be at most {limits.UNSETTLED_STEPS:,} where the effect of "
                f"{factor.name}{factor.suffix} dies away this slowly, but is {steps}"
            )
    return steps


def stamps_ahead(dating: Dating, status: Codes, origin: Integers, steps: int) -> Stamps:
    """Return the stamps after each `origin`, shaped (series, steps); null if there is no result."""
    grids = dating.grids * has_result(status)[:, None]
    positions = origin[:, None] + np.arange(1, steps + 1)
    return Stamps(ticks_at(grids, positions, dating.clock), dating.clock)
