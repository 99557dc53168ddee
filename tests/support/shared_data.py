"""The public series and reference fits in ../shared, beside the repository."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import pytest

SHARED = Path(__file__).resolve().parents[3] / "shared"
_FITS = SHARED / "reference" / "arima_fits.csv"

needs_shared = pytest.mark.skipif(
    not _FITS.is_file(), reason="needs the reference data in ../shared"
)


@dataclass(frozen=True, eq=False)
class ReferenceFit:
    """A real series, a model, and the exact log-likelihoods that others reached."""

    label: str
    x: np.ndarray
    order: tuple[int, int, int]
    seasonal_order: tuple[int, int, int, int] | None
    peer_best: float
    best_known: float
    best_known_params: np.ndarray  # ar, ma, sar, sma


def reference_rows(seasonal: bool) -> list[ReferenceFit]:
    """Return the seasonal or the non-seasonal fits; none without the data, so collection works."""
    if not _FITS.is_file():
        return []
    with _FITS.open(newline="", encoding="utf-8") as file:
        return [
            _reference_fit(row) for row in csv.DictReader(file) if _is_seasonal(row) == seasonal
        ]


def m4(name: str) -> dict[str, np.ndarray]:
    """Return the series of an M4 file, such as "Hourly-train", by name."""
    return dict(_series_in(f"m4/{name}.csv"))


def _is_seasonal(row: dict[str, str]) -> bool:
    return any(int(row[key]) for key in "PDQ")


def _reference_fit(row: dict[str, str]) -> ReferenceFit:
    order = tuple(int(row[key]) for key in "pdq")
    seasonal_order = tuple(int(row[key]) for key in "PDQs") if _is_seasonal(row) else None
    model = f"{order}{seasonal_order or ''}".replace(" ", "")
    return ReferenceFit(
        label=f"{Path(row['file']).stem}:{row['series']}{model}",
        x=_series_in(row["file"])[row["series"]],
        order=order,
        seasonal_order=seasonal_order,
        peer_best=float(row["peer_best"]),
        best_known=float(row["best_known"]),
        best_known_params=np.array(row["best_known_params"].split(), dtype=float),
    )


@cache
def _series_in(relative_path: str) -> dict[str, np.ndarray]:
    """Read a file's series. They are read-only, since every caller gets the same arrays."""
    with (SHARED / "data" / relative_path).open(newline="", encoding="utf-8") as file:
        rows = list(csv.reader(file))
    if relative_path.startswith("m4/"):
        cells = {name: [cell for cell in row if cell] for name, *row in rows[1:]}
    elif relative_path.endswith(".txt"):
        cells = {str(index): column for index, column in enumerate(zip(*rows, strict=True))}
    else:
        columns = zip(*rows, strict=True)
        cells = {name: column for name, *column in columns if name not in ("date", "timestamp")}
    series = {name: np.array(column, dtype=float) for name, column in cells.items()}
    for values in series.values():
        values.setflags(write=False)
    return series
