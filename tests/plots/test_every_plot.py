"""What holds for all the pictures."""

import os
import runpy
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest

import wold

X = wold.Arima(ar=[0.5]).simulate(120, rng=0)
PLOTS = {
    "forecast": lambda x: wold.fit_arima(x, (1, 0, 0)).forecast(5).plot(x),
    "residuals": lambda x: wold.fit_arima(x, (1, 0, 0)).plot(x),
    "correlogram": lambda x: wold.correlogram(x, 10).plot(),
    "periodogram": lambda x: wold.periodogram(x).plot(wold.fit_arima(x, (1, 0, 0))),
    "smoothed": lambda x: wold.smoothed_spectrum(x).plot(),
    "horizon": lambda x: wold.wold_decomposition(x, 5).plot(),
}


def run(code):
    inherited = {k: v for k, v in os.environ.items() if "DISPLAY" not in k and k != "MPLBACKEND"}
    return subprocess.run(
        [sys.executable, "-c", code],
        env=inherited,
        capture_output=True,
        text=True,
        check=False,
    )


@pytest.mark.parametrize("plot", PLOTS.values(), ids=PLOTS)
def test_bad_series_and_odd_names(plot, pyplot, words, render):
    names = [r"$\frac$ in US$", "_hidden", "Αθήνα"]
    panel = wold.Panel([X, np.append(X, np.inf), np.ones(120)], names=names)
    before = pyplot.rcParams.copy()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", wold.FitWarning)
        figure = plot(panel)
    render(figure)
    for expected in *names, "NON_FINITE":
        assert expected in words(figure)
    assert pyplot.get_fignums() == [figure.number]
    assert pyplot.rcParams == before


def test_a_failed_series_picked_from_a_batch_says_why(words):
    with pytest.warns(wold.FitWarning):
        fit = wold.fit_arima([X, X[:1]], (1, 0, 0))
    assert "TOO_SHORT" in words(fit[1].plot(X[:1]))


def test_letters_of_any_script_are_drawn_or_numbered(render):
    # U+0378 is unassigned, and among matplotlib's own fonts only STIX has the hiragana "no".
    panel = wold.Panel(X, names=["の東京\u0378"])
    figure = wold.wold_decomposition(panel, 3).plot()
    render(figure)
    assert figure.get_suptitle().startswith(("の東京\\u0378", "の\\u6771\\u4eac\\u0378"))


def test_works_without_a_screen(tmp_path):
    path = tmp_path / "plot.svg"
    done = run(f"import wold; wold.periodogram([1, 3, 2, 5]).plot().savefig({str(path)!r})")
    assert done.returncode == 0, done.stderr
    assert "<svg" in path.read_text(encoding="utf-8")


def test_without_matplotlib_the_extra_is_named():
    hide = "import sys; sys.modules['matplotlib'] = None"
    done = run(f"{hide}; import wold; wold.periodogram([1, 3, 2, 5]).plot()")
    assert "extra 'plot'" in done.stderr.splitlines()[-1]


def test_a_notebook_shows_the_figure_once(pyplot, monkeypatch):
    figure = wold.periodogram(X).plot()
    figure._repr_mimebundle_()
    assert pyplot.get_fignums()
    monkeypatch.setattr("matplotlib.get_backend", lambda: "inline")
    figure._repr_mimebundle_()
    assert not pyplot.get_fignums()


def test_the_readme_picture(tmp_path):
    pytest.importorskip("statsmodels")
    script = Path(__file__).resolve().parents[2] / "examples" / "picture.py"
    runpy.run_path(str(script))["draw"](tmp_path / "forecast.png")
    assert 10_000 < (tmp_path / "forecast.png").stat().st_size < 100_000
