"""The M4 weekly panel through StatsForecast, with wold's ARIMA and with its own."""

import numpy as np
import pytest
from support.shared_data import m4, needs_shared

pytestmark = [needs_shared, pytest.mark.filterwarnings("ignore")]

ORDER, STEPS = (1, 1, 1), 13
MODULES = {"wold": "wold.adapters.statsforecast", "statsforecast": "statsforecast.models"}


@pytest.mark.parametrize("contender", MODULES)
def test_m4_weekly(race, contender):
    statsforecast, pd = pytest.importorskip("statsforecast"), pytest.importorskip("pandas")
    series = m4("Weekly-train")
    lengths = [len(y) for y in series.values()]
    frame = pd.DataFrame(
        {
            "unique_id": np.repeat(list(series), lengths),
            "ds": np.concatenate([np.arange(n) for n in lengths]),
            "y": np.concatenate(list(series.values())),
        }
    )
    model = pytest.importorskip(MODULES[contender]).ARIMA(order=ORDER)
    # statsforecast's ARIMA raises on a few of the series. They keep the time that it spent.
    fallback = pytest.importorskip("statsforecast.models").ConstantModel(np.nan)
    engine = statsforecast.StatsForecast(models=[model], freq=1, fallback_model=fallback)
    forecasts = race(
        f"M4 weekly through StatsForecast.forecast, order {ORDER}",
        contender,
        lambda: engine.forecast(df=frame, h=STEPS),
        peer=contender != "wold",
        series=len(series),
        rounds=7 if contender == "wold" else 1,
        warm_up=lambda: engine.forecast(df=frame[: lengths[0]], h=STEPS),
        note=lambda table: f"{table['ARIMA'].isna().sum() // STEPS} series failed",
    )
    assert contender != "wold" or np.isfinite(forecasts["ARIMA"]).all()
