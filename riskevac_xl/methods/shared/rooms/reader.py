"""From the tables of rooms, openings and fans to a layout."""

import math

from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.rules import row_numbers
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.engines.smoke.model import OUTSIDE, Fan, Opening, Room, When
from riskevac_xl.engines.smoke.reader import read_conditions

from .layout import Curve, Layout
from .tables import FANS, OPENINGS, OUTSIDE_NAMES, ROOMS


def room_numbers(v: Values) -> dict[str, int]:
    """By `name_key`, with the names of the outside."""
    return row_numbers(v.rows(ROOMS.name)) | dict.fromkeys(map(name_key, OUTSIDE_NAMES), OUTSIDE)


def read_fan(r: Values, numbers: dict[str, int], ramp: float) -> Fan:
    room, trigger = (numbers[name_key(r.text(column))] if r.text(column) else None for column in ("room", "trigger"))
    starts = When(r.typed_or("delay", 0), trigger)
    return Fan(r.text("name"), room or 0, r.number("flow"), r.text("job") == "exhaust", starts, ramp)


def read_layout(v: Values, curve: Curve = ()) -> Layout:
    numbers, given = room_numbers(v), read_conditions(v)

    def room(row: Values, column: str) -> int:
        return numbers[name_key(row.text(column))]

    rooms = tuple(
        Room(r.text("name"), r.number("area"), r.number("height"), r.typed_or("air_temp", given.air_temp), given.krc)
        for r in v.rows(ROOMS.name)
    )
    openings = tuple(
        Opening(
            r.text("name"),
            room(r, "from"),
            room(r, "to"),
            r.number("width"),
            r.number("bottom"),
            r.number("top"),
            int(r.typed_or("leaves", 1)),
            When(r.typed_or("close_time", math.inf)),
            r.number_or_none("break_temp"),
        )
        for r in v.rows(OPENINGS.name)
    )
    fans = tuple(read_fan(r, numbers, given.fan_ramp) for r in v.rows(FANS.name))
    alpha, q_max = 0.0 if curve else v.number("alpha"), v.number_or_none("q_max")
    return Layout(rooms=rooms, openings=openings, fans=fans, conditions=given, alpha=alpha, q_max=q_max, curve=curve)
