"""The room check (居室避難) and the floor check (階避難)."""

import functools
import math
from dataclasses import dataclass
from typing import NamedTuple

from riskevac_xl.core.results import Verdict

from . import equations
from .equations import FREE_FLOW, LIMIT_HEIGHT
from .layout import Sized, Travel
from .model import GROUND, RouteBOpening, RouteBRoom, RouteBStair
from .smoke import Path, SmokePaths, fill, path_time


class Flow(NamedTuple):
    """One exit: N and B_eff, with C or A_st, P_load, B_neck and B_load where it does not lead to the ground."""

    opening: RouteBOpening
    coefficient: float
    width: float
    holds: float | None = None
    load: float = 0.0
    neck: float = 0.0
    load_width: float = 0.0


class EscapeTime(NamedTuple):
    """`hindered` is the widest exit, which the fire narrows in a room check and shuts in a floor check."""

    area: float
    start: float
    travel: Travel
    people: float
    flows: tuple[Flow, ...]
    hindered: RouteBOpening | None

    @property
    def queue(self) -> float:
        return equations.queue_time(self.people, math.fsum(flow.coefficient * flow.width for flow in self.flows))

    @property
    def time(self) -> float:
        return self.start + self.travel.time + self.queue


@dataclass(frozen=True)
class RouteBCheck:
    number: int
    room: RouteBRoom
    escape: EscapeTime
    smoke: Path

    @property
    def t_smoke(self) -> float:
        return path_time(self.smoke)

    @property
    def verdict(self) -> Verdict:
        return "OK" if self.escape.time <= self.t_smoke and self.escape.time < math.inf else "NG"


def _widest(sized: Sized, exits: list[int]) -> list[int]:
    most = max((sized.plan.openings[number].width for number in exits), default=0.0)
    return [number for number in exits if sized.plan.openings[number].width == most]


def _load(sized: Sized, opening: RouteBOpening) -> float:
    return sized.people_behind(opening.b) if opening.load is None else opening.load


def _room_flow(sized: Sized, opening: RouteBOpening, is_free: bool) -> Flow:
    if is_free or (beyond := sized.beyond(opening)) is None:
        return Flow(opening, FREE_FLOW, opening.width)
    (plan, layout), load = sized, _load(sized, opening)
    space = layout.group[opening.b]
    onward = [beyond.neck] if isinstance(beyond, RouteBStair) else [plan.openings[n].width for n in layout.exits[space]]
    neck, load_width = min((opening.width, *onward)), math.fsum(plan.openings[n].width for n in layout.entries[space])
    coefficient = equations.flow_into_space(opening.width, neck, load_width, beyond.holds, load)
    return Flow(opening, coefficient, opening.width, beyond.holds, load, neck, load_width)


def room_check(sized: Sized, number: int) -> RouteBCheck:
    """Each of equally wide exits is tried, and the worst kept (assumed)."""
    (plan, layout), room = sized, sized.room(number)
    exits, behind = layout.exits[number], layout.behind(number)
    area = math.fsum(sized.room(each).start_area for each in behind)
    start, travel = equations.start_time(area), layout.travel(behind, tuple(exits))
    is_free = any(plan.openings[exit].b == GROUND for exit in exits)
    flows = {exit: _room_flow(sized, plan.openings[exit], is_free) for exit in exits}

    def narrowed(widest: int) -> EscapeTime:
        width = equations.effective_width(flows[widest].width, room.alpha, start + travel.time)
        used = flows | {widest: flows[widest]._replace(width=width)}
        return EscapeTime(area, start, travel, sized.people_behind(number), tuple(used.values()), plan.openings[widest])

    escape = max(map(narrowed, _widest(sized, exits)), key=lambda each: each.time)
    return RouteBCheck(number, room, escape, (fill(room, LIMIT_HEIGHT),))


class FloorChecks:
    """Fire rooms that shut the same exit share their escape."""

    def __init__(self, sized: Sized) -> None:
        self._sized, self._spread = sized, SmokePaths(sized)
        self._flows = {exit: self._flow(sized.plan.openings[exit]) for exit in sized.layout.floor_exits}
        self._escape = functools.cache(self._with_shut)

    def _flow(self, opening: RouteBOpening) -> Flow:
        if not isinstance(stair := self._sized.beyond(opening), RouteBStair):
            return Flow(opening, FREE_FLOW, opening.width)
        load, neck = _load(self._sized, opening), min(opening.width, stair.neck)
        coefficient = equations.flow_into_stair(opening.width, neck, stair.area, load)
        return Flow(opening, coefficient, opening.width, stair.area, load, neck)

    def _with_shut(self, shut: int | None) -> EscapeTime:
        plan, layout = sized = self._sized
        rooms, flows = list(map(sized.room, layout.rooms)), {n: flow for n, flow in self._flows.items() if n != shut}
        area, people = math.fsum(room.area for room in rooms), math.fsum(room.people for room in rooms)
        travel, start = layout.travel(frozenset(layout.rooms), tuple(flows)), equations.start_time(area) + plan.delay
        return EscapeTime(
            area, start, travel, people, tuple(flows.values()), None if shut is None else plan.openings[shut]
        )

    def check(self, number: int) -> RouteBCheck:
        own = [exit for exit in self._sized.layout.exits[number] if exit in self._flows]
        escapes = [self._escape(shut) for shut in _widest(self._sized, own)] or [self._escape(None)]
        return RouteBCheck(
            number, self._sized.room(number), max(escapes, key=lambda each: each.time), self._spread.path(number)
        )
