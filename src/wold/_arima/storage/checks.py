"""Checks on a loaded file. A right checksum does not show that a fit wrote the values."""

import numpy as np

from wold._arima.order import MOST_COEFFICIENTS, Orders
from wold._arima.polynomials import AR, roots_beyond
from wold._arima.records import FitArrays, FitSettings
from wold._arima.seasons import check_seasons, period_of
from wold._arima.states import FIXED_VECTORS
from wold._arima.storage.schema import Header, array_schema
from wold._base import limits
from wold._base.status import Status, has_result, has_variation
from wold._base.types import Integers
from wold._binding import core
from wold._panel import Dating
from wold._panel.time import grid, zones
from wold._panel.time.schedules import Schedule
from wold._panel.time.stamps import DTYPES, Clock
from wold._results.base import Labels


def require(condition: object, what: str) -> None:
    if not condition:
        raise ValueError(f"{what} is out of place")


def check_structure(
    header: Header, labels: Labels, arrays: FitArrays, settings: FitSettings
) -> None:
    """Check the sizes and orders, by which the C code indexes memory without checks of its own."""
    count, (p, q, P, Q, regressors) = header.count, header.widths
    bounded = zip(header.widths, MOST_COEFFICIENTS.values(), strict=True)
    require(all(width <= most for width, most in bounded), "a number of coefficients")
    require(count == 1 or not labels.single, "the number of series")
    require(labels.names is None or len(labels.names) == count, "the number of names")
    exog_names = settings.exog_names
    require(exog_names is None or len(exog_names) == regressors, "the regressors' names")
    require(settings.include_mean in (None, False, True), "include_mean")
    require(settings.method in ("exact", "whittle"), "the method")
    require(((arrays.status >= 0) & (arrays.status <= max(Status))).all(), "a status")

    periods = settings.periods
    require(periods or P == Q == 0, "a number of coefficients")
    seasons = tuple((P, limits.SEASONAL_DIFFERENCES, Q, period) for period in periods)
    allowed = Orders(p, limits.DIFFERENCES, q, seasons).for_each(1)
    require(((arrays.orders >= 0) & (arrays.orders <= allowed)).all(), "an order")
    if settings.order:
        require(settings.period == period_of(settings.seasonal_order), "the period")
        asked = Orders.of(settings.order, settings.seasonal_order)
        require((arrays.orders == asked.for_each(1)).all(), "an order")
        require((p, q, P, Q) == (asked.p, asked.q, *asked.seasonal_widths()), "an order")
    else:
        require(settings.seasonal_order is None, "an order")
    highest = Orders.highest_in(arrays.orders, periods)
    check_seasons(highest.seasons)

    _, vectors, size = arrays.state.shape
    rank = vectors - FIXED_VECTORS
    require(core.state_size(highest) <= size < 2**20 and 0 <= rank <= size, "the state")


def check_estimates(header: Header, arrays: FitArrays, settings: FitSettings) -> None:
    """Refuse values that no fit can have, such as NaN estimates beside the status OK."""
    usable, varies = has_result(arrays.status), has_variation(arrays.status)
    for entry in array_schema(header):
        if entry.dtype == "<f8":
            of_failures = getattr(arrays, entry.field)[~usable]
            require(np.isnan(of_failures).all(), f"a value of {entry.name}")
    for factor in arrays.factors(settings.periods):
        coefficients, orders = factor.coefficients[usable], arrays.orders[usable, factor.column]
        past_order = np.arange(coefficients.shape[1]) >= orders[:, None]
        # Rounding can move a repeated MA root well inside the unit circle, so for an MA polynomial
        # only the size of the coefficients is checked.
        sound = roots_beyond(coefficients, AR, 1) if factor.sign == AR else abs(coefficients) < 1e40
        require(sound.all() and not coefficients[past_order].any(), f"a value of {factor.name}")
    for name, values in ("mean", arrays.mean), ("beta", arrays.beta), ("sigma", arrays.sigma):
        require(np.isfinite(values[varies]).all(), f"a value of {name}")
    if arrays.boxcox is not None:
        require(np.isfinite(arrays.boxcox[usable]).all(), "a value of boxcox")
    loglik = arrays.loglik[usable]
    require(np.where(varies[usable], abs(loglik) < 1e300, loglik == np.inf).all(), "a likelihood")
    negative = (arrays.sigma < 0).any() or (arrays.regression_stderr < 0).any()
    require(not negative, "a standard deviation")
    require(not (abs(arrays.regression_correlations) > 1.001).any(), "a correlation")
    require(((arrays.nobs >= varies) & (arrays.nobs < 2**53)).all(), "a number of values")
    require(((arrays.origin >= -1) & (arrays.origin < 2**62)).all(), "an origin")


def checked_dating(header: Header, grids: Integers) -> Dating:
    dtype, zone = header.clock
    require(dtype in DTYPES, "the type of the time stamps")
    clock = Clock(dtype, zone)
    if zone is not None:
        require(isinstance(zone, str) and clock.kind == "M" and clock.day > 1, "the time zone")
        zones.find(zone)
    if header.schedules is not None:
        schedules = [
            Schedule(cycle, tuple(slots), tuple(days)) for cycle, slots, days in header.schedules
        ]
        require(
            clock.kind == "M" and all(one.is_valid(clock.day) for one in schedules), "a schedule"
        )
        clock = clock._replace(schedules=tuple(schedules))
    require(grid.are_valid(grids, clock), "a grid of time stamps")
    return Dating(grids, clock)
