"""Dates that are written as numbers: 202401, 20240131, spreadsheet serials and Unix time."""

import polars as pl

_DIGIT_FORMATS = {
    6: "YYYYMM",
    8: "YYYYMMDD",
    10: "YYYYMMDDhh",
    12: "YYYYMMDDhhmm",
    14: "YYYYMMDDhhmmss",
}
_UNIX_EPOCH_SERIAL = 25569
_SERIALS = (10_000, 60_000)  # 1927 to 2064
_UNIX_SECONDS = (3e8, 4e9)  # 1979 to 2096
YEARS = (1000, 2200)


def lies_in(numbers: pl.Series, bounds: tuple[float, float]) -> bool:
    """Tell whether there are numbers, and all lie within the bounds."""
    first = numbers.drop_nulls().head(1)
    return bool(first.is_between(*bounds).any() and numbers.is_between(*bounds).all())


def from_digits(numbers: pl.Series) -> tuple[pl.Series, str] | None:
    """Read whole numbers such as 20240131, if every one of them is a date."""
    if not numbers.dtype.is_integer():
        return None
    for length, name in _DIGIT_FORMATS.items():
        if lies_in(numbers, (YEARS[0] * 10 ** (length - 4), YEARS[1] * 10 ** (length - 4))):
            distinct = numbers.drop_nulls().unique()
            text = distinct.cast(pl.String) + "01000000"[length - 6 :]
            stamps = text.str.to_datetime("%Y%m%d%H%M%S", time_unit="us", strict=False)
            if not stamps.has_nulls():
                stamps = stamps.cast(pl.Date) if length <= 8 else stamps
                return numbers.replace_strict(distinct, stamps), name
    return None


def from_count(numbers: pl.Series, named_as_date: bool) -> tuple[pl.Series, str] | None:
    """Read a count of days or seconds since an epoch, or years with their months as fractions."""
    if lies_in(numbers, _SERIALS if named_as_date else (35_000, 50_000)):
        days = numbers.cast(pl.Float64) - _UNIX_EPOCH_SERIAL
        if (days % 1 == 0).all():
            return days.cast(pl.Int32).cast(pl.Date), "spreadsheet dates"
        minutes = days * 1440
        on_minutes = ((minutes - minutes.round()).abs() < 0.01).all()
        if on_minutes or named_as_date:
            seconds = minutes.round() * 60 if on_minutes else (minutes * 60).round()
            return (seconds.cast(pl.Int64) * 10**6).cast(pl.Datetime("us")), "spreadsheet dates"
    if numbers.dtype.is_float() and lies_in(numbers, (1500, YEARS[1])):
        months = numbers * 12
        for start in (0.0, 0.5):  # a month is dated by its start or its middle
            whole = (months - start).round()
            if ((months - start - whole).abs() < 0.07).all():
                whole = whole.cast(pl.Int32)
                dated = from_digits(whole // 12 * 100 + whole % 12 + 1)
                return (dated[0], "years") if dated else None
        digits = (numbers * 100).round()
        if ((numbers * 100 - digits).abs() < 1e-6).all() and (
            dated := from_digits(digits.cast(pl.Int64))
        ):
            return dated[0], "YYYY.MM"
    return from_unix_time(numbers)


def from_unix_time(numbers: pl.Series) -> tuple[pl.Series, str] | None:
    """Read seconds since 1970, or thousandths of them and so on."""
    for scale in (1, 10**3, 10**6, 10**9):
        if lies_in(numbers, (_UNIX_SECONDS[0] * scale, _UNIX_SECONDS[1] * scale)):
            wide = numbers.cast(pl.Int64 if numbers.dtype.is_integer() else pl.Float64)
            microseconds = wide // 1000 if scale > 10**6 else (wide * (10**6 // scale)).round()
            return microseconds.cast(pl.Int64).cast(pl.Datetime("us", "UTC")), "Unix time"
    return None


def from_month_and_year(numbers: pl.Series) -> tuple[pl.Series, str] | None:
    """Read 01.2024, which looks like a number with four decimals."""
    if not numbers.dtype.is_float() or not lies_in(numbers, (1, 13)):
        return None
    years = numbers % 1 * 10_000
    if not lies_in(years.round(), (1900, 2100)) or ((years - years.round()).abs() > 1e-6).any():
        return None
    if (years.round() % 100 == 0).all():  # 3.2 is not March 2000
        return None
    dated = from_digits((years.round() * 100 + numbers // 1).cast(pl.Int64))
    return dated and (dated[0], "MM.YYYY")


def from_joined_parts(numbers: pl.Series) -> tuple[pl.Series, str] | None:
    """Read 012024 as a month, and 2024031 as a day of the year."""
    if not numbers.dtype.is_integer():
        return None
    if lies_in(numbers, (1900_001, 2100_366)):
        days = numbers.cast(pl.String).str.to_date("%Y%j", strict=False)
        return (days, "YYYYDDD") if days.null_count() == numbers.null_count() else None
    if not lies_in(numbers, (1_1900, 12_2100)):
        return None
    months, years = numbers // 10_000, numbers % 10_000
    if months.min() == months.max() or not lies_in(years, (1900, 2100)):  # 42005 is a serial
        return None
    dated = from_digits(years * 100 + months)
    return dated and (dated[0], "MMYYYY")


def with_slashes(numbers: pl.Series) -> pl.Series | None:
    """Write 31012024 as 31/01/2024 and 240131 as 24/01/31, if in some order all are dates."""
    if not numbers.dtype.is_integer():
        return None
    for digits, forms in ((6, ("%y%m%d", "%d%m%y", "%m%d%y")), (8, ("%d%m%Y", "%m%d%Y"))):
        if lies_in(numbers, (10 ** (digits - 2), 10**digits - 1)):
            text = numbers.cast(pl.String).str.zfill(digits)
            days = text.drop_nulls().unique()
            if digits == 8 and not days.str.contains(r"(19|20)..$").all():
                return None
            if any(not days.str.to_date(form, strict=False).has_nulls() for form in forms):
                return text.str.replace(r"(..)(..)", "${1}/${2}/")
    return None
