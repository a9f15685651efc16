"""The part of the egress kernel in which people choose their way."""

import math

from riskevac_xl.engines.native.jit import kernel, routine

from .network import EQUAL
from .records import STEP, Crowd, Record

_PARCEL = 0.5  # persons who choose together, before the next ones see the queue that they make
_MOST_PARCELS = 200.0


@kernel
def _wait_at(c: Crowd, passage: Record) -> float:
    """The wait in a door's queue, in s.

    Those already bound for a door are ahead in its queue. At a stair, so are those bound for its other doors.
    """
    wait, beyond = passage.bound / passage.neck, c.spaces[passage.target]
    if beyond.drain > 0:
        wait = max(wait, (beyond.coming + beyond.inside - beyond.capacity) / beyond.drain)
    return float(max(wait - STEP, 0.0))


@kernel
def _time_by(c: Crowd, option: Record) -> float:
    """The time to safety by one option, with the queues as they stand."""
    if option.is_shunned:
        return math.inf
    passage = c.passages[option.passage]
    onward = passage.walk + c.choices[passage.choice].time if passage.choice >= 0 else 0.0
    return float(max(option.extra, _wait_at(c, passage)) + onward)


@kernel
def _soonest(c: Crowd, choice: Record) -> float:
    """The time to safety by the quickest option of a choice."""
    best = math.inf
    for i in range(choice.first, choice.first + choice.count):
        best = min(best, _time_by(c, c.options[i]))
    return best


@routine
def _weigh(c: Crowd) -> bool:
    """Renew the time to safety from each choice, the nearest first. Returns whether any has become shorter."""
    is_shorter = False
    for choice in c.choices:
        if choice.is_onward:
            time = _soonest(c, choice)
            is_shorter = is_shorter or time < choice.time
            choice.time = time
    return is_shorter


@kernel
def _leads_clear(c: Crowd, option: Record, t: float) -> bool:
    """Whether a way goes on from this door to safety, and enters no further space with smoke."""
    passage = c.passages[option.passage]
    if passage.choice < 0:
        return True
    is_no_worse = passage.is_inner and c.spaces[passage.source].t_smoke <= t  # another part of the same smoky room
    return bool((c.spaces[passage.target].t_smoke > t or is_no_worse) and c.choices[passage.choice].is_clear)


@routine
def _find_clear_choices(c: Crowd, t: float) -> None:
    """Mark the choices that have a clear way. It works outwards from safety, so that no loop vouches for itself."""
    for choice in c.choices:
        choice.is_clear = False
    has_grown = True
    while has_grown:
        has_grown = False
        for choice in c.choices:
            for i in range(choice.first, choice.first + choice.count):
                if not choice.is_clear and _leads_clear(c, c.options[i], t):
                    choice.is_clear = True
                    has_grown = True


@routine
def heed_smoke(c: Crowd, t: float) -> float:
    """Shun each way into smoke where there is a clear one. Returns when the next space has smoke."""
    _find_clear_choices(c, t)
    for choice in c.choices:
        choice.time = math.inf
        for i in range(choice.first, choice.first + choice.count):
            c.options[i].is_shunned = choice.is_clear != 0 and not _leads_clear(c, c.options[i], t)
    while _weigh(c):
        pass
    next_smoke = math.inf
    for space in c.spaces:
        if space.t_smoke > t:
            next_smoke = min(next_smoke, space.t_smoke)
    return next_smoke


@kernel
def _send(c: Crowd, option: Record, people: float, step: int) -> None:
    """Start people on their walk to the queue of an option's door."""
    passage = c.passages[option.passage]
    passage.bound += people
    c.spaces[passage.target].coming += people
    c.to_queues[(step + option.steps) & (len(c.to_queues) - 1), option.passage] += people


@routine
def _choose_quickest(c: Crowd, choice: Record, step: int) -> None:
    """Send those at a choice by the quickest way, a parcel at a time. Equal ways share equally."""
    parcels = min(math.ceil(choice.waiting / _PARCEL), _MOST_PARCELS)
    for _ in range(int(parcels)):
        best, equals = _soonest(c, choice) + EQUAL, 0
        for i in range(choice.first, choice.first + choice.count):
            c.options[i].is_best = _time_by(c, c.options[i]) <= best
            equals += c.options[i].is_best
        for i in range(choice.first, choice.first + choice.count):
            if c.options[i].is_best:
                _send(c, c.options[i], choice.waiting / parcels / equals, step)


@kernel
def distribute(c: Crowd, step: int) -> None:
    """Send all who have come to a choice towards their doors. If queues do not count, its ways are all the shortest."""
    slot, is_weighed = step & (len(c.to_choices) - 1), False
    for i in range(len(c.choices)):
        choice = c.choices[i]
        choice.waiting += c.to_choices[slot, i]
        c.to_choices[slot, i] = 0.0
        if choice.waiting <= 0:
            continue
        if choice.count == 1 or not c.weighs[0]:
            for j in range(choice.first, choice.first + choice.count):
                _send(c, c.options[j], choice.waiting / choice.count, step)
        else:
            if not is_weighed:
                is_weighed = True
                _weigh(c)
            _choose_quickest(c, choice, step)
        choice.waiting = 0.0
