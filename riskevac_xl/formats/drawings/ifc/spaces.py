"""The spaces of an IFC storey, with the ceiling that each really has."""

import math
import re
import statistics
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import ifcopenshell.util.element
import numpy as np
import shapely
from shapely import Polygon

from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import SPACE, Doubt, Skipped, grave, skip
from riskevac_xl.formats.drawings.shapes import closed, polygons, sample_points
from riskevac_xl.formats.drawings.storey import ONE_LEVEL, Outline

from .file import Entity, property_of, stated_number, whole_of, words_of
from .meshes import Mesh, Mesher

_AREAS = ("NetFloorArea", "GrossFloorArea", "Area")
_GROSS = re.compile(
    r"(?i)\b(gfa|gia|gea|bgf|ngf)\b|gross (floor |internal |building )?area|bruttogrund|延べ?床|床面積|建築面積"
)
_LOWEST_CEILING = 1.0  # m; what is lower is a floor, a stage or a step
_LOWEST_STATED = 1.5  # m; a stated height that is lower is not believed
_COVERED = 0.3  # of a space; a ceiling over less of it, such as a landing, is not the space's
_UNKNOWN_HEIGHT = 2.1  # m; assumed, as the safe side
_SMALLEST_PART = 1.0  # m²
_A_GROSS_AREA = Text("延床面積などの集計用の領域で、室ではありません。", "It is a gross area, and no room.")
_NO_SHAPE = Text(
    "形状を読めないため、その室の人も火災も計算に入りません。室の表に追加してください。",
    "Its shape cannot be read, so its people and its fire are missing. Add it to the rooms.",
)
_A_GROUP = Text("形状がなく、中の室を読み込みました。", "It has no shape, and the spaces in it are read.")
_A_SPECK = Text(
    f"離れた {_SMALLEST_PART:g} m² 未満の部分です。", f"A separate part of it is under {_SMALLEST_PART:g} m²."
)
_OWN_HEIGHT = Text(
    "室の平均の高さです。天井高さと同じか確かめてください。",
    "This is the space's mean height. Check that it is the ceiling's.",
)
_UNDERSIDE = Text(
    "天井材、または上のスラブや室の下面です。", "This is the underside of the ceiling, slab or space over it."
)
_STATED_CEILING = Text("モデルに記載の天井高さです。", "The model states this ceiling height.")
_NO_BODY = Text("室に立体がなく、高さは推定値です。", "The space has an outline but no body, so its height is a guess.")
_OTHER_AREA = Text(
    "輪郭の面積で、モデルに記載の面積 (括弧内) と違います。",
    "This is the outline's area. The model states another, in brackets.",
)


class Body(NamedTuple):
    """A space as the model has it, in the world's heights. One with only an outline has no `mesh`."""

    space: Entity
    footprint: Any
    bottom: float
    mesh: Mesh | None

    def rises_through(self, floor: float) -> bool:
        """Whether it is a shaft that comes up from below a floor at this height, and goes on above it."""
        return self.mesh is not None and self.bottom < floor - ONE_LEVEL and self.mesh.top > floor + 2


def name_of(space: Entity) -> str:
    number, name = words_of(space, "Name"), words_of(space, "LongName")
    return name if number in name.split() or number == name else f"{number} {name}".strip()


def _is_gross(space: Entity) -> bool:
    is_typed_so = ifcopenshell.util.element.get_predefined_type(space) == "GFA"
    return is_typed_so or bool(_GROSS.search(f"{name_of(space)} {words_of(space, 'ObjectType')}"))


def read_body(space: Entity, mesher: Mesher) -> Body | Skipped:
    if _is_gross(space):
        return skip(SPACE, name_of(space), _A_GROSS_AREA)
    mesh = mesher.own(space)
    if mesh and mesh.footprint.area > 0.01:
        is_solid = mesh.top - mesh.bottom > 0.5
        return Body(space, closed(mesh.footprint, 0.01), mesh.bottom, mesh if is_solid else None)
    if outline := mesher.outline(space):
        return Body(space, *outline, None)
    if any(part.is_a("IfcSpace") for whole in space.IsDecomposedBy for part in whole.RelatedObjects):
        return skip(SPACE, name_of(space), _A_GROUP)
    return skip(SPACE, name_of(space), _NO_SHAPE, is_grave=True)


def main_floor(bodies: Sequence[Body]) -> float:
    """The height at which most of the storey's area lies."""
    ordered = sorted(bodies, key=lambda body: body.bottom)
    areas = np.cumsum([body.footprint.area for body in ordered])
    return ordered[int(np.searchsorted(areas, areas[-1] / 2))].bottom


def _stated_area(space: Entity, footprint: float) -> float | None:
    """The area that the model states, in m². It may be in mm² whatever the file says: the footprint tells which."""
    stated = (property_of(space, key) for key in _AREAS)
    area = next((value for value in stated if isinstance(value, float) and value > 0), None)
    if area is None:
        return None
    return float(min((area, area / 1e6), key=lambda each: abs(math.log(each / footprint))))


def _stated_density(space: Entity, area: float) -> float:
    """The greatest crowd that the model states, in persons a m². It is 0 if it states none."""
    crowds = (stated_number(space, key) / area for key in ("OccupancyNumber", "OccupancyNumberPeak"))
    area_each = stated_number(space, "AreaPerOccupant")
    if area_each > 1e4:  # it is in mm²
        area_each /= 1e6
    return max(*crowds, 1 / area_each if area_each else 0.0)


def _lowest_over(mesh: Mesh | None, points: Any, above: float) -> Any:
    """The lowest height of a mesh over each point, of those `above` a height; or infinity."""
    lowest = np.full(len(points), math.inf)
    if mesh:
        point, heights = mesh.heights_at(points)
        np.minimum.at(lowest, point[heights > above], heights[heights > above])
    return lowest


def _tops(mesh: Mesh, points: Any) -> Any:
    """The top of a body over each point, whichever way its faces are turned."""
    tops = np.full(len(points), -math.inf)
    point, heights = mesh.heights_at(points)
    np.maximum.at(tops, point, heights)
    return np.where(tops > mesh.bottom + 0.01, tops, mesh.top)


class Spaces:
    """Makes outlines of bodies, with their floors and ceilings. `covers` are the ceilings, slabs and roofs near."""

    def __init__(self, bodies: Sequence[Body], floor: float, covers: Mesh | None, scale: float) -> None:
        self._bodies, self._floor, self._covers, self._scale = bodies, floor, covers, scale
        heights = [body.mesh.top - body.mesh.bottom for body in bodies if body.mesh]
        self._usual_height = statistics.median_low(heights or [_UNKNOWN_HEIGHT])

    def _bottom(self, body: Body, shape: Polygon) -> float:
        """The height of a space's floor.

        A shaft that comes up from below is on this floor. A floor that is laid over most of a space raises it.
        """
        if body.rises_through(self._floor):
            return self._floor
        points = sample_points(shape)
        laid = np.full(len(points), body.bottom)
        if self._covers:
            point, heights = self._covers.heights_at(points)
            is_low = heights < body.bottom + _LOWEST_CEILING
            np.maximum.at(laid, point[is_low], heights[is_low])
        return float(np.quantile(laid, _COVERED, method="lower"))

    def _undersides(self, points: Any, bottom: float) -> Any:
        """The underside of whatever is over each point, a gallery included."""
        lowest = _lowest_over(self._covers, points, bottom + _LOWEST_CEILING)
        for other in (other for other in self._bodies if other.bottom > bottom + 1.9):
            is_under = shapely.contains_xy(other.footprint, *points.T)
            lowest[is_under] = np.minimum(lowest[is_under], other.bottom)
        return lowest

    def _own_tops(self, body: Body, points: Any) -> Any:
        """The space's own top over each point. With no body it has the usual height, or a lower one that it states."""
        if body.mesh:
            return _tops(body.mesh, points)
        stated = property_of(body.space, "Height")
        is_stated = isinstance(stated, float) and _LOWEST_STATED < stated * self._scale < self._usual_height
        return np.full(len(points), body.bottom + (stated * self._scale if is_stated else self._usual_height))

    def _height(self, body: Body, shape: Polygon, bottom: float) -> tuple[float, Doubt]:
        """The height of the ceiling: the lowest of the space's own top, what covers it, and what the model states.

        Where only a part has a low ceiling, that holds for all of it, as the safe side.
        """
        points = sample_points(shape)
        tops = self._own_tops(body, points)
        undersides = self._undersides(points, bottom)
        height = float(np.minimum(tops, undersides).mean()) - bottom
        doubt = Doubt("height", _OWN_HEIGHT) if body.mesh else grave("height", _NO_BODY)
        is_covered = undersides < tops - 0.005
        if is_covered.mean() > _COVERED:
            height = min(height, float(undersides[is_covered].mean()) - bottom)
            doubt = Doubt("height", _UNDERSIDE)
        stated = stated_number(body.space, "FinishCeilingHeight") * self._scale
        if _LOWEST_STATED < stated < height - 0.005:
            return stated, Doubt("height", _STATED_CEILING)
        return height, doubt

    def outlines(self, body: Body, typed_height: float | None) -> Iterator[Outline | Skipped]:
        """An outline for each separate part of a body."""
        space = body.space
        whole = whole_of(space)
        stated = _stated_area(space, body.footprint.area)
        differs = stated and not 0.9 < body.footprint.area / stated < 1.1
        for number, part in enumerate(polygons(body.footprint), 1):
            if number > 1 and part.area < _SMALLEST_PART:
                yield skip(SPACE, name_of(space), _A_SPECK)._replace(number=0)
                continue
            shape = part.simplify(0.01)
            bottom = self._bottom(body, shape)
            height, doubt = self._height(body, shape, bottom)
            doubts = [] if typed_height else [doubt]
            if differs:
                doubts.append(Doubt("area", _OTHER_AREA, detail=f"{stated:.1f} m²"))
            yield Outline(
                source=space.GlobalId + (f"#{number}" if number > 1 else ""),
                name=name_of(space),
                shape=shape,
                height=typed_height or height,
                level=bottom - self._floor,
                stated_density=_stated_density(space, body.footprint.area),
                within=name_of(whole) if whole and whole.is_a("IfcSpace") else "",
                doubts=tuple(doubts),
            )
