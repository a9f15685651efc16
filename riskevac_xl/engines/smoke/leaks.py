"""The leaks of walls and floors, through which heated air can leave a room.

The ratios are "average" in Klote et al., Handbook of Smoke Control Engineering (2012). Their shapes are assumed.
"""

import math
from collections.abc import Iterator

from .model import OUTSIDE, Opening, Plan

WALL_LEAKAGE, FLOOR_LEAKAGE = 1.7e-4, 5.2e-5  # m² per m²
_FLOOR_GAP = 0.01


def leaks(plan: Plan) -> Iterator[Opening]:
    """A room with no path to the outside always leaks, or its air would have nowhere to expand."""
    vented = set() if plan.leaky else plan.vented_rooms()
    for number, room in enumerate(plan.rooms):
        if number not in vented:
            side, height = room.width or math.sqrt(room.area), room.height
            wall = 2 * (side + room.area / side) * height
            yield Opening("walls", number, OUTSIDE, WALL_LEAKAGE * wall / (0.9 * height), 0.05 * height, 0.95 * height)
            yield Opening("floor", number, OUTSIDE, FLOOR_LEAKAGE * room.area / _FLOOR_GAP, 0, _FLOOR_GAP)
