"""A long frame becomes a Panel in about the time that polars takes to read it from CSV."""

import numpy as np
import pytest

import wold

pl = pytest.importorskip("polars")

SERIES, LENGTH = 3000, 1000


@pytest.mark.filterwarnings("ignore:.* missing time stamps")
@pytest.mark.parametrize("arrangement", ["by id", "by time", "by id with holes", "shuffled"])
def test_from_long(race, arrangement, tmp_path):
    rng, rows = np.random.default_rng(0), np.arange(SERIES * LENGTH)
    if arrangement == "by time":
        rows = rows.reshape(SERIES, LENGTH).T.ravel()
    elif arrangement == "by id with holes":
        rows = rows[rng.random(rows.size) > 0.01]
    elif arrangement == "shuffled":
        rows = rng.permutation(rows)
    ids = pl.Series([f"series_{i}" for i in range(SERIES)]).gather(rows // LENGTH)
    days = np.datetime64("2020-01-01") + rows % LENGTH
    path = tmp_path / "long.csv"
    pl.DataFrame({"id": ids, "day": days, "y": rng.normal(size=rows.size)}).write_csv(path)

    job = f"3 million long rows, {arrangement}"
    frame = race(
        job,
        "polars",
        lambda: pl.read_csv(path, schema_overrides={"day": pl.Date}),
        peer=True,
        rounds=3,
    )
    panel = race(job, "wold", lambda: wold.Panel.from_long(frame, id="id", time="day", value="y"))
    assert np.count_nonzero(~np.isnan(panel.values)) == rows.size
