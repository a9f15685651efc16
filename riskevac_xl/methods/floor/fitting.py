"""Whether the sizes in a floor's tables fit their rooms. A walk that is too short is among the `cautions`."""

from collections import defaultdict
from collections.abc import Iterator

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.methods.shared import sizes
from riskevac_xl.methods.shared.rooms.fitting import table_misfits
from riskevac_xl.methods.shared.size_wording import size_errors, size_warnings
from riskevac_xl.methods.shared.sizes import Misfit, OpeningKind, SizedRoom, typed_in

from .reader import use_of
from .route_b.inputs import VENTS
from .tables import OPENINGS, ROOMS, WALKS

_KINDS: dict[str, OpeningKind] = {"open": "gap", "window": "window", "vent": "vent"}
_HIGHEST_INLET = 1.8  # m


def _room(v: Values, row: Values) -> SizedRoom:
    use = use_of(v, row)
    is_passage = use.role != "room" or use.choice.key in ("balcony", "mall")
    return SizedRoom(row["name"], row["area"], is_passage=is_passage)


def _room_misfits(v: Values, row: Values, room: SizedRoom) -> Iterator[Misfit]:
    role = use_of(v, row).role
    if row["occupants"]:
        yield from sizes.crowd_misfits(room, typed_in(ROOMS, row, "occupants"), row["occupants"])
    if row["width"] and role != "room":
        yield from sizes.width_misfits(room, typed_in(ROOMS, row, "width"))
    if role != "stair":  # which may be typed with the height and the walk of many storeys
        yield from sizes.height_misfits(room, typed_in(ROOMS, row, "height"))
        if row["walk"]:
            yield from sizes.long_walk_misfits(room, typed_in(ROOMS, row, "walk"))


def _route_b_room_misfits(row: Values, room: SizedRoom, common_area: float) -> Iterator[Misfit]:
    """The misfits in Route B's columns of one room.

    What a space holds may include the corridors, vestibules and stairs beyond it, which have `common_area`.
    """
    if row["exit_width"]:
        width = typed_in(ROOMS, row, "exit_width")
        yield from sizes.opening_misfits(room, [sizes.SizedOpening("door", width, width.value, 0, row["height"])])
        yield from sizes.leaf_misfits(width, None)
    if row["inlet_area"]:
        yield from sizes.vent_misfits(room, [(typed_in(ROOMS, row, "inlet_area"), row["inlet_area"])], _HIGHEST_INLET)
    if row["holds"]:
        area = common_area if room.is_passage else common_area + room.area
        with_those_beyond = room._replace(name=f"{room.name} + …", area=area)
        yield from sizes.capacity_misfits(with_those_beyond, typed_in(ROOMS, row, "holds"))
    for column in ("height_low", "height_top"):
        if row[column]:
            yield from sizes.height_misfits(room, typed_in(ROOMS, row, column))


def _route_b_misfits(v: Values, rooms: dict[str, SizedRoom]) -> Iterator[Misfit]:
    common_area = sum(room.area for room in rooms.values() if room.is_passage)
    vents = defaultdict(list)
    for row in v.rows(VENTS.name):
        vents[name_key(row["room"])].append((typed_in(VENTS, row, "area"), row["area"]))
    for row in v.rows(ROOMS.name):
        key = name_key(row["name"])
        yield from _route_b_room_misfits(row, rooms[key], common_area)
        yield from sizes.vent_misfits(rooms[key], vents[key], row.typed_or("height_top", row["height"]))
    with_a_typed_area = [row for row in v.rows(OPENINGS.name) if row["smoke_area"]]
    for row in with_a_typed_area:
        for key in rooms.keys() & {name_key(row["from"]), name_key(row["to"])}:
            yield from sizes.wall_area_misfits(rooms[key], typed_in(OPENINGS, row, "smoke_area"), row["top"])


def floor_misfits(v: Values) -> Iterator[Misfit]:
    rooms = {name_key(row["name"]): _room(v, row) for row in v.rows(ROOMS.name)}
    yield from table_misfits(OPENINGS, v.rows(OPENINGS.name), rooms, lambda row: _KINDS.get(row.text("type"), "door"))
    for row in v.rows(ROOMS.name):
        yield from _room_misfits(v, row, rooms[name_key(row["name"])])
    for row in v.rows(WALKS.name):
        yield from sizes.long_walk_misfits(rooms[name_key(row["room"])], typed_in(WALKS, row, "length"))
    if v["verify_route_b"]:
        yield from _route_b_misfits(v, rooms)


def sizes_fit(v: Values) -> list[Problem]:
    return size_errors(floor_misfits(v))


def unlikely_sizes(v: Values) -> list[Problem]:
    return size_warnings(floor_misfits(v))
