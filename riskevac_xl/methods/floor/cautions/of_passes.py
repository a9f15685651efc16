"""What only an OK needs to be told: the places where a floor's inputs are read in its favour."""

from collections.abc import Iterator
from itertools import combinations

from riskevac_xl.engines.smoke.model import OUTSIDE
from riskevac_xl.methods.floor.model import Floor, FloorOpening
from riskevac_xl.methods.floor.starting import can_rouse_sleepers, has_sleepers, response_time
from riskevac_xl.methods.floor.ways.discharge import way_out_width
from riskevac_xl.methods.floor.ways.network import STAIR_FLOW, USUAL_STAIR
from riskevac_xl.methods.floor.ways.routes import Routes

from .of_inputs import Caution, Concern, of_rows

TALLEST_USUAL_DOOR = 2.2  # m; assumed


def _is_overrun_stair(routes: Routes, stair: int) -> bool:
    """Whether a stair has no width, and doors that pass more than a usual stair, or its own way out, could."""
    floor = routes.floor
    if not floor.is_stair(stair) or floor.spaces[stair].width is not None:
        return False
    doors = (o for o in routes.openings_of[stair] if o.is_passable and not floor.is_safe(o.other(stair)))
    intake = floor.flow * sum(door.width for door in doors)
    return intake > min(STAIR_FLOW * USUAL_STAIR, floor.flow * way_out_width(floor, routes.walks, stair))


def _is_shut_stair(routes: Routes, stair: int) -> bool:
    """Whether a stair has doors to the outside, of which nobody can pass any."""
    outer = [o for o in routes.openings_of[stair] if o.is_door and o.other(stair) == OUTSIDE]
    return routes.floor.is_stair(stair) and bool(outer) and not any(door.is_passable for door in outer)


def _is_a_tall_stair_door(floor: Floor, o: FloorOpening) -> bool:
    into_a_stair = any(map(floor.is_stair, (o.a, o.b))) and not all(map(floor.is_safe, (o.a, o.b)))
    return into_a_stair and o.is_door and o.is_passable and o.top > TALLEST_USUAL_DOOR


def _has_exits_taken_as_apart(routes: Routes, space: int) -> bool:
    """Whether two outer doors of a corridor have no walk between them, and would not fit its width side by side."""
    floor, width = routes.floor, routes.floor.spaces[space].width
    if not floor.spaces[space].is_common or width is None:
        return False
    outer = [door for door in routes.walks.doors_of[space] if floor.openings[door].other(space) == OUTSIDE]
    is_unmeasured = any((space, *pair) not in routes.walks.between for pair in combinations(outer, 2))
    return is_unmeasured and sum(floor.openings[door].width for door in outer) > width


def _is_roused_by_a_neighbour(routes: Routes, number: int) -> bool:
    """Whether sleepers start with a room that is quicker than they are, as no door parts them."""
    spaces = routes.floor.spaces
    own = spaces[number]
    if not (own.people and has_sleepers(own) and own.start_time is None):
        return False
    joined = (spaces[other] for other in routes.joined.start_together[number])
    awake = (space for space in joined if space.people and can_rouse_sleepers(space))
    return any(response_time(space, burns=False) < response_time(own, burns=False) for space in awake)


def _opens_a_room_on_a_corridor(floor: Floor, o: FloorOpening) -> bool:
    sides = [floor.spaces[side] for side in (o.a, o.b) if side != OUTSIDE]
    has_contents = (space.role == "room" and (space.can_burn or space.people) for space in sides)
    return o.type == "open" and any(has_contents) and any(space.is_common for space in sides)


def _is_a_telltale_door(routes: Routes, o: FloorOpening) -> bool:
    """Whether, with no alarm, a door that nobody needs lets the smoke of one room warn the people of the next."""
    floor = routes.floor
    joins_rooms = floor.is_room(o.a) and floor.is_room(o.b)
    if floor.alarm_delay is not None or not (o.is_door and joins_rooms) or o.close_time is not None:
        return False
    a, b = floor.spaces[o.a], floor.spaces[o.b]
    is_on_a_way_out = o.is_passable and not routes.usual.open_to.isdisjoint((o.a, o.b))
    return not is_on_a_way_out and bool((a.can_burn and b.people) or (b.can_burn and a.people))


def passing_cautions(routes: Routes) -> Iterator[Caution]:
    floor = routes.floor
    for kind, column, applies in (
        (Concern.UNLIMITED_STAIR, "width", _is_overrun_stair),
        (Concern.SHUT_STAIR, "name", _is_shut_stair),
        (Concern.EXITS_APART, "width", _has_exits_taken_as_apart),
        (Concern.ROUSED_SLEEPERS, "use", _is_roused_by_a_neighbour),
    ):
        yield from of_rows(kind, "rooms", column, (s for n, s in enumerate(floor.spaces) if applies(routes, n)))
    for kind, column, concerns in (
        (Concern.TALL_STAIR_DOOR, "top", _is_a_tall_stair_door),
        (Concern.NO_DOOR, "type", _opens_a_room_on_a_corridor),
    ):
        yield from of_rows(kind, "openings", column, (o for o in floor.openings if concerns(floor, o)))
    telltales = (o for o in floor.openings if _is_a_telltale_door(routes, o))
    yield from of_rows(Concern.CONNECTING_DOOR, "openings", "close_time", telltales)
