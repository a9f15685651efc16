"""How wide a stair's way out is, in metres. See "Moving" in docs/floor.md."""

import math
from collections import defaultdict

from riskevac_xl.engines.smoke.model import OUTSIDE
from riskevac_xl.methods.floor.model import Floor

from .walks import Walks


def _widths_from(floor: Floor, walks: Walks, space: int) -> dict[int, float]:
    """The width that people can use from a space into each of its neighbours, stairs apart.

    Out of a corridor or vestibule, that is no more than its typed width.
    """
    widths: dict[int, float] = defaultdict(float)
    for door in walks.doors_of[space]:
        opening = floor.openings[door]
        beyond = opening.other(space)
        if not floor.is_stair(beyond):
            widths[beyond] += opening.width
    if not floor.spaces[space].is_common:
        return widths
    own_width = floor.spaces[space].width or math.inf
    return {beyond: min(width, own_width) for beyond, width in widths.items()}


def _necks_of_widest_ways(floor: Floor, walks: Walks, start: int) -> dict[int, float]:
    """The narrowest point of the widest way from `start` to each place that it reaches through no stair."""
    necks = {start: math.inf}
    waiting = [start]
    while waiting:
        space = waiting.pop()
        for beyond, width in _widths_from(floor, walks, space).items():
            neck = min(necks[space], width)
            if neck > necks.get(beyond, 0.0):
                necks[beyond] = neck
                if beyond != OUTSIDE:
                    waiting.append(beyond)
    return necks


def _widths_of_stair_doors(floor: Floor, walks: Walks, space: int) -> list[float]:
    doors = (floor.openings[door] for door in walks.doors_of[space])
    return [door.width for door in doors if floor.is_stair(door.other(space))]


def _through_an_empty_passage(floor: Floor, walks: Walks, entered: int, door_width: float) -> float:
    """The width of a stair's way out through an empty porch or passage, which it enters by doors of `door_width`.

    The stairs that open on a passage share its outer doors, by the widths of their own.
    A part of the floor that has people is no way out, since they come to the stair that way.
    """
    necks = _necks_of_widest_ways(floor, walks, entered)
    passage = [space for space in necks if space != OUTSIDE]
    leads_outside = OUTSIDE in necks
    has_people = any(floor.spaces[space].people for space in passage)
    if has_people or not leads_outside:
        return 0.0
    all_stair_doors = sum(width for space in passage for width in _widths_of_stair_doors(floor, walks, space))
    outer_doors = sum(_widths_from(floor, walks, space).get(OUTSIDE, 0.0) for space in passage)
    share_of_outer_doors = outer_doors * door_width / all_stair_doors
    return min(door_width, necks[OUTSIDE], share_of_outer_doors)


def way_out_width(floor: Floor, walks: Walks, stair: int) -> float:
    """The lesser of a stair's `exit_width` and its own doors to the outside, direct or through an empty passage.

    It is infinite if the tables show neither. The way out is then taken to be on another storey.
    """
    own_doors = sum(
        width if beyond == OUTSIDE else _through_an_empty_passage(floor, walks, beyond, width)
        for beyond, width in _widths_from(floor, walks, stair).items()
    )
    return min(own_doors or math.inf, floor.spaces[stair].exit_width or math.inf)
