"""Spaces that overlap. Each square metre of floor is given to one of them, and none is lost."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import SPACE, Doubt, Skipped, grave, skip
from riskevac_xl.formats.drawings.shapes import polygons, without_slivers
from riskevac_xl.formats.drawings.storey import Outline, Storey
from riskevac_xl.formats.drawings.uses import proposed_use

_THE_SAME, _INSIDE, _A_PART, _A_TRACE = 0.95, 0.9, 0.1, 0.02  # of a space's area
_SMALLEST_PART = 1.0  # m²
_THICKEST_WALL = 0.5  # m
_LOWEST_GALLERY = 1.8  # m over the floor under it
_TWICE = Text("同じ場所に別の室があり、1 つにまとめました。", "Another space has the same outline, so they are one.")
_A_ZONE = Text(
    "ほかの室を囲む領域で、残りの部分には扉がありません。中の室を読み込みました。",
    "It surrounds other spaces, and what is left of it has no door. The spaces in it are read.",
)
_A_SPECK = Text(
    f"中の室を除いた残りに、{_SMALLEST_PART:g} m² 未満の部分があります。",
    f"Without the spaces in it, a part of it is under {_SMALLEST_PART:g} m².",
)
_CUT_OUT = Text("中にある室の面積を除いています。", "The spaces that lie in it are cut out of its area.")
_OVERLAPS = Text(
    "ほかの室 (括弧内) と一部が重なっており、重なりは小さい方の室に数えました。",
    "It overlaps the space in brackets. The overlap is counted in the smaller.",
)
_IN_PARTS = Text(
    "中にある室で分かれているため、部分ごとに 1 行としました。",
    "Spaces inside it cut it apart, so each part has a row.",
)
_A_GALLERY = Text(
    "ほかの室 (括弧内) の上にあります。別の室として計算するため、吹抜けに面していれば、煙は計算より早く届きます。",
    "It lies over the space in brackets, and is calculated as a room apart. If it is open to that space, smoke will "
    "reach it sooner than is calculated.",
)


def _share(part: Outline, other: Outline) -> float:
    """The share of `part` that lies in the other's outline."""
    if not part.shape.intersects(other.shape):
        return 0
    return float(part.shape.intersection(other.shape).area / part.shape.area)


def _without_twins(outlines: Sequence[Outline]) -> tuple[list[Outline], list[Skipped]]:
    """Each outline once, the smallest first; and the twins that are left out.

    Where twins suggest different uses, both names are kept, so that the less safe use holds.
    """
    kept: list[Outline] = []
    skipped = []
    for outline in sorted(outlines, key=lambda each: each.shape.area):
        level = (n for n, other in enumerate(kept) if other.is_level_with(outline.level))
        number = next((n for n in level if _share(outline, kept[n]) > _THE_SAME), None)
        if number is None:
            kept.append(outline)
            continue
        twin = kept[number]
        differs = proposed_use(twin.name) != proposed_use(outline.name)
        name = " / ".join(filter(None, (twin.name, outline.name))) if differs else twin.name
        height = min(twin.height, outline.height)
        crowd = max(twin.stated_density, outline.stated_density)
        kept[number] = replace(twin, name=name, height=height, stated_density=crowd)
        skipped.append(skip(SPACE, outline.name, _TWICE, is_grave=differs))
    return kept, skipped


def _remainder(outline: Outline, smaller: Sequence[Outline], storey: Storey) -> Iterator[Outline | Skipped]:
    """What is left of a space when the smaller ones that overlap it are cut out."""
    rest = outline.shape.difference(shapely.union_all([other.shape for other in smaller]))
    is_a_zone = storey.barriers is not None and len(smaller) > 1 and rest.area < outline.shape.area / 2
    parts = polygons(without_slivers(rest, _THICKEST_WALL if is_a_zone else 0.05))
    kept = [part for part in parts if part.area >= _SMALLEST_PART]
    if is_a_zone:
        doors = [gap.line for gap in storey.gaps if gap.kind != "window"]
        kept = [part for part in kept if shapely.dwithin(part, doors, 0.3).any()]
    lost = sum(part.area for part in parts) - sum(part.area for part in kept)
    if lost > 0.1 or not kept:
        why = _A_ZONE if is_a_zone or not kept else _A_SPECK
        skipped = skip(SPACE, outline.name, why, is_grave=lost > 5 * _SMALLEST_PART)
        yield skipped._replace(number=0) if kept else skipped  # a part is not counted as a space
    doubts = [grave("area", _OVERLAPS, other.name) for other in smaller if _A_PART < _share(other, outline) <= _INSIDE]
    doubts.append(grave("area", _IN_PARTS) if len(kept) > 1 else Doubt("area", _CUT_OUT))
    for number, part in enumerate(kept, 1):
        source = outline.source + (f"/{number}" if number > 1 else "")
        yield replace(outline, source=source, shape=part, doubts=(*outline.doubts, *doubts))


def _placed(outline: Outline, others: Sequence[Outline]) -> Outline:
    """With the name of the space that surrounds it, and a doubt if it is over another."""
    level = [other for other in others if other.is_level_with(outline.level)]
    around = [o for o in level if o.shape.area > outline.shape.area and _share(outline, o) > _INSIDE]
    under = [o for o in others if o.level < outline.level - _LOWEST_GALLERY and _share(outline, o) > _A_PART]
    doubts = (*outline.doubts, *(grave("height", _A_GALLERY, other.name) for other in under[:1]))
    return replace(outline, within=around[0].name if around else outline.within, doubts=doubts)


def without_overlaps(storey: Storey) -> Storey:
    """The storey with each space cut out of any larger one that it overlaps."""
    outlines, skipped = _without_twins(storey.outlines)
    found: list[Outline | Skipped] = []
    for number, outline in enumerate(outlines):
        level = (other for other in outlines[:number] if other.is_level_with(outline.level))
        smaller = [other for other in level if _share(other, outline) > _A_TRACE]
        placed = _placed(outline, outlines)
        found += _remainder(placed, smaller, storey) if smaller else [placed]
    return storey.with_spaces([*skipped, *found])
