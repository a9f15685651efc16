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
    """A table's rows in the order of their names, which is how the model numbers them."""
    return tuple(sorted(v.rows(table), key=lambda row: name_key(row.text("name"))))


def space_numbers(v: Values) -> dict[str, int]:
    """The number of each space by its `name_key`, with the names of the outside."""
    return row_numbers(in_order(v, "rooms")) | dict.fromkeys(map(name_key, OUTSIDE_NAMES), OUTSIDE)


def use_of(v: Values, room: Values) -> SpaceUse:
    """A room's own use, or else the floor's."""
    return SPACE_USES[room.text("use") or v.text("use")]


def density_of(v: Values, room: Values) -> float | None:
    """Persons a m² in a room, if its use has a density. A typed one is that of the floor's own use."""
    use = use_of(v, room)
    typed = v.number_or_none("occupant_density")
    is_of_the_floors_use = use.choice.key == v.text("use")
    return typed if typed and is_of_the_floors_use else use.density


def automatic_speed(v: Values) -> float:
    """The speed of the slowest use, in m/s: the floor's, or that of any room not typed as empty (assumed)."""
    uses = {room.text("use") for room in v.rows("rooms") if room["occupants"] != 0}
    uses.add(v.text("use"))
    kinds_of_building = {_WALKS_AS.get(use, use) for use in uses}
    return min(USES[kind].speed for kind in kinds_of_building if kind in USES)


def _can_burn(row: Values, use: SpaceUse) -> bool:
    """Every room can burn unless it is typed not to. The other spaces cannot, unless they are typed to."""
    if row["can_burn"] is None:
        return use.role == "room"
    return row.flag("can_burn")


def _response_time(v: Values, row: Values) -> float | None:
    """A room's own typed response time, or else the floor's."""
    own = row.number_or_none("response_time")
    return v.number_or_none("response_time") if own is None else own


def _space(v: Values, row: Values) -> Space:
    use = use_of(v, row)
    density = density_of(v, row)
    usual_people = None if density is None else density * row.number("area")
    return Space(
        name=row.text("name"),
        row=row.row or 0,
        area=row.number("area"),
        height=row.number("height"),
        use=use,
        people=row.typed_or("occupants", usual_people or 0.0),
        usual_people=usual_people,
        walk=row.number_or_none("walk"),
        width=row.number_or_none("width"),
        exit_width=row.number_or_none("exit_width"),
        can_burn=_can_burn(row, use),
        start_time=row.number_or_none("start_time"),
        response_time=_response_time(v, row),
    )


def _opening(row: Values, spaces: dict[str, int]) -> FloorOpening:
    leaves = int(row.typed_or("leaves", 1))
    return FloorOpening(
        name=row.text("name"),
        row=row.row or 0,
        a=spaces[name_key(row.text("from"))],
        b=spaces[name_key(row.text("to"))],
        width=row.number("width"),
        bottom=row.typed_or("bottom", 0.0),
        top=row.number("top"),
        type=cast(OpeningType, row.text("type") or "door"),
        leaves=leaves,
        open_leaves=int(row.typed_or("open_leaves", leaves)),
        break_temp=row.typed_or("break_temp", BREAK_TEMP),
        close_time=row.number_or_none("close_time"),
        open_time=row.number_or_none("open_time"),
        is_exit=row["is_exit"] is not False,
    )


def _square_length(row: Values) -> float:
    """A walk's length for Route B. One that is typed over an imported walk must not be undercut by the drawing's."""
    length = row.number("length")
    square_length = row.typed_or("square_length", length)
    is_drawn = row["drawn_length"] is not None
    return max(square_length, length) if is_drawn else square_length


def _walk(row: Values, spaces: dict[str, int], openings: dict[str, int]) -> Walk:
    origin = row.text("from")
    return Walk(
        row=row.row or 0,
        space=spaces[name_key(row.text("room"))],
        origin=openings.get(name_key(origin), origin),
        opening=openings[name_key(row.text("to"))],
        length=row.number("length"),
        kind=row.text("kind") or "level",
        square_length=_square_length(row),
        is_drawn=row["drawn_length"] is not None,
    )


def _walk_order(walk: Walk) -> tuple[int, str, int, str, float, float]:
    """Walks have no names, so they are sorted by all that they say."""
    return walk.space, str(walk.origin), walk.opening, walk.kind, walk.length, walk.square_length


def read_floor(v: Values) -> Floor:
    spaces = space_numbers(v)
    opening_rows = in_order(v, "openings")
    openings = row_numbers(opening_rows)
    conditions = read_conditions(v)
    walks = (_walk(row, spaces, openings) for row in v.rows("walks"))
    return Floor(
        use=USES[v.text("use")],
        spaces=tuple(_space(v, row) for row in in_order(v, "rooms")),
        openings=tuple(_opening(row, spaces) for row in opening_rows),
        walks=tuple(sorted(walks, key=_walk_order)),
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
