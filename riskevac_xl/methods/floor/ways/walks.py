"""How far people walk in each space of a floor, in metres."""

import math
from collections import defaultdict
from itertools import combinations

from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.engines.smoke.model import OUTSIDE
from riskevac_xl.methods.floor.model import Floor, Space, Walk

CORRIDOR_WIDTH = 1.2  # assumed; a narrow corridor is a long one
_SIDE_BY_SIDE = 5.0  # doors no farther apart are at one place; assumed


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


def corridor_length(space: Space) -> float:
    return space.area / (space.width or CORRIDOR_WIDTH)


class Walks:
    """The typed and the automatic walks of a floor. Openings and spaces go by their numbers.

    `between` has the typed length within a space from one passable opening to another, the lower number first.
    `points` has each space's starting points, each with its walk to some openings.
    `doors_of` has each space's passable openings.
    """

    def __init__(self, floor: Floor) -> None:
        self._floor = floor
        self.doors_of: dict[int, list[int]] = defaultdict(list)
        for number, opening in enumerate(floor.openings):
            if opening.is_passable:
                self.doors_of[opening.a].append(number)
                self.doors_of[opening.b].append(number)
        self.between: dict[tuple[int, int, int], float] = {}
        self.points: dict[int, dict[str, dict[int, float]]] = defaultdict(dict)
        for (space, origin, end), parts in joined_walks(floor).items():
            length = sum(part.length for part in parts)
            if not floor.openings[end].is_passable:
                continue
            if isinstance(origin, str):
                self.points[space].setdefault(origin, {})[end] = length
            elif floor.openings[origin].is_passable:
                self.between[space, origin, end] = length

    def are_together(self, space: int, one: int, other: int) -> bool:
        """Whether two doors of a space are at one place: by their typed walk, or else if both lead into one space."""
        apart = self.between.get((space, min(one, other), max(one, other)))
        if apart is not None:
            return apart <= _SIDE_BY_SIDE
        beyond = self._floor.openings[one].other(space)
        return beyond != OUTSIDE and beyond == self._floor.openings[other].other(space)

    def _leads_out(self, start: int, behind: int) -> bool:
        """Whether corridors and vestibules alone lead from a space to safety, without going back."""
        floor, seen, waiting = self._floor, {behind}, [start]
        while waiting:
            space = waiting.pop()
            if floor.is_safe(space):
                return True
            if space not in seen and floor.spaces[space].is_common:
                seen.add(space)
                waiting += [floor.openings[door].other(space) for door in self.doors_of[space]]
        return False

    def is_dead_end(self, corridor: int) -> bool:
        """Whether its exits are at one end only."""
        openings = self._floor.openings
        exits = [d for d in self.doors_of[corridor] if self._leads_out(openings[d].other(corridor), corridor)]
        return all(self.are_together(corridor, *pair) for pair in combinations(exits, 2))

    def estimated(self, number: int) -> float:
        """The report's estimates (appendix 3) without their caps; and the whole length of a dead end."""
        space = self._floor.spaces[number]
        if space.role == "corridor":
            return corridor_length(space) if self.is_dead_end(number) else 0.75 * corridor_length(space)
        return space.area / 2.5 if space.role == "vestibule" else 1.5 * math.sqrt(space.area)

    def longest(self, number: int) -> float:
        """The walk of those who pass through. Starting points can only lengthen the estimate."""
        typed = self._floor.spaces[number].walk
        if typed is not None:
            return typed
        return max([self.estimated(number), *(min(point.values()) for point in self.points[number].values())])
