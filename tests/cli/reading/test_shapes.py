"""Long files, files with a series in each row, and faults far below the sniffed lines."""

import re

import pytest

LONG = "shop,t,y\n007,1,5\nNA,2,4\n007,2,6\n1e5,1,1\nNA,1,3\n1e5,2,2\n"
LONG_SERIES = {"007": [5, 6], "1e5": [1, 2], "NA": [3, 4]}


@pytest.mark.parametrize("options", ["--id shop", "--id SHOP --time T --value Y"])
def test_ids_stay_text(read, options):
    assert read(LONG, options).series == LONG_SERIES


def test_a_long_file_read_as_wide_is_refused_with_options_that_work(read, refusal):
    advice = re.search("give (.*)", refusal(LONG))[1]
    assert read(LONG, advice).series == LONG_SERIES


def test_padding_and_composition_do_not_split_a_series(read):
    text = "id,t,y\né,1,5\n e\u0301 ,2,6\né,3,7\n"
    assert read(text, "--id id").series == {"é": [5, 6, 7]}


@pytest.mark.parametrize("other", ["EAST END", "East End.", "East  End", "\uff25ast End"])
def test_ids_that_differ_only_in_spelling_are_mentioned(read, other):
    reading = read(f"id,t,y\nEast End,1,5\n{other},2,6\nEast End,2,7\n", "--id id")
    assert len(reading.series) == 2
    assert "spell their ids alike" in reading.remarks
    assert "spell" not in read("id,t,y\n1.5,1,5\n15,1,6\n", "--id id").remarks


def test_ids_that_look_like_comments_or_totals_are_rows(read):
    text = "id,t,y\n#1,1,5\n#1,2,6\nTotal,1,3\nTotal,2,4\n"
    assert read(text, "--id id").series == {"#1": [5, 6], "Total": [3, 4]}


def test_mistakes_with_a_long_file(refusal):
    assert "line 3, column 1" in refusal('id,t,y\na,1,5\n"",2,6\na,3,7\n', "--id id")
    assert "--value b" in refusal("id,a,b\nx,1.5,2\nx,2,3\n", "--id id")
    assert "two roles" in refusal(LONG, "--id shop --value shop")


@pytest.mark.parametrize(
    "text",
    [
        '"V1","V2","V3","V4"\n"a","1","","3"\n"b","4","5",""\n',
        "a,1,,3\nb,4,5\n",
        "id,v1\na,1,NA,3\n\nb,4,5\n",
        "a 1 NA 3\nb 4 5\n",
        "id;kind;d1;d2;d3\na;food;1,0;;3\nb;toys;4;5;\n",
    ],
)
def test_rows_of_any_length(read, text):
    assert read(text, "--by-row").series == {"a": [1, None, 3], "b": [4, 5]}


def test_rows_without_names_keep_their_first_value(read):
    assert read("1.5,2,3\n4,5\n", "--by-row").series == {0: [1.5, 2, 3], 1: [4, 5]}
    assert read("007,2,3\n008,5\n", "--by-row").series == {"007": [2, 3], "008": [5]}
    assert read("12,2,3\n40,5\n", "--by-row --id 1").series == {"12": [2, 3], "40": [5]}


def test_a_header_of_years_dates_the_rows(read):
    reading = read("land,2003,2002,2001\na,5,2,3\nb,4,5,9\n", "--by-row --header --column B")
    assert (reading.series, reading.stamps) == ({"b": [9, 5, 4]}, ["2001", "2002", "2003"])


def test_a_bad_cell_in_the_longest_row_is_reported(refusal):
    assert "line 3, column 4" in refusal("V1,V2,V3,V4\na,5,2,\nb,4,5,x\n", "--by-row")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a,b\n1,2\n4\n5,6\n", "line 3: '4' has 1 cell"),
        ("a,b\n4\n1,2\n5,6\n", "line 2: '4' has 1 cell"),
        ("a,b\n1,2,3\n1,2\n5,6\n", "line 2: '1,2,3' has 3 cells"),
        ("d,v\n2024-01-01,1,234.5\n2024-01-02,1,235.5\n", "quotes around"),
        ("d,v\n2024-01-01,1\n2024-01-02,2\n2024-0", "--skip-footer 1"),
        ('a,n\n1,x\n3,"z\n4,w\n', "line 3: the quotes"),
        ('"a\n(kg)",n\n1,"x\ny"\n2,z\n?3,w\n', "line 6, column 1"),
    ],
)
def test_ragged_rows_are_reported(refusal, text, words):
    assert words in refusal(text)


@pytest.fixture(scope="module")
def deep():
    """Return a function that puts a line far below all that is sniffed, as line 70,002."""
    rows = "id,t,value\n" + "".join(f"series{k // 100},{k % 100},0.25\n" for k in range(70_000))
    assert len(rows) > 2**20
    return lambda line: rows.encode() + line + b"\nz,2,2.5\nz,3,3.5\n"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (b"z,1,?0.2", "line 70002, column 3 ('value'): '?0.2'"),
        (b"z,1", "line 70002: 'z,1' has 2 cells"),
        (b"z,1,1,5", "line 70002: 'z,1,1,5' has 4 cells"),
        (b"z,x,1.5", "line 70002, column 2 ('t')"),
        (b",1,1.5", "line 70002, column 1 ('id')"),
        (b'"z,1,1.5', "line 70002: the quotes"),
        (b'"z,z",1', "line 70002"),
        (b"\n\nz,1,?0.2", "line 70004, column 3"),
    ],
)
def test_a_deep_fault_has_its_true_line(refusal, deep, line, words):
    assert words in refusal(deep(line), "--id id")


@pytest.mark.parametrize(
    ("line", "first"),
    [
        (b"z,1,", None),
        (b"z,1,NA", None),
        (b'z,1,"1,234.5"', 1234.5),
        (b"z ,1,1.5", 1.5),
        (b"caf\xe9,1,7\n# note\n,,\rz,1,1.5", 1.5),
    ],
)
def test_a_deep_oddity_is_read(read, deep, line, first):
    panel = read(deep(line), "--id id").panel
    values = panel[panel.names.index("z")].tolist()
    assert [None if value != value else value for value in values] == [first, 2.5, 3.5]


def test_a_header_of_years_below_a_title_with_cells(read):
    text = "Source,WDI,\n\nLast Updated,2024-01-01,\n\nName,2001,2002,2003,\nA,5,3,4,\nB,7,9,8,\n"
    reading = read(text, "--by-row")
    assert reading.series == {"A": [5, 3, 4], "B": [7, 9, 8]}
    assert reading.stamps == ["2001", "2002", "2003"]


@pytest.mark.parametrize(("name", "kept"), [("", False), ("id", False), ("index", True)])
def test_a_filtered_frames_row_labels_are_no_series(read, name, kept):
    reading = read(f"{name},v\n" + "".join(f"{k * k},{k % 3}.5\n" for k in range(12)))
    assert len(reading.series) == 1 + kept
    assert ("a row number" in reading.remarks) != kept


def test_columns_that_may_be_steps_are_mentioned(read):
    assert "--by-row" in read("1.5,3,2,5,4\n" * 4).remarks
    months = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec\n"
    rows = f"2.5{',1.5' * 11}\n" * 20
    assert "each month's column" in read(months + rows).remarks


def test_a_no_break_space_does_not_split_a_series(read):
    assert read("id,v\na b,1\na\xa0b,5\na b,2\n", "--id id").series == {"a b": [1, 5, 2]}


@pytest.mark.parametrize("step", [1, 3600 * 10**6, 10**17 + 1])
def test_shuffled_rows_are_sorted_however_far_apart_their_stamps(read, step):
    rows = [
        f"{name},{k * step - 7},{sign * k}\n"
        for k in (3, 0, 5, 1, 4, 2)
        for name, sign in (("b", -1), ("a", 1))
    ]
    reading = read("id,t,v\n" + "".join(rows), "--id id --time t")
    assert reading.series == {"a": [0, 1, 2, 3, 4, 5], "b": [0, -1, -2, -3, -4, -5]}
