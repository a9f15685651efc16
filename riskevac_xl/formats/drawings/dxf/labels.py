"""What the text in a room says besides its name: an area, a ceiling's height or a number of people."""

import re
from collections.abc import Iterable

from riskevac_xl.core.inputs.parse import normalise

_FIGURE = re.compile(r"(?i)\(?((C?H|A|FL) ?[=:+-]? ?)?[\d.,]+ ?(m2|m²|㎡|m|mm|帖|畳)?\)?")
_CEILING = re.compile(r"(?i)(?:(?<![a-z])C\.?H\.?|天井高さ?) ?[=:]? ?(\d(?:,?\d{3}|\.\d+))(?!\d)")
_PEOPLE = re.compile(
    r"(?i)(?:定員|収容人[員数])? ?[=:]? ?(?<![\d,.])(\d[\d,]{0,5}) ?(?:persons|people|seats|pax|[人名席])"
)


def is_no_name(line: str) -> bool:
    return any(pattern.fullmatch(normalise(line)) for pattern in (_FIGURE, _CEILING, _PEOPLE))


def stated_ceiling(texts: Iterable[str]) -> float | None:
    """The lowest, in metres.

    >>> stated_ceiling(["CH=2,700", "C.H. 2.45", "PORCH 2000"])
    2.45
    """
    numbers = [float(found.replace(",", "")) for text in texts for found in _CEILING.findall(normalise(text))]
    return min(
        (height for number in numbers if (height := number / 1000 if number > 100 else number) > 1.5), default=None
    )


def stated_people(texts: Iterable[str]) -> float:
    return max(
        (float(found.replace(",", "")) for text in texts for found in _PEOPLE.findall(normalise(text))), default=0
    )
