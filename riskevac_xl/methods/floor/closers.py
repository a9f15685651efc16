"""When closing doors shut in one run. Times are in seconds after the fire room starts.

A door shuts once its room is empty. That depends on the smoke, and the smoke depends on the door, so the fire is run
until the two agree.
"""

import math
from collections.abc import Callable

from riskevac_xl.engines.egress.flow import Evacuation

from .fire import RoomFire
from .spread import Shutting, Spread, Working
from .starting import FIRE_ROOMS_LAYER
from .verdict import Judgement

_SHUTTING_STEP = 2.0  # s; a door that must stay open longer than was tried does so in these steps
_MOST_TRIES = 5
_ROUNDING_ERROR = 1e-6  # s

Judge = Callable[[Shutting], Judgement]  # runs the fire with its doors shutting at these times


def _up_to_a_step(seconds: float) -> float:
    return _SHUTTING_STEP * math.ceil(seconds / _SHUTTING_STEP)


def soonest_shutting(fire: RoomFire, evacuation: Evacuation) -> float:
    """How long the fire room takes to empty with nobody in the way. An empty one is allowed its walk (assumed)."""
    spread = fire.all_spreads[0]
    t10 = [math.inf] * len(spread.layers)
    t10[FIRE_ROOMS_LAYER] = 0.0
    starts = spread.starting.starts(t10, alarm=False)
    t_empty = float(evacuation.run(starts).spaces[spread.fire_room].max())
    nobody_is_in_it = t_empty == 0
    if nobody_is_in_it:
        walk = fire.escape.flows.ways.network.spaces[fire.space].walk
        return walk / fire.floor.speed
    return max(t_empty - float(starts[fire.space]), 0.0)


def _shut_behind_the_fire_room(judge: Judge, soonest: float) -> tuple[Shutting, Judgement]:
    """The fire room's closers shut once it is empty. If they shut too soon even at the last try, none shuts."""
    allowed = soonest
    for _ in range(_MOST_TRIES):
        shutting = Shutting(fire_room=allowed)
        found = judge(shutting)
        last_leaves = found.cleared.spaces[found.spread.fire_room].max()
        needed = float(last_leaves - found.starts[found.spread.burning])
        if needed <= allowed + _ROUNDING_ERROR:
            return shutting, found
        allowed = _up_to_a_step(needed)
    return Shutting(), judge(Shutting())


def _until_the_neighbours_are_empty(found: Judgement) -> float:
    """How long the fire room and all its neighbours take to empty. Not finite if one of them never starts."""
    spread = found.spread
    last_leaves = max(map(found.t_empty, (*spread.fire_room, *spread.neighbours)))
    return last_leaves - float(found.starts[spread.burning])


def run_with_closers(
    spread: Spread, working: Working, judge: Judge, soonest: Callable[[], float]
) -> tuple[Shutting, Judgement]:
    """When the closers shut, and the run in which they do so. `soonest` gives the fire's `soonest_shutting`.

    The neighbours' closers need only one more run, since nothing before they shut depends on them.
    """
    if spread.waits_for_the_fire_room(working):
        shutting, found = _shut_behind_the_fire_room(judge, soonest())
    else:
        shutting = Shutting()
        found = judge(shutting)
    if spread.waits_for_the_neighbours(working):
        needed = _until_the_neighbours_are_empty(found)
        if math.isfinite(needed):
            shutting = shutting._replace(neighbours=_up_to_a_step(max(needed, soonest())))
            found = judge(shutting)
    return shutting, found
