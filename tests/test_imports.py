"""Imports point one way: edge -> subjects -> Panel and distributions -> binding."""

import ast
from pathlib import Path

import pytest

import wold

PACKAGE = Path(wold.__file__).parent

# From the bottom up. Each part of the package may import only those before it.
SHARED = ["_binding", "_base", "_panel", "_results", "distributions"]
SUBJECTS = [
    "_arima",
    "_comparison",
    "_second_order",
    "_fixed_ma",
    "_predictability",
    "_multiple",
    "whittle",
]
EDGE = ["__init__", "_plots", "dask", "adapters", "_cli", "__main__"]
ORDER = [*SHARED, *SUBJECTS, *EDGE]


def parts_imported(node, function=None):
    """Yield each part of wold that is imported, and the function in which it is."""
    if isinstance(node, ast.Import):
        modules = [alias.name for alias in node.names]
    elif isinstance(node, ast.ImportFrom):
        assert not node.level, "imports are absolute"
        modules = [f"{node.module}.{alias.name}" for alias in node.names]
    else:
        modules = []
    for package, part, *_ in (f"{module}.__init__".split(".") for module in modules):
        if package == "wold":
            yield part if part in ORDER else "__init__", function
    for child in ast.iter_child_nodes(node):
        yield from parts_imported(
            child, node.name if isinstance(node, ast.FunctionDef) else function
        )


def upward_imports(source, own):
    """The one exception is a result's plot(), which imports the pictures when it is called."""
    return [
        part
        for part, function in parts_imported(ast.parse(source))
        if ORDER.index(part) > ORDER.index(own) and (part, function) != ("_plots", "plot")
    ]


def test_imports_point_one_way():
    wrong = {}
    for path in PACKAGE.rglob("*.py"):
        relative = path.relative_to(PACKAGE)
        own = relative.parts[0].removesuffix(".py")
        assert own in ORDER, f"give {own} a place in ORDER"
        if found := upward_imports(path.read_text(encoding="utf-8"), own):
            wrong[relative.as_posix()] = found
    assert not wrong


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("from wold._panel.time.grid import Scale", []),
        ("from wold import _base, _cli", ["_cli"]),
        ("import wold", ["__init__"]),
        ("from wold import Arima", ["__init__"]),
        ("def fit():\n    import wold.whittle._fit", ["whittle"]),
        ("def plot():\n    from wold import _plots", []),
        ("def summary():\n    from wold import _plots", ["_plots"]),
    ],
)
def test_the_check_sees_each_kind_of_import(source, found):
    assert upward_imports(source, "_arima") == found
