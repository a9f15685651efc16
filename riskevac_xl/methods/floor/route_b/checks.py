"""The room check (居室避難) and the floor check (階避難)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from riskevac_xl.core.results import Verdict

from . import equations
from .equations import FREE_FLOW, LIMIT_HEIGHT
from .layout import Sized
from .model import GROUND, RouteBOpening, RouteBRoom, RouteBStair
from .smoke import Path, SmokePaths, fill_by_own_fire, path_time
from .travel import Travel


class Flow(NamedTuple):
    """The flow through one exit. Where an exit to the ground makes it free, `holds` is None and the rest are unused."""

    opening: RouteBOpening
    coefficient: float  # N
    width: float  # B_eff
    holds: float | None = None  # C in a room check, and A_st in a floor check
    load: float = 0.0  # P_load
    neck: float = 0.0  # B_neck
    load_width: float = 0.0  # B_load
    is_holds_typed: bool = False


class EscapeTime(NamedTuple):
    """The escape from a room or from the floor, with the terms of its time."""

    area: float  # that sets the start
    start: float  # t_start
    travel: Travel
    people: float  # P
    flows: tuple[Flow, ...]
    hindered: RouteBOpening | None  # the widest exit, which the fire narrows in a room check and shuts in a floor check

    @property
    def queue(self) -> float:
        """t_queue = P / Σ N B_eff."""
        return equations.queue_time(self.people, math.fsum(flow.coefficient * flow.width for flow in self.flows))

    @property
    def time(self) -> float:
        """t_start + t_travel + t_queue."""
        return self.start + self.travel.time + self.queue


@dataclass(frozen=True)
class RouteBCheck:
    """A room check of a habitable room, or a floor check of a fire room. `number` is that room's."""

    number: int
    room: RouteBRoom
    escape: EscapeTime
    smoke: Path

    @property
    def t_smoke(self) -> float:
        """t_s."""
        return path_time(self.smoke)

    @property
    def verdict(self) -> Verdict:
        """OK if t_start + t_travel + t_queue ≤ t_s. People with no route or no flow are NG, whatever t_s (assumed)."""
        t_escape = self.escape.time
        has_route_and_flow = t_escape < math.inf
        return "OK" if has_route_and_flow and t_escape <= self.t_smoke else "NG"


def _widest(sized: Sized, exits: list[int]) -> list[int]:
    """The widest of these exits, and any that are as wide."""
    openings = sized.plan.openings
    most = max(openings[exit].width for exit in exits)
    return [exit for exit in exits if openings[exit].width == most]


def _slowest(escapes: list[EscapeTime]) -> EscapeTime:
    """Of the escapes with each of equally wide exits hindered, the worst (assumed)."""
    return max(escapes, key=lambda escape: escape.time)


def _free_flow(opening: RouteBOpening) -> Flow:
    return Flow(opening, FREE_FLOW, opening.width)


def _load(sized: Sized, opening: RouteBOpening) -> float:
    """P_load = P(U(X)) of the space beyond an exit, unless typed. People with two routes count fully on each."""
    return sized.people_behind(opening.b) if opening.load is None else opening.load


def _neck(sized: Sized, opening: RouteBOpening, space: int) -> float:
    """B_neck: the least of B and the exits of the space beyond, or of B, a stair's width and its final exit (read)."""
    beyond = sized.plan.spaces[space]
    if isinstance(beyond, RouteBStair):
        return min(opening.width, beyond.neck)
    return min(each.width for each in (opening, *sized.openings(sized.layout.exits[space])))


def _load_width(sized: Sized, space: int) -> float:
    """B_load: the widths of all the exits into a space."""
    return math.fsum(entry.width for entry in sized.openings(sized.layout.entries[space]))


def _flow_into_space(sized: Sized, opening: RouteBOpening) -> Flow:
    space = sized.layout.part_of[opening.b]
    beyond = sized.plan.spaces[space]
    load = _load(sized, opening)
    neck = _neck(sized, opening, space)
    load_width = _load_width(sized, space)
    coefficient = equations.flow_into_space(opening.width, neck, load_width, beyond.holds, load)
    return Flow(opening, coefficient, opening.width, beyond.holds, load, neck, load_width, beyond.is_holds_typed)


def _room_flows(sized: Sized, exits: list[int]) -> dict[int, Flow]:
    """The flow through each of a room's exits, at its whole width. One exit to the ground gives them all N = 90."""
    openings = sized.plan.openings
    has_ground_exit = any(openings[exit].b == GROUND for exit in exits)
    if has_ground_exit:
        return {exit: _free_flow(openings[exit]) for exit in exits}
    return {exit: _flow_into_space(sized, openings[exit]) for exit in exits}


def room_check(sized: Sized, number: int) -> RouteBCheck:
    """Whether all in U(R) leave the habitable room R before it fills to 1.8 m, with the fire at its widest exit."""
    room = sized.room(number)
    exits = sized.layout.exits[number]
    behind = sized.layout.behind(number)
    area = math.fsum(sized.room(each).start_area for each in behind)
    start = equations.start_time(area)
    travel = sized.layout.legs.travel(behind, tuple(exits))
    people = sized.people_behind(number)
    flows = _room_flows(sized, exits)

    def with_fire_at(exit: int) -> EscapeTime:
        flow = flows[exit]
        width = equations.effective_width(flow.width, room.alpha, start + travel.time)
        narrowed = flows | {exit: flow._replace(width=width)}
        return EscapeTime(area, start, travel, people, tuple(narrowed.values()), flow.opening)

    escape = _slowest([with_fire_at(exit) for exit in _widest(sized, exits)])
    return RouteBCheck(number, room, escape, (fill_by_own_fire(room, LIMIT_HEIGHT),))


def _floor_flow(sized: Sized, opening: RouteBOpening) -> Flow:
    """The flow through a floor exit, to the ground or into a stair."""
    if opening.b == GROUND:
        return _free_flow(opening)
    stair = sized.stair(opening.b)
    load = _load(sized, opening)
    neck = _neck(sized, opening, opening.b)
    coefficient = equations.flow_into_stair(opening.width, neck, stair.area, load)
    return Flow(opening, coefficient, opening.width, stair.area, load, neck)


class FloorChecks:
    """The floor checks of one plan. Fire rooms that shut the same exit, or none, share their escape."""

    def __init__(self, sized: Sized) -> None:
        self._sized = sized
        self._smoke = SmokePaths(sized)
        self._flows = {exit: _floor_flow(sized, sized.plan.openings[exit]) for exit in sized.layout.floor_exits}
        self._escapes: dict[int | None, EscapeTime] = {}

    def _floor_escape(self, shut: int | None) -> EscapeTime:
        """The escape of the whole floor by all its exits but the one that is shut. Stairs add no area (assumed)."""
        plan, layout = self._sized
        rooms = [self._sized.room(number) for number in layout.rooms]
        open_flows = {exit: flow for exit, flow in self._flows.items() if exit != shut}
        area = math.fsum(room.area for room in rooms)
        return EscapeTime(
            area=area,
            start=equations.floor_start_time(area, plan.delay),
            travel=layout.legs.travel(frozenset(layout.rooms), tuple(open_flows)),
            people=math.fsum(room.people for room in rooms),
            flows=tuple(open_flows.values()),
            hindered=None if shut is None else plan.openings[shut],
        )

    def _escape(self, shut: int | None) -> EscapeTime:
        if shut not in self._escapes:
            self._escapes[shut] = self._floor_escape(shut)
        return self._escapes[shut]

    def check(self, number: int) -> RouteBCheck:
        """Whether all leave the floor within t_s of a fire in this room, which shuts the room's widest floor exit."""
        own_floor_exits = [exit for exit in self._sized.layout.exits[number] if exit in self._flows]
        if own_floor_exits:
            escape = _slowest([self._escape(shut) for shut in _widest(self._sized, own_floor_exits)])
        else:
            escape = self._escape(shut=None)
        return RouteBCheck(number, self._sized.room(number), escape, self._smoke.path(number))


def floor_check(sized: Sized, number: int) -> RouteBCheck:
    """The floor check of one fire room alone."""
    return FloorChecks(sized).check(number)
