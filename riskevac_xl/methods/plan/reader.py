"""From a free plan's cell names to its typed objects."""

from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.methods.shared.rooms.reader import read_layout, room_numbers

from .calculation import FreePlan


def read_plan(v: Values) -> FreePlan:
    return FreePlan(
        layout=read_layout(v, tuple((row.number("time"), row.number("q")) for row in v.rows("hrr_curve"))),
        fire_room=room_numbers(v)[name_key(v.text("fire_room"))],
        t_max=v.number("t_max"),
        output_interval=v.number("output_interval"),
    )
