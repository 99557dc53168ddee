"""`ARIMA` and `AutoARIMA`, to use in ``StatsForecast(models=[...])`` in place of its own.

Their arguments have statsforecast's names, defaults and meanings. Any other argument raises
`TypeError`. A series with no result goes to the `fallback_model`; without one it gets NaN and a
`FitWarning`, and the batch goes on.
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from wold._arima import ArimaFit, auto_arima, fit_arima
from wold._arima.order import read_order
from wold._arima.seasons import read_seasonal_order
from wold._base import arguments
from wold._base.types import Floats
from wold.adapters._forecaster import Forecaster

__all__ = ["ARIMA", "AutoARIMA"]


@dataclass(repr=False, eq=False)
class ARIMA(Forecaster):
    """An ARIMA model of given orders, fitted by `wold.fit_arima`.

    Parameters
    ----------
    order : (p, d, q), default (0, 0, 0)
        p and q may also be lists of lags.
    season_length : int, default 1
        The period of `seasonal_order`.
    seasonal_order : (P, D, Q), default (0, 0, 0)
        The multiplicative seasonal part.
    include_mean : bool, default True
        Estimate a mean if d + D = 0. A differenced series has none; see `include_drift`.
    include_drift : bool, default False
        Estimate a linear trend, which needs d + D to be 0 or 1.
    include_constant : bool, optional
        True asks for a mean if d + D = 0 and for a drift if d + D = 1. False asks for neither.
    alias : str, default "ARIMA"
        The name of the model's columns.
    prediction_intervals : statsforecast.utils.ConformalIntervals, optional
        Give conformal intervals in place of Gaussian ones.

    Examples
    --------
    >>> from wold.adapters.statsforecast import ARIMA
    >>> walk = ARIMA(order=(0, 1, 0), include_drift=True)
    >>> walk.forecast([1.0, 2.0, 5.0, 7.0], h=2)
    {'mean': array([ 9., 11.])}
    """

    order: Sequence[Any] = (0, 0, 0)
    season_length: int = 1
    seasonal_order: Sequence[int] = (0, 0, 0)
    include_mean: bool = True
    include_drift: bool = False
    include_constant: bool | None = None
    _: KW_ONLY
    alias: str = "ARIMA"
    prediction_intervals: Any = None

    def __post_init__(self) -> None:
        read_order(self.order)
        if np.shape(self.seasonal_order) != (3,):
            raise ValueError(
                "seasonal_order must be (P, D, Q), with the period in season_length, "
                f"but is {self.seasonal_order!r}"
            )
        shortest = 2 if any(self.seasonal_order) else 1
        arguments.integer("season_length", self.season_length, least=shortest)
        read_seasonal_order((*self.seasonal_order, self.season_length))
        arguments.flag("include_mean", self.include_mean)
        arguments.flag("include_drift", self.include_drift)
        if self.include_constant is not None:
            arguments.flag("include_constant", self.include_constant)
        if self._differences > 1 and (self.include_constant or self._has_drift):
            asked = "include_constant" if self.include_constant else "include_drift"
            raise ValueError(
                f"{asked}=True needs d + D to be 0 or 1, but it is {self._differences}, "
                "which removes both a mean and a drift"
            )
        self._check_arguments()

    @property
    def _differences(self) -> int:
        return int(self.order[1] + self.seasonal_order[1])

    @property
    def _has_drift(self) -> bool:
        if self.include_constant is None:
            return self.include_drift
        return self.include_constant and (self.include_drift or self._differences == 1)

    def _estimate(self, x: Floats, exog: Any) -> ArimaFit:
        has_mean = self.include_mean if self.include_constant is None else self.include_constant
        return fit_arima(
            x,
            self.order,
            seasonal_order=(*self.seasonal_order, self.season_length),
            include_mean=self._has_drift if self._differences else has_mean,
            exog=exog,
        )

    def _regressors(self, X: ArrayLike | None, start: int, stop: int) -> ArrayLike | None:
        if self._differences or not self._has_drift:
            return X
        trend = np.arange(start + 1.0, stop + 1.0)
        return np.column_stack([trend] if X is None else [trend, X])


@dataclass(repr=False, eq=False)
class AutoARIMA(Forecaster):
    """An ARIMA model chosen for each series by `wold.auto_arima`.

    Parameters
    ----------
    d, D : int, optional
        How often to difference, if that is not to be chosen.
    max_p, max_q, max_P, max_Q : int
        The highest orders to try.
    stationary : bool, default False
        Take no differences.
    seasonal : bool, default True
        False tries no seasonal model, whatever `season_length` is.
    ic : {"aicc", "aic", "bic"}
        What to minimise.
    season_length : int, default 1
        The length of a season; 1 is none.
    alias : str, default "AutoARIMA"
        The name of the model's columns.
    prediction_intervals : statsforecast.utils.ConformalIntervals, optional
        Give conformal intervals in place of Gaussian ones.

    Examples
    --------
    >>> import wold
    >>> from wold.adapters.statsforecast import AutoARIMA
    >>> y = wold.Arima(ar=[0.6], d=1).simulate(2000, rng=0)
    >>> AutoARIMA(ic="bic").fit(y).model_.order
    (1, 1, 0)
    """

    d: int | None = None
    D: int | None = None
    max_p: int = 5
    max_q: int = 5
    max_P: int = 2
    max_Q: int = 2
    _: KW_ONLY
    stationary: bool = False
    seasonal: bool = True
    ic: Literal["aicc", "aic", "bic"] = "aicc"
    season_length: int = 1
    alias: str = "AutoARIMA"
    prediction_intervals: Any = None

    def __post_init__(self) -> None:
        arguments.choice("ic", self.ic, ("aicc", "aic", "bic"))
        arguments.integer("season_length", self.season_length, least=1)
        arguments.flag("seasonal", self.seasonal)
        if arguments.flag("stationary", self.stationary) and (self.d or self.D):
            raise ValueError(f"stationary=True takes no differences, but d={self.d}, D={self.D}")
        if self.D and self._period == 1:
            raise ValueError(f"D={self.D} needs seasonal=True and a season_length above 1")
        self._check_arguments()

    @property
    def _period(self) -> int:
        return self.season_length if self.seasonal else 1

    def _estimate(self, x: Floats, exog: Any) -> ArimaFit:
        return auto_arima(
            x,
            period=self._period,
            exog=exog,
            criterion=self.ic,
            d=0 if self.stationary else self.d,
            D=0 if self.stationary else self.D,
            max_p=self.max_p,
            max_q=self.max_q,
            max_P=self.max_P,
            max_Q=self.max_Q,
        )
