"""A floor as a network for egress: what each space holds, and what each door and stair can pass."""

import math

from riskevac_xl.engines.egress import network
from riskevac_xl.engines.egress.network import SAFE, Door, EgressStair, Network
from riskevac_xl.engines.smoke.model import OUTSIDE
from riskevac_xl.methods.floor.model import Floor, FloorOpening

from .discharge import way_out_width
from .joined import Groups
from .walks import Walks

STAIR_FLOW = 1.3  # persons/m/s; Japan's 防災計画指針, at second hand
USUAL_STAIR = 1.2  # m; assumed
_AREA_PER_PERSON = {"vestibule": 0.2, "stair": 0.25}  # m²; Notification 510
_AREA_PER_PERSON_ELSEWHERE = 0.3


def _holds(floor: Floor, number: int) -> float:
    space = floor.spaces[number]
    return space.area / _AREA_PER_PERSON.get(space.role, _AREA_PER_PERSON_ELSEWHERE)


def _stair_rate(floor: Floor, walks: Walks, number: int) -> float:
    """Persons a second; unlimited with no typed width. Its way to the outside can hold it back further."""
    width = floor.spaces[number].width
    if width is None:
        return math.inf
    return min(STAIR_FLOW * width, floor.flow * way_out_width(floor, walks, number))


def _leads_to_a_core(floor: Floor, door: int, side: int) -> bool:
    beyond = floor.openings[door].other(side)
    return floor.is_safe(beyond) or floor.spaces[beyond].role == "vestibule"


def _usable_width(floor: Floor, walks: Walks, door: int, side: int) -> float:
    """A door out of a corridor or vestibule is no wider than that is. Exits that stand side by side share it."""
    opening = floor.openings[door]
    if side == OUTSIDE or not floor.spaces[side].is_common:
        return opening.width
    limit = floor.spaces[side].width or math.inf
    if not _leads_to_a_core(floor, door, side):
        return min(opening.width, limit)
    alike = (d for d in walks.doors_of[side] if d != door and _leads_to_a_core(floor, d, side))
    together = opening.width + sum(floor.openings[d].width for d in alike if walks.are_together(side, door, d))
    return opening.width * min(limit / together, 1.0)


def _space(floor: Floor, walks: Walks, number: int, doors: dict[int, int]) -> network.EgressSpace:
    """Starting points replace the estimate for a space's own people."""
    space, walk = floor.spaces[number], walks.longest(number)
    points = tuple({doors[end]: length for end, length in point.items()} for point in walks.points[number].values())
    own_walk = 0.0 if points and space.walk is None else walk
    return network.EgressSpace(space.people, _holds(floor, number), walk, own_walk, points)


def _stair_of(opening: FloorOpening, stairs: list[int]) -> int | None:
    return next((stairs.index(side) for side in (opening.a, opening.b) if side in stairs), None)


def network_of(
    floor: Floor, walks: Walks, passable: list[int], one_room: Groups, burning_stair: int | None = None
) -> Network:
    """Its doors are the `passable` openings, in order. A stair that burns is a space like any other."""
    numbers = {opening: door for door, opening in enumerate(passable)}
    safe_stairs = [n for n in range(len(floor.spaces)) if floor.is_safe(n, burning_stair)]
    limited = [n for n in safe_stairs if floor.spaces[n].width is not None]
    doors = []
    for number in passable:
        opening = floor.openings[number]
        a, b = (SAFE if floor.is_safe(side, burning_stair) else side for side in (opening.a, opening.b))
        forth, back = (_usable_width(floor, walks, number, side) for side in (opening.a, opening.b))
        doors.append(Door(a, b, forth, back, _stair_of(opening, limited)))
    if burning_stair is not None and walks.doors_of[burning_stair]:  # down it, for those who have no other way
        width = sum(floor.openings[door].width for door in walks.doors_of[burning_stair])
        doors.append(Door(burning_stair, SAFE, min(width, _stair_rate(floor, walks, burning_stair) / floor.flow)))
    return Network(
        tuple(_space(floor, walks, number, numbers) for number in range(len(floor.spaces))),
        tuple(doors),
        {(space, numbers[one], numbers[other]): length for (space, one, other), length in walks.between.items()},
        tuple(EgressStair(_holds(floor, n), _stair_rate(floor, walks, n)) for n in limited),
        {space: parts for space, parts in enumerate(one_room) if len(parts) > 1},
    )
