"""The command line's grammar and its help."""

import argparse
import difflib
import sys
from typing import Any, NoReturn

import wold
from wold._cli.commands import backtest, describe, fit, forecast, outliers, table, var
from wold._cli.messages import UsageError
from wold._cli.reading.formats import FORMAT_NAMES

_COMMANDS = {
    "forecast": forecast,
    "backtest": backtest,
    "fit": fit,
    "outliers": outliers,
    "describe": describe,
    "var": var,
    "table": table,
}

_DESCRIPTION = f"""\
Forecasts, ARIMA fits and plots for the time series in a file.

FILE is CSV, TSV, plain text, {FORMAT_NAMES}, or - for standard input.
Each numeric column is a series, and a column of dates gives the times. Other
layouts take --id, --time and --value (a row per observation), or --by-row."""

_EPILOG = """\
examples:
  wold forecast sales.csv --steps 12 --plot forecast.png
  wold backtest sales.csv --steps 6 --output scores.csv
  wold fit sales.csv --order 2,0,1
  wold describe sales.csv

The first finds the seasons, prints 12 forecasts and draws them. The second
shows how well such forecasts would have done. For all the options of a command,
run wold COMMAND --help.

exit codes:
  0  done, even if some series have no result: see the status column
  1  a file or its data cannot be used, or no series has a result
  2  a mistake in the command line"""


class _Formatter(argparse.RawDescriptionHelpFormatter):
    """Keeps the lines of a text that has several, and wraps any other."""

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        kind = argparse.RawDescriptionHelpFormatter if "\n" in text else argparse.HelpFormatter
        return kind._fill_text(self, text, width, indent)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings, allow_abbrev=False, formatter_class=_Formatter)

    def error(self, message: str) -> NoReturn:
        message = message.removeprefix("argument ").replace(": must be", " must be", 1)
        raise UsageError(f"{message}; see {self.prog} --help")


class _Version(argparse.Action):
    """argparse's own action would look the version up on every run."""

    def __call__(self, parser: argparse.ArgumentParser, *given: Any, **more: Any) -> NoReturn:
        print(f"wold {wold.__version__}")
        parser.exit()


def parse(argv: list[str]) -> argparse.Namespace:
    """Return the options, with the command's function as `run`."""
    parser = _Parser(prog="wold", description=_DESCRIPTION, epilog=_EPILOG)
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", dest="command")
    for name, module in _COMMANDS.items():
        command = commands.add_parser(
            name,
            prog=f"wold {name}",
            usage=f"wold {name} {module.USAGE} [options]",
            help=module.SUMMARY,
            description=module.DESCRIPTION,
            epilog=f"examples:\n{module.EXAMPLES}",
        )
        module.add_options(command)
        command.set_defaults(run=module.run)

    if not argv:
        parser.print_help(sys.stderr)
        parser.exit(2)
    if argv[0] not in (*_COMMANDS, "-h", "--help", "--version"):
        guess = _nearest(argv[0], list(_COMMANDS))
        parser.error(f"start with a command ({', '.join(_COMMANDS)}), not {argv[0]!r}{guess}")
    args, unknown = parser.parse_known_args(argv)
    if unknown:
        _refuse_unknown(commands.choices[args.command], unknown)
    return args


def _refuse_unknown(command: argparse.ArgumentParser, words: list[str]) -> NoReturn:
    for word in words:
        if word.startswith("-") and word != "-":
            option = word.partition("=")[0]
            guess = _nearest(option, list(command._option_string_actions))
            command.error(f"there is no option {option}{guess}")
    command.error(f"{words[0]!r} is one argument too many (a list takes commas, and no spaces)")


def _nearest(word: str, known: list[str]) -> str:
    matches = difflib.get_close_matches(word, known, 1, 0.7)
    return f" (did you mean {matches[0]}?)" if matches else ""
