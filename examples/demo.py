"""Forecast a real series, fit it beside statsmodels, and fit a simulated panel of long series."""

import time

from statsmodels.datasets import co2
from statsmodels.tsa.arima.model import ARIMA

import wold


def fit_simulated_panel(count=1000, length=10_000):
    truth = wold.Arima(ar=[0.5, -0.3], ma=[0.4], mean=10)
    x = truth.simulate((count, length), rng=0)

    began = time.perf_counter()
    fit = wold.fit_arima(x, order=(2, 0, 1))
    seconds = time.perf_counter() - began

    print(f"{count:,} simulated series of {length:,} points: {fit}")
    print(
        f"{seconds:.3f} s on one thread with {wold.simd_level()} kernels: "
        f"{count / seconds:,.0f} series, or {x.size / seconds / 1e6:,.0f} million points, a second"
    )
    print(f"\n{'':4}{'true':>10}{'average':>10}{'spread':>10}{'stderr':>10}")
    true_params = [*truth.ar, *truth.ma, truth.mean]
    columns = true_params, fit.params.mean(axis=0), fit.params.std(axis=0), fit.stderr.mean(axis=0)
    for name, *numbers in zip(fit.param_names, *columns, strict=True):
        print(f"{name:4}" + "".join(f"{number:10.4f}" for number in numbers))


def forecast(monthly, steps=6):
    history, held_out = monthly[:-steps], monthly[-steps:]
    found = wold.auto_forecast(history, steps)
    print(f"Carbon dioxide at Mauna Loa, with the seasons found: {found.periods}")
    print("month    forecast    95% interval  observed")
    rows = zip(held_out.items(), found.mean, *found.interval(0.95), strict=True)
    for (month, observed), mean, lower, upper in rows:
        print(f"{month:%Y-%m}{mean:10.1f}{lower:7.1f} to {upper:5.1f}{observed:10.1f}")


def fit_beside_statsmodels(x, order=(1, 1, 1), seasonal_order=(0, 1, 1, 12)):
    fitters = {
        "wold": lambda: wold.fit_arima(x, order, seasonal_order=seasonal_order).params,
        "statsmodels": lambda: ARIMA(x, None, order, seasonal_order).fit().params[:-1],
    }
    print(f"ARIMA{order}{seasonal_order} on its {len(x)} months")
    for name, fit in fitters.items():
        fit()  # the first call loads modules
        began = time.perf_counter()
        params = fit()
        print(f"{name:12}{1000 * (time.perf_counter() - began):8.1f} ms   {params.round(3)}")


if __name__ == "__main__":
    monthly = co2.load_pandas().data["co2"].resample("MS").mean()["1965":]
    forecast(monthly)
    print()
    fit_beside_statsmodels(monthly.to_numpy())
    print()
    fit_simulated_panel()
