"""wold backtest."""

import argparse
from typing import TYPE_CHECKING, Any

import numpy as np

import wold
from wold._cli import model, options, series, terminal
from wold._cli.messages import remark
from wold._cli.pages import Pages
from wold._cli.reading import add_input_options
from wold._cli.report import NO_RESULT, Report
from wold._results.access import count_statuses

if TYPE_CHECKING:
    from wold._forecasting.backtest_result import Backtest

USAGE = "FILE --steps N"
SUMMARY = "score forecasts from earlier origins on what came next"
DESCRIPTION = """\
Go back to several origins in each series of FILE, forecast afresh from each as
wold forecast would, and score the forecasts. The table has a row for each:

  windows, period   the windows scored, and the season of the naive forecast
  mae, rmse, smape  the mean absolute, root mean square and percentage errors
  least_rmse        the least rmse that any linear forecast can expect
  mase              the mean absolute error, over the usual change in a season
  coverage          the share of values inside their intervals
  msis              the intervals' widths and misses, scaled as mase is
  naive_...         the same for a forecast that repeats the last season"""
EXAMPLES = """\
  wold backtest sales.csv --steps 6 --plot backtest.png
  wold backtest sales.csv --steps 3 --windows 12 --stride 1 --level 0.8
  wold backtest sales.csv --steps 6 --order 0,1,1 --seasonal 0,1,1,12"""

_USUAL_WINDOWS = 5


def add_options(parser: argparse.ArgumentParser) -> None:
    options.add_workers(parser)
    options.add_horizon(parser, required=True)
    add = parser.add_argument_group("origins", "The last window ends at the last value.")
    add.add_argument(
        "--windows",
        metavar="N",
        type=options.whole_number(1),
        default=_USUAL_WINDOWS,
        help=f"how many origins to forecast from (default: {_USUAL_WINDOWS})",
    )
    add.add_argument(
        "--stride",
        metavar="N",
        type=options.whole_number(1),
        help="the steps between them (default: --steps)",
    )
    options.add_output(parser, "each window's forecasts over the values that came")
    model.add_options(parser, combines=True, saves=False)
    add_input_options(parser, regressors=True)


def run(args: argparse.Namespace) -> Report:
    settings: dict[str, Any] = {"windows": args.windows, "stride": args.stride, "level": args.level}
    if model.wants_single_fit(args):
        panel, estimate = model.read_for_fit(args)

        def by_single_fit(
            history: wold.Panel, steps: int, future_exog: Any = None
        ) -> wold.Forecast:
            fit = estimate(history, workers=args.workers)
            return fit.forecast(steps, exog=future_exog, workers=args.workers)

        # Unless told otherwise, every model is scored against the same naive forecast.
        settings |= {"forecaster": by_single_fit, "period": args.period}
    else:
        settings["period"], panel = model.seasons_to_combine(args), series.read(args)
    result = wold.backtest(panel, args.steps, **settings, **series.batch_settings(args, len(panel)))
    has_result = series.any_result(result)
    if len(panel) == 1 and not has_result:
        return NO_RESULT
    _tell_verdict(result, args.level)
    return Report(
        result.to_frame(backend="polars"),
        lambda: Pages(result, panel, lambda part, x: part.plot(x)),
        has_result,
        f"Backtest, {args.windows:,} by {args.steps:,} steps, {count_statuses(result)}",
        terminal.render_record if len(panel) == 1 else terminal.render,
    )


def _tell_verdict(result: "Backtest", level: float) -> None:
    if (scored := np.isfinite(result.mase)).any():
        ours, naive, coverage = (
            np.asarray(measure)[scored].mean()
            for measure in (result.mase, result.naive_mase, result.coverage)
        )
        # One series can dominate a mean, so the count stands beside it.
        wins, count = np.sum(result.mase < result.naive_mase), scored.sum()
        tally = f" (lower in {wins:,} of {count:,} series)" if count > 1 else ""
        remark(
            f"the mean MASE is {ours:.3g}, against {naive:.3g} for the naive forecast{tally}; "
            f"the {100 * level:g}% intervals covered {coverage:.0%}"
        )
