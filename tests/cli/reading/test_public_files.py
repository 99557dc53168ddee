"""Public data as it is published, against a reading by the csv module."""

import csv
import re

import numpy as np
import pytest
from support.shared_data import SHARED, m4, needs_shared

import wold

pytestmark = needs_shared


def files(*folders):
    paths = sorted(path for folder in folders for path in (SHARED / "data" / folder).glob("*"))
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


def last_column(path):
    with path.open(newline="") as file:
        rows = csv.reader(file, delimiter=";" if "minimum" in path.name else ",")
        cells = [row[-1] for row in rows if row]
    return [float(cell) for cell in cells if re.fullmatch(r"-?[\d.]+(e-?\d+)?", cell)]


@files("m4")
def test_m4_is_refused_with_advice_that_works(read, refusal, path):
    assert "give --by-row" in refusal(path)
    panel, expected = read(path, "--by-row").panel, m4(path.stem)
    assert panel.names == tuple(expected)
    assert np.diff(panel.offsets).tolist() == list(map(len, expected.values()))
    np.testing.assert_array_equal(panel.values, np.concatenate(list(expected.values())))


@files("multivariate", "box_jenkins", "messy_csv")
def test_every_value_is_read_and_fits(read, refusal, path):
    options = ""
    if "minimum" in path.name:
        message = refusal(path)
        assert "line 567, column 2" in message
        options = re.search(r"give (--\S+)", message)[1]
    values = read(path, options).panel[-1]
    np.testing.assert_array_equal(values[~np.isnan(values)], last_column(path))
    assert np.isfinite(wold.fit_arima(values, (1, 0, 0)).loglik)


@files("nab")
def test_server_metrics_are_dated_at_once_or_by_the_first_advice(command, path):
    line = "forecast --steps 1 --order 1,0,0"
    outcome = command(line, str(path))
    if outcome.code:
        advice = re.search(r"pass ((--\w+ \w+ ?)+)", outcome.err)[1]
        outcome = command(f"{line} {advice}", str(path))
    last = np.datetime64(path.read_text().splitlines()[-1].partition(",")[0])
    ahead = np.datetime64(outcome.table["time"][0]) - last
    assert np.timedelta64(0) < ahead <= np.timedelta64(1, "h")
    assert min(last_column(path)) <= outcome.table["mean"][0] <= max(last_column(path))


def test_the_time_is_put_together_from_its_parts(read):
    reading = read(SHARED / "data" / "messy_csv" / "pollution.csv")
    assert reading.panel.names == ("pm2.5", "DEWP", "TEMP", "PRES", "Iws", "Is", "Ir")
    assert reading.stamps[::43823] == ["2010-01-01T00:00", "2014-12-31T23:00"]
