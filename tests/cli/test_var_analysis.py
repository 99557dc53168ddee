"""wold var gives what the library does: a trend, gaps, responses, shares and Granger's tests."""

from pathlib import Path

import numpy as np
import pytest

import wold


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("", lambda fit: fit.to_frame(backend="polars")),
        (
            "--impulse-response 3 --level 80%",
            lambda fit: fit.impulse_response(3).to_frame(0.8, backend="polars"),
        ),
        (
            "--variance-decomposition 3",
            lambda fit: fit.variance_decomposition(3).to_frame(backend="polars"),
        ),
    ],
)
def test_tables(command, sales, options, expected):
    table = command(f"var sales.csv --lags 2 --trend linear {options}").table
    assert table.equals(expected(wold.fit_var(sales, 2, trend="linear")))


def test_granger_tests_every_pair(command, sales):
    table, fit = command("var sales.csv --lags 2 --granger").table, wold.fit_var(sales, 2)
    assert table.select("cause", "effect", "pvalue").rows() == [
        ("north", "south", fit.granger_test(0, 1).pvalue),
        ("south", "north", fit.granger_test(1, 0).pvalue),
    ]


def test_a_terminal_shows_pvalues(on_terminal, sales):
    headings = ["parameter", "estimate", "stderr", "pvalue", "lower", "upper"]
    assert headings in map(str.split, on_terminal("var sales.csv --lags 1").out.splitlines())


def test_gaps_are_counted_and_limit_the_orders_considered(command, write_csv):
    x = wold.Arima(ar=[0.7]).simulate((2, 400), rng=0)
    x[0, 4:-1:5] = np.nan
    write_csv("gaps.csv", {"a": x[0], "b": x[1]})
    outcome = command("var gaps.csv --criterion bic")
    assert "gaps leave 158 of 399 times out" in outcome.err
    assert outcome.table["estimate"].to_list() == wold.fit_var(x, 1).params.tolist()


def test_the_plot_of_responses(command, sales):
    pytest.importorskip("matplotlib")
    assert command("var sales.csv --lags 1 --impulse-response 4 --plot r.svg").code == 0
    assert "north → south" in Path("r.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("options", "code", "words"),
    [
        ("--granger --steps 2", 2, "only one of"),
        ("--granger --lags 0", 1, "no lags"),
        ("--granger --lags 1 --column north", 1, "two series"),
    ],
)
def test_mistakes(command, sales, options, code, words):
    command(f"var sales.csv {options}").refused(code, words)
