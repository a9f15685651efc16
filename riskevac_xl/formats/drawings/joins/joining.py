"""Which spaces each opening joins, and where spaces meet with no wall between them."""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import LineString, Point, Polygon

from riskevac_xl.core.progress import counted
from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import Doubt, grave
from riskevac_xl.formats.drawings.shapes import direction, normal
from riskevac_xl.formats.drawings.storey import FULL_HEIGHT, HEAD_HEIGHT, Barrier, Gap, Storey

_RAY = 0.8  # m to each side of an opening
_REACH = 0.5  # m between outlines that meet, where no wall parts them
_TOUCHING = 0.05  # m; the same, in a model with no walls
_NARROWEST_CONTACT = 0.5  # m
_STEP = 0.05  # m between the rays along an outline
_MARK = 0.6  # m from an opening to the mark on each side
_NO_SPACE = -1
_OVERHANG = 0.25  # m by which a door's line may be longer than its wall, as its frame is
_FACES_SEVERAL = Text(
    "複数の室にまたがっています。つなぐ室を確かめてください。", "It faces more than one space. Check what it joins."
)
_WIDER_THAN_ITS_WALL = Text(
    "室が接する壁より長いため、壁の長さに縮めました。",
    "It is longer than the wall between its spaces, and is cut to that.",
)
_NO_WALL = Text(
    "扉も壁もなく接しているとみなしました。通れるか確かめてください。",
    "These spaces meet with no door or wall. Check that they do.",
)


class Join(NamedTuple):
    """An opening, with the space on each side.

    `sides` are numbers of outlines, None where there is no space. The first is to the left of the gap's line.
    """

    gap: Gap
    sides: tuple[int | None, int | None]

    @property
    def spaces(self) -> frozenset[int]:
        return frozenset(side for side in self.sides if side is not None)

    @property
    def marks(self) -> list[Any]:
        """A point on each side."""
        middle = shapely.get_coordinates(self.gap.line.centroid)[0]
        return [middle + way * _MARK * normal(self.gap.line) for way in (1, -1)]

    def outwards(self, distance: float) -> Point:
        """A point on the side that has no space."""
        way = 1 if self.sides[0] is None else -1
        return Point(shapely.get_coordinates(self.gap.line.centroid)[0] + way * distance * normal(self.gap.line))


def _most_voted(votes: Counter[int | None]) -> int | None:
    """The space that most rays meet first. A door that any ray sees into a space is never taken for an outer one."""
    return next((space for space, _ in votes.most_common() if space is not None), None)


def _rays(starts: Any, ends: Any) -> Any:
    return shapely.linestrings(np.stack([starts, ends], axis=1))


def _edges(shape: Polygon) -> Iterator[tuple[Any, Any]]:
    """The two ends of each edge, with the shape on its left."""
    for ring in shapely.get_rings(shapely.orient_polygons(shape)):
        yield from itertools.pairwise(shapely.get_coordinates(ring))


class Joiner:
    """Finds what the openings of a storey join, by rays from each into the outlines."""

    def __init__(self, storey: Storey) -> None:
        self._storey, self._outlines = storey, storey.outlines
        self._shapes = [outline.shape for outline in storey.outlines]
        self._tree = shapely.STRtree(self._shapes)

    def _is_at_the_height_of(self, gap: Gap, space: int) -> bool:
        outline = self._outlines[space]
        return gap.top > outline.level + 0.5 and gap.bottom < outline.level + max(outline.height, HEAD_HEIGHT)

    def _hits(self, gap: Gap, start: Any, towards: Any) -> list[int]:
        """The spaces along a ray: those on the gap's own level first, then the nearest, then the smallest."""
        ray = LineString([start + 0.01 * towards, start + _RAY * towards])
        origin = Point(start)
        near = (int(n) for n in self._tree.query(ray, "intersects") if self._is_at_the_height_of(gap, n))
        crossed = {n: self._shapes[n].intersection(ray) for n in near}
        found = {n: round(origin.distance(part), 1) for n, part in crossed.items() if part.length > 0.05}
        sill = gap.bottom - 0.5 if gap.kind == "window" else gap.bottom

        def rank(n: int) -> tuple[bool, float, float]:
            is_a_floor_below = self._outlines[n].level < sill - HEAD_HEIGHT
            return is_a_floor_below, found[n], self._shapes[n].area

        return sorted(found, key=rank)

    def _cut_to_its_wall(self, join: Join) -> Join:
        """The opening, no wider than the stretch of wall that its spaces share."""
        gap = join.gap
        along = direction(gap.line)
        strip = gap.line.buffer(_RAY, cap_style="flat")
        spans = [shapely.get_coordinates(self._shapes[n].intersection(strip)) @ along for n in join.spaces]
        wall = float(min(span.max() for span in spans) - max(span.min() for span in spans))
        if gap.width <= wall + _OVERHANG:
            return join
        doubts = () if gap.kind == "window" else (grave("width", _WIDER_THAN_ITS_WALL),)
        return join._replace(gap=replace(gap, width=max(wall, _STEP), doubts=(*gap.doubts, *doubts)))

    def join(self, gap: Gap) -> Join:
        """The spaces on the two sides of an opening. Three rays go to each side, and most of them decide."""
        left = normal(gap.line)
        starts = shapely.get_coordinates(gap.line.interpolate([0.5, 0.25, 0.75], normalized=True))
        hits = [[self._hits(gap, start, way * left) for start in starts] for way in (1, -1)]
        votes = [Counter(ray[0] if ray else None for ray in side) for side in hits]
        sides = [_most_voted(each) for each in votes]
        own = sides[0] if sides[0] == sides[1] else None
        if own is not None and self._shapes[own].boundary.dwithin(Point(starts[0]), 0.15):
            # The line stands just inside its room, so its other side is what the middle ray meets beyond that room.
            outward = 1 if self._shapes[own].contains(Point(starts[0] + 0.3 * left)) else 0
            sides[outward] = next((n for n in hits[outward][0] if n != own), None)
        elif gap.kind != "window" and any(len(each) > 1 for each in votes):
            gap = replace(gap, doubts=(*gap.doubts, grave("to", _FACES_SEVERAL)))
        join = Join(gap, (sides[0], sides[1]))
        return self._cut_to_its_wall(join) if sides[0] != sides[1] else join

    def _nearest(self, number: int, middles: Any, out: Any, reach: float) -> tuple[Any, Any]:
        """From each point, the space on the same level that a ray meets, if any; and how far it is."""
        rays = _rays(middles + 0.005 * out, middles + reach * out)
        other = np.full(len(middles), _NO_SPACE)
        distance = np.full(len(middles), reach + 1)
        for ray, space in self._tree.query(rays, "intersects").T:
            if space != number and self._outlines[space].is_level_with(self._outlines[number].level):
                far = self._shapes[space].distance(Point(middles[ray]))
                if far < distance[ray]:
                    other[ray], distance[ray] = space, far
        return other, distance

    def _facing(self, number: int, barriers: Any, tops: Any, reach: float) -> Iterator[tuple[int, float, LineString]]:
        """Each stretch of an outline that faces another space, with the height of what stands between them."""
        for a, b in _edges(self._shapes[number]):
            count = int(math.dist(a, b) / _STEP + 1e-6)
            if count * _STEP < _NARROWEST_CONTACT - 1e-6:
                continue
            out = -normal(LineString([a, b]))
            ends = np.linspace(a, b, count + 1)
            middles = (ends[:-1] + ends[1:]) / 2
            other, distance = self._nearest(number, middles, out, reach)
            between = _rays(middles - 0.02 * out, middles + (distance[:, None] + 0.02) * out)
            ray, barrier = barriers.query(between, "intersects")
            height = np.zeros(count)
            np.maximum.at(height, ray, tops[barrier])
            first = 0
            for (space, top), run in itertools.groupby(zip(other.tolist(), height.round(1).tolist(), strict=True)):
                last = first + len(list(run))
                is_wide_enough = (last - first) * _STEP > _NARROWEST_CONTACT - 1e-6
                if space != _NO_SPACE and top < HEAD_HEIGHT and is_wide_enough:
                    yield space, top, LineString([ends[first], ends[last]])
                first = last

    def _stretches(self, walls: list[Barrier]) -> dict[tuple[int, int], list[tuple[float, LineString]]]:
        """For each space and another that it faces, the open stretches of its outline, each with its sill."""
        fillings = (Barrier(g.line.buffer(0.15, cap_style="flat"), g.bottom + 3, g.bottom) for g in self._storey.gaps)
        standing = [*walls, *fillings]
        tree = shapely.STRtree([barrier.shape for barrier in standing])
        found = defaultdict(list)
        for number in counted(Text("室の接続", "Joining space"), range(len(self._shapes)), len(self._shapes)):
            tops = np.array([barrier.height_over(self._outlines[number].level) for barrier in standing])
            for other, top, line in self._facing(number, tree, tops, _REACH if walls else _TOUCHING):
                found[number, other].append((top, line))
        return found

    def contacts(self) -> Iterator[Join]:
        """The open sides, where spaces meet with no wall. Each is measured on the space in which it is shorter.

        In a model with no walls, only outlines that touch count.
        """
        if self._storey.barriers is None:
            return
        found = self._stretches(self._storey.barriers)
        # Where both sides are as long, the pair of numbers decides.
        lengths = {pair: (sum(line.length for _, line in lines), pair) for pair, lines in found.items()}
        for (a, b), lines in found.items():
            if lengths[a, b] <= lengths.get((b, a), lengths[a, b]):
                doubts = (Doubt("width", _NO_WALL),)
                for top, line in lines:
                    sill = self._outlines[a].level + top
                    gap = Gap(kind="open", line=line, width=line.length, bottom=sill, top=FULL_HEIGHT, doubts=doubts)
                    yield Join(gap, (a, b))
