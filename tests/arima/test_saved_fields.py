"""A fit loaded from any format has every field that its records declare.

The loader fills `FitArrays` by name, so mypy cannot see that an older format lacks a new field.
"""

import struct
from pathlib import Path
from typing import get_type_hints

import pytest

from wold import load
from wold._arima.storage.schema import MAGIC, VERSION

FILES = sorted(Path(__file__).parents[1].glob("*/saved/*.wold"))


def test_a_file_of_each_format_is_kept():
    versions = {struct.unpack_from("<I", path.read_bytes(), len(MAGIC))[0] for path in FILES}
    assert versions == set(range(1, VERSION + 1))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_a_loaded_fit_has_every_declared_field(path):
    fit = load(path)
    for record in fit._arrays, fit._settings:
        assert vars(record).keys() == get_type_hints(type(record)).keys()
