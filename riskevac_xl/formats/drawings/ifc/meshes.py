"""The shapes of an IFC model's products, as triangles in the world's coordinates, in metres."""

import functools
import math
from collections.abc import Iterable
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import shapely

from .file import Entity, parts_of, placement_of, scale_of


class Mesh:
    """A body as `triangles[face, corner, axis]`, which reaches from the height `bottom` to `top`."""

    def __init__(self, triangles: Any) -> None:
        self.triangles = triangles
        self.bottom = float(triangles[..., 2].min())
        self.top = float(triangles[..., 2].max())

    @functools.cached_property
    def _flat(self) -> tuple[Any, Any]:
        """The triangles that are not upright, and each seen from above."""
        a, b = np.moveaxis(self.triangles[:, 1:, :2] - self.triangles[:, :1, :2], 1, 0)
        lying = self.triangles[abs(a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) > 2e-7]
        return lying, shapely.polygons(lying[..., :2])

    @functools.cached_property
    def footprint(self) -> Any:
        return shapely.union_all(self._flat[1], grid_size=1e-4)

    @functools.cached_property
    def hull(self) -> Any:
        return shapely.convex_hull(shapely.multipoints(self.triangles[..., :2].reshape(-1, 2)))

    @functools.cached_property
    def _tree(self) -> Any:
        return shapely.STRtree(self._flat[1])

    def heights_at(self, points: Any) -> tuple[Any, Any]:
        """Wherever an upright line through one of the points meets it: the point's number, and the height."""
        point, face = self._tree.query(shapely.points(points), "intersects")
        a, b, c = np.moveaxis(self._flat[0][face], 1, 0)
        normal = np.cross(b - a, c - a)
        return point, a[:, 2] - ((points[point] - a[:, :2]) * normal[:, :2]).sum(axis=1) / normal[:, 2]

    def level_faces(self) -> list[tuple[float, Any]]:
        """Its horizontal faces, by their height to the centimetre."""
        lying, flat = self._flat
        is_level = np.ptp(lying[..., 2], axis=1) < 0.002
        heights = lying[:, 0, 2].round(2)
        return [
            (float(height), shapely.union_all(flat[is_level & (heights == height)], grid_size=1e-4))
            for height in np.unique(heights[is_level])
        ]

    def between(self, bottom: float, top: float) -> "Mesh | None":
        """The triangles that reach into this range of height."""
        heights = self.triangles[..., 2]
        kept = self.triangles[(heights.max(axis=1) >= bottom) & (heights.min(axis=1) <= top)]
        return Mesh(kept) if len(kept) else None


def joined(meshes: Iterable[Mesh | None]) -> Mesh | None:
    triangles = [mesh.triangles for mesh in meshes if mesh]
    return Mesh(np.concatenate(triangles)) if triangles else None


def _settings(**more: Any) -> Any:
    settings = ifcopenshell.geom.settings()
    given = {"use_world_coords": True, "mesher_linear_deflection": 0.02, "mesher_angular_deflection": 1.0}
    for name, value in (given | more).items():
        settings.set(name.replace("_", "-"), value)
    return settings


def _geometry(settings: Any, product: Entity, *representation: Entity) -> tuple[Any, Any, Any] | None:
    """Its corners, faces and edges."""
    for attribute in ("Name", "Description", "ObjectType"):  # a stray * in one would stop the meshing
        if getattr(product, attribute) is None:
            setattr(product, attribute, None)
    try:
        shape: Any = ifcopenshell.geom.create_shape(settings, product, *representation)
    except (RuntimeError, ifcopenshell.Error):
        return None
    corners = np.array(shape.geometry.verts).reshape(-1, 3)
    faces = np.array(shape.geometry.faces, int)
    edges = np.array(shape.geometry.edges, int)
    return (corners, faces.reshape(-1, 3), edges.reshape(-1, 2)) if math.isfinite(corners.sum()) else None


def _shared_body(product: Entity) -> tuple[Any, ...] | None:
    """What tells its body from others, if it is only copies of a type's."""
    shapes = [each for each in product.Representation.Representations if each.RepresentationIdentifier == "Body"]
    items = [item for shape in shapes for item in shape.Items]
    is_placed_plainly = product.ObjectPlacement and product.ObjectPlacement.is_a("IfcLocalPlacement")
    if not (is_placed_plainly and items and all(item.is_a("IfcMappedItem") for item in items)):
        return None
    return tuple((item.MappingSource.id(), str(item.MappingTarget.get_info(False, True))) for item in items)


def _placement(product: Entity) -> Any:
    matrix = placement_of(product).copy()
    matrix[:3, 3] *= scale_of(product.file)
    return matrix


class Mesher:
    """Makes the meshes of products. Holes are cut only where they are asked for, as that takes most of the time."""

    def __init__(self) -> None:
        self._whole = _settings(disable_opening_subtractions=True)
        self._cut = _settings()
        self._curves = _settings(dimensionality=ifcopenshell.ifcopenshell_wrapper.CURVES_SURFACES_AND_SOLIDS)
        self._shared: dict[tuple[Any, ...], tuple[Mesh | None, Any]] = {}

    def _made(self, product: Entity, with_holes: bool) -> Mesh | None:
        found = _geometry(self._cut if with_holes else self._whole, product)
        if found is None:
            return None
        corners, faces, _ = found
        return Mesh(corners[faces]) if len(faces) else None

    def own(self, product: Entity, with_holes: bool = False) -> Mesh | None:
        """A product's own body. One that a type shares among its doors is meshed once, and moved to each."""
        if not product.Representation:
            return None
        shared = None if with_holes else _shared_body(product)
        if shared is None:
            return self._made(product, with_holes)
        if shared not in self._shared:
            self._shared[shared] = self._made(product, False), _placement(product)
        mesh, first = self._shared[shared]
        move = _placement(product) @ np.linalg.inv(first)
        return mesh and Mesh(mesh.triangles @ move[:3, :3].T + move[:3, 3])

    def __call__(self, product: Entity, with_holes: bool = False, depth: int = 0) -> Mesh | None:
        """Its own body, or else that of its parts, but for the doors and windows among them."""
        parts = (part for part in parts_of(product) if not (part.is_a("IfcDoor") or part.is_a("IfcWindow")))
        return self.own(product, with_holes) or joined(self(part, with_holes, depth + 1) for part in parts if depth < 5)

    def outline(self, product: Entity) -> tuple[Any, float] | None:
        """What the curves of a product with no body enclose, and their height."""
        for representation in product.Representation.Representations if product.Representation else ():
            found = _geometry(self._curves, product, representation)
            if found and len(found[2]):
                corners, _, edges = found
                lines = shapely.union_all(shapely.linestrings(corners[edges][..., :2]), grid_size=1e-4)
                enclosed = shapely.build_area(lines)
                if enclosed.area:
                    return enclosed, float(corners[:, 2].min())
        return None
