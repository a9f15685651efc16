"""What leads where: the rooms behind each exit, and the quickest walks. It holds whatever sizes are changed."""

import functools
import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from .equations import FINISHES
from .model import GROUND, Leg, RouteBOpening, RouteBPlan, RouteBRoom, RouteBStair


class Travel(NamedTuple):
    """The governing walk, from its starting point. With no route its time is infinite, and it has one leg."""

    time: float
    legs: tuple[Leg, ...]


def _reach(start: int, links: dict[int, list[int]]) -> frozenset[int]:
    found, waiting = {start}, [start]
    while waiting:
        new = set(links[waiting.pop()]) - found
        found |= new
        waiting += new
    return frozenset(found)


class ExitLayout:
    """`group` has the room that each space of the plan is part of."""

    def __init__(self, plan: RouteBPlan, group: list[int]) -> None:
        self.group = [*group, GROUND]
        self.openings: dict[int, list[int]] = defaultdict(list)
        self.exits: dict[int, list[int]] = defaultdict(list)
        self.entries: dict[int, list[int]] = defaultdict(list)
        self.walls: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))  # between two rooms
        self.floor_exits: list[int] = []
        self._feeders: dict[int, list[int]] = defaultdict(list)
        self.rooms = [n for n, space in enumerate(plan.spaces) if isinstance(space, RouteBRoom) and group[n] == n]
        rooms = set(self.rooms)
        for number, opening in enumerate(plan.openings):
            if (a := self.group[opening.a]) == (b := self.group[opening.b]):
                continue
            for one, other in ((a, b), (b, a)):
                self.openings[one].append(number)
                if one in rooms and other in rooms:
                    self.walls[one][other].append(number)
            if opening.is_exit:
                self.exits[a].append(number)
                self.entries[b].append(number)
                self._feeders[b].append(a)
                self.floor_exits += [number] * (b not in rooms)
        self.with_floor_exit = {self.group[plan.openings[number].a] for number in self.floor_exits}
        self._legs_to: dict[int, list[Leg]] = defaultdict(list)
        self._starts: dict[int, dict[tuple[int, str], list[Leg]]] = defaultdict(lambda: defaultdict(list))
        for leg in plan.legs:
            if isinstance(leg.origin, str):
                self._starts[self.group[leg.room]][leg.room, leg.origin].append(leg)
            else:
                self._legs_to[leg.exit].append(leg)
        self.behind = functools.cache(lambda space: _reach(space, self._feeders) & rooms)  # U(X)
        self.travel = functools.cache(self._travel)

    def onward(self, targets: Collection[int]) -> dict[int, tuple[float, Leg | None]]:
        """From each exit: the least time to one of these, and the first leg of that walk."""
        found: dict[int, tuple[float, Leg | None]] = {}
        waiting: list[tuple[float, int, int, Leg | None]] = [(0.0, target, -1, None) for target in sorted(targets)]
        while waiting:
            time, door, _, leg = heapq.heappop(waiting)
            if door not in found:
                found[door] = time, leg
                for earlier in self._legs_to[door]:
                    heapq.heappush(waiting, (time + earlier.time, int(earlier.origin), door, earlier))
        return found

    def starts(self, rooms: Collection[int]) -> Iterator[list[Leg]]:
        return (legs for room in sorted(rooms) for legs in self._starts[room].values())

    def _travel(self, rooms: frozenset[int], targets: tuple[int, ...]) -> Travel:
        """Over the starting points in these rooms, the longest of the quickest walks to one of the targets."""
        onward, nowhere = self.onward(targets), (math.inf, None)

        def total(leg: Leg) -> float:
            return leg.time + onward.get(leg.exit, nowhere)[0]

        if (first := max((min(legs, key=total) for legs in self.starts(rooms)), key=total, default=None)) is None:
            return Travel(0.0, ())
        legs = [first]
        while following := onward.get(legs[-1].exit, nowhere)[1]:
            legs.append(following)
        return Travel(total(first), tuple(legs))


def _merged(parts: list[RouteBRoom]) -> RouteBRoom:
    """With the worst fire load and finish of its parts, and their mean ceiling (assumed)."""
    area = sum(part.area for part in parts)
    return RouteBRoom(
        name=" + ".join(part.name for part in parts),
        area=area,
        start_area=sum(part.start_area for part in parts),
        people=sum(part.people for part in parts),
        holds=sum(part.holds for part in parts),
        is_habitable=any(part.is_habitable for part in parts),
        burns=any(part.burns for part in parts),
        fire_load=max(part.fire_load for part in parts),
        finish=max((part.finish for part in parts), key=FINISHES.__getitem__),
        height=sum(part.height * part.area for part in parts) / area,
        low_height=sum(part.low_height * part.area for part in parts) / area,
        top_height=max(part.top_height for part in parts),
        vents=tuple(vent for part in parts for vent in part.vents),
        parts=tuple(parts),
    )


class Sized(NamedTuple):
    """A plan under one reading."""

    plan: RouteBPlan
    layout: ExitLayout

    def room(self, number: int) -> RouteBRoom:
        room = self.plan.spaces[number]
        assert isinstance(room, RouteBRoom)
        return room

    def beyond(self, opening: RouteBOpening) -> RouteBRoom | RouteBStair | None:
        return None if opening.b == GROUND else self.plan.spaces[self.layout.group[opening.b]]

    def people_behind(self, space: int) -> float:
        """P(U(X))."""
        return math.fsum(self.room(room).people for room in self.layout.behind(self.layout.group[space]))


def separate(plan: RouteBPlan) -> Sized:
    return Sized(plan, ExitLayout(plan, list(range(len(plan.spaces)))))


def merged(plan: RouteBPlan) -> Sized | None:
    """With the rooms that meet with no door as one. None if there are none."""
    rooms, links = {n: space for n, space in enumerate(plan.spaces) if isinstance(space, RouteBRoom)}, defaultdict(list)
    for opening in (o for o in plan.openings if o.is_doorless and o.a in rooms and o.b in rooms):
        links[opening.a].append(opening.b)
        links[opening.b].append(opening.a)
    if not links:
        return None
    spaces, group = list(plan.spaces), list(range(len(plan.spaces)))
    for first in sorted(links):
        if group[first] == first:
            members = sorted(_reach(first, links))
            spaces[first] = _merged([rooms[member] for member in members])
            for member in members:
                group[member] = first
    return Sized(replace(plan, spaces=tuple(spaces)), ExitLayout(plan, group))
