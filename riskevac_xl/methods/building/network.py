"""The report's floor as a network, so that its people can be shown moving. No verdict uses it."""

import math

from riskevac_xl.engines.egress.network import SAFE, Door, EgressSpace, Network

from .egress import BuildingRoutes
from .model import Building

_CORRIDOR = 1


def building_network(building: Building, routes: BuildingRoutes) -> tuple[list[str], Network]:
    """The names of the spaces too. Typed totals are shared between the stairs in proportion."""
    room, others = routes.fire_room, routes.others
    names = ["fire_room", "corridor"]
    spaces = [EgressSpace(room.people, math.inf, room.walk, room.walk), EgressSpace(0, math.inf, room.corridor_walk, 0)]
    doors = [Door(0, _CORRIDOR, room.door_width)]
    if others:
        names.append("other")
        spaces.append(EgressSpace(routes.other_people, math.inf, 0, max(group.walk for group in others)))
        doors.append(Door(2, _CORRIDOR, sum(group.door_width for group in others)))
    stair_scale = (routes.stair_door + routes.direct_door) / sum(stair.door.width for stair in building.stairs)
    for stair in building.stairs:
        landing = _CORRIDOR
        if vestibule := stair.vestibule:
            landing, area = len(spaces), sum(each.space.area for each in building.vestibules)
            share = vestibule.door.width / sum(each.door.width for each in building.vestibules)
            names.append(vestibule.space.name)
            spaces.append(
                EgressSpace(0, max(routes.capacity * vestibule.space.area / area, 10), routes.vestibule_walk, 0)
            )
            doors.append(Door(_CORRIDOR, landing, routes.vestibule_door * share))
        doors.append(Door(landing, SAFE, stair.door.width * stair_scale))
    return names, Network(tuple(spaces), tuple(doors))
