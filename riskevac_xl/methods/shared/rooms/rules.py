"""Checks between the tables of rooms, openings and fans."""

import math
from collections.abc import Iterator

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.inputs.fields import Table
from riskevac_xl.core.inputs.form import cell_problem
from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.rules import at_most, below, column_refers, field_refers, is_among, names_in, unique_names
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.engines.smoke.engine import SEALED
from riskevac_xl.engines.smoke.fire import NO_OPENING
from riskevac_xl.engines.smoke.model import Plan

from .tables import FANS, OPENINGS, OUTSIDE_NAMES, ROOMS


def opening_problems(table: Table, row: Values, heights: dict[str, float | None]) -> Iterator[Problem]:
    """An opening must join two rooms, and lie below both ceilings. `heights` are by `name_key`."""
    sides = [name_key(row[side]) for side in ("from", "to") if row[side]]
    if len(sides) == 2 and sides[0] == sides[1]:
        yield cell_problem(table, row, "to", Text("両側が同じ室です。", "both sides are the same room."))
    ceiling = min((heights.get(side) or math.inf for side in sides), default=math.inf)
    if row["top"] and row["top"] > ceiling:
        yield cell_problem(table, row, "top", at_most("rooms.height", ceiling))
    if row["top"] and row["bottom"] is not None and row["bottom"] >= row["top"]:
        yield cell_problem(table, row, "bottom", below("top", row["top"]))


def geometry_problems(v: Values) -> Iterator[Problem]:
    """Names that are repeated or refer to nothing, and openings that cannot be where they are."""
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
        yield from opening_problems(OPENINGS, row, heights)


def unsolvable(v: Values, plan: Plan) -> Iterator[Problem]:
    """What the smoke engine would refuse, with its cell."""
    sealed = plan.sealed_fans()
    for row, fan in zip(v.rows(FANS.name), plan.fans, strict=True):
        if fan in sealed:
            yield cell_problem(FANS, row, "flow", f"{fan.name}: " + SEALED)
    if plan.fire.q_max == 0:
        yield Problem("q_max", NO_OPENING)
