"""Format 2. The files in saved/ define it, so they are never made again."""

import json
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from wold import Status, compare, fit_arima, load

SAVED = Path(__file__).with_name("saved")


def with_header(tmp_path, changes, version=2):
    """Return a copy of the file with seasons, with other values in its header and a right CRC."""
    content = (SAVED / "v2_seasons.wold").read_bytes()[:-4]
    end = 20 + struct.unpack_from("<Q", content, 12)[0]
    text = json.dumps(json.loads(content[20:end]) | changes).encode()
    body = content[:8] + struct.pack("<IQ", version, len(text)) + text + content[end:]
    (tmp_path / "fit.wold").write_bytes(body + struct.pack("<I", zlib.crc32(body)))
    return tmp_path / "fit.wold"


def test_a_file_with_several_seasons(tmp_path):
    """The expected forecasts are the dense computation on the series that were fitted."""
    fit = load(with_header(tmp_path, {}))
    assert fit.names == ("whole", "gaps", "failed")
    assert (fit.order, fit.seasonal_order) == ((1, 0, 0), ((0, 1, 1, 7), (1, 0, 0, 3)))
    assert fit.param_names == ("ar1", "sma1_7", "sar1_3", "beta1")
    assert fit.status.tolist() == [Status.OK, Status.OK, Status.TOO_SHORT]
    forecast = fit.forecast(3, exog=np.cos(np.arange(80.0, 83))[:, None])
    mean = [[-3.71984648, -0.43468639, 4.39209437], [-0.74661825, -5.29162391, -2.11797213]]
    stderr = [[1.12072881, 1.22924228, 1.25012325], [0.93348887, 0.76287723, 0.76291315]]
    assert_allclose([forecast.mean[:2], forecast.stderr[:2]], [mean, stderr], rtol=0, atol=1e-7)
    assert forecast.time[0, 0] == np.datetime64("2024-03-21")


def test_a_saved_fingerprint_is_that_of_today():
    x = [np.arange(n) % 7 * 0.25 for n in (20, 300, 9000)]
    assert compare(load(SAVED / "v2_plain.wold"), fit_arima(x, (1, 0, 0))).df == 1


@pytest.mark.parametrize("path", sorted(SAVED.glob("*.wold")), ids=lambda path: path.stem)
def test_a_loaded_fit_is_saved_as_the_same_bytes(path, tmp_path):
    load(path).save(tmp_path / "again.wold")
    assert (tmp_path / "again.wold").read_bytes() == path.read_bytes()


@pytest.mark.parametrize("changes", [{"optional_arrays": ["fingerprint", "later"]}, {"later": 1}])
def test_what_a_later_version_added_is_refused(changes, tmp_path):
    path = with_header(tmp_path, changes)
    with pytest.raises(ValueError, match=r"'later', which this wold does not know.*newer wold"):
        load(path)
    path.write_bytes(path.read_bytes().replace(b"later", b"lamer"))
    with pytest.raises(ValueError, match="damaged"):
        load(path)


@pytest.mark.parametrize(
    "changes",
    [
        *({"period": period} for period in ([3, 7], [7, 7], [7], 7, [7, 0], [7, 2**40], None)),
        *({"optional_arrays": names} for names in ([], "fingerprint", ["fingerprint"] * 2, [[]])),
        {"seasonal_order": [[0, 1, 1, 7], [0, 0, 0, 3]]},
        {"seasonal_order": [0, 1, 1, 7]},
        {"order": None},
        {"order": None, "seasonal_order": None, "period": [700, 3]},
        {"order": None, "seasonal_order": None, "period": [7, 1]},
    ],
    ids=str,
)
def test_impossible_seasons_are_refused_despite_a_right_checksum(changes, tmp_path):
    with pytest.raises(ValueError, match="damaged"):
        load(with_header(tmp_path, changes))


@pytest.mark.parametrize("version", [0, 1])
def test_the_wrong_version_is_refused(version, tmp_path):
    with pytest.raises(ValueError, match="damaged"):
        load(with_header(tmp_path, {}, version))
