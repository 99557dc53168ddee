"""wold.h through ctypes: the installed static library, linked whole into a shared one."""

import ctypes

import pytest
from support.native import build

FUNCTIONS = [
    "version",
    "has_result",
    "status_text",
    "workspace_new",
    "workspace_free",
    "workspace_set_interrupt",
    "periodogram",
    "acovf",
    "levinson",
    "innovations",
    "loglik",
    "forecast",
    "fit_arima",
]


@pytest.fixture(scope="session")
def addresses(tmp_path_factory):
    """The address of each function. The library hides its symbols, so a table hands them out."""
    folder = tmp_path_factory.mktemp("library")
    table = ", ".join(f"(any)wold_{name}" for name in FUNCTIONS)
    source = folder / "table.c"
    source.write_text(
        f"#include <wold.h>\ntypedef void (*any)(void);\nany table[] = {{{table}}};\n"
    )
    library = ctypes.CDLL(build(source, folder / "table.so", "-shared", "-fPIC"))
    found = (ctypes.c_void_p * len(FUNCTIONS)).in_dll(library, "table")
    return dict(zip(FUNCTIONS, found, strict=True))
