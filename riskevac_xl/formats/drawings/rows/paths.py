"""Shortest walks inside one outline, round its corners."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy.sparse.csgraph import shortest_path
from shapely import Polygon

_SPACING = 0.25  # m between starting points
_MOST_STARTS, _MOST_CORNERS = 1500, 120


def _corners(shape: Polygon) -> Any:
    """The corners that point into the room. Only they can bend a walk."""
    found = []
    for ring in shapely.get_rings(shapely.orient_polygons(shape)):
        points = shapely.get_coordinates(ring)[:-1]
        before = points - np.roll(points, 1, axis=0)
        after = np.roll(points, -1, axis=0) - points
        turns_right = before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0] < 0
        found.append(points[turns_right])
    return np.concatenate(found)


def _simplified(shape: Polygon) -> Polygon:
    """The outline with few enough corners, if a tolerance of under 1 m gives that."""
    tolerance = 0.02
    while len(_corners(shape)) > _MOST_CORNERS and tolerance < 1:
        shape = shape.simplify(tolerance)
        tolerance *= 2
    return shape


def _starts(shape: Polygon) -> Any:
    """The starting points: every 0.25 m along the walls, and on a grid that is as fine in all but a large room."""
    left, bottom, right, top = shape.bounds
    step = max(_SPACING, math.sqrt(shape.area / _MOST_STARTS), math.sqrt((right - left) * (top - bottom) / 1e6))
    grid = np.stack(np.meshgrid(np.arange(left, right, step), np.arange(bottom, top, step)), axis=-1).reshape(-1, 2)
    walls = shapely.segmentize(shape.boundary, max(_SPACING, shape.length / _MOST_STARTS))
    return np.concatenate([shapely.get_coordinates(walls), grid[shapely.contains_xy(shape, *grid.T)]])


def _walls_direction(shape: Polygon) -> Any:
    """The rotation that brings the longest wall onto the x axis."""
    x, y = max(np.diff(shapely.get_coordinates(shape.exterior), axis=0), key=np.linalg.norm)
    return np.array([[x, -y], [y, x]]) / math.hypot(x, y)


def _sight_lines(shape: Polygon, points: Any, nodes: Any) -> tuple[Any, Any]:
    """For each point and node: the step between them, along and across the walls; and whether it stays in the room."""
    room = shape.buffer(0.01, join_style="mitre")
    shapely.prepare(room)
    ends = np.stack(np.broadcast_arrays(points[:, None], nodes[None]), axis=2)
    steps = ends[:, :, 0] - ends[:, :, 1]
    sees = shapely.covers(room, shapely.linestrings(ends)) | ~steps.any(axis=-1)
    return steps @ _walls_direction(shape), sees


class _ShortestWalks(NamedTuple):
    """The walks from each point to each door, by one measure of length."""

    lengths: Any  # [point, door]
    first: Any  # [point, door]: the node that the walk makes for first
    following: Any  # [door, node]: the next node towards the door; negative at the door


def _shortest_walks(steps: Any, sees: Any, sills: Any, *, squared: bool) -> _ShortestWalks:
    """Over the lines of sight. The first points are the nodes, and the first nodes the doors, with these `sills`."""
    doors, nodes = len(sills), sees.shape[1]
    # The graph would take a length of 0 for no edge at all.
    direct = np.where(sees, np.linalg.norm(steps, ord=1 if squared else 2, axis=-1) + 1e-9, math.inf)
    to_doors, following = shortest_path(direct[:nodes], indices=range(doors), return_predecessors=True)
    first = np.stack([(direct + row).argmin(axis=1) for row in to_doors], axis=1)
    lengths = np.take_along_axis(direct, first, axis=1) + to_doors[np.arange(doors), first] + sills
    # From a sliver that sees no corner, the walk is taken along the walls' directions.
    along_the_walls = np.abs(steps[:, :doors]).sum(axis=-1)
    return _ShortestWalks(np.where(np.isfinite(lengths), lengths, along_the_walls), first, following)


@dataclass(frozen=True)
class Paths:
    """The shortest walks in a room: from each of many `starts` to each door, and between doors.

    Walks bend only at `nodes`, which are the doors and then the corners. `sills` are the lengths from the room to the
    middle of each door, in the thickness of its wall. A squared walk runs parallel to the walls.
    """

    nodes: Any
    starts: Any
    sills: Any
    straight: _ShortestWalks
    squared: _ShortestWalks

    def _lengths(self, squared: bool) -> Any:
        return (self.squared if squared else self.straight).lengths

    def from_starts(self, *, squared: bool = False) -> Any:
        """The length from each start to each door."""
        return self._lengths(squared)[len(self.nodes) :]

    def between(self, one: int, other: int, *, squared: bool = False) -> float:
        """The length from the middle of one door to that of another."""
        return float(self._lengths(squared)[one, other] + self.sills[one])

    def line(self, start: int, door: int) -> list[Any]:
        """The points of the straight walk from a start to a door."""
        points = [self.starts[start]]
        node = self.straight.first[len(self.nodes) + start, door]
        while node >= 0:
            points.append(self.nodes[node])
            node = self.straight.following[door, node]
        return points


def paths_in(shape: Polygon, doors: list[Any]) -> Paths:
    """The shortest walks in an outline, whose doors have their middles at these points."""
    shape = _simplified(shape)
    thresholds = shapely.get_coordinates(shapely.shortest_line(shape, doors))[::2]
    nodes = np.concatenate([thresholds, _corners(shape)])
    starts = _starts(shape)
    sills = shapely.distance(shape, doors)
    steps, sees = _sight_lines(shape, np.concatenate([nodes, starts]), nodes)
    straight = _shortest_walks(steps, sees, sills, squared=False)
    squared = _shortest_walks(steps, sees, sills, squared=True)
    return Paths(nodes, starts, sills, straight, squared)
