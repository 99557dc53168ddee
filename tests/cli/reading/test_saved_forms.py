"""One table, saved in the many ways that people and programs save it."""

import bz2
import codecs
import gzip
import lzma

import pytest

CLEAN = """date,sales,Température
2024-01-30,1234.5,-1.25
2024-01-31,987.25,
2024-02-01,2000,3.5
2024-02-02,1500.75,0.5
"""
SERIES = {"sales": [1234.5, 987.25, 2000, 1500.75], "Température": [-1.25, None, 3.5, 0.5]}
HEADER, *ROWS = CLEAN.splitlines()
BODY = "\n".join(ROWS) + "\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def each_cell(form, separator=","):
    rows = [line.split(",") for line in CLEAN.splitlines()]
    return "".join(separator.join(map(form.format, row)) + "\n" for row in rows)


FORMS = {
    "clean": CLEAN,
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Excel's Unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "cp1252": CLEAN.encode("cp1252"),
    "decomposed accents": CLEAN.replace("é", "e\u0301"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "CRCRLF": CLEAN.replace("\n", "\r\r\n"),
    "mixed line ends": CLEAN.replace("\n", "\r\n", 1).replace("3.5\n", "3.5\r"),
    "no last line end": CLEAN.rstrip(),
    "end-of-file mark": CLEAN + "\x1a",
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "blanks": CLEAN.replace(",\n", ",NA\n").replace(",", "  \t"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": GERMAN,
    "thousands points": GERMAN.replace("1234", "1.234").replace("2000", "2.000"),
    "no-break spaces": GERMAN.replace("1234", "1\xa0234").replace("2000", "2\u202f000"),
    "thousands commas": CLEAN.replace("1234.5", '"1,234.5"').replace("2000", '"2,000"'),
    "quoted": each_cell('"{}"'),
    "padded": each_cell(" {:>12} "),
    "quoted and padded": each_cell('"{}"', " , "),
    "sep line": "sep=;\n" + GERMAN,
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "trailing separators below the header": HEADER + "\n" + BODY.replace("\n", ",\n"),
    "blank rows": "\n" + CLEAN.replace("3.5\n", "3.5\n\n  \n,,\n") + "\n,,\n",
    "newest first": "\n".join([HEADER, *reversed(ROWS)]),
    "NumPy's header": "# " + CLEAN,
    "gzip": gzip.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
}
# The form, and what the remarks must quote.
WITH_ASIDES = {
    "title": ("Monthly report\n\n" + CLEAN, "line 1): 'Monthly report'"),
    "padded title": ("Monthly report,,\n,,\n" + CLEAN, "Monthly report"),
    "title with a stray quote": ('"Best" shops, "2024\n' + CLEAN, "Best"),
    "export details": ("Exported,2024-03-01,\nRows,4,\n\n" + CLEAN, "2 lines from line 1"),
    "comments": ("# by hand\n" + CLEAN.replace("3.5\n", "3.5\n# checked\n"), "# checked"),
    "group names": (",Shop,Weather\n" + CLEAN, "Shop"),
    "units": (f"{HEADER}\n,EUR,°C\n{BODY}", "EUR"),
    "footer": (CLEAN + "\nSource: our tills, 2024\n", "line 7): 'Source"),
    "totals": (CLEAN + "Total,5722.5,2.75\n", "Total"),
    "code fence": (f"```csv\n{CLEAN}```\n", "footer"),
    "joined files": (CLEAN.replace("3.5\n", f"3.5\n{HEADER}\n"), "header repeated (line 5)"),
    "text column": (CLEAN.replace("\n", ",fine\n"), "1 text column: 'fine'"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_alike(read, form):
    reading = read(FORMS[form])
    assert reading.series == SERIES
    assert reading.stamps == ["2024-01-30", "2024-01-31", "2024-02-01", "2024-02-02"]


@pytest.mark.parametrize("form", WITH_ASIDES)
def test_what_is_skipped_is_mentioned(read, form):
    text, mention = WITH_ASIDES[form]
    reading = read(text)
    assert reading.series == SERIES
    assert mention in reading.remarks


def test_no_header_loses_no_row(read):
    assert read(BODY).series == {"column_2": SERIES["sales"], "column_3": SERIES["Température"]}


def test_columns_go_by_any_letter_case_or_by_number(read, refusal):
    assert read(CLEAN, "--column TEMPÉRATURE --column 2").panel.names == ("Température", "sales")
    assert "did you mean 'sales'" in refusal(CLEAN, "--column sale")
    assert "letter case" in refusal("ab,AB\n1.5,2\n", "--column Ab")


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Größe in €", "cp1252"),
        ("Продажи за месяц", "cp1251"),
        ("Продажи", "cp1251"),
        ("Πωλήσεις", "cp1253"),
        ("sprzedaż łączna", "cp1250"),
        ("売上高のデータ", "cp932"),
        ("销售额总计", "gbk"),
        ("월별 매출액", "cp949"),
    ],
)
def test_code_pages_are_detected_and_named(read, name, encoding):
    reading = read(f"{name}\n1.5\n2.5\n".encode(encoding))
    assert reading.series == {name: [1.5, 2.5]}
    assert "--encoding" in reading.remarks


def test_a_given_encoding_is_used_and_checked(read, refusal):
    assert read("é\n1\n2\n".encode("cp850"), "--encoding cp850").panel.names == ("é",)
    assert "line 3" in refusal(b"a,b\n1,x\n2,\xe9\n", "--encoding utf-8")


def test_a_stray_byte_does_not_spoil_the_rest(read):
    assert read("Größe,caf".encode() + b"\xe9\n1.5,2\n").panel.names == ("Größe", "café")


@pytest.mark.parametrize(
    ("text", "options", "series"),
    [
        ("a,a,\n1,2,3\n4,5,7\n", "", {"a": [1, 4], "a_2": [2, 5], "column_3": [3, 7]}),
        ('"x" "y"\n"1" 5 2\n"2" 3 4\n"3" 5 7\n', "", {"x": [5, 3, 5], "y": [2, 4, 7]}),
        (",0\n0,1.5\n1,2.5\n2,4.5\n", "", {"0": [1.5, 2.5, 4.5]}),
        ("| a | b |\n|---|---|\n| 1 | 2 |\n| 3 | 4 |\n", "", {"a": [1, 3], "b": [2, 4]}),
        ("v\n1.5,\n2.5,\n", "", {"v": [1.5, 2.5]}),
        ("a,b\n-,-\n1,2\n", "", {"a": [1], "b": [2]}),
        ("Unit Price,b\n1.5,2\n", "--column unit_price", {"Unit Price": [1.5]}),
        ("Report\nSales 2024\n1.5\n", "", {"Sales 2024": [1.5]}),
        ("x^2,b\n1,2\n3,4\n", "", {"x^2": [1, 3], "b": [2, 4]}),
        ('a,note\n1,5" disk\n2,"two\nlines"\n', "", {"a": [1, 2]}),
        ("5,9\n1,2.5\n", "--header", {"5": [1], "9": [2.5]}),
        ("0,1\n1.5,2.5\n", "--no-header", {"column_1": [0, 1.5], "column_2": [1, 2.5]}),
        ("7,7\na,b\n1,2\n9,9\n", "--skip 1 --skip-footer 1", {"a": [1], "b": [2]}),
        ("a:b\n1:2\n3:4\n", "--separator :", {"a": [1, 3], "b": [2, 4]}),
    ],
)
def test_odd_headers_and_the_options_that_settle_them(read, text, options, series):
    assert read(text, options).series == series


def test_blank_lines_in_a_lone_column_may_be_gaps(read):
    reading = read('v\n1\n\n3\n""\n5\n')
    assert reading.series == {"v": [1, 3, None, 5]}
    assert '--missing ""' in reading.remarks
    assert read("v\n1\n\n3\n", '--missing ""').series == {"v": [1, None, 3]}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "lines",
    [
        ["date,v", "2024-01-02,7", "2024-01-01,5"],
        ['""date"";""v""', '""2024-01-01"";5,0', '""2024-01-02"";7,0'],
        ["t,v", "1,5", "2,7"],
    ],
)
def test_whole_lines_in_quotes(read, lines, encoding):
    reading = read("".join(f'"{line}"\r\n' for line in lines).encode(encoding))
    assert reading.series == {"v": [5, 7]}
    assert "each line is in quotes" in reading.remarks


def test_a_column_of_quoted_numbers_is_not_split(read):
    assert read('"v, net"\n"1,234.5"\n"2,000.5"\n').series == {"v, net": [1234.5, 2000.5]}


@pytest.mark.parametrize("index", [False, True])
def test_unlabelled_totals_are_skipped(read, index):
    a, b = [3, 1, 4, 1, 5, 9, 2], [0.1, 0.7, 0.1, 0.8, 0.2, 0.8, 0.1]
    rows = enumerate(zip([*a, 25], [*b, 2.8], strict=True))
    text = "," * index + "a,b\n" + "".join(f"{k}," * index + f"{x},{y}\n" for k, (x, y) in rows)
    reading = read(text)
    assert reading.series == {"a": a, "b": b}
    assert "skipped line 9, which holds the totals" in reading.remarks
    assert read(text, "--skip-footer 0").series["a"] == [*a, 25]
    assert "totals" not in read(text.replace("25,2.8", "6,0.3")).remarks


def test_totals_that_may_be_chance_are_kept_and_mentioned(read):
    reading = read("v\n1\n2\n4\n7\n")
    assert reading.series == {"v": [1, 2, 4, 7]}
    assert "--skip-footer 1" in reading.remarks
