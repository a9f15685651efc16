"""t_s: how long smoke takes to fill a room, and to reach a room with a floor exit."""

import heapq
import itertools
import math
from typing import NamedTuple

from .equations import LEAKS, LIMIT_HEIGHT, fill_time, smoke_rate
from .exhaust import exhaust
from .layout import Sized
from .model import RouteBRoom, RouteBStair


class Wall(NamedTuple):
    """The lowest class among the openings between two rooms, their total area, and the rate through them."""

    fire_class: int
    area: float
    rate: float


class Fill(NamedTuple):
    """One room filling down to h at V_s less V_e. `wall` is the one by which smoke came in."""

    room: RouteBRoom
    limit: float
    rate: float
    exhaust: float
    time: float
    wall: Wall | None = None


Path = tuple[Fill, ...]


def fill(room: RouteBRoom, limit: float, rate: float | None = None, wall: Wall | None = None) -> Fill:
    """With no `rate`, the room itself burns."""
    rate = smoke_rate(room.alpha, room.area, room.height, room.low_height, limit) if rate is None else rate
    vented = exhaust(room, limit)
    return Fill(room, limit, rate, vented, fill_time(room.area, room.height, limit, rate, vented), wall)


def path_time(path: Path) -> float:
    return sum(step.time for step in path) if path else math.inf


class SmokePaths:
    """The quickest path is found as a shortest path, since the paths round loops of corridors are too many to list."""

    def __init__(self, sized: Sized) -> None:
        self._sized, self._limits = sized, dict[tuple[int, int | None], float]()
        self._onward: dict[int, list[int]] = {}

    def limit(self, room: int, following: int) -> float:
        """h: 1.8 at a stair or floor exit; else the highest opening, halved if all are self-closing fire doors."""
        plan, layout = self._sized
        key = room, following if plan.switches.height_by_next_room else None
        if key not in self._limits:
            own = [plan.openings[number] for number in layout.openings[room]]
            at_a_stair = any(
                side >= 0 and isinstance(plan.spaces[side], RouteBStair) for o in own for side in (o.a, o.b)
            )
            counted = own if key[1] is None else [plan.openings[number] for number in layout.walls[room][following]]
            height = max(o.top for o in counted) / (2 if all(o.closes and o.fire_class for o in counted) else 1)
            self._limits[key] = LIMIT_HEIGHT if at_a_stair or room in layout.with_floor_exit else height
        return self._limits[key]

    def _wall(self, room: int, following: int, unchecked: float) -> Wall:
        openings = [self._sized.plan.openings[number] for number in self._sized.layout.walls[room][following]]
        lowest, area = min(o.fire_class for o in openings), sum(o.area for o in openings)
        return Wall(lowest, area, LEAKS[lowest] * area if lowest else unchecked)

    def _next_rooms(self, room: int) -> list[int]:
        """Without dead ends."""
        if room not in self._onward:
            walls, ends = self._sized.layout.walls, self._sized.layout.with_floor_exit
            self._onward[room] = [other for other in walls[room] if other in ends or len(walls[other]) > 1]
        return self._onward[room]

    def _by_way_of(self, burning: int, second: int) -> Path:
        """A room is worth reaching again only at a higher rate, as that alone can fill later rooms sooner."""
        sized, order = self._sized, itertools.count()
        first = fill(source := sized.room(burning), self.limit(burning, second))
        is_natural = all(vent.type == "natural" for vent in source.vents)
        unchecked = max(first.rate - (first.exhaust if is_natural else 0.0), 0.0)
        wall, fastest = self._wall(burning, second, unchecked), {burning: math.inf}
        waiting: list[tuple[float, int, int | None, float, Wall, Path]] = [
            (first.time, next(order), second, wall.rate, wall, (first,))
        ]
        while waiting:
            time, _, room, rate, wall, path = heapq.heappop(waiting)
            if room is None:
                return path
            if rate <= fastest.get(room, -1.0):
                continue
            fastest[room] = rate
            if room in sized.layout.with_floor_exit:
                last = fill(sized.room(room), LIMIT_HEIGHT, rate, wall)
                heapq.heappush(waiting, (time + last.time, next(order), None, rate, wall, (*path, last)))
                continue
            for following in self._next_rooms(room):
                if rate > fastest.get(following, -1.0):
                    step, crossed = (
                        fill(sized.room(room), self.limit(room, following), rate, wall),
                        self._wall(room, following, unchecked),
                    )
                    heapq.heappush(
                        waiting,
                        (time + step.time, next(order), following, min(rate, crossed.rate), crossed, (*path, step)),
                    )
        return ()

    def path(self, burning: int) -> Path:
        """Empty if smoke reaches no room with a floor exit."""
        room, (plan, layout) = self._sized.room(burning), self._sized
        alone = (fill(room, LIMIT_HEIGHT),) if burning in layout.with_floor_exit else ()
        if alone and not (plan.switches.continues_past_own_exit and room.is_habitable):
            return alone
        return (
            min((self._by_way_of(burning, second) for second in self._next_rooms(burning)), key=path_time, default=())
            or alone
        )
