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

from .inputs import VENTS, ZONES
from .layout import Sized, separate
from .reader import EXCLUDED_USES, LOW_RISK_FINISHES, finish_of, read_route_b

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
    if not (v["verify_route_b"] and v["use"]):
        return
    if v["use"] in EXCLUDED_USES:
        yield Problem("use", _EXCLUDED, v["use"])
    yield from (problem for row in v.rows(ROOMS.name) for problem in _room_problems(v, row))
    for row in v.rows(OPENINGS.name):
        yield from [cell_problem(OPENINGS, row, "fire_class", _NO_DOOR)] * bool(
            row["fire_class"] and row["type"] in ("open", "vent")
        )
    for table in (VENTS, ZONES):
        yield from unique_names(v, table)
        yield from column_refers(v, table, "room", names_in(v, ROOMS))
    for row in v.rows(VENTS.name):
        yield from required(VENTS, row, "rate", _FOR_B) if row["type"] in ("fan", "push") else ()


def _vent_problems(v: Values) -> Iterator[Problem]:
    rooms = {name_key(row["name"]): row for row in v.rows(ROOMS.name)}
    tops = {key: row.typed_or("height_top", row["height"]) for key, row in rooms.items()}
    zones: dict[str, dict[str, Values]] = {key: {} for key in rooms}
    for row in v.rows(ZONES.name):
        zones[room := name_key(row["room"])][name_key(row["name"])] = row
        for column, limit, value in (
            ("height_top", "rooms.height_top", tops[room]),
            ("curtain_lowest", "curtain_bottom", row["curtain_bottom"]),
        ):
            yield from [cell_problem(ZONES, row, column, at_most(limit, value))] * ((row[column] or 0) > value)
    for room, own in zones.items():
        if own and not math.isclose(
            total := sum(row["area"] for row in own.values()), rooms[room]["area"], rel_tol=0.02
        ):
            message = Text(
                f"この室の区画の合計 {total:g} m² が、室の面積と合いません。",
                f"this room's zones sum to {total:g} m², which is not its area.",
            )
            yield cell_problem(ZONES, list(own.values())[-1], "area", message)
    for row in v.rows(VENTS.name):
        own = zones[room := name_key(row["room"])]
        if (zone := own.get(name_key(row.text("zone")))) is None and (own or row["zone"]):
            yield cell_problem(
                VENTS,
                row,
                "zone",
                Text("この室の防煙区画を指定してください。", "this must be one of its room's zones."),
            )
        top = zone.typed_or("height_top", tops[room]) if zone else tops[room]
        for column, limit, value in (("top", "height_top", top), ("bottom", "top", row["top"])):
            yield from [cell_problem(VENTS, row, column, at_most(limit, value))] * (row[column] > value)


def _loop(v: Values, sized: Sized) -> Iterator[Problem]:
    plan, layout = sized
    try:
        graphlib.TopologicalSorter(
            {room: [plan.openings[n].a for n in layout.entries[room]] for room in layout.rooms}
        ).prepare()
    except graphlib.CycleError as error:
        rooms = error.args[1]
        name = next(o.name for o in plan.openings if o.is_exit and (o.a, o.b) == tuple(rooms[:2]))
        row = next(row for row in v.rows(OPENINGS.name) if row["name"] == name)
        yield cell_problem(OPENINGS, row, "to", _LOOP + " → ".join(plan.spaces[room].name for room in rooms[:12]))


def _route_problems(v: Values, sized: Sized) -> Iterator[Problem]:
    (plan, layout), rows = sized, in_order(v, ROOMS.name)
    with_way = {room for exit in layout.floor_exits for room in layout.behind(plan.openings[exit].a)}
    onward, taken = layout.onward(layout.floor_exits), {leg.exit for leg in plan.legs}
    for number in layout.rooms:
        needs_way = (room := sized.room(number)).is_habitable or room.people
        if number not in with_way and (needs_way or layout.entries[number]):
            yield cell_problem(ROOMS, rows[number], "name", _NO_WAY)
        elif needs_way and not any(layout.starts([number])):
            yield cell_problem(ROOMS, rows[number], "walk", _NO_START)
        walked = {leg.origin for leg in plan.legs if leg.room == number} if layout.entries[number] else set()
        if lost := [
            plan.openings[n].name for n in layout.entries[number] if n in taken and n not in onward and n not in walked
        ]:
            message = Text(
                "ルート B には、次の扉からこの室の出口までの距離が必要です。歩行距離の表か、"
                "このセルに入力してください: ",
                "Route B needs the walk from these doors to an exit of this room, in the walks or in this cell: ",
            )
            yield cell_problem(ROOMS, rows[number], "walk", message + ", ".join(lost[:12]))


def plan_problems(v: Values, floor: Floor) -> Iterator[Problem]:
    yield from _vent_problems(v)
    sized = separate(read_route_b(v, floor))
    yield from list(_loop(v, sized)) or _route_problems(v, sized)
