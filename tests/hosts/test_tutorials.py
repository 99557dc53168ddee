"""Each host's tutorial runs with the import changed. bench/ runs it with the host's own too."""

import numpy as np
import pytest
from support.tutorials import HOSTS, run_tutorial


@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")
@pytest.mark.parametrize("host", HOSTS)
def test_the_tutorial_does_as_well_as_repeating_the_last_year(host):
    pytest.importorskip(host)
    script = run_tutorial(host)
    past = np.asarray(script["past"]["y"] if host == "statsforecast" else script["past"])
    naive_error = 100 * np.mean(np.abs(np.tile(past[-12:], 2) / np.asarray(script["held_out"]) - 1))
    assert script["percentage_error"] < 1.1 * naive_error
