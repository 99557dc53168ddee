"""Fit a simulated panel of long series, then the yearly sunspot numbers."""

import time

from statsmodels.datasets import sunspots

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


def fit_sunspots(steps=6):
    data = sunspots.load_pandas().data
    first, last = int(data["YEAR"].min()), int(data["YEAR"].max())
    fit = wold.fit_arima(data["SUNACTIVITY"], order=(9, 0, 0))
    print(f"Yearly sunspot numbers, {first} to {last}\n{fit.summary()}")

    forecast = fit.forecast(steps)
    print("\nyear  forecast    95% interval")
    rows = zip(forecast.mean, *forecast.interval(0.95), strict=True)
    for year, (mean, lower, upper) in enumerate(rows, last + 1):
        print(f"{year}{mean:10.1f}{lower:7.1f} to {upper:5.1f}")


if __name__ == "__main__":
    fit_simulated_panel()
    print()
    fit_sunspots()
