"""Calls whose answer depends on the spreadsheet, or on its language. These are refused by name, never guessed."""

import math
import re
from collections.abc import Callable, Collection, Sequence
from typing import Any

from pyopenvba.formula._display import format_value

from riskevac_xl.core.text import Text

from .syntax import UnsupportedError

Arguments = Sequence[Any]


def _has_wide_text(arguments: Arguments) -> bool:
    return any(isinstance(argument, str) and not argument.isascii() for argument in arguments)


def _near(number: float, grain: float) -> bool:
    """Whether a number misses a multiple of `grain` by rounding error alone."""
    return 0 < abs(math.remainder(number, grain)) < 1e-13 * abs(number)


def _nearly_whole(arguments: Arguments) -> bool:
    """Excel cuts 2.4/0.8 down to 2 as a count or an index, and LibreOffice rounds it to 3."""
    return any(type(argument) is float and _near(argument, 1) for argument in arguments)


def _divides_nearly(arguments: Arguments, grain: float = 1.0) -> bool:
    """Excel goes by the binary values here, and LibreOffice by the decimal ones."""
    if not all(type(argument) is float and argument for argument in arguments):
        return False
    return _near(arguments[0], grain * arguments[1])


def _is_local_format(arguments: Arguments) -> bool:
    """Eras, Japanese weekdays and the name of the general format."""
    code = re.sub(r'"[^"]*"|\\.|AM/PM|A/P|E[+-]', "", str(arguments[-1]), flags=re.IGNORECASE)
    return bool(re.search(r"[geＧ]|aaa|\[[$D]|\[[^\]]*[^\x00-\x7f]", code, re.IGNORECASE))


def _nearly_ties(number: Any, code: Any) -> bool:
    """Excel shows 8.499999999999998 as 9, and LibreOffice as 8."""
    if type(number) is not float or not isinstance(code, str) or abs(number) >= abs(float(f"{number:.15g}")):
        return False
    return format_value(number, code) != format_value(number * (1 - 1e-13), code)


def is_local_number(text: str) -> bool:
    """Text that a Japanese spreadsheet reads as a number and an English one does not, or as another date."""
    japanese = re.fullmatch(r"[\d\s.,．，+\-−－＋%％¥￥\\/／:：年月日時分秒]*\d[\d\s.,．，%％年月日時分秒]*", text)
    has_japanese_signs = not text.isascii() or "\\" in text
    is_short_date = re.match(r"\s*\d\d?[-/]\d+(?![\d:])", text)
    return bool((japanese and has_japanese_signs) or is_short_date)


_DOUBTS: dict[str, Callable[[Arguments], bool]] = {
    **dict.fromkeys(("CELL", "DOLLAR", "USDOLLAR", "DBCS"), lambda _: True),
    **dict.fromkeys(("ASC", "CODE", "LENB", "LEFTB", "RIGHTB", "MIDB", "FINDB", "SEARCHB", "REPLACEB"), _has_wide_text),
    **dict.fromkeys(
        ("VALUE", "NUMBERVALUE", "DATEVALUE", "TIMEVALUE"), lambda a: isinstance(a[0], str) and is_local_number(a[0])
    ),
    **dict.fromkeys(("MOD", "QUOTIENT"), _divides_nearly),
    "MROUND": lambda a: _divides_nearly(a, 0.5) and not _divides_nearly(a),
    **dict.fromkeys(("EVEN", "ODD", "ISEVEN", "ISODD", "FACT", "COMBIN", "GCD", "LCM"), _nearly_whole),
    **dict.fromkeys(
        ("INDEX", "OFFSET", "LARGE", "SMALL", "LEFT", "RIGHT", "MID", "REPT"), lambda a: _nearly_whole(a[1:])
    ),
    **dict.fromkeys(("VLOOKUP", "HLOOKUP"), lambda a: _nearly_whole(a[2:])),
    "CHOOSE": _nearly_whole,
    "CHAR": lambda a: type(a[0]) is float and a[0] > 127,
    "TEXT": lambda a: _is_local_format(a) or _nearly_ties(*a),
}
STEPPED = {"MROUND", *(f"{name}{kind}" for name in ("FLOOR", "CEILING") for kind in ("", ".MATH", ".PRECISE"))}
_JUMP_AT_ZERO = {"SIGN", "INT", "ROUNDUP", "SQRT", *STEPPED}
DOUBTED = {*_DOUBTS, *_JUMP_AT_ZERO}


def is_equal_in_libreoffice(a: float, b: float) -> bool:
    """It allows a relative 2⁻⁴⁸, where Excel compares the first 15 digits."""
    return a == b or abs(a - b) < 2**-48 * min(abs(a), abs(b))


def differs(what: Text) -> UnsupportedError:
    return UnsupportedError(
        Text(
            f"この値での{what.ja} の結果は、表計算ソフトや言語によって異なります",
            f"with these values, {what.en} differs between spreadsheets or languages",
        )
    )


def check(function: str, arguments: Arguments, residues: Collection[float]) -> None:
    """Refuse a call that is in doubt. `residues` are what is left of differences that LibreOffice would make 0."""
    at_zero = function in _JUMP_AT_ZERO and type(arguments[0]) is float and arguments[0] in residues
    if at_zero or (function in _DOUBTS and _DOUBTS[function](arguments)):
        raise differs(Text(f"関数 {function}", f"the function {function}"))
