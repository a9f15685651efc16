"""Rooms that are joined with no door. A room that is typed as two must fare as the whole would."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from ..smoke.constants import DROPPED
from .model import Floor, Opening

LONGEST_LAYER = 50.0  # m; assumed
_NARROWEST_CUT = 0.7  # of √area of the smaller part, as across a room four times as long as it is wide; assumed
_LEVEL = 0.05  # m between two ceilings; assumed

Groups = list[frozenset[int]]  # for each space, itself and those that are joined to it


class Joined(NamedTuple):
    """Rooms that `start_together`; those of them that are parts of `one_room`; and those that have `one_layer`."""

    start_together: Groups
    one_room: Groups
    one_layer: Groups


def _groups(floor: Floor, joints: Iterable[Opening]) -> Groups:
    groups = [frozenset({space}) for space in range(len(floor.spaces))]
    for joint in joints:
        group = groups[joint.a] | groups[joint.b]
        for space in group:
            groups[space] = group
    return groups


def _joins_rooms(floor: Floor, o: Opening) -> bool:
    return o.type == "open" and o.fits_a_person and floor.is_room(o.a) and floor.is_room(o.b)


def _is_a_cut(floor: Floor, o: Opening) -> bool:
    """Whether it is so high and so wide that no wall stands between its rooms."""
    a, b = floor.spaces[o.a], floor.spaces[o.b]
    reaches_the_ceiling = o.top >= DROPPED * min(a.height, b.height)
    return reaches_the_ceiling and o.width >= _NARROWEST_CUT * math.sqrt(min(a.area, b.area))


def _has_one_layer(floor: Floor, parts: frozenset[int], cuts: list[Opening]) -> bool:
    """Whether a room in parts has one level ceiling, and is short enough for one layer."""
    area, heights = sum(floor.spaces[n].area for n in parts), [floor.spaces[n].height for n in parts]
    width = max(cut.width for cut in cuts if cut.a in parts)
    return max(heights) - min(heights) <= _LEVEL and max(area / width, math.sqrt(area)) <= LONGEST_LAYER


def joined_rooms(floor: Floor) -> Joined:
    joints = [opening for opening in floor.openings if _joins_rooms(floor, opening)]
    cuts = [joint for joint in joints if _is_a_cut(floor, joint)]
    one_room = _groups(floor, cuts)
    under_one_layer = (cut for cut in cuts if _has_one_layer(floor, one_room[cut.a], cuts))
    return Joined(_groups(floor, joints), one_room, _groups(floor, under_one_layer))
