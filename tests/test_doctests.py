"""The examples in the installed package's docstrings, the README and docs/ run as shown."""

import doctest
import importlib
import pkgutil
import re
from importlib.util import find_spec
from pathlib import Path

import pytest

import wold

ROOT = Path(__file__).resolve().parents[1]
OF_EXTRAS = {
    "charset_normalizer",
    "dask",
    "matplotlib",
    "polars",
    "python_calamine",
    "sktime",
    "statsforecast",
}


def lacks_an_extra(error):
    package = (error.name or "").partition(".")[0] if isinstance(error, ImportError) else None
    return package in OF_EXTRAS and not find_spec(package)


class Runner(doctest.DocTestRunner):
    def report_unexpected_exception(self, out, test, example, exc_info):
        if lacks_an_extra(exc_info[1]):
            pytest.skip(str(exc_info[1]))
        super().report_unexpected_exception(out, test, example, exc_info)


def docstring_examples():
    names = ["wold", *(module.name for module in pkgutil.walk_packages(wold.__path__, "wold."))]
    for name in names:
        if name.endswith(".__main__"):
            continue
        try:
            module = importlib.import_module(name)
        except ImportError as error:
            if not lacks_an_extra(error):
                raise
            # As an example, so that it shows as skipped.
            yield doctest.DocTestParser().get_doctest(f">>> import {name}", {}, name, None, 0)
        else:
            # Empty globals: an example must import what it uses, as its reader will have to.
            yield from doctest.DocTestFinder().find(module, globs={})


def page_examples():
    for page in sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")]):
        # A closing fence would count as expected output.
        text = re.sub(r"(?m)^ *```.*$", "", page.read_text(encoding="utf-8"))
        name = page.relative_to(ROOT).as_posix()
        yield doctest.DocTestParser().get_doctest(text, {}, name, str(page), 0)


EXAMPLES = [test for test in (*docstring_examples(), *page_examples()) if test.examples]


@pytest.mark.parametrize("test", EXAMPLES, ids=lambda test: test.name)
def test_example(test, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    report = []
    runner = Runner(verbose=False, optionflags=doctest.ELLIPSIS)
    assert not runner.run(test, out=report.append).failed, "".join(report)


def test_every_public_name_has_an_example():
    assert set(wold.__all__) <= {test.name.rpartition(".")[2] for test in EXAMPLES}


def test_an_example_is_skipped_only_for_an_extra_that_is_not_installed(monkeypatch):
    def run(source):
        test = doctest.DocTestParser().get_doctest(source, {}, "page", None, 0)
        return Runner(verbose=False).run(test, out=[].append)

    assert run(">>> import absent_package").failed
    monkeypatch.setitem(globals(), "OF_EXTRAS", {"absent_package", "numpy"})
    assert run(">>> import numpy.absent").failed
    with pytest.raises(pytest.skip.Exception, match="absent_package"):
        run(">>> import absent_package")
