"""A floor as the statutory check takes it."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import cast

from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.engines.smoke.model import OUTSIDE
from riskevac_xl.methods.floor.model import Floor, FloorOpening, Space
from riskevac_xl.methods.floor.reader import automatic_speed, in_order
from riskevac_xl.methods.floor.starting import ASLEEP
from riskevac_xl.methods.floor.ways.walks import joined_walks

from . import model as b

LOW_RISK_USES = ("machine_room", "inert_storage", "corridor", "vestibule", "toilet")
LOW_RISK_FINISHES = ("non_combustible", "quasi_non_combustible")
EXCLUDED_USES = ("hospital", "clinic", "welfare")
_AREA_PER_PERSON = {"vestibule": 0.2, "balcony": 0.2, "stair": 0.25}
_FAST, _SLOW = {"up": 35.0, "down": 47.0, "level": 78.0}, {"up": 27.0, "down": 36.0, "level": 60.0}
_SEATING = 30.0
_REVERSED = {"up": "down", "down": "up"}
# MJ/m², from Notification 510. A building's use stands for its main room. Any load up to 170 gives the same α.
_FIRE_LOADS = {
    2000: "storage",
    960: "furniture_sales",
    720: "dwelling apartment detached_house",
    560: "office",
    480: "sales store mall dining restaurant assembly theatre",
    400: "classroom school fixed_seats",
    240: "bedroom hotel light_dining stage exhibition museum parking_bay",
    160: "meeting machine_room",
    80: "arena balcony lobby",
    32: "parking_lane corridor vestibule stair toilet inert_storage",
}
FIRE_LOADS = {use: float(load) for load, uses in _FIRE_LOADS.items() for use in uses.split()}


def finish_of(v: Values, row: Values) -> str:
    return row.text("finish") or v.text("route_b_finish")


def is_habitable(space: Space, row: Values) -> bool:
    usual = space.role == "room" and (space.people > 0 or space.use.density != 0)
    return usual if row["habitable"] is None else row.flag("habitable")


def _vent(row: Values) -> b.Vent:
    return b.Vent(
        name=row.text("name"),
        zone=name_key(row.text("zone")),
        group=name_key(row.text("group")),
        type=cast(b.VentType, row.text("type")),
        area=row.number("area"),
        bottom=row.number("bottom"),
        top=row.number("top"),
        rate=row.typed_or("rate", 0.0),
    )


def _zone(row: Values, top: float) -> b.Zone:
    edge = row.number("curtain_bottom")
    return b.Zone(
        name=name_key(row.text("name")),
        area=row.number("area"),
        top=row.typed_or("height_top", top),
        highest_edge=edge,
        lowest_edge=row.typed_or("curtain_lowest", edge),
    )


def _space(v: Values, space: Space, row: Values, own: dict[str, list[Values]]) -> b.RouteBRoom | b.RouteBStair:
    use, finish, top = space.use.choice.key, finish_of(v, row), row.typed_or("height_top", space.height)
    holds = row.typed_or("holds", space.area / _AREA_PER_PERSON.get(use, 0.3))
    if space.role == "stair":
        return b.RouteBStair(
            name=space.name, area=space.area, holds=holds, neck=min(space.width or 0.0, row.typed_or("exit_width", 0.0))
        )
    is_usually_low = (
        use in LOW_RISK_USES and finish in LOW_RISK_FINISHES and not row["can_burn"] and not is_habitable(space, row)
    )
    usual_load = 160.0 if use == "lobby" and v["use"] in ("theatre", "store") else FIRE_LOADS[use]
    return b.RouteBRoom(
        name=space.name,
        area=space.area,
        start_area=0.0 if row["in_start_area"] is False else space.area,
        people=space.people,
        holds=holds,
        is_habitable=is_habitable(space, row),
        burns=not (is_usually_low if row["low_risk"] is None else row.flag("low_risk")),
        fire_load=row.typed_or("fire_load", usual_load),
        finish=finish,
        height=space.height,
        low_height=row.typed_or("height_low", space.height),
        top_height=top,
        inlet=row.typed_or("inlet_area", 0.0),
        vents=tuple(map(_vent, own["vents"])),
        zones=tuple(_zone(zone, top) for zone in own["zones"]),
    )


def _opening(floor: Floor, opening: FloorOpening, row: Values) -> b.RouteBOpening:
    from_a_room = opening.a != OUTSIDE and floor.spaces[opening.a].role != "stair"
    return b.RouteBOpening(
        name=opening.name,
        a=opening.a,
        b=opening.b,
        width=opening.width,
        top=opening.top,
        area=row.typed_or("smoke_area", opening.width * (opening.top - opening.bottom)),
        fire_class=int(row.typed_or("fire_class", 0)),
        closes=opening.type == "closing_door",
        is_exit=opening.is_passable and from_a_room,
        is_doorless=opening.type == "open",
        load=row.number_or_none("load"),
        widest=min(floor.spaces[side].width or math.inf for side in (opening.a, opening.b) if side != OUTSIDE),
    )


def _legs(floor: Floor, openings: dict[int, b.RouteBOpening], speeds: dict[str, float]) -> Iterator[b.Leg]:
    """A room's typed walk stands in where it cannot be too short: for those who pass, and with only one exit."""
    numbers, found = {old: new for new, old in enumerate(openings)}, dict[tuple[int, int | str, int], b.Leg]()
    for (room, origin, end), walks in joined_walks(floor).items():
        for one, other in ((origin, end), (end, origin)) if isinstance(origin, int) else ((origin, end),):
            exit, entry = (
                openings.get(other) if isinstance(other, int) else None,
                openings.get(one) if isinstance(one, int) else None,
            )
            if (
                exit
                and exit.is_exit
                and exit.a == room
                and (isinstance(one, str) or (entry and entry.is_exit and entry.b == room))
            ):
                kinds = (w.kind if w.opening == other else _REVERSED.get(w.kind, w.kind) for w in walks)
                parts = tuple((w.square_length, speeds[kind]) for w, kind in zip(walks, kinds, strict=True))
                start = one if isinstance(one, str) else numbers[one]
                found[room, start, numbers[int(other)]] = b.Leg(room, start, numbers[int(other)], parts)
    yield from found.values()
    measured = {(room, "" if isinstance(origin, str) else origin) for room, origin, _ in found}
    exits, entries = defaultdict(list), defaultdict(list)
    for number, opening in ((numbers[old], each) for old, each in openings.items() if each.is_exit):
        exits[opening.a].append(number)
        entries[opening.b].append(number)
    for room, space in enumerate(floor.spaces):
        origins: list[int | str] = [*entries[room], *[""] * (len(exits[room]) == 1)]
        for origin in (origin for origin in origins if (room, origin) not in measured):
            if space.walk is not None:
                parts = ((space.walk, speeds["level"]),)
                yield from (b.Leg(room, "walk" if origin == "" else origin, exit, parts) for exit in exits[room])


def read_route_b(v: Values, floor: Floor) -> b.RouteBPlan:
    """Outside windows are left out (assumed)."""
    own: dict[str, dict[str, list[Values]]] = defaultdict(lambda: defaultdict(list))
    for table in ("vents", "zones"):
        for row in in_order(v, table):
            own[name_key(row.text("room"))][table].append(row)
    rows = enumerate(zip(floor.openings, in_order(v, "openings"), strict=True))
    openings = {
        n: _opening(floor, o, row)
        for n, (o, row) in rows
        if OUTSIDE not in (o.a, o.b) or o.type not in ("window", "vent")
    }
    speeds = (_FAST if automatic_speed(v) > 1 else _SLOW) | {"seating": _SEATING}
    doorless = v.text("route_b_doorless")
    return b.RouteBPlan(
        spaces=tuple(
            _space(v, space, row, own[name_key(space.name)])
            for space, row in zip(floor.spaces, in_order(v, "rooms"), strict=True)
        ),
        openings=tuple(openings.values()),
        legs=tuple(_legs(floor, openings, speeds)),
        delay=5.0 if {v.text("use"), *(space.use.choice.key for space in floor.spaces)} & {*ASLEEP} else 3.0,
        switches=b.Switches(
            v["route_b_path"] == "next",
            v["route_b_height"] == "next",
            v["route_b_comparison"] == "strict",
            ("separate", "merged") if doorless in ("", "both") else (cast(b.Reading, doorless),),
        ),
    )
