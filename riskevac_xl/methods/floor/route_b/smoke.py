"""t_s: how long smoke takes to fill a room, and to reach a room with a floor exit."""

import heapq
import itertools
import math
from typing import NamedTuple

from .equations import LIMIT_HEIGHT, fill_time, rate_through_fire_doors, rate_through_open_wall, smoke_rate
from .exhaust import exhaust
from .layout import Sized
from .model import GROUND, RouteBOpening, RouteBRoom, RouteBStair


class Wall(NamedTuple):
    """All the openings between two rooms."""

    fire_class: int  # the lowest among them
    area: float  # A_op
    rate: float  # of the smoke through them


class Fill(NamedTuple):
    """One room filling down to h at V_s less V_e."""

    room: RouteBRoom
    limit: float  # h
    rate: float  # V_s
    exhaust: float  # V_e
    time: float
    wall: Wall | None  # by which the smoke came in; None in the fire room


Path = tuple[Fill, ...]


def fill(room: RouteBRoom, limit: float, rate: float, wall: Wall | None) -> Fill:
    """A room fills at the rate that reaches it, less its own V_e at its own h."""
    vented = exhaust(room, limit)
    return Fill(room, limit, rate, vented, fill_time(room.area, room.height, limit, rate, vented), wall)


def fill_by_own_fire(room: RouteBRoom, limit: float) -> Fill:
    rate = smoke_rate(room.alpha, room.area, room.height, room.low_height, limit)
    return fill(room, limit, rate, wall=None)


def path_time(path: Path) -> float:
    """The sum of a path's fill times. No path means no limit (read)."""
    return sum(step.time for step in path) if path else math.inf


def _opens_onto_a_stair(sized: Sized, room: int) -> bool:
    openings = sized.openings(sized.layout.openings[room])
    sides = {side for opening in openings for side in (opening.a, opening.b)} - {GROUND}
    return any(isinstance(sized.plan.spaces[side], RouteBStair) for side in sides)


def limit_height(sized: Sized, room: int, towards: int | None) -> float:
    """h (限界煙層高さ): 1.8 beside a stair or floor exit, and elsewhere the highest opening.

    That is halved if all are self-closing fire doors. Given a room to go `towards`, only the openings to it count.
    """
    layout = sized.layout
    if room in layout.with_floor_exit or _opens_onto_a_stair(sized, room):
        return LIMIT_HEIGHT
    counted = sized.openings(layout.openings[room] if towards is None else layout.walls[room][towards])
    highest = max(opening.top for opening in counted)
    all_are_self_closing_fire_doors = all(opening.closes and opening.fire_class for opening in counted)
    return highest / 2 if all_are_self_closing_fire_doors else highest


def _open_wall_rate(fire_room: Fill) -> float:
    """The rate through a class 0 wall. V_e0 is the fire room's V_e if its vents are natural, and else 0."""
    vents_are_natural = all(vent.type == "natural" for vent in fire_room.room.vents)
    return rate_through_open_wall(fire_room.rate, fire_room.exhaust if vents_are_natural else 0.0)


def wall_of(openings: list[RouteBOpening], open_rate: float) -> Wall:
    """A wall passes smoke as the lowest class among its openings does, over their total area (read)."""
    fire_class = min(opening.fire_class for opening in openings)
    area = sum(opening.area for opening in openings)
    rate = rate_through_fire_doors(fire_class, area) if fire_class else open_rate
    return Wall(fire_class, area, rate)


class _Arrival(NamedTuple):
    """Smoke that has filled the rooms of `path`, and enters `room` through `wall`. With no room, the path is whole."""

    time: float
    order: int  # of equal times, the first found is taken
    room: int | None
    rate: float  # the least of the walls crossed (read)
    wall: Wall
    path: Path


class SmokePaths:
    """The quickest path of the smoke from each fire room.

    It is found as a shortest path, since the paths round loops of corridors are too many to list.
    """

    def __init__(self, sized: Sized) -> None:
        self._sized = sized
        self._limits: dict[tuple[int, int | None], float] = {}
        self._onward: dict[int, list[int]] = {}

    def _limit(self, room: int, following: int) -> float:
        towards = following if self._sized.plan.switches.height_by_next_room else None
        if (room, towards) not in self._limits:
            self._limits[room, towards] = limit_height(self._sized, room, towards)
        return self._limits[room, towards]

    def _wall(self, room: int, following: int, open_rate: float) -> Wall:
        return wall_of(self._sized.openings(self._sized.layout.walls[room][following]), open_rate)

    def _is_dead_end(self, room: int) -> bool:
        layout = self._sized.layout
        return room not in layout.with_floor_exit and len(layout.walls[room]) == 1

    def _next_rooms(self, room: int) -> list[int]:
        if room not in self._onward:
            self._onward[room] = [other for other in self._sized.layout.walls[room] if not self._is_dead_end(other)]
        return self._onward[room]

    def _by_way_of(self, burning: int, second: int) -> Path:
        """The quickest path that goes from the fire room to this second room; empty if there is none.

        A room is worth reaching again only at a higher rate, as that alone can fill later rooms sooner.
        """
        sized = self._sized
        first = fill_by_own_fire(sized.room(burning), self._limit(burning, second))
        open_rate = _open_wall_rate(first)
        wall = self._wall(burning, second, open_rate)
        order = itertools.count()
        waiting = [_Arrival(first.time, next(order), second, wall.rate, wall, (first,))]
        highest_rate = {burning: math.inf}  # at which each room has been reached
        while waiting:
            time, _, room, rate, wall, path = heapq.heappop(waiting)
            if room is None:
                return path
            if rate <= highest_rate.get(room, -math.inf):
                continue
            highest_rate[room] = rate
            if room in sized.layout.with_floor_exit:
                last = fill(sized.room(room), LIMIT_HEIGHT, rate, wall)
                heapq.heappush(waiting, _Arrival(time + last.time, next(order), None, rate, wall, (*path, last)))
                continue
            for following in self._next_rooms(room):
                if rate > highest_rate.get(following, -math.inf):
                    step = fill(sized.room(room), self._limit(room, following), rate, wall)
                    crossed = self._wall(room, following, open_rate)
                    least_rate = min(rate, crossed.rate)
                    arrival = _Arrival(time + step.time, next(order), following, least_rate, crossed, (*path, step))
                    heapq.heappush(waiting, arrival)
        return ()

    def _to_another_room(self, burning: int) -> Path:
        """The quickest path to another room with a floor exit; empty if there is none."""
        paths = [self._by_way_of(burning, second) for second in self._next_rooms(burning)]
        return min(paths, key=path_time, default=())

    def path(self, burning: int) -> Path:
        """The path with the least sum of fill times from a fire room to a room with a floor exit; empty if none.

        A fire room with a floor exit is its own path. From a habitable one, a switch lets smoke go on to the next.
        """
        if burning not in self._sized.layout.with_floor_exit:
            return self._to_another_room(burning)
        room = self._sized.room(burning)
        alone = (fill_by_own_fire(room, LIMIT_HEIGHT),)
        if self._sized.plan.switches.continues_past_own_exit and room.is_habitable:
            return self._to_another_room(burning) or alone
        return alone
