"""Shortest walks inside one outline, round its corners."""

import math
from typing import Any

import numpy as np
import shapely
from scipy.sparse.csgraph import shortest_path
from shapely import Polygon

_SPACING, _MOST_STARTS, _MOST_CORNERS = 0.25, 1500, 120


def _corners(shape: Polygon) -> Any:
    """Those that point into the room. Only they can bend a walk."""
    found = []
    for ring in shapely.get_rings(shapely.orient_polygons(shape)):
        points = shapely.get_coordinates(ring)[:-1]
        before, after = points - np.roll(points, 1, axis=0), np.roll(points, -1, axis=0) - points
        found.append(points[before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0] < 0])
    return np.concatenate(found)


def _starts(shape: Polygon) -> Any:
    """Every 0.25 m along the walls, and on a grid that is as fine in all but a large room."""
    left, bottom, right, top = shape.bounds
    step = max(_SPACING, math.sqrt(shape.area / _MOST_STARTS), math.sqrt((right - left) * (top - bottom) / 1e6))
    grid = np.stack(np.meshgrid(np.arange(left, right, step), np.arange(bottom, top, step)), axis=-1).reshape(-1, 2)
    walls = shapely.segmentize(shape.boundary, max(_SPACING, shape.length / _MOST_STARTS))
    return np.concatenate([shapely.get_coordinates(walls), grid[shapely.contains_xy(shape, *grid.T)]])


def _walls_direction(shape: Polygon) -> Any:
    """The rotation that brings the longest wall onto the x axis."""
    x, y = max(np.diff(shapely.get_coordinates(shape.exterior), axis=0), key=np.linalg.norm)
    return np.array([[x, -y], [y, x]]) / math.hypot(x, y)


class Paths:
    """From each of many `starts` to each door, and between doors. `squared` walks run parallel to the walls."""

    def __init__(self, shape: Polygon, doors: list[Any]) -> None:
        tolerance = 0.02
        while len(_corners(shape)) > _MOST_CORNERS and tolerance < 1:
            shape, tolerance = shape.simplify(tolerance), 2 * tolerance
        shapely.prepare(room := shape.buffer(0.01, join_style="mitre"))
        at = shapely.get_coordinates(shapely.shortest_line(shape, doors))[::2]
        self._sills, self._count = shapely.distance(shape, doors), len(doors)  # into the thickness of the wall
        self._nodes, self.starts, self._turn = (
            np.concatenate([at, _corners(shape)]),
            _starts(shape),
            _walls_direction(shape),
        )
        self._points = np.concatenate([self._nodes, self.starts])
        ends = np.stack(np.broadcast_arrays(self._points[:, None], self._nodes[None]), axis=2)
        self._steps = ends[:, :, 0] - ends[:, :, 1]
        self._sees = shapely.covers(room, shapely.linestrings(ends)) | ~self._steps.any(axis=-1)
        self._solved = {squared: self._solve(squared) for squared in (False, True)}

    def _solve(self, squared: bool) -> tuple[Any, Any, Any]:
        steps = self._steps @ self._turn
        direct = np.where(self._sees, np.linalg.norm(steps, ord=1 if squared else 2, axis=-1) + 1e-9, math.inf)
        far, before = shortest_path(direct[: len(self._nodes)], indices=range(self._count), return_predecessors=True)
        first = np.stack([(direct + row).argmin(axis=1) for row in far], axis=1)
        lengths = np.take_along_axis(direct, first, axis=1) + far[np.arange(self._count), first] + self._sills
        # From a sliver that sees no corner, the walk is taken along the walls' directions.
        return np.where(np.isfinite(lengths), lengths, np.abs(steps[:, : self._count]).sum(axis=-1)), first, before

    def from_starts(self, squared: bool = False) -> Any:
        return self._solved[squared][0][len(self._nodes) :]

    def between(self, one: int, other: int, squared: bool = False) -> float:
        return float(self._solved[squared][0][one, other] + self._sills[one])

    def line(self, start: int, door: int) -> list[Any]:
        _, first, before = self._solved[False]
        points, node = [self.starts[start]], first[len(self._nodes) + start, door]
        while node >= 0:
            points.append(self._nodes[node])
            node = before[door, node]
        return points
