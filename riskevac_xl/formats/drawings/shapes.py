"""Small operations on plane shapes, in metres."""

from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import Geometry, LineString, Polygon

_PARALLEL = 0.95  # the least cosine between two lines that count as parallel


def polygons(shape: Geometry) -> list[Polygon]:
    """Its parts that have an area, the largest first."""
    parts = shapely.get_parts(shapely.get_parts(shape))  # a collection may hold multipolygons
    return sorted((p for p in parts if isinstance(p, Polygon) and not p.is_empty), key=lambda p: -p.area)


def grown(shape: Geometry, by: float) -> Geometry:
    return shape.buffer(by, join_style="mitre")


def closed(shape: Geometry, narrowest: float) -> Geometry:
    """With every slit that is narrower than this filled."""
    return grown(grown(shape, narrowest / 2), -narrowest / 2)


def without_slivers(shape: Geometry, thinnest: float) -> Geometry:
    """Without the parts that are thinner than this."""
    return grown(grown(shape, -thinnest / 2), thinnest / 2).intersection(shape)


def filled(shape: Geometry) -> Geometry:
    """With no holes."""
    return shapely.union_all([Polygon(part.exterior) for part in polygons(shape)])


def edges_of(box: Geometry) -> Any:
    """Two edges of a rectangle that meet, as vectors."""
    return np.diff(shapely.get_coordinates(box)[:3], axis=0)


def sides(shape: Geometry) -> tuple[float, float]:
    """The short and the long side of the least rectangle round it.

    >>> sides(shapely.box(0, 0, 4, 1))
    (1.0, 4.0)
    """
    box = shapely.oriented_envelope(shape)
    if not isinstance(box, Polygon):
        return 0.0, float(box.length)
    short, long = sorted(np.linalg.norm(edges_of(box), axis=1))
    return float(short), float(long)


def direction(line: LineString) -> Any:
    """The unit vector along a straight line."""
    return np.diff(shapely.get_coordinates(line), axis=0)[0] / line.length


def normal(line: LineString) -> Any:
    """The unit vector to the left of a straight line."""
    x, y = direction(line)
    return np.array([-y, x])


class Alongside(NamedTuple):
    """How two parallel lines lie: how far `apart`, and the length that they have `shared`, negative for a gap."""

    apart: float
    shared: float


def beside(line: LineString, other: LineString) -> Alongside | None:
    """How another line lies beside this one. None if they are not parallel."""
    if abs(direction(line) @ direction(other)) < _PARALLEL:
        return None
    ends = shapely.get_coordinates(other) - shapely.get_coordinates(line)[0]
    start, end = sorted(ends @ direction(line))
    apart = abs(ends @ normal(line)).mean()
    shared = min(end, line.length) - max(start, 0.0)
    return Alongside(float(apart), float(shared))


def sample_points(shape: Polygon, about: int = 200) -> Any:
    """Points spread evenly over a shape; at least one."""
    left, bottom, right, top = shape.bounds
    step = max((shape.area / about) ** 0.5, ((right - left) * (top - bottom) / 1e5) ** 0.5)
    xs = np.arange(left + step / 2, right, step)
    ys = np.arange(bottom + step / 2, top, step)
    grid = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
    inside = grid[shapely.contains_xy(shape, *grid.T)]
    return inside if len(inside) else shapely.get_coordinates(shape.representative_point())
