"""The examples in the installed package's docstrings, the README and docs/ run as shown."""

import doctest
import importlib
import pkgutil
import re
from pathlib import Path

import pytest

import wold

ROOT = Path(__file__).resolve().parents[1]


def docstring_examples():
    names = ["wold", *(module.name for module in pkgutil.walk_packages(wold.__path__, "wold."))]
    for name in names:
        if not name.endswith(".__main__"):
            # Empty globals: an example must import what it uses, as its reader will have to.
            yield from doctest.DocTestFinder().find(importlib.import_module(name), globs={})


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
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    assert not runner.run(test, out=report.append).failed, "".join(report)


def test_every_public_name_has_an_example():
    assert set(wold.__all__) <= {test.name.rpartition(".")[2] for test in EXAMPLES}
