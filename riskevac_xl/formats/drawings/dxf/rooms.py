"""The rooms that a drawing's lines close, and their names."""

import math
from collections.abc import Iterator, Mapping, Sequence

import shapely
from shapely import LineString, Polygon

from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import Doubt, grave
from riskevac_xl.formats.drawings.shapes import polygons
from riskevac_xl.formats.drawings.storey import Outline

from .entities import Point
from .labels import is_no_name, stated_ceiling, stated_people

LOWEST_CEILING = 2.1  # m; assumed, as the safe side
_SNAP = 0.01  # m between ends that count as meeting
_THINNEST, _SMALLEST = 0.5, 1.5  # m and m²; a face with no name that is less is a wall or a column
_WRITTEN_HEIGHT = Text("図面の室に記載の天井高さです。", "This ceiling height is written in the room.")
_NO_HEIGHT = Text(
    f"図面に高さがないため、安全側の {LOWEST_CEILING} m としました。",
    f"The drawing has no heights, so this is a safe {LOWEST_CEILING} m.",
)
_NOT_ONE_NAME = Text("室名の文字が 1 つではありません。", "It does not have exactly one name.")
_FROM_ANOTHER_LAYER = Text(
    "室のレイヤに名前がないため、他のレイヤの文字を使いました。",
    "The rooms' layer has no name for it, so this is text from another layer.",
)
Texts = Mapping[str, Sequence[tuple[Point, str]]]


def _is_closed(line: LineString) -> bool:
    return len(line.coords) > 3 and shapely.Point(line.coords[0]).dwithin(shapely.Point(line.coords[-1]), _SNAP)


def _stretched(line: LineString) -> LineString:
    """A little longer at each end, so that ends which nearly meet cross."""
    points = shapely.get_coordinates(line)
    for end, inner in ((0, 1), (-1, -2)):
        step = points[end] - points[inner]
        points[end] += step * _SNAP / (float((step**2).sum() ** 0.5) or 1)
    return LineString(points)


def rings(lines: Sequence[LineString]) -> list[Polygon]:
    """What the closed lines enclose."""
    return [part for line in filter(_is_closed, lines) for part in polygons(shapely.make_valid(Polygon(line.coords)))]


def faces(lines: Sequence[LineString]) -> tuple[list[Polygon], float]:
    """Closed lines, and what loose ones close; then the length of the loose ones that close nothing."""
    whole = rings(lines)
    loose = [_stretched(line) for line in lines if not _is_closed(line)]
    if not loose:
        return whole, 0.0
    edges = shapely.union_all([*loose, *(face.exterior for face in whole)], grid_size=1e-3)
    taken = shapely.union_all(whole)
    closing = [
        face for face in polygons(shapely.polygonize([edges])) if not taken.contains(face.representative_point())
    ]
    used = shapely.union_all([face.boundary for face in (*whole, *closing)]).buffer(3 * _SNAP)
    return [*whole, *closing], float(shapely.union_all(loose).difference(used).length)


def _names_in(shape: shapely.Geometry, texts: Sequence[tuple[Point, str]]) -> list[str]:
    """The names written in a shape. Areas and heights are no names, but a bare number is if there is nothing else."""
    inside = [text for at, text in texts if shapely.contains_xy(shape, *at)]
    worded = (" ".join(line for line in text.split("\n") if not is_no_name(line)) for text in inside)
    return list(dict.fromkeys(filter(None, worded))) or [text.split("\n")[0] for text in inside[:1]]


def _named(shape: shapely.Geometry, texts: Texts) -> tuple[str, list[Doubt]]:
    """A room's name: from the rooms' own layer, or else from another."""
    own = _names_in(shape, texts["room"])
    others = _names_in(shape, texts[""])
    if own and others and is_no_name(own[0]) and not is_no_name(others[0]):
        own = []  # only its number is on the rooms' layer
    names = own or others
    name = " / ".join(names[:4])
    if len(names) != 1:
        return name, [grave("name", _NOT_ONE_NAME)]
    return name, ([] if own else [Doubt("name", _FROM_ANOTHER_LAYER)])


def _height(written: float | None, typed: float | None) -> tuple[float, list[Doubt]]:
    """A room's ceiling: the lower of what is written in it and what was typed, or else a safe one."""
    if written and written < (typed or math.inf):
        return written, [Doubt("height", _WRITTEN_HEIGHT)]
    if typed:
        return typed, []
    return LOWEST_CEILING, [grave("height", _NO_HEIGHT)]


def is_a_wall_or_column(outline: Outline) -> bool:
    return not outline.name and (outline.shape.buffer(-_THINNEST / 2).is_empty or outline.shape.area < _SMALLEST)


def outlines(found: Sequence[Polygon], texts: Texts, height: float | None) -> Iterator[Outline]:
    """The faces as spaces. A name belongs to the smallest face around it, and a face drawn twice counts once."""
    kept: list[Polygon] = []
    for face in sorted(found, key=lambda each: each.area):
        inner = [
            other for other in kept if face.intersects(other) and face.intersection(other).area > 0.95 * other.area
        ]
        if any(other.area > 0.98 * face.area for other in inner):
            continue
        kept.append(face)
        own = face.difference(shapely.union_all(inner))
        name, doubts = _named(own, texts)
        written = [text for at, text in (*texts["room"], *texts[""]) if shapely.contains_xy(own, *at)]
        ceiling, of_height = _height(stated_ceiling(written), height)
        yield Outline(
            source=name,
            name=name,
            shape=face.simplify(0.002),
            height=ceiling,
            stated_density=stated_people(written) / max(own.area, _SMALLEST),
            doubts=(*doubts, *of_height),
        )
