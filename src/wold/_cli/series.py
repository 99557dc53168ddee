"""What the commands that take series share."""

import argparse
import io
import os
import sys
from typing import Any

import numpy as np

from wold._base.status import has_result
from wold._cli.messages import UserError, is_terminal
from wold._cli.reading import read_panel
from wold._panel import Panel
from wold._panel.access import as_batch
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
