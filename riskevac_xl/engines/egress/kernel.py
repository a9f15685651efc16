"""People as a fluid, stepped through spaces and doors."""

import math

from riskevac_xl.engines.native.jit import kernel, routine

from .choosing import distribute, heed_smoke
from .records import LONGEST_EGRESS, NOBODY, STEP, Counts, Crowd, Record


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
    """Add those who arrive to the queues, and set how many could pass each door. Returns whether anybody queues."""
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
    """Move those who are allowed through a door into `space`, and note when the last of them passes."""
    people, source = passage.allowed, c.spaces[passage.source]
    passage.queue -= people
    passage.bound -= people
    source.inside -= people
    space.inside += people
    space.coming -= people
    if passage.choice >= 0:
        c.to_choices[(step + passage.steps) & (len(c.to_choices) - 1), passage.choice] += people
    is_tail = passage.arrived == 0 and passage.twin < 0 and passage.queue == 0
    passage.t_last = t + (min(people / passage.rate, STEP) if is_tail else STEP)
    source.t_empty = max(source.t_empty, passage.t_last)


@kernel
def _drain_stairs(c: Crowd, seconds: float) -> None:
    """Let each stair carry its people to safety for so long."""
    safety = c.spaces[len(c.spaces) - 1]
    for space in c.spaces:
        if space.drain > 0:
            gone = min(space.inside, space.drain * seconds)
            space.inside -= gone
            safety.inside += gone


@kernel
def _move(c: Crowd, t: float, step: int, is_jammed: bool) -> bool:
    """Move people through every door. Returns whether anybody moved.

    Spaces nearest to safety go first, so that the room they free is used at once.
    """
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
    """Fill the output rows from `row` whose times are before `until`. Returns the next row."""
    while row < len(counts.times) and counts.times[row] < until:
        for i in range(len(c.spaces)):
            counts.inside[row, i] = max(c.spaces[i].inside, 0.0)
        for i in range(len(c.passages)):
            counts.queues[row, i] = c.passages[i].queue
        row += 1
    return row


@routine
def _nobody_walks(c: Crowd) -> bool:
    """Whether all who have started are in a stair or safe, but for rounding."""
    walking, safe = 0.0, c.spaces[len(c.spaces) - 1].inside
    for i in range(len(c.spaces) - 1):
        space = c.spaces[i]
        if space.drain > 0:
            safe += space.inside
        else:
            walking += space.inside - (space.people - space.released)
    return bool(walking < NOBODY * (1.0 + safe))


@routine
def egress(c: Crowd, counts: Counts) -> bool:
    """Run until all who start are safe. Starts are whole steps. False if that takes too long."""
    t, step = 0.0, 0
    row = 0  # the next output row
    still = 0  # steps since anybody last passed a door or set off
    is_jammed = False
    next_smoke = 0.0
    while t < LONGEST_EGRESS:
        row = _count(c, counts, row, t + STEP)
        if c.weighs[0] and t >= next_smoke:
            next_smoke = heed_smoke(c, t)
        next_start = _release(c, t)
        distribute(c, step)
        is_queueing = _queue_up(c, step)
        _drain_stairs(c, STEP)
        has_moved = is_queueing and _move(c, t, step, is_jammed)
        still = 0 if has_moved or next_start <= t else still + 1
        # Full spaces that wait for each other would never move. Once nobody is walking either, people squeeze past.
        is_jammed = is_queueing and still >= len(c.to_queues)
        t, step = t + STEP, step + 1
        if not is_queueing and next_start >= t and _nobody_walks(c):
            if next_start == math.inf:
                _count(c, counts, row, math.inf)
                return True
            _drain_stairs(c, next_start - t)
            t = next_start
    return False
