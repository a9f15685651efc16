"""What leads where: each room's exits and walls, and the rooms behind it."""

import math
from collections import defaultdict
from typing import NamedTuple

from .model import GROUND, RouteBOpening, RouteBPlan, RouteBRoom, RouteBStair
from .travel import LegNetwork


def reached_from(start: int, links: dict[int, list[int]]) -> frozenset[int]:
    """`start`, and every space to which the links lead from it, directly or not."""
    found = {start}
    waiting = [start]
    while waiting:
        new = set(links[waiting.pop()]) - found
        found |= new
        waiting += new
    return frozenset(found)


class ExitLayout:
    """A plan's openings by the spaces that they join. It has no sizes, so it holds for any that a fix tries.

    `part_of` has the room that each space is part of: itself, unless it is merged. `layout_of` fills in the rest.
    """

    def __init__(self, part_of: dict[int, int], rooms: list[int], legs: LegNetwork) -> None:
        self.part_of = part_of
        self.rooms = rooms
        self.legs = legs
        self.openings: dict[int, list[int]] = defaultdict(list)  # all of a space's
        self.exits: dict[int, list[int]] = defaultdict(list)  # those out of it
        self.entries: dict[int, list[int]] = defaultdict(list)  # the exits into it
        self.walls: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))  # between two rooms
        self.floor_exits: list[int] = []  # to a stair or the ground
        self.with_floor_exit: set[int] = set()  # the rooms that they leave
        self._room_set = frozenset(rooms)
        self._feeders: dict[int, list[int]] = defaultdict(list)  # the rooms with an exit into a space
        self._behind: dict[int, frozenset[int]] = {}

    def add_opening(self, number: int, a: int, b: int) -> None:
        self.openings[a].append(number)
        self.openings[b].append(number)
        if a in self._room_set and b in self._room_set:
            self.walls[a][b].append(number)
            self.walls[b][a].append(number)

    def add_exit(self, number: int, a: int, b: int) -> None:
        self.exits[a].append(number)
        self.entries[b].append(number)
        self._feeders[b].append(a)
        is_floor_exit = b not in self._room_set
        if is_floor_exit:
            self.floor_exits.append(number)
            self.with_floor_exit.add(a)

    def behind(self, space: int) -> frozenset[int]:
        """U(X): room X with every room whose exits lead into it (read). For a stair, just those rooms."""
        if space not in self._behind:
            self._behind[space] = reached_from(space, self._feeders) & self._room_set
        return self._behind[space]


def layout_of(plan: RouteBPlan, merged_into: dict[int, int]) -> ExitLayout:
    """The layout in which each room of `merged_into` is part of the room given for it."""
    part_of = {space: merged_into.get(space, space) for space in (*range(len(plan.spaces)), GROUND)}
    rooms = [n for n, space in enumerate(plan.spaces) if isinstance(space, RouteBRoom) and part_of[n] == n]
    layout = ExitLayout(part_of, rooms, LegNetwork(plan.legs, part_of))
    for number, opening in enumerate(plan.openings):
        a, b = part_of[opening.a], part_of[opening.b]
        is_inside_a_room = a == b
        if is_inside_a_room:
            continue
        layout.add_opening(number, a, b)
        if opening.is_exit:
            layout.add_exit(number, a, b)
    return layout


class Sized(NamedTuple):
    """A plan under one reading: its sizes, and its layout."""

    plan: RouteBPlan
    layout: ExitLayout

    def room(self, number: int) -> RouteBRoom:
        room = self.plan.spaces[number]
        assert isinstance(room, RouteBRoom)
        return room

    def stair(self, number: int) -> RouteBStair:
        stair = self.plan.spaces[number]
        assert isinstance(stair, RouteBStair)
        return stair

    def openings(self, numbers: list[int]) -> list[RouteBOpening]:
        openings = self.plan.openings
        return [openings[number] for number in numbers]

    def people_behind(self, space: int) -> float:
        """P(U(X))."""
        rooms = self.layout.behind(self.layout.part_of[space])
        return math.fsum(self.room(room).people for room in rooms)
