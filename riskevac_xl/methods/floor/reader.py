"""From a floor's cell names to its typed objects."""

from typing import cast

from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.rules import row_numbers
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.engines.smoke.model import OUTSIDE
from riskevac_xl.engines.smoke.reader import read_conditions
from riskevac_xl.methods.shared.people import USUAL_FLOW_COEFFICIENT
from riskevac_xl.methods.shared.rooms.reader import read_fan
from riskevac_xl.methods.shared.rooms.tables import OUTSIDE_NAMES
from riskevac_xl.methods.shared.uses import USES

from .model import ExitChoice, Floor, FloorOpening, OpeningType, Space, Walk
from .uses import SPACE_USES, SpaceUse

BREAK_TEMP = 300.0  # °C; that of the building's example
# Rooms that only one kind of building has. A canteen or a hall may be in any, so its people walk as the floor's.
_WALKS_AS = {
    **dict.fromkeys(("sales", "furniture_sales", "mall", "exhibition", "museum"), "store"),
    **dict.fromkeys(("fixed_seats", "stage"), "theatre"),
    **dict.fromkeys(("clinic", "welfare"), "hospital"),
    "dwelling": "apartment",
    "bedroom": "hotel",
}


def in_order(v: Values, table: str) -> tuple[Values, ...]:
    return tuple(sorted(v.rows(table), key=lambda row: name_key(row.text("name"))))


def space_numbers(v: Values) -> dict[str, int]:
    """By `name_key`, with the names of the outside."""
    return row_numbers(in_order(v, "rooms")) | dict.fromkeys(map(name_key, OUTSIDE_NAMES), OUTSIDE)


def use_of(v: Values, room: Values) -> SpaceUse:
    return SPACE_USES[room.text("use") or v.text("use")]


def density_of(v: Values, room: Values) -> float | None:
    """A typed density is that of the floor's own use."""
    use = use_of(v, room)
    return (v.number_or_none("occupant_density") if use.choice.key == v.text("use") else None) or use.density


def automatic_speed(v: Values) -> float:
    """Everybody walks as the slowest of the floor's use and its rooms' (assumed)."""
    uses = {v.text("use"), *(room.text("use") for room in v.rows("rooms") if room["occupants"] != 0)}
    return min(USES[use].speed for use in {_WALKS_AS.get(use, use) for use in uses} if use in USES)


def _space(v: Values, r: Values) -> Space:
    use, density = use_of(v, r), density_of(v, r)
    usual = None if density is None else density * r.number("area")
    return Space(
        name=r.text("name"),
        row=r.row or 0,
        area=r.number("area"),
        height=r.number("height"),
        use=use,
        people=r.typed_or("occupants", usual or 0.0),
        usual_people=usual,
        walk=r.number_or_none("walk"),
        width=r.number_or_none("width"),
        exit_width=r.number_or_none("exit_width"),
        can_burn=use.role == "room" if r["can_burn"] is None else r.flag("can_burn"),
        start_time=r.number_or_none("start_time"),
        response_time=(v if r["response_time"] is None else r).number_or_none("response_time"),
    )


def _opening(r: Values, spaces: dict[str, int]) -> FloorOpening:
    leaves = int(r.typed_or("leaves", 1))
    return FloorOpening(
        name=r.text("name"),
        row=r.row or 0,
        a=spaces[name_key(r.text("from"))],
        b=spaces[name_key(r.text("to"))],
        width=r.number("width"),
        bottom=r.typed_or("bottom", 0.0),
        top=r.number("top"),
        type=cast(OpeningType, r.text("type") or "door"),
        leaves=leaves,
        open_leaves=int(r.typed_or("open_leaves", leaves)),
        break_temp=r.typed_or("break_temp", BREAK_TEMP),
        close_time=r.number_or_none("close_time"),
        open_time=r.number_or_none("open_time"),
        is_exit=r["is_exit"] is not False,
    )


def _square_length(r: Values) -> float:
    """A length that is typed over an imported one must not be undercut by the drawing's."""
    return (
        max(r.typed_or("square_length", 0.0), r.number("length"))
        if r["drawn_length"] is not None
        else r.typed_or("square_length", r.number("length"))
    )


def _walk(r: Values, spaces: dict[str, int], openings: dict[str, int]) -> Walk:
    origin = name_key(r.text("from"))
    return Walk(
        row=r.row or 0,
        space=spaces[name_key(r.text("room"))],
        origin=openings.get(origin, r.text("from")),
        opening=openings[name_key(r.text("to"))],
        length=r.number("length"),
        kind=r.text("kind") or "level",
        square_length=_square_length(r),
        is_drawn=r["drawn_length"] is not None,
    )


def read_floor(v: Values) -> Floor:
    spaces, openings, conditions = space_numbers(v), in_order(v, "openings"), read_conditions(v)
    numbers = row_numbers(openings)
    walks = (_walk(row, spaces, numbers) for row in v.rows("walks"))
    return Floor(
        use=USES[v.text("use")],
        spaces=tuple(_space(v, row) for row in in_order(v, "rooms")),
        openings=tuple(_opening(row, spaces) for row in openings),
        walks=tuple(
            sorted(
                walks,
                key=lambda walk: (
                    walk.space,
                    str(walk.origin),
                    walk.opening,
                    walk.kind,
                    walk.length,
                    walk.square_length,
                ),
            )
        ),
        fans=tuple(read_fan(row, spaces, conditions.fan_ramp) for row in in_order(v, "fans")),
        speed=v.typed_or("walking_speed", automatic_speed(v)),
        flow=v.typed_or("flow_coefficient", USUAL_FLOW_COEFFICIENT),
        exit_choice=cast(ExitChoice, v.text("exit_choice") or "quickest"),
        alpha=v.number("alpha"),
        sprinkler=v.flag("sprinkler"),
        q_max=v.number_or_none("q_max"),
        alarm_delay=v.number_or_none("alarm_delay"),
        conditions=conditions,
        t_max=v.number("t_max"),
        output_interval=v.number("output_interval"),
    )
