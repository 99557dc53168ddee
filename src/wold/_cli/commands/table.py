"""wold table."""

import argparse
import re
from typing import TYPE_CHECKING

import wold
from wold._base.choices import TABLE_METHODS
from wold._cli import options
from wold._cli.messages import UsageError, remark
from wold._cli.report import Report
from wold._results import tables

if TYPE_CHECKING:
    from wold.distributions._gamma_sum import GammaSum

USAGE = "STATISTIC"
SUMMARY = "percentage points of a statistic's exact distribution"
DESCRIPTION = """\
Percentage points for Gaussian white noise: a row for each length of series, and
a column for each probability of the lower tail.

statistics:
  davis-jones              the test of white noise; large values reject
  split-sample             the split-sample test; small values reject. The size
                           160:100 gives its two parts different lengths
  log-variance-error       the error of the estimated log innovation variance
  log-variance-error-ends  the same, using the frequencies 0 and 1/2 too
  cepstrum-error           the error of a cepstral coefficient, at lag 1. The
                           size 100:3 means 100 values and lag 3"""
EXAMPLES = """\
  wold table davis-jones
  wold table davis-jones --sizes 50,100 --probabilities 0.95,0.99
  wold table log-variance-error --sizes 16 --plot law.png"""

# What each statistic calls its arguments.
_SIZES = {
    "davis-jones": ("n",),
    "split-sample": ("n_spectrum", "n_variance"),
    "log-variance-error": ("n",),
    "log-variance-error-ends": ("n",),
    "cepstrum-error": ("n", "lag"),
}


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "statistic",
        metavar="STATISTIC",
        type=lambda text: text.replace("_", "-"),
        choices=_SIZES,
        help="one of those above",
    )
    parser.add_argument(
        "--sizes",
        metavar="N,...",
        type=_sizes,
        default="16,32,64,128,256,512,1024",
        help="lengths of series (default: %(default)s)",
    )
    parser.add_argument(
        "--probabilities",
        metavar="P,...",
        type=lambda text: list(dict.fromkeys(map(options.probability, text.split(",")))),
        default="0.01,0.05,0.1,0.5,0.9,0.95,0.99",
        help="of the lower tail (default: %(default)s)",
    )
    parser.add_argument(
        "--method",
        metavar="NAME",
        choices=TABLE_METHODS,
        default="exact",
        help="%(choices)s (default: %(default)s)",
    )
    options.add_output(parser, "the first size's distribution against its approximations")


def run(args: argparse.Namespace) -> Report:
    sizes = [_complete(size, args.statistic) for size in args.sizes]
    statistic = args.statistic.replace("-", "_")
    try:
        laws = [_law(statistic, size) for size in sizes]
    except ValueError as error:
        raise UsageError(f"in --sizes, {error}") from None
    points = wold.distributions.table(statistic, sizes, args.probabilities, args.method)
    columns = dict(zip(_SIZES[args.statistic], map(list, zip(*sizes, strict=True)), strict=True))
    columns |= zip(map(repr, args.probabilities), points.T, strict=True)
    if args.plot and len(sizes) > 1:
        remark(f"the plot is of the first size, {sizes[0][0]}; --sizes picks another")
    title = f"Percentage points of {args.statistic} ({args.method}), by lower-tail probability"
    return Report(tables.to_frame(columns, "polars", None), laws[0].plot, title=title)


def _sizes(text: str) -> list[tuple[int, ...]]:
    sizes = [size.strip() for size in text.split(",")]
    if not all(re.fullmatch(r"\d{1,18}(:\d{1,18})?", size) for size in sizes):
        raise options.refuse(text, "whole numbers, such as 50,100")
    return [tuple(map(int, size.split(":"))) for size in sizes]


def _complete(size: tuple[int, ...], statistic: str) -> tuple[int, ...]:
    count = len(_SIZES[statistic])
    if len(size) > count:
        raise UsageError(f"{statistic} takes plain lengths in --sizes, not {size[0]}:{size[1]}")
    return (*size, 1 if statistic == "cepstrum-error" else size[0])[:count]


def _law(statistic: str, size: tuple[int, ...]) -> "GammaSum":
    if statistic == "log_variance_error_ends":
        return wold.distributions.log_variance_error(size[0], ends=True)
    law: GammaSum = getattr(wold.distributions, statistic)(*size)
    return law
