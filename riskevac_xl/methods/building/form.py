"""Checks between the inputs of a building."""

from collections.abc import Iterator

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.inputs.form import Form
from riskevac_xl.core.inputs.rules import not_above, output_rows
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.engines.smoke.engine import plan_problems
from riskevac_xl.methods.shared.size_wording import size_errors
from riskevac_xl.methods.shared.uses import USES

from .fitting import misfits
from .inputs import EXHAUSTS, FIELDS, OTHER_ROOMS, STAIRS, SUPPLIES
from .reader import read_building
from .smoke_plan import build_plan


def _heights(v: Values) -> Iterator[Problem]:
    """Each opening must lie below the ceilings on both its sides, and so must the limit height."""
    doors = [("room_door", "fire_room"), ("room_door", "corridor")]
    vents = [("window", "fire_room"), ("corridor_vent", "corridor")]
    for n in STAIRS:
        if v[f"stair{n}_door_width"] and v[f"vestibule{n}_area"]:
            room = f"vestibule{n}"
            doors += [(f"{room}_door", "corridor"), (f"{room}_door", room), (f"stair{n}_door", room)]
            vents.append((f"{room}_vent", room))
        elif v[f"stair{n}_door_width"]:
            doors.append((f"stair{n}_door", "corridor"))
    for opening, room in doors + vents:
        if v[f"{opening}_width"]:
            yield from not_above(v, f"{opening}_top", f"{room}_height")
            if (opening, room) in vents:
                yield from not_above(v, f"{opening}_bottom", f"{opening}_top", strictly=True)
    for room in ("fire_room", "corridor"):
        yield from not_above(v, "limit_height", f"{room}_height", strictly=True)


def _layout(v: Values) -> Iterator[Problem]:
    yield from not_above(v, "fire_room_area", "total_room_area")
    yield from not_above(v, "pressure_time", "t_max")
    if all(v[f"stair{n}_door_width"] == 0 for n in STAIRS):
        message = Text(
            "階段が 1 つもありません。どちらかの扉幅を 0 より大きくしてください。",
            "one stair needs a door width above 0.",
        )
        yield Problem("stair1_door_width", message, 0)
    for n in STAIRS:
        is_absent = 0 in (v[f"vestibule{n}_area"], v[f"stair{n}_door_width"])
        for fan in EXHAUSTS + SUPPLIES:
            if is_absent and fan.endswith(f"vestibule{n}") and v[fan]:
                message = Text("この付室はありません。0 にしてください。", "must be 0: there is no such vestibule.")
                yield Problem(fan, message, v[fan])


def _occupants(v: Values) -> Iterator[Problem]:
    listed = bool(v.rows(OTHER_ROOMS.name))
    whole_floor = v["fire_room_area"] is not None and v["fire_room_area"] == v["total_room_area"]
    counted = v["occupants_fire_room"] is not None and (whole_floor or listed or v["occupants_other"] is not None)
    has_no_density = v["use"] and USES[v["use"]].density is None and v["occupant_density"] is None
    if has_no_density and not counted:
        message = Text(
            "この用途には標準の在館者密度がありません。0.001〜5 人/m² で入力してください。",
            "this use has no standard occupant density. Type one, 0.001 to 5 persons/m².",
        )
        yield Problem("occupant_density", message)
    if whole_floor and (listed or v["occupants_other"]):
        message = Text(
            "非火災室に在館者がいるので、total_room_area より小さくしてください。",
            "must be less than total_room_area, since other rooms have occupants.",
        )
        yield Problem("fire_room_area", message, v["fire_room_area"])
    for name in ("occupants_other", "other_door_total_width", "walk_other", "door_unit_width", "area_per_door"):
        if listed and v[name] is not None:
            message = Text(
                "非火災室の一覧と同時には使えません。空欄にしてください。",
                "must be blank while other_rooms is filled in.",
            )
            yield Problem(name, message, v[name])


def sizes_fit(v: Values) -> list[Problem]:
    return size_errors(misfits(read_building(v)))


def _smoke_can_be_calculated(v: Values) -> Iterator[Problem]:
    return plan_problems(build_plan(read_building(v)))


BUILDING = Form(
    FIELDS, (OTHER_ROOMS,), (_heights, _layout, _occupants, output_rows), (sizes_fit, _smoke_can_be_calculated)
)
