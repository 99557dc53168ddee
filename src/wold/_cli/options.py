"""The options that several commands take, and the forms of their values."""

import argparse
import json
import re
from collections.abc import Callable
from typing import Any

from wold._base import limits
from wold._cli.destinations import PLOT_FORMATS, TABLE_FORMATS, listed


def add_output(parser: argparse.ArgumentParser, plot: str) -> "argparse._ArgumentGroup":
    """Add --output and --plot, which draws what `plot` says."""
    group = parser.add_argument_group("output")
    group.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help=f"write the table to a {listed(TABLE_FORMATS)} file; "
        "without it, a terminal gets a readable table and a pipe gets CSV",
    )
    group.add_argument("--plot", metavar="FILE", help=f"draw {plot}, as {listed(PLOT_FORMATS)}")
    return group


def add_horizon(parser: argparse.ArgumentParser, *, required: bool) -> None:
    group = parser.add_argument_group("forecast")
    group.add_argument(
        "--steps",
        metavar="N",
        type=whole_number(1),
        required=required,
        help="how many steps ahead to forecast" + (" (required)" if required else ""),
    )
    group.add_argument(
        "--level",
        metavar="P",
        type=probability,
        default=0.95,
        help="the coverage of the intervals (default: 0.95)",
    )


def add_workers(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--workers",
        metavar="N",
        type=lambda text: -1 if text == "-1" else whole_number(1, limits.WORKERS)(text),
        default=-1,
        help="threads to compute with; the results do not depend on it (default: -1, every core)",
    )


def refuse(text: str, form: str) -> argparse.ArgumentTypeError:
    return argparse.ArgumentTypeError(f"must be {form}, but is {text!r}")


def whole_number(least: int, most: int | None = None) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not re.fullmatch(r"\s*\d{1,18}\s*", text) or int(text) < least:
            raise refuse(text, f"a whole number, at least {least}")
        if most is not None and int(text) > most:
            raise refuse(text, f"at most {most:,}")
        return int(text)

    return read


def probability(text: str) -> float:
    """Read 0.95 or 95%."""
    try:
        number = float(f"{text[:-1]}e-2" if text.endswith("%") else text)
    except ValueError:
        number = 0
    if not 0 < number < 1:
        hint = f"{number / 100:g}" if 1 < number < 100 else "0.95"
        raise refuse(text, f"between 0 and 1, such as {hint}")
    return number


def numbers_and_lists(text: str) -> list[Any]:
    """Read the likes of 2,0,1 and ([1,22],0,0). Anything else gives an empty list."""
    entry = r"(?:\d{1,18}|\[\d{1,18}(?:,\d{1,18})*\])"
    bare = re.sub(r"\s*([][,])\s*", r"\1", text.strip("() "))
    if not re.fullmatch(rf"{entry}(?:,{entry})*", bare, re.ASCII):
        return []
    return list(json.loads("[" + re.sub(r"\b0+(?=\d)", "", bare) + "]"))
