"""The table and plot of forecasts, for `forecast` and `var`."""

import os
from typing import TYPE_CHECKING

import numpy as np

import wold
from wold._cli import series
from wold._cli.messages import UserError
from wold._cli.report import Report

if TYPE_CHECKING:
    import polars as pl

_LEAST_BYTES_A_ROW = 100
_LAST_SECOND = 6e12  # since 1970; polars panics on writing a year past 262,142


def require_memory(count: int, steps: int) -> None:
    """Refuse what cannot fit: a system that overcommits would kill the process without a word."""
    if not hasattr(os, "sysconf"):
        return
    if count * steps * _LEAST_BYTES_A_ROW > os.sysconf("SC_PAGE_SIZE") * os.sysconf(
        "SC_PHYS_PAGES"
    ):
        raise UserError(
            f"there is not enough memory for {steps:,} steps of {count:,} series; "
            "ask for fewer --steps"
        )


def report(forecast: wold.Forecast, panel: wold.Panel | None, level: float, model: str) -> Report:
    import polars as pl  # noqa: PLC0415 (an extra)

    table = forecast.to_frame(level, backend="polars")
    _require_calendar(table)
    owners = np.repeat(np.arange(len(forecast)), forecast.mean.shape[1])
    table = table.with_columns(status=pl.Series(forecast._status_names).gather(owners))
    return Report(
        table,
        lambda: forecast.plot(panel, level=level),
        series.has_result(forecast),
        f"Forecasts with {100 * level:g}% intervals from {model}, {forecast._count_statuses()}",
    )


def _require_calendar(table: "pl.DataFrame") -> None:
    import polars as pl  # noqa: PLC0415 (an extra)

    dates = table.select(pl.col(pl.Date, pl.Datetime).dt.epoch("s") > _LAST_SECOND)
    if any(column.any() for column in dates.get_columns()):
        raise UserError("the forecasts' dates pass the end of the calendar; ask for fewer --steps")
