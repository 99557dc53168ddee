"""Finding the column that holds the time, by its name or by its values."""

import polars as pl

from wold._cli.reading.cells.marks import without_marks
from wold._cli.reading.cells.spelling import Kind
from wold._cli.reading.options import Options
from wold._cli.reading.table import Table
from wold._cli.reading.time.columns import TimeColumns, with_companions
from wold._cli.reading.time.dates import read_dates
from wold._cli.reading.time.names import (
    calendar_part,
    is_calendar_name,
    is_date_name,
    is_row_number_name,
    is_time_name,
)
from wold._cli.reading.time.numeric_dates import (
    YEARS,
    from_count,
    from_digits,
    from_joined_parts,
    from_month_and_year,
    from_unix_time,
    lies_in,
    with_slashes,
)
from wold._cli.reading.time.parts import calendar_parts
from wold._cli.reading.time.row_numbers import is_row_number
from wold._cli.reading.time.stamps import from_labels
from wold._cli.reading.time.values import moves_by_one, plain_numbers

_LIKE_A_STAMP = (
    r"(?i)^\W*(?:[a-z]{0,9}\W{0,2}(?:19|20)\d\d(?:\D.{0,30})?|[\w ]{1,9}\W(?:19|20)\d\d"
    r"|\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}\D.{0,30}|\d\d?[-/]\d\d|\d\d?\.\d\d?\.|.*\d \d\d?:\d\d.*"
    r"|(?:fy|week|wk|day|month|year) ?\d[-/\dq ]*"
    r"|(?:\d\d?\W?)?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
    r"(?:r?uary|ch|il|e|ust|t|(?:t?em|o)ber|y)?\W*\d{0,2})\W*$"
)


def find_time(table: Table, kinds: dict[int, Kind], options: Options) -> TimeColumns | None:
    """Find the time among the columns in `kinds`, which are those with no other role."""
    if options.time:
        position = table.find("--time", options.time)
        return with_companions(table, position, kinds | {position: table.kind(position)})
    dates = [position for position, kind in kinds.items() if kind is Kind.DATE]
    if dates:
        # Beside a date of export or of birth, the time is the column that varies most.
        most_varied = max(dates, key=lambda position: table.columns[position].head(1000).n_unique())
        return with_companions(table, most_varied, kinds)
    numeric = [position for position, kind in kinds.items() if kind is Kind.NUMBER]
    if len(numeric) < (1 if options.picked else 2):
        numeric = []
    if (year := calendar_parts(table, kinds).get("year")) in numeric:
        joined = with_companions(table, year, kinds)
        if len(joined.positions) > 1 and not calendar_part(table.header[year]):
            return joined
    by_name = [position for position in numeric if is_time_name(table.header[position])]
    by_name.sort(key=lambda position: calendar_part(table.header[position]) not in (None, "year"))
    for position in by_name:
        if _acts_as_time(table, position, options):
            return with_companions(table, position, kinds)
    is_first = numeric[:1] == [0] and not options.id and _first_column_is_time(table)
    if not is_first or is_row_number(table, 0):  # prefer any real time to row numbers
        for position in [p for p, kind in kinds.items() if kind is not Kind.NUMBER] + by_name:
            if time := _in_another_spelling(table, position, kinds[position], options):
                return time
    return TimeColumns({"stamp": 0}) if is_first else None


def _in_another_spelling(
    table: Table, position: int, kind: Kind, options: Options
) -> TimeColumns | None:
    """Recognise a time column that holds neither dates nor step numbers, such as FY2019."""
    column, name = table.columns[position].head(10_000).drop_nulls(), table.header[position]
    if kind is Kind.NUMBER:
        is_time = calendar_part(name) not in ("minute", "second") and _is_cyclic(column)
    elif column.dtype not in (pl.String, pl.Time) or column.n_unique() < 2:
        return None
    elif kind is Kind.CLOCK:
        clocks = read_dates("1970-01-01 " + column.cast(pl.String), None, name, []).drop_nulls()
        is_time = clocks.is_sorted() or clocks.is_sorted(descending=True)
        if is_time and len(column) == len(table):
            return TimeColumns({"stamp": position})
        is_time = is_time or is_time_name(name)
    elif from_labels(table, position) is not None:
        return TimeColumns({"stamp": position})
    else:
        varies = options.id or 2 * column.n_unique() > len(column)
        looks_so = 10 * int(column.str.contains(_LIKE_A_STAMP).sum()) >= 8 * len(column)
        is_time = is_time_name(name) or bool(varies and looks_so)
    return TimeColumns({"stamp": position}, is_readable=False) if is_time else None


def _is_cyclic(column: pl.Series) -> bool:
    """Tell whether numbers move one way in a few sizes of step, and now and then start again."""
    steps = plain_numbers(column).cast(pl.Float64).diff().drop_nulls().round_sig_figs(6)
    onward = max(steps.filter(steps > 0), steps.filter(steps < 0), key=len)
    return 4 * len(onward) >= 3 * len(steps) > 0 and 2 * onward.n_unique() <= len(onward)


def _acts_as_time(table: Table, position: int, options: Options) -> bool:
    """Tell stamps from measurements that have a name such as "time" or "day"."""
    name = table.header[position]
    numbers = plain_numbers(table.columns[position]).drop_nulls()
    start = numbers.head(10_000)
    if is_date_name(name) and (from_digits(start) or from_count(start, named_as_date=True)):
        return True
    if is_calendar_name(name) and from_joined_parts(start):
        return True
    if from_month_and_year(start) or (is_date_name(name) and with_slashes(start) is not None):
        return True
    if calendar_part(name) == "year" and (lies_in(numbers, YEARS) or from_digits(numbers)):
        return True
    steps = start.diff().drop_nulls()
    if (steps > 0).all() or (steps < 0).all():
        return len(start) > 0
    if calendar_part(name) in ("minute", "second"):
        return False
    if options.id and numbers.dtype.is_integer():
        return True
    if calendar_part(name):
        return False
    if lies_in(start, (0, 366)) and _wraps_once(start):
        return False  # sorting hours such as 22, 23, 0, 1 would put them out of order
    # The rows of a long file come by series or by time: either way, most steps are alike.
    moves = steps.filter(steps != 0).round_sig_figs(6)
    return len(moves) > 1 and 2 * int((moves == moves.mode()[0]).sum()) > len(moves)


def _wraps_once(numbers: pl.Series) -> bool:
    """Tell whether distinct numbers wrap round once, as the hours 22, 23, 0, 1 do."""
    rises = int((numbers.diff() > 0).sum()) + (numbers[0] > numbers[-1])
    return numbers.is_unique().all() and rises in (1, len(numbers) - 1) and _is_cyclic(numbers)


def _first_column_is_time(table: Table) -> bool:
    """Tell whether the first column is the time by its values, though its name does not say so."""
    if is_row_number(table, 0):
        return True
    numbers = plain_numbers(column := table.columns[0])
    if column.dtype == pl.String and numbers.has_nulls() and lies_in(numbers, YEARS):
        numbers = plain_numbers(without_marks(column)["text"])
    is_unnamed = is_row_number_name(table.header[0])
    if len(numbers) >= (5 if is_unnamed else 8) and lies_in(numbers, YEARS):
        return moves_by_one(numbers)
    if len(numbers) < (5 if is_unnamed else 13):  # enough to pass the end of a year of months
        return False
    if not (numbers.is_sorted() or numbers.is_sorted(descending=True)):
        return False
    if is_unnamed and from_unix_time(numbers) and numbers.diff().drop_nulls().n_unique() == 1:
        return True
    return (is_unnamed or 2 * numbers.n_unique() > len(numbers)) and from_digits(
        numbers
    ) is not None
