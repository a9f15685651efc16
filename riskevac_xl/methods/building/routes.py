"""The automatic values of the egress calculation, and the routes that they and the typed values give."""

import math

from riskevac_xl.core.results import typed_or
from riskevac_xl.methods.shared.people import USUAL_FLOW_COEFFICIENT

from .egress import BuildingRoutes, RoomGroup
from .model import Building, EgressFigures

AREA_PER_DOOR, DOOR_UNIT = 190.0, 0.8
LONGEST_ROOM_WALK, LONGEST_CORRIDOR_WALK = 30.0, 40.0
_AREA_PER_PERSON, _STAIR_WIDTH = 0.2, 2.5


def room_walk(building: Building) -> float:
    """L1 = 1.5 √area, before its cap."""
    return 1.5 * math.sqrt(building.fire_room.area)


def corridor_walk(building: Building) -> float:
    """LC = 0.75 × area / width, before its cap."""
    return 0.75 * building.corridor.area / building.corridor_width


def automatic_egress(building: Building) -> EgressFigures:
    """A hospital has no density, and its occupants are then typed."""
    typed, vestibule_area = building.typed, sum(vestibule.space.area for vestibule in building.vestibules)
    density, per_door = (
        typed_or(typed.occupant_density, building.use.density),
        typed_or(typed.area_per_door, AREA_PER_DOOR),
    )
    return EgressFigures(
        door_unit_width=DOOR_UNIT,
        area_per_door=AREA_PER_DOOR,
        occupant_density=building.use.density,
        walking_speed=building.use.speed,
        flow_coefficient=USUAL_FLOW_COEFFICIENT,
        occupants_fire_room=density * building.fire_room.area,
        occupants_other=density * building.other_area,
        room_door_total_width=building.room_door.leaf_width * building.room_door.leaves,
        other_door_total_width=typed_or(typed.door_unit_width, DOOR_UNIT) * building.other_area / per_door,
        vestibule_door_total_width=sum(vestibule.door.width for vestibule in building.vestibules),
        stair_door_total_width=sum(stair.door.width for stair in building.stairs),
        walk_fire_room=min(room_walk(building), LONGEST_ROOM_WALK),
        walk_other=min(2 * math.sqrt(per_door), LONGEST_ROOM_WALK),
        walk_corridor=min(corridor_walk(building), LONGEST_CORRIDOR_WALK),
        walk_vestibule=vestibule_area / _STAIR_WIDTH / 2,
        vestibule_capacity=vestibule_area / _AREA_PER_PERSON,
    )


def routes_of(building: Building) -> BuildingRoutes:
    typed, auto = building.typed, automatic_egress(building)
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
    # A typed total of the stair doors is shared between the stairs in proportion to their own widths.
    stair_doors = sum(stair.door.width for stair in building.stairs)
    scale = typed_or(typed.stair_door_total_width, stair_doors) / stair_doors
    behind = scale * sum(stair.door.width for stair in building.stairs if stair.vestibule)
    return BuildingRoutes(
        fire_room,
        building.other_rooms or ((estimate,) if building.other_area > 0 else ()),
        speed=typed_or(typed.walking_speed, auto.walking_speed),
        flow=typed_or(typed.flow_coefficient, auto.flow_coefficient),
        vestibule_door=typed_or(typed.vestibule_door_total_width, auto.vestibule_door_total_width) if behind else 0.0,
        stair_door=behind,
        direct_door=scale * sum(stair.door.width for stair in building.stairs if not stair.vestibule),
        vestibule_walk=typed_or(typed.walk_vestibule, auto.walk_vestibule),
        capacity=typed_or(typed.vestibule_capacity, auto.vestibule_capacity),
    )
