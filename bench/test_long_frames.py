"""A long frame becomes a Panel in about the time that polars takes to read it from CSV."""

import numpy as np
import pytest

import wold

pl = pytest.importorskip("polars")

SERIES, LENGTH = 3000, 1000


@pytest.fixture(scope="module", params=["by id", "by time", "by id with holes", "shuffled"])
def long_file(request, tmp_path_factory):
    arrangement = request.param
    rng, rows = np.random.default_rng(0), np.arange(SERIES * LENGTH)
    if arrangement == "by time":
        rows = rows.reshape(SERIES, LENGTH).T.ravel()
    elif arrangement == "by id with holes":
        rows = rows[rng.random(rows.size) > 0.01]
    elif arrangement == "shuffled":
        rows = rng.permutation(rows)
    ids = pl.Series([f"series_{i}" for i in range(SERIES)]).gather(rows // LENGTH)
    days = np.datetime64("2020-01-01") + rows % LENGTH
    path = tmp_path_factory.mktemp("long") / "long.csv"
    pl.DataFrame({"id": ids, "day": days, "y": rng.normal(size=rows.size)}).write_csv(path)
    return f"3 million long rows, {arrangement}", path


@pytest.mark.filterwarnings("ignore:.* missing time stamps")
@pytest.mark.parametrize("contender", ["wold", "polars"])
def test_from_long(race, long_file, contender):
    job, path = long_file

    def read():
        return pl.read_csv(path, schema_overrides={"day": pl.Date})

    if contender == "polars":
        race(job, "polars", read, peer=True, rounds=2)
        return
    frame = read()
    panel = race(
        job, "wold", lambda: wold.Panel.from_long(frame, id="id", time="day", value="y"), rounds=3
    )
    assert np.count_nonzero(~np.isnan(panel.values)) == len(frame)
