"""What stands between the spaces of an IFC storey, whatever class its program gave it."""

from collections.abc import Iterator, Sequence

import shapely

from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import WALL
from riskevac_xl.formats.drawings.shapes import sides, without_slivers
from riskevac_xl.formats.drawings.storey import PASSED_UNDER, Barrier, Outline

from .file import Entity, is_part_of, parts_of, placement_of
from .meshes import Mesh
from .reader import NO_SHAPE, Reader

_TALLEST_WALL = 20.0  # m; one that starts lower than this under the storey is not looked at
_WALLS = ("IfcWall", "IfcCurtainWall", "IfcPlate", "IfcMember", "IfcColumn", "IfcRailing")
_THICKEST_PROXY = 0.7  # m; a thicker object of no class is furniture or plant
_LOWEST_PROXY = 0.9  # m
_LOWEST_TOP = 0.8  # m above a floor


def _is_read_by_its_parts(product: Entity) -> bool:
    """Whether it has no body, and parts that are barriers by themselves, as a curtain wall's panels are."""
    return not product.Representation and any(part.is_a(kind) for part in parts_of(product) for kind in _WALLS)


def _stands_on_a_floor(mesh: Mesh, reader: Reader, levels: Sequence[float]) -> bool:
    bottom, top = mesh.bottom - reader.floor, mesh.top - reader.floor
    return any(bottom < level + PASSED_UNDER and top > level + _LOWEST_TOP for level in levels)


def _barrier(mesh: Mesh, reader: Reader) -> Barrier:
    """A body as it stands on the plan. A sheet with no thickness is a line."""
    shape = mesh.footprint if mesh.footprint.area else mesh.hull
    return Barrier(shape, mesh.top - reader.floor, mesh.bottom - reader.floor)


def _is_like_a_wall(mesh: Mesh) -> bool:
    if mesh.top - mesh.bottom < _LOWEST_PROXY or mesh.footprint.length < 1.0:
        return False
    return bool(without_slivers(mesh.footprint, _THICKEST_PROXY).area < 0.5 * mesh.footprint.area)


def _unclassed(reader: Reader, outlines: Sequence[Outline]) -> Iterator[Entity]:
    """The objects of no class. Trees and cars are slow to mesh, so one placed away from the building is left out."""
    around = shapely.union_all([outline.shape for outline in outlines]).convex_hull.buffer(2.0)
    for product in reader.near("IfcBuildingElementProxy", "IfcBuildingElementPart"):
        x, y = placement_of(product)[:2, 3] * reader.scale
        is_placed_away = (x or y) and not shapely.contains_xy(around, x, y)
        if not is_placed_away and not is_part_of(product, "IfcElement"):
            yield product


def _is_a_rafter(product: Entity, mesh: Mesh) -> bool:
    """Whether it is a rafter or a brace: a member that slopes, so that people pass under most of it."""
    return bool(product.is_a("IfcMember") and mesh.top - mesh.bottom > 0.6 and sides(mesh.hull)[1] > 0.6)


def read_walls(reader: Reader, outlines: Sequence[Outline]) -> dict[Entity, tuple[Barrier, Mesh]]:
    """The walls, columns, railings and thin objects of no class that stand on any of the storey's floors."""
    levels = sorted({round(outline.level, 1) for outline in outlines})
    classed = [
        product
        for product in reader.near(*_WALLS, below=_TALLEST_WALL, above=levels[-1] + 3.5)
        if not (_is_read_by_its_parts(product) or is_part_of(product, "IfcDoor", "IfcStair"))
    ]
    meshes = dict(reader.meshes(Text("壁", "Wall"), classed))
    for product in classed:
        if product.is_a("IfcWall") and product not in meshes:
            reader.skip(WALL, product, NO_SHAPE, is_grave=True)
    walls = {}
    for product, mesh in meshes.items():
        if not _is_a_rafter(product, mesh) and _stands_on_a_floor(mesh, reader, levels):
            walls[product] = _barrier(mesh, reader), mesh
    for product, mesh in reader.meshes(Text("その他の部材", "Other element"), list(_unclassed(reader, outlines))):
        if _stands_on_a_floor(mesh, reader, levels) and _is_like_a_wall(mesh):
            walls[product] = _barrier(mesh, reader), mesh
    return walls
