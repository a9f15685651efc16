"""One fire with its smoke in one set of spaces: the plan for the smoke model, and what each opening does in it."""

import math
from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from riskevac_xl.engines.smoke import model as smoke
from riskevac_xl.engines.smoke.model import NEVER, OUTSIDE, Fan, Fire, Plan, Room, When

from .model import Floor, FloorOpening
from .reach import Reach
from .starting import Starting, Times
from .ways.network import USUAL_STAIR
from .ways.routes import Escape, Routes

HIGHEST_INTO_A_STAIR = 2.1  # m; assumed, as a door's
_FROM_IGNITION = When(0.0)


class Working(NamedTuple):
    """Which systems work. `door` covers closers and typed closing times; `smoke_control` covers fans and vents."""

    sprinkler: bool
    smoke_control: bool
    door: bool
    alarm: bool


class Shutting(NamedTuple):
    """When closers act, in seconds after the fire room starts: its own, and those of the spread's `neighbours`."""

    fire_room: float = math.inf
    neighbours: float = math.inf


def _is_of(opening: FloorOpening, spaces: Sequence[int]) -> bool:
    return opening.a in spaces or opening.b in spaces


def _reached_by_smoke(routes: Routes, burning: int, reach: Reach) -> list[int]:
    """The calculated spaces to which smoke has a path, outwards from the fire."""
    reached = []
    waiting = deque([burning])
    left = set(reach) - {burning}
    while waiting:
        space = waiting.popleft()
        reached.append(space)
        beside = {opening.other(space) for opening in routes.openings_of[space] if opening.open_width}
        waiting.extend(sorted(beside & left))
        left -= beside
    return reached


def _layers(routes: Routes, burning: int, reach: Reach) -> list[list[int]]:
    """The spaces under each layer of smoke, outwards from the fire."""
    layers = defaultdict(list)
    for space in _reached_by_smoke(routes, burning, reach):
        layers[routes.joined.one_layer[space]].append(space)
    return list(layers.values())


def _outside_for_smoke(floor: Floor, burning: int) -> list[int]:
    """The outside and the stairs. A stair is not calculated, since it would serve as a reservoir, unless it burns."""
    return [space for space in (OUTSIDE, *range(len(floor.spaces))) if floor.is_safe(space, burning)]


def _sized_as_a_stair_door(routes: Routes, opening: FloorOpening) -> FloorOpening:
    """A stair's openings with no door count as no higher than a door, and in all no wider than the stair."""
    floor = routes.floor
    stair = opening.a if floor.is_stair(opening.a) else opening.b
    stair_width = floor.spaces[stair].width or USUAL_STAIR
    width_in_all = sum(each.width for each in routes.openings_of[stair] if floor.is_open_stair(each))
    share = min(stair_width / width_in_all, 1.0)
    return replace(opening, width=share * opening.width, top=min(opening.top, HIGHEST_INTO_A_STAIR))


class Spread:
    """A fire whose smoke is `calculated` in some spaces, which are the ones that are judged.

    Those that smoke can reach are the rooms of the plan: `layers` has the spaces under each, the fire room's first, and
    `places` the layer of each space. A side of an opening is a layer, or OUTSIDE, which a stair is too.
    `fire_room` has the parts of the room that burns, and `neighbours` the rooms that are here only as they adjoin it.
    """

    def __init__(self, routes: Routes, escape: Escape, burning: int, reach: Reach, usual: Reach) -> None:
        self._routes = routes
        self.floor = routes.floor
        self.escape = escape
        self.burning = burning
        self.calculated = sorted(reach)
        self.fire_room = sorted(routes.joined.one_room[burning])
        self.neighbours = sorted(reach - usual)
        self.layers = _layers(routes, burning, reach)
        self.places = {space: place for place, layer in enumerate(self.layers) for space in layer}
        self._sides = self.places | dict.fromkeys(_outside_for_smoke(self.floor, burning), OUTSIDE)
        self.openings = self._openings_that_pass_smoke()
        self.fans = self._fans_that_can_run()
        self.starting = Starting(routes, escape, burning, reach, self.places)

    def _has_two_sides(self, opening: FloorOpening) -> bool:
        """Whether it joins two layers, or a layer and the outside."""
        is_in_the_plan = opening.a in self._sides and opening.b in self._sides
        return is_in_the_plan and self._sides[opening.a] != self._sides[opening.b]

    def _is_open_stair(self, opening: FloorOpening) -> bool:
        """Whether it leads with no door into a stair that does not burn."""
        return self.floor.is_open_stair(opening) and OUTSIDE in (self._sides.get(opening.a), self._sides.get(opening.b))

    def _openings_that_pass_smoke(self) -> list[FloorOpening]:
        """The openings of the plan, each at the size that counts for smoke."""
        around = {opening.name: opening for space in self.places for opening in self._routes.openings_of[space]}
        passing = []
        for opening in around.values():
            if opening.open_width and self._has_two_sides(opening):
                sized = _sized_as_a_stair_door(self._routes, opening) if self._is_open_stair(opening) else opening
                if sized.top > sized.bottom:  # nothing is left of a gap over a stair's door
                    passing.append(sized)
        return passing

    def _fans_that_can_run(self) -> list[Fan]:
        """The fans of the plan. One runs only if smoke is calculated in its room, and in any that starts it."""
        fans = []
        for fan in self.floor.fans:
            trigger = fan.starts.room
            can_start = trigger is None or trigger in self.places
            if fan.flow and fan.room in self.places and can_start:
                starts = When(fan.starts.delay, None if trigger is None else self._sides[trigger])
                fans.append(replace(fan, room=self._sides[fan.room], starts=starts))
        return fans

    @property
    def has_smoke_control(self) -> bool:
        return bool(self.fans) or any(map(self.floor.is_outer_vent, self.openings))

    @property
    def has_doors_that_shut(self) -> bool:
        """Whether a door has a typed closing time, or a closer that is given credit."""
        if any(opening.close_time is not None for opening in self.openings):
            return True
        closers = (opening for opening in self.openings if opening.type == "closing_door")
        return any(_is_of(door, self.fire_room) or _is_of(door, self.neighbours) for door in closers)

    def _shuts_behind_the_fire_room(self, opening: FloorOpening, doors_work: bool) -> bool:
        """Whether it shuts once the fire room is empty: a closing door of that room, or its opening into a stair.

        The opening has no door, but must not vent the fire room for longer than a door with a closer would.
        """
        has_a_closer = doors_work and opening.type == "closing_door"
        return _is_of(opening, self.fire_room) and (has_a_closer or self._is_open_stair(opening))

    def _shuts_behind_a_neighbour(self, opening: FloorOpening, doors_work: bool) -> bool:
        """Whether it shuts once the fire room and all its neighbours are empty: a closing door of one of those."""
        return doors_work and opening.type == "closing_door" and _is_of(opening, self.neighbours)

    def waits_for_the_fire_room(self, working: Working) -> bool:
        """Whether the plan depends on `Shutting.fire_room`."""
        return any(self._shuts_behind_the_fire_room(opening, working.door) for opening in self.openings)

    def waits_for_the_neighbours(self, working: Working) -> bool:
        """Whether the plan depends on `Shutting.neighbours`."""
        return any(self._shuts_behind_a_neighbour(opening, working.door) for opening in self.openings)

    def _is_deserted(self, space: int) -> bool:
        """Whether it is a room where nobody stays or passes, in any of its parts."""
        parts = self._routes.joined.one_room[space]
        is_used = any(self.floor.spaces[part].people or part in self.escape.open_to for part in parts)
        return self.floor.is_room(space) and not is_used

    def _is_never_opened(self, opening: FloorOpening) -> bool:
        """Whether it is a door to a stair or the outside that is no exit, or is of a deserted room."""
        inside = [space for space in (opening.a, opening.b) if self._sides[space] != OUTSIDE]
        is_an_outer_door = opening.is_door and len(inside) == 1
        return is_an_outer_door and (not opening.is_passable or self._is_deserted(inside[0]))

    def _when_it_shuts(self, opening: FloorOpening, doors_work: bool, shutting: Shutting) -> When:
        """The first rule that applies decides. Any other door stands open, even if it has a closer."""
        if self._is_never_opened(opening):
            return _FROM_IGNITION
        if doors_work and opening.close_time is not None:
            return When(opening.close_time)
        if self._shuts_behind_the_fire_room(opening, doors_work):
            return self.starting.after_start(shutting.fire_room)
        if self._shuts_behind_a_neighbour(opening, doors_work):
            return self.starting.after_start(shutting.neighbours)
        return NEVER

    def _when_it_opens(self, opening: FloorOpening, own_layer: int, smoke_control_works: bool) -> When:
        """A vent in an outer wall opens when its own layer has dropped 10 %. One in an inner wall is a grille.

        A typed `open_time` wins for either. Only an outer one fails with smoke control.
        """
        is_outer_vent = self.floor.is_outer_vent(opening)
        if is_outer_vent and not smoke_control_works:
            return NEVER
        if opening.open_time is not None:
            return When(opening.open_time)
        return When(0.0, own_layer) if is_outer_vent else _FROM_IGNITION

    def _smoke_opening(
        self, opening: FloorOpening, working: Working, shutting: Shutting, windows_break: bool
    ) -> smoke.Opening:
        """An opening as the smoke model takes it: by its open leaves, and with any OUTSIDE as its second side."""
        a, b = self._sides[opening.a], self._sides[opening.b]
        if a == OUTSIDE:
            a, b = b, a
        plain = smoke.Opening(opening.name, a, b, opening.open_width, opening.bottom, opening.top, opening.open_leaves)
        if opening.type != "window":
            shuts = self._when_it_shuts(opening, working.door, shutting)
            opens = self._when_it_opens(opening, a, working.smoke_control)
            return replace(plain, shuts=shuts, opens=opens)
        stays_whole = b == OUTSIDE and not windows_break
        if stays_whole:
            return replace(plain, break_time=math.inf)
        return replace(plain, break_temp=opening.break_temp)

    def _smoke_room(self, layer: list[int]) -> Room:
        """The spaces under one layer as one room, with their whole area and the lowest of their ceilings."""
        parts = [self.floor.spaces[space] for space in layer]
        area = sum(part.area for part in parts)
        height = min(part.height for part in parts)
        conditions = self.floor.conditions
        return Room(parts[0].name, area, height, conditions.air_temp, conditions.krc, parts[0].width)

    def plan(self, working: Working, fire: Fire, shutting: Shutting, windows_break: bool = True) -> Plan:
        """What the smoke model is given. A fan with no path to the outside is idle.

        Without `windows_break`, those in outer walls stay whole.
        """
        conditions = self.floor.conditions
        plan = Plan(
            rooms=tuple(map(self._smoke_room, self.layers)),
            openings=tuple(self._smoke_opening(each, working, shutting, windows_break) for each in self.openings),
            fans=(),
            fire=fire,
            outside_temp=conditions.outside_temp,
            limit_height=conditions.limit_height,
            leaky=conditions.leaky,
        )
        if not (working.smoke_control and self.fans):
            return plan
        vented = plan.vented_rooms()
        return replace(plan, fans=tuple(fan for fan in self.fans if fan.room in vented))

    def by_space(self, by_layer: Sequence[float]) -> Times:
        """Each layer's time, given to the spaces under it. Infinite where smoke is not calculated."""
        times = np.full(len(self.floor.spaces), math.inf)
        times[list(self.places)] = [by_layer[place] for place in self.places.values()]
        return times

    def avoided(self, t10: Sequence[float]) -> Times | None:
        """From when people turn away from each space. None if they do not avoid smoke."""
        return self.by_space(t10) if self.floor.exit_choice == "avoid_smoke" else None
