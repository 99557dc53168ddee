"""wold fit."""

import argparse
import sys

import wold
from wold._cli import model, options, series
from wold._cli.messages import printable
from wold._cli.pages import Pages
from wold._cli.reading import add_input_options
from wold._cli.report import NO_RESULT, Report
from wold._results.access import count_statuses

USAGE = "FILE"
SUMMARY = "fit an ARIMA model to each series"
DESCRIPTION = """\
Fit an ARIMA model to each series in FILE, by exact maximum likelihood. The
table has a row for each series, with its status, estimates and standard errors."""
EXAMPLES = """\
  wold fit sales.csv --plot residuals.png
  wold fit sales.csv --order 2,0,1 --output fits.csv
  wold fit sales.csv --order 0,1,1 --seasonal 0,1,1,12 --save sales.wold"""


def add_options(parser: argparse.ArgumentParser) -> None:
    options.add_workers(parser)
    model.add_options(parser, combines=False)
    options.add_output(parser, "diagnostics of the residuals")
    add_input_options(parser, regressors=True)


def run(args: argparse.Namespace) -> Report:
    panel, fit = model.fit_input(args)
    has_result = series.any_result(fit)
    if len(fit) == 1 and not has_result:
        return NO_RESULT
    pages = Pages(fit, panel, lambda part, x: part.plot(x), series_a_page=4)
    report = Report(fit.to_frame(backend="polars"), lambda: pages, has_result)
    if len(fit) == 1:
        return report._replace(render=lambda _: _summary(fit[0]))
    return report._replace(title=f"{model.name_of(fit)}, {count_statuses(fit)}")


def _summary(fit: wold.ArimaFit) -> str:
    name = "" if fit.names is None else str(fit.names[0])
    return printable(name, sys.stdout) + fit.summary().removeprefix(name)
