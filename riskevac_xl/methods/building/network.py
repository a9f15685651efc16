"""A building as a network, so that its people can be shown moving. No verdict uses it."""

import math

from riskevac_xl.engines.egress.network import SAFE, Door, EgressSpace, Network

from .egress import BuildingRoutes
from .model import Building

_FIRE_ROOM, _CORRIDOR, _OTHER_ROOMS = 0, 1, 2
_LEAST_HELD = 10  # persons, in a vestibule


def building_network(building: Building, routes: BuildingRoutes) -> tuple[list[str], Network]:
    """The names of the spaces, and their network. Typed totals are shared between the stairs in proportion."""
    room, others = routes.fire_room, routes.others
    names = ["fire_room", "corridor"]
    spaces = [EgressSpace(room.people, math.inf, room.walk, room.walk), EgressSpace(0, math.inf, room.corridor_walk, 0)]
    doors = [Door(_FIRE_ROOM, _CORRIDOR, room.door_width)]
    if others:
        names.append("other")
        spaces.append(EgressSpace(routes.other_people, math.inf, 0, max(group.walk for group in others)))
        doors.append(Door(_OTHER_ROOMS, _CORRIDOR, sum(group.door_width for group in others)))
    stair_scale = (routes.stair_door + routes.direct_door) / sum(stair.door.width for stair in building.stairs)
    vestibule_area = sum(each.space.area for each in building.vestibules)
    vestibule_doors = sum(each.door.width for each in building.vestibules)
    for stair in building.stairs:
        landing = _CORRIDOR
        if vestibule := stair.vestibule:
            landing = len(spaces)
            holds = max(routes.capacity * vestibule.space.area / vestibule_area, _LEAST_HELD)
            share = vestibule.door.width / vestibule_doors
            names.append(vestibule.space.name)
            spaces.append(EgressSpace(0, holds, routes.vestibule_walk, 0))
            doors.append(Door(_CORRIDOR, landing, routes.vestibule_door * share))
        doors.append(Door(landing, SAFE, stair.door.width * stair_scale))
    return names, Network(tuple(spaces), tuple(doors))
