"""Forecasts."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from wold._arima.rows import MA, roots_beyond
from wold._base import arguments, limits, threads
from wold._base.errors import Hint, HintedText
from wold._base.status import Status, report
from wold._base.types import Codes, Floats
from wold._binding import core
from wold._panel import Dating
from wold._panel.time.grid import ticks_at
from wold._panel.time.stamps import Stamps
from wold._results import tables
from wold._results.result import Labels, ResultWithStatus

_MOST_SUMMARY_ROWS = 100
_SETTLING = 21  # a factor of exp(-21) leaves nothing in a variance


class Forecast(ResultWithStatus):
    """Forecasts on the scale of the series, with a last axis of steps ahead.

    They are the exact conditional means given the finite sample, for the model's coefficients.
    The standard errors take those coefficients as known.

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
    def mean(self) -> Any:
        """The point forecasts."""
        return self._field("mean")

    @property
    def stderr(self) -> Any:
        """The standard deviations of their errors."""
        return self._field("stderr")

    @property
    def origin(self) -> Any:
        """The position of the series' last value, or -1 if it has none. Step 1 comes next."""
        return self._field("origin")

    @cached_property
    def time(self) -> Any:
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
        return stamps and self._show(stamps.clock.show(stamps.ticks))

    def interval(self, level: float = 0.95) -> tuple[Floats, Floats]:
        """Return the lower and upper ends of the Gaussian intervals with this coverage."""
        from scipy.special import ndtri  # noqa: PLC0415 (loads on first use)

        quantile = -ndtri((1 - arguments.probability("level", level)) / 2)
        with np.errstate(over="ignore"):
            margin = quantile * self.stderr
            return self.mean - margin, self.mean + margin

    def to_frame(self, level: float = 0.95, *, backend: str | None = None) -> Any:
        """Return a row for each series and step.

        The columns are series, step, mean, stderr, lower, upper and the series' status.
        Stamped series have a column time after step.
        `backend` is "pandas", "polars" or "pyarrow"; by default the input's, or any installed.
        """
        columns = self._columns(level)
        columns["status"] = self._status_names.repeat(self._rows["mean"].shape[1])
        return tables.to_frame(columns, backend, self._labels.backend)

    def summary(self, level: float = 0.95) -> str:
        """Return the first 100 forecasts as a text table, with intervals at `level`."""
        count, steps = self._rows["mean"].shape
        columns = self[: -(-_MOST_SUMMARY_ROWS // max(steps, 1))]._columns(level)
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

    def plot(self, x: Any = None, *, level: float = 0.95, axis: int = -1) -> Any:
        """Return a matplotlib figure of the forecasts and their intervals at this `level`.

        Given the series `x`, it also shows the values that lead up to them. Needs the extra "plot".
        """
        from wold import _plots  # noqa: PLC0415 (loads matplotlib)

        return _plots.forecast(self, x, level=level, axis=axis)

    def __repr__(self) -> str:
        steps = f"steps={self._rows['mean'].shape[1]}"
        if not self._labels.single:
            return f"Forecast({steps}, {self._count_statuses()})"
        mean = np.array2string(self.mean, precision=4, threshold=6, separator=", ")
        return f"Forecast({steps}, origin={self.origin}, mean={mean})"

    @cached_property
    def _stamps(self) -> Stamps | None:
        """A row of stamps for each series, with their zone."""
        dating = self._dating
        return dating and stamps_ahead(dating, self._rows, self._rows["mean"].shape[1])

    def _columns(self, level: float) -> dict[str, Any]:
        count, steps = self._rows["mean"].shape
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


def read_steps(steps: int, count: int, models: Mapping[str, Any], period: int) -> int:
    """Check a horizon for `count` series under the `models` in these rows."""
    steps = arguments.integer("steps", steps, most=limits.STEPS)
    limits.require_room(f"steps={steps} for {count:,} series", 2 * count * steps)
    if steps <= limits.UNSETTLED_STEPS:
        return steps
    # The errors take a pass over all the steps for each step until the MA part has died away.
    decay = _SETTLING * steps / limits.UNSETTLED_STEPS**2
    usable = models["status"] < Status.TOO_SHORT
    for name, spacing in ("ma", 1), ("sma", period):
        if not roots_beyond(models[name][usable], MA, math.exp(min(decay * spacing, 5))).all():
            raise ValueError(
                f"steps must be at most {limits.UNSETTLED_STEPS:,} where the effect of {name} "
                f"dies away this slowly, but is {steps}"
            )
    return steps


def stamps_ahead(dating: Dating, rows: Mapping[str, Any], steps: int) -> Stamps:
    """Return the stamps after each series' origin in `rows`; null if its status is no result."""
    grids = dating.grids * (rows["status"] < Status.TOO_SHORT)[:, None]
    positions = rows["origin"][:, None] + np.arange(1, steps + 1)
    return Stamps(ticks_at(grids, positions, dating.clock), dating.clock)


def forecast_from_state(
    labels: Labels,
    models: core.Models,
    exog: core.Regressors | None,
    rows: Mapping[str, Any],
    dating: Dating | None,
    steps: int,
    workers: int,
    progress: bool,
) -> Forecast:
    """`rows` holds each series' state, status and origin."""
    before: Codes = rows["status"]
    mean, stderr = np.empty((2, len(before), steps))
    status = before.copy()
    threads.run(core.Forecast(status, exog, models, rows["state"], mean, stderr), workers, progress)
    if np.count_nonzero(status):
        failed = status >= Status.TOO_SHORT
        mean[failed] = stderr[failed] = np.nan
        details = {Status.NON_FINITE: HintedText("", Hint.CHECK_HORIZON)}
        report(
            status * (status != before), single=labels.single, names=labels.names, details=details
        )
    fields = {"status": status, "origin": rows["origin"], "mean": mean, "stderr": stderr}
    return Forecast._make_dated(labels, fields, dating)
