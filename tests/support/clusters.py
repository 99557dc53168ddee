"""A Dask cluster on this machine, panels made on it, and comparison with in-process tables."""

from contextlib import contextmanager

import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd

import wold


@contextmanager
def two_workers(memory_limit):
    """Yield a client of two single-threaded worker processes that listen on loopback only."""
    from distributed import Client, LocalCluster  # noqa: PLC0415 (not every test needs it)

    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            memory_limit=memory_limit,
            host="127.0.0.1",
            dashboard_address=None,
            # Without a dashboard the scheduler still serves HTTP, by default on a fixed port.
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def simulated_array(blocks, series, length):
    """Return a lazy array of moving averages, `series` in each block."""

    def draw(block_id):
        noise = np.random.default_rng(block_id[0]).random((series, length + 1))
        return noise[:, 1:] + 0.5 * noise[:, :-1]

    return da.map_blocks(draw, chunks=((series,) * blocks, (length,)), meta=np.empty((0, 0)))


def simulated_frame(partitions, series, length):
    """Return a lazy long frame of noise. Each partition has `length` steps of every series."""

    def draw(k):
        return pd.DataFrame(
            {
                "id": np.repeat(np.arange(series), length),
                "t": np.tile(np.arange(k * length, (k + 1) * length), series),
                "y": np.random.default_rng(k).random(series * length),
            }
        )

    return dd.from_map(draw, range(partitions), meta=draw(0)[:0])


def assert_same_rows(got, expected):
    """Check a computed table against an in-process one, in any order of series.

    Only the coefficients' standard errors may differ, by rounding: they are solved for together.
    """
    got = got.astype({"series": expected["series"].dtype, "status": object})
    got = got.sort_values("series", kind="stable", ignore_index=True)
    expected = expected.astype({"status": object})
    if "time" in got and got["time"].dtype == "Int64":
        expected = expected.astype({"time": "Int64"})
    pd.testing.assert_frame_equal(got, expected, rtol=1e-9, atol=0)
    exact = [name for name in expected if not name.endswith("_stderr")]
    pd.testing.assert_frame_equal(got[exact], expected[exact], check_exact=True)


def forecast_table(forecast, level=0.95):
    """Return what wold.dask.forecast should give."""
    names = [wold.Status(code).name for code in forecast.status]
    table = forecast.to_frame(level, backend="pandas")
    return table.assign(status=np.repeat(names, forecast.mean.shape[1]))
