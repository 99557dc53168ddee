"""Every name and call that the release offered in Python is still offered."""

import ast
import inspect
import re
from pathlib import Path

import pytest
from test_interface import listing, load

KEPT = sorted(Path(__file__).with_name("interface").glob("*.txt"))
Parameter = inspect.Parameter
# These took any arguments only to raise NotImplementedError, so no call of them has to be kept.
ALWAYS_RAISED = {"ARIMA.simulate(*args, **kwargs)", "AutoARIMA.simulate(*args, **kwargs)"}


def parameters_of(signature):
    """Return the kind and the default of each parameter in a signature such as "(x, *, a=1)"."""
    given = ast.parse(f"def f{signature}: pass").body[0].args
    positional = [(one, Parameter.POSITIONAL_ONLY) for one in given.posonlyargs]
    positional += [(one, Parameter.POSITIONAL_OR_KEYWORD) for one in given.args]
    keywords = [(one, Parameter.KEYWORD_ONLY) for one in given.kwonlyargs]
    defaults = [None] * (len(positional) - len(given.defaults)) + given.defaults + given.kw_defaults
    parameters = {
        one.arg: (kind, default and ast.unparse(default))
        for (one, kind), default in zip(positional + keywords, defaults, strict=True)
    }
    if given.vararg:
        parameters["*"] = Parameter.VAR_POSITIONAL, "()"
    if given.kwarg:
        parameters["**"] = Parameter.VAR_KEYWORD, "{}"
    return parameters


def takes_every_call(old, new):
    """Return whether each call that suits the signature `old` means the same under `new`."""
    old, new = parameters_of(old), parameters_of(new)
    positions = {name: position for position, name in enumerate(new)}
    for position, (name, (kind, default)) in enumerate(old.items()):
        if name not in new or default not in (None, new[name][1]):
            return False
        if new[name][0] not in (kind, Parameter.POSITIONAL_OR_KEYWORD):
            return False
        if kind <= Parameter.POSITIONAL_OR_KEYWORD and positions[name] != position:
            return False
    return all(default is not None for name, (_, default) in new.items() if name not in old)


def split(line):
    """Return a line's subject, and its signature or its list of members."""
    found = re.fullmatch(r"(.* has(?: the columns)?) (.*)|((?:\S*\.)?\w+)(\(.*\))", line)
    return (found[1] or found[3], found[2] or found[4]) if found else (line, "")


def broken_promises(old_lines, new_lines):
    offered, broken = dict(map(split, new_lines)), []
    for line in old_lines:
        subject, old = split(line)
        new = offered.get(subject)
        if new is None:
            kept = False
        elif old.startswith("("):
            kept = new.startswith("(") and takes_every_call(old, new)
        else:
            kept = [name for name in new.split() if name in old.split()] == old.split()
        if not kept:
            broken.append(line)
    return broken


@pytest.mark.parametrize("path", KEPT, ids=lambda path: path.stem)
def test_the_interface_contains_that_of_the_release(path):
    promises = [line for line in path.read_text().splitlines() if line not in ALWAYS_RAISED]
    assert not broken_promises(promises, listing(load(path.stem)))


@pytest.mark.parametrize(
    ("old", "new", "kept"),
    [
        ("f(x, *, a=1)", "f(x, y=None, *, b=2, a=1)", True),
        ("f(x, *, a=1)", "f(x=0, a=1)", True),
        ("f().g(x)", "f().g(x, *, a=1)", True),
        ("Fit has ar ma", "Fit has ar d ma", True),
        ("f(x, *, a=1)", "f(x, *, a=2)", False),
        ("f(x, *, a=1)", "f(x, *, a)", False),
        ("f(x, *, a=1)", "f(y, *, a=1)", False),
        ("f(x, a=1)", "f(x, *, a=1)", False),
        ("f(x, a=1)", "f(x, b=2, a=1)", False),
        ("f(x)", "f(x, *, a)", False),
        ("f(x, **options)", "f(x)", False),
        ("f().g(x)", "f().h(x)", False),
        ("Fit has ar ma", "Fit has ar", False),
        ("f().to_frame() has the columns a b", "f().to_frame() has the columns b a", False),
        ("Status.OK = 0", "Status.OK = 1", False),
    ],
)
def test_the_check_allows_additions_only(old, new, kept):
    assert broken_promises([old], [new]) == ([] if kept else [old])
