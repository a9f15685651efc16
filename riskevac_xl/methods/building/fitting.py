"""Whether the sizes typed for a building fit their rooms."""

from collections.abc import Iterator

from riskevac_xl.methods.shared import sizes
from riskevac_xl.methods.shared.sizes import Misfit, OpeningKind, SizedOpening, SizedRoom, TypedSize

from .inputs import OTHER_ROOMS
from .model import Building, BuildingSpace, ExitDoor, WallVent

_DOOR_HEIGHT = 2.0  # m; of the doors that have only a width
_USUAL_LEAVES = 2  # of one of the other rooms; assumed


def _room(space: BuildingSpace, is_passage: bool = True) -> SizedRoom:
    return SizedRoom(f"{space.name}_area", space.area, is_passage)


def _typed(building: Building, name: str) -> list[TypedSize]:
    """An egress figure, if it is typed."""
    value = getattr(building.typed, name)
    return [] if value is None else [TypedSize(name, value)]


def _as_door(width: TypedSize) -> SizedOpening:
    return SizedOpening("door", width, width.value, 0.0, _DOOR_HEIGHT)


def _vent(name: str, vent: WallVent | None, kind: OpeningKind = "vent") -> list[SizedOpening]:
    if not vent:
        return []
    return [SizedOpening(kind, TypedSize(f"{name}_width", vent.width), vent.width, vent.bottom, vent.top)]


def _door(name: str, door: ExitDoor) -> SizedOpening:
    """By the wider of its two widths."""
    if door.smoke_width and door.smoke_width > door.width:
        return _as_door(TypedSize(f"{name}_smoke_width", door.smoke_width))
    return _as_door(TypedSize(f"{name}_width", door.width))


def _listed(building: Building, column: str, values: list[float]) -> list[TypedSize]:
    """The cells of one column of the table of other rooms."""
    rows = zip(building.other_room_rows, values, strict=False)
    return [TypedSize(OTHER_ROOMS.name, value, row, OTHER_ROOMS.index(column)) for row, value in rows]


def _opening_misfits(building: Building) -> Iterator[Misfit]:
    door = building.room_door
    leaf = TypedSize("room_door_width", door.leaf_width)
    room_doors = SizedOpening("door", leaf, door.leaf_width * max(door.leaves, door.open_leaves), 0.0, door.top)
    yield from sizes.leaf_misfits(leaf, 1)
    for total in _typed(building, "room_door_total_width"):
        yield from sizes.wide_leaf_misfits(total, door.leaves)
        room_doors = max(room_doors, _as_door(total), key=lambda opening: opening.width)
    window = _vent("window", building.window, "window")
    yield from sizes.opening_misfits(_room(building.fire_room, is_passage=False), [room_doors, *window])

    listed = _listed(building, "door_width", [room.door_width for room in building.other_rooms])
    onto_corridor = [room_doors, *map(_as_door, listed + _typed(building, "other_door_total_width"))]
    for stair in building.stairs:
        doors = [_door(f"stair{stair.number}_door", stair.door)]
        if stair.vestibule:
            space = stair.vestibule.space
            doors.insert(0, _door(f"{space.name}_door", stair.vestibule.door))
            yield from sizes.opening_misfits(_room(space), doors + _vent(f"{space.name}_vent", stair.vestibule.vent))
        onto_corridor.append(doors[0])
        for each in doors:
            yield from sizes.leaf_misfits(each.typed, None)
    corridor = _room(building.corridor)
    yield from sizes.opening_misfits(corridor, onto_corridor + _vent("corridor_vent", building.corridor_vent))

    for total in _typed(building, "vestibule_door_total_width") + _typed(building, "stair_door_total_width"):
        yield from sizes.opening_misfits(corridor, [_as_door(total)])
        yield from sizes.wide_leaf_misfits(total, len(building.stairs))
    for width in listed:
        yield from sizes.wide_leaf_misfits(width, _USUAL_LEAVES)
    for unit in _typed(building, "door_unit_width"):
        yield from sizes.leaf_misfits(unit, 1)


def _crowd_misfits(building: Building, others: SizedRoom, vestibules: SizedRoom) -> Iterator[Misfit]:
    for people in _typed(building, "occupants_fire_room"):
        yield from sizes.crowd_misfits(_room(building.fire_room), people, people.value)
    listed = _listed(building, "occupants", [room.people for room in building.other_rooms])
    counts = _typed(building, "occupants_other") + listed
    if counts:
        largest = max(counts, key=lambda count: count.value)
        yield from sizes.crowd_misfits(others, largest, sum(count.value for count in counts))
    if building.vestibules:
        for holds in _typed(building, "vestibule_capacity"):
            yield from sizes.capacity_misfits(vestibules, holds)


def _walk_misfits(building: Building, others: SizedRoom, vestibules: SizedRoom) -> Iterator[Misfit]:
    corridor = _room(building.corridor)
    for name, room in (("walk_fire_room", _room(building.fire_room)), ("walk_corridor", corridor)):
        for walk in _typed(building, name):
            yield from sizes.short_walk_misfits(room, walk)
            yield from sizes.long_walk_misfits(room, walk)
    walks = {
        others: _typed(building, "walk_other")
        + _listed(building, "walk", [room.walk for room in building.other_rooms]),
        corridor: _listed(building, "corridor_walk", [room.corridor_walk for room in building.other_rooms]),
        vestibules: _typed(building, "walk_vestibule"),
    }
    for room, its_walks in walks.items():
        if room.area:
            for walk in its_walks:
                yield from sizes.long_walk_misfits(room, walk)


def misfits(building: Building) -> list[Misfit]:
    others = SizedRoom("total_room_area − fire_room_area", building.other_area)
    vestibules = SizedRoom("vestibule1_area + vestibule2_area", sum(each.space.area for each in building.vestibules))
    found = [
        *_opening_misfits(building),
        *_crowd_misfits(building, others, vestibules),
        *_walk_misfits(building, others, vestibules),
        *sizes.width_misfits(_room(building.corridor), TypedSize("corridor_width", building.corridor_width)),
    ]
    for space in (building.fire_room, building.corridor, *(each.space for each in building.vestibules)):
        found += sizes.height_misfits(_room(space), TypedSize(f"{space.name}_height", space.height))
    return sizes.one_for_each_cell(found)
