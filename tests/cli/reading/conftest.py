import argparse
import shlex
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

import wold
from wold._cli.messages import UserError
from wold._cli.reading import add_input_options, read_panel


class Reading(NamedTuple):
    panel: wold.Panel
    remarks: str

    @property
    def series(self):
        """The values by name, with None for what is missing."""
        names = self.panel.names or range(len(self.panel))
        return {
            name: [None if np.isnan(value) else value for value in values.tolist()]
            for name, values in zip(names, self.panel, strict=True)
        }

    @property
    def stamps(self):
        """The first series' stamps as text, to the minute."""
        time = self.panel.time[: self.panel.offsets[1]]
        return [str(stamp)[:16] for stamp in time]


@pytest.fixture
def read(tmp_path, capsys):
    """Read text, bytes or a path, with options as they would be typed."""
    pytest.importorskip("polars")
    pytest.importorskip("charset_normalizer")
    parser = argparse.ArgumentParser()
    add_input_options(parser, regressors=True)

    def run(content, options=""):
        path = content
        if not isinstance(content, Path):
            path = tmp_path / "data.csv"
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*missing time stamp")
            panel = read_panel(parser.parse_args([str(path), *shlex.split(options)]))
        return Reading(panel, capsys.readouterr().err)

    return run


@pytest.fixture
def refusal(read, capsys):
    """Return the one line with which the input is refused."""

    def run(content, options=""):
        with pytest.raises(UserError) as caught:
            read(content, options)
        assert capsys.readouterr().err == ""
        assert "\n" not in str(caught.value)
        return str(caught.value)

    return run
