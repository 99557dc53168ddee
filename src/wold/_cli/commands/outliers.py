"""wold outliers."""

import argparse

import wold
from wold._cli import model, options, series
from wold._cli.messages import remark
from wold._cli.pages import Pages
from wold._cli.reading import add_input_options
from wold._cli.report import NO_RESULT, Report

USAGE = "FILE"
SUMMARY = "list spikes and shifts of level"
DESCRIPTION = """\
List the values in FILE that the rest of their series does not explain. A
seasonal peak is no outlier, but a missing one is. The table has a row for each:

  position, time    where it is; positions count from 0, gaps included
  kind              spike, or shift at the first value of a new level
  value, expected   what was observed, and what it would have been without it
  score             its size over its standard error"""
EXAMPLES = """\
  wold outliers sales.csv --plot outliers.png
  wold outliers sales.csv --period 12 --column north --output outliers.csv"""


def add_options(parser: argparse.ArgumentParser) -> None:
    options.add_workers(parser)
    model.add_period(parser, "those found in each series")
    options.add_output(parser, "the series with their outliers marked")
    add_input_options(parser, regressors=True)


def run(args: argparse.Namespace) -> Report:
    period, panel = model.seasons_to_combine(args), series.read(args)
    found = wold.find_outliers(panel, period=period, **series.batch_settings(args, len(panel)))
    has_result = series.any_result(found)
    if len(panel) == 1 and not has_result:
        return NO_RESULT
    remark(f"found {found.summary().splitlines()[0]}")
    return Report(
        found.to_frame(backend="polars"),
        lambda: Pages(found, panel, lambda part, x: part.plot(x)),
        has_result,
    )
