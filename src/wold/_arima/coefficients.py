"""The coefficients of ARIMA models: reading a user's, and showing them as fields."""

from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from wold._arima.order import MOST_COEFFICIENTS
from wold._arima.records import ModelArrays
from wold._base import arguments
from wold._base.types import Floats
from wold._results.base import Result, SettingsT
from wold._results.field_types import FloatOrArray

_ArraysT = TypeVar("_ArraysT", bound=ModelArrays)


class Coefficients(Result[_ArraysT, SettingsT]):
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

        ``sar[..., k - 1]`` belongs to lag ``k * period``.
        """
        return self._show_array(self._arrays.sar)

    @property
    def sma(self) -> Floats:
        """The seasonal MA coefficients, shaped (Q,) or (series, Q).

        ``sma[..., k - 1]`` belongs to lag ``k * period``.
        """
        return self._show_array(self._arrays.sma)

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


def read_coefficients(**given: ArrayLike) -> tuple[bool, list[Floats]]:
    """Return whether there is one model, and each argument in turn with an axis of models."""
    arrays = {name: arguments.finite_array(name, value) for name, value in given.items()}
    counts = {}
    for name, array in arrays.items():
        by_lag = name in MOST_COEFFICIENTS
        if by_lag:
            array = arrays[name] = np.atleast_1d(array)  # noqa: PLW2901
            arguments.integer(
                f"the length of {name}", array.shape[-1], most=MOST_COEFFICIENTS[name]
            )
        if array.ndim > by_lag + 1:
            wanted = "(lags,) or (models, lags)" if by_lag else "() or (models,)"
            raise ValueError(f"{name} must have shape {wanted}, but has shape {array.shape}")
        if array.ndim > by_lag:
            counts[name] = len(array)
    if len(set(counts.values())) > 1:
        raise ValueError(f"the arguments hold different numbers of models: {counts}")
    count = next(iter(counts.values()), 1)
    return not counts, [
        array if name in counts else np.repeat(array[None], count, axis=0)
        for name, array in arrays.items()
    ]
