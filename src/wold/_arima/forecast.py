"""`Forecast`, and computing one from end states."""

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wold._arima.boxcox import restored
from wold._arima.forecast_errors import ArimaErrors, ForecastErrors
from wold._arima.horizon import SeriesEnds, stamps_ahead
from wold._arima.records import ModelArrays
from wold._base import arguments, limits, threads
from wold._base.errors import Hint, HintedText
from wold._base.status import Status, has_result, report
from wold._base.types import Floats, Integers, Seed
from wold._binding import core
from wold._panel.time.stamps import Stamps
from wold._results import tables
from wold._results.base import Labels, ResultWithStatus
from wold._results.field_types import IntOrArray
from wold._results.records import PerSeries

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_SUMMARY_ROWS = 100


class ForecastArrays(PerSeries):
    mean: Floats  # (series, steps)
    stderr: Floats  # (series, steps)
    origin: Integers


class BoxCoxForecastArrays(ForecastArrays):
    """Forecasts that are Gaussian on the transformed scale."""

    power: Floats  # (series, 1)
    transformed_mean: Floats
    transformed_stderr: Floats


class Forecast(ResultWithStatus[ForecastArrays, Any]):
    """Forecasts on the scale of the series, with a last axis of steps ahead.

    They are the exact conditional means given the finite sample, for the model's coefficients.
    The standard errors take those coefficients as known.

    After a fit with `boxcox`, the distribution is skewed. `mean` is then its median, and `stderr`
    half the width of its central 68%. Intervals, quantiles and paths are exact.

    Examples
    --------
    >>> import wold
    >>> forecast = wold.Arima(ar=[0.5], mean=10).forecast([9.0, 11.0, 14.0], steps=2)
    >>> forecast.mean
    array([12., 11.])
    >>> lower, upper = forecast.interval(0.95)
    >>> upper.round(2)
    array([13.96, 13.19])
    """

    @property
    def mean(self) -> Floats:
        """The point forecasts, shaped (steps,) or (series, steps)."""
        return self._show_array(self._arrays.mean)

    @property
    def stderr(self) -> Floats:
        """The standard deviations of the forecasts' errors, shaped like `mean`."""
        return self._show_array(self._arrays.stderr)

    @property
    def origin(self) -> IntOrArray:
        """The position of each series' last value, or -1 if it has none. Step 1 comes next."""
        return self._show_int(self._arrays.origin)

    @cached_property
    def time(self) -> NDArray[Any] | None:
        """The time stamp of each forecast, shaped like `mean`; None if the series had none.

        Stamps with a time zone are given in UTC, and `to_frame` restores the zone. A series with no
        result, or with a single stamp, gets NaT or NaN.

        Examples
        --------
        >>> import wold
        >>> x = wold.Panel([9, 11, 14], time=["2023-11-30", "2023-12-31", "2024-01-31"])
        >>> wold.Arima(ar=[0.5], mean=10).forecast(x, 2).time
        array(['2024-02-29', '2024-03-31'], dtype='datetime64[D]')
        """
        stamps = self._stamps
        return None if stamps is None else self._show_array(stamps.clock.show(stamps.ticks))

    def interval(self, level: float = 0.95) -> tuple[Floats, Floats]:
        """Return central prediction intervals, between two values of `quantile`.

        For a Gaussian forecast they are ``mean -/+ z * stderr``, with z the normal quantile at
        ``(1 + level) / 2``.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals, between 0 and 1.

        Returns
        -------
        lower, upper : ndarray
            Each is shaped like `mean`.

        Examples
        --------
        >>> import wold
        >>> forecast = wold.Arima(ar=[0.5], mean=10).forecast([9.0, 11.0, 14.0], steps=2)
        >>> lower, upper = forecast.interval(0.8)
        >>> lower.round(2), upper.round(2)
        (array([10.72,  9.57]), array([13.28, 12.43]))
        """
        from scipy.special import ndtri  # noqa: PLC0415 (loads on first use)

        score = ndtri((1 - arguments.probability("level", level)) / 2)
        return self._drop_axis(self._quantiles(score)), self._drop_axis(self._quantiles(-score))

    def quantile(self, q: ArrayLike) -> Floats:
        """Return the value that each future one stays below with probability `q`.

        Parameters
        ----------
        q : float or array_like
            One probability or several, between 0 and 1.

        Returns
        -------
        ndarray
            Shaped like `mean`, after the axes of `q`, as in `numpy.quantile`.

        Examples
        --------
        >>> import wold
        >>> forecast = wold.Arima(ar=[0.5], mean=10).forecast([9.0, 11.0, 14.0], steps=2)
        >>> forecast.quantile([0.1, 0.5]).round(2)
        array([[10.72,  9.57],
               [12.  , 11.  ]])
        """
        from scipy.special import ndtri  # noqa: PLC0415 (loads on first use)

        probabilities = arguments.finite_array("q", q)
        if (outside := (probabilities <= 0) | (probabilities >= 1)).any():
            arguments.probability("q", probabilities[outside][0].item())
        limits.require_room("the quantiles", probabilities.size * self.mean.size)
        each = [self._quantiles(score) for score in ndtri(probabilities.ravel())]
        return np.reshape(each, probabilities.shape + self.mean.shape)

    def simulate(self, paths: int, rng: Seed = None) -> Floats:
        """Draw ways in which each series may continue.

        At each step the paths have the distribution of `quantile`. They also carry the dependence
        between steps, so they give the distribution of a total, a peak or a first passage.

        Parameters
        ----------
        paths : int
            How many to draw for each series.
        rng : int or numpy.random.Generator, optional
            The source of randomness.

        Returns
        -------
        ndarray
            Shaped (paths, steps) or (series, paths, steps); NaN for a series with no result. The
            series are independent, except those of a joint model such as `fit_var`'s.

        Examples
        --------
        >>> import wold
        >>> forecast = wold.Arima(ar=[0.5], mean=10).forecast([9.0, 11.0, 14.0], steps=2)
        >>> totals = forecast.simulate(100_000, rng=0).sum(axis=-1)
        >>> print(totals.mean().round(1), totals.std().round(1))
        23.0 1.8
        """
        paths = arguments.integer("paths", paths, most=limits.NUMBERS)
        limits.require_room(f"paths={paths}", paths * max(self.mean.size, 1))
        if not paths * self.mean.size:
            return self._drop_axis(np.empty((len(self), paths, self._steps)))
        return self._drop_axis(self._paths(paths, np.random.default_rng(rng)))

    def to_frame(self, level: float = 0.95, *, backend: str | None = None) -> Any:
        """Return a table with a row for each series and step.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals, between 0 and 1.
        backend : {"pandas", "polars", "pyarrow"}, optional
            The library of the frame. By default that of the input, or else any that is installed.

        Returns
        -------
        frame
            The columns are series, step, mean, stderr, lower, upper and the series' status. Series
            with time stamps have a column time after step.

        Examples
        --------
        >>> import wold
        >>> forecast = wold.Arima(ar=[0.5], mean=10).forecast([9.0, 11.0, 14.0], steps=2)
        >>> forecast.to_frame(backend="pandas")[["step", "mean"]]
           step  mean
        0     1  12.0
        1     2  11.0
        """
        columns = self._columns(level)
        columns["status"] = self._status_names.repeat(self._steps)
        return tables.to_frame(columns, backend, self._labels)

    def summary(self, level: float = 0.95) -> str:
        """Return the first 100 forecasts and their intervals as a text table.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals, between 0 and 1.

        Examples
        --------
        >>> import wold
        >>> forecast = wold.Arima(ar=[0.5], mean=10).forecast([9.0, 11.0, 14.0], steps=2)
        >>> forecast.summary(0.8).splitlines()[0]
        'Forecast with 80% intervals'
        """
        count, steps = self._arrays.mean.shape
        series_shown = math.ceil(_MOST_SUMMARY_ROWS / max(steps, 1))
        columns = self[:series_shown]._columns(level)
        if stamps := columns.get("time"):
            columns["time"] = stamps.clock.spell(stamps.ticks[:_MOST_SUMMARY_ROWS])
        title = f"Forecast with {100 * level:g}% intervals"
        if self._labels.single:
            del columns["series"]
            title = title if self.names is None else f"{self.names[0]}: {title}"
        else:
            title += f", {self._count_statuses()}"
        shown = {name: column[:_MOST_SUMMARY_ROWS] for name, column in columns.items()}
        return tables.first_rows(title, shown, count * steps, "rows")

    def plot(self, x: Any = None, *, level: float = 0.95, axis: int = -1) -> "Figure":
        """Draw the forecasts and their intervals. Needs the extra "plot".

        Parameters
        ----------
        x : array_like, list of array_like, Series, frame or Panel, optional
            The series that were forecast. If given, their last values are drawn too.
        level : float, default 0.95
            The coverage of the intervals, between 0 and 1.
        axis : int, default -1
            The axis of a 2-D `x` along which time runs.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> import wold
        >>> forecast = wold.Arima(ar=[0.5], mean=10).forecast([9.0, 11.0, 14.0], steps=2)
        >>> figure = forecast.plot([9.0, 11.0, 14.0])
        """
        from wold import _plots  # noqa: PLC0415 (loads matplotlib)

        return _plots.forecast(self, x, level=level, axis=axis)

    def __repr__(self) -> str:
        steps = f"steps={self._steps}"
        if not self._labels.single:
            return f"Forecast({steps}, {self._count_statuses()})"
        mean = np.array2string(self.mean, precision=4, threshold=6, separator=", ")
        return f"Forecast({steps}, origin={self.origin}, mean={mean})"

    def _quantiles(self, score: float) -> Floats:
        """Return the quantiles that match this one of a standard normal, shaped (series, steps)."""
        arrays = self._arrays
        with np.errstate(over="ignore"):
            if isinstance(arrays, BoxCoxForecastArrays):
                quantiles = arrays.transformed_mean + score * arrays.transformed_stderr
                return restored(quantiles, arrays.power)
            return arrays.mean + score * arrays.stderr

    def _paths(self, paths: int, rng: "np.random.Generator") -> Floats:
        """Return sample paths, shaped (series, paths, steps)."""
        errors: ForecastErrors = self._settings
        arrays = self._arrays
        with np.errstate(over="ignore", invalid="ignore"):
            drawn = errors.draw(arrays.status, paths, self._steps, rng)
            if isinstance(arrays, BoxCoxForecastArrays):
                return restored(drawn + arrays.transformed_mean[:, None], arrays.power[:, None])
            drawn += arrays.mean[:, None]
        return drawn

    @property
    def _description(self) -> str:
        """A name for the model behind the forecast of the first series."""
        name = self._settings.describe() if isinstance(self._settings, ForecastErrors) else ""
        if isinstance(self._arrays, BoxCoxForecastArrays):
            name += f", Box-Cox {self._arrays.power[0, 0]:g}"
        return name

    def _take(self, labels: Labels, positions: NDArray[np.intp]) -> Self:
        taken = super()._take(labels, positions)
        if not isinstance(self._settings, ForecastErrors):
            return taken
        return self._make(labels, taken._arrays, self._settings.take(positions), taken._dating)

    def _drop_axis(self, array: Floats) -> Floats:
        """Unlike `_show_array`, this leaves the result writable."""
        return array[0] if self._labels.single else array

    @property
    def _steps(self) -> int:
        return int(self._arrays.mean.shape[1])

    @cached_property
    def _stamps(self) -> Stamps | None:
        """The stamps of the forecasts with their zone, shaped (series, steps)."""
        dating, arrays = self._dating, self._arrays
        return dating and stamps_ahead(dating, arrays.status, arrays.origin, self._steps)

    def _columns(self, level: float) -> dict[str, Any]:
        count, steps = self._arrays.mean.shape
        labels, stamps = self._series_labels, self._stamps
        lower, upper = self.interval(level)
        return {
            "series": np.repeat(labels, steps)
            if self.names is None
            else np.fromiter(labels, object, count).repeat(steps).tolist(),
            "step": np.tile(np.arange(1, steps + 1), count),
            **({"time": stamps._replace(ticks=stamps.ticks.ravel())} if stamps else {}),
            "mean": self.mean.flatten(),
            "stderr": self.stderr.flatten(),
            "lower": lower.ravel(),
            "upper": upper.ravel(),
        }


def forecast_from_state(
    labels: Labels,
    models: ModelArrays,
    periods: tuple[int, ...],
    exog: core.Regressors | None,
    ends: SeriesEnds,
    steps: int,
    workers: int,
    progress: bool,
    powers: Floats | None = None,
) -> Forecast:
    """Forecast, and report only the failures that `ends.status` does not hold already."""
    status = ends.status.copy()
    shape = len(status), steps
    mean, stderr = np.empty(shape), np.empty(shape)
    task = core.Forecast(status, exog, core.Models(models, periods), ends.state, mean, stderr)
    threads.run(task, workers, progress)
    arrays = ForecastArrays(status=status, origin=ends.origin, mean=mean, stderr=stderr)
    if powers is not None:
        arrays = _on_original_scale(arrays, powers[:, None].copy())
    if np.count_nonzero(status):
        failed = ~has_result(status)
        mean[failed] = stderr[failed] = arrays.mean[failed] = arrays.stderr[failed] = np.nan
        details = {Status.NON_FINITE: HintedText("", Hint.CHECK_HORIZON)}
        new_failures = status * (status != ends.status)
        report(new_failures, single=labels.single, names=labels.names, details=details)
    errors = ArimaErrors(models=models, periods=periods, state=ends.state)
    return Forecast._make(labels, arrays, errors, ends.dating)


def _on_original_scale(arrays: ForecastArrays, power: Floats) -> BoxCoxForecastArrays:
    """Transform forecasts back. The status of any that overflow becomes NON_FINITE, in place."""
    mean, stderr, status = arrays.mean, arrays.stderr, arrays.status
    with np.errstate(over="ignore", invalid="ignore"):
        median = restored(mean, power)
        half_width = (restored(mean + stderr, power) - restored(mean - stderr, power)) / 2
    status[has_result(status) & ~np.isfinite(median).all(axis=1)] = Status.NON_FINITE
    return BoxCoxForecastArrays(
        status=status,
        origin=arrays.origin,
        mean=median,
        stderr=half_width,
        power=power,
        transformed_mean=mean,
        transformed_stderr=stderr,
    )
