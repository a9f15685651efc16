"""Opening an IFC file, choosing its storey, and meshing its products."""

import math
import zipfile
import zlib
from pathlib import Path
from typing import Any, NamedTuple

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np
import shapely

from ..errors import WorkbookError
from ..inputs.parse import name_key
from ..text import Text, join
from .storey import WhichStoreyError, check_size, check_spaces, damaged

LARGEST_IFC = 200  # MB, unzipped
NO_SPACES = Text("IfcSpace を含めて書き出してください。", "Export the model with its IfcSpace elements.")
Entity = Any


def _content(path: Path) -> bytes:
    if not zipfile.is_zipfile(path):
        check_size(path.stat().st_size, LARGEST_IFC)
        return path.read_bytes()
    try:
        with zipfile.ZipFile(path) as archive:
            members = [
                m for m in archive.infolist() if m.filename.lower().endswith(".ifc") and "__MACOSX" not in m.filename
            ]
            if len(members) != 1:
                raise WorkbookError(
                    Text("ZIP には IFC ファイルを 1 つだけ入れてください。", "The zip must hold exactly one .ifc file.")
                )
            check_size(members[0].file_size, LARGEST_IFC)
            return archive.read(members[0])
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise damaged("IFC", error) from error


def open_model(path: Path) -> Any:
    """The library reads half a file without a word, so its end is looked for first."""
    content = _content(path)
    if b"ISO-10303-21" not in content[:1000] or b"END-ISO-10303-21" not in content[-1000:]:
        raise damaged("IFC", "ISO-10303-21")
    try:
        return ifcopenshell.file.from_string(content.decode("utf-8-sig", "replace"))
    except (ifcopenshell.Error, RuntimeError, OSError) as error:
        raise damaged("IFC", error) from error


def words_of(entity: Entity, attribute: str) -> str:
    """Some programs write * for a blank."""
    value = getattr(entity, attribute, None)
    return value.strip() if isinstance(value, str) and value != "*" else ""


def spaces_by_storey(model: Any) -> dict[Entity, list[Entity]]:
    """From the lowest storey up. A space that holds others is left out for them."""
    found: dict[Entity, list[Entity]] = {
        storey: [] for storey in sorted(model.by_type("IfcBuildingStorey"), key=level_of)
    }
    for space in model.by_type("IfcSpace"):
        parent, depth = space, 0
        while parent is not None and parent not in found and (depth := depth + 1) < 20:
            parent = ifcopenshell.util.element.get_aggregate(parent) or ifcopenshell.util.element.get_container(parent)
        if not any(part.is_a("IfcSpace") for whole in space.IsDecomposedBy for part in whole.RelatedObjects):
            found.setdefault(parent if parent in found else None, []).append(space)
    return {storey: spaces for storey, spaces in found.items() if spaces}


def level_of(product: Entity) -> float:
    """The height of its origin, in metres."""
    scale = float(ifcopenshell.util.unit.calculate_unit_scale(product.file))
    if product.is_a("IfcBuildingStorey") and isinstance(product.Elevation, float):
        return product.Elevation * scale
    return float(placement_of(product)[2, 3]) * scale


def placement_of(product: Entity) -> Any:
    return ifcopenshell.util.placement.get_local_placement(product.ObjectPlacement)


def choose_storey(storeys: dict[Entity, list[Entity]], wanted: str | None) -> tuple[Entity, str]:
    check_spaces(min(len(storeys), 1), NO_SPACES)
    own = [words_of(storey, "Name") or "?" for storey in storeys]
    names = [name + f" ({own[:n].count(name) + 1})" * (own.count(name) > 1) for n, name in enumerate(own)]
    named = dict(zip(storeys, names, strict=True))
    chosen = [storey for storey, name in named.items() if wanted is None or name_key(name) == name_key(wanted)]
    if len(chosen) == 1:
        return chosen[0], named[chosen[0]]
    ask = Text("階の名前を 1 つ指定してください (--storey)。", "Name one storey (--storey).")
    lead = (
        ask
        if wanted is None
        else Text(f"室のある階「{wanted}」はありません。", f'No storey "{wanted}" has spaces. ') + ask
    )
    counts = (
        Text(f"  {name}  ({len(storeys[s])} 室)", f"  {name}  ({len(storeys[s])} spaces)") for s, name in named.items()
    )
    raise WhichStoreyError(join((lead, *counts), "\n"))


class Mesh(NamedTuple):
    """`triangles` are in the world's coordinates, in metres."""

    triangles: Any

    @property
    def bottom(self) -> float:
        return float(self.triangles[..., 2].min())

    @property
    def top(self) -> float:
        return float(self.triangles[..., 2].max())

    @property
    def volume(self) -> float:
        a, b, c = np.moveaxis(self.triangles - self.triangles[0, 0], 1, 0)
        return abs(float((a * np.cross(b, c)).sum())) / 6

    def footprint(self) -> Any:
        flat = shapely.polygons(self.triangles[..., :2])
        return shapely.union_all(flat[shapely.area(flat) > 1e-7], grid_size=1e-4)


class Mesher:
    """Holes are not cut in walls, which is most of the time that meshing takes."""

    def __init__(self) -> None:
        self._settings = ifcopenshell.geom.settings()
        self._settings.set("use-world-coords", True)
        self._settings.set("mesher-linear-deflection", 0.02)
        self._settings.set("mesher-angular-deflection", 1.0)
        self._settings.set("disable-opening-subtractions", True)

    def __call__(self, product: Entity) -> Mesh | None:
        if not product.Representation:
            return None
        for attribute in ("Name", "Description", "ObjectType"):  # a stray * in one would stop the meshing
            if getattr(product, attribute) is None:
                setattr(product, attribute, None)
        try:
            shape: Any = ifcopenshell.geom.create_shape(self._settings, product)
        except (RuntimeError, ifcopenshell.Error):
            return None
        corners, faces = (
            np.array(shape.geometry.verts).reshape(-1, 3),
            np.array(shape.geometry.faces, int).reshape(-1, 3),
        )
        return Mesh(corners[faces]) if len(faces) and math.isfinite(corners.sum()) else None
