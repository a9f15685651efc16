"""Checks between the tables of a floor."""

from collections.abc import Iterator

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.inputs.form import cell_problem
from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.rules import (
    at_most,
    column_refers,
    field_refers,
    is_among,
    names_in,
    required,
    unique_names,
)
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.methods.shared.rooms.rules import opening_problems
from riskevac_xl.methods.shared.rooms.tables import OUTSIDE_NAMES

from .reader import density_of, use_of
from .tables import FANS, OPENINGS, ROOMS, WALKS

_NO_DENSITY = Text("この用途には標準の在館者密度がありません", "this use has no standard density")
_IN_A_STAIR = Text("階段は安全な場所です。空欄か 0 にしてください。", "a stair counts as safe: leave this blank, or 0.")
_NAMES_THE_OUTSIDE = Text("この名称は外部を表します。", "this name stands for the open air.")
_NOT_OF_THIS_ROOM = Text("この開口は、この室のものではありません。", "this opening is not one of this room's.")
_ONLY_A_WINDOW = Text(
    "窓にだけ使えます。空欄にするか、種別を窓にしてください。",
    "only a window breaks. Clear this, or make the type window.",
)
_ONLY_A_VENT = Text(
    "排煙窓にだけ使えます。空欄にするか、種別を排煙窓にしてください。",
    "only a vent has this. Clear it, or make the type vent.",
)
_ONLY_A_DOOR = Text(
    "扉にだけ使えます。空欄にするか、種別を扉にしてください。", "only a door has this. Clear it, or make the type door."
)


def names_match(v: Values) -> Iterator[Problem]:
    """Names are unique in each table, and each that is referred to exists."""
    rooms = names_in(v, ROOMS)
    for table in (ROOMS, OPENINGS, FANS):
        yield from unique_names(v, table)
    if not rooms:  # that table has its own error
        return
    yield from field_refers(v, "show_fire", rooms)
    for table, column in ((WALKS, "room"), (FANS, "room"), (FANS, "trigger")):
        yield from column_refers(v, table, column, rooms)
    for side in ("from", "to"):
        yield from column_refers(v, OPENINGS, side, rooms + OUTSIDE_NAMES)
    yield from column_refers(v, WALKS, "to", names_in(v, OPENINGS))


def room_problems(v: Values) -> Iterator[Problem]:
    """Each room's name, occupants and height suit its use and the floor."""
    for row in v.rows(ROOMS.name):
        if row["name"] and is_among(row["name"], OUTSIDE_NAMES):
            yield cell_problem(ROOMS, row, "name", _NAMES_THE_OUTSIDE)
        if not (row["use"] or v["use"]):
            continue
        if use_of(v, row).role == "stair":
            if row["occupants"]:
                yield cell_problem(ROOMS, row, "occupants", _IN_A_STAIR)
        elif density_of(v, row) is None:
            yield from required(ROOMS, row, "occupants", _NO_DENSITY)
        if row["height"] and v["limit_height"] and row["height"] <= v["limit_height"]:
            limit = f"limit_height ({v['limit_height']:g})"
            message = Text(f"{limit} より高くしてください。", f"must be more than {limit}.")
            yield cell_problem(ROOMS, row, "height", message)


def openings_fit(v: Values) -> Iterator[Problem]:
    """Each opening fits its rooms, and has only the inputs of its own type."""
    heights = {name_key(row["name"]): row["height"] for row in v.rows(ROOMS.name) if row["name"]}
    for row in v.rows(OPENINGS.name):
        yield from opening_problems(OPENINGS, row, heights)
        if row["from"] and row["to"] and all(is_among(row[side], OUTSIDE_NAMES) for side in ("from", "to")):
            yield cell_problem(OPENINGS, row, "from", Text("両側が屋外です。", "both sides are the outside."))
        leaves = row["leaves"] or 1
        if (row["open_leaves"] or 0) > leaves:
            yield cell_problem(OPENINGS, row, "open_leaves", at_most("leaves", leaves))
        if row["break_temp"] and row["type"] != "window":
            yield cell_problem(OPENINGS, row, "break_temp", _ONLY_A_WINDOW)
        if row["open_time"] is not None and row["type"] != "vent":
            yield cell_problem(OPENINGS, row, "open_time", _ONLY_A_VENT)
        if row["type"] in ("open", "window", "vent"):
            if row["close_time"] is not None:
                yield cell_problem(OPENINGS, row, "close_time", _ONLY_A_DOOR)
            if row["open_leaves"] not in (None, leaves):
                yield cell_problem(OPENINGS, row, "open_leaves", _ONLY_A_DOOR)


def walks_join(v: Values) -> Iterator[Problem]:
    """Each walk is between two different places of its own room."""
    sides = {
        name_key(row["name"]): {name_key(row["from"]), name_key(row["to"])}
        for row in v.rows(OPENINGS.name)
        if row["name"] and row["from"] and row["to"]
    }
    for row in v.rows(WALKS.name):
        if not (row["room"] and row["from"] and row["to"]):
            continue
        for column in ("from", "to"):
            joined = sides.get(name_key(row[column]))  # None for a starting point
            if joined and name_key(row["room"]) not in joined:
                yield cell_problem(WALKS, row, column, _NOT_OF_THIS_ROOM)
        if name_key(row["from"]) == name_key(row["to"]):
            yield cell_problem(WALKS, row, "to", Text("起点と同じ開口です。", "this is where the walk starts."))
