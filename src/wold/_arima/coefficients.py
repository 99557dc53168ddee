"""The coefficients of ARIMA models: reading a user's, and showing them as fields."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wold._arima.order import MOST_COEFFICIENTS
from wold._base import arguments
from wold._results.result import Result


class Coefficients(Result):
    """The fields that known and fitted models share."""

    @property
    def ar(self) -> Any:
        """The AR coefficients; ``ar[..., k - 1]`` belongs to lag k."""
        return self._field("ar")

    @property
    def ma(self) -> Any:
        """The MA coefficients; ``ma[..., k - 1]`` belongs to lag k."""
        return self._field("ma")

    @property
    def sar(self) -> Any:
        """The seasonal AR coefficients; ``sar[..., k - 1]`` belongs to lag ``k * period``."""
        return self._field("sar")

    @property
    def sma(self) -> Any:
        """The seasonal MA coefficients; ``sma[..., k - 1]`` belongs to lag ``k * period``."""
        return self._field("sma")

    @property
    def beta(self) -> Any:
        """The regression coefficients; in a fit, by generalised least squares."""
        return self._field("beta")

    @property
    def mean(self) -> Any:
        """The mean of the differenced series: a drift when d = 1, and not an intercept."""
        return self._field("mean")


def read_coefficients(**given: ArrayLike) -> tuple[bool, dict[str, Any]]:
    """Return whether there is one model, and every argument with a row for each model."""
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
    return not counts, {
        name: array if name in counts else np.repeat(array[None], count, axis=0)
        for name, array in arrays.items()
    }
