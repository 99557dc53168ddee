"""What all five functions promise: units, batches, bad series and tables."""

import pickle
from functools import partial

import numpy as np
import pytest

import wold
from wold import FitWarning, Status


def backwards(x):
    return x[..., ::-1] if isinstance(x, np.ndarray) else [row[::-1] for row in x]


# Each call, and for some of its fields the power of the units that they carry.
VERDICT = {"statistic": 0, "pvalue": 0}
VARIANCE = {"value": 2, "variance": 2, "predictability": 0}
CALLS = {
    "variance": (wold.innovation_variance, VARIANCE),
    "robust": (partial(wold.innovation_variance, robust=True), VARIANCE),
    "ends": (partial(wold.innovation_variance, ends=True, mean=0), VARIANCE),
    "window": (partial(wold.innovation_variance, window="parzen"), VARIANCE),
    "decomposition": (
        partial(wold.wold_decomposition, nlags=3),
        {"psi": 0, "pi": 0, "cepstrum_stderr": 0, "prediction_variance": 2},
    ),
    **{
        method: (partial(wold.white_noise_test, method=method), VERDICT)
        for method in (
            "davis-jones",
            "split-sample",
            "ljung-box",
            "box-pierce",
            "von-neumann",
            "fisher",
        )
    },
    "V": (lambda x, **options: wold.prediction_test(x, backwards(x), **options), VERDICT),
    "U": (
        lambda x, **options: wold.prediction_test(x, backwards(x), method="U", **options),
        VERDICT,
    ),
    "theil": (
        lambda x, **options: wold.theil(x, backwards(x), **options),
        {"mse": 2, "bias": 0, "regression": 0},
    ),
}
SERIES = [wold.Arima(ar=[0.3]).simulate(n, rng=seed) for seed, n in enumerate([40, 97, 40, 31])]


@pytest.fixture(params=CALLS)
def case(request):
    return CALLS[request.param]


@pytest.mark.parametrize(("unit", "rtol"), [(2.0**-400, 0), (2.0**400, 0), (-1e3, 1e-9)])
def test_results_scale_with_the_units(case, unit, rtol):
    call, powers = case
    plain, scaled = call(SERIES), call([unit * x for x in SERIES])
    for name, power in powers.items():
        expected = getattr(plain, name) * unit**power
        atol = rtol * 1e-3
        np.testing.assert_allclose(getattr(scaled, name), expected, rtol=rtol, atol=atol)


@pytest.mark.parametrize("unit", [1e-300, 1e300])
def test_figures_without_units_survive_any_magnitude(case, unit):
    call, powers = case
    plain, scaled = call(SERIES), call([unit * x for x in SERIES])
    for name in (name for name, power in powers.items() if power == 0):
        np.testing.assert_allclose(getattr(scaled, name), getattr(plain, name), atol=1e-9)


def test_a_series_has_the_same_result_alone_padded_or_among_bad_ones(case):
    call, powers = case
    bad = [np.array([]), np.full(30, np.nan), np.r_[SERIES[0], np.inf, 1]]
    padded = [np.r_[np.nan, x, np.nan] for x in SERIES]
    with pytest.warns(FitWarning, match="3 of 7 series") as warned:
        batch = call(bad + padded, workers=2)
    assert len(warned) == 1
    assert batch.status.tolist() == [Status.TOO_SHORT] * 2 + [Status.NON_FINITE] + [Status.OK] * 4
    for name in powers:
        assert np.isnan(getattr(batch, name)[:3]).all()
        alone = [getattr(call(x), name) for x in SERIES]
        np.testing.assert_allclose(getattr(batch, name)[3:], alone, rtol=1e-9, atol=1e-14)


@pytest.mark.parametrize(
    "name", [name for name in CALLS if name not in ("theil", "ljung-box", "box-pierce")]
)
def test_a_gap_is_reported(name):
    with pytest.raises(ValueError, match="MISSING"):
        CALLS[name][0](np.r_[SERIES[0], np.nan, SERIES[1]])


@pytest.mark.filterwarnings("ignore::wold.FitWarning")
def test_short_discrete_series_never_give_nan_beside_ok(case):
    call, powers = case
    rng = np.random.default_rng(0)
    result = call([rng.integers(-1, 2, n).astype(float) for n in range(15) for _ in range(40)])
    for name in powers:
        assert np.isfinite(getattr(result, name)[result.status == Status.OK]).all()


def test_an_empty_batch_gives_empty_results(case):
    assert len(case[0](np.empty((0, 50)))) == 0


def test_results_show_themselves(case):
    call, powers = case
    result = pickle.loads(pickle.dumps(call(SERIES)))
    name = next(iter(powers))
    assert "4 series: 4 OK" in repr(result)
    assert f"{name}=" in repr(result[1])
    assert name in result.summary()
    frame = result.to_frame(backend="polars")
    assert frame[name].to_list() == getattr(result, name).ravel().tolist()
    assert result.nobs.tolist() == [40, 97, 40, 31]
