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

from ..progress import counted
from ..text import Text
from .storey import Gap, Storey

_RAY = 0.8  # m to each side of an opening
_REACH, _NARROWEST_CONTACT, _STEP = 0.5, 0.5, 0.05  # m
_TOUCHING = 0.05
_HEAD_HEIGHT = 2.0  # a lower wall stops people, but not smoke
_MARK = 0.6


class Join(NamedTuple):
    """`sides` are numbers of outlines, None where there is no space. `marks` are a point on each side."""

    gap: Gap
    sides: tuple[int | None, int | None]
    marks: Any
    is_in_the_open: bool = False  # whether the side with no space is clear of the building


def _normal(line: LineString) -> Any:
    (x, y), length = np.diff(shapely.get_coordinates(line), axis=0)[0], line.length
    return np.array([-y, x]) / length


class Joiner:
    def __init__(self, storey: Storey) -> None:
        self._storey, self._shapes = storey, [outline.shape for outline in storey.outlines]
        self._tree = shapely.STRtree(self._shapes)
        solid = shapely.union_all([shape.buffer(0.3, join_style="mitre") for shape in self._shapes])
        self._building = shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(solid))))

    def _hits(self, start: Any, direction: Any) -> list[int]:
        """The spaces along a ray, the nearest first, and the smallest of those that overlap."""
        ray, origin = LineString([start + 0.01 * direction, start + _RAY * direction]), Point(start)
        crossed = {int(n): self._shapes[n].intersection(ray) for n in self._tree.query(ray, "intersects")}
        found = {n: round(origin.distance(part), 1) for n, part in crossed.items() if part.length > 0.05}
        return sorted(found, key=lambda n: (found[n], self._shapes[n].area))

    def join(self, gap: Gap) -> Join:
        """Three rays go to each side, and most of them decide."""
        normal, starts = (
            _normal(gap.line),
            shapely.get_coordinates(gap.line.interpolate([0.5, 0.25, 0.75], normalized=True)),
        )
        hits = [[self._hits(start, way * normal) for start in starts] for way in (1, -1)]
        votes = [Counter(next(iter(ray), None) for ray in side) for side in hits]
        sides = [each.most_common(1)[0][0] for each in votes]
        if (
            (own := sides[0]) == sides[1]
            and own is not None
            and self._shapes[own].boundary.dwithin(Point(starts[0]), 0.15)
        ):
            # The line stands just inside its room.
            outward = int(self._shapes[own].contains(Point(starts[0] + 0.3 * normal)))
            sides[outward] = next((n for n in hits[outward][0] if n != own), None)
        elif gap.kind != "window" and any(len(each) > 1 for each in votes):
            split = Text(
                "複数の室にまたがっています。つなぐ室を確かめてください。",
                "It faces more than one space. Check what it joins.",
            )
            gap = replace(gap, doubts=(*gap.doubts, ("to", split)))
        ways = [way * normal for way, side in zip((1, -1), sides, strict=True) if side is None]
        is_open = bool(ways) and not self._building.contains(Point(starts[0] + 1.2 * ways[0]))
        return Join(gap, (sides[0], sides[1]), [starts[0] + way * _MARK * normal for way in (1, -1)], is_open)

    def _facing(self, number: int, barriers: Any, tops: Any, reach: float) -> Iterator[tuple[int, float, LineString]]:
        """Each stretch of an outline that faces another space, with the height of what stands between them."""
        shape = shapely.orient_polygons(self._shapes[number])
        for a, b in (
            edge for ring in shapely.get_rings(shape) for edge in itertools.pairwise(shapely.get_coordinates(ring))
        ):
            if (count := int(math.dist(a, b) / _STEP + 1e-6)) * _STEP < _NARROWEST_CONTACT - 1e-6:
                continue
            out, ends = -_normal(LineString([a, b])), np.linspace(a, b, count + 1)
            middles = (ends[:-1] + ends[1:]) / 2
            rays = shapely.linestrings(np.stack([middles + 0.005 * out, middles + reach * out], axis=1))
            other, distance = np.full(count, -1), np.full(count, reach + 1)
            for ray, space in self._tree.query(rays, "intersects").T:
                if space != number and (far := self._shapes[space].distance(Point(middles[ray]))) < distance[ray]:
                    other[ray], distance[ray] = space, far
            between = shapely.linestrings(
                np.stack([middles - 0.02 * out, middles + (distance[:, None] + 0.02) * out], axis=1)
            )
            height, (ray, barrier) = np.zeros(count), barriers.query(between, "intersects")
            np.maximum.at(height, ray, tops[barrier])
            first = 0
            for (space, top), run in itertools.groupby(zip(other.tolist(), height.round(1).tolist(), strict=True)):
                last = first + len(list(run))
                if space >= 0 and top < _HEAD_HEIGHT and (last - first) * _STEP > _NARROWEST_CONTACT - 1e-6:
                    yield space, top, LineString([ends[first], ends[last]])
                first = last

    def contacts(self) -> Iterator[Join]:
        """From the side on which they are shorter. In a model with no walls, only outlines that touch count."""
        if (standing := self._storey.barriers) is None:
            return
        filled = [gap.line.buffer(0.15, cap_style="flat") for gap in self._storey.gaps]
        barriers = shapely.STRtree([*(barrier.shape for barrier in standing), *filled])
        tops = np.array([*(barrier.top for barrier in standing), *[_HEAD_HEIGHT] * len(filled)])
        found: dict[tuple[int, int], list[tuple[float, LineString]]] = defaultdict(list)
        for number in counted(Text("室の接続", "Joining space"), range(len(self._shapes)), len(self._shapes)):
            for other, top, line in self._facing(number, barriers, tops, _REACH if standing else _TOUCHING):
                found[number, other].append((top, line))
        lengths = {pair: (sum(line.length for _, line in lines), pair) for pair, lines in found.items()}
        doubt = Text(
            "扉も壁もなく接しているとみなしました。通れるか確かめてください。",
            "These spaces meet with no door or wall. Check that they do.",
        )
        for (a, b), lines in found.items():
            if lengths[a, b] <= lengths.get((b, a), lengths[a, b]):
                for top, line in lines:
                    middle, inward = shapely.get_coordinates(line.centroid)[0], _MARK * _normal(line)
                    gap = Gap(
                        kind="open", line=line, width=line.length, bottom=top, top=30.0, doubts=(("width", doubt),)
                    )
                    yield Join(gap, (a, b), [middle + inward, middle - inward])
