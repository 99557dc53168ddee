"""A long frame passed straight to a function is pointed to `Panel.from_long`."""

import numpy as np
import pytest

import wold

DAYS = np.arange("2024-01-01", "2024-01-13", dtype="datetime64[D]")
VALUES = np.random.default_rng(0).standard_normal(24)
IDS = ["a"] * 12 + ["b"] * 12


@pytest.mark.parametrize("kind", ["M8[us]", str])
def test_with_dates(make_frame, kind):
    frame = make_frame({"id": IDS, "ds": np.tile(DAYS, 2).astype(kind), "y": VALUES})
    with pytest.warns(wold.FitWarning, match=r"repeated.*Panel\.from_long.*time=False"):
        wold.fit_arima(frame, (1, 0, 0))


@pytest.mark.parametrize("stamps", [list(range(12)), [f"week {k:02}" for k in range(12)]])
def test_with_numbers_or_text_for_stamps(make_frame, stamps):
    frame = make_frame({"id": IDS, "ds": stamps * 2, "y": VALUES})
    with pytest.warns(UserWarning, match=r"from_long\(x, id='id', time='ds'"):
        wold.acf(frame, 1)
    wold.Panel(frame, time=False)


@pytest.mark.parametrize(
    ("label", "count"),
    [
        (IDS, np.arange(24)),
        (list("abcd") * 6, np.arange(24) // 4),
        (IDS, np.arange(24) * 7 % 5),
        (["a"] * 24, np.arange(24) % 12),
    ],
    ids=["regimes", "quarters and years", "counts", "one label"],
)
def test_a_wide_frame_with_labels_is_left_alone(make_frame, label, count):
    assert len(wold.Panel(make_frame({"label": label, "count": count, "y": VALUES}))) == 2
