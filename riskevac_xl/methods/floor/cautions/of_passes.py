"""What only an OK needs to be told: the places where a floor's inputs are read in its favour.

See "The verdict" and "When a worse design does better" in docs/floor.md.
"""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

from riskevac_xl.engines.smoke.model import OUTSIDE
from riskevac_xl.methods.floor.model import Floor, FloorOpening, Space
from riskevac_xl.methods.floor.starting import can_rouse_sleepers, response_time
from riskevac_xl.methods.floor.ways.network import USUAL_STAIR, stair_rate
from riskevac_xl.methods.floor.ways.routes import Routes

from .caution import Caution, Concern
from .of_inputs import has_sleepers_to_wake, of_openings, of_spaces_by_routes

TALLEST_USUAL_DOOR = 2.2  # m; assumed


def _is_an_overrun_stair(routes: Routes, stair: int) -> bool:
    """Whether a stair has no width, and doors that pass more than a 1.2 m stair, or its own way out, could."""
    floor = routes.floor
    if not floor.is_stair(stair) or floor.spaces[stair].width is not None:
        return False
    doors = [opening for opening in routes.openings_of[stair] if opening.is_passable]
    width_from_the_floor = sum(door.width for door in doors if not floor.is_safe(door.other(stair)))
    return floor.flow * width_from_the_floor > stair_rate(floor, routes.walks, stair, USUAL_STAIR)


def _is_a_shut_stair(routes: Routes, stair: int) -> bool:
    """Whether a stair has outer doors, and they are all unusable."""
    if not routes.floor.is_stair(stair):
        return False
    outer_doors = [door for door in routes.openings_of[stair] if door.is_door and door.other(stair) == OUTSIDE]
    return bool(outer_doors) and not any(door.is_passable for door in outer_doors)


def _has_outer_doors_taken_as_apart(routes: Routes, number: int) -> bool:
    """Whether two outer doors of a corridor have no walk between them, and would not fit its width side by side."""
    floor = routes.floor
    space = floor.spaces[number]
    if not space.is_common or space.width is None:
        return False
    outer_doors = [door for door in routes.walks.doors_of[number] if floor.openings[door].other(number) == OUTSIDE]
    lacks_a_walk = any((number, one, other) not in routes.walks.between for one, other in combinations(outer_doors, 2))
    return lacks_a_walk and sum(floor.openings[door].width for door in outer_doors) > space.width


def _rouses_sooner(neighbour: Space, sleepers: Space) -> bool:
    """Whether somebody is there to rouse the sleepers, and responds sooner than they would."""
    is_quicker = response_time(neighbour, burns=False) < response_time(sleepers, burns=False)
    return bool(neighbour.people) and can_rouse_sleepers(neighbour) and is_quicker


def _has_sleepers_who_start_with_an_awake_room(routes: Routes, number: int) -> bool:
    spaces = routes.floor.spaces
    if not has_sleepers_to_wake(spaces[number]):
        return False
    return any(_rouses_sooner(spaces[joined], spaces[number]) for joined in routes.joined.start_together[number])


def _is_a_tall_stair_door(floor: Floor, opening: FloorOpening) -> bool:
    """Whether a door by which people enter a stair from the floor is over 2.2 m high."""
    is_of_a_stair = floor.is_stair(opening.a) or floor.is_stair(opening.b)
    is_beyond_the_floor = floor.is_safe(opening.a) and floor.is_safe(opening.b)
    is_a_way_in = is_of_a_stair and not is_beyond_the_floor and opening.is_passable
    return is_a_way_in and opening.is_door and opening.top > TALLEST_USUAL_DOOR


def _is_a_room_with_fuel_or_people(space: Space) -> bool:
    return space.role == "room" and (space.can_burn or bool(space.people))


def _leaves_a_room_with_no_door_to_the_corridor(floor: Floor, opening: FloorOpening) -> bool:
    if opening.type != "open":
        return False
    sides = [floor.spaces[side] for side in (opening.a, opening.b) if side != OUTSIDE]
    return any(_is_a_room_with_fuel_or_people(side) for side in sides) and any(side.is_common for side in sides)


def _can_warn_by_its_smoke(fire_room: Space, next_door: Space) -> bool:
    return fire_room.can_burn and bool(next_door.people)


def _is_a_telltale_door(routes: Routes, opening: FloorOpening) -> bool:
    """Whether, with no alarm, a door between two rooms that nobody needs lets smoke start the people next door."""
    floor = routes.floor
    has_an_alarm = floor.alarm_delay is not None
    is_a_door_between_rooms = opening.is_door and floor.is_room(opening.a) and floor.is_room(opening.b)
    shuts_at_a_typed_time = opening.close_time is not None
    if has_an_alarm or shuts_at_a_typed_time or not is_a_door_between_rooms:
        return False
    is_needed = opening.is_passable and (opening.a in routes.usual.open_to or opening.b in routes.usual.open_to)
    one = floor.spaces[opening.a]
    other = floor.spaces[opening.b]
    return not is_needed and (_can_warn_by_its_smoke(one, other) or _can_warn_by_its_smoke(other, one))


def passing_cautions(routes: Routes) -> Iterator[Caution]:
    """The cautions that a floor's inputs show if it passes, in the order in which they are told."""
    floor = routes.floor
    yield from of_spaces_by_routes(Concern.UNLIMITED_STAIR, "width", routes, _is_an_overrun_stair)
    yield from of_spaces_by_routes(Concern.SHUT_STAIR, "name", routes, _is_a_shut_stair)
    yield from of_spaces_by_routes(Concern.EXITS_APART, "width", routes, _has_outer_doors_taken_as_apart)
    yield from of_spaces_by_routes(Concern.ROUSED_SLEEPERS, "use", routes, _has_sleepers_who_start_with_an_awake_room)
    yield from of_openings(Concern.TALL_STAIR_DOOR, "top", floor, partial(_is_a_tall_stair_door, floor))
    yield from of_openings(Concern.NO_DOOR, "type", floor, partial(_leaves_a_room_with_no_door_to_the_corridor, floor))
    yield from of_openings(Concern.CONNECTING_DOOR, "close_time", floor, partial(_is_a_telltale_door, routes))
