"""What the commands that take series share."""

import argparse
import io
import os
import sys
from typing import Any

import numpy as np

from wold._base.status import has_result
from wold._base.types import Floats
from wold._cli.messages import UserError, is_terminal, remark
from wold._cli.reading import read_panel
from wold._panel import Panel
from wold._panel.access import as_batch, bad_times, regressor_names, regressors_of
from wold._panel.buffer import spans
from wold._results.access import status_codes
from wold._results.base import ResultWithStatus


def is_saved_fit(path: str | None) -> bool:
    from wold._arima.storage import MAGIC  # noqa: PLC0415 (loads on first use)

    if path is None or path == "-":
        piped = None if is_terminal(sys.stdin) else getattr(sys.stdin, "buffer", None)
        if isinstance(piped, io.BufferedReader) and piped.peek().startswith(MAGIC):
            raise UserError("standard input is a saved fit; give wold forecast the file's name")
        return False
    if not os.path.isfile(path):  # peeking at a named pipe would consume its data
        return False
    with open(path, "rb") as file:
        return file.read(len(MAGIC)) == MAGIC


def read(args: argparse.Namespace) -> Panel:
    """Return the input as a batch, even of one series, so that results have one shape."""
    if is_saved_fit(args.file):
        raise UserError(
            f"{args.file} is a saved fit, which only wold forecast takes; give the data"
        )
    return as_batch(read_panel(args))


def future_regressors(panel: Panel, steps: int) -> Floats | None:
    """Return the regressors (series, step, regressor) in the rows after each series' last value."""
    if (regressors := regressors_of(panel)) is None:
        return None
    (first, end), starts = spans(panel), panel.offsets[:-1]
    spare = np.diff(panel.offsets) - end
    ahead = np.arange(min(steps, spare.max() + 1))
    exists = ahead < spare[:, None]
    future = regressors[np.where(exists, (starts + end)[:, None] + ahead, 0)]
    future[~exists] = np.nan
    unknown = np.isnan(future)
    wanted = (end > first) & ~bad_times(panel)
    short = wanted & unknown.any(axis=(1, 2))
    if short.any():
        series = int(short.argmax())
        step, column = np.argwhere(unknown[series])[0].tolist()
        name = regressor_names(panel)[column]
        where = f" of series {panel.names[series]!r}" if panel.names and len(panel) > 1 else ""
        problem = (
            f"the regressor {name!r} is known for {step:,} of the {steps:,} steps after the last "
            f"value{where}; give it in a row for each step, with the value empty"
        )
        if (short == wanted).all():
            raise UserError(problem + f", or give --steps {step}" * (step > 0))
        remark(f"{np.count_nonzero(short):,} series can have no forecast: {problem}")
    return np.pad(future, [(0, 0), (0, steps - ahead.size), (0, 0)], constant_values=np.nan)


def batch_settings(args: argparse.Namespace, count: int) -> dict[str, Any]:
    """Return the library's `workers` and `progress`. The bar counts series, so one needs none."""
    return {"workers": args.workers, "progress": count > 1 and is_terminal(sys.stderr)}


def any_result(result: ResultWithStatus[Any, Any]) -> bool:
    """Tell whether at least one series has a result."""
    return bool(has_result(status_codes(result)).any())


def lags_to_plot(panel: Panel) -> int:
    """Return a quarter of a typical series' length, up to 50."""
    first, end = spans(panel)
    return int(np.clip(np.median(end - first) // 4, 1, 50))
