"""The doors, windows, glazing and empty holes of an IFC storey."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import ifcopenshell.util.element
import numpy as np
import shapely
from shapely import LineString, Polygon

from riskevac_xl.core.progress import counted
from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import GAP_KINDS, Doubt, grave
from riskevac_xl.formats.drawings.shapes import edges_of, sides
from riskevac_xl.formats.drawings.storey import Barrier, Gap, Kind, Outline
from riskevac_xl.methods.floor.model import NARROWEST_EXIT

from .blocking import is_walled_up
from .door_types import door_type
from .file import Entity, is_demolished, placement_of, property_of, stated_number, whole_of, words_of
from .meshes import Mesh
from .reader import DEMOLISHED, NO_SHAPE, Reader

FRAME = 0.1  # m of a door's nominal width that its frame and leaf take; assumed
_HIGHEST_BOTTOM = {"door": 1.9, "window": 2.6, "open": 2.0}  # m above a floor
_LOWEST_TOP = 0.8  # m above a floor
_LEAST_CLEAR_WIDTH = 0.1  # m; a stated one that is less is not believed
_GLASS = re.compile(r"(?i)glas|glaz|vitr|verre|vision|ガラス|硝子|стекл")
_OPAQUE = re.compile(r"(?i)solid|spandrel|opaque|metal|alumin|steel|stone|concrete|timber|wood|blech|アルミ|金属|石|木")
_NOMINAL = Text(
    f"呼び寸法から {FRAME} m を引いた推定値です。有効幅を確かめてください。",
    f"This is the nominal width less {FRAME} m. Check the clear width.",
)
_ONE_LEAF = Text(
    "固定の扉があるため、開く扉の幅だけとしました。", "It has a fixed leaf, so this is only the leaf that opens."
)
_A_HOLE = Text(
    "扉のない壁の開口です。通れるか確かめてください。", "This is a hole in a wall, with no door. Check that it is."
)
_GLAZING = Text(
    "カーテンウォールのパネルを、ガラスの窓とみなしました。",
    "This panel of a curtain wall is taken for glass, and a window.",
)
_WALLED_UP = Text("モデルでは、扉の前を壁が塞いでいます。", "In the model, a wall stands across this door.")
_NO_FIRE_EXIT = Text("モデルでは、避難口ではないとされています。", "The model says that it is no fire exit.")
_OTHER_LEVEL = Text("この階のどの床の高さにもありません。", "It is not at the height of any floor of this storey.")
Walls = Mapping[Entity, tuple[Barrier, Mesh]]


def _host(hole: Entity) -> Entity:
    """The wall in which a hole is cut. None for anything else."""
    return next((relation.RelatingBuildingElement for relation in getattr(hole, "VoidsElements", ())), None)


def _axis_of(wall: Entity, walls: Walls) -> Any:
    """The direction of a wall: by its shape if that is straight, as not every program turns its placement with it."""
    box = shapely.oriented_envelope(walls[wall][1].hull) if wall in walls else None
    if isinstance(box, Polygon):
        short, long = sorted(edges_of(box), key=np.linalg.norm)
        if np.linalg.norm(short) < min(0.7, np.linalg.norm(long) / 2):
            return long
    return placement_of(wall)[:2, 0]


def _across(product: Entity, mesh: Mesh, walls: Walls) -> LineString:
    """The line across an opening: along a door or window. A hole is as deep as its wall, so it follows the wall."""
    wall = _host(product)
    along = _axis_of(wall, walls) if wall else placement_of(product)[:2, 0]
    box = shapely.oriented_envelope(mesh.hull)
    if isinstance(box, Polygon):
        short, long = sorted(edges_of(box), key=np.linalg.norm)
        is_slender = np.linalg.norm(long) > 2 * np.linalg.norm(short)
        if (is_slender and not wall) or not along.any():
            is_skewed = along.any() and abs(along @ long) > 0.98 * np.linalg.norm(along) * np.linalg.norm(long)
            along = along if is_skewed else long  # a handle can tilt the box
    elif box.length:
        along = np.diff(shapely.get_coordinates(box), axis=0)[0]
    along = along / (np.linalg.norm(along) or 1)
    normal = np.array([-along[1], along[0]])
    points = mesh.triangles[..., :2].reshape(-1, 2)
    lengths, depths = points @ along, points @ normal
    depth = (depths.min() + depths.max()) / 2 if wall else float(np.median(depths))
    return LineString([end * along + depth * normal for end in (lengths.min(), lengths.max())])


def _is_glazing(panel: Entity) -> bool:
    """A panel of a curtain wall is glass, unless its name or material says otherwise."""
    whole = whole_of(panel)
    is_curtain = any(each and each.is_a("IfcCurtainWall") for each in (panel, whole))
    is_panel = panel.is_a("IfcPlate") or panel.is_a("IfcCurtainWall")
    if not (is_panel and (is_curtain or ifcopenshell.util.element.get_predefined_type(panel) == "CURTAIN_PANEL")):
        return False
    named = (panel, ifcopenshell.util.element.get_type(panel), *ifcopenshell.util.element.get_materials(panel))
    words = " ".join(words_of(each, "Name") for each in named)
    return bool(_GLASS.search(words)) or not _OPAQUE.search(words)


class IfcOpenings:
    """Reads the openings that are at the height of any of a storey's floors."""

    def __init__(self, reader: Reader, outlines: Sequence[Outline], walls: Walls) -> None:
        self._reader, self._walls = reader, walls
        self._levels = sorted({round(outline.level, 1) for outline in outlines})

    def _near(self, kind: str) -> list[Entity]:
        return self._reader.near(kind, above=self._levels[-1] + 3.5)

    def _mesh(self, product: Entity) -> Mesh | None:
        """The body of a door or window, or of its hole. A window's frames are slow to mesh, so its hole goes first."""
        holes = [relation.RelatingOpeningElement for relation in getattr(product, "FillsVoids", ())]
        is_plain = product.is_a("IfcWindow") and all(len(hole.HasFillings) == 1 for hole in holes)
        to_try = (*holes, product) if is_plain else (product, *holes)
        return next(filter(None, map(self._reader.mesh, to_try)), None)

    def _gap(self, kind: Kind, product: Entity, mesh: Mesh) -> Gap | None:
        """The opening, no wider than it is stated to be. None if it is not at the height of any floor of the storey."""
        bottom, top = mesh.bottom - self._reader.floor, mesh.top - self._reader.floor
        if not any(bottom < level + _HIGHEST_BOTTOM[kind] and top > level + _LOWEST_TOP for level in self._levels):
            return None
        line = _across(product, mesh, self._walls)
        stated = getattr(product, "OverallWidth", None)
        nominal = stated * self._reader.scale if isinstance(stated, float) and stated > 0 else math.inf
        width = min(line.length, nominal)
        name = words_of(product, "Name")[:60]
        return Gap(kind=kind, line=line, width=width, bottom=bottom, top=top, source=product.GlobalId, name=name)

    def _fillings(self, kind: Kind, products: list[Entity]) -> Iterator[tuple[Entity, Gap]]:
        for product in counted(Text("扉", "Door") if kind == "door" else Text("窓", "Window"), products, len(products)):
            if is_demolished(product):
                self._reader.skip(GAP_KINDS[kind], product, DEMOLISHED, is_grave=kind == "door")
                continue
            mesh = self._mesh(product)
            gap = mesh and self._gap(kind, product, mesh)
            if gap:
                yield product, gap
            else:
                why = _OTHER_LEVEL if mesh else NO_SHAPE
                self._reader.skip(GAP_KINDS[kind], product, why, is_grave=kind == "door" and not mesh)

    def _clear_width(self, door: Entity, opens: float) -> float:
        """The width that `opens`, less the frame as far as that leaves it an exit; or a smaller `ClearWidth`."""
        width = max(opens - FRAME, min(opens, NARROWEST_EXIT))
        stated = stated_number(door, "ClearWidth") * self._reader.scale
        return min(width, stated) if stated > _LEAST_CLEAR_WIDTH else width

    def _door(self, door: Entity, gap: Gap, has_fire_exits: bool) -> Gap:
        """A door's gap, with what the model says of it.

        Programs write "no fire exit" on every door until somebody says otherwise, so that alone means nothing.
        """
        kind = door_type(door)
        is_outer = property_of(door, "IsExternal")
        is_no_exit = property_of(door, "FireExit") is False and (has_fire_exits or is_outer is False)
        return replace(
            gap,
            width=self._clear_width(door, gap.width * kind.opens),
            leaves=kind.leaves,
            has_closer=kind.has_closer,
            is_usable=kind.is_usable,
            is_outer=is_outer is True,
            misgiving=_WALLED_UP if is_walled_up(gap, self._walls, self._reader) else None,
            outer_misgiving=_NO_FIRE_EXIT if is_no_exit else None,
            doubts=(Doubt("width", _NOMINAL) if kind.opens == 1 else grave("width", _ONE_LEAF),),
        )

    def _glazing(self) -> Iterator[Gap]:
        """The straight glass panels of curtain walls, as windows."""
        for panel, (_, mesh) in self._walls.items():
            is_straight = sides(mesh.hull)[0] < 0.5
            if not (is_straight and _is_glazing(panel)):
                continue
            if gap := self._gap("window", panel, mesh):
                yield replace(gap, is_panel=True, doubts=(Doubt("type", _GLAZING),))

    def _goes_through(self, hole: Entity, mesh: Mesh, line: LineString) -> bool:
        """Whether a hole leaves nothing of its wall behind its middle, as a niche would."""
        wall, _ = self._walls[_host(hole)]
        across = line.buffer(0.6, cap_style="flat").intersection(line.centroid.buffer(0.6))
        left = wall.shape.intersection(across).difference(mesh.footprint.buffer(0.01))
        return bool(left.area < 0.005)

    def _holes(self, filled: list[Gap]) -> Iterator[Gap]:
        """Empty holes through a wall. Not a niche, nor one that glazing or a door fills."""
        empty = [
            hole for hole in self._near("IfcOpeningElement") if not hole.HasFillings and _host(hole) in self._walls
        ]
        taken = [gap.line for gap in filled]
        taken += [barrier.shape for wall, (barrier, _) in self._walls.items() if wall.is_a("IfcPlate")]
        for hole, mesh in self._reader.meshes(Text("壁の開口", "Hole in a wall"), empty):
            gap = self._gap("open", hole, mesh)
            if gap is None:
                continue
            beside = gap.line.buffer(0.5, cap_style="flat")
            is_filled = any(beside.intersection(other).length > 0.3 * gap.line.length for other in taken)
            if self._goes_through(hole, mesh, gap.line) and not is_filled:
                taken.append(gap.line)
                yield replace(gap, name="", doubts=(grave("width", _A_HOLE),))

    def all(self) -> list[Gap]:
        found = list(self._fillings("door", self._near("IfcDoor")))
        said = [(property_of(door, "FireExit"), property_of(door, "IsExternal")) for door, _ in found]
        has_fire_exits = any(is_exit is True and is_outer is not False for is_exit, is_outer in said)
        doors = [self._door(door, gap, has_fire_exits) for door, gap in found]
        windows = [gap for _, gap in self._fillings("window", self._near("IfcWindow"))]
        filled = [*doors, *windows, *self._glazing()]
        return [*filled, *self._holes(filled)]
