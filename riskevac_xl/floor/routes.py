"""A floor as a network for egress, and the ways out of it in each fire."""

import functools
import math
from collections import defaultdict
from collections.abc import Iterable

from ..building.routes import LONGEST_CORRIDOR_WALK, LONGEST_ROOM_WALK
from ..egress import network
from ..egress.flow import Flows, Pace
from ..egress.network import SAFE, Door, Network, Ways
from ..inputs.parse import name_key
from ..smoke.model import OUTSIDE
from .model import Floor, Opening, Space, Walk

CORRIDOR_WIDTH = 1.2  # assumed; a narrow corridor is a long one
_AREA_PER_PERSON, _IN_A_VESTIBULE = 0.3, 0.2


def estimated_walk(space: Space) -> tuple[float, float]:
    """The walk that its area suggests, and the report's cap on that."""
    if space.role == "corridor":
        return 0.75 * space.area / (space.width or CORRIDOR_WIDTH), LONGEST_CORRIDOR_WALK
    return (
        (space.area / 2.5, math.inf) if space.role == "vestibule" else (1.5 * math.sqrt(space.area), LONGEST_ROOM_WALK)
    )


def _space(space: Space, points: Iterable[dict[int, float]]) -> network.Space:
    """Starting points replace the estimate for a space's own people, and can only lengthen it for the others."""
    points = tuple(points)
    measured = max((min(point.values()) for point in points), default=0.0)
    walk = max(min(estimated_walk(space)), measured) if space.walk is None else space.walk
    capacity = space.area / (_IN_A_VESTIBULE if space.role == "vestibule" else _AREA_PER_PERSON)
    return network.Space(space.people, capacity, walk, 0.0 if points and space.walk is None else walk, points)


def joined_walks(floor: Floor) -> dict[tuple[int, int | str, int], list[Walk]]:
    """By space and ends. Rows of different kinds are the parts of one walk, and of two alike the longer holds."""
    found: dict[tuple[int, int | str, int], dict[tuple[str, int], Walk]] = defaultdict(dict)
    labels: dict[str, str] = {}
    for walk in floor.walks:
        if isinstance(walk.origin, str):
            parts = found[walk.space, labels.setdefault(name_key(walk.origin), walk.origin), walk.opening]
        else:
            parts = found[walk.space, min(walk.origin, walk.opening), max(walk.origin, walk.opening)]
        kind = (walk.kind, walk.opening if walk.kind in ("up", "down") else 0)
        parts[kind] = max(parts.get(kind, walk), walk, key=lambda each: (each.length, each.square_length))
    return {key: list(parts.values()) for key, parts in found.items()}


class Escape:
    """The ways out in one fire, or in all that block nobody's way. People pass only through the spaces in `open_to`."""

    def __init__(self, floor: Floor, doors: list[int], shortest: Ways, burning: int | None) -> None:
        net, self.doors, self.shortest = shortest.network, doors, shortest
        common = (n for n, space in enumerate(floor.spaces) if space.role in ("corridor", "vestibule"))
        self.open_to = frozenset((*common, *shortest.passed_through()))
        self.firsts = {
            number: set(map(net.target, shortest.own(number, True)[0])) - {SAFE}
            for number, space in enumerate(floor.spaces)
            if space.people
        }
        self.flows = Flows(Ways(net, burning, self.open_to), Pace(floor.speed, floor.flow, floor.weighs_queues))
        self._beside = defaultdict(list)
        for door in net.doors:
            self._beside[door.a].append(door.b)
            self._beside[door.b].append(door.a)
        self.cut_off = functools.lru_cache(256)(self._cut_off)

    def _cut_off(self, filled: frozenset[int]) -> frozenset[int]:
        """The occupied spaces with no way out that avoids these."""
        reached, waiting = {SAFE}, [SAFE]
        while waiting:
            new = set(self._beside[waiting.pop()]) - reached - filled
            reached |= new
            waiting += new & self.open_to
        return frozenset(self.firsts.keys() - reached)


class Routes:
    """Everything about a floor that does not depend on smoke."""

    def __init__(self, floor: Floor) -> None:
        self.floor = floor
        self.openings_of: dict[int, list[Opening]] = defaultdict(list)
        for opening in floor.openings:
            self.openings_of[opening.a].append(opening)
            self.openings_of[opening.b].append(opening)
        self.doors = [number for number, opening in enumerate(floor.openings) if opening.is_passable]
        self.shortest = Ways(self._network(None))

    def is_safe(self, space: int, burning: int | None) -> bool:
        return space == OUTSIDE or (self.floor.spaces[space].role == "stair" and space != burning)

    def _network(self, burning: int | None) -> Network:
        floor, numbers = self.floor, {opening: door for door, opening in enumerate(self.doors)}
        points: dict[int, dict[str, dict[int, float]]] = defaultdict(lambda: defaultdict(dict))
        walks: dict[tuple[int, int, int], float] = {}
        for (space, origin, end), parts in joined_walks(floor).items():
            if isinstance(origin, str) and end in numbers:
                points[space][origin][numbers[end]] = sum(part.length for part in parts)
            elif origin in numbers and end in numbers:
                walks[space, numbers[int(origin)], numbers[end]] = sum(part.length for part in parts)
        passable = [floor.openings[number] for number in self.doors]
        doors = [
            Door(SAFE if self.is_safe(o.a, burning) else o.a, SAFE if self.is_safe(o.b, burning) else o.b, o.width)
            for o in passable
        ]
        if burning is not None and (width := sum(door.width for door in doors if burning in door[:2])):
            doors.append(Door(burning, SAFE, width))  # down a burning stair, for those who have no other way
        spaces = (_space(space, points[number].values()) for number, space in enumerate(floor.spaces))
        return Network(tuple(spaces), tuple(doors), walks)

    def has_way_out(self, space: int) -> bool:
        return bool(self.shortest.exits.get(space))

    @functools.cached_property
    def usual(self) -> Escape:
        return Escape(self.floor, self.doors, self.shortest, None)

    def escape(self, burning: int) -> Escape:
        if self.floor.spaces[burning].role == "stair":
            return Escape(self.floor, self.doors, Ways(self._network(burning), burning), burning)
        if burning in self.usual.open_to:
            return Escape(self.floor, self.doors, Ways(self.shortest.network, burning), burning)
        return self.usual

    def calculated(self, burning: int, escape: Escape) -> set[int]:
        """The spaces in which smoke is calculated.

        Smoke leaves an empty room too, so its way out counts as somebody's; if it has none, all that it opens on do.
        It also follows a chain of rooms with no doors to its end.
        """
        spaces = {burning, *escape.open_to, *escape.shortest.passed_through(burning)}
        if not escape.shortest.exits.get(burning):
            spaces |= {
                o.other(burning) for o in self.openings_of[burning] if not self.is_safe(o.other(burning), burning)
            }
        new = spaces
        while new := self.with_doorless(new, burning) - spaces:
            spaces = spaces | new
        return spaces

    def with_doorless(self, spaces: Iterable[int], burning: int) -> set[int]:
        """These spaces, and those joined to one of them with no door."""
        spaces = set(spaces)
        beside = (o.other(space) for space in spaces for o in self.openings_of[space] if o.is_doorless)
        return spaces | {space for space in beside if not self.is_safe(space, burning)}
