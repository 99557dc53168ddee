"""How often `find_outliers` finds what was planted, and how often it lists anything without cause.

Run it as ``python bench/outlier_rates.py``. The thresholds were set on another seed.
"""

import time

import numpy as np

import wold

SERIES, SEED, SIZE = 200, 1, 6
MODELS = {
    "white noise": (wold.Arima(mean=20), 1),
    "AR(1), 0.8": (wold.Arima(ar=[0.8]), 1),
    "random walk": (wold.Arima(d=1), 1),
    "airline": (wold.Arima(ma=[-0.4], sma=[-0.6], d=1, D=1, period=12), 12),
}


def share_found(x, period, kind):
    at, steps = x.shape[1] * 3 // 5, np.arange(x.shape[1])
    planted = x + SIZE * (steps == at if kind == "spike" else steps >= at)
    table = wold.find_outliers(planted, period=period).to_frame(backend="pandas")
    return np.sum((table.position == at) & (table.kind == kind)) / len(x)


if __name__ == "__main__":
    for length in 40, 200:
        for name, (model, period) in MODELS.items():
            x, began = model.simulate((SERIES, length), rng=SEED), time.process_time()
            alarms = np.mean(wold.find_outliers(x, period=period).count > 0)
            each = (time.process_time() - began) / SERIES
            spikes, shifts = (share_found(x, period, kind) for kind in ("spike", "shift"))
            print(
                f"{length:4} {name:12} false alarms {alarms:5.1%}, spikes {spikes:4.0%}, "
                f"shifts {shifts:4.0%}, {1e3 * each:.1f} ms a series"
            )
