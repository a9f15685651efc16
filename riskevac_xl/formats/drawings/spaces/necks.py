"""The narrowest place that people must pass in a corridor."""

import math
from collections.abc import Sequence

from shapely import Geometry, LineString

from riskevac_xl.formats.drawings.shapes import polygons
from riskevac_xl.formats.drawings.storey import Barrier, Outline

from .obstacles import LOWEST_OBSTACLE, are_parted, doorways, standing_in

_STEP = 0.05  # m


def clear_floor(outline: Outline, barriers: Sequence[Barrier], openings: Sequence[LineString]) -> Geometry:
    """A space without the walls, columns and railings that stand well inside it. A wall is open at its doorways."""
    obstacles = standing_in(outline, barriers, LOWEST_OBSTACLE, 0.001)
    return outline.shape.difference(obstacles.difference(doorways(openings)))


def _parts_doors(floor: Geometry, doors: Sequence[LineString], width: float) -> bool:
    """Whether something this wide could not go between them. A door's own recess is too small to be a part."""
    return are_parted(doors, polygons(floor.buffer(-width / 2 + 0.006)))


def narrowest_between(doors: Sequence[LineString], floor: Geometry, usual: float) -> float:
    """The width of the narrowest place between any two of the doors, to 5 cm. It is `usual` at the most."""
    for steps in range(1, math.floor(usual / _STEP + 1e-6) + 1):
        if _parts_doors(floor, doors, steps * _STEP):
            return round((steps - 1) * _STEP, 2)
    return usual
