"""`correlogram`."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from wold._arima import Arima, ArimaFit
from wold._base import arguments, limits
from wold._base.status import Status
from wold._base.types import Floats
from wold._panel import as_panel
from wold._panel.buffer import spans
from wold._results.result import Labels
from wold._results.tabular import Tabular
from wold._second_order.bartlett import model_moments
from wold._second_order.correlations import products_up_to, too_short
from wold._second_order.products import durbin

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Correlogram(Tabular):
    """Sample correlations and their bands, all by lag from 0; see `correlogram`.

    A band is a half-width: under its hypothesis, each estimate lies within that distance of the
    true value with probability `level`.
    """

    _HEADLINE = ("acf", "pacf", "nobs")

    @property
    def lags(self) -> Any:
        """The lags, from 0."""
        return np.arange(self._heights())

    @property
    def acf(self) -> Any:
        """The autocorrelations."""
        return self._field("acf")

    @property
    def pacf(self) -> Any:
        """The partial autocorrelations."""
        return self._field("pacf")

    @property
    def nobs(self) -> Any:
        """How many values were observed."""
        return self._field("nobs")

    @property
    def level(self) -> float:
        """The coverage of the bands."""
        return float(self._shared["level"])

    @property
    def white_noise_band(self) -> Any:
        """The band about 0 for `acf` of white noise, and for `pacf` of an AR(p) past lag p."""
        return self._show(self._bands["white_noise_band"])

    @property
    def ma_band(self) -> Any:
        """At lag q + 1, the band about 0 for `acf` of an MA(q) at that lag and all later ones."""
        return self._show(self._bands["ma_band"])

    @property
    def model_acf(self) -> Any:
        """The autocorrelations of the given model, or None."""
        return self._field("model_acf") if "model_acf" in self._rows else None

    @property
    def model_band(self) -> Any:
        """The band about `model_acf` for `acf` of a series from the given model, or None."""
        return self._show(self._bands["model_band"]) if "model_acf" in self._rows else None

    def plot(self) -> "Figure":
        """Draw `acf` and `pacf` from lag 1 with their bands, and return the matplotlib figure.

        A batch shows its first 4 series. Needs the extra ``plot``.
        """
        from wold import _plots  # noqa: PLC0415 (loads matplotlib)

        return _plots.correlogram(self)

    @cached_property
    def _bands(self) -> dict[str, Floats]:
        from scipy.special import ndtri  # noqa: PLC0415 (loads on first use)

        acf = self._rows["acf"]
        moving_average = np.zeros_like(acf)
        moving_average[:, 1:] = 2 * np.cumsum(acf[:, :-1] ** 2, axis=1) - 1
        variances = {"white_noise_band": np.sign(self.lags), "ma_band": moving_average}
        if "model_acf" in self._rows:
            variances["model_band"] = self._rows["model_variances"]
        n = np.where(self._rows["status"], np.nan, self._rows["nobs"])[:, None]
        quantile = -ndtri((1 - self.level) / 2)
        return {name: quantile * np.sqrt(variance / n) for name, variance in variances.items()}

    def _heights(self) -> int:
        return int(self._rows["acf"].shape[1])

    def _columns(self) -> dict[str, Any]:
        found = {key: self._rows[key] for key in ("acf", "pacf", "model_acf") if key in self._rows}
        return {"lag": np.tile(self.lags, len(self)), **found, **self._bands}


def correlogram(
    x: Any,
    nlags: int,
    *,
    level: float = 0.95,
    model: Arima | ArimaFit | None = None,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> Correlogram:
    """Estimate `acf` and `pacf` at lags 0 to `nlags`, with bands to judge them by.

    Each band is ``z * sqrt(v / n)``, with z the normal quantile for `level`, and v at lag k::

        white_noise_band   1
        ma_band            1 + 2 * (acf[1]^2 + ... + acf[k - 1]^2)
        model_band         the diagonal of bartlett_covariance for the model

    Parameters
    ----------
    x, nlags, axis, workers, progress
        As for `acf`.
    level : float, default 0.95
        The coverage of the bands at each lag.
    model : Arima or ArimaFit, optional
        A model without differences or regressors, or one for each series. Its coefficients are
        taken as known. Gaps pull `acf` away from a model's, so with a model they give the status
        MISSING.

    Returns
    -------
    Correlogram
        With `lags`, `acf`, `pacf`, the bands, `model_acf`, `nobs` and `status`.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ma=[0.5]).simulate(10_000, rng=1)
    >>> found = wold.correlogram(x, 4)
    >>> found.white_noise_band.round(4)
    array([0.    , 0.0196, 0.0196, 0.0196, 0.0196])
    >>> found.lags[abs(found.acf) > found.ma_band]
    array([0, 1])
    """
    level = arguments.probability("level", level)
    panel = as_panel(x, axis)
    model = None if model is None else _read_model(model)
    most = limits.RECURSION if model is None else limits.BARTLETT_LAGS
    found = products_up_to(panel, nlags, most, workers, progress)
    rows: dict[str, Any] = {"status": found.status, "nobs": found.observed}
    if model is not None:
        first, end = spans(panel)
        found.reject(found.observed < end - first, Status.MISSING)
        inherited = model._status_for(panel)
        for code in np.unique(inherited[inherited >= Status.TOO_SHORT]):
            found.reject(inherited == code, Status(code))
        for name, array in zip(
            ("model_acf", "model_variances"), model_moments(model, nlags), strict=True
        ):
            rows[name] = np.where(found.status[:, None] < Status.TOO_SHORT, array, np.nan)
    details = {**too_short(nlags), Status.MISSING: "bands from a model need every value"}
    panel._report(found.status, details, undefined="the correlogram")
    rows["acf"] = found.correlations()
    rows["pacf"] = durbin(rows["acf"], workers).pacf
    return Correlogram._make(Labels.of(panel), rows, level=level)


def _read_model(model: object) -> Arima:
    if isinstance(model, ArimaFit):
        model = model.model
    if not isinstance(model, Arima):
        raise TypeError(
            "model must be an Arima or an ArimaFit, such as wold.Arima(ar=[0.5]), "
            f"but is of type {type(model).__name__}"
        )
    fitted = model._arrays.status < Status.TOO_SHORT
    for name in "d", "D":
        if most := np.max(fitted * getattr(model, name), initial=0):
            raise ValueError(
                f"model has {name}={most}, so its series has no autocorrelations; pass the "
                f"differenced series, and the model with {name}=0"
            )
    if model._arrays.regressor_count:
        raise ValueError(
            "model has regressors, so its autocorrelations are not those of its series; pass the "
            "series less exog @ beta, and a model without beta"
        )
    return model
