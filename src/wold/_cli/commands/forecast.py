"""wold forecast."""

import argparse
from datetime import date, datetime

import wold
from wold._base.status import has_result
from wold._cli import choices, forecasts, model, options, series
from wold._cli.messages import UsageError, UserError, remark
from wold._cli.reading import add_input_options
from wold._cli.report import NO_RESULT, Report
from wold._results.access import count_statuses, labels_of, status_codes, with_names

USAGE = "FILE --steps N"
SUMMARY = "forecast each series, from data or from a saved fit"
DESCRIPTION = """\
Forecast each series in FILE, with intervals. By default it finds the seasons
and combines several ARIMA models. The table has a row for each series and step.
FILE holds the data, or a fit that wold fit --save wrote."""
EXAMPLES = """\
  wold forecast sales.csv --steps 12 --plot forecast.png
  wold forecast sales.csv --steps 12 --period 12 --column north --level 0.8
  wold forecast long.csv --steps 7 --id shop --time day --value sold -o next.csv
  wold forecast sales.wold --steps 24"""


def add_options(parser: argparse.ArgumentParser) -> None:
    options.add_workers(parser)
    options.add_horizon(parser, required=True)
    options.add_output(parser, "the series with their forecasts")
    _add_data_options(parser)


def run(args: argparse.Namespace) -> Report:
    forecasts.require_memory(1, args.steps)
    panel = None
    if series.is_saved_fit(args.file):
        fit = _load(args)
    elif not model.wants_single_fit(args):
        return _combine(args)
    else:
        panel, fit = model.fit_input(args)
        if len(fit) == 1 and not series.any_result(fit):
            return NO_RESULT
    forecasts.require_memory(len(fit), args.steps)
    future = None if panel is None else series.future_regressors(panel, args.steps)
    forecast = fit.forecast(args.steps, exog=future, workers=args.workers)
    return forecasts.report(forecast, panel, args.level, model.name_of(fit))


def _combine(args: argparse.Namespace) -> Report:
    period, panel = model.seasons_to_combine(args), series.read(args)
    forecasts.require_memory(len(panel), args.steps)
    forecast = wold.auto_forecast(
        panel,
        args.steps,
        period=period,
        future_exog=series.future_regressors(panel, args.steps),
        **series.batch_settings(args, len(panel)),
    )
    if len(panel) == 1 and not series.any_result(forecast):
        return NO_RESULT
    choices.tell_seasons(forecast, forecast.periods)
    return forecasts.report(forecast, panel, args.level, "combined ARIMA models")


def _add_data_options(parser: argparse.ArgumentParser) -> None:
    model.add_options(parser, combines=True)
    add_input_options(parser, regressors=True)


def _load(args: argparse.Namespace) -> wold.ArimaFit:
    for_data = argparse.ArgumentParser(add_help=False)
    _add_data_options(for_data)
    for action in for_data._actions:
        value = getattr(args, action.dest)
        if action.option_strings and value != action.default and action.const in (None, value):
            raise UsageError(
                f"{args.file} is a saved fit, so {'/'.join(action.option_strings)} does not apply; "
                "leave it out, or give the data"
            )
    fit = wold.load(args.file)
    if fit.beta.shape[-1]:
        raise UserError(
            f"the fit in {args.file} needs its regressors' future values, which the command cannot "
            "take; in Python, use wold.load(path).forecast(steps, exog=...)"
        )
    fit = _with_plain_names(fit[:])
    if (failed := fit[~has_result(status_codes(fit))]) and series.any_result(fit):
        remark(f"the saved fit has no result for {count_statuses(failed)}")
    return fit


def _with_plain_names(fit: wold.ArimaFit) -> wold.ArimaFit:
    """A fit saved in Python may have names, such as tuples, that no column of a table holds."""
    kinds = set(map(type, fit.names or ()))
    if labels_of(fit).ids or (len(kinds) <= 1 and kinds <= {str, int, float, date, datetime}):
        return fit
    return with_names(fit, tuple(map(str, fit.names or ())))
