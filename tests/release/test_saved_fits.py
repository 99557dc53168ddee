"""Files that the release saved load whole, work as they did, and are still written alike."""

import json
import struct
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from release.fits import FITS, fit_afresh, results_of

from wold import Status, load

SAVED = Path(__file__).with_name("saved")
RESULTS = json.loads(Path(__file__).with_name("saved_results.json").read_text())
STORED = ("ar", "ma", "sar", "sma", "mean", "beta", "loglik")


@pytest.mark.parametrize("name", FITS)
def test_a_file_gives_the_results_that_it_gave(name):
    """Stored numbers are exact. Computed ones may round differently on another processor."""
    results = results_of(load(SAVED / f"release_{name}.wold"))
    for field, expected in RESULTS[name].items():
        if np.asarray(expected).dtype.kind == "f":
            tolerance = 0 if field in STORED else 1e-10
            assert_allclose(results[field], expected, tolerance, tolerance, err_msg=field)
            assert np.shape(results[field]) == np.shape(expected), field
        else:
            assert results[field] == expected, field


@pytest.mark.parametrize("path", sorted(SAVED.glob("*.wold")), ids=lambda path: path.stem)
def test_a_loaded_fit_is_saved_as_the_same_bytes(path, tmp_path):
    load(path).save(tmp_path / "again.wold")
    assert (tmp_path / "again.wold").read_bytes() == path.read_bytes()


# The widths of an automatic fit follow the orders chosen, and a better search may choose others.
@pytest.mark.parametrize("name", [name for name in FITS if name != "automatic"])
def test_a_new_fit_without_its_fingerprint_has_the_same_header_and_size(name, tmp_path):
    """The last bits of the estimates depend on the processor, so the arrays may differ."""
    fit = fit_afresh(name)
    arrays = fit._arrays.replace(fingerprint=None)
    fit._make(fit._labels, arrays, fit._settings, fit._dating).save(tmp_path / "new.wold")
    new, kept = (tmp_path / "new.wold").read_bytes(), (SAVED / f"release_{name}.wold").read_bytes()
    header_end = 20 + struct.unpack_from("<Q", kept, 12)[0]
    assert (new[:header_end], len(new)) == (kept[:header_end], len(kept))


def test_a_new_automatic_fit_has_the_same_header_but_for_its_widths(tmp_path):
    fit = fit_afresh("automatic")
    arrays = fit._arrays.replace(fingerprint=None)
    fit._make(fit._labels, arrays, fit._settings, fit._dating).save(tmp_path / "new.wold")

    def version_and_header(path):
        content = path.read_bytes()
        header = json.loads(content[20 : 20 + struct.unpack_from("<Q", content, 12)[0]])
        return content[:12], list((header | {"widths": None, "state": None}).items())

    kept = SAVED / "release_automatic.wold"
    assert version_and_header(tmp_path / "new.wold") == version_and_header(kept)


# For the files v1_*.wold, the expected forecasts are the dense computation on the simulated series
# that they were fitted to.


def test_a_seasonal_version_1_file():
    fit = load(SAVED / "v1_seasonal.wold")
    assert fit.names == ("whole", "gaps", "failed")
    assert (fit.order, fit.seasonal_order) == ((1, 0, 0), (0, 1, 1, 4))
    assert fit.param_names == ("ar1", "sma1", "price", "heat")
    assert fit.status.tolist() == [Status.OK, Status.OK, Status.TOO_SHORT]
    forecast = fit.forecast(3, exog=np.ones((3, 2)))
    mean = [[-2.37439247, -1.83074221, -2.74116559], [-0.55120826, 3.56463432, -0.38522486]]
    stderr = [[0.7850675, 0.81474898, 0.81699104], [1.13942957, 1.25350034, 1.36420963]]
    assert_allclose([forecast.mean[:2], forecast.stderr[:2]], [mean, stderr], rtol=0, atol=1e-7)
    assert np.isnan(forecast.mean[2]).all()


def test_an_automatic_version_1_file():
    fit = load(SAVED / "v1_automatic.wold")
    assert fit.order.tolist() == [[0, 1, 1], [1, 1, 0]]
    assert fit.seasonal_order.tolist() == [[1, 0, 1, 4], [1, 1, 0, 4]]
    forecast = fit.forecast(3)
    mean = [[6.20794185, 6.23398225, 6.10696396], [48.51757424, 37.46660714, 36.41903721]]
    stderr = [[0.88515081, 1.02116553, 1.14108111], [0.99394107, 1.14341386, 1.36751931]]
    assert_allclose([forecast.mean, forecast.stderr], [mean, stderr], rtol=0, atol=1e-7)


def test_a_version_1_file_with_time_stamps():
    """Random walks, so each forecast is the series' last value."""
    fit = load(SAVED / "v1_dated.wold")
    assert fit.names == ("business", "daily", "hourly", "month ends", "repeated")
    assert fit.status.tolist() == [Status.OK] * 4 + [Status.BAD_TIME]
    frame = fit.forecast(2).to_frame(backend="pandas")
    assert_allclose(frame["mean"], np.repeat([1.0, 2.0, 3.0, 4.0, np.nan], 2))
    assert frame["time"].astype(str).tolist()[:8] == [
        *("2024-04-01 09:00:00+02:00", "2024-04-02 09:00:00+02:00"),
        *("2024-03-31 00:00:00+01:00", "2024-04-01 00:00:00+02:00"),
        *("2024-03-31 01:00:00+01:00", "2024-03-31 03:00:00+02:00"),
        *("2024-02-29 00:00:00+01:00", "2024-03-31 00:00:00+01:00"),
    ]
    assert frame["time"][8:].isna().all()
