"""The spaces in which the smoke of one fire is calculated.

A room that smoke can enter may fill, but it also draws smoke from the corridor, and its doors may be shut on the day.
So a fire is run with and without such rooms, and the worst decides.
"""

from .model import FloorOpening
from .ways.routes import Escape, Routes

Reach = frozenset[int]  # the spaces that are calculated in one run


def _with_doorless_chains(routes: Routes, spaces: set[int], burning: int) -> Reach:
    """These spaces, and the rooms joined to any of them with no door, through any number of such rooms."""
    new = spaces
    while new:
        new = routes.with_doorless(new, burning) - spaces
        spaces = spaces | new
    return frozenset(spaces)


def _fire_room_and_its_way(routes: Routes, escape: Escape, burning: int) -> set[int]:
    """The fire room and the spaces on its shortest way out, even if it is empty, since smoke leaves it all the same.

    If it has no way out, every space that it opens on takes the place of one.
    """
    has_a_way_out = escape.shortest.exits.get(burning)
    if has_a_way_out:
        return {burning, *escape.shortest.passed_through(burning)}
    beside = {opening.other(burning) for opening in routes.openings_of[burning]}
    return {burning, *(space for space in beside if not routes.floor.is_safe(space, burning))}


def usual_reach(routes: Routes, escape: Escape, burning: int) -> Reach:
    """The fire room, corridors, vestibules, rooms on a shortest way out, and rooms joined to these with no door."""
    spaces = _fire_room_and_its_way(routes, escape, burning) | escape.open_to
    return _with_doorless_chains(routes, spaces, burning)


def _without_outer_rooms(routes: Routes, escape: Escape, burning: int) -> Reach:
    """The usual reach, less the outer rooms that only an inner room's people pass through."""
    spaces = _fire_room_and_its_way(routes, escape, burning) | escape.common | escape.beyond_corridors
    return _with_doorless_chains(routes, spaces, burning)


def _is_a_door_left_open(opening: FloorOpening, doors_work: bool) -> bool:
    """Whether it is a door with an open leaf that has no closer, or whose closer fails."""
    has_no_closer = opening.type == "door"
    closer_fails = opening.type == "closing_door" and not doors_work
    return (has_no_closer or closer_fails) and opening.open_leaves != 0


def _with_neighbours(routes: Routes, usual: Reach, burning: int, doors_work: bool) -> Reach:
    """The usual reach, and the rooms behind a door that is left open in any part of the fire room."""
    spaces = set(usual)
    for part in routes.joined.one_room[burning]:
        for opening in routes.openings_of[part]:
            behind = opening.other(part)
            if _is_a_door_left_open(opening, doors_work) and routes.floor.is_room(behind):
                spaces.add(behind)
    return _with_doorless_chains(routes, spaces, burning)


def reaches(routes: Routes, escape: Escape, burning: int, doors_work: bool) -> list[Reach]:
    """Each different set of spaces to calculate, the usual one first."""
    usual = usual_reach(routes, escape, burning)
    narrowest = _without_outer_rooms(routes, escape, burning)
    widest = _with_neighbours(routes, usual, burning, doors_work)
    return list(dict.fromkeys((usual, narrowest, widest)))
