"""Saving, loading and pickling fits."""

import datetime
import errno
import json
import os
import pickle
import struct
import zlib

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from support.dense import draw, with_gaps

from wold import FitWarning, Panel, Status, auto_arima, fit_arima, load

X = np.array([draw([0.6], [0.3], d=seed % 2, n=90, seed=seed) for seed in range(3)])
EXOG = pd.DataFrame(np.random.default_rng(0).standard_normal((90, 2)), columns=["price", "heat"])
DAYS = pd.date_range("2024-01-01", periods=90, tz="Europe/Paris")
FITTERS = {
    "single": lambda: fit_arima(X[0], (1, 0, 1)),
    "batch of one": lambda: fit_arima(X[:1], (0, 1, 0)),
    "whittle": lambda: fit_arima(X[::2], (1, 0, 1), method="whittle"),
    "lists of lags": lambda: fit_arima(X, ([1, 4], 1, [2])),
    "seasonal": lambda: fit_arima(X, (1, 0, 0), seasonal_order=(0, 1, 1, 4), exog=EXOG),
    "updated": lambda: fit_arima(X, (1, 1, 1)).update(with_gaps(X.T[:3], [2]).T),
    "automatic": lambda: auto_arima(X, period=4),
    "one of automatic": lambda: auto_arima(X, period=4)[1],
    "seasons": lambda: fit_arima(X, (1, 0, 0), seasonal_order=[(0, 1, 1, 7), (2, 0, 0, 4)]),
    "list of one season": lambda: fit_arima(X[0], (1, 0, 0), seasonal_order=[(0, 1, 1, 4)]),
    "list of no season": lambda: fit_arima(X, (1, 0, 0), seasonal_order=[]),
    "automatic seasons": lambda: auto_arima(X, period=(4, 1, 7)),
    "sliced": lambda: fit_arima(X, (2, 0, 1))[::-2],
    "constant": lambda: fit_arima(np.ones(20), (1, 0, 0)),
    "dated": lambda: fit_arima(Panel(X, time=DAYS), (1, 0, 0))[1:],
    "floats": lambda: fit_arima(Panel(X, time=np.arange(90) / 12), (1, 0, 0)),
    "empty": lambda: fit_arima(X[:0], (1, 0, 0)),
}


@pytest.fixture
def path(tmp_path):
    """A file that holds a fit."""
    FITTERS["single"]().save(tmp_path / "fit.wold")
    return tmp_path / "fit.wold"


@pytest.mark.parametrize("route", ["file", "pickle"])
@pytest.mark.parametrize("kind", FITTERS)
def test_a_fit_comes_back_identical(kind, route, path):
    fit = FITTERS[kind]()
    fit.save(str(path))
    back = load(path) if route == "file" else pickle.loads(pickle.dumps(fit))
    assert (repr(back), back.summary()) == (repr(fit), fit.summary())
    for field in "cov", "sar", "sma", "seasonal_order":
        assert_array_equal(getattr(back, field), getattr(fit, field), strict=True)
    exog = EXOG[:5] if kind == "seasonal" else None
    new = np.ones((len(fit), 5))
    for ours, theirs in (back, fit), (back.update(new, exog=exog), fit.update(new, exog=exog)):
        actual, expected = ours.forecast(5, exog=exog), theirs.forecast(5, exog=exog)
        for field in "mean", "stderr", "origin", "status", "time":
            assert_array_equal(getattr(actual, field), getattr(expected, field))


@pytest.mark.parametrize("gaps", [[], [40]], ids=["no gaps", "one gap"])
@pytest.mark.parametrize("order", [(2, 0, 1), (5, 2, 5), None], ids=str)
def test_a_series_takes_under_a_kilobyte(order, gaps, path):
    x = np.array([draw([0.6], [0.3], d=1, n=90, seed=seed) for seed in range(20)])
    x[0, gaps] = np.nan
    (fit_arima(x, order, search="quick") if order else auto_arima(x)).save(path)
    assert path.stat().st_size < 1000 * len(x)


def test_every_truncation_and_every_damaged_byte_is_noticed(path):
    content = path.read_bytes()
    for i, byte in enumerate(content):
        path.write_bytes(content[:i])
        with pytest.raises(ValueError, match="truncated" if i else "empty"):
            load(path)
        path.write_bytes(content[:i] + bytes([byte ^ 0x10]) + content[i + 1 :])
        with pytest.raises(ValueError, match=r"damaged|not a fit|newer"):
            load(path)


@pytest.mark.parametrize("content", [b"a,b\n1,2\n", pickle.dumps([1]), b"\x89PNG\r\n\x1a\n"])
def test_a_foreign_file_is_refused(path, content):
    path.write_bytes(content)
    with pytest.raises(ValueError, match=r"fit\.wold is not a fit"):
        load(path)


def test_a_newer_file_is_refused(path):
    content = path.read_bytes()
    path.write_bytes(content[:8] + struct.pack("<I", 3) + content[12:])
    with pytest.raises(ValueError, match=r"version 3.*newer wold"):
        load(path)


def test_a_failed_save_leaves_the_old_file_alone(path, monkeypatch):
    def full_disk(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = path.read_bytes()
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match=r"No space.*fit\.wold"):
        FITTERS["automatic"]().save(path)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"nowhere.fit\.wold"):
        FITTERS["single"]().save(tmp_path / "nowhere" / "fit.wold")


NAMES = {
    "text": ["", 'é "\n\0', "\ud800"],
    "numbers": [2**70, -1.5, float("inf")],
    "NumPy integers": np.arange(3),
    "mixed": [None, ("a", (1, 2)), "1"],
    "dates": [datetime.date(2020, 1, day) for day in (1, 2, 3)],
    "stamps": pd.date_range("2020", periods=3, tz="Europe/Paris"),
    "nanoseconds": pd.date_range("2020", periods=3, freq="ns"),
    "NumPy dates": list(np.arange(3).astype("datetime64[D]")),
}


@pytest.mark.parametrize("names", NAMES.values(), ids=NAMES)
def test_odd_names_survive(names, path):
    fit = fit_arima(Panel(X, names=names), (1, 0, 0))
    fit.save(path)
    assert load(path).names == fit.names
    assert load(path).sel(fit.names[1]).loglik == fit.loglik[1]


def test_a_name_that_cannot_be_saved_is_refused(path):
    with pytest.raises(TypeError, match="cannot be saved"):
        fit_arima(Panel(X[:1], names=[frozenset()]), (1, 0, 0)).save(path)


def test_failed_series_stay_failed(path):
    with pytest.warns(FitWarning):
        auto_arima([X[0], np.empty(0)], period=4).save(path)
    assert load(path).forecast(1).status.tolist() == [Status.OK, Status.TOO_SHORT]


@pytest.mark.parametrize(
    ("clock", "column", "value"),
    [
        (["object", None], None, 0),
        (["int64", "UTC"], None, 0),
        (["datetime64[D]", "Europe/Paris"], None, 0),
        (["datetime64[ns]", "Europe/Nowhere"], None, 0),
        (["datetime64[ns]", "../UTC"], None, 0),
        (["datetime64[ns]", 5], None, 0),
        (["float64", None], None, 0),
        (None, None, 0),
        *((..., column, value) for column, value in [(0, 9), (0, -1), (0, 2), (1, 2), (3, 0)]),
        *((..., column, value) for column, value in [(3, -1), (4, 34), (5, -1), (5, 2**62)]),
    ],
)
def test_impossible_stamps_are_refused_despite_a_right_checksum(path, clock, column, value):
    FITTERS["dated"]().save(path)
    content = path.read_bytes()[:-4]
    end = 20 + struct.unpack_from("<Q", content, 12)[0]
    header, data = json.loads(content[20:end]), bytearray(content[end:])

    def write():
        text = json.dumps(header).encode()
        body = content[:12] + struct.pack("<Q", len(text)) + text + data
        path.write_bytes(body + struct.pack("<I", zlib.crc32(body)))

    write()
    assert len(load(path)) == 2
    if column is None:
        header["clock"] = clock
    else:
        struct.pack_into("<q", data, len(data) - 8 * (2 + 6 - column), value)  # 2 fingerprints
    write()
    with pytest.raises(ValueError, match="damaged"):
        load(path)
