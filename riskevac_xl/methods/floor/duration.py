"""How long the smoke of one fire is calculated for, in seconds.

A run is `lasting` if no longer one could change its smoke: see `shared.run_length.lasting_run`.
"""

from collections.abc import Iterator

import numpy as np

from riskevac_xl.engines.egress.flow import Evacuation
from riskevac_xl.engines.smoke.model import NEVER, OUTSIDE, Deadline, When
from riskevac_xl.methods.shared.run_length import CLEAR_CORRIDOR_RUN

from .spread import Spread
from .verdict import Judgement

_EXTENSIONS = (1, 1.5, 2)  # of a lasting run; the later ones are for people who start just before the one before ends
# These two set only where a first run stops. If that is too soon, the run is UNDETERMINED and is extended.
_RESERVE = 1.25  # times the egress when all start together
_SPARE = 10  # s


def extended_lengths(t_max: float | None, lasting: float) -> list[float]:
    """The lengths to try in turn while the verdict needs a longer run. A `t_max` under 1800 s is not extended."""
    is_short = t_max is not None and t_max < CLEAR_CORRIDOR_RUN
    if is_short:
        return []
    return [lasting * times for times in _EXTENSIONS]


def needs_a_longer_run(found: Judgement, is_lasting: bool) -> bool:
    """Whether the run is UNDETERMINED, and a longer one could tell.

    None can for an occupied fire room that has not started in a lasting run.
    """
    fire_room_never_starts = is_lasting and found.spread.burning in found.unstarted
    return found.verdict == "UNDETERMINED" and not fire_room_never_starts


def deadlines(spread: Spread, evacuation: Evacuation) -> Iterator[Deadline]:
    """What a run that may stop early must outlast: the times by which all who have started are likely to be out."""
    spaces = spread.floor.spaces
    starting = spread.starting
    egress_if_all_start_together = float(evacuation.run(np.zeros(len(spaces))).spaces.max())
    longest_response = float(starting.responses.max())
    allowed = _RESERVE * egress_if_all_start_together + _SPARE + longest_response

    last_typed_start = max(space.start_time or 0.0 for space in spaces)
    yield Deadline(OUTSIDE, When(last_typed_start + allowed))
    yield Deadline(OUTSIDE, starting.after_start(allowed))
    for layers in starting.triggers:
        if layers:
            yield Deadline(OUTSIDE, When(allowed, layers[0]))
        else:  # people with no smoke to watch pass only on a lasting run
            yield Deadline(OUTSIDE, NEVER)
