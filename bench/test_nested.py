"""How often a fit of a short real series ends below a model nested in it.

The starts were chosen on the even-numbered series of these sets, so this takes the odd ones.
"""

import numpy as np
import pytest
from support.shared_data import SHARED, needs_shared

import wold

pytestmark = [needs_shared, pytest.mark.filterwarnings("ignore::wold.FitWarning")]

# About how many series each set gives.
SETS = dict.fromkeys(["m3_yearly", "m3_quarterly", "m3_monthly", "m3_other", "hospital"], 80)
SETS |= {"cif_2016_h12": 80, "electricity_weekly": 80, "aus_retail": 20, "car_parts": 80}


def training_parts():
    for name, count in SETS.items():
        with np.load(SHARED / "data" / "panels" / f"{name}.npz") as file:
            series, horizon = np.split(file["values"], file["offsets"][1:-1])[1::2], file["horizon"]
        chosen = (x[:-horizon] for x in series[:: max(1, len(series) // count)])
        yield from (x for x in chosen if not np.isnan(x).any())


@pytest.mark.parametrize("search", ["full", "thorough"])
def test_tables_of_orders(race, search):
    panel = wold.Panel(list(training_parts()))

    def shortfalls():
        """Shaped (p, q, table), for the tables whose fits all have a result."""
        orders = [(p, d, q) for p in range(5) for q in range(5) for d in (0, 1)]
        loglik = [wold.fit_arima(panel, one, search=search, workers=1).loglik for one in orders]
        loglik = np.reshape(loglik, (5, 5, -1))
        loglik = loglik[..., np.isfinite(loglik).all(axis=(0, 1))]
        return np.maximum.accumulate(np.maximum.accumulate(loglik, 0), 1) - loglik

    found = race(
        "orders up to (4, d, 4) on short real series",
        search,
        shortfalls,
        peer=search == "thorough",
        rounds=1,
        warm_up=lambda: None,
        note=lambda lost: f"{(lost > 0.01).mean():.2%} of {lost.size:,} end below a nested fit",
    )
    assert search == "full" or found.max() < 0.01
