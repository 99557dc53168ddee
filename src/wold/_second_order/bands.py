"""`correlogram`."""

from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from wold._arima import Arima, ArimaFit
from wold._base import arguments, limits
from wold._base.status import Status, has_result
from wold._base.types import Floats, Integers
from wold._panel import as_panel
from wold._results.base import Labels
from wold._results.field_types import IntOrArray, MaybeNone
from wold._results.records import PerSeries, Record
from wold._results.tabular import Tabular
from wold._second_order.bartlett import model_moments
from wold._second_order.correlations import products_up_to, too_short
from wold._second_order.gaps import acf_variances, pacf_inflation
from wold._second_order.products import durbin

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class CorrelogramArrays(PerSeries):
    nobs: Integers
    acf: Floats  # (series, nlags + 1), as are those below
    pacf: Floats
    sizes: Floats | None  # the effective sample size at each lag, if any series has gaps
    model_acf: Floats | None
    model_variances: Floats | None  # n times the variance of acf under the model


class CorrelogramSettings(Record):
    level: float


class Bands(NamedTuple):
    """Half-widths, each of shape (series, nlags + 1)."""

    white_noise: Floats
    moving_average: Floats
    model: Floats | None


class Correlogram(Tabular[CorrelogramArrays, CorrelogramSettings]):
    """Sample correlations and their bands, all by lag from 0; see `correlogram`.

    A band is a half-width: under its hypothesis, each estimate lies within that distance of the
    true value with probability `level`.
    """

    _REPR_FIELDS = ("acf", "pacf", "nobs")

    @property
    def lags(self) -> Integers:
        """The lags, from 0. Shape (nlags + 1,)."""
        return np.arange(self._rows_per_series())

    @property
    def acf(self) -> Floats:
        """The autocorrelations. Shape (nlags + 1,)."""
        return self._show_array(self._arrays.acf)

    @property
    def pacf(self) -> Floats:
        """The partial autocorrelations. Shape (nlags + 1,)."""
        return self._show_array(self._arrays.pacf)

    @property
    def nobs(self) -> IntOrArray:
        """How many values were observed. One int per series."""
        return self._show_int(self._arrays.nobs)

    @property
    def level(self) -> float:
        """The coverage of the bands."""
        return self._settings.level

    @property
    def white_noise_band(self) -> Floats:
        """The band about 0 for `acf` and `pacf` of white noise.

        Shape (nlags + 1,).
        """
        return self._show_array(self._bands.white_noise)

    @property
    def pacf_band(self) -> Floats:
        """The band about 0 for `pacf` of an AR(p) past lag p.

        Without gaps it is `white_noise_band`. With them it is wider, the more so the more
        predictable the series is. Shape (nlags + 1,).
        """
        band = self._bands.white_noise
        if (sizes := self._arrays.sizes) is not None:
            band = band * np.sqrt(pacf_inflation(self._arrays.acf, self._arrays.pacf, sizes))
        return self._show_array(band)

    @property
    def ma_band(self) -> Floats:
        """At lag q + 1, the band about 0 for `acf` of an MA(q) at that lag and all later ones.

        Shape (nlags + 1,).
        """
        return self._show_array(self._bands.moving_average)

    @property
    def model_acf(self) -> Floats | MaybeNone:
        """The autocorrelations of the given model, or None. Shape (nlags + 1,)."""
        acf = self._arrays.model_acf
        return None if acf is None else self._show_array(acf)

    @property
    def model_band(self) -> Floats | MaybeNone:
        """The band about `model_acf` for `acf` of a series from the given model, or None.

        Shape (nlags + 1,).
        """
        band = self._bands.model
        return None if band is None else self._show_array(band)

    def plot(self) -> "Figure":
        """Draw `acf` and `pacf` from lag 1 with their bands, and return the matplotlib figure.

        A batch shows its first 4 series. Needs the extra ``plot``.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate(2000, rng=0)
        >>> figure = wold.correlogram(x, 20).plot()
        """
        from wold import _plots  # noqa: PLC0415 (loads matplotlib)

        return _plots.correlogram(self)

    @cached_property
    def _bands(self) -> Bands:
        from scipy.special import ndtri  # noqa: PLC0415 (loads on first use)

        acf = self._arrays.acf
        moving_average = np.zeros_like(acf)
        moving_average[:, 1:] = 2 * np.cumsum(acf[:, :-1] ** 2, axis=1) - 1
        n = np.where(self._arrays.status, np.nan, self._arrays.nobs)[:, None]
        model = self._arrays.model_variances
        if (sizes := self._arrays.sizes) is not None:
            n = np.where(np.isnan(n), np.nan, sizes)
            moving_average = acf_variances(moving_average, np.zeros_like(acf), sizes)
            if model is not None and self._arrays.model_acf is not None:
                model = acf_variances(model, self._arrays.model_acf, sizes)
        quantile = -ndtri((1 - self.level) / 2)

        def half_width(variance: Floats | Integers) -> Floats:
            with np.errstate(divide="ignore"):  # a lag with no pair could have any correlation
                width: Floats = quantile * np.sqrt(variance / n)
            return width

        return Bands(
            white_noise=half_width(np.sign(self.lags)),
            moving_average=half_width(moving_average),
            model=None if model is None else half_width(model),
        )

    def _rows_per_series(self) -> int:
        return int(self._arrays.acf.shape[1])

    def _columns(self) -> dict[str, Any]:
        columns = {
            "lag": np.tile(self.lags, len(self)),
            "acf": self._arrays.acf,
            "pacf": self._arrays.pacf,
            "model_acf": self._arrays.model_acf,
            "white_noise_band": self._bands.white_noise,
            "ma_band": self._bands.moving_average,
            "model_band": self._bands.model,
        }
        return {name: column for name, column in columns.items() if column is not None}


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

    With gaps, n follows the number of pairs at each lag, and `pacf_band` is the one for `pacf`.

    Parameters
    ----------
    x, nlags, axis, workers, progress
        As for `acf`.
    level : float, default 0.95
        The coverage of the bands at each lag.
    model : Arima or ArimaFit, optional
        A model without differences or regressors, or one for each series. Its coefficients are
        taken as known.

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
    found, gaps = products_up_to(panel, nlags, most, workers, progress)
    acf, sizes = found.correlations(), None
    pacf = durbin(acf, workers).pacf
    if gaps:
        restored = gaps.restored_sums()
        acf[gaps.rows] = restored / found.sums[gaps.rows, :1]
        pacf[gaps.rows] = gaps.pacf(restored, workers)
        sizes = np.repeat(found.observed[:, None].astype(float), acf.shape[1], axis=1)
        sizes[gaps.rows] = gaps.effective_sizes()
    model_acf = model_variances = None
    if model is not None:
        inherited = model._status_for(panel)
        for code in np.unique(inherited[~has_result(inherited)]):
            found.reject(inherited == code, Status(code))
        usable = has_result(found.status)[:, None]
        acf, pacf = np.where(usable, [acf, pacf], np.nan)
        model_acf, model_variances = (
            np.where(usable, moments, np.nan) for moments in model_moments(model, nlags)
        )
    panel._report(found.status, too_short(nlags), undefined="the correlogram")
    arrays = CorrelogramArrays(
        status=found.status,
        nobs=found.observed,
        acf=acf,
        pacf=pacf,
        sizes=sizes,
        model_acf=model_acf,
        model_variances=model_variances,
    )
    return Correlogram._make(Labels.of(panel), arrays, CorrelogramSettings(level=level))


def _read_model(model: object) -> Arima:
    if isinstance(model, ArimaFit):
        model = model.model
    if not isinstance(model, Arima):
        raise TypeError(
            "model must be an Arima or an ArimaFit, such as wold.Arima(ar=[0.5]), "
            f"but is of type {type(model).__name__}"
        )
    fitted = has_result(model._arrays.status)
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
