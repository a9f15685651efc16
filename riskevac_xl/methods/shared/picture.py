"""A floor as lines to draw. With no drawing to follow, it is a diagram of what leads where."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from riskevac_xl.core.text import Text

Point = tuple[float, float]  # y grows downwards
Path = tuple[Point, ...]

_BOX, _PITCH, _COLUMNS = (10.0, 4.4), (11.0, 6.0), 5
_LANE = 0.9


class Link(NamedTuple):
    """An opening between two spaces. A side that is None is the outside."""

    name: str
    a: int
    b: int | None


@dataclass
class Picture:
    """`outlines` and `labels` are by space, and `doors` by opening. `marks` are where a door's queue is shown."""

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
        return (
            text + Text(f"図面にない {missing} 室は描いていません。", f"{missing} spaces have no outline. ")
            if missing
            else text
        )

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, top, width and height, with a margin."""
        paths = (*(ring for rings in self.outlines.values() for ring in rings), *self.doors.values())
        xs, ys = zip(*(point for path in paths for point in path), strict=True)
        margin = 0.02 * max(max(xs) - min(xs), max(ys) - min(ys), 1)
        return min(xs) - margin, min(ys) - margin, max(xs) - min(xs) + 2 * margin, max(ys) - min(ys) + 2 * margin


def _hubs_in_order(beside: dict[int, dict[int, None]], hubs: list[int]) -> list[int]:
    """From one end of the floor to the other, with short branches first, so that neighbours stand together."""
    order: list[int] = []
    for first in sorted(hubs, key=lambda hub: sum(other in hubs for other in beside[hub])):
        waiting = [first]
        while waiting:
            if (hub := waiting.pop()) not in order:
                order.append(hub)
                waiting += sorted((other for other in beside[hub] if other in hubs), key=lambda n: -len(beside[n]))
    return order


def _place(picture: Picture, space: int, left: float, top: float, height: float = _BOX[1]) -> None:
    right, bottom = left + _BOX[0], top + height
    picture.outlines[space] = [((left, top), (right, top), (right, bottom), (left, bottom), (left, top))]
    picture.labels[space] = (left + _BOX[0] / 2, top + height / 2)


def _join(picture: Picture, link: Link, rows: dict[int, int], nth: int) -> None:
    """A room hangs from a line out of its hub. Hubs are joined directly, or round the left of those between."""
    shift = 1.0 + (2.0 * nth) % 8
    if link.b is None:
        (left, top), _, (_, bottom), *_ = picture.outlines[link.a][0]
        path: Path = ((left + _BOX[0] - shift, bottom), (left + _BOX[0] - shift, bottom + 0.7))
        mark = path[1]
    elif link.a not in rows or link.b not in rows:
        left, top = picture.outlines[link.a if link.b in rows else link.b][0][0]
        line = top + _BOX[1] + 0.8
        path = ((left + shift, top + _BOX[1]), mark := (left + shift, line), (_BOX[0], line))
    else:
        upper, lower = sorted((link.a, link.b), key=rows.__getitem__)
        bottom, top, span = (
            picture.outlines[upper][0][2][1],
            picture.outlines[lower][0][0][1],
            rows[lower] - rows[upper],
        )
        if span == 1:
            path, mark = ((shift, bottom), (shift, top)), (shift, (bottom + top) / 2)
        else:
            lane = -_LANE * (min(span, 8) + nth / 3)
            path, mark = (
                ((0, bottom - 1), (lane, bottom - 1), (lane, top + 1), (0, top + 1)),
                (lane, (bottom + top) / 2),
            )
    picture.doors[link.name], picture.marks[link.name] = path, mark


def diagram(count: int, common: set[int], links: list[Link]) -> Picture:
    """The `common` spaces, and any that lead to several others, stand in a column, with their rooms to the right."""
    beside: dict[int, dict[int, None]] = {space: {} for space in range(count)}
    for link in (link for link in links if link.b is not None):
        assert link.b is not None
        beside[link.a][link.b] = beside[link.b][link.a] = None
    hubs = [space for space in beside if space in common or len(beside[space]) != 1]
    hubs += [
        space
        for space in beside
        if space not in hubs and (other := next(iter(beside[space]))) not in hubs and space < other
    ]
    picture, top, order = Picture(), 0.0, _hubs_in_order(beside, hubs)
    columns = max(_COLUMNS, math.ceil(math.sqrt(count / 2)))
    for hub in order:
        rooms = [space for space in beside[hub] if space not in hubs]
        height = math.ceil(len(rooms) / columns) * _PITCH[1] - 0.4 if rooms else _BOX[1]
        _place(picture, hub, 0, top, height)
        for n, room in enumerate(rooms):
            _place(picture, room, (n % columns + 1) * _PITCH[0] + 0.5, top + n // columns * _PITCH[1])
        top += height + 1.6
    rows, seen = {hub: row for row, hub in enumerate(order)}, list[frozenset[int | None]]()
    for link in links:
        _join(picture, link, rows, seen.count(pair := frozenset((link.a, link.b))))
        seen.append(pair)
    return picture
