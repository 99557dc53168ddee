"""wold var."""

import argparse
import itertools
from typing import TYPE_CHECKING

import numpy as np

import wold
from wold._base import limits
from wold._cli import forecasts, options, series, terminal
from wold._cli.messages import UsageError, UserError, remark
from wold._cli.reading import add_input_options
from wold._cli.report import Report
from wold._panel.buffer import spans

if TYPE_CHECKING:
    import polars as pl
    from matplotlib.figure import Figure

    from wold._multiple.var_fit import VarFit

USAGE = "FILE"
SUMMARY = "fit or forecast all the series together, by a vector autoregression"
DESCRIPTION = """\
Fit one vector autoregression to all the series in FILE, by least squares. They
must cover the same times; those that a gap touches are left out. The table has
a row for each parameter: ar2[a,b] is the effect on a of b two steps before.
With --steps it has the forecasts instead, or else the analysis asked for."""
EXAMPLES = """\
  wold var sales.csv --lags 2
  wold var sales.csv --column north --column south --max-lag 13 --criterion bic
  wold var sales.csv --lags 1,12 --steps 12 --plot forecast.png
  wold var sales.csv --trend linear --impulse-response 12 --plot responses.png"""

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
    add(
        "--trend",
        metavar="NAME",
        choices=("constant", "linear"),
        default="constant",
        help="constant (the default), or linear to give each series a slope in time",
    )
    options.add_horizon(parser, required=False)
    add = parser.add_argument_group(
        "analysis",
        "Each replaces the table. A shock moves later series at once, so order them with --column.",
    ).add_argument
    add(
        "--impulse-response",
        metavar="N",
        type=options.whole_number(0, limits.JOINT_STEPS),
        help="the responses to orthogonal shocks up to lag N, with intervals at --level",
    )
    add(
        "--variance-decomposition",
        metavar="N",
        type=options.whole_number(1, limits.JOINT_STEPS),
        help="each shock's share in the variance of the forecast errors, up to N steps ahead",
    )
    add(
        "--granger",
        action="store_true",
        help="test whether each series helps to predict each other one",
    )
    options.add_output(
        parser, "the forecasts, the impulse responses, or else the residuals' correlogram"
    )
    add_input_options(parser, regressors=True)


def run(args: argparse.Namespace) -> Report:
    if args.lags is not None and (args.max_lag is not None or args.criterion is not None):
        raise UsageError("--max-lag and --criterion choose the order, so leave out them or --lags")
    horizons = [args.steps, args.impulse_response, args.variance_decomposition]
    if sum(one is not None for one in horizons) + args.granger > 1:
        raise UsageError(
            "give only one of --steps, --impulse-response, --variance-decomposition and --granger"
        )
    forecasts.require_memory(1, args.steps or 0)
    panel = series.read(args)
    exog = panel if args.exog else None
    if args.lags is None:
        fit = _choose(panel, args)
    else:
        fit = wold.fit_var(panel, args.lags, exog=exog, trend=args.trend)
    model = _name_of(fit)
    _remark_on(fit, panel)
    forecasts.require_memory(len(fit) ** 2, max(one or 0 for one in horizons))
    if args.steps is not None:
        future = series.future_regressors(panel, args.steps)
        shared = None if future is None else future[spans(panel)[1].argmax()]
        return forecasts.report(fit.forecast(args.steps, exog=shared), panel, args.level, model)
    if args.impulse_response is not None:
        responses = fit.impulse_response(args.impulse_response)
        return Report(
            responses.to_frame(args.level, backend="polars"),
            lambda: responses.plot(level=args.level),
            title=f"Orthogonalised impulse responses with {100 * args.level:g}% intervals, {model}",
        )

    def draw() -> "Figure":
        residuals = wold.Panel(fit.residuals(panel, exog=exog), names=panel.names)
        figure = wold.correlogram(residuals, series.lags_to_plot(residuals)).plot()
        figure.suptitle(f"Residuals of {model}: {figure.get_suptitle()}")
        return figure

    if args.variance_decomposition is not None:
        shares = fit.variance_decomposition(args.variance_decomposition).to_frame(backend="polars")
        return Report(shares, draw, title=f"Shares of the forecast errors' variance, {model}")
    if args.granger:
        return Report(_granger_tests(fit), draw, title=f"Granger's tests, {model}")
    return _parameters(fit, args.level)._replace(draw=draw)


def _name_of(fit: "VarFit") -> str:
    from wold._multiple.access import description_of  # noqa: PLC0415 (not needed for --help)

    return description_of(fit)


def _parameters(fit: "VarFit", level: float) -> Report:
    """Files and pipes get the columns of `to_frame`. A terminal shows the tests beside them."""
    lower, upper = fit.interval(level)
    title = (
        f"{_name_of(fit)}, {len(fit):,} series: {fit.status}\nnobs {fit.nobs}, total "
        f"prediction variance {fit.total_variance:.6g}, aic {fit.aic:.3f}, bic {fit.bic:.3f}"
    )
    return Report(
        fit.to_frame(backend="polars"),
        title=title,
        render=lambda table: terminal.render(
            table.with_columns(pvalue=fit.pvalues, lower=lower, upper=upper)
        ),
    )


def _granger_tests(fit: "VarFit") -> "pl.DataFrame":
    import polars as pl  # noqa: PLC0415 (an extra)

    if len(fit) < 2:
        raise UserError("--granger needs at least two series")
    if not fit.lags:
        raise UserError("the model has no lags, so --granger has nothing to test; give --lags")
    pairs = itertools.permutations(fit.names or range(len(fit)), 2)
    table: pl.DataFrame = pl.concat(
        fit.granger_test(cause, effect).to_frame(backend="polars") for cause, effect in pairs
    )
    return table


def _remark_on(fit: "VarFit", panel: wold.Panel) -> None:
    first, end = spans(panel)
    if left_out := int(end.max() - first.min()) - fit.order - fit.nobs:
        remark(f"gaps leave {left_out:,} of {left_out + fit.nobs:,} times out of the fit")
    if fit.status is wold.Status.BOUNDARY:
        remark("the fitted model is not stationary (BOUNDARY), so its means and tests say little")


def _choose(panel: wold.Panel, args: argparse.Namespace) -> "VarFit":
    max_lag = _usual_max_lag(panel) if args.max_lag is None else args.max_lag
    exog = panel if args.exog else None
    fit = wold.auto_var(
        panel, max_lag, exog=exog, trend=args.trend, criterion=args.criterion or "aic"
    )
    if fit.order == max_lag > 0:
        remark(f"the order chosen, {max_lag}, is the highest considered; --max-lag allows more")
    return fit


def _usual_max_lag(panel: wold.Panel) -> int:
    """Criteria mislead once an equation has fewer than about three rows a coefficient."""
    shortest = min(map(len, panel))
    usable = complete = ~np.isnan(np.min([one[:shortest] for one in panel], axis=0))
    for lag in range(1, _USUAL_MAX_LAG + 1):
        usable = usable[1:] & complete[:-lag]
        if usable.sum() < 3 * len(panel) * lag:
            return max(lag - 1, 1)
    return _USUAL_MAX_LAG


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
