"""Imports point one way: edge -> subjects -> Panel and distributions -> binding.

The edge also touches no private member of the library. What it needs beyond the public names comes
from the library's `access` modules.
"""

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
    "_unit_roots",
    "_predictability",
    "_multiple",
    "whittle",
    "_forecasting",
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


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def private_members(tree):
    """Yield the private methods and attributes that the classes in `tree` define."""
    for kind in (node for node in ast.walk(tree) if isinstance(node, ast.ClassDef)):
        names = [node.name for node in kind.body if isinstance(node, ast.FunctionDef)]
        for statement in kind.body:
            if isinstance(statement, (ast.Assign, ast.AnnAssign)):
                names += [node.id for node in ast.walk(statement) if isinstance(node, ast.Name)]
        for node in ast.walk(kind):
            if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
                names.append(node.attr)
        yield from filter(is_private, names)


def private_uses(source, members):
    """Yield each use of one of `members` on another object, and each private name imported.

    Matching by name leaves alone the members of other libraries, such as `_replace` of a tuple.
    """
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Attribute(value=ast.Name(id="self" | "cls")):
                pass
            case ast.Attribute(attr=name) if name in members:
                yield name
            case ast.Call(
                func=ast.Name(id="getattr" | "hasattr" | "setattr"),
                args=[_, ast.Constant(value=name), *_],
            ) if name in members:
                yield name
            case ast.ImportFrom(module=module) if module.startswith("wold."):
                if module.split(".")[1] not in EDGE:
                    yield from (alias.name for alias in node.names if is_private(alias.name))


def test_the_edge_touches_no_private_member_of_the_library():
    members, edge = set(), {}
    for path in PACKAGE.rglob("*.py"):
        relative, source = path.relative_to(PACKAGE), path.read_text(encoding="utf-8")
        if relative.parts[0].removesuffix(".py") in EDGE:
            edge[relative.as_posix()] = source
        else:
            members.update(private_members(ast.parse(source)))
    assert {"_arrays", "_contents", "_description"} <= members
    uses = {name: sorted(set(private_uses(source, members))) for name, source in edge.items()}
    assert not {name: found for name, found in uses.items() if found}


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("fit._arrays.ar", ["_arrays"]),
        ("self.fit[0]._arrays", ["_arrays"]),
        ("getattr(fit, '_arrays', None)", ["_arrays"]),
        ("from wold._arima.storage.file import _PREFIX", ["_PREFIX"]),
        ("self._arrays", []),
        ("stamps._replace(ticks=ticks)", []),
        ("from wold._arima.access import description_of", []),
    ],
)
def test_the_check_sees_each_kind_of_private_use(source, found):
    assert list(private_uses(source, {"_arrays"})) == found
