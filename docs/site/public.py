"""Find the public interface of the installed package, for the site and for the docstring test.

It is what the public modules export, and every class of wold's that a public call is annotated
to return. Users know most result classes only in the second way.
"""

import importlib
import inspect
import pkgutil
import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import wold


@dataclass
class Entry:
    """A public function or class."""

    name: str  # as users write it, or the bare name of a class that no public module exports
    value: Any
    module: str | None  # the public module that exports it
    returned_by: list[str] = field(default_factory=list)


def module_names(package: Any = wold) -> Iterator[str]:
    """Yield the name of the package and of each public module in it, without importing leaves."""
    yield package.__name__
    for found in pkgutil.iter_modules(package.__path__, f"{package.__name__}."):
        if "._" in found.name:
            continue
        if found.ispkg:
            yield from module_names(importlib.import_module(found.name))
        else:
            yield found.name


def members(kind: type) -> dict[str, Any]:
    """Return the public members of a class that wold defines, in it or in its bases."""
    found = {}
    for base in reversed(kind.__mro__):
        if _is_ours(base):
            found |= vars(base)
    return {name: found[name] for name in sorted(found) if name[0] != "_" or name == "__call__"}


def is_property(member: Any) -> bool:
    return isinstance(member, (property, cached_property))


def entries(without: Container[str] = ()) -> list[Entry]:
    """Return the exported names, module by module, and then the classes that are only returned."""
    by_value: dict[Any, Entry] = {}
    for module_name in (name for name in module_names() if name not in without):
        module = importlib.import_module(module_name)
        for name in getattr(module, "__all__", ()):
            value = getattr(module, name)
            if not inspect.ismodule(value):
                by_value.setdefault(value, Entry(f"{module_name}.{name}", value, module_name))

    found = list(by_value.values())
    for entry in found:  # grows, since a result's methods may return further classes
        for name, function in _calls(entry):
            if kind := _returned_class(function):
                if kind not in by_value:
                    by_value[kind] = Entry(kind.__name__, kind, None)
                    found.append(by_value[kind])
                by_value[kind].returned_by.append(name)
    return found


def _is_ours(value: Any) -> bool:
    return inspect.isclass(value) and value.__module__.partition(".")[0] == "wold"


def _calls(entry: Entry) -> Iterator[tuple[str, Any]]:
    if not inspect.isclass(entry.value):
        yield entry.name, entry.value
        return
    for name in members(entry.value):
        if inspect.isroutine(method := getattr(entry.value, name)) and not is_property(method):
            yield f"{entry.name}.{name}", method


def _returned_class(function: Any) -> type | None:
    """Return the first of wold's classes in the return annotation, so not its type arguments.

    The annotation is read as text, since it may name types that only a type checker imports.
    """
    function = inspect.unwrap(function)
    annotation = function.__annotations__.get("return")
    words = re.findall(r"\w+", str(annotation))
    return next(filter(_is_ours, [annotation, *map(function.__globals__.get, words)]), None)
