"""Spaces that are joined with no door. See "Spaces" in docs/floor.md.

A room or a corridor that is typed as two must fare as the whole would. The opening between two such parts is a cut.
"""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from riskevac_xl.engines.smoke.constants import DROPPED
from riskevac_xl.engines.smoke.model import OUTSIDE
from riskevac_xl.methods.floor.model import Floor, FloorOpening

from .walks import CORRIDOR_WIDTH

LONGEST_LAYER = 50.0  # m; assumed
_NARROWEST_ROOM_CUT = 0.7  # of √area of the smaller part, as across a room four times as long as it is wide; assumed
_NARROWEST_CORRIDOR_CUT = 0.9  # of the narrower part's width; assumed
_LEVEL = 0.05  # m between two ceilings; assumed

Groups = list[frozenset[int]]  # for each space, itself and those that are joined to it
Length = Callable[[Floor, frozenset[int], list[FloorOpening]], float]  # of a whole, from its parts and the cuts


class Joined(NamedTuple):
    """Rooms that `start_together`; those of them that are parts of `one_room`; and those that have `one_layer`.

    The parts of a corridor count as `one_room` only where they have one layer.
    """

    start_together: Groups
    one_room: Groups
    one_layer: Groups


def _groups(floor: Floor, joints: Iterable[FloorOpening]) -> Groups:
    """The spaces that these openings join, directly or through one another."""
    groups = [frozenset({space}) for space in range(len(floor.spaces))]
    for joint in joints:
        group = groups[joint.a] | groups[joint.b]
        for space in group:
            groups[space] = group
    return groups


def _is_a_way_with_no_door(opening: FloorOpening) -> bool:
    return opening.type == "open" and opening.fits_a_person


def _reaches_the_ceiling(floor: Floor, opening: FloorOpening) -> bool:
    """Whether its top is within 10 % of the lower of its two ceilings."""
    lower_ceiling = min(floor.spaces[opening.a].height, floor.spaces[opening.b].height)
    return opening.top >= DROPPED * lower_ceiling


def _ceilings_are_level(floor: Floor, parts: frozenset[int]) -> bool:
    heights = [floor.spaces[part].height for part in parts]
    return max(heights) - min(heights) <= _LEVEL


def _joins_rooms_with_no_door(floor: Floor, opening: FloorOpening) -> bool:
    return _is_a_way_with_no_door(opening) and floor.is_room(opening.a) and floor.is_room(opening.b)


def _is_a_cut_across_a_room(floor: Floor, joint: FloorOpening) -> bool:
    """Whether an opening between two rooms is up to the ceiling, and at least 0.7 √area of the smaller wide."""
    smaller_area = min(floor.spaces[joint.a].area, floor.spaces[joint.b].area)
    is_wide_enough = joint.width >= _NARROWEST_ROOM_CUT * math.sqrt(smaller_area)
    return _reaches_the_ceiling(floor, joint) and is_wide_enough


def _length_of_a_room(floor: Floor, parts: frozenset[int], cuts: list[FloorOpening]) -> float:
    """Its whole area / its widest cut, and at least √area."""
    area = sum(floor.spaces[part].area for part in parts)
    widest_cut = max(cut.width for cut in cuts if cut.a in parts)
    return max(area / widest_cut, math.sqrt(area))


def _is_a_cut_across_a_corridor(floor: Floor, opening: FloorOpening) -> bool:
    """Whether it joins two corridors with no door, up to the ceiling, and over 90 % of the narrower one's width."""
    if OUTSIDE in (opening.a, opening.b) or not _is_a_way_with_no_door(opening):
        return False
    sides = (floor.spaces[opening.a], floor.spaces[opening.b])
    joins_corridors = all(side.role == "corridor" for side in sides)
    narrower_width = min(side.width or CORRIDOR_WIDTH for side in sides)
    is_wide_enough = opening.width >= _NARROWEST_CORRIDOR_CUT * narrower_width
    return joins_corridors and is_wide_enough and _reaches_the_ceiling(floor, opening)


def _length_of_a_corridor(floor: Floor, parts: frozenset[int], cuts: list[FloorOpening]) -> float:
    """The sum of area / width over its parts. A part with no typed width is as wide as the narrowest cut."""
    narrowest_cut = min(cut.width for cut in cuts if cut.a in parts)
    spaces = (floor.spaces[part] for part in parts)
    return sum(space.area / (space.width or narrowest_cut) for space in spaces)


def _has_one_layer(floor: Floor, parts: frozenset[int], length: float) -> bool:
    """Whether the ceilings of these parts are level, and the whole is at most 50 m long."""
    return _ceilings_are_level(floor, parts) and length <= LONGEST_LAYER


def _under_one_layer(floor: Floor, cuts: list[FloorOpening], length_of: Length) -> list[FloorOpening]:
    """Those of the cuts whose whole room, or whole corridor, has one layer."""
    wholes = _groups(floor, cuts)
    found = []
    for cut in cuts:
        parts = wholes[cut.a]
        if _has_one_layer(floor, parts, length_of(floor, parts, cuts)):
            found.append(cut)
    return found


def joined_rooms(floor: Floor) -> Joined:
    joints = [opening for opening in floor.openings if _joins_rooms_with_no_door(floor, opening)]
    room_cuts = [joint for joint in joints if _is_a_cut_across_a_room(floor, joint)]
    corridor_cuts = [opening for opening in floor.openings if _is_a_cut_across_a_corridor(floor, opening)]
    in_rooms_with_one_layer = _under_one_layer(floor, room_cuts, _length_of_a_room)
    in_corridors_with_one_layer = _under_one_layer(floor, corridor_cuts, _length_of_a_corridor)
    return Joined(
        start_together=_groups(floor, joints),
        one_room=_groups(floor, room_cuts + in_corridors_with_one_layer),
        one_layer=_groups(floor, in_rooms_with_one_layer + in_corridors_with_one_layer),
    )
