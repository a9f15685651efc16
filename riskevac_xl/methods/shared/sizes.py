"""Sizes that cannot fit their room, or are unlikely to. Every kind that has rooms asks these rules.

Only a room's area is known, not its shape. So a size is impossible only if the thinnest believable room of that area
could not have it. One that is merely unlikely is mostly a slip of the decimal point. Every threshold is assumed.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Literal, NamedTuple

from riskevac_xl.core.inputs.fields import Table
from riskevac_xl.core.inputs.values import Values

THINNEST_SPACE = 0.5  # m; the least width that a corridor may be given
THINNEST_WITH_DOORS = 1.2  # m; a space that has doors all along its walls is no thinner
LEAST_WALLS = 20.0  # m; a sliver between two doors may have any shape, so its walls are taken to be this long
WIDEST_LEAF, WIDEST_USUAL_LEAF = 20.0, 4.0  # m; a leaf of 0.6 m typed ten times too wide is above the second
DENSEST_CROWD, DENSEST_USUAL_CROWD = 10.0, 5.0  # persons/m²; the second is that of a full vestibule
LARGEST_USUAL_VENTS = 0.25  # of the floor area; the law asks for 1/50
HIGHEST_USUAL_CEILING, HIGH_CEILING = 15.0, 6.0  # m
SHORTEST_USUAL_WALK = 0.3  # of √area; the middle of a square room is 0.5 √area from its wall
_WALLS_OF_A_LONG_ROOM = 6.0  # of √area; a room seven times as long as it is wide
_SIDE_OF_A_LONG_ROOM = 2.0  # of √area; a room four times as long as it is wide
_AISLE = 0.8  # m
_WIDEST_USUAL_PASSAGE = 1.2  # of √area; a square hall has 1

OpeningKind = Literal["door", "gap", "window", "vent"]


class Rule(Enum):
    """A way in which a size may not fit. The gravest come first."""

    DOORS_PAST_WALLS = auto()
    OPENINGS_PAST_WALLS = auto()
    ABSURD_LEAF = auto()
    WIDTH_PAST_AREA = auto()
    CRUSH = auto()
    AREA_PAST_SURFACES = auto()
    WIDE_LEAF = auto()
    WIDE_GAP = auto()
    MANY_OPENINGS = auto()
    LARGE_VENTS = auto()
    WIDER_THAN_LONG = auto()
    DENSE_CROWD = auto()
    HOLDS_TOO_MANY = auto()
    HIGH_CEILING = auto()
    SHORT_WALK = auto()
    LONG_WALK = auto()


IMPOSSIBLE = {
    Rule.DOORS_PAST_WALLS,
    Rule.OPENINGS_PAST_WALLS,
    Rule.ABSURD_LEAF,
    Rule.WIDTH_PAST_AREA,
    Rule.CRUSH,
    Rule.AREA_PAST_SURFACES,
}


class TypedSize(NamedTuple):
    """A number, with the input that holds it. `row` and `column` count from 0 within a table."""

    name: str
    value: float
    row: int | None = None
    column: int | None = None


def typed_in(table: Table, row: Values, column: str) -> TypedSize:
    return TypedSize(table.name, row.number(column), row.row, table.index(column))


class SizedRoom(NamedTuple):
    """A room, known by its area. A passage, such as a corridor or a balcony, may well be long and thin."""

    name: str
    area: float
    is_passage: bool = False


class SizedOpening(NamedTuple):
    """An opening in a room's walls. `width` is that of all its leaves, and `typed` the cell behind it.

    A gap has no door, and people can pass it.
    """

    kind: OpeningKind
    typed: TypedSize
    width: float
    bottom: float
    top: float


@dataclass(frozen=True)
class Misfit:
    """A typed size that breaks a rule. `found` is what it comes to, and `limit` what the rule allows of that."""

    rule: Rule
    typed: TypedSize
    found: float
    limit: float
    room: SizedRoom | None = None

    @property
    def is_impossible(self) -> bool:
        return self.rule in IMPOSSIBLE


def _first_exceeded(
    typed: TypedSize, found: float, room: SizedRoom | None, limits: dict[Rule, float]
) -> Iterator[Misfit]:
    """The misfit for the first of the limits that `found` is above, if any."""
    for rule, limit in limits.items():
        if found > limit * (1 + 1e-9):
            yield Misfit(rule, typed, found, limit, room)
            return


def longest_walls(area: float, thinnest: float = THINNEST_SPACE) -> float:
    """The perimeter of a strip of this area and width, in m.

    >>> longest_walls(48, 1.2)
    82.4
    """
    return max(2 * (area / thinnest + thinnest), LEAST_WALLS)


def _side_by_side(openings: Sequence[SizedOpening]) -> list[SizedOpening]:
    """Those that share the height at which they are widest together. A window over a door takes no more wall."""
    levels = {opening.bottom for opening in openings}
    rows = ([each for each in openings if each.bottom <= level < each.top] for level in sorted(levels))
    return max(rows, key=lambda row: sum(opening.width for opening in row), default=[])


def _together(room: SizedRoom, openings: Sequence[SizedOpening], limits: dict[Rule, float]) -> Iterator[Misfit]:
    """The misfit of openings that are too wide side by side. The widest of them is blamed."""
    row = _side_by_side(openings)
    if row:
        widest = max(row, key=lambda opening: opening.width)
        yield from _first_exceeded(widest.typed, sum(opening.width for opening in row), room, limits)


def opening_misfits(room: SizedRoom, openings: Sequence[SizedOpening]) -> Iterator[Misfit]:
    """Of all the openings in one room's walls."""
    doors = [opening for opening in openings if opening.kind == "door"]
    yield from _together(room, doors, {Rule.DOORS_PAST_WALLS: longest_walls(room.area, THINNEST_WITH_DOORS)})
    if room.is_passage:
        widest_gap = room.area / THINNEST_WITH_DOORS
        usual_walls = longest_walls(room.area, THINNEST_WITH_DOORS)
    else:
        side = math.sqrt(room.area)
        widest_gap = _SIDE_OF_A_LONG_ROOM * side
        usual_walls = _WALLS_OF_A_LONG_ROOM * side
    limits = {Rule.OPENINGS_PAST_WALLS: longest_walls(room.area), Rule.MANY_OPENINGS: usual_walls}
    yield from _together(room, openings, limits)
    for gap in (opening for opening in openings if opening.kind == "gap"):
        yield from _first_exceeded(gap.typed, gap.width, room, {Rule.WIDE_GAP: max(widest_gap, WIDEST_USUAL_LEAF)})
    vents = [(each.typed, each.width * (each.top - each.bottom)) for each in openings if each.kind == "vent"]
    yield from vent_misfits(room, vents)


def vent_misfits(
    room: SizedRoom, areas: Sequence[tuple[TypedSize, float]], height: float = math.inf
) -> Iterator[Misfit]:
    """Of the areas of a room's vents, or of its inlets. They may lie in its ceiling, or in its walls up to `height`."""
    if areas:
        largest, _ = max(areas, key=lambda each: each[1])
        limits = {
            Rule.AREA_PAST_SURFACES: room.area + longest_walls(room.area) * height,
            Rule.LARGE_VENTS: LARGEST_USUAL_VENTS * room.area,
        }
        yield from _first_exceeded(largest, sum(area for _, area in areas), room, limits)


def wall_area_misfits(room: SizedRoom, area: TypedSize, height: float) -> Iterator[Misfit]:
    return _first_exceeded(area, area.value, room, {Rule.AREA_PAST_SURFACES: longest_walls(room.area) * height})


def leaf_misfits(width: TypedSize, leaves: int | None) -> Iterator[Misfit]:
    """Of a door's width. With its leaves not counted it may be that of many doors, so it is never impossible."""
    limits = {Rule.ABSURD_LEAF: WIDEST_LEAF if leaves else math.inf, Rule.WIDE_LEAF: WIDEST_USUAL_LEAF}
    return _first_exceeded(width, width.value / (leaves or 1), None, limits)


def wide_leaf_misfits(total: TypedSize, usual_leaves: int) -> Iterator[Misfit]:
    """Of a total width that is likely, but not known, to be shared between so many leaves."""
    return _first_exceeded(total, total.value / usual_leaves, None, {Rule.WIDE_LEAF: WIDEST_USUAL_LEAF})


def width_misfits(room: SizedRoom, width: TypedSize) -> Iterator[Misfit]:
    """Of the width of a corridor or a stair."""
    side = math.sqrt(room.area)
    limits = {
        Rule.WIDTH_PAST_AREA: max(room.area / THINNEST_SPACE, WIDEST_USUAL_LEAF),
        Rule.WIDER_THAN_LONG: _WIDEST_USUAL_PASSAGE * side,
    }
    return _first_exceeded(width, width.value, room, limits)


def crowd_misfits(room: SizedRoom, typed: TypedSize, people: float) -> Iterator[Misfit]:
    limits = {Rule.CRUSH: DENSEST_CROWD * room.area, Rule.DENSE_CROWD: DENSEST_USUAL_CROWD * room.area}
    return _first_exceeded(typed, people, room, limits)


def capacity_misfits(room: SizedRoom, holds: TypedSize) -> Iterator[Misfit]:
    return _first_exceeded(holds, holds.value, room, {Rule.HOLDS_TOO_MANY: DENSEST_USUAL_CROWD * room.area})


def height_misfits(room: SizedRoom, height: TypedSize) -> Iterator[Misfit]:
    """Of a ceiling's height. A hall may be high, but seldom higher than it is wide."""
    usual = min(max(math.sqrt(room.area), HIGH_CEILING), HIGHEST_USUAL_CEILING)
    return _first_exceeded(height, height.value, room, {Rule.HIGH_CEILING: usual})


def long_walk_misfits(room: SizedRoom, walk: TypedSize) -> Iterator[Misfit]:
    """Of a walk. Nobody walks further than along a strip of the room's area that is as wide as an aisle."""
    return _first_exceeded(walk, walk.value, room, {Rule.LONG_WALK: longest_walls(room.area, _AISLE) / 2})


def short_walk_misfits(room: SizedRoom, longest_walk: TypedSize) -> Iterator[Misfit]:
    least = SHORTEST_USUAL_WALK * math.sqrt(room.area)
    if longest_walk.value < least:
        yield Misfit(Rule.SHORT_WALK, longest_walk, longest_walk.value, least, room)


def one_for_each_cell(misfits: Iterable[Misfit]) -> list[Misfit]:
    """The gravest misfit of each cell: a door has two rooms, and may break several rules."""
    found: dict[TypedSize, Misfit] = {}
    for misfit in sorted(misfits, key=lambda each: each.rule.value):
        found.setdefault(misfit.typed, misfit)
    return list(found.values())
