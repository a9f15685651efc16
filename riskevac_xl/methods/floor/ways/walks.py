"""How far people walk in each space of a floor, in metres. See "Moving" in docs/floor.md."""

import math
from collections import defaultdict
from itertools import combinations

from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.engines.smoke.model import OUTSIDE
from riskevac_xl.methods.floor.model import Floor, Space, Walk

CORRIDOR_WIDTH = 1.2  # m, if it is blank; assumed. A narrow corridor is a long one
_AT_ONE_END = 5.0  # m, the longest walk between two doors that are at one end; assumed

# A space, where the walk starts, and the opening at which it ends. It starts at a named point or at a lower opening.
Ends = tuple[int, int | str, int]


def _room_walk(area: float) -> float:
    """1.5 √area (BRI 154, appendix 3, without its cap)."""
    return 1.5 * math.sqrt(area)


def _vestibule_walk(area: float) -> float:
    """area / 2.5 (BRI 154, appendix 3, for each of its two vestibules)."""
    return area / 2.5


def corridor_length(space: Space) -> float:
    """area / width."""
    return space.area / (space.width or CORRIDOR_WIDTH)


def _corridor_walk(space: Space) -> float:
    """0.75 area / width (BRI 154, appendix 3, without its cap)."""
    return 0.75 * corridor_length(space)


def _parts_of_one_walk(rows: list[Walk]) -> list[Walk]:
    """Rows of different kinds are the parts of one walk, and of two alike the longer holds.

    Rows of the kind `up` or `down` are alike only if they also run the same way.
    """
    longest: dict[tuple[str, int | None], Walk] = {}
    for row in rows:
        towards = row.opening if row.kind in ("up", "down") else None
        known = longest.get((row.kind, towards), row)
        longest[row.kind, towards] = max(known, row, key=lambda walk: (walk.length, walk.square_length))
    return list(longest.values())


def joined_walks(floor: Floor) -> dict[Ends, list[Walk]]:
    """The parts of each typed walk, by its ends. A starting point goes by the first of its spellings."""
    rows_of: dict[Ends, list[Walk]] = defaultdict(list)
    spellings: dict[str, str] = {}
    for row in floor.walks:
        if isinstance(row.origin, str):
            point = spellings.setdefault(name_key(row.origin), row.origin)
            rows_of[row.space, point, row.opening].append(row)
        else:
            lower, higher = sorted((row.origin, row.opening))
            rows_of[row.space, lower, higher].append(row)
    return {ends: _parts_of_one_walk(rows) for ends, rows in rows_of.items()}


def _passable_openings_by_space(floor: Floor) -> dict[int, list[int]]:
    doors_of: dict[int, list[int]] = defaultdict(list)
    for number, opening in enumerate(floor.openings):
        if opening.is_passable:
            doors_of[opening.a].append(number)
            doors_of[opening.b].append(number)
    return doors_of


class Walks:
    """The typed and the automatic walks of a floor. Openings and spaces go by their numbers.

    `doors_of` has each space's passable openings.
    `between` has the typed length within a space from one passable opening to another, the lower number first.
    `points` has each space's starting points, each with its walk to some passable openings.
    """

    def __init__(self, floor: Floor) -> None:
        self._floor = floor
        self.doors_of = _passable_openings_by_space(floor)
        self.between: dict[tuple[int, int, int], float] = {}
        self.points: dict[int, dict[str, dict[int, float]]] = defaultdict(dict)
        for ends, parts in joined_walks(floor).items():
            self._add(ends, sum(part.length for part in parts))

    def _add(self, ends: Ends, length: float) -> None:
        """Keep a typed walk, unless nobody can pass an opening at its end."""
        space, origin, end = ends
        if not self._floor.openings[end].is_passable:
            return
        if isinstance(origin, str):
            self.points[space].setdefault(origin, {})[end] = length
        elif self._floor.openings[origin].is_passable:
            self.between[space, origin, end] = length

    def are_at_one_end(self, space: int, one: int, other: int) -> bool:
        """Whether two doors' typed walk is at most 5 m or, with none typed, they lead into the same space."""
        typed_walk = self.between.get((space, min(one, other), max(one, other)))
        if typed_walk is not None:
            return typed_walk <= _AT_ONE_END
        beyond_one = self._floor.openings[one].other(space)
        beyond_other = self._floor.openings[other].other(space)
        return beyond_one == beyond_other and beyond_one != OUTSIDE

    def _is_an_exit(self, corridor: int, door: int) -> bool:
        """Whether corridors and vestibules alone lead from this door to safety, without coming back."""
        floor = self._floor
        seen = {corridor}
        waiting = [floor.openings[door].other(corridor)]
        while waiting:
            space = waiting.pop()
            if floor.is_safe(space):
                return True
            if space not in seen and floor.spaces[space].is_common:
                seen.add(space)
                waiting += [floor.openings[onward].other(space) for onward in self.doors_of[space]]
        return False

    def is_dead_end(self, corridor: int) -> bool:
        """Whether its exits are at one end only."""
        exits = [door for door in self.doors_of[corridor] if self._is_an_exit(corridor, door)]
        return all(self.are_at_one_end(corridor, one, other) for one, other in combinations(exits, 2))

    def estimated(self, number: int) -> float:
        """A blank walk: BRI 154's estimate carried to any plan, or the whole length of a dead end (assumed)."""
        space = self._floor.spaces[number]
        if space.role == "corridor":
            return corridor_length(space) if self.is_dead_end(number) else _corridor_walk(space)
        if space.role == "vestibule":
            return _vestibule_walk(space.area)
        return _room_walk(space.area)

    def from_starting_points(self, number: int) -> list[float]:
        """The walk from each starting point of this space to its nearest door."""
        return [min(point.values()) for point in self.points[number].values()]

    def longest(self, number: int) -> float:
        """A space's whole walk: the typed one, or else the estimate, which starting points can only lengthen."""
        typed = self._floor.spaces[number].walk
        if typed is not None:
            return typed
        return max([self.estimated(number), *self.from_starting_points(number)])
