"""Statuses, and the errors and warnings that report them."""

import warnings

import numpy as np
import pytest

from wold import FitWarning, Status
from wold._base.status import report

NO_RESULT = [status for status in Status if status >= Status.TOO_SHORT]


def codes(*statuses):
    return np.array(statuses, dtype=np.int32)


def test_values_never_change():
    names = "OK BOUNDARY NOT_CONVERGED CONSTANT TOO_SHORT NON_FINITE MISSING COLLINEAR BAD_TIME"
    assert [Status[name] for name in names.split()] == list(range(9))


def test_prints_as_its_name():
    assert str(Status.MISSING) == f"{Status.MISSING}" == "MISSING"
    assert f"{Status.OK:>4}" == "  OK"


@pytest.mark.parametrize("status", NO_RESULT)
def test_lone_series_without_result_raises(status):
    with pytest.raises(ValueError, match=rf"\({status}\): \w+.*; the detail$"):
        report(codes(status), single=True, names=None, details={status: "the detail"})


def test_lone_series_that_did_not_converge_warns():
    with pytest.warns(FitWarning, match="NOT_CONVERGED.*best point"):
        report(codes(Status.NOT_CONVERGED), single=True, names=None)


@pytest.mark.parametrize(
    ("statuses", "single"), [([0], True), ([1], True), ([3], True), ([0, 1, 3], False), ([], False)]
)
def test_usable_results_are_quiet(statuses, single):
    with warnings.catch_warnings(record=True, action="always") as caught:
        report(codes(*statuses), single=single, names=None)
    assert not caught


def test_batch_gives_one_warning_with_counts_and_names():
    details = {Status.TOO_SHORT: "6 are needed"}
    with pytest.warns(FitWarning) as caught:
        report(codes(0, 4, 2, 4, 6), single=False, names=tuple("abcde"), details=details)
    (warning,) = caught
    headline, _, too_short, missing = str(warning.message).splitlines()
    assert headline.startswith("3 of 5 series gave no result and 1 of 5 series did not converge")
    assert too_short == "  2 TOO_SHORT (first: 'b'): there are too few values; 6 are needed"
    assert missing.startswith("  1 MISSING (first: 'e')")


def test_batch_of_one_warns_by_position():
    with pytest.warns(FitWarning, match=r"1 NON_FINITE \(first: position 0\)"):
        report(codes(Status.NON_FINITE), single=False, names=None)


def test_warning_points_at_the_user_through_wold_and_lazy_fields():
    source = """
from functools import cached_property
class Result:
    @cached_property
    def field(self):
        return (lambda: report(status, single=False, names=None))()
"""
    inside_wold = {"__name__": "wold._deep", "report": report, "status": codes(4)}
    exec(source, inside_wold)
    with pytest.warns(FitWarning) as caught:
        _ = inside_wold["Result"]().field
    assert caught[0].filename == __file__
