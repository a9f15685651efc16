"""The automatic values of the egress calculation, and the routes that they and the typed values give."""

import math

from riskevac_xl.core.results import typed_or
from riskevac_xl.methods.shared.people import USUAL_FLOW_COEFFICIENT

from .egress import BuildingRoutes, RoomGroup
from .model import Building, EgressFigures

# From BRI Report No. 154, appendix 3, but for the area of a person, which is from Notification 1441 (2000).
AREA_PER_DOOR = 190.0  # m² of the other rooms, for each door unit
DOOR_UNIT = 0.8  # m
LONGEST_ROOM_WALK = 30.0  # m; the cap of L1 and L2
LONGEST_CORRIDOR_WALK = 40.0  # m; the cap of LC
_AREA_PER_PERSON = 0.2  # m², in a vestibule
_STAIR_WIDTH = 2.5  # m


def room_walk(building: Building) -> float:
    """L1 = 1.5 √area, before its cap."""
    return 1.5 * math.sqrt(building.fire_room.area)


def corridor_walk(building: Building) -> float:
    """LC = 0.75 × area / width, before its cap."""
    return 0.75 * building.corridor.area / building.corridor_width


def _area_per_door(building: Building) -> float:
    return typed_or(building.typed.area_per_door, AREA_PER_DOOR)


def _other_room_walk(building: Building) -> float:
    """L2 = 2 √(area for each door), before its cap."""
    return 2 * math.sqrt(_area_per_door(building))


def _other_doors(building: Building) -> float:
    """B2 = door unit × the other rooms' area / area for each door."""
    return typed_or(building.typed.door_unit_width, DOOR_UNIT) * building.other_area / _area_per_door(building)


def _stair_doors(building: Building) -> tuple[float, float]:
    """BS of the stairs behind vestibules, and of those on the corridor.

    A typed BS is shared between the stairs in proportion to their doors (assumed).
    """
    total = sum(stair.door.width for stair in building.stairs)
    scale = typed_or(building.typed.stair_door_total_width, total) / total
    behind_vestibules = sum(stair.door.width for stair in building.stairs if stair.vestibule)
    on_the_corridor = sum(stair.door.width for stair in building.stairs if not stair.vestibule)
    return scale * behind_vestibules, scale * on_the_corridor


def automatic_egress(building: Building) -> EgressFigures:
    """The value of each figure that is not typed. Occupants are not rounded (read).

    A hospital has no standard density, so its occupants are NaN here unless one is typed.
    """
    density = typed_or(building.typed.occupant_density, building.use.density)
    vestibule_area = sum(vestibule.space.area for vestibule in building.vestibules)
    return EgressFigures(
        door_unit_width=DOOR_UNIT,
        area_per_door=AREA_PER_DOOR,
        occupant_density=building.use.density,
        walking_speed=building.use.speed,
        flow_coefficient=USUAL_FLOW_COEFFICIENT,
        occupants_fire_room=density * building.fire_room.area,
        occupants_other=density * building.other_area,
        room_door_total_width=building.room_door.leaf_width * building.room_door.leaves,
        other_door_total_width=_other_doors(building),
        vestibule_door_total_width=sum(vestibule.door.width for vestibule in building.vestibules),
        stair_door_total_width=sum(stair.door.width for stair in building.stairs),
        walk_fire_room=min(room_walk(building), LONGEST_ROOM_WALK),
        walk_other=min(_other_room_walk(building), LONGEST_ROOM_WALK),
        walk_corridor=min(corridor_walk(building), LONGEST_CORRIDOR_WALK),
        walk_vestibule=vestibule_area / _STAIR_WIDTH / 2,
        vestibule_capacity=vestibule_area / _AREA_PER_PERSON,
    )


def routes_of(building: Building) -> BuildingRoutes:
    """The routes by each typed figure, or else its automatic value. Listed rooms replace the estimate of them."""
    typed = building.typed
    auto = automatic_egress(building)
    walk = typed_or(typed.walk_corridor, auto.walk_corridor)
    fire_room = RoomGroup(
        typed_or(typed.occupants_fire_room, auto.occupants_fire_room),
        typed_or(typed.room_door_total_width, auto.room_door_total_width),
        typed_or(typed.walk_fire_room, auto.walk_fire_room),
        walk,
    )
    estimate = RoomGroup(
        typed_or(typed.occupants_other, auto.occupants_other),
        typed_or(typed.other_door_total_width, auto.other_door_total_width),
        typed_or(typed.walk_other, auto.walk_other),
        walk,
    )
    others = building.other_rooms
    if not others and building.other_area > 0:
        others = (estimate,)
    behind_vestibules, on_the_corridor = _stair_doors(building)
    vestibule_doors = typed_or(typed.vestibule_door_total_width, auto.vestibule_door_total_width)
    return BuildingRoutes(
        fire_room,
        others,
        speed=typed_or(typed.walking_speed, auto.walking_speed),
        flow=typed_or(typed.flow_coefficient, auto.flow_coefficient),
        vestibule_door=vestibule_doors if behind_vestibules else 0.0,
        stair_door=behind_vestibules,
        direct_door=on_the_corridor,
        vestibule_walk=typed_or(typed.walk_vestibule, auto.walk_vestibule),
        capacity=typed_or(typed.vestibule_capacity, auto.vestibule_capacity),
    )
