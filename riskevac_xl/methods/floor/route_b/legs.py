"""A floor's walks as Route B's legs: each goes from a starting point, or a way into a room, to a way out of it."""

from collections import defaultdict
from collections.abc import Iterator

from riskevac_xl.methods.floor.model import Floor, Walk
from riskevac_xl.methods.floor.ways.walks import joined_walks

from .model import Leg, RouteBOpening

_TYPED_START = "walk"  # the label of the starting point for which a room's typed walk stands
_REVERSED = {"up": "down", "down": "up"}


def _directions(origin: int | str, end: int) -> list[tuple[int | str, int]]:
    """A walk between two openings may be taken either way, and one from a starting point only away from it."""
    if isinstance(origin, str):
        return [(origin, end)]
    return [(origin, end), (end, origin)]


def _length_and_speed(walk: Walk, end: int, speeds: dict[str, float]) -> tuple[float, float]:
    """l and v of one row of the walks, taken towards the opening `end`. Against the row's direction, up is down."""
    kind = walk.kind if walk.opening == end else _REVERSED.get(walk.kind, walk.kind)
    return walk.square_length, speeds[kind]


def _measured_legs(floor: Floor, openings: dict[int, RouteBOpening], speeds: dict[str, float]) -> Iterator[Leg]:
    """The legs of the table of walks. Rows with the same ends and different kinds are the parts of one."""
    place_in_plan = {number: place for place, number in enumerate(openings)}
    ways_out = {(opening.a, number) for number, opening in openings.items() if opening.is_exit}
    ways_in = {(opening.b, number) for number, opening in openings.items() if opening.is_exit}
    for (room, one, other), walks in joined_walks(floor).items():
        for origin, end in _directions(one, other):
            if (room, end) not in ways_out:
                continue
            parts = tuple(_length_and_speed(walk, end, speeds) for walk in walks)
            if isinstance(origin, str):
                yield Leg(room, origin, place_in_plan[end], parts)
            elif (room, origin) in ways_in:
                yield Leg(room, place_in_plan[origin], place_in_plan[end], parts)


def _stand_in_legs(floor: Floor, openings: list[RouteBOpening], measured: list[Leg], speed: float) -> Iterator[Leg]:
    """The legs for which a room's typed walk stands in, as none is measured and it cannot be too short.

    Those are the legs of people who pass through the room, and of its own people if it has a single exit.
    """
    exits, entries = defaultdict(list), defaultdict(list)
    for place, opening in enumerate(openings):
        if opening.is_exit:
            exits[opening.a].append(place)
            entries[opening.b].append(place)
    measured_origins = {(leg.room, leg.origin) for leg in measured}
    rooms_with_a_starting_point = {leg.room for leg in measured if isinstance(leg.origin, str)}
    for room, space in enumerate(floor.spaces):
        if space.walk is None:
            continue
        origins: list[int | str] = [entry for entry in entries[room] if (room, entry) not in measured_origins]
        has_a_single_exit = len(exits[room]) == 1
        if has_a_single_exit and room not in rooms_with_a_starting_point:
            origins.append(_TYPED_START)
        for origin in origins:
            for exit in exits[room]:
                yield Leg(room, origin, exit, ((space.walk, speed),))


def read_legs(floor: Floor, openings: dict[int, RouteBOpening], speeds: dict[str, float]) -> tuple[Leg, ...]:
    """All the legs of a plan. `openings` are the plan's, in its order, each by its number on the floor."""
    measured = list(_measured_legs(floor, openings, speeds))
    return (*measured, *_stand_in_legs(floor, list(openings.values()), measured, speeds["level"]))
