"""Sphinx's settings for `make docs`. The sources that it reads come from assemble.py."""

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

html_theme = "furo"
html_show_copyright = False
html_copy_source = False


def setup(app: Sphinx) -> None:
    app.add_lexer("csv", TextLexer)  # Pygments has none for the example files
