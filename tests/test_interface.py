"""The public interface is fixed: it may grow, but nothing in tests/interface/ may change or go.

After an addition, write the listings again with ``python tests/test_interface.py``.
"""

import functools
import importlib
import inspect
import re
from pathlib import Path

import numpy as np
import pytest

import wold

KEPT = Path(__file__).with_name("interface")
ADAPTERS = [f"wold.adapters.{host}" for host in ("pmdarima", "sktime", "statsforecast")]
MODULES = ["wold", "wold.whittle", "wold.distributions", "wold.dask", *ADAPTERS]
NEEDS = {
    "wold.adapters.sktime": "sktime",
    "wold.dask": "dask.dataframe",
    "wold.adapters.statsforecast": "statsforecast",
}
PROTOCOLS = ("__getitem__", "__iter__", "__len__")


@functools.cache
def results():
    """Return what each call gives. Most of these classes are known to users only this way."""
    x = wold.Arima(ar=[0.5]).simulate((2, 200), rng=0)
    fit, statistic = wold.fit_arima(x, (1, 0, 0)), wold.sufficient_statistic(x, 1, [0.5])
    spectrum, law = wold.whittle.arfima(0, 0), wold.distributions.davis_jones(20)
    return {
        "fit_arima()": fit,
        "fit_arima().forecast()": fit.forecast(2),
        "auto_forecast()": wold.auto_forecast(x, 2),
        "find_periods()": wold.find_periods(x + [0, 2, 5, 1] * 50),
        "backtest()": wold.backtest(x, 2, windows=1),
        "find_outliers()": wold.find_outliers(x + 20 * (np.arange(200) == 9)),
        "fit_arima().diagnose()": fit.diagnose(x),
        "sufficient_statistic()": statistic,
        "sufficient_statistic().fit()": statistic.fit(),
        "overdifferencing_test()": wold.overdifferencing_test(x, 1, rng=0, replicates=9),
        "correlogram()": wold.correlogram(x, 2),
        "estimate_mean()": wold.estimate_mean(x),
        "levinson()": wold.levinson([1, 0.5]),
        "linear_predictor()": wold.linear_predictor([1, 0.5], 1),
        "periodogram()": wold.periodogram(x),
        "smoothed_spectrum()": wold.smoothed_spectrum(x),
        "cross_spectrum()": wold.cross_spectrum(x),
        "fit_whittle()": wold.fit_whittle(x, spectrum),
        "compare()": wold.compare(fit, wold.fit_arima(x, (2, 0, 0))),
        "innovation_variance()": wold.innovation_variance(x),
        "wold_decomposition()": wold.wold_decomposition(x, 2),
        "white_noise_test()": wold.white_noise_test(x),
        "unit_root_test()": wold.unit_root_test(x),
        "prediction_test()": wold.prediction_test(x, x),
        "theil()": wold.theil(x, x[::-1]),
        "fit_var()": wold.fit_var(x, 1),
        "fit_var().impulse_response()": wold.fit_var(x, 1).impulse_response(2),
        "fit_var().variance_decomposition()": wold.fit_var(x, 1).variance_decomposition(2),
        "fit_var().granger_test()": wold.fit_var(x, 1).granger_test(0, 1),
        "fit_varma()": wold.fit_varma(x, (1, 0)),
        "total_prediction_variance()": wold.total_prediction_variance(x),
        "whittle.arfima()": spectrum,
        "distributions.davis_jones()": law,
        "distributions.davis_jones().saddlepoint()": law.saddlepoint(),
    }


def signature_of(function):
    """Without the annotations, which may be made more exact."""
    parameters = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return re.sub(r"<function (\w+) at \w+>", r"\1", str(inspect.Signature(bare)))


def members_of(label, kind):
    """Yield the fields on one line, and then each method. Only what wold defines counts."""
    members = {}
    for base in reversed(kind.__mro__):
        if base.__module__.startswith("wold"):
            members |= vars(base)
    names = sorted(name for name in members if name[0] != "_" or name in (*PROTOCOLS, "__call__"))
    methods = [name for name in names if callable(getattr(kind, name)) and name not in PROTOCOLS]
    if fields := [name for name in names if name not in methods]:
        yield f"{label} has {' '.join(fields)}"
    for name in methods:
        yield f"{label}.{name}{signature_of(getattr(kind, name))}"


def listing(module):
    for name in sorted(module.__all__):
        value = getattr(module, name)
        if value is wold.Status:
            yield from (f"Status.{status.name} = {status.value}" for status in value)
        elif inspect.ismodule(value) or value is wold.FitWarning:
            yield name
        elif inspect.isclass(value):
            made_by_user = name not in ("ArimaFit", "Forecast")
            yield name + (signature_of(value) if made_by_user else "")
            yield from members_of(name, value)
        else:
            yield name + signature_of(value)
    for call, result in results().items() if module is wold else ():
        if type(result).__name__ not in wold.__all__:
            yield from members_of(call, type(result))
        if hasattr(result, "to_frame"):
            yield f"{call}.to_frame() has the columns {' '.join(result.to_frame().columns)}"


def load(name):
    if name in NEEDS:
        pytest.importorskip(NEEDS[name])
    return importlib.import_module(name)


@pytest.mark.parametrize("name", MODULES)
def test_the_interface_is_the_one_kept(name):
    assert list(listing(load(name))) == (KEPT / f"{name}.txt").read_text().splitlines()


@pytest.mark.parametrize("name", MODULES)
def test_the_manual_lists_every_name(name):
    page = (Path(__file__).parents[1] / "docs" / "interface.md").read_text(encoding="utf-8")
    assert not [n for n in load(name).__all__ if not re.search(rf"`(\w+\.)*{n}[`(]", page)]


def test_batch_settings_come_last_and_alike():
    endings = ("axis=-1)", "workers=1, progress=False)")
    for line in (*listing(wold), *listing(wold.whittle)):
        if re.search("workers=|progress=", line) or ("axis=" in line and "Panel" not in line):
            assert line.endswith(endings), line
            assert "axis=" not in line or re.search(r"\*.* axis=-1(\)|, workers)", line), line


def test_every_table_has_a_summary_that_agrees_with_it():
    for call, result in results().items():
        assert " object at " not in repr(result), call
        assert hasattr(result, "to_frame") == hasattr(result, "summary"), call
        if hasattr(result, "to_frame"):
            frame = result.to_frame(backend="pandas").select_dtypes(np.floating)
            assert f"{frame.iloc[0].dropna().iloc[0]:.6g}" in result.summary(), call


def test_a_table_with_intervals_takes_their_level():
    for call in "fit_arima().forecast()", "smoothed_spectrum()", "total_prediction_variance()":
        result = results()[call]
        frame, (lower, upper) = result.to_frame(0.8, backend="pandas"), result.interval(0.8)
        np.testing.assert_array_equal(
            frame[["lower", "upper"]].T, [np.ravel(lower), np.ravel(upper)]
        )
        assert f"{np.ravel(upper)[0]:.6g}" in result.summary(0.8)


if __name__ == "__main__":
    for each in MODULES:
        (KEPT / f"{each}.txt").write_text("".join(f"{line}\n" for line in listing(load(each))))
