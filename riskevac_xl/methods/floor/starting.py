"""When the people of each space start to leave, in one fire."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from riskevac_xl.core.results import typed_or
from riskevac_xl.engines.smoke.model import When

from .model import Space
from .ways.routes import Escape, Routes

Times = np.ndarray[tuple[int, ...], np.dtype[np.float64]]  # one for each space

SLEEPERS_RESPONSE = 120.0  # s; derived: Notification 510 adds 5 min to their start, and 3 min to others'
IN_CARE = ("hospital", "clinic", "welfare")
ASLEEP = ("hotel", "apartment", "detached_house", "dwelling", "bedroom")


def has_sleepers(space: Space) -> bool:
    """Whether its people sleep or are in care."""
    return space.use.choice.key in (*ASLEEP, *IN_CARE)


def response_time(space: Space, burns: bool) -> float:
    """From the smoke or the alarm to the start."""
    if space.response_time is not None:
        return space.response_time
    return SLEEPERS_RESPONSE if has_sleepers(space) and not burns else 0.0


def can_rouse_sleepers(space: Space) -> bool:
    """A density puts a fraction of a person in a bedroom's kitchenette, who is not there to wake anybody."""
    return space.people >= 1 or has_sleepers(space) or space.start_time is not None


def _who_rouse(spaces: Sequence[Space], group: list[int], burning: int) -> list[int]:
    """Those of a group of joined rooms whose start is the start of all."""
    if not any(has_sleepers(spaces[number]) for number in group):
        return group
    return [number for number in group if number == burning or can_rouse_sleepers(spaces[number])]


class Starting:
    """The rules for starting in one fire. `places` numbers the layer of each space that smoke can reach.

    The first of those is the fire room, with layer 0. `triggers` has the spaces that watch each set of layers.
    """

    def __init__(self, routes: Routes, escape: Escape, calculated: frozenset[int], places: Mapping[int, int]) -> None:
        spaces, self._burning = routes.floor.spaces, next(iter(places))
        self._alarm_delay = typed_or(routes.floor.alarm_delay, math.inf)
        self._typed = np.array([typed_or(space.start_time, None) for space in spaces])
        self._is_typed = ~np.isnan(self._typed)
        self.responses = np.array([response_time(space, n == self._burning) for n, space in enumerate(spaces)])
        self.triggers: dict[tuple[int, ...], list[int]] = defaultdict(list)
        for space in escape.exits:
            if space != self._burning and not self._is_typed[space]:
                on_its_way = routes.with_doorless(escape.first_among(space, calculated), self._burning)
                watched = on_its_way | routes.joined.start_together[space]
                self.triggers[tuple(sorted({places[each] for each in watched if each in places}))].append(space)
        who_start = {self._burning, *escape.exits}
        groups = dict.fromkeys(routes.joined.start_together[space] & who_start for space in sorted(who_start))
        self._together = [
            (sorted(group), _who_rouse(spaces, sorted(group), self._burning)) for group in groups if len(group) > 1
        ]

    def after_start(self, delay: float) -> When:
        """So long after the fire room's own smoke, or its typed time, starts it."""
        if self._is_typed[self._burning]:
            return When(float(self._typed[self._burning]) + delay)
        return When(float(self.responses[self._burning]) + delay, 0)

    def _joined(self, starts: Times) -> Times:
        """Rooms joined with no door start at the earliest of their starts. A typed start wins."""
        starts = np.where(self._is_typed, self._typed, starts)
        for group, who_rouse in self._together:
            starts[group] = starts[who_rouse].min()
        return np.where(self._is_typed, self._typed, starts)

    def starts(self, t10: Sequence[float], alarm: bool) -> Times:
        """From when each layer has dropped 10 %. Infinite for a space that never starts."""
        by_smoke = np.full(len(self._typed), math.inf)
        by_smoke[self._burning] = t10[0]
        for watched, spaces in self.triggers.items():
            by_smoke[spaces] = min((t10[room] for room in watched), default=math.inf)
        starts = self._joined(by_smoke + self.responses)
        if not alarm:
            return starts
        by_alarm = starts[self._burning] + self._alarm_delay + self.responses
        for spaces in self.triggers.values():
            starts[spaces] = np.minimum(starts[spaces], by_alarm[spaces])
        return self._joined(starts)
