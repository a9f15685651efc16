"""Which spaces each opening joins, and where spaces meet with no wall between them."""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import LineString, Point

from riskevac_xl.core.progress import counted
from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import Doubt, grave
from riskevac_xl.formats.drawings.shapes import direction, normal
from riskevac_xl.formats.drawings.storey import HEAD_HEIGHT, Barrier, Gap, Storey

_RAY = 0.8  # m to each side of an opening
_REACH, _NARROWEST_CONTACT, _STEP = 0.5, 0.5, 0.05  # m
_TOUCHING = 0.05
_MARK = 0.6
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
    """`sides` are numbers of outlines, None where there is no space. The first is to the left of the gap's line."""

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


class Joiner:
    def __init__(self, storey: Storey) -> None:
        self._storey, self._outlines = storey, storey.outlines
        self._shapes = [outline.shape for outline in storey.outlines]
        self._tree = shapely.STRtree(self._shapes)

    def _is_at_the_height_of(self, gap: Gap, space: int) -> bool:
        outline = self._outlines[space]
        return gap.top > outline.level + 0.5 and gap.bottom < outline.level + max(outline.height, HEAD_HEIGHT)

    def _hits(self, gap: Gap, start: Any, towards: Any) -> list[int]:
        """The spaces along a ray: those on the gap's own level first, then the nearest, then the smallest."""
        ray, origin = LineString([start + 0.01 * towards, start + _RAY * towards]), Point(start)
        near = (int(n) for n in self._tree.query(ray, "intersects") if self._is_at_the_height_of(gap, n))
        crossed = {n: self._shapes[n].intersection(ray) for n in near}
        found = {n: round(origin.distance(part), 1) for n, part in crossed.items() if part.length > 0.05}
        sill = gap.bottom - (gap.kind == "window") * 0.5

        def rank(n: int) -> tuple[bool, float, float]:
            return self._outlines[n].level < sill - HEAD_HEIGHT, found[n], self._shapes[n].area

        return sorted(found, key=rank)

    def _cut_to_its_wall(self, join: Join) -> Join:
        gap, along = join.gap, direction(join.gap.line)
        strip = gap.line.buffer(_RAY, cap_style="flat")
        spans = [shapely.get_coordinates(self._shapes[n].intersection(strip)) @ along for n in join.spaces]
        wall = float(min(span.max() for span in spans) - max(span.min() for span in spans))
        if gap.width <= wall + _OVERHANG:
            return join
        doubts = () if gap.kind == "window" else (grave("width", _WIDER_THAN_ITS_WALL),)
        return join._replace(gap=replace(gap, width=max(wall, _STEP), doubts=(*gap.doubts, *doubts)))

    def join(self, gap: Gap) -> Join:
        """Three rays go to each side, and most of them decide."""
        left, starts = (
            normal(gap.line),
            shapely.get_coordinates(gap.line.interpolate([0.5, 0.25, 0.75], normalized=True)),
        )
        hits = [[self._hits(gap, start, way * left) for start in starts] for way in (1, -1)]
        votes = [Counter(next(iter(ray), None) for ray in side) for side in hits]
        # A door that any ray sees into a space is never taken for an outer one.
        sides = [next((n for n, _ in each.most_common() if n is not None), None) for each in votes]
        own = sides[0] if sides[0] == sides[1] else None
        if own is not None and self._shapes[own].boundary.dwithin(Point(starts[0]), 0.15):
            # The line stands just inside its room.
            outward = int(self._shapes[own].contains(Point(starts[0] + 0.3 * left)))
            sides[outward] = next((n for n in hits[outward][0] if n != own), None)
        elif gap.kind != "window" and any(len(each) > 1 for each in votes):
            gap = replace(gap, doubts=(*gap.doubts, grave("to", _FACES_SEVERAL)))
        join = Join(gap, (sides[0], sides[1]))
        return self._cut_to_its_wall(join) if sides[0] != sides[1] else join

    def _nearest(self, number: int, middles: Any, out: Any, reach: float) -> tuple[Any, Any]:
        """From each point, the space on the same level that a ray meets, or -1; and how far it is."""
        rays = shapely.linestrings(np.stack([middles + 0.005 * out, middles + reach * out], axis=1))
        other, distance = np.full(len(middles), -1), np.full(len(middles), reach + 1)
        for ray, space in self._tree.query(rays, "intersects").T:
            is_another = space != number and self._outlines[space].is_level_with(self._outlines[number].level)
            if is_another and (far := self._shapes[space].distance(Point(middles[ray]))) < distance[ray]:
                other[ray], distance[ray] = space, far
        return other, distance

    def _facing(self, number: int, barriers: Any, tops: Any, reach: float) -> Iterator[tuple[int, float, LineString]]:
        """Each stretch of an outline that faces another space, with the height of what stands between them."""
        rings = shapely.get_rings(shapely.orient_polygons(self._shapes[number]))
        for a, b in (edge for ring in rings for edge in itertools.pairwise(shapely.get_coordinates(ring))):
            if (count := int(math.dist(a, b) / _STEP + 1e-6)) * _STEP < _NARROWEST_CONTACT - 1e-6:
                continue
            out, ends = -normal(LineString([a, b])), np.linspace(a, b, count + 1)
            middles = (ends[:-1] + ends[1:]) / 2
            other, distance = self._nearest(number, middles, out, reach)
            between = shapely.linestrings(
                np.stack([middles - 0.02 * out, middles + (distance[:, None] + 0.02) * out], axis=1)
            )
            height, (ray, barrier) = np.zeros(count), barriers.query(between, "intersects")
            np.maximum.at(height, ray, tops[barrier])
            first = 0
            for (space, top), run in itertools.groupby(zip(other.tolist(), height.round(1).tolist(), strict=True)):
                last = first + len(list(run))
                if space >= 0 and top < HEAD_HEIGHT and (last - first) * _STEP > _NARROWEST_CONTACT - 1e-6:
                    yield space, top, LineString([ends[first], ends[last]])
                first = last

    def contacts(self) -> Iterator[Join]:
        """From the side on which they are shorter. In a model with no walls, only outlines that touch count."""
        if (walls := self._storey.barriers) is None:
            return
        fillings = (Barrier(g.line.buffer(0.15, cap_style="flat"), g.bottom + 3, g.bottom) for g in self._storey.gaps)
        standing = [*walls, *fillings]
        tree = shapely.STRtree([barrier.shape for barrier in standing])
        found: dict[tuple[int, int], list[tuple[float, LineString]]] = defaultdict(list)
        for number in counted(Text("室の接続", "Joining space"), range(len(self._shapes)), len(self._shapes)):
            tops = np.array([barrier.height_over(self._outlines[number].level) for barrier in standing])
            for other, top, line in self._facing(number, tree, tops, _REACH if walls else _TOUCHING):
                found[number, other].append((top, line))
        lengths = {pair: (sum(line.length for _, line in lines), pair) for pair, lines in found.items()}
        for (a, b), lines in found.items():
            if lengths[a, b] <= lengths.get((b, a), lengths[a, b]):
                level, doubts = self._outlines[a].level, (Doubt("width", _NO_WALL),)
                for top, line in lines:
                    gap = Gap(kind="open", line=line, width=line.length, bottom=level + top, top=30.0, doubts=doubts)
                    yield Join(gap, (a, b))
