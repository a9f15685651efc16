"""What stands inside a space, where people can pass it, and whether it keeps them apart."""

from collections.abc import Iterable, Sequence

import shapely
from shapely import Geometry, LineString, Polygon

from riskevac_xl.formats.drawings.shapes import grown
from riskevac_xl.formats.drawings.storey import Barrier, Outline

LOWEST_OBSTACLE = 0.5  # m


def standing_in(outline: Outline, barriers: Sequence[Barrier], least_height: float, margin: float) -> Geometry:
    """The barriers of this height that stand in a space, each grown by `margin`.

    Those along its edge are its own walls, where the outline follows their middle.
    """
    standing = (barrier.shape for barrier in barriers if barrier.height_over(outline.level) >= least_height)
    inner = grown(outline.shape, -0.3)
    return shapely.union_all([grown(shape, margin) for shape in standing if inner.intersects(shape)])


def doorways(lines: Iterable[LineString]) -> Geometry:
    """Where walls are open, though a model may not cut their holes."""
    return shapely.union_all([line.buffer(0.4, cap_style="flat") for line in lines])


def are_parted(places: Iterable[Geometry], parts: Sequence[Polygon]) -> bool:
    """Whether the places are not all nearest to the same part."""

    def nearest_part(place: Geometry) -> int:
        return min(range(len(parts)), key=lambda n: parts[n].distance(place))

    return bool(parts) and len(set(map(nearest_part, places))) > 1
