"""What an import has to tell its user: each doubt about a value, and each thing that it did not use."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from riskevac_xl.core.text import Text, first_named

MOST_NAMED = 12


class Doubt(NamedTuple):
    """Something to check in one column. A grave one could well turn the verdict; the others are routine.

    Doubts with the same words share a row of the review, so what differs between them goes in `detail`.
    """

    column: str
    what: Text
    is_grave: bool = False
    detail: str = ""


def grave(column: str, what: Text, detail: str = "") -> Doubt:
    return Doubt(column, what, True, detail)


@dataclass
class Item:
    """One row of a table, by the names of its columns."""

    values: dict[str, Any]
    doubts: list[Doubt]


class Skipped(NamedTuple):
    """A `number` of things of one kind, such as doors, that are in the drawing but not in the tables."""

    kind: Text
    names: tuple[str, ...]
    why: Text
    is_grave: bool = False
    number: int = 1

    @property
    def what(self) -> Text:
        return self.kind + ": " + listed(self.names) if self.names else self.kind


SPACE = Text("室", "space")
DOOR = Text("扉", "door")
WINDOW = Text("窓", "window")
HOLE = Text("開口", "opening")
STAIR = Text("階段", "stair")
WALL = Text("壁", "wall")
GAP_KINDS = {"door": DOOR, "window": WINDOW, "open": HOLE}


def skip(kind: Text, name: str, why: Text, *, is_grave: bool = False) -> Skipped:
    return Skipped(kind, (name,) if name else (), why, is_grave)


def listed(names: Sequence[str]) -> Text:
    """The first few different names.

    >>> listed([str(n % 14) for n in range(99)]).en
    '0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11 … (+2)'
    """
    return first_named(list(dict.fromkeys(names)), MOST_NAMED)


def summed(skipped: Iterable[Skipped]) -> list[Skipped]:
    """The skipped things, added up for each kind and reason, the grave ones first."""
    sums: dict[tuple[Text, Text], Skipped] = {}
    for each in skipped:
        before = sums.get((each.kind, each.why), each._replace(names=(), number=0))
        sums[each.kind, each.why] = Skipped(
            each.kind,
            before.names + each.names,
            each.why,
            before.is_grave or each.is_grave,
            before.number + each.number,
        )
    return sorted(sums.values(), key=lambda each: not each.is_grave)
