"""The automatic values of the egress calculation, and the routes that they and the typed values give."""

import math

from ..inputs.values import Values
from .egress import Group, Routes
from .inputs import OTHER_ROOMS, STAIRS
from .uses import USES

FLOW_COEFFICIENT = 1.5  # persons/m/s
AREA_PER_DOOR, DOOR_UNIT = 190.0, 0.8
LONGEST_ROOM_WALK, LONGEST_CORRIDOR_WALK = 30.0, 40.0
_AREA_PER_PERSON, _STAIR_WIDTH = 0.2, 2.5


def has_vestibule(v: Values, stair: int) -> bool:
    return bool(v[f"stair{stair}_door_width"] and v[f"vestibule{stair}_area"])


def automatic_egress(v: Values) -> dict[str, float]:
    """The automatic value of each override. A hospital has no density, and its occupants are then typed."""
    use, other_area = USES[v["use"]], v["total_room_area"] - v["fire_room_area"]
    density = v.typed_or("occupant_density", use.density or math.nan)
    vestibules = [n for n in STAIRS if has_vestibule(v, n)]
    vestibule_area = sum(v[f"vestibule{n}_area"] for n in vestibules)
    per_door = v.typed_or("area_per_door", AREA_PER_DOOR)
    return {
        "door_unit_width": DOOR_UNIT,
        "area_per_door": AREA_PER_DOOR,
        "occupant_density": use.density or math.nan,
        "walking_speed": use.speed,
        "flow_coefficient": FLOW_COEFFICIENT,
        "occupants_fire_room": density * v["fire_room_area"],
        "occupants_other": density * other_area,
        "room_door_total_width": v["room_door_width"] * v["room_door_count"],
        "other_door_total_width": v.typed_or("door_unit_width", DOOR_UNIT) * other_area / per_door,
        "vestibule_door_total_width": sum(v[f"vestibule{n}_door_width"] for n in vestibules),
        "stair_door_total_width": sum(v[f"stair{n}_door_width"] for n in STAIRS),
        "walk_fire_room": min(1.5 * math.sqrt(v["fire_room_area"]), LONGEST_ROOM_WALK),
        "walk_other": min(2 * math.sqrt(per_door), LONGEST_ROOM_WALK),
        "walk_corridor": min(0.75 * v["corridor_area"] / v["corridor_width"], LONGEST_CORRIDOR_WALK),
        "walk_vestibule": vestibule_area / _STAIR_WIDTH / 2,
        "vestibule_capacity": vestibule_area / _AREA_PER_PERSON,
    }


def routes_of(v: Values) -> Routes:
    automatic = automatic_egress(v)
    used = {name: v.typed_or(name, value) for name, value in automatic.items()}
    others = [Group(r["occupants"], r["door_width"], r["walk"], r["corridor_walk"]) for r in v.rows(OTHER_ROOMS.name)]
    if not others and v["total_room_area"] > v["fire_room_area"]:
        others = [
            Group(used["occupants_other"], used["other_door_total_width"], used["walk_other"], used["walk_corridor"])
        ]
    # A typed total of the stair doors is shared between the stairs in proportion to their own widths.
    scale = used["stair_door_total_width"] / automatic["stair_door_total_width"]
    behind = scale * sum(v[f"stair{n}_door_width"] for n in STAIRS if has_vestibule(v, n))
    direct = scale * sum(v[f"stair{n}_door_width"] for n in STAIRS if not has_vestibule(v, n))
    return Routes(
        Group(
            used["occupants_fire_room"], used["room_door_total_width"], used["walk_fire_room"], used["walk_corridor"]
        ),
        tuple(others),
        speed=used["walking_speed"],
        flow=used["flow_coefficient"],
        vestibule_door=used["vestibule_door_total_width"] if behind else 0.0,
        stair_door=behind,
        direct_door=direct,
        vestibule_walk=used["walk_vestibule"],
        capacity=used["vestibule_capacity"],
    )
