"""The forms in which statistical offices and pivot tables give their series."""

import calendar

import pytest

MONTHS = list(calendar.month_abbr)[1:]
FIRSTS = [f"{year}-{month:02}-01" for year in (2022, 2023) for month in range(1, 13)]
VALUES = [k * 7 % 11 + 0.5 for k in range(24)]


def lines(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        (",,v", lambda year, month: (year, calendar.month_name[month])),
        (",,v", lambda year, month: (year, month)),
        (",,v", lambda year, month: (MONTHS[month - 1], year)),
        (",,v", lambda year, month: (year if month == 1 else "", MONTHS[month - 1])),
        ("year,period,v", lambda year, month: (year, f"M{month:02}")),
        ("rok,miesiąc,v", lambda year, month: (year, month)),
        (",month,v", lambda year, month: (year, month)),
    ],
)
def test_a_year_and_a_month_are_known_by_their_cells(read, header, cells):
    rows = [(*cells(2022 + k // 12, k % 12 + 1), value) for k, value in enumerate(VALUES)]
    reading = read(f"{header}\n{lines(rows)}")
    assert (reading.series, reading.stamps) == ({"v": VALUES}, FIRSTS)


@pytest.mark.parametrize("label", ["Q{}", "{}. Quartal", "Qtr {}", "{}"])
def test_a_year_and_a_quarter_are_too(read, label):
    rows = [(2022 + k // 4, label.format(k % 4 + 1), VALUES[k]) for k in range(8)]
    assert read(f",,v\n{lines(rows)}").stamps == FIRSTS[::3]


def test_small_counts_beside_a_year_are_no_months(read):
    rows = [(2000 + k // 2, [1, 12, 5, 9, 3][k % 5], k + 0.5) for k in range(20)]
    assert len(read(f"built,rooms,v\n{lines(rows)}").series) == 3


@pytest.mark.parametrize(
    ("month", "quarter", "year"),
    [
        (lambda y, m: f"{y} {MONTHS[m - 1].upper()}", "{} Q{}", "{}"),
        (lambda y, m: f"{y}-{m:02}", "{}-Q{}", "{}"),
        (lambda y, m: f"{y}M{m:02}", "{}Q{}", "{}M13"),
        (lambda y, m: f"{y},M{m:02}", "{},Q0{}", "{},M13"),
        (lambda y, m: f"{y},{MONTHS[m - 1]}", "{},Q{}", "{},Annual"),
    ],
)
def test_of_several_frequencies_the_finest_is_kept(read, month, quarter, year):
    rows = [(year.format(y), 99.5) for y in (2022, 2023)]
    rows += [(quarter.format(y, q), 88.5) for y in (2022, 2023) for q in range(1, 5)]
    rows += [(month(2022 + k // 12, k % 12 + 1), value) for k, value in enumerate(VALUES)]
    reading = read(("year,month,v\n" if "," in year else "period,v\n") + lines(rows))
    assert (reading.series, reading.stamps) == ({"v": VALUES}, FIRSTS)
    assert "kept the months and left out 10 rows of quarters and years" in reading.remarks


def test_a_frequency_that_was_given_up_is_not_kept(read):
    rows = [(f"2021-{month:02}", 99) for month in range(1, 13)]
    rows += [(f"{y}-Q{q}", q) for y in (2021, 2022) for q in range(1, 5)]
    assert read(f"period,v\n{lines(rows)}").series == {"v": [1, 2, 3, 4] * 2}


def test_each_series_keeps_a_frequency_of_its_own(read):
    rows = [("a", year, year % 7) for year in (2021, 2022, 2023)]
    rows += [("b", 2023, 99), *(("b", f"2023-Q{q}", q) for q in range(1, 5))]
    assert read(f"id,period,v\n{lines(rows)}", "--id id").series == {
        "a": [5, 6, 0],
        "b": [1, 2, 3, 4],
    }


def test_subtotals_in_a_header_are_left_out(read):
    text = "shop,2023-Q3,2023-Q4,2023,2024-Q1,2024-Q2,Grand Total\na,1,2,3,4,5,12\nb,2,2,4,1,7,12\n"
    assert read(text, "--by-row").series == {"a": [1, 2, 4, 5], "b": [2, 2, 1, 7]}


@pytest.mark.parametrize(
    "details",
    [
        "Title;v\nCode;AB12\nUnit;%\nRelease date;17-01-2024\nImportant notes;\n",
        "Title;v\nUnit;Index\nImportant notes;Revised in March\n",
        '"";v;v_FLAGS\n"";A long name;\nDecimali;4;\nAggiornato;01.03.2024 16:00;\n',
    ],
)
def test_rows_of_details_lie_between_the_names_and_the_values(read, details):
    end = ";" * ("FLAGS" in details)
    rows = "".join(f"2024-01-{day};{day},5{end}\n" for day in range(11, 15))
    assert read(details + rows).series == {"v": [11.5, 12.5, 13.5, 14.5]}


def test_an_unnamed_last_column_with_a_few_remarks(read):
    rows = [(f"2024-01-{day}", day, "holiday" * (day == 14)) for day in range(11, 19)]
    assert read(f"date,v,\n{lines(rows)}").series == {"v": list(range(11, 19))}


@pytest.mark.parametrize(
    ("cell", "value", "words"),
    [
        *((f"55,7{flag}", 55.7, "flag") for flag in (" p", " bep", " s", "r", " E", "*", " (p)")),
        *((f"55,7{flag}", 55.7, "flag") for flag in (" [note 2]", "†", "ᵖ")),
        ("<1", 0.5, "half the limit"),
        ("< 0,05", 0.025, "half the limit"),
        (">100", 100, "the limit"),
        (": c", None, ""),
        ("***", None, ""),
    ],
)
def test_a_mark_costs_no_value(read, cell, value, words):
    reading = read(f"year;v\n2021;1,5\n2022;2,5\n2023;{cell}\n")
    assert reading.series == {"v": [1.5, 2.5, value]}
    assert words in reading.remarks


@pytest.mark.parametrize("cell", ["5k", "5 M", "5 B", "5 bn", "<-5", "5 feb"])
def test_a_multiplier_is_no_flag(refusal, cell):
    assert repr(cell) in refusal(f"year,v\n2021,1.5\n2022,{cell}\n2023,2.5\n")


def test_among_units_a_flag_is_another_unit(read, refusal):
    assert "'2 s'" in refusal("v\n300 ms\n2 s\n450 ms\n120 ms\n")
    assert "the unit 's'" in read("v\n3 s\n2 s\n4 s\n").remarks


def test_a_flagged_date(read):
    assert read("month,v\n2022-01,1\n2022-02*,2\n2022-03 p,4\n").stamps == FIRSTS[:3]


@pytest.mark.parametrize("form", ["{m}/1/{y}", "01/{m:02}/{y}", "{m}/1/{yy}", "{m:02}.01.{y}"])
def test_only_one_order_of_day_and_month_gives_regular_steps(read, form):
    stamps = [form.format(m=k % 12 + 1, y=2022 + k // 12, yy=22 + k // 12) for k in range(24)]
    reading = read("date,v\n" + lines(zip(stamps, VALUES, strict=True)))
    assert reading.stamps == FIRSTS
    assert "regular steps" in reading.remarks


def test_twelve_days_or_twelve_months_stay_ambiguous(refusal):
    assert "ambiguous" in refusal("date,v\n" + lines((f"{m}/1/2022", m) for m in range(1, 13)))


@pytest.mark.parametrize(
    "rows",
    [
        [("Year", *MONTHS), (2022, *VALUES[:12]), (2023, *VALUES[12:])],
        [("", *MONTHS, "J-D"), (2023, *VALUES[12:], 9.5), (2022, *VALUES[:12], 9.5)],
        [("Year", *range(1, 13)), (2022, *VALUES[:12]), (2023, *VALUES[12:])],
        [("Month", 2022, 2023), *zip(MONTHS, VALUES[:12], VALUES[12:], strict=True)],
    ],
)
def test_years_by_months_are_one_series(read, rows):
    reading = read(lines(rows))
    assert (reading.series, reading.stamps) == ({"value": VALUES}, FIRSTS)


def test_a_year_from_july_ends_in_the_next(read):
    rows = [("Year", *MONTHS[6:], *MONTHS[:6]), (2022, *VALUES[:12]), (2023, *VALUES[12:])]
    reading = read(lines(rows))
    assert (reading.series, reading.stamps[:18]) == ({"value": VALUES}, FIRSTS[6:])


def test_years_by_quarters_for_each_id(read, refusal):
    text = "shop,year,Q1,Q2,Q3,Q4\na,2022,1,2,3,4\na,2023,5,6,7,\nb,2022,4,3,2,1\nb,2023,9,8,7,6\n"
    assert refusal(text).endswith("give --id shop")
    assert read(text, "--id shop").series["a"] == [1, 2, 3, 4, 5, 6, 7, None]
    assert read(text, "--id shop --value Q2").series == {"a": [2, 6], "b": [3, 8]}


@pytest.mark.parametrize("heading", ["{0:02}:00", "H{1}"])
def test_days_by_hours_are_joined_on_request(read, heading):
    header = ["date", *(heading.format(hour, hour + 1) for hour in range(24))]
    text = lines([header, ("2024-01-01", *VALUES), ("2024-01-02", *VALUES[::-1])])
    assert "give --every 1h" in read(text).remarks
    reading = read(text, "--every 1h")
    assert reading.series == {"value": VALUES + VALUES[::-1]}
    assert reading.stamps[25] == "2024-01-02T01:00"


@pytest.mark.parametrize("repeat", ["Office", ""])
@pytest.mark.parametrize("options", ["", "--id family --id item"])
def test_rows_are_named_by_as_many_labels_as_they_need(read, repeat, options):
    text = f"family,item,unit,V1,V2\nOffice,Desk,kg,1,2\n{repeat},Lamp,kg,3,4\nGarden,Lamp,kg,5,7\n"
    assert read(text, f"--by-row {options}").series == {
        "Office / Desk": [1, 2],
        "Office / Lamp": [3, 4],
        "Garden / Lamp": [5, 7],
    }


def test_a_label_that_is_a_number_is_told_by_its_heading(read):
    text = "store,item,2024-01,2024-02\nA,101,1.5,2\nA,102,3,4\n"
    assert read(text, "--by-row").series == {"A / 101": [1.5, 2], "A / 102": [3, 4]}
    numbered = text.replace("A,", "7,")
    assert read(numbered, "--by-row").series == {"7 / 101": [1.5, 2], "7 / 102": [3, 4]}


def test_a_pivot_table_with_its_captions_and_totals(read):
    rows = [(month, a, b, a + b) for month, a, b in zip(MONTHS, VALUES, VALUES[12:], strict=False)]
    top = "Sum of units,Column Labels,,\nRow Labels,2022,2023,Grand Total\n"
    assert read(f"{top}{lines(rows)}Grand Total,1,1,2\n").series == {"value": VALUES}


def test_years_that_fall_are_a_header_and_a_step_may_share_a_flag(read):
    text = "geo\t2023\t2022\t2021\nAT\t3.5 s\t2\t1\nBE\t6.5 s\t5\t9\nCH\t9 p\t8\t2\n"
    assert read(text, "--by-row").series == {"AT": [1, 2, 3.5], "BE": [9, 5, 6.5], "CH": [2, 8, 9]}


@pytest.mark.parametrize("form", ["{0}", "{0}/{1:02}", "{0}-{2}", "FY{0}-{1:02}"])
def test_a_first_column_of_years_is_the_time_under_any_name(read, form):
    years = range(2003, 2015)
    rows = [(form.format(year, year - 1999, year + 1), VALUES[year - 2003]) for year in years]
    reading = read(f"Title,v\n{lines(rows)}")
    assert (reading.series, reading.stamps) == ({"v": VALUES[:12]}, list(map(str, years)))


def test_ids_are_sought_before_a_frequency_is_chosen(refusal):
    periods = {"a": ["2021", "2022", "2023"], "b": ["2021", "2022", "2023", "2023-Q1", "2023-Q2"]}
    rows = [(land, s, t, 1.5) for land in periods for s in "xy" for t in periods[land]]
    assert "--id land --id sector" in refusal(f"land,sector,period,v\n{lines(rows)}")


def test_parts_of_the_date_are_no_series(read):
    rows = [(day, day[:4], int(day[5:7]), v) for day, v in zip(FIRSTS, VALUES, strict=True)]
    text = f"date,Year,Month,v\n{lines(rows)}"
    assert read(text).series == {"v": VALUES}
    assert list(read(text, "--column Month").series) == ["Month"]


@pytest.mark.parametrize(
    ("above", "steps", "end"),
    [
        ('"Data Source","WDI",\n\n"Last Updated Date","2024-01-01",\n\n', range(2018, 2024), [""]),
        ("Sum of units,Column Labels,,,,,\n", [f"{month}-23" for month in MONTHS[:6]], []),
    ],
)
def test_a_header_of_times_lies_below_the_details_of_an_export(read, above, steps, end):
    rows = [("Row Labels", *steps, *end), ("a", *VALUES[:6], *end), ("b", *VALUES[6:12], *end)]
    reading = read(above + lines(rows), "--by-row")
    assert (reading.series, len(reading.stamps)) == ({"a": VALUES[:6], "b": VALUES[6:12]}, 6)


def test_a_period_that_no_series_has_yet(read):
    text = lines([("geo", *FIRSTS[4::-1]), ("AT", ": c", 4, 3, 2, 1), ("BE", ":", 8, 7, 6, 5)])
    assert read(text, "--by-row").series == {"AT": [1, 2, 3, 4, None], "BE": [5, 6, 7, 8, None]}


def test_a_date_of_release_is_no_first_value(read):
    text = f"Title,v\nCDID,AB\nRelease date,14-02-2024\n{lines(zip(FIRSTS, VALUES, strict=True))}"
    assert read(text).series == {"v": VALUES}


def test_years_are_a_header_above_values_that_count_up(read):
    text = lines([("name", *range(2018, 2024)), ("a", *range(6)), ("b", *VALUES[:6])])
    assert read(text, "--by-row").series == {"a": list(range(6)), "b": VALUES[:6]}


@pytest.mark.parametrize("heading", ["X{0}", "FY{0}", "{0} [YR{0}]", "{0} p", "{0}*", "Y{0}"])
def test_decorated_years_with_the_newest_first(read, heading):
    years = [heading.format(year) for year in range(2023, 2017, -1)]
    text = lines([("name", *years), ("a", *VALUES[5::-1]), ("b", *VALUES[11:5:-1])])
    reading = read(text, "--by-row")
    assert (reading.series, reading.stamps[0]) == ({"a": VALUES[:6], "b": VALUES[6:12]}, "2018")


def test_a_first_column_of_years_with_a_flag(read):
    years = [*range(2000, 2023), "2023 (p)"]
    assert read(f"when,v\n{lines(zip(years, VALUES, strict=True))}").series == {"v": VALUES}


@pytest.mark.parametrize(
    "text",
    [
        ",2022,,,,2023,\nitem,Q1,Q2,Q3,Q4,Q1,Q2\na,1,2,3,4,5,7\nb,2,2,2,2,2,2\n",
        ",2022,,,,2022 Total,2023,,Grand Total\nitem,Qtr1,Qtr2,Qtr3,Qtr4,,Qtr1,Qtr2,\n"
        "a,1,2,3,4,10,5,7,22\nb,2,2,2,2,8,2,2,12\n",
    ],
)
def test_years_above_their_quarters(read, text):
    reading = read(text, "--by-row")
    assert (reading.series["a"], reading.stamps) == ([1, 2, 3, 4, 5, 7], FIRSTS[:18:3])


def test_a_numeric_label_before_counted_steps(read):
    text = "item,store,d_1,d_2,d_3,d_4\na,1,5,6,7,9\na,2,1,2,4,4\n"
    assert read(text, "--by-row").series == {"a / 1": [5, 6, 7, 9], "a / 2": [1, 2, 4, 4]}
