"""Walls that stand inside a model's space. They divide it, or else people must walk round them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely
from shapely import Geometry

from ..text import Text
from .accounting import grave
from .shapes import grown, polygons, sides, without_slivers
from .storey import HEAD_HEIGHT, Barrier, Outline, Storey

_SMALLEST_ROOM, _SMALLEST_SHARE = 6.0, 0.1  # m², and of the space; a smaller part is a stall or a cupboard; assumed
_LONGEST_COLUMN = 1.5  # m; going round anything shorter adds next to nothing
_NARROWEST_WAY = 0.4  # m
_DIVIDED = Text(
    "室の中の壁で分かれているため、部分ごとに 1 行としました。", "Walls divide the space, so each part has a row."
)
_IN_THE_WAY = Text(
    "室の中の壁や手すりを回る経路が見つからず、それらを無視して測りました。",
    "No way was found round the walls or railings in it, so its walks ignore them.",
)


def _standing_in(outline: Outline, barriers: Sequence[Barrier], least_height: float) -> Geometry:
    """Those along its edge are its own walls, where the outline follows their middle."""
    standing = [barrier.shape for barrier in barriers if barrier.height_over(outline.level) >= least_height]
    inside = shapely.intersects(grown(outline.shape, -0.3), standing)
    return shapely.union_all(
        [grown(shape, 0.01) for shape, is_inside in zip(standing, inside, strict=True) if is_inside]
    )


def _divided(outline: Outline, barriers: Sequence[Barrier]) -> Iterator[Outline]:
    if _standing_in(outline, barriers, HEAD_HEIGHT).is_empty:
        yield outline
        return
    near = (
        b.shape for b in barriers if b.height_over(outline.level) >= HEAD_HEIGHT and b.shape.intersects(outline.shape)
    )
    parts = polygons(outline.shape.difference(shapely.union_all([grown(shape, 0.01) for shape in near])))
    least = max(_SMALLEST_ROOM, _SMALLEST_SHARE * outline.shape.area)
    if len(parts) < 2 or parts[1].area < least:
        yield outline
        return
    for number, part in enumerate((part for part in parts if part.area >= 1.0), 1):
        source = outline.source + (f"+{number}" if number > 1 else "")
        yield replace(
            outline, source=source, shape=part.simplify(0.01), doubts=(*outline.doubts, grave("area", _DIVIDED))
        )


def _with_obstacles(outline: Outline, barriers: Sequence[Barrier], doorways: Geometry) -> Outline:
    obstacles = [part for part in polygons(_standing_in(outline, barriers, 0.5)) if sides(part)[1] > _LONGEST_COLUMN]
    if not obstacles:
        return outline
    free = outline.shape.difference(shapely.union_all(obstacles).difference(doorways))
    parts = polygons(without_slivers(free, _NARROWEST_WAY))
    if not parts or parts[0].area < (1 - 2 * _SMALLEST_SHARE) * free.area:
        return replace(outline, doubts=(*outline.doubts, grave("walk", _IN_THE_WAY)))
    return replace(outline, free_floor=parts[0].simplify(0.02))


def with_partitions(storey: Storey) -> Storey:
    if not storey.barriers:
        return storey
    passed = (gap.line for gap in storey.gaps if gap.kind != "window")
    doorways = shapely.union_all([line.buffer(0.4, cap_style="flat") for line in passed])
    parts = (part for outline in storey.outlines for part in _divided(outline, storey.barriers))
    return storey.with_spaces([_with_obstacles(part, storey.barriers, doorways) for part in parts])
