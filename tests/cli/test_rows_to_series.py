"""Several ids, order lines and regressors, from the file to the table of results."""

import re
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest

WHITE_NOISE = "--order 0,0,0"


def days(count):
    return [date(2024, 1, 1) + timedelta(k) for k in range(count)]


@pytest.fixture
def two_ids(write_csv):
    levels = {("East", "007"): 10, ("East", "=1"): 20, ("West", "007"): 30, ("West", "=1"): 40}
    rows = [
        {"region": region, "item": item, "day": day, "sold": level + (-1) ** k}
        for k, day in enumerate(days(12))
        for (region, item), level in levels.items()
    ]
    write_csv("two.csv", rows)


@pytest.mark.parametrize("ids", ["--id region --id item", "--id region,item"])
@pytest.mark.parametrize(
    "line", [f"forecast --steps 1 {WHITE_NOISE}", f"fit {WHITE_NOISE}", "describe"]
)
def test_results_have_each_id_column(command, two_ids, line, ids):
    table = command(f"{line} two.csv {ids}").table
    assert table.select("region", "item").rows() == [
        ("East", "007"),
        ("East", "'=1"),
        ("West", "007"),
        ("West", "'=1"),
    ]
    np.testing.assert_allclose(table["mean"], [10, 20, 30, 40])


def test_a_saved_fit_keeps_its_id_columns(command, two_ids):
    direct = command(
        f"forecast two.csv --id region --id item --steps 1 {WHITE_NOISE} --save f.wold"
    )
    assert command("forecast f.wold --steps 1").out == direct.out


@pytest.mark.parametrize("given", ["", "--id item"])
def test_the_ids_that_are_lacking_are_named(command, two_ids, given):
    line = f"forecast two.csv --steps 1 {WHITE_NOISE} {given}"
    outcome = command(line)
    outcome.refused(1, "--id region", "--id item")
    assert "--row-order" not in outcome.err
    assert len(command(f"{line} {outcome.err.partition('; give ')[2]}").table) == 4


def test_order_lines_are_added_up_by_the_first_advice(command, write_csv):
    rng = np.random.default_rng(0)
    when, quantity = np.sort(rng.integers(0, 70, 90)), rng.integers(1, 5, 90)
    product = rng.choice(["desk", "lamp"], 90)
    stamps = np.datetime64("2024-01-01") + when
    write_csv("o.csv", {"order": range(1000, 1090), "date": stamps, "item": product, "n": quantity})

    line = f"forecast o.csv --steps 1 {WHITE_NOISE}"
    advice = re.search(r"give (--value n --every .*?) to ", command(f"{line} --id item").err)[1]
    table = command(f"{line} --id item {advice}").table
    for name, mean in table.select("series", "mean").rows():
        own = product == name
        assert mean == pytest.approx(quantity[own].sum() / (when.max() - when[own].min() + 1))

    weekly = command(f"{line} --every 1w --aggregate sum").table
    assert weekly.select("series", "time").rows() == [("n", "2024-03-11")]
    assert weekly["mean"][0] == pytest.approx(quantity.sum() / 10)


def test_a_series_in_each_row_takes_a_step_too(command):
    header = ",".join(map(str, days(28)))
    Path("rows.csv").write_text(f"shop,{header}\nnorth{',1,2,3,4' * 7}\n")
    line = f"forecast rows.csv --by-row --every 1w --aggregate sum --steps 1 {WHITE_NOISE}"
    assert command(line).table.select("time", "mean").row(0) == ("2024-01-29", pytest.approx(17.5))


@pytest.mark.parametrize(
    ("options", "code", "words"),
    [
        ("--every fortnight", 2, "such as 30s"),
        ("--aggregate max", 2, "sum"),
        ("--every 1d --row-order", 2, "--row-order ignores"),
        ("--absent zero", 1, "--absent needs time stamps"),
        ("--exog b --by-row", 2, "--by-row"),
        ("--exog b --column b", 2, "two roles"),
    ],
)
def test_mistakes(command, options, code, words):
    Path("plain.csv").write_text("a,b\n1.5,2\n3,7\n2,4\n")
    command(f"fit plain.csv {options}").refused(code, words)


@pytest.fixture
def priced():
    """Forty days of sales that follow a price and a promotion, and three days to come."""
    rng = np.random.default_rng(1)
    price, promotion = rng.uniform(5, 9, 43).round(2), rng.random(43) < 0.4
    expected = 100 - 4 * price + 15 * promotion
    sold = np.where(np.arange(43) < 40, expected + rng.normal(0, 0.01, 43), np.nan)
    return {"day": days(43), "sold": sold, "price": price, "promotion": promotion}, expected[40:]


@pytest.mark.parametrize("model", [WHITE_NOISE, ""])
@pytest.mark.parametrize("form", ["dated", "newest first", "undated"])
def test_the_future_of_regressors_is_in_the_empty_rows(command, write_csv, priced, form, model):
    columns, expected = priced
    if form == "undated":
        del columns["day"]
    write_csv("p.csv", {k: v[::-1] if form == "newest first" else v for k, v in columns.items()})
    table = command(f"forecast p.csv --exog price --exog promotion --steps 2 {model}").table
    assert table["series"].to_list() == ["sold", "sold"]
    np.testing.assert_allclose(table["mean"], expected[:2], atol=0.1)


def test_each_series_of_a_wide_file_has_the_regressors(command, write_csv, priced):
    columns, _ = priced
    write_csv("p.csv", columns | {"double": 2 * columns["sold"]})
    table = command(f"fit p.csv --exog price,promotion {WHITE_NOISE}").table
    assert table["series"].to_list() == ["sold", "double"]
    np.testing.assert_allclose(table["price"], [-4, -8], atol=0.01)


@pytest.mark.parametrize("model", ["--lags 1", ""])
def test_a_joint_model_shares_the_regressors(command, write_csv, priced, model):
    columns, expected = priced
    other = columns["sold"] / 2 + np.random.default_rng(2).normal(0, 0.01, 43)
    write_csv("p.csv", columns | {"other": other})
    table = command(f"var p.csv --exog price,promotion --steps 3 {model}").table
    np.testing.assert_allclose(table["mean"], [*expected, *expected / 2], atol=0.1)


def test_a_series_with_no_future_does_not_stop_the_others(command, write_csv, priced):
    columns, expected = priced
    rows = {name: [*column, *column[:40]] for name, column in columns.items()}
    rows["promotion"] = list(map(int, rows["promotion"]))
    write_csv("p.csv", rows | {"shop": ["a"] * 43 + ["b"] * 40})
    outcome = command(f"forecast p.csv --id shop --exog price,promotion --steps 3 {WHITE_NOISE}")
    np.testing.assert_allclose(outcome.table["mean"], [*expected, *[np.nan] * 3], atol=0.1)
    assert "'price' is known for 0 of the 3 steps after the last value of series 'b'" in outcome.err


def test_regressors_that_cannot_be_used_are_named(command, write_csv, priced):
    write_csv("p.csv", priced[0] | {"sky": ["sun", "rain"] * 21 + ["sun"]})
    line = f"forecast p.csv --column sold {WHITE_NOISE}"
    command(f"{line} --exog sky --steps 1").refused(1, "'sky' is not numeric", "line 2", "'sun'")
    command(f"{line} --exog price --steps 5").refused(1, "'price'", "3 of the 5", "--steps 3")
