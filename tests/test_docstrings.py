"""Everything public has the docstring that docs/interface.md promises, and a page on the site."""

import inspect
import runpy
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace

import pytest
from test_interface import results

import wold

# The interface includes these extras' modules.
pytest.importorskip("dask.dataframe")
pytest.importorskip("statsforecast")

public = SimpleNamespace(**runpy.run_path(Path(__file__).parents[1] / "docs/site/public.py"))
ENTRIES = public.entries(without=[] if find_spec("sktime") else ["wold.adapters.sktime"])


def faults_of_call(name, doc):
    if not doc:
        yield f"{name} has no docstring"
    elif ">>> " not in doc:
        yield f"{name} has no example"


def faults(entry):
    if not inspect.isclass(entry.value):
        yield from faults_of_call(entry.name, entry.value.__doc__)
        return
    # A class's own docstring: that of a base class would describe something else.
    if entry.module:
        yield from faults_of_call(entry.name, entry.value.__doc__)
    elif not entry.value.__doc__:
        yield f"{entry.name} has no docstring"
    for name, member in public.members(entry.value).items():
        label, value = f"{entry.name}.{name}", getattr(entry.value, name)
        if public.is_property(member):
            if not inspect.getdoc(value):
                yield f"{label} has no docstring"
        elif inspect.isroutine(value):
            yield from faults_of_call(label, inspect.getdoc(value))


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry.name)
def test_a_public_name_is_documented(entry):
    assert not (found := list(faults(entry))), "\n".join(found)


def test_every_member_of_a_result_is_on_a_page():
    """The site finds result classes by the annotations, so check those against real results."""
    pages = {entry.value for entry in ENTRIES}
    for call, result in results().items():
        page = next((kind for kind in type(result).__mro__ if kind in pages), None)
        assert page, f"{call} is not annotated with the class of its result"
        assert public.members(type(result)).keys() == public.members(page).keys(), call


def test_what_is_missing_is_reported():
    class Bare(wold.Panel):
        __module__ = "wold"

        @property
        def width(self): ...

        def shorten(self):
            """Drop the last value."""

    found = set(faults(public.Entry("Bare", Bare, "wold")))
    assert found >= {
        "Bare has no docstring",
        "Bare.width has no docstring",
        "Bare.shorten has no example",
    }
