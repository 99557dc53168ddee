"""Times in a header, which exports decorate or spread over two rows."""

import re

from wold._cli.reading.time.parts import labelled_part

# R writes X2023, the FAO Y2023, the IMF F2023 and the World Bank 2023 [YR2023]. A flag may follow.
_YEAR = re.compile(
    r"(?:[xyf]|yr|[fc]y|year)?[ _]?((?:1[89]|20)\d\d)(?: ?\[yr\1\]| ?[(\[]?[aefpr][)\]]?| ?\*+)?",
    re.IGNORECASE,
)
_LABELS = {"month": "{}-{:02}", "quarter": "{}-Q{}"}


def bare_year(heading: str) -> str:
    """Return the year that a heading names, or else the heading."""
    return match[1] if (match := _YEAR.fullmatch(heading)) else heading


def with_years(upper: list[str], lower: list[str]) -> list[str] | None:
    """Join months or quarters to the years above them, each of which may be written only once."""
    years = list(map(bare_year, upper + [""] * (len(lower) - len(upper))))
    start = next((k for k, year in enumerate(years) if _YEAR.fullmatch(year)), len(lower))
    joined = lower[:start]
    year = ""
    for above, heading in zip(years[start:], lower[start:], strict=False):
        year = above or year
        part = labelled_part(heading) if _YEAR.fullmatch(year) else None
        if part and part[0] in _LABELS:
            joined.append(_LABELS[part[0]].format(year, part[1]))
        elif not heading and "total" in year.lower():
            joined.append(year[:4] if _YEAR.match(year) else year)
        else:
            return None
    return joined if len(joined) > start + 1 else None
