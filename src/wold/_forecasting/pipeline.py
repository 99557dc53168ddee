"""The steps from a block of series to its combined forecasts."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats
from wold._forecasting import rowwise
from wold._forecasting.combination import Combination, combine
from wold._forecasting.history import History
from wold._forecasting.members import NAMES, ROSTER
from wold._forecasting.opinions import Opinion, opinion_of
from wold._forecasting.rare_events import are_intermittent, are_rare_events
from wold._forecasting.scales import PLAIN, SCALES, rows_on


def forecast_rows(
    rows: Floats, periods: Sequence[float], steps: int, exog: Floats | None
) -> Combination:
    """Forecast each row. `exog` is shaped (series, width + steps, regressors)."""
    rows, unit = rowwise.in_own_units(rows)
    single = rowwise.count(rows) == 1
    rows[:, -1] = rowwise.interpolated(rows)[:, -1]  # where an infinity was the last value
    opinions, evidence = all_opinions(rows, periods, steps, exog)
    combined = combine(opinions, evidence, rowwise.count(rows), are_intermittent(rows, periods))
    _fall_back_on_last_value(combined, rows[:, -1:], single)
    return combined._replace(
        mean=combined.mean * unit[:, None],
        median=combined.median * unit[:, None],
        scale=combined.scale * unit[:, None],
    )


def all_opinions(
    rows: Floats, periods: Sequence[float], steps: int, exog: Floats | None
) -> tuple[list[Opinion], Floats]:
    """Return the opinion of each member of the roster, and how much their records can tell."""
    rare = are_rare_events(rows)
    for scale in SCALES:
        chosen = np.flatnonzero(rows_on(scale, rows, bool(periods) or exog is not None))
        if not chosen.size:
            continue
        own_exog = None if exog is None else exog[chosen]
        history = History.of(rows[chosen], scale, periods, steps, own_exog)
        if scale is PLAIN:  # which comes first, and has every series
            evidence = history.origins.evidence
            opinions = [Opinion.absent(steps, history.origins) for _ in ROSTER]
        for (member, its_scale), opinion in zip(ROSTER, opinions, strict=True):
            suited = member.suits_rare_events | ~rare[chosen]
            if its_scale is not scale or not suited.any():
                continue
            if found := opinion_of(member, history, rows.shape[1]):
                for array, part in zip(opinion, found, strict=True):
                    array[chosen[suited]] = part[suited]
    return opinions, evidence


def _fall_back_on_last_value(
    combined: Combination, last: Floats, single: NDArray[np.bool_]
) -> None:
    """A single value says nothing of its error, which is taken to be as large as itself."""
    lone = single | ~np.isfinite(combined.mean + combined.scale).all(axis=1)
    combined.mean[lone] = combined.median[lone] = last[lone]
    combined.scale[lone] = np.abs(last[lone])
    combined.skew[lone], combined.psi[lone], combined.freedom[lone] = 0, 1, 1
    combined.lasting[lone] = 0
    combined.weights[lone] = np.equal(NAMES, "simple")
