"""Sphinx's settings for `make docs`. The sources that it reads come from assemble.py."""

import inspect
import re
import runpy
from pathlib import Path
from typing import Any

from pygments.lexers.special import TextLexer
from sphinx.application import Sphinx

project = html_title = "wold"
extensions = ["myst_parser", "sphinx.ext.autodoc", "numpydoc"]

# Equations and links to headings are written as GitHub reads them.
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
smartquotes = False  # it would turn the -- of an option into a dash

default_role = "py:obj"  # `name` in a docstring is code, and a link if the name is documented
add_module_names = False  # a result class lives in a private module
autodoc_typehints = "none"  # the docstrings give the types in words
autodoc_member_order = "groupwise"
numpydoc_show_class_members = False  # assemble.py lists them
toc_object_entries_show_parents = "hide"  # a page has one class, so its menu need not repeat it

html_theme = "furo"
html_show_copyright = False
html_copy_source = False

_ENTRIES = runpy.run_path(str(Path(__file__).with_name("public.py")))["entries"]()
_CLASSES = {entry.value.__name__: entry for entry in _ENTRIES if inspect.isclass(entry.value)}


def drop_example_of_another_class(
    _app: Sphinx, what: str, name: str, _value: Any, _options: Any, lines: list[str]
) -> None:
    """Show an inherited method's example only on the page of a class that the example makes."""
    if what != "method" or "Examples" not in lines:
        return
    *_, class_name, method = name.split(".")
    entry, start = _CLASSES[class_name], lines.index("Examples")
    makers = {call.rpartition(".")[2] for call in [entry.name, *entry.returned_by]}
    called = re.findall(r"(\w+)\(", "\n".join(lines[start:]))
    if method not in vars(entry.value) and makers.isdisjoint(called):
        del lines[start:]


def setup(app: Sphinx) -> None:
    # Before numpydoc, whose priority is 500, rewrites the headings.
    app.connect("autodoc-process-docstring", drop_example_of_another_class, priority=400)
    app.add_lexer("csv", TextLexer)  # Pygments has none for the example files
