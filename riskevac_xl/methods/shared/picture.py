"""A floor as lines to draw. With no drawing to follow, it is a diagram of what leads where."""

import math
from collections import Counter
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from riskevac_xl.core.text import Text

Point = tuple[float, float]  # y grows downwards
Path = tuple[Point, ...]
_Neighbours = dict[int, list[int]]  # of each space, in the order of their openings

_BOX_WIDTH, _BOX_HEIGHT = 10.0, 4.4  # of a space in a diagram
_COLUMN_PITCH, _ROW_PITCH = 11.0, 6.0
_FEWEST_COLUMNS = 5
_BETWEEN_HUBS = 1.6
_LANE = 0.9  # between the lines that pass round hubs


class Link(NamedTuple):
    """An opening between two spaces. A side that is None is the outside."""

    name: str
    a: int
    b: int | None


@dataclass
class Picture:
    """The lines of a floor. `outlines` and `labels` are by space, and `doors` by opening.

    `marks` are where a door's queue is shown.
    """

    outlines: dict[int, list[Path]] = field(default_factory=dict)
    labels: dict[int, Point] = field(default_factory=dict)
    doors: dict[str, Path] = field(default_factory=dict)
    marks: dict[str, Point] = field(default_factory=dict)
    windows: list[Path] = field(default_factory=list)
    walks: list[Path] = field(default_factory=list)
    is_to_scale: bool = False

    def caption(self, spaces: int) -> Text:
        if not self.is_to_scale:
            return Text("縮尺のない模式図です。", "A diagram, not to scale. ")
        text = Text(
            "図面の輪郭です。赤は扉と、それがつなぐ室への印 (長い印は屋外)、緑は最長の歩行です。",
            "The drawing's outlines. Red marks go from each door to what it joins, and a long one to the outside. "
            "Green is the longest walk. ",
        )
        missing = spaces - len(self.outlines)
        if missing:
            text += Text(f"図面にない {missing} 室は描いていません。", f"{missing} spaces have no outline. ")
        return text

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, top, width and height, with a margin."""
        paths = [*chain.from_iterable(self.outlines.values()), *self.doors.values()]
        xs, ys = zip(*chain.from_iterable(paths), strict=True)
        width = max(xs) - min(xs)
        height = max(ys) - min(ys)
        margin = 0.02 * max(width, height, 1)
        return min(xs) - margin, min(ys) - margin, width + 2 * margin, height + 2 * margin


def _neighbours(count: int, links: list[Link]) -> _Neighbours:
    beside: _Neighbours = {space: [] for space in range(count)}
    for link in links:
        if link.b is None:
            continue
        for space, other in ((link.a, link.b), (link.b, link.a)):
            if other not in beside[space]:
                beside[space].append(other)
    return beside


def _hubs(beside: _Neighbours, common: set[int]) -> list[int]:
    """The spaces that do not hang from one other. Of two rooms that lead only to each other, the first is a hub."""
    hubs = [space for space in beside if space in common or len(beside[space]) != 1]
    only_neighbours = {space: beside[space][0] for space in beside if space not in hubs}
    return hubs + [space for space, other in only_neighbours.items() if other not in hubs and space < other]


def _hubs_in_order(beside: _Neighbours, hubs: list[int]) -> list[int]:
    """From one end of the floor to the other, with short branches first, so that neighbours stand together."""
    hubs_beside = {hub: [other for other in beside[hub] if other in hubs] for hub in hubs}
    order: list[int] = []
    for first in sorted(hubs, key=lambda hub: len(hubs_beside[hub])):
        waiting = [first]
        while waiting:
            hub = waiting.pop()
            if hub not in order:
                order.append(hub)
                waiting += sorted(hubs_beside[hub], key=lambda other: -len(beside[other]))
    return order


def _place(picture: Picture, space: int, left: float, top: float, height: float = _BOX_HEIGHT) -> None:
    right, bottom = left + _BOX_WIDTH, top + height
    picture.outlines[space] = [((left, top), (right, top), (right, bottom), (left, bottom), (left, top))]
    picture.labels[space] = (left + _BOX_WIDTH / 2, top + height / 2)


def _edges(picture: Picture, space: int) -> tuple[float, float, float]:
    """The left, top and bottom of a space that is placed."""
    (left, top), _, (_, bottom), *_ = picture.outlines[space][0]
    return left, top, bottom


def _line_of(picture: Picture, link: Link, rows: dict[int, int], nth: int) -> tuple[Path, Point]:
    """The line and the mark of the nth opening between two spaces. `rows` has the place of each hub in their column.

    A room hangs from a line out of its hub. Hubs are joined directly, or round the left of those between.
    """
    shift = 1.0 + (2.0 * nth) % 8
    if link.b is None:
        left, _, bottom = _edges(picture, link.a)
        x = left + _BOX_WIDTH - shift
        mark = (x, bottom + 0.7)
        return ((x, bottom), mark), mark
    if link.a not in rows or link.b not in rows:
        room = link.a if link.b in rows else link.b
        left, top, _ = _edges(picture, room)
        line = top + _BOX_HEIGHT + 0.8
        mark = (left + shift, line)
        return ((left + shift, top + _BOX_HEIGHT), mark, (_BOX_WIDTH, line)), mark
    upper, lower = sorted((link.a, link.b), key=lambda hub: rows[hub])
    _, _, bottom = _edges(picture, upper)
    _, top, _ = _edges(picture, lower)
    middle = (bottom + top) / 2
    span = rows[lower] - rows[upper]
    if span == 1:
        return ((shift, bottom), (shift, top)), (shift, middle)
    lane = -_LANE * (min(span, 8) + nth / 3)
    return ((0, bottom - 1), (lane, bottom - 1), (lane, top + 1), (0, top + 1)), (lane, middle)


def diagram(count: int, common: set[int], links: list[Link]) -> Picture:
    """The `common` spaces, and any that lead to several others, stand in a column, with their rooms to the right."""
    beside = _neighbours(count, links)
    hubs = _hubs(beside, common)
    order = _hubs_in_order(beside, hubs)
    columns = max(_FEWEST_COLUMNS, math.ceil(math.sqrt(count / 2)))
    picture = Picture()
    top = 0.0
    for hub in order:
        rooms = [space for space in beside[hub] if space not in hubs]
        height = math.ceil(len(rooms) / columns) * _ROW_PITCH - 0.4 if rooms else _BOX_HEIGHT
        _place(picture, hub, 0, top, height)
        for n, room in enumerate(rooms):
            row, column = divmod(n, columns)
            _place(picture, room, (column + 1) * _COLUMN_PITCH + 0.5, top + row * _ROW_PITCH)
        top += height + _BETWEEN_HUBS
    rows = {hub: row for row, hub in enumerate(order)}
    drawn: Counter[frozenset[int | None]] = Counter()
    for link in links:
        pair = frozenset((link.a, link.b))
        picture.doors[link.name], picture.marks[link.name] = _line_of(picture, link, rows, drawn[pair])
        drawn[pair] += 1
    return picture
