"""The `start` of `fit_arima`: which earlier model serves each series, and whether it can."""

from collections.abc import Hashable, Iterator

import numpy as np
from numpy.typing import NDArray

from wold._arima.fit import ArimaFit
from wold._arima.model import Arima
from wold._arima.order import COLUMN, Order, describe
from wold._arima.polynomials import roots_beyond
from wold._arima.records import Factor, ModelArrays
from wold._arima.seasons import Seasons

_ABSENT = -1

# The search's slope vanishes on the unit circle, so a search that began there would stay. A start
# with a root this near it has its roots moved out by that much. Both are divided by the degree.
_TOO_NEAR, _MOVE = 1e-3, 1e-2


def copy_start(
    start: object,
    names: tuple[Hashable, ...] | None,
    order: Order,
    seasons: Seasons,
    fits: ModelArrays,
) -> NDArray[np.uint8]:
    """Copy the lag coefficients of `start` into `fits`, and return which series were given any."""
    if not isinstance(start, (ArimaFit, Arima)):
        raise TypeError(
            "start must be a result of fit_arima, auto_arima or load, or an Arima, "
            f"but is of type {type(start).__name__}"
        )
    earlier = start._arrays
    source = _match_series(start, names, len(fits.status))
    served = source != _ABSENT
    served[served] = _usable_models(start, order, seasons)[source[served]]
    own = {_key(one): one for one in fits.factors([season[3] for season in seasons])}
    for factor in earlier.factors(start._settings.periods):
        if target := own.get(_key(factor)):
            lags = min(factor.coefficients.shape[1], target.coefficients.shape[1])
            target.coefficients[served, :lags] = factor.coefficients[source[served], :lags]
    for target in own.values():
        _move_off_circle(target)
    return np.asarray(served, np.uint8)


def _match_series(
    start: ArimaFit | Arima, names: tuple[Hashable, ...] | None, count: int
) -> NDArray[np.intp]:
    """Return for each series the position of its model in `start`, or _ABSENT."""
    if start._labels.single or count == 0:
        return np.zeros(count, np.intp)
    if names is not None and start.names is not None and names != start.names:
        positions = start._positions
        return np.array([positions.get(name, _ABSENT) for name in names], np.intp)
    if len(start) == count:
        return np.arange(count)
    if len(start) == 1:
        return np.zeros(count, np.intp)
    raise ValueError(
        f"start has {len(start):,} models but x holds {count:,} series, so they cannot be matched "
        "by position; name the series of both, or pick models with start[...]"
    )


def _usable_models(start: ArimaFit | Arima, order: Order, seasons: Seasons) -> NDArray[np.bool_]:
    """Return which models of `start` can serve, or raise an error that says why they cannot."""
    # Sigma is NaN with no result, and 0 for a constant series, whose lags were never estimated.
    estimated = start._arrays.sigma > 0
    obstacles = list(_obstacles(start, order, seasons))
    blocked = estimated & np.any([models for models, _ in obstacles], axis=0)
    usable: NDArray[np.bool_] = estimated & ~blocked
    # In a batch from auto_arima, it is to be expected that some series have other orders.
    if blocked.any() and not (_orders_vary(start) and usable.any()):
        at = int(blocked.argmax())
        cause = next(cause for models, cause in obstacles if models[at])
        raise ValueError(
            f"start cannot serve {describe(order, seasons)}: its model, "
            f"{start[at]._description}, {cause}"
        )
    return usable


def _obstacles(
    start: ArimaFit | Arima, order: Order, seasons: Seasons
) -> Iterator[tuple[NDArray[np.bool_], str]]:
    """Yield each reason why a model cannot be a start, after the models to which it applies."""
    earlier, periods = start._arrays, start._settings.periods
    other_differences = "is of a series that is differenced otherwise; give both the same d and D"
    yield earlier.orders[:, COLUMN.d] != order[1], other_differences
    their_D = dict(zip(periods, earlier.orders[:, COLUMN.D].T, strict=True))
    our_D = {period: D for _, D, _, period in seasons}
    for period in their_D.keys() | our_D.keys():
        theirs = their_D.get(period, np.zeros(len(start), np.int32))
        yield theirs != our_D.get(period, 0), other_differences

    estimated = {("ar", 1): order[0], ("ma", 1): order[2]}
    for P, _, Q, period in seasons:
        estimated |= {("sar", period): P, ("sma", period): Q}
    for factor in earlier.factors(periods):
        lags = estimated.get(_key(factor), 0)
        kept = range(1, lags + 1) if isinstance(lags, int) else lags
        season = f" at period {factor.period}" if factor.period > 1 else ""
        for lag, values in enumerate(factor.coefficients.T, 1):
            if lag not in kept:
                yield values != 0, f"has {factor.name}{lag}{season}, which this fit leaves out"


def _move_off_circle(factor: Factor) -> None:
    if degree := factor.coefficients.shape[1]:
        near = ~roots_beyond(factor.coefficients, factor.sign, 1 + _TOO_NEAR / degree)
        factor.coefficients[near] /= (1 + _MOVE / degree) ** np.arange(1, degree + 1)


def _key(factor: Factor) -> tuple[str, int]:
    return factor.name, factor.period


def _orders_vary(start: ArimaFit | Arima) -> bool:
    if isinstance(start, ArimaFit):
        return start._orders_vary
    return start._settings.differences is None and not start._labels.single
