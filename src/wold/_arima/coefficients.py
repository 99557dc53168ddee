"""The coefficients of ARIMA models: reading a user's, and showing them as fields."""

import reprlib
from typing import Any, TypeVar

import numpy as np

from wold._arima.order import MOST_COEFFICIENTS
from wold._arima.records import ModelArrays, ModelSettings
from wold._arima.seasons import is_list
from wold._base import arguments
from wold._base.types import Floats
from wold._results.base import Result
from wold._results.field_types import FloatOrArray

_ArraysT = TypeVar("_ArraysT", bound=ModelArrays)
_SettingsT = TypeVar("_SettingsT", bound=ModelSettings)


class Coefficients(Result[_ArraysT, _SettingsT]):
    """The fields that known and fitted models share."""

    @property
    def ar(self) -> Floats:
        """The AR coefficients, shaped (p,) or (series, p); ``ar[..., k - 1]`` belongs to lag k."""
        return self._show_array(self._arrays.ar)

    @property
    def ma(self) -> Floats:
        """The MA coefficients, shaped (q,) or (series, q); ``ma[..., k - 1]`` belongs to lag k."""
        return self._show_array(self._arrays.ma)

    @property
    def sar(self) -> Floats:
        """The seasonal AR coefficients, shaped (P,) or (series, P).

        ``sar[..., k - 1]`` belongs to lag ``k * period``. If the seasons were given as a list, an
        axis of seasons comes before that of lags, and lower orders are padded with zeros.
        """
        return self._show_seasonal(self._arrays.sar)

    @property
    def sma(self) -> Floats:
        """The seasonal MA coefficients, shaped (Q,) or (series, Q).

        ``sma[..., k - 1]`` belongs to lag ``k * period``. If the seasons were given as a list, an
        axis of seasons comes before that of lags, and lower orders are padded with zeros.
        """
        return self._show_seasonal(self._arrays.sma)

    @property
    def beta(self) -> Floats:
        """The regression coefficients, shaped (regressors,) or (series, regressors).

        A fit estimates them by generalised least squares.
        """
        return self._show_array(self._arrays.beta)

    @property
    def mean(self) -> FloatOrArray:
        """The mean of the differenced series, one per series.

        It is a drift when d = 1. It is not the intercept of the AR recursion.
        """
        return self._show_float(self._arrays.mean)

    def _show_seasonal(self, array: Floats) -> Floats:
        if not self._settings.has_season_axis:
            count, seasons, lags = array.shape
            array = array.reshape(count, seasons * lags)
        return self._show_array(array)


def read_coefficients(seasons: int | None, **given: Any) -> tuple[bool, list[Floats]]:
    """Return whether there is one model, and each argument in turn with an axis of models.

    `seasons` is the length of the axis of seasons in sar and sma, or None if they have none.
    """
    arrays, counts = {}, {}
    for name, value in given.items():
        if seasons is not None and name in ("sar", "sma"):
            array, axes = _read_by_season(name, value, seasons), 2
        else:
            array, axes = arguments.finite_array(name, value), int(name in MOST_COEFFICIENTS)
        if axes:
            array = np.atleast_1d(array)
            most = MOST_COEFFICIENTS[name]
            arguments.integer(f"the length of {name}", array.shape[-1], most=most)
        if array.ndim > axes + 1:
            wanted = "(lags,) or (models, lags)" if axes else "() or (models,)"
            raise ValueError(f"{name} must have shape {wanted}, but has shape {array.shape}")
        if array.ndim > axes:
            counts[name] = len(array)
        arrays[name] = array
    if len(set(counts.values())) > 1:
        raise ValueError(f"the arguments hold different numbers of models: {counts}")
    count = next(iter(counts.values()), 1)
    return not counts, [
        array if name in counts else np.repeat(array[None], count, axis=0)
        for name, array in arrays.items()
    ]


def _read_by_season(name: str, value: Any, seasons: int) -> Floats:
    """Return an array shaped (seasons, lags) or (models, seasons, lags)."""
    array = _padded(name, value)
    if array.shape == (0,):
        return np.zeros((seasons, 0))
    if array.ndim not in (2, 3) or array.shape[-2] != seasons:
        raise ValueError(
            f"{name} must have a list of coefficients for each of the {seasons} seasons in period, "
            "with [] for none, or the shape (models, seasons, lags), "
            f"but is {reprlib.repr(value)}"
        )
    return array


def _padded(name: str, value: Any, depth: int = 0) -> Floats:
    """Return nested lists as an array, with the innermost padded with zeros to one length."""
    if depth == 2 or not isinstance(value, (list, tuple)) or not any(map(is_list, value)):
        return arguments.finite_array(name, value)
    rows = [np.atleast_1d(_padded(name, row, depth + 1)) for row in value]
    if len({row.shape[:-1] for row in rows}) > 1:
        raise ValueError(
            f"{name} must have as many seasons for every model, but is {reprlib.repr(value)}"
        )
    array = np.zeros((len(rows), *rows[0].shape[:-1], max(row.shape[-1] for row in rows)))
    for padded, row in zip(array, rows, strict=True):
        padded[..., : row.shape[-1]] = row
    return array


def orders_by_season(coefficients: Floats) -> list[int]:
    """Return each season's order. Among several seasons, zeros at the end are padding."""
    _, seasons, width = coefficients.shape
    if seasons == 1:
        return [width]
    used_lags = coefficients.any(axis=0) * np.arange(1, width + 1)
    orders: list[int] = used_lags.max(axis=1, initial=0).tolist()
    return orders
