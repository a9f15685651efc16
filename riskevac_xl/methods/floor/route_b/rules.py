"""What a floor must have before it can go through Route B. Each fault names its cell."""

import graphlib
import math
from collections.abc import Iterator

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.inputs.form import cell_problem
from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.rules import at_most, column_refers, names_in, required, unique_names
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.methods.floor.model import Floor
from riskevac_xl.methods.floor.reader import in_order, use_of
from riskevac_xl.methods.floor.tables import OPENINGS, ROOMS

from .doorless import separate
from .inputs import VENTS, ZONES
from .layout import Sized
from .reader import finish_of, read_route_b
from .uses import EXCLUDED_USES, LOW_RISK_FINISHES

_ZONE_AREA_TOLERANCE = 0.02  # how far a room's zones may sum from its area, as a share
_MOST_NAMED = 12  # rooms or doors in one message
_FOR_B = Text("ルート B に必要", "Route B needs it")
_EXCLUDED = Text(
    "ルート B1 は病院、診療所、児童福祉施設等には使えません (歩行速度と避難開始時間の規定がありません)。",
    "Route B1 cannot be used for a hospital, a clinic or a welfare facility: it gives them no speed or start time.",
)
_LOW_RISK_FINISH = Text(
    "火災のおそれの少ない室の内装は、準不燃以上です。",
    "a low-risk room is finished in quasi non-combustible or better.",
)
_NO_DOOR = Text("扉のない開口は防火設備になりません。", "an opening with no door has no fire class.")
_LOOP = Text(
    "ルート B では、出口が輪になってはいけません。向き (室 → 避難先) を直すか、1 "
    "つを「出口とする」無しにしてください: ",
    "for Route B, exits must not form a loop. Turn one towards safety, or say that it is no exit: ",
)
_NO_WAY = Text(
    "ルート B では、出口の向き (室 → 避難先) をたどって階段か屋外に至る必要があります。",
    "for Route B, no way out follows the exits' direction, from → to, to a stair or the outside.",
)
_NO_START = Text(
    "ルート B には起点が必要です。歩行距離の表に、起点から各出口への行を入力してください。出口が 1 つなら、"
    "このセルでも構いません。",
    "Route B needs a starting point. In the walks, give its length to each exit. With only one exit, this cell will "
    "do.",
)
_NO_WALK_ON = Text(
    "ルート B には、次の扉からこの室の出口までの距離が必要です。歩行距離の表か、このセルに入力してください: ",
    "Route B needs the walk from these doors to an exit of this room, in the walks or in this cell: ",
)
_NOT_ITS_ZONE = Text("この室の防煙区画を指定してください。", "this must be one of its room's zones.")


def _at_least(name: str, value: float) -> Text:
    return Text(f"{name} ({value:g}) 以上にしてください。", f"must be at least {name} ({value:g}).")


def _room_problems(v: Values, row: Values) -> Iterator[Problem]:
    use = use_of(v, row)
    if row["use"] in EXCLUDED_USES:
        yield cell_problem(ROOMS, row, "use", _EXCLUDED)
    if use.role == "stair":
        for column in ("width", "exit_width"):
            yield from required(ROOMS, row, column, _FOR_B)
        return
    if not finish_of(v, row):
        yield from required(ROOMS, row, "finish", _FOR_B)
    elif row["low_risk"] and finish_of(v, row) not in LOW_RISK_FINISHES:
        yield cell_problem(ROOMS, row, "low_risk", _LOW_RISK_FINISH)
    if row["habitable"] and not use.density:
        yield from required(ROOMS, row, "occupants", _FOR_B)
    for column in ("height_low", "height_top"):
        if row[column] is not None and row["height"] and row[column] < row["height"]:
            yield cell_problem(ROOMS, row, column, _at_least("height", row["height"]))


def cell_problems(v: Values) -> Iterator[Problem]:
    """What is missing or wrong in the cells themselves, if Route B is asked for."""
    if not (v["verify_route_b"] and v["use"]):
        return
    if v["use"] in EXCLUDED_USES:
        yield Problem("use", _EXCLUDED, v["use"])
    for row in v.rows(ROOMS.name):
        yield from _room_problems(v, row)
    for row in v.rows(OPENINGS.name):
        if row["fire_class"] and row["type"] in ("open", "vent"):
            yield cell_problem(OPENINGS, row, "fire_class", _NO_DOOR)
    for table in (VENTS, ZONES):
        yield from unique_names(v, table)
        yield from column_refers(v, table, "room", names_in(v, ROOMS))
    for row in v.rows(VENTS.name):
        if row["type"] in ("fan", "push"):
            yield from required(VENTS, row, "rate", _FOR_B)


def _top_of(room: Values) -> float:
    """H_top."""
    return room.typed_or("height_top", room["height"])


def _zone_height_problems(zone: Values, room: Values) -> Iterator[Problem]:
    if zone.typed_or("height_top", 0) > _top_of(room):
        yield cell_problem(ZONES, zone, "height_top", at_most("rooms.height_top", _top_of(room)))
    if zone.typed_or("curtain_lowest", 0) > zone["curtain_bottom"]:
        yield cell_problem(ZONES, zone, "curtain_lowest", at_most("curtain_bottom", zone["curtain_bottom"]))


def _zone_area_problems(zones: list[Values], room: Values) -> Iterator[Problem]:
    """A room that has zones is made up of them."""
    total = sum(zone["area"] for zone in zones)
    if zones and not math.isclose(total, room["area"], rel_tol=_ZONE_AREA_TOLERANCE):
        message = Text(
            f"この室の区画の合計 {total:g} m² が、室の面積と合いません。",
            f"this room's zones sum to {total:g} m², which is not its area.",
        )
        yield cell_problem(ZONES, zones[-1], "area", message)


def _vent_problems(vent: Values, room: Values, zones: dict[str, Values]) -> Iterator[Problem]:
    """A vent lies in one of its room's `zones`, if there are any, and under the ceiling."""
    zone = zones.get(name_key(vent.text("zone")))
    if zone is None and (zones or vent["zone"]):
        yield cell_problem(VENTS, vent, "zone", _NOT_ITS_ZONE)
    ceiling = zone.typed_or("height_top", _top_of(room)) if zone else _top_of(room)
    if vent["top"] > ceiling:
        yield cell_problem(VENTS, vent, "top", at_most("height_top", ceiling))
    if vent["bottom"] > vent["top"]:
        yield cell_problem(VENTS, vent, "bottom", at_most("top", vent["top"]))


def _zone_and_vent_problems(v: Values) -> Iterator[Problem]:
    rooms = {name_key(row["name"]): row for row in v.rows(ROOMS.name)}
    zones_of: dict[str, dict[str, Values]] = {key: {} for key in rooms}
    for zone in v.rows(ZONES.name):
        key = name_key(zone["room"])
        zones_of[key][name_key(zone["name"])] = zone
        yield from _zone_height_problems(zone, rooms[key])
    for key, zones in zones_of.items():
        yield from _zone_area_problems(list(zones.values()), rooms[key])
    for vent in v.rows(VENTS.name):
        key = name_key(vent["room"])
        yield from _vent_problems(vent, rooms[key], zones_of[key])


def _loop_of_exits(sized: Sized) -> list[int]:
    """Rooms whose exits lead round in a loop, from one of them back to it; empty if there is no loop."""
    layout = sized.layout
    feeders = {room: [entry.a for entry in sized.openings(layout.entries[room])] for room in layout.rooms}
    try:
        graphlib.TopologicalSorter(feeders).prepare()
    except graphlib.CycleError as error:
        return list(error.args[1])
    return []


def _loop_problem(v: Values, sized: Sized, loop: list[int]) -> Problem:
    """The fault of a loop, at its first exit."""
    plan = sized.plan
    first = next(each for each in plan.openings if each.is_exit and [each.a, each.b] == loop[:2])
    row = next(row for row in v.rows(OPENINGS.name) if row["name"] == first.name)
    names = [plan.spaces[room].name for room in loop[:_MOST_NAMED]]
    return cell_problem(OPENINGS, row, "to", _LOOP + " → ".join(names))


def _doors_with_no_walk_on(sized: Sized) -> set[int]:
    """The exits at which a leg ends and none begins."""
    legs = sized.plan.legs
    reached = {leg.exit for leg in legs}
    left = {leg.origin for leg in legs if isinstance(leg.origin, int)}
    return reached - left


def _route_problems(v: Values, sized: Sized) -> Iterator[Problem]:
    """A room in which people start or pass needs a way out, and a walk from each place where they start or enter."""
    plan, layout = sized
    rows = in_order(v, ROOMS.name)
    with_way_out = {room for last in layout.with_floor_exit for room in layout.behind(last)}
    with_no_walk_on = _doors_with_no_walk_on(sized)
    for number in layout.rooms:
        room = sized.room(number)
        people_start_here = room.is_habitable or room.people > 0
        people_pass_through = bool(layout.entries[number])
        if number not in with_way_out and (people_start_here or people_pass_through):
            yield cell_problem(ROOMS, rows[number], "name", _NO_WAY)
        elif people_start_here and not layout.legs.starting_points([number]):
            yield cell_problem(ROOMS, rows[number], "walk", _NO_START)
        if doors := [plan.openings[entry].name for entry in layout.entries[number] if entry in with_no_walk_on]:
            yield cell_problem(ROOMS, rows[number], "walk", _NO_WALK_ON + ", ".join(doors[:_MOST_NAMED]))


def plan_problems(v: Values, floor: Floor) -> Iterator[Problem]:
    """What is wrong between the rows of a floor whose cells are each good."""
    yield from _zone_and_vent_problems(v)
    sized = separate(read_route_b(v, floor))
    if loop := _loop_of_exits(sized):
        yield _loop_problem(v, sized, loop)
    else:
        yield from _route_problems(v, sized)
