import signal

import pytest
from properties.strategies import EFFORT

CPU_SECONDS = 120 * EFFORT  # far more than any of these tests needs


@pytest.fixture(autouse=True)
def _fail_a_hang():
    """The C core looks for signals as it runs, so the handler stops it as Ctrl-C would."""

    def stop(signum, frame):
        pytest.fail("the test hangs")

    previous = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, CPU_SECONDS, 10)
    yield
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    signal.signal(signal.SIGVTALRM, previous)
