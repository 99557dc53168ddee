"""wold.dask on two worker processes."""

import os
import time

import numpy as np
import pytest

import wold

pytest.importorskip("dask.dataframe")
pytest.importorskip("distributed")

import dask.dataframe as dd
import pandas as pd
import psutil
from support.clusters import (
    assert_same_rows,
    forecast_table,
    simulated_array,
    simulated_frame,
    two_workers,
)

import wold.dask

ORDER, COLUMNS = (1, 0, 1), {"id": "id", "time": "t", "value": "y"}
MEMORY_LIMIT = 450 * 10**6

pytestmark = pytest.mark.xdist_group("cluster")


@pytest.fixture(scope="module")
def cluster_client():
    with two_workers(MEMORY_LIMIT) as client:
        yield client


@pytest.fixture
def client(cluster_client):
    cluster_client.wait_for_workers(2, timeout=60)
    return cluster_client


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_the_cluster_is_two_processes_that_listen_on_loopback(client):
    workers = set(client.run(os.getpid).values())
    assert len(workers - {os.getpid()}) == 2
    sockets = [s for pid in (os.getpid(), *workers) for s in psutil.Process(pid).net_connections()]
    assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


def test_an_array_chunked_along_time(client):
    lazy = simulated_array(3, 10, 200)
    x, lazy = lazy.compute(scheduler="sync"), lazy.rechunk((30, 50))
    fit = wold.fit_arima(x, ORDER)
    assert_same_rows(wold.dask.fit_arima(lazy, ORDER).compute(), fit.to_frame())
    expected = forecast_table(wold.auto_arima(x).forecast(4))
    assert_same_rows(wold.dask.forecast(lazy, 4).compute(), expected)


@pytest.mark.filterwarnings("ignore::wold.FitWarning")
@pytest.mark.parametrize(("dtype", "stamped"), [("string", True), ("category", False)])
def test_parquet_in_and_parquet_out(client, tmp_path, dtype, stamped):
    rows = simulated_frame(12, 5, 10).compute(scheduler="sync").reset_index(drop=True)
    rows["id"] = "shop " + rows["id"].astype(str)
    rows["t"] = pd.Timestamp("2024-01-01") + pd.to_timedelta(rows["t"], "D")
    rows.loc[7, "y"] = np.inf
    dd.from_pandas(rows, 12).astype({"id": dtype}).to_parquet(tmp_path / "in")
    columns = COLUMNS if stamped else {"id": "id", "value": "y"}
    frame = dd.read_parquet(tmp_path / "in")
    wold.dask.auto_arima(frame, **columns).to_parquet(tmp_path / "fits", write_index=False)
    wold.dask.forecast(frame, 4, **columns).to_parquet(tmp_path / "ahead", write_index=False)

    fit = wold.auto_arima(wold.Panel.from_long(rows, **columns))
    expected = fit.to_frame()
    assert_same_rows(pd.read_parquet(tmp_path / "fits")[expected.columns], expected)
    assert_same_rows(pd.read_parquet(tmp_path / "ahead"), forecast_table(fit.forecast(4)))


def test_a_panel_larger_than_the_workers_memory(client):
    x, workers = simulated_array(60, 100, 20_000), client.run(os.getpid)
    assert x.nbytes > 2 * MEMORY_LIMIT
    running = client.compute(wold.dask.fit_arima(x, (1, 0, 0)))
    blocks = (block.compute(scheduler="sync") for block in x.blocks.ravel())
    expected = pd.concat([wold.fit_arima(b, (1, 0, 0)).to_frame() for b in blocks])
    assert_same_rows(running.result(), expected.reset_index(drop=True).assign(series=range(6000)))
    assert client.run(os.getpid) == workers


@pytest.mark.parametrize("form", ["array", "frame"])
def test_a_worker_killed_midway(client, tmp_path, form):
    def stall_once(data, number):
        """Log who has each piece, and hold up the first worker to get the last."""
        (tmp_path / f"{number}-{os.getpid()}").touch()
        if number == 7 and len(list(tmp_path.glob("7-*"))) == 1:
            time.sleep(120)
        return data

    def holders(number):
        return [int(path.name.partition("-")[2]) for path in tmp_path.glob(f"{number}-*")]

    if form == "array":
        source, columns = simulated_array(8, 5, 200), {}
        panel = source.compute(scheduler="sync")
        x = source.map_blocks(lambda x, block_id: stall_once(x, block_id[0]), meta=source._meta)
    else:
        source, columns = simulated_frame(8, 20, 30), COLUMNS
        panel = wold.Panel.from_long(source.compute(scheduler="sync"), **columns)
        x = source.map_partitions(
            lambda x, partition_info: stall_once(x, partition_info["number"]), meta=source._meta
        )
    workers = set(client.run(os.getpid).values())
    running = client.compute(wold.dask.fit_arima(x, ORDER, **columns))
    wait_until(lambda: holders(7) and len(holders("?")) >= 5)

    (victim,) = holders(7)
    assert victim in workers
    assert not running.done()
    psutil.Process(victim).kill()

    assert_same_rows(running.result(timeout=90), wold.fit_arima(panel, ORDER).to_frame())
    assert set(holders(7)) > {victim}
    assert not psutil.pid_exists(victim)
