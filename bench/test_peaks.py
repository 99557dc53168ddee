"""How often each search reaches the highest known peak of a real likelihood."""

import numpy as np
import pytest
from support.shared_data import needs_shared, reference_rows

import wold

pytestmark = [needs_shared, pytest.mark.filterwarnings("ignore::wold.FitWarning")]


@pytest.mark.parametrize("search", ["full", "quick"])
def test_peaks(race, search):
    rows = reference_rows(seasonal=False)

    def record(loglik):
        peer = sum(value >= row.peer_best - 0.01 for value, row in zip(loglik, rows, strict=True))
        best = sum(value >= row.best_known - 0.01 for value, row in zip(loglik, rows, strict=True))
        return f"of {len(rows)}, {peer} reach the peers' best and {best} the best known"

    loglik = race(
        "non-seasonal reference fits, by search",
        search,
        lambda: [wold.fit_arima(row.x, row.order, search=search).loglik for row in rows],
        peer=search == "full",
        note=record,
    )
    assert np.isfinite(loglik).all()
