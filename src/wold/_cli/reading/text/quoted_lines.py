"""Text with each whole line in quotes, as a spreadsheet saves what it opened in one column."""

import re

from wold._cli.reading.cells.spelling import Kind, kind_of
from wold._cli.reading.source import Source, in_memory

_QUOTED_LINE = re.compile(rb'(?m)^"((?:[^"\n]++|"")*+)" *\r?$')
_SAMPLE_LINES = 100


def has_quoted_lines(source: Source) -> bool:
    """Tell quoted rows from a column of quoted numbers such as "1,234"."""
    head = source.head.removeprefix(b"\xef\xbb\xbf").split(b"\n", _SAMPLE_LINES)
    lines = [line for line in head[:_SAMPLE_LINES] if line.strip()]
    texts = [m[1].decode(errors="replace") for m in map(_QUOTED_LINE.match, lines) if m]
    rows = [text for text in texts if re.search(r"[,;\t| ]", text) and re.search(r"\d", text)]
    if 2 * len(rows) < len(lines) or not rows:
        return False
    has_names = kind_of(texts[0]) is Kind.WORDS and re.search(r"\w,\w", texts[0])
    numbers = sum(kind_of(re.sub(r" ?[^\W\d]+$", "", row)) is Kind.NUMBER for row in rows)
    return bool(has_names) or 2 * numbers < len(rows)


def unquoted(source: Source, notes: list[str]) -> Source:
    """Take the outer quotes off the lines of a decoded source."""
    notes.append("each line is in quotes as a whole, so split what is inside them")
    content = _QUOTED_LINE.sub(lambda line: line[1].replace(b'""', b'"'), source.content())
    return in_memory(source.name, content)
