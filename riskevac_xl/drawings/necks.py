"""The narrowest place that people must pass in a corridor."""

import math
from collections.abc import Sequence

import shapely
from shapely import Geometry, LineString

from .shapes import grown, polygons
from .storey import Barrier, Outline

_STEP = 0.05  # m


def clear_floor(outline: Outline, barriers: Sequence[Barrier], doorways: Sequence[LineString]) -> Geometry:
    """Without the walls, columns and railings that stand well inside it. A wall is open at its doorways."""
    standing = [barrier.shape for barrier in barriers if barrier.height_over(outline.level) >= 0.5]
    inner = grown(outline.shape, -0.3)
    obstacles = shapely.union_all([grown(shape, 0.001) for shape in standing if inner.intersects(shape)])
    openings = shapely.union_all([line.buffer(0.4, cap_style="flat") for line in doorways])
    return outline.shape.difference(obstacles.difference(openings))


def _parts_doors(floor: Geometry, doors: Sequence[LineString], width: float) -> bool:
    """Whether something this wide could not go between them. A door's own recess is too small to be a part."""
    parts = polygons(floor.buffer(-width / 2 + 0.006))
    return len({min(range(len(parts)), key=lambda n: parts[n].distance(door)) for door in doors if parts}) > 1


def narrowest_between(doors: Sequence[LineString], floor: Geometry, usual: float) -> float:
    """It is `usual` if no narrower place lies between any two of the doors."""
    for steps in range(1, math.floor(usual / _STEP + 1e-6) + 1):
        if _parts_doors(floor, doors, steps * _STEP):
            return round((steps - 1) * _STEP, 2)
    return usual
