"""Converting between a fit's records and the header and arrays of a file."""

from dataclasses import astuple
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._arima.order import read_order
from wold._arima.records import FitArrays, FitSettings
from wold._arima.seasons import read_period, read_seasonal_order
from wold._arima.storage import checks
from wold._arima.storage.names import decode_ids, decode_name, encode_ids, encode_name
from wold._arima.storage.schema import GRIDS, Header, optional_arrays
from wold._base import limits
from wold._panel import Dating
from wold._results.base import Labels


class SavedFit(NamedTuple):
    """All the data of an `ArimaFit`."""

    labels: Labels
    arrays: FitArrays
    settings: FitSettings
    dating: Dating | None


def encode(fit: SavedFit) -> tuple[Header, dict[str, NDArray[Any]]]:
    """Return the header, and the arrays by field, in the oldest format that can hold the fit."""
    labels, arrays, settings, dating = fit
    dating = dating and dating.compact()
    header = Header(
        version=2,
        count=len(arrays.status),
        widths=[a.shape[-1] for a in (arrays.ar, arrays.ma, arrays.sar, arrays.sma, arrays.beta)],
        state_shape=list(arrays.state.shape[1:]),
        single=labels.single,
        names=None if labels.names is None else list(map(encode_name, labels.names)),
        backend=labels.backend,
        clock=dating and dating.clock[:2],
        order=settings.order,
        seasonal_order=settings.seasonal_order,
        period=settings.period,
        include_mean=settings.include_mean,
        method=settings.method,
        exog_names=settings.exog_names,
        optional_arrays=None,
        schedules=[astuple(one) for one in dating.clock.schedules] or None if dating else None,
        ids=encode_ids(labels.ids),
    )
    present = [
        one.name for one in optional_arrays(header) if getattr(arrays, one.field) is not None
    ]
    if present or settings.has_season_axis or header.schedules or header.ids:
        header = header.replace(optional_arrays=present)
    else:
        header, arrays = header.replace(version=1), _to_one_season(arrays)
    return header, vars(arrays) | ({GRIDS: dating.grids} if dating else {})


def decode(header: Header, by_field: dict[str, NDArray[Any]]) -> SavedFit:
    """Return the fit in a file, after checking every value."""
    names = None if header.names is None else tuple(map(decode_name, header.names))
    labels = Labels(bool(header.single), names, header.backend, decode_ids(header.ids, names))
    settings = FitSettings(
        order=None if header.order is None else read_order(header.order, limits.ORDER),
        seasonal_order=read_seasonal_order(header.seasonal_order),
        period=read_period(header.period),
        include_mean=header.include_mean,
        method=header.method,
        exog_names=None if header.exog_names is None else tuple(map(str, header.exog_names)),
    )
    dating = None if header.clock is None else checks.checked_dating(header, by_field[GRIDS])
    fields: dict[str, Any] = {entry.field: None for entry in optional_arrays(header)}
    fields |= {field: array for field, array in by_field.items() if field != GRIDS}
    arrays = FitArrays(**fields)
    if header.version == 1:
        checks.require(not settings.has_season_axis, "the period")
        arrays = _from_one_season(arrays, len(settings.periods))
    checks.check_structure(header, labels, arrays, settings)
    checks.check_estimates(header, arrays, settings)
    return SavedFit(labels, arrays, settings, dating)


def _to_one_season(arrays: FitArrays) -> FitArrays:
    """Format 1 has the orders of exactly one season, which are 0 if there is none."""
    return arrays.replace(orders=np.pad(arrays.orders, [(0, 0), (0, 6 - arrays.orders.shape[1])]))


def _from_one_season(arrays: FitArrays, seasons: int) -> FitArrays:
    columns = 3 + 3 * seasons
    seasonal_lags = arrays.sar.shape[1] + arrays.sma.shape[1]
    checks.require(seasons or not (seasonal_lags or arrays.orders[:, columns:].any()), "the period")
    return arrays.replace(
        orders=arrays.orders[:, :columns].copy(),
        sar=arrays.sar[:, None][:, :seasons],
        sma=arrays.sma[:, None][:, :seasons],
    )
