"""Series names as text that can be read, whatever they hold."""

from functools import cache
from typing import Any, NamedTuple

from matplotlib import font_manager, rcParams

_LONGEST = 400  # far past any real name, but a page must keep room for its picture


class Lettering(NamedTuple):
    """Text, and the font families that together have its letters."""

    text: str
    families: list[str]
    complete: bool  # False if a letter that no font has is given by its code

    @property
    def style(self) -> dict[str, Any]:
        """The properties under which matplotlib shows the text as it is."""
        return {"parse_math": False, "usetex": False, "fontfamily": self.families}


def shorten(name: object) -> str:
    """Cut an endless name in the middle, since names tend to differ at one end or the other."""
    text = str(name)
    half = _LONGEST // 2
    return text if len(text) <= _LONGEST else f"{text[:half]}…{text[1 - half :]}"


def letter(text: str) -> Lettering:
    families, shown, complete = list(rcParams["font.family"]), [], True
    usual = font_manager.findfont(font_manager.FontProperties())
    for character in text:
        printable = character.isprintable()
        if printable and _has(usual, character):
            shown.append(character)
        elif printable and (family := _family_with(character)):
            shown.append(character)
            families += [] if family in families else [family]
        elif character.isspace():
            shown.append(" ")
        else:
            shown.append(character.encode("unicode_escape").decode())
            complete &= not printable
    return Lettering("".join(shown), families, complete)


def _has(path: str, character: str) -> bool:
    try:
        return font_manager.get_font(path).get_char_index(ord(character)) != 0
    except (OSError, RuntimeError):  # a font that has been removed, or has only bitmaps
        return False


@cache
def _family_with(character: str) -> str | None:
    for font in sorted(font_manager.fontManager.ttflist, key=lambda f: "Sans" not in f.name):
        # Last Resort fonts claim every letter and draw a box for it.
        regular = font.style == "normal" and font.weight in (400, "normal")
        placeholder = "lastresort" in font.name.lower().replace(" ", "")
        if regular and not placeholder and _has(font.fname, character):
            return str(font.name)
    return None
