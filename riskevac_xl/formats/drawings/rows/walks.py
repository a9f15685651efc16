"""The walks of an imported floor, measured to the exits that people would use."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from riskevac_xl.core.progress import counted
from riskevac_xl.core.text import Text
from riskevac_xl.engines.egress.network import SAFE, Door, EgressSpace, Network, Ways
from riskevac_xl.formats.drawings.joins.joining import Join
from riskevac_xl.formats.drawings.storey import Outline

from .paths import Paths


class Measured(NamedTuple):
    """`origin` is the source of an opening, or the number of a starting point."""

    room: str
    origin: str | int
    opening: str
    length: float
    squared: float


@dataclass
class DrawnWalks:
    """By the sources of rooms. `left` is the least walk from a room's doors to safety, for ordering the rooms."""

    longest: dict[str, float] = field(default_factory=dict)
    lines: dict[str, list[Any]] = field(default_factory=dict)
    left: dict[str, float] = field(default_factory=dict)
    rows: list[Measured] = field(default_factory=list)


def _up(length: float) -> float:
    return min(math.ceil(length * 10 - 0.05) / 10, 1000.0)


class Measurer:
    def __init__(self, outlines: Sequence[Outline], joins: Mapping[str, Join]) -> None:
        self._outlines, self._joins = outlines, joins
        self._doors = [
            [key for key, join in joins.items() if n in join.sides and join.gap.kind != "window"]
            for n in range(len(outlines))
        ]
        spaces = counted(
            Text("歩行距離: 室", "Measuring walks: space"), zip(outlines, self._doors, strict=True), len(outlines)
        )
        self._paths = [
            Paths(o.free_floor or o.shape, [joins[key].gap.line.centroid for key in keys]) if keys else None
            for o, keys in spaces
        ]

    def _ways(self, stairs: Collection[str], passable: list[str]) -> Ways:
        def side(number: int | None) -> int:
            return SAFE if number is None or self._outlines[number].source in stairs else number

        numbers = {key: n for n, key in enumerate(passable)}
        doors = tuple(Door(side(self._joins[key].sides[0]), side(self._joins[key].sides[1]), 1.0) for key in passable)
        between = {
            (space, min(numbers[a], numbers[b]), max(numbers[a], numbers[b])): paths.between(i, j) + 1e-3
            for space, paths in enumerate(self._paths)
            if paths
            for (i, a), (j, b) in combinations(enumerate(self._doors[space]), 2)
            if a in numbers and b in numbers
        }
        return Ways(Network((EgressSpace(0, 0, 0, 0),) * len(self._outlines), doors, between))

    def _rows(self, space: int, exits: list[int], own: list[int], farthest: list[int]) -> Iterator[Measured]:
        """The farthest points from each exit are listed too, for when another is shut or burning."""
        paths, keys, room = self._paths[space], self._doors[space], self._outlines[space].source
        assert paths
        straight, squared = paths.from_starts(), paths.from_starts(True)
        kept = [[n for n in exits if n != shut] for shut in exits if 2 < len(exits) <= 8]
        for some in (*([n] for n in exits[:8]), exits, *kept):
            farthest += [int(lengths[:, some].min(axis=1).argmax()) for lengths in (straight, squared)]
        points: list[int] = []
        for start in farthest:
            if not any(
                all((lengths[start, exits] <= lengths[other, exits] + 0.05).all() for lengths in (straight, squared))
                for other in points
            ):
                points.append(start)
        for number, start in enumerate(points, 1):
            yield from (Measured(room, number, keys[n], _up(straight[start, n]), _up(squared[start, n])) for n in exits)
        for one, other in combinations(own, 2):
            if one in exits or other in exits:
                lengths = (_up(paths.between(one, other, is_squared)) for is_squared in (False, True))
                yield Measured(room, keys[one], keys[other], *lengths)

    def walks(self, stairs: Collection[str], passable: Collection[str]) -> DrawnWalks:
        """With no way out yet, a space's walk is to whichever door is farthest."""
        order = [key for key in self._joins if key in passable]
        ways, found = self._ways(stairs, order), DrawnWalks()
        for space, (outline, paths, keys) in enumerate(zip(self._outlines, self._paths, self._doors, strict=True)):
            own = [n for n, key in enumerate(keys) if key in passable]
            if outline.source in stairs or not (paths and own):
                continue
            left = {
                keys.index(key): ways.left(exit)
                for exit in ways.exits.get(space, ())
                if (key := order[exit >> 1]) in keys
            }
            exits, lengths = list(left) or own, paths.from_starts()
            totals = lengths[:, exits] + list(left.values()) if left else -lengths[:, exits]
            chosen = np.array(exits)[totals.argmin(axis=1)]
            start = int((taken := lengths[np.arange(len(chosen)), chosen]).argmax())
            found.longest[outline.source], found.lines[outline.source] = (
                _up(taken[start]),
                paths.line(start, chosen[start]),
            )
            found.left[outline.source] = min(left.values(), default=math.inf)
            found.rows += self._rows(space, exits, own, [start])
        return found
