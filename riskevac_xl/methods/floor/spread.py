"""One fire with its smoke in one set of spaces: the plan for the smoke model."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from riskevac_xl.engines.smoke import model as smoke
from riskevac_xl.engines.smoke.model import NEVER, OUTSIDE, Fan, Fire, Plan, Room, When

from .model import FloorOpening
from .reach import Reach
from .starting import Starting, Times
from .ways.network import USUAL_STAIR
from .ways.routes import Escape, Routes

HIGHEST_INTO_A_STAIR = 2.1  # m; assumed, as a door's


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


class Spread:
    """A fire whose smoke is calculated in some spaces, which are the ones that are judged.

    Those that smoke can reach are the rooms of the plan: `layers` has the spaces under each, the fire room's first, and
    `places` the layer of each space. A side of an opening is a place, or OUTSIDE, which a stair is too.
    `fire_room` has the parts of the room that burns, and `neighbours` the rooms that are here only as they adjoin it.
    """

    def __init__(self, routes: Routes, escape: Escape, burning: int, reach: Reach, usual: Reach) -> None:
        self.floor, self.escape, self.burning, self._routes = routes.floor, escape, burning, routes
        self.calculated, self.layers = sorted(reach), self._layers(reach)
        self.places = {space: place for place, layer in enumerate(self.layers) for space in layer}
        safe = (n for n in (OUTSIDE, *range(len(self.floor.spaces))) if self.floor.is_safe(n, burning))
        self._sides = self.places | dict.fromkeys(safe, OUTSIDE)
        touching = {o.name: o for space in self.places for o in routes.openings_of[space] if o.open_width}
        sized = (self._as_a_door(o) if self._is_open_stair(o) else o for o in touching.values())
        self.openings = [o for o in sized if self._has_two_sides(o) and o.top > o.bottom]
        self.fans = self._fans()
        self.fire_room, self.neighbours = sorted(routes.joined.one_room[burning]), sorted(reach - usual)
        self.starting = Starting(routes, escape, reach, self.places)

    def _layers(self, reach: Reach) -> list[list[int]]:
        """Outwards from the fire."""
        routes, spaces, left = self._routes, [self.burning], set(reach) - {self.burning}
        for space in spaces:
            new = {o.other(space) for o in routes.openings_of[space] if o.open_width} & left
            spaces += sorted(new)
            left -= new
        layers = defaultdict(list)
        for space in spaces:
            layers[routes.joined.one_layer[space]].append(space)
        return list(layers.values())

    def _has_two_sides(self, o: FloorOpening) -> bool:
        return o.a in self._sides and o.b in self._sides and self._sides[o.a] != self._sides[o.b]

    def _is_open_stair(self, o: FloorOpening) -> bool:
        return self.floor.is_open_stair(o) and OUTSIDE in (self._sides.get(o.a), self._sides.get(o.b))

    def _as_a_door(self, o: FloorOpening) -> FloorOpening:
        """A stair's openings with no door count as together no wider than it, and no higher than a door."""
        stair = o.a if self.floor.is_stair(o.a) else o.b
        together = sum(each.width for each in self._routes.openings_of[stair] if self.floor.is_open_stair(each))
        share = min((self.floor.spaces[stair].width or USUAL_STAIR) / together, 1.0)
        return replace(o, width=share * o.width, top=min(o.top, HIGHEST_INTO_A_STAIR))

    def _fans(self) -> list[Fan]:
        """A fan runs only if smoke is calculated in its room, and in the one that starts it."""
        fans = []
        for fan in self.floor.fans:
            trigger = fan.starts.room
            if fan.flow and fan.room in self.places and (trigger is None or trigger in self.places):
                starts = When(fan.starts.delay, None if trigger is None else self._sides[trigger])
                fans.append(replace(fan, room=self._sides[fan.room], starts=starts))
        return fans

    @property
    def has_smoke_control(self) -> bool:
        return bool(self.fans) or any(map(self.floor.is_outer_vent, self.openings))

    @property
    def has_doors_that_shut(self) -> bool:
        closers = (o for o in self.openings if o.type == "closing_door")
        is_timed = any(o.close_time is not None for o in self.openings)
        return is_timed or any(_is_of(o, self.fire_room) or _is_of(o, self.neighbours) for o in closers)

    def _shuts_behind_the_fire_room(self, o: FloorOpening, doors_work: bool) -> bool:
        """An open stair must not vent the fire room for longer than a door with a closer would."""
        has_a_closer = doors_work and o.type == "closing_door"
        return _is_of(o, self.fire_room) and (has_a_closer or self._is_open_stair(o))

    def _shuts_behind_a_neighbour(self, o: FloorOpening, doors_work: bool) -> bool:
        return doors_work and o.type == "closing_door" and _is_of(o, self.neighbours)

    def waits_for_the_fire_room(self, working: Working) -> bool:
        return any(self._shuts_behind_the_fire_room(o, working.door) for o in self.openings)

    def waits_for_the_neighbours(self, working: Working) -> bool:
        return any(self._shuts_behind_a_neighbour(o, working.door) for o in self.openings)

    def _is_deserted(self, space: int) -> bool:
        """Whether it is a room in which nobody is, and through which nobody passes."""
        parts = self._routes.joined.one_room[space]
        is_used = any(self.floor.spaces[part].people or part in self.escape.open_to for part in parts)
        return self.floor.is_room(space) and not is_used

    def _is_an_unused_exit(self, o: FloorOpening) -> bool:
        """Nobody opens such a door, so it must not vent smoke."""
        inner = [side for side in (o.a, o.b) if self._sides[side] != OUTSIDE]
        return o.is_door and len(inner) == 1 and (not o.is_passable or self._is_deserted(inner[0]))

    def _shuts(self, o: FloorOpening, doors_work: bool, shutting: Shutting) -> When:
        if self._is_an_unused_exit(o):
            return When(0.0)
        if doors_work and o.close_time is not None:
            return When(o.close_time)
        if self._shuts_behind_the_fire_room(o, doors_work):
            return self.starting.after_start(shutting.fire_room)
        if self._shuts_behind_a_neighbour(o, doors_work):
            return self.starting.after_start(shutting.neighbours)
        return NEVER

    def _opens(self, o: FloorOpening, inner_side: int, smoke_control_works: bool) -> When:
        """A vent in an outer wall waits for its own space's smoke. One in an inner wall is a grille, always open."""
        is_outer_vent = self.floor.is_outer_vent(o)
        if is_outer_vent and not smoke_control_works:
            return NEVER
        if o.open_time is not None:
            return When(o.open_time)
        return When(0.0, inner_side) if is_outer_vent else When()

    def _opening(self, o: FloorOpening, working: Working, shutting: Shutting, windows_break: bool) -> smoke.Opening:
        a, b = sorted((self._sides[o.a], self._sides[o.b]), key=lambda side: side == OUTSIDE)
        made = smoke.Opening(o.name, a, b, o.open_width, o.bottom, o.top, o.open_leaves)
        if o.type != "window":
            shuts, opens = self._shuts(o, working.door, shutting), self._opens(o, a, working.smoke_control)
            return replace(made, shuts=shuts, opens=opens)
        if windows_break or b != OUTSIDE:
            return replace(made, break_temp=o.break_temp)
        return replace(made, break_time=math.inf)

    def _room(self, layer: list[int]) -> Room:
        given, first = self.floor.conditions, self.floor.spaces[layer[0]]
        area, height = sum(self.floor.spaces[n].area for n in layer), min(self.floor.spaces[n].height for n in layer)
        return Room(first.name, area, height, given.air_temp, given.krc, first.width)

    def plan(self, working: Working, fire: Fire, shutting: Shutting, windows_break: bool = True) -> Plan:
        """A fan with no path to the outside is idle."""
        given = self.floor.conditions
        plan = Plan(
            tuple(map(self._room, self.layers)),
            tuple(self._opening(o, working, shutting, windows_break) for o in self.openings),
            (),
            fire,
            given.outside_temp,
            given.limit_height,
            given.leaky,
        )
        if not (working.smoke_control and self.fans):
            return plan
        vented = plan.vented_rooms()
        return replace(plan, fans=tuple(fan for fan in self.fans if fan.room in vented))

    def by_space(self, by_layer: Sequence[float]) -> Times:
        """Infinite where smoke is not calculated."""
        times = np.full(len(self.floor.spaces), math.inf)
        times[list(self.places)] = [by_layer[place] for place in self.places.values()]
        return times

    def avoided(self, t10: Sequence[float]) -> Times | None:
        """From when people turn away from each space, if they do so at all."""
        return self.by_space(t10) if self.floor.exit_choice == "avoid_smoke" else None
