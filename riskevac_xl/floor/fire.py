"""One room of a floor on fire: which spaces are calculated, what starts each, and the plan for the smoke model."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..results import typed_or
from ..smoke import model as smoke
from ..smoke.fire import QMax, unsprinklered_q_max
from ..smoke.model import NEVER, OUTSIDE, Fan, Fire, Plan, Room, When
from .model import Floor, Opening
from .routes import Routes

Times = np.ndarray[tuple[int, ...], np.dtype[np.float64]]  # one for each space


class Working(NamedTuple):
    """Which systems work. `door` covers closers and typed closing times; `smoke_control` covers all fans."""

    sprinkler: bool
    smoke_control: bool
    door: bool
    alarm: bool


def installed(floor: Floor) -> Working:
    shuts = any(o.type == "closing_door" or o.close_time is not None for o in floor.openings)
    return Working(floor.sprinkler, any(fan.flow for fan in floor.fans), shuts, floor.alarm_delay is not None)


class RoomFire:
    """`calculated` are the spaces that are judged. `rooms` are those that smoke can reach, the fire room first."""

    def __init__(self, routes: Routes, space: int) -> None:
        self.floor, self.space, self.escape = routes.floor, space, routes.escape(space)
        self._routes, spaces = routes, routes.floor.spaces
        self.name = spaces[space].name
        self.calculated = sorted(routes.calculated(space, self.escape))
        self.rooms = self._reachable()
        self._numbers = numbers = {each: number for number, each in enumerate(self.rooms)}
        touching = {o.name: o for room in self.rooms for o in routes.openings_of[room] if o.open_width}
        self.openings = [o for o in touching.values() if self._side(o.a) is not None and self._side(o.b) is not None]
        self.fans = [
            replace(
                fan,
                room=numbers[fan.room],
                starts=When(fan.starts.delay, None if trigger is None else numbers[trigger]),
            )
            for fan in self.floor.fans
            if fan.flow and fan.room in numbers and ((trigger := fan.starts.room) is None or trigger in numbers)
        ]
        self.closers = [o for o in self.openings if o.type == "closing_door" and space in (o.a, o.b)]
        self.triggers: dict[tuple[int, ...], list[int]] = defaultdict(list)  # whose smoke starts which spaces
        for each, firsts in self.escape.firsts.items():
            if each != space and spaces[each].start_time is None:
                watched = routes.with_doorless(firsts, space) | {each}
                self.triggers[tuple(sorted(numbers[w] for w in watched if w in numbers))].append(each)
        self._typed = np.array([typed_or(each.start_time, None) for each in spaces])

    def _reachable(self) -> list[int]:
        rooms, left = [self.space], set(self.calculated) - {self.space}
        for room in rooms:
            new = {o.other(room) for o in self._routes.openings_of[room] if o.open_width} & left
            rooms += sorted(new)
            left -= new
        return rooms

    def _side(self, space: int) -> int | None:
        """Its number in the plan; None if it is left out."""
        return OUTSIDE if self._routes.is_safe(space, self.space) else self._numbers.get(space)

    @property
    def q_max_rules(self) -> QMax:
        own = self._routes.openings_of[self.space]
        windows, doors = (
            [(o.open_width, o.top - o.bottom) for o in own if (o.type == "window") == is_window]
            for is_window in (True, False)
        )
        return unsprinklered_q_max(self.floor.spaces[self.space].height, windows, doors)

    def q_max(self, sprinkler: bool) -> float:
        rules = self.q_max_rules
        return typed_or(self.floor.q_max, rules.sprinklered if sprinkler else max(rules))

    def that_matter(self, working: Working) -> Working:
        """A system that this fire has nothing of is counted as failed, so that equal runs are shared."""
        shuts = bool(self.closers) or any(o.close_time is not None for o in self.openings)
        return working._replace(smoke_control=working.smoke_control and bool(self.fans), door=working.door and shuts)

    def after_start(self, delay: float) -> When:
        """So long after the fire room starts to leave."""
        typed = self.floor.spaces[self.space].start_time
        return When(delay, 0) if typed is None else When(typed + delay)

    def _opening(self, o: Opening, doors_work: bool, emptying: float, windows_break: bool) -> smoke.Opening:
        shuts = NEVER
        if doors_work and o.close_time is not None:
            shuts = When(o.close_time)
        elif doors_work and o in self.closers:
            shuts = self.after_start(emptying)
        a, b = sorted((self._side(o.a) or 0, self._side(o.b) or 0), key=lambda side: side == OUTSIDE)
        made = smoke.Opening(o.name, a, b, o.open_width, o.bottom, o.top, o.open_leaves, shuts)
        if o.type != "window":
            return made
        return (
            replace(made, break_temp=o.break_temp)
            if windows_break or b != OUTSIDE
            else replace(made, break_time=math.inf)
        )

    def plan(self, working: Working, alpha: float, emptying: float, windows_break: bool = True) -> Plan:
        """Its closing doors shut `emptying` seconds after the fire room starts."""
        given, spaces = self.floor.conditions, map(self.floor.spaces.__getitem__, self.rooms)
        fans: tuple[Fan, ...] = tuple(self.fans) if working.smoke_control else ()
        return Plan(
            tuple(Room(s.name, s.area, s.height, given.air_temp, given.krc, s.width) for s in spaces),
            tuple(self._opening(o, working.door, emptying, windows_break) for o in self.openings),
            fans,
            Fire(0, alpha, self.q_max(working.sprinkler), hrr_per_area=given.hrr_per_area),
            given.outside_temp,
            given.limit_height,
            given.leaky,
        )

    def by_space(self, by_room: tuple[float, ...]) -> Times:
        """Infinite where smoke is not calculated."""
        times = np.full(len(self.floor.spaces), math.inf)
        times[self.rooms] = by_room
        return times

    def starts(self, t10: tuple[float, ...], alarm: bool) -> Times:
        """A typed start wins, over the alarm too."""
        starts = np.full(len(self.floor.spaces), math.inf)
        starts[self.space] = first = typed_or(self.floor.spaces[self.space].start_time, t10[0])
        latest = first + typed_or(self.floor.alarm_delay, math.inf) if alarm else math.inf
        for watched, spaces in self.triggers.items():
            starts[spaces] = min((latest, *(t10[room] for room in watched)))
        return np.where(np.isnan(self._typed), starts, self._typed)
