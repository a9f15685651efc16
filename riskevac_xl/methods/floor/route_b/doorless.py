"""The two readings of rooms that meet with no door: apart, and as one."""

from collections import defaultdict
from dataclasses import replace

from .equations import FINISHES
from .layout import Sized, layout_of, reached_from
from .model import RouteBPlan, RouteBRoom


def merged_room(parts: list[RouteBRoom]) -> RouteBRoom:
    """One room with the worst fire load and finish of its parts, and their mean ceiling (assumed)."""
    area = sum(part.area for part in parts)
    most_loaded = max(parts, key=lambda part: part.fire_load)
    return RouteBRoom(
        name=" + ".join(part.name for part in parts),
        area=area,
        start_area=sum(part.start_area for part in parts),
        people=sum(part.people for part in parts),
        holds=sum(part.holds for part in parts),
        is_habitable=any(part.is_habitable for part in parts),
        burns=any(part.burns for part in parts),
        fire_load=most_loaded.fire_load,
        finish=max((part.finish for part in parts), key=FINISHES.__getitem__),
        height=sum(part.height * part.area for part in parts) / area,
        low_height=sum(part.low_height * part.area for part in parts) / area,
        top_height=max(part.top_height for part in parts),
        vents=tuple(vent for part in parts for vent in part.vents),
        parts=tuple(parts),
        is_fire_load_typed=most_loaded.is_fire_load_typed,
        is_holds_typed=any(part.is_holds_typed for part in parts),
    )


def _doorless_neighbours(plan: RouteBPlan, rooms: dict[int, RouteBRoom]) -> dict[int, list[int]]:
    """For each room that meets others with no door, those others."""
    neighbours = defaultdict(list)
    for opening in plan.openings:
        if opening.is_doorless and opening.a in rooms and opening.b in rooms:
            neighbours[opening.a].append(opening.b)
            neighbours[opening.b].append(opening.a)
    return neighbours


def separate(plan: RouteBPlan) -> Sized:
    """The plan with every room by itself."""
    return Sized(plan, layout_of(plan, merged_into={}))


def merged(plan: RouteBPlan) -> Sized | None:
    """The plan with the rooms that meet with no door as one, in the place of their first. None if there are none."""
    rooms = {number: space for number, space in enumerate(plan.spaces) if isinstance(space, RouteBRoom)}
    neighbours = _doorless_neighbours(plan, rooms)
    if not neighbours:
        return None
    spaces = list(plan.spaces)
    merged_into: dict[int, int] = {}
    for first in sorted(neighbours):
        if first not in merged_into:
            members = sorted(reached_from(first, neighbours))
            spaces[first] = merged_room([rooms[member] for member in members])
            merged_into |= dict.fromkeys(members, first)
    return Sized(replace(plan, spaces=tuple(spaces)), layout_of(plan, merged_into))
