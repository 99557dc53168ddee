"""Programs written in C or Cython against the release build and run with today's library."""

import re
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.native import build, run

import wold

PROGRAM = Path(__file__).with_name("program.c")
KEPT = Path(__file__).with_name("include")
HEADER = re.sub(r"/\*.*?\*/", "", (KEPT / "wold.h").read_text(), flags=re.DOTALL)


def test_the_program_calls_every_function():
    pattern = r"\b(wold_\w+)\("
    assert set(re.findall(pattern, HEADER)) == set(re.findall(pattern, PROGRAM.read_text()))


@pytest.mark.parametrize("include", [KEPT, None], ids=["the release's header", "today's header"])
def test_the_program_gets_the_numbers_of_python(include, tmp_path):
    exog = np.random.default_rng(0).standard_normal(123)
    past, future = exog[:120], exog[120:]
    model = wold.Arima(ar=[0.6], ma=[0.3], sar=[0.5], sma=[0.3], period=4, mean=5)
    x = model.simulate(120, rng=1) + 2 * past
    program = build(PROGRAM, tmp_path / "program", "-std=c99", include=include)
    output = run(program, input=" ".join(map(repr, [*x.tolist(), *exog.tolist()])))
    printed = dict(line.split(" ", 1) for line in output.splitlines())

    assert printed.pop("version") == wold.__version__
    assert printed.pop("simd_level") == wold.simd_level()
    assert printed.pop("interrupted") == "1 1"
    assert printed.pop("status_text")
    fit = wold.fit_arima(x, (1, 0, 1), seasonal_order=(1, 0, 1, 4), exog=past, search="quick")
    forecast, recursion = fit.forecast(3, exog=future), wold.levinson(wold.acovf(x, 4))
    expected = {
        "power": np.abs(np.fft.rfft(x - x.mean())) ** 2 / len(x),
        "acovf": wold.acovf(x, 4),
        "predictor": recursion.ar,
        "pacf": recursion.pacf,
        "prediction_variances": recursion.variances,
        "params": fit.params,
        "fit": [fit.sigma2, fit.loglik, fit.nobs],
        "loglik": fit.loglik,
        "innovations": fit.residuals(x, exog=past),
        "last_variance": fit.sigma2,
        "means": forecast.mean,
        "errors": forecast.stderr,
    }
    assert printed.keys() == expected.keys(), output
    for label, values in expected.items():
        assert_allclose(np.array(printed[label].split(), float), values, 1e-9, 1e-9, err_msg=label)


def test_constants_keep_their_values_and_limits_do_not_fall(tmp_path):
    constants = re.findall(r"(WOLD_\w+) = (-?\d+)", HEADER)
    assert len(constants) == 29
    checks = [
        f'_Static_assert({name} {">=" if "_MAX_" in name else "=="} {value}, "{name}");'
        for name, value in constants
    ]
    source = tmp_path / "constants.c"
    source.write_text("\n".join(["#include <wold.h>", *checks, "int main(void) { return 0; }\n"]))
    build(source, tmp_path / "constants", "-std=c11")


def cython_declarations(path):
    """Return each declaration on one line, with the struct or enum that it belongs to."""
    text = re.sub(r"#.*", "", path.read_text())
    text = re.sub(r"([(,])\n\s*", r"\1", text).replace(", ", ",")
    declarations, parent = set(), ""
    for line in filter(str.strip, text.splitlines()):
        if line.startswith(" " * 8):
            declarations.add((parent, line.strip()))
        else:
            parent = line.strip()
            declarations.add((parent,))
    return declarations


def test_cython_declares_all_that_it_did():
    today = Path(wold.__file__).with_name("__init__.pxd")
    assert not cython_declarations(KEPT / "wold.pxd") - cython_declarations(today)
