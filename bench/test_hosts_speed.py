"""The same code through each host, with wold's models and with the host's own."""

import contextlib
import io

import numpy as np
import pytest
from support.tutorials import HOSTS, run_tutorial

import wold

pytestmark = pytest.mark.filterwarnings("ignore")

MODULES = {"wold": "wold.adapters.sktime", "sktime": "sktime.forecasting.arima"}


@pytest.mark.parametrize("with_wold", [True, False], ids=["wold", "own"])
@pytest.mark.parametrize("host", HOSTS)
def test_tutorial(race, host, with_wold):
    pytest.importorskip(host)

    def run(with_wold=with_wold):
        with contextlib.redirect_stdout(io.StringIO()):
            return run_tutorial(host, with_wold)

    race(
        f"The script in examples/hosts for {host}, without its imports",
        "wold" if with_wold else host,
        run,
        peer=not with_wold,
        rounds=5 if with_wold else 1,
        warm_up=lambda: run(with_wold=True),
        note=lambda script: f"held-out error {script['percentage_error']:.1f}%",
    )


@pytest.mark.parametrize("contender", MODULES)
@pytest.mark.parametrize(
    ("name", "options", "count"), [("ARIMA", {"order": (1, 1, 1)}, 500), ("AutoARIMA", {}, 30)]
)
def test_a_panel_through_sktime(race, contender, name, options, count):
    pd, kind = pytest.importorskip("pandas"), getattr(pytest.importorskip(MODULES[contender]), name)
    values = wold.Arima(ar=[0.6], ma=[0.3], d=1).simulate((count, 200), rng=0)
    y = pd.DataFrame({"y": values.ravel()}, pd.MultiIndex.from_product(map(range, values.shape)))

    def forecast(y):
        return kind(suppress_warnings=True, **options).fit(y).predict(range(1, 13))

    forecasts = race(
        f"{name} through sktime: fit and predict {count} simulated series of 200 values",
        contender,
        lambda: forecast(y),
        peer=contender != "wold",
        series=count,
        rounds=5 if contender == "wold" else 1,
        warm_up=lambda: forecast(y[:400]),
    )
    assert np.isfinite(forecasts["y"]).all()
