"""How wide a stair's own way to the outside is, where the floor's tables show it."""

import math
from collections import defaultdict

from riskevac_xl.engines.smoke.model import OUTSIDE
from riskevac_xl.methods.floor.model import Floor

from .walks import Walks


def _widths_from(floor: Floor, walks: Walks, space: int) -> dict[int, float]:
    """The width that people can use from a space into each of its neighbours, other stairs apart."""
    found: dict[int, float] = defaultdict(float)
    for door in walks.doors_of[space]:
        opening = floor.openings[door]
        if not floor.is_stair(opening.other(space)):
            found[opening.other(space)] += opening.width
    if floor.spaces[space].is_common:
        return {beyond: min(width, floor.spaces[space].width or math.inf) for beyond, width in found.items()}
    return found


def _widest_ways(floor: Floor, walks: Walks, start: int) -> dict[int, float]:
    """To the outside and to each space that `start` reaches through no stair: the neck of the widest way."""
    widest, waiting = {start: math.inf}, [start]
    while waiting:
        space = waiting.pop()
        for beyond, width in _widths_from(floor, walks, space).items():
            neck = min(widest[space], width)
            if neck > widest.get(beyond, 0.0):
                widest[beyond] = neck
                if beyond != OUTSIDE:
                    waiting.append(beyond)
    return widest


def _through_a_passage(floor: Floor, walks: Walks, entered: int, door_width: float) -> float:
    """By spaces that only serve to lead stairs out, such as a porch. The stairs share its outer doors.

    It is 0 by a part of the floor that has people, since they come to the stair that way.
    """
    widest = _widest_ways(floor, walks, entered)
    passage = [space for space in widest if space != OUTSIDE]
    if OUTSIDE not in widest or any(floor.spaces[space].people for space in passage):
        return 0.0
    doors = [(floor.openings[door], space) for space in passage for door in walks.doors_of[space]]
    from_stairs = sum(door.width for door, space in doors if floor.is_stair(door.other(space)))
    outer = sum(_widths_from(floor, walks, space).get(OUTSIDE, 0.0) for space in passage)
    return min(door_width, widest[OUTSIDE], outer * door_width / from_stairs)


def way_out_width(floor: Floor, walks: Walks, stair: int) -> float:
    """In metres. Infinite if the tables show no way out, which is then taken to be on another storey."""
    shown = sum(
        width if beyond == OUTSIDE else _through_a_passage(floor, walks, beyond, width)
        for beyond, width in _widths_from(floor, walks, stair).items()
    )
    return min(shown or math.inf, floor.spaces[stair].exit_width or math.inf)
