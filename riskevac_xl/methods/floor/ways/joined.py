"""Spaces that are joined with no door. A room or a corridor that is typed as two must fare as the whole would."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from riskevac_xl.engines.smoke.constants import DROPPED
from riskevac_xl.engines.smoke.model import OUTSIDE
from riskevac_xl.methods.floor.model import Floor, FloorOpening

from .walks import CORRIDOR_WIDTH

LONGEST_LAYER = 50.0  # m; assumed
_NARROWEST_CUT = 0.7  # of √area of the smaller part, as across a room four times as long as it is wide; assumed
_NARROWEST_JOINT = 0.9  # of the narrower corridor's width; assumed
_LEVEL = 0.05  # m between two ceilings; assumed

Groups = list[frozenset[int]]  # for each space, itself and those that are joined to it


class Joined(NamedTuple):
    """Rooms that `start_together`; those of them that are parts of `one_room`; and those that have `one_layer`.

    The parts of a corridor count as `one_room` only where they have one layer.
    """

    start_together: Groups
    one_room: Groups
    one_layer: Groups


def _groups(floor: Floor, joints: Iterable[FloorOpening]) -> Groups:
    groups = [frozenset({space}) for space in range(len(floor.spaces))]
    for joint in joints:
        group = groups[joint.a] | groups[joint.b]
        for space in group:
            groups[space] = group
    return groups


def _joins_rooms(floor: Floor, o: FloorOpening) -> bool:
    return o.type == "open" and o.fits_a_person and floor.is_room(o.a) and floor.is_room(o.b)


def _reaches_the_ceiling(floor: Floor, o: FloorOpening) -> bool:
    return o.top >= DROPPED * min(floor.spaces[o.a].height, floor.spaces[o.b].height)


def _is_level(floor: Floor, parts: frozenset[int]) -> bool:
    heights = [floor.spaces[n].height for n in parts]
    return max(heights) - min(heights) <= _LEVEL


def _is_a_cut(floor: Floor, o: FloorOpening) -> bool:
    """Whether it is so high and so wide that no wall stands between its rooms."""
    smaller = min(floor.spaces[o.a].area, floor.spaces[o.b].area)
    return _reaches_the_ceiling(floor, o) and o.width >= _NARROWEST_CUT * math.sqrt(smaller)


def _has_one_layer(floor: Floor, parts: frozenset[int], cuts: list[FloorOpening]) -> bool:
    """Whether a room in parts has one level ceiling, and is short enough for one layer."""
    area = sum(floor.spaces[n].area for n in parts)
    width = max(cut.width for cut in cuts if cut.a in parts)
    return _is_level(floor, parts) and max(area / width, math.sqrt(area)) <= LONGEST_LAYER


def _is_a_cut_across_a_corridor(floor: Floor, o: FloorOpening) -> bool:
    if OUTSIDE in (o.a, o.b) or o.type != "open" or not o.fits_a_person:
        return False
    sides = (floor.spaces[o.a], floor.spaces[o.b])
    has_its_width = o.width >= _NARROWEST_JOINT * min(side.width or CORRIDOR_WIDTH for side in sides)
    return all(side.role == "corridor" for side in sides) and has_its_width and _reaches_the_ceiling(floor, o)


def _is_one_short_corridor(floor: Floor, parts: frozenset[int], cuts: list[FloorOpening]) -> bool:
    """A part with no typed width is as wide as the narrowest cut."""
    cut_width = min(cut.width for cut in cuts if cut.a in parts)
    length = sum(floor.spaces[n].area / (floor.spaces[n].width or cut_width) for n in parts)
    return _is_level(floor, parts) and length <= LONGEST_LAYER


def _cuts_of_short_corridors(floor: Floor) -> list[FloorOpening]:
    cuts = [opening for opening in floor.openings if _is_a_cut_across_a_corridor(floor, opening)]
    corridors = _groups(floor, cuts)
    return [cut for cut in cuts if _is_one_short_corridor(floor, corridors[cut.a], cuts)]


def joined_rooms(floor: Floor) -> Joined:
    joints = [opening for opening in floor.openings if _joins_rooms(floor, opening)]
    cuts, of_corridors = [joint for joint in joints if _is_a_cut(floor, joint)], _cuts_of_short_corridors(floor)
    one_room = _groups(floor, cuts + of_corridors)
    under_one_layer = [cut for cut in cuts if _has_one_layer(floor, one_room[cut.a], cuts)]
    return Joined(_groups(floor, joints), one_room, _groups(floor, under_one_layer + of_corridors))
