import io
from datetime import date, datetime, time

import pytest

pytest.importorskip("python_calamine")
xlsxwriter = pytest.importorskip("xlsxwriter")

DAYS = [date(2024, 1, day) for day in (1, 2, 3)]
TABLE = [["day", "sold"], *zip(DAYS, [1.234, 2.345, 3.456], strict=True)]
SERIES = {"sold": [1.234, 2.345, 3.456]}


def workbook(*, at=(0, 0), edit=None, settings=(), **sheets):
    book = xlsxwriter.Workbook(buffer := io.BytesIO(), {"in_memory": True, **dict(settings)})
    forms = {date: "d/m/yy", datetime: "d/m/yy hh:mm", time: "hh:mm"}
    forms = {kind: book.add_format({"num_format": form}) for kind, form in forms.items()}
    for name, rows in sheets.items():
        sheet = book.add_worksheet(name)
        for r, row in enumerate(rows, at[0]):
            for c, cell in enumerate(row, at[1]):
                sheet.write(r, c, cell, forms.get(type(cell)))
    if edit:
        edit(book.worksheets()[0])
    book.close()
    return buffer.getvalue()


@pytest.mark.parametrize("settings", [{}, {"date_1904": True}])
def test_dates_and_numbers_need_no_judging(read, settings):
    reading = read(workbook(Sales=TABLE, settings=settings))
    assert (reading.series, reading.remarks) == (SERIES, "")
    assert reading.stamps == ["2024-01-01", "2024-01-02", "2024-01-03"]


def test_a_table_between_a_title_and_totals(read):
    rows = [["Sales, by day"], [], *TABLE, ["Total", 7.035], [], ["Source: the tills"]]
    reading = read(workbook(Sales=rows, at=(2, 1)))
    assert reading.series == SERIES
    assert "title (line 3)" in reading.remarks


def test_a_bad_cell_has_its_sheet_and_row(refusal):
    rows = [["day", "sold\nin all"], *TABLE[1:], [date(2024, 1, 4), "?"], [date(2024, 1, 5), "x"]]
    message = refusal(workbook(Sales=rows, at=(4, 0)))
    assert "sheet 'Sales'" in message
    assert "line 10, column 2" in message


def test_the_first_sheet_with_a_table_is_the_default(read, refusal):
    content = workbook(Cover=[["Printed", DAYS[0]]], Sales=TABLE, Costs=[["paid"], [7], [9]])
    reading = read(content)
    assert reading.series == SERIES
    assert "read the sheet 'Sales', not 'Cover', 'Costs'" in reading.remarks
    for sheet in ("costs", "3"):
        assert read(content, f"--sheet {sheet}").series == {"paid": [7, 9]}
    assert "did you mean 'Costs'" in refusal(content, "--sheet cost")


def test_text_has_no_sheets(refusal):
    assert "not a workbook" in refusal("a\n1\n2\n", "--sheet 1")


def test_a_label_merged_down_its_rows(read):
    def merge(sheet):
        sheet.merge_range(1, 0, 2, 0, "north")
        sheet.merge_range(3, 0, 4, 0, "south")

    rows = [["shop", "day", "sold"], *([None, DAYS[k % 2], k] for k in range(4))]
    assert read(workbook(S=rows, edit=merge), "--id shop").series == {
        "north": [0, 1],
        "south": [2, 3],
    }


def test_numbers_kept_as_text_beside_true_ones(read):
    rows = [["a", "b"], [1.5, "1,250"], [2.125, "2,500"]]
    assert read(workbook(S=rows), "--decimal comma").series == {"a": [1.5, 2.125], "b": [1.25, 2.5]}


def test_times_of_day(read):
    apart = [["day", "time", "v"], *([DAYS[0], time(hour), hour + 0.5] for hour in range(3))]
    joined = [["at", "v"], *([datetime(2024, 1, 1, hour), hour + 0.5] for hour in range(3))]
    joined[2][0] = datetime(2024, 1, 1, 0, 59, 59, 998_000)
    for rows in (apart, joined):
        assert read(workbook(S=rows)).stamps == [f"2024-01-01T0{hour}:00" for hour in range(3)]


def test_error_cells_are_mentioned(read):
    reading = read(workbook(S=TABLE, edit=lambda s: s.write_formula(2, 1, "=1/0", None, "#DIV/0!")))
    assert reading.series == {"sold": [1.234, None, 3.456]}
    assert "error cells" in reading.remarks


def test_workbooks_that_cannot_be_read(refusal):
    assert "damaged" in refusal(workbook(S=TABLE)[:-200])
    assert "not a workbook" in refusal(b"\xd0\xcf\x11\xe0" + bytes(600))
    assert "no numbers" in refusal(workbook(S=[]))
