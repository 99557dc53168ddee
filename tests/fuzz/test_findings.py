"""What fuzzing has found. ci/sanitize.sh covers the findings that only a sanitizer can see."""

import json
import struct
import tracemalloc
import zlib
from pathlib import Path

import numpy as np
import pytest
from support.native import build, run

import wold

HERE = Path(__file__).parent


def test_long_loops_can_be_interrupted(tmp_path):
    assert run(build(HERE / "interrupts.c", tmp_path / "interrupts")) == ""


@pytest.mark.parametrize("seasonal", [{}, {"sma": [0.1], "period": 4}])
def test_a_residual_that_overflows_is_reported(seasonal):
    with pytest.raises(ValueError, match="too large"):
        wold.Arima(mean=1.5e308, **seasonal).residuals([-1e308, 1.0, 2.0])


@pytest.fixture(scope="module")
def fit():
    x = wold.Arima(ar=[0.6], ma=[0.3]).simulate((2, 100), rng=0)
    return wold.fit_arima(x, (1, 0, 1), exog=np.sin(np.arange(100)))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("ar", 1.0), ("ar", np.nan), ("ma", np.inf), ("mean", np.nan), ("beta", np.inf)],
        *[("sigma", -1), ("regression_stderr", -1), ("regression_correlations", 1e200)],
        ("loglik", 1.7e308),
        *[("nobs", -1), ("nobs", 0), ("origin", 2**63 - 1), ("status", wold.Status.TOO_SHORT)],
    ],
)
def test_impossible_estimates_are_refused_despite_a_right_checksum(fit, name, value, tmp_path):
    arrays = fit._arrays.replace(**{name: np.full_like(getattr(fit._arrays, name), value)})
    fit._make(fit._labels, arrays, fit._settings).save(tmp_path / "fit.wold")
    with pytest.raises(ValueError, match=r"damaged.*out of place"):
        wold.load(tmp_path / "fit.wold")


def save_with_header(fit, path, changes, header_size=None):
    fit.save(path)
    content = path.read_bytes()[:-4]
    end = 20 + struct.unpack_from("<Q", content, 12)[0]
    text = json.dumps(json.loads(content[20:end]) | changes).encode()
    body = content[:12] + struct.pack("<Q", header_size or len(text)) + text + content[end:]
    path.write_bytes(body + struct.pack("<I", zlib.crc32(body)))


@pytest.mark.parametrize(
    "changes",
    [
        {"period": 12},
        {"names": ["a", {"datetime64": "2024-01-01T00:00Z"}]},
        {"names": ["a", {"nanoseconds": "now"}]},
    ],
)
def test_an_impossible_header_is_refused(fit, changes, tmp_path):
    save_with_header(fit, tmp_path / "fit.wold", changes)
    with pytest.raises(ValueError, match="damaged"):
        wold.load(tmp_path / "fit.wold")


@pytest.mark.parametrize(
    ("changes", "header_size", "size"),
    [({"series": 10**6}, None, None), ({}, 10**8, None), ({}, None, 10**8)],
    ids=["many series", "a long header", "a long tail"],
)
def test_a_false_size_is_refused_before_room_is_made(fit, changes, header_size, size, tmp_path):
    path = tmp_path / "fit.wold"
    save_with_header(fit, path, changes, header_size)
    with path.open("r+b") as file:
        file.truncate(size or path.stat().st_size)
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="damaged"):
            wold.load(path)
        assert tracemalloc.get_traced_memory()[1] < 10**6
    finally:
        tracemalloc.stop()
