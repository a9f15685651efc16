"""A floor as a network for egress: what each space holds, and what each door and stair can pass.

See "Moving" in docs/floor.md. N is `floor.flow`, and the egress engine lets a door pass N × its usable width.
"""

import math

from riskevac_xl.engines.egress.network import SAFE, Door, EgressSpace, EgressStair, Network
from riskevac_xl.engines.smoke.model import OUTSIDE
from riskevac_xl.methods.floor.model import Floor, FloorOpening, Space

from .discharge import way_out_width
from .joined import Groups
from .walks import Walks

STAIR_FLOW = 1.3  # persons/m/s; Japan's 防災計画指針, at second hand
USUAL_STAIR = 1.2  # m wide; assumed
_AREA_PER_PERSON = {"vestibule": 0.2, "stair": 0.25}  # m²; Notification 510
_AREA_PER_PERSON_ELSEWHERE = 0.3  # m²


def _holds(space: Space) -> float:
    """How many people a space holds: its area / the area that a person takes in it."""
    return space.area / _AREA_PER_PERSON.get(space.role, _AREA_PER_PERSON_ELSEWHERE)


def stair_rate(floor: Floor, walks: Walks, stair: int, width: float) -> float:
    """The persons a second that a stair of this width carries away: 1.3 × width, or what its way out passes if less."""
    down_the_stair = STAIR_FLOW * width
    through_its_way_out = floor.flow * way_out_width(floor, walks, stair)
    return min(down_the_stair, through_its_way_out)


def _carries_away(floor: Floor, walks: Walks, stair: int) -> float:
    """The rate of a stair at its typed width. With a blank width it is unlimited."""
    width = floor.spaces[stair].width
    return math.inf if width is None else stair_rate(floor, walks, stair, width)


def _leads_to_safety_or_a_vestibule(floor: Floor, door: int, side: int) -> bool:
    beyond = floor.openings[door].other(side)
    return floor.is_safe(beyond) or floor.spaces[beyond].role == "vestibule"


def _shares_its_end(floor: Floor, walks: Walks, door: int, other: int, side: int) -> bool:
    """Whether another door out of `side` is at one end with this one, and into a stair, a vestibule or the outside."""
    if other == door:
        return False
    return _leads_to_safety_or_a_vestibule(floor, other, side) and walks.are_at_one_end(side, door, other)


def _usable_width(floor: Floor, walks: Walks, door: int, side: int) -> float:
    """The width of a door for those who come from `side`.

    A door out of a corridor or vestibule passes no more than its typed width does. Doors at one end into stairs or
    vestibules, or to the outside, share that by their widths.
    """
    width = floor.openings[door].width
    if side == OUTSIDE or not floor.spaces[side].is_common:
        return width
    corridor_width = floor.spaces[side].width or math.inf
    if not _leads_to_safety_or_a_vestibule(floor, door, side):
        return min(width, corridor_width)
    sharing = [other for other in walks.doors_of[side] if _shares_its_end(floor, walks, door, other, side)]
    width_of_all = width + sum(floor.openings[other].width for other in sharing)
    return width * min(corridor_width / width_of_all, 1.0)


def _stair_entered(opening: FloorOpening, stairs: list[int]) -> int | None:
    """The place in `stairs` of the one that this opening leads into, if any."""
    for side in (opening.a, opening.b):
        if side in stairs:
            return stairs.index(side)
    return None


def _door(floor: Floor, walks: Walks, number: int, limited_stairs: list[int], burning_stair: int | None) -> Door:
    """A passable opening. People are safe once they are outside, or inside a stair that does not burn."""
    opening = floor.openings[number]
    return Door(
        a=SAFE if floor.is_safe(opening.a, burning_stair) else opening.a,
        b=SAFE if floor.is_safe(opening.b, burning_stair) else opening.b,
        width=_usable_width(floor, walks, number, opening.a),
        back_width=_usable_width(floor, walks, number, opening.b),
        stair=_stair_entered(opening, limited_stairs),
    )


def _way_down(floor: Floor, walks: Walks, burning_stair: int) -> Door:
    """The way down a stair that burns, for those who have no other. It passes no more than the stair or its doors."""
    width_of_doors = sum(floor.openings[door].width for door in walks.doors_of[burning_stair])
    stair_as_a_door = _carries_away(floor, walks, burning_stair) / floor.flow
    return Door(burning_stair, SAFE, min(width_of_doors, stair_as_a_door))


def _space(floor: Floor, walks: Walks, number: int, door_of: dict[int, int]) -> EgressSpace:
    """A space with its walks. For its own people, starting points replace the automatic walk, but not a typed one."""
    space = floor.spaces[number]
    whole_walk = walks.longest(number)
    points = []
    for point in walks.points[number].values():
        points.append({door_of[opening]: length for opening, length in point.items()})
    points_replace_the_walk = bool(points) and space.walk is None
    own_walk = 0.0 if points_replace_the_walk else whole_walk
    return EgressSpace(space.people, _holds(space), whole_walk, own_walk, tuple(points))


def _stair(floor: Floor, walks: Walks, number: int) -> EgressStair:
    return EgressStair(_holds(floor.spaces[number]), _carries_away(floor, walks, number))


def network_of(
    floor: Floor, walks: Walks, passable: list[int], one_room: Groups, burning_stair: int | None = None
) -> Network:
    """The network whose doors are the `passable` openings, in order. A stair that burns is a space like any other."""
    space_numbers = range(len(floor.spaces))
    door_of = {opening: door for door, opening in enumerate(passable)}
    safe_stairs = [number for number in space_numbers if floor.is_safe(number, burning_stair)]
    limited_stairs = [stair for stair in safe_stairs if floor.spaces[stair].width is not None]
    doors = [_door(floor, walks, opening, limited_stairs, burning_stair) for opening in passable]
    if burning_stair is not None and walks.doors_of[burning_stair]:
        doors.append(_way_down(floor, walks, burning_stair))
    typed_walks = {}
    for (space, one, other), length in walks.between.items():
        typed_walks[space, door_of[one], door_of[other]] = length
    return Network(
        spaces=tuple(_space(floor, walks, number, door_of) for number in space_numbers),
        doors=tuple(doors),
        walks=typed_walks,
        stairs=tuple(_stair(floor, walks, stair) for stair in limited_stairs),
        parts={space: parts for space, parts in enumerate(one_room) if len(parts) > 1},
    )
