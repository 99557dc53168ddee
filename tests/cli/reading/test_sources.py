import gzip
import io
import os
import subprocess
import sys
import threading
from datetime import date
from pathlib import Path

import numpy as np
import pytest

TEXT = "a,b\n1.5,2\n3,4\n"
SERIES = {"a": [1.5, 3], "b": [2, 4]}


def npy(array):
    np.save(buffer := io.BytesIO(), array)
    return buffer.getvalue()


def test_options_load_without_polars():
    code = (
        "import argparse, sys; from wold._cli.reading import add_input_options;"
        "add_input_options(argparse.ArgumentParser()); sys.exit('polars' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_standard_input(read, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TEXT.encode("utf-16"))))
    assert read(Path("-")).series == SERIES


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_named_pipe(read, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_text, args=[TEXT], daemon=True).start()
    assert read(pipe).series == SERIES


def test_a_name_is_not_a_pattern(read, tmp_path):
    (path := tmp_path / "sales [1] é.PARQUET").write_text(TEXT)
    assert read(path).series == SERIES


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \n\n", "is empty"),
        (b"a,b\n", "no rows of numbers"),
        (b"Dear all,\nsee the file.\n", "no rows of numbers"),
        (np.random.default_rng(0).bytes(2000), "not text"),
        (b'[{"a": 1}]', "JSON"),
        (gzip.compress(TEXT.encode())[:-9], "damaged"),
        (b"PAR1\x15 cut short", "damaged"),
        (npy(np.arange(9.0))[:-8], "damaged"),
        (npy(np.array([{}], dtype=object)), "pickled"),
        (npy(np.zeros((2, 2, 2))), "shape (2, 2, 2)"),
        (npy(np.zeros(3, complex)), "complex128"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_a_table_is_named(refusal, content, words):
    assert words in refusal(content)


def test_folders_and_absent_files(refusal, tmp_path):
    assert "is a folder" in refusal(tmp_path)
    assert "no such file" in refusal(tmp_path / "absent.csv")


def test_rows_are_series_unless_they_are_too_short(read):
    x = np.arange(6, dtype=">i2").reshape(2, 3)
    rows = {0: [0, 1, 2], 1: [3, 4, 5]}
    assert read(npy(x)).series == read(npy(x.T)).series == rows
    assert read(npy(x.T), "--by-row").series == {0: [0, 3], 1: [1, 4], 2: [2, 5]}
    assert read(npy(x), "--row-order").series == {0: [0, 3], 1: [1, 4], 2: [2, 5]}
    assert read(npy(x), "--column 2 --missing 4").series == {"series_2": [3, None, 5]}
    assert read(npy(x[0])).series == {0: [0, 1, 2]}


def test_a_tall_array_of_long_rows_is_not_guessed_at(read, refusal):
    x = np.arange(300.0).reshape(30, 10)
    assert "--by-row for 30 series, or --row-order for 10" in refusal(npy(x))
    assert read(npy(x), "--by-row").series[0] == x[0].tolist()
    assert read(npy(x), "--row-order").series[0] == x[:, 0].tolist()
    assert read(npy(x[:10])).series[0] == x[0].tolist()


def test_an_array_with_fields_is_a_table(read):
    array = np.array([("2024-01-02", 2), ("2024-01-01", 1)], dtype=[("d", "M8[D]"), ("v", "f4")])
    assert read(npy(array)).series == {"v": [1, 2]}


def test_parquet(read, refusal):
    pl = pytest.importorskip("polars")
    frame = pl.DataFrame(
        {
            "id": pl.Series(["b", "b", "b"], dtype=pl.Categorical),
            "day": [date(2024, 1, 3), date(2024, 1, 2), date(2024, 1, 1)],
            "v": pl.Series([1, -999.9, 3], dtype=pl.Float32),
            "typed": ["1", "?2", "3"],
            "tags": [["x"], [], []],
        }
    )
    frame.write_parquet(buffer := io.BytesIO())
    content = buffer.getvalue()
    assert "row 2, column 4 ('typed')" in refusal(content)
    assert read(content, "--id id --value v --missing -999.9").series == {"b": [3, None, 1]}
    assert "not numbers" in refusal(content, "--column tags")
