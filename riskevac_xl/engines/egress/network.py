"""Spaces joined by doors, and the shortest ways out of them. Lengths are in metres."""

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

SAFE = -1
EQUAL = 1e-6  # ways that differ by less are equally long
_THROUGH_FIRE = 1e7  # added for entering the fire room, so that any other way is shorter

Passage = int  # a door in one direction: 2 × door from its side a, and 2 × door + 1 from its side b


class EgressSpace(NamedTuple):
    """A space with its `people`, which holds `capacity` persons at most.

    Those who pass through cover `walk`. Its own people are spread over `own_walk`.
    Each of its `points` is a starting point, with its walk to some of the doors. They can only lengthen `own_walk`.
    """

    people: float
    capacity: float
    walk: float
    own_walk: float
    points: tuple[Mapping[int, float], ...] = ()


class Door(NamedTuple):
    """A door between the spaces `a` and `b`, of which one may be SAFE.

    `width` is what people can use of it from side a, and `back_width` from side b if that differs.
    A door to safety may lead into one of the network's `stairs`.
    """

    a: int
    b: int
    width: float
    back_width: float | None = None
    stair: int | None = None


class EgressStair(NamedTuple):
    """A place of safety that `holds` only so many, and carries `rate` persons a second away."""

    holds: float
    rate: float


@dataclass(frozen=True)
class Network:
    """The spaces, doors and stairs of one floor, each known by its number.

    `walks` has the length within a space between two of its doors, the lower number first.
    Where a room is several spaces, `parts` has all of them for each.
    """

    spaces: tuple[EgressSpace, ...]
    doors: tuple[Door, ...]
    walks: Mapping[tuple[int, int, int], float] = field(default_factory=dict)
    stairs: tuple[EgressStair, ...] = ()
    parts: Mapping[int, Collection[int]] = field(default_factory=dict)

    def room_of(self, space: int) -> Collection[int]:
        return self.parts.get(space, (space,))

    def stays_in_its_room(self, passage: Passage) -> bool:
        return self.source(passage) in self.room_of(self.target(passage))

    def width(self, passage: Passage) -> float:
        door = self.doors[passage >> 1]
        return door.back_width if passage & 1 and door.back_width is not None else door.width

    def source(self, passage: Passage) -> int:
        door = self.doors[passage >> 1]
        return door.b if passage & 1 else door.a

    def target(self, passage: Passage) -> int:
        return self.source(passage ^ 1)

    def between(self, space: int, entry: Passage, exit: Passage) -> float:
        """The walk across a space, from one door to another."""
        one, other = entry >> 1, exit >> 1
        return self.walks.get((space, min(one, other), max(one, other)), self.spaces[space].walk)


class Ways:
    """How far it is to safety from each passage that leads there.

    People may enter only the spaces in `through`, or any if it is None, and `burning` only if they must.
    """

    def __init__(self, network: Network, burning: int | None = None, through: Collection[int] | None = None) -> None:
        self.network = network
        self._burning = () if burning is None else network.room_of(burning)
        self._left: dict[Passage, float] = {}
        self.exits: dict[int, list[Passage]] = defaultdict(list)  # of each space, the nearest to safety first
        self._search(through)

    def _search(self, through: Collection[int] | None) -> None:
        """Fill `_left` and `exits` by Dijkstra's method, outwards from safety."""
        network = self.network
        into = defaultdict(list)
        for passage in range(2 * len(network.doors)):
            if network.source(passage) != SAFE:
                into[network.target(passage)].append(passage)
        best: dict[Passage, float] = {}
        waiting = [(0.0, passage) for passage in into[SAFE]]
        while waiting:
            length, passage = heapq.heappop(waiting)
            if passage in self._left:
                continue
            self._left[passage] = length
            space = network.source(passage)
            self.exits[space].append(passage)
            is_open = through is None or space in through
            entries = into[space] if is_open else filter(network.stays_in_its_room, into[space])
            for entry in entries:
                longer = self._via(entry, passage)
                if entry != passage ^ 1 and longer < best.get(entry, math.inf):
                    best[entry] = longer
                    heapq.heappush(waiting, (longer, entry))

    def _via(self, entry: Passage, exit: Passage) -> float:
        """The length to safety from `entry` by way of `exit`, with the penalty for entering the fire room."""
        space = self.network.target(entry)
        length = self.network.between(space, entry, exit) + self._left[exit]
        enters_the_fire = space in self._burning and not self.network.stays_in_its_room(entry)
        return length + _THROUGH_FIRE if enters_the_fire else length

    def left(self, passage: Passage) -> float:
        """The walk from a passage to safety."""
        return self._left[passage] % _THROUGH_FIRE

    def _kept(self, lengths: Mapping[Passage, float], only_shortest: bool) -> list[Passage]:
        """The shortest of these ways, or else all that enter the fire room no more often than the shortest."""
        least = min(lengths.values(), default=0.0)
        return [p for p, length in lengths.items() if length < least + (EQUAL if only_shortest else _THROUGH_FIRE / 2)]

    def onward(self, entry: Passage, only_shortest: bool) -> list[Passage]:
        """The exits for those who have come in by `entry`. Nobody turns back through it."""
        exits = self.exits.get(self.network.target(entry), ())
        return self._kept({exit: self._via(entry, exit) for exit in exits if exit != entry ^ 1}, only_shortest)

    def own(self, space: int, only_shortest: bool) -> tuple[list[Passage], float]:
        """The exits for a space's own people, and the longest walk to the one that each would take."""
        here = self.network.spaces[space]
        exits = self.exits.get(space, ())
        taken: dict[Passage, None] = {}
        longest = here.own_walk
        for point in here.points or ({},):
            unmeasured = max((here.walk, *point.values()))
            walks = {exit: point.get(exit >> 1, unmeasured) for exit in exits}
            lengths = {exit: walk + self._left[exit] for exit, walk in walks.items()}
            taken |= dict.fromkeys(self._kept(lengths, only_shortest))
            if point:
                longest = max((longest, *(walks[exit] for exit in self._kept(lengths, True))))
        return list(taken), longest

    def reached(self, only_shortest: bool, start: int | None = None) -> list[Passage]:
        """The passages that may be taken from `start`, or else by anybody; the nearest to safety first."""
        occupied = [start] if start is not None else [n for n, space in enumerate(self.network.spaces) if space.people]
        waiting = [exit for space in occupied for exit in self.own(space, only_shortest)[0]]
        found = set(waiting)
        while waiting:
            new = [exit for exit in self.onward(waiting.pop(), only_shortest) if exit not in found]
            found.update(new)
            waiting += new
        return sorted(found, key=lambda passage: (self._left[passage], passage))

    def passed_through(self, start: int | None = None) -> set[int]:
        """The rooms that the shortest way out enters, from `start` or else for anybody, with all their parts."""
        network = self.network
        entries = (passage for passage in self.reached(True, start) if not network.stays_in_its_room(passage))
        return {part for entry in entries for part in network.room_of(network.target(entry))} - {SAFE}
