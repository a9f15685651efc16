"""The spaces in which the smoke of one fire is calculated.

A room that smoke can enter may fill, but it also draws smoke from the corridor, and its doors may be shut on the day.
So a fire is run with and without such rooms, and the worse decides.
"""

from .ways.routes import Escape, Routes

Reach = frozenset[int]


def _with_doorless_chains(routes: Routes, spaces: set[int], burning: int) -> Reach:
    new = spaces
    while new:
        new = routes.with_doorless(new, burning) - spaces
        spaces = spaces | new
    return frozenset(spaces)


def _fire_rooms_way(routes: Routes, escape: Escape, burning: int) -> set[int]:
    """Smoke leaves an empty room too, so its way out counts as somebody's. If it has none, all that it opens on do."""
    if escape.shortest.exits.get(burning):
        return {burning, *escape.shortest.passed_through(burning)}
    beside = {opening.other(burning) for opening in routes.openings_of[burning]}
    return {burning, *(space for space in beside if not routes.floor.is_safe(space, burning))}


def usual_reach(routes: Routes, escape: Escape, burning: int) -> Reach:
    """The fire room, every space that people pass through, and the rooms joined to any of those with no door."""
    return _with_doorless_chains(routes, _fire_rooms_way(routes, escape, burning) | escape.open_to, burning)


def _without_outer_rooms(routes: Routes, escape: Escape, burning: int) -> Reach:
    """Without the rooms that only the people of an inner room pass through."""
    spaces = _fire_rooms_way(routes, escape, burning) | escape.common | escape.beyond_corridors
    return _with_doorless_chains(routes, spaces, burning)


def _neighbours(routes: Routes, burning: int, doors_work: bool) -> set[int]:
    """The rooms behind a door of the fire room that has no closer, or whose closer fails."""
    return {
        door.other(part)
        for part in routes.joined.one_room[burning]
        for door in routes.openings_of[part]
        if door.type == "door" or (door.type == "closing_door" and not doors_work)
        if door.open_leaves and routes.floor.is_room(door.other(part))
    }


def reaches(routes: Routes, escape: Escape, burning: int, doors_work: bool) -> list[Reach]:
    """Each different set of spaces to calculate, the usual one first."""
    usual = usual_reach(routes, escape, burning)
    widest = _with_doorless_chains(routes, _neighbours(routes, burning, doors_work) | usual, burning)
    return list(dict.fromkeys((usual, _without_outer_rooms(routes, escape, burning), widest)))
