"""One storey of an IFC model."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import ifcopenshell.util.element
import ifcopenshell.util.unit
import numpy as np
import shapely
from shapely import LineString, Polygon

from ..floor.model import NARROWEST_EXIT
from ..progress import counted, tell
from ..text import Text
from .ifc_file import (
    NO_SPACES,
    Entity,
    Mesh,
    Mesher,
    choose_storey,
    level_of,
    open_model,
    placement_of,
    spaces_by_storey,
    words_of,
)
from .storey import Barrier, Gap, Kind, Outline, Storey, check_spaces

FRAME = 0.1  # m of a door's nominal width that its frame and leaf take; assumed
_GROUND = 1.5  # m from the model's zero
_TALLEST_WALL = 20.0  # m; one that starts lower than this under the storey is not looked at
_BARRIERS = ("IfcWall", "IfcCurtainWall", "IfcPlate", "IfcMember", "IfcColumn", "IfcRailing")
_AREAS = ("NetFloorArea", "GrossFloorArea", "Area")


class _Reader:
    def __init__(self, model: Any, storey: Entity, spaces: list[Entity]) -> None:
        self.model, self.mesh, self.notes = model, Mesher(), list[Text]()
        self.scale = float(ifcopenshell.util.unit.calculate_unit_scale(model))
        meshed = {space: self.mesh(space) for space in counted(Text("室", "Space"), spaces, len(spaces))}
        self.spaces = {space: mesh for space, mesh in meshed.items() if mesh and mesh.footprint().area > 0.01}
        for name in (_name(space) for space in spaces if space not in self.spaces):
            self.notes.append(
                Text(
                    f"室「{name}」は形状がなく、読み込んでいません。",
                    f'The space "{name}" has no shape, and is left out.',
                )
            )
        check_spaces(len(self.spaces), NO_SPACES)
        self.floor = float(np.median([mesh.bottom for mesh in self.spaces.values()]))
        self._own = set(ifcopenshell.util.element.get_decomposition(storey)) if storey else set()

    def near(self, *types: str, below: float = 2.0) -> list[Entity]:
        """The storey's own, and any others that may reach it."""

        def may_reach(product: Entity) -> bool:
            return -below < float(placement_of(product)[2, 3]) * self.scale - self.floor < 3.5

        found = (product for kind in types for product in self.model.by_type(kind))
        found = (product for product in found if product.Representation or product.is_a("IfcDoor"))
        return [product for product in found if product in self._own or may_reach(product)]

    def meshes(self, what: Text, products: list[Entity]) -> Iterator[tuple[Entity, Mesh]]:
        for product in counted(what, products, len(products)):
            holes = [relation.RelatingOpeningElement for relation in getattr(product, "FillsVoids", ())]
            # A window's frames take long to mesh, and its hole says as much.
            is_plain = product.is_a("IfcWindow") and all(len(hole.HasFillings) == 1 for hole in holes)
            if mesh := next(filter(None, map(self.mesh, (*holes, product) if is_plain else (product, *holes))), None):
                yield product, mesh
            elif product in self._own and (product.is_a("IfcDoor") or product.is_a("IfcWall")):
                name = f"{product.is_a()} {product.GlobalId}"
                self.notes.append(Text(f"{name} は形状を読めません。", f"The shape of {name} cannot be read."))


def _name(space: Entity) -> str:
    number, name = words_of(space, "Name"), words_of(space, "LongName")
    return name if number in name.split() or number == name else f"{number} {name}".strip()


def _stated_area(space: Entity, footprint: float) -> float | None:
    """It may be in mm², though the file says m²."""
    sets = ifcopenshell.util.element.get_psets(space).values()
    areas = (values[key] for key in _AREAS for values in sets if isinstance(values.get(key), float) and values[key] > 0)
    if (area := next(areas, None)) is None:
        return None
    return float(min((area, area / 1e6), key=lambda each: abs(math.log(each / footprint))))


def _outline(space: Entity, mesh: Mesh, ceilings: list[Barrier], typed: float | None) -> Outline:
    """The lowest of its mean height and its suspended ceiling, as a low ceiling is the safe side."""
    parts = shapely.get_parts(mesh.footprint().buffer(0.005, join_style="mitre").buffer(-0.005, join_style="mitre"))
    shape, doubts = max(parts, key=lambda part: part.area).simplify(0.01), list[tuple[str, Text]]()
    height = mesh.top - mesh.bottom
    height = mean if 0.3 * height < (mean := mesh.volume / sum(part.area for part in parts)) < height else height
    over = [
        c
        for c in ceilings
        if 1.9 < c.top - mesh.bottom < height and c.shape.intersection(shape).area > 0.3 * shape.area
    ]
    height = min((height, *(ceiling.top - mesh.bottom for ceiling in over)))
    if typed is None:
        basis = (
            Text("天井材の下面", "underside of its ceiling") if over else Text("室の平均の高さ", "space's mean height")
        )
        doubts.append(
            (
                "height",
                Text(
                    f"{basis.ja}です。天井高さと同じか確かめてください。",
                    f"This is the {basis.en}. Check that it is the ceiling's.",
                ),
            )
        )
    if (stated := _stated_area(space, shape.area)) and not 0.9 < shape.area / stated < 1.1:
        doubts.append(
            (
                "area",
                Text(
                    f"輪郭の面積です。モデルの記載は {stated:.1f} m² です。",
                    f"This is the outline's area. The model states {stated:.1f} m².",
                ),
            )
        )
    if (lost := sum(part.area for part in parts) - shape.area) > 0.05 * shape.area:
        doubts.append(
            (
                "area",
                Text(f"離れた部分 {lost:.1f} m² を除いています。", f"A separate part of {lost:.1f} m² is left out."),
            )
        )
    return Outline(source=space.GlobalId, name=_name(space), shape=shape, height=typed or height, doubts=tuple(doubts))


def _across(product: Entity, mesh: Mesh) -> LineString:
    """Along a door or window. A hole is as deep as its wall, so it follows the wall."""
    points = mesh.triangles[..., :2].reshape(-1, 2)
    walls = [relation.RelatingBuildingElement for relation in getattr(product, "VoidsElements", ())]
    along = placement_of((*walls, product)[0])[:2, 0]
    if isinstance(box := shapely.oriented_envelope(shapely.multipoints(points)), Polygon):
        short, long = sorted(np.diff(shapely.get_coordinates(box)[:3], axis=0), key=np.linalg.norm)
        if (np.linalg.norm(long) > 2 * np.linalg.norm(short) and not walls) or not along.any():
            is_skewed = along.any() and abs(along @ long) > 0.98 * np.linalg.norm(along) * np.linalg.norm(long)
            along = along if is_skewed else long  # a handle can tilt the box
    along = along / (np.linalg.norm(along) or 1)
    normal = np.array([-along[1], along[0]])
    lengths, depth = points @ along, float(np.median(points @ normal))
    return LineString([end * along + depth * normal for end in (lengths.min(), lengths.max())])


def _gap(kind: Kind, product: Entity, mesh: Mesh, reader: _Reader) -> Gap:
    line, doubts = _across(product, mesh), list[tuple[str, Text]]()
    stated = getattr(product, "OverallWidth", None)
    nominal = stated * reader.scale if isinstance(stated, float) and stated > 0 else math.inf
    width, bottom = min(line.length, nominal), mesh.bottom - reader.floor
    if kind == "door":
        said = f"{width:.2f} m"
        doubts.append(
            (
                "width",
                Text(
                    f"呼び寸法 {said} から {FRAME} m を引いた推定値です。有効幅を確かめてください。",
                    f"This is the nominal {said} less {FRAME} m. Check the clear width.",
                ),
            )
        )
        width, bottom = max(width - FRAME, min(width, NARROWEST_EXIT)), 0.0
    if kind == "open":
        doubts.append(
            (
                "width",
                Text(
                    "扉のない壁の開口です。通れるか確かめてください。",
                    "This is a hole in a wall, with no door. Check that it is.",
                ),
            )
        )
    top = bottom + mesh.top - mesh.bottom
    return Gap(
        kind=kind,
        line=line,
        width=width,
        bottom=max(bottom, 0.0),
        top=top,
        source=product.GlobalId,
        doubts=tuple(doubts),
    )


def _reaching(reader: _Reader, what: Text, products: list[Entity], highest: float) -> Iterator[tuple[Entity, Mesh]]:
    meshes = reader.meshes(what, products)
    return ((p, mesh) for p, mesh in meshes if mesh.bottom - reader.floor < highest and mesh.top - reader.floor > 0.8)


def _holes(reader: _Reader, walls: dict[Entity, Barrier], filled: list[Gap]) -> Iterator[Gap]:
    """Empty holes through a wall. Not a niche, nor a hole for glazing, or for a door in another leaf of the wall."""
    empty = [h for h in reader.near("IfcOpeningElement") if not h.HasFillings and _host(h) in walls]
    taken = [gap.line for gap in filled] + [b.shape for wall, b in walls.items() if wall.is_a("IfcPlate")]
    for hole, mesh in _reaching(reader, Text("壁の開口", "Hole in a wall"), empty, 2.0):
        gap, cut = _gap("open", hole, mesh, reader), mesh.footprint().buffer(0.01)
        across = gap.line.buffer(0.6, cap_style="flat").intersection(gap.line.centroid.buffer(0.6))
        is_through = walls[_host(hole)].shape.intersection(across).difference(cut).area < 0.005
        beside = gap.line.buffer(0.5, cap_style="flat")
        if is_through and not any(beside.intersection(other).length > 0.3 * gap.line.length for other in taken):
            taken.append(gap.line)
            yield gap


def _host(hole: Entity) -> Entity:
    return next((relation.RelatingBuildingElement for relation in hole.VoidsElements), None)


def _gaps(reader: _Reader, walls: dict[Entity, Barrier]) -> list[Gap]:
    doors = _reaching(reader, Text("扉", "Door"), reader.near("IfcDoor"), 1.2)
    windows = _reaching(reader, Text("窓", "Window"), reader.near("IfcWindow"), 2.6)
    filled = [*(_gap("door", *each, reader) for each in doors), *(_gap("window", *each, reader) for each in windows)]
    return [*filled, *_holes(reader, walls, filled)]


def _is_ground(storey: Entity, storeys: list[Entity]) -> bool:
    """Only the storey nearest to the model's zero is, unless the model says which is the entrance level."""
    entrances = [
        each
        for each in storeys
        if ifcopenshell.util.element.get_pset(each, "Pset_BuildingStoreyCommon", "EntranceLevel") is True
    ]
    if entrances or storey is None:
        return storey is None or storey in entrances
    nearest = min(storeys, key=lambda each: abs(level_of(each)))
    return bool(storey == nearest and abs(level_of(storey)) < _GROUND)


def read_ifc(path: Path, wanted: str | None, height: float | None) -> Storey:
    tell(Text("モデルを読み込んでいます…", "Reading the model…"))
    storeys = spaces_by_storey(model := open_model(path))
    storey, name = choose_storey(storeys, wanted)
    check_spaces(len(storeys[storey]), NO_SPACES)
    reader = _Reader(model, storey, storeys[storey])
    flat = (
        mesh
        for _, mesh in reader.meshes(Text("天井", "Ceiling"), reader.near("IfcCovering"))
        if mesh.top - mesh.bottom < 0.5
    )
    ceilings = [Barrier(mesh.footprint(), mesh.bottom) for mesh in flat]
    walls = {
        wall: Barrier(mesh.footprint(), mesh.top - reader.floor)
        for wall, mesh in _reaching(reader, Text("壁", "Wall"), reader.near(*_BARRIERS, below=_TALLEST_WALL), 1.5)
    }
    return Storey(
        name=name,
        outlines=[_outline(space, mesh, ceilings, height) for space, mesh in reader.spaces.items()],
        barriers=list(walls.values()),
        gaps=_gaps(reader, walls),
        is_ground=_is_ground(storey, model.by_type("IfcBuildingStorey")),
        notes=reader.notes,
    )
