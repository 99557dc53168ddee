"""wold describe."""

import argparse
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

import wold
from wold._base.status import Status, has_result
from wold._base.types import Codes
from wold._cli import options, series, terminal
from wold._cli.library_messages import without_status_warnings
from wold._cli.messages import UsageError, UserError, remark
from wold._cli.pages import Pages
from wold._cli.reading import add_input_options
from wold._cli.report import NO_RESULT, Report
from wold._panel.buffer import spans
from wold._results import tables
from wold._results.access import labels_of, status_codes

USAGE = "FILE"
SUMMARY = "the mean, correlations, predictability and whiteness of each series"
DESCRIPTION = """\
Describe each series in FILE without a model. The table has a row for each:

  nobs, gaps            values observed, and values missing between them
  mean, mean_stderr     with an error that allows for autocorrelation
  variance              about the mean
  acf1..., pacf1...     autocorrelations and partial autocorrelations
  innovation_variance   the least mean square error of a linear 1-step forecast
  predictability        the share of the variance that such a forecast explains
  whiteness_statistic   the Davis-Jones test; a small whiteness_pvalue says that
                        the series is not white noise

A series with gaps has the status MISSING, and NaN from innovation_variance on."""
EXAMPLES = """\
  wold describe sales.csv
  wold describe sales.csv --column north --lags 24 --plot correlogram.png
  wold describe sales.csv --plot spectrum.png --plot-kind spectrum"""

_USUAL_LAGS = 3
_SHORTFALLS = {
    Status.MISSING: "gaps leave predictability and whiteness unknown",
    Status.TOO_SHORT: "too few values for some of the figures",
    Status.CONSTANT: "no variation, or none but an exact cycle, leaves some figures undefined",
    Status.NON_FINITE: "the values are too large for some of the figures",
}


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--lags",
        metavar="N",
        type=options.whole_number(1),
        help=f"the highest lag (default: {_USUAL_LAGS} in the table, and up to 50 in a plot)",
    )
    options.add_workers(parser)
    options.add_output(parser, "the correlogram, or what --plot-kind says").add_argument(
        "--plot-kind",
        metavar="KIND",
        choices=("correlogram", "spectrum", "horizon"),
        help="correlogram, spectrum, or horizon for the prediction variance by steps ahead",
    )
    add_input_options(parser)


def run(args: argparse.Namespace) -> Report:
    if args.plot_kind is not None and args.plot is None:
        raise UsageError("--plot-kind needs --plot FILE")
    panel, lags = series.read(args), args.lags or _USUAL_LAGS
    first, end = spans(panel)
    if args.lags is not None and lags >= (longest := (end - first).max()):
        raise UserError(f"--lags must be less than the length of the longest series, {longest:,}")
    # Only this call may warn, since a series with no mean has no other figure either.
    mean = wold.estimate_mean(panel, workers=args.workers)
    any_result = series.any_result(mean)
    if len(panel) == 1 and not any_result:
        return NO_RESULT

    figures, status = _figures(panel, lags, args)
    has_mean = has_result(status_codes(mean))
    status = np.where(has_mean, status, mean.status)
    names = np.arange(len(panel)) if panel.names is None else list(panel.names)
    _mention_shortfalls(status * has_mean, panel.names)
    columns = {
        "series": names,
        "status": np.array([member.name for member in Status])[status],
        "nobs": mean.nobs,
        "gaps": np.where(mean.nobs > 0, end - first - mean.nobs, 0),
        "mean": mean.mean,
        "mean_stderr": mean.stderr,
        **figures,
    }
    return Report(
        tables.to_frame(columns, "polars", labels_of(panel)),
        lambda: _draw(panel, args.plot_kind, args.lags or series.lags_to_plot(panel)),
        any_result,
        render=terminal.render_record if len(panel) == 1 else terminal.render,
    )


def _figures(
    panel: wold.Panel, lags: int, args: argparse.Namespace
) -> tuple[dict[str, Any], Codes]:
    """Return the figures other than the mean, and each series' worst status among them."""
    with without_status_warnings():
        variance = wold.acovf(panel, 0, workers=args.workers)[:, 0]
        found = wold.correlogram(panel, lags, workers=args.workers)
        best = wold.innovation_variance(panel, **series.batch_settings(args, len(panel)))
        test = wold.white_noise_test(panel, workers=args.workers)
    figures = {
        "variance": variance,
        **{f"acf{k}": found.acf[:, k] for k in range(1, lags + 1)},
        **{f"pacf{k}": found.pacf[:, k] for k in range(1, lags + 1)},
        "innovation_variance": best.value,
        "predictability": best.predictability,
        "whiteness_statistic": test.statistic,
        "whiteness_pvalue": test.pvalue,
    }
    overflowed = np.where(np.isnan(variance), Status.NON_FINITE, Status.OK)
    return figures, np.max([found.status, best.status, test.status, overflowed], axis=0)


def _draw(panel: wold.Panel, kind: str | None, lags: int) -> Pages:
    if kind == "spectrum":
        return Pages(wold.smoothed_spectrum(panel), None, lambda part, _: part.plot())
    if kind == "horizon":
        return Pages(wold.wold_decomposition(panel, lags), None, lambda part, _: part.plot())
    return Pages(wold.correlogram(panel, lags), None, lambda part, _: part.plot(), series_a_page=4)


def _mention_shortfalls(status: Codes, names: Sequence[Hashable] | None) -> None:
    for code, shortfall in _SHORTFALLS.items():
        if (which := np.flatnonzero(status == code)).size:
            name = int(which[0]) if names is None else names[which[0]]
            others = f" and {which.size - 1:,} more" if which.size > 1 else ""
            remark(f"series {name!r}{others} ({code}): {shortfall}")
