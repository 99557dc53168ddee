"""How often each test rejects a true hypothesis at 5%, and how often 95% bands cover.

Run it as ``python bench/inference_rates.py``. Every series has 500 values.
"""

import warnings

import numpy as np

import wold

LENGTH, SEED = 500, 18
SAMPLES, VARMA_SAMPLES, BANDED = 20_000, 4000, 400
AR = np.array([[0.6, 0.0, 0.2], [0.3, 0.5, -0.2], [-0.2, 0.0, 0.4]])
MA = np.array([[0.4, 0.0, 0.1], [0.1, 0.3, 0.2], [0.3, 0.0, 0.5]])
ROOT = np.linalg.cholesky([[1, 0.6, 0.2], [0.6, 2, -0.5], [0.2, -0.5, 0.7]])
NO_MA, LAGS = np.zeros((3, 3)), 8


def rejected(pvalues):
    return f"{np.mean(np.asarray(pvalues) < 0.05):.1%}"


def with_gaps(x, rng):
    return np.where(rng.random(x.shape) < 0.03, np.nan, x)


def unit_roots(rng):
    for method, name, model in [
        ("adf", "a random walk", wold.Arima(d=1)),
        ("adf", "ARIMA(1,1,0), 0.5", wold.Arima(ar=[0.5], d=1)),
        ("adf", "ARIMA(0,1,1), -0.5", wold.Arima(ma=[-0.5], d=1)),
        ("kpss", "white noise", wold.Arima()),
        ("kpss", "AR(1), 0.5", wold.Arima(ar=[0.5])),
    ]:
        x = model.simulate((SAMPLES, LENGTH), rng=rng)
        rates = [
            rejected(wold.unit_root_test(x, method, trend=trend).pvalue)
            for trend in ("constant", "linear")
        ]
        print(f"{method} on {name}, with a constant and a line:", *rates)


def diagnostics(rng):
    for name, x, order in [
        (
            "ARMA(1,1)",
            wold.Arima(ar=[0.6], ma=[0.3]).simulate((SAMPLES, LENGTH), rng=rng),
            (1, 0, 1),
        ),
        (
            "AR(1) with gaps",
            with_gaps(wold.Arima(ar=[0.6]).simulate((SAMPLES, LENGTH), rng=rng), rng),
            (1, 0, 0),
        ),
    ]:
        fit = wold.fit_arima(x, order)
        found = fit.diagnose(x)
        tests = found.ljung_box_pvalue, found.jarque_bera_pvalue, found.arch_pvalue
        print(f"{name}: Ljung-Box, Jarque-Bera, ARCH:", *map(rejected, tests))
        print(f"{name}: a mean of 0:", rejected(fit.pvalues[:, -1]))


def joint_samples(ma, count, rng):
    """Return (count, 3, LENGTH) values, in which series 1 does not help to predict the others."""
    shocks = rng.standard_normal((LENGTH + 100, count, 3)) @ ROOT.T
    x = shocks.copy()
    for t in range(1, len(x)):
        x[t] += x[t - 1] @ AR.T + shocks[t - 1] @ ma.T
    return x[-LENGTH:].transpose(1, 2, 0)


def joint_models(rng):
    def with_terms(x):
        exog = rng.standard_normal((LENGTH, 1))
        return wold.fit_var(with_gaps(x, rng), 1, exog=exog, trend="linear")

    for name, ma, count, fit in [
        ("VAR(1)", NO_MA, SAMPLES, lambda x: wold.fit_var(x, 1)),
        ("VAR(1) with gaps, a trend and a regressor", NO_MA, SAMPLES, with_terms),
        ("VARMA(1,1)", MA, VARMA_SAMPLES, lambda x: wold.fit_varma(x, (1, 1))),
    ]:
        fits = [fit(x) for x in joint_samples(ma, count, rng)]
        print(f"{name}: Granger:", rejected([one.granger_test(1, 0).pvalue for one in fits]))
        print(f"{name}: a coefficient of 0:", rejected([one.pvalues[1] for one in fits]))
        later = [np.linalg.matrix_power(AR, k) @ (AR + ma) for k in range(LAGS)]
        truth = np.array([np.eye(3), *later]) @ ROOT
        bands = np.array([one.impulse_response(LAGS).interval() for one in fits[:BANDED]])
        covered = ((bands[:, 0] <= truth) & (truth <= bands[:, 1])).mean(axis=0)
        # At lag 0, the responses above the diagonal are 0 by construction.
        by_lag = [covered[0][np.tril_indices(3)].mean(), *covered[1:].mean(axis=(1, 2))]
        print(f"{name}: bands, by lag: {min(by_lag):.1%} to {max(by_lag):.1%}", flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore", wold.FitWarning)
    for study in unit_roots, diagnostics, joint_models:
        study(np.random.default_rng(SEED))
