import numpy as np
import pytest
from scipy.signal import fftconvolve

TERMS = 250  # of the moving-average form; the models here have forgotten their start by then


def _simulate(n, ar=(), ma=(), sigma=None, rng=0):
    q = len((ar or ma or [sigma])[0])
    psi = np.zeros((TERMS, q, q))
    psi[: len(ma) + 1] = [np.eye(q), *ma]
    for t in range(1, TERMS):
        for k, matrix in enumerate(ar[:t], 1):
            psi[t] += matrix @ psi[t - k]
    shocks = np.random.default_rng(rng).standard_normal((q, n + TERMS - 1))
    if sigma is not None:
        shocks = np.linalg.cholesky(sigma) @ shocks
    return fftconvolve(psi.transpose(1, 2, 0), shocks[None], "full", axes=2).sum(axis=1)[
        :, TERMS - 1 : TERMS - 1 + n
    ]


@pytest.fixture(scope="session")
def simulate():
    """``simulate(n, ar, ma, sigma, rng)`` draws (q, n) values of a Gaussian vector ARMA model."""
    return _simulate
