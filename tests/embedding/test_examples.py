"""The C and Cython examples, built outside the checkout, get the Python API's numbers."""

import re
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
from support.native import CC, CXX, build, run

import wold

ROOT = Path(__file__).parents[2]
X = wold.Arima(ar=[0.6], ma=[0.3], d=1).simulate(400, rng=0)


@pytest.mark.parametrize(
    ("compiler", "flags"),
    [(CC, ["-std=c99"]), (CXX, ["-x", "c++", "-std=c++11"])],
    ids=["C", "C++"],
)
def test_the_c_example(tmp_path, compiler, flags):
    if not shutil.which(compiler[0]):
        pytest.skip(f"needs {compiler[0]}")
    source = shutil.copy(ROOT / "examples/c/forecast.c", tmp_path)
    program = build(source, tmp_path / "forecast", *flags, compiler=compiler)
    printed = run(program, input=" ".join(map(repr, X.tolist())))
    numbers = np.array(printed.split(), float)
    fit = wold.fit_arima(X, (1, 1, 1))
    forecast = fit.forecast(3)
    assert numbers[:4].tolist() == [*fit.ar, *fit.ma, fit.sigma2, fit.loglik]
    np.testing.assert_allclose(numbers[4::2], forecast.mean, rtol=1e-12)
    np.testing.assert_allclose(numbers[5::2], forecast.stderr, rtol=1e-12)
    with pytest.raises(AssertionError, match="and nothing else"):
        run(program, input="1 3 2 5 4 7 5 NA 9 8 12")


def test_the_cython_example(tmp_path):
    pytest.importorskip("Cython")
    pytest.importorskip("setuptools")
    folder = shutil.copytree(ROOT / "examples/cython", tmp_path / "consumer")
    x = np.diff(X[:121])
    x[110] = np.inf
    np.save(folder / "x.npy", x)
    run(sys.executable, "setup.py", "build_ext", "--inplace", cwd=folder)
    use = "import numpy as n, rolling; n.save('y', rolling.rolling_forecasts(n.load('x.npy'), 100))"
    run(sys.executable, "-c", use, cwd=folder)
    misuse = """import numpy, rolling
try: rolling.rolling_forecasts(numpy.ones(5), 0)
except ValueError as error: print(error)"""
    assert "window must be" in run(sys.executable, "-c", misuse, cwd=folder)
    with pytest.warns(wold.FitWarning, match="NON_FINITE"):
        fit = wold.fit_arima(np.lib.stride_tricks.sliding_window_view(x, 100), (1, 0, 1))
    expected = fit.forecast(1).mean[:, 0]
    assert np.isfinite(expected).sum() == 11
    np.testing.assert_allclose(np.load(folder / "y.npy"), expected, rtol=1e-10)


@pytest.mark.parametrize("name", ["c/forecast.c", "cython/rolling.pyx", "cython/setup.py"])
def test_the_docs_show_these_same_files(name):
    page = (ROOT / "docs/embedding.md").read_text(encoding="utf-8")
    assert f"\n{(ROOT / 'examples' / name).read_text(encoding='utf-8')}```\n" in page


def test_the_pxd_offers_every_name_of_the_header():
    def names(path):
        return set(re.findall(r"\b(?:wold|WOLD)_\w+\b(?!\.\.\.)", path.read_text(encoding="utf-8")))

    header = names(Path(wold.get_include(), "wold.h")) - {"WOLD_H", "WOLD_SIMD"}
    assert names(Path(wold.__file__).with_name("__init__.pxd")) == header
