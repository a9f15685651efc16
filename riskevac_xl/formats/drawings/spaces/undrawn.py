"""Floor that a model's walls enclose, but that has no space. It becomes a room, or is listed."""

import statistics
from collections.abc import Iterator

import shapely
from shapely import Geometry, Polygon

from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import Skipped, grave, skip
from riskevac_xl.formats.drawings.shapes import closed, filled, grown, polygons, without_slivers
from riskevac_xl.formats.drawings.storey import HEAD_HEIGHT, ONE_LEVEL, Outline, Storey, place_of

_SMALLEST_PASSAGE, _SMALLEST, _SMALLEST_GRAVE = 0.6, 2.0, 10.0  # m²
_NARROWEST = 0.35  # m
_FLOOR = Text("室のない床", "floor with no space")
_MADE = Text(
    "壁に囲まれ、扉か階段があるのに IfcSpace がないため、室を補いました。用途と天井高さを確かめてください。",
    "Walls enclose it, and it has a door or a stair, but the model has no space there. This room is added: check its "
    "use and height.",
)
_LEFT_OUT = Text(
    "壁に囲まれていますが IfcSpace がありません。吹抜け、シャフト、中庭でなく室であれば、表に追加してください。",
    "Walls enclose it, but the model has no space there. If it is a room, and no void, shaft or court, add it.",
)


def built_up(storey: Storey) -> Geometry:
    """The spaces, with the walls of the main floor and what fills their openings."""
    walls = (b.shape for b in storey.barriers or () if b.height_over(0.0) >= HEAD_HEIGHT)
    fillings = (gap.line for gap in storey.gaps if gap.kind != "open" and storey.barriers)
    parts = [*(outline.shape for outline in storey.outlines), *(grown(each, 0.06) for each in (*walls, *fillings))]
    return closed(shapely.union_all(parts), 0.1)


def _is_mostly_in(part: Polygon, cover: Geometry | None) -> bool:
    return cover is not None and bool(part.intersection(cover).area > part.area / 2)


def _doors_facing(part: Polygon, storey: Storey) -> int:
    doors = (gap.line for gap in storey.gaps if gap.kind != "window" and abs(gap.bottom) < ONE_LEVEL)
    across = (door.buffer(0.5, cap_style="flat").intersection(door.centroid.buffer(0.55)) for door in doors)
    return sum(part.intersection(strip).area > 0.05 for strip in across if part.intersects(strip))


def _found(storey: Storey, name: str) -> Iterator[Outline | Skipped]:
    """Each part of the floor that walls enclose with no space: a room if it has a door and a floor, or else skipped."""
    solid = built_up(storey)
    slabs = shapely.union_all(storey.slabs) if storey.slabs else None
    height = statistics.median_low(outline.height for outline in storey.outlines)
    for part in polygons(without_slivers(filled(solid).difference(solid), _NARROWEST)):
        doors = _doors_facing(part, storey)
        is_a_passage = doors > 1 and part.area > _SMALLEST_PASSAGE
        if not is_a_passage and without_slivers(part, 2 * _NARROWEST).area < _SMALLEST:
            continue
        is_open_air = storey.roofed is not None and not _is_mostly_in(part, storey.roofed)
        is_floor = _is_mostly_in(part, slabs) and not is_open_air
        if doors and (is_floor or any(_is_mostly_in(stair.shape, part) for stair in storey.stairs)):
            shape = part.simplify(0.02)
            doubts = (grave("area", _MADE),)
            yield Outline(source=f"undrawn {place_of(part)}", name=name, shape=shape, height=height, doubts=doubts)
        else:
            is_grave = bool(doors or (is_floor and part.area > _SMALLEST_GRAVE))
            yield skip(_FLOOR, f"{part.area:.0f} m² {place_of(part)}", _LEFT_OUT, is_grave=is_grave)


def with_undrawn_rooms(storey: Storey, name: str) -> Storey:
    return storey.with_spaces([*storey.outlines, *_found(storey, name)]) if storey.barriers else storey
