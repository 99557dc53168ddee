from datetime import date, timedelta

import pytest

DAYS = ["2024-01-30", "2024-01-31", "2024-02-01"]
MONTHS = ["1999-11-01", "1999-12-01", "2000-01-01"]
QUARTERS = ["2021-07-01", "2021-10-01", "2022-01-01"]
HOURS = ["2024-01-31T23:00", "2024-02-01T00:00", "2024-02-01T01:00"]


def dated(stamps):
    rows = (f'"{stamp}",{k}.5\n' for k, stamp in enumerate(stamps.split("|")))
    return "date,v\n" + "".join(rows)


@pytest.mark.parametrize(
    ("stamps", "expected"),
    [
        ("30/01/2024|31/01/2024|01/02/2024", DAYS),
        ("1/30/24|1/31/24|2/1/24", DAYS),
        ("30.01.2024|31.01.2024|1.2.2024", DAYS),
        ("2024/1/30|2024/1/31|2024/2/1", DAYS),
        ("30-Jan-24|31-Jan-24|1-Feb-24", DAYS),
        ("30JAN2024|31JAN2024|01FEB2024", DAYS),
        ("January 30th, 2024|Wed, 31 Jan 2024|1 février 2024", DAYS),
        ("2024年1月30日|2024年1月31日|2024年2月1日", DAYS),
        ("20240130|20240131|20240201", DAYS),
        ("30012024|31012024|01022024", DAYS),
        ("01302024|01312024|02012024", DAYS),
        ("2024/01/30(Tue)|2024-01-31 (Wed)|'2024-02-01", DAYS),
        ("11.1999|12.1999|01.2000", MONTHS),
        ("2021T3|2021:Q4|2022 Qtr 1", QUARTERS),
        ("31.01.2024 23:00 Uhr|01.02.2024 00:00 - 01.02.2024 01:00|1.2.2024 1:00", HOURS),
        (
            "Thu Feb 01 2024 00:00:00 GMT+0100 (Central European Standard Time)"
            "|2024-02-01 01:00:00 +0100 CET|2024-02-01T02:00+01:00[Europe/Paris]",
            HOURS,
        ),
        ("45321|45322|45323", DAYS),
        ("1999-11|1999-12|2000-01", MONTHS),
        ("11/1999|12/1999|1/2000", MONTHS),
        ("Nov-99|Dec-99|Jan-00", MONTHS),
        ("1999M11|1999M12|2000M01", MONTHS),
        ("199911|199912|200001", MONTHS),
        ("1999.11|1999.12|2000.01", MONTHS),
        ("1999.833|1999.917|2000", MONTHS),
        ("2021Q3|2021-Q4|Q1 2022", ["2021-07-01", "2021-10-01", "2022-01-01"]),
        ("2020-W52|2020-W53|2021-W01", ["2020-12-21", "2020-12-28", "2021-01-04"]),
        ("2024-01-31 23:00:00|2024-02-01 00:00:00|2024-02-01 01:00:00", HOURS),
        ("2024-01-31T23:00:00.000Z|2024-01-31T24:00Z|2024-02-01T02:00+01:00", HOURS),
        ("1/31/2024 11:00 PM|2/1/2024 12:00 AM|2/1/2024 1 am", HOURS),
        ("31/01/2024 23:00|01/02/2024|01/02/2024 01:00", HOURS),
        ("20240131T230000|20240201T000000|20240201T010000", HOURS),
        ("Wed Jan 31 23:00:00 2024|Thu Feb  1 00:00:00 2024|Thu Feb  1 01:00:00 2024", HOURS),
        ("1706742000|1706745600|1706749200", HOURS),
        ("1706742000000|1706745600000|1706749200000", HOURS),
        ("45322.95833|45323|45323.04167", HOURS),
        (
            "2021-03-27T00:00+01:00|2021-03-28T00:00+01:00|2021-03-29T00:00+02:00",
            ["2021-03-27T00:00", "2021-03-28T00:00", "2021-03-29T00:00"],
        ),
    ],
)
def test_spellings_of_dates(read, stamps, expected):
    reading = read(dated(stamps))
    assert (reading.stamps, reading.series) == (expected, {"v": [0.5, 1.5, 2.5]})
    is_numeric = stamps.replace("|", "").replace(".", "").isdecimal() and stamps.count(".") < 4
    assert ("took the time from 'date'" in reading.remarks) == is_numeric


def test_a_choice_among_columns_of_dates_is_mentioned(read):
    text = "made,day,v\n" + "".join(f"2024-03-01,{day},1.5\n" for day in DAYS)
    assert "took the time from 'day'" in read(text).remarks


@pytest.mark.parametrize("name", ["time", "", "Data", "OrderDate", "TIME_PERIOD"])
def test_compact_dates_are_dates_under_any_name(read, name):
    days = [date(2023, 1, 1) + timedelta(k) for k in range(40)]
    rows = [f"{day:%Y%m%d},{k}.5\n" for k, day in enumerate(days)]
    for ordered in rows, rows[::-1]:
        reading = read(f"{name},v\n" + "".join(ordered))
        assert reading.series == {"v": [k + 0.5 for k in range(40)]}
        assert reading.stamps == list(map(str, days))


def test_unix_time_with_no_header(read):
    reading = read("".join(f"{1706742000 + 3600 * k},{k}.5\n" for k in reversed(range(5))))
    assert (reading.stamps[:3], reading.series["column_2"][0]) == (HOURS, 0.5)


def test_six_digits_that_may_be_two_dates(read, refusal):
    text = dated("240130|240131|240201")
    assert "--year-first" in refusal(text)
    assert read(text, "--year-first").stamps == DAYS


def test_blanks_in_unknown_stamps_do_not_split_the_row(read, refusal):
    text = "date,v\n" + "".join(f"day {k} of 2024 AD,{k}.5\n" for k in range(3))
    assert "'day 0 of 2024 AD'" in refusal(text)
    assert read(text, "--row-order").series == {"v": [0.5, 1.5, 2.5]}


def newest_first(name, stamps):
    rows = [f"{stamp},{k}.5\n" for k, stamp in enumerate(stamps.split("|"))]
    return f"{name},v\n" + "".join(reversed(rows))


@pytest.mark.parametrize(
    ("name", "stamps", "expected"),
    [
        ("at", "2024-02-01 09:00 AEST|2024-02-01 10:00 AEST|2024-02-01 12:00 AEDT", HOURS),
        ("at", "31.01.2024 23.00|1.2.2024 0.00|01.02.2024 01.00.00", HOURS),
        ("date,time", "2024-01-31,23.00|2024-02-01,0.00|2024-02-01,1.00", HOURS),
        ("time", "10:00|10:30|11:00", ["36000", "37800", "39600"]),
        ("time", "10.00|10.30|11.00", ["36000", "37800", "39600"]),
        ("Year,Day", "2024,30|2024,31|2024,32", DAYS),
        ("at", "1.2.2024 9.00 AEST|1.2.2024 10.00 AEST|1.2.2024 11.00.00 AEST", HOURS),
        ("", "FY2019|FY2020|FY 2021", ["2019", "2020", "2021"]),
        ("at", "2024-030|2024-031|2024-032", DAYS),
        ("date", "2024030|2024031|2024032", DAYS),
        ("year,Day of year", "2024,30|2024,31|2024,32", DAYS),
        ("Month", "111999|121999|012000", MONTHS),
        ("Month", "102010|112010|122010", ["2010-10-01", "2010-11-01", "2010-12-01"]),
        ("Month", "1-11|1-12|2-01", ["11", "12", "13"]),
    ],
)
def test_rarer_spellings_are_put_in_order(read, name, stamps, expected):
    reading = read(newest_first(name, stamps))
    assert (reading.stamps, reading.series) == (expected, {"v": [0.5, 1.5, 2.5]})


@pytest.mark.parametrize(
    ("name", "stamps"),
    [
        ("at", "2024-02-01 09:00 XYZT|2024-02-01 10:00 XYZT|2024-02-01 11:00 XYZT"),
        ("x", "11/23|12/23|01/24"),
        ("x", "FY19|FY20|FY21"),
        ("x", "30 Jan|31 Jan|1 Feb|2 Feb|3 Feb|4 Feb|5 Feb"),
        ("month", "Nov|Dec|Jan"),
        ("time", "23:00|0:00|1:00"),
        ("time", "22.00|22.30|23.00|23.30|0.00|0.30|1.00"),
        ("date", "363|364|365|1|2"),
        ("doy", "363|364|365|1|2"),
        ("No,period", "3,winter|2,spring|1,summer"),
    ],
)
def test_a_time_that_cannot_be_read_is_refused(read, refusal, name, stamps):
    text = newest_first(name, stamps)
    assert "--row-order" in refusal(text)
    rows = stamps.count("|") + 1
    assert read(text, "--row-order").series == {"v": [k + 0.5 for k in reversed(range(rows))]}


def test_a_long_file_with_unread_stamps_is_first_told_its_shape(read, refusal):
    text = "id,month,v\na,12/23,1\na,01/24,2\nb,12/23,3\nb,01/24,4\n"
    assert "give --id id --value v --row-order if" in refusal(text)
    assert "--row-order" in refusal(text, "--id id --value v")
    assert read(text, "--id id --value v --row-order").series == {"a": [1, 2], "b": [3, 4]}


def test_labels_are_not_taken_for_stamps(read):
    assert read("x,lap,v\nQ7,3:45,1\nA12,3:41,5\nitem 3,3:50,2\n").series == {"v": [1, 5, 2]}
    assert read("who,v\nMark,1\nJulia,5\nMarcus,2\n").series == {"v": [1, 5, 2]}


def test_a_series_with_a_name_of_time_is_mentioned(read):
    assert "no dates in 'Month'" in read("Month,v\n7,1\n2,5\n9,2\n4,4\n").remarks


def test_day_or_month_first_is_asked_for(read, refusal):
    text = dated("01/01/2024|01/02/2024|01/03/2024")
    assert "--day-first for 2024-02-01 or --month-first for 2024-01-02" in refusal(text)
    assert read(text, "--day-first").stamps == ["2024-01-01", "2024-02-01", "2024-03-01"]
    assert read(text, "--month-first").stamps == ["2024-01-01", "2024-01-02", "2024-01-03"]


def test_a_short_year_first_is_asked_for(read, refusal):
    text = dated("24-01-30|24-01-31|24-02-01")
    assert "--year-first" in refusal(text)
    assert read(text, "--year-first").stamps == DAYS


@pytest.mark.parametrize("cell", ["2024-02-30", "soon", "", "2024-01-3x"])
def test_a_bad_stamp_is_reported_and_the_advice_works(read, refusal, cell):
    text = dated(f"2024-01-28|2024-01-29|{cell}|2024-01-31|2024-02-01")
    assert "line 4, column 1 ('date')" in refusal(text)
    assert read(text, "--bad-as-missing").series == {"v": [0.5, 1.5, None, 3.5, 4.5]}
    assert read(text, "--row-order").series == {"v": [0.5, 1.5, 2.5, 3.5, 4.5]}


def test_days_with_no_year_are_not_taken_for_years(refusal):
    assert "--row-order" in refusal(dated("Jan-29|Jan-30|Jan-31"))


@pytest.mark.parametrize(
    ("text", "stamps"),
    [
        ("Year,v\n2003,9\n2002,7\n2001,8\n", ["2001", "2002", "2003"]),
        ("year,month,v\n1999,Nov,8\n1999,Dec,7\n2000,Jan,9\n", MONTHS),
        (
            "No,year,month,day,hour,v\n1,2024,1,31,23,8\n2,2024,2,1,0,7\n3,2024,2,1,1,9\n",
            HOURS,
        ),
        ("Date,Time,v\n31/1/2024,23:00,8\n1/2/2024,0:00,7\n1/2/2024,1:00,9\n", HOURS),
        ("at v\n2024-01-31 23:00 8\n2024-02-01 00:00 7\n2024-02-01 01:00 9\n", HOURS),
        ("Date,Time,v\n20240131,23:00,8\n20240201,00:00,7\n20240201,01:00,9\n", HOURS),
        ("Fiscal Year,v\n2003,9\n2002,7\n2001,8\n", ["2001", "2002", "2003"]),
        ("quarter,v\n2021-3,8\n2021-4,7\n2022-1,9\n", QUARTERS),
        ("quarter,v\n2021.3,8\n2021.4,7\n2022.1,9\n", QUARTERS),
        ("quarter,v\n2021-07,8\n2021-10,7\n2022-01,9\n", QUARTERS),
        ("week,v\n202052,8\n202053,7\n202101,9\n", ["2020-12-21", "2020-12-28", "2021-01-04"]),
        ("t,v\n0.5,8\n1.0,7\n1.5,9\n", ["0.5", "1.0", "1.5"]),
        ('"","v"\n"1",8\n"2",7\n"3",9\n', ["1", "2", "3"]),
    ],
)
def test_columns_of_time_are_not_series(read, text, stamps):
    reading = read(text)
    assert (reading.series, reading.stamps) == ({"v": [8, 7, 9]}, stamps)


def test_a_measurement_named_time_is_a_series(read):
    assert read("time,size\n5.2,1\n3.1,2\n9.9,3\n1.7,3\n").panel.names == ("time", "size")
    assert read("time,size\n5.2,1\n3.2,2\n9.2,3\n1.2,3\n").panel.names == ("time", "size")


def test_a_compact_date_that_the_calendar_lacks_is_reported(refusal):
    assert "line 4" in refusal(dated("20230227|20230228|20230229|20230301"))


def test_a_comma_in_a_title_is_no_separator(read):
    assert read("Sales, by day\n2024-01-30 1,5\n2024-01-31 2,5\n").series == {
        "column_2": [1.5, 2.5]
    }


def test_row_order_ignores_stamps_but_notes_that_they_fall(read):
    reading = read(dated("2024-01-09|2024-01-03|2024-01-01"), "--row-order")
    assert reading.series == {"v": [0.5, 1.5, 2.5]}
    assert reading.panel.time is None
    assert "backwards" in reading.remarks
