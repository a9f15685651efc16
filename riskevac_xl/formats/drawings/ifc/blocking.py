"""Whether a wall has been built over a door, as a lining is in a refurbishment."""

from collections.abc import Mapping

import numpy as np
import shapely

from riskevac_xl.formats.drawings.shapes import direction, normal
from riskevac_xl.formats.drawings.storey import Barrier, Gap

from .file import Entity
from .meshes import Mesh
from .reader import Reader

_REACH = 0.35  # m to each side of the door
_ITS_OWN_WALL = 0.06  # m from the door's middle
_COVERS = 0.8  # of the door's width
_TRIED_AT = 1.0  # m above the sill


def _is_solid_at(mesh: Mesh, gap: Gap, height: float) -> bool:
    """Whether any face covers the door's middle, as seen by someone who walks at it."""
    middle = shapely.get_coordinates(gap.line.centroid)[0]
    along = (mesh.triangles[..., :2] - middle) @ direction(gap.line)
    faces = shapely.polygons(np.stack([along, mesh.triangles[..., 2]], axis=-1))
    return bool(shapely.intersects_xy(faces[shapely.area(faces) > 1e-4], 0.0, height).any())


def is_walled_up(gap: Gap, walls: Mapping[Entity, tuple[Barrier, Mesh]], reader: Reader) -> bool:
    """Whether a wall stands across a door. The wall that it stands in does not count: a model may not cut its hole."""
    middle = shapely.get_coordinates(gap.line.centroid)[0]
    across = _REACH * normal(gap.line)
    way = shapely.LineString([middle - across, middle + across])
    strip = gap.line.buffer(_REACH, cap_style="flat")
    for wall, (barrier, _) in walls.items():
        is_in_the_way = wall.is_a("IfcWall") and barrier.shape.intersects(way)
        if not is_in_the_way or barrier.shape.dwithin(gap.line.centroid, _ITS_OWN_WALL):
            continue
        span = np.ptp(shapely.get_coordinates(barrier.shape.intersection(strip)) @ direction(gap.line))
        if span > _COVERS * gap.line.length:
            cut = reader.mesh(wall, with_holes=True)
            if cut and _is_solid_at(cut, gap, reader.floor + gap.bottom + _TRIED_AT):
                return True
    return False
