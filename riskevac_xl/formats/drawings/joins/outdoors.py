"""What lies beyond a door that has a space on one side only."""

from enum import Enum, auto

import shapely
from shapely import LineString, Point

from riskevac_xl.formats.drawings.shapes import filled, grown
from riskevac_xl.formats.drawings.spaces.undrawn import built_up
from riskevac_xl.formats.drawings.storey import Storey

from .joining import Join

# In m from the door; all assumed.
_A_STEP = 0.6
_CLEAR = 1.2  # of the building
_PAST_A_PORCH = 2.0
_FARTHEST_NAME = 15.0


class Beyond(Enum):
    """What an outer door opens on to. Only the open air makes it a sure exit."""

    OPEN_AIR = auto()
    THE_BUILDING = auto()  # a court, a gap between rooms, or a room that was not read
    OWN_SLAB = auto()  # a room with no space and no walls, or a covered terrace
    A_LOST_NAME = auto()  # whose room may be on another layer
    UNKNOWN = auto()  # rooms are missing, and nothing says where they are


class Outdoors:
    """Tells what lies beyond each outer door of a storey."""

    def __init__(self, storey: Storey) -> None:
        self._storey = storey
        spaces = [grown(shape, 0.3) for shape in (*(outline.shape for outline in storey.outlines), *storey.unread)]
        self._building = filled(shapely.union_all([*spaces, built_up(storey)]))

    def _is_on_its_own_slab(self, inside: Point, outside: Point) -> bool:
        is_roofed = self._storey.roofed is None or self._storey.roofed.contains(outside)
        return is_roofed and any(slab.contains(inside) and slab.contains(outside) for slab in self._storey.slabs or ())

    def _faces_a_lost_name(self, join: Join) -> bool:
        start = join.outwards(_CLEAR)
        near = (name for name in self._storey.lost_names if start.dwithin(name, _FARTHEST_NAME))
        return any(not self._building.intersects(LineString([start, name])) for name in near)

    def beyond(self, join: Join) -> Beyond:
        if self._building.contains(join.outwards(_CLEAR)):
            return Beyond.THE_BUILDING
        if any(room.contains(join.outwards(_A_STEP)) for room in self._storey.unread):
            return Beyond.THE_BUILDING
        if join.gap.is_outer:
            return Beyond.OPEN_AIR
        if self._storey.has_unplaced_rooms and not self._storey.barriers:
            return Beyond.UNKNOWN
        if self._faces_a_lost_name(join):
            return Beyond.A_LOST_NAME
        is_on_slab = self._is_on_its_own_slab(join.outwards(-_A_STEP), join.outwards(_PAST_A_PORCH))
        return Beyond.OWN_SLAB if is_on_slab else Beyond.OPEN_AIR
