"""The steps from a block of series to its combined forecasts."""

from collections.abc import Sequence

import numpy as np

from wold._base.types import Floats
from wold._forecasting import rowwise
from wold._forecasting.combination import Combination, combine
from wold._forecasting.history import History
from wold._forecasting.members import MEMBERS, Opinion, no_opinion, opinion_of


def forecast_rows(
    rows: Floats, periods: Sequence[float], steps: int, exog: Floats | None
) -> Combination:
    """Forecast each row. `exog` is shaped (series, width + steps, regressors)."""
    rows, unit = rowwise.in_own_units(rows)
    rows[:, -1] = rowwise.interpolated(rows)[:, -1]
    combined = combine(all_opinions(rows, periods, steps, exog), rowwise.length(rows))
    lone = ~np.isfinite(combined.mean).all(axis=1)
    combined.mean[lone], combined.stderr[lone] = rows[lone, -1:], 1
    combined.skew[lone], combined.psi[lone], combined.freedom[lone] = 0, 1, 1
    combined.weights[lone] = 0
    return combined._replace(
        mean=combined.mean * unit[:, None], stderr=combined.stderr * unit[:, None]
    )


def all_opinions(
    rows: Floats, periods: Sequence[float], steps: int, exog: Floats | None
) -> list[Opinion]:
    history = History.of(rows, periods, steps, exog)
    plain = [opinion_of(member, history, logs=False) for member in MEMBERS]
    of_logs = [no_opinion(len(rows), steps) for _ in MEMBERS]
    if (positive := ~(rows <= 0).any(axis=1)).any():
        own_exog = None if exog is None else exog[positive]
        history = History.of(np.log(rows[positive]), periods, steps, own_exog)
        for member, opinion in zip(MEMBERS, of_logs, strict=True):
            for array, part in zip(opinion, opinion_of(member, history, logs=True), strict=True):
                array[positive] = part
    return plain + of_logs
