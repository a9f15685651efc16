"""Walls that stand inside a model's space. They divide it, or else people must walk round them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely
from shapely import Geometry, Polygon

from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import grave
from riskevac_xl.formats.drawings.shapes import grown, polygons, sides, without_slivers
from riskevac_xl.formats.drawings.storey import HEAD_HEIGHT, ONE_LEVEL, Barrier, Outline, Storey

from .obstacles import LOWEST_OBSTACLE, are_parted, doorways, standing_in

_SMALLEST_ROOM, _SMALLEST_SHARE = 6.0, 0.1  # m², and of the space; a smaller part is a stall or a cupboard; assumed
_LONGEST_COLUMN = 1.5  # m; going round anything shorter adds next to nothing
_NARROWEST_WAY = 0.4  # m
_MARGIN = 0.01  # m round each wall
_DIVIDED = Text(
    "室の中の壁で分かれているため、部分ごとに 1 行としました。", "Walls divide the space, so each part has a row."
)
_IN_THE_WAY = Text(
    "室の中の壁や手すりを回る経路が見つからず、それらを無視して測りました。",
    "No way was found round the walls or railings in it, so its walks ignore them.",
)


def _mouths(outline: Outline, storey: Storey) -> list[Geometry]:
    """Where people can pass to another space or the outside: at a door in its edge, or where no wall parts them."""
    edge, level = outline.shape.boundary, outline.level
    doors = [
        gap.line
        for gap in storey.gaps
        if gap.kind != "window" and abs(gap.bottom - level) < ONE_LEVEL and edge.dwithin(gap.line.centroid, 0.25)
    ]
    others = [
        o.shape for o in storey.outlines if o is not outline and o.is_level_with(level) and edge.dwithin(o.shape, 0.3)
    ]
    walls = [b.shape for b in storey.barriers or () if b.height_over(level) and edge.dwithin(b.shape, 0.3)]
    bare = edge.intersection(grown(shapely.union_all(others), 0.3)).difference(grown(shapely.union_all(walls), 0.3))
    return [*doors, *(line for line in shapely.get_parts(bare) if line.length > 0.5)]


def _parts(outline: Outline, barriers: Sequence[Barrier], least_height: float) -> list[Polygon]:
    """The parts of 1 m² or more into which the barriers of this height cut a space. Empty if none stands in it."""
    if standing_in(outline, barriers, least_height, _MARGIN).is_empty:
        return []
    high = (b.shape for b in barriers if b.height_over(outline.level) >= least_height)
    walls = shapely.union_all([grown(shape, _MARGIN) for shape in high if shape.intersects(outline.shape)])
    return [part for part in polygons(outline.shape.difference(walls)) if part.area >= 1.0]


def _rooms_in(outline: Outline, storey: Storey) -> list[Polygon]:
    """The rooms into which walls divide a space. Empty if it is one room.

    Any wall divides it that stands between two of its ways in and out. So does a full one that cuts off a large part.
    """
    for least_height in (LOWEST_OBSTACLE, HEAD_HEIGHT):
        parts = _parts(outline, storey.barriers or (), least_height)
        mouths = _mouths(outline, storey) if len(parts) > 1 else []
        if are_parted((mouth.centroid for mouth in mouths), parts):
            return parts
    smallest_room = max(_SMALLEST_ROOM, _SMALLEST_SHARE * outline.shape.area)
    has_a_second_room = len(parts) > 1 and parts[1].area >= smallest_room
    return parts if has_a_second_room else []


def _divided(outline: Outline, storey: Storey) -> Iterator[Outline]:
    parts = _rooms_in(outline, storey)
    if not parts:
        yield outline
    for number, part in enumerate(parts, 1):
        source = outline.source + (f"+{number}" if number > 1 else "")
        doubts = (*outline.doubts, grave("area", _DIVIDED))
        yield replace(outline, source=source, shape=part.simplify(0.01), doubts=doubts)


def _with_obstacles(outline: Outline, barriers: Sequence[Barrier], passed: Geometry) -> Outline:
    """The space with the floor that is free to walk on, if walls stand in it. They are open where they are `passed`."""
    obstacles = [
        part
        for part in polygons(standing_in(outline, barriers, LOWEST_OBSTACLE, _MARGIN))
        if sides(part)[1] > _LONGEST_COLUMN
    ]
    if not obstacles:
        return outline
    free = outline.shape.difference(shapely.union_all(obstacles).difference(passed))
    parts = polygons(without_slivers(free, _NARROWEST_WAY))
    if not parts or parts[0].area < (1 - 2 * _SMALLEST_SHARE) * free.area:
        return replace(outline, doubts=(*outline.doubts, grave("walk", _IN_THE_WAY)))
    return replace(outline, free_floor=parts[0].simplify(0.02))


def with_partitions(storey: Storey) -> Storey:
    if not storey.barriers:
        return storey
    passed = doorways(gap.line for gap in storey.gaps if gap.kind != "window")
    parts = (part for outline in storey.outlines for part in _divided(outline, storey))
    return storey.with_spaces([_with_obstacles(part, storey.barriers, passed) for part in parts])
