"""Accuracy and coverage of `auto_forecast` beside `auto_arima`, on the public sets in ../shared.

Run it as ``python bench/panel_forecasts.py [SET ...]``. To try a change to the method, give
``--back 1`` or more, which scores on the ends of the training parts and leaves the test values out.
"""

import argparse
import csv
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
from forecast_scores import Scores, bands_of

import wold

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
M4 = {"m4_hourly": ("Hourly", 48, 24), "m4_weekly": ("Weekly", 13, 1)}
PJM_STEPS, PJM_ORIGINS = 48, 5
FEWEST_VALUES = 3


class Task(NamedTuple):
    """Whole series, each of which ends with the values to forecast."""

    series: list
    steps: int
    period: int
    exog: list | None = None


def read(name, back):
    if name in M4:
        kind, steps, period = M4[name]
        parts = zip(_m4_rows(f"{kind}-train"), _m4_rows(f"{kind}-test"), strict=True)
        return _earlier(Task([np.concatenate(pair) for pair in parts], steps, period), [back])
    with np.load(DATA / "panels" / f"{name}.npz") as file:
        cuts = file["offsets"][1:-1]
        exog = np.split(file["exog"], cuts) if "exog" in file else None
        task = Task(np.split(file["values"], cuts), int(file["horizon"]), int(file["period"]), exog)
    if name == "pjm_hourly":
        return _earlier(task._replace(steps=PJM_STEPS), PJM_ORIGINS * back + np.arange(PJM_ORIGINS))
    return _earlier(task, [back])


def _m4_rows(name):
    with (DATA / "m4" / f"{name}.csv").open(newline="", encoding="utf-8") as file:
        rows = list(csv.reader(file))[1:]
    return [np.array([cell for cell in row[1:] if cell], float) for row in rows]


def _earlier(task, horizons):
    """Return each series cut short by each of these numbers of horizons."""
    ends = [(i, len(x) - k * task.steps) for i, x in enumerate(task.series) for k in horizons]
    ends = [(i, end) for i, end in ends if end - task.steps >= FEWEST_VALUES]
    exog = task.exog and [task.exog[i][:end] for i, end in ends]
    return task._replace(series=[task.series[i][:end] for i, end in ends], exog=exog)


def score(task, forecaster):
    """Return the scores and the processor's time for each series.

    A history that ends in a gap is forecast from its last value, and so further ahead.
    """
    histories = [x[: -task.steps] for x in task.series]
    gaps = np.array([np.isfinite(x[::-1]).argmax() for x in histories])
    start = time.process_time()
    bands = bands_of(forecaster(histories, task.steps + gaps.max()))
    seconds = (time.process_time() - start) / len(histories)
    wanted = ..., np.arange(len(gaps))[:, None], gaps[:, None] + np.arange(task.steps)
    actual = np.array([x[-task.steps :] for x in task.series])
    return Scores.of(histories, task.period, actual, *(band[wanted] for band in bands)), seconds


def contenders(task):
    def with_regressors(histories, steps):
        ends = [np.flatnonzero(np.isfinite(x))[-1] + 1 for x in histories]
        past = [exog[: len(x)] for exog, x in zip(task.exog, histories, strict=True)]
        future = []
        for exog, known, end in zip(task.exog, past, ends, strict=True):
            # Regressors are missing only where there is no value to score.
            ahead = np.pad(exog[end:], ((0, steps), (0, 0)), "edge")[:steps]
            future.append(np.where(np.isnan(ahead), np.nanmean(known, axis=0), ahead))
        return wold.auto_forecast(histories, steps, exog=past, future_exog=future)

    yield "given the period", lambda x, steps: wold.auto_forecast(x, steps, period=task.period)
    yield "periods found", wold.auto_forecast
    if task.exog:
        yield "with regressors", with_regressors
    yield "auto_arima", lambda x, steps: wold.auto_arima(x, period=task.period).forecast(steps)


def main():
    names = sorted([*M4, *(path.stem for path in (DATA / "panels").glob("*.npz"))])
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", metavar="SET", help=", ".join(names))
    parser.add_argument("--back", type=int, default=0, metavar="N", help="end N horizons earlier")
    options = parser.parse_args()
    for name in options.sets or names:
        task = read(name, options.back)
        print(f"{name}, {len(task.series):,} forecasts of {task.steps} steps")
        for label, forecaster in contenders(task):
            scores, seconds = score(task, forecaster)
            print(f"  {label:<18}{scores}  {1000 * seconds:8.2f} ms", flush=True)


if __name__ == "__main__":
    main()
