"""From bytes in any encoding to UTF-8 with one kind of line end."""

import codecs
import re
from itertools import pairwise

from wold._base.extras import needs_extra
from wold._cli.messages import UserError
from wold._cli.reading.formats import FORMAT_NAMES
from wold._cli.reading.phrases import quoted
from wold._cli.reading.source import Source, in_memory

_MARKS = {  # UTF-32 comes first, since one of its marks starts with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = (  # the first wins a tie
    *("cp1252", "cp1251", "cp1250", "cp932", "cp949", "gb18030", "cp950", "cp1253", "cp1254"),
    *("cp1255", "cp1256", "cp1257", "cp874", "mac_roman", "cp850"),
)
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19\x1c-\x1e]")
_FOREIGN_RUN = re.compile(rb"[\x80-\xff]+")
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
_MISDECODED = re.compile(
    r"[^\W\d][\xa1-\xa9\xac\xae\xaf\xb1\xb3\xb6\xb8\xb9\xbc-\xbf]+[^\W\d]"  # a symbol in a word
    r"|[\uff61-\uff9f]{2}"  # half-width kana, as which almost any bytes decode
)
_CYRILLIC_WORD = re.compile(r"\b[\u0410-\u042f][\u0430-\u044f]{4,}\b")
_SAMPLE_BYTES = 1 << 16


def starts_as_utf8(source: Source, encoding: str | None) -> bool:
    """Tell whether the head of the source needs no decoding."""
    head = source.head
    if encoding not in (None, "utf-8") or b"\0" in head or re.search(rb"\r[^\n]", head):
        return False
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return False
    return not _is_binary(head)


def decoded(source: Source, encoding: str | None, notes: list[str]) -> Source:
    """Return the source as UTF-8, with no byte-order mark and LF as its line end."""
    content = source.content()
    if encoding := encoding or _marked_encoding(source.head):
        content = _decode(source.name, content, encoding).encode(errors="replace")
    elif _is_binary(source.head):
        raise UserError(
            f"{source.name} is not text, {FORMAT_NAMES}; save it as CSV, or give --encoding "
            "if it is text"
        )
    elif not content.isascii():
        try:
            content.decode()
        except UnicodeDecodeError as error:
            content = _guess(content, error.start, notes).encode()
    content = content.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a\0")
    if b"\r" in content:
        content = re.sub(rb"\r+\n|\r", b"\n", content.replace(b"\r\n", b"\n"))
    return in_memory(source.name, content)


def _is_binary(head: bytes) -> bool:
    head = head[:_SAMPLE_BYTES]
    return len(_CONTROL.findall(head)) > len(head) / 40 or head.count(0) > len(head) / 3


def _marked_encoding(head: bytes) -> str | None:
    """Find an encoding from its byte-order mark, or UTF-16 from the zero in every ASCII letter."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode(name: str, content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeError as error:
        before = content[: getattr(error, "start", 0)].decode(encoding, "ignore")
        line = before.count("\n") + 1
        raise UserError(
            f"{name}, line {line}: the text is cut short or is not {encoding}; "
            "name its encoding with --encoding"
        ) from None


def _guess(content: bytes, first_bad_byte: int, notes: list[str]) -> str:
    """Decode what is not UTF-8, and show a piece of the result so that the user can check it."""
    text = content.decode(errors="surrogateescape")
    bad_bytes = _ESCAPED_BYTE.findall(text)
    valid_bytes = len(content) - len(text.encode("ascii", "ignore")) - len(bad_bytes)
    if valid_bytes >= 2 * len(bad_bytes):  # text in a code page is seldom valid UTF-8 by chance
        encoding = "UTF-8 with stray cp1252 bytes"
        text = _ESCAPED_BYTE.sub(
            lambda m: bytes([ord(m[0]) & 255]).decode("cp1252", "replace"), text
        )
    else:
        encoding = _code_page(content, first_bad_byte)
        text = content.decode(encoding, "replace")
    example = re.search(r"\w{0,12}[^\0-\x7f]+\w{0,12}", text)
    notes.append(
        f"read the text as {encoding}, which gives {quoted(example[0] if example else '')}; "
        "if that is wrong, give --encoding"
    )
    return text


def _code_page(content: bytes, first_bad_byte: int) -> str:
    # Digits say nothing of the encoding, so only the cells with other bytes are judged.
    start = max(0, first_bad_byte - 100)
    cells = re.split(rb'[,;\t\r\n"]', content[start : start + 16 * _SAMPLE_BYTES])
    sample = b" ".join(dict.fromkeys(cell for cell in cells if not cell.isascii()))[:_SAMPLE_BYTES]
    runs = _FOREIGN_RUN.findall(sample)
    candidates = [name for name in _CODE_PAGES if _is_plausible(sample, name)] or list(_CODE_PAGES)
    has_lone_accents = sum(map(len, runs)) < 1.6 * len(runs)
    if has_lone_accents and _is_plausible(sample, "cp1252"):
        return "cp1252"
    # A name or two is too little for the detector, which takes them for Greek or Thai.
    if _CYRILLIC_WORD.search(sample.decode("cp1251", "replace")) and _is_plausible(
        sample, "cp1251"
    ):
        return "cp1251"
    with needs_extra("cli", "detecting an encoding"):
        from charset_normalizer import from_bytes  # noqa: PLC0415 (few files need it)
    matches = from_bytes(b" ".join([sample] * (1 + 200 // len(sample))), cp_isolation=candidates)
    best = matches.best()
    if best is None:
        return candidates[0]
    ties = [m for m in matches if m.chaos <= best.chaos and m.coherence >= best.coherence]
    names = {name for match in ties for name in match.could_be_from_charset}
    return next((name for name in candidates if name in names), best.encoding)


def _is_plausible(sample: bytes, encoding: str) -> bool:
    """Rule out code pages that give symbols or capitals inside words, or Korean with no Hangul."""
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(sample)
    except UnicodeDecodeError:
        return False
    if encoding == "cp949" and re.search("[\u0100-\u04ff\u4e00-\u9fff]", text):
        return False
    if _MISDECODED.search(text):
        return False
    return not any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(text))
