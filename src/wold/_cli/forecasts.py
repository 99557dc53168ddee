"""The table and plot of forecasts, for `forecast` and `var`."""

from typing import TYPE_CHECKING

import wold
from wold._base import limits
from wold._cli import series
from wold._cli.messages import UserError
from wold._cli.pages import Pages
from wold._cli.report import Report
from wold._results.access import count_statuses

if TYPE_CHECKING:
    import polars as pl

_LEAST_BYTES_A_ROW = 100
_LAST_SECOND = 6e12  # since 1970; polars panics on writing a year past 262,142


def require_memory(count: int, steps: int) -> None:
    """Refuse a table that cannot fit, which is larger than the forecasts in it."""
    if not limits.fits_in_memory(count * steps * _LEAST_BYTES_A_ROW):
        raise UserError(
            f"there is not enough memory for {steps:,} steps of {count:,} series; "
            "ask for fewer --steps"
        )


def report(forecast: wold.Forecast, panel: wold.Panel | None, level: float, model: str) -> Report:
    table = forecast.to_frame(level, backend="polars")
    _require_calendar(table)
    return Report(
        table,
        lambda: Pages(forecast, panel, lambda part, x: part.plot(x, level=level)),
        series.any_result(forecast),
        f"Forecasts with {100 * level:g}% intervals from {model}, {count_statuses(forecast)}",
    )


def _require_calendar(table: "pl.DataFrame") -> None:
    import polars as pl  # noqa: PLC0415 (an extra)

    dates = table.select(pl.col(pl.Date, pl.Datetime).dt.epoch("s") > _LAST_SECOND)
    if any(column.any() for column in dates.get_columns()):
        raise UserError("the forecasts' dates pass the end of the calendar; ask for fewer --steps")
