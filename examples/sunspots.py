"""Does one hemisphere's sunspot area depend on the other's, a cycle earlier?

This repeats section 8 of Whittle (1953), "The analysis of multiple stationary time series", on
whole hemispheres; the paper used two belts of latitude. Run it as

    python examples/sunspots.py daily_area.txt

The file is the Royal Greenwich Observatory and USAF/NOAA record: a header, then year, month, day
and the total, north and south areas, with -1 for a missing day. A CSV file of monthly means with
the columns year, month, north, south and days will do as well.
"""

import argparse
from pathlib import Path

import numpy as np

import wold

LAGS = [1, 22]  # half a year, and the cycle of eleven years
SYMMETRIC = [[[1, 2], [2, 1]], [[3, 4], [4, 3]]]
NO_CROSS_TERM = [[[1, 2], [2, 1]], [[3, 0], [0, 3]]]


def half_yearly_areas(path):
    """Return the mean daily area of each hemisphere, for each half-year that has all its months."""
    if path.suffix == ".csv":
        year, month, north, south, days = np.loadtxt(path, delimiter=",", skiprows=1).T
    else:
        year, month, _, _, north, south = np.loadtxt(path, skiprows=1).T
        days = (north >= 0) & (south >= 0)
    months = (12 * year + month - 1).astype(int)
    first, end = -(-months.min() // 6), (months.max() + 1) // 6
    observed, *totals = (
        np.bincount(months // 6, days * values)[first:end] for values in (1, north, south)
    )
    return wold.Panel(np.array(totals) / observed, names=["north", "south"])


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("path", type=Path, help="the daily or monthly sunspot areas")
    path = parser.parse_args().path
    try:
        areas = half_yearly_areas(path)
    except (OSError, ValueError) as error:
        parser.error(f"cannot read sunspot areas from {path}: {error}")

    full = wold.fit_var(areas, LAGS, pattern=SYMMETRIC)
    print(full.summary(), end="\n\n")
    with_lag_2 = wold.fit_var(areas, [*LAGS, 2], pattern=[*SYMMETRIC, [[5, 6], [6, 5]]])
    questions = {
        "no cross term at lag 22": (wold.fit_var(areas, LAGS, pattern=NO_CROSS_TERM), full),
        "symmetry": (full, wold.fit_var(areas, LAGS)),
        "no lag 2": (full, with_lag_2),
    }
    for hypothesis, fits in questions.items():
        test = wold.compare(*fits)
        print(f"{hypothesis}: psi^2 = {test.statistic:.2f}, df = {test.df}, p = {test.pvalue:.2g}")


if __name__ == "__main__":
    main()
