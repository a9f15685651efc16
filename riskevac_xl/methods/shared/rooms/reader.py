"""From the tables of rooms, openings and fans to a layout."""

import math

from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.rules import row_numbers
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.engines.smoke.model import OUTSIDE, Conditions, Fan, Opening, Room, When
from riskevac_xl.engines.smoke.reader import read_conditions

from .layout import Curve, Layout
from .tables import FANS, OPENINGS, OUTSIDE_NAMES, ROOMS


def room_numbers(v: Values) -> dict[str, int]:
    """Each room's number by its `name_key`, with the names of the outside."""
    return row_numbers(v.rows(ROOMS.name)) | dict.fromkeys(map(name_key, OUTSIDE_NAMES), OUTSIDE)


def _number_in(row: Values, column: str, numbers: dict[str, int]) -> int:
    """The number of the room that a cell names."""
    return numbers[name_key(row.text(column))]


def read_fan(r: Values, numbers: dict[str, int], ramp: float) -> Fan:
    """The fan of one row. With no trigger, its delay counts from ignition."""
    room = _number_in(r, "room", numbers) if r.text("room") else 0
    trigger = _number_in(r, "trigger", numbers) if r.text("trigger") else None
    starts = When(r.typed_or("delay", 0), trigger)
    return Fan(r.text("name"), room, r.number("flow"), r.text("job") == "exhaust", starts, ramp)


def _room(row: Values, conditions: Conditions) -> Room:
    air_temp = row.typed_or("air_temp", conditions.air_temp)
    return Room(row.text("name"), row.number("area"), row.number("height"), air_temp, conditions.krc)


def _opening(row: Values, numbers: dict[str, int]) -> Opening:
    return Opening(
        name=row.text("name"),
        a=_number_in(row, "from", numbers),
        b=_number_in(row, "to", numbers),
        width=row.number("width"),
        bottom=row.number("bottom"),
        top=row.number("top"),
        leaves=int(row.typed_or("leaves", 1)),
        shuts=When(row.typed_or("close_time", math.inf)),
        break_temp=row.number_or_none("break_temp"),
    )


def read_layout(v: Values, curve: Curve = ()) -> Layout:
    numbers = room_numbers(v)
    conditions = read_conditions(v)
    return Layout(
        rooms=tuple(_room(row, conditions) for row in v.rows(ROOMS.name)),
        openings=tuple(_opening(row, numbers) for row in v.rows(OPENINGS.name)),
        fans=tuple(read_fan(row, numbers, conditions.fan_ramp) for row in v.rows(FANS.name)),
        conditions=conditions,
        alpha=0.0 if curve else v.number("alpha"),
        q_max=v.number_or_none("q_max"),
        curve=curve,
    )
