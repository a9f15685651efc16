"""What the text in a room says besides its name: an area, a ceiling's height or a number of people."""

import re
from collections.abc import Iterable

from riskevac_xl.core.inputs.parse import normalise

_LOWEST_STATED = 1.5  # m; a stated ceiling that is lower is not believed
_MOST_METRES = 100  # a greater height is in millimetres
_FIGURE = re.compile(r"(?i)\(?((C?H|A|FL) ?[=:+-]? ?)?[\d.,]+ ?(m2|m²|㎡|m|mm|帖|畳)?\)?")
_CEILING = re.compile(r"(?i)(?:(?<![a-z])C\.?H\.?|天井高さ?) ?[=:]? ?(\d(?:,?\d{3}|\.\d+))(?!\d)")
_PEOPLE = re.compile(
    r"(?i)(?:定員|収容人[員数])? ?[=:]? ?(?<![\d,.])(\d[\d,]{0,5}) ?(?:persons|people|seats|pax|[人名席])"
)


def is_no_name(line: str) -> bool:
    return any(pattern.fullmatch(normalise(line)) for pattern in (_FIGURE, _CEILING, _PEOPLE))


def _numbers(pattern: re.Pattern[str], texts: Iterable[str]) -> list[float]:
    return [float(found.replace(",", "")) for text in texts for found in pattern.findall(normalise(text))]


def stated_ceiling(texts: Iterable[str]) -> float | None:
    """The lowest ceiling that the texts state, in metres.

    >>> stated_ceiling(["CH=2,700", "C.H. 2.45", "PORCH 2000"])
    2.45
    """
    heights = [number / 1000 if number > _MOST_METRES else number for number in _numbers(_CEILING, texts)]
    return min((height for height in heights if height > _LOWEST_STATED), default=None)


def stated_people(texts: Iterable[str]) -> float:
    """The greatest number of people that the texts state, or 0."""
    return max(_numbers(_PEOPLE, texts), default=0)
