"""From a long CSV file to a Panel, against polars reading the same file. The aim is within 2x.

The files are 200 MB; set WOLD_BENCH_MEGABYTES=1000 for a gigabyte.
"""

import argparse
import os

import numpy as np
import pytest

from wold._cli.reading import add_input_options, read_panel

pl = pytest.importorskip("polars")

MEGABYTES = int(os.environ.get("WOLD_BENCH_MEGABYTES", "200"))
LENGTH = 1000
BYTES_PER_ROW = {"steps, by series": 22, "dates, by series": 29, "hours, by time": 38}


@pytest.fixture(scope="module", params=BYTES_PER_ROW)
def long_file(request, tmp_path_factory):
    count = MEGABYTES * 10**6 // (BYTES_PER_ROW[request.param] * LENGTH)
    rows = np.arange(count * LENGTH)
    series, step = np.divmod(rows, LENGTH)
    if request.param.endswith("by time"):
        step, series = np.divmod(rows, count)
    time = {
        "steps": lambda: step,
        "dates": lambda: np.datetime64("2020-01-01") + step,
        "hours": lambda: np.datetime64("2020-01-01", "us") + step * np.timedelta64(1, "h"),
    }[request.param.partition(",")[0]]()
    values = np.random.default_rng(0).normal(size=rows.size).round(6)
    frame = pl.DataFrame({"id": series, "time": time, "value": values})
    path = tmp_path_factory.mktemp("long") / "long.csv"
    frame = frame.with_columns(id="s" + pl.col("id").cast(pl.String))
    frame.write_csv(path, datetime_format="%Y-%m-%d %H:%M:%S")
    del frame
    yield f"read {MEGABYTES} MB of long CSV: {request.param}", path, count
    path.unlink()


def test_wold(race, long_file):
    job, path, count = long_file
    parser = argparse.ArgumentParser()
    add_input_options(parser)
    args = parser.parse_args([str(path), "--id", "id", "--time", "time", "--value", "value"])
    panel = race(job, "wold", lambda: read_panel(args), rounds=3)
    assert (len(panel), panel.values.size) == (count, count * LENGTH)


def test_polars(race, long_file):
    job, path, count = long_file
    frame = race(job, "polars", lambda: pl.read_csv(path), peer=True, rounds=3)
    assert frame.height == count * LENGTH
