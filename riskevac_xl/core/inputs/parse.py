"""The one boundary where what people type becomes a Python value."""

import datetime
import functools
import math
import numbers
import re
import unicodedata
from dataclasses import dataclass
from typing import Any

from riskevac_xl.core.text import Text

from .fields import LONGEST_TEXT, YES_NO, Choice, Field


@dataclass(frozen=True)
class CellError:
    """An Excel error value, such as #N/A."""

    code: str

    def __str__(self) -> str:
        return self.code


NOT_AVAILABLE = CellError("#N/A")


@dataclass(frozen=True)
class Formatted:
    """A number whose cell shows it as something else: as a date or time, as a percentage, or with a `unit`."""

    number: float
    text: str
    is_date: bool = False
    unit: str = ""

    def __str__(self) -> str:
        return self.text


class BadValueError(ValueError):
    """A value that cannot be used, and why. The caller adds where it is and what is allowed."""

    def __init__(self, cause: Text) -> None:
        self.cause = cause


_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"))
_MINUS = str.maketrans(dict.fromkeys("−‐‑–—ー", "-"))
_DASHES = str.maketrans(dict.fromkeys("−‐‑–—", "-"))
_BLANK_MARKS = "-−‐‑‒–—―ー─━"
_TOTAL = re.compile(r"計|(.{0,20})(合計|総計|小計|集計|累計)値?|(grand|sub)?totals?|sum")
_NUMBER = re.compile(r"([+-]?) ?([0-9.,' ]*[0-9]\.?)([eE][+-]?[0-9]+)? *(.*)", re.DOTALL)
_PLAIN = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([,' ])[0-9]{3}(\1[0-9]{3})*(\.[0-9]*)?")
_MOST_BITS = 1000  # of an integer that is sure to fit a float
_NOT_A_NUMBER = Text("数値ではありません", "this is not a number")
_UNIT_WORDS = (
    (r"平方メートル|平米|sqm", "m2"),
    (r"メートル|met(re|er)s?", "m"),
    (r"秒|sec(ond)?s?", "s"),
    (r"分", "min"),
    (r"cmm", "m3/min"),
    (r"人|名|people|persons?", "persons"),
    (r"台|veh(icles?)?", "vehicles"),
    (r"日", "day"),
    (r"年|years?|yr", "year"),
    (r"^(°c|degc|度|c)$", "°c"),
    (r"^(枚|leaf|leaves)$", ""),
)


def normalise(text: str) -> str:
    """Half-width forms, without invisible characters or spaces at the ends."""
    return unicodedata.normalize("NFKC", text).translate(_INVISIBLE).strip()


@functools.lru_cache(4096)
def key_of(text: str) -> str:
    """The form in which our own names and choices are compared. "1-1" is not "11", but "two-way" is "twoway"."""
    hyphenated = re.sub(r"[\s_-]+", "-", normalise(text).casefold())
    return re.sub(r"(?<![0-9])-|-(?![0-9])", "", hyphenated)  # a hyphen stays only between digits


@functools.lru_cache(4096)
def name_key(text: str) -> str:
    """The form in which the names that users give are compared: only letter case, width and runs of spaces differ."""
    return " ".join(normalise(text).casefold().translate(_DASHES).split())


def _as_total(label: str) -> re.Match[str] | None:
    return _TOTAL.fullmatch(key_of(label).strip("()[]【】<>:.*"))


def is_total(value: object) -> bool:
    """Whether this is the label of a row that sums the others."""
    return isinstance(value, str) and bool(_as_total(value))


def may_be_a_name(value: object) -> bool:
    """Whether a label that reads as a total could be a name too. データ集計 is a room's, and 合計 is not."""
    match = _as_total(str(value))
    return bool(match and match[1] and match[2] == "集計")


def is_blank(value: object) -> bool:
    """Whether a cell is empty, or holds only the dash by which a table says that it is left blank on purpose."""
    return value is None or (isinstance(value, str) and not normalise(value).strip(_BLANK_MARKS))


@functools.lru_cache(256)
def unit_key(unit: str) -> str:
    """The form in which units are compared."""
    key = re.sub(r"[\s^()\[\]]", "", normalise(unit).casefold())
    for pattern, word in _UNIT_WORDS:
        key = re.sub(pattern, word, key)
    return key


def _has_odd_digits(text: str) -> bool:
    """Whether it has a digit that normalising would misread: 10² as 102, or ½ as 1⁄2. A unit's power is none."""
    without_powers = re.sub(r"(?<=[^\W\d])[²³⁴]", "", text)
    return any(unicodedata.category(character) == "No" for character in without_powers)


def _typed_number(text: str, field: Field) -> tuple[float, bool]:
    """The number in a text, and whether it carried a percent sign."""
    match = _NUMBER.fullmatch(normalise(text).translate(_MINUS))
    if not match or _has_odd_digits(text):
        raise BadValueError(_NOT_A_NUMBER)
    sign, digits, exponent, unit = match.groups()
    if not _PLAIN.fullmatch(digits) and not _GROUPED.fullmatch(digits):
        raise BadValueError(
            Text(
                "区切り記号が小数点か桁区切りか分かりません。小数点には「.」を使ってください",
                "ambiguous: a separator could mark decimals or thousands. Use a point for decimals",
            )
        )
    number = float(sign + re.sub("[,' ]", "", digits) + (exponent or ""))
    if unit == "%" and field.kind == "fraction":
        return number / 100, True
    if re.match(r"[-/:~〜+*×] ?[0-9]", unit):
        raise BadValueError(Text("1 つの数値ではありません", "this is not a single number"))
    if unit and unit_key(unit) != unit_key(field.unit):
        raise BadValueError(Text(f"単位「{unit}」は使えません", f'the unit "{unit}" is wrong here'))
    return number, False


def _formatted_number(value: Formatted, field: Field) -> float:
    """The number in a cell, unless its format shows another unit than the field's."""
    if value.unit and field.unit and unit_key(value.unit) != unit_key(field.unit):
        raise BadValueError(
            Text(
                f"セルの表示形式の単位「{value.unit}」が違います。書式を「標準」にして入力し直してください",
                f'the cell\'s number format shows the unit "{value.unit}", which is wrong here. '
                "Set the format to General and type it again",
            )
        )
    return value.number


def _plain_number(value: Any) -> float:
    """A number of any type as a float. TRUE is no number, and an integer too large for a float is NaN."""
    if type(value) is float:
        return value
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise BadValueError(_NOT_A_NUMBER)
    if isinstance(value, int) and value.bit_length() > _MOST_BITS:
        return math.nan
    return float(value)


def _is_allowed(number: float, field: Field) -> bool:
    if field.or_zero and number == 0:
        return True
    return field.low <= number <= field.high and math.isfinite(number)


def _can_only_be_percent(number: float, field: Field) -> bool:
    """Where the unit is % and the range starts above 1 %, 80 and 0.8 can each mean only one thing."""
    return field.unit == "%" and number > field.high and field.low > field.high / 100


def _number(value: Any, field: Field) -> float:
    """The checked value of a numeric field, from a cell that is not blank."""
    has_percent_sign = False
    if isinstance(value, Formatted):
        number = _formatted_number(value, field)
    elif isinstance(value, str):
        number, has_percent_sign = _typed_number(value, field)
    else:
        number = _plain_number(value)
    if not has_percent_sign and _can_only_be_percent(number, field):
        number /= 100
    if not _is_allowed(number, field):
        if field.kind == "fraction" and not has_percent_sign and 1 < number <= 100:
            raise BadValueError(Text("百分率には % を付けてください", "add a % sign if this is a percentage"))
        raise BadValueError(Text("範囲外です", "out of range"))
    if field.kind == "integer" and not number.is_integer():
        raise BadValueError(Text("整数ではありません", "this is not a whole number"))
    return number


@functools.cache
def _spellings(choices: tuple[Choice, ...]) -> dict[str, str]:
    """The key of a choice, by each way of typing it."""
    return {key_of(word): c.key for c in choices for word in (c.key, c.label.ja, c.label.en, *c.aliases)}


def as_words(value: object) -> str:
    """A name as text, whether it was typed as 3 or as "3"."""
    return f"{value:.15g}" if isinstance(value, float) else str(value).strip()


def _choice(value: Any, field: Field) -> str | bool:
    """The key of the choice that was typed, or True or False for a yes or no."""
    typed = value.number if isinstance(value, Formatted) else value
    key = _spellings(field.choices).get(key_of(as_words(typed)))
    if key is None:
        raise BadValueError(Text("選択肢にありません", "this is not one of the choices"))
    if field.choices is YES_NO:
        return key == "yes"
    return key


def parse(value: Any, field: Field) -> float | str | bool | None:
    """The checked value of a field; None if it is blank. Raises BadValueError."""
    if type(value) in (float, int) and field.kind == "number" and field.low <= value <= field.high:
        return float(value)  # by far the commonest case
    if is_blank(value):
        return None
    if isinstance(value, CellError):
        raise BadValueError(Text("エラー値です", "this is an error value"))
    if field.kind == "text":
        text = as_words(value)
        if len(text) > LONGEST_TEXT:
            raise BadValueError(Text("長すぎます", "too long"))
        return text
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta) or getattr(value, "is_date", False):
        raise BadValueError(
            Text(
                "日付または時刻になっています。セルの書式を「標準」にして入力し直してください",
                "this is a date or a time of day. Set the cell's format to General and type it again",
            )
        )
    if field.kind == "choice":
        return _choice(value, field)
    return _number(value, field)
