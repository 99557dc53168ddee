"""Whittle's information matrix from its definition."""

import numpy as np
import pytest


@pytest.fixture
def information_by_quadrature():
    def information(ar, ma):
        # The trapezoidal rule converges geometrically for a smooth periodic function.
        freq = np.arange(4096) / 4096
        of_ar, of_ma = (
            np.exp(-2j * np.pi * np.outer(np.arange(1, len(c) + 1), freq)) for c in (ar, ma)
        )
        ratios = np.vstack([of_ar / (1 - np.dot(ar, of_ar)), of_ma / (1 + np.dot(ma, of_ma))])
        log_spectrum_gradient = 2 * ratios.real
        return 0.5 * log_spectrum_gradient @ log_spectrum_gradient.T / len(freq)

    return information
