"""The search for each series' seasons: those of its calendar, the usual ones and any other."""

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats, Integers
from wold._forecasting import rowwise
from wold._forecasting.harmonics import MOST_HARMONICS, Harmonics, Peaks, Spectra

MOST_SEASONS = 4
SIZE = 0.04  # the chance of finding a season in a series that has none

# The search's size is shared among its candidates, by how often real series have such a period.
_USUAL: dict[float, float] = {
    12: 0.35,
    4: 0.15,
    7: 0.15,
    24: 0.05,
    5: 0.02,
    52: 0.01,
    365.25 / 7: 0.01,
    365.25: 0.02,
    **dict.fromkeys((48, 96, 144, 168, 288, 336, 672, 1008, 1440, 2016, 8766, 17532), 0.003),
}
_YEARS = (12, 365.25 / 7, 365.25, 8766, 17532)
_CALENDAR_SHARE = 0.8  # where there is a calendar; the other candidates share the rest
_PEAK_SHARE = 0.1  # for all the periods that a peak of the spectrum could suggest
_PEAK_HARMONICS = 12  # the peak may be any of a season's first harmonics
_LEAST_PEAK = 5  # times its background
_LEAST_FURTHER_SHARE = 0.005  # of the power; a long series has many faint lines that do not matter
_FEWEST_CYCLES, _FEWEST_PEAK_CYCLES = 2, 4
_FURTHER_SEASON = 0.02  # a second season must have a p-value this much smaller than the first
_MOST_DRIFT = 0.25  # cycles over the whole series by which a whole period may miss a peak
_NEAR_A_NAME = 0.6  # the same, for a period of the calendar or a usual one
_LONGEST_PLAIN = 700  # a longer period is whole by rounding alone

# A season within a season, as a day within a week.
_REPEATS = (2, 3, 4, 5, 6, 7, 8, 10, 12, 14)
_FEWEST_REPEATS, _SHORTEST_INNER, _INNER_CONTRAST = 5, 4, 3


def search(rows: Floats, calendar: Floats) -> tuple[Floats, Floats]:
    """Return each row's periods in rising order and their p-values, both padded with NaN."""
    found, pvalues = np.full((2, len(rows), MOST_SEASONS), np.nan)
    spectra, active = Spectra.of(rows), np.arange(len(rows))
    for attempt in range(MOST_SEASONS):
        known = found[active]
        period, log_pvalue = _best_candidate(spectra, calendar[active], known)
        accepted = log_pvalue < np.log(SIZE * (_FURTHER_SEASON if attempt else 1))
        accepted &= (rowwise.count(known) < MOST_SEASONS) & (known != period[:, None]).all(axis=1)
        if not accepted.any():
            break
        active, spectra, known = active[accepted], spectra.take(accepted), known[accepted]
        for new in _with_inner_season(spectra, period[accepted], calendar[active], known):
            room = ~np.isnan(new) & (rowwise.count(found[active]) < MOST_SEASONS)
            room &= (found[active] != new[:, None]).all(axis=1)
            place = active[room], rowwise.count(found[active[room]])
            found[place], pvalues[place] = new[room], np.exp(log_pvalue[accepted][room])
    found[_is_part_of_a_longer(found, calendar)] = np.nan
    order = np.argsort(found, axis=1)
    found = np.take_along_axis(found, order, 1)
    return found, np.where(np.isnan(found), np.nan, np.take_along_axis(pvalues, order, 1))


def _best_candidate(spectra: Spectra, calendar: Floats, known: Floats) -> tuple[Floats, Floats]:
    """Return each series' most significant new period, and its log p-value given the search."""
    count, n = len(known), spectra.lengths[:, None] + 1
    calendar = np.where(n >= _FEWEST_CYCLES * calendar, calendar, np.nan)
    dated = rowwise.count(calendar)[:, None]
    others = np.where(dated > 0, 1 - _CALENDAR_SHARE, 1)
    usual = np.array([*_USUAL], np.float64)
    usual = np.where(n >= _FEWEST_CYCLES * usual, usual, np.nan)
    peaks = _periods_of_peak(spectra, known)
    periods = np.hstack([calendar, usual, peaks])
    shares = np.hstack(
        [
            np.broadcast_to(_CALENDAR_SHARE / dated, calendar.shape),
            others * np.array([*_USUAL.values()]),
            others * _PEAK_SHARE / n / np.arange(1, _PEAK_HARMONICS + 1) ** 2,
        ]
    )
    is_part = np.logical_or.reduce(_is_whole(known[:, None, :] / periods[..., None]), axis=2)
    is_part[:, : calendar.shape[1]] = False
    series, column = np.nonzero(~np.isnan(periods) & ~is_part)
    log_pvalues = np.zeros(periods.shape)
    harmonics = Harmonics.of(spectra, series, periods[series, column], known[series])
    log_pvalues[series, column] = harmonics.log_pvalues() - np.log(shares[series, column])
    best = np.arange(count), log_pvalues.argmin(axis=1)
    names = np.where(log_pvalues < np.log(SIZE), periods, np.nan)[:, :-_PEAK_HARMONICS]
    named = np.where(best[1] < names.shape[1], periods[best], _named(periods[best], names, n))
    return named, log_pvalues[best]


def _periods_of_peak(spectra: Spectra, known: Floats) -> Floats:
    """Return the periods of which the highest peak could be a harmonic."""
    frequency, height, share = Peaks.of(spectra, known, _FEWEST_PEAK_CYCLES)
    harmonic, n = np.arange(1, _PEAK_HARMONICS + 1), spectra.lengths[:, None]
    periods = harmonic / frequency[:, None]
    whole = np.rint(periods)
    drift = np.abs(harmonic / whole - frequency[:, None]) * n
    periods = np.where(drift < _MOST_DRIFT, whole, periods)
    matters = (height > _LEAST_PEAK) & (np.isnan(known[:, 0]) | (share > _LEAST_FURTHER_SHARE))
    plausible = matters[:, None] & (n >= _FEWEST_PEAK_CYCLES * periods)
    return np.where(plausible, periods, np.nan)


def _named(periods: Floats, names: Floats, lengths: Integers) -> Floats:
    """Prefer one of `names` to a peak's period that is close to it, or to a part of its year."""
    named = periods.copy()
    is_odd, is_year = (periods % 1 > 0) | (periods > _LONGEST_PLAIN), np.isin(names, _YEARS[1:])
    for harmonic in range(_PEAK_HARMONICS, 0, -1):
        close = np.abs(harmonic / names - 1 / periods[:, None]) * lengths < _NEAR_A_NAME
        close &= is_odd[:, None] & (is_year | (harmonic == 1))
        first = names[np.arange(len(names)), close.argmax(axis=1)]
        named = np.where(close.any(axis=1), first, named)
    return named


def _with_inner_season(
    spectra: Spectra, periods: Floats, calendar: Floats, known: Floats
) -> tuple[Floats, Floats]:
    """Return the periods, or a divisor that explains as much, and any season that lies within."""
    harmonics = Harmonics.of(spectra, np.arange(len(periods)), periods, known)
    number = np.arange(1, MOST_HARMONICS + 1)
    outer, inner = periods.copy(), np.full(len(periods), np.nan)
    contrast = np.full(len(periods), float(_INNER_CONTRAST))
    is_dated = (calendar == periods[:, None]).any(axis=1)
    # A year stays, even if its halves or quarters are all that can be seen.
    is_year = np.isin(periods, _YEARS)
    for repeats in _REPEATS:
        divisor, shared = periods / repeats, number % repeats == 0
        own, of_divisor = harmonics.without(shared), harmonics.without(~shared)
        divisor_is_dated = (calendar == divisor[:, None]).any(axis=1)
        whole = (divisor % 1 == 0) | (periods % 1 > 0)
        stands_out = whole & (of_divisor.log_pvalues() < np.log(SIZE * _FURTHER_SEASON))
        may_shorten = (divisor_is_dated | ~is_dated) & ~is_year
        enough = stands_out & may_shorten & (own.log_pvalues() > np.log(SIZE * _FURTHER_SEASON))
        outer = np.where(enough, divisor, outer)
        power = np.where(np.isnan(harmonics.ratios), np.nan, harmonics.power)
        ratio = rowwise.mean(power[:, shared]) / rowwise.mean(power[:, ~shared])
        ratio[divisor_is_dated] = np.inf
        nested = (repeats >= _FEWEST_REPEATS) & (divisor >= _SHORTEST_INNER) & (divisor % 1 == 0)
        better = stands_out & nested & (ratio > contrast)
        inner, contrast = np.where(better, divisor, inner), np.where(better, ratio, contrast)
    return outer, np.where(outer == periods, inner, np.nan)


def _is_part_of_a_longer(found: Floats, calendar: Floats) -> NDArray[np.bool_]:
    """Tell which periods are no more than a few harmonics of another that was found."""
    repeats = found[:, None, :] / found[:, :, None]
    divides = _is_whole(repeats) & (repeats > 1.5)
    slight = (repeats < _FEWEST_REPEATS - 0.5) | ((found < _SHORTEST_INNER) | (found % 1 > 0))[
        ..., None
    ]
    is_dated = (found[:, :, None] == calendar[:, None, :]).any(axis=2)
    is_part: NDArray[np.bool_] = (divides & slight).any(axis=2) & ~is_dated
    return is_part


def _is_whole(ratios: Floats) -> NDArray[np.bool_]:
    return (np.abs(ratios - np.rint(ratios)) < 0.01) & (ratios > 0.5)
