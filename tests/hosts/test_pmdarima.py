"""wold's models beside pmdarima's own, and inside its tools."""

import inspect
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import wold

theirs = pytest.importorskip("pmdarima")

from pmdarima import model_selection, pipeline, preprocessing  # noqa: E402
from sklearn.base import clone  # noqa: E402

import wold.adapters.pmdarima as ours  # noqa: E402

LYNX = np.log(theirs.datasets.load_lynx())
LYNX = pd.Series(LYNX, pd.period_range("1821", periods=len(LYNX), freq="Y"))


@pytest.mark.parametrize("name", ours.__all__)
def test_arguments_have_pmdarimas_defaults_and_positions(name):
    got, expected = (inspect.signature(getattr(pm, name)).parameters for pm in (ours, theirs))
    assert [(p.name, p.kind, p.default) for p in got.values()] == [
        (p.name, p.kind, p.default) for p in expected.values()
    ]


@pytest.mark.parametrize("name", ["ARIMA", "AutoARIMA"])
def test_every_method_is_there(name):
    methods = {method for method in vars(getattr(theirs, name)) if method[0] != "_"}
    assert {method for method in methods if not method.startswith("set_")} <= set(
        dir(getattr(ours, name))
    )


@pytest.mark.parametrize("y", [LYNX, LYNX.to_numpy()], ids=["series", "array"])
@pytest.mark.parametrize("order", [(2, 0, 0), (2, 1, 0)])
def test_results_have_pmdarimas_values_and_types(y, order):
    got, expected = (pm.ARIMA(order).fit(y) for pm in (ours, theirs))
    assert str(got) == str(expected)
    for method in "params", "aic", "bic", "hqic", "arparams", "predict", "df_model":
        mine, peer = getattr(got, method)(), getattr(expected, method)()
        assert_allclose(mine, peer, atol=5e-3, err_msg=method)
        assert isinstance(mine, pd.Series) == isinstance(peer, pd.Series)
        assert not isinstance(peer, pd.Series) or mine.index.equals(peer.index)
    assert_allclose(got.resid()[2:], expected.resid()[2:], atol=5e-3)
    intervals = [model.predict(5, return_conf_int=True)[1] for model in (got, expected)]
    assert_allclose(*intervals, atol=5e-3, strict=True)
    assert got.to_dict().keys() == expected.to_dict().keys()
    assert_allclose(
        *(model.update(y[-3:], maxiter=50).predict(2) for model in (got, expected)), atol=0.02
    )


def test_in_a_pipeline_with_a_transformation_and_regressors():
    y = theirs.datasets.load_wineind()
    steps = [
        ("log", preprocessing.LogEndogTransformer()),
        ("fourier", preprocessing.FourierFeaturizer(m=12, k=3)),
        ("arima", ours.ARIMA((1, 0, 0))),
    ]
    fitted = pickle.loads(pickle.dumps(clone(pipeline.Pipeline(steps)).fit(y[:-4])))
    fitted.update(y[-4:])
    terms = wold.fourier_terms(len(y) + 6, 12, 3)
    expected = wold.fit_arima(y, (1, 0, 0), exog=terms[:-6], boxcox=0)
    assert_allclose(fitted.predict(6), expected.forecast(6, exog=terms[-6:]).mean, rtol=1e-4)
    assert_allclose(fitted.predict_in_sample(), expected.fitted(y, exog=terms[:-6]), rtol=1e-4)


def test_cross_validation():
    windows = model_selection.SlidingWindowForecastCV(window_size=80, h=5, step=10)
    got, expected = (
        model_selection.cross_val_score(pm.ARIMA((2, 0, 0)), LYNX, scoring="smape", cv=windows)
        for pm in (ours, theirs)
    )
    assert_allclose(got, expected, rtol=0.01)
    scores = model_selection.cross_val_score(ours.AutoARIMA(), LYNX, scoring="smape", cv=windows)
    assert np.isfinite(scores).all()


def test_the_other_names_are_pmdarimas():
    assert ours.datasets is theirs.datasets
    assert ours.arima.ndiffs is theirs.arima.ndiffs
    assert ours.arima.auto_arima is ours.auto_arima
    assert not hasattr(ours, "absent")
