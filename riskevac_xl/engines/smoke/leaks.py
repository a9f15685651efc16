"""The leaks of walls and floors, through which heated air can leave a room.

The ratios are "average" in Klote et al., Handbook of Smoke Control Engineering (2012). Their shapes are assumed.
"""

import math
from collections.abc import Iterator

from .model import OUTSIDE, Opening, Plan, Room

WALL_LEAKAGE, FLOOR_LEAKAGE = 1.7e-4, 5.2e-5  # m² per m²
_FLOOR_GAP = 0.01  # m; the height of the slit that stands for the floor's leaks


def _wall_leak(number: int, room: Room) -> Opening:
    """A slit over the middle 90 % of the height, with the leaking area of the room's four walls."""
    side = room.width or math.sqrt(room.area)
    wall_area = 2 * (side + room.area / side) * room.height
    width = WALL_LEAKAGE * wall_area / (0.9 * room.height)
    return Opening("walls", number, OUTSIDE, width, bottom=0.05 * room.height, top=0.95 * room.height)


def _floor_leak(number: int, room: Room) -> Opening:
    """A slit along the floor, with the floor's leaking area."""
    return Opening("floor", number, OUTSIDE, FLOOR_LEAKAGE * room.area / _FLOOR_GAP, bottom=0, top=_FLOOR_GAP)


def leaks(plan: Plan) -> Iterator[Opening]:
    """The leaks of every room of a leaky plan, as openings to the outside.

    In any plan, a room with no path to the outside leaks, or its air would have nowhere to expand.
    """
    vented = set() if plan.leaky else plan.vented_rooms()
    for number, room in enumerate(plan.rooms):
        if number not in vented:
            yield _wall_leak(number, room)
            yield _floor_leak(number, room)
