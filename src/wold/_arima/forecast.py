"""Forecasts."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from wold import _arguments, _batch, _core, _tables
from wold._result import Labels, ResultWithStatus
from wold._status import Status, report
from wold._types import Codes, Floats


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

    def interval(self, level: float = 0.95) -> tuple[Floats, Floats]:
        """Return the lower and upper ends of the Gaussian intervals with this coverage."""
        from scipy.special import ndtri  # noqa: PLC0415 (loads on first use)

        margin = -ndtri((1 - _arguments.probability("level", level)) / 2) * self.stderr
        return self.mean - margin, self.mean + margin

    def to_frame(self, level: float = 0.95, *, backend: str | None = None) -> Any:
        """Return a row for each series and step: series, step, mean, stderr, lower and upper.

        `backend` is "pandas", "polars" or "pyarrow"; by default the input's, or any installed.
        """
        count, steps = self._rows["mean"].shape
        labels = self._series_labels
        lower, upper = self.interval(level)
        columns = {
            "series": np.repeat(labels, steps)
            if self.names is None
            else [name for name in labels for _ in range(steps)],
            "step": np.tile(np.arange(1, steps + 1), count),
            "mean": self.mean.flatten(),
            "stderr": self.stderr.flatten(),
            "lower": lower.ravel(),
            "upper": upper.ravel(),
        }
        return _tables.to_frame(columns, backend, self._labels.backend)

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


def forecast_from_state(
    labels: Labels,
    models: _core.Models,
    exog: _core.Regressors | None,
    rows: Mapping[str, Any],
    steps: int,
    workers: int,
    progress: bool,
) -> Forecast:
    """`rows` holds each series' state, status and origin."""
    before: Codes = rows["status"]
    mean, stderr = np.empty((2, len(before), steps))
    status = before.copy()
    _batch.run(_core.Forecast(status, exog, models, rows["state"], mean, stderr), workers, progress)
    if np.count_nonzero(status):
        failed = status >= Status.TOO_SHORT
        mean[failed] = stderr[failed] = np.nan
        details = {Status.NON_FINITE: "check the future regressors and the horizon"}
        report(
            status * (status != before), single=labels.single, names=labels.names, details=details
        )
    return Forecast._make(
        labels, {"status": status, "origin": rows["origin"], "mean": mean, "stderr": stderr}
    )
