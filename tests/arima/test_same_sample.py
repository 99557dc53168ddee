"""`compare` takes two fits of the same values in the same order, wherever each was made."""

import os
import subprocess
import sys

import numpy as np
import pytest
from support.dense import draw, with_gaps

import wold
from wold import compare, fit_arima, load, whittle

CHANGES = {
    "sorted": np.sort,
    "reversed": np.flip,
    "rolled": lambda x: np.roll(x, 1),
    "negated": np.negative,
    "two swapped": lambda x: x[np.r_[0:3, 7, 4:7, 3, 8 : len(x)]],
    "one changed": lambda x: x + (np.arange(len(x)) == len(x) // 2),
}


def whole_numbers(n):
    """Return a series whose sum is exactly 0 in any order."""
    x = np.round(100 * draw([0.6], n=n, seed=0))
    x[-1] -= x.sum()
    return x


def as_format_1(fit, path):
    fit._make(fit._labels, fit._arrays.replace(fingerprint=None), fit._settings).save(path)
    return load(path)


@pytest.mark.filterwarnings("ignore::wold.FitWarning")
@pytest.mark.parametrize("n", [30, 504, 3000, 20_000])
@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
def test_other_values_or_another_order_are_refused(change, n):
    x = whole_numbers(n)
    with pytest.raises(ValueError, match="the values differ"):
        compare(fit_arima(x, (0, 0, 0)), fit_arima(change(x), (1, 0, 0)))


@pytest.mark.parametrize(
    "fit",
    [
        lambda x, p: wold.fit_whittle(x, whittle.arfima(p, 0)),
        lambda x, p: wold.fit_var([x, draw(n=len(x), seed=1)], p, presample=2),
        lambda x, p: wold.fit_varma([x, draw(n=len(x), seed=1)], (p, 0)),
    ],
    ids=["whittle", "var", "varma"],
)
@pytest.mark.filterwarnings("ignore::wold.FitWarning")
def test_other_kinds_of_fit_refuse_a_sorted_copy(fit):
    x = whole_numbers(200)
    assert compare(fit(x, 1), fit(x, 2)).df > 0
    with pytest.raises(ValueError, match="the values differ"):
        compare(fit(x, 1), fit(np.sort(x), 2))


def test_padding_and_the_bits_of_nan_and_zero_do_not_count():
    x = with_gaps(whole_numbers(600), [5, 400]) * (np.arange(600) != 9)
    other = np.r_[np.nan, np.where(np.isnan(x), -np.nan, np.where(x == 0, -x, x)), np.nan]
    assert compare(fit_arima(x, (0, 1, 0)), fit_arima(other, (1, 1, 0))).df == 1


@pytest.mark.parametrize("level", [0.0, 1e9])
def test_a_fit_saved_at_another_simd_level(level, tmp_path):
    x = np.array([draw([0.6], n=5000, seed=seed) for seed in range(8)])
    x += level - x.mean(axis=1, keepdims=True)
    np.save(tmp_path / "x.npy", x)
    code = "import numpy, wold; wold.fit_arima(numpy.load('x.npy'), (0, 0, 0)).save('fit.wold')"
    environment = os.environ | {"WOLD_SIMD": "baseline"}
    subprocess.run([sys.executable, "-c", code], env=environment, cwd=tmp_path, check=True)
    saved = load(tmp_path / "fit.wold")
    for small in saved, as_format_1(saved, tmp_path / "old.wold"):
        assert (compare(small, fit_arima(x, (1, 0, 0))).pvalue < 1e-9).all()
        with pytest.raises(ValueError, match="the values differ"):
            compare(small, fit_arima(x + 0.01, (1, 0, 0)))
