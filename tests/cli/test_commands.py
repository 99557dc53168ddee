"""Each command gives what the library gives, or what a plain computation does."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import wold

pl = pytest.importorskip("polars")

NOISE = np.random.default_rng(0).standard_normal(60)


@pytest.fixture
def mixed(write_csv):
    """Write a good series among awkward ones."""
    steps = np.arange(60)
    columns = {
        "short": np.where(steps < 1, NOISE, np.nan),
        "good": NOISE,
        "gappy": np.where((steps == 20) | (steps == 21), np.nan, NOISE),
        "flat": np.full(60, 2.5),
    }
    write_csv("mixed.csv", columns)
    return columns


@pytest.mark.parametrize(
    ("options", "arguments"),
    [
        ("--order 2,0,1", {"order": (2, 0, 1)}),
        ("--order (1,0,0) --no-mean", {"order": (1, 0, 0), "include_mean": False}),
        ("--order 0,1,1 --mean --workers 2", {"order": (0, 1, 1), "include_mean": True}),
        ("--order [1,12],0,[2] --workers -1", {"order": ([1, 12], 0, [2])}),
        (
            "--order 1,0,0 --seasonal 0,1,1,12",
            {"order": (1, 0, 0), "seasonal_order": (0, 1, 1, 12)},
        ),
        ("--seasonal 1,0,0 --period 12", {"order": (0, 0, 0), "seasonal_order": (1, 0, 0, 12)}),
        (
            "--order 1,0,0 --seasonal 0,1,1,12 --seasonal 1,0,0,3",
            {"order": (1, 0, 0), "seasonal_order": [(0, 1, 1, 12), (1, 0, 0, 3)]},
        ),
        (
            "--seasonal 1,0,0 --seasonal 0,0,1 --period 3,12",
            {"order": (0, 0, 0), "seasonal_order": [(1, 0, 0, 3), (0, 0, 1, 12)]},
        ),
        (
            "--seasonal 1,0,0,12 --seasonal 0,0,1,12",
            {"order": (0, 0, 0), "seasonal_order": (0, 0, 1, 12)},
        ),
        ("--period 3,12", {"period": (3, 12)}),
        ("", {"period": 12}),
        ("--period 1", {}),
        ("--period 12 --criterion bic", {"period": 12, "criterion": "bic"}),
    ],
)
def test_fit_pipes_to_frame_to_the_last_bit(command, sales, options, arguments):
    fit = (wold.fit_arima if "order" in arguments else wold.auto_arima)(sales, **arguments)
    outcome = command(f"fit sales.csv {options}")
    assert outcome.code == 0
    assert outcome.table.equals(fit.to_frame(backend="polars"))


def test_forecast_of_an_autoregression_is_its_formula(command, sales):
    fit = command("fit sales.csv --order 1,0,0").table.row(1, named=True)
    table = command("forecast sales.csv --order 1,0,0 --steps 3 --level 80%").table
    assert table["series"].to_list() == ["north"] * 3 + ["south"] * 3
    assert table["time"].to_list() == ["2023-01-01", "2023-02-01", "2023-03-01"] * 2
    steps = np.arange(1, 4)
    mean = fit["mean"] + fit["ar1"] ** steps * (sales[1][-1] - fit["mean"])
    stderr = np.sqrt(fit["sigma2"] * np.cumsum(fit["ar1"] ** (2 * steps - 2)))
    assert_allclose(table["mean"][3:], mean)
    assert_allclose(table["upper"][3:], stats.norm.ppf(0.9, mean, stderr))


@pytest.mark.parametrize(
    "options", ["--order 1,1,1", "--criterion bic --column south", "--period 3,12 --criterion aic"]
)
def test_a_saved_fit_forecasts_as_its_data_do(command, sales, options):
    assert command(f"fit sales.csv {options} --save fit.wold").code == 0
    Path("fit.wold").rename("disguised.csv")
    from_data = command(f"forecast sales.csv --steps 5 {options}")
    assert command("forecast disguised.csv --steps 5") == (0, from_data.out, "")


def test_a_lone_fit_saved_in_python_forecasts(command):
    fit = wold.fit_arima(NOISE, (1, 0, 0))
    fit.save("fit.wold")
    assert_array_equal(command("forecast fit.wold --steps 2").table["mean"], fit.forecast(2).mean)


def test_a_bad_series_keeps_its_row(command, mixed):
    outcome = command("fit mixed.csv --order 1,0,0 --save fit.wold")
    assert outcome.code == 0
    assert outcome.table["status"].to_list() == ["TOO_SHORT", "OK", "OK", "CONSTANT"]
    assert outcome.table["ar1"].is_nan().to_list() == [True, False, False, False]
    assert "1 TOO_SHORT (first: 'short')" in outcome.err
    for source in "mixed.csv --order 1,0,0", "fit.wold":
        forecast = command(f"forecast {source} --steps 1")
        assert forecast.code == 0
        assert forecast.table["status"].equals(outcome.table["status"])
        assert forecast.err.count("TOO_SHORT") == 1


@pytest.mark.parametrize("line", ["fit", "forecast --steps 2"])
def test_no_result_at_all_is_a_failure(command, sales, line):
    outcome = command(f"{line} sales.csv --order 0,0,0 --seasonal 0,1,0,200 --save fit.wold")
    assert outcome.code == 1
    assert set(outcome.table["status"]) == {"TOO_SHORT"}
    assert outcome.err.endswith("wold: error: no series has a result\n")
    assert not Path("fit.wold").exists()


@pytest.mark.parametrize(
    "line", ["fit --order 1,0,0", "forecast --steps 2 --order 1,0,0", "describe"]
)
def test_a_lone_series_with_no_result_is_one_line(command, write_csv, line):
    write_csv("one.csv", {"level": [1.5]})
    command(f"{line} one.csv").refused(1, "'level'", "TOO_SHORT")


@pytest.mark.parametrize("line", ["fit", "forecast --steps 2", "describe", "var"])
def test_bad_stamps_name_the_series_the_stamp_and_the_way_out(command, write_csv, line):
    days = np.datetime64("2020-01-01") + np.insert(np.arange(59), 10, 9)
    write_csv("twice.csv", {"day": days, "level": NOISE})
    outcome = command(f"{line} twice.csv")
    outcome.refused(1, "'level'", "2020-01-10", "--row-order")
    assert "=" not in outcome.err
    assert command(f"{line} twice.csv --row-order").code == 0


def test_describe_agrees_with_plain_formulas(command, sales):
    row = command("describe sales.csv --lags 2").table.row(0, named=True)
    x = sales[0] - sales[0].mean()
    r1, r2 = x[1:] @ x[:-1] / (x @ x), x[2:] @ x[:-2] / (x @ x)
    power = np.abs(np.fft.rfft(x)[1:-1]) ** 2
    expected = {
        "nobs": 96,
        "gaps": 0,
        "mean": sales[0].mean(),
        "mean_stderr": wold.estimate_mean(sales[0]).stderr,
        "variance": x.var(),
        "acf1": r1,
        "acf2": r2,
        "pacf1": r1,
        "pacf2": (r2 - r1**2) / (1 - r1**2),
        "innovation_variance": wold.innovation_variance(sales[0]).value,
        "predictability": 1 - row["innovation_variance"] / x.var(),
        "whiteness_statistic": np.log(power.mean()) - np.log(power).mean(),
        "whiteness_pvalue": wold.white_noise_test(sales[0]).pvalue,
    }
    assert (row.pop("series"), row.pop("status")) == ("north", "OK")
    assert row == pytest.approx(expected, rel=1e-9, abs=0)


def test_describe_gives_what_gaps_allow(command, mixed):
    outcome = command("describe mixed.csv")
    assert outcome.code == 0
    assert outcome.table["status"].to_list() == ["TOO_SHORT", "OK", "MISSING", "CONSTANT"]
    row = outcome.table.row(2, named=True)
    assert (row["nobs"], row["gaps"]) == (58, 2)
    assert row["mean"] == pytest.approx(np.nanmean(mixed["gappy"]))
    assert row["acf1"] == pytest.approx(wold.acf(mixed["gappy"], 1)[1])
    assert np.isnan([row["predictability"], row["whiteness_pvalue"]]).all()
    assert "'gappy' (MISSING)" in outcome.err
    assert command("describe mixed.csv --column gappy").code == 0


def test_var_is_least_squares(command, sales):
    x = np.array(list(sales))
    design = np.column_stack([x.T[:-1], np.ones(95)])
    coefficients = np.linalg.lstsq(design, x.T[1:], rcond=None)[0]
    table = command("var sales.csv --lags 1").table
    assert table["parameter"][1] == "ar1[north,south]"
    assert_allclose(table["estimate"][:4], coefficients[:2].T.ravel())
    forecast = command("var sales.csv --lags 1 --steps 1").table
    assert_allclose(forecast["mean"], np.append(x[:, -1], 1) @ coefficients)
    assert forecast["time"].to_list() == ["2023-01-01"] * 2


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--lags 1,12", lambda x: wold.fit_var(x, [1, 12])),
        ("--lags [12]", lambda x: wold.fit_var(x, [12])),
        ("", lambda x: wold.auto_var(x, 10)),
        ("--max-lag 4 --criterion bic", lambda x: wold.auto_var(x, 4, criterion="bic")),
    ],
)
def test_var_takes_lists_of_lags_or_chooses(command, sales, options, expected):
    table = command(f"var sales.csv {options}").table
    assert table.equals(expected(sales).to_frame(backend="polars"))


def test_var_considers_fewer_lags_for_short_series(command, write_csv):
    write_csv("short.csv", {"a": NOISE[:12], "b": NOISE[12:24]})
    assert command("var short.csv").code == 0


def test_table_matches_a_closed_form(command):
    # Five values have two ordinates, and the statistic is -log(1 - U^2) / 2 for a uniform U.
    table = command("table davis-jones --sizes 5 --probabilities 0.5,95%").table
    assert table.columns == ["n", "0.5", "0.95"]
    assert_allclose(table.row(0), [5, *-np.log(1 - np.array([0.5, 0.95]) ** 2) / 2])


@pytest.mark.parametrize(
    ("statistic", "text", "sizes"),
    [
        ("split-sample", "40,64:40", [(40, 40), (64, 40)]),
        ("cepstrum_error", "40,64:3", [(40, 1), (64, 3)]),
        ("log-variance-error-ends", "40", [(40,)]),
    ],
)
def test_table_takes_sizes_and_methods(command, statistic, text, sizes):
    table = command(f"table {statistic} --sizes {text} --probabilities 0.1 --method pearson").table
    assert table.drop("0.1").rows() == sizes
    expected = wold.distributions.table(statistic.replace("-", "_"), sizes, [0.1], "pearson")
    assert_array_equal(table["0.1"], expected[:, 0])


def test_bad_stamps_in_a_long_file_stop_only_their_series(command, write_csv):
    days = np.datetime64("2020-01-01") + np.append(np.arange(59), 58)
    write_csv("long.csv", {"shop": ["a"] * 30 + ["b"] * 30, "day": days, "sold": NOISE})
    outcome = command("forecast long.csv --id shop --time day --value sold --steps 1")
    assert outcome.code == 0
    rows = outcome.table.select("series", "time", "status").rows()
    assert rows == [("a", "2020-01-31", "OK"), ("b", None, "BAD_TIME")]
    assert all(words in outcome.err for words in ("'b'", "2020-02-28", "pass --row-order"))
    assert "Panel" not in outcome.err
