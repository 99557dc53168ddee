"""What a billion observations cost on two Dask workers, from Parquet to Parquet.

Each panel is larger than the workers' memory limits together, and each result is checked against
the in-process one. docs/dask.md takes its figures from the notes in the table.
"""

import os

import numpy as np
import pytest

import wold

pytest.importorskip("dask.dataframe")
pytest.importorskip("distributed")

import dask.array as da
import dask.dataframe as dd
import pandas as pd
from support.clusters import assert_same_rows, forecast_table, two_workers

import wold.dask

pytestmark = pytest.mark.filterwarnings("ignore")

MEMORY_LIMIT = 600 * 10**6
ORDER, STEPS, LENGTH, COLUMNS = (1, 0, 1), 12, 1000, {"id": "id", "time": "t", "value": "y"}
MODEL = wold.Arima(ar=[0.6], ma=[0.3])
FILES, SERIES_PER_FILE, PIECES = 110, 2500, 5


@pytest.fixture(scope="module")
def client():
    with two_workers(MEMORY_LIMIT) as client:
        wold.dask.forecast(da.random.default_rng(0).random((8, 99), chunks=(1, 99)), 1).compute()
        yield client


def cost(race, client, job, table, folder, observations):
    """Write `table` once, and note the CPU time of the workers and of this process."""

    def cpu_seconds():
        return sum(sum(times[:2]) for times in (os.times(), *client.run(os.times).values()))

    def run():
        before = cpu_seconds()
        table.to_parquet(folder, write_index=False)
        return cpu_seconds() - before

    workers = client.run(os.getpid)
    race(
        f"Dask, {observations / 1e6:.0f} million observations in series of {LENGTH:,}: {job}",
        "wold",
        run,
        rounds=1,
        warm_up=lambda: None,
        note=lambda seconds: f"{seconds / observations * 1e9:,.0f} core-seconds per billion",
    )
    assert client.run(os.getpid) == workers, "a worker ran out of memory"
    return pd.read_parquet(folder)


@pytest.mark.parametrize(("order", "blocks"), [(ORDER, 64), (None, 4)], ids=["fixed", "auto"])
def test_array(race, client, tmp_path, order, blocks):
    block = MODEL.simulate((SERIES_PER_FILE, LENGTH), rng=0)
    np.save(path := tmp_path / "block.npy", block)
    chunks = (SERIES_PER_FILE,) * blocks, (LENGTH,)
    x = da.map_blocks(lambda block_id: np.load(path), chunks=chunks, meta=block[:0])
    assert order is None or x.nbytes > 2 * MEMORY_LIMIT

    table = wold.dask.forecast(x, STEPS, order)
    got = cost(race, client, f"array, order {order or 'chosen'}", table, tmp_path / "out", x.size)
    assert len(got) == len(x) * STEPS
    fit = wold.fit_arima(block[:50], order) if order else wold.auto_arima(block[:50])
    got["series"] -= len(x) - len(block)
    assert_same_rows(got[got["series"].between(0, 49)], forecast_table(fit.forecast(STEPS)))


def test_long_frame(race, client, tmp_path):
    """Every series has a piece in each of five files."""
    block = MODEL.simulate((SERIES_PER_FILE, LENGTH), rng=0)
    (folder := tmp_path / "in").mkdir()
    for file in range(FILES):
        group, piece = divmod(file, PIECES)
        times = np.arange(LENGTH).reshape(PIECES, -1)[piece]
        rows = {
            "id": np.repeat(group * len(block) + np.arange(len(block)), times.size),
            "t": np.tile(times, len(block)),
            "y": block[:, times].ravel(),
        }
        pd.DataFrame(rows).to_parquet(folder / f"{file}.parquet")
    observations = FILES // PIECES * block.size
    assert observations * 24 > 2 * MEMORY_LIMIT

    table = wold.dask.forecast(dd.read_parquet(folder), STEPS, ORDER, **COLUMNS)
    got = cost(race, client, f"long frame, order {ORDER}", table, tmp_path / "out", observations)
    fit = wold.fit_arima(wold.Panel(block, time=np.arange(LENGTH)), ORDER)
    expected = pd.concat([forecast_table(fit.forecast(STEPS))] * (FILES // PIECES))
    expected["series"] = np.arange(len(expected)) // STEPS
    assert_same_rows(got, expected.reset_index(drop=True))
