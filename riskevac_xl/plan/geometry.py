"""From the tables of rooms, openings and fans to a plan, with the checks between them."""

import math
from collections.abc import Iterator

from ..errors import Problem
from ..inputs.common import KRC
from ..inputs.form import cell_problem
from ..inputs.parse import key_of
from ..inputs.rules import at_most, below, column_refers, field_refers, is_among, names_in, row_numbers, unique_names
from ..inputs.values import Values
from ..smoke.engine import SEALED
from ..smoke.fire import NO_OPENING, NO_WINDOW, ventilation_q_max
from ..smoke.model import OUTSIDE, Fan, Fire, Opening, Plan, Room, When
from ..text import Text
from .tables import FANS, OPENINGS, OUTSIDE_NAMES, ROOMS


def room_numbers(v: Values) -> dict[str, int]:
    return row_numbers(v.rows(ROOMS.name)) | dict.fromkeys(map(key_of, OUTSIDE_NAMES), OUTSIDE)


def _opening_problems(row: Values, heights: dict[str, float | None]) -> Iterator[Problem]:
    sides = [key_of(row[side]) for side in ("from", "to") if row[side]]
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
    heights = {key_of(row["name"]): row["height"] for row in v.rows(ROOMS.name) if row["name"]}
    for row in v.rows(OPENINGS.name):
        yield from _opening_problems(row, heights)


def _fire_openings(openings: tuple[Opening, ...], room: int) -> tuple[list[Opening], list[Opening]]:
    """The windows of a room, and its other openings."""
    own = [o for o in openings if room in (o.a, o.b)]
    return [o for o in own if o.is_window], [o for o in own if not o.is_window]


def build_plan(v: Values, fire_room: str, curve: tuple[tuple[float, float], ...] = ()) -> Plan:
    number, krc = room_numbers(v), v.typed_or("ceiling_krc", KRC[v["ceiling_finish"]])
    rooms = tuple(
        Room(r["name"], r["area"], r["height"], r.typed_or("air_temp", v["air_temp"]), krc) for r in v.rows(ROOMS.name)
    )
    openings = tuple(
        Opening(
            r["name"],
            number[key_of(r["from"])],
            number[key_of(r["to"])],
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
            number[key_of(r["room"])],
            r["flow"],
            r["job"] == "exhaust",
            When(r.typed_or("delay", 0), number[key_of(r["trigger"])] if r["trigger"] else None),
            v["fan_ramp_time"],
        )
        for r in v.rows(FANS.name)
    )
    burning = number[key_of(fire_room)]
    windows, doors = _fire_openings(openings, burning)
    automatic = math.inf if curve else sum(ventilation_q_max(o.width, o.top - o.bottom) for o in windows or doors)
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


def plan_warnings(v: Values, plan: Plan) -> list[Text]:
    guessed = not (plan.fire.curve or v["q_max"] or _fire_openings(plan.openings, plan.fire.room)[0])
    return [NO_WINDOW] if guessed else []
