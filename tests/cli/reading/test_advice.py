"""A refusal names only options that give sound series."""

import re

import pytest


def first_advice(message):
    return re.search(r"; give ((?:--\S+(?: (?!to |if |for |or )[^-\s,]+)? ?)+)", message)[1]


def test_two_faults_get_one_advice(read, refusal):
    text = "date,v\n01/01/2024,1\n02/01/2024,oops\n03/01/2024,3\n"
    advice = first_advice(refusal(text))
    assert advice.split() == ["--day-first", "--bad-as-missing"]
    assert read(text, advice).series == {"v": [1, None, 3]}


def test_a_fault_that_no_option_mends_is_told_instead(refusal):
    message = refusal("date,v\n01/01/2024,1\n02/01/2024,2\n03/01/2024,3?\n")
    assert "give" not in message
    assert "'3?' is not a number" in message


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("date,v\n2024-01-01,1\n2024-01-02,2\n2024-01-03,~3\n", ""),
        ("date,v\n2024-01-03,~3\n2024-01-02,2\n2024-01-01,1\n", ""),
        ("date,v\n2024-01-01,1\n2024-01-02,2\n2024-01-3x,3\n", ""),
        ("date,v\n2024-01-01,1\n2024-01-02,2\n2024-01-03,1,234\n", ""),
        ("id,2021,2022,2023\na,1.5,2,~3\nb,4,6,5\nc,2,1,7\n", "--by-row"),
    ],
)
def test_no_advice_loses_the_latest_value(refusal, text, options):
    message = refusal(text, options)
    assert "--bad-as-missing" not in message
    assert "--skip-footer" not in message


def test_a_latest_cell_with_no_number_may_be_missing(refusal):
    assert "--bad-as-missing" in refusal("date,v\n2024-01-01,1\n2024-01-02,2\n2024-01-03,#DIV/0!\n")


def test_row_order_is_not_advised_if_time_would_run_backwards(refusal):
    text = "date,v\n2024-01-05,1\n2024-01-04,2\nsoon,3\n2024-01-02,4\n2024-01-01,5\n"
    assert refusal(text).endswith("give --bad-as-missing to leave such rows out")


def test_row_order_is_not_advised_if_years_would_be_a_series(refusal):
    seasons = ["winter", "spring", "summer", "autumn"]
    rows = "".join(f"{2000 + k // 4},{seasons[k % 4]},{k % 5}.5\n" for k in range(16))
    assert "--row-order" not in refusal(f"harvest,period,v\n{rows}")


def test_the_value_advised_is_no_year_or_code(refusal):
    rows = "".join(f"{s},2024-01-0{d},{d}.5,2024,{d}07\n" for s in "ab" for d in (1, 2, 3))
    for options in ("", "--id shop"):
        assert "--value load" in refusal(f"shop,date,load,year,meter id\n{rows}", options)
