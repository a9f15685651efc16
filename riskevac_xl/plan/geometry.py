"""From the tables of rooms, openings and fans to a plan, with the checks between them."""

import math
from collections.abc import Iterator

from ..errors import Notice, Problem
from ..inputs.common import KRC
from ..inputs.form import cell_problem
from ..inputs.parse import name_key
from ..inputs.rules import at_most, below, column_refers, field_refers, is_among, names_in, row_numbers, unique_names
from ..inputs.values import Values
from ..smoke.engine import SEALED
from ..smoke.fire import NO_OPENING, QMax, q_max_cautions, unsprinklered_q_max
from ..smoke.model import OUTSIDE, Fan, Fire, Opening, Plan, Room, When
from ..text import Text, join
from .tables import FANS, OPENINGS, OUTSIDE_NAMES, ROOMS


def room_numbers(v: Values) -> dict[str, int]:
    return row_numbers(v.rows(ROOMS.name)) | dict.fromkeys(map(name_key, OUTSIDE_NAMES), OUTSIDE)


def _opening_problems(row: Values, heights: dict[str, float | None]) -> Iterator[Problem]:
    sides = [name_key(row[side]) for side in ("from", "to") if row[side]]
    if len(sides) == 2 and sides[0] == sides[1]:
        yield cell_problem(OPENINGS, row, "to", Text("両側が同じ室です。", "both sides are the same room."))
    ceiling = min((heights.get(side) or math.inf for side in sides), default=math.inf)
    if row["top"] and row["top"] > ceiling:
        yield cell_problem(OPENINGS, row, "top", at_most("rooms.height", ceiling))
    if row["top"] and row["bottom"] is not None and row["bottom"] >= row["top"]:
        yield cell_problem(OPENINGS, row, "bottom", below("top", row["top"]))


def geometry_problems(v: Values) -> Iterator[Problem]:
    rooms = names_in(v, ROOMS)
    for table in (ROOMS, OPENINGS, FANS):
        yield from unique_names(v, table)
    for row in v.rows(ROOMS.name):
        if row["name"] and is_among(row["name"], OUTSIDE_NAMES):
            yield cell_problem(
                ROOMS, row, "name", Text("この名称は外部を表します。", "this name stands for the open air.")
            )
    yield from field_refers(v, "fire_room", rooms)
    yield from column_refers(v, OPENINGS, "from", rooms)
    yield from column_refers(v, OPENINGS, "to", rooms + OUTSIDE_NAMES)
    yield from column_refers(v, FANS, "room", rooms)
    yield from column_refers(v, FANS, "trigger", rooms)
    heights = {name_key(row["name"]): row["height"] for row in v.rows(ROOMS.name) if row["name"]}
    for row in v.rows(OPENINGS.name):
        yield from _opening_problems(row, heights)


def _q_max(rooms: tuple[Room, ...], openings: tuple[Opening, ...], burning: int) -> QMax:
    windows, doors = (
        [(o.width, o.top - o.bottom) for o in openings if burning in (o.a, o.b) and o.is_window == is_window]
        for is_window in (True, False)
    )
    return unsprinklered_q_max(rooms[burning].height, windows, doors)


def build_plan(v: Values, fire_room: str, curve: tuple[tuple[float, float], ...] = ()) -> Plan:
    number, krc = room_numbers(v), v.typed_or("ceiling_krc", KRC[v["ceiling_finish"]])
    rooms = tuple(
        Room(r["name"], r["area"], r["height"], r.typed_or("air_temp", v["air_temp"]), krc) for r in v.rows(ROOMS.name)
    )
    openings = tuple(
        Opening(
            r["name"],
            number[name_key(r["from"])],
            number[name_key(r["to"])],
            r["width"],
            r["bottom"],
            r["top"],
            int(r.typed_or("leaves", 1)),
            When(r.typed_or("close_time", math.inf)),
            r["break_temp"],
        )
        for r in v.rows(OPENINGS.name)
    )
    fans = tuple(
        Fan(
            r["name"],
            number[name_key(r["room"])],
            r["flow"],
            r["job"] == "exhaust",
            When(r.typed_or("delay", 0), number[name_key(r["trigger"])] if r["trigger"] else None),
            v["fan_ramp_time"],
        )
        for r in v.rows(FANS.name)
    )
    burning = number[name_key(fire_room)]
    automatic = math.inf if curve else _q_max(rooms, openings, burning).value
    fire = Fire(burning, 0.0 if curve else v["alpha"], v.typed_or("q_max", automatic), curve, v["hrr_per_area"])
    return Plan(rooms, openings, fans, fire, v.typed_or("air_temp_outside", v["air_temp"]), v["limit_height"])


def unsolvable(v: Values, plan: Plan) -> Iterator[Problem]:
    """What the smoke engine would refuse, with its cell."""
    sealed = plan.sealed_fans()
    for row, fan in zip(v.rows(FANS.name), plan.fans, strict=True):
        if fan in sealed:
            yield cell_problem(FANS, row, "flow", f"{fan.name}: " + SEALED)
    if plan.fire.q_max == 0:
        yield Problem("q_max", NO_OPENING)


def plan_warnings(v: Values, plan: Plan) -> Iterator[Notice]:
    fire = plan.fire
    if not fire.curve:
        yield from q_max_cautions(_q_max(plan.rooms, plan.openings, fire.room), v["q_max"])
    elif (peak := max(q for _, q in fire.curve)) > fire.q_max:
        message = Text(
            f"発熱速度曲線の最大値 {peak:,.0f} kW を切り詰めています。",
            f"this cuts off the curve, which rises to {peak:,.0f} kW.",
        )
        yield Problem("q_max", message, fire.q_max)
    elif not peak:
        yield Problem(
            "hrr_curve", Text("発熱速度がすべて 0 で、火災がありません。", "every rate is 0, so there is no fire.")
        )
    reached = plan.joined_to(fire.room, (o for o in plan.openings if o.b != OUTSIDE))
    if apart := [room.name for number, room in enumerate(plan.rooms) if number not in reached]:
        message = Text(
            "火災室から通じる開口がなく、煙が入らない室: ",
            "no opening leads from the fire room, so no smoke can reach: ",
        )
        yield Problem(OPENINGS.name, message + join(apart[:20]))
