"""Files, pipes and terminals."""

import csv
import datetime as dt
import io
import json
import os
import sys
from pathlib import Path

import numpy as np
import pytest

import wold
from wold._cli import terminal, writing

pl = pytest.importorskip("polars")

FORMULAS = ["=1+1", "+a", "-b", "@c", "\tx", "\ry", " =2"]
NOISE = np.random.default_rng(0).standard_normal((300, 30))


def save_fit(names):
    """A saved fit carries any names past the reader."""
    wold.fit_arima(wold.Panel(NOISE[: len(names)] - 9, names=names), (0, 0, 0)).save("fit.wold")


def strict_json(path):
    return json.loads(Path(path).read_bytes(), parse_constant=pytest.fail)


def test_every_format_holds_the_same_table(command, sales):
    line = "fit sales.csv --order 1,0,1"
    piped = command(line)
    for name in "a.csv", "a.JSON", "a.parquet":
        assert command(f"{line} --output {name}")[:2] == (0, "")
    assert Path("a.csv").read_text() == piped.out
    assert strict_json("a.JSON") == piped.table.to_dicts()
    assert pl.read_parquet("a.parquet").equals(piped.table)
    assert sorted(os.listdir()) == ["a.JSON", "a.csv", "a.parquet", "sales.csv"]


def test_json_has_null_and_csv_keeps_what_is_not_finite(command):
    table = pl.DataFrame({"x": [np.nan, np.inf, -np.inf, 5e-324]})
    writing.write_file(table, "a.json")
    writing.write_file(table, "a.csv")
    assert [row["x"] for row in strict_json("a.json")] == [None, None, None, 5e-324]
    assert Path("a.csv").read_text().split() == ["x", "NaN", "inf", "-inf", "5e-324"]


@pytest.mark.parametrize("height", [0, 7])
def test_a_table_written_in_parts_is_whole(command, monkeypatch, height):
    monkeypatch.setattr(writing, "_CELLS_AT_A_TIME", 6)
    table = pl.DataFrame({"series": ["a\nb"] * 7, "x": range(7)}).head(height)
    writing.write_file(table, "a.json")
    writing.write_file(table, "a.csv")
    assert strict_json("a.json") == table.to_dicts()
    assert Path("a.csv").read_text() == table.write_csv()


def test_names_stay_text_in_a_spreadsheet_and_numbers_stay_numbers(command):
    names = [*FORMULAS, "a-b", 'c,"d"']
    save_fit(names)
    rows = list(csv.DictReader(io.StringIO(command("forecast fit.wold --steps 1").out, newline="")))
    assert [row["series"] for row in rows] == ["'" + name for name in FORMULAS] + names[-2:]
    assert all(float(row["mean"]) < 0 for row in rows)
    command("forecast fit.wold --steps 1 --output a.json")
    command("forecast fit.wold --steps 1 --output a.parquet")
    assert [row["series"] for row in strict_json("a.json")] == names
    assert pl.read_parquet("a.parquet")["series"].to_list() == names


def test_headings_and_categories_stay_text_and_numeric_names_stay_numbers(command):
    kinds = pl.Series(["@a"], dtype=pl.Categorical)
    writing.write_file(pl.DataFrame({"series": [-3], "=b": [-1.5], "kind": kinds}), "a.csv")
    assert Path("a.csv").read_text() == "series,'=b,kind\n-3,-1.5,'@a\n"


@pytest.mark.parametrize("names", [[("a", 1), ("b", 2)], ["a", 2]])
def test_names_that_no_column_type_holds_become_text(command, names):
    save_fit(names)
    assert command("forecast fit.wold --steps 1").table["series"].to_list() == list(map(str, names))


@pytest.mark.parametrize(
    ("stamp", "text"),
    [
        (dt.date(2024, 3, 1), "2024-03-01"),
        (dt.datetime(2024, 3, 1), "2024-03-01"),
        (dt.datetime(2024, 3, 1, 6), "2024-03-01T06:00:00"),
        (dt.datetime(2024, 3, 1, microsecond=250_000), "2024-03-01T00:00:00.250"),
        (dt.datetime(2024, 3, 1, tzinfo=dt.UTC), "2024-03-01T00:00:00+00:00"),
        (dt.timedelta(minutes=90), "PT1H30M"),
    ],
)
def test_stamps_are_iso_8601(stamp, text):
    table = pl.DataFrame({"time": [stamp, None]})
    assert writing.with_times_as_text(table)["time"].to_list() == [text, None]


@pytest.mark.parametrize(
    ("option", "path"), [("--output", "a.csv"), ("--plot", "a.svg"), ("--save", "a.wold")]
)
def test_a_failed_write_leaves_the_old_file(command, sales, monkeypatch, option, path):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    pytest.importorskip("matplotlib")
    Path(path).write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    outcome = command(f"forecast sales.csv --column north --steps 1 --order 1,0,0 {option} {path}")
    assert (outcome.code, outcome.err) == (1, f"wold: error: {path}: No space left on device\n")
    assert Path(path).read_text() == "old"
    assert sorted(os.listdir()) == [path, "sales.csv"]


def test_only_a_terminal_gets_a_progress_bar(command, on_terminal, sales):
    assert command("fit sales.csv --order 1,0,0").err == ""
    shown = on_terminal("fit sales.csv --order 1,0,0")
    assert "2/2 series" in shown.err
    assert "2/2 series" not in shown.out


def test_a_terminal_can_ask_for_csv(command, on_terminal, sales):
    assert on_terminal("describe sales.csv --output -").out == command("describe sales.csv").out


def test_a_wide_table_wraps_and_loses_no_column(command, on_terminal, sales):
    table = command("describe sales.csv --lags 20").table
    text = on_terminal("describe sales.csv --lags 20").out
    assert max(map(len, text.splitlines())) <= 80
    shown = {}
    for block in text.split("\n\n"):
        headings, north, _ = map(str.split, block.splitlines())
        assert (headings[0], north[0]) == ("series", "north")
        shown |= zip(headings, north, strict=True)
    assert list(shown) == table.columns
    numbers = list(map(float, list(shown.values())[2:]))
    assert numbers == pytest.approx(table.row(0)[2:], rel=1e-3)


def test_a_long_table_shows_its_ends_and_says_so(on_terminal):
    save_fit([f"s{i}" for i in range(300)])
    lines = on_terminal("forecast fit.wold --steps 10").out.splitlines()
    assert len(lines) < 30
    assert lines[-3].split()[:2] == ["s299", "10"]
    assert lines[-1].startswith("20 of 3,000 rows")


def test_one_series_gets_a_line_for_each_figure(on_terminal, sales):
    fit = wold.fit_arima(sales, (1, 0, 0))[0]
    assert on_terminal("fit sales.csv --column north --order 1,0,0").out == f"{fit.summary()}\n"
    assert on_terminal("describe sales.csv --column north").out.split()[:2] == ["series", "north"]


@pytest.mark.parametrize("line", ["fit", "fit --column 1", "describe", "forecast --steps 1", "var"])
def test_names_cannot_control_a_terminal(on_terminal, line):
    pl.DataFrame({"a\x1b[2J\x9b\u202eb": NOISE[0], "c\x07d": NOISE[1]}).write_parquet("x.parquet")
    outcome = on_terminal(f"{line} x.parquet")
    assert r"a\x1b[2J\x9b\u202eb" in outcome.out
    assert outcome.out.replace("\n", "").isprintable()


def test_wide_letters_line_up():
    table = pl.DataFrame({"series": ["東京", "e\u0301"], "n": [1, 2]})
    assert terminal.render(table).splitlines() == ["series  n", "東京    1", "e\u0301       2"]


def test_a_terminal_that_lacks_a_letter_gets_its_code(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "latin-1"))
    assert terminal.render(pl.DataFrame({"series": ["é東"], "n": [1]})).endswith("é\\u6771  1")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("forecast sales.csv --column north --steps 3 --level 0.8", "80% interval"),
        ("forecast fit.wold --steps 3", "95% interval"),
        ("fit sales.csv --order 1,0,0 --column south", "ARIMA(1,0,0)"),
        ("describe sales.csv --column south", "Correlogram"),
        ("describe sales.csv --column north --plot-kind spectrum", "frequency"),
        ("describe sales.csv --column north --plot-kind horizon", "steps ahead"),
        ("var sales.csv --lags 1 --steps 3", "Forecast"),
        ("var sales.csv --lags 1", "Residuals of VAR(1)"),
        ("table davis-jones --sizes 32", "davis_jones(32)"),
    ],
)
def test_each_command_plots_beside_its_table(command, sales, line, words):
    pytest.importorskip("matplotlib")
    save_fit(["a"])
    assert command(f"{line} --plot a.svg") == command(line.partition("--plot-kind")[0])
    assert words in Path("a.svg").read_text(encoding="utf-8")
