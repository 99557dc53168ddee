"""The options that say how to read a file. Imports nothing heavy, so that --help is quick."""

import argparse
import codecs
import shlex
from dataclasses import asdict, dataclass, fields
from typing import Any, NoReturn, Self, cast

from wold._base.errors import ArgumentError
from wold._cli.messages import UsageError
from wold._cli.reading.formats import FORMAT_NAMES
from wold._panel.time.steps import read_step

_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " "}
_DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}


@dataclass(frozen=True)
class Options:
    """The input options. None leaves the choice to what the file shows."""

    file: str | None
    sheet: str | None
    column: list[str]
    id: list[str]
    time: str | None
    value: str | None
    exog: list[str]
    every: str | None
    aggregate: str | None
    absent: str | None
    by_row: bool
    row_order: bool
    missing: list[str]
    bad_as_missing: bool
    date_order: str | None  # "dmy", "mdy" or "ymd"
    decimal: str | None  # "." or ","
    separator: str | None  # " " is any run of blanks
    encoding: str | None
    header: bool | None
    skip: int | None
    skip_footer: int | None

    @classmethod
    def of(cls, args: argparse.Namespace) -> Self:
        """Take the options from a parsed command line."""
        given = {field.name: getattr(args, field.name, None) for field in fields(cls)}
        lists = {name: list(dict.fromkeys(given[name] or [])) for name in ("id", "exog")}
        return cls(**cast(dict[str, Any], given | lists))

    def with_more(self, typed: str) -> Self:
        """Return these options followed by others, as they would be typed."""
        parser = _QuietParser()
        add_input_options(parser)
        args = parser.parse_args(shlex.split(typed), argparse.Namespace(**asdict(self)))
        args.file = self.file
        return self.of(args)

    def __post_init__(self) -> None:
        if self.by_row and (self.time or self.value):
            raise UsageError(
                "--by-row takes the values from along each row, so leave out --time and --value"
            )
        if self.by_row and self.exog:
            raise UsageError("--exog names columns beside the values, so it does not suit --by-row")
        if self.row_order and self.resampling:
            raise UsageError(
                f"--{next(iter(self.resampling))} needs the time stamps, which --row-order ignores"
            )
        if self.column and self.value:
            raise UsageError("--column and --value both pick the values; give one of them")
        if self.id and len(self.column) > 1 and not self.by_row:
            raise UsageError("with --id, one column holds the values; name it with --value")
        named = [
            name for name in (*self.id, *self.exog, self.time, *dict.fromkeys(self.picked)) if name
        ]
        if not self.by_row and len(set(named)) < len(named):
            twice = max(named, key=named.count)
            raise UsageError(f"column {twice!r} is given two roles; give it one")

    @property
    def picked(self) -> list[str]:
        """The columns of values that were asked for."""
        return [self.value] if self.value else self.column

    @property
    def resampling(self) -> dict[str, Any]:
        """The arguments of `Panel` that turn rows into regular series."""
        given = {"every": self.every, "aggregate": self.aggregate, "absent": self.absent}
        return {name: value for name, value in given.items() if value not in (None, "gap")}


class _QuietParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(message)


def add_input_options(parser: argparse.ArgumentParser, *, regressors: bool = False) -> None:
    """Add FILE and the options that `read_panel` takes, with --exog for a model that has them."""
    parser.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help=f"CSV, TSV, text with blanks between values, {FORMAT_NAMES}; "
        "- or nothing for standard input",
    )
    add = parser.add_argument_group(
        "input",
        "By default each column of numbers is a series, and a column of dates is their time. "
        "Columns go by name, in any letter case, or by number from 1.",
    ).add_argument
    add(
        "--sheet",
        metavar="NAME",
        help="in a workbook, the sheet, by name or number (default: the first with a table)",
    )
    add(
        "--column",
        action="append",
        default=[],
        metavar="NAME",
        help="read only this series; repeat for several",
    )
    add(
        "--id",
        action="append",
        metavar="NAME",
        help="in a long file, the column that names each row's series; repeat for several",
    )
    add("--time", metavar="NAME", help="the column of dates or step numbers")
    add("--value", metavar="NAME", help="in a long file, the column of values")
    if regressors:
        add(
            "--exog",
            action="append",
            metavar="NAME",
            help="a column that is a regressor; repeat for several. Its future goes in the rows "
            "after the last value, whose value is empty",
        )
    add("--by-row", action="store_true", help="each row is a series, after its name if it has one")
    add(
        "--row-order",
        action="store_true",
        help="ignore time stamps, and take the rows as even steps, oldest first",
    )
    add(
        "--missing",
        action="append",
        default=[],
        metavar="TEXT",
        help="a value that means missing, such as -999; repeat for several "
        "(empty cells, NA, NaN, null and the like always do)",
    )
    add(
        "--bad-as-missing",
        action="store_true",
        help="treat cells that are not numbers, such as ?0.2, as missing",
    )

    add = parser.add_argument_group(
        "from rows to series", "For order lines, events, and stamps that repeat or are uneven."
    ).add_argument
    add(
        "--every",
        type=_step,
        metavar="STEP",
        help="the step, such as 30s, 5m, 1h, 1d, 1w, 1mo, 1q or 1y (default: the stamps' own)",
    )
    add(
        "--aggregate",
        choices=("sum", "mean", "last"),
        metavar="HOW",
        help="sum, mean or last, for the rows that share a stamp or a step",
    )
    add(
        "--absent",
        choices=("gap", "zero"),
        metavar="WHAT",
        help="what a step with no row is: gap (the default), or zero, as for days with no sale",
    )

    group = parser.add_argument_group(
        "spelling of the input", "These are detected. Give one when a message asks for it."
    )
    orders = group.add_mutually_exclusive_group()
    for flag, order, meaning in (
        ("--day-first", "dmy", "1 February 2003"),
        ("--month-first", "mdy", "2 January 2003"),
        ("--year-first", "ymd", "3 February 2001"),
    ):
        orders.add_argument(
            flag,
            dest="date_order",
            action="store_const",
            const=order,
            help=f"01/02/03 is {meaning}",
        )
    add = group.add_argument
    add("--decimal", type=_decimal_mark, metavar="MARK", help="point (1,234.5) or comma (1.234,5)")
    add(
        "--separator",
        type=_separator,
        metavar="SEP",
        help="comma, semicolon, tab, space or any one character",
    )
    add("--encoding", type=_encoding, metavar="NAME", help="such as utf-8, cp1252 or gbk")
    add(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether the table's first row holds names",
    )
    add("--skip", type=_line_count, metavar="N", help="the table starts after N lines")
    add(
        "--skip-footer",
        type=_line_count,
        metavar="N",
        help="leave out the last N lines that are not blank",
    )


def _step(text: str) -> str:
    try:
        read_step(text)
    except ArgumentError as error:
        raise argparse.ArgumentTypeError(error.problem) from None
    return text


def _decimal_mark(text: str) -> str:
    if text.lower() not in _DECIMAL_MARKS:
        raise argparse.ArgumentTypeError(f"must be point or comma, not {text!r}")
    return _DECIMAL_MARKS[text.lower()]


def _separator(text: str) -> str:
    separator = _SEPARATORS.get(text.lower(), text)
    if len(separator) != 1 or not separator.isascii() or separator in '"\r\n\0':
        raise argparse.ArgumentTypeError(
            f"must be comma, semicolon, tab, space or one ASCII character, not {text!r}"
        )
    return separator


def _encoding(text: str) -> str:
    try:
        "".encode(text)  # unlike lookup, this refuses codecs such as base64
    except (LookupError, ValueError):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a known encoding; try utf-8, utf-16 or cp1252"
        ) from None
    return codecs.lookup(text).name


def _line_count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"must be a number of lines, not {text!r}")
    return int(text)
