import io
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

import wold
from wold._cli import main


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def table(self):
        import polars  # noqa: PLC0415 (an extra)

        return polars.read_csv(io.StringIO(self.out), infer_schema_length=None)

    def refused(self, code, *words):
        """Assert that the command said one line, with these words, and nothing else."""
        assert (self.code, self.out) == (code, "")
        assert self.err.startswith("wold: error: ")
        assert self.err.count("\n") == 1
        for word in words:
            assert word in self.err


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Run the command in this process, in an empty folder. Words split at blanks."""
    pytest.importorskip("polars")
    monkeypatch.chdir(tmp_path)

    def run(line, *more):
        code = main([*line.split(), *more])
        return Outcome(code, *capsys.readouterr())

    return run


@pytest.fixture
def on_terminal(command, monkeypatch):
    """The same, as if standard output and standard error were 80 columns of a terminal."""
    monkeypatch.setenv("COLUMNS", "80")

    def run(line, *more):
        with monkeypatch.context() as patch:
            patch.setattr(sys.stdout, "isatty", lambda: True)
            patch.setattr(sys.stderr, "isatty", lambda: True)
            return command(line, *more)

    return run


@pytest.fixture
def spawn(command):
    """Start ``python -m wold``, with pipes unless told otherwise."""

    def start(line, env=None, **streams):
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        argv = [sys.executable, "-m", "wold", *line.split()]
        return subprocess.Popen(argv, env=os.environ | (env or {}), **pipes | streams)

    return start


@pytest.fixture
def write_csv(command):
    """Write columns to a file, with NaN as an empty cell."""
    polars = pytest.importorskip("polars")

    def write(name, columns):
        Path(name).write_bytes(polars.DataFrame(columns).fill_nan(None).write_csv().encode())

    return write


@pytest.fixture
def sales(write_csv):
    """Write sales.csv, with eight years of months, and return its series."""
    months = np.arange("2015-01", "2023-01", dtype="datetime64[M]").astype("datetime64[D]")
    season = 10 * np.sin(np.arange(96) * np.pi / 6)
    x = wold.Arima(ar=[0.5], mean=100, sigma2=9).simulate((2, 96), rng=0) + season
    write_csv("sales.csv", {"month": months, "north": x[0], "south": x[1]})
    return wold.Panel(x, names=["north", "south"])
