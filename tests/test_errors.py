"""Errors and warnings keep their parts, and the command words them for its options."""

import pickle

import numpy as np
import pytest

import wold
from wold._base.errors import DataError, Hint, HintedText
from wold._cli.library_messages import in_command_terms


def caught(call):
    with pytest.raises((ValueError, wold.FitWarning)) as raised:
        call()
    return raised.value


@pytest.mark.filterwarnings("error::wold.FitWarning")
@pytest.mark.parametrize(
    ("call", "in_python", "in_command"),
    [
        (lambda: wold.fit_arima([1.0], (0, 99, 0)), "d in order must", "d in --order must"),
        (lambda: wold.fit_arima([1.0], ([1, 1], 0, 0)), "p in order lists", "p in --order lists"),
        (lambda: wold.fit_var(np.empty((2, 0)), 1), "x holds no", "the file holds no"),
        (lambda: wold.fit_var(np.eye(9, 3), 1), "pass axis=0", "pass --by-row"),
        (lambda: wold.fit_arima(np.eye(9, 2), (3, 0, 0)), "axis=0?)", "--by-row, or --id?)"),
        (
            lambda: wold.fit_arima([[1.0]], (3, 0, 0)),
            "1 of 1 series gave no result\n  1 TOO_SHORT (first: position 0)",
            "error: series 0 has no result (TOO_SHORT): there are too few values",
        ),
        (
            lambda: wold.Arima(d=2).forecast([np.arange(5) * 1e306], 999),
            "check the future regressors and the horizon",
            "try fewer --steps",
        ),
        (
            lambda: wold.estimate_mean(wold.Panel(np.eye(3), time=[1, 1, 2])),
            "pass wold.Panel(x, time=False)",
            "pass --row-order",
        ),
    ],
)
def test_both_wordings_survive_pickling(call, in_python, in_command):
    original = caught(call)
    copy = pickle.loads(pickle.dumps(original))
    assert type(copy) is type(original)
    assert copy.args == original.args == (str(original),)
    assert in_python in str(copy)
    assert in_command in in_command_terms(copy)


@pytest.mark.parametrize("hint", Hint)
def test_the_command_has_its_own_words_for_every_hint(hint):
    assert hint not in in_command_terms(DataError(HintedText("", hint)))
