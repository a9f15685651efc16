"""Whether the sizes typed for a building's floor fit their rooms."""

from collections.abc import Iterator

from ..plan import sizes
from ..plan.sizes import Misfit, Opening, OpeningKind, Room, Typed
from .inputs import OTHER_ROOMS
from .model import Door, Floor, Space, Vent

_DOOR_HEIGHT = 2.0  # m; of the doors that have only a width
_USUAL_LEAVES = 2  # of one of the other rooms; assumed


def _room(space: Space, is_passage: bool = True) -> Room:
    return Room(f"{space.name}_area", space.area, is_passage)


def _typed(floor: Floor, name: str) -> list[Typed]:
    """An egress figure, if it is typed."""
    value = getattr(floor.typed, name)
    return [] if value is None else [Typed(name, value)]


def _as_door(width: Typed) -> Opening:
    return Opening("door", width, width.value, 0.0, _DOOR_HEIGHT)


def _vent(name: str, vent: Vent | None, kind: OpeningKind = "vent") -> list[Opening]:
    return [Opening(kind, Typed(f"{name}_width", vent.width), vent.width, vent.bottom, vent.top)] if vent else []


def _door(name: str, door: Door) -> Opening:
    """By the wider of its two widths."""
    if door.smoke_width and door.smoke_width > door.width:
        return _as_door(Typed(f"{name}_smoke_width", door.smoke_width))
    return _as_door(Typed(f"{name}_width", door.width))


def _listed(floor: Floor, column: str, values: list[float]) -> list[Typed]:
    rows = zip(floor.other_room_rows, values, strict=False)
    return [Typed(OTHER_ROOMS.name, value, row, OTHER_ROOMS.index(column)) for row, value in rows]


def _opening_misfits(floor: Floor) -> Iterator[Misfit]:
    door, leaf = floor.room_door, Typed("room_door_width", floor.room_door.leaf_width)
    room_doors = Opening("door", leaf, door.leaf_width * max(door.leaves, door.open_leaves), 0.0, door.top)
    yield from sizes.leaf_misfits(leaf, 1)
    for total in _typed(floor, "room_door_total_width"):
        yield from sizes.wide_leaf_misfits(total, door.leaves)
        room_doors = max(room_doors, _as_door(total), key=lambda opening: opening.width)
    window = _vent("window", floor.window, "window")
    yield from sizes.opening_misfits(_room(floor.fire_room, is_passage=False), [room_doors, *window])

    listed = _listed(floor, "door_width", [room.door_width for room in floor.other_rooms])
    onto_corridor = [room_doors, *map(_as_door, listed + _typed(floor, "other_door_total_width"))]
    for stair in floor.stairs:
        doors = [_door(f"stair{stair.number}_door", stair.door)]
        if stair.vestibule:
            space = stair.vestibule.space
            doors.insert(0, _door(f"{space.name}_door", stair.vestibule.door))
            yield from sizes.opening_misfits(_room(space), doors + _vent(f"{space.name}_vent", stair.vestibule.vent))
        onto_corridor.append(doors[0])
        for each in doors:
            yield from sizes.leaf_misfits(each.typed, None)
    corridor = _room(floor.corridor)
    yield from sizes.opening_misfits(corridor, onto_corridor + _vent("corridor_vent", floor.corridor_vent))

    for total in _typed(floor, "vestibule_door_total_width") + _typed(floor, "stair_door_total_width"):
        yield from sizes.opening_misfits(corridor, [_as_door(total)])
        yield from sizes.wide_leaf_misfits(total, len(floor.stairs))
    for width in listed:
        yield from sizes.wide_leaf_misfits(width, _USUAL_LEAVES)
    for unit in _typed(floor, "door_unit_width"):
        yield from sizes.leaf_misfits(unit, 1)


def _crowd_misfits(floor: Floor, others: Room, vestibules: Room) -> Iterator[Misfit]:
    for people in _typed(floor, "occupants_fire_room"):
        yield from sizes.crowd_misfits(_room(floor.fire_room), people, people.value)
    counts = _typed(floor, "occupants_other") + _listed(floor, "occupants", [room.people for room in floor.other_rooms])
    if counts:
        largest = max(counts, key=lambda count: count.value)
        yield from sizes.crowd_misfits(others, largest, sum(count.value for count in counts))
    for holds in _typed(floor, "vestibule_capacity") if floor.vestibules else ():
        yield from sizes.capacity_misfits(vestibules, holds)


def _walk_misfits(floor: Floor, others: Room, vestibules: Room) -> Iterator[Misfit]:
    corridor = _room(floor.corridor)
    for name, room in (("walk_fire_room", _room(floor.fire_room)), ("walk_corridor", corridor)):
        for walk in _typed(floor, name):
            yield from sizes.short_walk_misfits(room, walk)
            yield from sizes.long_walk_misfits(room, walk)
    walks = {
        others: _typed(floor, "walk_other") + _listed(floor, "walk", [room.walk for room in floor.other_rooms]),
        corridor: _listed(floor, "corridor_walk", [room.corridor_walk for room in floor.other_rooms]),
        vestibules: _typed(floor, "walk_vestibule"),
    }
    for room in (room for room in walks if room.area):
        for walk in walks[room]:
            yield from sizes.long_walk_misfits(room, walk)


def misfits(floor: Floor) -> list[Misfit]:
    others = Room("total_room_area − fire_room_area", floor.other_area)
    vestibules = Room("vestibule1_area + vestibule2_area", sum(each.space.area for each in floor.vestibules))
    found = [
        *_opening_misfits(floor),
        *_crowd_misfits(floor, others, vestibules),
        *_walk_misfits(floor, others, vestibules),
        *sizes.width_misfits(_room(floor.corridor), Typed("corridor_width", floor.corridor_width)),
    ]
    for space in (floor.fire_room, floor.corridor, *(each.space for each in floor.vestibules)):
        found += sizes.height_misfits(_room(space), Typed(f"{space.name}_height", space.height))
    return sizes.one_for_each_cell(found)
