"""The help and the manual say what is true."""

import re
import shlex
from pathlib import Path

import numpy as np
import pytest

import wold

PAGE = Path(__file__).resolve().parents[2] / "docs" / "command-line.md"
COMMANDS = ("fit", "forecast", "backtest", "outliers", "describe", "var", "table")


def test_every_example_runs(command, sales, write_csv, monkeypatch):
    figure = pytest.importorskip("matplotlib.figure")
    # Other tests render each kind of plot.
    monkeypatch.setattr(figure.Figure, "savefig", lambda *args, **kwargs: None)
    long = {"shop": np.repeat(["a", "b"], 96), "day": np.tile(np.arange(96), 2)}
    write_csv("long.csv", long | {"sold": sales.values})
    texts = [command(f"{name} --help").out for name in ("", *COMMANDS)]
    for text in *texts, PAGE.read_text(encoding="utf-8"):
        examples = re.findall(r"(?m)^(?:  |\$ )wold (.*)$", text)
        assert examples
        for example in examples:
            outcome = command("", *shlex.split(example))
            assert outcome.code == 0, (example, outcome.err)


def test_the_manual_shows_what_a_terminal_gets(on_terminal):
    line, shown = re.search(
        r"(?ms)^\$ wold (table .*?)\n(.*?)```", PAGE.read_text("utf-8")
    ).groups()
    assert on_terminal(line).out == shown


@pytest.mark.parametrize("name", ["", *COMMANDS])
def test_help_fits_a_narrow_plain_terminal(on_terminal, name):
    outcome = on_terminal(f"{name} --help")
    assert outcome.code == 0
    assert outcome.out.isascii()
    assert max(map(len, outcome.out.splitlines())) <= 80


def test_no_arguments_give_the_help_and_a_failure(command):
    assert command("") == (2, "", command("--help").out)


def test_version(command):
    assert command("--version") == (0, f"wold {wold.__version__}\n", "")
