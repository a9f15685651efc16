"""When the people of each space start to leave, in one fire. Times are in seconds from ignition."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from riskevac_xl.core.results import typed_or
from riskevac_xl.engines.smoke.model import When

from .model import Space
from .reach import Reach
from .ways.routes import Escape, Routes

Times = np.ndarray[tuple[int, ...], np.dtype[np.float64]]  # one for each space

FIRE_ROOMS_LAYER = 0  # layers are numbered outwards from the fire
SLEEPERS_RESPONSE = 120.0  # s; derived: Notification 510 adds 5 min to their start, and 3 min to others'
IN_CARE = ("hospital", "clinic", "welfare")
ASLEEP = ("hotel", "apartment", "detached_house", "dwelling", "bedroom")


def has_sleepers(space: Space) -> bool:
    """Whether its people sleep or are in care."""
    return space.use.choice.key in (*ASLEEP, *IN_CARE)


def response_time(space: Space, burns: bool) -> float:
    """Seconds from noticing the fire to starting. Blank is 0 in the fire room and where people are awake."""
    if space.response_time is not None:
        return space.response_time
    if burns or not has_sleepers(space):
        return 0.0
    return SLEEPERS_RESPONSE


def can_rouse_sleepers(space: Space) -> bool:
    """Whether its start wakes sleepers in a room that is joined to it with no door.

    A room with under one person rouses none: a density puts a fraction of a person in a bedroom's kitchenette, who is
    not there to wake anybody. A room of sleepers does, and so does one with a typed start.
    """
    return space.people >= 1 or has_sleepers(space) or space.start_time is not None


def _who_rouse(spaces: Sequence[Space], rooms: list[int], burning: int) -> list[int]:
    """Those of some joined rooms whose start is the start of all."""
    if not any(has_sleepers(spaces[room]) for room in rooms):
        return rooms
    return [room for room in rooms if room == burning or can_rouse_sleepers(spaces[room])]


class _StartTogether(NamedTuple):
    """Rooms that are joined with no door, and those of them that can start the rest."""

    rooms: list[int]
    who_rouse: list[int]


def _who_start_together(routes: Routes, escape: Escape, burning: int) -> list[_StartTogether]:
    """Each group of joined rooms. Only the fire room and the occupied spaces have a start."""
    who_start = {burning, *escape.exits}
    groups = dict.fromkeys(routes.joined.start_together[space] & who_start for space in sorted(who_start))
    joined = (sorted(group) for group in groups if len(group) > 1)
    return [_StartTogether(rooms, _who_rouse(routes.floor.spaces, rooms, burning)) for rooms in joined]


def _watched_spaces(routes: Routes, escape: Escape, burning: int, calculated: Reach, space: int) -> set[int]:
    """The spaces whose smoke is noticed by an occupied one that does not burn."""
    itself_and_joined_rooms = routes.joined.start_together[space]
    first_on_its_shortest_way = escape.first_among(space, calculated)
    return routes.with_doorless(first_on_its_shortest_way, burning) | itself_and_joined_rooms


def _triggers(
    routes: Routes, escape: Escape, burning: int, calculated: Reach, places: Mapping[int, int]
) -> dict[tuple[int, ...], list[int]]:
    """For each set of layers, the spaces that watch it: all that are occupied, do not burn and have no typed start."""
    triggers = defaultdict(list)
    for space in escape.exits:
        has_a_typed_start = routes.floor.spaces[space].start_time is not None
        if space == burning or has_a_typed_start:
            continue
        watched = _watched_spaces(routes, escape, burning, calculated, space)
        layers = {places[each] for each in watched if each in places}
        triggers[tuple(sorted(layers))].append(space)
    return triggers


class Starting:
    """The rules for starting in one fire. `places` has the layer of each space that smoke can reach.

    `responses` has each space's response time, and `triggers` the spaces that watch each set of layers.
    """

    def __init__(
        self, routes: Routes, escape: Escape, burning: int, calculated: Reach, places: Mapping[int, int]
    ) -> None:
        spaces = routes.floor.spaces
        self._burning = burning
        self._alarm_delay = typed_or(routes.floor.alarm_delay, math.inf)
        self._typed = np.array([typed_or(space.start_time, math.nan) for space in spaces])
        self._is_typed = ~np.isnan(self._typed)
        self._together = _who_start_together(routes, escape, burning)
        self.responses = np.array([response_time(space, burns=n == burning) for n, space in enumerate(spaces)])
        self.triggers = _triggers(routes, escape, burning, calculated, places)

    def after_start(self, delay: float) -> When:
        """So long after the fire room's own smoke, or its typed time, starts it."""
        if self._is_typed[self._burning]:
            return When(float(self._typed[self._burning]) + delay)
        return When(float(self.responses[self._burning]) + delay, FIRE_ROOMS_LAYER)

    def _noticed_by_smoke(self, t10: Sequence[float]) -> Times:
        """The fire room notices when its layer has dropped 10 %, and any other when one that it watches has."""
        noticed = np.full(len(self._typed), math.inf)
        noticed[self._burning] = t10[FIRE_ROOMS_LAYER]
        for layers, spaces in self.triggers.items():
            noticed[spaces] = min((t10[layer] for layer in layers), default=math.inf)
        return noticed

    def _no_later_than_by_the_alarm(self, starts: Times) -> Times:
        """The other rooms notice no later than `alarm_delay` after the fire room starts, and then respond."""
        by_alarm = starts[self._burning] + self._alarm_delay + self.responses
        starts = starts.copy()
        for spaces in self.triggers.values():
            starts[spaces] = np.minimum(starts[spaces], by_alarm[spaces])
        return starts

    def _typed_starts_win(self, starts: Times) -> Times:
        return np.where(self._is_typed, self._typed, starts)

    def _joined_rooms_start_together(self, starts: Times) -> Times:
        """Rooms joined with no door start at the earliest of their starts.

        A typed start can start the others, but is never moved.
        """
        starts = self._typed_starts_win(starts)
        for rooms, who_rouse in self._together:
            starts[rooms] = starts[who_rouse].min()
        return self._typed_starts_win(starts)

    def starts(self, t10: Sequence[float], alarm: bool) -> Times:
        """When each space starts, from when each layer has dropped 10 %. Infinite for one that never starts."""
        by_smoke = self._joined_rooms_start_together(self._noticed_by_smoke(t10) + self.responses)
        if not alarm:
            return by_smoke
        return self._joined_rooms_start_together(self._no_later_than_by_the_alarm(by_smoke))
