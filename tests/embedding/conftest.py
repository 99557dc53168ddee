"""wold.h through ctypes: the installed static library, linked whole into a shared one."""

import ctypes

import numpy as np
import pytest
from support.c_interface import INTEGER, POINTER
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
    "auto_arima",
    "standard_errors",
    "fit_batch",
    "auto_batch",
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


@pytest.fixture
def call(addresses):
    def convert(value):
        if isinstance(value, int):
            return INTEGER(value)
        if isinstance(value, np.ndarray):
            return POINTER(value.ctypes.data)
        return ctypes.byref(value) if isinstance(value, ctypes.Structure) else value

    def call_function(name, *arguments, returns=ctypes.c_int):
        return ctypes.CFUNCTYPE(returns)(addresses[name])(*map(convert, arguments))

    return call_function
