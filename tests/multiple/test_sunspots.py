"""The worked example runs, and prints what the manual says."""

import runpy
import sys
from pathlib import Path

import pytest
from support.shared_data import SHARED, needs_shared

ROOT = Path(__file__).resolve().parents[2]


@needs_shared
@pytest.mark.parametrize("file", ["daily_area.txt", "monthly_area_derived.csv"])
def test_example_prints_the_manuals_figures(file, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["sunspots.py", str(SHARED / "data" / "sunspots" / file)])
    runpy.run_path(str(ROOT / "examples" / "sunspots.py"), run_name="__main__")
    tests = capsys.readouterr().out.split("\n\n")[-1]
    assert tests.count("psi^2") == 3
    assert tests in (ROOT / "docs" / "multiple.md").read_text(encoding="utf-8")
