"""t_travel: the longest of the quickest walks."""

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from .model import Leg


class Travel(NamedTuple):
    """The governing walk, from its starting point. With no route its time is infinite, and it has one leg."""

    time: float
    legs: tuple[Leg, ...]


class _WayOn(NamedTuple):
    """The quickest walk on from a door: its time, and its first leg. At the walk's end there is no leg."""

    time: float
    leg: Leg | None


_NO_WAY_ON = _WayOn(math.inf, None)


class LegNetwork:
    """A plan's legs, joined at their doors. `part_of` has the room that each space is part of."""

    def __init__(self, legs: Iterable[Leg], part_of: dict[int, int]) -> None:
        self._from_doors: dict[int, list[Leg]] = defaultdict(list)  # by the exit at which they end
        self._from_points: dict[int, dict[tuple[int, str], list[Leg]]] = defaultdict(lambda: defaultdict(list))
        self._known: dict[tuple[frozenset[int], tuple[int, ...]], Travel] = {}
        for leg in legs:
            if isinstance(leg.origin, str):
                self._from_points[part_of[leg.room]][leg.room, leg.origin].append(leg)
            else:
                self._from_doors[leg.exit].append(leg)

    def starting_points(self, rooms: Collection[int]) -> list[list[Leg]]:
        """For each starting point in these rooms, the legs that begin there."""
        return [legs for room in sorted(rooms) for legs in self._from_points[room].values()]

    def _ways_on(self, exits: Collection[int]) -> dict[int, _WayOn]:
        """The quickest walk to one of these exits, from each door that has one. The search runs back from them."""
        found: dict[int, _WayOn] = {}
        # Each entry has a time, its door, the next door (to break ties) and the leg between the two.
        waiting: list[tuple[float, int, int, Leg | None]] = [(0.0, exit, -1, None) for exit in sorted(exits)]
        while waiting:
            time, door, _, leg = heapq.heappop(waiting)
            if door not in found:
                found[door] = _WayOn(time, leg)
                for earlier in self._from_doors[door]:
                    heapq.heappush(waiting, (time + earlier.time, int(earlier.origin), door, earlier))
        return found

    def _longest_quickest_walk(self, rooms: frozenset[int], exits: tuple[int, ...]) -> Travel:
        ways_on = self._ways_on(exits)

        def whole_time(first: Leg) -> float:
            return first.time + ways_on.get(first.exit, _NO_WAY_ON).time

        quickest = [min(legs, key=whole_time) for legs in self.starting_points(rooms)]
        if not quickest:
            return Travel(0.0, ())
        longest = max(quickest, key=whole_time)
        legs = [longest]
        while following := ways_on.get(legs[-1].exit, _NO_WAY_ON).leg:
            legs.append(following)
        return Travel(whole_time(longest), tuple(legs))

    def travel(self, rooms: frozenset[int], exits: tuple[int, ...]) -> Travel:
        """Over the starting points in these rooms, the longest of the quickest walks to one of these exits."""
        if (rooms, exits) not in self._known:
            self._known[rooms, exits] = self._longest_quickest_walk(rooms, exits)
        return self._known[rooms, exits]
