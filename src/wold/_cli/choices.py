"""The season that the stamps imply, and telling the user what was chosen."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

import wold
from wold._arima.access import description_of
from wold._base.status import has_result
from wold._cli.messages import remark
from wold._panel.buffer import spans
from wold._panel.time import grid
from wold._panel.time.calendars import Scale
from wold._results.access import arrays_of, dating_of, status_codes

_LONGEST_TAKEN = 288  # a day of five minutes; a search with a longer season is slow
_LONGEST_YEAR = 53  # a year of weeks is not whole, but near enough
_MOST_LISTED = 3


def period_from_stamps(panel: wold.Panel) -> int:
    """Return the period that the step of the stamps implies, or 1, and say which it is."""
    dating = dating_of(panel)
    if dating is None or dating.clock.kind != "M":
        return 1
    grids = dating.grids[dating.grids[:, grid.SCALE] != Scale.UNKNOWN]
    kinds = np.unique(grids[:, [grid.SCALE, grid.STEP, grid.DAY]], axis=0, return_index=True)[1]
    seasons = set()
    for row in grids[kinds]:
        year = grid.cycle_lengths(row, dating.clock)[-1]
        of_weeks = ("yearly", round(year)) if 2 <= year <= _LONGEST_YEAR else None
        seasons.add(grid.usual_season(row, dating.clock) or of_weeks)
    if len(seasons) > 1:
        remark("took no season, since the series have different steps; --period N gives one")
        return 1
    if not seasons or (found := seasons.pop()) is None:
        return 1
    season, period = found
    first, end = spans(panel)
    if (end - first).max() < 2 * period:
        remark(f"took no season: a {season} one needs two cycles, or {2 * period:,} values")
        return 1
    if period > _LONGEST_TAKEN:
        remark(f"took no season: a {season} one is slow to fit; for that, add --period {period}")
        return 1
    remark(f"took the {season} period {period} from the time stamps; --period 1 turns that off")
    return period


def tell_orders(fit: wold.ArimaFit) -> None:
    """Say which models `auto_arima` chose."""
    fitted = np.flatnonzero(has_result(status_codes(fit)))
    if fitted.size:
        orders = arrays_of(fit).orders[fitted]
        _, firsts, counts = np.unique(orders, axis=0, return_index=True, return_counts=True)
        names = [description_of(fit[i]) for i in fitted[firsts]]
        remark(f"chose {_tally(Counter(dict(zip(names, counts.tolist(), strict=True))))}")


def tell_seasons(forecast: wold.Forecast, periods: Iterable[tuple[float, ...]]) -> None:
    """Say which seasons `auto_forecast` used."""
    pairs = zip(periods, has_result(status_codes(forecast)).tolist(), strict=True)
    seasons = Counter(_spell(own) for own, is_forecast in pairs if is_forecast)
    if len(forecast) == 1 and seasons:
        remark(f"combined {description_of(forecast[0]).partition(',')[0]}, with {_tally(seasons)}")
    elif seasons:
        remark(f"combined several ARIMA models, with {_tally(seasons)}")


def _spell(periods: tuple[float, ...]) -> str:
    listed = " and ".join(f"{period:g}" for period in periods)
    return f"the period{'s' * (len(periods) > 1)} {listed}" if periods else "no season"


def _tally(counts: Counter[str]) -> str:
    """List the commonest choices, each with its number of series."""
    if counts.total() == 1:
        return next(iter(counts))
    commonest = counts.most_common(_MOST_LISTED)
    parts = [f"{choice} for {count:,} series" for choice, count in commonest]
    if rest := counts.total() - sum(count for _, count in commonest):
        parts.append(f"others for {rest:,}")
    return ", ".join(parts)
