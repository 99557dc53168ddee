"""Estimates of a spectrum, as results."""

from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from wold._base import arguments
from wold._base.status import has_result
from wold._base.types import Floats, Integers
from wold._panel import Panel
from wold._panel.contents import Layout
from wold._results import tables
from wold._results.field_types import ArrayOrList, FloatOrArray, IntOrArray
from wold._results.records import PerSeries, Record
from wold._results.tabular import Tabular
from wold._second_order.ordinates import Ordinates

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class SpectrumArrays(PerSeries):
    nobs: Integers
    power: Floats | None  # (series, frequencies), if the series share a length
    start: Integers | None  # otherwise, where each series begins in `SpectrumSettings.ragged_power`


class SpectrumSettings(Record):
    length: int | None  # the length that the series share, or None
    ragged_power: Floats | None  # if they share none, all their estimates end to end


class SmoothedArrays(SpectrumArrays):
    lags: Integers
    bandwidth: Floats
    df: Floats


class SmoothedSettings(SpectrumSettings):
    window: str


_ArraysT = TypeVar("_ArraysT", bound=SpectrumArrays)
_ScalarT = TypeVar("_ScalarT", bound=np.generic)
_SettingsT = TypeVar("_SettingsT", bound=SpectrumSettings)


class Spectrum(Tabular[_ArraysT, _SettingsT]):
    """Power by frequency; see `periodogram`.

    The frequencies follow the series' length. So `freq` and `power` are lists, with an array for
    each series, if the input was a list or a long frame, or if padding leaves unequal lengths.
    """

    _REPR_FIELDS: ClassVar[tuple[str, ...]] = ("power", "nobs")

    @cached_property
    def freq(self) -> ArrayOrList:
        """The frequencies in cycles per sample, ``numpy.fft.rfftfreq(nobs)``.

        Shape (nobs // 2 + 1,).
        """
        if (length := self._settings.length) is None:
            return self._shaped(self._flat_freq())
        freq = np.fft.rfftfreq(max(length, 1))
        freq.setflags(write=False)
        return cast("ArrayOrList", freq)

    @cached_property
    def power(self) -> ArrayOrList:
        """The estimate at each frequency. White noise has the level of its variance.

        Shape (nobs // 2 + 1,).
        """
        return self._shaped(self._flat_power())

    @property
    def nobs(self) -> IntOrArray:
        """The length of the series, without its padding. One int per series."""
        return self._show_int(self._arrays.nobs)

    def plot(self, model: Any = None) -> "Figure":
        """Draw the power on a logarithmic axis, and return the matplotlib figure.

        A batch shows its first 6 series. Needs the extra ``plot``.

        Parameters
        ----------
        model : Arima, ArimaFit or WhittleFit, optional
            One model, or one for each series, whose spectrum is drawn on top. With differences,
            that is divided by ``|(1 - z)^d (1 - z^s)^D|^2``, unless this estimate has the `nobs`
            of the fit and so is of the differenced series.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate(2000, rng=0)
        >>> figure = wold.periodogram(x).plot(wold.Arima(ar=[0.5]))
        """
        from wold import _plots  # noqa: PLC0415 (loads matplotlib)

        return _plots.spectrum(self, model)

    def _lengths(self) -> Integers:
        length = self._settings.length
        return self._arrays.nobs if length is None else np.full(len(self), length)

    def _rows_per_series(self) -> Integers:
        return self._lengths() // 2 + 1

    def _frequency_indices(self) -> Integers:
        """Return, for every frequency of every series, its position within the series."""
        sizes = self._rows_per_series()
        indices: Integers = np.arange(sizes.sum()) - self._per_frequency(sizes.cumsum() - sizes)
        return indices

    def _per_frequency(self, by_series: NDArray[_ScalarT]) -> NDArray[_ScalarT]:
        """Repeat each series' value once for each of its frequencies."""
        return np.repeat(by_series, self._rows_per_series())

    def _flat_freq(self) -> Floats:
        spacing: Floats = 1 / np.maximum(self._lengths(), 1)
        freq: Floats = self._frequency_indices() * self._per_frequency(spacing)
        return freq

    def _flat_power(self) -> Floats:
        if self._arrays.power is not None:
            return self._arrays.power.reshape(-1)
        start, power = self._arrays.start, self._settings.ragged_power
        assert start is not None
        assert power is not None
        flat: Floats = power[self._per_frequency(start) + self._frequency_indices()]
        return flat

    def _shaped(self, flat: Floats) -> ArrayOrList:
        """Return values for every frequency of every series in the shape of `power`."""
        flat.setflags(write=False)
        shaped: Floats | list[Floats]
        if self._labels.single:
            shaped = flat
        elif self._arrays.power is not None:
            shaped = flat.reshape(self._arrays.power.shape)
        else:
            shaped = [
                flat[a:b] for a, b in pairwise([0, *self._rows_per_series().cumsum().tolist()])
            ]
        return cast("ArrayOrList", shaped)

    def _columns(self) -> dict[str, Any]:
        return {"freq": self._flat_freq(), "power": self._flat_power()}


class SmoothedSpectrum(Spectrum[SmoothedArrays, SmoothedSettings]):
    """A lag-window estimate of the spectrum; see `smoothed_spectrum`."""

    _REPR_FIELDS = ("window", "lags", "bandwidth", "df", "nobs")

    @property
    def window(self) -> str:
        """The name of the lag window."""
        return self._settings.window

    @property
    def lags(self) -> IntOrArray:
        """The lag at which the window first reaches 0. One int per series."""
        return self._show_int(self._arrays.lags)

    @property
    def bandwidth(self) -> FloatOrArray:
        """The width, in cycles per sample, of a plain average that would be as precise.

        One float per series.
        """
        return self._show_float(self._arrays.bandwidth)

    @property
    def df(self) -> FloatOrArray:
        """The degrees of freedom, ``2 * nobs * bandwidth``; half that at frequencies 0 and 1/2.

        One float per series.
        """
        return self._show_float(self._arrays.df)

    def interval(self, level: float = 0.95) -> tuple[ArrayOrList, ArrayOrList]:
        """Return the lower and upper ends of an interval for each frequency, shaped as `power`.

        ``df * power / spectrum`` is taken as chi-squared. A negative estimate, which only Tukey's
        window can give, bounds nothing: its interval is from 0 to infinity.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate(2000, rng=0)
        >>> lower, upper = wold.smoothed_spectrum(x).interval(0.9)
        >>> lower.shape
        (1001,)
        """
        lower, upper = self._flat_interval(level)
        return self._shaped(lower), self._shaped(upper)

    def to_frame(self, level: float = 0.95, *, backend: str | None = None) -> Any:
        """Return a row for each series and frequency: series, status, freq, power, lower and upper.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals.
        backend : {"pandas", "polars", "pyarrow"}, optional
            The library of the frame; by default the input's, or any installed.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate(2000, rng=0)
        >>> wold.smoothed_spectrum(x).to_frame(0.9).shape
        (1001, 6)
        """
        return tables.to_frame(self._labelled_columns(level=level), backend, self._labels)

    def summary(self, level: float = 0.95) -> str:
        """Return the first rows of `to_frame` as a text table.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate(2000, rng=0)
        >>> print(wold.smoothed_spectrum(x).summary(0.9))
        SmoothedSpectrum, 1 series: 1 OK
        ...
        """
        return self._summary(level=level)

    def _flat_interval(self, level: float) -> tuple[Floats, Floats]:
        from scipy.special import chdtri  # noqa: PLC0415 (loads on first use)

        level = arguments.probability("level", level)
        power, freq = self._flat_power(), self._flat_freq()
        # Near 0 and 1/2 the window overlaps its mirror image, and counts ordinates twice.
        apart = 2 * np.minimum(freq, 0.5 - freq) / self._per_frequency(self._arrays.bandwidth)
        df = self._per_frequency(self._arrays.df) / np.maximum(2 - apart, 1)
        distinct, where = np.unique(df, return_inverse=True)
        with np.errstate(all="ignore"):
            lower = power * (distinct / chdtri(distinct, (1 - level) / 2))[where]
            upper = power * (distinct / chdtri(distinct, (1 + level) / 2))[where]
        lower[power < 0], upper[power < 0] = 0, np.inf
        return lower, upper

    def _columns(self, level: float = 0.95) -> dict[str, Any]:
        lower, upper = self._flat_interval(level)
        return {**super()._columns(), "lower": lower, "upper": upper}


def spectrum_records(panel: Panel, found: Ordinates) -> tuple[SpectrumArrays, SpectrumSettings]:
    """Keep the power as a matrix if the series share a length, and otherwise as one buffer."""
    flat, starts, n, status = found
    length = int(n[0]) if panel._single else _common_length(panel, found)
    if length is None:
        arrays = SpectrumArrays(status=status, nobs=n, power=None, start=starts[:-1])
        return arrays, SpectrumSettings(length=None, ragged_power=flat)
    frequencies = length // 2 + 1
    if panel._single or not np.count_nonzero(n != length):
        power = flat.reshape(len(n), frequencies)
    else:
        power = np.full((len(n), frequencies), np.nan)
        fits = n == length
        power[fits] = flat[starts[:-1][fits, None] + np.arange(frequencies)]
    arrays = SpectrumArrays(status=status, nobs=n, power=power, start=None)
    return arrays, SpectrumSettings(length=length, ragged_power=None)


def _common_length(panel: Panel, found: Ordinates) -> int | None:
    """Return the length that all the series with a result share, or None.

    Series with no result are ignored, so that one bad series cannot turn a matrix into a list.
    """
    if panel._contents.layout is Layout.RAGGED:
        return None
    lengths = found.n[has_result(found.status)]
    if not lengths.size:
        return panel._contents.shape[1]
    return None if np.count_nonzero(lengths != lengths[0]) else int(lengths[0])
