"""Estimates of a spectrum, as results."""

from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from wold._base import arguments
from wold._base.status import Status
from wold._base.types import Floats
from wold._panel import Panel
from wold._panel.contents import Layout
from wold._results import tables
from wold._results.result import Labels
from wold._results.tabular import Tabular
from wold._second_order.ordinates import Ordinates

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Spectrum(Tabular):
    """Power by frequency; see `periodogram`.

    The frequencies follow the series' length. So `freq` and `power` are lists, with an array for
    each series, if the input was a list or a long frame, or if padding leaves unequal lengths.
    """

    _HEADLINE: ClassVar[tuple[str, ...]] = ("power", "nobs")

    @classmethod
    def _of(cls, panel: Panel, found: Ordinates, rows: dict[str, Any], **shared: Any) -> Self:
        """Hold `power` as a matrix if the series share a `length`, and else as one buffer."""
        power, starts, n, status = found
        rows = {**rows, "status": status, "nobs": n}
        length = int(n[0]) if panel._single else _common_length(panel, found)
        if length is None:
            rows["start"], shared["power"] = starts[:-1], power
        elif panel._single or not np.count_nonzero(n != length):
            rows["power"] = power.reshape(len(n), length // 2 + 1)
        else:
            rows["power"] = np.full((len(n), length // 2 + 1), np.nan)
            fits = n == length
            rows["power"][fits] = power[starts[:-1][fits, None] + np.arange(length // 2 + 1)]
        return cls._make(Labels.of(panel), rows, length=length, **shared)

    @cached_property
    def freq(self) -> Any:
        """The frequencies in cycles per sample, ``numpy.fft.rfftfreq(nobs)``."""
        if (length := self._shared["length"]) is None:
            return self._shaped(self._flat_freq())
        freq = np.fft.rfftfreq(max(length, 1))
        freq.setflags(write=False)
        return freq

    @cached_property
    def power(self) -> Any:
        """The estimate at each frequency. White noise has the level of its variance."""
        return self._shaped(self._flat_power())

    @property
    def nobs(self) -> Any:
        """The length of the series, without its padding."""
        return self._field("nobs")

    def plot(self, model: Any = None) -> "Figure":
        """Draw the power on a logarithmic axis, and return the matplotlib figure.

        A batch shows its first 6 series. Needs the extra ``plot``.

        Parameters
        ----------
        model : Arima, ArimaFit or WhittleFit, optional
            One model, or one for each series, whose spectrum is drawn on top. With differences,
            that is divided by ``|(1 - z)^d (1 - z^s)^D|^2``, unless this estimate has the `nobs`
            of the fit and so is of the differenced series.
        """
        from wold import _plots  # noqa: PLC0415 (loads matplotlib)

        return _plots.spectrum(self, model)

    def _lengths(self) -> Any:
        length = self._shared["length"]
        return self._rows["nobs"] if length is None else np.full(len(self), length)

    def _heights(self) -> Any:
        return self._lengths() // 2 + 1

    def _places(self) -> Any:
        """Return, for every frequency of every series, its position within the series."""
        sizes = self._heights()
        return np.arange(sizes.sum()) - self._spread(sizes.cumsum() - sizes)

    def _spread(self, by_series: Any) -> Any:
        return np.repeat(by_series, self._heights())

    def _flat_freq(self) -> Any:
        return self._places() * self._spread(1 / np.maximum(self._lengths(), 1))

    def _flat_power(self) -> Any:
        if "power" in self._rows:
            return self._rows["power"].reshape(-1)
        return self._shared["power"][self._spread(self._rows["start"]) + self._places()]

    def _shaped(self, flat: Floats) -> Any:
        flat.setflags(write=False)
        if self._labels.single:
            return flat
        if "power" in self._rows:
            return flat.reshape(self._rows["power"].shape)
        return [flat[a:b] for a, b in pairwise([0, *self._heights().cumsum().tolist()])]

    def _columns(self) -> dict[str, Any]:
        return {"freq": self._flat_freq(), "power": self._flat_power()}


class SmoothedSpectrum(Spectrum):
    """A lag-window estimate of the spectrum; see `smoothed_spectrum`."""

    _HEADLINE = ("window", "lags", "bandwidth", "df", "nobs")

    @property
    def window(self) -> str:
        """The name of the lag window."""
        return str(self._shared["window"])

    @property
    def lags(self) -> Any:
        """The lag at which the window first reaches 0."""
        return self._field("lags")

    @property
    def bandwidth(self) -> Any:
        """The width, in cycles per sample, of a plain average that would be as precise."""
        return self._field("bandwidth")

    @property
    def df(self) -> Any:
        """The degrees of freedom, ``2 * nobs * bandwidth``; half that at frequencies 0 and 1/2."""
        return self._field("df")

    def interval(self, level: float = 0.95) -> tuple[Any, Any]:
        """Return the lower and upper ends of an interval for each frequency, shaped as `power`.

        ``df * power / spectrum`` is taken as chi-squared. A negative estimate, which only Tukey's
        window can give, bounds nothing: its interval is from 0 to infinity.
        """
        lower, upper = self._flat_interval(level)
        return self._shaped(lower), self._shaped(upper)

    def to_frame(self, level: float = 0.95, *, backend: str | None = None) -> Any:
        """Return a row for each series and frequency: series, status, freq, power, lower and upper.

        `backend` is "pandas", "polars" or "pyarrow"; by default the input's, or any installed.
        """
        return tables.to_frame(self._labelled_columns(level=level), backend, self._labels.backend)

    def summary(self, level: float = 0.95) -> str:
        """Return the first rows of `to_frame` as a text table."""
        return self._summary(level=level)

    def _flat_interval(self, level: float) -> tuple[Floats, Floats]:
        from scipy.special import chdtri  # noqa: PLC0415 (loads on first use)

        level = arguments.probability("level", level)
        power, freq = self._flat_power(), self._flat_freq()
        # Near 0 and 1/2 the window overlaps its mirror image, and counts ordinates twice.
        apart = 2 * np.minimum(freq, 0.5 - freq) / self._spread(self._rows["bandwidth"])
        df = self._spread(self._rows["df"]) / np.maximum(2 - apart, 1)
        distinct, where = np.unique(df, return_inverse=True)
        with np.errstate(all="ignore"):
            lower = power * (distinct / chdtri(distinct, (1 - level) / 2))[where]
            upper = power * (distinct / chdtri(distinct, (1 + level) / 2))[where]
        lower[power < 0], upper[power < 0] = 0, np.inf
        return lower, upper

    def _columns(self, level: float = 0.95) -> dict[str, Any]:
        lower, upper = self._flat_interval(level)
        return {**super()._columns(), "lower": lower, "upper": upper}


def _common_length(panel: Panel, found: Ordinates) -> int | None:
    """A series with no result has no say, so that it cannot turn a matrix into a list."""
    if panel._contents.layout is Layout.RAGGED:
        return None
    lengths = found.n[found.status < Status.TOO_SHORT]
    if not lengths.size:
        return panel._contents.shape[1]
    return None if np.count_nonzero(lengths != lengths[0]) else int(lengths[0])
