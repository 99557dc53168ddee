"""What `forecast` and `fit` choose, `backtest`, `outliers`, and plots of every series."""

import re
from pathlib import Path

import numpy as np
import pytest

import wold

pl = pytest.importorskip("polars")

NOISE = np.random.default_rng(0).standard_normal(120)


@pytest.mark.parametrize(
    ("options", "period", "said"),
    [
        ("", None, "the period 12 for 2 series"),
        ("--period 1", 1, "no season for 2 series"),
        ("--period 4,12.5", (4, 12.5), "the periods 4 and 12.5 for 2 series"),
    ],
)
def test_forecast_combines_models_and_says_so(command, sales, options, period, said):
    panel = wold.Panel(sales, time=np.arange("2015-01", "2023-01", dtype="datetime64[M]"))
    expected = wold.auto_forecast(panel, 3, period=period).to_frame(0.8, backend="polars")
    outcome = command(f"forecast sales.csv --steps 3 --level 0.8 {options}")
    assert outcome.table.drop("time").equals(expected.drop("time"))
    assert (
        outcome.table.columns == command("forecast sales.csv --steps 1 --order 1,0,0").table.columns
    )
    assert outcome.err == f"wold: combined several ARIMA models, with {said}\n"


@pytest.mark.parametrize("options", ["--criterion aicc", "--save fit.wold"])
def test_forecast_can_be_of_a_single_fit(command, sales, options):
    fit = wold.auto_arima(sales[0], period=12)
    outcome = command(f"forecast sales.csv --steps 3 --column north {options}")
    assert outcome.table["mean"].to_list() == fit.forecast(3).mean.tolist()
    assert "period 12 from the time stamps" in outcome.err
    assert outcome.err.endswith(f"chose {fit.summary().partition(' by')[0]}\n")


@pytest.mark.parametrize(
    ("step", "period", "said"),
    [
        ("1h", 24, "daily period 24"),
        ("1d", 7, "weekly period 7"),
        ("1w", 52, "yearly period 52"),
        ("3mo", 4, "yearly period 4"),
        ("15m", 1, "needs two cycles, or 192 values"),
        ("1y", 1, "wold: chose"),
        ("7h", 1, "wold: chose"),
    ],
)
def test_fit_takes_the_period_from_the_stamps(command, write_csv, step, period, said):
    start = pl.datetime(2000, 1, 1)
    end = start.dt.offset_by(re.sub(r"\d+", lambda n: str(119 * int(n[0])), step))
    write_csv("x.csv", {"time": pl.datetime_range(start, end, step, eager=True), "level": NOISE})
    outcome = command("fit x.csv")
    assert said in outcome.err.splitlines()[0]
    assert outcome.out == command(f"fit x.csv --period {period}").out
    assert ("D" in outcome.table.columns) == (period > 1)


def test_series_with_different_steps_get_no_season(command, write_csv):
    days = np.datetime64("2020-01-01") + np.r_[np.arange(60), 7 * np.arange(60)]
    write_csv("x.csv", {"id": np.repeat(["a", "b"], 60), "day": days, "y": NOISE})
    assert "different steps" in command("fit x.csv --id id --time day --value y").err


def test_backtest_scores_what_forecast_would_give(command, sales):
    def by_ar1(history, steps):
        return wold.fit_arima(history, (1, 0, 0)).forecast(steps)

    settings = {"windows": 3, "stride": 2, "level": 0.8}
    for options, expected in [
        ("--period 12", wold.backtest(sales, 4, period=12, **settings)),
        ("--order 1,0,0", wold.backtest(sales, 4, by_ar1, **settings)),
    ]:
        line = f"backtest sales.csv --steps 4 --windows 3 --stride 2 --level 0.8 {options}"
        outcome = command(line)
        assert outcome.table.equals(expected.to_frame(backend="polars"))
        assert f"mean MASE is {expected.mase.mean():.3g}" in outcome.err
        assert f"lower in {sum(expected.mase < expected.naive_mase)} of 2 series" in outcome.err
    command("backtest sales.csv --steps 200 --column north").refused(1, "TOO_SHORT")


@pytest.mark.parametrize("options", ["", "--order 0,0,0"])
def test_backtest_knows_the_regressors_ahead(command, write_csv, options):
    price = np.random.default_rng(1).normal(0, 10, 120)
    write_csv("x.csv", {"sold": NOISE + 3 * price, "price": price})
    assert command(f"backtest x.csv --steps 4 --exog price {options}").table["mase"][0] < 0.1


def test_outliers_are_dated(command, write_csv, on_terminal):
    days = np.datetime64("2024-01-01") + np.arange(120)
    write_csv("x.csv", {"day": days, "calm": NOISE, "odd": NOISE + 9 * (np.arange(120) == 31)})
    outcome = command("outliers x.csv")
    assert outcome.table["series", "time", "kind"].rows() == [("odd", "2024-02-01", "spike")]
    assert outcome.err == "wold: found 1 spike and 0 shifts in 2 series: 2 OK\n"
    none = command("outliers x.csv --column calm")
    assert (none.code, none.out) == (0, "series,position,time,kind,value,expected,score\n")
    assert on_terminal("outliers x.csv --column calm").code == 0


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("fit sales.csv --period 12.5", "must be whole for a single model"),
        ("forecast sales.csv --steps 1 --period 1.5", "--period"),
        ("forecast sales.csv --steps 1 --mean", "need --order"),
        ("outliers sales.csv --period 2,3,4,5,6,7,8", "at most 6 seasons"),
        ("backtest sales.csv --steps 1 --windows 0", "--windows"),
    ],
)
def test_mistakes(command, sales, line, words):
    command(line).refused(2, words)


@pytest.mark.parametrize(
    "line", ["forecast --steps 2", "backtest --steps 2 --windows 1", "outliers", "fit", "describe"]
)
def test_a_pdf_holds_every_series(command, monkeypatch, line):
    figures = pytest.importorskip("matplotlib.figure")
    np.save("x.npy", NOISE[:98].reshape(7, 14))
    titles, save = [], figures.Figure.savefig

    def record(figure, *args, **options):
        titles.extend(ax.get_title("left") for ax in figure.axes)
        if not line.startswith("forecast"):  # rendering is slow, and once is enough
            figure.clear()
        save(figure, *args, **options)

    monkeypatch.setattr(figures.Figure, "savefig", record)
    assert command(f"{line} x.npy --by-row --plot all.pdf").code == 0
    assert re.findall(r"series (\d)", " ".join(titles)) == list("0123456")
    assert b"/Count 2" in Path("all.pdf").read_bytes()
