"""What a cell's number format makes of a number: a time, a unit or a name that the user sees and means."""

import functools
import re
from typing import Any, NamedTuple

from riskevac_xl.core.inputs.parse import Formatted

GENERAL = "General"
_PIECE = re.compile(r'"[^"]*"?|\\.|[_*].|\[[^\]]*\]|general|g/標準|e[+-]|.', re.IGNORECASE | re.DOTALL)
_DECORATION = re.compile(r"[\s$¥￥€£円()（）\-+:=]|USD|JPY|EUR|ドル")


class _Meaning(NamedTuple):
    """What a format says of its number. The defaults are those of a format that says nothing."""

    is_date: bool = False
    unit: str = ""
    scale: float = 1.0
    shows_more: bool = False  # than the number alone would: words, or leading zeros


def _is_of_a_date(piece: str) -> bool:
    return bool(re.fullmatch(r"[ymdhsge]|\[(h+|m+|s+)\]", piece, re.IGNORECASE))


def _is_digit(piece: str) -> bool:
    """Whether the piece stands for the number, or for a digit of it."""
    return piece in "0#?@" or piece.lower() in ("general", "g/標準")


def _word(piece: str) -> str:
    """The words that a piece shows as they are. Digits, padding and colours show none."""
    if _is_digit(piece) or piece[0] in "_*[":
        return ""
    is_literal = piece[0] in '"\\' or not piece.isascii()
    return piece.strip('"\\') if is_literal else ""


@functools.lru_cache(1024)
def _meaning(code: str) -> _Meaning:
    pieces = _PIECE.findall(code)
    if ";" in pieces:  # the first section is that of positive numbers
        pieces = pieces[: pieces.index(";")]
    if any(map(_is_of_a_date, pieces)):
        return _Meaning(is_date=True)
    if "%" in pieces:
        return _Meaning(unit="%")
    digits = [i for i, piece in enumerate(pieces) if _is_digit(piece)]
    words = list(map(_word, pieces))
    after_the_number = words[digits[-1] :] if digits else []
    unit = _DECORATION.sub("", "".join(after_the_number))
    if unit in ("%", "％"):  # a sign that is only written after the number
        return _Meaning(unit="%", scale=0.01)
    return _Meaning(unit=unit, shows_more=any(_DECORATION.sub("", word) for word in words) or code.startswith("00"))


def _shown(number: float, code: str) -> str:
    from pyopenvba.formula._display import format_value

    try:
        return format_value(number, code).strip()
    except Exception:  # the library raises an error value for what no format can show
        return f"{number:.15g}"


def as_shown(value: Any, code: str) -> Any:
    """A number that its format shows as something else becomes `Formatted`; anything else stays as it is."""
    if type(value) is not float:
        return value
    meaning = _meaning(code)
    if meaning == _Meaning():
        return value
    if meaning.unit == "%":
        return Formatted(value * meaning.scale, f"{100 * value * meaning.scale:.12g}%", unit="%")
    has_era = meaning.is_date and re.search("[ge]", re.sub(r'"[^"]*"|\[[^\]]*\]', "", code), re.IGNORECASE)
    return Formatted(value, _shown(value, "yyyy/m/d" if has_era else code), meaning.is_date, meaning.unit)
