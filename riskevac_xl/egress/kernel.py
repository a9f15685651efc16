"""People as a fluid, stepped through spaces and doors."""

import math

from ..native.jit import kernel, routine
from .network import EQUAL
from .records import LONGEST_EGRESS, NOBODY, STEP, Counts, Crowd, Record

_PARCEL = 0.5  # persons who choose together, before the next ones see the queue that they make
_MOST_PARCELS = 200.0


@kernel
def _time_by(c: Crowd, option: Record) -> float:
    """To safety, with the queues as they stand. Those already bound for a door are ahead in its queue."""
    passage = c.passages[option.passage]
    wait = max(passage.bound / passage.neck - STEP, 0.0) if c.weighs[0] else 0.0
    onward = passage.walk + c.choices[passage.choice].time if passage.choice >= 0 else 0.0
    return float(max(option.extra, wait) + onward)


@kernel
def _soonest(c: Crowd, choice: Record) -> float:
    best = math.inf
    for i in range(choice.first, choice.first + choice.count):
        best = min(best, _time_by(c, c.options[i]))
    return best


@kernel
def _send(c: Crowd, option: Record, people: float, step: int) -> None:
    c.passages[option.passage].bound += people
    c.to_queues[(step + option.steps) & (len(c.to_queues) - 1), option.passage] += people


@routine
def _choose(c: Crowd, choice: Record, step: int) -> None:
    """Equal ways share equally."""
    parcels = min(math.ceil(choice.waiting / _PARCEL), _MOST_PARCELS) if c.weighs[0] else 1.0
    for _ in range(int(parcels)):
        best, equals = _soonest(c, choice) + EQUAL, 0
        for i in range(choice.first, choice.first + choice.count):
            equals += _time_by(c, c.options[i]) <= best or not c.weighs[0]
        for i in range(choice.first, choice.first + choice.count):
            if _time_by(c, c.options[i]) <= best or not c.weighs[0]:
                _send(c, c.options[i], choice.waiting / parcels / equals, step)


@kernel
def _release(c: Crowd, t: float) -> float:
    """Bring each space's own people up to its doors. Returns the earliest start that still has people to come."""
    earliest = math.inf
    for space in c.spaces:
        if space.released < space.people:
            earliest = min(earliest, space.start)
            if space.start <= t:
                due = space.people * min((t + STEP - space.start) / max(space.walk, STEP), 1.0)
                c.choices[space.choice].waiting += due - space.released
                space.released = due
    return earliest


@kernel
def _distribute(c: Crowd, step: int) -> None:
    slot, is_weighed = step & (len(c.to_choices) - 1), False
    for i in range(len(c.choices)):
        choice = c.choices[i]
        choice.waiting += c.to_choices[slot, i]
        c.to_choices[slot, i] = 0.0
        if choice.waiting <= 0:
            continue
        if choice.count == 1:
            _send(c, c.options[choice.first], choice.waiting, step)
        else:
            if not is_weighed:
                is_weighed = True
                for each in c.choices:  # those nearest to safety come first
                    if each.is_onward:
                        each.time = _soonest(c, each)
            _choose(c, choice, step)
        choice.waiting = 0.0


@routine
def _share(c: Crowd, space: Record, room: float) -> None:
    """The doors into a full space share its room by their widths. What one cannot use goes to the others."""
    for i in range(space.first, space.first + space.count):
        c.passages[i].allowed = 0.0
    for _ in range(space.count):
        rates = 0.0
        for i in range(space.first, space.first + space.count):
            if c.passages[i].allowed < c.passages[i].wanted:
                rates += c.passages[i].rate
        if room <= NOBODY or rates == 0:
            return
        each = room / rates
        for i in range(space.first, space.first + space.count):
            passage = c.passages[i]
            raised = min(passage.allowed + each * passage.rate, passage.wanted)
            room -= raised - passage.allowed
            passage.allowed = raised


@kernel
def _queue_up(c: Crowd, step: int) -> bool:
    """Returns whether anybody is in a queue."""
    slot, is_queueing = step & (len(c.to_queues) - 1), False
    for i in range(len(c.passages)):
        passage = c.passages[i]
        passage.arrived = c.to_queues[slot, i]
        c.to_queues[slot, i] = 0.0
        passage.queue += passage.arrived
        is_queueing = is_queueing or passage.queue > 0
    for passage in c.passages:
        most = passage.rate * STEP
        if passage.twin >= 0:  # those who come the other way have up to half of the door
            most -= min(c.passages[passage.twin].queue, most / 2)
        passage.wanted = passage.allowed = passage.queue if passage.queue < most + NOBODY else most
    return is_queueing


@kernel
def _pass(c: Crowd, passage: Record, space: Record, t: float, step: int) -> None:
    people, source = passage.allowed, c.spaces[passage.source]
    passage.queue -= people
    passage.bound -= people
    source.inside -= people
    space.inside += people
    if passage.choice >= 0:
        c.to_choices[(step + passage.steps) & (len(c.to_choices) - 1), passage.choice] += people
    is_tail = passage.arrived == 0 and passage.twin < 0 and passage.queue == 0
    passage.t_last = t + (min(people / passage.rate, STEP) if is_tail else STEP)
    source.t_empty = max(source.t_empty, passage.t_last)


@kernel
def _move(c: Crowd, t: float, step: int, is_jammed: bool) -> bool:
    """Spaces nearest to safety go first, so that the room they free is used at once. Returns whether anybody moved."""
    has_moved = False
    for number in range(len(c.spaces) - 1, -1, -1):
        space, wanted = c.spaces[number], 0.0
        for i in range(space.first, space.first + space.count):
            wanted += c.passages[i].wanted
        if wanted == 0:
            continue
        if wanted > space.capacity - space.inside and not is_jammed:
            _share(c, space, space.capacity - space.inside)
        for i in range(space.first, space.first + space.count):
            if c.passages[i].allowed > 0:
                _pass(c, c.passages[i], space, t, step)
                has_moved = True
    return has_moved


@kernel
def _count(c: Crowd, counts: Counts, row: int, until: float) -> int:
    while row < len(counts.times) and counts.times[row] < until:
        for i in range(len(c.spaces)):
            counts.inside[row, i] = max(c.spaces[i].inside, 0.0)
        for i in range(len(c.passages)):
            counts.queues[row, i] = c.passages[i].queue
        row += 1
    return row


@routine
def _nobody_walks(c: Crowd) -> bool:
    walking = 0.0
    for i in range(len(c.spaces) - 1):
        space = c.spaces[i]
        walking += space.inside - (space.people - space.released)
    return bool(walking < NOBODY * (1.0 + c.spaces[len(c.spaces) - 1].inside))


@routine
def egress(c: Crowd, counts: Counts) -> bool:
    """Run until all who start are safe. Starts are whole steps. False if that takes too long."""
    t, step, row, still, is_jammed = 0.0, 0, 0, 0, False
    while t < LONGEST_EGRESS:
        row = _count(c, counts, row, t + STEP)
        next_start = _release(c, t)
        _distribute(c, step)
        is_queueing = _queue_up(c, step)
        has_moved = is_queueing and _move(c, t, step, is_jammed)
        still = 0 if has_moved or next_start <= t else still + 1
        # Full spaces that wait for each other would never move. Once nobody is walking either, people squeeze past.
        is_jammed = is_queueing and still >= len(c.to_queues)
        t, step = t + STEP, step + 1
        if not is_queueing and next_start >= t and _nobody_walks(c):
            if next_start == math.inf:
                _count(c, counts, row, math.inf)
                return True
            t = next_start
    return False
