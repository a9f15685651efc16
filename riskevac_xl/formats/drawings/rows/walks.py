"""The walks of an imported floor, measured to the exits that people would use."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from riskevac_xl.core.progress import counted
from riskevac_xl.core.text import Text
from riskevac_xl.engines.egress.network import SAFE, Door, EgressSpace, Network, Ways
from riskevac_xl.formats.drawings.joins.joining import Join
from riskevac_xl.formats.drawings.storey import Outline

from .paths import Paths, paths_in

_MOST_EXITS_APART = 8  # of a room; so many are each tried alone, and each left out
_AS_FAR = 0.05  # m; a starting point that is no farther than another by more adds nothing
_LONGEST = 1000.0  # m


class Measured(NamedTuple):
    """One walk in a room, to an `opening`: its shortest `length`, and that `squared`, parallel to the walls.

    `origin` is the source of an opening, or the number of a starting point.
    """

    room: str
    origin: str | int
    opening: str
    length: float
    squared: float


@dataclass
class DrawnWalks:
    """What was measured: the `rows` of all walks, and by each room's source its `longest` walk, with its line.

    `left` is the least walk from a room's doors to safety, for ordering the rooms.
    """

    longest: dict[str, float] = field(default_factory=dict)
    lines: dict[str, list[Any]] = field(default_factory=dict)
    left: dict[str, float] = field(default_factory=dict)
    rows: list[Measured] = field(default_factory=list)


class _WalkedRoom(NamedTuple):
    """A room that has doors, with its number and source. Its `paths` know each of its `doors` by its place there."""

    number: int
    source: str
    doors: list[str]
    paths: Paths


def _up(length: float) -> float:
    """A length rounded up to 0.1 m, unless it is within 5 mm of the one below."""
    return min(math.ceil(length * 10 - 0.05) / 10, _LONGEST)


def _rooms_with_doors(outlines: Sequence[Outline], joins: Mapping[str, Join]) -> Iterator[_WalkedRoom]:
    for number, outline in enumerate(counted(Text("歩行距離: 室", "Measuring walks: space"), outlines, len(outlines))):
        doors = [key for key, join in joins.items() if number in join.sides and join.gap.kind != "window"]
        if doors:
            middles = [joins[key].gap.line.centroid for key in doors]
            yield _WalkedRoom(number, outline.source, doors, paths_in(outline.free_floor or outline.shape, middles))


def _ways(
    outlines: Sequence[Outline], rooms: Sequence[_WalkedRoom], passable: Mapping[str, Join], stairs: Collection[str]
) -> Ways:
    """The shortest ways to a stair or the outside. The network's doors are the `passable` ones, in their order."""

    def side(number: int | None) -> int:
        return SAFE if number is None or outlines[number].source in stairs else number

    doors = tuple(Door(side(join.sides[0]), side(join.sides[1]), 1.0) for join in passable.values())
    numbers = {key: number for number, key in enumerate(passable)}
    between = {}
    for room in rooms:
        own = [(place, numbers[key]) for place, key in enumerate(room.doors) if key in numbers]
        for (i, a), (j, b) in combinations(own, 2):
            between[room.number, min(a, b), max(a, b)] = room.paths.between(i, j) + 1e-3
    return Ways(Network((EgressSpace(0, 0, 0, 0),) * len(outlines), doors, between))


def _left_from_exits(room: _WalkedRoom, ways: Ways, keys: Sequence[str]) -> dict[int, float]:
    """The walk to safety from each door of a room that leads there. `keys` are those of the network's doors."""
    left = {}
    for exit in ways.exits.get(room.number, ()):
        key = keys[exit >> 1]
        if key in room.doors:
            left[room.doors.index(key)] = ways.left(exit)
    return left


def _longest_walk(paths: Paths, exits: list[int], left: Mapping[int, float]) -> tuple[int, int]:
    """The start that is farthest from the exit that it would use, and that exit.

    With no way out yet, each start's walk is to whichever door is farthest.
    """
    lengths = paths.from_starts()
    if left:
        to_safety = lengths[:, exits] + list(left.values())
        chosen = np.array(exits)[to_safety.argmin(axis=1)]
    else:
        chosen = np.array(exits)[lengths[:, exits].argmax(axis=1)]
    start = int(lengths[np.arange(len(chosen)), chosen].argmax())
    return start, chosen[start]


def _starting_points(paths: Paths, exits: list[int], longest: int) -> list[int]:
    """The starts worth listing: that of the `longest` walk, and the farthest for when exits are shut or burning."""
    measures = (paths.from_starts(), paths.from_starts(squared=True))
    open_together = [[exit] for exit in exits[:_MOST_EXITS_APART]]
    open_together.append(exits)
    if 2 < len(exits) <= _MOST_EXITS_APART:
        for shut in exits:
            open_together.append([exit for exit in exits if exit != shut])
    farthest = [int(lengths[:, some].min(axis=1).argmax()) for some in open_together for lengths in measures]

    def is_no_farther(start: int, other: int) -> bool:
        return all((lengths[start, exits] <= lengths[other, exits] + _AS_FAR).all() for lengths in measures)

    points: list[int] = []
    for start in (longest, *farthest):
        if not any(is_no_farther(start, other) for other in points):
            points.append(start)
    return points


def _rows(room: _WalkedRoom, passable: list[int], exits: list[int], longest: int) -> Iterator[Measured]:
    """The walks from a room's starting points to its exits, and between each exit and its other passable doors."""
    paths, keys = room.paths, room.doors
    straight, squared = paths.from_starts(), paths.from_starts(squared=True)
    for number, start in enumerate(_starting_points(paths, exits, longest), 1):
        for exit in exits:
            yield Measured(room.source, number, keys[exit], _up(straight[start, exit]), _up(squared[start, exit]))
    for one, other in combinations(passable, 2):
        if one in exits or other in exits:
            length = _up(paths.between(one, other))
            yield Measured(room.source, keys[one], keys[other], length, _up(paths.between(one, other, squared=True)))


def measure_walks(
    outlines: Sequence[Outline], joins: Mapping[str, Join], stairs: Collection[str], passable: Collection[str]
) -> DrawnWalks:
    """The walks in each room but the stairs. `stairs` are sources of outlines, and `passable` keys of `joins`."""
    rooms = list(_rooms_with_doors(outlines, joins))
    keys = [key for key in joins if key in passable]
    ways = _ways(outlines, rooms, {key: joins[key] for key in keys}, stairs)
    found = DrawnWalks()
    for room in rooms:
        own = [place for place, key in enumerate(room.doors) if key in passable]
        if room.source in stairs or not own:
            continue
        left = _left_from_exits(room, ways, keys)
        exits = list(left) or own
        start, exit = _longest_walk(room.paths, exits, left)
        found.longest[room.source] = _up(room.paths.from_starts()[start, exit])
        found.lines[room.source] = room.paths.line(start, exit)
        found.left[room.source] = min(left.values(), default=math.inf)
        found.rows += _rows(room, own, exits, start)
    return found
