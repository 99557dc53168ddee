"""The Panel object, whatever it was made from."""

import copy
import pickle
import subprocess
import sys

import numpy as np
import pyarrow as pa
import pytest
from numpy.testing import assert_array_equal

from wold import Panel
from wold._panel import as_panel


@pytest.fixture
def panel():
    return Panel([[1, 2, 3], [], [4]], names=["a", "b", "c"])


def test_indexing_and_iteration(panel):
    assert [series.tolist() for series in panel] == [[1, 2, 3], [], [4]]
    assert panel[-1].tolist() == panel[np.int64(2)].tolist() == [4]
    assert np.shares_memory(panel[0], panel.values)
    for position in (3, -4):
        with pytest.raises(IndexError, match="3 series"):
            panel[position]
    with pytest.raises(TypeError, match="integer position"):
        panel["a"]


@pytest.mark.parametrize("clone", [Panel, copy.deepcopy, lambda p: pickle.loads(pickle.dumps(p))])
def test_copies_are_equal_and_immutable(panel, clone):
    twin = clone(panel)
    assert_array_equal(twin.values, panel.values)
    assert (twin.offsets.tolist(), twin.names) == ([0, 3, 3, 4], ("a", "b", "c"))
    assert not twin.values.flags.writeable
    assert not twin.offsets.flags.writeable
    for attribute in ("values", "offsets", "names", "time", "other"):
        with pytest.raises(AttributeError):
            setattr(twin, attribute, None)


def test_panel_passes_through(panel):
    assert as_panel(panel) is panel
    assert Panel(panel, names=[1, 2, 3]).names == (1, 2, 3)
    assert panel.names == ("a", "b", "c")
    with pytest.raises(ValueError, match="knows its axis"):
        as_panel(panel, axis=0)


def test_repr(panel):
    assert repr(panel) == "Panel(3 series of 0 to 3 values, names=('a', 'b', 'c'))"
    assert repr(Panel(np.zeros(1000))) == "Panel(1 series of 1,000 values)"
    assert repr(Panel(np.zeros((0, 5)))) == "Panel(0 series)"
    assert len(repr(Panel(np.zeros((1000, 2)), names=range(1000)))) < 80


@pytest.mark.parametrize("names", [np.array([7, 8]), pa.array([7, 8]), range(7, 9)])
def test_names_become_plain_labels(names):
    assert repr(Panel(np.zeros((2, 3)), names=names).names) == "(7, 8)"


@pytest.mark.parametrize(
    ("names", "error", "message"),
    [
        ("ab", TypeError, "must be a list"),
        ({"a", "b"}, TypeError, "must be a list"),
        ([[1], [2]], TypeError, "labels such as"),
        (["a"], ValueError, "1 labels, but there are 2 series"),
        (["a", "a"], ValueError, "'a' 2 times"),
    ],
)
def test_bad_names(names, error, message):
    with pytest.raises(error, match=message):
        Panel(np.zeros((2, 3)), names=names)


@pytest.mark.parametrize(
    ("shape", "axis"), [((6,), -1), ((2, 3), -1), ((2, 3), 0), ((0, 3), -1), ((3, 0), 0)]
)
def test_like_input_restores_an_array(shape, axis):
    x = np.arange(np.prod(shape), dtype=float).reshape(shape)
    panel = as_panel(x, axis)
    assert_array_equal(panel._like_input(-panel.values), -x, strict=True)


def test_like_input_restores_a_list(panel):
    assert [part.tolist() for part in panel._like_input(np.arange(4))] == [[0, 1, 2], [], [3]]
    with pytest.raises(ValueError, match="expected shape"):
        panel._like_input(np.arange(5))


@pytest.mark.parametrize(
    ("statement", "loaded"),
    [
        ("wold.Panel([[1, None], [2]]); wold.Panel(numpy.ones(3))", []),
        ("import polars; wold.Panel(polars.DataFrame({'a': [1]}))", ["narwhals", "polars"]),
    ],
)
def test_frame_libraries_load_only_when_needed(statement, loaded):
    libraries = {"narwhals", "pandas", "polars", "pyarrow"}
    code = f"import sys, numpy, wold; {statement}; print(*sorted({libraries} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == loaded
