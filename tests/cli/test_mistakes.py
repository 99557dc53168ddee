"""A mistake gives one clear line and a non-zero exit."""

import os
import sys
from pathlib import Path

import numpy as np
import pytest

import wold
from wold._cli import series


@pytest.fixture
def no_reading(monkeypatch):
    monkeypatch.setattr(series, "read_panel", lambda args: pytest.fail("the work began"))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("forcast sales.csv", "did you mean forecast?"),
        ("sales.csv", "start with a command"),
        ("forecast sales.csv", "--steps"),
        ("forecast sales.csv --steps 0", "--steps must be a whole number, at least 1, but is '0'"),
        ("forecast sales.csv --steps 2 --level 90", "such as 0.9,"),
        ("forecast sales.csv --steps 2 --level nan", "--level"),
        ("fit sales.csv --ordr=1,0,0", "did you mean --order?"),
        ("fit sales.csv other.csv", "'other.csv' is one argument too many"),
        ("fit sales.csv --order 2,0", "such as 2,0,1"),
        ("fit sales.csv --order 2 0 1", "such as 2,0,1"),
        ("fit sales.csv --order 1,-1,0", "such as 2,0,1"),
        ("fit sales.csv --order 1,[1],0", "such as 2,0,1"),
        ("fit sales.csv --order 1,99,0", "d in --order must be from 0 to 20"),
        ("fit sales.csv --order [2,2],0,0", "p in --order lists a lag twice"),
        ("fit sales.csv --seasonal 0,1,1", "needs the period"),
        ("fit sales.csv --seasonal 0,1,1,1", "the period must be at least 2"),
        ("fit sales.csv --seasonal 0,9,1,12", "D in --seasonal"),
        ("fit sales.csv --seasonal 0,1,1,12 --period 4", "--period is 4"),
        ("fit sales.csv --order 1,0,0 --period 12", "add --seasonal"),
        ("fit sales.csv --order 1,0,0 --criterion bic", "--criterion"),
        ("fit sales.csv --period 12,12", "the period 12 is listed twice"),
        ("fit sales.csv --period 4,x", "--period"),
        ("fit sales.csv --period 2,3,4,5,6,7,8", "at most 6 seasons"),
        ("fit sales.csv --seasonal 0,1,1 --period 4,12", "one --seasonal for each period"),
        ("fit sales.csv --seasonal 0,1,1,12 --seasonal 1,0,0", "needs the period"),
        ("fit sales.csv --no-mean", "need --order"),
        ("fit sales.csv --workers 0", "--workers"),
        ("fit sales.csv --workers 99999", "--workers must be at most"),
        ("var sales.csv --lags 1,99999", "--lags must be at most"),
        ("var sales.csv --max-lag 99999", "--max-lag must be at most"),
        ("fit sales.csv --output a.xlsx", ".csv, .parquet or .json"),
        ("fit sales.csv --plot picture", ".png"),
        ("fit sales.csv --save a.csv", "--output writes the table"),
        ("describe sales.csv --plot-kind spectrum", "--plot FILE"),
        ("var sales.csv --lags 2 --max-lag 3", "leave out"),
        ("var sales.csv --lags x", "a list of lags"),
        ("var sales.csv --lags 0,1", "distinct lags from 1"),
        ("table student", "davis-jones"),
        ("table davis-jones --sizes 2", "in --sizes"),
        ("table davis-jones --sizes 20:3", "plain lengths"),
        ("table davis-jones --probabilities 0.5,95", "such as 0.95"),
    ],
)
def test_a_mistake_in_the_command_line(command, sales, no_reading, line, words):
    command(line).refused(2, words)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--output nowhere/a.csv", "there is no folder 'nowhere'"),
        ("--plot nowhere/a.png", "--plot"),
        ("--save nowhere/a.wold", "--save"),
        ("--output folder.csv", "it is a folder"),
        ("--output pipe.csv", "not a regular file"),
        ("--output ./sales.csv", "it is the input"),
        ("--output link.csv", "it is the input"),
        ("--save link", "it is the input"),
    ],
)
def test_destinations_are_checked_before_the_work(command, sales, no_reading, options, words):
    os.mkdir("folder.csv")
    os.mkfifo("pipe.csv")
    os.symlink("sales.csv", "link.csv")
    os.link("sales.csv", "link")
    command(f"fit sales.csv {options}").refused(1, words)


@pytest.mark.skipif(os.geteuid() == 0, reason="root may write anywhere")
def test_permissions_are_checked_before_the_work(command, sales, no_reading):
    os.mkdir("locked", 0o555)
    Path("kept.csv").touch(0o444)
    command("fit sales.csv --output locked/a.csv").refused(1, "Permission denied")
    command("fit sales.csv --output kept.csv").refused(1, "read-only")


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("fit absent.csv", 1, "absent.csv"),
        ("describe sales.csv --lags 96", 1, "--lags must be less"),
        ("var sales.csv --lags 60", 1, "too few values"),
        ("forecast sales.csv --order 1,0,0 --steps 99999999999999", 1, "fewer --steps"),
        ("fit fit.wold", 1, "is a saved fit"),
        ("forecast fit.wold --steps 1 --order 1,0,0", 2, "--order does not apply"),
        ("forecast fit.wold --steps 1 --month-first", 2, "--month-first does not apply"),
        ("forecast cut.wold --steps 1", 1, "truncated or damaged"),
        ("forecast trend.wold --steps 1", 1, "regressors"),
    ],
)
def test_input_that_does_not_suit(command, sales, line, code, words):
    wold.fit_arima(sales, (1, 0, 0)).save("fit.wold")
    wold.fit_arima(sales, (1, 0, 0), exog=np.arange(96.0)[:, None]).save("trend.wold")
    Path("cut.wold").write_bytes(Path("fit.wold").read_bytes()[:-9])
    command(line).refused(code, words)


@pytest.mark.parametrize(
    ("options", "code", "words"),
    [
        ("--by-row --time year", 2, "leave out --time"),
        ("--column v --value v", 2, "give one of them"),
        ("--id year --column v --column w", 2, "name it with --value"),
        ("--time year --value year", 2, "two roles"),
        ("--steps 99999999999999", 1, "fewer --steps"),
    ],
)
def test_no_remark_comes_before_a_mistake_in_the_options(command, options, code, words):
    Path("x.csv").write_text("A title\nyear,v,w\n2001,1,2\n2002,3,4\n2004,5,6\n")
    command(f"forecast x.csv --steps 1 --seasonal 0,1,1,12 {options}").refused(code, words)


def test_advice_on_the_layout_names_options(command):
    np.savetxt("x.csv", np.random.default_rng(0).standard_normal((3, 40)), delimiter=",")
    for line in "fit x.csv --order 2,0,2", "var x.csv --lags 1":
        outcome = command(line)
        assert outcome.code == 1
        assert "--by-row" in outcome.err
        assert "axis" not in outcome.err
        assert command(f"{line} --by-row").code == 0


@pytest.mark.parametrize(
    ("error", "code", "words"),
    [
        (MemoryError(), 1, "not enough memory"),
        (KeyboardInterrupt(), 130, "interrupted"),
        (ValueError("a\x1b[2J"), 1, r"a\x1b[2J"),
        (KeyError("oops"), 70, "internal error: KeyError('oops')"),
    ],
)
def test_whatever_stops_the_work_is_one_line(command, sales, monkeypatch, error, code, words):
    def fail(*args, **kwargs):
        raise error

    monkeypatch.setattr(wold, "fit_arima", fail)
    outcome = command("fit sales.csv --order 1,0,0")
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (code, "", 1)
    assert words in outcome.err


@pytest.mark.parametrize("package", ["polars", "matplotlib"])
def test_a_missing_extra_is_named(command, sales, no_reading, monkeypatch, package):
    monkeypatch.setitem(sys.modules, package, None)
    command("fit sales.csv --plot a.png").refused(1, package, "'cli'")


def test_closed_streams(command, sales, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", None)
        assert command("fit absent.csv") == (1, "", "")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        command("fit sales.csv").refused(1, "--output")


def test_forecasts_past_the_end_of_the_calendar(command, write_csv):
    years = np.arange("1500", "2000", 50, dtype="datetime64[Y]").astype("datetime64[D]")
    write_csv("x.csv", {"date": years, "level": np.sin(np.arange(10.0))})
    command("forecast x.csv --order 0,0,0 --steps 6000").refused(1, "fewer --steps")


def test_a_saved_fit_on_standard_input(command, sales, monkeypatch):
    wold.fit_arima(sales, (1, 0, 0)).save("fit.wold")
    with open("fit.wold", encoding="utf-8") as file:
        monkeypatch.setattr(sys, "stdin", file)
        command("forecast --steps 1").refused(1, "is a saved fit", "name")
