"""The Box-Cox transformation y = (x^power - 1) / power, or log x at power 0, and its choice."""

import reprlib
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from wold._base.errors import ArgumentError
from wold._base.status import FitWarning, warn_user
from wold._base.types import Floats, Integers
from wold._panel import Panel

# This is added to the message for NON_FINITE.
OUT_OF_DOMAIN = "or boxcox cannot take it: it is negative, or 0 under a power of 0 or less"

# Below 0 the upper bounds of forecasts become infinite, so "auto" does not go there.
_GRID = np.array([1, 0.75, 0.5, 0.25, 0])  # a tie goes to the first
_FINER_STEPS = 0.125, 0.04
_DECIMALS = 2
_HALF_THE_DIGITS = 1e-8

Likelihood = Callable[[Panel], Floats]  # the peak of each series' log-likelihood; NaN if none


def read_powers(boxcox: Any, count: int) -> Floats | None:
    """Return a power for each series, with NaN for those that are to be chosen."""
    if boxcox is None:
        return None
    allowed = f'None, "auto", a number or one for each series, but is {reprlib.repr(boxcox)}'
    if isinstance(boxcox, str):
        if boxcox != "auto":
            raise ArgumentError("boxcox", f"must be {allowed}")
        return np.full(count, np.nan)
    powers = np.asarray(boxcox)
    if powers.dtype.kind not in "iuf":
        raise TypeError(f"boxcox must be {allowed}")
    if powers.shape not in ((), (count,)):
        raise ArgumentError("boxcox", f"has shape {powers.shape}, but there are {count:,} series")
    if np.isinf(powers).any() or (powers.ndim == 0 and np.isnan(powers)):
        raise ArgumentError("boxcox", f"must be finite, but is {reprlib.repr(boxcox)}")
    return np.full(count, powers, np.float64)


def transformed(panel: Panel, powers: Floats | None) -> Panel:
    """Transform each series by its power, or all by one."""
    if powers is None:
        return panel
    return panel._refilled(transform(panel.values, for_each_value(powers, panel)))


def transform(x: Floats, power: Floats) -> Floats:
    """A value out of the domain becomes inf. The power 1 takes any value."""
    with np.errstate(all="ignore"):
        y = np.where(power == 1, x - 1, _from_logarithm(np.log(x), power))
    y[np.isinf(x) | (np.isnan(y) & ~np.isnan(x))] = np.inf
    return y


def restored(y: Floats, power: Floats) -> Floats:
    """Undo the transformation. Past the end of its range the result is 0, or inf if power < 0."""
    with np.errstate(all="ignore"):
        logarithm = np.where(power == 0, y, np.log1p(np.maximum(power * y, -1)) / power)
        return np.where(power == 1, y + 1, np.exp(logarithm))


def for_each_value(powers: Floats, panel: Panel) -> Floats:
    """Line the powers up with the panel's values. One power serves any number of series."""
    return powers if len(powers) == 1 else np.repeat(powers, np.diff(panel.offsets))


def choose_powers(
    panel: Panel, powers: Floats, pilots: Iterable[tuple[Likelihood, int]], least_gain: float = 0
) -> Floats:
    """Replace each NaN in `powers` by the power from 0 to 1 with the highest likelihood.

    Each pilot is a model's likelihood, and the number of values that its differences take. A series
    uses the first that can fit it. If none can, or if it is not positive, it gets the power 1.
    So it does if no power of the grid raises the log-likelihood by `least_gain` over that one.
    """
    owners = np.repeat(np.arange(len(panel)), np.diff(panel.offsets))
    positive = np.bincount(owners[panel.values <= 0], minlength=len(panel)) == 0
    for likelihood, lost in pilots:
        if (wanted := np.isnan(powers) & positive).any():
            logarithms = np.log(np.where(wanted[owners], panel.values, np.nan))
            logarithms = _centred(logarithms, owners, panel.offsets, lost)
            best = _likeliest(panel._refilled(logarithms), likelihood, least_gain)
            powers = np.where(wanted, best, powers)
    return np.nan_to_num(powers, nan=1.0)


def warn_of_lost_digits(panel: Panel, powers: Floats) -> None:
    """Warn if all of a series' x^power is so small that subtracting 1 rounds most of it away."""
    owners = np.repeat(np.arange(len(panel)), np.diff(panel.offsets))
    with np.errstate(all="ignore"):
        size = np.abs(panel.values) ** powers[owners]
    large, small = size > _HALF_THE_DIGITS, (size <= _HALF_THE_DIGITS) & (panel.values != 0)
    if count := np.setdiff1d(owners[small], owners[large]).size if small.any() else 0:
        which = "the series" if len(panel) == 1 else f"{count:,} of {len(panel):,} series"
        warn_user(
            f"boxcox rounds away most digits of {which}, whose power is tiny beside the 1 that is "
            "subtracted; change the units to bring the values nearer to 1",
            FitWarning,
        )


def _from_logarithm(logarithm: Floats, power: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return np.where(power == 0, logarithm, np.expm1(power * logarithm) / power)


def _centred(logarithms: Floats, owners: Integers, offsets: Integers, lost: int) -> Floats:
    """Divide each series by the geometric mean of the values that its likelihood is of.

    The Jacobian of the transformation is then 1 at every power, so likelihoods can be compared.
    """
    seen, count = ~np.isnan(logarithms), len(offsets) - 1
    seen_before = np.concatenate([[0], np.cumsum(seen)])
    scored = seen & (seen_before[:-1] - seen_before[offsets[owners]] >= lost)
    with np.errstate(invalid="ignore"):
        sums = np.bincount(owners[scored], logarithms[scored], count)
        return logarithms - (sums / np.bincount(owners[scored], minlength=count))[owners]


def _likeliest(logarithms: Panel, likelihood: Likelihood, least_gain: float) -> Floats:
    """Search a grid, and then move to the vertices of parabolas through closer points."""

    def profile(powers: Floats) -> Floats:
        y = _from_logarithm(logarithms.values, for_each_value(powers, logarithms))
        loglik = likelihood(logarithms._refilled(y))
        return np.where(np.isnan(loglik), -np.inf, loglik)

    on_grid = np.array([profile(np.array([power])) for power in _GRID])
    best = _GRID[on_grid.argmax(axis=0)]
    for step in _FINER_STEPS:
        below, middle, above = profile(best - step), profile(best), profile(best + step)
        with np.errstate(all="ignore"):
            curvature = 2 * middle - below - above
            shift = np.clip((above - below) / (2 * np.maximum(curvature, 0)), -1, 1)
            shift[~np.isfinite(curvature * shift)] = 0
        best = np.clip(best + step * shift, 0, 1)
    peak = on_grid.max(axis=0)
    best[peak < on_grid[0] + least_gain] = 1
    return np.where(peak > -np.inf, best.round(_DECIMALS), np.nan)
