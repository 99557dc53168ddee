import pytest


def column(*cells, separator="\t"):
    return f"v{separator}note\n" + "".join(f"{cell}{separator}x\n" for cell in cells)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1.5E3", 1500),
        ("1.5D3", 1500),
        ("+.5", 0.5),
        ("\u22122.5", -2.5),
        ("\u20132.5", -2.5),
        ("2.5-", -2.5),
        ("(1,234.50)", -1234.5),
        ("-$1,234.50", -1234.5),
        ("$-3", -3),
        ("3.5 €", 3.5),
        ("CHF 1'234.5", 1234.5),
        ("1 234 567.5", 1234567.5),
        ("12,34,567", 1234567),
        ("\uff11\uff12.\uff15", 12.5),
        ("\xa07\xa0", 7),
        ("-Infinity", float("-inf")),
    ],
)
def test_spellings_of_numbers(read, cell, value):
    assert read(column("0.25", cell, "0.75")).series == {"v": [0.25, value, 0.75]}


@pytest.mark.parametrize(
    "cell", ["", " ", "NA", "n/a", "#N/A", "NaN", "NULL", "None", "-", "?", "."]
)
def test_spellings_of_missing(read, cell):
    assert read(column("1.5", cell, "2.5")).series == {"v": [1.5, None, 2.5]}


def test_missing_codes_match_by_value_or_as_text(read):
    text = column("1.5", "-999", "-999.00", "LOST", "lost", "lost", "lost", "lost", "lost", "2")
    assert read(text, "--missing -999 --missing lost").series == {"v": [1.5, *[None] * 8, 2]}
    assert "--missing -999" in read(column("1.5", "-999")).remarks


@pytest.mark.parametrize(
    "cell", ["?0.2", "about 3", "#DIV/0!", "1,23.5", "1.2.3", "--3", "(3", "2,5"]
)
@pytest.mark.parametrize("row", [0, 2, 4])
def test_a_bad_cell_is_reported_with_its_place(read, refusal, cell, row):
    cells = ["0.5"] * 5
    cells[row] = cell
    text = "A title\n\n" + "note\tv\n" + "".join(f"x\t{cell}\n" for cell in cells)
    message = refusal(text)
    assert f"line {row + 4}, column 2 ('v'): {cell!r}" in message
    assert "--bad-as-missing" in message
    reading = read(text, "--bad-as-missing")
    assert reading.series == {"v": [None if k == row else 0.5 for k in range(5)]}
    assert repr(cell) in reading.remarks


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("about 1.5,2.5\n2.5,3\n3.5,4\n", 1),
        ("?0.2\n2\n3\n", 1),
        ("v\n#REF!\n2\n3\n", 2),
        ("v\n2\n3\n?0.2\n", 4),
        ("v\n2\n3\nerr\n", 4),
    ],
)
def test_a_bad_cell_at_either_end_is_no_header_or_footer(refusal, text, line):
    assert f"line {line}, column 1" in refusal(text)


def test_units_are_mentioned_and_must_agree(read, refusal):
    reading = read(column("5%", "0", "7.5 %"))
    assert reading.series == {"v": [5, 0, 7.5]}
    assert "'5%' is 5" in reading.remarks
    assert "line 3" in refusal(column("5%", "0.06", "7%"))
    assert "line 3" in refusal(column("$5", "€6", "$7"))


@pytest.mark.parametrize(
    ("text", "with_point", "with_comma"),
    [
        (column("1,234", "2,500"), [1234, 2500], [1.234, 2.5]),
        (column("1.234", "999", separator=";"), [1.234, 999], [1234, 999]),
    ],
)
def test_an_ambiguous_mark_is_refused_until_settled(read, refusal, text, with_point, with_comma):
    assert "--decimal point or --decimal comma" in refusal(text)
    assert read(text, "--decimal point").series == {"v": with_point}
    assert read(text, "--decimal comma").series == {"v": with_comma}


def test_another_column_settles_the_mark(read):
    assert read("a;b\n1.234;5,5\n999;6\n").series == {"a": [1234, 999], "b": [5.5, 6]}


def test_a_lone_column_with_decimal_commas_is_not_split(read):
    assert read("v\n1,5\n2,25\n").series == {"v": [1.5, 2.25]}
    assert read("1,5\n2,05\n").series == {"column_1": [1.5, 2.05]}
    assert "--decimal comma" in read("1,5\n2,25\n").remarks
    assert read("1,5\n2,25\n", "--decimal comma").series == {"column_1": [1.5, 2.25]}


def test_numbers_that_a_spreadsheet_keeps_as_text(read):
    assert read("v\n=\"1.5\"\n'-2\n'3'\nno data\n4\n").series == {"v": [1.5, -2, 3, None, 4]}


def test_points_beside_dotted_dates_may_separate_thousands(read):
    text = "Datum\tv\n30.01.2024\t2.103\n31.01.2024\t2.246\n"
    assert "--decimal comma" in read(text).remarks
    assert read(text, "--decimal comma").series == {"v": [2103, 2246]}


@pytest.mark.parametrize("unit", [" kg", "kg", "°C", " m3", " km/h", " visitors"])
@pytest.mark.parametrize("rows", ["v\n{}\n{}\n{}\n{}\n", "who,v\na,{}\nb,{}\nc,{}\nd,{}\n"])
def test_one_unit_throughout_is_left_out(read, unit, rows):
    reading = read(rows.format(f"12{unit}", "NA", f"-3.5{unit}", f"7{unit}"))
    assert reading.series == {"v": [12, None, -3.5, 7]}
    assert f"left out the unit {unit.strip()!r} in 'v'" in reading.remarks


def test_units_beside_dates_and_decimal_commas(read):
    text = "date;a;b;step\n2024-01-02;1,5 kg;3 m;15min\n2024-01-01;2,25 kg;4 m;15min\n"
    assert read(text).series == {"a": [2.25, 1.5], "b": [4, 3]}


@pytest.mark.parametrize("cell", ["5 lb", "5 Kg", "5 mkg"])
def test_another_unit_is_a_bad_cell(refusal, cell):
    assert f"line 3, column 1 ('v'): {cell!r}" in refusal(column("1 kg", cell, "2 kg", "3 kg"))
