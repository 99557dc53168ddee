"""Draw the README's picture: three years of carbon dioxide at Mauna Loa, forecast and observed."""

from pathlib import Path

from statsmodels.datasets import co2

import wold


def draw(path, steps=36):
    monthly = co2.load_pandas().data["co2"].resample("MS").mean().rename("CO₂ at Mauna Loa")
    fit = wold.fit_arima(monthly[:-steps], (1, 1, 1), seasonal_order=(0, 1, 1, 12))
    figure = fit.forecast(steps).plot(monthly)
    figure.axes[0].set_ylabel("monthly mean (parts per million)")
    figure.set_size_inches(9, 3.8)
    figure.savefig(path, dpi=120)


if __name__ == "__main__":
    draw(Path(__file__).resolve().parents[1] / "docs" / "forecast.png")
