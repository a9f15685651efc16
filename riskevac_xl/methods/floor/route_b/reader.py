"""A floor as Route B takes it."""

import math
from collections import defaultdict
from typing import cast

from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.engines.smoke.model import OUTSIDE
from riskevac_xl.methods.floor.model import Floor, FloorOpening, Space
from riskevac_xl.methods.floor.reader import automatic_speed, in_order

from . import uses
from .legs import read_legs
from .model import Reading, RouteBOpening, RouteBPlan, RouteBRoom, RouteBStair, Switches, Vent, VentType, Zone

_SLOW_USES_SPEED = 1.0  # m/s: the simulation's speed is above this only in an office or school


def finish_of(v: Values, row: Values) -> str:
    """A room's own finish, or else the one given for all; empty if there is neither."""
    return row.text("finish") or v.text("route_b_finish")


def is_usually_habitable(space: Space) -> bool:
    """Whether it is a 居室 if that is blank: a room that has people, or whose use may have (assumed)."""
    return space.role == "room" and (space.people > 0 or space.use.density != 0)


def is_habitable(space: Space, row: Values) -> bool:
    return is_usually_habitable(space) if row["habitable"] is None else row.flag("habitable")


def is_usually_a_fire_room(space: Space, row: Values, finish: str) -> bool:
    """Every room is a fire room (火災室) but the low-risk ones.

    A room is not low-risk if it is habitable, or if the simulation is told that it can burn.
    """
    if row["can_burn"] or is_habitable(space, row):
        return True
    return not uses.is_low_risk(space.use.choice.key, finish)


def _is_fire_room(space: Space, row: Values, finish: str) -> bool:
    return is_usually_a_fire_room(space, row, finish) if row["low_risk"] is None else not row.flag("low_risk")


def _start_area(space: Space, row: Values) -> float:
    """What a room adds to the start area of a room check. Only one that is not habitable can be typed out of it."""
    is_left_out = row["in_start_area"] is False and not is_habitable(space, row)
    return 0.0 if is_left_out else space.area


def _holds(space: Space, row: Values) -> float:
    """C: that of this space alone, unless typed."""
    return row.typed_or("holds", uses.holds(space.use.choice.key, space.area))


def _vent(row: Values) -> Vent:
    return Vent(
        name=row.text("name"),
        zone=name_key(row.text("zone")),
        group=name_key(row.text("group")),
        type=cast(VentType, row.text("type")),
        area=row.number("area"),
        bottom=row.number("bottom"),
        top=row.number("top"),
        rate=row.typed_or("rate", 0.0),
    )


def _zone(row: Values, room_top: float) -> Zone:
    edge = row.number("curtain_bottom")
    return Zone(
        name=name_key(row.text("name")),
        area=row.number("area"),
        top=row.typed_or("height_top", room_top),
        highest_edge=edge,
        lowest_edge=row.typed_or("curtain_lowest", edge),
    )


def _stair(space: Space, row: Values) -> RouteBStair:
    neck = min(space.width or 0.0, row.typed_or("exit_width", 0.0))
    return RouteBStair(
        name=space.name, area=space.area, holds=_holds(space, row), neck=neck, is_holds_typed=row["holds"] is not None
    )


def _room(v: Values, space: Space, row: Values, vents: list[Values], zones: list[Values]) -> RouteBRoom:
    finish = finish_of(v, row)
    top = row.typed_or("height_top", space.height)
    return RouteBRoom(
        name=space.name,
        area=space.area,
        start_area=_start_area(space, row),
        people=space.people,
        holds=_holds(space, row),
        is_habitable=is_habitable(space, row),
        burns=_is_fire_room(space, row, finish),
        fire_load=row.typed_or("fire_load", uses.fire_load(space.use.choice.key, v.text("use"))),
        finish=finish,
        height=space.height,
        low_height=row.typed_or("height_low", space.height),
        top_height=top,
        inlet=row.typed_or("inlet_area", 0.0),
        vents=tuple(_vent(vent) for vent in vents),
        zones=tuple(_zone(zone, top) for zone in zones),
        is_fire_load_typed=row["fire_load"] is not None,
        is_holds_typed=row["holds"] is not None,
    )


def _rows_by_room(v: Values, table: str) -> dict[str, list[Values]]:
    found = defaultdict(list)
    for row in in_order(v, table):
        found[name_key(row.text("room"))].append(row)
    return found


def _spaces(v: Values, floor: Floor) -> tuple[RouteBRoom | RouteBStair, ...]:
    vents = _rows_by_room(v, "vents")
    zones = _rows_by_room(v, "zones")
    found: list[RouteBRoom | RouteBStair] = []
    for space, row in zip(floor.spaces, in_order(v, "rooms"), strict=True):
        if space.role == "stair":
            found.append(_stair(space, row))
        else:
            key = name_key(space.name)
            found.append(_room(v, space, row, vents[key], zones[key]))
    return tuple(found)


def _opening(floor: Floor, opening: FloorOpening, row: Values) -> RouteBOpening:
    leaves_a_room = opening.a != OUTSIDE and floor.spaces[opening.a].role != "stair"
    joined = [floor.spaces[side] for side in (opening.a, opening.b) if side != OUTSIDE]
    return RouteBOpening(
        name=opening.name,
        a=opening.a,
        b=opening.b,
        width=opening.width,
        top=opening.top,
        area=row.typed_or("smoke_area", opening.width * (opening.top - opening.bottom)),
        fire_class=int(row.typed_or("fire_class", 0)),
        closes=opening.type == "closing_door",
        is_exit=opening.is_passable and leaves_a_room,
        is_doorless=opening.type == "open",
        load=row.number_or_none("load"),
        widest=min(space.width or math.inf for space in joined),
    )


def _is_outside_window(opening: FloorOpening) -> bool:
    """Whether it is a window, or one of the simulation's vents, to the outside. Those are left out (assumed)."""
    return opening.type in ("window", "vent") and OUTSIDE in (opening.a, opening.b)


def _openings(v: Values, floor: Floor) -> dict[int, RouteBOpening]:
    """The openings that count, each by its number on the floor."""
    found = {}
    for number, (opening, row) in enumerate(zip(floor.openings, in_order(v, "openings"), strict=True)):
        if not _is_outside_window(opening):
            found[number] = _opening(floor, opening, row)
    return found


def _switches(v: Values) -> Switches:
    doorless = v.text("route_b_doorless")
    return Switches(
        continues_past_own_exit=v["route_b_path"] == "next",
        height_by_next_room=v["route_b_height"] == "next",
        is_strict=v["route_b_comparison"] == "strict",
        readings=("separate", "merged") if doorless in ("", "both") else (cast(Reading, doorless),),
    )


def read_route_b(v: Values, floor: Floor) -> RouteBPlan:
    """The plan of a floor. One slow use on it sets the speed of all, and one where people sleep the start (assumed)."""
    openings = _openings(v, floor)
    speeds = uses.speeds(is_office_or_school=automatic_speed(v) > _SLOW_USES_SPEED)
    room_uses = [space.use.choice.key for space in floor.spaces]
    return RouteBPlan(
        spaces=_spaces(v, floor),
        openings=tuple(openings.values()),
        legs=read_legs(floor, openings, speeds),
        delay=uses.start_delay([v.text("use"), *room_uses]),
        switches=_switches(v),
    )
