"""wold var."""

import argparse
from typing import TYPE_CHECKING

import numpy as np

import wold
from wold._base import limits
from wold._cli import forecasts, options, series
from wold._cli.messages import UsageError, remark
from wold._cli.reading import add_input_options
from wold._cli.report import Report
from wold._panel.buffer import spans

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from wold._multiple.var_fit import VarFit

USAGE = "FILE"
SUMMARY = "fit or forecast all the series together, by a vector autoregression"
DESCRIPTION = """\
Fit one vector autoregression to all the series in FILE, by least squares. They
must cover the same times, with no gaps. The table has a row for each parameter:
ar2[a,b] is the effect on a of b two steps before. With --steps it has the
forecasts instead."""
EXAMPLES = """\
  wold var sales.csv --lags 2
  wold var sales.csv --column north --column south --max-lag 13 --criterion bic
  wold var sales.csv --lags 1,12 --steps 12 --plot forecast.png"""

_USUAL_MAX_LAG = 10


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("model", "Without --lags, the order is chosen.").add_argument
    add(
        "--lags",
        metavar="N",
        type=_lags,
        help="the order, such as 2, or a list of lags, such as 1,24 or '[24]'",
    )
    add(
        "--max-lag",
        metavar="N",
        type=options.whole_number(0, limits.VAR_SIZE),
        help=f"the highest order to consider (default: {_USUAL_MAX_LAG}, or less for short series)",
    )
    add(
        "--criterion",
        metavar="NAME",
        choices=("aic", "bic", "test"),
        help="aic (the default), bic, or test for the lowest order that a 5%% test accepts",
    )
    options.add_horizon(parser, required=False)
    options.add_output(parser, "the forecasts, or without --steps the residuals' correlogram")
    add_input_options(parser, regressors=True)


def run(args: argparse.Namespace) -> Report:
    if args.lags is not None and (args.max_lag is not None or args.criterion is not None):
        raise UsageError("--max-lag and --criterion choose the order, so leave out them or --lags")
    forecasts.require_memory(1, args.steps or 0)
    panel = series.read(args)
    exog = panel if args.exog else None
    fit = _choose(panel, args) if args.lags is None else wold.fit_var(panel, args.lags, exog=exog)
    model = _name_of(fit)
    if fit.status is wold.Status.BOUNDARY:
        remark("the fitted model is not stationary (BOUNDARY), so its means say little")
    if args.steps is not None:
        forecasts.require_memory(len(fit) ** 2, args.steps)
        future = series.future_regressors(panel, args.steps)
        shared = None if future is None else future[spans(panel)[1].argmax()]
        return forecasts.report(fit.forecast(args.steps, exog=shared), panel, args.level, model)

    def draw() -> "Figure":
        residuals = wold.Panel(fit.residuals(panel, exog=exog), names=panel.names)
        figure = wold.correlogram(residuals, series.lags_to_plot(residuals)).plot()
        figure.suptitle(f"Residuals of {model}: {figure.get_suptitle()}")
        return figure

    title = (
        f"{model}, {len(fit):,} series: {fit.status}\nnobs {fit.nobs}, total prediction "
        f"variance {fit.total_variance:.6g}, aic {fit.aic:.3f}, bic {fit.bic:.3f}"
    )
    return Report(fit.to_frame(backend="polars"), draw, title=title)


def _name_of(fit: "VarFit") -> str:
    """Name the model. The command fits only unrestricted ones, and only by least squares."""
    from wold._multiple.lags import name_of  # noqa: PLC0415 (not needed for --help)

    return f"VAR({name_of(fit.lags)}) by least squares"


def _choose(panel: wold.Panel, args: argparse.Namespace) -> "VarFit":
    max_lag = args.max_lag
    if max_lag is None:
        # Criteria mislead once an equation has fewer than about three values a coefficient.
        first, end = spans(panel)
        max_lag = int(np.clip((end - first).max() // (3 * len(panel) + 1), 1, _USUAL_MAX_LAG))
    exog = panel if args.exog else None
    fit = wold.auto_var(panel, max_lag, criterion=args.criterion or "aic", exog=exog)
    if fit.order == max_lag > 0:
        remark(f"the order chosen, {max_lag}, is the highest considered; --max-lag allows more")
    return fit


def _lags(text: str) -> int | list[int]:
    lags = options.numbers_and_lists(text)
    if not lags or (len(lags) > 1 and "[" in text):
        raise options.refuse(text, "an order, such as 2, or a list of lags, such as 1,24")
    given: int | list[int] = lags[0] if len(lags) == 1 else lags
    if isinstance(given, list) and (0 in given or len(set(given)) < len(given)):
        raise options.refuse(text, "a list of distinct lags from 1")
    if np.max(given) > limits.VAR_SIZE:
        raise options.refuse(text, f"at most {limits.VAR_SIZE:,}")
    return given
